//! The left side of a linear equation with polynomial coefficients.

use super::{Kind, polynomial};
use crate::arith::integers::gcd_of;
use crate::arith::modular;
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};
use std::ops::RangeInclusive;

/// The order and the degree of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub order: usize,
    pub degree: usize,
}

impl Shape {
    /// The number of coefficients.
    pub fn size(self) -> usize {
        (self.order + 1).saturating_mul(self.degree + 1)
    }
}

/// Row i, entry j multiplies n^j a(n+i) in a recurrence, or x^j f^(i)(x) in a differential
/// equation. The rows have one length; neither the last row nor the last column is zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Operator(Vec<Vec<BigInt>>);

impl Operator {
    /// `None` if all coefficients are zero.
    pub fn new(mut rows: Vec<Vec<BigInt>>) -> Option<Operator> {
        let order = (rows.iter()).rposition(|row| polynomial::degree(row).is_some())?;
        let degree = rows
            .iter()
            .filter_map(|row| polynomial::degree(row))
            .max()?;
        rows.truncate(order + 1);
        (rows.iter_mut()).for_each(|row| row.resize(degree + 1, BigInt::ZERO));
        Some(Operator(rows))
    }

    pub fn rows(&self) -> &[Vec<BigInt>] {
        &self.0
    }

    pub fn shape(&self) -> Shape {
        Shape {
            order: self.0.len() - 1,
            degree: self.0[0].len() - 1,
        }
    }

    /// What an operator keeps modulo every prime but an unlucky one.
    pub fn outline(&self) -> (Shape, (usize, usize)) {
        (self.shape(), self.lead())
    }

    /// The row and column of the last row's highest coefficient.
    fn lead(&self) -> (usize, usize) {
        let order = self.shape().order;
        let degree = polynomial::degree(&self.0[order]);
        (order, degree.expect("a last row that is not zero"))
    }

    /// The multiple with coprime coefficients and a positive lead.
    pub fn primitive(mut self) -> Operator {
        let (i, j) = self.lead();
        let divisor = gcd_of(self.0.iter().flatten()) * self.0[i][j].signum();
        self.0.iter_mut().flatten().for_each(|c| *c /= &divisor);
        self
    }

    pub fn residues(&self, p: u64) -> Vec<Vec<u64>> {
        let reduce = |row: &Vec<BigInt>| row.iter().map(|c| residue(c, p)).collect();
        self.0.iter().map(reduce).collect()
    }

    /// The multiple modulo `p` whose lead is 1, unless all coefficients vanish there.
    pub fn monic(&self, p: u64) -> Option<Operator> {
        let rows = self.residues(p);
        let scale = modular::inverse(*rows.iter().flatten().rfind(|&&c| c != 0)?, p);
        let scaled = |&c: &u64| BigInt::from(modular::mul(c, scale, p));
        Operator::new(Vec::from_iter(
            rows.iter().map(|row| row.iter().map(scaled).collect()),
        ))
    }

    /// A monic recurrence modulo `p`, divided by each factor n - k of all its polynomials with k in
    /// `range`. Such a factor only hides that the rest fails at k.
    pub fn without_common_roots(mut self, range: RangeInclusive<i64>, p: u64) -> Operator {
        let mut rows = self.residues(p);
        for k in range {
            while (rows.iter().rev()).all(|row| polynomial::evaluate_modulo(row, k, p) == 0) {
                let quotients = self.0.iter().map(|row| polynomial::over_linear(row, k));
                let quotient = Operator::new(quotients.collect()).and_then(|exact| exact.monic(p));
                self = quotient.expect("a factor of a monic operator");
                rows = self.residues(p);
            }
        }
        self
    }

    /// The recurrence that an equation of this kind imposes on the terms.
    ///
    /// x^j f^(i) has the coefficients m (m-1) ... (m-i+1) a(m), with m shifted by i - j.
    pub fn recurrence(&self, kind: Kind) -> Operator {
        if kind != Kind::Ode {
            return self.clone();
        }
        let Shape { order, degree } = self.shape();
        let entry = |i: usize, shift: usize| self.0[i].get((i + degree).checked_sub(shift)?);
        let is_used = |shift| (0..=order).any(|i| entry(i, shift).is_some_and(|c| !c.is_zero()));
        let shifts = (0..=order + degree).skip_while(|&shift| !is_used(shift));
        let rows = shifts.enumerate().map(|(k, shift)| {
            (0..=order).rev().fold(Vec::new(), |sum, i| {
                let mut sum = polynomial::times_linear(&sum, k as i64 - i as i64);
                sum[0] += entry(i, shift).unwrap_or(&BigInt::ZERO);
                sum
            })
        });
        Operator::new(rows.collect()).expect("falling factorials are independent")
    }
}

/// An integer of either sign, in 0..p.
pub fn residue(x: &BigInt, p: u64) -> u64 {
    let size = modular::residue(x.magnitude(), p);
    match x.sign() {
        Sign::Minus => modular::negate(size, p),
        _ => size,
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub fn operator(rows: &[&[i64]]) -> Operator {
        let row = |row: &&[i64]| row.iter().map(|&c| c.into()).collect();
        Operator::new(rows.iter().map(row).collect()).unwrap()
    }

    #[test]
    fn differential_equations_become_recurrences() {
        // (1 - 4x) f' = 2 f, for the central binomial coefficients; and Airy's f'' = x f.
        let central = operator(&[&[-2], &[1, -4]]).recurrence(Kind::Ode);
        assert_eq!(central, operator(&[&[-2, -4], &[1, 1]]));
        let airy = operator(&[&[0, -1], &[], &[1]]).recurrence(Kind::Ode);
        assert_eq!(airy, operator(&[&[-1], &[], &[], &[6, 5, 1]]));
    }

    #[test]
    fn multiples_have_one_normal_form() {
        let multiple = operator(&[&[4, 0, 0], &[6, -14], &[0]]);
        assert_eq!(multiple.monic(7), Some(operator(&[&[3], &[1]])));
        assert_eq!(multiple.monic(2), None);
        assert_eq!(multiple.primitive(), operator(&[&[-2], &[-3, 7]]));
    }
}
