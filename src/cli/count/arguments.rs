//! The options that `count` shares with `plan` and `resume`.

use super::errand::Errand;
use super::times::duration;
use crate::cli::sequence::{FamilyArgs, long_help, short_help};
use crate::family::natural;
use crate::{Kernel, Options};
use std::path::PathBuf;
use std::time::Duration;

/// What to count, and with what.
#[derive(clap::Args)]
pub struct JobArgs {
    #[arg(value_name = "SEQUENCE", required_unless_present = "continued", help = short_help(), long_help = long_help())]
    name: Option<String>,
    /// The last n, at most 100000
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = natural)]
    to: Option<usize>,
    /// Stop before the first term of more than D digits; the OEIS takes up to 1000
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = natural)]
    digits: Option<usize>,
    /// Give as many terms as fit in this wall time, such as 90s or 30m
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = duration)]
    within: Option<Duration>,
    /// The first n [default: the sequence's offset]
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = natural)]
    from: Option<usize>,
    /// Add the terms to this b-file, in place; a name like b172555.txt gives the sequence
    #[arg(long = "continue", value_name = "FILE", conflicts_with = "from")]
    continued: Option<PathBuf>,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    family: FamilyArgs,
}

/// How to count.
#[derive(clap::Args)]
pub struct MethodArgs {
    /// A method by name; an unknown name lists those that apply [default: the fastest]
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Give the terms modulo this number; a large prime is usually quicker than the exact terms
    #[arg(long, value_name = "P", allow_negative_numbers = true, value_parser = modulus)]
    modulus: Option<u64>,
    #[command(flatten)]
    machine: MachineArgs,
}

#[derive(clap::Args)]
pub struct MachineArgs {
    /// The number of threads [default: one for each core that the process may use]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = natural, help_heading = "Machine")]
    threads: Option<usize>,
    /// The memory budget, such as 500M or 4G [default: 90% of what the machine and the cgroup allow]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Machine")]
    memory: Option<u64>,
    /// A folder on a local disk, for arrays that exceed the budget [default: $TMPDIR or /var/tmp]
    #[arg(long, value_name = "DIR", help_heading = "Machine")]
    scratch: Option<PathBuf>,
    /// The vector code: portable, avx2, avx512 or neon [default: the fastest that the CPU has]
    #[arg(long, value_name = "NAME", help_heading = "Machine")]
    kernel: Option<Kernel>,
}

impl JobArgs {
    pub fn errand(&self) -> crate::Result<Errand> {
        let (name, continued) = (self.name.as_deref(), self.continued.as_deref());
        let sequence = self
            .family
            .resolve_for_file(name, continued.unwrap_or("".as_ref()))?;
        let options = Options {
            from: self.from,
            digits: self.digits,
            within: self.within,
            ..self.method.options()
        };
        Errand::new(sequence, options, self.to, continued)
    }
}

impl MethodArgs {
    pub fn options(&self) -> Options {
        Options {
            method: self.method.clone(),
            modulus: self.modulus,
            ..self.machine.options()
        }
    }
}

impl MachineArgs {
    pub fn options(&self) -> Options {
        Options {
            threads: self.threads,
            memory: self.memory,
            scratch: self.scratch.clone(),
            kernel: self.kernel,
            ..Options::default()
        }
    }
}

pub fn modulus(text: &str) -> Result<u64, &'static str> {
    (text.trim().parse()).map_err(|_| "it must be a whole number below 2^64, in digits")
}

/// K, M, G and T are powers of 1024, as in Slurm.
fn size(text: &str) -> Result<u64, &'static str> {
    let sizes = parse_size::Config::new().with_binary();
    (sizes.parse_size(text.trim())).map_err(|_| "it must be a size such as 500M or 4G")
}
