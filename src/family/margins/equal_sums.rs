//! Matrices whose rows all have the same sum, and whose columns do, whatever those sums are.
//!
//! With g = gcd(R, C), the row sum is j C / g and the column sum j R / g for some j from 0 to g M.
//! So a term is the sum over j of a problem of `margins`, which has j for its n.

use super::listing;
use super::options::{COLUMNS, Margins, ROWS};
use crate::engine::{Counting, Method, Request, layout};
use crate::family::arguments::{Arguments, Flag, Takes};
use crate::family::derived::columns::{self, Columns, FASTEST, Wanted};
use crate::family::{About, Definition, Family, Size, register};
use crate::objects::{Listing, Rules, Symbol, Walk};
use crate::{Error, Result};
use itertools::Itertools;
use num_integer::Integer;
use std::sync::Arc;

const MAX_ENTRY: Flag = Flag::new(
    "max-entry",
    Takes::Text("M"),
    "the greatest entry, 1 if left out",
);
/// The greatest j.
const MAX_STEP: usize = 10_000;

struct EqualSums {
    rows: Size,
    columns: Size,
    max_entry: usize,
}

register!(EqualSums);

impl Definition for EqualSums {
    fn about() -> About {
        About {
            name: "equal-sums",
            summary: "matrices with entries 0..M whose row sums are all equal, as are their column sums",
            flags: &[ROWS, COLUMNS, MAX_ENTRY],
            examples: &[
                ("--rows n --columns n", 4),
                ("--rows 4 --columns n", 5),
                ("--rows n-1 --columns 3 --max-entry 2", 5),
                ("--rows 2 --columns 2n --max-entry 3", 2),
                ("--rows n --columns n --max-entry 0", 2),
            ],
        }
    }

    fn methods() -> Vec<Method<Self>> {
        let checks = [
            Method::new("power-sums", |this: &Self, request| {
                this.counting("power-sums", request)
            }),
            Method::new("roots", |this: &Self, request| {
                this.counting("roots", request)
            }),
        ];
        let fastest = Method::new(FASTEST, |this: &Self, request| {
            this.counting(FASTEST, request)
        });
        let all = [fastest]
            .into_iter()
            .chain(checks.map(|it| it.only_a_check_if(|_| true)));
        all.map(|method| method.term_by_term_if(|_| true)).collect()
    }

    fn read(arguments: &Arguments) -> Result<Self> {
        Ok(EqualSums {
            rows: arguments.needed_size(ROWS, "equal-sums")?,
            columns: arguments.needed_size(COLUMNS, "equal-sums")?,
            max_entry: arguments.number(MAX_ENTRY)?.unwrap_or(1),
        })
    }
}

impl Family for EqualSums {
    fn arguments(&self) -> Vec<String> {
        let sides = (Arguments::default().with(ROWS, self.rows)).with(COLUMNS, self.columns);
        match self.max_entry {
            1 => sides,
            limit => sides.with(MAX_ENTRY, limit),
        }
        .words(Self::about().flags)
    }

    fn first(&self) -> usize {
        Size::first_of_sides([self.rows, self.columns])
    }

    fn is_constant(&self) -> bool {
        self.rows.slope == 0 && self.columns.slope == 0
    }

    fn plain(&self, n: usize) -> Walk {
        let ([rows, columns], max_entry) = (self.sides(n), self.max_entry);
        Walk::new(SameAsFirst {
            rows,
            columns,
            max_entry,
        })
    }

    fn listing(&self, n: usize) -> Result<Listing> {
        let (margins, last) = self.by_step(n)?;
        listing::of_each((0..=last).map(|step| margins.at(step)).collect())
    }
}

impl EqualSums {
    fn sides(&self, n: usize) -> [usize; 2] {
        [self.rows, self.columns].map(|side| side.at(n).expect("an n from the first on"))
    }

    /// The problem in j of the term n, and its last j. A matrix without cells has only j = 0.
    fn by_step(&self, n: usize) -> Result<(Margins, usize)> {
        let [rows, columns] = self.sides(n);
        let common = rows.gcd(&columns).max(1);
        let last = if rows.min(columns) == 0 {
            0
        } else {
            common.saturating_mul(self.max_entry)
        };
        if last > MAX_STEP {
            return Err(Error::TooLarge(format!(
                "the job is too large: its rows can have more than {MAX_STEP} different sums"
            )));
        }
        let size = |slope: usize, constant: usize| Size {
            slope: slope as i64,
            constant: constant as i64,
        };
        let margins = Margins {
            rows: size(0, rows),
            columns: size(0, columns),
            row_sum: size(columns / common, 0),
            column_sum: Some(size(rows / common, 0)),
            max_entry: Some(self.max_entry),
        };
        Ok((margins, last))
    }

    fn counting(&self, method: &str, request: &Request) -> Result<Counting> {
        if request.from != request.to {
            return Err(layout::unsuitable());
        }
        let (margins, last) = self.by_step(request.to)?;
        let column = Wanted {
            column: Some(Arc::new(margins)),
            terms: Vec::from_iter(0..=last),
            label: String::new(),
        };
        let sum = (0..=last).map(|step| (step, 0));
        columns::sums(
            &Columns::from([(0, column)]),
            [sum].into_iter(),
            method,
            request,
        )
    }
}

/// The definition: every whole line has the sum of the first of its kind.
struct SameAsFirst {
    rows: usize,
    columns: usize,
    max_entry: usize,
}

impl Rules for SameAsFirst {
    fn cells(&self) -> usize {
        self.rows * self.columns
    }

    fn next_symbol(&mut self, filled: &[Symbol], least: Symbol) -> Option<Symbol> {
        let mut entries = (least..Symbol::MAX).take_while(|&x| usize::from(x) <= self.max_entry);
        entries.find(|&x| {
            let cells = Vec::from_iter(filled.iter().chain([&x]).map(|&x| usize::from(x)));
            let rows = cells.chunks_exact(self.columns);
            let whole_columns = 0..cells.len().saturating_sub(self.cells() - self.columns);
            let column_sum = |j: usize| cells[j..].iter().step_by(self.columns).sum::<usize>();
            rows.map(|row| row.iter().sum::<usize>()).all_equal()
                && whole_columns.map(column_sum).all_equal()
        })
    }
}
