//! Matrices whose rows all have one sum, and whose columns all have one sum.
//!
//! A method gets the proper shapes of its request from [`Margins::counting`], and their bound from
//! [`bound::upper`]. docs/methods/margins.md tells which method serves when.

mod bound;
pub mod ehrhart;
mod equal_sums;
mod known;
mod listing;
mod options;
mod plain;
mod power_sums;
pub mod relations;
pub mod roots;
pub mod shape;
#[cfg(test)]
mod tests;

use super::arguments::Arguments;
use super::{About, Definition, Family, FixedRows, Provable, QuasiPolynomial, Size, register};
use crate::Result;
use crate::engine::{Counting, Method, Request};
use crate::objects::{Listing, Walk};
use known::Term;
use options::Margins;
use shape::Shape;

register!(Margins);

impl Definition for Margins {
    fn about() -> About {
        About {
            name: "margins",
            summary: "matrices with entries 0..M, one sum in every row and one in every column",
            flags: options::FLAGS,
            examples: &[
                ("--rows n --columns n --row-sum 2", 5),
                ("--rows n --columns n --row-sum n-3", 5),
                ("--rows n --columns n --row-sum 5 --max-entry 2", 4),
                ("--rows 2n --columns n --row-sum 2 --max-entry 3", 3),
                ("--rows n --columns 4 --row-sum 2", 6),
                ("--rows 3 --columns 3n --row-sum n", 2),
                ("--rows 3 --columns 3 --row-sum n --max-entry none", 6),
                ("--rows 2 --columns n --row-sum 6 --max-entry none", 6),
                ("--rows n-1 --columns 3 --row-sum 3 --column-sum 2", 4),
                ("--rows 2 --columns 2 --row-sum n --max-entry 0", 2),
            ],
        }
    }

    fn methods() -> Vec<Method<Self>> {
        vec![
            Method::new("power-sums", |this: &Margins, request| {
                this.counting(request, power_sums::counting)
            })
            .term_by_term_if(|this| !this.has_fixed_sums()),
            relations::method::method(),
            Method::new("roots", |this: &Margins, request| {
                this.counting(request, |shapes| roots::counting(shapes, request))
            })
            .term_by_term_if(|this| !this.has_fixed_line()),
            Method::new("ehrhart", |this: &Margins, request| {
                this.counting(request, |shapes| ehrhart::counting(shapes, request))
            })
            .only_if(|this| ehrhart::polytope(this).is_some()),
        ]
    }

    fn read(arguments: &Arguments) -> Result<Self> {
        Margins::of_arguments(arguments)
    }
}

impl Family for Margins {
    fn arguments(&self) -> Vec<String> {
        self.words()
    }

    fn first(&self) -> usize {
        Size::first_of_sides([self.rows, self.columns])
    }

    fn is_constant(&self) -> bool {
        let mut sizes = [self.rows, self.columns, self.row_sum]
            .into_iter()
            .chain(self.column_sum);
        sizes.all(|size| size.slope == 0)
    }

    fn term_key(&self, n: usize) -> String {
        match Term::of(self.at(n)) {
            Ok(Term::Known(value)) => value.to_string(),
            Ok(Term::Proper(shape)) => shape.key(),
            Err(_) => format!("margins {} at {n}", self.words().join(" ")),
        }
    }

    fn plain(&self, n: usize) -> Walk {
        plain::walk(self.at(n))
    }

    fn listing(&self, n: usize) -> Result<Listing> {
        listing::of(self.at(n))
    }

    fn provable(&self) -> Option<Provable> {
        let (fixed, growing, sum) = match self.rows.slope {
            0 => (self.rows, self.columns, self.column_sum?),
            _ => (self.columns, self.rows, self.row_sum),
        };
        let is_proper = [fixed.slope, sum.slope] == [0, 0]
            && growing.slope > 0
            && (1..fixed.constant).contains(&sum.constant);
        (is_proper && self.max_entry == Some(1) && self.always_adds_up()).then_some(
            Provable::Margins(FixedRows {
                rows: fixed.constant as usize,
                column_sum: sum.constant as usize,
                growth: growing.slope as usize,
                extra: growing.constant,
            }),
        )
    }

    fn quasi_polynomial(&self) -> Option<QuasiPolynomial> {
        ehrhart::form(self)
    }
}

impl Margins {
    /// Hands the proper shapes of `request`, in order, to a `method` that gives their counts, and
    /// fills in the other terms. The method is not called if there are none.
    fn counting(
        &self,
        request: &Request,
        method: impl FnOnce(&[Shape]) -> Result<Counting>,
    ) -> Result<Counting> {
        // Largest first, so that a refusal names the term asked for.
        let terms = (request.from..=request.to)
            .rev()
            .map(|n| Term::of(self.at(n)));
        let mut terms: Vec<_> = terms.collect::<Result<_>>()?;
        terms.reverse();
        known::fill_in(&terms, method)
    }
}
