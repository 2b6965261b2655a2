//! `prove`, and what `extend` and `check` make of its recurrences.
//!
//! scripts/test_check_proof.py tests the certificates.

use crate::support::{assert_refused, counted, enumerant, stdout, terms_of};
use serde_json::Value;
use std::fs;

fn proved(sequence: &str) -> Value {
    let found: Value =
        serde_json::from_str(&stdout(&format!("prove {sequence} --format json"))).unwrap();
    assert_eq!(found["status"], "proved");
    found
}

/// Theorems 4.1 and 4.2 of Dougherty-Bliss, Koutschan, Ter-Saakov and Zeilberger (2025). The second
/// has the other sign there.
#[test]
fn four_and_six_rows_give_the_published_theorems() {
    assert_eq!(
        stdout("prove A002896 --format gp"),
        "36*(n+1)*(2*n+1)*(2*n+3)*a(n) - 2*(2*n+3)*(10*n^2+30*n+23)*a(n+1) + (n+2)^3*a(n+2)\n"
    );
    assert_eq!(
        stdout("prove A172556"),
        "Proved: a recurrence of order 4 and degree 8, for n >= 0.

  -51200*(n+1)*(n+2)*(2*n+1)*(2*n+3)*(2*n+5)*(2*n+7)*(33*n^2+242*n+445)*a(n)
  + 128*(n+2)*(2*n+3)*(2*n+5)*(2*n+7)*(7491*n^4+84898*n^3+351364*n^2+628997*n+414370)*a(n+1)
  - 16*(2*n+5)*(2*n+7)*(2772*n^6+48048*n^5+344379*n^4+1307394*n^3+2775099*n^2+3125336*n+1460132)*a(n+2)
  - 2*(n+3)*(2*n+7)*(3201*n^6+61886*n^5+497179*n^4+2124170*n^3+5089654*n^2+6484024*n+3431096)*a(n+3)
  + (n+3)*(n+4)^5*(33*n^2+176*n+236)*a(n+4) = 0

Checked exactly, by induction on n. Relations used: 22. Unknowns in them: 13.
"
    );
}

#[test]
fn eight_rows_give_the_recurrence_in_results() {
    let saved = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/results/balanced/A172555.recurrence.json"
    );
    assert_eq!(
        stdout("prove A172555 --format json"),
        fs::read_to_string(saved).unwrap()
    );
}

#[test]
fn not_alone_has_the_published_order_and_degree() {
    let found = proved("A381551");
    assert_eq!([&found["order"], &found["degree"]], [10, 21]);
}

#[test]
fn proved_recurrences_give_the_counted_terms() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("recurrence.json");
    for (sequence, to) in [
        ("balanced --rows 2", 20),
        ("balanced --rows 8", 30),
        ("balanced --rows 2 --avoid 010,101", 30),
        ("A381551", 30),
        ("margins --rows 3n --columns 6 --row-sum 2", 7),
        ("margins --rows 6 --columns 3n+3 --row-sum 2n+2", 5),
        ("margins --rows 5 --columns 5n --row-sum 2n", 4),
        ("margins --rows 4 --columns 4n-6 --row-sum 2n-3", 7),
        ("margins --rows 3 --columns 3n --row-sum n", 6),
    ] {
        let line = format!("prove {sequence} --format json -o");
        enumerant(&line).arg(&file).assert().success().stdout("");
        let extended = enumerant(&format!("extend --to {to}"))
            .arg(&file)
            .assert()
            .success();
        let extended = String::from_utf8(extended.get_output().stdout.clone()).unwrap();
        let (comment, terms) = extended.split_once('\n').unwrap();
        assert!(
            comment.contains("proved") && !comment.contains("conjectur"),
            "{comment}"
        );
        assert_eq!(
            terms_of(terms),
            counted(&format!("{sequence} --to {to}")),
            "{sequence}"
        );
    }
}

#[test]
fn a_certificate_serves_as_a_saved_recurrence() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line| enumerant(line).current_dir(folder.path()).assert();
    run("prove A172556 --certificate proof.json").success();
    run("count A172556 --to 20 -o terms.txt").success();
    run("check terms.txt --recurrence proof.json").success();
    run("count A172555 --to 20 -o other.txt").success();
    run("check other.txt --recurrence proof.json").code(1);
}

#[test]
fn other_sequences_are_pointed_to_guess_and_gf() {
    for sequence in [
        "A000573",
        "A058527",
        "A381553",
        "balanced --rows 4 --avoid-in-rows 010,101",
        "balanced --rows 12",
        "balanced --rows 1000",
        "margins --rows n --columns n --row-sum 2",
        "margins --rows n --columns 4 --row-sum 2",
        "margins --rows 3 --columns 3n --row-sum n --column-sum 2",
        "margins --rows 3 --columns 3n --row-sum 2n --max-entry 2",
        "margins --rows 3 --columns n --row-sum n",
        "margins --rows 15 --columns 5n --row-sum n",
        "margins --rows 4 --columns 2n+2000 --row-sum n+1000",
    ] {
        assert_refused(
            &format!("prove {sequence}"),
            "`guess` conjectures a recurrence",
        );
    }
}

#[test]
fn a_destination_is_checked_before_the_work() {
    assert_refused(
        "prove A172557 --certificate /no/such/folder/proof.json",
        "cannot write",
    );
    assert_refused("prove A172557 --certificate -", "same place");
    assert_refused(
        "prove A172557 --certificate ./x.json -o x.json",
        "same place",
    );
}
