//! Watching one round: it gathers the terms, and ends the round when no more are wanted.

use super::first_longer;
use crate::run::schedule::Forecast;
use crate::run::schedule::meter::Observer;
use crate::{Monitor, Terms};
use std::ops::Range;
use std::sync::Mutex;
use std::time::Instant;

/// Below this share of a round, its progress says too little of its length.
const TELLING_FRACTION: f64 = 0.02;

/// When a round is given up, so that one of a better size can take its place.
pub struct Review {
    /// The seconds into the round at which it is judged, once.
    pub after: f64,
    /// The seconds that it spends before any progress shows.
    pub set_up: f64,
    /// The seconds that it takes after its progress is complete.
    pub join: f64,
    /// The lengths, in seconds, that are good enough.
    pub tolerated: Range<f64>,
}

pub struct Watch<'a> {
    pub observer: &'a dyn Observer,
    /// Whether the observer hears of the round and its terms.
    pub is_shown: bool,
    pub digits: Option<usize>,
    pub deadline: Option<Instant>,
    pub start: Instant,
    pub state: Mutex<Seen>,
}

pub struct Seen {
    /// Those of the round so far.
    pub terms: Terms,
    pub review: Option<Review>,
    pub has_long_term: bool,
    /// The seconds that the round would have taken, if the review gave it up.
    pub misjudged: Option<f64>,
}

impl Observer for Watch<'_> {
    fn begin(&self, forecast: &Forecast, behind: f64) {
        if self.is_shown {
            self.observer.begin(forecast, behind);
        }
    }

    fn end(&self) {
        self.observer.end();
    }

    fn found(&self, terms: &Terms) {
        let mut seen = self.state.lock().unwrap();
        seen.terms.values.extend_from_slice(&terms.values);
        seen.has_long_term |= (self.digits).is_some_and(|it| first_longer(terms, it).is_some());
        if self.is_shown {
            self.observer.found(terms);
        }
    }
}

impl Monitor for Watch<'_> {
    fn note(&self, message: &str) {
        self.observer.note(message);
    }

    fn progress(&self, fraction: f64, seconds_left: f64) {
        if self.is_shown {
            self.observer.progress(fraction, seconds_left);
        }
        let (mut seen, elapsed) = (
            self.state.lock().unwrap(),
            self.start.elapsed().as_secs_f64(),
        );
        let is_due = |review: &mut Review| {
            elapsed >= review.after + 2.0 * review.set_up && fraction >= TELLING_FRACTION
        };
        if let Some(review) = seen.review.take_if(is_due) {
            let length = review.set_up + (elapsed - review.set_up) / fraction + review.join;
            seen.misjudged = Some(length).filter(|length| !review.tolerated.contains(length));
        }
    }

    fn is_cancelled(&self) -> bool {
        let seen = self.state.lock().unwrap();
        seen.has_long_term
            || seen.misjudged.is_some()
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
            || self.observer.is_cancelled()
    }
}
