//! The files of a run directory: their names, their generations, and setting bad ones aside.

use crate::run::Observer;
use crate::run::schedule::Batch;
use crate::{Error, Result, files};
use std::fs::{self, File};
use std::io::{self, BufReader, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub const MANIFEST: &str = "manifest.json";
/// The ending of the generation before the newest.
const OLDER: &str = ".old";
/// The ending of a file that was set aside.
const BAD: &str = ".bad";

pub type Input = BufReader<File>;

/// The name of a shard's ledger.
pub fn ledger(shard: usize) -> String {
    format!("shard-{shard}.ledger")
}

/// The name of a second copy of its last ledger, which a slower twin process never replaces.
pub fn result(shard: usize) -> String {
    format!("shard-{shard}.result")
}

pub fn checkpoint(shard: usize, batch: &Batch) -> String {
    format!(
        "shard-{shard}.{}-{}.checkpoint",
        batch.part, batch.primes[0]
    )
}

/// The names of a file's generations, newest first.
pub fn generations(name: &str) -> [String; 2] {
    [name.to_owned(), format!("{name}{OLDER}")]
}

/// What to do with a damaged file, besides saying so.
#[derive(Clone, Copy, PartialEq)]
pub enum OnDamage {
    Leave,
    SetAside,
}

#[derive(Clone, Copy)]
pub struct Folder<'a> {
    pub path: &'a Path,
    pub observer: &'a dyn Observer,
}

impl Folder<'_> {
    pub fn file(self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// The names of all shards' ledgers and checkpoints.
    pub fn records(self) -> Result<Vec<String>> {
        let is_record = |name: &String| name.starts_with("shard-") && !name.ends_with(BAD);
        Ok(self.names()?.filter(is_record).collect())
    }

    /// The names of a shard's checkpoints, newest generations first.
    pub fn checkpoints(self, shard: usize) -> Result<Vec<String>> {
        let prefix = format!("shard-{shard}.");
        let mut names = self.records()?;
        names.retain(|name| {
            name.starts_with(&prefix) && name.trim_end_matches(OLDER).ends_with(".checkpoint")
        });
        names.sort();
        Ok(names)
    }

    /// What `parse` makes of a file, or `None` if the file is missing or damaged.
    pub fn read<T>(
        self,
        name: &str,
        on_damage: OnDamage,
        parse: impl FnOnce(Input) -> io::Result<T>,
    ) -> Result<Option<T>> {
        let path = self.file(name);
        let cause = match File::open(&path).map(BufReader::new).and_then(parse) {
            Ok(content) => return Ok(Some(content)),
            Err(cause) => cause,
        };
        match cause.kind() {
            ErrorKind::NotFound | ErrorKind::Interrupted => {}
            ErrorKind::InvalidData => {
                let aside = on_damage == OnDamage::SetAside && self.set_aside(name);
                let fate = if aside { "set aside" } else { "ignoring" };
                let cause = crate::error::reason(&cause);
                (self.observer).note(&format!("{fate} the bad file {}: {cause}", path.display()));
            }
            _ => return Err(Error::io(format!("cannot read {}", path.display()), cause)),
        }
        Ok(None)
    }

    pub fn set_aside(self, name: &str) -> bool {
        fs::rename(self.file(name), self.file(&format!("{name}{BAD}"))).is_ok()
    }

    /// Writes a new generation. The one before it stays whole throughout, under the older name.
    pub fn save(
        self,
        name: &str,
        content: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let [newest, older] = generations(name).map(|name| self.file(&name));
        // After a failed save there is no newest one, and the older one is the last good one.
        let _ = fs::rename(&newest, older);
        // A twin process that starts meanwhile takes the temporary file for a leftover.
        let outcome = files::replace(&newest, &content).or_else(|cause| match cause.kind() {
            ErrorKind::NotFound => files::replace(&newest, &content),
            _ => Err(cause),
        });
        outcome.map_err(|cause| Error::io(format!("cannot write {}", newest.display()), cause))
    }

    /// Removes files that are no longer needed. One that stays does no harm.
    pub fn remove(self, names: impl IntoIterator<Item = String>) {
        for name in names {
            let _ = fs::remove_file(self.file(&name));
        }
    }

    /// Removes what a killed process of this shard was writing.
    pub fn remove_leftovers(self, shard: usize) -> Result<()> {
        let prefix = format!("shard-{shard}.");
        self.remove((self.names()?).filter(|name| files::is_temporary(name, &prefix)));
        Ok(())
    }

    /// A folder that is yet to be made has none. One that cannot be listed is an error, or its
    /// checkpoints would be taken for missing and written over.
    fn names(self) -> Result<impl Iterator<Item = String>> {
        let entries: Vec<_> = match fs::read_dir(self.path).and_then(Iterator::collect) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => Vec::new(),
            listed => listed.map_err(|cause| {
                Error::io(format!("cannot list {}", self.path.display()), cause)
            })?,
        };
        Ok((entries.into_iter()).filter_map(|entry| entry.file_name().into_string().ok()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::monitor::Silent;

    #[test]
    fn a_folder_that_cannot_be_listed_is_not_taken_for_an_empty_one() {
        let (top, observer) = (tempfile::tempdir().unwrap(), &Silent);
        let path = &top.path().join("run");
        let folder = Folder { path, observer };
        assert!(folder.checkpoints(1).unwrap().is_empty());
        std::os::unix::fs::symlink(path, path).unwrap();
        let error = folder.checkpoints(1).unwrap_err();
        assert_eq!(error.exit_code(), 74);
        assert!(error.to_string().starts_with("cannot list"));
    }
}
