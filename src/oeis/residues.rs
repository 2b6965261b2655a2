//! Recognising residues in a file that does not say that it holds them.

use super::terms::Terms;
use crate::arith::integers::gcd_of;
use crate::arith::primes::is_prime;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// How many of the differences are searched for a common factor.
const SAMPLES: usize = 12;
/// Factors up to this are divided out of a multiple of the modulus.
const SMALL_FACTORS: u64 = 1 << 16;

/// A modulus above all the terms that divides more than half of the `differences`, which are the
/// non-zero amounts by which the terms miss what they should be. Only a prime is read from fewer
/// than three differences.
pub fn modulus_of(terms: &Terms, differences: &[BigInt]) -> Option<BigInt> {
    let greatest = terms.values.iter().map(Signed::abs).max()?;
    // Machine words that overflow are residues too.
    if greatest.bits() > 128 {
        return None;
    }
    let samples = &differences[..differences.len().min(SAMPLES)];
    let of_all = gcd_of(samples);
    let of_pairs = samples.windows(2).map(|pair| pair[0].gcd(&pair[1]));
    let multiples = [of_all.clone()].into_iter().chain(of_pairs);
    let primes = multiples.filter_map(greatest_prime_factor);
    let composite = (samples.len() >= 3).then_some(of_all);
    primes.chain(composite).find(|modulus| {
        let divided = differences.iter().filter(|x| x.is_multiple_of(modulus));
        *modulus > greatest && modulus.bits() > 1 && 2 * divided.count() > differences.len()
    })
}

/// What to do with a file of residues for this modulus.
pub fn advice(modulus: &BigInt) -> String {
    match modulus.to_u64().filter(|&p| is_prime(p)) {
        Some(p) => format!("Give --modulus {p}, or add the line `# modulus {p}` to the file."),
        None if modulus.magnitude().count_ones() == 1 => format!(
            "That is 2^{}, so the program that wrote them has probably overflowed.",
            modulus.bits() - 1
        ),
        None => {
            format!("`check --modulus {modulus}` compares such terms; an equation needs a prime.")
        }
    }
}

/// It is found if it is below 2^64 and the other factors are small.
fn greatest_prime_factor(mut multiple: BigInt) -> Option<BigInt> {
    if multiple.is_zero() || multiple.bits() > 4096 {
        return None;
    }
    let mut factor = 2;
    while !multiple.to_u64().is_some_and(is_prime) {
        factor = (factor..SMALL_FACTORS).find(|&k| (&multiple % k).is_zero())?;
        multiple /= factor;
    }
    Some(multiple)
}

/// Terms that stop growing and then scatter evenly between 0 and their greatest.
pub struct Scatter {
    /// The first n of the scatter.
    pub from: i64,
    pub greatest: u64,
    count: usize,
}

impl Scatter {
    pub fn of(terms: &Terms) -> Option<Scatter> {
        let values: Vec<u64> = (terms.values.iter().map(BigInt::to_u64)).collect::<Option<_>>()?;
        let greatest = *values.iter().max()?;
        let large = values.iter().position(|&x| x > greatest / 8)?;
        // Zeros stay zeros under any modulus.
        let rest = Vec::from_iter(values[large..].iter().filter(|&&x| x > 0));
        let tail = &rest[rest.windows(2).position(|pair| pair[0] > pair[1])?..];
        let turns = tail.windows(3).filter(|x| (x[0] < x[1]) != (x[1] < x[2]));
        // The mean of k even draws from 0..1 has the deviation 0.29 / sqrt(k).
        let is_central = |half: &[&u64]| {
            let count = half.len() as f64;
            let mean = half.iter().map(|&&x| x as f64).sum::<f64>() / count / greatest as f64;
            (mean - 0.5).abs() < 1.1 / count.sqrt()
        };
        let (early, late) = tail.split_at(tail.len() / 2);
        // Two in three of the draws are turns. Small numbers scatter for many reasons.
        let is_scatter = tail.len() >= 3
            && 4 * turns.count() + 3 >= tail.len()
            && is_central(early)
            && is_central(late)
            && (greatest > 8 * values.len() as u64 || tail.len() >= 20);
        is_scatter.then_some(Scatter {
            from: terms.first + large as i64,
            greatest,
            count: tail.len(),
        })
    }

