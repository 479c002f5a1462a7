//! Minimum-cost flows.

use std::ops::RangeInclusive;

use crate::cost::{CostSolver, MinCostFlow, MinCostMatching, MinCostMaxFlow};
use crate::error::Error;
use crate::flow::{Feasibility, Role};
use crate::graph::InputGraph;
use crate::number::Capacity;

/// The cheapest flows and matchings of any [`InputGraph`].
///
/// A cost is the price of one unit of flow on an edge. Amounts and costs may each have any [`Capacity`] type, and a cost
/// may be negative. An infinite cost forbids its edge. Everything is computed in exact integers; the
/// [guide](crate::guide::costs) has recipes, and says how floats are rounded.
///
/// Each closure is called once for each edge or node. Memory is O(n + m).
pub trait MinimumCostFlow: InputGraph {
    /// The cheapest flow within the `bounds` of each edge that meets every supply and demand exactly, or a set of nodes that
    /// shows why there is none. Bounds and roles mean what they do in [`feasible_flow`](crate::MaximumFlow::feasible_flow),
    /// which also says when a shortfall of floats counts as met.
    ///
    /// Flow goes round each cycle of negative cost, self-loops too, until an edge is full. An undirected edge costs the same both ways.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidCost`] for a cost that is NaN or −∞, negative on an undirected edge, or forbids an edge that must carry flow.
    /// - [`Error::NegativeCycle`] if edges of infinite capacity form a cycle of negative cost.
    /// - [`Error::Overflow`] if the total cost does not fit in `K`.
    /// - [`Error::InvalidArgument`] if it has a fraction, and `K` is an integer type.
    /// - The others of [`feasible_flow`](crate::MaximumFlow::feasible_flow).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::DiGraphMap;
    /// use petgraph_balanced_flow::{Role, prelude::*};
    ///
    /// // Each route has its most tons, and its price for a ton.
    /// let routes = DiGraphMap::<&str, (u32, f64)>::from_edges([
    ///     ("mill", "shop", (4, 1.5)), ("mill", "depot", (9, 1.0)), ("depot", "shop", (9, 1.25)),
    /// ]);
    /// let plan = routes.min_cost_flow(|(_, _, route)| 0..=route.0, |(_, _, route)| route.1, |node| match node {
    ///     "mill" => Role::Supply(6),
    ///     "shop" => Role::Demand(6),
    ///     _ => Role::Transit,
    /// })?;
    /// let flow = plan.flow().unwrap();
    /// assert_eq!((flow.cost(), flow.edge_flow(("mill", "depot")).unwrap().amount), (10.5, 2));
    /// // The last ton goes through the depot.
    /// assert_eq!((flow.potential("mill"), flow.potential("shop")), (Some(0.0), Some(2.25)));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn min_cost_flow<C: Capacity, K: Capacity>(
        self,
        bounds: impl FnMut(Self::EdgeRef) -> RangeInclusive<C>,
        cost: impl FnMut(Self::EdgeRef) -> K,
        role: impl FnMut(Self::NodeId) -> Role<C>,
    ) -> Result<Feasibility<MinCostFlow<Self::NodeId, Self::EdgeId, C, K>, Self::NodeId, C>, Error> {
        self.cost_solver().min_cost_flow(bounds, cost, role)
    }

    /// The cheapest of the maximum flows from `source` to `sink`. Flow goes round cycles of negative cost too.
    ///
    /// # Errors
    ///
    /// Those of [`max_flow`](crate::MaximumFlow::max_flow), and those that [`min_cost_flow`](Self::min_cost_flow) lists for
    /// costs and floats.
    fn min_cost_max_flow<C: Capacity, K: Capacity>(
        self,
        source: Self::NodeId,
        sink: Self::NodeId,
        capacity: impl FnMut(Self::EdgeRef) -> C,
        cost: impl FnMut(Self::EdgeRef) -> K,
    ) -> Result<MinCostMaxFlow<Self::NodeId, Self::EdgeId, C, K>, Error> {
        self.cost_solver().min_cost_max_flow(source, sink, capacity, cost)
    }

    /// The cheapest flow of value `limit`, or the cheapest maximum flow if that is less. With capacities of 1, its paths are
    /// the `limit` edge-disjoint paths of least total length.
    ///
    /// # Errors
    ///
    /// Those of [`min_cost_max_flow`](Self::min_cost_max_flow), and [`Error::InvalidArgument`] for a negative or NaN limit.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::UnGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// // The shortest path, s a b t, is in no pair of disjoint paths.
    /// let cables = UnGraphMap::<char, u32>::from_edges([
    ///     ('s', 'a', 1), ('a', 'b', 1), ('b', 't', 1), ('s', 'b', 3), ('a', 't', 4),
    /// ]);
    /// let pair = cables.min_cost_flow_up_to('s', 't', 2, |_| 1, |(_, _, &length)| length)?;
    /// assert_eq!((pair.value(), pair.cost()), (2, 9));
    /// assert!(pair.paths().all(|path| path.edges().len() == 2));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn min_cost_flow_up_to<C: Capacity, K: Capacity>(
        self,
        source: Self::NodeId,
        sink: Self::NodeId,
        limit: C,
        capacity: impl FnMut(Self::EdgeRef) -> C,
        cost: impl FnMut(Self::EdgeRef) -> K,
    ) -> Result<MinCostMaxFlow<Self::NodeId, Self::EdgeId, C, K>, Error> {
        self.cost_solver().min_cost_flow_up_to(source, sink, limit, capacity, cost)
    }

    /// The cheapest of the largest matchings, in a graph whose edges all join a left node to a right one. Directions are ignored,
    /// and any cost may be negative. So for the most valuable of the largest matchings, negate the values.
    ///
    /// # Errors
    ///
    /// Those of [`bipartite_matching`](crate::MaximumFlow::bipartite_matching), [`Error::InvalidCost`] and
    /// [`Error::Overflow`].
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::UnGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let hours = UnGraphMap::<char, u32>::from_edges([('A', 'x', 1), ('A', 'y', 2), ('B', 'x', 3), ('B', 'y', 9)]);
    /// let pairs = hours.min_cost_matching(char::is_uppercase, |(_, _, &hours)| hours)?;
    /// assert_eq!((pairs.len(), pairs.cost(), pairs.mate('A')), (2, 5, Some('y')));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn min_cost_matching<K: Capacity>(
        self,
        is_left: impl FnMut(Self::NodeId) -> bool,
        cost: impl FnMut(Self::EdgeRef) -> K,
    ) -> Result<MinCostMatching<Self::NodeId, Self::EdgeId, K>, Error> {
        self.cost_solver().min_cost_matching(is_left, cost)
    }

    /// The cheapest matching of any size: a pair is made only if its cost is negative, and only if that pays. So for the most
    /// valuable matching, negate the values. Its `vertex_cover` is that of the largest matchings.
    ///
    /// # Errors
    ///
    /// Those of [`min_cost_matching`](Self::min_cost_matching).
    fn min_cost_matching_of_any_size<K: Capacity>(
        self,
        is_left: impl FnMut(Self::NodeId) -> bool,
        cost: impl FnMut(Self::EdgeRef) -> K,
    ) -> Result<MinCostMatching<Self::NodeId, Self::EdgeId, K>, Error> {
        self.cost_solver().min_cost_matching_of_any_size(is_left, cost)
    }

    /// The same questions, with a choice of engine, a progress callback, or supplies as limits.
    fn cost_solver<'a>(self) -> CostSolver<'a, Self> {
        CostSolver::new(self)
    }
}

impl<G: InputGraph> MinimumCostFlow for G {}
