//! Doing work on a thread of its own, while the caller's thread attends to Python.
//!
//! Python runs its signal handlers only on its main thread, and no Python code runs on any of ours.

use crate::convert::exception;
use enumerant::Monitor;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{mem, thread};

const POLL: Duration = Duration::from_millis(50);
/// How long an interrupted caller waits for the work to end. After that it ends on its own.
const GRACE: Duration = Duration::from_millis(500);
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// What passes between the two threads.
#[derive(Default)]
struct Mailbox {
    progress: Mutex<Option<(f64, f64)>>,
    notes: Mutex<Vec<String>>,
    is_cancelled: AtomicBool,
}

impl Monitor for Mailbox {
    fn progress(&self, fraction: f64, seconds_left: f64) {
        *self.progress.lock().unwrap() = Some((fraction, seconds_left));
    }

    fn note(&self, message: &str) {
        self.notes.lock().unwrap().push(message.to_owned());
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

impl Mailbox {
    /// Runs the signal handlers, the logger and the callback. Any of them may raise an exception.
    fn deliver(&self, py: Python, callback: Option<&Bound<PyAny>>) -> PyResult<()> {
        py.check_signals()?;
        let notes = mem::take(&mut *self.notes.lock().unwrap());
        for note in notes {
            let logger = (py.import("logging")?).call_method1("getLogger", ("enumerant",))?;
            logger.call_method1("info", ("%s", note))?;
        }
        let progress = self.progress.lock().unwrap().take();
        if let Some((callback, progress)) = callback.zip(progress) {
            callback.call1(progress)?;
        }
        Ok(())
    }
}

/// The outcome of `work`, which runs without the interpreter's lock. An exception cancels it.
pub fn watched<T: Send + 'static>(
    py: Python,
    callback: Option<&Bound<PyAny>>,
    work: impl FnOnce(&dyn Monitor) -> enumerant::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (mailbox, (sender, mut receiver)) = (Arc::new(Mailbox::default()), mpsc::channel());
    let monitor = Arc::clone(&mailbox);
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    worker.spawn(move || drop(sender.send(work(&*monitor))))?;
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(POLL) {
            Ok(outcome) => {
                if outcome.is_ok() {
                    mailbox.progress(1.0, 0.0);
                }
                mailbox.deliver(py, callback)?;
                return outcome.map_err(|error| exception(py, error));
            }
            Err(RecvTimeoutError::Disconnected) => {
                let cause = "a fault in enumerant ended the work; standard error has its message";
                return Err(PyRuntimeError::new_err(cause));
            }
            Err(RecvTimeoutError::Timeout) => {
                if let Err(interruption) = mailbox.deliver(py, callback) {
                    mailbox.is_cancelled.store(true, Relaxed);
                    let _ = wait(GRACE);
                    return Err(interruption);
                }
            }
        }
    }
}

/// The same for work that takes no monitor. It gets a new pool, since rayon's global one would have
/// no threads in a forked process.
pub fn pooled<T: Send + 'static>(
    py: Python,
    threads: Option<usize>,
    work: impl FnOnce() -> enumerant::Result<T> + Send + 'static,
) -> PyResult<T> {
    watched(py, None, move |_| enumerant::on_threads(threads, work))
}
