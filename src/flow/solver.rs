//! Asks questions of a network.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use super::solver_core::{Answer, SolverCore};
use super::{Flow, FlowNetwork, LimitedFlow, MaxFlow, MinCut, NodeSet};
use crate::error::Error;
use crate::graph::{Side, Terminals};
use crate::number::{Capacity, Scalar};
use crate::policy::{Goal, Strategy};
use crate::progress::{Monitor, Progress, SampleTrace};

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
/// `P` and `S` are the types of its two callbacks, and are best left to their defaults. Those take any closure, so the
/// solver stays on one thread; [`FlowNetwork::owned_solver`] makes one that is `Send`.
///
/// # Errors
///
/// Every question fails with [`Error::SourceNotFound`], [`Error::SinkNotFound`],
/// [`Error::NoSource`], [`Error::NoSink`] or [`Error::SourceIsSink`] for bad terminals;
/// [`Error::Overflow`] or [`Error::Unbounded`] if the type `C` cannot hold the value; and [`Error::Cancelled`] if the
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
#[derive(derive_more::Debug)]
#[must_use]
#[debug("Solver {{ strategy: {:?}, seed: {}, .. }}", core.strategy, core.seed)]
pub struct Solver<
    'a,
    N,
    E,
    C,
    P: ?Sized = dyn FnMut(Progress) -> ControlFlow<()> + 'a,
    S: ?Sized = dyn FnMut(SampleTrace) + 'a,
> {
    network: FlowNetwork<N, E, C>,
    core: SolverCore,
    on_progress: Option<Box<P>>,
    on_sample: Option<Box<S>>,
    callbacks: PhantomData<&'a ()>,
}

/// A [`Solver`] that is `Send` if the ids are `Send` and `Sync`. Its `on_progress` and `on_sample` take only callbacks
/// that are `Send + 'static`.
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// let pipes = DiGraphMap::<char, u32>::from_edges([('s', 'a', 4), ('a', 't', 3)]);
/// let mut solver = pipes.flow_network(|(_, _, &capacity)| capacity)?.owned_solver();
/// assert_eq!(std::thread::spawn(move || solver.value('s', 't')).join().unwrap()?, 3);
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
pub type OwnedSolver<N, E, C> =
    Solver<'static, N, E, C, dyn FnMut(Progress) -> ControlFlow<()> + Send, dyn FnMut(SampleTrace) + Send>;

impl<N: Copy, E: Copy, C: Capacity> FlowNetwork<N, E, C> {
    /// A solver with the default options: [`Strategy::Auto`] and seed 0.
    pub fn solver(&self) -> Solver<'_, N, E, C> {
        Solver::new(self)
    }

    /// A solver that borrows nothing, to keep in a struct or move to another thread. The network is shared, not copied.
    pub fn owned_solver(&self) -> OwnedSolver<N, E, C> {
        Solver::new(self)
    }

    /// For many questions whose flows mostly stay near their terminals.
    pub(crate) fn local_solver(&self) -> Solver<'_, N, E, C> {
        let mut solver = self.solver();
        solver.core.is_local = true;
        solver
    }

    /// One flow between two nodes whose ids need not be ordered.
    pub(crate) fn solve_once(&self, source: N, sink: N, strategy: Strategy) -> Result<MaxFlow<N, E, C>, Error>
    where
        N: PartialEq,
    {
        self.solver().strategy(strategy).max_flow_by_scan(source, sink)
    }
}

impl<'a, N: Copy, E: Copy, C: Capacity> Solver<'a, N, E, C> {
    /// Calls `callback` between steps of a run. `ControlFlow::Break(())` cancels it.
    pub fn on_progress(mut self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        self.on_progress = Some(Box::new(callback));
        self
    }

    /// Calls `callback` after each sample, to show the paper's loop at work; [`Strategy::Balanced`] runs that from the
    /// start. Measuring the imbalance takes a few maximum flows for each sample, and only happens with a callback. The
    /// flow and its statistics stay the same.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::{DiGraph, NodeIndex};
    /// use petgraph_balanced_flow::{Strategy, prelude::*};
    ///
    /// // Every edge back, and short hops forward.
    /// let pairs = (0..200).flat_map(|u| (0..200.min(u + 4)).map(move |v| (u, v)));
    /// let network = DiGraph::<(), ()>::from_edges(pairs).flow_network(|_| 1u32)?;
    /// let mut trace = Vec::new();
    /// let solver = network.solver().strategy(Strategy::Balanced);
    /// solver.on_sample(|sample| trace.push(sample)).value(NodeIndex::new(0), NodeIndex::new(199))?;
    /// assert!(!trace.is_empty() && trace.iter().all(|sample| sample.imbalance <= Some(8.0)));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    pub fn on_sample(mut self, callback: impl FnMut(SampleTrace) + 'a) -> Self {
        self.on_sample = Some(Box::new(callback));
        self
    }
}

impl<N: Copy, E: Copy, C: Capacity> OwnedSolver<N, E, C> {
    /// [`Solver::on_progress`] with a callback that is `Send`.
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + Send + 'static) -> Self {
        Self { on_progress: Some(Box::new(callback)), ..self }
    }

    /// [`Solver::on_sample`] with a callback that is `Send`.
    pub fn on_sample(self, callback: impl FnMut(SampleTrace) + Send + 'static) -> Self {
        Self { on_sample: Some(Box::new(callback)), ..self }
    }
}

