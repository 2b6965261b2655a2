use super::job::toy::Toy;
use super::*;
use crate::Kernel;
use crate::monitor::Silent;
use crate::testing::seeded;
use proptest::prelude::*;

const MIB: u64 = 1 << 20;

fn resources(threads: usize, memory: u64) -> Resources {
    Resources {
        threads,
        memory,
        kernel: Kernel::Avx512,
        scratch: std::env::temp_dir(),
        ulimits: Default::default(),
    }
}

/// A job of 16 primes, whose sweeps take 8 MiB for each.
fn heavy_job() -> Job {
    let toy = Toy {
        terms: 27,
        parts: 1,
        ballast: MIB,
    };
    let job = toy.job();
    assert_eq!(job.prime_count(), 16);
    job
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn threads_and_memory_do_not_change_the_terms(
        terms in 1usize..40,
        parts in 1usize..70,
        threads in 1usize..5,
        memory in 2 * MIB..20 * MIB,
    ) {
        let toy = Toy { terms, parts, ballast: MIB / 8 };
        let small = Toy { terms: 3, parts: 2, ballast: 0 };
        let (job, resources) = (Toy::in_turn(&[small, toy]), resources(threads, memory));
        let found = resources.install(|| count_in_memory(&job, &resources, &Silent));
        prop_assert_eq!(found.unwrap().values, [small.expected(), toy.expected()].concat());
        prop_assert!(Forecast::of(&job, &resources).memory_bytes <= memory + job::CODE_BYTES);
    }
}

#[test]
fn less_memory_means_fewer_primes_at_once_and_then_a_file() {
    let job = heavy_job();
    let shape = |memory| {
        let forecast = Forecast::of(&job, &resources(2, job::CODE_BYTES + memory * MIB));
        (forecast.sweeps, forecast.width, forecast.scratch_bytes > 0)
    };
    assert_eq!(shape(194), (2, 8, false));
    assert_eq!(shape(94), (2, 4, false));
    assert_eq!(shape(34), (2, 2, false));
    assert_eq!(shape(10), (1, 1, false));
    assert_eq!(shape(4), (1, 1, true));
}

#[test]
fn a_job_that_fits_nowhere_says_what_it_needs() {
    let toy = Toy {
        terms: 3,
        parts: 1,
        ballast: 1 << 50,
    };
    let resources = resources(1, 100 * MIB);
    let refusal = count_in_memory(&toy.job(), &resources, &Silent).unwrap_err();
    assert_eq!(refusal.exit_code(), 2);
    assert!(refusal.to_string().contains("8.0 PiB"), "{refusal}");
}

#[test]
fn a_wrong_residue_fails_the_check_prime() {
    let (job, resources) = (heavy_job(), resources(1, 200 * MIB));
    let units = job.all_units();
    let schedule = Schedule::new(&job, &units, Vec::new(), &resources);
    let mut tally = Tally::new(&job);
    (resources.install(|| driver::run(&schedule, &mut tally, &Silent, None))).unwrap();
    tally.sums[3][5] ^= 1;
    let failure = join::terms(&job, &tally, &|_, prime| format!("{prime:?}")).unwrap_err();
    assert_eq!(failure.exit_code(), 74);
    assert!(failure.to_string().contains("a(5)"), "{failure}");
    assert!(failure.to_string().ends_with("Some(3)"), "{failure}");
}
