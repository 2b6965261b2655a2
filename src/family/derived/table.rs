//! A table T(n,k) as one sequence, read by antidiagonals or by the rows of a triangle.

use super::columns::{self, Column, Columns, FASTEST, Wanted};
use super::diagonal;
use super::entry::{Entry, has_no_rows};
use crate::engine::{Counting, Request};
use crate::family::arguments::{Arguments, Flag, Takes};
use crate::family::definition::{Applied, Erased, Family, Kind};
use crate::family::size::TableSize;
use crate::family::table_order::{TABLE, TABLE_FROM, TableOrder};
use crate::objects::{Listing, Walk};
use crate::{Error, Result};
use itertools::Itertools;
use std::sync::Arc;

/// A table takes the methods that apply to any of so many first columns.
const TELLING_COLUMNS: usize = 12;

pub struct Table {
    kind: &'static Kind,
    arguments: Arguments,
    sizes: Vec<(Flag, TableSize)>,
    order: TableOrder,
    methods: Vec<&'static str>,
}

impl Table {
    pub fn read(kind: &'static Kind, arguments: &Arguments, order: TableOrder) -> Result<Table> {
        let arguments = arguments.without(TABLE).without(TABLE_FROM);
        let mut sizes = Vec::new();
        for &flag in (kind.about)().flags {
            if matches!(flag.takes, Takes::Number(_) | Takes::Size(_)) {
                sizes.extend(arguments.parsed(flag, str::parse)?.map(|size| (flag, size)));
            }
        }
        if !sizes.iter().any(|(_, size): &(_, TableSize)| size.has_k()) {
            let cause = "a table needs a size that holds k, such as --rows k";
            return Err(Error::Input(cause.into()));
        }
        let mut table = Table {
            kind,
            arguments,
            sizes,
            order,
            methods: vec![FASTEST],
        };
        (order.from..=order.from + 2).try_for_each(|k| table.column(k).map(drop))?;
        let columns = (order.from..).take(TELLING_COLUMNS);
        let columns = Vec::from_iter(columns.filter_map(|k| table.column(k).ok()?));
        let methods = columns
            .iter()
            .flat_map(|column| column.applicable_methods());
        table.methods.extend(methods.map(|method| method.name));
        Ok(table)
    }

    fn column(&self, k: usize) -> Result<Column> {
        let sizes = self.sizes.iter();
        let arguments = sizes.fold(self.arguments.clone(), |all, (flag, size)| {
            all.with(*flag, size.with_k(k))
        });
        if has_no_rows(self.kind, &arguments) {
            return Ok(None);
        }
        match diagonal::read(self.kind, &arguments) {
            Ok(problem) => Ok(Some(problem.into())),
            Err(Error::Input(cause)) => Err(Error::Input(label(k) + &cause)),
            Err(error) => Err(error),
        }
    }

    fn entry(&self, index: usize) -> Result<Entry<Arc<dyn Family>>> {
        let (n, k) = self.order.place(index);
        Ok(Entry::new(self.column(k)?, n))
    }

    /// `method` counts the columns that it applies to.
    fn prepare(&self, method: &str, request: &Request) -> Result<Counting> {
        let places = (request.from..=request.to).map(|index| self.order.place(index));
        let by_column = places.clone().map(|(n, k)| (k, n)).into_group_map();
        let wanted = |(k, terms)| {
            let (column, label) = (self.column(k)?, label(k));
            Ok((
                k,
                Wanted {
                    column,
                    terms,
                    label,
                },
            ))
        };
        let columns: Columns = by_column
            .into_iter()
            .sorted()
            .map(wanted)
            .collect::<Result<_>>()?;
        columns::sums(&columns, places.map(|place| [place]), method, request)
    }
}

fn label(k: usize) -> String {
    format!("at k = {k}: ")
}

impl Erased for Table {
    fn name(&self) -> &'static str {
        (self.kind.about)().name
    }

    fn applicable_methods(&self) -> Vec<Applied<'_>> {
        let applied = self.methods.iter().unique().map(|&name| Applied {
            name,
            is_term_by_term: false,
            is_only_a_check: name != FASTEST,
            prepare: Box::new(move |request| self.prepare(name, request)),
        });
        applied.collect()
    }
}

impl Family for Table {
    fn arguments(&self) -> Vec<String> {
        let sizes = self.sizes.iter();
        let standard = sizes.fold(self.arguments.clone(), |all, (flag, size)| {
            all.with(*flag, size)
        });
        let flags = [(self.kind.about)().flags, &[TABLE, TABLE_FROM]].concat();
        self.order.added_to(&standard).words(&flags)
    }

    fn first(&self) -> usize {
        self.order.from
    }

    fn table_order(&self) -> Option<TableOrder> {
        Some(self.order)
    }

    fn term_key(&self, index: usize) -> String {
        (self.entry(index)).map_or_else(|error| error.to_string(), |entry| entry.key())
    }

    fn plain(&self, index: usize) -> Walk {
        self.entry(index).expect("a column that was read").plain()
    }

    fn listing(&self, index: usize) -> Result<Listing> {
        self.entry(index)?.listing()
    }
}
