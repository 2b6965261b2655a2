//! The published terms and b-file digests in tests/data/.

use crate::support::{counted, stdout};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;

#[derive(Deserialize)]
pub struct Published {
    /// Empty in margins.json.
    #[serde(default)]
    pub family: String,
    pub offset: usize,
    pub terms: Vec<String>,
    pub bfile_range: Option<[usize; 2]>,
    bfile_size: Option<usize>,
    bfile_sha256: Option<String>,
}

pub fn all() -> BTreeMap<String, Published> {
    parsed(include_str!("../data/published.json"))
}

/// The sequences of equal margins, which `all` leaves out.
pub fn margins() -> BTreeMap<String, Published> {
    parsed(include_str!("../data/margins.json"))
}

fn parsed(text: &str) -> BTreeMap<String, Published> {
    let mut file: serde_json::Value = serde_json::from_str(text).unwrap();
    serde_json::from_value(file["sequences"].take()).unwrap()
}

/// Asserts that the listed terms up to a(`to`) are what `count` prints with these `options`.
pub fn assert_terms(name: &str, to: usize, options: &str) {
    let entry = &all()[name];
    let count = entry.terms.len().min(to - entry.offset + 1);
    let to = entry.offset + count - 1;
    let found = counted(&format!("{name} --to {to} {options}"));
    assert_eq!(found, entry.terms[..count], "{name} {options}");
}

/// Asserts that `count` rebuilds the published b-file.
pub fn assert_bfile(name: &str) {
    let entry = &all()[name];
    let [from, to] = entry.bfile_range.unwrap();
    entry.assert_digest(
        name,
        &stdout(&format!("count {name} --from {from} --to {to}")),
    );
}

impl Published {
    /// Asserts that some lines of `bfile` are the published b-file, but for blank lines at its end.
    pub fn assert_digest(&self, name: &str, bfile: &str) {
        let [from, to] = self.bfile_range.unwrap();
        let index = |line: &str| line.split_once(' ').unwrap().0.parse().unwrap();
        let lines = bfile.split_inclusive('\n');
        let published = lines.filter(|line| (from..=to).contains(&index(line)));
        let mut bytes = String::from_iter(published).into_bytes();
        bytes.resize(bytes.len().max(self.bfile_size.unwrap()), b'\n');
        let digest = format!("{:x}", Sha256::digest(&bytes));
        assert_eq!(Some(digest), self.bfile_sha256, "{name}");
    }
}
