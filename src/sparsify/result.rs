//! A sparsifier as the user sees it.

use std::fmt;

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};

use super::select::Kept;
use crate::graph::Catalog;

/// The edges that [`directed_sparsifier`](crate::DirectedSparsifier::directed_sparsifier) keeps,
/// with their new weights.
///
/// An edge between two components has the total weight of the edges that it stands for: their
/// number, unless you gave weights. `N` and `E` are the graph's node and edge ids. It owns its data.
#[derive(Clone)]
pub struct SparseGraph<N, E> {
    pub(super) catalog: Catalog<N, E>,
    pub(super) kept: Vec<Kept>,
    pub(super) stats: SparsifierStats,
}

/// What sparsifying did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SparsifierStats {
    /// The input's edges of positive weight inside components, self-loops aside.
    pub edges_inside: usize,
    /// Those of them that were left to chance. The others are kept as they are.
    pub edges_sampled: usize,
    /// Edges put back because the sample had lost reachability.
    pub edges_repaired: usize,
    /// Pairs of components that an edge joins; one edge is kept for each.
    pub joined_pairs: usize,
}

/// A sparsifier as a petgraph graph, with the way back to the original ids.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subgraph<N, E> {
    /// Every node, with its original id as its weight, and the kept edges with their new weights. An
    /// undirected edge appears once; `into_edge_type` makes the graph undirected.
    pub graph: DiGraph<N, f64>,
    original_edges: Vec<E>,
}

impl<N, E: Copy> Subgraph<N, E> {
    /// The original id of an edge of [`graph`](Self::graph), as that was made.
    pub fn original_edge(&self, edge: EdgeIndex) -> Option<E> {
        self.original_edges.get(edge.index()).copied()
    }
}

impl<N: Copy, E: Copy> SparseGraph<N, E> {
    /// The kept edges and their new weights, in the order of the graph's `edge_references()`.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (E, f64)> {
        self.kept.iter().map(|kept| (self.catalog.edge(kept.edge), kept.weight))
    }

    /// How many edges are kept.
    pub fn edge_count(&self) -> usize {
        self.kept.len()
    }

    /// Whether `edge` is kept; the test to give to `EdgeFiltered`.
    pub fn contains(&self, edge: E) -> bool
    where
        E: Ord,
    {
        self.weight(edge).is_some()
    }

    /// The new weight of `edge`, or `None` if it is not kept.
    ///
    /// The first look-up sorts the ids; each takes O(log m).
    pub fn weight(&self, edge: E) -> Option<f64>
    where
        E: Ord,
    {
        let edge = self.catalog.edge_index(edge)?;
        self.kept
            .binary_search_by_key(&edge, |kept| kept.edge)
            .ok()
            .map(|position| self.kept[position].weight)
    }

    /// Builds the sparsifier as a graph of its own.
    pub fn to_graph(&self) -> Subgraph<N, E> {
        let mut graph = DiGraph::with_capacity(self.catalog.node_bound(), self.kept.len());
        let mut new_nodes = vec![NodeIndex::end(); self.catalog.node_bound()];
        self.catalog.nodes().for_each(|(index, node)| new_nodes[index as usize] = graph.add_node(node));
        for Kept { ends, weight, .. } in &self.kept {
            graph.add_edge(new_nodes[ends.tail as usize], new_nodes[ends.head as usize], *weight);
        }
        Subgraph { graph, original_edges: self.edges().map(|(edge, _)| edge).collect() }
    }

    /// What sparsifying did.
    pub fn stats(&self) -> &SparsifierStats {
        &self.stats
    }
}

impl<N, E> fmt::Debug for SparseGraph<N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SparseGraph")
            .field("edge_count", &self.kept.len())
            .field("stats", &self.stats)
            .finish_non_exhaustive()
    }
}
