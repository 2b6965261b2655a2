//! Latin arrays by inclusion and exclusion over tilings (Spahn and Zeilberger, 2021), for
//! derangements, trapezoids, and Latin rectangles with the first row in order.
//!
//! Cells that are wrongly equal fall into [`tiles`]. The tilings of the board compile to an
//! automaton, and the [`umbra`] counts the labellings of each. Where the automaton is too
//! large, a [`search`] still gives the first terms.

mod board;
mod compile;
mod kernel;
mod search;
#[cfg(test)]
mod tests;
mod tiles;
mod umbra;

pub use board::Board;
pub use kernel::kernel;

use crate::arith::integers::falling;
use crate::engine::{Budget, Counting, Layout, Request, layout::outrun};
use crate::transfer::{Builder, Dense};
use crate::{Error, Result};
use compile::Reach;
use num_bigint::BigUint;
use search::Search;

/// The most edges in the automaton.
const MAX_EDGES: usize = 1 << 21;
/// With four rows or more, tilings never gain on a search that is this short.
const SHORT_SEARCH_SECONDS: f64 = 0.5;

pub fn by_tilings(board: &Board, request: &Request) -> Result<Counting> {
    if board.rows() >= 4 && request.rival_seconds < SHORT_SEARCH_SECONDS {
        return Err(outrun());
    }
    let (bound, budget) = bound_and_budget(board, request)?;
    let reach = Reach {
        width: request.to,
        // Runs in format 1 have the automaton that lays a tile wherever it is free.
        end: if request.is_format_1 {
            usize::MAX
        } else {
            request.to.max(1)
        },
    };
    let (tilings, spent) = request.once(board, || {
        // The sweeps take several times as long as the build.
        let most_seconds = request.rival_seconds / 4.0;
        let mut builder = Builder::new(request.memory, request.monitor).within(most_seconds);
        let tilings = compile::tilings(board, reach, MAX_EDGES, &mut builder)?;
        Ok((tilings, builder.spent()))
    })?;
    let extraction = umbra::extraction(tilings, request.from..=request.to);
    let engine = Dense::new(
        extraction,
        budget.beside(spent.bytes),
        request.rival_seconds,
    )?;
    let layout = engine.layout.words().into();
    Ok(Counting {
        spent,
        ..Counting::new(Box::new(engine), bound, layout)
    })
}

pub fn by_search(board: &Board, request: &Request) -> Result<Counting> {
    let (bound, budget) = bound_and_budget(board, request)?;
    let engine = Search::new(request.from..=request.to, |n| board.cells(n), budget)
        .ok_or_else(|| Error::TooLarge(format!("n = {} is too large for a search", request.to)))?;
    let layout = engine.layout.words().into();
    Ok(Counting::new(Box::new(engine), bound, layout))
}

/// Each row after the first is a choice of distinct symbols, which grows with n.
fn bound_and_budget(board: &Board, request: &Request) -> Result<(BigUint, Budget)> {
    let rows = board.missing[1..].iter();
    let bound: BigUint = rows
        .map(|missing| falling(request.to, request.to - missing))
        .product();
    let budget = request.budget(bound.bits(), Layout::read(request.layout, 1)?[0]);
    Ok((bound, budget))
}
