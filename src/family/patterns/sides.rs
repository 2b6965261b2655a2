//! Builds the automata of a request: along the cheaper side, or along that of a run that has begun.

use super::compile::{Balance, Compiler, too_many_edges};
use super::forecast::Forecast;
use super::spans::{Shape, Side, Span};
use super::{bound, format_1};
use crate::engine::{Request, Spent, layout::unsuitable};
use crate::family::arguments::MAX_ROWS;
use crate::transfer::{Automaton, Builder, Excess};
use crate::{Error, Result};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A forecast from trials of this size takes a few milliseconds, and ranks the sides.
const ROUGH_TRIAL: usize = 1 << 13;
/// A build that may be larger than this is forecast again before it starts, from these trials.
const DOUBTFUL_EDGES: f64 = 1e6;
const FINE_TRIALS: [usize; 2] = [1 << 17, 1 << 21];
/// An edge takes at least so much memory while its automaton is built.
const LEAST_BYTES_PER_EDGE: f64 = 25.0;
/// The automata of one side may have so many times the edges that a single one may.
const MAX_AUTOMATA_OF_FULL_SIZE: f64 = 4.0;
/// With one side built, the other is tried if the sweeps would take this long for each of its
/// edges. That is about five times as long as building it.
const SWEEP_SECONDS_PER_RIVAL_EDGE: f64 = 1.5e-6;

/// A span with its automaton.
#[derive(Clone)]
pub struct Piece {
    pub span: Span,
    pub automaton: Arc<Automaton>,
    /// The bits of a proven bound on the span's terms.
    pub bits: u64,
}

impl Piece {
    /// About how many primes its terms take.
    pub fn primes(&self) -> usize {
        Request::new(0, 0).budget(self.bits, None).primes
    }
}

/// Roughly how long the sweeps over a piece would take.
pub type SweepSeconds = fn(&Piece) -> f64;

type Build = fn(&Compiler, usize, &mut Builder) -> Result<Automaton, Excess>;

/// A side that might be built.
struct Candidate {
    side: Side,
    spans: Vec<Span>,
    /// That of the last span, which is the largest.
    compiler: Compiler,
    forecast: Forecast,
}

impl Candidate {
    fn rows(&self) -> usize {
        most_rows(&self.spans)
    }

    fn edges(&self, forecast: Forecast) -> f64 {
        (self.spans.iter().map(|span| forecast.edges(span.rows))).sum()
    }
}

fn most_rows(spans: &[Span]) -> usize {
    spans.iter().map(|span| span.rows).max().unwrap_or(0)
}

pub struct Sides<'a> {
    shape: &'a Shape<'a>,
    terms: RangeInclusive<usize>,
    builder: Builder<'a>,
}

impl<'a> Sides<'a> {
    pub fn new(shape: &'a Shape<'a>, request: &Request<'a>) -> Self {
        Sides {
            shape,
            terms: request.from..=request.to,
            builder: Builder::new(request.memory, request.monitor).within(request.rival_seconds),
        }
    }

    pub fn spent(&self) -> Spent {
        self.builder.spent()
    }

    pub fn cheaper(&mut self, seconds: SweepSeconds) -> Result<(Side, Vec<Piece>)> {
        let total = |pieces: &[Piece]| pieces.iter().map(seconds).sum::<f64>();
        let (mut best, mut refusal) = (None::<(Side, Vec<Piece>)>, None);
        for candidate in self.candidates()? {
            let to_beat = best.as_ref().map(|(_, pieces)| total(pieces));
            let worth_a_try = SWEEP_SECONDS_PER_RIVAL_EDGE * candidate.edges(candidate.forecast);
            if to_beat.is_some_and(|seconds| seconds < worth_a_try) {
                break;
            }
            let outcome = match self.admit(&candidate) {
                Ok(()) => self.build(&candidate.spans, within_limit)?,
                Err(excess) => Err(excess),
            };
            match outcome {
                Ok(pieces) if to_beat.is_none_or(|seconds| total(&pieces) < seconds) => {
                    best = Some((candidate.side, pieces));
                }
                Ok(_) => {}
                Err(excess) => refusal = refusal.or(Some(self.refusal(excess, &candidate.spans))),
            }
        }
        let too_many_rows = || {
            let rows = self.shape.columns(*self.terms.end());
            Error::TooLarge(format!("{rows} rows are too many: the limit is {MAX_ROWS}"))
        };
        best.ok_or_else(|| refusal.unwrap_or_else(too_many_rows))
    }

