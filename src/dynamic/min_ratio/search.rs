//! A local search for a path from an excess to a deficit, from both ends at once.

use super::residual::GradientFlow;
use crate::dynamic::Multigraph;
use crate::graph::{NONE, Side};
use crate::number::Wide;

pub(super) enum Outcome {
    Augmented,
    /// One search ran out in these nodes: every edge that leaves them is full.
    Stuck(Vec<u32>),
    /// The same, but no edge leaves them.
    Isolated(Vec<u32>),
}

/// Scratch space, so that a search costs only what it visits.
#[derive(Clone, Debug)]
pub(super) struct Search {
    /// By node: the search that has reached it, and by which edge.
    visits: Vec<Option<Visit>>,
    queues: [Vec<u32>; 2],
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    side: Side,
    edge: u32,
}

impl Search {
    pub fn new(node_count: usize) -> Self {
        Self { visits: vec![None; node_count], queues: Default::default() }
    }

    /// Searches from the excess and the deficit of `pair`, until the two meet or one of them finds
    /// another node to settle with. Edges carry `limit` times their weight.
    pub fn augment(
        &mut self,
        graph: &Multigraph,
        residual: &mut GradientFlow,
        pair: [u32; 2],
        limit: f64,
        work: &mut u64,
    ) -> Outcome {
        for (side, node) in Side::BOTH.into_iter().zip(pair) {
            for old in self.queues[side as usize].drain(..) {
                self.visits[old as usize] = None;
            }
            self.queues[side as usize].push(node);
        }
        for (side, node) in Side::BOTH.into_iter().zip(pair) {
            self.visits[node as usize] = Some(Visit { side, edge: NONE });
        }
        let (mut next, mut scanned) = ([0; 2], [0; 2]);
        loop {
            let mut costs = [0; 2];
            for side in [0, 1] {
                let Some(&node) = self.queues[side].get(next[side]) else {
                    return self.closed(graph, Side::BOTH[side]);
                };
                costs[side] = scanned[side] + graph.edges_at(node).len();
            }
            let side = if costs[0] <= costs[1] { Side::Source } else { Side::Sink };
            let node = self.queues[side as usize][next[side as usize]];
            next[side as usize] += 1;
            scanned[side as usize] = costs[side as usize];
            for edge in graph.edges_at(node) {
                *work += 1;
                let other = edge.ends.other(node);
                let visit = self.visits[other as usize];
                let from = if side == Side::Source { node } else { other };
                if visit.is_some_and(|visit| visit.side == side)
                    || residual.capacity(edge, from, limit) == Wide::ZERO
                {
                    continue;
                }
                if visit.is_some() || residual.need(side.opposite(), other) > residual.negligible {
                    *work += self.push_through(graph, residual, edge.id, from, limit);
                    return Outcome::Augmented;
                }
                self.visits[other as usize] = Some(Visit { side, edge: edge.id });
                self.queues[side as usize].push(other);
            }
        }
    }

    fn closed(&self, graph: &Multigraph, side: Side) -> Outcome {
        let region = self.queues[side as usize].clone();
        let is_inside = |node: u32| self.visits[node as usize].is_some_and(|visit| visit.side == side);
        let has_boundary =
            region.iter().any(|&node| graph.edges_at(node).any(|edge| !is_inside(edge.ends.other(node))));
        if has_boundary { Outcome::Stuck(region) } else { Outcome::Isolated(region) }
    }

    /// Pushes along `bridge`, away from its end `from`, and along the ways from its ends back to the roots. Returns
    /// the length of that path.
    fn push_through(
        &self,
        graph: &Multigraph,
        residual: &mut GradientFlow,
        bridge: u32,
        from: u32,
        limit: f64,
    ) -> u64 {
        let (mut path, mut roots) = (vec![(bridge, from)], [from, graph.ends(bridge).other(from)]);
        for (side, node) in Side::BOTH.into_iter().zip(&mut roots) {
            while let Some(Visit { edge, .. }) =
                self.visits[*node as usize].filter(|visit| visit.edge != NONE)
            {
                let nearer = graph.ends(edge).other(*node);
                path.push((edge, if side == Side::Source { nearer } else { *node }));
                *node = nearer;
            }
        }
        let wanted = residual.need(Side::Source, roots[0]).min(residual.need(Side::Sink, roots[1]));
        let capacities = path.iter().map(|&(edge, from)| residual.capacity(graph.edge(edge), from, limit));
        let amount = capacities.fold(wanted, Wide::min);
        for &(edge, from) in &path {
            residual.push(graph.edge(edge), from, amount);
        }
        residual.supply(roots[0], -amount);
        residual.supply(roots[1], amount);
        path.len() as u64
    }
}
