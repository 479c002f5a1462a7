//! Flows with supplies and demands as the user sees them.

use std::sync::Arc;

use crate::error::Error;
use crate::flow::EdgeFlow;
use crate::graph::{Bits, Catalog, Ends, NONE};
use crate::number::{Capacity, Scale, Wide};

/// The flow on each edge, where nodes have supplies and demands.
#[derive(Clone, derive_more::Debug)]
#[debug("BoundedFlow {{ edge_count: {}, .. }}", catalog.edge_count())]
pub struct BoundedFlow<N, E, C> {
    pub(crate) catalog: Catalog<N, E>,
    /// By edge.
    pub(crate) carried: Arc<dyn Fn(u32) -> EdgeAmount<C> + Send + Sync>,
}

/// An edge's flow, the way it runs.
#[derive(Clone, Copy)]
pub(crate) struct EdgeAmount<C> {
    pub ends: Ends,
    pub amount: C,
}

impl<C: Capacity> EdgeAmount<C> {
    /// `flow` is negative if it runs against the `ends`.
    pub fn of(ends: Ends, flow: Wide, directed: bool, scale: Scale) -> Result<Self, Error> {
        match directed || flow >= Wide::ZERO {
            true => Ok(Self { ends, amount: scale.decode_signed(flow)? }),
            false => Ok(Self { ends: ends.reversed(), amount: scale.decode(-flow)? }),
        }
    }
}

impl<N: Copy, E: Copy, C: Copy> BoundedFlow<N, E, C> {
    /// Every edge with its flow, zero included, in the order of the graph's `edge_references()`.
    pub fn edge_flows(&self) -> impl ExactSizeIterator<Item = EdgeFlow<N, E, C>> {
        (0..self.catalog.edge_count() as u32).map(|edge| self.describe(edge))
    }

    /// The flow on the edge `id`, or `None` if the graph had no such edge.
    pub fn edge_flow(&self, id: E) -> Option<EdgeFlow<N, E, C>>
    where
        E: Ord,
    {
        self.catalog.edge_index(id).map(|edge| self.describe(edge))
    }

    fn describe(&self, edge: u32) -> EdgeFlow<N, E, C> {
        let (catalog, EdgeAmount { ends, amount }) = (&self.catalog, (self.carried)(edge));
        EdgeFlow {
            id: catalog.edge(edge),
            source: catalog.node(ends.tail),
            target: catalog.node(ends.head),
            amount,
        }
    }
}

/// The result of [`feasible_flow`](crate::MaximumFlow::feasible_flow) or of
/// [`min_cost_flow`](crate::MinimumCostFlow::min_cost_flow): a flow of the type `F`, or an obstacle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Feasibility<F, N, C> {
    /// A flow within all bounds that meets every supply and demand.
    Feasible(F),
    /// Why there is none.
    Infeasible(Obstacle<N, C>),
}

impl<F, N, C> Feasibility<F, N, C> {
    /// The flow, if there is one.
    pub fn flow(&self) -> Option<&F> {
        if let Self::Feasible(flow) = self { Some(flow) } else { None }
    }

    /// The reason, if there is none.
    pub fn obstacle(&self) -> Option<&Obstacle<N, C>> {
        if let Self::Infeasible(obstacle) = self { Some(obstacle) } else { None }
    }
}

/// A set of nodes that no flow can balance. No set is off by more.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Obstacle<N, C> {
    /// The set.
    pub nodes: Vec<N>,
    /// If true, its supplies and the lower bounds into it exceed its demands and the upper bounds out of it. If
    /// false, its demands and the lower bounds out of it exceed its supplies and the upper bounds into it.
    pub has_surplus: bool,
    /// By how much.
    pub amount: C,
}

/// The result of [`max_flow_with_limits`](crate::MaximumFlow::max_flow_with_limits). It dereferences to its
/// [`BoundedFlow`].
#[derive(Clone, derive_more::Debug, derive_more::Deref)]
#[debug("Delivery {{ value: {value:?}, .. }}")]
pub struct Delivery<N, E, C> {
    #[deref]
    pub(super) flow: BoundedFlow<N, E, C>,
    pub(super) value: C,
    /// By node index, the edge that `flow` has for its supply or demand, if any.
    pub(super) terminal_arcs: Vec<u32>,
    pub(super) zero: C,
    pub(super) side: Bits,
}

impl<N: Copy, E: Copy, C: Copy> Delivery<N, E, C> {
    /// How much flows from the supplies to the demands.
    pub fn value(&self) -> C {
        self.value
    }

    /// How much of its supply or demand `node` gives or takes, or `None` for a node that the graph lacked.
    pub fn amount(&self, node: N) -> Option<C>
    where
        N: Ord,
    {
        let arc = self.terminal_arcs[self.flow.catalog.node_index(node)? as usize];
        Some(if arc == NONE { self.zero } else { (self.flow.carried)(arc).amount })
    }

    /// The nodes that unused supply can still reach. The demands among them, the edges that leave them, and the
    /// supplies of the other nodes add up to the value, which proves it maximum.
    pub fn source_side(&self) -> impl Iterator<Item = N> {
        self.side.iter().map(|node| self.flow.catalog.node(node))
    }
}
