//! The time and memory that a job takes beside its sweeps.

use super::Job;
use crate::engine::Spent;
use crate::run::machine::Resources;
use itertools::Itertools;

/// The resident part of the program's code and libraries.
pub const CODE_BYTES: u64 = 34 << 18;
/// Its data and buffers.
const DATA_BYTES: u64 = 1 << 19;
/// The resident part of a thread's stack and heap.
const THREAD_BYTES: u64 = 48 << 10;

impl Job {
    /// The time to prepare the job, and to set up the engines that have some of these `parts`.
    pub fn shared_seconds(&self, parts: &[usize]) -> f64 {
        let stages = parts.iter().map(|&part| self.stage_index(part)).unique();
        let engines = stages.map(|index| &self.stages[index].stage(&self.sections).engine);
        self.spent().seconds + engines.map(|engine| engine.shared_seconds()).sum::<f64>()
    }

    pub fn spent(&self) -> Spent {
        let each = self.sections.iter().map(|section| section.counting.spent);
        each.fold(Spent::default(), Spent::then)
    }

    /// The memory that the budget leaves for sweeps.
    pub fn room(&self, resources: &Resources) -> u64 {
        beside_code(resources.memory).saturating_sub(self.fixed_bytes(resources) - CODE_BYTES)
    }

    /// The memory in use however few sweeps run.
    pub fn fixed_bytes(&self, resources: &Resources) -> u64 {
        let program = CODE_BYTES + DATA_BYTES + THREAD_BYTES * resources.threads as u64;
        let residues = 8 * self.prime_count() as u64 * self.value_count() as u64;
        let engines = self
            .stages
            .iter()
            .map(|placed| &placed.stage(&self.sections).engine);
        (engines.map(|engine| engine.shared_bytes())).fold(
            program + residues + self.costs.own_bytes() + self.spent().bytes,
            u64::saturating_add,
        )
    }
}

/// The system can drop the code's pages, so they take at most half of a tight budget.
fn beside_code(budget: u64) -> u64 {
    budget - CODE_BYTES.min(budget / 2)
}

/// The part of a memory budget that a method may plan with. The rest is for the program and the
/// residues.
pub fn left_for_methods(budget: u64) -> u64 {
    (beside_code(budget) - budget / 32).saturating_sub(DATA_BYTES)
}
