//! Exact products and divisors, for bounds and normalisations.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// n (n-1) ... (n-count+1), and 0 for count > n.
pub fn falling(n: usize, count: usize) -> BigUint {
    match count {
        _ if count > n => BigUint::ZERO,
        0..=16 => (n + 1 - count..=n).product(),
        _ => falling(n, count / 2) * falling(n - count / 2, count - count / 2),
    }
}

pub fn factorial(n: usize) -> BigUint {
    falling(n, n)
}

pub fn binomial(n: usize, k: usize) -> BigUint {
    falling(n, k) / factorial(k)
}

/// The greatest common divisor of them all, and 0 if there are none.
pub fn gcd_of<'a>(integers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    // A remainder first, since the library's binary gcd is slow on unequal sizes.
    (integers.into_iter()).fold(BigInt::ZERO, |gcd, c| match gcd.is_zero() {
        true => c.abs(),
        false => (c % &gcd).gcd(&gcd),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        assert_eq!(factorial(0), 1u32.into());
        assert_eq!(factorial(20), 2_432_902_008_176_640_000u64.into());
        assert_eq!(binomial(60, 30), 118_264_581_564_861_424u64.into());
        assert_eq!(binomial(3, 4), BigUint::ZERO);
        assert_eq!(gcd_of(&[0, -12, 18].map(BigInt::from)), 6.into());
    }
}
