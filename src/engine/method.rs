//! A counting method as a value: its name, when it applies, and the work that it makes of a request.

use super::idle::Idle;
use super::{Budget, Engine, Layout};
use crate::monitor::{Monitor, Silent};
use crate::{Error, Result};
use num_bigint::BigUint;
use std::any::Any;
use std::fmt::Debug;
use std::sync::OnceLock;

/// How much longer a sweep is taken to need if its state goes to a mapped file.
const MAPPED_SLOWDOWN: f64 = 2.0;

/// One way to count the problems of the family `F`.
pub struct Method<F> {
    /// As `--method` and run directories spell it.
    pub name: &'static str,
    pub prepare: fn(&F, &Request) -> Result<Counting>,
    pub applies: fn(&F) -> bool,
    pub is_term_by_term: fn(&F) -> bool,
    pub is_only_a_check: fn(&F) -> bool,
}

impl<F> Method<F> {
    /// A method that applies to every problem of its family, and gives all the terms in one pass.
    ///
    /// `prepare` allocates nothing large, and refuses a job past its limits as too large.
    pub const fn new(name: &'static str, prepare: fn(&F, &Request) -> Result<Counting>) -> Self {
        Method {
            name,
            prepare,
            applies: |_| true,
            is_term_by_term: |_| false,
            is_only_a_check: |_| false,
        }
    }

    pub const fn only_if(self, applies: fn(&F) -> bool) -> Self {
        Method { applies, ..self }
    }

    /// Where the terms share no work, each is asked for on its own. It then gets only the primes
    /// that it needs, and its neighbours may come from other methods.
    pub const fn term_by_term_if(self, is_term_by_term: fn(&F) -> bool) -> Self {
        Method {
            is_term_by_term,
            ..self
        }
    }

    /// Where a method is never the fastest, it runs only if `--method` names it.
    pub const fn only_a_check_if(self, is_only_a_check: fn(&F) -> bool) -> Self {
        Method {
            is_only_a_check,
            ..self
        }
    }
}

/// What is to be counted, in the problem's own n, and under which constraints.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The first n wanted; at least the problem's first.
    pub from: usize,
    /// The last n wanted; at least `from`.
    pub to: usize,
    /// The one prime to work with, if the exact terms are not wanted.
    pub modulus: Option<u64>,
    /// The bytes that one sweep should fit in, where the engine can trade memory for time.
    pub memory: u64,
    /// How many shards share the work, where the engine can cut it finer for them.
    pub shards: usize,
    /// The [`Counting::layout`] of a run that has begun. It overrides `memory` and `shards`.
    pub layout: Option<&'a [u64]>,
    /// Whether the run's directory has format 1, whose layouts left some choices to fixed rules.
    pub is_format_1: bool,
    /// The cost of the best method so far. One that is slow to prepare, and cannot beat it, may
    /// refuse the request.
    pub rival_seconds: f64,
    /// Whether the other methods are asked too, so that one may give up in favour of another.
    pub has_rivals: bool,
    /// Hears how a long preparation goes, and may cancel it.
    pub monitor: &'a dyn Monitor,
    /// Where the methods that are asked about these terms keep what [`Request::once`] made.
    pub common: Option<&'a OnceLock<Box<dyn Any + Send + Sync>>>,
}

impl Request<'_> {
    /// For the exact terms `from..=to`, with no constraint.
    pub fn new(from: usize, to: usize) -> Self {
        Request {
            from,
            to,
            modulus: None,
            memory: u64::MAX,
            shards: 1,
            layout: None,
            is_format_1: false,
            rival_seconds: f64::INFINITY,
            has_rivals: false,
            monitor: &Silent,
            common: None,
        }
    }

    /// Does a preparation that methods have in common only once, and remembers its refusal too.
    /// The `key` tells it from any other; only the first that is asked for is remembered.
    pub fn once<T>(&self, key: impl Debug, prepare: impl FnOnce() -> Result<T>) -> Result<T>
    where
        T: Clone + Send + Sync + 'static,
    {
        let Some(common) = self.common else {
            return prepare();
        };
        let key = format!("{key:?} {} {} {:?}", self.from, self.to, self.layout);
        let known = common.get().and_then(|known| known.downcast_ref());
        let outcome: Result<T, String> = match known.filter(|(own, _): &&(String, _)| *own == key) {
            Some((_, outcome)) => Result::clone(outcome),
            None => match prepare() {
                Err(Error::TooLarge(cause)) => Err(cause),
                other => Ok(other?),
            },
        };
        common.get_or_init(|| Box::new((key, outcome.clone())));
        outcome.map_err(Error::TooLarge)
    }

    /// The same request with the memory that earlier preparations have left.
    pub fn after(&self, spent: Spent) -> Result<Self> {
        let memory = self.memory.checked_sub(spent.kept_bytes).ok_or_else(|| {
            let cause = "the automata of its terms together exceed the memory budget";
            Error::TooLarge(format!("the job does not fit: {cause}"))
        })?;
        Ok(Request { memory, ..*self })
    }

    /// What a sweep may use, for terms of so many `bits`.
    pub fn budget(&self, bits: u64, layout: Option<Layout>) -> Budget {
        Budget {
            memory: self.memory,
            shards: self.shards,
            primes: bits as usize / 44 + 2,
            modulus: self.modulus,
            layout,
        }
    }
}

