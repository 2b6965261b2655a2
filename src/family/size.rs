//! Sizes as typed: a number, or a linear expression in n such as `3n`, `3*n` or `2n+1`.

use std::fmt;
use std::str::FromStr;

/// The greatest size of a number in an expression, so that no value overflows.
const MAX_NUMBER: i64 = 1_000_000_000;

/// `slope` n + `constant`. The slope is not negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub slope: i64,
    pub constant: i64,
}

impl Size {
    /// `None` where it is negative.
    pub fn at(self, n: usize) -> Option<usize> {
        usize::try_from(self.slope * n as i64 + self.constant).ok()
    }

    /// The first n from which no side is negative.
    pub fn first_of_sides(sides: [Size; 2]) -> usize {
        let firsts = sides.map(|side| side.first_at_least(0));
        firsts.into_iter().flatten().fold(0, usize::max)
    }

    /// The first n at which it is `least` or more, if there is one.
    pub fn first_at_least(self, least: usize) -> Option<usize> {
        match usize::try_from(least as i64 - self.constant) {
            Err(_) | Ok(0) => Some(0),
            Ok(_) if self.slope == 0 => None,
            Ok(lacking) => Some(lacking.div_ceil(self.slope as usize)),
        }
    }
}

/// The coefficient of each of `variables` in a linear expression, and its constant.
fn coefficients<const N: usize>(
    text: &str,
    variables: [&str; N],
) -> Result<([i64; N], i64), String> {
    let malformed =
        || "it must be a whole number, or an expression such as n, 3n or 2n+1".to_owned();
    let signed = text.replace('\u{2212}', "-").replace('-', "+-");
    let signed = signed.trim();
    let (mut slopes, mut constant) = ([0; N], 0);
    for term in signed.strip_prefix('+').unwrap_or(signed).split('+') {
        let (sign, term) = (term.trim().strip_prefix('-')).map_or((1, term), |rest| (-1, rest));
        let term = term.trim();
        let variable = variables.iter().position(|&name| term.ends_with(name));
        let digits =
            match variable.map(|index| term[..term.len() - variables[index].len()].trim_end()) {
                None => term,
                Some("") => "1",
                Some(factor) => factor.strip_suffix('*').unwrap_or(factor).trim_end(),
            };
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(malformed());
        }
        let sum: &mut i64 = variable.map_or(&mut constant, |index| &mut slopes[index]);
        let total = digits
            .parse()
            .ok()
            .and_then(|x: i64| sum.checked_add(sign * x));
        *sum = (total.filter(|x| x.abs() <= MAX_NUMBER)).ok_or("it is far too large")?;
    }
    Ok((slopes, constant))
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Size, String> {
        if text.parse().is_ok_and(TableSize::has_k) {
            return Err("only the sizes of `enumerant table` hold k".into());
        }
        match coefficients(text, ["n"])? {
            ([..0], _) => Err("it is negative for large n".into()),
            ([0], ..0) => Err("it must not be negative".into()),
            ([slope], constant) => Ok(Size { slope, constant }),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (at_zero, for_each_k) = (*self, Size::default());
        TableSize {
            at_zero,
            for_each_k,
        }
        .fmt(out)
    }
}

/// A size that may hold k and the product kn, as well as n.
#[derive(Clone, Copy)]
pub struct TableSize {
    at_zero: Size,
    for_each_k: Size,
}

impl TableSize {
    pub fn has_k(self) -> bool {
        self.for_each_k != Size::default()
    }

    pub fn with_k(self, k: usize) -> Size {
        Size {
            slope: self.at_zero.slope + self.for_each_k.slope * k as i64,
            constant: self.at_zero.constant + self.for_each_k.constant * k as i64,
        }
    }
}

impl FromStr for TableSize {
    type Err = String;

    fn from_str(text: &str) -> Result<TableSize, String> {
        let products = ["nk", "k*n", "n*k", "k * n", "n * k"].into_iter();
        let text = products.fold(text.to_owned(), |text, product| text.replace(product, "kn"));
        let ([kn, n, k], constant) = coefficients(&text, ["kn", "n", "k"])?;
        let size = |slope, constant| Size { slope, constant };
        Ok(TableSize {
            at_zero: size(n, constant),
            for_each_k: size(kn, k),
        })
    }
}

impl fmt::Display for TableSize {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Size { slope, constant } = self.at_zero;
        let (kn, k) = (self.for_each_k.slope, self.for_each_k.constant);
        let terms = [(kn, "kn"), (slope, "n"), (k, "k"), (constant, "")];
        let term = |(factor, variable): (i64, &str)| match (factor, variable) {
            (0, _) => String::new(),
            (1, "kn" | "n" | "k") => format!("+{variable}"),
            (-1, "kn" | "n" | "k") => format!("-{variable}"),
            _ => format!("{factor:+}{variable}"),
        };
        match terms.map(term).concat().trim_start_matches('+') {
            "" => out.write_str("0"),
            text => out.write_str(text),
        }
    }
}

/// Reads a whole number from 0 up, with a message that suits a negative or huge one.
pub fn natural(text: &str) -> Result<usize, String> {
    text.trim().parse().map_err(|_| {
        let digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let cause = if digits {
            "it is far too large"
        } else {
            "it must be a whole number, 0 or more"
        };
        cause.to_owned()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_reads_and_prints_in_one_form() {
        for (typed, standard) in [
            ("8", "8"),
            ("n", "n"),
            ("3*n", "3n"),
            (" 1 + 2 * n ", "2n+1"),
            ("n\u{2212}1", "n-1"),
            ("-1+n+n", "2n-1"),
            ("0n", "0"),
        ] {
            assert_eq!(typed.parse::<Size>().unwrap().to_string(), standard);
        }
    }

    #[test]
    fn a_table_may_have_the_product_of_k_and_n() {
        for typed in ["2kn+k-1", "k + 2*n*k - 1", "nk + k * n + k - 1"] {
            let size: TableSize = typed.parse().unwrap();
            assert_eq!(size.to_string(), "2kn+k-1");
            assert_eq!(size.with_k(3).to_string(), "6n+2");
        }
    }

    #[test]
    fn malformed_negative_and_huge_sizes_are_refused() {
        let huge = "99999999999999999999";
        for typed in [
            "", "-1", "5-n", "n^2", "nn", "2n+", "n/2", "1 2", "*n", "k", "é", huge,
        ] {
            assert!(typed.parse::<Size>().is_err(), "{typed}");
        }
    }

    #[test]
    fn a_size_is_evaluated_only_where_it_is_not_negative() {
        let size: Size = "2n-3".parse().unwrap();
        assert_eq!([1, 2].map(|n| size.at(n)), [None, Some(1)]);
        assert_eq!(
            [0, 1, 2].map(|least| size.first_at_least(least)),
            [2, 2, 3].map(Some)
        );
    }
}
