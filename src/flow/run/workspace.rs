//! Runs a strategy on a residual graph.

use std::sync::Arc;

use super::handover::{Handover, scans_left};
use super::hybrid::Turns;
use super::network::Arcs;
use super::{Goal, Question, Run, excess, verify};
use crate::engine::{
    BlockingFlow, Carried, Imbalance, Network, Outcome, Residual, Round, ScanLimit, Spokes, cancel_cycles,
};
use crate::error::Error;
use crate::flow::{Engine, Stats, Strategy};
use crate::graph::Bits;
use crate::number::{Amount, Wide, Word};
use crate::progress::{Monitor, Stage};
use crate::sampling::Ending;
use crate::sampling::structures::{self, Allowance};

/// The last answer, whatever the word.
pub(in crate::flow) trait Answered {
    fn arcs(&self) -> Arc<dyn Arcs>;

    fn capacity(&self, arc: u32) -> Wide;

    /// The flow along `arc`, or against it.
    fn flow(&self, arc: u32, is_reversed: bool) -> Wide;

    /// The smallest source side of a minimum cut.
    fn source_side(&self, sources: &[u32]) -> Bits;
}

/// Scratch space for questions.
pub(in crate::flow) trait AnyWorkspace: Send + Sync {
    /// Starts from the zero flow, and returns the value found.
    fn solve(&mut self, question: &Question<'_>, monitor: &mut Monitor<'_>) -> Result<(Wide, Stats), Error>;

    fn answer(&self) -> &dyn Answered;

    /// Frees what only further questions need.
    fn release_scratch(&mut self);
}

pub(super) struct Workspace<W> {
    pub residual: Residual<W>,
    blocking: Option<BlockingFlow>,
    /// Nodes left with excess. The sources would reach them once it was sent back.
    stranded: Vec<u32>,
    used: bool,
}

impl<W: Word> AnyWorkspace for Workspace<W> {
    fn solve(&mut self, question: &Question<'_>, monitor: &mut Monitor<'_>) -> Result<(Wide, Stats), Error> {
        self.solve_from(Vec::new(), Run::new(question, monitor))
    }

    fn answer(&self) -> &dyn Answered {
        self
    }

    fn release_scratch(&mut self) {
        self.blocking = None;
    }
}

impl<W: Word> Answered for Workspace<W> {
    fn arcs(&self) -> Arc<dyn Arcs> {
        Arc::clone(&self.residual.network.graph) as _
    }

    fn capacity(&self, arc: u32) -> Wide {
        self.residual.network.capacity_of_edge(arc).to_wide()
    }

    fn flow(&self, arc: u32, is_reversed: bool) -> Wide {
        self.residual.flow(self.residual.graph().arc_along(arc, is_reversed)).to_wide()
    }

    fn source_side(&self, sources: &[u32]) -> Bits {
        self.residual.reach(&[sources, &self.stranded].concat())
    }
}

impl<W: Word> Workspace<W> {
    pub fn new(network: Arc<Network<W>>) -> Self {
        Self { used: false, ..Self::holding(Residual::new(network)) }
    }

    /// One whose answer is the flow in `residual`.
    pub fn holding(residual: Residual<W>) -> Self {
        Self { residual, blocking: None, stranded: Vec::new(), used: true }
    }

    /// Goes on from `flow`, which `run` has found so far.
    pub fn solve_from(
        &mut self,
        flow: Vec<Carried<W>>,
        mut run: Run<'_, '_, W>,
    ) -> Result<(Wide, Stats), Error> {
        let Question { terminals, goal, strategy, acyclic, is_unit, .. } = *run.question;
        if std::mem::replace(&mut self.used, true) {
            self.residual.reset();
        }
        self.stranded.clear();
        self.residual.carry(flow);

        match strategy {
            Strategy::Auto => self.run_auto(&mut run)?,
            Strategy::BlockingFlow if run.question.may_hand_over => self.run_locally(&mut run)?,
            Strategy::BlockingFlow => self.finish_by_blocking_flows(&mut run)?,
            Strategy::Pseudoflow | Strategy::IncrementalBfs if run.limit == W::Sum::ZERO => {}
            Strategy::Pseudoflow | Strategy::IncrementalBfs => self.finish_by_moving_excess(&mut run)?,
            Strategy::Balanced => {
                if self.run_sampling(&mut run, Allowance::UNLIMITED)? != Ending::Finished {
                    self.finish_by_blocking_flows(&mut run)?;
                }
            }
            Strategy::Hybrid if is_unit || run.passes == Some(Ending::OverAllowance) => {
                self.take_turns(&mut run)?
            }
            Strategy::Hybrid => self.run_auto(&mut run)?,
        }
        if goal == Goal::Flow {
            if acyclic {
                cancel_cycles(&mut self.residual);
            }
            debug_assert!(verify::is_flow(&self.residual, terminals, run.value));
            debug_assert!(run.value == run.limit || verify::is_maximum(&self.residual, terminals));
        }
        Ok((run.value.to_wide(), run.stats))
    }

