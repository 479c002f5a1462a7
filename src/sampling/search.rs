//! The search for paths in a sample.

use super::flow::ThinFlow;
use crate::balance::{Kept, Sample, TwoWay};
use crate::engine::{Advance, Dinic, DinicEffort, Round, Status};
use crate::error::Error;
use crate::graph::{Bits, Terminals};
use crate::number::{Amount, Word};
use crate::policy::Plan;
use crate::policy::sampling::SampleBudget;
use crate::progress::Monitor;
use crate::residual::{Carried, FlowState, Network};
use crate::solve::{Engine, Executor, Stats};

/// With this factor, every capacity of a word fits an `f32`.
pub(super) fn weight_per_capacity<W: Word>() -> f64 {
    if size_of::<W>() > size_of::<i128>() { 1e-32 } else { 1.0 }
}

#[inline(always)]
pub(super) fn base_weight<W: Word>(capacity: W) -> f32 {
    (capacity.approximate() * weight_per_capacity::<W>()) as f32
}

/// The flow so far. Only edges of the sample carry any.
pub(super) struct SampledFlow<W: Word> {
    /// The edges of the last sample that was searched.
    selection: Network<W>,
    /// Their numbers in the whole network.
    selected: Vec<u32>,
    pub state: FlowState<W>,
    /// By position in the sample.
    pub carried: Vec<Carried<W>>,
    /// The one that finished the last search.
    pub engine: Engine,
}

/// What one search did.
pub(super) struct Found {
    pub paths: u64,
    pub rounds: u64,
    pub work: u64,
    pub is_given_up: bool,
}

impl<W: Word> SampledFlow<W> {
    pub fn zero(network: &Network<W>, terminals: &Terminals) -> Self {
        let selection = network.select(&[]);
        let state = FlowState::of_flow(selection.zero_flow(), terminals.clone(), W::Sum::ZERO, W::UNLIMITED);
        Self { selection, selected: Vec::new(), state, carried: Vec::new(), engine: Engine::BlockingFlow }
    }

    /// Adds paths in the `kept` edges until none is left, or the value is `limit`: blocking flows first, and then
    /// pseudoflow. The paths are flipped in `kept`.
    pub fn search(
        &mut self,
        network: &Network<W>,
        kept: &mut [Kept],
        limit: W::Sum,
        budget: SampleBudget,
        monitor: &mut Monitor<'_>,
    ) -> Result<Found, Error> {
        // Memory would peak with the old sample beside the new.
        self.state.residual = network.select(&[]).zero_flow();
        self.selected = kept.iter().map(|kept| kept.edge).collect();
        self.selection = network.select(&self.selected);
        (self.state.residual, self.state.limit) = (self.selection.zero_flow(), limit);
        self.selection.carry(self.carried.clone(), &mut self.state.residual);

        let (pass, before) = (self.state.residual.graph().arc_count() as u64, self.state.supplied);
        let mut dinic = Dinic::default();
        self.engine = Engine::BlockingFlow;
        let scans = |effort: &DinicEffort, last: Option<&Round<W::Sum>>| {
            budget.limit(pass, last.map(|_| effort.work))
        };
        let Advance { status, mut work } = dinic.advance(&mut self.state, &scans, monitor)?;
        let is_given_up =
            status == Status::Paused && budget.gives_up((self.state.supplied - before).to_f64());
        if status == Status::Paused && !is_given_up {
            let mut finish = Stats::default();
            Executor { findings: SampleBudget::findings(), ..Executor::new(&mut finish, monitor) }
                .execute(Plan::OnlyPseudoflow, &mut self.state)?;
            self.state.make_flow(monitor)?;
            (work, self.engine) = (work + pass + finish.work(), finish.engine);
        }
        self.flip(kept);
        Ok(Found { paths: dinic.effort.paths, rounds: dinic.effort.rounds, work: pass + work, is_given_up })
    }

    /// The flow by the edges of the whole `network`.
    pub fn finish(self, network: &Network<W>) -> ThinFlow<W> {
        let mut carried = self.selection.carried(&self.state.residual);
        carried.iter_mut().for_each(|carried| carried.edge = self.selected[carried.edge as usize]);
        carried.sort_by_key(|carried| carried.edge);
        let reached = self.state.residual.reach(self.state.terminals.sources());
        let is_carrying = Bits::of(network.edges.len(), carried.iter().map(|carried| carried.edge));
        ThinFlow { value: self.state.supplied, carried, is_carrying, reached }
    }

    /// Drops the edges of `sample` from position `first` on, unless they have flow.
    pub fn drop_idle(&mut self, sample: &mut Sample<'_>, first: usize) {
        let has_flow = Bits::of(sample.kept.len(), self.carried.iter().map(|carried| carried.edge));
        sample.retain(|position| position < first || has_flow.contains(position as u32));
        let moved = self.carried.iter_mut().filter(|carried| carried.edge as usize >= first);
        (first as u32..).zip(moved).for_each(|(position, carried)| carried.edge = position);
    }

    /// Gives each of the `kept` edges its residual capacities as its base weights.
    fn flip(&mut self, kept: &mut [Kept]) {
        let earlier = std::mem::replace(&mut self.carried, self.selection.carried(&self.state.residual));
        let taken_back = earlier.into_iter().map(|carried| Carried { amount: W::ZERO, ..carried });
        for Carried { edge, is_reversed, amount } in taken_back.chain(self.carried.iter().copied()) {
            let capacity = self.selection.capacity[edge as usize];
            let against = if self.selection.edges.directed { amount } else { capacity + amount };
            let own = TwoWay {
                forward: base_weight(capacity - amount).into(),
                backward: base_weight(against).into(),
            };
            kept[edge as usize].own = if is_reversed { own.reversed() } else { own };
        }
    }
}
