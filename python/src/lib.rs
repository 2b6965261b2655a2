//! The module `enumerant._native`. The Python files beside it check the arguments, and document them.

#![cfg(feature = "extension")]

mod convert;
mod counting;
mod equations;
mod worker;

use pyo3::prelude::*;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

#[global_allocator]
static ALLOCATOR: enumerant::cli::Allocator = enumerant::cli::Allocator;

/// Runs the command line, and returns its exit code.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| {
        let script = arguments.first().map(PathBuf::from);
        let code = enumerant::cli::run(arguments, script.as_deref());
        let _ = std::io::stdout().flush();
        code
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        command,
        counting::{catalog, count, plan, read_bfile, table},
        equations::{guess, prove},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_TERMS: usize = enumerant::BFile::MAX_TERMS;
}
