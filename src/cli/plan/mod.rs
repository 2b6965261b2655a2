//! `enumerant plan`

mod slurm;

use super::Notes;
use super::count::arguments::JobArgs;
use super::count::errand::Errand;
use super::output::print;
use crate::family::natural;
use crate::monitor::Silent;
use crate::plan::outline::{self, Lines};
use crate::plan::{check_shards, with_pilot};
use crate::run::Order;
use crate::{Error, Options, Result};
use serde_json::Value;
use slurm::SlurmArgs;
use std::path::Path;

const EXAMPLES: &str = "\
Examples:
  enumerant plan A172557 --to 200
  enumerant plan balanced --square --to 15 --threads 64 --memory 200G
  enumerant plan A172557 --to 200 --shards 8 --format json
  enumerant plan A172557 --to 500 --slurm --shards 16 --dir run --time-limit 12h > submit.sh";

/// Say what a count would need, before it starts
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("continued", |file| file.conflicts_with("slurm")))]
pub struct Plan {
    #[command(flatten)]
    job: JobArgs,
    /// Plan for this many shards, each with the threads and memory given
    #[arg(long, value_name = "M", default_value_t = 1, allow_negative_numbers = true, value_parser = natural)]
    shards: usize,
    /// How to print the plan
    #[arg(long, value_enum, default_value_t = ReportFormat::Text, conflicts_with = "slurm")]
    format: ReportFormat,
    #[command(flatten)]
    slurm: SlurmArgs,
}

impl Plan {
    /// A script for Slurm runs `program`, or else this executable.
    pub fn run(self, program: Option<&Path>) -> Result<()> {
        check_shards(self.shards)?;
        let errand = self.job.errand()?;
        let (options, to) = self.settle(&errand)?;
        let order = Order {
            sequence: &errand.sequence,
            to,
            options: &options,
            shards: self.shards,
        };
        if self.slurm.slurm {
            let script = self.slurm.script(&order, program)?;
            return print(|out| out.write_all(script.as_bytes()));
        }
        let plan = crate::Plan::new(&order, &Notes)?;
        self.format.print(|| plan.lines(), || plan.json())
    }

    fn settle(&self, errand: &Errand) -> Result<(Options, usize)> {
        let options = Options {
            threads: errand.options.threads.or(self.slurm.slurm.then_some(1)),
            ..errand.options.clone()
        };
        let settled = with_pilot(&options, |resources| {
            let prober = errand.prober(resources, &Silent);
            errand.settle(prober, self.slurm.dir.as_deref(), self.shards)
        })?;
        settled.ok_or_else(|| Error::Input("the file already reaches that far".into()))
    }
}

/// The forms of the reports of `plan` and `status`.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
}

impl ReportFormat {
    pub fn print(self, lines: impl FnOnce() -> Lines, json: impl FnOnce() -> Value) -> Result<()> {
        print(|out| match self {
            ReportFormat::Text => writeln!(out, "{}", outline::text(&lines())),
            ReportFormat::Json => writeln!(out, "{:#}", json()),
        })
    }
}
