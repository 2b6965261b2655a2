//! What a run computes, whatever the machine: the terms, their methods, the primes and the parts.

pub mod costs;
pub mod join;
mod order;
mod overhead;
pub mod stage;
pub mod tally;
#[cfg(test)]
pub mod toy;
pub mod units;

pub use order::{MAX_N, Order};
pub use overhead::CODE_BYTES;

use super::machine::Resources;
use super::options::Options;
use crate::arith::primes::is_prime;
use crate::engine::{Request, Sweep};
use crate::family::choice::{self, Section};
use crate::text::figures;
use crate::{Error, Kernel, Monitor, Result, Sequence};
use costs::Costs;
use itertools::Itertools;
use stage::Placed;
use units::Units;

const MAX_PARTS: usize = 1 << 20;
const MAX_UNITS: u64 = 1 << 28;

/// A count made ready to run. Any machine can do any of its units.
///
/// The parts of all its stages are numbered in one row, and so are the integers that they give.
/// A unit names its prime by its place in the list of its part's stage.
pub struct Job {
    pub sequence: Sequence,
    /// The first n, as the sequence counts.
    pub from: usize,
    pub to: usize,
    pub modulus: Option<u64>,
    /// Its terms are printed only up to the first with more digits.
    pub digits: Option<usize>,
    pub sections: Vec<Section>,
    pub stages: Vec<Placed>,
    pub costs: Costs,
}

impl Job {
    /// Checks the order and chooses its methods. `monitor` hears of a long preparation.
    pub fn new(order: &Order, resources: &Resources, monitor: &dyn Monitor) -> Result<Job> {
        Job::within(f64::INFINITY, order, resources, monitor)
    }

    /// The same, but a method may give up once it must cost more than so many `seconds`.
    pub fn within(
        seconds: f64,
        order: &Order,
        resources: &Resources,
        monitor: &dyn Monitor,
    ) -> Result<Job> {
        let request = Request {
            monitor,
            rival_seconds: seconds,
            ..order.request_within(resources)?
        };
        let (family, method) = (order.sequence.family(), order.options.method.as_deref());
        Job::of_sections(order, choice::choose(&*family, method, &request)?)
    }

    /// Gives each stage the primes that it needs.
    pub fn of_sections(order: &Order, sections: Vec<Section>) -> Result<Job> {
        let primes = stage::primes(&sections)?;
        Job::assemble(order, sections, primes)
    }

    /// `primes` has a list for each stage.
    pub fn assemble(order: &Order, sections: Vec<Section>, primes: Vec<Vec<u64>>) -> Result<Job> {
        let stages = stage::place(&sections, primes);
        let parts = stages.last().map_or(0, |stage| stage.parts.end);
        let primes = stages
            .iter()
            .map(|stage| stage.primes.len())
            .fold(0, usize::max);
        if parts > MAX_PARTS || parts as u64 * primes as u64 > MAX_UNITS {
            return Err(Error::TooLarge(format!(
                "the job falls into too many work units: {parts} parts for each of {primes} primes"
            )));
        }
        Ok(Job {
            sequence: order.sequence.clone(),
            from: order.from(),
            to: order.to,
            modulus: order.options.modulus,
            digits: order.options.digits,
            costs: Costs::new(stages.iter().map(|placed| &*placed.stage(&sections).engine)),
            sections,
            stages,
        })
    }

    /// The place among the stages of the one that has `part`.
    pub fn stage_index(&self, part: usize) -> usize {
        self.stages.partition_point(|stage| stage.parts.end <= part)
    }

    pub fn stage_of(&self, part: usize) -> &Placed {
        &self.stages[self.stage_index(part)]
    }

    pub fn stages_of(&self, section: usize) -> &[Placed] {
        let start = |section| self.stages.partition_point(|stage| stage.section < section);
        &self.stages[start(section)..start(section + 1)]
    }

    /// The stage that costs the most. Reports that name one method or list of primes name its.
    pub fn main_stage(&self) -> &Placed {
        let weight = |stage: &&Placed| {
            let one_prime: f64 = stage
                .parts
                .clone()
                .map(|part| self.costs.seconds(part, 1))
                .sum();
            one_prime * stage.primes.len() as f64
        };
        let dearest = self
            .stages
            .iter()
            .max_by(|a, b| weight(a).total_cmp(&weight(b)));
        dearest.expect("a job has a stage")
    }

    pub fn method_of(&self, stage: &Placed) -> &'static str {
        self.sections[stage.section].method
    }

    /// The method of all the terms, if they have the same.
    pub fn only_method(&self) -> Option<&'static str> {
        let methods = self.sections.iter().map(|section| section.method);
        methods.dedup().exactly_one().ok()
    }

    pub fn sweep(&self, part: usize, primes: &[u64], kernel: Kernel) -> Box<dyn Sweep + '_> {
        let placed = self.stage_of(part);
        (placed.stage(&self.sections).engine).sweep(part - placed.parts.start, primes, kernel)
    }

    pub fn part_count(&self) -> usize {
        self.stages.last().map_or(0, |stage| stage.parts.end)
    }

    /// How many integers the stages give.
    pub fn value_count(&self) -> usize {
        self.stages.last().map_or(0, |stage| stage.values.end)
    }

    /// The most primes that a stage has.
    pub fn prime_count(&self) -> usize {
        self.stages
            .iter()
            .map(|stage| stage.primes.len())
            .fold(0, usize::max)
    }

    pub fn unit_count(&self) -> usize {
        (self
            .stages
            .iter()
            .map(|stage| stage.primes.len() * stage.parts.len()))
        .sum()
    }

    /// The words of the command line that fix the terms, and the method if it is not the default.
    pub fn arguments(&self) -> Vec<String> {
        let method = self.only_method().filter(|&name| !self.is_default(name));
        let options = Options {
            from: Some(self.from),
            digits: self.digits,
            modulus: self.modulus,
            method: method.map(String::from),
            ..Options::default()
        };
        options.arguments(&self.sequence, Some(self.to))
    }

    /// The command that counts the same terms by the same method.
    pub fn command(&self) -> String {
        format!("enumerant count {}", figures::command(self.arguments()))
    }

    fn is_default(&self, method: &str) -> bool {
        let (family, shift) = (self.sequence.family(), self.sequence.shift());
        let rivals = family.applicable_methods().into_iter();
        if rivals
            .filter(|rival| rival.name != method)
            .all(|rival| rival.is_only_a_check)
        {
            return true;
        }
        let request = Request {
            modulus: self.modulus.filter(|&p| is_prime(p)),
            ..Request::new(self.from + shift, self.to + shift)
        };
        choice::choose(&*family, None, &request)
            .is_ok_and(|sections| sections.iter().all(|section| section.method == method))
    }

    /// A measure of the work in some units, whatever batches they are done in.
    pub fn weight(&self, units: &Units) -> f64 {
        (units.iter().map(|(_, part)| self.costs.seconds(part, 1))).sum()
    }

    pub fn all_units(&self) -> Units {
        let mut units = self.no_units();
        for stage in &self.stages {
            (0..stage.primes.len())
                .for_each(|prime| units.insert_parts(prime, stage.parts.clone()));
        }
        units
    }

    pub fn no_units(&self) -> Units {
        Units::none(self.prime_count(), self.part_count())
    }
}
