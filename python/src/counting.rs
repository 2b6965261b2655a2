//! The functions that give terms, plans and sequences.

use crate::convert::{Int, ints};
use crate::worker::{pooled, watched};
use enumerant::{BFile, Error, Options, Sequence};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::time::Duration;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    start: Option<usize>,
    digits: Option<usize>,
    within: Option<Duration>,
    method: Option<String>,
    modulus: Option<u64>,
    threads: Option<usize>,
    memory: Option<u64>,
    scratch: Option<PathBuf>,
    kernel: Option<String>,
}

impl Settings {
    fn options(self) -> enumerant::Result<Options> {
        let mut options = Options::default();
        (options.from, options.digits) = (self.start, self.digits);
        options.within = self.within;
        (options.method, options.modulus) = (self.method, self.modulus);
        (options.threads, options.memory) = (self.threads, self.memory);
        options.scratch = self.scratch;
        options.kernel =
            (self.kernel.map(|name| name.parse()).transpose()).map_err(Error::Input)?;
        Ok(options)
    }
}

/// The first n, and the terms.
#[pyfunction]
pub fn count(
    py: Python,
    sequence: String,
    to: Option<usize>,
    settings: Settings,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<(i64, Vec<Int>)> {
    watched(py, progress, move |monitor| {
        let terms = enumerant::count_with(&sequence.parse()?, to, &settings.options()?, monitor)?;
        Ok((terms.first, ints(terms.values)))
    })
}

/// Each (n, k) with its entry. The start of the settings is that of the table.
#[pyfunction]
pub fn table(
    py: Python,
    sequence: String,
    to: usize,
    triangle: bool,
    mut settings: Settings,
    progress: Option<&Bound<PyAny>>,
) -> PyResult<Vec<((usize, usize), Int)>> {
    watched(py, progress, move |monitor| {
        let sequence = Sequence::table(&sequence, triangle, settings.start.take())?;
        let table = enumerant::table_with(&sequence, to, &settings.options()?, monitor)?;
        Ok((table
            .entries()
            .map(|(place, entry)| (place, Int(entry.clone()))))
        .collect())
    })
}

/// The plan as JSON.
#[pyfunction]
pub fn plan(
    py: Python,
    sequence: String,
    to: Option<usize>,
    shards: usize,
    settings: Settings,
) -> PyResult<String> {
    pooled(py, None, move || {
        Ok(enumerant::plan(&sequence.parse()?, to, &settings.options()?, shards)?.to_json())
    })
}

#[derive(IntoPyObject)]
pub struct Entry {
    a_number: Option<String>,
    family: String,
    offset: usize,
    shift: usize,
    keywords: &'static str,
}

#[pyfunction]
pub fn catalog(py: Python, query: String) -> PyResult<Vec<Entry>> {
    let entry = |sequence: &Sequence| Entry {
        a_number: sequence.a_number(),
        family: sequence.problem().to_string(),
        offset: sequence.offset(),
        shift: sequence.shift(),
        keywords: sequence.keywords().unwrap_or_default(),
    };
    pooled(py, None, move || {
        Ok(enumerant::catalog(&query)?.iter().map(entry).collect())
    })
}

#[derive(IntoPyObject)]
pub struct File {
    first: i64,
    values: Vec<Int>,
    indexed: bool,
    modulus: Option<u64>,
    conjectural_from: Option<i64>,
    notes: Vec<String>,
}

#[pyfunction]
pub fn read_bfile(py: Python, path: PathBuf) -> PyResult<File> {
    let file = pooled(py, None, move || BFile::read(path))?;
    Ok(File {
        first: file.terms.first,
        values: ints(file.terms.values),
        indexed: file.indexed,
        modulus: file.modulus,
        conjectural_from: file.conjectural_from,
        notes: file.notes,
    })
}
