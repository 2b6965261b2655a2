//! Trimming and lumping.
//!
//! States have the same future when they accept alike and, for each monomial, send the same total
//! weight into each class of such states. One of them then stands for all. On the reversed
//! automaton the same rule merges states with the same past.
//!
//! Checkpoints depend on the order of these steps, and on the numbering of the classes.

use super::automaton::{Automaton, Layer};
use super::builder::Builder;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// The time for an edge in one round of splitting the classes, and in merging them.
const SECONDS_TO_SPLIT: f64 = 3e-8;
const SECONDS_TO_MERGE: f64 = 9e-8;

/// The class of a state from which no path is accepted.
const DEAD: u32 = u32::MAX;

impl Automaton {
    /// The same polynomials, from an automaton with no useless state and no two states alike.
    pub fn minimised(self) -> Automaton {
        self.minimised_by(&mut Builder::new(u64::MAX, &crate::monitor::Silent))
    }

    /// The same as part of a build, which has allowed for its memory.
    pub fn minimised_by(mut self, builder: &mut Builder) -> Automaton {
        let size = |automaton: &Automaton| -> usize {
            automaton.layers.iter().map(|layer| layer.states).sum()
        };
        self = self.futures_merged(builder);
        loop {
            let before = size(&self);
            self = self.reversed().futures_merged(builder).reversed();
            if size(&self) == before {
                return self;
            }
            self = self.futures_merged(builder);
        }
    }

    fn futures_merged(mut self, builder: &mut Builder) -> Automaton {
        let classes = self.classes(builder);
        builder.spend(SECONDS_TO_MERGE * self.edges() as f64, 0);
        let period = self.layers.len();
        for (index, layer) in self.layers.iter_mut().enumerate() {
            *layer = quotient(
                std::mem::take(layer),
                &classes[index],
                &classes[(index + 1) % period],
            );
        }
        let (mut start, mut accept) = (
            vec![0; self.layers[0].states],
            vec![0; self.layers[0].states],
        );
        for (state, &class) in classes[0]
            .iter()
            .enumerate()
            .filter(|&(_, &class)| class != DEAD)
        {
            start[class as usize] += self.start[state];
            accept[class as usize] = self.accept[state];
        }
        Automaton {
            start,
            accept,
            ..self
        }
    }

    /// For each layer, the class of each state. Classes are numbered as they first appear.
    fn classes(&self, builder: &mut Builder) -> Vec<Vec<u32>> {
        let period = self.layers.len();
        let mut classes = self.live_states();
        let mut count = renumber(&mut classes[0], |state| self.accept[state]);
        loop {
            let before = count;
            builder.spend(SECONDS_TO_SPLIT * self.edges() as f64, 0);
            for (index, layer) in self.layers.iter().enumerate().rev() {
                let (moves, ends) = moves(layer, &classes[(index + 1) % period]);
                count = renumber(&mut classes[index], |state| {
                    &moves[ends[state]..ends[state + 1]]
                });
            }
            if count == before {
                return classes;
            }
        }
    }

    /// For each layer, 0 for the states that lead to an accepting one and [`DEAD`] for the others.
    fn live_states(&self) -> Vec<Vec<u32>> {
        let period = self.layers.len();
        let mut marks: Vec<_> = self
            .layers
            .iter()
            .map(|layer| vec![DEAD; layer.states])
            .collect();
        for (mark, &weight) in marks[0].iter_mut().zip(&self.accept) {
            *mark = if weight == 0 { DEAD } else { 0 };
        }
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for (index, layer) in self.layers.iter().enumerate().rev() {
                for edge in &layer.edges {
                    if marks[index][edge.from as usize]
                        > marks[(index + 1) % period][edge.to as usize]
                    {
                        marks[index][edge.from as usize] = 0;
                        grown |= index == 0;
                    }
                }
            }
        }
        marks
    }
}

/// Splits the classes by `feature` of their states, and says how many there are now.
fn renumber<F: Eq + Hash>(classes: &mut Vec<u32>, feature: impl Fn(usize) -> F) -> usize {
    let key = |&state: &u32| (classes[state as usize], feature(state as usize));
    let hash = |state: &u32| FxBuildHasher.hash_one(key(state));
    let mut firsts = HashTable::with_capacity(classes.len());
    let mut split = vec![DEAD; classes.len()];
    for state in (0..classes.len() as u32).filter(|&state| classes[state as usize] != DEAD) {
        let (next, own) = (firsts.len() as u32, key(&state));
        let entry = firsts.entry(hash(&state), |first| key(first) == own, hash);
        let first = *entry.or_insert(state).get();
        split[state as usize] = if first == state {
            next
        } else {
            split[first as usize]
        };
    }
    *classes = split;
    firsts.len()
}

/// For each state its sorted (class, monomial, total weight), and where each state's list ends.
fn moves(layer: &Layer, targets: &[u32]) -> (Vec<[u32; 3]>, Vec<usize>) {
    let mut moves = Vec::with_capacity(layer.edges.len());
    let mut ends = Vec::with_capacity(layer.states + 1);
    ends.push(0);
    let mut own = Vec::new();
    for edges in layer.by_state() {
        own.clear();
        own.extend(
            edges
                .iter()
                .map(|edge| (targets[edge.to as usize], edge.monomial, edge.weight)),
        );
        own.sort_unstable();
        for parallel in own.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (class, monomial, _) = parallel[0];
            let weight: i32 = parallel.iter().map(|edge| edge.2).sum();
            if class != DEAD && weight != 0 {
                moves.push([class, monomial, weight.cast_unsigned()]);
            }
        }
        ends.push(moves.len());
    }
    (moves, ends)
}

/// The layer on the classes: each keeps the edges of its first state.
fn quotient(mut layer: Layer, sources: &[u32], targets: &[u32]) -> Layer {
    let mut states = 0;
    let is_first = |&class: &u32| {
        let is_first = class == states;
        states += u32::from(is_first);
        is_first
    };
    let is_first: Vec<bool> = sources.iter().map(is_first).collect();
    layer.edges.retain_mut(|edge| {
        let from = edge.from as usize;
        (edge.from, edge.to) = (sources[from], targets[edge.to as usize]);
        is_first[from] && edge.to != DEAD
    });
    Layer::new(states as usize, layer.edges)
}
