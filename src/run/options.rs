//! How a user wants a count done.

use crate::{Kernel, Sequence};
use std::path::PathBuf;
use std::time::Duration;

/// How to count. The default suits most jobs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The first n, if not the sequence's offset.
    pub from: Option<usize>,
    /// Stop before the first term with more than so many digits, if that comes before the last n.
    pub digits: Option<usize>,
    /// Stop with as many terms as fit in about this wall time, if that comes before the last n.
    pub within: Option<Duration>,
    /// A method by name, if not the fastest.
    pub method: Option<String>,
    /// A kernel, if not the fastest.
    pub kernel: Option<Kernel>,
    /// A number from 2 up, to get residues in place of exact terms. A large prime is the quickest.
    pub modulus: Option<u64>,
    /// A memory budget in bytes, if not what the machine and the cgroup allow.
    pub memory: Option<u64>,
    /// The number of threads, if not one for each core that the process may use.
    pub threads: Option<usize>,
    /// The folder for arrays that exceed the budget, if not `$TMPDIR` or `/var/tmp`.
    pub scratch: Option<PathBuf>,
}

impl Options {
    /// The first n that is counted.
    pub(crate) fn first(&self, sequence: &Sequence) -> usize {
        self.from.unwrap_or(sequence.offset())
    }

    /// Whether the last n may follow from the digits or the time.
    pub(crate) fn is_open_ended(&self) -> bool {
        self.digits.is_some() || self.within.is_some()
    }

    /// The words of the command line that say which terms of `sequence` are counted, and how.
    pub(crate) fn arguments(&self, sequence: &Sequence, to: Option<usize>) -> Vec<String> {
        let from = self.from.filter(|&from| from != sequence.offset());
        let within = self.within.map(humantime::format_duration);
        let options = [
            ("--from", from.map(|from| from.to_string())),
            ("--to", to.map(|to| to.to_string())),
            ("--digits", self.digits.map(|digits| digits.to_string())),
            (
                "--within",
                within.map(|time| time.to_string().replace(' ', "")),
            ),
            ("--modulus", self.modulus.map(|modulus| modulus.to_string())),
            ("--method", self.method.clone()),
        ];
        let given =
            (options.into_iter()).filter_map(|(name, value)| Some([name.to_owned(), value?]));
        [sequence.arguments(), given.flatten().collect()].concat()
    }
}
