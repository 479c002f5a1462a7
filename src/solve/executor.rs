//! The one loop that runs the stages of a plan.

use super::{Engine, Stats, Step};
use crate::engine::{Advance, Dinic, DinicEffort, Status, ibfs, pseudoflow, settle_neighbours};
use crate::error::Error;
use crate::number::{Amount, Word};
use crate::policy::{
    DinicBudget, DinicRule, Features, Findings, IbfsBudget, Method, Plan, PlanStage, front_for_renumbering,
    pseudoflow_attempts,
};
use crate::progress::Monitor;
use crate::residual::FlowState;

pub(crate) struct Executor<'a, 'm> {
    pub features: Features,
    pub findings: Findings,
    pub stats: &'a mut Stats,
    /// Scratch space that a solver keeps between questions.
    pub dinic: Box<Dinic>,
    pub monitor: &'a mut Monitor<'m>,
}

impl<'a, 'm> Executor<'a, 'm> {
    /// For a network of which nothing is known.
    pub fn new(stats: &'a mut Stats, monitor: &'a mut Monitor<'m>) -> Self {
        let (features, findings, dinic) = Default::default();
        Self { features, findings, stats, dinic, monitor }
    }

    /// Runs stages until no more flow can be added to `state`, or no more is wanted. It may end as a pseudoflow.
    pub fn execute<W: Word>(&mut self, plan: &Plan, state: &mut FlowState<W>) -> Result<(), Error> {
        self.dinic.effort = DinicEffort::default();
        // The reason against one stage is the reason for the next.
        let mut declined = None;
        for &PlanStage { method, reason } in plan.stages {
            if state.is_flow() && state.wanted() == W::Sum::ZERO {
                break;
            }
            let reason = declined.take_if(|_| method != Method::SettleNeighbours).unwrap_or(reason);
            let status = match method {
                Method::Dinic(rule) => self.run_dinic(rule, reason, state)?,
                Method::SettleNeighbours => self.settle(state),
                Method::Ibfs { is_forced: true } => self.run_ibfs(&|_| true, reason, state)?,
                Method::Ibfs { is_forced: false } => {
                    let budget = IbfsBudget::new(state, &self.findings);
                    if !budget.is_suited {
                        declined = Some(budget.reason);
                        continue;
                    }
                    self.run_ibfs(&|effort| budget.allows(effort), budget.reason, state)?
                }
                Method::Pseudoflow => self.run_pseudoflow(reason, state)?,
            };
            if status == Status::Done {
                break;
            }
        }
        Ok(())
    }

    fn run_dinic<W: Word>(
        &mut self,
        rule: DinicRule,
        reason: &'static str,
        state: &mut FlowState<W>,
    ) -> Result<Status, Error> {
        let budget = DinicBudget::new(rule, state, &self.features);
        let Advance { status, work } =
            self.dinic.advance(state, &|effort, last| budget.limit(effort, last), self.monitor)?;
        self.stats.blocking_rounds += self.dinic.effort.rounds;
        self.stats.blocking_paths += self.dinic.effort.paths;
        if work > 0 || status == Status::Done {
            self.stats.record(Step { engine: Engine::BlockingFlow, work, reason });
        }
        self.findings.needs_few_paths = budget.needs_few_paths();
        if status == Status::Paused && budget.discards_flow() && state.supplied > W::Sum::ZERO {
            state.residual.clear();
            state.supplied = W::Sum::ZERO;
        }
        Ok(status)
    }

    fn settle<W: Word>(&mut self, state: &mut FlowState<W>) -> Status {
        // The engines that follow need memory of their own for each node.
        self.dinic.release_scratch();
        self.findings.settled = settle_neighbours(state) as u64;
        self.findings.roots = state.roots();
        Status::Paused
    }

    fn run_ibfs<W: Word>(
        &mut self,
        budget: &dyn Fn(&ibfs::Effort) -> bool,
        reason: &'static str,
        state: &mut FlowState<W>,
    ) -> Result<Status, Error> {
        let Advance { status, work } = ibfs::advance(state, budget, self.monitor)?;
        self.findings.has_searched = true;
        self.stats.record(Step { engine: Engine::IncrementalBfs, work, reason });
        Ok(status)
    }

    fn run_pseudoflow<W: Word>(
        &mut self,
        reason: &'static str,
        state: &mut FlowState<W>,
    ) -> Result<Status, Error> {
        let mut attempts = pseudoflow_attempts(state, &self.findings);
        let widest_front = front_for_renumbering(state.residual.graph());
        let Advance { status, work } = pseudoflow::advance(state, &mut attempts, widest_front, self.monitor)?;
        self.stats.record(Step { engine: Engine::Pseudoflow, work, reason });
        Ok(status)
    }
}
