//! A problem together with the indexing of its terms.

use super::catalog;
use crate::family::{Family, Problem};
use crate::{Error, Result};
use std::fmt;

/// Something to count: an entry of the OEIS, or a checked [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence {
    problem: Problem,
    number: Option<u32>,
    offset: usize,
    shift: usize,
}

impl Sequence {
    /// The sequence of a problem, indexed by the problem's own n.
    pub fn new(problem: Problem) -> Result<Sequence> {
        let problem = problem.checked()?;
        Ok(Sequence {
            number: None,
            offset: problem.first(),
            shift: 0,
            problem,
        })
    }

    /// The sequence with an A-number such as `A172555`, indexed as in the OEIS. `172555` and
    /// `b172555` name it too.
    pub fn oeis(name: &str) -> Result<Sequence> {
        let digits = name.strip_prefix(['A', 'a', 'B', 'b']).unwrap_or(name);
        let number = Some(digits.strip_suffix(".txt").unwrap_or(digits))
            .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
            .and_then(|digits| digits.parse().ok());
        let entry = catalog::entries().find(|entry| Some(entry.number) == number);
        entry.map(Sequence::of_entry).ok_or_else(|| {
            Error::Input(format!(
                "{name:?} is not a known A-number; `enumerant catalog WORDS` searches them. If it \
                 counts arrays of a known family, name that family and its options instead, such \
                 as `margins --rows n --columns n --row-sum 3` or `patterns --rows 4 --avoid 11`; \
                 `enumerant count --help` lists them all"
            ))
        })
    }

    /// Every sequence that has an A-number.
    pub fn catalog() -> impl Iterator<Item = Sequence> {
        catalog::entries().map(Sequence::of_entry)
    }

    fn of_entry(entry: catalog::Entry) -> Sequence {
        Sequence {
            problem: entry
                .spelling
                .parse()
                .expect("a spelling that the tests have read"),
            number: Some(entry.number),
            offset: entry.offset,
            shift: entry.shift,
        }
    }

    /// What it counts.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub(crate) fn family(&self) -> Box<dyn Family> {
        self.problem.family().expect("a checked problem")
    }

    /// What else people call it.
    pub fn keywords(&self) -> Option<&'static str> {
        let entry = catalog::entries().find(|entry| Some(entry.number) == self.number);
        entry?.keywords
    }

    /// Its A-number, if it was chosen by one.
    pub fn a_number(&self) -> Option<String> {
        self.number.map(|number| format!("A{number:06}"))
    }

    /// The index of its first term.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Its a(n) is the problem's term n + shift.
    pub fn shift(&self) -> usize {
        self.shift
    }

    /// The words that name it on the command line.
    pub fn arguments(&self) -> Vec<String> {
        self.a_number()
            .map_or_else(|| self.problem.arguments(), |name| vec![name])
    }
}

impl fmt::Display for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.arguments().join(" "))
    }
}
