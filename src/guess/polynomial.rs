//! Polynomials with integer coefficients, lowest power first.

use num_bigint::BigInt;
use num_traits::Zero;

/// The degree, or `None` for zero.
pub fn degree(polynomial: &[BigInt]) -> Option<usize> {
    polynomial.iter().rposition(|c| !c.is_zero())
}

pub fn evaluate(polynomial: &[BigInt], n: i64) -> BigInt {
    (polynomial.iter().rev()).fold(BigInt::ZERO, |sum, c| sum * n + c)
}

/// The value at n of a polynomial whose coefficients are residues modulo `p`.
pub fn evaluate_modulo(residues: &[u64], n: i64, p: u64) -> u64 {
    let (point, p) = (i128::from(n).rem_euclid(p.into()) as u128, u128::from(p));
    // sum point + c <= (p-1)^2 + p - 1 < 2^128
    (residues.iter().rev()).fold(0, |sum, &c| (sum * point + u128::from(c)) % p) as u64
}

/// The quotient of p(n) by n - root, without the remainder.
pub fn over_linear(polynomial: &[BigInt], root: i64) -> Vec<BigInt> {
    let mut quotient = polynomial[1..].to_vec();
    for j in (1..quotient.len()).rev() {
        let carried = &quotient[j] * root;
        quotient[j - 1] += carried;
    }
    quotient
}

/// p(n + shift)
pub fn shifted(polynomial: &[BigInt], shift: i64) -> Vec<BigInt> {
    let mut result = polynomial.to_vec();
    for low in 0..result.len() {
        for j in (low + 1..result.len()).rev() {
            let carried = &result[j] * shift;
            result[j - 1] += carried;
        }
    }
    result
}

/// (n + constant) p(n)
pub fn times_linear(polynomial: &[BigInt], constant: i64) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO];
    product.extend_from_slice(polynomial);
    for (sum, c) in product.iter_mut().zip(polynomial) {
        *sum += c * constant;
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn operations_agree_with_their_values(p: Vec<i8>, n in -99i64..99, s in -99i64..99) {
            let p = Vec::from_iter(p.into_iter().map(BigInt::from));
            prop_assert_eq!(evaluate(&shifted(&p, s), n), evaluate(&p, n + s));
            prop_assert_eq!(evaluate(&times_linear(&p, s), n), evaluate(&p, n) * (n + s));
            prop_assert_eq!(over_linear(&times_linear(&p, s), -s), p);
        }
    }
}
