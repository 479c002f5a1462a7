//! Reads a graph with costs, and asks the questions about it.

use std::borrow::Cow;
use std::ops::{ControlFlow, RangeInclusive};

use super::amounts::{AllBounds, Amounts, AnyAmounts};
use super::engines::Engines;
use super::given::Given;
use super::questions::Question;
use super::{CostEngine, MinCostFlow, MinCostMatching, MinCostMaxFlow};
use crate::error::{EdgeName, Error};
use crate::flow::{Feasibility, Matching, Role, Tolerance, read_bipartite, read_roles, valid_bounds};
use crate::graph::{Bits, Ends, InputGraph, Snapshot, add_terminals, is_directed};
use crate::number::{Capacity, Scale, Wide};
use crate::progress::{Monitor, Progress};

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
#[derive(derive_more::Debug)]
#[must_use]
#[debug("CostSolver {{ engine: {:?}, .. }}", engines.engine)]
pub struct CostSolver<'a, G> {
    graph: G,
    engines: Engines<'a>,
    supplies_are_limits: bool,
}

impl<'a, G: InputGraph> CostSolver<'a, G> {
    pub(crate) fn new(graph: G) -> Self {
        Self { graph, engines: Engines::default(), supplies_are_limits: false }
    }

    /// Lets [`min_cost_flow`](Self::min_cost_flow) use less than a node's supply, which may then be infinite. Demands are still met in full.
    ///
    /// A supplier that keeps some has a potential no higher than that of any supplier that sends some. An obstacle with a surplus
    /// counts no supplies, since none need be used.
    pub fn supplies_as_limits(self) -> Self {
        Self { supplies_are_limits: true, ..self }
    }

    /// Uses this algorithm. Without it, the shape of the problem and the work so far choose. Cost scaling still hands over
    /// to the simplex if its potentials near the limit of their integers. An auction hands over if it is slow.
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
        let (directed, mut all_bounds) = (is_directed(self.graph), AllBounds::new());
        let Snapshot { catalog, ends, values: costs } = Snapshot::take(self.graph, |edge, name| {
            let bounds = valid_bounds(bounds(edge), name, directed)?;
            note_edge(bounds, cost(edge), name, directed, &mut all_bounds)
        })?;
        let roles = read_roles(&catalog, role, |role| {
            Scale::float(role.amount()).is_finite()
                || self.supplies_are_limits && matches!(role, Role::Supply(_))
        })?;
        let question = Question::Supplies {
            tolerance: Tolerance::of(&roles, ends.len()),
            are_limits: self.supplies_are_limits,
        };
        let given = Given { ends, directed, amounts: Box::new(Amounts { bounds: all_bounds, roles }), costs };
        Ok(match given.solve(&question, &mut self.engines)? {
            (Ok(cheapest), cost) => {
                Feasibility::Feasible(MinCostFlow::new(catalog, cheapest, cost, self.engines.stats)?)
            }
            (Err((shortfall, scale)), _) => {
                Feasibility::Infeasible(shortfall.into_obstacle(&catalog, scale)?)
            }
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
        let limit = Some(Scale::infinite_if_greatest(limit)).filter(|&limit| Scale::float(limit).is_finite());
        self.send([source, sink], limit, capacity, cost)
    }

    /// See [`MinimumCostFlow::min_cost_matching`](crate::MinimumCostFlow::min_cost_matching).
    pub fn min_cost_matching<K: Capacity>(
        self,
        is_left: impl FnMut(G::NodeId) -> bool,
        cost: impl FnMut(G::EdgeRef) -> K,
    ) -> Result<MinCostMatching<G::NodeId, G::EdgeId, K>, Error> {
        self.pair(is_left, cost, false)
    }

    /// See [`MinimumCostFlow::min_cost_matching_of_any_size`](crate::MinimumCostFlow::min_cost_matching_of_any_size).
    pub fn min_cost_matching_of_any_size<K: Capacity>(
        self,
        is_left: impl FnMut(G::NodeId) -> bool,
        cost: impl FnMut(G::EdgeRef) -> K,
    ) -> Result<MinCostMatching<G::NodeId, G::EdgeId, K>, Error> {
        self.pair(is_left, cost, true)
    }

    fn pair<K: Capacity>(
        mut self,
        is_left: impl FnMut(G::NodeId) -> bool,
        mut cost: impl FnMut(G::EdgeRef) -> K,
        may_stay_single: bool,
    ) -> Result<MinCostMatching<G::NodeId, G::EdgeId, K>, Error> {
        let mut allowed = AllBounds::<u8>::new();
        let (Snapshot { catalog, ends, values: costs }, left) =
            read_bipartite(self.graph, is_left, |edge, name| {
                note_edge([0, 1], cost(edge), name, true, &mut allowed)
            })?;
        let node_count = catalog.node_bound();
        let largest =
            Matching::maximum(catalog, &allowed_ends(&ends, &allowed), &left, &mut self.engines.monitor)?;
        // The largest matchings are those that pair each node of a least cover with one outside it (König).
        let rows: Bits = if may_stay_single { left } else { largest.cover.clone() };
        let pays = |edge: usize| costs[edge] < K::zero();
        let (from_rows, amounts) =
            lead_from_rows(&ends, &allowed, &rows, node_count, may_stay_single.then_some(&pays));
        let given = Given { ends: from_rows, directed: true, amounts, costs };
        let (Ok(cheapest), cost) =
            given.solve(&Question::Matching { rows, may_stay_single }, &mut self.engines)?
        else {
            unreachable!("each row can be matched")
        };
        let matching = largest.with_edges(&ends, &|edge| cheapest.solution.flow(edge) > Wide::ZERO);
        Ok(MinCostMatching { matching, cost, stats: self.engines.stats })
    }

    fn send<C: Capacity, K: Capacity>(
        mut self,
        terminals: [G::NodeId; 2],
        limit: Option<C>,
        mut capacity: impl FnMut(G::EdgeRef) -> C,
        mut cost: impl FnMut(G::EdgeRef) -> K,
    ) -> Result<MinCostMaxFlow<G::NodeId, G::EdgeId, C, K>, Error> {
        let (directed, mut bounds) = (is_directed(self.graph), AllBounds::new());
        let Snapshot { mut catalog, ends, values: costs } =
            Snapshot::take(self.graph, |edge, name| match capacity(edge) {
                upper if upper >= C::zero() => {
                    let upper = Scale::infinite_if_greatest(upper);
                    note_edge([C::zero(), upper], cost(edge), name, directed, &mut bounds)
                }
                invalid => Err(Error::InvalidCapacity { edge: name, capacity: format!("{invalid:?}") }),
            })?;
        add_terminals(&mut catalog, self.graph, &terminals);
        let source = catalog.scan_for_node(terminals[0]).ok_or(Error::SourceNotFound)?;
        let sink = catalog.scan_for_node(terminals[1]).ok_or(Error::SinkNotFound)?;
        if source == sink {
            return Err(Error::SourceIsSink);
        }
        let terminals = Ends { tail: source, head: sink };
        let mut roles = vec![Role::Transit; catalog.node_bound()];
        roles[source as usize] = limit.map_or(Role::Transit, Role::Supply);
        let given = Given { ends, directed, amounts: Box::new(Amounts { bounds, roles }), costs };
        let question = Question::Maximum { terminals, has_limit: limit.is_some() };
        let (Ok(cheapest), cost) = given.solve(&question, &mut self.engines)? else {
            unreachable!("some flow is maximum")
        };
        let value = cheapest.amount_scale.decode(cheapest.value)?;
        let flow = MinCostFlow::new(catalog, cheapest, cost, self.engines.stats)?;
        Ok(MinCostMaxFlow { flow, terminals, value })
    }
}

fn allowed_ends<'a>(ends: &'a [Ends], allowed: &AllBounds<u8>) -> Cow<'a, [Ends]> {
    match allowed.listed().all(|[_, upper]| upper > 0) {
        true => ends.into(),
        false => (0..ends.len()).filter(|&edge| allowed.of(edge)[1] > 0).map(|edge| ends[edge]).collect(),
    }
}

