//! Answers a question: asks for a plan, builds the form that it names, runs it, and verifies the flow.

use std::sync::Arc;

use crate::engine::{Dinic, TinyFlow};
use crate::error::Error;
use crate::graph::{Bits, Placement, Side, Terminals};
use crate::number::{Amount, Wide, Word};
use crate::policy::{self, Ending, Features, Findings, Form, Goal, Request};
use crate::progress::{Monitor, Stage};
use crate::residual::{FlowState, Network, Residual, cancel_cycles, verify};
use crate::sampling::{self, ThinFlow};
use crate::solve::{Engine, Executor, Stats, Step};

/// A question in the network's own nodes and integers.
pub(super) struct Question<'a> {
    pub terminals: &'a Terminals,
    pub request: Request,
    /// Whether a flow must have no cycles.
    pub acyclic: bool,
    pub seed: u64,
}

/// A [`Network`], whatever its word.
pub(super) trait AnyNetwork: Send + Sync {
    fn capacity(&self, edge: u32) -> Wide;

    /// The `Arc` is not shared, so a solver can change the solution until it becomes a result.
    fn unsolved(self: Arc<Self>) -> Arc<dyn AnySolution>;
}

/// A [`Solution`], whatever its word.
pub(super) trait AnySolution: Send + Sync {
    /// Replaces the last answer, whose memory it reuses. Returns the value.
    fn solve(&mut self, question: &Question<'_>, monitor: &mut Monitor<'_>) -> Result<Wide, Error>;

    fn network(&self) -> &dyn AnyNetwork;

    fn stats(&self) -> &Stats;

    /// The flow along `edge`, or against an undirected one. The goal must have been a flow.
    fn flow(&self, edge: u32, is_reversed: bool) -> Wide;

    /// The smallest source side of a minimum cut.
    fn source_side(&self) -> Bits;

    /// One side of a minimum cut, if the search that proved it has listed that.
    fn listed_side(&self) -> Option<(Side, &[u32])>;
}

pub(super) struct Solution<W: Word> {
    network: Arc<Network<W>>,
    /// `None` before the first question.
    found: Option<StoredFlow<W>>,
    stats: Stats,
    /// Scratch space that the last value or cut has left.
    dinic: Option<Box<Dinic>>,
    questions: u32,
}

/// A flow, in the [`Form`] in which it was found.
enum StoredFlow<W: Word> {
    Tiny(TinyFlow<W>),
    Sampled(ThinFlow<W>),
    Placed(Arc<Placement>, Box<FlowState<W>>),
}

impl<W: Word> AnyNetwork for Network<W> {
    fn capacity(&self, edge: u32) -> Wide {
        self.capacity[edge as usize].to_wide()
    }

    fn unsolved(self: Arc<Self>) -> Arc<dyn AnySolution> {
        Arc::new(Solution::unsolved(self))
    }
}

impl<W: Word> AnySolution for Solution<W> {
    fn solve(&mut self, question: &Question<'_>, monitor: &mut Monitor<'_>) -> Result<Wide, Error> {
        self.stats = Stats::default();
        self.questions = self.questions.saturating_add(1);
        let found = self.find(question, monitor)?;
        Ok(self.finish(found, question, monitor)?.to_wide())
    }

    fn stats(&self) -> &Stats {
        &self.stats
    }

    fn network(&self) -> &dyn AnyNetwork {
        &*self.network
    }

    fn flow(&self, edge: u32, is_reversed: bool) -> Wide {
        let (placement, state) = match self.found() {
            StoredFlow::Tiny(flow) => return flow.along(&self.network, edge, is_reversed).to_wide(),
            StoredFlow::Sampled(flow) => return flow.along(edge, is_reversed).to_wide(),
            StoredFlow::Placed(placement, state) => (placement, state),
        };
        let (ends, position) =
            (self.network.edges.ends.get(edge), placement.position(&self.network.edges, edge));
        let Some(fold) = placement.fold.filter(|fold| fold.contains(ends)) else {
            return state.residual.flow(placement.graph.oriented(position, is_reversed)).to_wide();
        };
        let runs_against = ends.head == fold.source || ends.tail == fold.sink;
        if runs_against == is_reversed {
            state.folded_flow(fold.side_and_node(ends).0, position).to_wide()
        } else {
            Wide::ZERO
        }
    }

