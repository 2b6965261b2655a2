//! Equations as text for people and for computer algebra systems.

mod factors;

use super::{Equation, Guess, Kind, polynomial};
use crate::arith::integers::gcd_of;
use factors::{Factored, factored};
use itertools::Itertools;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::fmt;

/// The language of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// For people, with one summand on each line.
    Text,
    /// PARI/GP.
    Gp,
    /// Maple.
    Maple,
    /// Mathematica.
    Mathematica,
    /// SymPy.
    Sympy,
    /// LaTeX, for math mode.
    Latex,
}

/// The rational function x^`power` `numerator` / `denominator`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fraction {
    /// It may be negative, if the sequence starts at a negative n.
    pub power: i64,
    /// Entry j multiplies x^j.
    pub numerator: Vec<BigInt>,
    /// Entry j multiplies x^j.
    pub denominator: Vec<BigInt>,
}

impl Equation {
    /// The equation or, for [`Kind::Rational`], the generating function. For PARI/GP and SymPy it
    /// is the left side alone, which is zero.
    pub fn expression(&self, syntax: Syntax) -> String {
        if let Some(fraction) = self.fraction() {
            return syntax.fraction(&fraction);
        }
        let variable = if self.kind() == Kind::Ode { "x" } else { "n" };
        let summands = (self.coefficients().iter().enumerate()).filter_map(|(i, row)| {
            let Factored { constant, factors } = factored(row)?;
            let power = |(factor, power): &(Vec<BigInt>, usize)| {
                let sum = syntax.polynomial(factor.iter().enumerate().rev(), variable);
                let base = if sum == variable {
                    sum
                } else {
                    format!("({sum})")
                };
                syntax.power(&base, *power as i64)
            };
            let unknown = syntax.unknown(self.kind(), i);
            Some((
                constant,
                factors
                    .iter()
                    .map(power)
                    .chain([unknown])
                    .join(syntax.times()),
            ))
        });
        match syntax {
            Syntax::Text => format!("{} = 0", syntax.sum(summands, ["\n+ ", "\n- "])),
            Syntax::Maple | Syntax::Latex => {
                format!("{} = 0", syntax.sum(summands, [" + ", " - "]))
            }
            Syntax::Mathematica => format!("{} == 0", syntax.sum(summands, [" + ", " - "])),
            Syntax::Gp | Syntax::Sympy => syntax.sum(summands, [" + ", " - "]),
        }
    }

    /// The generating function, if this is a rational one whose first terms are known.
    pub fn fraction(&self) -> Option<Fraction> {
        if self.kind() != Kind::Rational || self.initial.is_empty() {
            return None;
        }
        let denominator =
            Vec::from_iter(self.coefficients().iter().rev().map(|row| row[0].clone()));
        let product = (0..self.initial.len()).map(|k| {
            let pairs = denominator.iter().zip(self.initial[..=k].iter().rev());
            self.reduced(&pairs.map(|(c, term)| c * term).sum())
        });
        let mut numerator = Vec::from_iter(product);
        numerator.truncate(polynomial::degree(&numerator).map_or(1, |degree| degree + 1));
        let zeros = numerator.iter().position(|c| !c.is_zero()).unwrap_or(0);
        let scale = self.denominator.clone().unwrap_or(BigInt::one());
        let common = gcd_of(numerator.iter().chain([&scale]));
        Some(Fraction {
            power: self.offset() + zeros as i64,
            numerator: numerator[zeros..].iter().map(|c| c / &common).collect(),
            denominator: denominator.iter().map(|c| c * &scale / &common).collect(),
        })
    }
}

