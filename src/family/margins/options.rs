//! The options of the family, and the sizes that they give for each n.

use crate::family::arguments::{Arguments, Flag, Takes};
use crate::family::{Size, natural};
use crate::{Error, Result};

pub const ROWS: Flag = Flag::new("rows", Takes::Size("R"), "the number of rows");
pub const COLUMNS: Flag = Flag::new("columns", Takes::Size("C"), "the number of columns");
const ROW_SUM: Flag = Flag::new("row-sum", Takes::Size("S"), "the sum of every row");
const COLUMN_SUM: Flag = Flag::new(
    "column-sum",
    Takes::Size("T"),
    "the sum of every column, which is R S / C if left out",
);
const MAX_ENTRY: Flag = Flag::new(
    "max-entry",
    Takes::Text("M"),
    "the greatest entry: a number, 1 if left out, or none",
);
pub const FLAGS: &[Flag] = &[ROWS, COLUMNS, ROW_SUM, COLUMN_SUM, MAX_ENTRY];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Margins {
    pub rows: Size,
    pub columns: Size,
    pub row_sum: Size,
    /// `None` if it was left out and R S / C is no linear expression.
    pub column_sum: Option<Size>,
    /// `None` for no limit.
    pub max_entry: Option<usize>,
}

/// The sizes for one n. The sums may be negative, and need not add up.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub rows: i128,
    pub columns: i128,
    pub row_sum: i128,
    pub column_sum: i128,
    /// At most either sum, unless that is negative.
    pub max_entry: i128,
}

impl Margins {
    pub fn of_arguments(arguments: &Arguments) -> Result<Margins> {
        let needed = |flag| arguments.needed_size(flag, "margins");
        let max_entry = match arguments.text(MAX_ENTRY)? {
            None => Some(1),
            Some(text) if text.trim().eq_ignore_ascii_case("none") => None,
            Some(text) => Some(natural(text).map_err(|cause| {
                Error::Input(format!(
                    "invalid value {text:?} for --max-entry: {cause} (`none` lifts the limit)"
                ))
            })?),
        };
        let mut margins = Margins {
            rows: needed(ROWS)?,
            columns: needed(COLUMNS)?,
            row_sum: needed(ROW_SUM)?,
            column_sum: arguments.size(COLUMN_SUM)?,
            max_entry,
        };
        margins.column_sum = margins.column_sum.or(margins.implied_column_sum());
        Ok(margins)
    }

    /// The standard form leaves out what follows from the rest.
    pub fn words(&self) -> Vec<String> {
        let column_sum = self.column_sum.filter(|_| !self.always_adds_up());
        let max_entry = match self.max_entry {
            None => Some("none".to_owned()),
            Some(1) => None,
            Some(limit) => Some(limit.to_string()),
        };
        let values = [
            Some(self.rows.to_string()),
            Some(self.columns.to_string()),
            Some(self.row_sum.to_string()),
            column_sum.map(|sum| sum.to_string()),
            max_entry,
        ];
        let option = |(flag, value): (&Flag, Option<_>)| Some([format!("--{}", flag.name), value?]);
        FLAGS
            .iter()
            .zip(values)
            .filter_map(option)
            .flatten()
            .collect()
    }

    /// R S / C, if that is a linear expression with whole coefficients.
    fn implied_column_sum(&self) -> Option<Size> {
        let product = |a: Size, b: Size| {
            let [a, b] = [a, b].map(|size| [size.constant, size.slope].map(i128::from));
            [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[1] * b[1]]
        };
        let total = product(self.rows, self.row_sum);
        let [c0, c1] = [self.columns.constant, self.columns.slope].map(i128::from);
        let (slope, constant) = match c1 {
            0 => (total[1].checked_div(c0)?, total[0] / c0),
            _ => (total[2] / c1, (total[1] - total[2] / c1 * c0) / c1),
        };
        let quotient = Size {
            slope: slope.try_into().ok()?,
            constant: constant.try_into().ok()?,
        };
        (product(self.columns, quotient) == total).then_some(quotient)
    }

    /// Whether the column sum is linear in n, and the margins add up for every n.
    pub fn always_adds_up(&self) -> bool {
        self.column_sum.is_some() && self.column_sum == self.implied_column_sum()
    }

    /// Whether both sides grow while the sums stay, or those of the complement do.
    pub fn has_fixed_sums(&self) -> bool {
        let slope = i128::from(self.row_sum.slope);
        let full = |limit: usize| limit as i128 * i128::from(self.columns.slope);
        (self.rows.slope > 0 && self.columns.slope > 0)
            && (slope == 0 || self.max_entry.map(full) == Some(slope))
    }

    /// Whether the rows keep their length and their sum, or the columns do.
    pub fn has_fixed_line(&self) -> bool {
        let are_fixed = |length: Size, sum: Size| length.slope == 0 && sum.slope == 0;
        are_fixed(self.columns, self.row_sum)
            || self.column_sum.is_some_and(|sum| are_fixed(self.rows, sum))
    }

    /// Where a column sum that was left out is no integer it is rounded, and so does not add up.
    pub fn at(&self, n: usize) -> Sizes {
        let value = |size: Size| i128::from(size.slope) * n as i128 + i128::from(size.constant);
        let [rows, columns, row_sum] = [self.rows, self.columns, self.row_sum].map(value);
        let implied = || {
            rows.saturating_mul(row_sum)
                .checked_div(columns)
                .unwrap_or(0)
        };
        let column_sum = self.column_sum.map_or_else(implied, value);
        let room = row_sum.min(column_sum).max(0);
        Sizes {
            rows,
            columns,
            row_sum,
            column_sum,
            max_entry: self.max_entry.map_or(room, |limit| room.min(limit as i128)),
        }
    }
}

impl Sizes {
    /// Whether any matrix has these margins. It does if the constant matrix of fractions does,
    /// since a transport problem with whole bounds has whole solutions.
    pub fn are_feasible(&self) -> bool {
        let total = self.rows.saturating_mul(self.row_sum);
        let fits = (0..=self.max_entry.saturating_mul(self.columns)).contains(&self.row_sum);
        total == self.columns.saturating_mul(self.column_sum) && (self.rows == 0 || fits)
    }
}
