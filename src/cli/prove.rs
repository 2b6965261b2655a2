//! `enumerant prove`

use super::guess::Format;
use super::note;
use super::output::Output;
use super::sequence::SequenceArgs;
use crate::family::natural;
use crate::{Error, Result};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
It derives the recurrence from the definition, and prints it only after an exact check of the proof.

Examples:
  enumerant prove A172555
  enumerant prove balanced --rows 6 --format maple
  enumerant prove margins --rows 3n --columns 6 --row-sum 2 --format json -o recurrence.json
  enumerant prove A381551 --certificate proof.json && python3 scripts/check_proof.py proof.json

Limits:
  0-1 matrices with equal margins and one side fixed, such as balanced matrices with up to 10 rows;
  Not Alone with 2 or 4 rows. A refusal names its limit.";

/// Derive a recurrence, and prove it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Prove {
    /// Also write the proof to this file, as JSON that scripts/check_proof.py checks
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// How to print the recurrence
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Write the recurrence to this file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The number of threads [default: one for each core that the process may use]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = natural)]
    threads: Option<usize>,
    #[command(flatten)]
    sequence: SequenceArgs,
}

impl Prove {
    pub fn run(self) -> Result<()> {
        let sequence = self.sequence.resolve()?;
        let place = |path: &Path| std::path::absolute(path).ok();
        let destination = self.output.as_deref().unwrap_or(Path::new("-"));
        if (self.certificate.as_deref()).is_some_and(|path| place(path) == place(destination)) {
            return Err(Error::Input(
                "the certificate and the recurrence cannot go to the same place; give -o another file".into(),
            ));
        }
        let output = Output::open(self.output.as_deref())?;
        let certificate = (self.certificate.as_deref())
            .map(|path| Output::open(Some(path)))
            .transpose()?;
        let proof = crate::on_threads(self.threads, || crate::prove(&sequence))?;
        if let Some(certificate) = certificate {
            certificate.write(|out| writeln!(out, "{}", proof.certificate()))?;
        }
        let text = match (self.format.syntax(), self.format) {
            (Some(syntax), _) => proof.equation().expression(syntax),
            (None, Format::Json) => proof.to_json(),
            (None, _) => proof.to_string(),
        };
        output.write(|out| writeln!(out, "{text}"))?;
        if self.output.is_some() || !matches!(self.format, Format::Text) {
            note(proof.headline());
        }
        Ok(())
    }
}
