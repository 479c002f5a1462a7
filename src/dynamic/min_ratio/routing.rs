//! A flow that proves that no cut has a ratio beyond some limit.
//!
//! Let each node supply its gradient. If that can be routed with at most κ times its weight on each
//! edge, then no set has more gradient than κ times its boundary. If it cannot, the set in which it is
//! stuck has more. The flow is kept between questions, so an update needs only a local repair. It is in
//! [fixed point](super::fixed), so it gathers no rounding errors.

use super::bulk;
use super::fixed::{to_fixed, to_float};
use super::maximum::Maximum;
use super::residual::GradientFlow;
use super::search::{Outcome, Search};
use crate::dynamic::Multigraph;
use crate::error::Error;
use crate::graph::{Bits, Edge, Ends};
use crate::number::Wide;
use crate::policy::cuts::local_routing_work;
use crate::progress::Monitor;

/// The supplies left unrouted add up to at most this share of what the lightest edge may carry. So they add at most
/// this share of the limit to the ratio of any cut. Chasing them across the graph would cost more than all else.
pub(crate) const UNROUTED_SHARE: f64 = 0.01;

/// The most that an edge may carry, over its weight: when all is routed at once, and when a search repairs that.
/// Without a gap between the two, a repair would find every edge nearby full.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub in_bulk: f64,
    pub locally: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Routing {
    residual: GradientFlow,
    /// The edges by their flow over their weight, once [`Self::relieve`] has asked.
    congestion: Maximum,
    /// The nodes of components that have a net gradient, which no flow can cancel.
    is_sealed: Bits,
    /// At most the weight of every edge.
    pub lightest: f64,
    search: Search,
    pub work: u64,
}

impl Routing {
    /// No flow yet, and a supply of its `gradient` at each node.
    pub fn new(graph: &Multigraph, gradient: impl Iterator<Item = Wide>) -> Self {
        let mut residual = GradientFlow::new(graph.node_count());
        (0..).zip(gradient).for_each(|(node, supply)| residual.supply(node, supply));
        let weights = graph.weights().iter().copied();
        Self {
            residual,
            congestion: Maximum::new(0),
            is_sealed: Bits::new(graph.node_count()),
            lightest: weights.filter(|&weight| weight > 0.0).fold(f64::INFINITY, f64::min),
            search: Search::new(graph.node_count()),
            work: graph.size() as u64,
        }
    }

    /// Notes that `gradient` has moved from the head to the tail.
    #[inline]
    pub fn note_transfer(&mut self, ends: Ends, gradient: Wide) {
        if !ends.is_loop() && gradient != Wide::ZERO {
            self.residual.supply(ends.tail, gradient);
            self.residual.supply(ends.head, -gradient);
        }
    }

    /// Notes that the edge that was `old` now has `weight`. Zero stands for absent. If there is a `limit`, the edge gives
    /// back what it carries beyond that. If not, it waits for [`Self::relieve`], unless it is deleted.
    #[inline]
    pub fn note_change(&mut self, graph: &Multigraph, old: Edge, weight: f64, limit: Option<f64>) {
        if limit.is_none() {
            self.congestion.mark(old.id);
        }
        if let Some(limit) = limit.or((weight == 0.0).then_some(0.0)) {
            self.residual.clamp(old, limit * weight);
        }
        if weight > 0.0 {
            self.lightest = self.lightest.min(weight);
        }
        if old.weight == 0.0 {
            self.unseal(graph, old.ends);
        }
    }

    fn unseal(&mut self, graph: &Multigraph, ends: Ends) {
        let mut pending = vec![ends.tail, ends.head];
        while let Some(node) = pending.pop() {
            if self.is_sealed.contains(node) {
                self.is_sealed.set(node, false);
                self.residual.supply(node, Wide::ZERO);
                self.work += graph.edges_at(node).len() as u64;
                pending.extend(graph.edges_at(node).map(|edge| edge.ends.other(node)));
            }
        }
    }

    /// Routes the supplies within `limits`. Returns `None` if that succeeds, and else a set whose ratio is at least about
    /// the lower limit in size.
    pub fn blocking_set(
        &mut self,
        graph: &Multigraph,
        limits: Limits,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<u32>>, Error> {
        let unrouted = UNROUTED_SHARE * limits.in_bulk * self.lightest;
        // Half of that is for what a sealed component has set aside.
        self.residual.tolerate(to_fixed(unrouted / (2 * graph.node_count()) as f64));
        let (mut limit, mut patience) = (limits.locally, graph.size() as u64);
        let mut deadline =
            self.work + local_routing_work(graph.size(), graph.node_count(), self.residual.pending_count());
        while let Some(pair) = self.residual.next_pair() {
            if self.work >= deadline {
                limit = limits.in_bulk;
                bulk::route(graph, &mut self.residual, limit, &mut self.work, monitor)?;
                // Rounding may leave it something to do, and doubling makes sure that this ends.
                patience *= 2;
                deadline = self.work + patience;
                continue;
            }
            match self.search.augment(graph, &mut self.residual, pair, limit, &mut self.work) {
                Outcome::Augmented => {}
                Outcome::Stuck(region) => return Ok(Some(region)),
                Outcome::Isolated(component) => {
                    for node in component {
                        self.is_sealed.set(node, true);
                        self.residual.set_aside(node);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Each edge that carries more than `tolerated` times its weight gives back what is beyond `limit` times that.
    pub fn relieve(&mut self, graph: &Multigraph, tolerated: f64, limit: f64) {
        for edge in self.residual.changed.get_or_insert_default().drain(..) {
            self.congestion.mark(edge);
        }
        let congestion = |residual: &GradientFlow, edge: u32| {
            Some(to_float(residual.flow(edge)).abs() / graph.weight(edge)).filter(|&load| load > 0.0)
        };
        while let Some(edge) = self.congestion.best(|edge| congestion(&self.residual, edge)) {
            if congestion(&self.residual, edge) <= Some(tolerated) {
                return;
            }
            self.work += 1;
            self.residual.clamp(graph.edge(edge), limit * graph.weight(edge));
            self.congestion.mark(edge);
        }
    }
}
