//! How fast a sequence grows, fitted to its first terms. It only says how far to count: no term
//! rests on it.

use crate::family::table_order::TableOrder;
use crate::{BigInt, Terms};
use itertools::Itertools;
use num_traits::{Signed, ToPrimitive};

/// Fewer terms tell nothing.
const LEAST_TERMS: usize = 6;
/// A richer model must predict this many times better than a plainer one.
const CLEARLY: f64 = 5.0;
/// A model that predicts to this many digits is good enough.
const EXACT: f64 = 1e-4;
/// The most that doubt adds to the digits aimed at, as a share of them.
const MOST_SLACK: f64 = 0.03;
/// A fit is worth telling if the earlier terms foresee the last within this share of the rise to it,
/// and if it has so many terms: more for a polynomial, since a slow start looks like one.
const TELLING_MISS: f64 = 0.01;
const TELLING_TERMS: usize = 8;
const TELLING_TERMS_OF_POLYNOMIAL: usize = 12;

type Function = fn(f64) -> f64;

/// log a(n) is taken to be a sum of such functions of n: for a polynomial, for an exponential, for
/// a power of n!, and for arrays whose number of cells grows as n^2.
const MODELS: [&[Function]; 5] = [
    &[|_| 1.0, f64::ln, f64::recip, |x| x.powi(-2)],
    &[|_| 1.0, f64::ln, f64::recip, |x| x],
    &[|_| 1.0, f64::ln, f64::recip, |x| x, |x| x * x.ln()],
    &[|_| 1.0, f64::ln, |x| x, |x| x * x.ln(), |x| x * x],
    &[
        |_| 1.0,
        |x| x,
        |x| x * x.ln(),
        |x| x * x,
        |x| x * x * x.ln(),
    ],
];

pub struct Growth {
    last: usize,
    table: Option<TableOrder>,
    latest: Fit,
    /// The same model fitted to earlier terms. Their difference measures the doubt.
    earlier: Fit,
    /// Whether a user can be told of it. A rougher fit still serves to choose the next round.
    pub is_telling: bool,
}

impl Growth {
    /// `None` if too few terms are positive. Of a `table` it fits the largest entry of each line.
    pub fn of(terms: &Terms, table: Option<TableOrder>) -> Option<Growth> {
        let sizes = match table {
            None => terms.iter().collect(),
            Some(order) => largest_entries(terms, order),
        };
        let positive = sizes
            .iter()
            .filter(|(n, term)| *n > 0 && term.is_positive());
        let points = peaks(Vec::from_iter(
            positive.map(|&(n, term)| (n as f64, log10(term))),
        ));
        let &(n, digits) = points.last().filter(|_| points.len() >= LEAST_TERMS)?;
        let before = &points[..points.len() - (points.len() / 4).max(1)];
        let tried = MODELS.iter().enumerate().map(|(rank, model)| {
            let fit = Fit::new(model, before);
            ((fit.at(n) - digits).abs(), rank, fit)
        });
        let (miss, rank, earlier) = tried.reduce(|best, next| {
            let is_better = best.0 > EXACT && CLEARLY * next.0 < best.0;
            if is_better { next } else { best }
        })?;
        let rise = (digits - before[before.len() - 1].1).abs();
        let needed = if rank == 0 {
            TELLING_TERMS_OF_POLYNOMIAL
        } else {
            TELLING_TERMS
        };
        Some(Growth {
            last: terms.last() as usize,
            table,
            latest: Fit::new(earlier.model, &points),
            earlier,
            is_telling: points.len() >= needed && miss <= EXACT.max(TELLING_MISS * rise),
        })
    }

    /// The likeliest first n with more than so many digits, if it is at most `limit`.
    pub fn likely_first_longer(&self, digits: usize, limit: usize) -> Option<usize> {
        (self.last + 1..=limit).find(|&n| self.latest.at(self.place(n)) >= digits as f64)
    }

    /// An n that is very likely to have more than so many digits, and little later than the first.
    pub fn surely_longer(&self, digits: usize, limit: usize) -> Option<usize> {
        (self.last + 1..=limit).find(|&n| {
            let (latest, earlier) = (
                self.latest.at(self.place(n)),
                self.earlier.at(self.place(n)),
            );
            let slack = (2.0 * (latest - earlier).abs()).min(MOST_SLACK * digits as f64);
            latest - slack >= digits as f64
        })
    }

    /// What the fit takes for the index `n`. In a table, that is the last line that is whole by then.
    fn place(&self, n: usize) -> f64 {
        self.table.map_or(n, |order| order.line(n + 1) - 1) as f64
    }
}

/// The points that no earlier one exceeds, since a sequence may dip at every n that lacks some divisor.
/// If it has stopped rising, they are all kept.
fn peaks(points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    let (mut highest, mut peaks) = (f64::MIN, points.clone());
    peaks.retain(|&(_, digits)| {
        highest = highest.max(digits);
        digits == highest
    });
    match peaks.last() < points.get(points.len() / 2) {
        true => points,
        false => peaks,
    }
}

/// Every second whole line of a table, back from the last, with its largest entry. The lines
/// between differ, since they have no middle.
fn largest_entries(terms: &Terms, order: TableOrder) -> Vec<(i64, &BigInt)> {
    let line = |n: i64| order.line(n as usize) as i64;
    let whole = line(terms.first) + 1..line(terms.last() + 1);
    let lines = terms.iter().chunk_by(|&(n, _)| line(n));
    let wanted =
        (lines.into_iter()).filter(|(line, _)| whole.contains(line) && (whole.end - line) % 2 == 1);
    let largest = wanted.filter_map(|(line, entries)| Some((line, entries.map(|(_, x)| x).max()?)));
    largest.collect()
}

