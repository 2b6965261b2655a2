//! Progress, and the time left.

use super::forecast::Forecast;
use crate::Terms;
use crate::monitor::{Monitor, Silent};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// In the time left, the forecast weighs as much as a measurement of this share of it, kept
/// between these seconds. So an engine's set-up, which shows no progress, does not swamp it.
const FORECAST_WEIGHT: f64 = 0.05;
const WEIGHT_SECONDS: (f64, f64) = (1.0, 120.0);
/// The time between a driver's reports.
const REPORT_EVERY: Duration = Duration::from_millis(100);

/// A monitor that hears more. It can cancel only a run without a directory.
pub trait Observer: Monitor {
    /// The sweeps are about to start, with this share of the work `behind` them already.
    fn begin(&self, _forecast: &Forecast, _behind: f64) {}

    /// The sweeps have finished or stopped.
    fn end(&self) {}

    /// Some terms are known, and have passed their check, before the last. They come in order, and
    /// only in a run without a directory.
    fn found(&self, _terms: &Terms) {}
}

impl Observer for Silent {}

/// Passes on to a monitor what it can hear.
pub struct Relay<'a>(pub &'a dyn Monitor);

impl Observer for Relay<'_> {}

impl Monitor for Relay<'_> {
    fn progress(&self, fraction: f64, seconds_left: f64) {
        self.0.progress(fraction, seconds_left);
    }

    fn note(&self, message: &str) {
        self.0.note(message);
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// Lets an observer cancel work that it does not hear of.
pub struct Unheard<'a>(pub &'a dyn Observer);

impl Observer for Unheard<'_> {}

impl Monitor for Unheard<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// Adds up the drivers' work, in the seconds of the engine's cost model.
pub struct Meter<'a> {
    observer: &'a dyn Observer,
    start: Instant,
    total: f64,
    forecast_seconds: f64,
    done: Mutex<f64>,
}

/// One driver's line to the meter.
pub struct Gauge<'a> {
    meter: &'a Meter<'a>,
    unreported: f64,
    reported_at: Instant,
}

impl<'a> Meter<'a> {
    pub fn new(observer: &'a dyn Observer, total: f64, forecast: &Forecast) -> Self {
        Meter {
            observer,
            start: Instant::now(),
            total,
            forecast_seconds: forecast.wall_seconds,
            done: Mutex::new(0.0),
        }
    }

    pub fn gauge(&self) -> Gauge<'_> {
        Gauge {
            meter: self,
            unreported: 0.0,
            reported_at: self.start,
        }
    }

    pub fn fraction(&self) -> f64 {
        (*self.done.lock().unwrap() / self.total.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }

    fn add(&self, work: f64) {
        *self.done.lock().unwrap() += work;
        let fraction = self.fraction();
        let elapsed = self.start.elapsed().as_secs_f64();
        let left = seconds_left(fraction, elapsed, self.forecast_seconds);
        self.observer.progress(fraction, left);
    }
}

impl Gauge<'_> {
    pub fn advance(&mut self, work: f64, now: Instant) {
        self.unreported += work;
        if now - self.reported_at >= REPORT_EVERY {
            self.meter.add(std::mem::take(&mut self.unreported));
            self.reported_at = now;
        }
    }
}

impl Drop for Gauge<'_> {
    fn drop(&mut self) {
        if let Ok(mut done) = self.meter.done.lock() {
            *done += self.unreported;
        }
    }
}

/// The time for all the work. It starts from the forecast, and soon goes by the measured rate.
pub fn seconds_in_all(fraction: f64, elapsed: f64, forecast: f64) -> f64 {
    let weight = (FORECAST_WEIGHT * forecast).clamp(WEIGHT_SECONDS.0, WEIGHT_SECONDS.1);
    (elapsed + weight) / (fraction + weight / forecast)
}

fn seconds_left(fraction: f64, elapsed: f64, forecast: f64) -> f64 {
    (1.0 - fraction) * seconds_in_all(fraction, elapsed, forecast)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_moves_from_the_forecast_to_the_measurement() {
        assert_eq!(seconds_left(0.0, 0.0, 100.0), 100.0);
        // The forecast weighs 5 s, so the rate is (0.25 + 0.05) / (100 + 5).
        assert!((seconds_left(0.25, 100.0, 100.0) - 262.5).abs() < 1e-9);
        assert!((seconds_left(0.25, 1e5, 1e5) / 3e5 - 1.0).abs() < 0.01);
        assert_eq!(seconds_left(1.0, 400.0, 100.0), 0.0);
    }

    #[test]
    fn a_set_up_without_progress_leaves_the_time_left_near_the_forecast() {
        for forecast in [2e3, 1e5, 1e7] {
            let ratio = seconds_left(0.0, 45.0, forecast) / forecast;
            assert!((1.0..1.5).contains(&ratio), "{forecast}: {ratio}");
        }
    }
}
