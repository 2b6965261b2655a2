//! The small linear factors of a polynomial, which make a recurrence readable.

use crate::arith::integers::gcd_of;
use crate::arith::modular;
use crate::guess::operator::residue;
use crate::guess::polynomial;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Roots -c / b are tried for b up to this, and up to `REACH` in size.
const MAX_SLOPE: i64 = 12;
const REACH: i64 = 64;
/// Any large prime, for a quick test before each exact division.
const TEST_PRIME: u64 = (1 << 61) - 1;

/// The constant times the product of the factors to their powers.
pub struct Factored {
    pub constant: BigInt,
    pub factors: Vec<(Vec<BigInt>, usize)>,
}

/// `None` for zero.
pub fn factored(polynomial: &[BigInt]) -> Option<Factored> {
    let degree = polynomial::degree(polynomial)?;
    let content = gcd_of(polynomial);
    let constant = content * polynomial[degree].signum();
    let mut rest = Vec::from_iter(polynomial[..=degree].iter().map(|c| c / &constant));
    let residues = Vec::from_iter(rest.iter().map(|c| residue(c, TEST_PRIME)));
    let mut factors = Vec::new();
    for slope in (1..=MAX_SLOPE).filter(|_| degree > 0) {
        let inverse = modular::inverse(slope as u64, TEST_PRIME);
        for c in (-REACH * slope..=REACH * slope).filter(|c| c.gcd(&slope) == 1) {
            let root = modular::mul(
                (-c).rem_euclid(TEST_PRIME as i64) as u64,
                inverse,
                TEST_PRIME,
            );
            let powers = modular::powers(root, residues.len(), TEST_PRIME);
            if modular::dot(&residues, &powers, TEST_PRIME) != 0 {
                continue;
            }
            let mut power = 0;
            while let Some(quotient) = divided(&rest, slope, c) {
                (rest, power) = (quotient, power + 1);
            }
            factors.extend((power > 0).then(|| (vec![c.into(), slope.into()], power)));
        }
    }
    factors.extend((rest.len() > 1).then_some((rest, 1)));
    Some(Factored { constant, factors })
}

/// The exact quotient by slope n + constant.
fn divided(polynomial: &[BigInt], slope: i64, constant: i64) -> Option<Vec<BigInt>> {
    let mut quotient = vec![BigInt::ZERO; polynomial.len() - 1];
    let mut carried = BigInt::ZERO;
    for (j, c) in polynomial.iter().enumerate().skip(1).rev() {
        let (digit, remainder) = (c - carried).div_rem(&slope.into());
        if !remainder.is_zero() {
            return None;
        }
        carried = &digit * constant;
        quotient[j - 1] = digit;
    }
    (carried == polynomial[0]).then_some(quotient)
}
