//! The manifest: what a directory computes. Its checksum names the job in all the other files.

use super::record::{damage, ensure};
use crate::engine::{Engine, Request};
use crate::family::choice::{self, Section};
use crate::run::job::{Job, Order, stage};
use crate::run::options::Options;
use crate::run::schedule::shards::Division;
use crate::text::Text;
use crate::{Error, Problem, Result, Sequence};
use blake3::{Hash, Hasher};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::io::{self, ErrorKind, Read};

/// Raise it with any change to the manifest. Every earlier format must still open.
pub const FORMAT: u64 = 2;
const VERSION: &str = env!("CARGO_PKG_VERSION");
const MAX_BYTES: u64 = 256 << 20;

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    #[serde(flatten)]
    terms: Wanted,
    sections: Vec<SectionEntry>,
    pub shards: Division,
    /// Of the program that wrote the file. It stands outside the checksum.
    #[serde(skip)]
    version: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Wanted {
    a_number: Option<String>,
    problem: Problem,
    from: usize,
    to: usize,
    modulus: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    digits: Option<usize>,
}

#[derive(Debug, Serialize, Deserialize)]
struct SectionEntry {
    /// Its last n. It starts after the section before.
    to: usize,
    method: String,
    layout: Vec<u64>,
    stages: Vec<StageEntry>,
}

#[derive(Debug, Serialize, Deserialize)]
struct StageEntry {
    primes: Vec<u64>,
    parts: usize,
    /// Format 1 has none.
    fingerprint: Option<String>,
}

/// Format 1 had one section of one stage.
#[derive(Serialize, Deserialize)]
struct FirstFormat {
    #[serde(flatten)]
    terms: Wanted,
    method: String,
    layout: Vec<u64>,
    primes: Vec<u64>,
    parts: usize,
    shards: Division,
}

impl From<FirstFormat> for Manifest {
    fn from(old: FirstFormat) -> Manifest {
        let stage = StageEntry {
            primes: old.primes,
            parts: old.parts,
            fingerprint: None,
        };
        let section = SectionEntry {
            to: old.terms.to,
            method: old.method,
            layout: old.layout,
            stages: vec![stage],
        };
        Manifest {
            terms: old.terms,
            sections: vec![section],
            shards: old.shards,
            version: None,
        }
    }
}

impl Manifest {
    pub fn new(job: &Job, shards: Division) -> Manifest {
        let section = |stages: &[stage::Placed]| {
            let section = &job.sections[stages[0].section];
            let stage = |placed: &stage::Placed| StageEntry {
                primes: placed.primes.clone(),
                parts: placed.parts.len(),
                fingerprint: Some(fingerprint(&*placed.stage(&job.sections).engine)),
            };
            SectionEntry {
                to: section.to - job.sequence.shift(),
                method: section.method.to_owned(),
                layout: section.counting.layout.clone(),
                stages: stages.iter().map(stage).collect(),
            }
        };
        Manifest {
            terms: Wanted {
                a_number: job.sequence.a_number(),
                problem: job.sequence.problem().clone(),
                from: job.from,
                to: job.to,
                modulus: job.modulus,
                digits: job.digits,
            },
            sections: (job
                .stages
                .chunk_by(|a, b| a.section == b.section)
                .map(section))
            .collect(),
            shards,
            version: None,
        }
    }

    /// A later format is an error of the kind [`ErrorKind::Unsupported`].
    pub fn read(input: impl Read) -> io::Result<(Manifest, Hash)> {
        let mut bytes = Vec::new();
        input.take(MAX_BYTES).read_to_end(&mut bytes)?;
        let text = Text::decode("", bytes).map_err(|_| damage("it is not text"))?;
        let mut file: Value =
            serde_json::from_str(text.content()).map_err(|_| damage("it is not whole JSON"))?;
        let format = file["format"].as_u64().filter(|&format| format > 0);
        let format = format.ok_or_else(|| damage("it names no format"))?;
        if format > FORMAT {
            let cause = format!(
                "it has format {format}, from a newer version of enumerant; version {VERSION} \
                 reads formats up to {FORMAT}"
            );
            return Err(io::Error::new(ErrorKind::Unsupported, cause));
        }
        let id = checksum(&mut file["job"]);
        ensure(file["checksum"] == *id.to_hex(), "its checksum is wrong")?;
        let manifest = match format {
            1 => FirstFormat::deserialize(&file["job"]).map(Manifest::from),
            _ => Manifest::deserialize(&file["job"]),
        };
        let mut manifest = manifest.map_err(|_| damage("it describes no job"))?;
        manifest.version = file["version"].as_str().map(String::from);
        Ok((manifest, id))
    }

    /// The content of its file, and the checksum in it.
    pub fn text(&self) -> (String, Hash) {
        seal(FORMAT, json!(self))
    }

