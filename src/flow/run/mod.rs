//! Choosing and running engines.

mod direction;
mod excess;
mod folded;
mod handover;
mod hybrid;
mod kept;
mod listed;
mod network;
mod tiny;
mod verify;
mod workspace;

pub(super) use self::kept::{AnyKept, Kept};
pub(super) use self::network::{AnyNetwork, Arcs, ListedNetwork};
pub(super) use self::tiny::TinyNetwork;
pub(super) use self::workspace::{Answered, AnyWorkspace};
use super::{Stats, Strategy};
use crate::engine::{Side, Terminals};
use crate::number::{Amount, Wide, Word};
use crate::progress::Monitor;
use crate::sampling::{Ending, Report, Task};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The value and the source side. The residual graph need not hold a flow.
    Cut,
    Flow,
}

#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub terminals: Terminals<'a>,
    pub goal: Goal,
    /// [`Wide::MAX`] for none.
    pub limit: Wide,
    pub acyclic: bool,
    /// Whether every capacity is 0 or 1.
    pub is_unit: bool,
    pub strategy: Strategy,
    /// Whether [`Strategy::BlockingFlow`] hands over once it has scanned the graph many times.
    pub may_hand_over: bool,
    pub seed: u64,
}

impl Question<'_> {
    /// Only unit capacities bound the rounds of blocking flow, so with others `Hybrid` does as `Auto` does.
    fn uses_engines_of_auto(&self) -> bool {
        self.strategy == Strategy::Auto || self.strategy == Strategy::Hybrid && !self.is_unit
    }
}

/// A flow on its way to the maximum, as the stages of a strategy hand it to each other.
struct Run<'a, 'm, W: Word> {
    pub question: &'a Question<'a>,
    pub value: W::Sum,
    pub limit: W::Sum,
    /// Why passes over the list of edges ended, if any were made.
    pub passes: Option<Ending>,
    /// Whether few paths may fill the arcs at one end.
    pub is_narrow: bool,
    /// A side of the cut that is known to be small, so that what is stranded there has little to search.
    pub small_side: Option<Side>,
    pub stats: Stats,
    pub monitor: &'a mut Monitor<'m>,
}

impl<'a, 'm, W: Word> Run<'a, 'm, W> {
    pub fn new(question: &'a Question<'a>, monitor: &'a mut Monitor<'m>) -> Self {
        let limit = W::Sum::from_wide(question.limit.min(W::UNLIMITED.to_wide()));
        Self {
            question,
            value: W::Sum::ZERO,
            limit,
            passes: None,
            is_narrow: false,
            small_side: None,
            stats: Stats::default(),
            monitor,
        }
    }

    pub fn wanted(&self) -> W::Sum {
        self.limit - self.value
    }

    /// What is left for sampling to do.
    pub fn task(&self) -> Task<'a, W> {
        let Question { terminals, is_unit, seed, .. } = *self.question;
        Task { terminals, wanted: self.wanted(), is_unit, seed }
    }

    pub fn add(&mut self, report: &Report<W>) {
        self.value = self.value + report.gained;
        self.stats.add_sampling(&report.counts);
    }
}
