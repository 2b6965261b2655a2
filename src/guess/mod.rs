//! Equations from terms: recurrences, differential equations and rational generating functions.
//!
//! ```
//! use enumerant::BFile;
//! use enumerant::guess::{Options, guess};
//!
//! let catalan = b"1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786";
//! let terms = BFile::parse("example", catalan)?.terms;
//! let equation = guess(&terms, &Options::default())?.equation;
//! assert_eq!((equation.order(), equation.degree()), (1, 1));
//! assert_eq!(equation.unroll(&terms)?.next().unwrap()?, 208012.into());
//! # Ok::<(), enumerant::Error>(())
//! ```

mod equation;
mod exact;
mod json;
mod lattice;
mod little_data;
mod obstacles;
mod operator;
pub(crate) mod polynomial;
mod print;
mod reconstruct;
mod repair;
mod residue_files;
mod residues;
mod search;
#[cfg(test)]
mod tests;
mod unroll;
mod verdict;

/// For the benchmarks.
#[doc(hidden)]
pub use crate::arith::matrix::Echelon;
pub use equation::Equation;
pub(crate) use operator::{Operator, residue};
pub use print::{Fraction, Syntax};
pub(crate) use reconstruct::reconstruct;
pub(crate) use residue_files::search_modulo;
pub use residue_files::{guess_modulo, lift};
pub use unroll::Unroll;

use crate::{BigInt, Error, Result, Terms};
use operator::Shape;
use search::MAX_UNKNOWNS;
use serde::{Deserialize, Serialize};

/// What sort of equation to look for. The generating function f is the sum of a(n) x^n.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// A linear recurrence with polynomial coefficients
    #[default]
    Recurrence,
    /// A linear differential equation for the generating function
    Ode,
    /// A rational generating function, that is, a recurrence with constant coefficients
    Rational,
}

impl Kind {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Kind::Recurrence => "recurrence",
            Kind::Ode => "differential equation",
            Kind::Rational => "rational generating function",
        }
    }
}

/// How to search. The default tries every recurrence that the terms can determine.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What to look for.
    pub kind: Kind,
    /// The highest order to try. With `lll`, the order to try.
    pub order: Option<usize>,
    /// The highest degree of the answer. With `lll`, the degree to try.
    pub degree: Option<usize>,
    /// How many equations must hold beyond those that determine the answer, if not 5.
    pub surplus: Option<usize>,
    /// Where the terms are too few for linear algebra, look for a recurrence with short integers.
    pub lll: bool,
    /// Hears each order and degree that `lll` tries, since one can take a minute.
    pub progress: Option<fn(usize, usize)>,
    /// The terms are the numerators of fractions with this denominator.
    pub(crate) denominator: Option<BigInt>,
}

impl Options {
    /// The shape that was asked for, if in full.
    fn shape(&self) -> Option<Shape> {
        let (order, degree) = match self.kind {
            Kind::Rational => (self.order.or(self.degree)?, 0),
            _ => (self.order?, self.degree?),
        };
        Some(Shape { order, degree })
    }

    fn check(&self, terms: &Terms) -> Result<()> {
        let sizes = [self.order, self.degree, self.surplus]
            .into_iter()
            .flatten();
        if sizes.max() > Some(MAX_UNKNOWNS) || self.shape().map(Shape::size) > Some(MAX_UNKNOWNS) {
            return Err(Error::TooLarge(format!(
                "(order + 1)(degree + 1) and the surplus may be at most {MAX_UNKNOWNS}"
            )));
        }
        let fault = if terms.values.is_empty() {
            "there are no terms"
        } else if terms.first.unsigned_abs() > crate::BFile::MAX_INDEX.unsigned_abs() {
            "the first n is past the limit of 10^15"
        } else if self.surplus == Some(0) {
            "the surplus must be at least 1: with none, any terms have an equation"
        } else if self.lll && self.kind != Kind::Recurrence {
            "--lll finds only recurrences"
        } else {
            return Ok(());
        };
        Err(Error::Input(fault.into()))
    }
}

/// A conjectured equation and the evidence for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Guess {
    /// It holds on all the terms from its [`Equation::valid_from`] on.
    pub equation: Equation,
    /// The last n of the terms.
    pub last: i64,
    /// How many terms are enough to determine it.
    pub fitted: usize,
    /// How many further terms obey it.
    pub confirmed: usize,
    /// The order and degree at which it was fitted, before its order was reduced.
    pub fitted_at: (usize, usize),
    /// Whether the reduction to the least order went through.
    pub is_least: bool,
    /// In a [`lift`], the primes that it rests on.
    pub primes: Vec<u64>,
    /// In a [`lift`], the primes whose residues gave no equation of the same shape.
    pub skipped_primes: Vec<u64>,
    /// Names one or two early terms that look wrong, with their likely values.
    pub warning: Option<String>,
}

impl Guess {
    /// `start` is the n of the first term that counts: leading zeros do not.
    fn new(equation: Equation, fit: search::Fit, start: i64, last: i64) -> Guess {
        let covered = last + 1 - start.max(equation.valid_from());
        Guess {
            confirmed: (covered.max(0) as usize).saturating_sub(fit.terms),
            fitted: fit.terms,
            fitted_at: (fit.shape.order, fit.shape.degree),
            is_least: fit.least.is_some() || equation.kind() == Kind::Rational,
            equation,
            last,
            primes: Vec::new(),
            skipped_primes: Vec::new(),
            warning: None,
        }
    }
}

/// An equation of least order for exact terms, checked exactly against all of them.
///
/// If there is none, [`Error::Negative`] names the terms that look wrong, or else says which
/// orders and degrees are excluded.
pub fn guess(terms: &Terms, options: &Options) -> Result<Guess> {
    options.check(terms)?;
    verdict::conclude(terms, None, options, |options| exact::guess(terms, options))
}
