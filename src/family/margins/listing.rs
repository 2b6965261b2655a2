//! The matrices in lexicographic order, without a dead end.
//!
//! Let k whole rows be left. They can be filled just if each column lacks from 0 to k M, since the
//! rows that hold a k-th of what each lacks are a solution in fractions. So each cell of the row
//! in hand has a range of its own, and only the row's sum ties them together.

use super::options::Sizes;
use crate::objects::{Listing, Rules, Symbol, Walk};
use crate::{Error, Result};

const MAX_ENTRY: i128 = Symbol::MAX as i128 - 1;

pub fn of(sizes: Sizes) -> Result<Listing> {
    if !sizes.are_feasible() {
        return Listing::of_walk(Walk::new(Impossible), [0, 0], Vec::new());
    }
    of_each(vec![sizes])
}

/// The matrices of any of several feasible sizes, which differ in their sums alone.
pub fn of_each(all: Vec<Sizes>) -> Result<Listing> {
    let max_entry = all.iter().map(|sizes| sizes.max_entry).fold(0, i128::max);
    if max_entry > MAX_ENTRY {
        return Err(Error::TooLarge(format!(
            "too large to list: an entry may be {max_entry}, and the limit is {MAX_ENTRY}"
        )));
    }
    let sides = [all[0].rows, all[0].columns].map(|side| side.try_into().unwrap_or(usize::MAX));
    let labels = (0..=max_entry).map(|entry| entry.to_string());
    let member = |sizes| {
        (
            Ranges {
                sizes,
                cells: Vec::new(),
            },
            Vec::new(),
        )
    };
    let members = Either(all.into_iter().map(member).collect());
    Listing::of_walk(Walk::new(members), sides, labels.collect())
}

/// Each set of rules with its answers, for as long as the filled cells are those answers.
struct Either(Vec<(Ranges, Vec<Option<Symbol>>)>);

impl Rules for Either {
    fn cells(&self) -> usize {
        self.0[0].0.cells()
    }

    fn next_symbol(&mut self, filled: &[Symbol], least: Symbol) -> Option<Symbol> {
        let answer = |(rules, answers): &mut (Ranges, Vec<Option<Symbol>>)| {
            answers.truncate(filled.len());
            let last = answers.last().copied().flatten();
            if answers.len() < filled.len() || last != filled.last().copied() {
                return None;
            }
            answers.push(rules.next_symbol(filled, least));
            answers[filled.len()]
        };
        self.0.iter_mut().filter_map(answer).min()
    }
}

struct Impossible;

impl Rules for Impossible {
    fn cells(&self) -> usize {
        1
    }

    fn next_symbol(&mut self, _: &[Symbol], _: Symbol) -> Option<Symbol> {
        None
    }
}

struct Ranges {
    sizes: Sizes,
    /// Those up to the end of the row in hand.
    cells: Vec<Cell>,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// What its column, and its row, lack before it is filled.
    column_lacks: i64,
    row_lacks: i64,
    /// The least and the most that its column lets it hold.
    own: [i64; 2],
    /// The sums of those over the rest of its row.
    later: [i64; 2],
}

impl Ranges {
    fn begin_row(&mut self, filled: &[Symbol]) {
        let (sizes, start) = (&self.sizes, filled.len());
        let (width, limit) = (sizes.columns as usize, sizes.max_entry as i64);
        let room_below = limit * (sizes.rows as usize - 1 - start / width) as i64;
        self.cells.resize(start + width, Cell::default());
        let mut later = [0, 0];
        for cell in (start..start + width).rev() {
            let column_lacks = match cell.checked_sub(width) {
                Some(above) => self.cells[above].column_lacks - i64::from(filled[above]),
                None => sizes.column_sum as i64,
            };
            let own = [(column_lacks - room_below).max(0), column_lacks.min(limit)];
            self.cells[cell] = Cell {
                column_lacks,
                row_lacks: sizes.row_sum as i64,
                own,
                later,
            };
            later = [later[0] + own[0], later[1] + own[1]];
        }
    }
}

impl Rules for Ranges {
    fn cells(&self) -> usize {
        (self.sizes.rows * self.sizes.columns) as usize
    }

    fn next_symbol(&mut self, filled: &[Symbol], least: Symbol) -> Option<Symbol> {
        let index = filled.len();
        if !index.is_multiple_of(self.sizes.columns as usize) {
            let left = index - 1;
            self.cells[index].row_lacks = self.cells[left].row_lacks - i64::from(filled[left]);
        } else if least == 0 {
            self.begin_row(filled);
        }
        let cell = self.cells[index];
        let lowest = (cell.row_lacks - cell.later[1]).max(cell.own[0]);
        let highest = (cell.row_lacks - cell.later[0]).min(cell.own[1]);
        (lowest.max(least.into())..=highest)
            .next()
            .map(|x| x as Symbol)
    }
}
