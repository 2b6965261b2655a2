//! Exact counts of combinatorial arrays: balanced 0-1 matrices, pattern-avoiding matrices, and
//! Latin rectangles, trapezoids and triangles.
//!
//! Name a [`Sequence`] by its A-number or by its [`Problem`], and [`count`] gives its [`Terms`].
//! [`count_with`] also takes a [`Monitor`], for progress and cancellation. [`plan()`] says what a count
//! would need, [`table()`] counts a table T(n,k), and [`catalog()`] searches the A-numbers.
//! [`BFile`] reads terms from a file, and [`guess`] looks for an equation that they satisfy.
//! For some sequences, [`prove()`] derives a recurrence and proves it.
//!
//! ```
//! use enumerant::{Options, Problem, Sequence, count};
//!
//! // Balanced 0-1 matrices with 8 rows and 2n columns.
//! let terms = count(&Sequence::oeis("A172555")?, 3, &Options::default())?;
//! assert_eq!(terms.values[3], 60_871_300.into());
//!
//! let mut options = Options::default();
//! options.from = Some(2);
//! options.method = Some("columns".into());
//! let mut bfile = Vec::new();
//! count(&Sequence::new(Problem::balanced(4))?, 3, &options)?.write_bfile(&mut bfile)?;
//! assert_eq!(bfile, b"2 90\n3 1860\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]
#![deny(unsafe_code)]

mod arith;
mod array;
mod catalog;
#[doc(hidden)]
pub mod cli;
mod engine;
mod error;
mod family;
mod fatal;
mod files;
mod gf;
pub mod guess;
mod monitor;
mod objects;
mod oeis;
mod plan;
mod prove;
#[doc(hidden)]
pub mod puzzle;
mod run;
mod table;
#[cfg(test)]
mod testing;
mod text;
mod threads;
mod tilings;
mod transfer;

pub use catalog::catalog;
pub use error::{Error, Result};
pub use family::{Avoid, Normalisation, Offsets, Problem, RowPair, Spelling};
pub use kernels::Kernel;
pub use monitor::Monitor;
pub use num_bigint::BigInt;
pub use oeis::bfile::{BFile, Comment};
pub use oeis::{Sequence, terms::Terms};
pub use plan::{Plan, plan};
pub use prove::{Proof, prove};
#[cfg(fuzzing)]
pub use run::directory::fuzz;
pub use run::{Options, count, count_with, on_threads};
pub use table::{Table, table, table_with};
