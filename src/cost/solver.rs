//! Reads a graph with costs, and asks the questions about it.

use std::fmt;
use std::ops::{ControlFlow, RangeInclusive};

use super::engines::Engines;
use super::problem::{BoundsAndCost, CostProblem};
use super::{CostEngine, CostStats, MinCostFlow, MinCostMatching, MinCostMaxFlow};
use crate::error::{EdgeName, Error};
use crate::flow::{Bounds, Feasibility, Matching, Role, Tolerance, read_bipartite, read_roles, valid_bounds};
use crate::graph::{Ends, InputGraph, Snapshot, add_terminals, is_directed};
use crate::number::{Capacity, Scale, Wide, bit_length};
use crate::progress::{Monitor, Progress};

/// The most bits of a cost, and of the sum of all amounts. The widest word then has room to compute in.
const MOST_BITS: u32 = 204;

/// The methods of [`MinimumCostFlow`](crate::MinimumCostFlow), with a choice of engine and a callback that can cancel them.
///
/// # Example
///
/// ```
/// use std::ops::ControlFlow;
///
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::{CostEngine, Error, prelude::*};
///
/// let tolls = DiGraphMap::<char, u32>::from_edges([('s', 'a', 4), ('a', 't', 1), ('s', 't', 7)]);
/// let solver = tolls.cost_solver().engine(CostEngine::Scaling);
/// assert_eq!(solver.min_cost_max_flow('s', 't', |_| 1, |(_, _, &toll)| toll)?.cost(), 12);
///
/// let solver = tolls.cost_solver().on_progress(|_| ControlFlow::Break(()));
/// assert_eq!(solver.min_cost_max_flow('s', 't', |_| 1, |(_, _, &toll)| toll).unwrap_err(), Error::Cancelled);
/// # Ok::<(), Error>(())
/// ```
#[must_use]
pub struct CostSolver<'a, G> {
    graph: G,
    engines: Engines<'a>,
}

/// What the user says of an edge.
#[derive(Clone, Copy)]
struct Given<C, K> {
    bounds: [C; 2],
    cost: K,
}

impl<'a, G: InputGraph> CostSolver<'a, G> {
    pub(crate) fn new(graph: G) -> Self {
        Self {
            graph,
            engines: Engines { engine: None, monitor: Monitor::default(), stats: CostStats::default() },
        }
    }

    /// Uses this algorithm. Without it, the shape of the problem and the work so far choose. Cost scaling still hands over
    /// to the simplex if its potentials near the limit of their integers.
    pub fn engine(mut self, engine: CostEngine) -> Self {
        self.engines.engine = Some(engine);
        self
    }

    /// Calls `callback` between steps of the run. `ControlFlow::Break(())` ends it with [`Error::Cancelled`].
    pub fn on_progress(mut self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        self.engines.monitor = Monitor::new(callback);
        self
    }

    /// See [`MinimumCostFlow::min_cost_flow`](crate::MinimumCostFlow::min_cost_flow).
    pub fn min_cost_flow<C: Capacity, K: Capacity>(
        mut self,
        mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
        mut cost: impl FnMut(G::EdgeRef) -> K,
        role: impl FnMut(G::NodeId) -> Role<C>,
    ) -> Result<Feasibility<MinCostFlow<G::NodeId, G::EdgeId, C, K>, G::NodeId, C>, Error> {
        let directed = is_directed(self.graph);
        let Snapshot { catalog, ends, values } = Snapshot::take(self.graph, |edge, name| {
            Ok(Given {
                bounds: valid_bounds(bounds(edge), name, directed)?,
                cost: valid_cost(cost(edge), name, directed)?,
            })
        })?;
        let roles = read_roles(&catalog, role, |amount| Scale::float(amount).is_finite())?;
        let tolerance = Tolerance::of(&roles, ends.len());
        let mut problem = problem_of(ends, directed, values, roles.iter().map(|role| role.amount()))?;
        let (amount_scale, cost_scale) = (problem.amount_scale, problem.cost_scale);
        problem.supplies = roles.into_iter().map(|role| role.supply(amount_scale)).collect();
        Ok(match self.engines.cheapest_flow(problem, tolerance)? {
            Ok(cheapest) => {
                Feasibility::Feasible(MinCostFlow::new(catalog, cheapest, cost_scale, self.engines.stats)?)
            }
            Err(shortfall) => Feasibility::Infeasible(shortfall.into_obstacle(&catalog, amount_scale)?),
        })
    }

    /// See [`MinimumCostFlow::min_cost_max_flow`](crate::MinimumCostFlow::min_cost_max_flow).
    pub fn min_cost_max_flow<C: Capacity, K: Capacity>(
        self,
        source: G::NodeId,
        sink: G::NodeId,
        capacity: impl FnMut(G::EdgeRef) -> C,
        cost: impl FnMut(G::EdgeRef) -> K,
    ) -> Result<MinCostMaxFlow<G::NodeId, G::EdgeId, C, K>, Error> {
        self.send([source, sink], None, capacity, cost)
    }

    /// See [`MinimumCostFlow::min_cost_flow_up_to`](crate::MinimumCostFlow::min_cost_flow_up_to).
    pub fn min_cost_flow_up_to<C: Capacity, K: Capacity>(
        self,
        source: G::NodeId,
        sink: G::NodeId,
        limit: C,
        capacity: impl FnMut(G::EdgeRef) -> C,
        cost: impl FnMut(G::EdgeRef) -> K,
    ) -> Result<MinCostMaxFlow<G::NodeId, G::EdgeId, C, K>, Error> {
        if !limit.ge(&C::zero()) {
            return Err(Error::invalid("limit", limit, "zero or more"));
        }
        self.send([source, sink], Some(infinite_if_greatest(limit)), capacity, cost)
    }