    fn run_auto(&mut self, run: &mut Run<'_, '_, W>) -> Result<(), Error> {
        let Question { terminals, is_unit, .. } = *run.question;
        let handover = Handover::new(&self.residual, terminals, is_unit, run.question.limit < Wide::MAX);
        run.is_narrow = handover.is_narrow && run.passes.is_none();
        // Blocking flows would walk each of the many paths of a thick flow.
        if run.passes == Some(Ending::TooThick)
            || !self.run_blocking_flows(run, |stats, last| handover.budget(stats, last))?
        {
            // A few long paths save the pseudoflow algorithm nothing, and their reverse arcs keep it from
            // retiring one part of the graph after another.
            if run.passes.is_none() && !is_unit && !run.is_narrow && run.value > W::Sum::ZERO {
                self.residual.clear();
                run.value = W::Sum::ZERO;
            }
            self.finish_by_moving_excess(run)?;
        }
        Ok(())
    }

    fn run_locally(&mut self, run: &mut Run<'_, '_, W>) -> Result<(), Error> {
        let arcs = self.residual.graph().arc_count() as u64;
        if !self.run_blocking_flows(run, |stats, _| scans_left(stats, arcs))? {
            self.finish_by_moving_excess(run)?;
        }
        Ok(())
    }

    /// Blocking flows and the dynamic structures, as [`Turns`] decides.
    fn take_turns(&mut self, run: &mut Run<'_, '_, W>) -> Result<(), Error> {
        let mut turns = Turns::new(self.residual.graph(), &run.stats);
        while !self.run_blocking_flows(run, |stats, last| {
            (!turns.sampling_is_due(stats, last)).then_some(ScanLimit::UNLIMITED)
        })? {
            match self.run_sampling(run, turns.allowance(&run.stats))? {
                Ending::Finished => break,
                Ending::TooSparse => return self.finish_by_blocking_flows(run),
                Ending::OverAllowance | Ending::TooThick => turns.note_return(&run.stats),
            }
        }
        Ok(())
    }

    fn run_sampling(&mut self, run: &mut Run<'_, '_, W>, allowance: Allowance) -> Result<Ending, Error> {
        if run.value == run.limit {
            return Ok(Ending::Finished);
        }
        let report = structures::augment(&mut self.residual, &run.task(), allowance, run.monitor)?;
        run.add(&report);
        run.stats.whole_samples += u64::from(report.ending == Ending::TooSparse);
        if report.counts.samples > 0 && report.ending == Ending::Finished {
            run.stats.engine = Engine::Sampling;
        }
        Ok(report.ending)
    }

    fn finish_by_blocking_flows(&mut self, run: &mut Run<'_, '_, W>) -> Result<(), Error> {
        self.run_blocking_flows(run, |_, _| Some(ScanLimit::UNLIMITED)).map(drop)
    }

    /// Runs rounds for as long as `budget` lets the next one scan some arcs, given the last, and tells
    /// whether they finished the job.
    fn run_blocking_flows(
        &mut self,
        run: &mut Run<'_, '_, W>,
        budget: impl Fn(&Stats, Option<&Round<W::Sum>>) -> Option<ScanLimit>,
    ) -> Result<bool, Error> {
        let mut last = None;
        while run.value < run.limit {
            let Some(budget) = budget(&run.stats, last.as_ref()) else { return Ok(false) };
            run.monitor.report(Stage::BlockingFlow, run.stats.blocking_rounds, None)?;
            let blocking =
                self.blocking.get_or_insert_with(|| BlockingFlow::new(self.residual.graph().node_count()));
            let round = blocking.round(
                &mut self.residual,
                run.question.terminals,
                run.wanted(),
                budget,
                last.as_ref(),
            );
            run.value = run.value + round.gained;
            run.stats.blocking_work += round.work;
            run.stats.blocking_paths += round.paths;
            match round.outcome {
                Outcome::Augmented => run.stats.blocking_rounds += 1,
                Outcome::Closed(_) => break,
                Outcome::OverBudget => return Ok(false),
            }
            last = Some(round);
        }
        Ok(true)
    }

    fn finish_by_moving_excess(&mut self, run: &mut Run<'_, '_, W>) -> Result<(), Error> {
        let Question { terminals, goal, .. } = *run.question;
        let mut imbalance = Imbalance::by_saturating(&mut self.residual, terminals, &Spokes::default());
        excess::move_all(&mut self.residual, &mut imbalance, run)?;
        let gained = match goal {
            Goal::Cut => {
                self.stranded.extend(imbalance.stranded());
                imbalance.gained()
            }
            Goal::Flow => imbalance.into_flow_up_to(&mut self.residual, terminals, run.wanted()),
        };
        run.value = run.value + gained;
        Ok(())
    }
}