    fn source_side(&self) -> Bits {
        match self.found() {
            StoredFlow::Tiny(flow) => flow.source_side(),
            StoredFlow::Sampled(flow) => flow.source_side(&self.network),
            StoredFlow::Placed(_, state) => state.source_side(),
        }
    }

    fn listed_side(&self) -> Option<(Side, &[u32])> {
        let dinic = self.dinic.as_ref()?;
        dinic.closed.map(|side| (side, dinic.reached(side)))
    }
}

impl<W: Word> Solution<W> {
    pub fn unsolved(network: Arc<Network<W>>) -> Self {
        Self { network, found: None, stats: Stats::default(), dinic: None, questions: 0 }
    }

    /// The answer to `question`, from a `state` of all edges to which no flow can be added.
    pub fn of_state(network: Arc<Network<W>>, state: FlowState<W>, question: &Question<'_>) -> Self {
        let found = StoredFlow::Placed(Arc::clone(network.edges.placement()), Box::new(state));
        let mut solution = Self::unsolved(network);
        solution.finish(found, question, &mut Monitor::default()).expect("nothing cancels it");
        solution
    }

    /// The residual graph of the last answer, if it has one with arcs for all edges.
    pub fn take_residual(&mut self) -> Option<Residual<W>> {
        match self.found.take()? {
            StoredFlow::Placed(placement, state) if placement.fold.is_none() => Some(state.residual),
            _ => None,
        }
    }

    /// Asks the policy for a plan, and runs it in the form that it names.
    fn find(&mut self, question: &Question<'_>, monitor: &mut Monitor<'_>) -> Result<StoredFlow<W>, Error> {
        let (mut reusable, network) = (self.take_residual(), &*self.network);
        let Question { terminals, request, acyclic, seed } = *question;
        let stats = &mut self.stats;
        let limit = W::Sum::from_wide(request.limit.min(W::UNLIMITED.to_wide()));
        let mut features = Features::of(network, terminals, &request, self.questions);
        let options = sampling::Options {
            strategy: request.strategy,
            is_unit: request.is_unit,
            acyclic,
            seed,
            sparse_edges: features.sparse_edges.unwrap_or(0),
            most_attempts: policy::sampling::MOST_ATTEMPTS,
        };
        let form = policy::form(&request, &features);

        // These two forms need no arrays. Where they leave something to do, their flow carries over.
        let (mut carried, mut value) = (Vec::new(), W::Sum::ZERO);
        if form == Form::Tiny {
            monitor.report(Stage::BlockingFlow, 0, None)?;
            let flow = TinyFlow::new(network, terminals, limit);
            stats.record(Step {
                engine: Engine::ShortestPaths,
                work: flow.work,
                reason: "the graph is tiny",
            });
            if !acyclic {
                return Ok(StoredFlow::Tiny(flow));
            }
            (carried, value) = (flow.carried(network), flow.value);
        } else if form == Form::Samples {
            let (ending, flow) = sampling::augment(network, terminals, limit, options, stats, monitor)?;
            if ending == Ending::Finished {
                return Ok(StoredFlow::Sampled(flow));
            }
            (carried, value, features.passes) = (flow.carried, flow.value, Some(ending));
        }

        let (placement, mut state) = if let Form::Folded(fold) = form {
            let (placement, state) = network.folded(fold);
            stats.folded_edges = (network.edges.len() - placement.graph.edge_count) as u64;
            (placement, Box::new(state))
        } else {
            reusable.iter_mut().for_each(Residual::reset);
            let mut residual = reusable.unwrap_or_else(|| network.zero_flow());
            network.carry(carried, &mut residual);
            let state = Box::new(FlowState::of_flow(residual, terminals.clone(), value, limit));
            (Arc::clone(network.edges.placement()), state)
        };
        let (findings, dinic) = (Findings::default(), self.dinic.take().unwrap_or_default());
        let mut executor = Executor { features, findings, stats, dinic, monitor };
        if form != Form::Tiny {
            executor.execute(policy::plan(&request, &features, form), &mut state)?;
        }
        self.dinic = Some(executor.dinic).filter(|_| request.goal == Goal::Cut);
        Ok(StoredFlow::Placed(placement, state))
    }

