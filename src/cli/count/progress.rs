//! Telling the user how a run goes: a bar on a terminal, and a line now and then in a log.

use crate::cli::note;
use crate::run::{Forecast, Observer, Resources};
use crate::text::figures::{percent, size, time};
use crate::{Monitor, Terms};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::IsTerminal;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

const BAR_STEPS: u64 = 1000;
/// A quicker job shows no bar.
const BAR_AFTER: Duration = Duration::from_millis(500);
/// The gaps between the lines of a log double from the first of these to the second.
const LOG_GAPS: [Duration; 2] = [Duration::from_secs(10), Duration::from_secs(1800)];
/// A job of more seconds than this gets a warning.
const LONG_JOB: f64 = 60.0;

pub struct Reporter<'a> {
    resources: &'a Resources,
    /// What to suggest if the job is long.
    remedy: Option<&'static str>,
    /// Is given the terms that are known early. It cancels the count by returning false.
    listener: &'a (dyn Fn(&Terms) -> bool + Sync),
    is_cancelled: AtomicBool,
    start: Instant,
    on_terminal: bool,
    shown: Mutex<Shown>,
}

struct Shown {
    /// The share of the work that earlier processes did.
    behind: f64,
    bar: Option<ProgressBar>,
    /// The time into the run at which the log gets its next line.
    next_line: Duration,
}

impl<'a> Reporter<'a> {
    pub fn new(resources: &'a Resources, remedy: Option<&'static str>) -> Self {
        let capable = std::env::var_os("TERM").is_some_and(|name| name != "dumb");
        Reporter {
            resources,
            remedy,
            listener: &|_| true,
            is_cancelled: AtomicBool::new(false),
            start: Instant::now(),
            on_terminal: capable && std::io::stderr().is_terminal(),
            shown: Mutex::new(Shown {
                behind: 0.0,
                bar: None,
                next_line: LOG_GAPS[0],
            }),
        }
    }

    pub fn with_listener(self, listener: &'a (dyn Fn(&Terms) -> bool + Sync)) -> Self {
        Reporter { listener, ..self }
    }

    /// Keeps what `write` writes apart from the bar.
    fn beside_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.shown.lock().unwrap().bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Observer for Reporter<'_> {
    fn begin(&self, forecast: &Forecast, behind: f64) {
        self.shown.lock().unwrap().behind = behind;
        if let Some(remedy) = self.remedy.filter(|_| forecast.wall_seconds > LONG_JOB) {
            note(format_args!(
                "this will take about {}; {remedy}",
                time(forecast.wall_seconds)
            ));
        }
        if forecast.scratch_bytes > 0 {
            note(format_args!(
                "the arrays exceed the memory budget, so {} go to a mapped file under {}",
                size(forecast.scratch_bytes),
                self.resources.scratch.display()
            ));
        }
    }

    fn end(&self) {
        self.shown.lock().unwrap().bar = None;
    }

    fn found(&self, terms: &Terms) {
        let goes_on = self.beside_bar(|| (self.listener)(terms));
        self.is_cancelled.fetch_or(!goes_on, Relaxed);
    }
}

impl Monitor for Reporter<'_> {
    fn note(&self, message: &str) {
        self.beside_bar(|| note(message));
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }

    fn progress(&self, fraction: f64, seconds_left: f64) {
        let (mut shown, elapsed) = (self.shown.lock().unwrap(), self.start.elapsed());
        let fraction = shown.behind + (1.0 - shown.behind) * fraction;
        let summary = || {
            let (used, left) = (time(elapsed.as_secs_f64()), time(seconds_left.max(1.0)));
            format!("{} done, {used} used, about {left} left", percent(fraction))
        };
        if self.on_terminal && elapsed >= BAR_AFTER {
            let bar = shown.bar.get_or_insert_with(new_bar);
            bar.set_message(summary());
            bar.set_position((fraction * BAR_STEPS as f64) as u64);
        } else if !self.on_terminal && elapsed >= shown.next_line {
            shown.next_line = elapsed + elapsed.min(LOG_GAPS[1]);
            note(summary());
        }
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {wide_msg}").expect("a valid template");
    (ProgressBar::new(BAR_STEPS).with_style(style)).with_finish(ProgressFinish::AndClear)
}
