//! Minimum cuts as the user sees them.

use std::sync::Arc;

use super::layout::{Crossing, Layout};
use crate::graph::Bits;

/// A minimum cut. It is the one nearest the sources, which has the smallest source side, unless it comes from
/// [`min_cut_nearest_sink`](crate::MaxFlow::min_cut_nearest_sink) or [`min_cuts`](crate::MaxFlow::min_cuts).
#[derive(Clone, derive_more::Debug)]
#[debug("MinCut {{ capacity: {capacity:?}, .. }}")]
pub struct MinCut<N, E, C> {
    layout: Arc<Layout<N, E>>,
    /// The network's nodes on the source side.
    pub(super) reached: Bits,
    capacity: C,
}

impl<N: Copy, E: Copy, C: Copy> MinCut<N, E, C> {
    pub(super) fn new(layout: &Arc<Layout<N, E>>, reached: Bits, capacity: C) -> Self {
        Self { layout: Arc::clone(layout), reached, capacity }
    }

    /// The total capacity of the cut, which is the value of a maximum flow.
    pub fn capacity(&self) -> C {
        self.capacity
    }

    /// The edges that leave the source side, those of capacity 0 included. Removing them, and the
    /// cut's [`nodes`](Self::nodes), disconnects the sinks from the sources. Takes O(m).
    pub fn edges(&self) -> impl Iterator<Item = E> {
        self.layout.edges_crossed(|Crossing { ends, .. }| {
            self.holds(ends.tail) && !self.holds(ends.head) && !self.reached.contains(ends.head)
        })
    }

    /// The nodes whose own capacity is part of the cut; they are on neither side. Only a network
    /// with node capacities has any.
    pub fn nodes(&self) -> impl Iterator<Item = N> {
        self.select(|node| self.reached.contains(node) && !self.holds(node))
    }

    /// The nodes on the source side.
    pub fn source_side(&self) -> impl Iterator<Item = N> {
        let exits = self.reached.iter().filter_map(|node| node.checked_sub(self.layout.exit(0)));
        exits.filter_map(|node| self.layout.catalog.node_at(node))
    }

    /// The nodes on the sink side: all but the source side and the cut's own [`nodes`](Self::nodes).
    pub fn sink_side(&self) -> impl Iterator<Item = N> {
        self.select(|node| !self.reached.contains(node) && !self.holds(node))
    }

    /// Whether `node` is on the source side. False for a node that the graph lacked.
    pub fn contains(&self, node: N) -> bool
    where
        N: Ord,
    {
        self.layout.catalog.node_index(node).is_some_and(|node| self.holds(node))
    }

    fn holds(&self, node: u32) -> bool {
        self.reached.contains(self.layout.exit(node))
    }

    fn select(&self, test: impl Fn(u32) -> bool) -> impl Iterator<Item = N> {
        self.layout.catalog.nodes().filter(move |&(index, _)| test(index)).map(|(_, node)| node)
    }
}