    /// Whether the values are too large to scatter for a plainer reason, as digits do.
    pub fn is_striking(&self) -> bool {
        self.greatest >= 100
    }

    /// Whether even draws below `p` may well have no greater value.
    fn suits(&self, p: u64) -> bool {
        p > self.greatest
            && ((p - 1) as f64 / self.greatest as f64).ln() * (self.count as f64) < 8.0
    }

    /// The primes that people choose, of those that suit it: the neighbours of powers of 2 and of
    /// 10, the favourite of fast Fourier transforms, and the next above the terms.
    pub fn likely_primes(&self) -> Vec<u64> {
        let powers = [2u64, 10].map(|base| (1..64).map_while(move |k| base.checked_pow(k)));
        let powers = powers.into_iter().flatten().chain([u64::MAX]);
        let above = |x: u64| (x..u64::MAX).filter(|&p| is_prime(p));
        let neighbours = powers.flat_map(|x| {
            let below = (2..x).rev().find(|&p| is_prime(p));
            above(x)
                .take(if x == 1_000_000_000 { 2 } else { 1 })
                .chain(below)
        });
        let favourites = neighbours.chain([998_244_353]).sorted();
        let next = above(self.greatest).find(|&p| p > self.greatest);
        let all = favourites.chain(next).filter(|&p| self.suits(p));
        all.unique().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(values: impl IntoIterator<Item = BigInt>) -> Terms {
        let values = values.into_iter().collect();
        Terms { first: 0, values }
    }

    fn factorials_squared(count: u32) -> Vec<BigInt> {
        let factorial = |n| (1..=n).map(BigInt::from).product::<BigInt>();
        (0..count).map(|n| factorial(n).pow(2) + 1).collect()
    }

    #[test]
    fn the_modulus_comes_back_from_the_differences_despite_a_wrong_residue() {
        let exact = factorials_squared(30);
        let found = |residues: &Terms| {
            let all = exact.iter().zip(&residues.values).map(|(x, y)| x - y);
            modulus_of(residues, &Vec::from_iter(all.filter(|x| !x.is_zero())))
        };
        for p in [101, 1_000_003, u64::MAX - 58].map(BigInt::from) {
            let mut residues = terms(exact.iter().map(|x| x % &p));
            assert_eq!(found(&residues).as_ref(), Some(&p));
            residues.values[15] /= 2;
            assert_eq!(found(&residues), Some(p));
        }
        let billion = BigInt::from(1_000_000_000);
        let last_digits = terms(exact.iter().map(|x| x % &billion));
        assert_eq!(found(&last_digits), Some(billion));
        assert_eq!(found(&terms(exact.iter().map(|x| x + 7))), None);
    }

    #[test]
    fn residues_scatter_and_other_terms_do_not() {
        for (p, count) in itertools::iproduct!([1009, 1_000_000_007, (1 << 61) - 1], 20..60) {
            let residues = terms(factorials_squared(count).iter().map(|x| x % p));
            let scatter = Scatter::of(&residues).unwrap();
            assert!(scatter.likely_primes().contains(&p), "{count} modulo {p}");
        }
        let divisor_sum = |n: u64| (1..=n).filter(|&k| n.is_multiple_of(k)).sum::<u64>();
        let others: [&dyn Fn(u64) -> u64; 3] = [&|n| n * n, &|n| n * (200 - n), &divisor_sum];
        for term in others {
            assert!(Scatter::of(&terms((0..200).map(|n| term(n).into()))).is_none());
        }
    }
}
