//! An order of the edges in which their tails rise, or nearly so.
//!
//! A lattice is mostly listed one direction at a time, so its list has a few *runs* of rising tails. In the order of
//! such a list, each run would pull all arcs through the cache again. So the nodes are split into blocks, and a sweep
//! visits the edges of all runs for one block before it goes on to the next.

use std::ops::Range;

use super::Ends;
use super::selection::Selection;

/// Runs are merged if there are at most this many, and the list is too long for the cache.
const MOST_RUNS: usize = 256;
const LONG_LIST: usize = 1 << 16;
/// The arcs of about this many edges stay in the cache together.
const EDGES_PER_BLOCK: usize = 1 << 13;

/// Ranges of the list, or none for the order of the list. The edges out of any one node keep their order.
pub(super) struct Sweep(Vec<Range<usize>>);

impl Sweep {
    /// The `edges` form this many `runs`.
    pub fn of(node_count: usize, edges: Selection<'_>, runs: usize) -> Self {
        if edges.count < LONG_LIST || !(2..=MOST_RUNS).contains(&runs) {
            return Self(Vec::new());
        }
        let nodes_per_block = node_count.div_ceil(edges.count / EDGES_PER_BLOCK) as u32;
        let mut blocks = vec![Vec::new(); node_count.div_ceil(nodes_per_block as usize)];
        // The range that is growing, and the tails that may continue it.
        let (mut range, mut tails) = (0..0, 0..nodes_per_block);
        edges.for_each(
            #[inline(always)]
            |edge, ends| {
                if !tails.contains(&ends.tail) {
                    blocks[(tails.start / nodes_per_block) as usize]
                        .push(std::mem::replace(&mut range, edge..edge));
                    tails.end = (ends.tail / nodes_per_block + 1) * nodes_per_block;
                }
                (range.end, tails.start) = (edge + 1, ends.tail);
            },
        );
        blocks[(tails.start / nodes_per_block) as usize].push(range);
        Self(blocks.concat())
    }

    /// Calls `visit` with the number and the ends of each of the `edges` that this was made for.
    #[inline(always)]
    pub fn for_each(&self, edges: Selection<'_>, mut visit: impl FnMut(usize, Ends)) {
        let whole = self.0.is_empty().then(|| 0..edges.list.len());
        for range in self.0.iter().cloned().chain(whole) {
            edges.for_each_in(range, &mut visit);
        }
    }
}