impl<N: Copy, E: Copy, C: Capacity, P, S> Solver<'_, N, E, C, P, S>
where
    P: FnMut(Progress) -> ControlFlow<()> + ?Sized,
    S: FnMut(SampleTrace) + ?Sized,
{
    fn new(network: &FlowNetwork<N, E, C>) -> Self {
        let mut core = SolverCore::default();
        core.acyclic = network.layout.needs_acyclic_flow::<C>();
        Self { network: network.clone(), core, on_progress: None, on_sample: None, callbacks: PhantomData }
    }

    /// Chooses the algorithm.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.core.strategy = strategy;
        self
    }

    /// Seeds the samples. It affects the time and which flow is found, never the value or the cut.
    pub fn seed(mut self, seed: u64) -> Self {
        self.core.seed = seed;
        self
    }

    /// Removes cycles from flows, so that they are exactly the sum of their paths. It costs at
    /// least a pass over the network.
    pub fn acyclic(mut self, acyclic: bool) -> Self {
        self.core.acyclic = acyclic || self.network.layout.needs_acyclic_flow::<C>();
        self
    }

    /// Finds the terminals by a linear search, so their ids need not be ordered.
    pub(crate) fn max_flow_by_scan(&mut self, source: N, sink: N) -> Result<MaxFlow<N, E, C>, Error>
    where
        N: PartialEq,
    {
        let layout = &self.network.layout;
        let terminals = layout.terminals(&[source], &[sink], |node| layout.catalog.scan_for_node(node))?;
        self.max_flow_between(terminals)
    }

    pub(super) fn max_flow_between(&mut self, terminals: Terminals) -> Result<MaxFlow<N, E, C>, Error> {
        let answer = self.ask(&terminals, Goal::Flow, None)?;
        Flow::new(&self.network.layout, answer, terminals).map(MaxFlow::new)
    }

    fn ask(&mut self, terminals: &Terminals, goal: Goal, limit: Option<C>) -> Result<Answer, Error> {
        let mut monitor = self.on_progress.as_mut().map_or_else(Monitor::default, Monitor::new);
        monitor.on_sample = self.on_sample.as_mut().map(|callback| Box::new(callback) as _);
        let FlowNetwork { layout, capacities, .. } = &self.network;
        self.core.ask(&layout.edges, capacities, terminals, goal, limit.map(Scalar::of), &mut monitor)
    }
}

impl<N: Copy + Ord, E: Copy, C: Capacity, P, S> Solver<'_, N, E, C, P, S>
where
    P: FnMut(Progress) -> ControlFlow<()> + ?Sized,
    S: FnMut(SampleTrace) + ?Sized,
{
    /// A maximum flow, with its paths and minimum cut.
    pub fn max_flow(
        &mut self,
        sources: impl NodeSet<N>,
        sinks: impl NodeSet<N>,
    ) -> Result<MaxFlow<N, E, C>, Error> {
        self.max_flow_between(self.locate(sources, sinks)?)
    }

    /// The value of a maximum flow.
    pub fn value(&mut self, sources: impl NodeSet<N>, sinks: impl NodeSet<N>) -> Result<C, Error> {
        let answer = self.ask(&self.locate(sources, sinks)?, Goal::Cut, None)?;
        answer.scale.decode(answer.value)
    }

    /// The minimum cut nearest the sources, without working out a flow.
    pub fn min_cut(
        &mut self,
        sources: impl NodeSet<N>,
        sinks: impl NodeSet<N>,
    ) -> Result<MinCut<N, E, C>, Error> {
        let answer = self.ask(&self.locate(sources, sinks)?, Goal::Cut, None)?;
        let capacity = answer.scale.decode(answer.value)?;
        Ok(MinCut::new(&self.network.layout, answer.solution.source_side(), capacity))
    }

    /// A flow of value `limit`, or a maximum flow if that is less. Augmenting paths stop at the limit; the other engines
    /// find a maximum flow, and take back what is too much.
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
        let terminals = self.locate(sources, sinks)?;
        let answer = self.ask(&terminals, Goal::Flow, Some(limit))?;
        let is_below_limit = answer.is_below_limit;
        let flow = Flow::new(&self.network.layout, answer, terminals)?;
        // A float value just below the limit may round to it.
        let is_maximum = is_below_limit && flow.value() < limit;
        Ok(if is_maximum { LimitedFlow::Below(MaxFlow::new(flow)) } else { LimitedFlow::Reached(flow) })
    }

    fn locate(&self, sources: impl NodeSet<N>, sinks: impl NodeSet<N>) -> Result<Terminals, Error> {
        let layout = &self.network.layout;
        layout.terminals(&sources.to_nodes(), &sinks.to_nodes(), |node| layout.catalog.node_index(node))
    }
}

/// The nodes on one side of a minimum cut.
pub(crate) struct ListedCut<C> {
    pub capacity: C,
    pub side: Side,
    pub nodes: Vec<u32>,
}

impl<C: Capacity> Solver<'_, u32, (), C> {
    /// For a [local](FlowNetwork::local_solver) solver. A flow that stays near its terminals takes no pass over the nodes.
    pub(crate) fn listed_cut(&mut self, source: u32, sinks: &[u32]) -> Result<ListedCut<C>, Error> {
        debug_assert!(self.core.is_local, "other plans may leave the search of an earlier question");
        let terminals = self.network.layout.terminals(&[source], sinks, Some)?;
        let Answer { solution, scale, value, .. } = self.ask(&terminals, Goal::Cut, None)?;
        let (side, nodes) = match solution.listed_side() {
            Some((side, nodes)) => (side, nodes.to_vec()),
            None => (Side::Source, solution.source_side().iter().collect()),
        };
        Ok(ListedCut { capacity: scale.decode(value)?, side, nodes })
    }
}
