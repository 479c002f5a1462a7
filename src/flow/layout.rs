//! How the user's nodes and edges map to those of the network that the engines see.
//!
//! Without node capacities they are the same. With them, node `v` splits into an entry `v` and an exit `n + v`. The
//! network's edges are then the user's, from exit to entry; the same in reverse, if the graph is undirected; and one
//! edge through each node.

use std::sync::Arc;

use crate::graph::{Catalog, Edges, Ends};
use crate::number::Capacity;

pub(super) struct Layout<N, E> {
    pub catalog: Catalog<N, E>,
    /// Those of the network.
    pub edges: Arc<Edges>,
    pub split: bool,
}

/// One way across an edge of the user's.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    /// An edge of the network.
    pub edge: u32,
    /// Whether it goes against that edge.
    pub is_reversed: bool,
    /// The user's nodes, in the order crossed.
    pub ends: Ends,
}

/// Replaces the user's edges by those of the split graph.
pub(super) fn split_nodes<V: Copy>(
    ends: &mut Vec<Ends>,
    capacities: &mut Vec<V>,
    of_nodes: &[V],
    directed: bool,
) {
    let node_count = of_nodes.len() as u32;
    if !directed {
        ends.extend_from_within(..);
        ends[capacities.len()..].iter_mut().for_each(|ends| *ends = ends.reversed());
        capacities.extend_from_within(..);
    }
    ends.iter_mut().for_each(|ends| ends.tail += node_count);
    ends.extend((0..node_count).map(|node| Ends { tail: node, head: node_count + node }));
    capacities.extend(of_nodes);
}

impl<N: Copy, E: Copy> Layout<N, E> {
    /// Whether cycles must go from every flow. With floats, a huge cycle would round away the rest of the flow on its
    /// edges. And the two edges that stand for one undirected edge between split nodes must not both carry flow.
    pub fn needs_acyclic_flow<C: Capacity>(&self) -> bool {
        C::IS_FLOAT || self.split && !self.catalog.directed
    }

    /// The edge from the entry of a split `node` to its exit.
    pub fn edge_through(&self, node: u32) -> u32 {
        self.catalog.edge_count() as u32 * if self.catalog.directed { 1 } else { 2 } + node
    }

    /// The network's node at which flow leaves the user's `node`.
    pub fn exit(&self, node: u32) -> u32 {
        if self.split { node + self.catalog.node_bound() as u32 } else { node }
    }

    /// The user's node for one of the network's.
    pub fn user_node(&self, node: u32) -> u32 {
        node.checked_sub(self.exit(0)).unwrap_or(node)
    }

    /// The user's edges that have a crossing that passes `test`.
    pub fn edges_crossed(&self, test: impl Fn(Crossing) -> bool) -> impl Iterator<Item = E> {
        (0..self.catalog.edge_count() as u32)
            .map(|edge| self.forward(edge))
            .filter(move |&forward| test(forward) || self.backward(forward).is_some_and(&test))
            .map(|forward| self.catalog.edge(forward.edge))
    }

    /// The edge from its source to its target.
    pub fn forward(&self, edge: u32) -> Crossing {
        let ends = self.edges.ends.get(edge).map(|node| self.user_node(node));
        Crossing { edge, is_reversed: false, ends }
    }

    /// An undirected edge from its target to its source, given its `forward` crossing.
    pub fn backward(&self, forward: Crossing) -> Option<Crossing> {
        let ends = forward.ends.reversed();
        match (self.catalog.directed, self.split) {
            (true, _) => None,
            (false, false) => Some(Crossing { is_reversed: true, ends, ..forward }),
            (false, true) => {
                Some(Crossing { edge: forward.edge + self.catalog.edge_count() as u32, ends, ..forward })
            }
        }
    }
}
