//! The command line: arguments and printing, one file for each verb.

mod catalog;
mod check;
mod count;
mod extend;
mod gf;
mod guess;
mod input;
mod list;
mod manual;
mod merge;
mod output;
mod plan;
mod prove;
mod puzzle;
mod residues;
mod resume;
mod sequence;
mod status;
mod table;

use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

pub use crate::fatal::Allocator;

const EXAMPLES: &str = "\
Examples:
  enumerant count A172555 --to 150
  enumerant count balanced --rows 10 --to 50 -o b172557.txt

Exit codes:
  0   done
  1   the answer is no
  2   bad arguments or input, or a job refused as too large
  74  an I/O failure, or damaged or missing data
  75  stopped with progress saved: run the same command again";

/// Count balanced matrices, pattern-avoiding matrices and Latin arrays exactly
#[derive(Parser)]
#[command(name = "enumerant", version, after_help = EXAMPLES)]
struct Command {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    Count(count::Count),
    Table(table::Table),
    Plan(plan::Plan),
    Status(status::Status),
    Resume(resume::Resume),
    Merge(merge::Merge),
    Check(check::Check),
    Catalog(catalog::Catalog),
    Gf(gf::Gf),
    Guess(guess::Guess),
    Prove(prove::Prove),
    Extend(extend::Extend),
    List(list::List),
    Puzzle(puzzle::Puzzle),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    run(std::env::args_os(), None).into()
}

/// Runs a command line, and returns its exit code. `program` starts it again, if this executable
/// does not. It takes the whole process over: its signals, and its end after `--help`.
pub fn run(arguments: impl IntoIterator<Item = OsString>, program: Option<&Path>) -> u8 {
    // Once this is caught, a limit on the size of files fails a write as a full disk does.
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    crate::run::fit_process();
    let outcome = match Command::parse_from(arguments).verb {
        Verb::Count(verb) => verb.run(),
        Verb::Table(verb) => verb.run(),
        Verb::Plan(verb) => verb.run(program),
        Verb::Status(verb) => verb.run(),
        Verb::Resume(verb) => verb.run(),
        Verb::Merge(verb) => verb.run(),
        Verb::Check(verb) => verb.run(),
        Verb::Catalog(verb) => verb.run(),
        Verb::Gf(verb) => verb.run(),
        Verb::Guess(verb) => verb.run(),
        Verb::Prove(verb) => verb.run(),
        Verb::Extend(verb) => verb.run(),
        Verb::List(verb) => verb.run(),
        Verb::Puzzle(verb) => verb.run(),
        Verb::Completions(verb) => verb.run(Command::command()),
        Verb::Man(verb) => verb.run(Command::command()),
    };
    match output::allow_closed_pipe(outcome) {
        Ok(()) => 0,
        Err(error) => {
            note(&error);
            error.exit_code()
        }
    }
}

/// Tells the user something on standard error. A closed standard error is no reason to fail.
fn note(message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "enumerant: {message}");
}

/// Passes a monitor's notes on to the user.
struct Notes;

impl crate::Monitor for Notes {
    fn note(&self, message: &str) {
        note(message);
    }
}
