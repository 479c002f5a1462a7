//! Asks questions of a network.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::network::Capacities;
use super::rescale::rescale;
use super::run::{AnyWorkspace, Goal, Question};
use super::terminals::Endpoints;
use super::{Flow, FlowNetwork, LimitedFlow, MaxFlow, MinCut, NodeSet, Stats, Strategy};
use crate::error::Error;
use crate::number::{Capacity, Scale, Wide};
use crate::progress::{Monitor, Progress};

/// Options and scratch space for questions about one [`FlowNetwork`].
///
/// | Question | Method | Cost beyond the search |
/// |---|---|---|
/// | How much can flow? | [`value`](Self::value) | on a reused solver, what the search touched |
/// | Where is the bottleneck? | [`min_cut`](Self::min_cut) | one pass over the source side |
/// | What flows where? | [`max_flow`](Self::max_flow) | a pass over the edges |
/// | Can this much flow? | [`flow_up_to`](Self::flow_up_to) | the same |
///
/// The first question also builds the adjacency arrays. Where samples answer on a dense graph,
/// a few passes over its edges replace all of these costs. Each question takes one node or a
/// [set of nodes](NodeSet) at either end.
///
/// # Errors
///
/// Every question fails with [`Error::SourceNotFound`], [`Error::SinkNotFound`],
/// [`Error::NoSource`], [`Error::NoSink`] or [`Error::SourceIsSink`] for bad terminals;
/// [`Error::Overflow`] or [`Error::Unbounded`] if the value is no `C`; and [`Error::Cancelled`] if the
/// callback says so. The solver stays usable.
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// let pipes = DiGraphMap::<&str, u32>::from_edges([
///     ("well", "pump", 4), ("lake", "pump", 5), ("pump", "town", 6), ("pump", "farm", 2),
/// ]);
/// let network = pipes.flow_network(|(_, _, &capacity)| capacity)?;
/// let mut solver = network.solver();
/// assert_eq!(solver.value("well", "town")?, 4);
/// assert_eq!(solver.value(["well", "lake"], ["town", "farm"])?, 8);
/// assert!(solver.flow_up_to("lake", "town", 3)?.is_reached());
/// assert!(solver.min_cut("lake", "farm")?.edges().eq([("pump", "farm")]));
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[must_use]
pub struct Solver<'a, N, E, C> {
    network: &'a FlowNetwork<N, E, C>,
    strategy: Strategy,
    may_hand_over: bool,
    seed: u64,
    acyclic: bool,
    monitor: Monitor<'a>,
    /// Left by the last question, for the network's exact capacities.
    workspace: Option<Arc<dyn AnyWorkspace>>,
}

struct Answer<C> {
    value: C,
    is_maximum: bool,
    stats: Stats,
    scale: Scale,
    workspace: Arc<dyn AnyWorkspace>,
    reusable: bool,
    endpoints: Endpoints,
}

fn exclusive(workspace: &mut Arc<dyn AnyWorkspace>) -> &mut dyn AnyWorkspace {
    Arc::get_mut(workspace).expect("only results share a workspace")
}

impl<N: Copy, E: Copy, C: Capacity> FlowNetwork<N, E, C> {
    /// A solver with the default options: [`Strategy::Auto`] and seed 0.
    pub fn solver(&self) -> Solver<'_, N, E, C> {
        let (strategy, monitor) = (Strategy::Auto, Monitor::default());
        Solver {
            network: self,
            strategy,
            may_hand_over: false,
            seed: 0,
            acyclic: false,
            monitor,
            workspace: None,
        }
    }

    /// For many questions whose flows mostly stay near their terminals. The other engines pay for the whole graph
    /// each time, so they get only the flows that blocking flows prove slow at.
    pub(crate) fn local_solver(&self) -> Solver<'_, N, E, C> {
        Solver { strategy: Strategy::BlockingFlow, may_hand_over: true, ..self.solver() }
    }

    /// One flow between two nodes whose ids need not be ordered.
    pub(crate) fn solve_once(&self, source: N, sink: N, strategy: Strategy) -> Result<MaxFlow<N, E, C>, Error>
    where
        N: PartialEq,
    {
        let endpoints = Endpoints::new(&[source], &[sink], |node| self.layout.catalog.scan_for_node(node))?;
        self.solve_between(endpoints, strategy)
    }

    pub(super) fn solve_between(
        &self,
        endpoints: Endpoints,
        strategy: Strategy,
    ) -> Result<MaxFlow<N, E, C>, Error> {
        let answer = self.solver().strategy(strategy).answer(endpoints, Goal::Flow, None)?;
        Ok(MaxFlow::new(self.flow(answer)))
    }

    fn flow(&self, answer: Answer<C>) -> Flow<N, E, C> {
        let Answer { value, stats, scale, mut workspace, endpoints, .. } = answer;
        exclusive(&mut workspace).release_scratch();
        Flow {
            layout: Arc::clone(&self.layout),
            arcs: workspace.answer().arcs(),
            workspace,
            scale,
            endpoints,
            value,
            stats,
        }
    }
}

