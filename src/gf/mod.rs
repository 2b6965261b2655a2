//! Rational generating functions and kernels of the automata, proved and in lowest terms.
//!
//! The series is F = `start` (1 - tA)^-1 `accept`. Its denominator Q is found modulo primes, at
//! points, and nothing rests on that search: Q F is then shown to be a polynomial, in integers.

mod denominator;
mod fraction;
mod grid;
mod limits;
mod proof;
mod quasi_polynomial;
mod recurrence;
#[cfg(test)]
mod tests;
mod text;
mod variables;

use crate::transfer::{Automaton, Indexing};
use crate::{BFile, Error, Result, Sequence};
use fraction::Fraction;
use quasi_polynomial::Fitted;
use variables::Independent;

/// Searches at fresh points and primes. One goes wrong with a chance of about 2^-20.
const ATTEMPTS: u64 = 3;

const GP_HINT: &str = ".\nIn PARI/GP, set t = 't + O('t^N) before reading it: gp's search for a \
                       common factor is very slow with this many variables, and there is none";

/// A generating function or kernel, ready to print.
pub struct Formula {
    /// In the syntax that PARI/GP, Maple and SymPy share.
    pub expression: String,
    /// What the variables mean, and how to read the counts off.
    pub legend: String,
}

/// The formula in which the coefficient of t^n gives a(n), or a(n / 2) for balanced matrices.
/// Its automaton may take so much `memory`.
pub fn formula(sequence: &Sequence, memory: u64) -> Result<Formula> {
    if let Some(form) = sequence.family().quasi_polynomial() {
        return Ok(Fitted::new(sequence, form, None)?.series());
    }
    let mut subject = sequence.family().subject(&Indexing {
        name: sequence.to_string(),
        offset: sequence.offset(),
        shift: sequence.shift(),
        memory,
    })?;
    let fraction = series(subject.automaton)?.tail(subject.first, sequence.shift());
    if subject.names.len() > 1 && fraction.denominator.len() > 2 {
        subject.legend += GP_HINT;
    }
    Ok(Formula {
        expression: text::expression(&fraction, &subject.names),
        legend: subject.legend,
    })
}

/// As [`formula`], from terms that have been counted before.
pub fn formula_from(sequence: &Sequence, file: &BFile) -> Result<Formula> {
    Ok(fitted("--terms", sequence, Some(file))?.series())
}

/// The Ehrhart polynomial itself, from the terms in a `file` or else from counted ones.
pub fn polynomial(sequence: &Sequence, file: Option<&BFile>) -> Result<Formula> {
    Ok(fitted("--polynomial", sequence, file)?.polynomial())
}

fn fitted(option: &str, sequence: &Sequence, file: Option<&BFile>) -> Result<Fitted> {
    let form = sequence.family().quasi_polynomial().ok_or_else(|| {
        Error::Input(format!(
            "{option} is for margins with fixed sides and no limit on entries, not for {sequence}"
        ))
    })?;
    Fitted::new(sequence, form, file)
}

/// The sum of t^n times polynomial n. An automaton with variables must have a single layer, and
/// no negative exponent.
///
/// The fraction is in lowest terms. At one point modulo one prime the series has no recurrence of
/// order below L, so it has none in general; and a common factor, which would have the constant
/// term 1 in t, would lower the order L that the proof shows.
fn series(automaton: Automaton) -> Result<Fraction> {
    let independent = Independent::of(&automaton);
    let automaton = independent.restrict(automaton);
    for seed in 0..ATTEMPTS {
        if let Some(denominator) = denominator::search(&automaton, seed)?
            && let Some(numerator) = proof::numerator(&automaton, &denominator)?
        {
            let (numerator, denominator) = (
                independent.restore(numerator),
                independent.restore(denominator),
            );
            return Ok(Fraction::new(numerator, denominator));
        }
    }
    Err(Error::Damaged(
        "the formula failed its exact check, so it is not printed".into(),
    ))
}
