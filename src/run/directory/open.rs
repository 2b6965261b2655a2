//! Opening a run directory, and making one.

use super::folder::{Folder, MANIFEST, OnDamage};
use super::manifest::Manifest;
use super::{Directory, record};
use crate::error::reason;
use crate::family::choice;
use crate::monitor::Silent;
use crate::run::schedule::shards::{Division, Shard};
use crate::run::{Forecast, Job, Observer, Options, Order, Resources};
use crate::text::figures::plural;
use crate::{Error, Result, Sequence, files};
use blake3::Hash;
use itertools::Itertools;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

/// Why there is no manifest to read.
#[derive(Clone, Copy, PartialEq)]
enum Lost {
    Missing,
    Damaged,
}

impl Directory {
    /// A directory that a `count` has begun. It changes no file.
    pub fn open(path: &Path) -> Result<Directory> {
        Directory::open_within(
            path,
            Resources::anywhere(&Options::default())?.memory,
            &Silent,
        )
    }

    /// The same where setting the job up again may take only so much `memory`.
    pub fn open_within(path: &Path, memory: u64, observer: &dyn Observer) -> Result<Directory> {
        let (manifest, id) = read_manifest(path).map_err(|cause| unopened(path, cause))?;
        let job = manifest.job(memory, observer);
        let job = job.map_err(|cause| {
            let message = format!("cannot use {}: {cause}", path.join(MANIFEST).display());
            match cause {
                Error::TooLarge(_) => Error::TooLarge(message),
                _ => Error::Damaged(message),
            }
        })?;
        Ok(Directory::new(path, job, manifest.shards, id))
    }

    /// The directory of `order`, which is made if need be. Another job's is refused, untouched.
    pub fn open_for(
        path: &Path,
        order: &Order,
        shard: Option<Shard>,
        resources: &Resources,
        observer: &dyn Observer,
    ) -> Result<Directory> {
        let folder = Folder { path, observer };
        let make = |state| Directory::make(folder, order, shard, resources, state);
        let made = match read_manifest(path).map_err(|cause| cause.kind()) {
            Err(ErrorKind::NotFound) => make(Lost::Missing)?,
            Err(ErrorKind::InvalidData) => make(Lost::Damaged)?,
            _ => None,
        };
        let open = || Directory::open_within(path, resources.memory, observer);
        let directory = made.map_or_else(open, Ok)?;
        directory.check_job(order)?;
        directory.check_shard(shard)?;
        Ok(directory)
    }

    /// Whether `order` has begun in `path`. It fails if anything else has, and changes no file.
    pub fn has_begun(path: &Path, order: &Order) -> Result<bool> {
        let observer = &Silent;
        let folder = Folder { path, observer };
        if folder.records()?.is_empty() && !folder.file(MANIFEST).exists() {
            return Ok(false);
        }
        let directory = Directory::open(path)?;
        directory.check_job(order)?;
        directory.check_shard_count(order.shards).map(|()| true)
    }

    /// Refuses a shard of another division.
    pub fn check_shard(&self, shard: Option<Shard>) -> Result<()> {
        shard.map_or(Ok(()), |shard| self.check_shard_count(shard.count))
    }

    fn check_shard_count(&self, count: usize) -> Result<()> {
        match count == self.division.count {
            true => Ok(()),
            false => Err(Error::Input(format!(
                "{} belongs to a job in {}, not {count}: keep to that number, or choose another --dir",
                self.path.display(),
                plural(self.division.count, "shard"),
            ))),
        }
    }

    /// The last n of the run in `path`, if there is one, as `sequence` counts.
    pub fn last_n(path: &Path, sequence: &Sequence) -> Option<usize> {
        read_manifest(path)
            .ok()?
            .0
            .last_n()?
            .checked_sub(sequence.shift())
    }

    /// The job answers an order for the same terms, however it spells them. Once finished, it
    /// answers one that ends earlier too.
    fn check_job(&self, order: &Order) -> Result<()> {
        let (job, options, asked) = (&self.job, order.options, order.request()?);
        let (from, to) = (
            job.from + job.sequence.shift(),
            job.to + job.sequence.shift(),
        );
        let (own, other) = (job.sequence.family(), order.sequence.family());
        let is_same_term = |n| own.term_key(n) == other.term_key(n);
        // Spellings differ in their offsets, so the first few terms may be missing.
        let has_terms = (asked.from >= from || job.from == job.sequence.offset())
            && (from..=to).contains(&asked.to)
            && (job.sequence.problem() == order.sequence.problem()
                || (from.max(asked.from)..=asked.to).all(is_same_term))
            && options.modulus == job.modulus
            && (options.method.as_deref()).is_none_or(|method| Some(method) == job.only_method());
        let cure = match has_terms {
            true if asked.to == to || self.is_finished()? => return Ok(()),
            true => "finish it first, or choose another --dir",
            false => "choose another --dir",
        };
        Err(Error::Input(format!(
            "{} belongs to another job, `{}`: {cure}",
            self.path.display(),
            job.command()
        )))
    }

