//! The options of a family, and the values that a user gave them.

use super::size::{Size, natural};
use crate::{Error, Result};
use std::collections::BTreeMap;

/// The most rows that any problem may have.
pub const MAX_ROWS: usize = 1000;

/// An option of a family. Families that use one name must agree on whether it takes a value.
#[derive(Clone, Copy)]
pub struct Flag {
    /// Without the dashes.
    pub name: &'static str,
    pub takes: Takes,
    pub help: &'static str,
}

/// What follows an option. The text is its placeholder in `--help`.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Nothing,
    /// A whole number.
    Number(&'static str),
    /// A [`Size`], which the family itself evaluates at each n.
    Size(&'static str),
    Text(&'static str),
    /// Text, and the option may be repeated.
    Texts(&'static str),
}

impl Flag {
    pub const fn new(name: &'static str, takes: Takes, help: &'static str) -> Flag {
        Flag { name, takes, help }
    }
}

pub const ROWS: Flag = Flag::new(
    "rows",
    Takes::Number("R"),
    "the number of rows, or an expression such as n or 2n+2",
);

/// The options given, by name, each with its values.
#[derive(Clone, Debug, Default)]
pub struct Arguments(pub BTreeMap<String, Vec<String>>);

impl Arguments {
    /// Reads `--name value`, `--name=value` and `--name`.
    pub(super) fn parse(words: &[String], flags: &[Flag]) -> Result<Arguments> {
        let (mut arguments, mut words) = (Arguments::default(), words.iter());
        while let Some(word) = words.next() {
            let (option, attached) = word.split_once('=').unzip();
            let name = option.unwrap_or(word).strip_prefix("--");
            let flag = (flags.iter().find(|flag| Some(flag.name) == name))
                .ok_or_else(|| Error::Input(format!("{word:?} is no option of this family")))?;
            let value = match (flag.takes, attached) {
                (Takes::Nothing, None) => None,
                (Takes::Nothing, Some(_)) => {
                    return Err(Error::Input(format!("--{} takes no value", flag.name)));
                }
                (_, Some(value)) => Some(value),
                (_, None) => Some(&**words.next().ok_or_else(|| needs_a_value(flag))?),
            };
            let values = arguments.0.entry(flag.name.into()).or_default();
            values.extend(value.map(String::from));
        }
        Ok(arguments)
    }

    /// The inverse of `parse`, with the options in the order of `flags`.
    pub(super) fn words(&self, flags: &[Flag]) -> Vec<String> {
        let mut words = Vec::new();
        for flag in flags.iter().filter(|&&flag| self.has(flag)) {
            let option = format!("--{}", flag.name);
            if flag.takes == Takes::Nothing {
                words.push(option.clone());
            }
            for value in self.texts(*flag) {
                words.extend([option.clone(), value.clone()]);
            }
        }
        words
    }

    pub fn with(&self, flag: Flag, value: impl ToString) -> Arguments {
        let mut changed = self.clone();
        changed.0.insert(flag.name.into(), vec![value.to_string()]);
        changed
    }

    pub fn without(&self, flag: Flag) -> Arguments {
        let mut changed = self.clone();
        changed.0.remove(flag.name);
        changed
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.0.contains_key(flag.name)
    }

    pub fn texts(&self, flag: Flag) -> &[String] {
        self.0.get(flag.name).map_or(&[], |values| values)
    }

    pub fn text(&self, flag: Flag) -> Result<Option<&str>> {
        match self.texts(flag) {
            [] => Ok(None),
            [text] => Ok(Some(text)),
            _ => Err(Error::Input(format!("--{} is given twice", flag.name))),
        }
    }

    pub fn number(&self, flag: Flag) -> Result<Option<usize>> {
        self.parsed(flag, natural)
    }

    pub fn size(&self, flag: Flag) -> Result<Option<Size>> {
        self.parsed(flag, str::parse)
    }

    /// A size that a `family` cannot do without.
    pub fn needed_size(&self, flag: Flag, family: &str) -> Result<Size> {
        let missing = || Error::Input(format!("{family} needs --{}, {}", flag.name, flag.help));
        self.size(flag)?.ok_or_else(missing)
    }

    /// The value of `--rows`, for a `family` that cannot do without it.
    pub fn rows(&self, family: &str) -> Result<usize> {
        (self.number(ROWS)?).ok_or_else(|| Error::Input(format!("{family} needs --rows R")))
    }

    pub fn refuse_together(&self, one: Flag, other: Flag) -> Result<()> {
        if !(self.has(one) && self.has(other)) {
            return Ok(());
        }
        Err(Error::Input(format!(
            "--{} cannot be used with --{}",
            one.name, other.name
        )))
    }

    pub fn parsed<T>(&self, flag: Flag, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>> {
        let value = |text| {
            parse(text).map_err(|cause| {
                Error::Input(format!(
                    "invalid value {text:?} for --{}: {cause}",
                    flag.name
                ))
            })
        };
        self.text(flag)?.map(value).transpose()
    }
}

fn needs_a_value(flag: &Flag) -> Error {
    Error::Input(format!("--{} needs a value", flag.name))
}

pub fn check_rows(rows: usize) -> Result<()> {
    if (1..=MAX_ROWS).contains(&rows) {
        return Ok(());
    }
    Err(Error::Input(format!(
        "--rows must be from 1 to {MAX_ROWS}, not {rows}"
    )))
}

/// The words `--rows R`.
pub fn rows_words(rows: usize) -> Vec<String> {
    vec!["--rows".into(), rows.to_string()]
}
