//! Between a [`Problem`], its family, and the words that name it.

use super::arguments::{Arguments, Flag};
use super::definition::{Family, Kind, families};
use super::derived;
use super::problem::{Problem, Spelling};
use super::table_order::{TABLE, TABLE_FROM};
use crate::{Error, Result};
use itertools::Itertools;
use std::fmt;
use std::str::FromStr;

/// The family with this name.
pub fn named(name: &str) -> Result<&'static Kind> {
    let name_of = |kind: &&Kind| (kind.about)().name;
    let found = families().into_iter().find(|kind| name_of(kind) == name);
    found.ok_or_else(|| {
        Error::Input(format!(
            "{name:?} is neither an A-number nor a family; the families are {}",
            families().iter().map(name_of).join(", ")
        ))
    })
}

/// The checked problem that these options make of a family.
pub fn read(kind: &'static Kind, arguments: &Arguments) -> Result<Problem> {
    let about = (kind.about)();
    let is_known = |name: &&String| flags(kind).iter().any(|flag| flag.name == *name);
    if let Some(name) = arguments.0.keys().find(|name| !is_known(name)) {
        return Err(Error::Input(format!(
            "--{name} has no meaning for {}",
            about.name
        )));
    }
    standard(derived::read(kind, arguments)?)
}

fn standard(mut family: Box<dyn Family>) -> Result<Problem> {
    family.check()?;
    let spelled = || Problem::Other(Spelling::new(words(&*family)));
    Ok(family.variant().unwrap_or_else(spelled))
}

fn words(family: &dyn Family) -> Vec<String> {
    [vec![family.name().to_owned()], family.arguments()].concat()
}

fn from_words(words: &[String]) -> Result<Box<dyn Family>> {
    let (kind, arguments) = kind_and_arguments(words)?;
    derived::read(kind, &arguments)
}

/// The family that the first word names, and the options in the others.
pub fn kind_and_arguments(words: &[String]) -> Result<(&'static Kind, Arguments)> {
    let kind = named(words.first().map_or("", |name| name))?;
    Ok((kind, Arguments::parse(&words[1..], &flags(kind))?))
}

/// The words of a text, as a shell would split it.
pub fn split(text: &str) -> Result<Vec<String>> {
    shlex::split(text)
        .ok_or_else(|| Error::Input(format!("{text:?} has a quote that does not end")))
}

/// The options of a family, with those that every family takes.
fn flags(kind: &Kind) -> Vec<Flag> {
    [(kind.about)().flags, &[TABLE, TABLE_FROM]].concat()
}

impl Problem {
    /// The first n that has a term.
    pub fn first(&self) -> usize {
        self.family().map_or(0, |family| family.first())
    }

    /// The words that name the problem on the command line.
    pub fn arguments(&self) -> Vec<String> {
        match self {
            Problem::Other(spelling) => spelling.words().to_vec(),
            _ => self.family().map_or(Vec::new(), |family| words(&*family)),
        }
    }

    /// Checks the problem and puts it in its one standard form.
    pub(crate) fn checked(self) -> Result<Problem> {
        standard(self.family()?)
    }

    /// It fails only for a spelling that was never checked.
    pub(crate) fn family(&self) -> Result<Box<dyn Family>> {
        if let Problem::Other(spelling) = self {
            return from_words(spelling.words());
        }
        let owner = families().iter().find_map(|kind| (kind.from_variant)(self));
        Ok(owner.expect("every variant has its family"))
    }
}

impl FromStr for Problem {
    type Err = Error;

    /// Reads a family with its options, as on the command line: `latin --rows 4 --reduced`.
    fn from_str(text: &str) -> Result<Problem> {
        standard(from_words(&split(text)?)?)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.arguments().join(" "))
    }
}
