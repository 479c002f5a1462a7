//! Paths between two nodes that share no other node.

use petgraph::visit::EdgeRef;

use crate::error::Error;
use crate::flow::{FlowNetwork, Path};
use crate::graph::InputGraph;
use crate::policy::Strategy;

/// The most paths that share only their ends, and as many nodes and edges that block them all (Menger's theorem);
/// see [`node_disjoint_paths`](crate::Connectivity::node_disjoint_paths).
#[derive(Clone, Debug)]
pub struct DisjointPaths<N, E> {
    paths: Vec<Path<N, E, usize>>,
    separator: Vec<N>,
}

impl<N: Copy + PartialEq, E: Copy + PartialEq> DisjointPaths<N, E> {
    pub(crate) fn new<G: InputGraph<NodeId = N, EdgeId = E>>(
        graph: G,
        source: N,
        sink: N,
    ) -> Result<Self, Error> {
        // Other edges get more than a node, so that the cut is made of nodes.
        let is_end = |node: N| node == source || node == sink;
        let capacity = |edge: G::EdgeRef| if is_end(edge.source()) && is_end(edge.target()) { 1 } else { 2 };
        let network = FlowNetwork::with_node_capacities(graph, &[source, sink], capacity, |_| 1)?;
        let flow = network.solve_once(source, sink, Strategy::Auto)?;
        Ok(Self { paths: flow.paths().collect(), separator: flow.min_cut().nodes().collect() })
    }
}

impl<N, E> DisjointPaths<N, E> {
    /// How many paths there are.
    pub fn value(&self) -> usize {
        self.paths.len()
    }

    /// The paths, each with an amount of 1.
    pub fn paths(&self) -> &[Path<N, E, usize>] {
        &self.paths
    }

    /// One node of each path that has inner nodes. Without them, only direct edges lead from the source to the sink.
    pub fn separator(&self) -> &[N] {
        &self.separator
    }
}
