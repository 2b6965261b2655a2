//! Holds the building of automata to a budget, and keeps account of it.
//!
//! Memory and time are reckoned from the numbers of states and edges, so that every machine
//! makes the same choices.

use crate::engine::{Spent, layout::outrun};
use crate::text::figures::size;
use crate::{Error, Monitor};

/// A build that stays below this is never refused: the program itself takes more.
const LEAST_MEMORY: u64 = 4 << 20;
/// Progress is told after this much work, and then at gaps that double.
const FIRST_NOTE_SECONDS: f64 = if cfg!(test) { 0.01 } else { 2.0 };

/// The limit that a build has passed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Excess {
    Edges,
    Memory,
    /// It can no longer gain on another method, or it is cancelled.
    Time,
}

pub struct Builder<'a> {
    memory: u64,
    most_seconds: f64,
    monitor: &'a dyn Monitor,
    next_note: f64,
    /// The edges made so far, in all attempts.
    edges: u64,
    spent: Spent,
}

impl<'a> Builder<'a> {
    pub fn new(memory: u64, monitor: &'a dyn Monitor) -> Self {
        Builder {
            memory: memory.max(LEAST_MEMORY),
            most_seconds: f64::INFINITY,
            monitor,
            next_note: FIRST_NOTE_SECONDS,
            edges: 0,
            spent: Spent::default(),
        }
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Builder::new(u64::MAX, &crate::monitor::Silent)
    }

    pub fn within(self, most_seconds: f64) -> Self {
        Builder {
            most_seconds,
            ..self
        }
    }

    pub fn spent(&self) -> Spent {
        self.spent
    }

    pub fn edges(&self) -> u64 {
        self.edges
    }

    /// The memory that is left beside the finished automata.
    pub fn room(&self) -> u64 {
        self.memory.saturating_sub(self.spent.kept_bytes)
    }

    /// Allows the work in hand to take so many `bytes` in all.
    pub fn hold(&mut self, bytes: usize) -> Result<(), Excess> {
        if bytes as u64 > self.room() {
            return Err(Excess::Memory);
        }
        if self.spent.seconds > self.most_seconds || self.monitor.is_cancelled() {
            return Err(Excess::Time);
        }
        self.spent.bytes = self.spent.bytes.max(self.spent.kept_bytes + bytes as u64);
        Ok(())
    }

    /// Sets so many `bytes` aside for good.
    pub fn keep(&mut self, bytes: usize) -> Result<(), Excess> {
        self.hold(bytes)?;
        self.spent.kept_bytes += bytes as u64;
        Ok(())
    }

    /// Runs work that may fail without failing the job, and then gives its memory back.
    pub fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Excess>,
    ) -> Result<T, Excess> {
        let (kept, peak) = (self.spent.kept_bytes, self.spent.bytes);
        work(self).inspect_err(|&excess| {
            self.spent.kept_bytes = kept;
            // It would fill any budget, so it says nothing of what the job needs.
            if excess == Excess::Memory {
                self.spent.bytes = peak;
            }
        })
    }

    /// Enters work that took so many `seconds` and made so many `edges`.
    pub fn spend(&mut self, seconds: f64, edges: usize) {
        self.spent.seconds += seconds;
        self.edges += edges as u64;
        if self.spent.seconds >= self.next_note {
            self.next_note = 2.0 * self.spent.seconds;
            let doing = match edges {
                0 => "merging the states of",
                _ => "building",
            };
            self.monitor.note(&format!(
                "{doing} the automaton: {:.1} million edges so far, in {}",
                self.edges as f64 / 1e6,
                size(self.spent.bytes)
            ));
        }
    }

    /// The refusal of a job. `too_many_edges` words the one limit that differs by family.
    pub fn refusal(&self, excess: Excess, too_many_edges: impl FnOnce() -> String) -> Error {
        match excess {
            Excess::Edges => Error::TooLarge(too_many_edges()),
            Excess::Memory => Error::TooLarge(format!(
                "the job does not fit: building its automaton takes more than the {} that the \
                 memory budget leaves for it",
                size(self.memory)
            )),
            Excess::Time => outrun(),
        }
    }
}
