//! A sparsifier as the user sees it.

use petgraph::graph::{DiGraph, EdgeIndex};

use super::SparsifierStats;
use super::select::Sparsified;
use crate::graph::Catalog;

/// The edges that [`directed_sparsifier`](crate::DirectedSparsifier::directed_sparsifier) keeps,
/// with their new weights.
///
/// The first of several parallel edges stands for them all. Unless you gave `capacities` or `weights`, one edge stands for all
/// between two components, with the sum of their base weights. `N` and `E` are the graph's node and edge ids. It owns its data.
#[derive(Clone, derive_more::Debug)]
#[debug("SparseGraph {{ edge_count: {}, error: {}, .. }}", selection.kept.len(), selection.error)]
pub struct SparseGraph<N, E> {
    pub(super) catalog: Catalog<N, E>,
    pub(super) selection: Sparsified,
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
        self.selection.kept.iter().map(|kept| (self.catalog.edge(kept.id), kept.weight))
    }

    /// How many edges are kept.
    pub fn edge_count(&self) -> usize {
        self.selection.kept.len()
    }

    /// A bound on the relative error of every cut that is kept: at most ε, unless [`max_edges`](crate::SparsifierBuilder::max_edges) replaces
    /// that, and 0 if no edge was left to chance.
    ///
    /// It is found for this very sample, by a randomised test of each cluster. Whatever the graph, a test
    /// confirms a wrong bound with a chance of about 10⁻⁵. The bound covers every cut and more, so the worst
    /// cut is mostly well below it. The rounding of floats is not counted.
    pub fn error(&self) -> f64 {
        self.selection.error
    }

    /// The largest ratio of a cut's weight one way to that the other way, as far as that was measured: within the
    /// components that are dense enough to sample. It is 1 if there are none. The edges that a sample keeps grow as
    /// the square of 1 plus its own part's ratio.
    pub fn imbalance(&self) -> f64 {
        self.selection.imbalance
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
        let position = self.selection.kept.binary_search_by_key(&edge, |kept| kept.id).ok()?;
        Some(self.selection.kept[position].weight)
    }

    /// Builds the sparsifier as a graph of its own.
    pub fn to_graph(&self) -> Subgraph<N, E> {
        let graph = self.catalog.to_graph(self.selection.kept.iter().map(|kept| (kept.ends, kept.weight)));
        Subgraph { graph, original_edges: self.edges().map(|(edge, _)| edge).collect() }
    }

    /// What sparsifying did.
    pub fn stats(&self) -> &SparsifierStats {
        &self.selection.stats
    }
}
