//! Sequences made of many problems of one family: diagonals, whose rows grow with n, and tables.

pub mod columns;
mod diagonal;
mod entry;
mod table;
#[cfg(test)]
mod tests;

use super::arguments::Arguments;
use super::definition::{Family, Kind};
use super::table_order::TableOrder;
use crate::Result;

/// The checked problem that these options make of a family.
pub fn read(kind: &'static Kind, arguments: &Arguments) -> Result<Box<dyn Family>> {
    match TableOrder::read(arguments)? {
        Some(order) => Ok(Box::new(table::Table::read(kind, arguments, order)?)),
        None => diagonal::read(kind, arguments),
    }
}
