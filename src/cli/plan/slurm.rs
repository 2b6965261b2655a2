//! The script that submits a job to Slurm: its settings, and then the fixed text of submit.sh.

use crate::cli::count::times::{duration, time_limit};
use crate::cli::{Notes, note};
use crate::plan::planned::Planned;
use crate::run::directory::Directory;
use crate::run::{Forecast, Job, Order};
use crate::text::figures::{command, plural, size, time};
use crate::{Error, Options, Result};
use itertools::Itertools;
use std::path::{self, Path, PathBuf};
use std::time::Duration;

const SUBMIT: &str = include_str!("submit.sh");
const MIB: u64 = 1 << 20;
/// In minutes.
const NO_LIMIT: u64 = u64::MAX;
/// The greatest index of a job array, unless the site allows more.
const USUAL_ARRAY_LIMIT: usize = 1000;
/// The speed in bytes a second at which a shared disk is taken to write a checkpoint.
const SAVE_SPEED: u64 = 50 * MIB;

#[derive(clap::Args)]
#[command(next_help_heading = "Slurm")]
pub struct SlurmArgs {
    /// Print a shell script that submits the shards as a job array, and then their merge
    #[arg(long, requires = "dir")]
    pub slurm: bool,
    /// The run directory, on a disk that all the nodes share
    #[arg(long, value_name = "DIR")]
    pub dir: Option<PathBuf>,
    /// Where the merge writes the b-file [default: in the run directory]
    #[arg(short, long, value_name = "FILE", requires = "slurm")]
    output: Option<PathBuf>,
    /// Start that b-file with comment lines, as for `count`
    #[arg(long)]
    header: bool,
    /// The partition to submit to
    #[arg(long, value_name = "NAME", requires = "slurm")]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME", requires = "slurm")]
    account: Option<String>,
    /// The time after which a task saves and requeues itself; 0 means no limit [default: twice the plan's, up to 24h]
    #[arg(long, alias = "time", value_name = "TIME", allow_hyphen_values = true, value_parser = time_limit, requires = "slurm")]
    time_limit: Option<Duration>,
    /// The time between checkpoints [default: 10m, or more where saving is slow]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = duration, requires = "slurm")]
    checkpoint_every: Option<Duration>,
}

impl SlurmArgs {
    pub fn script(&self, order: &Order, program: Option<&Path>) -> Result<String> {
        let dir = self.dir.as_deref().expect("--slurm requires --dir");
        let has_begun = Directory::has_begun(dir, order).unwrap_or_else(|fault| {
            note(format_args!("as things stand, the tasks may fail: {fault}"));
            false
        });
        // A run that has begun keeps its methods and its layout, and so its needs.
        let plan = |options: &Options| match has_begun {
            true => Planned::of_directory(Directory::open(dir)?, options),
            false => Planned::new(&Order { options, ..*order }, &Notes),
        };
        let mut options = order.options.clone();
        // The cores of the machine that plans say nothing about the nodes.
        options.threads.get_or_insert(1);
        let planned = with_least_budget(&options, plan)?;
        planned.forecast.admit_on_any_disk(&planned.resources)?;
        warn(&planned);
        let program = (program.map(PathBuf::from))
            .map_or_else(std::env::current_exe, Ok)
            .map_err(|cause| Error::io("cannot find this program", cause))?;
        let output = (self.output.clone()).unwrap_or_else(|| dir.join(file_name(&planned.job)));
        let settings = [
            format!("program={}", command([absolute(&program)?])),
            format!("dir={}", command([absolute(dir)?])),
            format!("output={}", command([absolute(&output)?])),
            format!(
                "style={}",
                if self.header {
                    "--header"
                } else {
                    "--format=bfile"
                }
            ),
            format!("shards={}", planned.division.count),
            format!(
                "count=({})",
                command(self.count_arguments(&planned, &options)?)
            ),
            format!("site=({})", command(self.site(&planned.job))),
            format!("task=({})", command(self.task_requests(&planned))),
            format!("merge=({})", command(self.merge_requests(&planned))),
        ];
        let (shards, forecast) = (plural(planned.division.count, "shard"), &planned.forecast);
        Ok(format!(
            "#!/usr/bin/env bash\n\
             # Submits {shards}, each of up to about {} and {}, and their merge.\n\
             # Run it with bash. Run it again at any time to finish what is missing.\n\
             set -euo pipefail\n\n{}\n{}",
            time(forecast.wall_seconds),
            size(forecast.memory_bytes),
            settings.join("\n"),
            SUBMIT
                .split_once("# Settings end here.\n")
                .map_or(SUBMIT, |(_, body)| body)
        ))
    }

    fn count_arguments(&self, planned: &Planned, options: &Options) -> Result<Vec<String>> {
        let interval = self.checkpoint_every.map(humantime::format_duration);
        let given = [
            ("--threads", Some(planned.resources.threads.to_string())),
            ("--memory", Some(exact_size(planned.resources.memory))),
            ("--kernel", options.kernel.map(|kernel| kernel.to_string())),
            (
                "--scratch",
                options.scratch.as_deref().map(absolute).transpose()?,
            ),
            ("--checkpoint-every", interval.map(|time| time.to_string())),
        ];
        let given = (given.into_iter()).filter_map(|(name, value)| Some([name.to_owned(), value?]));
        Ok([planned.job.arguments(), given.flatten().collect()].concat())
    }

