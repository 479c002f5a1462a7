//! Balancing weights as the user sees them.

use petgraph::graph::DiGraph;

use crate::graph::{Components, Snapshot};

/// Potentials and weights that balance each strongly connected component; see
/// [`balancing_potentials`](crate::BalancingPotentials::balancing_potentials).
///
/// `N` and `E` are the graph's node and edge ids. It owns its data. The first look-up by id sorts
/// the ids, and each takes logarithmic time.
#[derive(Clone, derive_more::Debug)]
#[debug("Balance {{ imbalance: {imbalance}, component_count: {}, .. }}", components.count)]
pub struct Balance<N, E> {
    /// The values are the weights, or the base weights of the edges that have none.
    pub(crate) snapshot: Snapshot<N, E, f64>,
    /// Under the numbers that the user sees.
    pub(crate) components: Components,
    pub(super) potentials: Vec<f64>,
    pub(super) imbalance: f64,
    pub(super) cycles: u64,
    pub(super) has_opponent: bool,
}

impl<N: Copy, E: Copy> Balance<N, E> {
    /// A proven bound on weight out / weight in, over all cuts of each component. It is at most the
    /// target, and often above the true figure, which [`most_one_sided_cut`](crate::most_one_sided_cut) finds.
    pub fn imbalance(&self) -> f64 {
        self.imbalance
    }

    /// The potential of `node`, or `None` for a node that the graph lacked.
    pub fn potential(&self, node: N) -> Option<f64>
    where
        N: Ord,
    {
        self.snapshot.catalog.node_index(node).map(|index| self.potentials[index as usize])
    }

    /// Every node with its potential.
    pub fn potentials(&self) -> impl Iterator<Item = (N, f64)> {
        self.snapshot.catalog.nodes().map(|(index, node)| (node, self.potentials[index as usize]))
    }

    /// The weight of `edge`, or `None` if the graph lacked it, or if it joins two components and there is no
    /// [imagined opponent](crate::Balancer::imagined_opponent).
    pub fn weight(&self, edge: E) -> Option<f64>
    where
        E: Ord,
    {
        self.weight_at(self.snapshot.catalog.edge_index(edge)?)
    }

    /// Every edge that has a [weight](Self::weight), self-loops included, with it.
    pub fn weights(&self) -> impl Iterator<Item = (E, f64)> {
        self.edges().filter_map(|edge| Some((self.snapshot.catalog.edge(edge), self.weight_at(edge)?)))
    }

    /// Every node, with its id as its weight, and the edges of [`weights`](Self::weights) in that order.
    ///
    /// It has an undirected edge once; `into_edge_type` gives an `UnGraph`.
    pub fn to_graph(&self) -> DiGraph<N, f64> {
        let edges =
            self.edges().filter_map(|edge| Some((self.snapshot.ends[edge as usize], self.weight_at(edge)?)));
        self.snapshot.catalog.to_graph(edges)
    }

    /// The edges between components. They lie on no cycle, so no weight could balance them alone.
    pub fn edges_between_components(&self) -> impl Iterator<Item = E> {
        self.edges()
            .filter(|&edge| !self.components.holds(self.snapshot.ends[edge as usize]))
            .map(|edge| self.snapshot.catalog.edge(edge))
    }

    /// The strongly connected component of `node`, or `None` for a node that the graph lacked.
    /// Components count from 0, and an edge of positive base weight never leads to a lower number.
    pub fn component(&self, node: N) -> Option<usize>
    where
        N: Ord,
    {
        self.snapshot.catalog.node_index(node).map(|index| self.components.of(index) as usize)
    }

    /// The number of strongly connected components.
    pub fn component_count(&self) -> usize {
        self.components.count
    }

    /// How many multilevel cycles it took.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    fn edges(&self) -> std::ops::Range<u32> {
        0..self.snapshot.ends.len() as u32
    }

    fn weight_at(&self, edge: u32) -> Option<f64> {
        (self.has_opponent || self.components.holds(self.snapshot.ends[edge as usize]))
            .then(|| self.snapshot.values[edge as usize])
    }
}
