//! Whether incremental breadth-first search runs before the pseudoflow algorithm, and for how long.
//!
//! The pseudoflow algorithm is never very slow, but it spreads excess over all that the sources reach. Incremental
//! search stops at the cut, but gives nodes new parents again and again where the flow takes many long paths. It wins
//! within a few scans or not at all.

use super::Findings;
use super::rules::Rule;
use crate::engine::ibfs;
use crate::number::Word;
use crate::residual::{FlowState, Roots};

/// The search needs at least n / this *roots*, which are nodes with an excess or a deficit.
const ROOT_SHARE: u64 = 16;
/// It needs at most this many arcs a node.
const SPARSE_DEGREE: u64 = 11;
/// The roots of one side are *few and large* if there are this many times fewer than on the other side, and each has
/// this many times as much.
const LARGE_ROOT_FACTOR: f64 = 4.0;

/// How often the search may scan each arc.
const SCANS: u64 = 6;
/// The forests are *shallow* while they grow at most this many layers a scan, or their paths are this short on average.
const SHALLOW: u64 = 40;

pub(crate) struct IbfsBudget {
    /// Whether the search should run at all, and why or why not.
    pub is_suited: bool,
    pub reason: &'static str,
    arcs: u64,
    needs_few_paths: bool,
}

impl IbfsBudget {
    pub fn new<W: Word>(FlowState { residual, .. }: &FlowState<W>, findings: &Findings) -> Self {
        let (nodes, arcs) = (residual.graph().node_count() as u64, residual.graph().arc_count() as u64);
        let Findings { needs_few_paths, settled, roots: [excesses, deficits], .. } = *findings;
        let are_uneven = are_few_and_large(excesses, deficits) || are_few_and_large(deficits, excesses);
        let (is_suited, reason) = if !residual.is_two_way() {
            // A node that loses its parent has few others to choose from.
            (false, "opposite edges are few, or do not share their arcs")
        } else if needs_few_paths {
            // A few paths orphan few nodes, however long they are.
            (true, "a few paths may be all that is missing")
        } else if ROOT_SHARE * (excesses.count + deficits.count + 2 * settled) < nodes {
            // The trees of a search would be deep, and each full arc would cut off much of one.
            (false, "few of the nodes are next to a terminal")
        } else if are_uneven && Rule::LargeRoots.is_on() {
            // A search would find a path for each small root, where the pseudoflow algorithm gathers them.
            (false, "a few large supplies or demands face many small ones")
        } else if arcs > SPARSE_DEGREE * nodes {
            // A node that loses its parent scans all its arcs.
            (false, "degrees are too high for incremental search")
        } else if 2 * settled >= excesses.count && Rule::MixedRoots.is_on() {
            // A third of the excesses were settled by adjacent deficits; `excesses.count` has only the others.
            // A search would start from most nodes at once, and mend its forests all over the graph.
            (false, "excesses and deficits are mixed, as in a noisy image or a matching")
        } else {
            (Rule::Ibfs.is_on(), "excesses and deficits lie apart, as in a seeded image")
        };
        Self { is_suited, reason, arcs, needs_few_paths }
    }

    /// Whether the search may go on after this `effort`.
    pub fn allows(&self, effort: &ibfs::Effort) -> bool {
        let scans = effort.work() / self.arcs.max(1);
        let has_short_paths = effort.pushing < SHALLOW * effort.bridges;
        (has_short_paths || self.needs_few_paths || effort.layers <= SHALLOW * scans.max(1)) && scans < SCANS
    }
}

fn are_few_and_large(roots: Roots, others: Roots) -> bool {
    let (few, many) = (roots.count as f64, others.count as f64);
    LARGE_ROOT_FACTOR * few < many && roots.total * many > LARGE_ROOT_FACTOR * others.total * few
}