    fn is_finished(&self) -> Result<bool> {
        for shard in self.division.busy() {
            let own = self.division.units(&self.job, shard);
            let ledger = self.ledger(shard, &own, self.folder(&Silent), OnDamage::Leave)?;
            if ledger.tally.done != own {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Writes the manifest, unless another process is first or the files there are another job's.
    /// A damaged manifest is replaced only if some file shows that it was this job's.
    fn make(
        folder: Folder,
        order: &Order,
        shard: Option<Shard>,
        resources: &Resources,
        lost: Lost,
    ) -> Result<Option<Directory>> {
        let damaged = lost == Lost::Damaged;
        let owners = owners(folder)?;
        let job = Job::new(order, resources, folder.observer)?;
        let draft = Draft::new(job, order, |manifest| Some(manifest.text()));
        let is_new = owners.is_empty() && !damaged;
        let mut drafts = draft
            .into_iter()
            .chain(first_format_drafts(order, resources));
        let Some(Draft {
            job,
            division,
            text,
            id,
        }) = drafts.find(|draft| is_new || owners.contains(&draft.id))
        else {
            return Ok(None);
        };
        let forecast = match shard {
            Some(shard) => Forecast::of_shard(&job, &division, shard.number, resources),
            None => Forecast::of(&job, resources),
        };
        forecast.admit(resources)?;
        if damaged {
            folder.set_aside(MANIFEST);
        }
        let path = folder.file(MANIFEST);
        fs::create_dir_all(folder.path).map_err(|cause| unwritable(folder.path, cause))?;
        match files::create(&path, |out| out.write_all(text.as_bytes())) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => return Ok(None),
            outcome => outcome.map_err(|cause| unwritable(folder.path, cause))?,
        }
        if !owners.is_empty() {
            let fault = if damaged { "damaged" } else { "missing" };
            let path = path.display();
            (folder.observer).note(&format!("{path} was {fault}, and is written anew"));
        }
        Ok(Some(Directory::new(folder.path, job, division, id)))
    }

    fn new(path: &Path, job: Job, division: Division, id: Hash) -> Directory {
        Directory {
            job,
            division,
            path: path.to_owned(),
            id,
            has_worked: false.into(),
        }
    }
}

/// A job with the manifest that it would have.
struct Draft {
    job: Job,
    division: Division,
    text: String,
    id: Hash,
}

impl Draft {
    fn new(
        job: Job,
        order: &Order,
        seal: fn(&Manifest) -> Option<(String, Hash)>,
    ) -> Option<Draft> {
        let division = Division::new(&job, order.shards);
        let (text, id) = seal(&Manifest::new(&job, division.clone()))?;
        Some(Draft {
            job,
            division,
            text,
            id,
        })
    }
}

/// The jobs that `order` may have begun in format 1, where one method gave all the terms at once.
fn first_format_drafts(order: &Order, resources: &Resources) -> impl Iterator<Item = Draft> {
    let family = order.sequence.family();
    let names = Vec::from_iter(family.applicable_methods().iter().map(|method| method.name));
    names.into_iter().filter_map(move |name| {
        let mut request = order.request_within(resources).ok()?;
        request.is_format_1 = true;
        let section = choice::at_once(&*family, name, &request).ok()?;
        let job = Job::of_sections(order, vec![section]).ok()?;
        Draft::new(job, order, Manifest::text_in_first_format)
    })
}

/// The job of each ledger and checkpoint that is whole enough to name one.
fn owners(folder: Folder) -> Result<Vec<Hash>> {
    let observer = &Silent;
    let owner =
        |name: &String| Folder { observer, ..folder }.read(name, OnDamage::Leave, record::owner);
    folder.records()?.iter().map(owner).flatten_ok().collect()
}

fn read_manifest(folder: &Path) -> io::Result<(Manifest, Hash)> {
    File::open(folder.join(MANIFEST)).and_then(Manifest::read)
}

/// Why a manifest could not be read.
fn unopened(path: &Path, cause: io::Error) -> Error {
    const CURE: &str = "only the very `count` command that began the run can write it anew";
    let observer = &Silent;
    let has_records = match (Folder { path, observer }).records() {
        Err(unlisted) if cause.kind() == ErrorKind::NotFound => return unlisted,
        listed => listed.is_ok_and(|records| !records.is_empty()),
    };
    let (folder, file) = (path.display(), path.join(MANIFEST));
    let file = file.display();
    match cause.kind() {
        ErrorKind::Unsupported => Error::Input(format!("cannot use {folder}: {cause}")),
        ErrorKind::InvalidData => Error::Damaged(format!("{file} is damaged: {cause}; {CURE}")),
        ErrorKind::NotFound if has_records => Error::Damaged(format!("{file} is missing; {CURE}")),
        ErrorKind::NotFound | ErrorKind::NotADirectory => Error::Input(format!(
            "{folder} is not a run directory: {}",
            match path.metadata() {
                Ok(found) if found.is_dir() => "it has no manifest.json",
                Ok(_) => "it is not a folder",
                Err(_) => "there is no such folder",
            }
        )),
        _ => Error::io(format!("cannot read {file}"), cause),
    }
}

/// A full disk is a failure; any other reason is a bad `--dir`.
fn unwritable(path: &Path, cause: io::Error) -> Error {
    let action = format!("cannot write to {}", path.display());
    match cause.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            Error::io(action, cause)
        }
        _ => Error::Input(format!("{action}: {}", reason(&cause))),
    }
}
