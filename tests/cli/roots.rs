//! The methods roots and ehrhart for equal margins, and the Birkhoff polytope.

use crate::gf::reading::coefficients;
use crate::published;
use crate::support::{assert_refused, assert_shards_agree, counted, enumerant, stdout};

const SQUARES: &str = "margins --rows 4 --columns 4 --row-sum n --max-entry none";
/// The numerator is that of the published terms of A001496.
const SQUARES_NUMERATOR: &str =
    "(1 + 14*t + 87*t^2 + 148*t^3 + 87*t^4 + 14*t^5 + t^6)/(1 - 10*t + ";

#[test]
fn the_volumes_are_the_published_ones() {
    published::assert_terms("A037302", 8, "");
    assert_eq!(
        counted("A037302 --from 5 --to 5 --modulus 1000003"),
        ["718063"]
    );
}

#[test]
fn shards_agree() {
    assert_shards_agree("A037302 --to 7", "", 3);
    assert_shards_agree("A008552 --to 100", "--method ehrhart", 2);
    assert_shards_agree(
        "margins --rows n --columns 5 --row-sum 5 --max-entry 3 --to 60",
        "--method roots",
        3,
    );
}

#[test]
fn shared_passes_agree_with_single_terms() {
    for options in [
        "--rows n --columns 4 --row-sum 4 --max-entry 3",
        "--rows 4 --columns n --row-sum n --max-entry 2",
        "--rows n --columns 4 --row-sum 9 --max-entry 3",
        "--rows n --columns 3 --row-sum 9 --max-entry none",
    ] {
        let job = format!("margins {options} --method roots");
        let together = counted(&format!("{job} --to 40"));
        for n in [12, 31, 32, 36, 40] {
            assert_eq!(
                counted(&format!("{job} --from {n} --to {n}")),
                together[n..=n],
                "{job}"
            );
        }
    }
}

#[test]
fn the_polynomial_agrees_with_later_counts() {
    for options in [
        "--rows 6 --columns 6 --row-sum n",
        "--rows 4 --columns 6 --row-sum n+1",
        "--rows 5 --columns 2 --row-sum 2n-4",
    ] {
        let by = |method| {
            counted(&format!(
                "margins {options} --max-entry none --to 24 --method {method}"
            ))
        };
        assert_eq!(by("ehrhart"), by("roots"), "{options}");
    }
    assert!(stdout("plan A008552 --to 1000").contains("ehrhart"));
}

#[test]
fn the_generating_function_gives_the_terms() {
    assert!(stdout(&format!("gf {SQUARES}")).starts_with(SQUARES_NUMERATOR));
    for (sequence, last) in [
        ("A002817", 12),
        (
            "margins --rows 3 --columns 2 --row-sum n --max-entry none",
            15,
        ),
        (
            "margins --rows 2 --columns 6 --row-sum 2n-7 --max-entry none",
            30,
        ),
        (
            "margins --rows 1 --columns 3 --row-sum n+1 --max-entry none",
            9,
        ),
    ] {
        let expanded = Vec::from_iter(coefficients(sequence, last).iter().map(ToString::to_string));
        assert_eq!(
            expanded,
            counted(&format!("{sequence} --to {last}")),
            "{sequence}"
        );
    }
    assert_refused("gf margins --rows 3 --columns 3 --row-sum n", "has no");
}

#[test]
fn counted_terms_give_the_formula_and_the_volume() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("terms.txt");
    let line = format!("gf {SQUARES} --terms {}", path.display());
    let terms = stdout(&format!("count {SQUARES} --to 11"));
    std::fs::write(&path, &terms).unwrap();
    let output = enumerant(&line).assert().success().get_output().clone();
    assert!(output.stdout.starts_with(SQUARES_NUMERATOR.as_bytes()));
    assert!(String::from_utf8_lossy(&output.stderr).contains("is 352 at t = 1"));
    assert_refused(&line.replace(SQUARES, "A060521"), "--terms is for");

    for (text, cause) in [
        (
            terms.replace("10356424", "10356425"),
            "a(11) does not follow",
        ),
        (terms.replace("0 1\n", ""), "start at a(0)"),
        (stdout(&format!("count {SQUARES} --to 8")), "reach a(9)"),
        (format!("# modulus 1000000007\n{terms}"), "exact terms"),
    ] {
        std::fs::write(&path, text).unwrap();
        assert_refused(&line, cause);
    }
}

#[test]
fn jobs_past_the_limits_are_refused() {
    for (line, cause) in [
        ("count A037302 --to 30", "too large"),
        ("list birkhoff -n 9", "too large to list"),
        (
            "count A037302 --to 100000",
            "too large for the method ehrhart",
        ),
        (
            "count A001499 --to 2001 --method roots",
            "too large for the method roots",
        ),
        ("count A001499 --to 9 --method ehrhart", "does not apply"),
    ] {
        assert_refused(line, cause);
    }
}

/// The value at n of a polynomial as `gf --polynomial` prints it.
fn value_of(polynomial: &str, n: usize) -> String {
    let (sum, denominator) = polynomial
        .trim()
        .split_once('/')
        .unwrap_or((polynomial.trim(), "1"));
    let summand = |text: &str| {
        let factor = |text: &str| match text.strip_prefix('n') {
            Some(power) => {
                enumerant::BigInt::from(n).pow(power.trim_start_matches('^').parse().unwrap_or(1))
            }
            None => text.parse().unwrap(),
        };
        text.split('*').map(factor).product::<enumerant::BigInt>()
    };
    let sum = sum.trim_matches(['(', ')']).replace(" - ", " + -1*");
    let total: enumerant::BigInt = sum.split(" + ").map(summand).sum();
    (total / summand(denominator)).to_string()
}

#[test]
fn the_printed_polynomial_gives_the_counts() {
    let squares = "gf margins --rows 3 --columns 3 --row-sum n --max-entry none --polynomial";
    // MacMahon's polynomial.
    assert_eq!(stdout(squares), "(8 + 18*n + 15*n^2 + 6*n^3 + n^4)/8\n");
    for options in [
        "--rows 4 --columns 6 --row-sum n+1",
        "--rows 5 --columns 2 --row-sum 2n-4",
        "--rows 2 --columns 3 --row-sum n",
    ] {
        let sequence = format!("margins {options} --max-entry none");
        let polynomial = stdout(&format!("gf {sequence} --polynomial"));
        let terms = counted(&format!("{sequence} --to 24 --method roots"));
        for (n, term) in terms.iter().enumerate().filter(|(_, term)| *term != "0") {
            assert_eq!(value_of(&polynomial, n), *term, "{sequence} at {n}");
        }
    }
    assert_refused("gf A001499 --polynomial", "--polynomial is for margins");
}
