//! The methods for permutations, and their bound.

use super::band::{self, Band};
use super::ryser::{self, Ryser};
use super::{Derangements, Rule};
use crate::arith::integers::factorial;
use crate::engine::{Counting, Engine, Layout, Method, Request, Stage, layout};
use crate::transfer::{Builder, Dense, Paths};
use crate::{Error, Result, tilings};
use num_bigint::BigUint;
use std::sync::Arc;

/// The most edges of an automaton whose states hold polynomials.
const MAX_DENSE_EDGES: usize = 1 << 22;
/// A cyclic band leaves its first terms to Ryser's formula, and only those that are quick.
const MAX_CYCLIC_WIDTH: usize = 16;
/// A build this short is never given up.
const SHORT_BUILD_SECONDS: f64 = 0.002;

pub fn all() -> Vec<Method<Derangements>> {
    vec![
        Method::new("search", |this: &Derangements, request| {
            tilings::by_search(&this.board()?, request)
        })
        .only_if(Derangements::is_straight_and_forbidding),
        Method::new("tilings", |this: &Derangements, request| {
            tilings::by_tilings(&this.board()?, request)
        })
        .only_if(Derangements::is_straight_and_forbidding),
        Method::new("band", by_band).only_if(|this| !this.is_straight_and_forbidding()),
        Method::new("ryser", by_ryser).term_by_term_if(|_| true),
    ]
}

/// A bound on the terms up to `to`. By Bregman's theorem, rows with r choices each allow at most
/// r!^(n/r) permutations.
fn bound(problem: &Derangements, to: usize) -> BigUint {
    match (problem.rule, problem.set.iter().count().max(1)) {
        (Rule::Allow, choices) if choices < to => {
            factorial(choices).pow(to.div_ceil(choices) as u32)
        }
        _ => factorial(to),
    }
}

fn ryser_stage(problem: &Derangements, n: usize, parts: usize) -> Stage {
    let columns = |i: i32| (0..n as i32).filter(move |j| problem.allows(n, j - i));
    let rows = (0..n as i32)
        .map(|i| columns(i).map(|j| 1 << j).sum())
        .collect();
    Stage {
        engine: Box::new(Ryser { rows, parts }),
        bound: bound(problem, n),
    }
}

fn by_ryser(problem: &Derangements, request: &Request) -> Result<Counting> {
    if request.to > ryser::MAX_N {
        return Err(Error::TooLarge(format!(
            "n = {} is too large for Ryser's formula, which stops at n = {}",
            request.to,
            ryser::MAX_N
        )));
    }
    let parts = layout::parts_of_a_sum(request.layout, request.shards, Ryser::seconds(request.to))?;
    Ok(Counting {
        stages: (request.from..=request.to)
            .map(|n| ryser_stage(problem, n, parts))
            .collect(),
        layout: vec![parts as u64],
        ..Counting::without_terms()
    })
}

fn by_band(problem: &Derangements, request: &Request) -> Result<Counting> {
    let (set, to) = (problem.set.iter(), request.to);
    let band = match (problem.is_cyclic, problem.rule) {
        (false, _) => Band::straight(set, to),
        (true, Rule::Allow) => Band::cyclic(set, to),
        (true, Rule::Forbid) => Band::cyclic(set, to).with_gaps(),
    };
    // Up to its width, the displacements of a cyclic band may coincide modulo n.
    let first = match problem.is_cyclic {
        true => (band.width + 1).clamp(request.from, to + 1),
        false => request.from,
    };
    if first > request.from.max(MAX_CYCLIC_WIDTH + 1) {
        return Err(Error::TooLarge(
            "the set is too wide for the method band".into(),
        ));
    }
    let mut counting = Counting {
        stages: (request.from..first)
            .map(|n| ryser_stage(problem, n, 1))
            .collect(),
        ..Counting::without_terms()
    };
    if first > to {
        return Ok(counting);
    }
    let limit = match request.has_rivals {
        // Ryser's formula takes about twice its last term, for two or three primes.
        true => request
            .rival_seconds
            .min(5.0 * Ryser::seconds(to) + SHORT_BUILD_SECONDS),
        false => request.rival_seconds,
    };
    let mut builder = Builder::new(request.memory, request.monitor).within(limit);
    let bound = bound(problem, to);
    let engine: Box<dyn Engine> = match problem.rule {
        Rule::Allow => {
            let automaton = band.automaton(usize::MAX, &mut builder)?;
            Box::new(Paths::new(Arc::new(automaton), first..=to, 1))
        }
        Rule::Forbid => {
            let rooks = band::avoiding(band.automaton(MAX_DENSE_EDGES, &mut builder)?, first..=to);
            let budget = request.budget(bound.bits(), Layout::read(request.layout, 1)?[0]);
            let engine = Dense::new(
                rooks,
                budget.beside(builder.spent().bytes),
                request.rival_seconds,
            )?;
            counting.layout = engine.layout.words().into();
            Box::new(engine)
        }
    };
    counting.stages.push(Stage { engine, bound });
    counting.spent = builder.spent();
    Ok(counting)
}
