//! The families of arrays, and the one list through which the rest of the program reaches them.
//!
//! docs/internals/adding-a-family.md works through an example.

// The list. Each of these folders enters itself with `register!`.
mod balanced;
mod birkhoff;
mod derangements;
mod involutions;
mod latin;
pub mod margins;
mod patterns;
mod trapezoids;
mod triangles;

pub mod arguments;
pub mod choice;
mod definition;
mod derived;
#[cfg(test)]
mod listing_tests;
mod problem;
mod provable;
mod size;
mod spelling;
pub mod table_order;
#[cfg(test)]
mod tests;

pub use definition::{About, Definition, Family, Kind, QuasiPolynomial, families};
pub use problem::{Avoid, Normalisation, Offsets, Problem, RowPair, Spelling};
pub use provable::{FixedRows, Provable};
pub use size::{Size, natural};
pub use spelling::{kind_and_arguments, named, read, split};

/// Enters a [`Definition`] in the list.
macro_rules! register {
    ($family:ty) => {
        inventory::submit!($crate::family::Kind::of::<$family>());
    };
}
use register;
