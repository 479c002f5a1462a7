//! A network so small that each allocation shows in the time of a call.

use std::sync::{Arc, OnceLock};

use super::network::{AnyNetwork, Arcs};
use super::workspace::{Answered, AnyWorkspace, Workspace};
use super::{Question, Run};
use crate::engine::{EdgeList, Network, TinyFlow};
use crate::error::Error;
use crate::flow::{Engine, Stats};
use crate::graph::{Adjacency, Bits, Ends};
use crate::number::{Amount, Wide, Word};
use crate::progress::{Monitor, Stage};

pub(in crate::flow) struct TinyNetwork<W> {
    list: EdgeList<W>,
    /// For the other engines.
    arranged: OnceLock<Arc<Network<W>>>,
}

impl<W: Word> TinyNetwork<W> {
    pub fn new(list: EdgeList<W>) -> Self {
        Self { list, arranged: OnceLock::new() }
    }

    fn arranged(&self) -> &Arc<Network<W>> {
        self.arranged.get_or_init(|| Arc::new(self.list.clone().into_network()))
    }
}

impl<W: Word> Arcs for TinyNetwork<W> {
    fn ends(&self, arc: u32) -> Ends {
        self.list.ends.get(arc)
    }
}

impl<W: Word> AnyNetwork for TinyNetwork<W> {
    fn graph(&self) -> &Arc<Adjacency> {
        &self.arranged().graph
    }

    fn capacity(&self, edge: u32) -> Wide {
        self.list.capacity[edge as usize].to_wide()
    }

    fn workspace(self: Arc<Self>) -> Arc<dyn AnyWorkspace> {
        Arc::new(TinyWorkspace { network: self, flow: None, engines: None })
    }
}

struct TinyWorkspace<W: Word> {
    network: Arc<TinyNetwork<W>>,
    /// The last answer, unless `engines` has it.
    flow: Option<TinyFlow<W>>,
    engines: Option<Box<Workspace<W>>>,
}

impl<W: Word> TinyWorkspace<W> {
    fn tiny_flow(&self) -> &TinyFlow<W> {
        self.flow.as_ref().expect("it answers only with a flow of its own")
    }
}

impl<W: Word> AnyWorkspace for TinyWorkspace<W> {
    fn solve(&mut self, question: &Question<'_>, monitor: &mut Monitor<'_>) -> Result<(Wide, Stats), Error> {
        self.flow = None;
        let (mut run, mut carried) = (Run::<W>::new(question, monitor), Vec::new());
        if question.uses_engines_of_auto() {
            run.monitor.report(Stage::BlockingFlow, 0, None)?;
            let flow = TinyFlow::new(&self.network.list, question.terminals, run.wanted());
            run.stats.engine = Engine::ShortestPaths;
            run.value = flow.value;
            if !question.acyclic {
                self.flow = Some(flow);
                return Ok((run.value.to_wide(), run.stats));
            }
            carried = flow.carried(&self.network.list);
        }
        let new_engines = || Box::new(Workspace::new(Arc::clone(self.network.arranged())));
        self.engines.get_or_insert_with(new_engines).solve_from(carried, run)
    }

    fn answer(&self) -> &dyn Answered {
        match &self.engines {
            Some(engines) if self.flow.is_none() => &**engines,
            _ => self,
        }
    }

    fn release_scratch(&mut self) {}
}

impl<W: Word> Answered for TinyWorkspace<W> {
    fn arcs(&self) -> Arc<dyn Arcs> {
        Arc::clone(&self.network) as _
    }

    fn capacity(&self, arc: u32) -> Wide {
        self.network.list.capacity[arc as usize].to_wide()
    }

    fn flow(&self, arc: u32, is_reversed: bool) -> Wide {
        self.tiny_flow().along(&self.network.list, arc, is_reversed).to_wide()
    }

    fn source_side(&self, _: &[u32]) -> Bits {
        self.tiny_flow().source_side()
    }
}
