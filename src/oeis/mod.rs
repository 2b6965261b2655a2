//! Sequences as the OEIS knows them: A-numbers, offsets and b-files.

pub mod audit;
pub mod bfile;
pub mod catalog;
mod naming;
pub mod overwrite;
pub mod residues;
pub mod search;
mod sequence;
pub mod terms;

pub use sequence::Sequence;
