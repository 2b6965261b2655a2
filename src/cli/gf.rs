//! `enumerant gf`

use super::note;
use super::output::Output;
use super::sequence::SequenceArgs;
use crate::run::Resources;
use crate::{BFile, Options, Result};
use std::path::PathBuf;

const EXAMPLES: &str = "\
The formula is proved and in lowest terms. It is one line that PARI/GP, Maple and SymPy read;
a note on standard error says what its variables mean and how to read the counts off.

Examples:
  enumerant gf patterns --rows 3 --avoid 010,101
  enumerant gf balanced --rows 4 --avoid 010,101
  enumerant gf derangements --forbid=0,1,-2
  enumerant gf margins --rows 4 --columns 4 --row-sum n --max-entry none
  enumerant gf A001496 --polynomial
  enumerant gf trapezoids --rows 3 -o kernel.txt

Limits:
  Latin rectangles and trapezoids of up to 3 rows; automata of up to 1048576 edges; order up to
  2500 in t, and less for a large automaton or with more variables. A refusal names its limit.";

/// Print a rational generating function or kernel
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Gf {
    /// Write the formula to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Take the terms that fix an Ehrhart polynomial from this b-file, instead of counting them
    #[arg(long, value_name = "FILE")]
    terms: Option<PathBuf>,
    /// Print the Ehrhart polynomial in n, instead of its generating function
    #[arg(long)]
    polynomial: bool,
    #[command(flatten)]
    sequence: SequenceArgs,
}

impl Gf {
    pub fn run(self) -> Result<()> {
        let sequence = self.sequence.resolve()?;
        let output = Output::open(self.output.as_deref())?;
        let formula = match self.terms.map(BFile::read).transpose()? {
            file if self.polynomial => crate::gf::polynomial(&sequence, file.as_ref())?,
            Some(file) => crate::gf::formula_from(&sequence, &file)?,
            None => crate::gf::formula(&sequence, Resources::new(&Options::default())?.memory)?,
        };
        output.write(|out| writeln!(out, "{}", formula.expression))?;
        note(formula.legend);
        Ok(())
    }
}