/// Turns each edge away from its row. It stays open if it has just one row, and `pays` where that is asked.
fn lead_from_rows(
    ends: &[Ends],
    allowed: &AllBounds<u8>,
    rows: &Bits,
    node_count: usize,
    pays: Option<&dyn Fn(usize) -> bool>,
) -> (Vec<Ends>, Box<dyn AnyAmounts>) {
    let (mut bounds, mut from_rows) = (AllBounds::new(), Vec::with_capacity(ends.len()));
    for (edge, own) in ends.iter().enumerate() {
        let is_useful =
            rows.contains(own.tail) != rows.contains(own.head) && pays.is_none_or(|pays| pays(edge));
        bounds.push([0, allowed.of(edge)[1] * u8::from(is_useful)]);
        from_rows.push(if rows.contains(own.tail) { *own } else { own.reversed() });
    }
    (from_rows, Box::new(Amounts { bounds, roles: vec![Role::Transit; node_count] }))
}

/// Adds the `bounds` of an edge to `all`, and returns its cost. A forbidden edge carries nothing, and costs nothing.
#[inline]
fn note_edge<C: Capacity, K: Capacity>(
    bounds: [C; 2],
    cost: K,
    edge: EdgeName,
    directed: bool,
    all: &mut AllBounds<C>,
) -> Result<K, Error> {
    let is_forbidden = K::IS_FLOAT && cost >= K::GREATEST;
    let cause = if is_forbidden && (bounds[0] > C::zero() || bounds[1] < C::zero()) {
        "that forbids the edge, but its bounds make it carry something"
    } else if !is_forbidden && K::IS_FLOAT && !Scale::float(cost).is_finite() {
        "a cost must be a number, or infinite to forbid the edge"
    } else if cost < K::zero() && !directed {
        "an undirected edge can have no negative cost, since flow would run back and forth on it"
    } else {
        all.push(if is_forbidden { [C::zero(); 2] } else { bounds });
        return Ok(if is_forbidden { K::zero() } else { cost });
    };
    Err(Error::InvalidCost { edge, cost: format!("{cost:?}"), cause })
}
