//! Progress reports, and cancellation through them.

use std::fmt;
use std::ops::ControlFlow;

use crate::error::Error;

/// What a progress callback is told. It answers `ControlFlow::Break(())` to cancel the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is running.
    pub stage: Stage,
    /// The steps that this stage has finished, in the unit that [`Stage`] gives.
    pub done: u64,
    /// An upper bound on the stage's steps, where one is known.
    pub total: Option<u64>,
}

/// A part of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Shortest augmenting paths; a step is a round of Dinic's algorithm.
    BlockingFlow,
    /// The pseudoflow algorithm; a step is a tree processed.
    Pseudoflow,
    /// Augmenting paths in samples; a step is a path. A sample may report [`Self::Pseudoflow`] too.
    Sampling,
    /// Balancing; a step is a multilevel cycle.
    Balancing,
    /// Sparsifying, once weights are known; a step is a pass over a part of the graph.
    Sparsifying,
    /// Incremental breadth-first search; a step is a layer of one of its forests.
    IncrementalBfs,
    /// Ranking, once potentials are known; a step is a sweep over the nodes.
    Ranking,
    /// Seeking cuts between all nodes; a step is a node that is done with, in one direction.
    Connectivity,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BlockingFlow => "blocking flow",
            Self::Pseudoflow => "pseudoflow",
            Self::Sampling => "sampling",
            Self::Balancing => "balancing",
            Self::Sparsifying => "sparsifying",
            Self::IncrementalBfs => "incremental search",
            Self::Ranking => "ranking",
            Self::Connectivity => "connectivity",
        })
    }
}

type Callback<'a> = Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>;

/// The user's callback, if there is one.
#[derive(Default)]
pub(crate) struct Monitor<'a>(Option<Callback<'a>>);

impl<'a> Monitor<'a> {
    pub fn new(callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self(Some(Box::new(callback)))
    }

    pub fn report(&mut self, stage: Stage, done: u64, total: Option<u64>) -> Result<(), Error> {
        let progress = Progress { stage, done, total };
        match self.0.as_mut().map(|callback| callback(progress)) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}
