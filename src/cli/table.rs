//! `enumerant table`

use super::count::arguments::MethodArgs;
use super::count::errand::{DirArgs, Errand};
use super::count::printing::{Format, Printer};
use super::sequence::SequenceArgs;
use crate::Result;
use crate::family::natural;
use std::path::PathBuf;

const EXAMPLES: &str = "\
The sizes may hold k as well as n. `count` and `plan` take a table too, as the sequence of its
b-file: by its A-number, or with --table antidiagonals or --table triangle.

Examples:
  enumerant table patterns --rows k --avoid 11 --to 10 --format grid
  enumerant table margins --rows n --columns n --row-sum k --triangle --to 12
  enumerant table A008300 --to 16 -o b008300.txt";

/// Print a table T(n,k) of a family
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Table {
    #[command(flatten)]
    sequence: SequenceArgs,
    /// The last n + k, or for a triangle the last n
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = natural)]
    to: usize,
    /// The first n, the first k, and the first index of the b-file [default: 0]
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = natural)]
    from: Option<usize>,
    /// By rows n, each with k up to n, and not by antidiagonals
    #[arg(long)]
    triangle: bool,
    /// How to print the table
    #[arg(long, value_enum, default_value_t = TableFormat::Bfile)]
    format: TableFormat,
    /// Write to this file, which appears only when it is whole [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Start with comment lines: the table, the command, the version, and the modulus of residues
    #[arg(long)]
    header: bool,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    dir: DirArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum TableFormat {
    /// A line `i T(n,k)` for each entry, by antidiagonals with n rising, or by rows of a triangle
    Bfile,
    /// A line for each n, with the k in aligned columns
    Grid,
    /// The same with commas
    Csv,
}

impl Table {
    pub fn run(self) -> Result<()> {
        let sequence = self.sequence.resolve_table(self.triangle, self.from)?;
        let last = crate::table::last_index(&sequence, self.to)?;
        let format = match self.format {
            TableFormat::Bfile => Format::Bfile,
            TableFormat::Grid => Format::Grid,
            TableFormat::Csv => Format::Csv,
        };
        let printer = Printer::open(
            self.output.as_deref(),
            self.dir.path.as_deref(),
            format,
            self.header,
        )?;
        Errand::new(sequence, self.method.options(), Some(last), None)?.run(&printer, &self.dir)
    }
}
