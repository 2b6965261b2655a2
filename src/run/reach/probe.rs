//! Asking what the jobs of a sequence would cost, to find how far a budget reaches.

use super::Limits;
use super::growth::Growth;
use crate::run::count_in_memory;
use crate::run::job::{Job, MAX_N, Order, join};
use crate::run::machine::Resources;
use crate::run::options::Options;
use crate::run::schedule::Forecast;
use crate::run::schedule::meter::{Observer, Unheard};
use crate::{BigInt, Error, Result, Sequence, Terms};
use std::time::{Duration, Instant};

/// The cost of the first round, and the factor from each short round to the next.
pub const FIRST_ROUND_SECONDS: f64 = 0.02;
pub const ROUND_FACTOR: f64 = 10.0;
/// The same for the number of terms.
const FIRST_ROUND_TERMS: usize = 100;
const ROUND_LENGTHENING: usize = 3;
/// Short rounds end once one has had this share of the cost of the long one.
pub const SHORT_SHARE: f64 = 0.005;
/// The dearest short round where the last n must be fixed before the work begins.
const DEAREST_PILOT_SECONDS: f64 = 3.0;
/// The terms that show a plan the growth: their cost, and that of a second try.
const SAMPLE_SECONDS: [f64; 2] = [0.05, 0.5];
const MOST_FIRST_TERMS: usize = 40;
/// A shorter round does not show the machine's pace.
pub const MEASURABLE_SECONDS: f64 = 0.1;

/// Old terms are counted again with new ones if that makes the job dearer by at most this factor.
const NEARLY_FREE: f64 = 1.1;

/// Where a job takes more than this share of the time just to prepare, only a few are tried.
const SLOW_SHARE: f64 = 0.01;
const MOST_SLOW_PROBES: usize = 4;

/// What a job may take.
#[derive(Clone, Copy)]
pub enum Budget {
    /// So many seconds of [`Probe::cost`].
    Cost(f64),
    /// The time up to `end`, on a machine that takes `pace` times [`Probe::wall_seconds`].
    Until { end: Instant, pace: f64 },
}

/// A sequence, with all that is fixed about its jobs but their first and last n.
#[derive(Clone, Copy)]
pub struct Prober<'a> {
    pub sequence: &'a Sequence,
    pub options: &'a Options,
    pub resources: &'a Resources,
    pub observer: &'a dyn Observer,
}

/// A job that the resources admit.
pub struct Probe {
    pub job: Job,
    pub forecast: Forecast,
}

impl Budget {
    fn seconds(self) -> f64 {
        match self {
            Budget::Cost(seconds) => seconds,
            Budget::Until { end, pace } => {
                end.saturating_duration_since(Instant::now()).as_secs_f64() / pace
            }
        }
    }

    fn charge(self, probe: &Probe) -> f64 {
        match self {
            Budget::Cost(_) => probe.cost(),
            Budget::Until { .. } => probe.wall_seconds(),
        }
    }
}

impl Probe {
    /// The part of the forecast that preparing the job has taken already.
    pub fn spent_seconds(&self) -> f64 {
        self.job.spent().seconds
    }

    /// The wall time that is still needed here. A mapped file is too slow to be counted on.
    pub fn wall_seconds(&self) -> f64 {
        match self.forecast.scratch_bytes {
            0 => self.forecast.wall_seconds - self.spent_seconds(),
            _ => f64::INFINITY,
        }
    }

    /// The cost of preparing and running it, which is the same on every machine.
    pub fn cost(&self) -> f64 {
        let sweeps = self.job.sections.iter().map(|section| section.seconds);
        sweeps.sum::<f64>() + self.spent_seconds() + join::seconds(&self.job)
    }
}

