//! A copy of a residual graph in which neighbours have close numbers.
//!
//! Where a map's nodes are numbered at random, each step of the algorithm misses the cache several times.
//! The order of a breadth-first search is as good as the rows of a grid, and costs a few steps a node.

use bytemuck::{Pod, Zeroable};

use crate::array::Array;
use crate::graph::{Adjacency, AdjacencySlices, NONE};
use crate::number::Word;
use crate::residual::FlowState;

pub(crate) struct Renumbered<W: Word> {
    pub(super) graph: Adjacency,
    pub(super) residuals: Array<W>,
    pub(super) excess: Array<W::Sum>,
    /// The old number of each node.
    order: Vec<u32>,
}

/// Where an old node and its arcs have gone.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Moved {
    node: u32,
    /// Added to its arcs, with wrapping.
    shift: u32,
}

impl<W: Word> Renumbered<W> {
    /// A copy of a saturated `state`, in which the terminals come first, in their order. `None` if the front of the
    /// search grows beyond `widest_front` nodes.
    pub fn of(state: &FlowState<W>, widest_front: usize) -> Option<Self> {
        let (graph, old_residuals) = (state.residual.graph().slices(), state.residual.residuals());
        let order = breadth_first(graph, state.terminals.all(), widest_front)?;
        let (mut moved, mut first) = (Array::<Moved>::zeroed(order.len()), Array::zeroed(order.len() + 1));
        let (moved, mut end) = (&mut moved[..], 0u32);
        for ((node, &old), new_end) in (0..).zip(&order).zip(&mut first[1..]) {
            let arcs = graph.arcs(old);
            moved[old as usize] = Moved { node, shift: end.wrapping_sub(arcs.start) };
            end += arcs.len() as u32;
            *new_end = end;
        }
        let [mut head, mut reverse] = [(); 2].map(|()| Array::zeroed(graph.arc_count()));
        let mut residuals = Array::zeroed(graph.arc_count());
        let mut new_arcs = head.iter_mut().zip(reverse.iter_mut()).zip(residuals.iter_mut());
        for &old in &order {
            for ((arc, old_head), ((head, reverse), residual)) in graph.outgoing(old).zip(&mut new_arcs) {
                let Moved { node, shift } = moved[old_head as usize];
                (*head, *reverse) = (node, graph.reverse(arc).wrapping_add(shift));
                *residual = old_residuals[arc as usize];
            }
        }
        let excess = Array::of(order.iter().map(|&old| state.excess[old as usize]));
        let graph = Adjacency { first, head, reverse, edge_count: graph.edge_count };
        Some(Self { graph, residuals, excess, order })
    }

    pub(super) fn write_back(self, state: &mut FlowState<W>) {
        let (graph, residuals) = state.residual.untracked();
        for (arc, &amount) in self.order.iter().flat_map(|&old| graph.arcs(old)).zip(&self.residuals[..]) {
            residuals[arc as usize] = amount;
        }
        for (&old, &left) in self.order.iter().zip(&self.excess[..]) {
            state.excess[old as usize] = left;
        }
    }
}

/// No search passes through a terminal, which would be a short cut between its neighbours.
fn breadth_first(
    graph: AdjacencySlices<'_>,
    terminals: impl Iterator<Item = u32>,
    widest_front: usize,
) -> Option<Vec<u32>> {
    let mut is_listed = vec![false; graph.node_count()];
    // A spare entry takes the write for a node that is listed already, in place of a branch.
    let (mut order, mut len) = (vec![NONE; graph.node_count() + 1], 0);
    let mut list = |node: u32, order: &mut [u32], len: &mut usize| {
        order[*len] = node;
        *len += usize::from(!std::mem::replace(&mut is_listed[node as usize], true));
    };
    for terminal in terminals {
        list(terminal, &mut order, &mut len);
    }
    let mut position = len;
    for root in graph.nodes() {
        list(root, &mut order, &mut len);
        while position < len {
            for (_, head) in graph.outgoing(order[position]) {
                list(head, &mut order, &mut len);
            }
            position += 1;
            if len - position > widest_front {
                return None;
            }
        }
    }
    order.truncate(len);
    Some(order)
}
