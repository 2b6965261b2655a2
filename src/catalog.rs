//! Searching the known A-numbers.

use crate::monitor::Silent;
use crate::oeis::search;
use crate::run::reach::Prober;
use crate::run::{Options, Resources};
use crate::{BigInt, Result, Sequence};
use itertools::Itertools;
use rayon::prelude::*;

/// The most that a few terms of one sequence may cost in a search by terms.
const SEARCH_SECONDS: f64 = 0.01;

/// The sequences with an A-number that match `query`: words that must all occur, a family with its
/// options, or a few consecutive early terms. The empty query matches them all.
///
/// ```
/// let found = enumerant::catalog("balanced --rows 8")?;
/// assert!(found.contains(&"A172555".parse()?));
/// # Ok::<(), enumerant::Error>(())
/// ```
pub fn catalog(query: &str) -> Result<Vec<Sequence>> {
    match search::terms_in(query) {
        Some(terms) => with_terms(&terms),
        None => Ok(search::by_words(query)),
    }
}

/// The catalogue holds no terms, so the first few of every sequence are counted.
fn with_terms(wanted: &[BigInt]) -> Result<Vec<Sequence>> {
    let options = Options {
        threads: Some(1),
        ..Options::default()
    };
    let (resources, greatest) = (Resources::new(&options)?, wanted.iter().max());
    let has_them = |sequence: &Sequence| {
        let prober = Prober {
            sequence,
            options: &options,
            resources: &resources,
            observer: &Silent,
        };
        let terms = prober.first_terms(greatest.expect("a term"), SEARCH_SECONDS);
        (terms.values.windows(wanted.len())).any(|terms| terms == wanted)
    };
    let all = Sequence::catalog().collect_vec();
    let shares = all.par_chunks(all.len().div_ceil(8 * rayon::current_num_threads()));
    let found = shares.map(|share| {
        resources.install(|| {
            Ok(share
                .iter()
                .filter(|it| has_them(it))
                .cloned()
                .collect_vec())
        })
    });
    Ok(found.collect::<Result<Vec<_>>>()?.concat())
}
