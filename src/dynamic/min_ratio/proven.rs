//! The candidate cuts, together with the flow that proves that no other cut is much better.

use super::cut_tree::{CutTree, TreeCut};
use super::routing::{Limits, Routing};
use crate::dynamic::{Multigraph, Work};
use crate::error::Error;
use crate::graph::{Edge, Ends};
use crate::number::Wide;
use crate::progress::Monitor;

/// The min-ratio cut structure, with gradients in [fixed point](super::fixed). Every change to an edge or a gradient goes
/// through it, so that both its parts learn of it.
#[derive(Clone, Debug)]
pub(crate) struct ProvenCuts {
    pub tree: CutTree,
    /// The first proof starts it.
    routing: Option<Routing>,
}

impl ProvenCuts {
    pub fn new(tree: CutTree) -> Self {
        Self { tree, routing: None }
    }

    #[inline]
    pub fn graph(&self) -> &Multigraph {
        self.tree.graph()
    }

    pub fn work(&self) -> Work {
        let edges_touched = self.routing.as_ref().map_or(0, |routing| routing.work);
        self.tree.work() + Work { edges_touched, ..Work::default() }
    }

    /// At most the weight of every edge, once there has been a proof.
    pub fn lightest(&self) -> f64 {
        self.routing.as_ref().map_or(f64::INFINITY, |routing| routing.lightest)
    }

    pub fn insert(&mut self, ends: Ends, weight: f64) -> u32 {
        let id = self.tree.insert(ends, weight);
        if let Some(routing) = &mut self.routing {
            routing.note_change(self.tree.graph(), Edge { id, ends, weight: 0.0 }, weight, Some(0.0));
        }
        id
    }

    /// Sets the weight of `edge`, zero deleting it, and moves `gradient` from its head to its tail. Returns the edge as
    /// it was. Flow above `limit` times the weight is taken off at once. Without a limit, call [`Self::relieve`] before the
    /// next proof.
    #[inline]
    pub fn reweigh(&mut self, edge: u32, weight: f64, gradient: Wide, limit: Option<f64>) -> Edge {
        let old = self.tree.reweigh(edge, weight, gradient);
        if let Some(routing) = &mut self.routing {
            routing.note_change(self.tree.graph(), old, weight, limit);
            routing.note_transfer(old.ends, gradient);
        }
        old
    }

    /// Moves `gradient` from the head to the tail.
    pub fn transfer(&mut self, ends: Ends, gradient: Wide) {
        self.tree.transfer(ends, gradient);
        if let Some(routing) = &mut self.routing {
            routing.note_transfer(ends, gradient);
        }
    }

    /// Each edge that carries more than `tolerated` times its weight gives back what is beyond `limit` times that.
    pub fn relieve(&mut self, tolerated: f64, limit: f64) {
        let routing =
            self.routing.get_or_insert_with(|| Routing::new(self.tree.graph(), self.tree.gradients()));
        routing.relieve(self.tree.graph(), tolerated, limit);
    }

    /// `None` if the flow proves that no ratio is beyond the higher of the `limits`. Otherwise the set that blocks the
    /// flow becomes a candidate, and this is the best one, whose ratio is at least about the lower limit in size.
    pub fn cut_beyond(
        &mut self,
        limits: Limits,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<TreeCut>, Error> {
        let routing =
            self.routing.get_or_insert_with(|| Routing::new(self.tree.graph(), self.tree.gradients()));
        let blocking = routing.blocking_set(self.tree.graph(), limits, monitor)?;
        Ok(blocking.and_then(|members| self.best_with(members)))
    }

    /// The best candidate, once these `members` are one.
    pub fn best_with(&mut self, members: Vec<u32>) -> Option<TreeCut> {
        self.tree.set_free_cut(members);
        self.tree.best()
    }
}
