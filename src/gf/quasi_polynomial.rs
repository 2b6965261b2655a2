//! Terms that are known to be a polynomial on one residue class: that polynomial, and their series.

use super::Formula;
use super::fraction::{Fraction, Polynomial};
use super::text;
use crate::arith::integers::gcd_of;
use crate::family::QuasiPolynomial;
use crate::{BFile, Error, Options, Result, Sequence, Terms, count};
use num_bigint::BigInt;
use num_traits::Zero;

/// Terms that have been seen to fit their form, as far as they go.
pub struct Fitted {
    form: QuasiPolynomial,
    offset: usize,
    /// The polynomial holds from this n on.
    first: usize,
    /// By n, from 0.
    terms: Vec<BigInt>,
    numerator: Vec<BigInt>,
    /// What the legend says of a file.
    trust: String,
}

impl Fitted {
    /// The terms that fix the polynomial are counted, unless a `file` has them.
    pub fn new(sequence: &Sequence, form: QuasiPolynomial, file: Option<&BFile>) -> Result<Fitted> {
        let offset = sequence.offset();
        let first = form.first.saturating_sub(sequence.shift()).max(offset);
        let last = first.saturating_add(form.period.saturating_mul(form.degree + 1)) - 1;
        let terms = match file {
            Some(file) => terms_of(file, offset, last)?,
            None => count(sequence, last, &Options::default())?,
        };
        let terms = [vec![BigInt::ZERO; offset], terms.values].concat();
        let numerator = times_denominator(terms.clone(), form);
        if let Some(n) = (last + 1..numerator.len()).find(|&n| !numerator[n].is_zero()) {
            return Err(Error::Input(format!(
                "the file does not hold {sequence}: its a({n}) does not follow from the terms before it"
            )));
        }
        let trust = file.map_or(String::new(), |file| {
            format!("; it rests on the terms up to a({last}) in {}", file.name)
        });
        Ok(Fitted {
            form,
            offset,
            first,
            terms,
            numerator,
            trust,
        })
    }

    /// Every root of 1 - t^period is a pole of the full order, so the fraction is in lowest terms.
    pub fn series(self) -> Formula {
        let Fitted {
            form,
            offset,
            numerator,
            trust,
            ..
        } = self;
        let power = form.degree + 1;
        let mut one = vec![BigInt::ZERO; form.period * power + 1];
        one[0] = 1.into();
        let legend = format!(
            "for n >= {offset}, a(n) is the coefficient of t^n{trust}.\nThe denominator is (1 - {})^{power}, \
             and the numerator is {} at t = 1",
            if form.period == 1 {
                "t".into()
            } else {
                format!("t^{}", form.period)
            },
            numerator.iter().sum::<BigInt>()
        );
        let fraction = Fraction::new(by_power(numerator), by_power(times_denominator(one, form)));
        let expression = text::expression(&fraction, &[]);
        Formula { expression, legend }
    }

    /// Newton's form through n_i = n_0 + i p is the sum of D^i (n - n_0) ... (n - n_(i-1)) / (i! p^i),
    /// where D^i is the i-th difference. Horner's rule sums it over one denominator.
    pub fn polynomial(self) -> Formula {
        let (first, QuasiPolynomial { degree, period, .. }) = (self.first, self.form);
        let start = (first..first + period)
            .find(|&n| !self.terms[n].is_zero())
            .unwrap_or(first);
        let values = self.terms[start..].iter().step_by(period).take(degree + 1);
        let mut differences = Vec::from_iter(values.cloned());
        for i in (1..=degree).flat_map(|order| (order..=degree).rev()) {
            differences[i] = &differences[i] - &differences[i - 1];
        }
        let (mut sum, mut denominator) = (vec![differences[degree].clone()], BigInt::from(1));
        for i in (0..degree).rev() {
            denominator *= (i + 1) * period;
            sum.insert(0, &differences[i] * &denominator);
            for j in 0..sum.len() - 1 {
                sum[j] = &sum[j] - &sum[j + 1] * (start + i * period);
            }
        }
        let common = gcd_of(sum.iter().chain([&denominator]));
        let sum = Vec::from_iter(sum.iter().map(|x| x / &common));
        let class = match period {
            1 => String::new(),
            _ => format!(
                " that is {} modulo {period}, and 0 at the others",
                start % period
            ),
        };
        Formula {
            expression: text::polynomial(&sum, "n", &(denominator / common)),
            legend: format!(
                "a(n) is this polynomial of degree {degree} at every n >= {first}{class}{}",
                self.trust
            ),
        }
    }
}

/// The product with (1 - t^period)^(degree + 1), up to the length of the series.
fn times_denominator(mut series: Vec<BigInt>, form: QuasiPolynomial) -> Vec<BigInt> {
    for _ in 0..=form.degree {
        for n in (form.period..series.len()).rev() {
            series[n] = &series[n] - &series[n - form.period];
        }
    }
    series
}

fn by_power(coefficients: Vec<BigInt>) -> Vec<Polynomial> {
    let constant = |x: BigInt| Polynomial::from_iter((!x.is_zero()).then_some((Vec::new(), x)));
    coefficients.into_iter().map(constant).collect()
}

/// The counted terms of a file, which must hold a(`first`) to a(`last`) exactly.
fn terms_of(file: &BFile, first: usize, last: usize) -> Result<Terms> {
    let (name, values) = (
        &file.name,
        file.terms.values[..file.counted_terms()].to_vec(),
    );
    if let Some(modulus) = file.modulus {
        return Err(Error::Input(format!(
            "{name} is modulo {modulus}, and the formula needs exact terms"
        )));
    }
    if file.indexed && file.terms.first != first as i64 || values.len() <= last - first {
        return Err(Error::Input(format!(
            "the formula needs counted terms that start at a({first}) and reach a({last}), and {name} has {} from a({})",
            values.len(),
            file.terms.first
        )));
    }
    Ok(Terms {
        first: first as i64,
        values,
    })
}
