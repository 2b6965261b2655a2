//! `enumerant guess`

use super::input::{InputArgs, scan};
use super::note;
use super::output::Output;
use super::residues::{explain_failure, prime_in_name};
use crate::family::natural;
use crate::guess::{self, Kind, Syntax};
use crate::{BFile, BigInt, Error, Result, Terms, on_threads};
use itertools::Itertools;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  enumerant count A172556 --to 60 | enumerant guess -
  enumerant guess b381551.txt --kind ode --format maple
  enumerant guess b172555.txt --lll
  enumerant guess residues.txt --modulus 1000000007
  enumerant guess residues/*.txt --format json -o recurrence.json";

/// Find a recurrence or another equation for the terms in a file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Guess {
    /// A b-file or a list of terms; - is standard input. Several files are residues to lift one
    /// equation from, each named after its prime unless --modulus or a comment gives it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// What to look for
    #[arg(long, value_enum, default_value_t)]
    kind: Kind,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    search: SearchArgs,
    /// How to print the equation
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The options that `extend` shares.
#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// If the terms are too few for linear algebra, look for a recurrence with short integers
    #[arg(long)]
    lll: bool,
    /// The highest order to try; with --lll, the order to try
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = natural)]
    order: Option<usize>,
    /// The highest degree of the answer; with --lll, the degree to try
    #[arg(long, value_name = "D", allow_negative_numbers = true, value_parser = natural)]
    degree: Option<usize>,
    /// How many equations must hold beyond those that determine the answer [default: 5; with --lll, 2 or more]
    #[arg(long, value_name = "K", allow_negative_numbers = true, value_parser = natural)]
    surplus: Option<usize>,
    /// The number of threads [default: one for each core that the process may use]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = natural)]
    pub threads: Option<usize>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// The equation and the evidence, for people
    Text,
    /// One object, which `extend` and `check` read
    Json,
    /// An expression for PARI/GP
    #[value(alias = "pari")]
    Gp,
    /// An equation for Maple
    Maple,
    /// An equation for Mathematica
    Mathematica,
    /// An expression for SymPy
    Sympy,
    /// An equation for LaTeX
    Latex,
}

impl Format {
    /// The language, if this is an expression and nothing else.
    pub fn syntax(self) -> Option<Syntax> {
        match self {
            Format::Text | Format::Json => None,
            Format::Gp => Some(Syntax::Gp),
            Format::Maple => Some(Syntax::Maple),
            Format::Mathematica => Some(Syntax::Mathematica),
            Format::Sympy => Some(Syntax::Sympy),
            Format::Latex => Some(Syntax::Latex),
        }
    }
}

impl Guess {
    pub fn run(self) -> Result<()> {
        let output = Output::open(self.output.as_deref())?;
        let found = on_threads(self.search.threads, || self.find())?;
        let text = match (self.format.syntax(), self.format) {
            (Some(syntax), _) => found.equation.expression(syntax),
            (None, Format::Json) => found.to_json(),
            (None, _) => found.to_string(),
        };
        output.write(|out| writeln!(out, "{text}"))?;
        if self.output.is_some() || !matches!(self.format, Format::Text) {
            describe(&found);
        } else {
            found.warning.iter().for_each(note);
        }
        Ok(())
    }

    fn find(&self) -> Result<guess::Guess> {
        if let [path] = &self.files[..] {
            return self.find_in_one(path);
        }
        let mut files: Vec<_> = self.files.iter().map(BFile::read).try_collect()?;
        self.input.apply_to_all(&mut files, 0)?;
        let files: Vec<_> = files.into_iter().map(counted_part).try_collect()?;
        let residues = files.iter().map(residue_file);
        let residues = residues.collect::<Result<Vec<_>>>()?;
        let found = guess::lift(&residues, &self.search.options(self.kind))?;
        for (file, (p, _)) in files.iter().zip(&residues) {
            if found.skipped_primes.contains(p) {
                note(format_args!(
                    "left out {}: {p} is an unlucky prime, or the residues are wrong or too few",
                    file.name
                ));
            }
        }
        Ok(found)
    }

    /// The equations are linear, so fractions obey the same ones as their numerators over one
    /// denominator.
    fn find_in_one(&self, path: &Path) -> Result<guess::Guess> {
        let (mut file, denominator) = scan(path)?.numerators()?;
        self.input.apply(&mut file, 0)?;
        let mut options = self.search.options(self.kind);
        match file.modulus.filter(|&p| p > 1) {
            _ if denominator == BigInt::from(1) => {}
            None => options.denominator = Some(denominator),
            Some(p) => {
                let inverse = denominator.modinv(&p.into()).ok_or_else(|| {
                    Error::Input(format!(
                        "a denominator in {} has no inverse modulo {p}",
                        file.name
                    ))
                })?;
                file.terms.values.iter_mut().for_each(|x| *x *= &inverse);
            }
        }
        self.search.guess(&counted_part(file)?, &options)
    }
}

impl SearchArgs {
    pub fn guess(&self, file: &BFile, options: &guess::Options) -> Result<guess::Guess> {
        match file.modulus {
            Some(p) => guess::guess_modulo(&file.terms, p, options),
            None => guess::guess(&file.terms, options)
                .map_err(|failure| explain_failure(failure, file, options)),
        }
    }

    pub fn options(&self, kind: Kind) -> guess::Options {
        guess::Options {
            kind,
            order: self.order,
            degree: self.degree,
            surplus: self.surplus,
            lll: self.lll,
            progress: Some(|order, degree| {
                note(format_args!("LLL at order {order} and degree {degree}"))
            }),
            denominator: None,
        }
    }
}

/// Puts the label and the evidence on standard error.
pub fn describe(found: &guess::Guess) {
    note(found.headline());
    found.evidence().lines().for_each(note);
    found.warning.iter().for_each(note);
}

/// The file without its conjectural terms, which are no evidence.
pub fn counted_part(mut file: BFile) -> Result<BFile> {
    let (name, counted) = (&file.name, file.counted_terms());
    if counted == 0 {
        return Err(Error::Negative(format!(
            "all the terms of {name} are conjectural"
        )));
    }
    if counted < file.terms.values.len() {
        let n = file.terms.first + counted as i64;
        note(format_args!(
            "{name}: the terms from n = {n} on are conjectural, so they are no evidence"
        ));
    }
    file.terms.values.truncate(counted);
    Ok(file)
}

fn residue_file(file: &BFile) -> Result<(u64, Terms)> {
    let p = (file.modulus.or_else(|| prime_in_name(file))).ok_or_else(|| {
        Error::Input(format!(
            "several files must be residues, but {} has no modulus: give --modulus P1,P2,..., \
             or put the prime in the file's name or in a line `# modulus P`",
            file.name
        ))
    })?;
    Ok((p, file.terms.clone()))
}
