//! Polynomials in n with integer coefficients.

use crate::arith::integers::gcd_of;
use crate::guess::polynomial as coefficients;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use std::ops::{Add, Mul, Neg, Sub};

/// The roots of a polynomial are looked for up to here.
const MAX_ROOT: i64 = 1 << 14;

/// The lowest power comes first, and the last coefficient is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<BigInt>);

impl Polynomial {
    pub fn new<T: Into<BigInt>>(list: impl IntoIterator<Item = T>) -> Self {
        let mut list = Vec::from_iter(list.into_iter().map(T::into));
        list.truncate(coefficients::degree(&list).map_or(0, |degree| degree + 1));
        Polynomial(list)
    }

    pub fn constant(value: impl Into<BigInt>) -> Self {
        Polynomial::new([value])
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for every constant.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn at(&self, n: i64) -> BigInt {
        coefficients::evaluate(&self.0, n)
    }

    /// p(n + shift)
    pub fn shifted(&self, shift: i64) -> Self {
        Polynomial(coefficients::shifted(&self.0, shift))
    }

    /// The sum of the products of the pairs.
    pub fn dot<'a>(pairs: impl IntoIterator<Item = (&'a Self, &'a Self)>) -> Self {
        let mut sum = Vec::new();
        for (a, b) in pairs {
            sum.resize(sum.len().max(a.0.len() + b.0.len()), BigInt::ZERO);
            for (i, x) in a.0.iter().enumerate() {
                (sum[i..].iter_mut().zip(&b.0)).for_each(|(sum, y)| *sum += x * y);
            }
        }
        Polynomial::new(sum)
    }

    /// The quotient by a polynomial other than 0, if it leaves no remainder in the integers.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, degree) = (self.0.clone(), divisor.degree());
        let mut quotient = vec![BigInt::ZERO; rest.len().saturating_sub(degree)];
        for (i, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = rest[i + degree].div_floor(&divisor.0[degree]);
            (rest[i..].iter_mut().zip(&divisor.0)).for_each(|(rest, y)| *rest -= &*digit * y);
        }
        (rest.iter().all(BigInt::is_zero)).then_some(Polynomial(quotient))
    }

    /// Divides them all by the greatest integer that divides them all.
    pub fn make_primitive(list: &mut [Self]) {
        let content = gcd_of(list.iter().flat_map(|p| &p.0));
        (list.iter_mut().flat_map(|p| &mut p.0)).for_each(|c| *c /= &content);
    }

    /// The least m >= 0 such that it vanishes at no integer n >= m, unless there is none in reach.
    ///
    /// If p(n + bound) has coefficients of one sign, then p has no root above the bound.
    pub fn past_roots(&self) -> Option<i64> {
        let is_negative = self.0.last()?.is_negative();
        let has_one_sign = |&bound: &i64| {
            (self.shifted(bound).0.iter()).all(|c| c.is_zero() || c.is_negative() == is_negative)
        };
        let bound = (0..=MAX_ROOT.ilog2()).map(|e| 1 << e).find(has_one_sign)?;
        let root = (0..=bound).rfind(|&n| self.at(n).is_zero());
        Some(root.map_or(0, |root| root + 1))
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        let mut sum = self.0.clone();
        sum.resize(sum.len().max(other.0.len()), BigInt::ZERO);
        (sum.iter_mut().zip(&other.0)).for_each(|(sum, y)| *sum += y);
        Polynomial::new(sum)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial(self.0.iter().map(Neg::neg).collect())
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        Polynomial::dot([(self, other)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn operations_agree_with_their_values(a: Vec<i8>, b: Vec<i8>, n in -99i64..99) {
            let (a, b) = (Polynomial::new(a), Polynomial::new(b));
            prop_assert_eq!((&a * &b).at(n), a.at(n) * b.at(n));
            prop_assert_eq!((&a - &b).at(n), a.at(n) - b.at(n));
            prop_assume!(b.degree() > 0);
            prop_assert_eq!((&(&a * &b) + &Polynomial::constant(1)).divided(&b), None);
            prop_assert_eq!((&a * &b).divided(&b), Some(a));
        }

        #[test]
        fn no_integer_root_is_missed(roots in prop::collection::vec(-300i64..300, 0..6), sign: bool) {
            // The first factor has the root 1001 / 2, which does not count.
            let first = Polynomial::new(if sign { [1001, -2] } else { [-1001, 2] });
            let p = (roots.iter()).fold(first, |p, root| &p * &Polynomial::new([-root, 1]));
            let past = roots.iter().fold(0, |past, root| past.max(root + 1));
            prop_assert_eq!(p.past_roots(), Some(past));
        }
    }

    #[test]
    fn roots_without_end_or_out_of_reach_are_refused() {
        assert_eq!(Polynomial::default().past_roots(), None);
        assert_eq!(Polynomial::new([-MAX_ROOT - 1, 1]).past_roots(), None);
    }
}