impl Prober<'_> {
    pub fn first(&self) -> usize {
        self.options.first(self.sequence)
    }

    pub fn probe(&self, from: usize, to: usize) -> Result<Probe> {
        self.probe_within(from, to, f64::INFINITY)
    }

    /// A method that is slow to prepare gives up once it must cost more than `cost`.
    fn probe_within(&self, from: usize, to: usize, cost: f64) -> Result<Probe> {
        let options = Options {
            from: Some(from),
            ..self.options.clone()
        };
        let order = Order::new(self.sequence, to, &options);
        let job = Job::within(cost, &order, self.resources, self.observer)?;
        let forecast = Forecast::of(&job, self.resources);
        forecast.admit(self.resources)?;
        Ok(Probe { job, forecast })
    }

    /// About the longest job from `from` to at most `limit` within a budget, if there is one.
    pub fn furthest(&self, from: usize, limit: usize, budget: Budget) -> Result<Option<Probe>> {
        let cost = match budget {
            Budget::Cost(seconds) => seconds,
            Budget::Until { .. } => budget.seconds() * self.resources.threads as f64,
        };
        // The n below `low` fit, and those from `high` on do not.
        let (mut best, mut low, mut high) = (None, from, limit + 1);
        // The last n and the charge of each job that was slow to prepare.
        let mut slow = Vec::new();
        while low < high
            && (best.is_none() || high - low > low / 128)
            && slow.len() < MOST_SLOW_PROBES
            && budget.seconds() > 0.0
        {
            let to = match reached_by(&slow, 0.9 * budget.seconds()) {
                Some(to) if to < low && best.is_some() => break,
                Some(to) => to.clamp(low, high - 1),
                None if high > limit => (2 * low - from).max(low + low / 4).min(limit),
                None => (low + high) / 2,
            };
            let before = budget.seconds();
            match self.probe_within(from, to, cost) {
                Ok(probe) => {
                    let (charge, seconds) = (budget.charge(&probe), budget.seconds());
                    let preparing = before - seconds;
                    if preparing > SLOW_SHARE * seconds && charge.is_finite() {
                        slow.push((to, charge + preparing));
                    }
                    match charge <= seconds {
                        true => (best, low) = (Some(probe), to + 1),
                        false => high = to,
                    }
                }
                Err(Error::TooLarge(_)) => high = to,
                Err(error) => return Err(error),
            }
        }
        Ok(best)
    }

    /// About the first n whose term has more than so many digits, from a few cheap terms.
    /// `Ok(None)` if there is none up to the greatest n; an error if they do not tell.
    pub fn likely_first_longer(&self, digits: usize) -> Result<Option<usize>> {
        let mut terms = self.no_terms();
        for seconds in SAMPLE_SECONDS {
            self.extend(&mut terms, MAX_N, seconds)?;
            if let Some(n) = super::first_longer(&terms, digits) {
                return Ok(Some(n as usize));
            }
            if let Some(growth) = self.growth(&terms).filter(|it| it.is_telling) {
                return Ok(growth.likely_first_longer(digits, MAX_N));
            }
        }
        Err(too_few_terms())
    }

    /// The last n for a job that must be laid out before it runs, as for a run directory. With
    /// `limits.digits` it is the same on every machine.
    pub fn settle(&self, limits: &Limits, old: Option<&Terms>, shards: usize) -> Result<usize> {
        let mut to = limits.to.unwrap_or(MAX_N);
        if let Some(digits) = limits.digits {
            match self.past_digits(digits, to, old)? {
                Some(n) => to = n,
                None if limits.to.is_some() || limits.time.is_some() => {}
                None => return Err(too_few_terms()),
            }
        }
        let Some((_, time)) = limits.time else {
            return Ok(to);
        };
        let seconds = time.as_secs_f64() * shards as f64;
        let pilot = (SHORT_SHARE * seconds).clamp(FIRST_ROUND_SECONDS, DEAREST_PILOT_SECONDS);
        let pace = self.extend(&mut self.no_terms(), to, pilot)?;
        let from = old
            .map_or(self.first(), |old| old.last() as usize + 1)
            .min(to);
        let end = Instant::now() + Duration::from_secs_f64(0.95 * seconds);
        let furthest = self.furthest(from, to, Budget::Until { end, pace })?;
        Ok(furthest.map_or(from, |probe| probe.job.to))
    }

    /// The job of `probe` from an earlier `first` n on, if those terms come almost for nothing.
    pub fn with_earlier_terms(&self, probe: &Probe, first: usize) -> Option<Probe> {
        let longer = self.probe(first, probe.job.to).ok()?;
        (longer.cost() <= NEARLY_FREE * probe.cost()).then_some(longer)
    }

    /// The first terms, until one exceeds `size` or the next would cost more than `cost`.
    pub fn first_terms(&self, size: &BigInt, cost: f64) -> Terms {
        let mut terms = self.no_terms();
        while terms.values.iter().all(|term| term <= size) && terms.values.len() < MOST_FIRST_TERMS
        {
            let from = (terms.last() + 1) as usize;
            let probe = self
                .probe_within(from, from + 2 + terms.values.len() / 2, cost)
                .ok();
            let cheap = probe.filter(|probe| probe.cost() <= cost);
            match cheap.and_then(|it| self.count_unheard(&it).ok()) {
                Some(more) => terms.values.extend(more.values),
                None => break,
            }
        }
        terms
    }

    /// An n up to `limit` that is very likely past so many digits, or else `limit`. `None` if too
    /// few terms are cheap to tell.
    fn past_digits(
        &self,
        digits: usize,
        limit: usize,
        old: Option<&Terms>,
    ) -> Result<Option<usize>> {
        let mut terms = old.cloned().unwrap_or_else(|| self.no_terms());
        let (mut budget, mut goal) = (FIRST_ROUND_SECONDS, None);
        while budget <= DEAREST_PILOT_SECONDS {
            self.extend(&mut terms, goal.unwrap_or(limit), budget)?;
            if let Some(n) = super::first_longer(&terms, digits) {
                return Ok(Some(limit.min(n as usize)));
            }
            let growth = self.growth(&terms);
            goal = (growth.map(|growth| growth.surely_longer(digits, limit).unwrap_or(limit)))
                .or((terms.last() >= limit as i64).then_some(limit));
            let cost = goal.and_then(|goal| self.probe(self.first(), goal).ok());
            if cost.is_some_and(|probe| budget >= SHORT_SHARE * probe.cost())
                && budget > FIRST_ROUND_SECONDS
            {
                break;
            }
            budget *= ROUND_FACTOR;
        }
        Ok(goal)
    }

    pub fn no_terms(&self) -> Terms {
        Terms {
            first: self.first() as i64,
            values: Vec::new(),
        }
    }

    pub fn growth(&self, terms: &Terms) -> Option<Growth> {
        Growth::of(terms, self.sequence.family().table_order())
    }

    /// The job for the terms after these that `cost` pays for. Its length is limited as well, since
    /// a cost leaves out the time to find the bound.
    pub fn short_round(&self, terms: &Terms, limit: usize, cost: f64) -> Result<Option<Probe>> {
        let from = (terms.last() + 1) as usize;
        let length = FIRST_ROUND_TERMS.max(ROUND_LENGTHENING * terms.values.len());
        self.furthest(from, limit.min(from + length), Budget::Cost(cost))
    }

    fn count_unheard(&self, probe: &Probe) -> Result<Terms> {
        count_in_memory(&probe.job, self.resources, &Unheard(self.observer))
    }

    /// Adds as many terms as `cost` pays for, quietly. It returns the time taken over the forecast.
    fn extend(&self, terms: &mut Terms, limit: usize, cost: f64) -> Result<f64> {
        let Some(probe) = self.short_round(terms, limit, cost)? else {
            return Ok(1.0);
        };
        let start = Instant::now();
        (terms.values).extend(self.count_unheard(&probe)?.values);
        Ok(match start.elapsed().as_secs_f64() {
            ..MEASURABLE_SECONDS => 1.0,
            seconds => seconds / probe.wall_seconds(),
        })
    }
}

fn too_few_terms() -> Error {
    let cause = "too few terms are cheap to tell how the sequence grows; give --to N as well";
    Error::TooLarge(cause.into())
}

/// The last n that so many `seconds` pay for, if the time is a power of n through the last two
/// `known` points. One point alone is taken for a cube.
fn reached_by(known: &[(usize, f64)], seconds: f64) -> Option<usize> {
    let (&(n, charge), earlier) = known.split_last()?;
    let slope =
        |&(m, other): &(usize, f64)| (charge / other).ln() / ((n + 1) as f64 / (m + 1) as f64).ln();
    let power = earlier.last().map_or(3.0, slope).max(2.0);
    Some(((n + 1) as f64 * (seconds / charge).powf(power.recip())) as usize)
}
