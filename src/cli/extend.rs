//! `enumerant extend`

use super::count::printing::decimals;
use super::guess::{SearchArgs, counted_part, describe};
use super::input::InputArgs;
use super::note;
use super::output::{Output, allow_closed_pipe};
use super::residues::audit_equation;
use crate::guess::{Equation, Kind};
use crate::text::{Text, figures::command};
use crate::{BFile, BigInt, Comment, Error, Result, Terms};
use itertools::Itertools;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
It counts nothing. To add counted terms to a b-file, use `enumerant count --continue FILE`.

Examples:
  enumerant extend b172556.txt --to 1000
  enumerant extend recurrence.json --to 5000 -o conjectured.txt
  enumerant extend b172555.txt --recurrence recurrence.json --to 5000";

/// How many terms are unrolled before they are written.
const BATCH: usize = 64;

/// Unroll a guessed or saved recurrence, and print the b-file with a comment that says so
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Extend {
    /// Terms to continue, or a recurrence that `guess` or `prove` saved as JSON; - is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// The last n; at most 1000000 terms are printed
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    to: i64,
    /// Continue the terms by this saved recurrence, in place of guessing one
    #[arg(long, value_name = "JSON", conflicts_with_all = ["lll", "order", "degree", "surplus"])]
    recurrence: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
}

/// What the output starts from.
struct Start {
    equation: Equation,
    /// The equation holds on them.
    terms: Terms,
    /// The first n that is conjectural already.
    conjectural_from: Option<i64>,
    comments: Vec<Comment>,
}

impl Extend {
    pub fn run(self) -> Result<()> {
        let output = Output::open(self.output.as_deref())?;
        crate::on_threads(self.search.threads, || {
            let start = self.start()?;
            let Start {
                equation, terms, ..
            } = &start;
            let count = self.count(terms)?;
            let given = &terms.values[..count.min(terms.values.len())];
            let unrolled = equation.unroll(terms)?.take(count - given.len());
            let mut stop = Ok(());
            let unrolled = unrolled.map_while(|term| term.map_err(|cause| stop = Err(cause)).ok());
            let given = given.iter().map(|term| equation.reduced(term));
            allow_closed_pipe(output.write(|out| start.write(out, given.chain(unrolled))))?;
            stop
        })
    }

    fn start(&self) -> Result<Start> {
        let text = Text::read(&self.file, BFile::MAX_BYTES)?;
        if self.recurrence.is_none() && text.is_json_with("coefficients") {
            return self.start_from_equation(&text);
        }
        let mut file = BFile::from_text(&text)?;
        let equation = match &self.recurrence {
            Some(path) => {
                let equation = Equation::read(path)?;
                self.input.apply(&mut file, equation.offset())?;
                let equation = modulo(equation, file.modulus)?;
                audit_equation(&equation, &file)?;
                equation
            }
            None => {
                self.input.apply(&mut file, 0)?;
                self.count(&file.terms)?;
                if file.is_two_columns && self.file != Path::new("-") {
                    note(format_args!(
                        "extend unrolls a guessed recurrence; to count more terms instead, use \
                         `enumerant count --continue {}`",
                        command([self.file.to_string_lossy()])
                    ));
                }
                self.guess(&file)?
            }
        };
        Ok(Start {
            equation,
            terms: file.terms,
            conjectural_from: file.conjectural_from,
            comments: file.comments,
        })
    }

    fn start_from_equation(&self, text: &Text) -> Result<Start> {
        let equation = modulo(Equation::from_text(text)?, self.input.only_modulus()?)?;
        let terms = equation.initial_terms().ok_or_else(|| {
            Error::Input(format!(
                "{0} holds no initial terms that are integers; use `extend TERMS --recurrence {0}`",
                text.name()
            ))
        })?;
        equation.check(&terms)?;
        Ok(Start {
            equation,
            terms,
            conjectural_from: None,
            comments: Vec::new(),
        })
    }

    /// Unrolled terms are no evidence, but they do tell which recurrence they were unrolled from.
    fn guess(&self, file: &BFile) -> Result<Equation> {
        let guess = |file: &BFile| {
            self.search
                .guess(file, &self.search.options(Kind::Recurrence))
        };
        if file.counted_terms() == file.terms.values.len() {
            return guess(file).inspect(describe).map(|found| found.equation);
        }
        let found = match counted_part(file.clone()).and_then(|counted| guess(&counted)) {
            Err(Error::Negative(_)) => {
                let found = guess(file)?;
                note(found.headline());
                note(
                    "It is the one that the conjectural terms obey; the others are too few to confirm it.",
                );
                return Ok(found.equation);
            }
            found => found.inspect(describe)?,
        };
        found.equation.check(&file.terms).map_err(|cause| {
            Error::Negative(format!(
                "the conjectural terms of {} contradict it: {cause}",
                file.name
            ))
        })?;
        Ok(found.equation)
    }

    /// How many terms to print.
    fn count(&self, terms: &Terms) -> Result<usize> {
        let (first, to, limit) = (terms.first, self.to, BFile::MAX_TERMS);
        match usize::try_from(to.saturating_sub(first)) {
            Ok(more) if more < limit => Ok(more + 1),
            Ok(_) => Err(Error::TooLarge(format!(
                "--to {to} is past the limit of {limit} terms"
            ))),
            Err(_) => Err(Error::Input(format!(
                "--to {to} is before the first term, a({first})"
            ))),
        }
    }
}

impl Start {
    /// The label, the file's comments in their places, and `all` the terms.
    fn write(&self, out: &mut dyn Write, all: impl Iterator<Item = BigInt>) -> io::Result<()> {
        let (equation, first_new) = (&self.equation, self.terms.last() + 1);
        let (noun, order, degree) = (equation.kind().noun(), equation.order(), equation.degree());
        let what = format!("{noun} of order {order} and degree {degree}");
        let standing = match equation.is_proved() && self.conjectural_from.is_none() {
            true => format!("unrolled from a {what}, which its file marks as proved"),
            false => format!("conjectural: unrolled from a guessed {what}"),
        };
        let first = self
            .conjectural_from
            .map_or(first_new, |n| n.min(first_new));
        writeln!(out, "# Terms from n = {first} on are {standing}.")?;
        (equation.modulus()).map_or(Ok(()), |p| writeln!(out, "# modulus {p}"))?;
        let mut comments = self.comments.iter().peekable();
        for (start, batch) in (0..).step_by(BATCH).zip(&all.chunks(BATCH)) {
            let batch = Vec::from_iter(batch);
            for (index, digits) in (start..).zip(decimals(&batch)) {
                while let Some(comment) = comments.next_if(|comment| comment.after <= index) {
                    writeln!(out, "{}", comment.text)?;
                }
                writeln!(out, "{} {digits}", self.terms.first + index as i64)?;
            }
        }
        comments.try_for_each(|comment| writeln!(out, "{}", comment.text))
    }
}

fn modulo(equation: Equation, modulus: Option<u64>) -> Result<Equation> {
    match modulus {
        Some(p) => equation.modulo(p),
        None => Ok(equation),
    }
}