    /// See [`MinimumCostFlow::min_cost_matching`](crate::MinimumCostFlow::min_cost_matching).
    pub fn min_cost_matching<K: Capacity>(
        mut self,
        is_left: impl FnMut(G::NodeId) -> bool,
        mut cost: impl FnMut(G::EdgeRef) -> K,
    ) -> Result<MinCostMatching<G::NodeId, G::EdgeId, K>, Error> {
        let (Snapshot { catalog, ends, values }, left) =
            read_bipartite(self.graph, is_left, |edge, name| valid_cost(cost(edge), name, true))?;
        let (node_count, cost_scale) =
            (catalog.node_bound(), Scale::within(values.iter().copied(), MOST_BITS)?);
        let largest = Matching::maximum(catalog, &ends, &left, &mut self.engines.monitor)?;
        let cost = |edge: usize| cost_scale.encode_signed(values[edge]);
        let cheapest =
            self.engines.cheapest_matching(&ends, &left, node_count, largest.len(), &cost, cost_scale)?;
        Ok(MinCostMatching {
            cost: cheapest.solution.cost().decode([cheapest.amount_scale, cost_scale])?,
            matching: largest.with_edges(&ends, &|edge| cheapest.solution.flow(edge) > Wide::ZERO),
            stats: self.engines.stats,
        })
    }

    fn send<C: Capacity, K: Capacity>(
        mut self,
        terminals: [G::NodeId; 2],
        limit: Option<C>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        mut cost: impl FnMut(G::EdgeRef) -> K,
    ) -> Result<MinCostMaxFlow<G::NodeId, G::EdgeId, C, K>, Error> {
        let directed = is_directed(self.graph);
        let Snapshot { mut catalog, ends, values } =
            Snapshot::take(self.graph, |edge, name| match capacity(edge) {
                upper if upper >= C::zero() => {
                    Ok(Given { bounds: [C::zero(), upper], cost: valid_cost(cost(edge), name, directed)? })
                }
                invalid => Err(Error::InvalidCapacity { edge: name, capacity: format!("{invalid:?}") }),
            })?;
        add_terminals(&mut catalog, self.graph, &terminals);
        let source = catalog.scan_for_node(terminals[0]).ok_or(Error::SourceNotFound)?;
        let sink = catalog.scan_for_node(terminals[1]).ok_or(Error::SinkNotFound)?;
        if source == sink {
            return Err(Error::SourceIsSink);
        }
        let mut problem = problem_of(ends, directed, values, limit.into_iter())?;
        let (amount_scale, cost_scale) = (problem.amount_scale, problem.cost_scale);
        problem.supplies = vec![Wide::ZERO; catalog.node_bound()];
        let limit = limit.map_or(Wide::MAX, |limit| amount_scale.encode(limit));
        let (cheapest, exact_value) = self.engines.cheapest_maximum_flow(problem, [source, sink], limit)?;
        let value = amount_scale.decode(exact_value)?;
        let flow = MinCostFlow::new(catalog, cheapest, cost_scale, self.engines.stats)?;
        Ok(MinCostMaxFlow { flow, terminals: Ends { tail: source, head: sink }, value, exact_value })
    }
}

/// A problem that has yet to get its supplies. Its scale holds the `other_amounts` too.
fn problem_of<C: Capacity, K: Capacity>(
    ends: Vec<Ends>,
    directed: bool,
    mut given: Vec<Given<C, K>>,
    other_amounts: impl Iterator<Item = C> + Clone,
) -> Result<CostProblem<'static>, Error> {
    given.iter_mut().for_each(|edge| edge.bounds[1] = infinite_if_greatest(edge.bounds[1]));
    let amounts = given.iter().flat_map(|edge| edge.bounds).chain(other_amounts);
    let amount_scale = Scale::within(amounts.clone(), MOST_BITS - bit_length(amounts.size_hint().0))?;
    // Infinity must stay above what an infinite edge may carry, which is under four times all finite amounts together.
    let amount_scale = amount_scale.widened(amount_scale.bits + 2, false);
    let cost_scale = Scale::within(given.iter().map(|edge| edge.cost), MOST_BITS)?;
    let bounds_and_cost = Box::new(move |edge: usize| {
        let Given { bounds: [lower, upper], cost } = given[edge];
        let bounds =
            Bounds { lower: amount_scale.encode_signed(lower), upper: amount_scale.encode_signed(upper) };
        BoundsAndCost { bounds, cost: cost_scale.encode_signed(cost) }
    });
    Ok(CostProblem { ends, directed, bounds_and_cost, supplies: Vec::new(), amount_scale, cost_scale })
}

/// `f64::MAX` means "no limit", and no exact scale would hold it beside ordinary amounts.
#[inline]
fn infinite_if_greatest<C: Capacity>(upper: C) -> C {
    if Scale::is_float::<C>() && Scale::float(upper) == f64::MAX { Scale::infinity() } else { upper }
}

#[inline]
fn valid_cost<K: Capacity>(cost: K, edge: EdgeName, may_be_negative: bool) -> Result<K, Error> {
    let cause = if Scale::is_float::<K>() && !Scale::float(cost).is_finite() {
        "a cost must be finite"
    } else if cost < K::zero() && !may_be_negative {
        "an undirected edge can have no negative cost, since flow would run back and forth on it"
    } else {
        return Ok(cost);
    };
    Err(Error::InvalidCost { edge, cost: format!("{cost:?}"), cause })
}

impl<G> fmt::Debug for CostSolver<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CostSolver").field("engine", &self.engines.engine).finish_non_exhaustive()
    }
}
