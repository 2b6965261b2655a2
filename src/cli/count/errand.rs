//! What a `count` or a `table` is to do, and doing it in memory or in a run directory.

use super::continuing::OldFile;
use super::printing::{Heading, Printer};
use super::progress::Reporter;
use super::saving::SavingArgs;
use crate::cli::note;
use crate::run::directory::Directory;
use crate::run::reach::{Limits, Prober, Rounds, cut_to_digits};
use crate::run::{Job, Observer, Order, Resources};
use crate::{Error, Options, Result, Sequence, Terms};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct DirArgs {
    /// Save the work in this folder, so that the same command carries on after any stop
    #[arg(
        long = "dir",
        id = "dir",
        value_name = "DIR",
        help_heading = "Long runs"
    )]
    pub path: Option<PathBuf>,
    #[command(flatten)]
    saving: SavingArgs,
}

pub struct Errand {
    pub sequence: Sequence,
    pub options: Options,
    /// `None` if only the digits or the time end the count, or if there is just one number.
    pub to: Option<usize>,
    limits: Limits,
    /// The file that is continued.
    old: Option<OldFile>,
}

impl Errand {
    pub fn new(
        sequence: Sequence,
        mut options: Options,
        to: Option<usize>,
        continued: Option<&Path>,
    ) -> Result<Errand> {
        let old = continued.map(|path| OldFile::open(path, &sequence, options.modulus));
        let old = old.transpose()?;
        if let Some(old) = &old {
            options.modulus = old.file.modulus;
        }
        Ok(Errand {
            limits: Limits::new(&sequence, to, &options)?,
            sequence,
            options,
            to,
            old,
        })
    }

    pub fn run(&self, printer: &Printer, dir: &DirArgs) -> Result<()> {
        let resources = Resources::new(&self.options)?;
        let heading = Heading::new(&self.sequence, self.to, &self.options);
        let deliver = |terms: Terms| match &self.old {
            Some(old) => old.append(&terms),
            None if terms.values.is_empty() => {
                note("no term is within these limits, so nothing is written");
                Ok(())
            }
            None => printer.print(&heading, &terms),
        };
        let Some(path) = &dir.path else {
            dir.saving.refuse()?;
            let listener = |terms: &Terms| self.old.is_some() || printer.stream(&heading, terms);
            let remedy = "add --dir DIR to make it resumable";
            let remedy = Some(remedy).filter(|_| self.options.within.is_none());
            let reporter = Reporter::new(&resources, remedy).with_listener(&listener);
            return resources.install(|| {
                let terms = self.count(self.prober(&resources, &reporter), self.limits);
                deliver(printer.take_failure().and(terms)?)
            });
        };
        let (shard, reporter) = (dir.saving.shard, Reporter::new(&resources, None));
        let shards = shard.map_or(1, |shard| shard.count);
        let prober = self.prober(&resources, &reporter);
        let settled = resources.install(|| {
            self.check_old_terms(prober)?;
            self.settle(prober, Some(path), shards)
        })?;
        let Some((options, to)) = settled else {
            return deliver(prober.no_terms());
        };
        let order = Order {
            sequence: &self.sequence,
            to,
            options: &options,
            shards,
        };
        let open = |reporter: &Reporter| {
            let open =
                |to| Directory::open_for(path, &Order { to, ..order }, shard, &resources, reporter);
            // Another shard may have made the directory meanwhile, from an estimate of its own.
            let begun = || self.adopted(Directory::last_n(path, &self.sequence)?);
            open(to).or_else(|refusal| {
                begun()
                    .filter(|&last| last != to)
                    .map_or(Err(refusal), open)
            })
        };
        dir.saving.run(&resources, open, |job, terms| {
            deliver(self.answer(&order, job, terms, prober)?)
        })
    }

