//! Progress reports, and cancellation through them.

use std::ops::ControlFlow;

use crate::error::Error;

/// What a progress callback is told. It answers `ControlFlow::Break(())` to cancel the run.
///
/// A long step repeats its report, and `done` starts again when a stage does.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
#[display(rename_all = "lowercase")]
pub enum Stage {
    /// Shortest augmenting paths; a step is a round of Dinic's algorithm.
    #[display("blocking flow")]
    BlockingFlow,
    /// The pseudoflow algorithm; a step is a tree processed.
    Pseudoflow,
    /// Augmenting paths in samples; a step is a path. Its search and its balancing report their own stages too.
    Sampling,
    /// Balancing; a step is a multilevel cycle, or in samples and under updates a single toggle too.
    Balancing,
    /// Sparsifying, once weights are known; a step is a pass over a part of the graph.
    Sparsifying,
    /// Incremental breadth-first search; a step is a layer of one of its forests.
    #[display("incremental search")]
    IncrementalBfs,
    /// Ranking, once potentials are known; a step is a sweep over the nodes.
    Ranking,
    /// Seeking cuts between all nodes; a step is a node that is done with, in one direction.
    Connectivity,
    /// Turning what the engines leave into a flow, and removing cycles; a step is an arc touched.
    #[display("flow recovery")]
    Recovery,
    /// The network simplex for a minimum-cost flow; a step is a pivot.
    #[display("network simplex")]
    NetworkSimplex,
    /// Cost scaling for a minimum-cost flow; a step is a phase.
    #[display("cost scaling")]
    CostScaling,
    /// An assignment; a step is an arc that the auction has scanned, or a row of the Hungarian method.
    Assignment,
    /// Seeking sparse cuts, between spells of [`Self::Balancing`]; a step is a node whose cluster is known.
    Cutting,
}

/// One sample of the paper's loop; see [`Solver::on_sample`](crate::Solver::on_sample).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct SampleTrace {
    /// Its number in this question, from 1.
    pub sample: u64,
    /// The largest ratio of any cut's weight one way to that the other way, under the weights that it was drawn by. It is
    /// measured on the whole residual graph, within the strongly connected component of the terminals, and is infinite if an
    /// arc lies on no cycle. Lemma 13 says at most 8, which only [`Strategy::Balanced`](crate::Strategy::Balanced) aims
    /// for. `None` under [`Strategy::Auto`](crate::Strategy::Auto), which keeps no weights, or if they span too much for floats.
    pub imbalance: Option<f64>,
    /// The energy of section 3.2 when it was drawn, with the square of the total base weight as M. Toggles lower it, and
    /// flipped paths may raise it. `None` under `Auto`.
    pub energy: Option<f64>,
    /// The toggles since the sample before it, those in batches included.
    pub toggles: u64,
    /// The arcs in it.
    pub arcs: u64,
    /// The paths found in it.
    pub paths: u64,
}

/// A long step is reported again after it has touched this many arcs.
const WORK_PER_REPORT: u64 = 1 << 17;

type Callback<'a> = Box<dyn FnMut(Progress) -> ControlFlow<()> + 'a>;

/// The user's callbacks, if there are any.
#[derive(Default)]
pub(crate) struct Monitor<'a> {
    pub on_progress: Option<Callback<'a>>,
    pub on_sample: Option<Box<dyn FnMut(SampleTrace) + 'a>>,
    /// How many samples `on_sample` has been told of.
    traced: u64,
    /// The work when a report was last due. Each step counts its own, so it may also fall.
    reported_work: u64,
    last: Option<Progress>,
}

impl<'a> Monitor<'a> {
    pub fn new(callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { on_progress: Some(Box::new(callback)), ..Self::default() }
    }

    /// Numbers `sample`, and passes it on.
    pub fn trace(&mut self, sample: SampleTrace) {
        if let Some(callback) = &mut self.on_sample {
            self.traced += 1;
            callback(SampleTrace { sample: self.traced, ..sample });
        }
    }

    /// Whether `work`, which the stage counts, has moved far since the last time that this held.
    #[inline]
    fn is_due(&mut self, work: u64) -> bool {
        let is_due = work.abs_diff(self.reported_work) >= WORK_PER_REPORT;
        if is_due {
            self.reported_work = work;
        }
        is_due
    }

    #[inline]
    pub fn report_by_work(&mut self, stage: Stage, done: u64, work: u64) -> Result<(), Error> {
        if self.is_due(work) { self.report(stage, done, None) } else { Ok(()) }
    }

    #[inline]
    pub fn repeat_by_work(&mut self, work: u64) -> Result<(), Error> {
        if self.is_due(work) { self.repeat() } else { Ok(()) }
    }

    /// Runs a `step` that must not stop halfway, and that tells its work as it goes. Cancelling waits for its end.
    pub fn without_stopping<T>(&mut self, step: impl FnOnce(&mut dyn FnMut(u64)) -> T) -> Result<T, Error> {
        let mut outcome = Ok(());
        let value = step(&mut |work| {
            if outcome.is_ok() {
                outcome = self.repeat_by_work(work);
            }
        });
        outcome.map(|()| value)
    }

    pub fn report(&mut self, stage: Stage, done: u64, total: Option<u64>) -> Result<(), Error> {
        self.last = Some(Progress { stage, done, total });
        self.repeat()
    }

    /// Gives the last report again, so that a long step can be cancelled.
    pub fn repeat(&mut self) -> Result<(), Error> {
        match self.on_progress.as_mut().zip(self.last).map(|(callback, progress)| callback(progress)) {
            Some(ControlFlow::Break(())) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }
}

/// Takes the work of a step where no monitor is at hand; see [`Monitor::without_stopping`].
pub(crate) fn unreported(_work: u64) {}
