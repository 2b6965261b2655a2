//! Counting the entries of many problems in one job.
//!
//! Each k gives a problem in n, a *column*, whose terms share work where a method can. An entry
//! that equals an earlier one by symmetry is not counted again.

use super::entry::Entry;
use crate::engine::{Counting, Request, Spent, layout};
use crate::family::choice::{self, Section};
use crate::family::definition::Family;
use crate::{Error, Result};
use itertools::Itertools;
use num_bigint::BigUint;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

/// The method that takes the cheapest for each column.
pub const FASTEST: &str = "fastest";

/// `None` if it has no rows.
pub type Column = Option<Arc<dyn Family>>;

/// What is to be counted of one column.
pub struct Wanted {
    pub column: Column,
    /// The n, ascending.
    pub terms: Vec<usize>,
    /// What a refusal of this column starts with, such as `at k = 3: `.
    pub label: String,
}

/// By k.
pub type Columns = BTreeMap<usize, Wanted>;

/// Where an entry's value comes from.
enum Source {
    Known(u64),
    /// This place among the terms of the sections.
    Counted(usize),
}

/// The work that gives each of some sums of entries (n, k). `method` counts the columns that it
/// applies to.
pub fn sums(
    columns: &Columns,
    sums: impl Iterator<Item = impl IntoIterator<Item = (usize, usize)>>,
    method: &str,
    request: &Request,
) -> Result<Counting> {
    let sections = match request.layout {
        None => choose(columns, method, request)?,
        Some(words) => restore(columns, words, request).ok_or_else(layout::unsuitable)??,
    };
    let entry = |n, k| Entry::new(columns[&k].column.clone(), n);
    let counted = sections
        .iter()
        .flat_map(|(k, section)| (section.from..=section.to).map(move |n| entry(n, *k).key()));
    let counted: HashMap<String, usize> = counted.zip(0..).collect();
    let source = |(n, k)| match entry(n, k) {
        Entry::Known(value) => Some(Source::Known(value)),
        term => counted.get(&term.key()).copied().map(Source::Counted),
    };
    let sources = sums.map(|sum| sum.into_iter().map(source).collect());
    let sources = sources
        .collect::<Option<_>>()
        .ok_or_else(layout::unsuitable)?;
    Ok(gathered(sections, sources))
}

fn choose(columns: &Columns, method: &str, request: &Request) -> Result<Vec<(usize, Section)>> {
    let (mut seen, mut sections) = (HashSet::new(), Vec::new());
    let (mut seconds, mut spent) = (0.0, Spent::default());
    for (&k, wanted) in columns {
        let Some(problem) = &wanted.column else {
            continue;
        };
        let is_new = |&&n: &&usize| n >= problem.first() && seen.insert(problem.term_key(n));
        let Some((&from, &to)) = wanted.terms.iter().filter(is_new).minmax().into_option() else {
            continue;
        };
        let applies = problem
            .applicable_methods()
            .iter()
            .any(|it| it.name == method);
        let request = Request {
            from,
            to,
            modulus: None,
            rival_seconds: match request.rival_seconds {
                f64::INFINITY => f64::INFINITY,
                limit => limit - seconds - spent.seconds,
            },
            ..request.after(spent)?
        };
        if request.rival_seconds < 0.0 {
            return Err(layout::outrun());
        }
        let chosen = choice::choose(&**problem, applies.then_some(method), &request);
        let chosen = chosen.map_err(|error| match error {
            Error::TooLarge(cause) => Error::TooLarge(format!("{}{cause}", wanted.label)),
            other => other,
        })?;
        seconds += chosen.iter().map(|it| it.seconds).sum::<f64>();
        spent = (chosen.iter().map(|it| it.counting.spent)).fold(spent, Spent::then);
        sections.extend(chosen.into_iter().map(|section| (k, section)));
    }
    Ok(sections)
}

/// A layout holds for each section its k, its first and last n, a code for its method, and the
/// length of its own layout, which follows. `None` if it holds anything else.
fn restore(
    columns: &Columns,
    mut words: &[u64],
    request: &Request,
) -> Option<Result<Vec<(usize, Section)>>> {
    let mut sections = Vec::new();
    while let Some((head, rest)) = words.split_first_chunk() {
        let [k, from, to, method, length] = head.map(|word: u64| word as usize);
        let own;
        (own, words) = rest.split_at_checked(length)?;
        let wanted = columns.get(&k)?;
        let problem = wanted.column.as_ref()?;
        let methods = problem.applicable_methods();
        let method = methods.iter().find(|it| code(it.name) == method as u64)?;
        let request = Request {
            from: Some(from).filter(|from| (problem.first()..=to).contains(from))?,
            to: Some(to).filter(|to| wanted.terms.contains(to))?,
            modulus: None,
            layout: Some(own),
            ..*request
        };
        sections.push(choice::restore(&**problem, method.name, &request).map(|it| (k, it)));
    }
    words.is_empty().then(|| sections.into_iter().collect())
}

fn code(method: &str) -> u64 {
    let hash = blake3::hash(method.as_bytes());
    u32::from_le_bytes(*hash.as_bytes().first_chunk().expect("32 bytes")).into()
}

/// The stages of all the sections, and a finish that adds their terms up.
fn gathered(sections: Vec<(usize, Section)>, sums: Vec<Vec<Source>>) -> Counting {
    let (mut all, mut finishes) = (Counting::without_terms(), Vec::new());
    for (
        k,
        Section {
            method,
            from,
            to,
            counting,
            ..
        },
    ) in sections
    {
        let [k, from, to, length] = [k, from, to, counting.layout.len()].map(|x| x as u64);
        all.layout.extend([k, from, to, code(method), length]);
        all.layout.extend(counting.layout);
        let integers = counting.stages.iter().map(|stage| stage.engine.terms());
        finishes.push((integers.sum::<usize>(), counting.finish));
        all.stages.extend(counting.stages);
        all.spent = all.spent.then(counting.spent);
    }
    all.finish = Some(Box::new(move |integers| {
        let (mut integers, mut terms) = (integers.into_iter(), Vec::<BigUint>::new());
        for (count, finish) in &finishes {
            let own = integers.by_ref().take(*count).collect();
            terms.extend(match finish {
                Some(finish) => finish(own)?,
                None => own,
            });
        }
        let value = |source: &Source| match *source {
            Source::Known(value) => value.into(),
            Source::Counted(place) => terms[place].clone(),
        };
        Ok(sums.iter().map(|sum| sum.iter().map(value).sum()).collect())
    }));
    all
}
