//! A flow that proves that no cut is much better than the best one known.
//!
//! Let each node supply its gradient. If that can be routed with at most κ times its weight on each
//! edge, then no set has more gradient than κ times its boundary. If it cannot, the set in which it is
//! stuck has more. The flow is kept between questions, so an update needs only a local repair.

use super::bulk;
use super::ranking::Ranking;
use super::residual::Residual;
use super::search::{Outcome, Search};
use crate::dynamic::Multigraph;
use crate::graph::{Bits, Edge, Ends};
use crate::policy::cuts::LOCAL_PASSES;

/// The most that an edge carries, in multiples of its weight times the best ratio known: when all is
/// routed at once, when a search repairs that, and before it has to give flow back. Without the first
/// gap a repair would find every edge nearby full. Without the second, each small fall of the best
/// ratio would undo some flow.
const IN_BULK: f64 = 2.0;
const LOCALLY: f64 = 2.8;
const TOLERATED: f64 = 3.9;
/// The supplies left unrouted add up to at most this share of what the lightest edge may carry.
/// Chasing rounding errors across the graph would cost more than all else.
const DUST: f64 = 0.01;

#[derive(Clone, Debug)]
pub(super) struct Routing {
    residual: Residual,
    /// The edges by their flow over their weight.
    congestion: Ranking,
    /// The nodes of components that have a net gradient, which no flow can cancel.
    is_sealed: Bits,
    /// At most the weight of every edge.
    lightest: f64,
    search: Search,
}

impl Routing {
    pub fn new(node_count: usize) -> Self {
        Self {
            residual: Residual::new(node_count),
            congestion: Ranking::default(),
            is_sealed: Bits::new(node_count),
            lightest: f64::INFINITY,
            search: Search::new(node_count),
        }
    }

    /// Notes that `gradient` has moved from the head to the tail.
    pub fn note_transfer(&mut self, ends: Ends, gradient: f64) {
        if !ends.is_loop() {
            self.residual.supply(ends.tail, gradient);
            self.residual.supply(ends.head, -gradient);
        }
    }

    /// Notes that the edge that was `old` now has `weight`. Zero stands for absent.
    pub fn note_change(&mut self, graph: &Multigraph, old: Edge, weight: f64, work: &mut u64) {
        self.residual.make_room_for(graph);
        if weight == 0.0 {
            return self.residual.clamp(old, 0.0);
        }
        self.lightest = self.lightest.min(weight);
        self.congestion.mark(old.id);
        if old.weight == 0.0 {
            self.unseal(graph, old.ends, work);
        }
    }

    fn unseal(&mut self, graph: &Multigraph, ends: Ends, work: &mut u64) {
        let mut pending = vec![ends.tail, ends.head];
        while let Some(node) = pending.pop() {
            if self.is_sealed.contains(node) {
                self.is_sealed.set(node, false);
                self.residual.supply(node, 0.0);
                *work += graph.edges_at(node).len() as u64;
                pending.extend(graph.edges_at(node).map(|edge| edge.ends.other(node)));
            }
        }
    }

    /// A set whose ratio is over [`IN_BULK`] times `best` in size, or `None` once the flow proves that no set
    /// reaches 4 times that. `best` is positive.
    pub fn better_cut(&mut self, graph: &Multigraph, best: f64, work: &mut u64) -> Option<Vec<u32>> {
        let mut limit = LOCALLY * best;
        self.relieve_congested_edges(graph, TOLERATED * best, limit, work);
        let dust = DUST * best * self.lightest / graph.node_count() as f64;
        let mut patience = LOCAL_PASSES * graph.size() as u64;
        let mut deadline = *work + patience;
        while let Some(pair) = self.residual.next_pair(dust) {
            if *work > deadline {
                limit = IN_BULK * best;
                bulk::route(graph, &mut self.residual, limit, work);
                // Rounding may leave it something to do, and doubling makes sure that this ends.
                patience *= 2;
                deadline = *work + patience;
                continue;
            }
            match self.search.augment(graph, &mut self.residual, pair, limit, dust, work) {
                Outcome::Augmented => {}
                Outcome::Stuck(region) => return Some(region),
                Outcome::Isolated(component) => {
                    for node in component {
                        self.is_sealed.set(node, true);
                        self.residual.set_aside(node);
                    }
                }
            }
        }
        None
    }

    fn relieve_congested_edges(&mut self, graph: &Multigraph, tolerated: f64, limit: f64, work: &mut u64) {
        for edge in self.residual.take_changed() {
            self.congestion.mark(edge);
        }
        let congestion = |residual: &Residual, edge: u32| {
            Some(residual.flow(edge).abs() / graph.weight(edge)).filter(|&load| load > 0.0)
        };
        while let Some(edge) = self.congestion.best(|edge| congestion(&self.residual, edge)) {
            if congestion(&self.residual, edge) <= Some(tolerated) {
                return;
            }
            *work += 1;
            self.residual.clamp(graph.edge(edge), limit * graph.weight(edge));
            self.congestion.mark(edge);
        }
    }

    /// Forgets the flow, and with it any rounding errors that it has gathered.
    pub fn restart(&mut self, graph: &Multigraph, gradient: impl Fn(u32) -> f64, work: &mut u64) {
        *self = Self::new(graph.node_count());
        *work += graph.size() as u64;
        self.residual.make_room_for(graph);
        self.lightest =
            graph.edges(graph.links().into_iter()).map(|edge| edge.weight).fold(f64::INFINITY, f64::min);
        for node in 0..graph.node_count() as u32 {
            self.residual.supply(node, gradient(node));
        }
    }
}
