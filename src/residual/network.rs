//! A list of edges with capacities, and the way between a flow on its edges and a residual graph.

use std::sync::Arc;

use super::graph::Capacities;
use super::{Residual, TerminalArc};
use crate::graph::{Bits, Edges, Fold, Placement};
use crate::number::Word;

#[derive(Clone, Debug)]
pub(crate) struct Network<W> {
    pub edges: Arc<Edges>,
    /// By edge. An undirected edge has it both ways, and twice that is still a valid `W`.
    pub capacity: Vec<W>,
}

/// The positive flow on one edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carried<W> {
    pub edge: u32,
    /// Whether it runs from head to tail, as it may on an undirected edge.
    pub is_reversed: bool,
    pub amount: W,
}

impl<W: Word> Network<W> {
    /// The same nodes with only these `edges`, numbered anew. No two of them share their arcs.
    pub fn select(&self, edges: &[u32]) -> Self {
        let Edges { node_count, ref ends, directed, .. } = *self.edges;
        Self {
            edges: Arc::new(Edges::new(node_count, ends.select(edges), directed, false)),
            capacity: edges.iter().map(|&edge| self.capacity[edge as usize]).collect(),
        }
    }

    /// The residual graph of the zero flow, on one of the placements of the edges.
    pub fn zero_flow(&self, placement: &Placement) -> Residual<W> {
        let (graph, by_arc) = (Arc::clone(&placement.graph), placement.by_arc(&self.edges, &self.capacity));
        let capacities = if placement.is_shared {
            Capacities::ByArc(by_arc.clone())
        } else if self.edges.directed {
            Capacities::OneWay(Bits::matching(&by_arc, |&capacity| capacity > W::ZERO))
        } else {
            Capacities::Symmetric
        };
        Residual::with(graph, by_arc, capacities)
    }

    /// For each [`Side`], in the order of the edges.
    pub fn terminal_arcs(&self, fold: Fold) -> [Vec<TerminalArc<W>>; 2] {
        let mut arcs = [Vec::new(), Vec::new()];
        self.edges.ends.for_each(0..self.edges.len(), |edge, ends| {
            if fold.contains(ends) {
                let (side, node) = fold.side_and_node(ends);
                arcs[side as usize].push(TerminalArc { node, capacity: self.capacity[edge] });
            }
        });
        arcs.iter_mut().for_each(Vec::shrink_to_fit);
        arcs
    }

    /// Adds `flow`, which is in order of the edges, to a `residual` graph of all edges.
    pub fn carry(&self, flow: &[Carried<W>], residual: &mut Residual<W>) {
        let mut rest = flow;
        if !flow.is_empty() {
            self.edges.placement().for_each_position(&self.edges, |edge, arc| {
                if let Some((carried, later)) = rest.split_first().filter(|(carried, _)| carried.edge == edge)
                {
                    residual.push(residual.graph().oriented(arc, carried.is_reversed), carried.amount);
                    rest = later;
                }
            });
        }
    }

    /// The flow in a `residual` graph of all edges, in order of the edges. No two of them may share their arcs.
    pub fn carried(&self, residual: &Residual<W>) -> Vec<Carried<W>> {
        let mut flow = Vec::new();
        self.edges.placement().for_each_position(&self.edges, |edge, arc| {
            let (along, against) = (residual.flow(arc), residual.flow_against(arc));
            let amount = along.max(against);
            flow.extend((amount > W::ZERO).then_some(Carried { edge, is_reversed: against > along, amount }));
        });
        flow
    }
}
