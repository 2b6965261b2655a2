//! The threads, kernel, memory and scratch space that one process works with.

mod cgroup;
pub mod probe;
pub mod ulimit;

use super::options::Options;
use crate::text::figures::plural;
use crate::{Error, Kernel, Result};
use itertools::Itertools;
use std::path::PathBuf;
use ulimit::Ulimits;

pub const MAX_THREADS: usize = 4096;

/// The options that concern the machine, checked and with their defaults filled in.
#[derive(Clone, Debug)]
pub struct Resources {
    pub threads: usize,
    pub kernel: Kernel,
    pub memory: u64,
    pub scratch: PathBuf,
    /// What they leave beside the stacks of the threads.
    pub ulimits: Ulimits,
}

impl Resources {
    /// For work on this machine.
    pub fn new(options: &Options) -> Result<Resources> {
        let ulimits = Ulimits::now();
        let resources = Resources::under(ulimits, options)?;
        if let Some((_, name)) = ulimits.tightest()
            && resources.threads > ulimits.most_threads()
        {
            return Err(Error::Input(format!(
                "cannot start {}: `{name}` leaves room for the stacks of only {}",
                plural(resources.threads, "thread"),
                ulimits.most_threads()
            )));
        }
        if !resources.kernel.is_supported() {
            return Err(Error::Input(format!(
                "this CPU cannot run the {} kernel; it has: {}",
                resources.kernel,
                Kernel::supported().join(", ")
            )));
        }
        match &options.scratch {
            Some(folder) if !folder.is_dir() => Err(Error::Input(format!(
                "--scratch {} is not a folder",
                folder.display()
            ))),
            _ => Ok(resources),
        }
    }

    /// For a plan, which may be meant for another machine.
    pub fn anywhere(options: &Options) -> Result<Resources> {
        match options.memory {
            Some(_) => Resources::under(Ulimits::default(), options),
            None => Resources::under(Ulimits::now(), options),
        }
    }

    fn under(ulimits: Ulimits, options: &Options) -> Result<Resources> {
        let threads = (options.threads).unwrap_or_else(|| ulimits.usual_threads());
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::Input(format!(
                "--threads must be from 1 to {MAX_THREADS}, not {threads}"
            )));
        }
        let ulimits = ulimits.beside(threads);
        let wanted = options.memory.unwrap_or_else(|| usable(probe::memory()));
        Ok(Resources {
            threads,
            kernel: options.kernel.unwrap_or_else(Kernel::best),
            memory: (ulimits.tightest()).map_or(wanted, |(left, _)| wanted.min(usable(left))),
            scratch: options.scratch.clone().unwrap_or_else(probe::scratch),
            ulimits,
        })
    }

    /// What a user must change for a larger budget.
    pub fn memory_setting(&self) -> &'static str {
        match self.ulimits.tightest() {
            Some((left, name)) if usable(left) == self.memory => name,
            _ => "--memory",
        }
    }

    /// Runs `work` on a new pool of these threads. The drivers need a pool to themselves.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        ulimit::limit_heaps();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads);
        let pool = pool
            .stack_size(ulimit::STACK_BYTES)
            .build()
            .map_err(|cause| {
                Error::Input(format!("cannot start {} threads: {cause}", self.threads))
            })?;
        pool.install(work)
    }

    /// How much longer than on the AVX-512 kernel a sweep takes, roughly.
    pub fn slowdown(&self) -> f64 {
        match self.kernel {
            Kernel::Portable => 6.5,
            Kernel::Avx2 => 1.6,
            // Not measured: its registers are half as wide as those of AVX2.
            Kernel::Neon => 3.2,
            _ => 1.0,
        }
    }
}

/// A tenth of any limit is kept back for what no forecast counts.
fn usable(bytes: u64) -> u64 {
    bytes / 10 * 9
}
