//! Tables T(n,k), counted as the sequences of their b-files.

use crate::family::table_order::TableOrder;
use crate::monitor::{Monitor, Silent};
use crate::run::job::MAX_N;
use crate::run::{Options, count_with};
use crate::{BigInt, Error, Result, Sequence, Terms};

/// The entries of a table.
#[derive(Clone, Debug)]
pub struct Table {
    order: TableOrder,
    terms: Terms,
}

impl Table {
    /// Each (n, k) with its T(n,k), in the order of the b-file.
    pub fn entries(&self) -> impl Iterator<Item = ((usize, usize), &BigInt)> {
        (self.terms.iter()).map(|(index, entry)| (self.order.place(index as usize), entry))
    }

    /// The entries as the terms of a sequence.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }
}

/// The entries with n + k up to `to`, or for a triangle with n up to `to`.
///
/// ```
/// use enumerant::{Options, Sequence, table};
///
/// let squares = Sequence::table("margins --rows n --columns n --row-sum k", true, None)?;
/// let counted = table(&squares, 4, &Options::default())?;
/// assert!(counted.entries().any(|entry| entry == ((4, 2), &90.into())));
/// # Ok::<(), enumerant::Error>(())
/// ```
pub fn table(sequence: &Sequence, to: usize, options: &Options) -> Result<Table> {
    table_with(sequence, to, options, &Silent)
}

/// As [`table()`], with a monitor that hears of the progress and may cancel it.
pub fn table_with(
    sequence: &Sequence,
    to: usize,
    options: &Options,
    monitor: &dyn Monitor,
) -> Result<Table> {
    Ok(Table {
        order: sequence.table_order()?,
        terms: count_with(sequence, Some(last_index(sequence, to)?), options, monitor)?,
    })
}

/// Where the b-file of [`table()`] ends.
pub(crate) fn last_index(sequence: &Sequence, to: usize) -> Result<usize> {
    match sequence.table_order()?.last_index(to) {
        Some(last @ ..=MAX_N) => Ok(last),
        Some(_) => Err(Error::TooLarge(format!(
            "--to {to} is too large: a table has at most {MAX_N} entries"
        ))),
        None => Err(Error::Input(format!(
            "the table has no entry up to --to {to}"
        ))),
    }
}
