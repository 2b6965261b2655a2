//! The files in results/ against what the program computes.

use crate::balanced::assert_beluhov;
use crate::published::{self, Published};
use crate::support::{enumerant, stdout, terms_of};
use enumerant::BigInt;
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The start of a file is as many terms as the plan expects in this many CPU seconds.
const QUICK: f64 = 0.05;

#[derive(Deserialize)]
struct Record {
    file: String,
    sequence: Option<String>,
    to: Option<usize>,
    /// Only the files that were counted for a set time have it.
    ended_by: Option<String>,
}

fn results() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("results")
}

fn read(file: &str) -> String {
    fs::read_to_string(results().join(file)).unwrap()
}

fn records() -> BTreeMap<String, Record> {
    let named = |path: PathBuf| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        (
            name,
            serde_json::from_slice(&fs::read(path).unwrap()).unwrap(),
        )
    };
    let files = fs::read_dir(results().join("records")).unwrap();
    let records: BTreeMap<_, _> = files.map(|file| named(file.unwrap().path())).collect();
    assert!(!records.is_empty());
    records
}

#[test]
fn every_file_is_in_the_table_and_ends_where_its_record_says() {
    let pages = read("table.md") + &read("README.md");
    for (name, record) in records() {
        assert!(pages.contains(&format!("]({})", record.file)), "{name}");
        let file = read(&record.file);
        let last = file.lines().last().unwrap();
        assert!(
            record
                .to
                .is_none_or(|to| last.starts_with(&format!("{to} "))),
            "{name}"
        );
        let is_short = |term: &String| term.len() <= 1000;
        assert!(
            record.ended_by.is_none() || terms_of(&file).iter().all(is_short),
            "{name}"
        );
    }
}

/// The others start with the published terms, which the tests of margins count.
#[test]
fn the_files_of_a_fixed_length_start_with_the_terms_counted_today() {
    for record in records().into_values() {
        let (Some(sequence), Some(last), None) = (record.sequence, record.to, record.ended_by)
        else {
            continue;
        };
        let is_quick = |to: &usize| {
            let plan = stdout(&format!("plan {sequence} --to {to} --format json"));
            serde_json::from_str::<Value>(&plan).unwrap()["cpu_seconds"].as_f64() < Some(QUICK)
        };
        let longer = [8, 12, 20, 40, 80].into_iter().filter(|&to| to <= last);
        let to = longer.take_while(is_quick).last().unwrap_or(6);
        assert!(read(&record.file).starts_with(&stdout(&format!("count {sequence} --to {to}"))));
    }
}

#[test]
fn every_file_holds_the_published_terms() {
    let records = records();
    let recorded =
        |(name, _): &(String, Published)| records.contains_key(&format!("b{}", &name[1..]));
    let others = published::all().into_iter().filter(recorded);
    // Every sequence of equal margins must have a file.
    for (name, entry) in others.chain(published::margins()) {
        let file = read(&records[&format!("b{}", &name[1..])].file);
        assert!(file.starts_with(&format!("{} ", entry.offset)), "{name}");
        assert!(terms_of(&file).starts_with(&entry.terms), "{name}");
        let is_reached = |[_, last]: [usize; 2]| last < entry.offset + file.lines().count();
        // results/README.md says why the bytes of A058527's b-file cannot be rebuilt.
        if entry.bfile_range.is_some_and(is_reached) && name != "A058527" {
            entry.assert_digest(&name, &file);
        }
    }
}

#[test]
fn mckays_triangle_holds_the_balanced_squares_and_their_sums() {
    let triangle = terms_of(&read("margins/b008300.txt"));
    let row = |n: usize| &triangle[n * (n + 1) / 2..][..=n];
    let squares = terms_of(&read("balanced/b058527.txt"));
    for (n, square) in squares[..=15].iter().enumerate() {
        assert_eq!(row(2 * n)[n], *square);
    }
    for (n, sum) in terms_of(&read("equal-sums/b067209.txt"))
        .iter()
        .enumerate()
        .take(31)
    {
        let entries = row(n).iter().map(|entry| entry.parse::<BigInt>().unwrap());
        assert_eq!(entries.sum::<BigInt>().to_string(), *sum);
    }
}

#[test]
fn the_ehrhart_polynomials_follow_from_their_files_and_give_the_volumes() {
    let volumes = terms_of(&read("birkhoff/b037302.txt"));
    for n in [10, 11] {
        let squares = format!("margins --rows {n} --columns {n} --row-sum n --max-entry none");
        let gf = |options| {
            let line = format!("gf {squares} --terms birkhoff/squares-{n}.txt {options}");
            let done = enumerant(&line).current_dir(results()).assert().success();
            let output = done.get_output().clone();
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap())
        };
        let [series, note] = gf("");
        assert_eq!(series, read(&format!("birkhoff/squares-{n}.series.txt")));
        assert!(note.contains(&format!(" is {} at t = 1", volumes[n - 1])));
        assert_eq!(
            gf("--polynomial")[0],
            read(&format!("birkhoff/squares-{n}.polynomial.txt"))
        );
    }
}

#[test]
fn the_balanced_files_agree_under_transposition_and_with_beluhov() {
    let names = [
        "b172555",
        "b172557",
        "b172558",
        "b172559",
        "b172560",
        "b172554",
        "balanced-20-rows",
    ];
    let read = |name: &str| terms_of(&read(&format!("balanced/{name}.txt")));
    let files = Vec::from_iter((4..).zip(names.map(read)));
    let squares = read("b058527");
    for (k, terms) in &files {
        for (n, transposed) in &files {
            assert_eq!(terms[*n], transposed[*k], "b_{k}({n})");
        }
        assert_eq!(squares[*k], terms[*k], "b_{k}({k})");
        for (n, term) in terms.iter().enumerate() {
            assert_beluhov(*k, n, term);
        }
    }
    for (n, term) in squares.iter().enumerate() {
        assert_beluhov(n, n, term);
    }
}

#[test]
fn every_recurrence_holds_on_its_file() {
    let records = records();
    let recurrence = |(name, record): (&String, &Record)| {
        let terms = &records[&format!("b{}", &name.strip_suffix(".recurrence")?[1..])];
        let line = format!("check {} --recurrence {}", terms.file, record.file);
        Some(enumerant(&line).current_dir(results()).assert().success())
    };
    assert!(records.iter().filter_map(recurrence).count() > 0);
}
