//! From a petgraph graph to flat arrays on `u32` indices.

mod adjacency;
mod bits;
mod components;
mod csr;
mod edges;
mod ends;
mod ids;
mod indexed;
mod listing;
mod packed;
mod parallel;
mod placement;
mod primitive;
mod rows;
mod selection;
mod sharing;
mod snapshot;
mod terminals;
mod weighted;
mod widest;

pub(crate) use adjacency::{Adjacency, AdjacencySlices};
pub(crate) use bits::Bits;
pub(crate) use components::Components;
pub(crate) use csr::{Csr, Neighbour, Successors};
pub(crate) use edges::{Edges, Placement};
pub(crate) use ends::Ends;
pub(crate) use ids::{Catalog, Ids};
pub use indexed::Indexed;
pub use listing::InputGraph;
pub(crate) use listing::is_directed;
pub(crate) use packed::PackedEnds;
pub(crate) use parallel::ParallelEdges;
pub(crate) use primitive::{CLAMPED_INFINITE, whole_capacity};
pub(crate) use rows::Rows;
pub(crate) use selection::Selection;
pub(crate) use snapshot::{CompactSnapshot, Snapshot, add_terminals, valid_capacity};
pub(crate) use terminals::{Fold, Side, Terminals};
pub(crate) use weighted::{Edge, merge_parallel, restoring_edges};
pub(crate) use widest::widest_first;

use crate::error::Error;

/// Stands for no node, edge or arc.
pub(crate) const NONE: u32 = u32::MAX;

/// The most nodes, and the most edges, of a graph. It leaves room in a `u32` for two arcs an edge
/// and for a flag beside a distance.
pub(crate) const MAX_COUNT: usize = 1 << 30;

/// `count` positions below `len`, or none in an empty list. Steps of the golden ratio fall in with no period
/// of the list.
pub(crate) fn probes(len: usize, count: usize) -> impl Iterator<Item = u32> {
    let position = move |probe: u32| ((u64::from(probe.wrapping_mul(0x9e37_79b9)) * len as u64) >> 32) as u32;
    (0..if len == 0 { 0 } else { count as u32 }).map(position)
}

#[inline]
pub(crate) fn check_count(count: usize, what: &'static str) -> Result<(), Error> {
    if count > MAX_COUNT {
        return Err(Error::TooLarge { what, limit: MAX_COUNT });
    }
    Ok(())
}