/// An engine with a proven upper bound on the integers that it gives. It gets primes of its own.
pub struct Stage {
    pub engine: Box<dyn Engine>,
    pub bound: BigUint,
}

/// Turns the exact integers of all the stages, in order, into the terms.
pub type Finish = Box<dyn Fn(Vec<BigUint>) -> Result<Vec<BigUint>> + Send + Sync>;

/// What it took to prepare a count. Every process that works on it takes the same again.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spent {
    /// The peak. The allocator may hold on to it, though a later preparation can use it again.
    pub bytes: u64,
    /// The bytes of that peak which stay in use.
    pub kept_bytes: u64,
    pub seconds: f64,
}

impl Spent {
    /// For this preparation and then the `next`.
    pub fn then(self, next: Spent) -> Spent {
        Spent {
            bytes: (self.bytes + next.kept_bytes).max(self.kept_bytes + next.bytes),
            kept_bytes: self.kept_bytes + next.kept_bytes,
            seconds: self.seconds + next.seconds,
        }
    }
}

/// The work that a method makes of a request.
pub struct Counting {
    /// Without a `finish`, their integers are the terms `from..=to`.
    pub stages: Vec<Stage>,
    pub finish: Option<Finish>,
    /// The choices that memory, shards and timings led to. With the rest of the request they fix
    /// the stages, their parts and their state, on any machine.
    pub layout: Vec<u64>,
    pub spent: Spent,
}

impl Counting {
    /// One engine that gives the terms themselves.
    pub fn new(engine: Box<dyn Engine>, bound: BigUint, layout: Vec<u64>) -> Counting {
        Counting {
            stages: vec![Stage { engine, bound }],
            finish: None,
            layout,
            spent: Spent::default(),
        }
    }

    /// One stage that gives no integers.
    pub fn without_terms() -> Counting {
        Counting::new(Box::new(Idle), 1u32.into(), Vec::new())
    }

    /// For one term that is plain at sight.
    pub fn known(term: u64) -> Counting {
        Counting {
            finish: Some(Box::new(move |_| Ok(vec![term.into()]))),
            ..Counting::without_terms()
        }
    }

    /// Whether the prime `p` alone gives the terms modulo `p`.
    pub fn works_modulo(&self, p: u64) -> bool {
        self.finish.is_none() && (self.stages.iter()).all(|stage| stage.engine.primes().contains(p))
    }

    /// The CPU time for a request, on the scale of [`Cost::seconds`](super::Cost::seconds). It is
    /// infinite if the tables exceed the memory. It leaves out what is already spent.
    pub fn seconds(&self, request: &Request) -> f64 {
        (self.stages.iter().map(|stage| stage.seconds(request))).sum()
    }
}

impl Stage {
    /// With as many primes side by side as pays and fits.
    fn seconds(&self, request: &Request) -> f64 {
        let engine = &self.engine;
        let prime_bits = (engine.primes().greatest as f64).log2();
        let primes = match request.modulus {
            Some(_) => 1,
            None => 2 + (self.bound.bits() as f64 / prime_bits) as usize,
        };
        let room = request.memory.saturating_sub(engine.shared_bytes());
        let sweep = |part, width: usize| {
            let cost = engine.cost(part, width);
            match room.checked_sub(cost.table_bytes).filter(|_| room > 0) {
                Some(left) if cost.state_words <= left / 8 => cost.seconds,
                Some(_) if width == 1 => cost.seconds * MAPPED_SLOWDOWN,
                _ => f64::INFINITY,
            }
        };
        let part = |part| {
            let sweeps = |width: usize| (primes as f64 / width as f64).max(1.0);
            let times = (engine.widths().iter()).map(|&width| sweep(part, width) * sweeps(width));
            times.fold(f64::INFINITY, f64::min)
        };
        engine.shared_seconds() + (0..engine.parts()).map(part).sum::<f64>()
    }
}
