//! Printing the terms of a count.

use super::grid;
use crate::cli::note;
use crate::cli::output::Output;
use crate::run::Job;
use crate::run::reach::OEIS_DIGITS;
use crate::run::reach::{cut_to_digits, first_longer};
use crate::text::{figures, json};
use crate::{BigInt, Error, Options, Result, Sequence, Terms};
use rayon::prelude::*;
use serde::{Serialize, Serializer};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// How many terms each thread turns into decimal between writes.
const TERMS_PER_THREAD: usize = 16;

#[derive(clap::Args)]
pub struct PrintArgs {
    /// Write to this file, which appears only when it is whole [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// How to print the terms
    #[arg(long, value_enum, default_value_t = Format::Bfile)]
    format: Format,
    /// Start with comment lines: the sequence, the command, the version, and the modulus of residues
    #[arg(long)]
    header: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// A line `n a(n)` for each term
    Bfile,
    /// One object, with the terms as decimal strings
    Json,
    /// One line of terms, as in the DATA field of an entry
    Oeis,
    #[value(skip)]
    Grid,
    #[value(skip)]
    Csv,
}

/// A destination that was found writable, and a format.
pub struct Printer {
    output: Output,
    format: Format,
    header: bool,
    streamed: Mutex<Streamed>,
}

/// What has gone to standard output before the count ended.
#[derive(Default)]
struct Streamed {
    /// The last n printed, if any.
    last: Option<i64>,
    /// Whether a term has had too many digits, so that no later one is wanted.
    is_cut: bool,
    failure: Option<Error>,
}

/// What the terms are terms of.
pub struct Heading<'a> {
    sequence: &'a Sequence,
    modulus: Option<u64>,
    digits: Option<usize>,
    /// The words after `enumerant count`. They are asked for only for a header.
    arguments: Box<dyn Fn() -> Vec<String> + Sync + 'a>,
    /// Whether there is just one number, which then needs no n.
    is_one_number: bool,
}

impl<'a> Heading<'a> {
    pub fn new(sequence: &'a Sequence, to: Option<usize>, options: &'a Options) -> Self {
        Heading {
            sequence,
            modulus: options.modulus,
            digits: options.digits,
            arguments: Box::new(move || options.arguments(sequence, to)),
            is_one_number: to.is_none() && options.digits.is_none() && options.within.is_none(),
        }
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "# {}", self.sequence)?;
        writeln!(
            out,
            "# enumerant count {}",
            figures::command((self.arguments)())
        )?;
        writeln!(out, "# enumerant {}", env!("CARGO_PKG_VERSION"))?;
        (self.modulus).map_or(Ok(()), |modulus| writeln!(out, "# modulus {modulus}"))
    }
}

impl PrintArgs {
    pub fn open(&self, directory: Option<&Path>) -> Result<Printer> {
        Printer::open(self.output.as_deref(), directory, self.format, self.header)
    }
}

impl Printer {
    /// The output may lie in a run directory that is yet to be made.
    pub fn open(
        path: Option<&Path>,
        directory: Option<&Path>,
        format: Format,
        header: bool,
    ) -> Result<Printer> {
        if header && format == Format::Json {
            let cause = "JSON has no comments, and names the sequence and the modulus itself; \
                         leave out --header";
            return Err(Error::Input(cause.into()));
        }
        if let Some(folder) = directory.filter(|_| path.and_then(Path::parent) == directory) {
            // If this fails, so does the check below.
            let _ = std::fs::create_dir_all(folder);
        }
        Ok(Printer {
            output: Output::open(path)?,
            format,
            header,
            streamed: Mutex::default(),
        })
    }

    /// Prints early terms at once, if a b-file goes to standard output. False if that fails.
    pub fn stream(&self, heading: &Heading, terms: &Terms) -> bool {
        let mut streamed = self.streamed.lock().unwrap();
        if !self.output.is_standard() || self.format != Format::Bfile || streamed.is_cut {
            return true;
        }
        let mut terms = terms.clone();
        streamed.is_cut = (heading.digits).is_some_and(|it| cut_to_digits(&mut terms, it));
        if !terms.values.is_empty() {
            let written = self
                .output
                .write(|out| self.write(heading, &terms, streamed.last, out));
            streamed.last = streamed.last.max(Some(terms.last()));
            streamed.failure = written.err();
        }
        streamed.failure.is_none()
    }

