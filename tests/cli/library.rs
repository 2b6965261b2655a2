//! The library gives what the command line prints, tells its progress, and can be cancelled.

use crate::support::{counted, stdout};
use enumerant::{Error, Monitor, Options, Sequence, catalog, count_with, plan, table};
use itertools::Itertools;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

fn sequence(text: &str) -> Sequence {
    text.parse().unwrap()
}

/// Cancels a count once it has heard so many reports or notes.
#[derive(Default)]
struct Impatient {
    after: usize,
    heard: AtomicUsize,
    fractions: Mutex<Vec<f64>>,
}

impl Monitor for Impatient {
    fn progress(&self, fraction: f64, _: f64) {
        self.fractions.lock().unwrap().push(fraction);
        self.heard.fetch_add(1, Relaxed);
    }

    fn note(&self, _: &str) {
        self.heard.fetch_add(1, Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.heard.load(Relaxed) >= self.after
    }
}

fn after(reports: usize) -> Impatient {
    Impatient {
        after: reports,
        ..Impatient::default()
    }
}

#[test]
fn a_sequence_is_read_as_on_the_command_line() {
    assert_eq!(sequence(" b172555 "), Sequence::oeis("A172555").unwrap());
    assert_eq!(sequence("latin  --rows=4").to_string(), "latin --rows 4");
    for (text, cause) in [
        ("", "neither an A-number nor a family"),
        ("A172555 --rows 4", "--rows has no meaning for A172555"),
        ("A999999", "not a known A-number"),
    ] {
        let refusal = text.parse::<Sequence>().unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_count_of_hours_tells_its_progress_and_is_cancelled() {
    let (monitor, mut options) = (after(3), Options::default());
    (options.threads, options.from) = (Some(1), Some(17));
    let outcome = count_with(&sequence("A058527"), Some(17), &options, &monitor);
    assert!(matches!(outcome, Err(Error::Stopped(_))), "{outcome:?}");
    let fractions = monitor.fractions.into_inner().unwrap();
    assert!(
        fractions.len() >= 3 && fractions.is_sorted(),
        "{fractions:?}"
    );
}

#[test]
fn a_count_is_cancelled_while_it_is_prepared() {
    let (monitor, mut options) = (after(1), Options::default());
    options.method = Some("transfer".into());
    let large = sequence("patterns --rows 14 --avoid 000,111");
    let outcome = count_with(&large, Some(30), &options, &monitor);
    assert!(matches!(outcome, Err(Error::Stopped(_))), "{outcome:?}");
    assert!(monitor.fractions.into_inner().unwrap().is_empty());
}

#[test]
fn a_count_needs_no_last_n_if_something_else_ends_it() {
    let (patient, mut options) = (after(usize::MAX), Options::default());
    let one = sequence("margins --rows 4 --columns 4 --row-sum 2");
    assert_eq!(
        count_with(&one, None, &options, &patient).unwrap().values,
        [90.into()]
    );
    let endless = count_with(&sequence("A172555"), None, &options, &patient);
    assert!(endless.unwrap_err().to_string().contains("say how far"));
    options.digits = Some(8);
    let terms = count_with(&sequence("A172555"), None, &options, &patient).unwrap();
    assert_eq!(terms.last(), 3);
}

#[test]
fn a_table_has_the_entries_of_the_command() {
    let kings = Sequence::table("patterns --rows k --avoid 11", false, Some(1)).unwrap();
    let found = table(&kings, 5, &Options::default()).unwrap();
    let (places, entries): (Vec<_>, Vec<_>) = (found.entries())
        .map(|(place, x)| (place, x.to_string()))
        .unzip();
    assert_eq!(places[..4], [(1, 1), (1, 2), (2, 1), (1, 3)]);
    assert_eq!(
        entries,
        counted(&format!("{kings} --to {}", found.terms().last()))
    );
    let refusal = table(&sequence("A172555"), 5, &Options::default()).unwrap_err();
    assert!(refusal.to_string().contains("not a table"));
}

#[test]
fn a_plan_is_the_one_that_the_command_prints() {
    let mut options = Options::default();
    (options.memory, options.threads, options.digits) = (Some(1 << 30), Some(3), Some(300));
    let found = plan(&sequence("A172557"), None, &options, 2).unwrap();
    let line = "plan A172557 --digits 300 --memory 1G --threads 3 --shards 2";
    assert_eq!(format!("{found}\n"), stdout(line));
    assert_eq!(
        found.to_json() + "\n",
        stdout(&format!("{line} --format json"))
    );
    let json: serde_json::Value = serde_json::from_str(&found.to_json()).unwrap();
    assert_eq!(
        (&json["to"], &json["memory_bytes"]),
        (&found.to().into(), &found.memory_bytes().into())
    );
    assert!(found.wall_seconds() > 0.0 && found.cpu_seconds() > 0.0);
}

#[test]
fn the_catalogue_is_searched() {
    let names = |query| catalog(query).unwrap().iter().join(" ");
    assert_eq!(names("not alone"), "A381551 A381553 A381554");
    assert_eq!(names("no such thing"), "");
}