impl Syntax {
    fn times(self) -> &'static str {
        if self == Syntax::Latex { " " } else { "*" }
    }

    fn power(self, base: &str, exponent: i64) -> String {
        let sign = if self == Syntax::Sympy { "**" } else { "^" };
        match exponent {
            0 => String::new(),
            1 => base.to_owned(),
            _ if self == Syntax::Latex => format!("{base}^{{{exponent}}}"),
            2.. => format!("{base}{sign}{exponent}"),
            _ => format!("{base}{sign}({exponent})"),
        }
    }

    fn polynomial<'a>(
        self,
        terms: impl Iterator<Item = (usize, &'a BigInt)>,
        variable: &str,
    ) -> String {
        let monomials = terms.map(|(j, c)| (c.clone(), self.power(variable, j as i64)));
        self.sum(monomials, ["+", "-"])
    }

    fn fraction(self, fraction: &Fraction) -> String {
        let series = |row: &[BigInt]| self.polynomial(row.iter().enumerate(), "x");
        let (top, bottom) = (series(&fraction.numerator), series(&fraction.denominator));
        let name = if self == Syntax::Text { "f(x) = " } else { "" };
        match (self.power("x", fraction.power).as_str(), top.as_str()) {
            (power, "1") if self == Syntax::Latex && !power.is_empty() => {
                format!(r"f(x) = \frac{{{power}}}{{{bottom}}}")
            }
            (power, _) if self == Syntax::Latex => {
                format!(r"f(x) = {power}\frac{{{top}}}{{{bottom}}}")
            }
            ("", "1") => format!("{name}1/({bottom})"),
            ("", _) => format!("{name}({top})/({bottom})"),
            (power, "1") => format!("{name}{power}/({bottom})"),
            (power, _) => format!("{name}{power}*({top})/({bottom})"),
        }
    }

    /// The sum of constant * rest, where an empty rest is 1.
    fn sum(
        self,
        summands: impl Iterator<Item = (BigInt, String)>,
        [plus, minus]: [&str; 2],
    ) -> String {
        let mut sum = String::new();
        for (constant, rest) in summands.filter(|summand| !summand.0.is_zero()) {
            sum += match (sum.is_empty(), constant.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => plus,
                (false, true) => minus,
            };
            sum += &match constant.magnitude() {
                size if rest.is_empty() => size.to_string(),
                size if size.is_one() => rest,
                size => format!("{size}{}{rest}", self.times()),
            };
        }
        if sum.is_empty() { "0".into() } else { sum }
    }

    /// a(n+i), or the derivative f^(i).
    fn unknown(self, kind: Kind, i: usize) -> String {
        let index = if i == 0 { "n".into() } else { format!("n+{i}") };
        match (kind, self, i) {
            (Kind::Ode, Syntax::Gp, 0) => "f".into(),
            (Kind::Ode, Syntax::Gp, _) => format!("derivn(f, {i}, x)"),
            (Kind::Ode, Syntax::Mathematica, 0) => "f[x]".into(),
            (Kind::Ode, Syntax::Mathematica, _) => format!("D[f[x], {{x, {i}}}]"),
            (Kind::Ode, _, 0) => "f(x)".into(),
            (Kind::Ode, Syntax::Text | Syntax::Latex, 1..=3) => format!("f{}(x)", "'".repeat(i)),
            (Kind::Ode, Syntax::Text, _) => format!("f^({i})(x)"),
            (Kind::Ode, Syntax::Latex, _) => format!("f^{{({i})}}(x)"),
            (Kind::Ode, Syntax::Maple, _) => format!("diff(f(x), x${i})"),
            (Kind::Ode, Syntax::Sympy, _) => format!("diff(f(x), x, {i})"),
            (_, Syntax::Mathematica, _) => format!("a[{index}]"),
            _ => format!("a({index})"),
        }
    }
}

/// An integer, or a fraction in its lowest terms.
pub(super) fn quotient(numerator: &BigInt, denominator: Option<&BigInt>) -> String {
    let Some(denominator) = denominator else {
        return numerator.to_string();
    };
    let common = gcd_of([denominator, numerator]);
    match denominator / &common {
        bottom if bottom.is_one() => (numerator / common).to_string(),
        bottom => format!("{}/{bottom}", numerator / common),
    }
}

impl Guess {
    /// A line that calls it a conjecture and gives its size.
    pub fn headline(&self) -> String {
        let equation = &self.equation;
        let (noun, order, degree) = (equation.kind().noun(), equation.order(), equation.degree());
        let modulo = (equation.modulus()).map_or(String::new(), |p| format!(" modulo {p}"));
        let detail = match equation.kind() {
            Kind::Rational => format!("with a denominator of degree {order}"),
            Kind::Ode => format!("of order {order} and degree {degree}, for f(x) = Sum a(n)*x^n"),
            Kind::Recurrence => {
                format!(
                    "of order {order} and degree {degree}, for n >= {}",
                    equation.valid_from()
                )
            }
        };
        format!("Conjecture{modulo}: a {noun} {detail}.")
    }

    /// Sentences on what speaks for it.
    pub fn evidence(&self) -> String {
        let (equation, last) = (&self.equation, self.last);
        let how = match (self.primes.len(), equation.modulus()) {
            (0, None) => "Checked exactly".into(),
            (0, Some(_)) => "Checked modulo that prime".into(),
            (count, _) => format!("Lifted from {count} primes, and checked modulo each"),
        };
        let (order, degree) = self.fitted_at;
        let traded = match (order, degree) == (equation.order(), equation.degree()) {
            true => String::new(),
            false => format!(" (by way of order {order} and degree {degree})"),
        };
        let (first, fitted, confirmed) = (equation.valid_from(), self.fitted, self.confirmed);
        let mut text = format!(
            "{how} on a({first}) to a({last}).\n\
             Terms used to determine it: {fitted}{traded}. Further terms that confirm it: {confirmed}."
        );
        if !self.is_least {
            text += "\nIts order may not be the least.";
        }
        text
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expression = self.equation.expression(Syntax::Text).replace('\n', "\n  ");
        write!(
            out,
            "{}\n\n  {expression}\n\n{}",
            self.headline(),
            self.evidence()
        )
    }
}