    /// The side that has this `number` in a run's layout.
    pub fn numbered(&mut self, number: u64) -> Result<(Side, Vec<Piece>)> {
        let side = Side::BOTH.into_iter().find(|&side| side as u64 == number);
        let side = side.ok_or_else(unsuitable)?;
        let spans = (self.shape.reduced_spans(side, self.terms.clone())).ok_or_else(unsuitable)?;
        let outcome = self.build(&spans, within_limit)?;
        Ok((
            side,
            outcome.map_err(|excess| self.refusal(excess, &spans))?,
        ))
    }

    pub fn of_format_1(&mut self) -> Result<(Side, Vec<Piece>)> {
        for side in format_1::sides(self.shape, *self.terms.end()) {
            let Some(spans) = self.shape.spans(side, self.terms.clone()) else {
                continue;
            };
            match self.build(&spans, format_1::automaton)? {
                Ok(pieces) => return Ok((side, pieces)),
                Err(Excess::Edges) => {}
                Err(excess) => return Err(self.refusal(excess, &spans)),
            }
        }
        Err(unsuitable())
    }

    /// The sides that are worth a look, the quickest to build first.
    fn candidates(&mut self) -> Result<Vec<Candidate>> {
        let mut candidates = Vec::new();
        for side in Side::BOTH {
            let Some(spans) = self.shape.reduced_spans(side, self.terms.clone()) else {
                continue;
            };
            let last = &spans[spans.len() - 1];
            let compiler = self.shape.compiler(last)?;
            // With the same patterns both ways, the longer side cannot do better.
            let is_best = last.avoid.in_rows == last.avoid.in_columns
                && last.rows <= self.shape.columns(*last.terms.end());
            candidates.push(Candidate {
                forecast: Forecast::new(&compiler, last.rows, ROUGH_TRIAL, &mut self.builder),
                side,
                spans,
                compiler,
            });
            if is_best {
                break;
            }
        }
        candidates.sort_by(|a, b| a.edges(a.forecast).total_cmp(&b.edges(b.forecast)));
        Ok(candidates)
    }

    /// Refuses a build that would run long before it met a limit. With balance none does.
    fn admit(&mut self, candidate: &Candidate) -> Result<(), Excess> {
        let (balance, rows, rough) = (self.shape.balance, candidate.rows(), candidate.forecast);
        let is_small = rough.is_sound(rows) && candidate.edges(rough) < DOUBTFUL_EDGES;
        if is_small || balance == Balance::Balanced {
            return Ok(());
        }
        let most_edges = balance.most_edges() as f64;
        let mut verdict = Excess::Edges;
        for trial in FINE_TRIALS {
            let forecast = Forecast::new(&candidate.compiler, rows, trial, &mut self.builder);
            if forecast.edges(rows) > most_edges
                || candidate.edges(forecast) > MAX_AUTOMATA_OF_FULL_SIZE * most_edges
            {
                verdict = Excess::Edges;
            } else if LEAST_BYTES_PER_EDGE * forecast.edges(rows) > self.builder.room() as f64 {
                verdict = Excess::Memory;
            } else {
                return Ok(());
            }
        }
        Err(verdict)
    }

    /// The outer error is one that no other side would escape.
    fn build(&mut self, spans: &[Span], build: Build) -> Result<Result<Vec<Piece>, Excess>> {
        let shape = self.shape;
        let mut largest = Some(shape.compiler(&spans[spans.len() - 1])?);
        Ok(self.builder.attempt(|builder| {
            let mut pieces = Vec::new();
            // The last comes first, since a refusal is likeliest there.
            for span in spans.iter().rev() {
                let compiler = largest.take().map_or_else(|| shape.compiler(span), Ok);
                let compiler = compiler.expect("no more patterns than the last span has");
                let automaton = build(&compiler, span.rows, builder)?;
                builder.keep(automaton.bytes() + engine_bytes(&automaton, shape.balance))?;
                let steps = shape.columns(*span.terms.start())..=shape.columns(*span.terms.end());
                pieces.push(Piece {
                    bits: bound::bits(&automaton, steps, span.copies),
                    span: span.clone(),
                    automaton: Arc::new(automaton),
                });
            }
            pieces.reverse();
            Ok(pieces)
        }))
    }

    fn refusal(&self, excess: Excess, spans: &[Span]) -> Error {
        let most_edges = self.shape.balance.most_edges();
        (self.builder).refusal(excess, || too_many_edges(most_rows(spans), most_edges))
    }
}

/// About the memory that it takes to make an engine from the automaton.
fn engine_bytes(automaton: &Automaton, balance: Balance) -> usize {
    match balance {
        Balance::Free => 0,
        Balance::Balanced => 3 * automaton.bytes() + 800 * automaton.states(),
    }
}

fn within_limit(
    compiler: &Compiler,
    rows: usize,
    builder: &mut Builder,
) -> Result<Automaton, Excess> {
    compiler.automaton(rows, compiler.balance().most_edges(), builder)
}
