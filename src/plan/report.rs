//! A plan, for people and for scripts.

use super::long_terms::LongTerms;
use super::outline::{Lines, describe, methods};
use super::planned::Planned;
use crate::text::figures::{plural, size, time};
use serde_json::{Value, json};

impl Planned {
    pub(super) fn lines(&self, long_terms: &LongTerms) -> Lines {
        let (job, resources, forecast) = (&self.job, &self.resources, &self.forecast);
        let units = plural(job.unit_count(), "unit");
        let work = match job.stages.len() {
            1 => format!(
                "{units}, {} for each prime",
                plural(job.part_count(), "part")
            ),
            stages => format!("{units} in {stages} stages, each with its own primes"),
        };
        let (memory, budget) = (size(forecast.memory_bytes), size(resources.memory));
        let (wall, cpu) = (time(forecast.wall_seconds), time(forecast.cpu_seconds));
        let lines = [
            (
                "sequence",
                Some(format!("{}, n = {} to {}", job.sequence, job.from, job.to)),
            ),
            ("method", Some(methods(job))),
            ("primes", Some(self.primes())),
            (
                "modulus",
                job.modulus
                    .filter(|_| job.main_stage().is_exact())
                    .map(|p| self.detour(p)),
            ),
            ("work", Some(work)),
            ("shards", self.shards()),
            ("schedule", Some(self.schedule())),
            ("memory", Some(format!("{memory}, of a budget of {budget}"))),
            ("disk", Some(self.disk())),
            ("time", Some(format!("about {wall} ({cpu} of CPU time)"))),
            ("digits", Some(long_terms.text())),
            ("refused", self.refusal()),
        ];
        (lines
            .into_iter()
            .filter_map(|(label, text)| Some((label, text?))))
        .collect()
    }

    pub(super) fn json(&self, long_terms: &LongTerms) -> Value {
        let (job, resources) = (&self.job, &self.resources);
        let main = job.main_stage().stage(&job.sections);
        let range = main.engine.primes();
        let own = json!({
            "bound_bits": main.bound.bits(),
            "prime_range": {
                "least": range.least,
                "greatest": range.greatest,
                "root_order": range.root_order,
            },
            "parts": job.part_count(),
            "shards": self.division.count,
            "threads": resources.threads,
            "kernel": resources.kernel.name(),
            "budget_bytes": resources.memory,
            // The default method is the fastest, so there is none.
            "advice": null,
            "first_long_term": long_terms.first(),
            "refusal": self.refusal(),
        });
        describe(job, [own, json!(self.forecast)])
    }

    fn shards(&self) -> Option<String> {
        let (count, busy) = (self.division.count, self.division.busy().count());
        (count > 1)
            .then(|| format!("{busy} of {count} have work; memory and time are the largest one's"))
    }

    fn schedule(&self) -> String {
        format!(
            "{} at once, of up to {}, on {} with the {} kernel",
            plural(self.forecast.sweeps, "sweep"),
            plural(self.forecast.width, "prime"),
            plural(self.resources.threads, "thread"),
            self.resources.kernel
        )
    }

    fn primes(&self) -> String {
        let main = self.job.main_stage();
        let (primes, bound) = (&main.primes, &main.stage(&self.job.sections).bound);
        match main.is_exact() {
            true => format!(
                "{} of {} bits for terms of up to {} bits, and a check prime",
                primes.len() - 1,
                primes[0].ilog2() + 1,
                bound.bits()
            ),
            false => format!("the modulus {} alone, with no check prime", primes[0]),
        }
    }

    fn detour(&self, modulus: u64) -> String {
        let range = (self.job.main_stage().stage(&self.job.sections).engine).primes();
        let roots = match range.root_order {
            1 => String::new(),
            order => format!(" that is 1 modulo {order}"),
        };
        format!(
            "{modulus} does not suit the method, so the exact terms are found and reduced; \
             a prime from {} to {}{roots} is quicker",
            range.least, range.greatest
        )
    }

    fn disk(&self) -> String {
        let directory = format!("up to {} with --dir", size(self.forecast.directory_bytes));
        let scratch = self.resources.scratch.display();
        match self.forecast.scratch_bytes {
            0 => directory,
            bytes => format!("{} mapped under {scratch}, and {directory}", size(bytes)),
        }
    }
}
