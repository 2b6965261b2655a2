//! What a count would need, before it starts.

mod long_terms;
pub(crate) mod outline;
pub(crate) mod planned;
mod report;

use crate::monitor::{Monitor, Silent};
use crate::run::reach::{Limits, Prober};
use crate::run::schedule::shards::MAX_SHARDS;
use crate::run::{Options, Order, Resources};
use crate::{Error, Result, Sequence};
use long_terms::LongTerms;
use outline::Lines;
use planned::Planned;
use serde_json::Value;
use std::fmt;

/// The methods, time, memory and disk of a count. It prints as `enumerant plan` does.
pub struct Plan {
    planned: Planned,
    long_terms: LongTerms,
}

/// The plan for [`count_with`](crate::count_with), or for so many `shards` that each have the threads
/// and the memory of `options`. Those may be more than this machine has.
///
/// ```
/// let plan = enumerant::plan(&"A058527".parse()?, Some(16), &Default::default(), 1)?;
/// assert!(plan.cpu_seconds() > 60.0 && plan.refusal().is_none());
/// # Ok::<(), enumerant::Error>(())
/// ```
pub fn plan(
    sequence: &Sequence,
    to: Option<usize>,
    options: &Options,
    shards: usize,
) -> Result<Plan> {
    check_shards(shards)?;
    let limits = Limits::new(sequence, to, options)?;
    let to = with_pilot(options, |resources| {
        let prober = Prober {
            sequence,
            options,
            resources,
            observer: &Silent,
        };
        prober.settle(&limits, None, shards)
    })?;
    let order = Order::new(sequence, to, options);
    Plan::new(&Order { shards, ..order }, &Silent)
}

pub(crate) fn check_shards(shards: usize) -> Result<()> {
    match shards {
        1..=MAX_SHARDS => Ok(()),
        _ => Err(Error::Input(format!(
            "--shards must be from 1 to {MAX_SHARDS}, not {shards}"
        ))),
    }
}

/// With digits or a time, the last n follows from a few terms, counted on this machine.
pub(crate) fn with_pilot<T: Send>(
    options: &Options,
    settle: impl FnOnce(&Resources) -> Result<T> + Send,
) -> Result<T> {
    let resources = Resources::new(&Options {
        kernel: options.kernel.filter(|kernel| kernel.is_supported()),
        scratch: None,
        ..options.clone()
    })?;
    match options.is_open_ended() {
        true => resources.install(|| settle(&resources)),
        false => settle(&resources),
    }
}

impl Plan {
    pub(crate) fn new(order: &Order, monitor: &dyn Monitor) -> Result<Plan> {
        Ok(Plan {
            planned: Planned::new(order, monitor)?,
            long_terms: LongTerms::of(order.sequence),
        })
    }

    /// The last n.
    pub fn to(&self) -> usize {
        self.planned.job.to
    }

    /// The expected wall time; with shards, that of the largest.
    pub fn wall_seconds(&self) -> f64 {
        self.planned.forecast.wall_seconds
    }

    /// The expected CPU time of all the work.
    pub fn cpu_seconds(&self) -> f64 {
        self.planned.forecast.cpu_seconds
    }

    /// The expected peak of memory; with shards, that of the largest.
    pub fn memory_bytes(&self) -> u64 {
        self.planned.forecast.memory_bytes
    }

    /// Why the count would not start with these resources.
    pub fn refusal(&self) -> Option<String> {
        self.planned.refusal()
    }

    /// Every figure, as `enumerant plan --format json` prints it.
    pub fn to_json(&self) -> String {
        format!("{:#}", self.json())
    }

    pub(crate) fn lines(&self) -> Lines {
        self.planned.lines(&self.long_terms)
    }

    pub(crate) fn json(&self) -> Value {
        self.planned.json(&self.long_terms)
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&outline::text(&self.lines()))
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Plan {}", self.json())
    }
}
