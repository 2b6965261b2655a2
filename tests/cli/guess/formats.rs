//! What `guess` prints.

use super::{CATALAN, guessed, piped};
use serde_json::json;

fn expressions(input: &str, options: &str) -> [String; 4] {
    ["gp", "maple", "mathematica", "sympy"].map(|format| {
        let (result, label) = piped(input, &format!("guess - {options} --format {format}"), 0);
        assert!(label.contains("Conjecture") && label.contains("confirm"));
        result.trim_end().to_owned()
    })
}

#[test]
fn text_gives_the_label_and_the_evidence() {
    let expected = "\
Conjecture: a recurrence of order 1 and degree 1, for n >= 0.

  -2*(2*n+1)*a(n)
  + (n+2)*a(n+1) = 0

Checked exactly on a(0) to a(11).
Terms used to determine it: 4. Further terms that confirm it: 8.
";
    assert_eq!(piped(CATALAN, "guess -", 0), (expected.into(), "".into()));
}

#[test]
fn recurrences() {
    let expected = [
        "-(n+1)^2*a(n) + n^2*a(n+1)",
        "-(n+1)^2*a(n) + n^2*a(n+1) = 0",
        "-(n+1)^2*a[n] + n^2*a[n+1] == 0",
        "-(n+1)**2*a(n) + n**2*a(n+1)",
    ];
    assert_eq!(
        expressions("1 4 9 16 25 36 49 64 81 100 121 144", "--offset 1"),
        expected
    );
}

#[test]
fn differential_equations() {
    let expected = [
        "2*f + (4*x-1)*derivn(f, 1, x)",
        "2*f(x) + (4*x-1)*diff(f(x), x$1) = 0",
        "2*f[x] + (4*x-1)*D[f[x], {x, 1}] == 0",
        "2*f(x) + (4*x-1)*diff(f(x), x, 1)",
    ];
    let central = "1 2 6 20 70 252 924 3432 12870 48620 184756";
    assert_eq!(expressions(central, "--kind ode"), expected);
}

#[test]
fn rational_functions() {
    let late = "7 0 1 1 2 3 5 8 13 21 34 55";
    let [gp, .., sympy] = expressions(late, "--kind rational --offset -2");
    assert_eq!(gp, "x^(-2)*(7-7*x-6*x^2)/(1-x-x^2)");
    assert_eq!(sympy, "x**(-2)*(7-7*x-6*x**2)/(1-x-x**2)");
    let found = guessed(late, "--kind rational");
    assert_eq!(found["numerator"], json!(["7", "-7", "-6"]));
    assert_eq!(found["coefficients"], json!([["-1"], ["-1"], ["1"]]));
    assert_eq!(
        (&found["valid_from"], &found["status"]),
        (&json!(1), &json!("conjecture"))
    );
}

#[test]
fn latex() {
    for (terms, options, expected) in [
        (CATALAN, "", "-2 (2 n+1) a(n) + (n+2) a(n+1) = 0"),
        (
            "1 2 6 20 70 252 924 3432 12870 48620 184756",
            "--kind ode",
            "2 f(x) + (4 x-1) f'(x) = 0",
        ),
        (
            "0 1 1 2 3 5 8 13 21 34 55",
            "--kind rational",
            r"f(x) = \frac{x}{1-x-x^{2}}",
        ),
        (
            "7 0 1 1 2 3 5 8 13 21 34 55",
            "--kind rational --offset -2",
            r"f(x) = x^{-2}\frac{7-7 x-6 x^{2}}{1-x-x^{2}}",
        ),
    ] {
        let (formula, _) = piped(terms, &format!("guess - {options} --format latex"), 0);
        assert_eq!(formula.trim_end(), expected);
    }
}
