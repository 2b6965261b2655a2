//! Matrices with equal margins.

use crate::published;
use crate::support::{assert_refused, assert_shards_agree, counted, enumerant, stdout};
use enumerant::{Options, Sequence, count};

/// scripts/check_margins.py compares the longer terms.
const EARLY_DIGITS: usize = 20;

#[test]
fn the_early_terms_of_every_sequence_are_the_published_ones() {
    for (name, entry) in published::margins() {
        let sequence = Sequence::oeis(&name).unwrap();
        assert_eq!(sequence.offset(), entry.offset, "{name}");
        let is_early = |term: &&String| term.len() <= EARLY_DIGITS;
        let early = entry.terms.iter().take_while(is_early).count().max(1);
        let terms = count(&sequence, entry.offset + early - 1, &Options::default()).unwrap();
        let found = Vec::from_iter(terms.values.iter().map(ToString::to_string));
        assert_eq!(found, entry.terms[..early], "{name}");
    }
}

#[test]
fn power_sums_give_every_listed_term_of_sparse_sequences() {
    let published = published::margins();
    for name in [
        "A001500", "A058528", "A172625", "A172627", "A172724", "A172549", "A172851",
    ] {
        let entry = &published[name];
        let to = entry.offset + entry.terms.len() - 1;
        let found = counted(&format!("{name} --to {to} --method power-sums"));
        assert_eq!(found, entry.terms, "{name}");
    }
}

#[test]
fn the_term_that_the_oeis_cuts_short_begins_with_its_digits() {
    let term = &counted("A173445 --from 5 --to 5")[0];
    assert!(term.starts_with("3603605521974980862") && term.len() > 90);
}

/// Seeded jobs, each with the methods that apply to it.
fn random_jobs() -> Vec<(String, &'static [&'static str])> {
    let mut random = fastrand::Rng::with_seed(2);
    let mut jobs: Vec<(_, &[_])> = Vec::new();
    for _ in 0..3 {
        let (sum, limit, side) = (
            random.usize(2..=6),
            random.usize(1..=4),
            random.usize(3..=5),
        );
        let (tall, part) = (random.usize(1..=2), random.usize(1..side));
        let growing = format!("--rows {tall}n --columns n --row-sum {sum} --max-entry {limit}");
        let one_fixed = format!("--rows n --columns {side} --row-sum {part}");
        let fixed = format!("--rows {side} --columns 3 --row-sum n --max-entry none");
        jobs.push((format!("{growing} --to 9"), &["power-sums", "roots"]));
        jobs.push((
            format!("{one_fixed} --to 30"),
            &["power-sums", "roots", "relations"],
        ));
        jobs.push((format!("{fixed} --to 12"), &["power-sums", "roots"]));
    }
    jobs
}

#[test]
fn the_methods_agree_in_shards() {
    for (job, methods) in random_jobs() {
        for method in methods {
            assert_shards_agree(&format!("margins {job}"), &format!("--method {method}"), 3);
        }
    }
}

#[test]
fn a_run_that_is_stopped_many_times_gives_the_same_terms() {
    let mut stops = 0;
    for (job, methods) in &random_jobs()[..3] {
        for method in *methods {
            let folder = tempfile::tempdir().unwrap();
            let run = |more| {
                let line = format!("count margins {job} --method {method} {more} --dir");
                enumerant(&line).arg(folder.path()).assert()
            };
            let is_stopped = || run("--threads 1 --time-limit 0").try_code(75).is_ok();
            stops += (0..30).take_while(|_| is_stopped()).count();
            run("")
                .success()
                .stdout(stdout(&format!("count margins {job}")));
        }
    }
    assert!(stops >= 30);
}

#[test]
fn bad_sizes_and_huge_jobs_are_refused() {
    for (options, cause) in [
        ("--rows n --columns n", "needs --row-sum"),
        ("--rows n --columns -3 --row-sum 2", "negative"),
        ("--rows n --columns n --row-sum 5-n", "negative"),
        ("--rows n^2 --columns n --row-sum 2", "--rows"),
        ("--rows n --columns n --row-sum 2 --max-entry -1", "none"),
        (
            "--rows 2n --columns 2n --row-sum n --max-entry 9",
            "too large",
        ),
        ("--rows 99999999n --columns n --row-sum 2", "too large"),
    ] {
        assert_refused(&format!("count margins {options} --to 1000"), cause);
    }
    let huge = "list margins --rows 2 --columns 2 --row-sum 99999n --max-entry none -n 1";
    assert_refused(huge, "too large to list");
}

#[test]
fn a_listing_is_in_order_and_empty_where_the_margins_do_not_add_up() {
    let list = |n| {
        stdout(&format!(
            "list margins --rows 2 --columns 3 --row-sum n --max-entry 2 -n {n} --limit 2"
        ))
    };
    assert_eq!(list(3), "0 1 2 / 2 1 0\n0 2 1 / 2 0 1\n");
    assert_eq!(list(4), "");
}

#[test]
fn equal_sums_survive_shards_and_refuse_what_is_too_large() {
    assert_shards_agree(
        "equal-sums --rows 2n --columns n --max-entry 2 --to 5",
        "",
        3,
    );
    assert_shards_agree("A181236 --to 21", "", 2);
    assert_refused(
        "count equal-sums --rows n --to 3",
        "equal-sums needs --columns",
    );
    assert_refused(
        "count equal-sums --rows n --columns n --max-entry none --to 3",
        "--max-entry",
    );
    assert_refused(
        "count equal-sums --rows 2 --columns 2 --max-entry 99999999999",
        "too large",
    );
    assert_refused("count A067209 --to 1000", "too large");
}

#[test]
fn digits_end_a_sequence_that_dips_at_most_n() {
    let terms = counted("equal-sums --rows 3 --columns n --digits 1000");
    assert_eq!(
        (terms.len(), terms[2100].len(), &*terms[2102]),
        (2103, 999, "2")
    );
}
