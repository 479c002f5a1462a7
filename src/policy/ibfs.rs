//! Whether incremental breadth-first search runs before the pseudoflow algorithm, and for how long.
//!
//! The pseudoflow algorithm is never very slow, but it spreads excess over all that the sources reach. Incremental
//! search stops at the cut, but gives nodes new parents again and again where the flow takes many long paths. Neither
//! profits much from what the other has done. So the choice comes first, and the budget only bounds the cost of a
//! wrong one.

use super::{Features, Findings};
use crate::engine::ibfs;
use crate::number::Word;
use crate::residual::{FlowState, Roots};

/// Forests that have not met after this many layers span a deep graph, such as a road map.
const MOST_LAYERS_APART: u64 = 64;
const TWO_WAY_SCANS: Scans = Scans { normal: 4, near_the_end: 24, nodes_per_small_frontier: 100 };
/// On a one-way graph the search mostly wins within two scans, or not at all.
const ONE_WAY_SCANS: Scans = Scans { normal: 2, near_the_end: 4, nodes_per_small_frontier: 40 };

/// The roots of one side are *few and large* if there are this many times fewer than on the other side, and each has
/// this many times as much.
const LARGE_ROOT_FACTOR: f64 = 4.0;

/// Roots are too few for the search if under one node in this many is one.
const ROOT_SHARE: u64 = 100;
/// On a one-way graph, they are too few if under one node in this many is one.
const ONE_WAY_ROOT_SHARE: u64 = 10;
/// A one-way graph is sparse enough for the search up to this many arcs a node.
const SPARSE_DEGREE: u64 = 8;

/// How often the search may scan each arc.
struct Scans {
    normal: u64,
    /// This holds once one forest has almost stopped growing, which shows in a small frontier.
    near_the_end: u64,
    nodes_per_small_frontier: u64,
}

pub(crate) struct IbfsBudget {
    /// Whether the search should run at all, and why or why not.
    pub is_suited: bool,
    pub reason: &'static str,
    scans: Scans,
    nodes: u64,
    arcs: u64,
    needs_few_paths: bool,
}

impl IbfsBudget {
    pub fn new<W: Word>(
        FlowState { residual, .. }: &FlowState<W>,
        features: &Features,
        findings: &Findings,
    ) -> Self {
        let (nodes, arcs) = (residual.graph().node_count() as u64, residual.graph().arc_count() as u64);
        let Findings { needs_few_paths, settled, roots: [excesses, deficits], .. } = *findings;
        let (is_suited, reason) = if needs_few_paths {
            // A few paths orphan few nodes, however long they are.
            (true, "a few paths may be all that is missing")
        } else if ROOT_SHARE * findings.root_count() < nodes {
            // The trees of a search would be deep, and each full arc would cut off much of one.
            (false, "few of the nodes are next to a terminal")
        } else if are_few_and_large(excesses, deficits) || are_few_and_large(deficits, excesses) {
            // A search would find a path for each small root, where the pseudoflow algorithm gathers them.
            (false, "a few large supplies or demands face many small ones")
        } else if features.is_dense && features.passes.is_none() {
            // A node that loses its parent scans all its arcs.
            (false, "the graph is dense")
        } else if 2 * settled >= excesses.count {
            // The pseudoflow algorithm finishes one region while it is in the cache.
            (false, "excesses and deficits are mixed, as in a noisy image or a matching")
        } else if residual.is_two_way() {
            (true, "excesses and deficits lie apart, as in a seeded image")
        } else if arcs <= SPARSE_DEGREE * nodes && ONE_WAY_ROOT_SHARE * findings.root_count() >= nodes {
            (true, "a sparse graph has many terminal arcs, as in a circuit")
        } else {
            // A node that loses its parent scans all its arcs, and in a layered graph it does so many times.
            (false, "the edges are one-way, and either degrees are high or terminal arcs are few")
        };
        let scans = if residual.is_two_way() { TWO_WAY_SCANS } else { ONE_WAY_SCANS };
        Self { is_suited, reason, scans, nodes, arcs, needs_few_paths }
    }

    /// Whether the search may go on after this `effort`.
    pub fn allows(&self, effort: &ibfs::Effort) -> bool {
        let is_near_the_end = self.scans.nodes_per_small_frontier * effort.frontier < self.nodes;
        (effort.bridges > 0 || self.needs_few_paths || effort.layers <= MOST_LAYERS_APART)
            && effort.work()
                <= self.arcs * if is_near_the_end { self.scans.near_the_end } else { self.scans.normal }
    }
}

fn are_few_and_large(roots: Roots, others: Roots) -> bool {
    let (few, many) = (roots.count as f64, others.count as f64);
    LARGE_ROOT_FACTOR * few < many && roots.total * many > LARGE_ROOT_FACTOR * others.total * few
}
