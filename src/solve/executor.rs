//! The one place that runs the engines of a plan.

use super::{Engine, Stats, Step};
use crate::engine::{Advance, Dinic, Status, ibfs, pseudoflow, settle_neighbours};
use crate::error::Error;
use crate::number::{Amount, Word};
use crate::policy::{
    DinicBudget, DinicRule, Features, Findings, IbfsBudget, Plan, front_for_renumbering, pseudoflow_attempts,
};
use crate::progress::Monitor;
use crate::residual::FlowState;

const ASKED_FOR: &str = "the strategy asks for it";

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

    /// Runs engines until no more flow can be added to `state`, or no more is wanted. It may end as a pseudoflow.
    pub fn execute<W: Word>(&mut self, plan: Plan, state: &mut FlowState<W>) -> Result<(), Error> {
        let is_done = match plan {
            _ if state.is_flow() && state.wanted() == W::Sum::ZERO => true,
            Plan::DinicFirst(rule) => self.run_dinic(rule, state)? == Status::Done,
            _ => false,
        };
        if is_done {
            return Ok(());
        }
        // The engines that follow need memory of their own for each node.
        *self.dinic = Dinic::default();
        self.findings.settled = settle_neighbours(state) as u64;
        self.findings.roots = state.roots();

        let (search, is_forced) = (IbfsBudget::new(state, &self.findings), plan == Plan::OnlyIbfs);
        let mut reason = if is_forced || plan == Plan::OnlyPseudoflow { ASKED_FOR } else { search.reason };
        if is_forced || search.is_suited && plan != Plan::OnlyPseudoflow {
            let Advance { status, work } =
                ibfs::advance(state, &|effort| is_forced || search.allows(effort), self.monitor)?;
            self.stats.record(Step { engine: Engine::IncrementalBfs, work, reason });
            if status == Status::Done {
                return Ok(());
            }
            (self.findings.roots, reason) = (state.roots(), "incremental search used up its budget");
        }

        let mut attempts = pseudoflow_attempts(state, &self.findings);
        let widest_front = front_for_renumbering(state.residual.graph());
        let work = pseudoflow::advance(state, &mut attempts, widest_front, self.monitor)?.work;
        self.stats.record(Step { engine: Engine::Pseudoflow, work, reason });
        Ok(())
    }

    fn run_dinic<W: Word>(&mut self, rule: DinicRule, state: &mut FlowState<W>) -> Result<Status, Error> {
        let budget = DinicBudget::new(rule, state, &self.features);
        let Advance { status, work } =
            self.dinic.advance(state, &|effort, last| budget.limit(effort.work, last), self.monitor)?;
        self.stats.blocking_rounds += self.dinic.effort.rounds;
        self.stats.blocking_paths += self.dinic.effort.paths;
        let reason = match rule {
            DinicRule::Unlimited => ASKED_FOR,
            DinicRule::OneScan => "a sample would be most of the graph",
            DinicRule::FewScans => "most flows here stay near their terminals",
            DinicRule::WhileCheap => "its first rounds may be cheap, and suffice",
        };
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
}
