//! What the report of a plan and that of a run directory have in common.

use crate::run::Job;
use itertools::Itertools;
use serde_json::{Value, json};

/// The lines of a report, each with its label.
pub type Lines = Vec<(&'static str, String)>;

pub fn text(lines: &Lines) -> String {
    let line = |(label, text): &(_, _)| format!("{label:<9} {text}");
    lines.iter().map(line).join("\n")
}

/// Each run of terms that one method counts: the method, and the first and last n.
fn sections(job: &Job) -> impl Iterator<Item = (&'static str, usize, usize)> {
    let shift = job.sequence.shift();
    let runs = job.sections.chunk_by(|a, b| a.method == b.method);
    runs.map(move |run| {
        (
            run[0].method,
            run[0].from - shift,
            run[run.len() - 1].to - shift,
        )
    })
}

/// The method of a job, or its methods with the terms of each.
pub fn methods(job: &Job) -> String {
    let run = |(method, from, to)| match from == to {
        true => format!("{method} for n = {to}"),
        false => format!("{method} for n = {from} to {to}"),
    };
    (job.only_method().map(String::from)).unwrap_or_else(|| sections(job).map(run).join(", "))
}

/// The fields that name a job in both reports, together with those of more objects.
pub fn describe(job: &Job, more: impl IntoIterator<Item = Value>) -> Value {
    let common = json!({
        "sequence": job.sequence.to_string(),
        "from": job.from,
        "to": job.to,
        "modulus": job.modulus,
        "method": job.method_of(job.main_stage()),
        "primes": job.main_stage().primes,
        "sections": sections(job).map(|(method, from, to)| json!({ "method": method, "from": from, "to": to })).collect_vec(),
        "units": job.unit_count(),
    });
    let objects = [common].into_iter().chain(more);
    Value::Object(
        objects
            .filter_map(|object| object.as_object().cloned())
            .flatten()
            .collect(),
    )
}
