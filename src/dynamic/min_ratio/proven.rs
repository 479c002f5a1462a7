//! The candidate cuts, and a flow that proves that no other has a ratio beyond some limit.
//!
//! Let each node supply its gradient. If that can be routed with at most κ times its weight on each
//! edge, then no set has more gradient than κ times its boundary. If it cannot, the set in which it is
//! stuck has more. The flow is kept between questions, so an update needs only a local repair. It is in
//! [fixed point](super::fixed), so it gathers no rounding errors.

use super::bulk;
use super::cut_tree::{CutTree, TreeCut};
use super::fixed::{to_fixed, to_float};
use super::maximum::Maximum;
use super::residual::GradientFlow;
use super::search::{Outcome, Search};
use crate::dynamic::{Multigraph, Work};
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

/// The min-ratio cut structure. Every change to an edge or a gradient goes through it, so that both the candidates and the
/// flow learn of it.
#[derive(Clone, Debug)]
pub(crate) struct ProvenCuts {
    pub tree: CutTree,
    residual: GradientFlow,
    /// The edges by their flow over their weight, once [`Self::relieve`] has asked.
    congestion: Maximum,
    /// The nodes of components that have a net gradient, which no flow can cancel.
    is_sealed: Bits,
    /// At most the weight of every edge.
    pub lightest: f64,
    search: Search,
    work: u64,
}

impl ProvenCuts {
    /// No flow yet, and a supply of its gradient at each node.
    pub fn new(tree: CutTree) -> Self {
        let (node_count, weights) = (tree.graph().node_count(), tree.graph().weights().iter().copied());
        let mut residual = GradientFlow::new(node_count);
        (0..node_count as u32).for_each(|node| residual.supply(node, tree.gradient(node)));
        Self {
            residual,
            congestion: Maximum::new(0),
            is_sealed: Bits::new(node_count),
            lightest: weights.filter(|&weight| weight > 0.0).fold(f64::INFINITY, f64::min),
            search: Search::new(node_count),
            work: tree.graph().size() as u64,
            tree,
        }
    }

    #[inline]
    pub fn graph(&self) -> &Multigraph {
        self.tree.graph()
    }

    pub fn work(&self) -> Work {
        Work { edges_touched: self.tree.work + self.work, ..Work::default() }
    }

    pub fn insert(&mut self, ends: Ends, weight: f64) -> u32 {
        let (id, graph) = (self.tree.insert(ends, weight), self.tree.graph());
        self.lightest = self.lightest.min(weight);
        let mut sealed: Vec<u32> =
            [ends.tail, ends.head].into_iter().filter(|&end| self.is_sealed.contains(end)).collect();
        while let Some(node) = sealed.pop() {
            if self.is_sealed.contains(node) {
                self.is_sealed.set(node, false);
                self.residual.supply(node, Wide::ZERO);
                self.work += graph.edges_at(node).len() as u64;
                sealed.extend(graph.edges_at(node).map(|edge| edge.ends.other(node)));
            }
        }
        id
    }

    /// Sets the weight of `edge`, zero deleting it, and moves `gradient` from its head to its tail. Returns the edge as
    /// it was. Flow above `limit` times the weight is taken off at once. Without a limit, call [`Self::relieve`] before the
    /// next proof.
    #[inline]
    pub fn reweigh(&mut self, edge: u32, weight: f64, gradient: Wide, limit: Option<f64>) -> Edge {
        let old = self.tree.reweigh(edge, weight, gradient);
        if limit.is_none() {
            self.congestion.mark(edge);
        }
        if let Some(limit) = limit.or((weight == 0.0).then_some(0.0)) {
            self.residual.clamp(old, limit * weight);
        }
        if weight > 0.0 {
            self.lightest = self.lightest.min(weight);
        }
        self.resupply(old.ends, gradient);
        old
    }

    /// Moves `gradient` from the head to the tail.
    pub fn transfer(&mut self, ends: Ends, gradient: Wide) {
        self.tree.transfer(ends, gradient);
        self.resupply(ends, gradient);
    }

    #[inline]
    fn resupply(&mut self, ends: Ends, gradient: Wide) {
        if !ends.is_loop() && gradient != Wide::ZERO {
            self.residual.supply(ends.tail, gradient);
            self.residual.supply(ends.head, -gradient);
        }
    }

    /// `None` if the flow proves that no ratio is beyond the higher of the `limits`. Otherwise the set that blocks the
    /// flow becomes a candidate, and this is the best one, whose ratio is at least about the lower limit in size.
    pub fn cut_beyond(
        &mut self,
        limits: Limits,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<TreeCut>, Error> {
        let graph = self.tree.graph();
        let unrouted = UNROUTED_SHARE * limits.in_bulk * self.lightest;
        // Half of that is for what a sealed component has set aside.
        self.residual.tolerate(to_fixed(unrouted / (2 * graph.node_count()) as f64));
        let (mut limit, mut patience) = (limits.locally, graph.size() as u64);
        let mut deadline =
            self.work + local_routing_work(graph.size(), graph.node_count(), self.residual.pending_count());
        while let Some(pair) = self.residual.next_pair() {
            monitor.repeat_by_work(self.work)?;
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
                Outcome::Stuck(region) => return Ok(self.best_with(region)),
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

    /// The best candidate, once these `members` are one.
    pub fn best_with(&mut self, members: Vec<u32>) -> Option<TreeCut> {
        self.tree.set_free_cut(members);
        self.tree.best()
    }

    /// Each edge that carries more than `tolerated` times its weight gives back what is beyond `limit` times that.
    pub fn relieve(&mut self, tolerated: f64, limit: f64) {
        let graph = self.tree.graph();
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
