//! A solver that can move between threads.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::solution::AnySolution;
use super::{FlowNetwork, LimitedFlow, MaxFlow, MinCut, Solver, TerminalSet};
use crate::error::Error;
use crate::number::Capacity;
use crate::policy::Strategy;
use crate::progress::Progress;

/// A [`Solver`] that shares its network instead of borrowing it. It is `Send` if the node and edge ids are `Send` and `Sync`.
///
/// So it can be kept in a struct, moved to another thread, or held across an `.await`. Its methods behave like
/// those of [`Solver`].
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// let pipes = DiGraphMap::<char, u32>::from_edges([('s', 'a', 4), ('a', 't', 3)]);
/// let mut solver = pipes.flow_network(|(_, _, &capacity)| capacity)?.owned_solver();
/// assert_eq!(solver.value('s', 'a')?, 4);
/// assert_eq!(std::thread::spawn(move || solver.value('s', 't')).join().unwrap()?, 3);
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[must_use]
pub struct OwnedSolver<N, E, C> {
    network: FlowNetwork<N, E, C>,
    strategy: Strategy,
    seed: u64,
    acyclic: bool,
    on_progress: Option<Box<dyn FnMut(Progress) -> ControlFlow<()> + Send>>,
    /// The memory that each question hands on to the next.
    last: Option<Arc<dyn AnySolution>>,
}

impl<N: Copy, E: Copy, C: Capacity> FlowNetwork<N, E, C> {
    /// Like [`solver`](Self::solver), but it borrows nothing and can move between threads. The network is shared, not copied.
    pub fn owned_solver(&self) -> OwnedSolver<N, E, C> {
        let (strategy, seed, acyclic, on_progress, last) = Default::default();
        OwnedSolver { network: self.clone(), strategy, seed, acyclic, on_progress, last }
    }
}

impl<N: Copy + Ord, E: Copy, C: Capacity> OwnedSolver<N, E, C> {
    /// See [`Solver::strategy`].
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// See [`Solver::seed`].
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// See [`Solver::acyclic`].
    pub fn acyclic(self, acyclic: bool) -> Self {
        Self { acyclic, ..self }
    }

    /// See [`Solver::on_progress`].
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + Send + 'static) -> Self {
        Self { on_progress: Some(Box::new(callback)), ..self }
    }

    /// See [`Solver::max_flow`].
    pub fn max_flow<A, B>(
        &mut self,
        sources: impl TerminalSet<N, A>,
        sinks: impl TerminalSet<N, B>,
    ) -> Result<MaxFlow<N, E, C>, Error> {
        self.ask(|solver| solver.max_flow(sources, sinks))
    }

    /// See [`Solver::value`].
    pub fn value<A, B>(
        &mut self,
        sources: impl TerminalSet<N, A>,
        sinks: impl TerminalSet<N, B>,
    ) -> Result<C, Error> {
        self.ask(|solver| solver.value(sources, sinks))
    }

    /// See [`Solver::min_cut`].
    pub fn min_cut<A, B>(
        &mut self,
        sources: impl TerminalSet<N, A>,
        sinks: impl TerminalSet<N, B>,
    ) -> Result<MinCut<N, E, C>, Error> {
        self.ask(|solver| solver.min_cut(sources, sinks))
    }

    /// See [`Solver::flow_up_to`].
    pub fn flow_up_to<A, B>(
        &mut self,
        sources: impl TerminalSet<N, A>,
        sinks: impl TerminalSet<N, B>,
        limit: C,
    ) -> Result<LimitedFlow<N, E, C>, Error> {
        self.ask(|solver| solver.flow_up_to(sources, sinks, limit))
    }

    fn ask<T>(&mut self, question: impl FnOnce(&mut Solver<'_, N, E, C>) -> T) -> T {
        let mut solver = self.network.solver().strategy(self.strategy).seed(self.seed).acyclic(self.acyclic);
        if let Some(callback) = &mut self.on_progress {
            solver = solver.on_progress(callback);
        }
        solver.core.last = self.last.take();
        let answer = question(&mut solver);
        self.last = solver.core.last;
        answer
    }
}

impl<N: Copy, E: Copy, C> fmt::Debug for OwnedSolver<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedSolver")
            .field("network", &self.network)
            .field("strategy", &self.strategy)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
