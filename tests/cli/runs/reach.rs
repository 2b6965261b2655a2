//! `--digits`, `--within`, and terms that are printed early.

use super::*;
use crate::support::{assert_refused, terms_of};
use std::io::{BufRead, BufReader};

/// The b-file up to a(`to`), cut before its first term of more than so many digits.
fn cut(sequence: &str, to: usize, digits: usize) -> String {
    let all = stdout(&format!("count {sequence} --to {to}"));
    let lines = all
        .lines()
        .take_while(|line| terms_of(line)[0].len() <= digits);
    let short: String = lines.map(|line| format!("{line}\n")).collect();
    assert!(short.len() < all.len());
    short
}

#[test]
fn digits_stop_before_the_first_longer_term() {
    for (sequence, to, digits) in [
        ("A172555", 280, 1000),
        ("A000166", 451, 1000),
        ("A172556", 9, 1),
        ("A188763", 120, 12),
        ("latin --rows n-1 --reduced", 6, 2),
        ("triangles", 8, 3),
        ("patterns --rows n --avoid 11", 12, 20),
        (
            "margins --rows 3 --columns 3 --row-sum n --max-entry none",
            200,
            8,
        ),
        ("margins --rows n --columns 4 --row-sum 2", 90, 50),
    ] {
        let expected = cut(sequence, to, digits);
        for more in ["", "--to 100000", "--within 1h"] {
            let job = format!("count {sequence} --digits {digits} {more}");
            assert_eq!(stdout(&job), expected, "{job}");
        }
    }
    let capped = stdout("count A172555 --digits 1000 --from 2 --to 5");
    assert_eq!(capped, stdout("count A172555 --from 2 --to 5"));
    let place = Place::new();
    let ending = place.run("count A172555 --from 30 --digits 5 -o none");
    ending.prints("").says("no term");
    assert!(!place.path("none").exists());
}

#[test]
fn a_run_directory_remembers_its_digits() {
    let (place, expected) = (Place::new(), cut("A172556", 400, 1000));
    for shard in ["1/2", "2/2"] {
        let job = format!("count A172556 --digits 1000 --dir run --shard {shard}");
        place.run(&job).exits(0);
    }
    place.run("merge run").prints(&expected);
    place.run("resume run").prints(&expected);
    place
        .run("count A172556 --digits 1000 --dir run")
        .prints(&expected);
    let shorter = cut("A172556", 50, 100);
    place
        .run("count A172556 --digits 100 --dir run")
        .prints(&shorter);
    let longer = place.run("count A172556 --digits 2000 --dir run");
    longer.exits(0).says("--continue");
}

#[test]
fn a_plan_says_where_the_terms_pass_a_thousand_digits() {
    for (sequence, to) in [("A172555", 280), ("A000166", 451), ("A051736", 1800)] {
        let first_long = cut(sequence, to, 1000).lines().count() as u64;
        let plan = |options| -> Value {
            let plan = stdout(&format!("plan {sequence} {options} --format json"));
            serde_json::from_str(&plan).unwrap()
        };
        let told = plan("--to 5")["first_long_term"].as_u64().unwrap();
        assert!(
            told.abs_diff(first_long) <= first_long / 50,
            "{sequence}: {told}"
        );
        let to = plan("--digits 1000")["to"].as_u64().unwrap();
        assert!(
            (first_long..first_long * 21 / 20).contains(&to),
            "{sequence}: {to}"
        );
    }
    assert!(stdout("plan A172555 --to 5").contains("pass 1000 digits at about n = "));
    for irregular in ["triangles", "A381554"] {
        assert!(stdout(&format!("plan {irregular} --to 4")).contains("too few terms are cheap"));
    }
}

#[test]
fn a_time_gives_the_first_terms_and_exits_with_0() {
    for sequence in ["A172557", "A001501", "A000573"] {
        let timed = stdout(&format!("count {sequence} --within 300ms --threads 1"));
        // How many there are depends on the machine.
        let lines = timed.lines().count();
        assert!(stdout(&format!("count {sequence} --to {}", lines + 4)).starts_with(&timed));
    }
    let place = Place::new();
    let saved = place.run("count A172556 --within 300ms --dir run").exits(0);
    place
        .run("count A172556 --within 300ms --dir run")
        .prints(&saved.stdout);
}

#[test]
fn shards_that_start_together_agree_on_how_far_a_time_reaches() {
    let place = Place::new();
    let start = |shard| {
        place.start(&format!(
            "count A172557 --within 200ms --dir run --shard {shard}/3"
        ))
    };
    for shard in [1, 2, 3].map(start) {
        Ending::of(shard).exits(0);
    }
    assert!(place.run("merge run").exits(0).stdout.starts_with("0 1\n"));
}

#[test]
fn early_terms_are_printed_while_the_last_is_counted() {
    let mut count = Place::new().start("count triangles --to 10 --threads 1");
    let lines = BufReader::new(count.stdout.take().unwrap()).lines();
    let first = Vec::from_iter(lines.take(7).map(Result::unwrap));
    count.kill().unwrap();
    count.wait().unwrap();
    assert_eq!(first[5..], ["6 236", "7 27820"]);
}

#[test]
fn senseless_and_hopeless_limits_are_refused() {
    for (options, cause) in [
        ("", "--to N, --digits D or --within TIME"),
        ("--digits 0", "from 1 to"),
        ("--digits 9 --modulus 7", "residues"),
        ("--within 0s", "needs a time"),
        ("--within soon", "such as 90s"),
        ("--within 1h --from 4 --to 3", "past --to"),
    ] {
        assert_refused(&format!("count A172555 {options}"), cause);
    }
    assert_refused("count triangles --digits 1000", "--to N");
}

#[test]
fn matrices_of_one_size_need_no_n() {
    let job = "count margins --rows 4 --columns 4 --row-sum 2";
    assert_eq!(stdout(job), "90\n");
    assert_eq!(stdout(&format!("{job} --modulus 7")), "6\n");
    let place = Place::new();
    place.run(&format!("{job} --dir run")).prints("90\n");
    place.run("merge run").prints("90\n");
}

#[test]
fn a_run_directory_answers_to_any_spelling_and_once_finished_for_fewer_terms() {
    let place = Place::new();
    place.count(ONE_STEP).exits(75);
    place
        .run("count A172556 --to 19 --dir run")
        .exits(2)
        .says("finish it first");
    for spelling in [
        "balanced --rows 6",
        "172556",
        "margins --rows 2n --columns 6 --row-sum 3",
    ] {
        place
            .run(&format!("count {spelling} --to 20 --dir run"))
            .succeeds();
    }
    let files = place.files();
    let fewer = stdout("count A172556 --from 3 --to 9");
    place
        .run("count A172556 --from 3 --to 9 --dir run")
        .prints(&fewer);
    place
        .run("count A172556 --to 21 --dir run")
        .exits(2)
        .says("another job");
    assert_eq!(place.files(), files);

    // These differ from their families in their offset, and in the n of each term.
    for (number, family, to) in [
        ("A060521", "patterns --rows 3 --avoid 111,000", 8),
        ("A347927", "trapezoids --rows 3", 10),
    ] {
        let (place, jobs) = (
            Place::new(),
            [format!("{number} --to 8"), format!("{family} --to {to}")],
        );
        for (dir, order) in [("one", [0, 1]), ("other", [1, 0])] {
            for job in order.map(|index| &jobs[index]) {
                let expected = stdout(&format!("count {job}"));
                place
                    .run(&format!("count {job} --dir {dir}"))
                    .prints(&expected);
            }
        }
    }
}
