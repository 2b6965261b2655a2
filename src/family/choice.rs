//! Choosing the methods for a request: the one named, or else the cheapest.
//!
//! The costs count operations and know nothing of the machine, so all shards choose alike.

use super::definition::{Applied, Family};
use crate::engine::{Counting, Request, Spent, layout::outrun};
use crate::{Error, Result};
use itertools::Itertools;
use std::sync::OnceLock;

/// The terms `from..=to` of a problem, as one method counts them.
pub struct Section {
    pub method: &'static str,
    pub from: usize,
    pub to: usize,
    /// The one prime that it works with, or `None` if it finds the exact terms.
    pub modulus: Option<u64>,
    pub counting: Counting,
    /// Its [`Counting::seconds`].
    pub seconds: f64,
}

/// The sections that give the terms of `request`, in order, by the method named or the cheapest.
/// A job that is past the limits of every method is refused.
pub fn choose(family: &dyn Family, name: Option<&str>, request: &Request) -> Result<Vec<Section>> {
    let methods = match name {
        Some(name) => vec![method(family, name)?],
        None => Vec::from_iter(
            (family.applicable_methods().into_iter()).filter(|method| !method.is_only_a_check),
        ),
    };
    let request = &Request {
        has_rivals: name.is_none(),
        ..*request
    };
    let (by_term, at_once): (Vec<_>, Vec<_>) =
        methods.iter().partition(|method| method.is_term_by_term);
    let mut refusals = Vec::new();
    let whole = cheapest(&at_once, request, &mut refusals)?;
    let limit = whole.as_ref().map(|section| section.seconds);
    match (
        term_by_term(&by_term, request, limit, &mut refusals)?,
        whole,
    ) {
        (Some(sections), _) => Ok(sections),
        (None, Some(section)) => Ok(vec![section]),
        (None, None) => Err(Error::TooLarge(refusals.iter().unique().join("; and "))),
    }
}

/// The section of a run that has begun, with the method, layout and modulus that it had.
pub fn restore(family: &dyn Family, name: &str, request: &Request) -> Result<Section> {
    prepare(&method(family, name)?, request)
}

/// All the terms of `request` as one section, even by a method that counts term by term.
pub fn at_once(family: &dyn Family, name: &str, request: &Request) -> Result<Section> {
    modulo_or_exact(&method(family, name)?, request)
}

fn method<'a>(family: &'a dyn Family, name: &str) -> Result<Applied<'a>> {
    let methods = family.applicable_methods();
    let names = methods.iter().map(|method| method.name).join(", ");
    (methods.into_iter().find(|method| method.name == name)).ok_or_else(|| {
        Error::Input(format!(
            "the method {name:?} does not apply to this sequence; it takes: {names}"
        ))
    })
}

/// The cheapest section for each term, unless together they cost `limit` or more.
fn term_by_term(
    methods: &[&Applied],
    request: &Request,
    limit: Option<f64>,
    refusals: &mut Vec<String>,
) -> Result<Option<Vec<Section>>> {
    let (mut sections, mut seconds) = (Vec::new(), 0.0);
    let mut spent = Spent::default();
    // The dearest first, so that a lost race ends early and a refusal names the term asked for.
    for n in (request.from..=request.to).rev() {
        let term = Request {
            from: n,
            to: n,
            rival_seconds: limit.map_or(request.rival_seconds, |it| it.min(request.rival_seconds)),
            ..request.after(spent)?
        };
        let mut causes = Vec::new();
        let Some(section) = cheapest(methods, &term, &mut causes)? else {
            refusals.extend(causes);
            return Ok(None);
        };
        seconds += section.seconds;
        spent = spent.then(section.counting.spent);
        if limit.is_some_and(|limit| seconds >= limit) {
            return Ok(None);
        }
        if seconds + spent.seconds > request.rival_seconds {
            refusals.push(outrun().to_string());
            return Ok(None);
        }
        sections.push(section);
    }
    sections.reverse();
    Ok(Some(sections))
}

/// `None` if every method refuses the request as too large.
fn cheapest(
    methods: &[&Applied],
    request: &Request,
    refusals: &mut Vec<String>,
) -> Result<Option<Section>> {
    let (mut best, common) = (None::<Section>, OnceLock::new());
    let mut request = Request {
        common: Some(&common),
        ..*request
    };
    for method in methods {
        match modulo_or_exact(method, &request) {
            Ok(next) if best.as_ref().is_none_or(|best| next.seconds < best.seconds) => {
                request.rival_seconds = request.rival_seconds.min(next.seconds);
                best = Some(next);
            }
            Ok(_) => {}
            Err(Error::TooLarge(cause)) => refusals.push(cause),
            Err(error) => return Err(error),
        }
    }
    Ok(best)
}

/// Where the modulus does not suit the method, the exact terms are found, to be reduced later.
fn modulo_or_exact(method: &Applied, request: &Request) -> Result<Section> {
    let section = prepare(method, request)?;
    if (request.modulus).is_none_or(|p| section.counting.works_modulo(p)) {
        return Ok(section);
    }
    let exact = Request {
        modulus: None,
        ..*request
    };
    prepare(method, &exact)
}

fn prepare(method: &Applied, request: &Request) -> Result<Section> {
    let counting = (method.prepare)(request);
    // A cancelled preparation may have failed for another stated cause, or made other choices.
    if request.monitor.is_cancelled() {
        return Err(Error::cancelled());
    }
    let counting = counting?;
    Ok(Section {
        method: method.name,
        from: request.from,
        to: request.to,
        modulus: request.modulus,
        seconds: counting.seconds(request),
        counting,
    })
}
