use super::*;
use crate::engine::harness::{assert_counts, residues};
use crate::testing::{self, assert_gives, prepare, seeded};
use num_bigint::BigUint;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

pub fn patterns(
    letters: u32,
    lengths: std::ops::Range<usize>,
) -> impl Strategy<Value = BTreeSet<String>> {
    let word = vec(0..letters, lengths).prop_map(|word| word.iter().map(u32::to_string).collect());
    btree_set(word, 0..3)
}

pub fn avoids(letters: u32) -> impl Strategy<Value = Avoid> {
    let sets = || prop_oneof![1 => patterns(letters, 1..4), 3 => patterns(letters, 3..6)];
    (sets(), sets()).prop_map(|(in_rows, in_columns)| Avoid {
        in_rows,
        in_columns,
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn patterns_agree_with_brute_force(
        (letters, avoid) in (1..4u32).prop_flat_map(|letters| (Just(letters), avoids(letters))),
        rows in 1..6usize,
    ) {
        let to = [20, 15, 9][letters as usize - 1] / rows;
        let problem = Problem::Patterns { rows, alphabet: "012"[..letters as usize].into(), avoid };
        assert_gives(&prepare(&problem, "transfer", &Request::new(0, to)).unwrap(), &testing::plain_terms(&problem, 0, to));
    }
}

#[test]
fn the_sweep_keeps_the_contract() {
    let skew = Avoid {
        in_rows: ["0010".into()].into(),
        in_columns: ["110".into()].into(),
    };
    for rows in [3, 4] {
        let problem = Problem::Patterns {
            rows,
            alphabet: "01".into(),
            avoid: skew.clone(),
        };
        assert_counts(
            &*prepare(&problem, "transfer", &Request::new(1, 4))
                .unwrap()
                .engine,
            &testing::plain_terms(&problem, 1, 4),
        );
    }
}

#[test]
fn either_side_may_be_the_short_one() {
    let words = || ["11".into()].into();
    let (in_rows, in_columns) = (
        Avoid {
            in_rows: words(),
            ..Avoid::default()
        },
        Avoid {
            in_columns: words(),
            ..Avoid::default()
        },
    );
    // There are 2178309 words of 30 letters without 11.
    for (rows, avoid, n) in [(24, in_rows, 30), (30, in_columns, 24)] {
        let problem = Problem::Patterns {
            rows,
            alphabet: "01".into(),
            avoid,
        };
        assert_gives(
            &prepare(&problem, "transfer", &Request::new(n, n)).unwrap(),
            &[BigUint::from(2_178_309u32).pow(24)],
        );
    }
}

fn binary(rows: usize, in_rows: &[&str], in_columns: &[&str]) -> Problem {
    let set = |words: &[&str]| words.iter().map(|&word| word.into()).collect();
    Problem::Patterns {
        rows,
        alphabet: "01".into(),
        avoid: Avoid {
            in_rows: set(in_rows),
            in_columns: set(in_columns),
        },
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn both_sides_and_format_1_agree_on_long_words(
        in_rows in patterns(2, 2..9), in_columns in patterns(2, 2..6), rows in 1..5usize, to in 0..9usize,
    ) {
        let problem = Problem::Patterns { rows, alphabet: "01".into(), avoid: Avoid { in_rows, in_columns } };
        let released = Request { is_format_1: true, ..Request::new(0, to) };
        let released = prepare(&problem, "transfer", &released).unwrap();
        let p = released.engine.primes().descending().next().unwrap();
        let terms = residues(&*released.engine, &[p], &[kernels::Kernel::best()]).remove(0);
        // They are below 2^32, and so below the prime.
        let terms = Vec::from_iter(terms.into_iter().map(BigUint::from));
        for side in [0, 1] {
            let request = Request { layout: Some(&[side]), ..Request::new(0, to) };
            assert_gives(&prepare(&problem, "transfer", &request).unwrap(), &terms);
        }
    }

    #[test]
    fn a_state_stands_only_for_those_that_read_alike(words in patterns(2, 1..8), letters in 0..6usize) {
        let reader = words::Reader::new("01", &words).unwrap();
        let reads = |state: u32, word: u32, length: usize| {
            (0..length).try_fold(state, |state, place| reader.moves[state as usize][(word >> place & 1) as usize]).is_some()
        };
        let behaviour = |state| Vec::from_iter((0..=letters).flat_map(|length| (0..1 << length).map(move |word| reads(state, word, length))));
        for state in 0..reader.moves.len() as u32 {
            let first = (0..=state).find(|&other| behaviour(other) == behaviour(state));
            prop_assert_eq!(Some(reader.first_alike(state, letters)), first);
        }
    }
}

/// In format 1 a run does not store its side, and the two have different parts.
#[test]
fn format_1_keeps_the_side_of_its_version() {
    for (problem, to, parts) in [
        (binary(3, &["11"], &[]), 2, 1),
        (binary(9, &["11"], &[]), 12, 13),
        (binary(9, &[], &["11"]), 2, 1),
        (binary(5, &["11"], &["00"]), 4, 5),
        (binary(5, &["11"], &["00"]), 5, 1),
        // The first choice is too large.
        (binary(8, &["110010111011010"], &[]), 3, 4),
    ] {
        let request = Request {
            layout: Some(&[]),
            is_format_1: true,
            ..Request::new(0, to)
        };
        let prepared = prepare(&problem, "transfer", &request).unwrap();
        assert_eq!(prepared.engine.parts(), parts, "{problem}");
    }
}

#[test]
fn a_long_build_tells_its_progress() {
    struct Notes(std::sync::Mutex<Vec<String>>);
    impl crate::Monitor for Notes {
        fn note(&self, message: &str) {
            self.0.lock().unwrap().push(message.to_owned());
        }
    }
    let notes = Notes(Default::default());
    let request = Request {
        monitor: &notes,
        ..Request::new(0, 20)
    };
    prepare(
        &binary(9, &["000", "111"], &["000", "111"]),
        "transfer",
        &request,
    )
    .unwrap();
    let notes = notes.0.into_inner().unwrap();
    assert!((1..10).contains(&notes.len()), "{notes:?}");
    assert!(notes[0].contains("million edges so far"), "{notes:?}");
}

#[test]
fn a_build_gives_up_against_a_quicker_rival() {
    let request = Request {
        rival_seconds: 0.01,
        ..Request::new(0, 20)
    };
    let problem = binary(12, &["000", "111"], &["000", "111"]);
    let refusal = prepare(&problem, "transfer", &request).err().unwrap();
    assert!(refusal.to_string().contains("quicker"), "{refusal}");
}