    /// Every answer ends here. If the goal is a flow, this makes one of `found`, and debug builds verify it. Returns the
    /// value.
    fn finish(
        &mut self,
        mut found: StoredFlow<W>,
        question: &Question<'_>,
        monitor: &mut Monitor<'_>,
    ) -> Result<W::Sum, Error> {
        let wants_flow = question.request.goal == Goal::Flow;
        let value = match &mut found {
            StoredFlow::Tiny(flow) => flow.value,
            StoredFlow::Sampled(flow) => flow.value,
            StoredFlow::Placed(_, state) if wants_flow => {
                // A flow goes to a result, which asks no further questions.
                state.residual.release_scratch();
                self.stats.recovery_work += state.make_flow(monitor)?;
                if question.acyclic {
                    self.stats.recovery_work += cancel_cycles(&mut state.residual, monitor)?;
                }
                state.value()
            }
            StoredFlow::Placed(_, state) => state.value(),
        };
        self.found = Some(found);
        debug_assert_eq!(if wants_flow { self.verify(question, value) } else { Ok(()) }, Ok(()));
        Ok(value)
    }

    fn verify(&self, question: &Question<'_>, value: W::Sum) -> Result<(), &'static str> {
        let source_side = (value.to_wide() < question.request.limit).then(|| self.source_side());
        let flow = |edge: u32, is_reversed: bool| W::from_wide(self.flow(edge, is_reversed));
        verify(&self.network, question.terminals, &flow, value, source_side.as_ref())
    }

    fn found(&self) -> &StoredFlow<W> {
        self.found.as_ref().expect("a question has been answered")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Edges, Ends};
    use crate::policy::Strategy;
    use crate::random::Random;

    /// Waiting is free in a time-expanded network, so paths come in every length.
    #[test]
    fn local_flows_with_paths_of_many_lengths_leave_dinic() {
        let (places, steps, mut random) = (8, 120, Random::new(1));
        let waits = (0..places).map(|place| (place, places + place, 1_000_000));
        let trips = (0..5 * places)
            .map(|_| (random.below(places), places + random.below(places), 1 + random.below(30)));
        let step: Vec<(u32, u32, u32)> = waits.chain(trips).collect();
        let at = |time: u32| {
            step.iter().map(move |&(tail, head, capacity)| {
                (Ends { tail, head }.map(|node| time * places + node), capacity)
            })
        };
        let (ends, capacity) = (0..steps).flat_map(at).unzip();
        let edges = Arc::new(Edges::new((places * (steps + 1)) as usize, Vec::into(ends), false, false));
        let network = Arc::new(Network { edges, capacity: Vec::into(capacity) });

        let mut work = [0; 2];
        for _ in 0..30 {
            let source = random.below(places * steps);
            let terminals = &Terminals::Pair([source, source + 1 + random.below(places - 1)]);
            let [local, alone] = [true, false].map(|is_local| {
                let request = Request {
                    strategy: Strategy::BlockingFlow,
                    goal: Goal::Flow,
                    limit: Wide::MAX,
                    is_unit: false,
                    is_local,
                };
                let mut solution = Solution::unsolved(Arc::clone(&network));
                let value = solution.solve(
                    &Question { terminals, request, acyclic: false, seed: 0 },
                    &mut Monitor::default(),
                );
                work[usize::from(is_local)] += solution.stats.work();
                value.unwrap()
            });
            assert_eq!(local, alone);
        }
        assert!(2 * work[1] < work[0], "{work:?}");
    }
}
