//! Runs an engine over its work units and joins the residues.
//!
//! | Module | Answers |
//! |---|---|
//! | [`reach`] | Which n do a number of digits or a time lead to? |
//! | [`directory`] | What is saved? |
//! | [`plan`] | What does a job need, and can it be done? |
//! | [`schedule`] | Which thread or shard does which unit? |
//! | [`job`] | What is computed, whatever the machine? |
//! | [`machine`] | What does this process have to work with? |

pub mod directory;
pub mod job;
mod machine;
mod options;
mod plan;
pub mod reach;
pub mod schedule;
#[cfg(test)]
mod tests;

pub use job::{Job, Order};
pub use machine::{Resources, ulimit::fit_process};
pub use options::Options;
pub use schedule::{Forecast, meter::Observer, stop::Stop};

use crate::monitor::{Monitor, Silent};
use crate::{Error, Result, Sequence, Terms};
use job::{join, tally::Tally};
use schedule::{Schedule, driver, meter};

/// The terms of `sequence` up to a(`to`).
///
/// It runs on a thread pool of its own, and prints nothing.
pub fn count(sequence: &Sequence, to: usize, options: &Options) -> Result<Terms> {
    count_with(sequence, Some(to), options, &Silent)
}

/// As [`count`], with a monitor that hears of the progress and may cancel it.
///
/// `to` may be `None` if [`Options::digits`] or [`Options::within`] ends the count, or if no size of
/// the problem holds n.
pub fn count_with(
    sequence: &Sequence,
    to: Option<usize>,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Terms> {
    let resources = Resources::new(options)?;
    let limits = reach::Limits::new(sequence, to, options)?;
    let prober = reach::Prober {
        sequence,
        options,
        resources: &resources,
        observer: &meter::Relay(monitor),
    };
    resources.install(|| reach::Rounds::count(prober, limits))
}

/// Runs `work`, such as a guess or a proof, on a new pool of so many threads, or else of one for each
/// core. Without this they use rayon's global pool.
pub fn on_threads<T: Send>(
    threads: Option<usize>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let options = Options {
        threads,
        ..Options::default()
    };
    Resources::new(&options)?.install(work)
}

/// Does all of a job, saving nothing. Call it inside [`Resources::install`].
pub fn count_in_memory(job: &Job, resources: &Resources, observer: &dyn Observer) -> Result<Terms> {
    let units = job.all_units();
    let schedule = Schedule::new(job, &units, Vec::new(), resources);
    let forecast = schedule.forecast.then(Forecast::of_merge(job, resources));
    forecast.admit(resources)?;
    observer.begin(&forecast, 0.0);
    let mut tally = Tally::new(job);
    driver::run(&schedule, &mut tally, observer, None)?;
    if tally.done != units {
        return Err(Error::cancelled());
    }
    join::terms(job, &tally, &|_, _| "count again".into())
}
