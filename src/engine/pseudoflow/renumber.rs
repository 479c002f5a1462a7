//! A copy of a residual graph in which neighbours have close numbers.
//!
//! Where a map's nodes are numbered at random, each step of the algorithm misses the cache several times.
//! The order of a breadth-first search is as good as the rows of a grid, and costs a few steps a node.

use crate::graph::{Adjacency, Ends, NONE, probes};
use crate::number::Word;

/// Fewer nodes than this fit the cache in any order.
const LEAST_NODES: usize = 1 << 16;
/// Two numbers are *far* apart beyond one in this many of the nodes. A search with a layer that wide is in
/// an expander, whose neighbours no order brings together.
const FAR_SHARE: usize = 16;
const PROBES: usize = 256;

pub(super) struct Renumbered<W> {
    /// It has arcs, but no edges.
    pub graph: Adjacency,
    pub residuals: Vec<W>,
    /// The old number of each node.
    pub order: Vec<u32>,
}

/// Where an old node and its arcs have gone.
#[derive(Clone, Copy)]
struct Moved {
    node: u32,
    /// Added to its arcs, with wrapping.
    shift: u32,
}

impl<W: Word> Renumbered<W> {
    /// `None` where it would not pay. The `terminals` come first, in their order.
    pub fn of(graph: &Adjacency, residuals: &[W], terminals: impl Iterator<Item = u32>) -> Option<Self> {
        if graph.node_count() < LEAST_NODES || !is_scattered(graph) {
            return None;
        }
        let order = breadth_first(graph, terminals)?;
        let mut moved = vec![Moved { node: 0, shift: 0 }; order.len()];
        let (mut first, mut end) = (Vec::with_capacity(order.len() + 1), 0u32);
        for (node, &old) in (0..).zip(&order) {
            let arcs = graph.arcs(old);
            moved[old as usize] = Moved { node, shift: end.wrapping_sub(arcs.start) };
            first.push(end);
            end += arcs.len() as u32;
        }
        first.push(end);
        let (mut head, mut reverse) =
            (Vec::with_capacity(residuals.len()), Vec::with_capacity(residuals.len()));
        let mut moved_residuals = Vec::with_capacity(residuals.len());
        for &old in &order {
            for (arc, old_head) in graph.outgoing(old) {
                let Moved { node, shift } = moved[old_head as usize];
                head.push(node);
                reverse.push(graph.reverse(arc).wrapping_add(shift));
                moved_residuals.push(residuals[arc as usize]);
            }
        }
        Some(Self { graph: Adjacency::of_arcs(first, head, reverse), residuals: moved_residuals, order })
    }

    pub fn write_back(&self, graph: &Adjacency, residuals: &mut [W]) {
        let arcs = self.order.iter().flat_map(|&old| graph.arcs(old));
        for (arc, &amount) in arcs.zip(&self.residuals) {
            residuals[arc as usize] = amount;
        }
    }
}

/// Whether most of a sample of the arcs join numbers that are far apart.
fn is_scattered(graph: &Adjacency) -> bool {
    let is_far = |ends: &Ends| ends.tail.abs_diff(ends.head) as usize > graph.node_count() / FAR_SHARE;
    2 * probes(graph.arc_count(), PROBES).map(|arc| graph.ends(arc)).filter(is_far).count() > PROBES
}

/// No search passes through a terminal, which would be a short cut between its neighbours.
fn breadth_first(graph: &Adjacency, terminals: impl Iterator<Item = u32>) -> Option<Vec<u32>> {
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
            if len - position > graph.node_count() / FAR_SHARE {
                return None;
            }
        }
    }
    order.truncate(len);
    Some(order)
}