    fn site(&self, job: &Job) -> Vec<String> {
        let name = job
            .sequence
            .a_number()
            .unwrap_or_else(|| "enumerant".into());
        let given = [
            ("job-name", &Some(name)),
            ("partition", &self.partition),
            ("account", &self.account),
        ];
        let option = |(name, value): (_, &Option<_>)| Some(format!("--{name}={}", value.as_ref()?));
        given.into_iter().filter_map(option).collect()
    }

    fn task_requests(&self, planned: &Planned) -> Vec<String> {
        let Planned {
            forecast,
            resources,
            division,
            ..
        } = planned;
        let minutes = (self.time_limit).map_or(ample_minutes(forecast), minutes);
        let state_bytes = forecast.directory_bytes / 2 / division.busy().count() as u64;
        // Slurm takes a warning of up to 65535 s.
        let warning = (60 + state_bytes / SAVE_SPEED)
            .min(minutes.saturating_mul(30))
            .min(65535);
        vec![
            format!("--array=1-{}", division.count),
            format!("--cpus-per-task={}", resources.threads),
            memory_request(resources.memory),
            time_request(minutes),
            format!("--signal=B:USR1@{warning}"),
        ]
    }

    fn merge_requests(&self, planned: &Planned) -> Vec<String> {
        let forecast = Forecast::of_merge(&planned.job, &planned.resources);
        let limit = self.time_limit.map_or(NO_LIMIT, minutes);
        vec![
            format!("--cpus-per-task={}", planned.resources.threads),
            memory_request(2 * forecast.memory_bytes),
            time_request(ample_minutes(&forecast).min(limit)),
        ]
    }
}

/// The plan at a budget just above its need, so that the tasks ask for no more than that.
fn with_least_budget(
    options: &Options,
    plan: impl Fn(&Options) -> Result<Planned>,
) -> Result<Planned> {
    let at = |memory| {
        plan(&Options {
            memory: Some(memory),
            ..options.clone()
        })
    };
    let budget = crate::run::Resources::anywhere(options)?.memory;
    let roomy = at(if options.memory.is_some() {
        budget
    } else {
        budget / MIB * MIB
    })?;
    let need = roomy.forecast.memory_bytes;
    let least = need
        .saturating_add(need / 16)
        .div_ceil(MIB)
        .saturating_mul(MIB);
    if least >= roomy.resources.memory || roomy.forecast.scratch_bytes > 0 {
        return Ok(roomy);
    }
    let as_good = |tight: &Planned| {
        tight.forecast.scratch_bytes == 0
            && tight.forecast.wall_seconds <= 1.05 * roomy.forecast.wall_seconds
    };
    Ok(at(least).ok().filter(as_good).unwrap_or(roomy))
}

fn warn(planned: &Planned) {
    let (count, busy) = (planned.division.count, planned.division.busy().count());
    if busy < count {
        note(format_args!(
            "the job has work for only {busy} of the {count} shards"
        ));
    }
    if count > USUAL_ARRAY_LIMIT {
        note(format_args!(
            "Slurm refuses an array of over {USUAL_ARRAY_LIMIT} tasks unless the site has raised MaxArraySize"
        ));
    }
    if planned.forecast.scratch_bytes > 0 {
        note(format_args!(
            "the arrays exceed --memory, so each task needs {} of scratch space on its node",
            size(planned.forecast.scratch_bytes)
        ));
    }
}

/// As the OEIS names a b-file.
fn file_name(job: &Job) -> String {
    match job.sequence.a_number().filter(|_| job.modulus.is_none()) {
        Some(name) => format!("b{}.txt", &name[1..]),
        None => "terms.txt".into(),
    }
}

fn absolute(path: &Path) -> Result<String> {
    let whole = path::absolute(path)
        .map_err(|cause| Error::io(format!("cannot locate {}", path.display()), cause))?;
    (whole.into_os_string().into_string()).map_err(|_| {
        Error::Input(format!(
            "{} is not UTF-8, so a script cannot name it",
            path.display()
        ))
    })
}

fn exact_size(bytes: u64) -> String {
    match bytes % MIB {
        0 => format!("{}M", bytes / MIB),
        _ => bytes.to_string(),
    }
}

/// With room for the shell, and for a checkpoint's pages on their way to the disk.
fn memory_request(bytes: u64) -> String {
    format!("--mem={}M", bytes.div_ceil(MIB) * 17 / 16 + 64)
}

fn minutes(time: Duration) -> u64 {
    match time {
        Duration::ZERO | Duration::MAX => NO_LIMIT,
        _ => time.as_secs().div_ceil(60).max(1),
    }
}

fn ample_minutes(forecast: &Forecast) -> u64 {
    (2.0 * forecast.wall_seconds / 60.0 + 10.0).min(24.0 * 60.0) as u64
}

fn time_request(minutes: u64) -> String {
    if minutes == NO_LIMIT {
        return "--time=0".into();
    }
    let fields = [minutes / 60, minutes % 60, 0];
    format!("--time={:02}", fields.iter().format(":"))
}
