//! Flows.

use std::ops::RangeInclusive;

use petgraph::visit::EdgeRef;

use crate::error::Error;
use crate::flow::{
    BoundedFlow, Delivery, Feasibility, FlowNetwork, Matching, MaxFlow, Role, feasible_flow,
    max_flow_with_limits, read_bipartite,
};
use crate::graph::{CLAMPED_INFINITE, InputGraph, whole_capacity};
use crate::number::Capacity;
use crate::policy::Strategy;
use crate::progress::Monitor;

/// Maximum flows and minimum cuts on any [`InputGraph`].
///
/// An undirected edge can carry its capacity in either direction. Parallel edges, opposite edges
/// and self-loops are ordinary input. An unreachable sink gives a flow of 0.
pub trait MaximumFlow: InputGraph {
    /// A maximum flow from `source` to `sink`, with the numbers on the edges as capacities, as in petgraph's `dinics`. An
    /// edge whose weight is no primitive number has a capacity of 1.
    ///
    /// This is the paper's algorithm, [`Strategy::Hybrid`]. It is randomised with a fixed seed, and
    /// always exact: it stops only at a cut that proves the answer.
    ///
    /// Dense graphs are sampled, and sparse ones are searched whole. Where the first sample falls short, it is balanced,
    /// and the next is drawn by those weights. [`max_flow`](Self::max_flow) only guesses at them, and is then faster.
    ///
    /// # Errors
    ///
    /// [`Error::FractionalCapacity`] for a float that is no whole number, and [`Error::Overflow`] for a finite value above
    /// `usize::MAX`: for both, use [`balanced_max_flow_with`](Self::balanced_max_flow_with). Also those of [`max_flow`](Self::max_flow).
    ///
    /// # Complexity
    ///
    /// That of [`max_flow`](Self::max_flow), whose engines finish what the earlier stages leave within their budgets. The
    /// paper's running time is not claimed; the [guide](crate::guide::algorithms) says what is proven and what is measured.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::DiGraph;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let graph = DiGraph::<(), u32>::from_edges([(0, 1, 10), (1, 2, 7), (0, 2, 0)]);
    /// let flow = graph.balanced_max_flow(0.into(), 2.into())?;
    /// assert_eq!((flow.value(), flow.min_cut().edges().count()), (7, 2));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn balanced_max_flow(
        self,
        source: Self::NodeId,
        sink: Self::NodeId,
    ) -> Result<MaxFlow<Self::NodeId, Self::EdgeId, usize>, Error> {
        let read = |edge: Self::EdgeRef, name| whole_capacity(edge.weight(), name);
        let narrow = |edge, name| Ok(usize::try_from(read(edge, name)?).unwrap_or(usize::MAX));
        let flow =
            FlowNetwork::new(self, &[source, sink], narrow)?.solve_once(source, sink, Strategy::Hybrid);
        // Clamping to `usize::MAX` changes no value below that. From there on, the true value may be the same or more.
        if !matches!(flow.as_ref().map(|flow| flow.value()), Ok(usize::MAX) | Err(Error::Overflow { .. })) {
            return flow;
        }
        let solve_wide = |capacity: fn(u128) -> u128| {
            let network =
                FlowNetwork::new(self, &[source, sink], |edge, name| read(edge, name).map(capacity))?;
            // A cycle could put more on an edge than a `usize` holds.
            network.solver().strategy(Strategy::Hybrid).acyclic(true).max_flow_by_scan(source, sink)
        };
        if solve_wide(|capacity| u128::from(capacity == CLAMPED_INFINITE))?.value() > 0 {
            return Err(Error::Unbounded);
        }
        flow.and_then(|_| solve_wide(|capacity| capacity))
    }

    /// The most paths from `source` to `sink` that share no edge: [`balanced_max_flow`](Self::balanced_max_flow) with a
    /// capacity of 1 on every edge, whatever its weight.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::DiGraph;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let graph = DiGraph::<(), u32>::from_edges([(0, 1, 10), (1, 2, 7), (0, 2, 0)]);
    /// let flow = graph.edge_disjoint_paths(0.into(), 2.into())?;
    /// assert_eq!((flow.value(), flow.paths().count()), (2, 2));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn edge_disjoint_paths(
        self,
        source: Self::NodeId,
        sink: Self::NodeId,
    ) -> Result<MaxFlow<Self::NodeId, Self::EdgeId, usize>, Error> {
        FlowNetwork::new(self, &[source, sink], |_, _| Ok(1u8))?.solve_once(source, sink, Strategy::Hybrid)
    }

    /// [`balanced_max_flow`](Self::balanced_max_flow) with the capacities, the value and the errors of
    /// [`max_flow`](Self::max_flow).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::DiGraph;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let graph = DiGraph::<(), f64>::from_edges([(0, 1, 2.5), (1, 2, 1.5)]);
    /// assert_eq!(graph.balanced_max_flow_with(0.into(), 2.into(), |edge| *edge.weight())?.value(), 1.5);
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn balanced_max_flow_with<C: Capacity>(
        self,
        source: Self::NodeId,
        sink: Self::NodeId,
        mut capacity: impl FnMut(Self::EdgeRef) -> C,
    ) -> Result<MaxFlow<Self::NodeId, Self::EdgeId, C>, Error> {
        let network = FlowNetwork::new(self, &[source, sink], |edge, _| Ok(capacity(edge)))?;
        network.solve_once(source, sink, Strategy::Hybrid)
    }

    /// A maximum flow from `source` to `sink`, by [`Strategy::Auto`]. `capacity` is called once
    /// for each edge, and may return any [`Capacity`] type; a float may be infinite.
    ///
    /// # Errors
    ///
    /// [`Error::SourceIsSink`], [`Error::SourceNotFound`] and [`Error::SinkNotFound`]; [`Error::InvalidCapacity`];
    /// [`Error::Overflow`] and [`Error::Unbounded`]; [`Error::EdgeToAbsentNode`] and [`Error::TooLarge`].
    ///
    /// # Complexity
    ///
    /// O(n² m) in the worst case, and O(n + m) memory.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::DiGraph;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let graph = DiGraph::<(), f64>::from_edges([(0, 1, 0.1), (0, 1, 0.2), (1, 2, 0.3)]);
    /// let flow = graph.max_flow(0.into(), 2.into(), |edge| *edge.weight())?;
    /// assert_eq!(flow.value(), 0.3);
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn max_flow<C: Capacity>(
        self,
        source: Self::NodeId,
        sink: Self::NodeId,
        mut capacity: impl FnMut(Self::EdgeRef) -> C,
    ) -> Result<MaxFlow<Self::NodeId, Self::EdgeId, C>, Error> {
        let network = FlowNetwork::new(self, &[source, sink], |edge, _| Ok(capacity(edge)))?;
        network.solve_once(source, sink, Strategy::Auto)
    }

    /// Takes a snapshot in O(n + m), for many questions or for more options; see
    /// [`Solver`](crate::Solver).
    ///
    /// # Errors
    ///
    /// [`Error::InvalidCapacity`], [`Error::EdgeToAbsentNode`] and [`Error::TooLarge`].
    fn flow_network<C: Capacity>(
        self,
        mut capacity: impl FnMut(Self::EdgeRef) -> C,
    ) -> Result<FlowNetwork<Self::NodeId, Self::EdgeId, C>, Error> {
        FlowNetwork::new(self, &[], |edge, _| Ok(capacity(edge)))
    }

    /// Like [`flow_network`](Self::flow_network), with a limit on what passes through each node.
    /// Flow starts and ends at the terminals, so their own capacities do not count.
    ///
    /// Where edges have more capacity than nodes, the cut is made of [`nodes`](crate::MinCut::nodes), and of any
    /// edges from a source straight to a sink. For paths that share no node, use
    /// [`node_disjoint_paths`](crate::Connectivity::node_disjoint_paths); for limits on the terminals,
    /// [`max_flow_with_limits`](Self::max_flow_with_limits).
    ///
    /// # Errors
    ///
    /// Those of [`flow_network`](Self::flow_network), and [`Error::InvalidNodeCapacity`].
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::UnGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let bow_tie = UnGraphMap::<char, ()>::from_edges([
    ///     ('s', 'a'), ('s', 'x'), ('a', 'x'), ('x', 'b'), ('x', 't'), ('b', 't'),
    /// ]);
    /// let network = bow_tie.flow_network_with_node_capacities(|_| 2, |_| 1)?;
    /// let flow = network.solver().max_flow('s', 't')?;
    /// assert_eq!(flow.value(), 1);
    /// assert!(flow.min_cut().nodes().eq(['x']));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn flow_network_with_node_capacities<C: Capacity>(
        self,
        edge_capacity: impl FnMut(Self::EdgeRef) -> C,
        node_capacity: impl FnMut(Self::NodeId) -> C,
    ) -> Result<FlowNetwork<Self::NodeId, Self::EdgeId, C>, Error> {
        FlowNetwork::with_node_capacities(self, &[], edge_capacity, node_capacity)
    }

    /// A maximum flow from the nodes with a supply to those with a demand, where each gives or takes at most that
    /// much. Other flow may pass through them too. Without a supply or without a demand, it is 0.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidCapacity`], [`Error::InvalidRole`], [`Error::Overflow`], [`Error::Unbounded`],
    /// [`Error::EdgeToAbsentNode`] and [`Error::TooLarge`].
    ///
    /// # Complexity
    ///
    /// That of [`max_flow`](Self::max_flow).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::DiGraphMap;
    /// use petgraph_balanced_flow::{Role, prelude::*};
    ///
    /// let pipes = DiGraphMap::<&str, u32>::from_edges([("well", "town", 9), ("lake", "town", 1), ("lake", "farm", 9)]);
    /// let delivery = pipes.max_flow_with_limits(
    ///     |(_, _, &capacity)| capacity,
    ///     |node| if node == "well" || node == "lake" { Role::Supply(4) } else { Role::Demand(2) },
    /// )?;
    /// assert_eq!((delivery.value(), delivery.amount("farm")), (4, Some(2)));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn max_flow_with_limits<C: Capacity>(
        self,
        capacity: impl FnMut(Self::EdgeRef) -> C,
        role: impl FnMut(Self::NodeId) -> Role<C>,
    ) -> Result<Delivery<Self::NodeId, Self::EdgeId, C>, Error> {
        max_flow_with_limits(self, capacity, role)
    }

    /// A flow within the `bounds` of each edge that meets every supply and demand exactly, or a set of nodes that
    /// shows why there is none. With [`Role::Transit`] everywhere it is a circulation. An empty graph is feasible.
    ///
    /// A directed edge may have a negative lower bound, and then perhaps a negative amount, which runs against it. Where
    /// supplies need not be used up, see [`max_flow_with_limits`](Self::max_flow_with_limits).
    ///
    /// With floats, a shortfall counts as met if moving each supply, demand and bound by at most k `EPSILON` of its own
    /// size would remove it. Here k is the number of supplies and demands, rounded up to a power of two. It is at least 8,
    /// and at most 2¹⁷ for `f64` and 2⁷ for `f32`.
    /// So a supply of 1.0 meets three demands of 1.0 / 3.0. The flow then keeps within the bounds as
    /// given, and a node's balance is off by at most that share of the amounts at it.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidBounds`] for a range without a finite amount, or a lower bound other than 0 on an undirected
    ///   edge; [`Error::InvalidRole`].
    /// - [`Error::WeightRange`] for floats that span more than about 2²⁰⁰, and [`Error::Overflow`] if an amount
    ///   of the answer does not fit in `C`.
    /// - [`Error::EdgeToAbsentNode`] and [`Error::TooLarge`].
    ///
    /// # Complexity
    ///
    /// That of [`max_flow`](Self::max_flow).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::DiGraphMap;
    /// use petgraph_balanced_flow::{Role, prelude::*};
    ///
    /// let routes = DiGraphMap::<&str, _>::from_edges([
    ///     ("mill", "shop", 0..=9), ("mill", "depot", 2..=3), ("depot", "shop", 0..=9),
    /// ]);
    /// let ship = |tons: u32| {
    ///     routes.feasible_flow(|(_, _, bounds)| bounds.clone(), |node| match node {
    ///         "mill" => Role::Supply(tons),
    ///         "shop" => Role::Demand(tons),
    ///         _ => Role::Transit,
    ///     })
    /// };
    /// assert_eq!(ship(2)?.flow().unwrap().edge_flow(("depot", "shop")).unwrap().amount, 2);
    ///
    /// let obstacle = ship(20)?.obstacle().unwrap().clone();
    /// assert_eq!((obstacle.nodes, obstacle.has_surplus, obstacle.amount), (vec!["mill"], true, 8));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn feasible_flow<C: Capacity>(
        self,
        bounds: impl FnMut(Self::EdgeRef) -> RangeInclusive<C>,
        role: impl FnMut(Self::NodeId) -> Role<C>,
    ) -> Result<Feasibility<BoundedFlow<Self::NodeId, Self::EdgeId, C>, Self::NodeId, C>, Error> {
        feasible_flow(self, bounds, role)
    }

    /// The most edges that share no node, in a graph whose edges all join a left node to a right one. Directions are
    /// ignored. `is_left` is called once for each node. A graph without edges has an empty matching.
    ///
    /// # Errors
    ///
    /// [`Error::EdgeWithinSide`], which a self-loop is too; [`Error::EdgeToAbsentNode`] and [`Error::TooLarge`].
    ///
    /// # Complexity
    ///
    /// That of [`max_flow`](Self::max_flow).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::UnGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let skills = UnGraphMap::<char, ()>::from_edges([('A', 'x'), ('A', 'y'), ('B', 'x'), ('C', 'x')]);
    /// let matching = skills.bipartite_matching(char::is_uppercase)?;
    /// assert_eq!((matching.len(), matching.mate('A')), (2, Some('y')));
    /// assert!(matching.vertex_cover().eq(['A', 'x']));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn bipartite_matching(
        self,
        is_left: impl FnMut(Self::NodeId) -> bool,
    ) -> Result<Matching<Self::NodeId, Self::EdgeId>, Error> {
        let (snapshot, left) = read_bipartite(self, is_left, |_, _| Ok(()))?;
        Matching::maximum(snapshot.catalog, &snapshot.ends, &left, &mut Monitor::default())
    }
}

impl<G: InputGraph> MaximumFlow for G {}
