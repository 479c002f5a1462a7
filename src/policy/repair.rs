//! When a flow that follows changing capacities is repaired near the changes, resumed by the engines, or started anew.

use super::features::is_dense;
use super::{Findings, Strategy};
use crate::graph::{Adjacency, Edges, Side};

/// Once one edge in this many has changed, and more than a few, a new start is faster than repairs.
const RESTART_SHARE: usize = 16;
const FEW_CHANGES: usize = 64;
/// Searches from single changes may scan each arc this often. The engines then handle all changes together.
const REPAIR_SCANS: u64 = 2;
/// A side of the cut is small if it has under one node in this many.
const SMALL_SIDE_SHARE: usize = 4;

/// The most changes that are repaired. A new start on a dense graph needs only samples, which cost far less.
pub(crate) fn most_changes(edges: &Edges) -> usize {
    FEW_CHANGES.max(edges.len() / RESTART_SHARE / if is_dense(edges, Strategy::Auto) { 4 } else { 1 })
}

/// The most work of the searches near the changes, for one question.
pub(crate) fn most_work(graph: &Adjacency) -> u64 {
    REPAIR_SCANS * graph.arc_count() as u64
}

/// What the engines know when they take over. `side_sizes` are those of the last cut, if there is one.
pub(crate) fn findings(graph: &Adjacency, side_sizes: Option<[usize; 2]>) -> Findings {
    // Excess that finds no deficit searches its whole side of the cut, so a small side should move.
    let is_small = |&side: &Side| {
        side_sizes.is_some_and(|sizes| SMALL_SIDE_SHARE * sizes[side as usize] < graph.node_count())
    };
    Findings { needs_few_paths: true, moving: Side::BOTH.into_iter().find(is_small), ..Findings::default() }
}