    pub fn prober<'a>(
        &'a self,
        resources: &'a Resources,
        observer: &'a dyn Observer,
    ) -> Prober<'a> {
        Prober {
            sequence: &self.sequence,
            options: &self.options,
            resources,
            observer,
        }
    }

    fn count(&self, prober: Prober, limits: Limits) -> Result<Terms> {
        let Some(old) = &self.old else {
            return Rounds::count(prober, limits);
        };
        Rounds::continue_from(old.whole_terms(), prober, limits, &|terms| old.audit(terms))
    }

    /// Counts the first terms of the file that is continued again.
    fn check_old_terms(&self, prober: Prober) -> Result<()> {
        let Some(old) = &self.old else { return Ok(()) };
        let no_new_terms = Limits {
            to: Some(old.whole_terms().last().max(0) as usize),
            ..Limits::default()
        };
        self.count(prober, no_new_terms).map(drop)
    }

    /// The options and the last n of a job that is laid out before it runs, unless the file that is
    /// continued already reaches that far. A run that has begun in `dir` keeps its last n.
    pub fn settle(
        &self,
        prober: Prober,
        dir: Option<&Path>,
        shards: usize,
    ) -> Result<Option<(Options, usize)>> {
        let begun = dir.and_then(|dir| Directory::last_n(dir, &self.sequence));
        let old = self.old.as_ref().map(OldFile::whole_terms);
        let to = match begun.and_then(|last| self.adopted(last)) {
            Some(to) => to,
            None => prober.settle(&self.limits, old.as_ref(), shards)?,
        };
        let mut options = self.options.clone();
        if let Some(old) = old {
            match dir.filter(|_| begun == Some(to) && self.to != Some(to)) {
                _ if old.last() < to as i64 => {}
                None => return Ok(None),
                Some(dir) => {
                    return Err(Error::Input(format!(
                        "the run in {} ends at n = {to}, which the file reaches already: choose \
                         another --dir",
                        dir.display()
                    )));
                }
            }
            let (first, next) = (old.first as usize, (old.last() + 1) as usize);
            let is_free = begun.is_none()
                && prober
                    .probe(next, to)
                    .is_ok_and(|new| prober.with_earlier_terms(&new, first).is_some());
            options.from = Some(if is_free { first } else { next });
        }
        Ok(Some((options, to)))
    }

    /// Where this errand ends in a run with this `last` n, if only digits or a time would end it sooner.
    fn adopted(&self, last: usize) -> Option<usize> {
        (self.options.is_open_ended()).then(|| self.to.map_or(last, |to| to.min(last)))
    }

    /// The terms of `order` from those of a directory's `job`, which may spell and number them
    /// otherwise, go further, or start a little later.
    fn answer(&self, order: &Order, job: &Job, mut terms: Terms, prober: Prober) -> Result<Terms> {
        terms.first += job.sequence.shift() as i64 - self.sequence.shift() as i64;
        if let Some(old) = &self.old {
            old.audit(&terms)?;
        }
        let to = self.adopted(terms.last() as usize).unwrap_or(order.to);
        let has_other_end = self.to == Some(to)
            || self.to.is_none()
                && (self.options.within.is_some() || self.options.digits.is_none());
        let (from, to) = (order.from() as i64, to as i64);
        terms.values.truncate((to + 1 - terms.first) as usize);
        if from < terms.first {
            let head = prober.probe(order.from(), terms.first as usize - 1)?;
            let head = crate::run::count_in_memory(&head.job, prober.resources, prober.observer)?;
            terms.values.splice(..0, head.values);
        } else {
            terms.values.drain(..(from - terms.first) as usize);
        }
        terms.first = from;
        let is_cut = (self.options.digits).is_some_and(|digits| cut_to_digits(&mut terms, digits));
        if !is_cut && !has_other_end {
            note(format_args!(
                "this run ends at a({to}), before the limits given; to go further, use another \
                 --dir, or `count --continue` on its file"
            ));
        }
        Ok(terms)
    }
}
