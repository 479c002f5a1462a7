//! Runs a strategy on a network that began as a list of edges, in the form that costs the question least.

use std::sync::Arc;

use super::folded::FoldedFlow;
use super::network::{Arcs, ListedNetwork};
use super::workspace::{Answered, AnyWorkspace, Workspace};
use super::{Goal, Question, Run};
use crate::engine::EdgeList;
use crate::error::Error;
use crate::flow::{Engine, Stats, Strategy};
use crate::graph::Bits;
use crate::number::{Amount, Wide, Word};
use crate::progress::Monitor;
use crate::sampling::Ending;
use crate::sampling::passes::{self, ThinFlow};

/// Adjacency arrays cost as much as the passes of this many questions, and make each further one cheaper.
const QUESTIONS_PER_ARRANGEMENT: u32 = 4;

pub(super) struct ListedWorkspace<W> {
    network: Arc<ListedNetwork<W>>,
    questions: u32,
    /// The last answer, unless `engines` has it.
    last: Option<Box<dyn Answered + Send + Sync>>,
    engines: Option<Workspace<W>>,
}

struct Sampled<W> {
    list: Arc<EdgeList<W>>,
    flow: ThinFlow<W>,
}

impl<W: Word> ListedWorkspace<W> {
    pub fn new(network: Arc<ListedNetwork<W>>) -> Self {
        Self { network, questions: 0, last: None, engines: None }
    }

    /// A value or a cut is the same whoever finds it, so there the past may count. A flow and its
    /// statistics must repeat.
    fn may_avoid_arrays(&self, question: &Question<'_>) -> bool {
        question.goal == Goal::Flow
            || !self.network.is_arranged() && self.questions <= QUESTIONS_PER_ARRANGEMENT
    }

    fn tries_passes(&self, question: &Question<'_>) -> bool {
        self.network.is_dense
            && matches!(question.strategy, Strategy::Auto | Strategy::Hybrid)
            && self.may_avoid_arrays(question)
    }

    /// The terminals, if their edges should get no arcs. Only engines that work on a pseudoflow do without.
    fn terminals_to_fold(&self, question: &Question<'_>) -> Option<[u32; 2]> {
        let (&[source], &[sink]) = (question.terminals.sources, question.terminals.sinks) else {
            return None;
        };
        let moves_excess = question.uses_engines_of_auto()
            || matches!(question.strategy, Strategy::Pseudoflow | Strategy::IncrementalBfs);
        let may_fold = moves_excess && question.limit == Wide::MAX && self.may_avoid_arrays(question);
        (may_fold && self.network.has_many_spokes([source, sink])).then_some([source, sink])
    }
}

impl<W: Word> AnyWorkspace for ListedWorkspace<W> {
    fn solve(&mut self, question: &Question<'_>, monitor: &mut Monitor<'_>) -> Result<(Wide, Stats), Error> {
        self.last = None;
        self.questions = self.questions.saturating_add(1);
        let (mut run, mut carried) = (Run::new(question, monitor), Vec::new());
        if self.tries_passes(question) && run.wanted() > W::Sum::ZERO {
            let list = self.network.list();
            let (report, flow) = passes::augment(&list, &run.task(), question.acyclic, run.monitor)?;
            run.add(&report);
            if report.ending == Ending::Finished {
                run.stats.engine = Engine::Sampling;
                self.last = Some(Box::new(Sampled { list, flow }));
                return Ok((run.value.to_wide(), run.stats));
            }
            run.passes = Some(report.ending);
            carried = flow.carried;
        } else if let Some(terminals) = self.terminals_to_fold(question) {
            self.last = Some(Box::new(FoldedFlow::new(self.network.folded(terminals), &mut run)?));
            return Ok((run.value.to_wide(), run.stats));
        }
        let engines = self.engines.get_or_insert_with(|| Workspace::new(Arc::clone(self.network.arranged())));
        engines.solve_from(carried, run)
    }

    fn answer(&self) -> &dyn Answered {
        match (&self.last, &self.engines) {
            (Some(last), _) => &**last,
            (None, engines) => engines.as_ref().expect("a question has been answered"),
        }
    }

    fn release_scratch(&mut self) {
        self.engines.take_if(|_| self.last.is_some());
        if let Some(engines) = &mut self.engines {
            engines.release_scratch();
        }
    }
}

impl<W: Word> Answered for Sampled<W> {
    fn arcs(&self) -> Arc<dyn Arcs> {
        Arc::clone(&self.list) as _
    }

    fn capacity(&self, arc: u32) -> Wide {
        self.list.capacity[arc as usize].to_wide()
    }

    fn flow(&self, arc: u32, is_reversed: bool) -> Wide {
        self.flow.along(arc, is_reversed).to_wide()
    }

    fn source_side(&self, _: &[u32]) -> Bits {
        self.flow.source_side(&self.list)
    }
}
