//! The sequence that a user means by an A-number, or by a family with its options.

use super::sequence::Sequence;
use crate::family::arguments::Arguments;
use crate::family::table_order::{TABLE, TableOrder};
use crate::{Error, Result, family};
use std::str::FromStr;

impl Sequence {
    /// A table T(n,k), from its A-number or from a family with a size that holds k, such as
    /// `patterns --rows k --avoid 11`. A family's table is read by antidiagonals unless it is a
    /// `triangle`, and its n, k and index start at `from`, or else at 0.
    pub fn table(text: &str, triangle: bool, from: Option<usize>) -> Result<Sequence> {
        let (name, arguments) = name_and_arguments(text)?;
        Sequence::named_table(&name, &arguments, triangle, from)
    }

    pub(crate) fn named(name: &str, arguments: &Arguments) -> Result<Sequence> {
        if !is_a_number(name) {
            return Sequence::new(family::read(family::named(name)?, arguments)?);
        }
        let sequence = Sequence::oeis(name)?;
        match arguments.0.keys().next() {
            Some(option) => Err(meaningless(&format!("--{option}"), name)),
            None => Ok(sequence),
        }
    }

    pub(crate) fn named_table(
        name: &str,
        arguments: &Arguments,
        is_triangle: bool,
        from: Option<usize>,
    ) -> Result<Sequence> {
        let asked = TableOrder {
            is_triangle,
            from: from.unwrap_or(0),
        };
        let sequence = match is_a_number(name) || arguments.has(TABLE) {
            true => Sequence::named(name, arguments)?,
            false => Sequence::named(name, &asked.added_to(arguments))?,
        };
        let order = sequence.table_order()?;
        if is_triangle && !order.is_triangle || from.is_some_and(|from| from != order.from) {
            return Err(Error::Input(format!(
                "{sequence} has its own order and start, so leave out --triangle and --from"
            )));
        }
        Ok(sequence)
    }

    pub(crate) fn table_order(&self) -> Result<TableOrder> {
        self.family().table_order().ok_or_else(|| {
            Error::Input(format!(
                "{self} is not a table; `enumerant count` gives its terms"
            ))
        })
    }
}

impl FromStr for Sequence {
    type Err = Error;

    /// Reads an A-number, or a family with its options, as on the command line.
    fn from_str(text: &str) -> Result<Sequence> {
        let (name, arguments) = name_and_arguments(text)?;
        Sequence::named(&name, &arguments)
    }
}

fn name_and_arguments(text: &str) -> Result<(String, Arguments)> {
    let words = family::split(text)?;
    let arguments = match &words[..] {
        [name] if is_a_number(name) => Arguments::default(),
        [name, more, ..] if is_a_number(name) => return Err(meaningless(more, name)),
        _ => family::kind_and_arguments(&words)?.1,
    };
    Ok((words[0].clone(), arguments))
}

fn is_a_number(name: &str) -> bool {
    name.contains(|x: char| x.is_ascii_digit())
}

fn meaningless(word: &str, name: &str) -> Error {
    Error::Input(format!("{word} has no meaning for {name}"))
}