fn log10(term: &BigInt) -> f64 {
    let dropped = term.bits().saturating_sub(64);
    let leading = (term >> dropped).to_f64().expect("64 bits");
    leading.log10() + dropped as f64 * std::f64::consts::LOG10_2
}

struct Fit {
    model: &'static [Function],
    /// The functions take n / `unit`, which keeps them of one size.
    unit: f64,
    weights: Vec<f64>,
}

impl Fit {
    /// Least squares on the later half of `points`, by Gram and Schmidt's orthogonalisation.
    fn new(model: &'static [Function], points: &[(f64, f64)]) -> Fit {
        let points = &points[(points.len() / 2).min(points.len() - model.len())..];
        let unit = points[points.len() - 1].0;
        let column =
            |function: &Function| Vec::from_iter(points.iter().map(|&(n, _)| function(n / unit)));
        let mut columns = Vec::from_iter(model.iter().map(column));
        columns.push(points.iter().map(|&(_, digits)| digits).collect());
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
        // shares[i][j]: how much of the orthogonal column i the original column i + 1 + j holds.
        let mut shares = Vec::new();
        for index in 0..model.len() {
            let (own, later) = columns[index..].split_first_mut().expect("a column");
            let remove = |other: &mut Vec<f64>| {
                let share = dot(own, other) / dot(own, own);
                (other.iter_mut().zip(&*own)).for_each(|(y, x)| *y -= share * x);
                share
            };
            shares.push(Vec::from_iter(later.iter_mut().map(remove)));
        }
        let mut weights = Vec::new();
        for row in shares.iter().rev() {
            weights.insert(0, row[row.len() - 1] - dot(row, &weights));
        }
        Fit {
            model,
            unit,
            weights,
        }
    }

    fn at(&self, n: f64) -> f64 {
        let terms = self.model.iter().zip(&self.weights);
        terms
            .map(|(function, weight)| weight * function(n / self.unit))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integers::{binomial, factorial};
    use num_bigint::BigUint;

    fn growth(last: usize, term: impl Fn(usize) -> BigUint) -> Option<Growth> {
        let values = (0..=last).map(|n| term(n).into()).collect();
        Growth::of(&Terms { first: 0, values }, None)
    }

    #[test]
    fn a_few_terms_tell_where_a_thousand_digits_are_passed() {
        type Term = fn(usize) -> BigUint;
        let kinds: [(usize, Term); 6] = [
            (40, factorial),
            (60, |n| match n % 3 {
                0 => factorial(n) / factorial(n / 3).pow(3),
                _ => 2u32.into(),
            }),
            (60, |n| binomial(2 * n, n).pow(3)),
            (60, |n| binomial(n, n / 2) * BigUint::from(1 - n % 2)),
            (12, |n| {
                BigUint::from(2u32).pow((n * n) as u32) * factorial(n)
            }),
            (12, |n| factorial(n).pow(n as u32)),
        ];
        let limit = BigUint::from(10u32).pow(1000);
        for (last, term) in kinds {
            let first = (0..).find(|&n| term(n) >= limit).unwrap();
            let growth = growth(last, term).unwrap();
            assert!(growth.is_telling);
            let likely = growth.likely_first_longer(1000, 100_000).unwrap();
            assert!(
                likely.abs_diff(first) <= 1 + first / 100,
                "{likely} for {first}"
            );
            let surely = growth.surely_longer(1000, 100_000).unwrap();
            // A sequence that dips passes the digits only at its next peak.
            let earliest = (0..first).rfind(|&n| term(n).bits() > 2).unwrap() + 1;
            assert!(
                (earliest.min(first - 1)..=first + 1 + first / 25).contains(&surely),
                "{surely} for {first}"
            );
        }
    }

    #[test]
    fn a_table_grows_as_the_largest_entries_of_its_lines() {
        let order = TableOrder {
            is_triangle: true,
            from: 0,
        };
        let entry = |(n, k): (usize, usize)| binomial(n, k).pow(n as u32);
        let values = (0..100)
            .map(|index| entry(order.place(index)).into())
            .collect();
        let growth = Growth::of(&Terms { first: 0, values }, Some(order)).unwrap();
        let (line, _) = order.place(growth.likely_first_longer(1000, 100_000).unwrap());
        // C(60, 30)^60 is the first central entry of over 1000 digits.
        assert!(line.abs_diff(60) <= 2, "{line}");
    }

    #[test]
    fn a_few_irregular_terms_are_not_telling() {
        let triangles = [0u64, 1, 0, 1, 0, 4, 236, 27820, 46439256, 303131809606];
        for last in [8, 9] {
            assert!(!growth(last, |n| triangles[n].into()).unwrap().is_telling);
        }
        let cube = |n: usize| BigUint::from(n.pow(3));
        assert!(!growth(11, cube).unwrap().is_telling);
        assert!(growth(12, cube).unwrap().is_telling);
    }

    #[test]
    fn slow_sequences_never_pass_them() {
        let falling = |n| BigUint::from(if n == 1 { 9u32 } else { 2 });
        for term in [|n| binomial(n + 9, 9), |_| BigUint::from(7u32), falling] {
            assert_eq!(
                growth(50, term).unwrap().likely_first_longer(1000, 100_000),
                None
            );
        }
        assert!(growth(50, |_| BigUint::ZERO).is_none());
    }
}
