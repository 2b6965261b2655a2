//! Entry points for the targets in fuzz/.
//!
//! Random bytes never pass a checksum, so each input is also sealed with a valid one. Both
//! functions say whether the sealed input was accepted; neither may panic.

use super::checkpoint as checkpoints;
use super::ledger::Ledger;
use super::manifest::{FORMAT, Manifest, checksum};
use super::record::Writer;
use crate::engine::Progress;
use crate::run::schedule::driver::Position;
use crate::run::{Forecast, Job, Order, Resources};
use crate::{Kernel, Options, Problem, Sequence};
use blake3::Hash;
use serde_json::{Value, json};
use std::sync::LazyLock;

static RESOURCES: LazyLock<Resources> =
    LazyLock::new(|| Resources::new(&Options::default()).unwrap());
static JOB: LazyLock<Job> = LazyLock::new(|| {
    let sequence = Sequence::new(Problem::balanced(10)).unwrap();
    let options = Options {
        method: Some("row-split".into()),
        ..Options::default()
    };
    let order = Order {
        sequence: &sequence,
        to: 5,
        options: &options,
        shards: 1,
    };
    Job::new(&order, &RESOURCES, &crate::monitor::Silent).unwrap()
});
const ID: Hash = Hash::from_bytes([0; 32]);

/// Reads `bytes` as a manifest, and as the `job` in one.
pub fn manifest(bytes: &[u8]) -> bool {
    let _ = Manifest::read(bytes);
    let Ok(mut job) = serde_json::from_slice::<Value>(bytes) else {
        return false;
    };
    let format = if job["sections"].is_null() { 1 } else { FORMAT };
    let file = json!({ "format": format, "checksum": *checksum(&mut job).to_hex(), "job": job });
    let plan = |(manifest, _): (Manifest, _)| {
        let job = manifest.job(u64::MAX, &crate::monitor::Silent).ok()?;
        Some(Forecast::of_shard(&job, &manifest.shards, 1, &RESOURCES))
    };
    Manifest::read(file.to_string().as_bytes())
        .ok()
        .and_then(plan)
        .is_some()
}

/// Reads `bytes` as a checkpoint and as a ledger; then as a JSON header, a line feed, and bytes
/// that repeat to fill the body.
pub fn checkpoint(bytes: &[u8]) -> bool {
    accepts(bytes);
    let mut halves = bytes.splitn(2, |&byte| byte == b'\n');
    let (header, filling) = (
        halves.next().unwrap_or(bytes),
        halves.next().unwrap_or(&[0]),
    );
    let Ok(header) = serde_json::from_slice::<Value>(header) else {
        return false;
    };
    let (words, _) = filling.as_chunks();
    let words = words.iter().map(|&word| u64::from_le_bytes(word)).cycle();
    let body = Vec::from_iter(words.chain(std::iter::repeat(0)).take(body_words(&header)));
    let mut sealed = Vec::new();
    let mut writer = Writer::new(&mut sealed, &ID, &header).unwrap();
    writer.words(&body).and_then(|()| writer.finish()).unwrap();
    accepts(&sealed)
}

/// The length that a checkpoint with this header has, or else that of a full ledger.
fn body_words(header: &Value) -> usize {
    let live = |Position { batch, cursor }| {
        let width = JOB
            .costs
            .widths
            .iter()
            .find(|&&width| width == batch.width)?;
        let sweep = JOB.sweep(0, &vec![JOB.stages[0].primes[0]; *width], Kernel::Portable);
        Some(sweep.live(&cursor)?.iter().map(|range| range.len()).sum())
    };
    let position = serde_json::from_value(header.clone()).ok();
    (position.and_then(live)).unwrap_or(JOB.prime_count() * (1 + JOB.value_count()))
}

fn accepts(file: &[u8]) -> bool {
    Ledger::read(file, &ID, &JOB, 1, &JOB.all_units()).is_ok() || resume(file).is_some()
}

/// Runs a checkpoint's sweep to its end.
fn resume(file: &[u8]) -> Option<Vec<Vec<u64>>> {
    let batch = checkpoints::read_batch(file, &ID, &JOB, &JOB.all_units()).ok()?;
    let mut sweep = JOB.sweep(batch.part, &batch.lanes(&JOB), RESOURCES.kernel);
    let mut state = vec![0.0; JOB.costs.of(batch.part, batch.width).state_words as usize];
    let mut cursor = checkpoints::read(file, &ID, &batch, &*sweep, &mut state, || false).ok()??;
    while let Progress::Running(_) = sweep.step(&mut cursor, &mut state) {}
    Some(sweep.residues(&state))
}
