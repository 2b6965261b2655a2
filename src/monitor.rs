//! Hearing how a count goes, and cancelling it.

/// Follows a count, and may cancel it. Its methods are called from the count's own threads.
///
/// ```
/// use enumerant::{Error, Monitor, Options, count_with};
/// use std::time::{Duration, Instant};
///
/// struct Deadline(Instant);
/// impl Monitor for Deadline {
///     fn is_cancelled(&self) -> bool {
///         Instant::now() > self.0
///     }
/// }
///
/// let soon = Deadline(Instant::now() + Duration::from_millis(50));
/// let outcome = count_with(&"A058527".parse()?, Some(16), &Options::default(), &soon);
/// assert!(matches!(outcome, Err(Error::Stopped(_))));
/// # Ok::<(), Error>(())
/// ```
pub trait Monitor: Sync {
    /// Hears, a few times a second, what share of the work is done and about how long the rest takes.
    /// A count for a time may go in several rounds, and the share then starts again with each.
    fn progress(&self, _fraction: f64, _seconds_left: f64) {}

    /// Hears what the user should know, such as why a count ends before its time.
    fn note(&self, _message: &str) {}

    /// Whether the count should end now, with [`Error::Stopped`](crate::Error::Stopped). It is asked
    /// often, so it should be cheap. Once it is true it must stay true.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// Hears nothing, and never cancels.
pub struct Silent;

impl Monitor for Silent {}
