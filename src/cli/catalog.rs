//! `enumerant catalog`

use super::output::print;
use crate::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  enumerant catalog
  enumerant catalog latin reduced
  enumerant catalog 6, 90, 1860
  enumerant catalog balanced --rows 8";

/// List the known A-numbers, each with its family command, or search them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Catalog {
    /// Words that must all occur, a family with its options, or a few consecutive early terms
    #[arg(value_name = "WORDS", allow_hyphen_values = true)]
    words: Vec<String>,
}

impl Catalog {
    pub fn run(self) -> Result<()> {
        if self
            .words
            .iter()
            .any(|word| word == "--help" || word == "-h")
        {
            return print(|out| writeln!(out, "{EXAMPLES}"));
        }
        let query = self.words.join(" ");
        let found = crate::catalog(&query)?;
        if found.is_empty() {
            return Err(Error::Negative(format!(
                "no known sequence matches {query:?}"
            )));
        }
        print(|out| {
            for sequence in found {
                let (problem, offset) = (sequence.problem(), sequence.offset());
                write!(out, "{sequence}  {problem:<36} # offset {offset}")?;
                if sequence.shift() > 0 {
                    write!(out, "; a(n) is the family's a(n+{})", sequence.shift())?;
                }
                if let Some(keywords) = sequence.keywords().filter(|_| !query.is_empty()) {
                    write!(out, "; {keywords}")?;
                }
                writeln!(out)?;
            }
            Ok(())
        })
    }
}
