//! A fraction as one line that PARI/GP, Maple and SymPy all read.
//!
//! Powers of t ascend. Within the coefficient of each, exponents descend in dictionary order.

use super::fraction::{Fraction, Polynomial};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

/// The most summands in one bracket. Parsers recurse once for each, and Python's gives up near
/// 1000; a longer sum is bracketed as a tree.
const MOST_SUMMANDS: usize = 100;

/// The most digits in one integer: Python reads no more than 4300.
const MOST_DIGITS: usize = 4000;

/// A product, or something in brackets, and whether it is subtracted.
struct Summand {
    negative: bool,
    text: String,
}

/// `names` are those of the variables other than t.
pub fn expression(fraction: &Fraction, names: &[String]) -> String {
    let [numerator, denominator] =
        [&fraction.numerator, &fraction.denominator].map(|part| by_power_of_t(part, names));
    match (numerator.len(), denominator.len()) {
        (0, _) => "0".into(),
        (_, 1) => sum(numerator),
        (1, _) => format!("{}/({})", sum(numerator), sum(denominator)),
        _ => format!("({})/({})", sum(numerator), sum(denominator)),
    }
}

/// The polynomial with these coefficients, over a positive `denominator`.
pub fn polynomial(coefficients: &[BigInt], variable: &str, denominator: &BigInt) -> String {
    let terms = (0..)
        .zip(coefficients)
        .filter(|(_, value)| !value.is_zero());
    let summand = |(j, value)| product(value, Vec::from_iter(power(variable, j)));
    match (sum(terms.map(summand).collect()), denominator.is_one()) {
        (text, _) if text.is_empty() => "0".into(),
        (text, true) => text,
        (text, false) => format!("({text})/{}", integer(denominator.magnitude())),
    }
}

fn by_power_of_t(powers: &[Polynomial], names: &[String]) -> Vec<Summand> {
    let mut summands = Vec::new();
    for (n, coefficient) in (0..).zip(powers) {
        let terms = coefficient.iter().rev();
        let monomial = |exponents: &[i32]| -> Vec<String> {
            let factors = names.iter().zip(exponents);
            factors.filter_map(|(name, &e)| power(name, e)).collect()
        };
        match power("t", n) {
            Some(t) if coefficient.len() > 1 => {
                let negative = terms
                    .clone()
                    .next()
                    .is_some_and(|term| term.1.is_negative());
                let inner = terms.map(|(exponents, value)| Summand {
                    negative: value.is_negative() != negative,
                    ..product(value, monomial(exponents))
                });
                let text = format!("({})*{t}", sum(inner.collect()));
                summands.push(Summand { negative, text });
            }
            t => summands.extend(terms.map(|(exponents, value)| {
                product(
                    value,
                    monomial(exponents).into_iter().chain(t.clone()).collect(),
                )
            })),
        }
    }
    summands
}

fn power(name: &str, exponent: i32) -> Option<String> {
    match exponent {
        0 => None,
        1 => Some(name.into()),
        _ => Some(format!("{name}^{exponent}")),
    }
}

fn product(value: &BigInt, mut factors: Vec<String>) -> Summand {
    if factors.is_empty() || !value.magnitude().is_one() {
        factors.insert(0, integer(value.magnitude()));
    }
    Summand {
        negative: value.is_negative(),
        text: factors.join("*"),
    }
}

fn integer(value: &BigUint) -> String {
    let digits = value.to_string();
    if digits.len() <= MOST_DIGITS {
        return digits;
    }
    let unit = BigUint::from(10u32).pow(MOST_DIGITS as u32);
    let (high, low) = (integer(&(value / &unit)), value % unit);
    format!("({high}*10^{MOST_DIGITS} + {low})")
}

fn sum(mut summands: Vec<Summand>) -> String {
    while summands.len() > MOST_SUMMANDS {
        let bracketed = |group| Summand {
            negative: false,
            text: format!("({})", flat_sum(group)),
        };
        summands = summands.chunks(MOST_SUMMANDS).map(bracketed).collect();
    }
    flat_sum(&summands)
}

fn flat_sum(summands: &[Summand]) -> String {
    let signed = summands.iter().enumerate().flat_map(|(index, summand)| {
        let sign = match (index, summand.negative) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => " + ",
            (_, true) => " - ",
        };
        [sign, &summand.text]
    });
    signed.format("").to_string()
}