    /// The same in format 1, for a job of one stage.
    pub fn text_in_first_format(&self) -> Option<(String, Hash)> {
        let section = self.sections.iter().exactly_one().ok()?;
        let stage = section.stages.iter().exactly_one().ok()?;
        let old = FirstFormat {
            terms: self.terms.clone(),
            method: section.method.clone(),
            layout: section.layout.clone(),
            primes: stage.primes.clone(),
            parts: stage.parts,
            shards: self.shards.clone(),
        };
        Some(seal(1, json!(old)))
    }

    /// Its last n, as the problem counts.
    pub fn last_n(&self) -> Option<usize> {
        self.terms.to.checked_add(self.sequence().ok()?.shift())
    }

    fn sequence(&self) -> Result<Sequence> {
        match &self.terms.a_number {
            Some(name) => Sequence::oeis(name),
            None => Sequence::new(self.terms.problem.clone()),
        }
    }

    /// Sets the job up again as it was begun, within `memory`. `monitor` hears of a long preparation.
    pub fn job(&self, memory: u64, monitor: &dyn crate::Monitor) -> Result<Job> {
        let sequence = self.sequence()?;
        let options = Options {
            from: Some(self.terms.from),
            modulus: self.terms.modulus,
            digits: self.terms.digits,
            ..Options::default()
        };
        let order = Order {
            sequence: &sequence,
            to: self.terms.to,
            options: &options,
            shards: self.shards.count,
        };
        let whole = order.request()?;
        let ends = self.sections.iter().map(|section| section.to);
        let is_whole = ends.clone().is_sorted_by(|a, b| a < b)
            && ends.clone().all(|to| to >= self.terms.from)
            && self.sections.last().map(|section| section.to) == Some(self.terms.to);
        if !is_whole || *sequence.problem() != self.terms.problem {
            return Err(self.foreign());
        }
        let mut sections = Vec::<Section>::new();
        for entry in &self.sections {
            let is_direct = |&p: &u64| entry.stages.iter().all(|stage| stage.primes == [p]);
            let request = Request {
                from: sections.last().map_or(whole.from, |before| before.to + 1),
                to: entry.to + sequence.shift(),
                modulus: whole.modulus.filter(is_direct),
                layout: Some(&entry.layout),
                is_format_1: entry.stages.iter().all(|stage| stage.fingerprint.is_none()),
                memory,
                monitor,
                ..whole
            };
            let section = choice::restore(&*sequence.family(), &entry.method, &request)?;
            self.check(entry, &section)?;
            sections.push(section);
        }
        let stages = self.sections.iter().flat_map(|section| &section.stages);
        let job = Job::assemble(
            &order,
            sections,
            stages.map(|it| it.primes.clone()).collect(),
        )?;
        (self.shards.suits(&job).then_some(job)).ok_or_else(|| self.foreign())
    }

    /// Refuses a section whose units would not mean what they meant when the run began.
    fn check(&self, entry: &SectionEntry, section: &Section) -> Result<()> {
        let stages = &section.counting.stages;
        if entry.layout != section.counting.layout || entry.stages.len() != stages.len() {
            return Err(self.foreign());
        }
        for (entry, stage) in entry.stages.iter().zip(stages) {
            let is_same = |old: &String| *old == fingerprint(&*stage.engine);
            if entry.parts != stage.engine.parts()
                || !entry.fingerprint.as_ref().is_none_or(is_same)
            {
                return Err(self.foreign());
            }
            if !stage::suit(&entry.primes, stage, section) {
                return Err(Error::Damaged("its primes do not suit its method".into()));
            }
        }
        Ok(())
    }

    fn foreign(&self) -> Error {
        let cause = "its work units are not those of its method";
        Error::Damaged(
            match self
                .version
                .as_deref()
                .filter(|&version| version != VERSION)
            {
                Some(version) => {
                    format!("{cause}; finish it with version {version:?}, which began it")
                }
                None => cause.into(),
            },
        )
    }
}

/// A hash of all that gives an engine's parts, cursors and state their meaning.
fn fingerprint(engine: &dyn Engine) -> String {
    let sizes = (0..engine.parts()).map(|part| engine.cost(part, 1).state_words);
    let mut hasher = Hasher::new();
    for word in [engine.terms() as u64]
        .into_iter()
        .chain(sizes)
        .chain(engine.fingerprint())
    {
        hasher.update(&word.to_le_bytes());
    }
    hasher.finalize().to_hex()[..16].to_owned()
}

fn seal(format: u64, mut job: Value) -> (String, Hash) {
    let id = checksum(&mut job);
    let file =
        json!({ "format": format, "version": VERSION, "checksum": *id.to_hex(), "job": job });
    (format!("{file:#}\n"), id)
}

/// The hash of compact JSON with sorted keys, so that spacing and line ends do not matter.
pub fn checksum(job: &mut Value) -> Hash {
    job.sort_all_objects();
    blake3::hash(job.to_string().as_bytes())
}
