//! Counting up to a number of digits, or for a time, where the last n is not known beforehand.
//!
//! The count goes in *rounds*. Each is a job for the terms after those of the round before. Short
//! rounds come first, each about ten times the last: their terms show how the sequence grows, and
//! their times how fast this machine is. One long round then does the rest.

mod growth;
mod probe;
mod rounds;
mod watch;

pub use probe::Prober;
pub use rounds::Rounds;

use super::job::Order;
use super::options::Options;
use crate::{BigInt, Error, Result, Sequence, Terms};
use std::time::{Duration, Instant};

/// Where a count ends: at the first of these that it meets.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub to: Option<usize>,
    /// It stops before the first term with more digits.
    pub digits: Option<usize>,
    /// When it began, and the wall time that it may take.
    pub time: Option<(Instant, Duration)>,
}

/// The OEIS advises ending a b-file before the first term with more digits.
pub const OEIS_DIGITS: usize = 1000;
/// The most digits that may be asked for.
const MAX_DIGITS: usize = 600_000;

impl Limits {
    /// Checks them against the sequence, and starts the clock.
    pub fn new(sequence: &Sequence, to: Option<usize>, options: &Options) -> Result<Limits> {
        let from = options.first(sequence);
        let to = match to {
            None if options.is_open_ended() => None,
            None if !sequence.family().is_constant() => {
                let cause = "say how far to count, with --to N, --digits D or --within TIME";
                return Err(Error::Input(cause.into()));
            }
            _ => to.or(Some(from)),
        };
        Order::new(sequence, to.unwrap_or(from), options).request()?;
        let refuse = |cause: String| Err(Error::Input(cause));
        match (options.digits, options.modulus) {
            (Some(_), Some(_)) => refuse("--digits has no meaning for residues".into()),
            (Some(digits), _) if !(1..=MAX_DIGITS).contains(&digits) => refuse(format!(
                "--digits must be from 1 to {MAX_DIGITS}, not {digits}"
            )),
            _ if options
                .within
                .is_some_and(|time| time.is_zero() || time.as_secs() > u32::MAX.into()) =>
            {
                refuse("--within needs a time, such as 90s or 30m".into())
            }
            _ => Ok(Limits {
                to,
                digits: options.digits,
                time: options.within.map(|time| (Instant::now(), time)),
            }),
        }
    }
}

/// Drops the terms from the first with more than so many digits on. False if there is none.
pub fn cut_to_digits(terms: &mut Terms, digits: usize) -> bool {
    let long = first_longer(terms, digits);
    long.map(|n| terms.values.truncate((n - terms.first) as usize))
        .is_some()
}

/// The first n whose term has more than so many digits.
pub fn first_longer(terms: &Terms, digits: usize) -> Option<i64> {
    // 2^(3 digits) < 10^digits, so most terms need no power of ten.
    let mut candidates = terms
        .iter()
        .filter(|(_, term)| term.bits() > 3 * digits as u64)
        .peekable();
    let limit = candidates
        .peek()
        .map(|_| BigInt::from(10).pow(digits as u32))?;
    candidates
        .find(|(_, term)| term.magnitude() >= limit.magnitude())
        .map(|(n, _)| n)
}