    /// Why [`stream`](Printer::stream) failed, if it did.
    pub fn take_failure(&self) -> Result<()> {
        self.streamed
            .lock()
            .unwrap()
            .failure
            .take()
            .map_or(Ok(()), Err)
    }

    /// Prints the terms of a run directory as its own `count` would.
    pub fn print_job(&self, job: &Job, mut terms: Terms) -> Result<()> {
        if let Some(digits) = job.digits {
            cut_to_digits(&mut terms, digits);
        }
        let heading = Heading {
            sequence: &job.sequence,
            modulus: job.modulus,
            digits: job.digits,
            arguments: Box::new(|| job.arguments()),
            is_one_number: job.from == job.to && job.sequence.family().is_constant(),
        };
        self.print(&heading, &terms)
    }

    /// Prints those of the terms that were not streamed.
    pub fn print(&self, heading: &Heading, terms: &Terms) -> Result<()> {
        let streamed = self.streamed.lock().unwrap().last;
        self.output
            .write(|out| self.write(heading, terms, streamed, out))?;
        let is_bfile = self.format == Format::Bfile && !heading.is_one_number;
        if let Some(n) = first_longer(terms, OEIS_DIGITS).filter(|_| is_bfile) {
            note(format_args!(
                "a({n}) is the first term here with more than {OEIS_DIGITS} digits; the OEIS \
                 advises ending a b-file before such terms, as --digits {OEIS_DIGITS} does"
            ));
        }
        Ok(())
    }

    /// The terms up to a(`streamed`) have been written already.
    fn write(
        &self,
        heading: &Heading,
        terms: &Terms,
        streamed: Option<i64>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if self.header && streamed.is_none() {
            heading.write(out)?;
        }
        let first = streamed.map_or(terms.first, |last| terms.first.max(last + 1));
        let values = terms
            .values
            .get((first - terms.first) as usize..)
            .unwrap_or_default();
        let mut numbered = (first..).zip(decimals(values));
        let table = || {
            let order = heading.sequence.family().table_order();
            grid::lines(
                order.expect("only `table` has these formats"),
                decimals(values),
            )
        };
        match self.format {
            Format::Bfile if heading.is_one_number => {
                numbered.try_for_each(|(_, digits)| writeln!(out, "{digits}"))
            }
            Format::Bfile => numbered.try_for_each(|(n, digits)| writeln!(out, "{n} {digits}")),
            Format::Oeis => {
                for (n, digits) in numbered {
                    let comma = if n == first { "" } else { ", " };
                    write!(out, "{comma}{digits}")?;
                }
                writeln!(out)
            }
            Format::Json => {
                let object = JsonTerms {
                    sequence: heading.sequence.to_string(),
                    modulus: heading.modulus,
                    from: first,
                    to: terms.last(),
                    terms: values,
                };
                json::write_on_one_line(&object, out)?;
                writeln!(out)
            }
            Format::Grid => grid::write_aligned(&table(), out),
            Format::Csv => grid::write_csv(&table(), out),
        }
    }
}

#[derive(Serialize)]
struct JsonTerms<'a> {
    sequence: String,
    modulus: Option<u64>,
    from: i64,
    to: i64,
    #[serde(serialize_with = "as_decimals")]
    terms: &'a [BigInt],
}

fn as_decimals<S: Serializer>(values: &[BigInt], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(decimals(values))
}

/// Converts in parallel, and holds only a few strings at a time.
pub fn decimals(values: &[BigInt]) -> impl Iterator<Item = String> {
    let chunks = values.chunks(TERMS_PER_THREAD * rayon::current_num_threads());
    chunks.flat_map(|chunk| chunk.par_iter().map(BigInt::to_string).collect::<Vec<_>>())
}
