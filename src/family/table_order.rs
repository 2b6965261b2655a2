//! How the entries T(n,k) of a table stand in a sequence, and the options that say so.

use super::arguments::{Arguments, Flag, Takes};
use crate::{Error, Result};

pub const TABLE: Flag = Flag::new(
    "table",
    Takes::Text("ORDER"),
    "the sizes may hold k, and the terms are T(n,k) by antidiagonals or as a triangle",
);
pub const TABLE_FROM: Flag = Flag::new(
    "table-from",
    Takes::Number("M"),
    "the first n, k and index of a table [default: 0]",
);

const MAX_FROM: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub struct TableOrder {
    pub is_triangle: bool,
    /// The first n, the first k and the first index.
    pub from: usize,
}

impl TableOrder {
    pub(super) fn read(arguments: &Arguments) -> Result<Option<TableOrder>> {
        let from = arguments.number(TABLE_FROM)?;
        let is_triangle = match (arguments.text(TABLE)?, from) {
            (None, None) => return Ok(None),
            (_, Some(from)) if from > MAX_FROM => {
                return Err(Error::TooLarge(format!(
                    "a table starts at {MAX_FROM} at the latest, not at {from}"
                )));
            }
            (Some("antidiagonals"), _) => false,
            (Some("triangle"), _) => true,
            _ => {
                let cause = "a table needs --table antidiagonals or --table triangle";
                return Err(Error::Input(cause.into()));
            }
        };
        let from = from.unwrap_or(0);
        Ok(Some(TableOrder { is_triangle, from }))
    }

    /// The inverse of `read`.
    pub fn added_to(self, arguments: &Arguments) -> Arguments {
        let order = if self.is_triangle {
            "triangle"
        } else {
            "antidiagonals"
        };
        match self.from {
            0 => arguments.with(TABLE, order),
            from => arguments.with(TABLE, order).with(TABLE_FROM, from),
        }
    }

    /// The antidiagonal, or the row of the triangle, that has this index. The first is 0.
    pub fn line(self, index: usize) -> usize {
        ((8 * (index - self.from) + 1).isqrt() - 1) / 2
    }

    /// The n and the k of an index.
    pub fn place(self, index: usize) -> (usize, usize) {
        let line = self.line(index);
        let along = index - self.from - line * (line + 1) / 2;
        match self.is_triangle {
            true => (self.from + line, self.from + along),
            false => (self.from + along, self.from + line - along),
        }
    }

    /// The last index with n, or on antidiagonals n + k, up to `to`; `None` if there is none.
    pub fn last_index(self, to: usize) -> Option<usize> {
        let line = to.checked_sub(if self.is_triangle { 1 } else { 2 } * self.from)?;
        Some(
            self.from
                + line
                    .saturating_add(1)
                    .saturating_mul(line.saturating_add(2))
                    / 2
                - 1,
        )
    }
}
