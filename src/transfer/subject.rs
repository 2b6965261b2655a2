//! What a family hands to `gf`: an automaton, and what its variables mean.

use super::automaton::Automaton;
use super::builder::Builder;
use crate::Error;

/// The most edges of a subject's automaton before it is minimised.
pub const MOST_EDGES: usize = 1 << 20;

pub struct Subject {
    pub automaton: Automaton,
    /// The names of its variables.
    pub names: Vec<String>,
    /// The number of columns in the sequence's first term.
    pub first: usize,
    pub legend: String,
}

impl Subject {
    /// For an automaton without variables, each of whose steps adds one of these `things`.
    pub fn of_paths(automaton: Automaton, things: &str, indexing: &Indexing) -> Subject {
        let Indexing { offset, shift, .. } = *indexing;
        let marks = match shift {
            0 => format!("t marks {things}"),
            _ => format!("t^n marks n+{shift} {things}"),
        };
        Subject {
            automaton,
            names: Vec::new(),
            first: offset + shift,
            legend: format!("{marks}: for n >= {offset}, a(n) is the coefficient of t^n"),
        }
    }
}

/// How a sequence names and numbers the terms of its problem, and what its automaton may take.
pub struct Indexing {
    pub name: String,
    /// The index of its first term.
    pub offset: usize,
    /// Its a(n) is the problem's term n + shift.
    pub shift: usize,
    pub memory: u64,
}

impl Indexing {
    /// The limits of a formula keep its build too short for a note.
    pub fn builder(&self) -> Builder<'static> {
        Builder::new(self.memory, &crate::monitor::Silent)
    }

    pub fn has_no(&self, formula: &str) -> Error {
        Error::Input(format!("{} has no {formula}", self.name))
    }

    pub fn has_growing_rows(&self) -> Error {
        self.has_no(
            "rational generating function or kernel: those need a fixed number of rows, and its \
             rows grow with n",
        )
    }
}

/// Fewer than [`MOST_EDGES`] above 256 rows, where a state takes much room.
pub fn most_edges(rows: usize) -> usize {
    (MOST_EDGES << 8) / rows.max(1 << 8)
}

pub fn too_large(cause: String) -> Error {
    Error::TooLarge(format!("the formula is too large: {cause}"))
}
