//! A global minimum cut as the user sees it.

use crate::graph::{Bits, Catalog};

/// The cut of least capacity in a whole graph; see [`global_min_cut`](crate::Connectivity::global_min_cut).
///
/// Neither side is empty. In a digraph, only the edges from the source side to the sink side count.
#[derive(Clone, derive_more::Debug)]
#[debug("GlobalCut {{ capacity: {capacity:?}, stats: {stats:?}, .. }}")]
pub struct GlobalCut<N, E, C> {
    pub(super) catalog: Catalog<N, E>,
    pub(super) side: Bits,
    pub(super) edges: Vec<u32>,
    pub(super) capacity: C,
    pub(super) stats: GlobalCutStats,
}

/// What the search for a global cut did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct GlobalCutStats {
    /// Rounds of Nagamochi and Ibaraki's contraction.
    pub contraction_rounds: u64,
    /// The nodes left to the growing source: all of a digraph, or those that contraction left.
    pub nodes_left_to_flows: usize,
    /// The flows to its sinks that short augmenting paths left to the engines.
    pub whole_flows: u64,
}

impl<N: Copy, E: Copy, C: Copy> GlobalCut<N, E, C> {
    /// The total capacity of the cut's edges.
    pub fn capacity(&self) -> C {
        self.capacity
    }

    /// The edges that leave the source side, those of capacity 0 included.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = E> {
        self.edges.iter().map(|&edge| self.catalog.edge(edge))
    }

    /// The nodes that the cut's edges leave.
    pub fn source_side(&self) -> impl Iterator<Item = N> {
        self.side.iter().map(|node| self.catalog.node(node))
    }

    /// The other nodes.
    pub fn sink_side(&self) -> impl Iterator<Item = N> {
        self.catalog.nodes().filter(|&(index, _)| !self.side.contains(index)).map(|(_, node)| node)
    }

    /// Whether `node` is on the source side. False for a node that the graph lacked.
    pub fn contains(&self, node: N) -> bool
    where
        N: Ord,
    {
        self.catalog.node_index(node).is_some_and(|node| self.side.contains(node))
    }

    /// What the search did.
    pub fn stats(&self) -> &GlobalCutStats {
        &self.stats
    }
}
