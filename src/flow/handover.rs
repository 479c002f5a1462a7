//! When each strategy stops running blocking flows. The rules use counts, so runs repeat.

use super::sampling::keeps_every_arc;
use super::{Stats, Strategy};
use crate::engine::Round;
use crate::graph::Adjacency;

/// Setting up the sampling structures takes as long as scanning each arc about this often.
const SETUP_SCANS: u64 = 48;
/// Early rounds say little about later ones, so each arc is scanned this often before `Hybrid` judges.
const TRIAL_SCANS: u64 = 10;

/// Below this many slots, setting up the pseudoflow algorithm costs more than it can save.
const TINY_SLOTS: u64 = 1 << 8;
/// A search counts as local if it scans at most one slot in this many.
const LOCAL_SHARE: u64 = 12;
/// A graph counts as sparse up to this many slots a node.
const SPARSE_DEGREE: u64 = 32;
/// How often `Auto` lets blocking flows scan each slot of a sparse unit network.
const SPARSE_SCANS: u64 = 8;

pub(super) struct Handover {
    strategy: Strategy,
    is_unit: bool,
    nodes: u64,
    edges: u64,
    slots: u64,
}

impl Handover {
    pub fn new(strategy: Strategy, graph: &Adjacency, is_unit: bool) -> Self {
        let (nodes, edges, slots) =
            (graph.node_count() as u64, graph.edge_count() as u64, graph.slot_count() as u64);
        Self { strategy, is_unit, nodes, edges, slots }
    }

    /// How many slots the next round's search may scan, or `None` to hand over now.
    pub fn budget<S>(&self, stats: &Stats, last: Option<&Round<S>>) -> Option<u64> {
        match self.strategy {
            Strategy::BlockingFlow => Some(u64::MAX),
            Strategy::Balanced | Strategy::Pseudoflow => None,
            Strategy::Hybrid => (!self.sampling_is_due(stats, last)).then_some(u64::MAX),
            Strategy::Auto => self.budget_before_pseudoflow(stats, last),
        }
    }

    fn sampling_is_due<S>(&self, stats: &Stats, last: Option<&Round<S>>) -> bool {
        let Some(last) = last else { return false };
        let work_per_path = stats.blocking_work / stats.blocking_paths;
        let work_ahead = work_per_path.saturating_mul(last.narrowest_layer.saturating_sub(last.paths));
        stats.blocking_rounds.pow(2) >= self.nodes
            || !keeps_every_arc(self.nodes as usize, self.edges as usize)
                && stats.blocking_work >= TRIAL_SCANS * self.edges
                && work_ahead > SETUP_SCANS * self.edges
    }

    /// Pseudoflow pays for the whole graph, but only once. Blocking flows win where each round
    /// touches little of it, and on shallow, sparse unit networks, where a few rounds suffice.
    fn budget_before_pseudoflow<S>(&self, stats: &Stats, last: Option<&Round<S>>) -> Option<u64> {
        let is_shallow = !last.is_some_and(Round::is_deep);
        if self.slots <= TINY_SLOTS {
            Some(u64::MAX)
        } else if self.is_unit && self.slots <= SPARSE_DEGREE * self.nodes && is_shallow {
            (stats.blocking_work <= SPARSE_SCANS * self.slots).then_some(u64::MAX)
        } else {
            (stats.blocking_work <= self.slots).then_some(self.slots / LOCAL_SHARE)
        }
    }
}
