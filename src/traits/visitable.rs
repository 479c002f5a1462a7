//! Five calls for the paper's algorithms, where a graph is known only by petgraph's visit traits.

use petgraph::visit::{IntoEdgesDirected, Visitable};

use super::{BalancingPotentials, DirectedSparsifier, MaximumFlow};
use crate::balance::Balance;
use crate::error::Error;
use crate::flow::MaxFlow;
use crate::graph::Indexed;
use crate::number::Capacity;
use crate::sparsify::SparseGraph;

/// The paper's algorithms in generic code whose bound is `Visitable + IntoEdgesDirected`.
///
/// Each method calls its namesake on an [`Indexed`] graph, which has all other methods too. So a node without edges is
/// unseen, unless it is a terminal. These methods take `&self` where their namesakes take `self`, so the compiler picks
/// the faster namesake wherever it knows that the graph is an [`InputGraph`](crate::InputGraph).
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph::visit::{IntoEdgesDirected, Visitable};
/// use petgraph_balanced_flow::{Error, prelude::*};
///
/// fn throughput<G: Visitable + IntoEdgesDirected>(graph: G, s: G::NodeId, t: G::NodeId) -> Result<usize, Error> {
///     Ok(graph.balanced_max_flow(s, t)?.value())
/// }
///
/// let pipes = DiGraphMap::<char, u32>::from_edges([('s', 'a', 10), ('a', 't', 7)]);
/// assert_eq!(throughput(&pipes, 's', 't')?, 7);
/// # Ok::<(), Error>(())
/// ```
pub trait VisitableGraph: Visitable + IntoEdgesDirected {
    /// See [`MaximumFlow::balanced_max_flow`].
    fn balanced_max_flow(
        &self,
        source: Self::NodeId,
        sink: Self::NodeId,
    ) -> Result<MaxFlow<Self::NodeId, Self::EdgeId, usize>, Error> {
        MaximumFlow::balanced_max_flow(&Indexed::new(*self), source, sink)
    }

    /// See [`MaximumFlow::balanced_max_flow_with`].
    fn balanced_max_flow_with<C: Capacity>(
        &self,
        source: Self::NodeId,
        sink: Self::NodeId,
        capacity: impl FnMut(Self::EdgeRef) -> C,
    ) -> Result<MaxFlow<Self::NodeId, Self::EdgeId, C>, Error> {
        MaximumFlow::balanced_max_flow_with(&Indexed::new(*self), source, sink, capacity)
    }

    /// See [`MaximumFlow::edge_disjoint_paths`].
    fn edge_disjoint_paths(
        &self,
        source: Self::NodeId,
        sink: Self::NodeId,
    ) -> Result<MaxFlow<Self::NodeId, Self::EdgeId, usize>, Error> {
        MaximumFlow::edge_disjoint_paths(&Indexed::new(*self), source, sink)
    }

    /// See [`BalancingPotentials::balancing_potentials`].
    fn balancing_potentials(&self) -> Result<Balance<Self::NodeId, Self::EdgeId>, Error> {
        BalancingPotentials::balancing_potentials(&Indexed::new(*self))
    }

    /// See [`DirectedSparsifier::directed_sparsifier`].
    fn directed_sparsifier(&self) -> Result<SparseGraph<Self::NodeId, Self::EdgeId>, Error> {
        DirectedSparsifier::directed_sparsifier(&Indexed::new(*self))
    }
}

impl<G: Visitable + IntoEdgesDirected> VisitableGraph for G {}
