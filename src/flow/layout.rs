//! How the user's nodes and edges map to the nodes and arcs that the engines see.
//!
//! Without node capacities they are the same. With them, node `v` splits into an entry `v` and an
//! exit `n + v`. The arcs are then the edges, from exit to entry; the same in reverse, if the graph
//! is undirected; and one arc through each node.

use super::run::Arcs;
use crate::graph::{Catalog, Ends};
use crate::number::{Capacity, Scale};

#[derive(Debug)]
pub(super) struct Layout<N, E> {
    pub catalog: Catalog<N, E>,
    pub split: bool,
}

/// One way across an edge.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub arc: u32,
    /// Whether it goes against that arc.
    pub is_reversed: bool,
    /// The user's nodes, in the order crossed.
    pub ends: Ends,
}

/// Replaces edges by the arcs of the split graph.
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
    /// Whether each of the engines' arcs has its capacity in one direction only.
    pub fn has_directed_arcs(&self) -> bool {
        self.catalog.directed || self.split
    }

    /// Whether cycles must go from every flow. A huge one would drown the digits of a float, and the two arcs
    /// of a split undirected edge must not both carry flow.
    pub fn needs_acyclic_flow<C: Capacity>(&self) -> bool {
        Scale::is_float::<C>() || self.split && !self.catalog.directed
    }

    /// How many nodes the engines see.
    pub fn node_count(&self) -> usize {
        self.catalog.node_bound() * if self.split { 2 } else { 1 }
    }

    pub fn arc_count(&self) -> u32 {
        if self.split {
            self.arc_through(self.catalog.node_bound() as u32)
        } else {
            self.catalog.edge_count() as u32
        }
    }

    /// The arc from the entry of a split `node` to its exit.
    pub fn arc_through(&self, node: u32) -> u32 {
        self.catalog.edge_count() as u32 * if self.catalog.directed { 1 } else { 2 } + node
    }

    /// The engines' node at which flow leaves the user's `node`.
    pub fn exit(&self, node: u32) -> u32 {
        if self.split { node + self.catalog.node_bound() as u32 } else { node }
    }

    pub fn exits(&self, nodes: &[u32]) -> Vec<u32> {
        nodes.iter().map(|&node| self.exit(node)).collect()
    }

    /// The user's node for one of the engines'.
    pub fn user_node(&self, node: u32) -> u32 {
        node.checked_sub(self.exit(0)).unwrap_or(node)
    }

    /// The edge from its source to its target.
    pub fn forward(&self, arcs: &dyn Arcs, edge: u32) -> Crossing {
        Crossing { arc: edge, is_reversed: false, ends: arcs.ends(edge).map(|node| self.user_node(node)) }
    }

    /// An undirected edge from its target to its source, given its `forward` crossing.
    pub fn backward(&self, forward: Crossing) -> Option<Crossing> {
        let ends = forward.ends.reversed();
        match (self.catalog.directed, self.split) {
            (true, _) => None,
            (false, false) => Some(Crossing { is_reversed: true, ends, ..forward }),
            (false, true) => {
                Some(Crossing { arc: forward.arc + self.catalog.edge_count() as u32, ends, ..forward })
            }
        }
    }
}
