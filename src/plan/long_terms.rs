//! Where a sequence's terms pass the length that the OEIS takes.

use crate::monitor::Silent;
use crate::run::Resources;
use crate::run::job::MAX_N;
use crate::run::reach::{OEIS_DIGITS, Prober};
use crate::{Options, Result, Sequence};

/// The first n with a longer term, if there is one, or why that is not known.
pub struct LongTerms(Result<Option<usize>>);

impl LongTerms {
    pub fn of(sequence: &Sequence) -> LongTerms {
        let options = &Options {
            threads: Some(1),
            ..Options::default()
        };
        LongTerms(Resources::new(options).and_then(|resources| {
            let prober = Prober {
                sequence,
                options,
                resources: &resources,
                observer: &Silent,
            };
            resources.install(|| prober.likely_first_longer(OEIS_DIGITS))
        }))
    }

    pub fn first(&self) -> Option<usize> {
        *self.0.as_ref().ok()?
    }

    pub fn text(&self) -> String {
        match self.0 {
            Ok(Some(n)) => format!("the terms pass {OEIS_DIGITS} digits at about n = {n}"),
            Ok(None) => {
                format!("the terms seem to stay within {OEIS_DIGITS} digits up to n = {MAX_N}")
            }
            Err(_) => {
                format!("too few terms are cheap to tell where they pass {OEIS_DIGITS} digits")
            }
        }
    }
}