impl<'a, N: Copy, E: Copy, C: Capacity> Solver<'a, N, E, C> {
    /// Chooses the algorithm.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Seeds the samples. It affects the time and which flow is found, never the value or the cut.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Removes cycles from flows, so that they are exactly the sum of their paths. It costs at
    /// least a pass over the network.
    pub fn acyclic(self, acyclic: bool) -> Self {
        Self { acyclic, ..self }
    }

    /// Calls `callback` between steps of a run. `ControlFlow::Break(())` cancels it.
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { monitor: Monitor::new(callback), ..self }
    }

    fn answer(&mut self, endpoints: Endpoints, goal: Goal, limit: Option<C>) -> Result<Answer<C>, Error> {
        let FlowNetwork { layout, capacities, .. } = self.network;
        let exits: Vec<u32>;
        let mut terminals = endpoints.terminals();
        if layout.split {
            exits = layout.exits(terminals.sources);
            terminals.sources = &exits;
        }
        let encode_limit = |scale: Scale| limit.map_or(Some(Wide::MAX), |limit| scale.encode_limit(limit));
        let exact = match capacities {
            Capacities::Exact(encoded) => encode_limit(encoded.scale).map(|limit| (encoded, limit)),
            Capacities::Floats { .. } => None,
        };
        let (mut workspace, scale, limit) = if let Some((encoded, limit)) = exact {
            let workspace = self.workspace.take().unwrap_or_else(|| Arc::clone(&encoded.words).workspace());
            (workspace, encoded.scale, limit)
        } else {
            let encoded = rescale(layout, capacities, terminals, limit.map_or(f64::INFINITY, Scale::float))?;
            // This scale fails to hold a limit only if the limit is above the maximum flow.
            (encoded.words.workspace(), encoded.scale, encode_limit(encoded.scale).unwrap_or(Wide::MAX))
        };
        let question = Question {
            terminals,
            goal,
            limit,
            acyclic: self.acyclic || layout.needs_acyclic_flow::<C>(),
            is_unit: scale.is_unit(),
            strategy: self.strategy,
            may_hand_over: self.may_hand_over,
            seed: self.seed,
        };
        let (amount, stats) = exclusive(&mut workspace).solve(&question, &mut self.monitor)?;
        let (value, is_maximum, reusable) = (scale.decode(amount)?, amount < limit, exact.is_some());
        Ok(Answer { value, is_maximum, stats, scale, workspace, reusable, endpoints })
    }
}

impl<N: Copy + Ord, E: Copy, C: Capacity> Solver<'_, N, E, C> {
    /// A maximum flow, with its paths and minimum cut.
    pub fn max_flow(
        &mut self,
        sources: impl NodeSet<N>,
        sinks: impl NodeSet<N>,
    ) -> Result<MaxFlow<N, E, C>, Error> {
        let answer = self.answer(self.locate(sources, sinks)?, Goal::Flow, None)?;
        Ok(MaxFlow::new(self.network.flow(answer)))
    }

    /// The value of a maximum flow.
    pub fn value(&mut self, sources: impl NodeSet<N>, sinks: impl NodeSet<N>) -> Result<C, Error> {
        let answer = self.answer(self.locate(sources, sinks)?, Goal::Cut, None)?;
        self.workspace = answer.reusable.then_some(answer.workspace);
        Ok(answer.value)
    }

    /// The minimum cut nearest the sources, without working out a flow.
    pub fn min_cut(
        &mut self,
        sources: impl NodeSet<N>,
        sinks: impl NodeSet<N>,
    ) -> Result<MinCut<N, E, C>, Error> {
        let answer = self.answer(self.locate(sources, sinks)?, Goal::Cut, None)?;
        let cut =
            MinCut::new(&self.network.layout, answer.workspace.answer(), &answer.endpoints, answer.value);
        self.workspace = answer.reusable.then_some(answer.workspace);
        Ok(cut)
    }

    /// A flow of value `limit`, found without going further, or a maximum flow if that is less.
    ///
    /// A negative or NaN limit is an [`Error::InvalidArgument`].
    pub fn flow_up_to(
        &mut self,
        sources: impl NodeSet<N>,
        sinks: impl NodeSet<N>,
        limit: C,
    ) -> Result<LimitedFlow<N, E, C>, Error> {
        if !limit.ge(&C::zero()) {
            return Err(Error::invalid("limit", limit, "zero or more"));
        }
        let answer = self.answer(self.locate(sources, sinks)?, Goal::Flow, Some(limit))?;
        // A float value just below the limit may round to it.
        let is_maximum = answer.is_maximum && answer.value < limit;
        let flow = self.network.flow(answer);
        Ok(if is_maximum { LimitedFlow::Below(MaxFlow::new(flow)) } else { LimitedFlow::Reached(flow) })
    }

    fn locate(&self, sources: impl NodeSet<N>, sinks: impl NodeSet<N>) -> Result<Endpoints, Error> {
        Endpoints::new(sources.nodes(), sinks.nodes(), |node| self.network.layout.catalog.node_index(node))
    }
}

impl<N: Copy, E: Copy, C> fmt::Debug for Solver<'_, N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("network", self.network)
            .field("strategy", &self.strategy)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
