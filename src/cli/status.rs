//! `enumerant status`

use super::count::progress::Reporter;
use super::plan::ReportFormat;
use crate::plan::outline::{Lines, describe, methods};
use crate::run::Resources;
use crate::run::directory::{self, Directory};
use crate::run::schedule::shards::spans;
use crate::text::figures::{percent, plural, size, time};
use crate::{Options, Result};
use itertools::Itertools;
use serde_json::{Value, json};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  enumerant status run
  enumerant status run --format json";

/// Show how far a run has come
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Status {
    /// The folder that `count --dir` named
    dir: PathBuf,
    /// How to print the status
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    format: ReportFormat,
}

impl Status {
    pub fn run(self) -> Result<()> {
        let resources = Resources::new(&Options::default())?;
        let directory = Directory::open(&self.dir)?;
        let status = directory.status(&resources, &Reporter::new(&resources, None))?;
        (self.format).print(|| table(&directory, &status), || json(&directory, &status))
    }
}

fn table(directory: &Directory, status: &directory::Status) -> Lines {
    let (job, usage) = (&directory.job, &status.usage);
    let (done, units) = (percent(status.fraction), plural(job.unit_count(), "unit"));
    let mut table = vec![
        ("command", job.command()),
        ("method", methods(job)),
        (
            "done",
            format!("{done}, with {} of {units} finished", status.units_done),
        ),
    ];
    if directory.division.count > 1 {
        table.push((
            "shards",
            shards(directory.division.count, &status.unfinished),
        ));
    }
    let (wall, cpu) = (time(usage.wall_seconds), time(usage.cpu_seconds));
    let starts = plural(usage.starts as usize, "start");
    table.push(("used", format!("{wall} ({cpu} of CPU time), in {starts}")));
    table.push(("left", time_left(directory, status)));
    if usage.starts > 0 {
        table.push((
            "memory",
            format!("{} at the peak", size(usage.peak_memory_bytes)),
        ));
        table.push(("kernels", usage.kernels.iter().join(", ")));
    }
    table
}

fn shards(count: usize, unfinished: &[usize]) -> String {
    let finished = format!("{} of {count} finished", count - unfinished.len());
    match unfinished {
        [] => finished,
        _ => format!(
            "{finished}; unfinished: {}",
            spans(unfinished.iter().copied())
        ),
    }
}

fn time_left(directory: &Directory, status: &directory::Status) -> String {
    let (wall, cpu) = (time(status.seconds_left), time(status.cpu_seconds_left));
    match status.unfinished.len() {
        0 => format!(
            "nothing: `enumerant merge {}` prints the terms",
            directory.quoted_path()
        ),
        1 => format!("about {wall} ({cpu} of CPU time)"),
        _ => format!("about {wall} if the shards run at once ({cpu} of CPU time)"),
    }
}

fn json(directory: &Directory, status: &directory::Status) -> Value {
    let (job, usage) = (&directory.job, &status.usage);
    let own = json!({
        "command": job.command(),
        "finished": status.unfinished.is_empty(),
        "fraction_done": status.fraction,
        "units_done": status.units_done,
        "shards": directory.division.count,
        "unfinished_shards": status.unfinished,
        "seconds_left": status.seconds_left,
        "cpu_seconds_left": status.cpu_seconds_left,
    });
    describe(job, [own, json!(usage)])
}
