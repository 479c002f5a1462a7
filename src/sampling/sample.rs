//! A sample of the residual graph, and the search for paths in it.

use crate::engine::{Advance, Dinic, DinicEffort, Round, ScanLimit, Status};
use crate::error::Error;
use crate::number::{Amount, Word};
use crate::policy::Plan;
use crate::policy::passes::SampleBudget;
use crate::progress::Monitor;
use crate::residual::FlowState;
use crate::solve::{Executor, Stats};

/// How much of the graph a sample has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Part,
    /// Every arc that a path could use.
    Whole,
    /// The same, because misses have raised the rate that far.
    Fallback,
}

pub(super) struct Sample<W: Word> {
    pub state: FlowState<W>,
    pub arcs: u64,
    pub extent: Extent,
    /// Whether each unit of flow is a path of its own.
    pub is_unit: bool,
    pub budget: SampleBudget,
}

pub(super) struct SampleResult<W: Word> {
    pub gained: W::Sum,
    pub paths: u64,
}

impl<W: Word> Sample<W> {
    /// Adds as much flow as the sample holds, up to the limit of its state.
    pub fn find_paths(
        &mut self,
        stats: &mut Stats,
        monitor: &mut Monitor<'_>,
    ) -> Result<SampleResult<W>, Error> {
        let (pass, before) = (self.state.residual.graph().arc_count() as u64, self.state.supplied);
        let (mut dinic, budget) = (Dinic::default(), self.budget);
        let limit = |effort: &DinicEffort, last: Option<&Round<W::Sum>>| {
            let is_spent = last.is_some() && budget.is_spent(pass + effort.work);
            (!is_spent).then_some(ScanLimit::UNLIMITED)
        };
        let Advance { status, work } = dinic.advance(&mut self.state, &limit, &mut Monitor::default())?;
        stats.path_work += pass + work;
        let gained = self.state.supplied - before;
        if status == Status::Paused && !budget.gives_up(gained.to_f64()) {
            let mut finish = Stats::default();
            let mut executor = Executor::new(&mut finish, monitor);
            executor.findings = SampleBudget::findings();
            executor.execute(&Plan::FOR_SAMPLE, &mut self.state)?;
            self.state.make_flow(monitor)?;
            stats.path_work += pass + finish.work();
        }

        let gained = self.state.supplied - before;
        let paths = if self.is_unit { gained.to_f64() as u64 } else { dinic.effort.paths };
        self.count(paths, dinic.effort.rounds, stats);
        Ok(SampleResult { gained, paths })
    }

    fn count(&self, paths: u64, rounds: u64, stats: &mut Stats) {
        if self.extent == Extent::Part {
            stats.samples += 1;
            stats.largest_sample = stats.largest_sample.max(self.arcs);
        } else {
            stats.whole_samples += 1;
            stats.blocking_rounds += rounds;
        }
        *match self.extent {
            Extent::Part => &mut stats.sampled_paths,
            Extent::Whole => &mut stats.blocking_paths,
            Extent::Fallback => &mut stats.fallback_paths,
        } += paths;
    }
}
