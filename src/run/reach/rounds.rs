//! Choosing and running the rounds of a count in memory.

use super::probe::{
    Budget, FIRST_ROUND_SECONDS, MEASURABLE_SECONDS, Probe, Prober, ROUND_FACTOR, SHORT_SHARE,
};
use super::watch::{Review, Seen, Watch};
use super::{Limits, cut_to_digits, first_longer};
use crate::run::count_in_memory;
use crate::run::job::MAX_N;
use crate::run::schedule::Forecast;
use crate::text::figures::time;
use crate::{Error, Result, Terms};
use std::sync::Mutex;
use std::time::{Duration, Instant};

// These are shares of the time allowed.
const LONGEST_SHORT_ROUND: f64 = 0.04;
/// How far into a long round it is reviewed.
const REVIEW_AFTER: f64 = 0.12;
/// Where the last round should end.
const AIM: f64 = 0.97;
/// A round that would end before this is lengthened, if it then ends by [`STRETCHED_AIM`].
const EARLY: f64 = 0.84;
const STRETCHED_AIM: f64 = 1.08;
/// A round is given up at its review if it would end after this, and in any case at [`CUT_OFF`].
const LATE: f64 = 1.12;
const CUT_OFF: f64 = 1.17;

const MOST_REVIEWS: usize = 3;

/// A refusal waits until a round of this cost has shown how far the digits reach.
const TRUSTED_SECONDS: f64 = 1.0;
/// Old terms are counted again on their own for this share of the new work, or at least so long.
const CHECK_SHARE: f64 = 0.05;
const LEAST_CHECK_SECONDS: f64 = 0.3;

/// Is given the old terms as they are counted again, and refuses wrong ones.
pub type Audit<'a> = &'a dyn Fn(&Terms) -> Result<()>;

enum Role {
    Short,
    Long(Option<Review>),
}

pub struct Rounds<'a> {
    prober: Prober<'a>,
    limits: Limits,
    /// The old terms, if any, and then the new.
    terms: Terms,
    /// The first old term that has not been counted again, and who compares them.
    unchecked: Option<(usize, Audit<'a>)>,
    /// How many terms the observer need not hear of.
    shown: usize,
    /// The time that a job takes here, over its forecast.
    pace: f64,
    reviews: usize,
}

impl<'a> Rounds<'a> {
    /// The terms within `limits`.
    pub fn count(prober: Prober<'a>, limits: Limits) -> Result<Terms> {
        Rounds::after(prober.no_terms(), prober, limits, None).run()
    }

    /// The `old` terms and then the new. As many of the old as is cheap, from the first on, are
    /// counted again and given to `audit`.
    pub fn continue_from(
        old: Terms,
        prober: Prober<'a>,
        limits: Limits,
        audit: Audit<'a>,
    ) -> Result<Terms> {
        let unchecked = Some((old.first as usize, audit));
        let mut rounds = Rounds::after(old, prober, limits, unchecked);
        rounds.check_first_terms()?;
        rounds.run()
    }

