//! What a user asks for, checked and put as a request to the methods.

use super::overhead::left_for_methods;
use crate::arith::primes::is_prime;
use crate::engine::Request;
use crate::run::machine::Resources;
use crate::run::options::Options;
use crate::{Error, Result, Sequence};

/// The greatest n.
pub const MAX_N: usize = 100_000;
/// Shards lay their work out for this budget unless one is given, so that all machines agree.
const SHARD_MEMORY: u64 = 2 << 30;

/// What a `count` asks for.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    pub sequence: &'a Sequence,
    pub to: usize,
    pub options: &'a Options,
    /// How many processes share the work.
    pub shards: usize,
}

impl<'a> Order<'a> {
    /// For one process.
    pub fn new(sequence: &'a Sequence, to: usize, options: &'a Options) -> Self {
        Order {
            sequence,
            to,
            options,
            shards: 1,
        }
    }

    pub fn from(&self) -> usize {
        self.options.first(self.sequence)
    }

    /// Checks the range and the modulus, and asks for those terms with no other constraint.
    pub fn request(&self) -> Result<Request<'static>> {
        let (sequence, from, to) = (self.sequence, self.from(), self.to);
        let offset = sequence.offset();
        if to > MAX_N {
            return Err(Error::TooLarge(format!(
                "n = {to} is too large: the limit is {MAX_N}"
            )));
        }
        if from.min(to) < offset {
            return Err(Error::Input(format!(
                "{sequence} starts at n = {offset}, so it has no a({})",
                from.min(to)
            )));
        }
        if from > to {
            return Err(Error::Input(format!("--from {from} is past --to {to}")));
        }
        if let Some(modulus @ ..2) = self.options.modulus {
            return Err(Error::Input(format!(
                "the modulus must be 2 or more, not {modulus}"
            )));
        }
        Ok(Request {
            modulus: self.options.modulus.filter(|&p| is_prime(p)),
            ..Request::new(from + sequence.shift(), to + sequence.shift())
        })
    }

    /// The same, laid out for its shards with these resources.
    pub fn request_within(&self, resources: &Resources) -> Result<Request<'static>> {
        let memory = match self.shards {
            1 => resources.memory,
            _ => self.options.memory.unwrap_or(SHARD_MEMORY),
        };
        Ok(Request {
            memory: left_for_methods(memory),
            shards: self.shards,
            ..self.request()?
        })
    }
}
