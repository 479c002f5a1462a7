//! An order of the edges in which their tails rise, or nearly so.
//!
//! A lattice is mostly listed one direction at a time, so its list has a few *runs* of rising tails. In the order of
//! such a list, each run would pull all arcs through the cache again.

use std::ops::Range;

use super::packed::Packed;
use super::terminals::is_folded;
use super::{Ends, Fold};

/// Runs are merged if there are at most this many, and the list is too long for the cache.
const MOST_RUNS: usize = 256;
const LONG_LIST: usize = 1 << 16;
/// The arcs of about this many edges stay in the cache while the runs take turns.
const EDGES_PER_TURN: usize = 1 << 13;

/// The edges out of any one node keep their order.
#[derive(Debug)]
pub(super) struct Sweep(Vec<Range<usize>>);

impl Sweep {
    /// For the `edge_count` of the `edges` that `fold` leaves.
    pub fn of(node_count: usize, edges: &[impl Packed], edge_count: usize, fold: Option<Fold>) -> Self {
        let in_list_order = || Self(std::iter::once(0..edges.len()).collect());
        if edge_count < LONG_LIST {
            return in_list_order();
        }
        let nodes_per_turn = node_count.div_ceil(edge_count / EDGES_PER_TURN) as u32;
        // Each with its turn.
        let mut stretches: Vec<(u32, Range<usize>)> = Vec::new();
        let (mut rest, mut runs, mut last_tail) = (edges.iter().map(Packed::ends).enumerate(), 1, 0);
        let mut next = rest.find(|&(_, ends)| !is_folded(fold, ends));
        while let Some((start, Ends { tail, .. })) = next {
            runs += usize::from(tail < last_tail);
            if runs > MOST_RUNS {
                return in_list_order();
            }
            let (turn, mut end) = (tail / nodes_per_turn, start + 1);
            last_tail = tail;
            next = rest.by_ref().filter(|&(_, ends)| !is_folded(fold, ends)).find(
                |&(edge, Ends { tail, .. })| {
                    let goes_on = (last_tail..(turn + 1) * nodes_per_turn).contains(&tail);
                    if goes_on {
                        (last_tail, end) = (tail, edge + 1);
                    }
                    !goes_on
                },
            );
            stretches.push((turn, start..end));
        }
        stretches.sort_by_key(|&(turn, _)| turn);
        Self(stretches.into_iter().map(|(_, stretch)| stretch).collect())
    }

    /// Each edge that is not folded is in one of these.
    pub fn stretches(&self) -> impl Iterator<Item = Range<usize>> {
        self.0.iter().cloned()
    }
}