    fn after(
        terms: Terms,
        prober: Prober<'a>,
        limits: Limits,
        unchecked: Option<(usize, Audit<'a>)>,
    ) -> Self {
        Rounds {
            shown: terms.values.len(),
            prober,
            limits,
            terms,
            unchecked,
            pace: 1.0,
            reviews: 0,
        }
    }

    fn run(mut self) -> Result<Terms> {
        let mut budget = FIRST_ROUND_SECONDS;
        while let Some(goal) = self.goal() {
            let goes_on = match self.limits.time {
                Some((start, time)) => self.timed_round(goal, budget, start, time.as_secs_f64())?,
                None => self.untimed_round(goal, budget).map(|()| true)?,
            };
            if !goes_on {
                break;
            }
            budget *= ROUND_FACTOR;
        }
        if let Some(digits) = self.limits.digits {
            cut_to_digits(&mut self.terms, digits);
        }
        Ok(self.terms)
    }

    fn next(&self) -> usize {
        (self.terms.last() + 1) as usize
    }

    /// The last n to count, as far as the terms so far tell. `None` if they are enough.
    fn goal(&self) -> Option<usize> {
        let limit = Some(self.limits.to.unwrap_or(MAX_N)).filter(|&to| to >= self.next())?;
        let Some(digits) = self.limits.digits else {
            return Some(limit);
        };
        let surely = self
            .prober
            .growth(&self.terms)
            .and_then(|it| it.surely_longer(digits, limit));
        (first_longer(&self.terms, digits).is_none()).then_some(surely.unwrap_or(limit))
    }

    fn untimed_round(&mut self, goal: usize, budget: f64) -> Result<()> {
        let is_estimate = self.limits.digits.is_some();
        if is_estimate
            && (budget <= ROUND_FACTOR * FIRST_ROUND_SECONDS
                || self.prober.growth(&self.terms).is_none())
        {
            return self.short_round(goal, budget);
        }
        match self.prober.probe(self.next(), goal) {
            Ok(long) if !is_estimate || budget >= ROUND_FACTOR * SHORT_SHARE * long.cost() => {
                self.round(long, Role::Long(None))
            }
            Err(Error::TooLarge(cause))
                if is_estimate && budget > ROUND_FACTOR * TRUSTED_SECONDS =>
            {
                Err(Error::TooLarge(format!(
                    "so many digits take the terms up to about n = {goal}, and {cause}; \
                     add --to N or --within TIME"
                )))
            }
            Err(error) if !is_estimate || !matches!(error, Error::TooLarge(_)) => Err(error),
            _ => self.short_round(goal, budget),
        }
    }

    /// False if no further round fits.
    fn timed_round(&mut self, goal: usize, budget: f64, start: Instant, time: f64) -> Result<bool> {
        let until = |share: f64| share * time - start.elapsed().as_secs_f64();
        if until(1.0) <= 0.0 {
            return Ok(false);
        }
        if budget * self.pace <= (LONGEST_SHORT_ROUND * time).max(FIRST_ROUND_SECONDS) {
            return self.short_round(goal, budget).map(|()| true);
        }
        let within = |share| {
            let (end, pace) = (start + Duration::from_secs_f64(share * time), self.pace);
            self.prober
                .furthest(self.next(), goal, Budget::Until { end, pace })
        };
        let ends_early = |long: &Probe| self.pace * long.wall_seconds() < until(EARLY);
        let mut long = within(AIM)?;
        if (long.as_ref()).map_or(until(EARLY) > 0.0, |it| it.job.to < goal && ends_early(it)) {
            long = within(STRETCHED_AIM)?.or(long);
        }
        if let Some(long) = long {
            // A round that gives terms on its way loses nothing by being cut off or followed up.
            let is_reviewed = long.job.sections.len() == 1 && self.reviews < MOST_REVIEWS;
            let is_longest = long.job.to == goal || ends_early(&long);
            let review = is_reviewed.then(|| Review {
                after: REVIEW_AFTER * time,
                join: self.pace * Forecast::of_merge(&long.job, self.prober.resources).wall_seconds,
                set_up: self.pace
                    * (long.job.shared_seconds(&long.job.all_units().parts())
                        - long.spent_seconds())
                    .max(0.0),
                tolerated: if is_longest { 0.0 } else { until(EARLY) }..until(LATE),
            });
            self.round(long, Role::Long(review))?;
            return Ok(true);
        }
        if until(EARLY) > 0.0 {
            self.prober.observer.note(&self.excuse());
        }
        Ok(false)
    }

    /// Why a count ends long before its time.
    fn excuse(&self) -> String {
        let n = self.next();
        match self.prober.probe(n, n) {
            Ok(next) => format!(
                "a({n}) does not fit in the time left: it would take about {}",
                time(self.pace * next.forecast.wall_seconds)
            ),
            Err(cause) => format!("a({n}) is out of reach: {cause}"),
        }
    }

    /// If not even one term costs so little, it only makes sure that one can be counted at all.
    fn short_round(&mut self, goal: usize, budget: f64) -> Result<()> {
        let from = self.next();
        match self.prober.short_round(&self.terms, goal, budget)? {
            Some(short) => self.round(short, Role::Short),
            None if self.limits.time.is_some() && !self.terms.values.is_empty() => Ok(()),
            None => self.prober.probe(from, from).map(drop),
        }
    }

    fn round(&mut self, probe: Probe, role: Role) -> Result<()> {
        let probe = self.with_unchecked_terms(probe);
        // Without a time, the long round may yet be refused, and then no term should be printed.
        let (is_shown, review) = match role {
            Role::Short => (
                self.limits.time.is_some() || probe.cost() > ROUND_FACTOR * TRUSTED_SECONDS,
                None,
            ),
            Role::Long(review) => (true, review),
        };
        if is_shown {
            self.show_terms();
        }
        let watch = Watch {
            observer: self.prober.observer,
            is_shown,
            digits: self.limits.digits,
            deadline: (self.limits.time).map(|(start, time)| start + time.mul_f64(CUT_OFF)),
            start: Instant::now(),
            state: Mutex::new(Seen {
                terms: Terms {
                    first: probe.job.from as i64,
                    values: Vec::new(),
                },
                review,
                has_long_term: false,
                misjudged: None,
            }),
        };
        let outcome = count_in_memory(&probe.job, self.prober.resources, &watch);
        let (elapsed, seen) = (watch.start.elapsed(), watch.state.into_inner().unwrap());
        let (terms, seconds) = match outcome {
            Ok(terms) => (terms, Some(elapsed.as_secs_f64())),
            Err(Error::Stopped(_)) if !self.prober.observer.is_cancelled() => {
                (seen.terms, seen.misjudged)
            }
            Err(error) => return Err(error),
        };
        self.reviews += usize::from(seen.misjudged.is_some());
        if let Some(seconds) = seconds.filter(|&seconds| seconds >= MEASURABLE_SECONDS) {
            self.pace = seconds / probe.wall_seconds().min(probe.forecast.wall_seconds);
        }
        self.take(terms)
    }

    /// The same job from the first unchecked term on, if that is nearly free.
    fn with_unchecked_terms(&self, probe: Probe) -> Probe {
        let earlier = self.unchecked.filter(|&(from, _)| from < probe.job.from);
        earlier
            .and_then(|(from, _)| self.prober.with_earlier_terms(&probe, from))
            .unwrap_or(probe)
    }

    /// Takes in the terms of a round, of which the first may be old ones.
    fn take(&mut self, mut counted: Terms) -> Result<()> {
        let old = (self.next() - counted.first as usize).min(counted.values.len());
        let new = counted.values.split_off(old);
        if let Some((_, audit)) = self.unchecked.filter(|_| old > 0) {
            audit(&counted)?;
            let rest = Some(counted.last() as usize + 1).filter(|&n| n < self.next());
            self.unchecked = rest.map(|n| (n, audit));
        }
        self.terms.values.extend(new);
        Ok(())
    }

    /// Tells the observer the terms of earlier rounds. It may have heard of some.
    fn show_terms(&mut self) {
        self.prober.observer.found(&Terms {
            first: self.terms.first + self.shown as i64,
            values: self.terms.values[self.shown..].to_vec(),
        });
        self.shown = self.terms.values.len();
    }

    /// So that a file of another sequence is refused before the long work.
    fn check_first_terms(&mut self) -> Result<()> {
        let new_work = match (self.limits.time, self.goal()) {
            (Some((_, time)), _) => time.as_secs_f64(),
            (None, Some(goal)) => {
                (self.prober.probe(self.next(), goal)).map_or(0.0, |it| it.cost())
            }
            (None, None) => 0.0,
        };
        let budget = (CHECK_SHARE * new_work).max(LEAST_CHECK_SECONDS);
        let from = self.terms.first as usize;
        let Some(last) = self.next().checked_sub(1) else {
            return Ok(());
        };
        match self
            .prober
            .furthest(from, last.min(MAX_N), Budget::Cost(budget))?
        {
            Some(probe) => self.round(probe, Role::Short),
            None => Ok(()),
        }
    }
}
