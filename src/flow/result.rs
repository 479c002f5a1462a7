//! Flows as the user sees them.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::layout::{Crossing, Layout};
use super::paths::{Decomposition, FlowArc};
use super::solution::AnySolution;
use super::solver_core::Answer;
use super::{MinCut, Path};
use crate::error::Error;
use crate::graph::Terminals;
use crate::number::{Capacity, Scale, Wide};
use crate::solve::Stats;

/// A flow: it respects every capacity, and is conserved at every node but the terminals.
///
/// `N` and `E` are the graph's node and edge ids, and `C` is the type of the capacities. It owns
/// its data and is cheap to clone.
#[derive(Clone, derive_more::Debug)]
#[debug("Flow {{ value: {value:?}, stats: {:?}, .. }}", solution.stats())]
pub struct Flow<N, E, C> {
    pub(super) layout: Arc<Layout<N, E>>,
    pub(super) solution: Arc<dyn AnySolution>,
    /// Those of the network.
    pub(super) terminals: Terminals,
    pub(super) value: C,
    scale: Scale,
}

/// The flow on one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct EdgeFlow<N, E, C> {
    /// The edge.
    pub id: E,
    /// Where the flow enters it. On an undirected edge, that may be either end.
    pub source: N,
    /// Where the flow leaves it.
    pub target: N,
    /// How much flows. It is negative only on an edge with a negative lower bound.
    pub amount: C,
}

impl<N: Copy, E: Copy, C: Capacity> Flow<N, E, C> {
    pub(super) fn new(
        layout: &Arc<Layout<N, E>>,
        answer: Answer,
        terminals: Terminals,
    ) -> Result<Self, Error> {
        let Answer { solution, scale, value, .. } = answer;
        Ok(Self { layout: Arc::clone(layout), solution, terminals, value: scale.decode(value)?, scale })
    }

    /// How much flows from the sources to the sinks.
    pub fn value(&self) -> C {
        self.value
    }

    /// What the run did.
    pub fn stats(&self) -> &Stats {
        self.solution.stats()
    }

    /// Every edge with its flow, zero included, in the order of the graph's `edge_references()`.
    pub fn edge_flows(&self) -> impl ExactSizeIterator<Item = EdgeFlow<N, E, C>> {
        (0..self.layout.catalog.edge_count() as u32).map(|edge| self.describe(edge))
    }

    /// The flow on the edge `id`, or `None` if the graph had no such edge.
    ///
    /// The first look-up sorts the ids; each takes O(log m).
    pub fn edge_flow(&self, id: E) -> Option<EdgeFlow<N, E, C>>
    where
        E: Ord,
    {
        self.layout.catalog.edge_index(id).map(|edge| self.describe(edge))
    }

    /// Simple paths from a source to a sink whose amounts add up to the value. With unit
    /// capacities, each carries 1 and no two share an edge.
    ///
    /// There are at most m. They add up to the flow on each edge, less any cycles in it; see
    /// [`Solver::acyclic`](crate::Solver::acyclic).
    pub fn paths(&self) -> impl Iterator<Item = Path<N, E, C>> {
        let catalog = &self.layout.catalog;
        let arcs = (0..catalog.edge_count() as u32).map(|edge| self.arc(edge));
        let sources = self.terminals.sources().iter().map(|&exit| self.layout.user_node(exit)).collect();
        let arcs = arcs.filter(|arc| arc.amount > Wide::ZERO).collect();
        Decomposition::new(catalog.node_bound(), arcs, sources)
            .map(|path| path.named(catalog, |amount| self.decode(amount)))
    }

    /// Whether the edge with this index has flow from its source to its target. It is faster than finding its ends.
    pub(crate) fn runs_along(&self, edge: u32) -> bool {
        self.solution.flow(edge, false) > Wide::ZERO
    }

    fn arc(&self, edge: u32) -> FlowArc {
        let along = |crossing: Crossing| FlowArc {
            edge,
            ends: crossing.ends,
            amount: self.solution.flow(crossing.edge, crossing.is_reversed),
        };
        let forward = self.layout.forward(edge);
        let backward = self.layout.backward(forward).map(along).filter(|arc| arc.amount > Wide::ZERO);
        backward.unwrap_or_else(|| along(forward))
    }

    pub(super) fn describe(&self, edge: u32) -> EdgeFlow<N, E, C> {
        let (catalog, FlowArc { ends, amount, .. }) = (&self.layout.catalog, self.arc(edge));
        let (source, target) = (catalog.node(ends.tail), catalog.node(ends.head));
        EdgeFlow { id: catalog.edge(edge), source, target, amount: self.decode(amount) }
    }

    fn decode(&self, amount: Wide) -> C {
        self.scale.decode(amount).expect("an amount is at most a finite capacity or the value")
    }
}

/// A maximum flow: a [`Flow`], to which it dereferences, and the cut that proves it.
#[derive(Clone, derive_more::Debug, derive_more::Deref)]
#[debug("MaxFlow({flow:?})")]
pub struct MaxFlow<N, E, C> {
    #[deref]
    flow: Flow<N, E, C>,
    cut: OnceLock<MinCut<N, E, C>>,
}

impl<N: Copy, E: Copy, C: Capacity> MaxFlow<N, E, C> {
    pub(super) fn new(flow: Flow<N, E, C>) -> Self {
        Self { flow, cut: OnceLock::new() }
    }

    /// The minimum cut nearest the sources: its source side is what they reach in the residual graph.
    ///
    /// The first call searches that side.
    pub fn min_cut(&self) -> &MinCut<N, E, C> {
        self.cut.get_or_init(|| MinCut::new(&self.layout, self.solution.source_side(), self.value))
    }
}

/// The result of [`Solver::flow_up_to`](crate::Solver::flow_up_to). It dereferences to its [`Flow`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum LimitedFlow<N, E, C> {
    /// A flow whose value is the limit. More may be possible, so there is no cut.
    Reached(Flow<N, E, C>),
    /// A maximum flow whose value is below the limit.
    Below(MaxFlow<N, E, C>),
}

impl<N, E, C> LimitedFlow<N, E, C> {
    /// Whether the network can carry the limit.
    pub fn is_reached(&self) -> bool {
        matches!(self, Self::Reached(_))
    }
}

impl<N, E, C> Deref for LimitedFlow<N, E, C> {
    type Target = Flow<N, E, C>;

    fn deref(&self) -> &Flow<N, E, C> {
        match self {
            Self::Reached(flow) => flow,
            Self::Below(maximum) => maximum,
        }
    }
}
