//! A list of edges with capacities, and the way between a flow on its edges and a residual graph.

use std::sync::Arc;

use super::Residual;
use super::graph::ArcCapacities;
use super::state::{FlowState, TerminalArc};
use crate::graph::{Bits, Edges, Fold, NONE, Placement, Selection, Terminals};
use crate::number::Word;

#[derive(Clone)]
pub(crate) struct Network<W: Word> {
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

    /// The residual graph of the zero flow, with arcs for all edges.
    pub fn zero_flow(&self) -> Residual<W> {
        self.place(self.edges.all()).1
    }

    /// The state that filling the terminal arcs of `fold` gives, with arcs for all other edges.
    pub fn folded(&self, fold: Fold) -> (Arc<Placement>, FlowState<W>) {
        let terminal_arcs = self.terminal_arcs(fold);
        let others = self.edges.len() - terminal_arcs[0].len() - terminal_arcs[1].len();
        let (placement, residual) = self.place(self.edges.all().without(Some(fold), others));
        (placement, FlowState::folded(residual, Terminals::Pair([fold.source, fold.sink]), terminal_arcs))
    }

    fn place(&self, selected: Selection<'_>) -> (Arc<Placement>, Residual<W>) {
        let (placement, by_arc) = self.edges.place(selected, &self.capacity);
        let capacities = if placement.is_shared {
            ArcCapacities::ByArc(by_arc.clone())
        } else if self.edges.directed {
            ArcCapacities::OneWay(Bits::matching(&by_arc, |&capacity| capacity > W::ZERO))
        } else {
            ArcCapacities::Symmetric
        };
        let residual = Residual::with(Arc::clone(&placement.graph), by_arc, capacities);
        (placement, residual)
    }

    /// For each side, in the order of the edges.
    fn terminal_arcs(&self, fold: Fold) -> [Vec<TerminalArc<W>>; 2] {
        let mut arcs = [Vec::new(), Vec::new()];
        self.edges.all().for_each(
            #[inline(always)]
            |edge, ends| {
                if fold.contains(ends) {
                    let (side, node) = fold.side_and_node(ends);
                    arcs[side as usize].push(TerminalArc { node, capacity: self.capacity[edge] });
                }
            },
        );
        arcs.iter_mut().for_each(Vec::shrink_to_fit);
        arcs
    }

    /// Adds `flow`, which is in order of the edges, to a `residual` graph of all edges.
    pub fn carry(&self, mut flow: Vec<Carried<W>>, residual: &mut Residual<W>) {
        let Some(mut wanted) = flow.first().map(|carried| carried.edge) else { return };
        // Each edge is first replaced by its arc. Pushing within this loop would slow down the many edges without flow.
        let mut found = 0;
        self.edges.placement().for_each_position(
            &self.edges,
            #[inline(always)]
            |edge, arc| {
                if edge == wanted {
                    flow[found].edge = arc;
                    found += 1;
                    wanted = flow.get(found).map_or(NONE, |carried| carried.edge);
                }
            },
        );
        for Carried { edge: arc, is_reversed, amount } in flow {
            residual.push(residual.graph().oriented(arc, is_reversed), amount);
        }
    }

    /// The flow in a `residual` graph of all edges, in order of the edges. No two of them may share their arcs.
    pub fn carried(&self, residual: &Residual<W>) -> Vec<Carried<W>> {
        let mut flow = Vec::new();
        self.edges.placement().for_each_position(
            &self.edges,
            #[inline(always)]
            |edge, arc| {
                let (along, against) = (residual.flow(arc), residual.flow_against(arc));
                let amount = along.max(against);
                flow.extend((amount > W::ZERO).then_some(Carried {
                    edge,
                    is_reversed: against > along,
                    amount,
                }));
            },
        );
        flow
    }
}
