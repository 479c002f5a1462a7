//! A network as a plain list of edges, and a flow on few of them.

use std::sync::Arc;

use super::{Network, Residual};
use crate::graph::{Adjacency, Opposites, PackedEnds};
use crate::number::Word;

/// A network without adjacency arrays, which cost several times what the list does.
#[derive(Clone, Debug)]
pub(crate) struct EdgeList<W> {
    pub node_count: usize,
    pub ends: PackedEnds,
    /// By edge. An undirected edge has it both ways, and twice that is still a valid `W`.
    pub capacity: Vec<W>,
    pub directed: bool,
    /// Whether the capacities of two opposite edges add up to a valid `W`, so that they may share arcs.
    pub may_share: bool,
}

/// The positive flow on one edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carried<W> {
    pub edge: u32,
    /// Whether it runs from head to tail, as it may on an undirected edge.
    pub is_reversed: bool,
    pub amount: W,
}

impl<W: Word> EdgeList<W> {
    pub fn into_network(self) -> Network<W> {
        let is_shared = self.may_share && self.ends.has_many_opposites(self.node_count);
        let opposites = if is_shared { Opposites::Shared } else { Opposites::Separate };
        let graph = Arc::new(Adjacency::of_packed(self.node_count, self.ends, opposites));
        Network::new(graph, self.capacity, self.directed)
    }

    /// The list that `network` was made from.
    pub fn of_network(network: &Network<W>, directed: bool, may_share: bool) -> Self {
        let (node_count, edges) = (network.graph.node_count(), 0..network.graph.edge_count() as u32);
        let mut ends = PackedEnds::with_capacity(edges.len(), node_count);
        ends.extend(edges.clone().map(|edge| network.graph.ends_of_edge(edge)));
        let capacity = edges.map(|edge| network.capacity_of_edge(edge)).collect();
        Self { node_count, ends, capacity, directed, may_share }
    }

    /// The same nodes with only these `edges`, numbered anew. Each keeps its own arcs.
    pub fn select(&self, edges: &[u32]) -> Self {
        Self {
            ends: self.ends.select(edges),
            capacity: edges.iter().map(|&edge| self.capacity[edge as usize]).collect(),
            may_share: false,
            ..*self
        }
    }
}

impl<W: Word> Residual<W> {
    pub fn carry(&mut self, flow: impl IntoIterator<Item = Carried<W>>) {
        for Carried { edge, is_reversed, amount } in flow {
            self.push(self.graph().arc_along(edge, is_reversed), amount);
        }
    }

    /// In order of the edges, no two of which may share their arcs.
    pub fn carried(&self) -> impl Iterator<Item = Carried<W>> {
        (0..).zip(&self.graph().arc_of_edge).filter_map(|(edge, &arc)| {
            let (along, against) = (self.flow(arc), self.flow_against(arc));
            let amount = along.max(against);
            (amount > W::ZERO).then_some(Carried { edge, is_reversed: against > along, amount })
        })
    }
}
