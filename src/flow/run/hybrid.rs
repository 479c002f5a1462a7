//! When `Hybrid` builds the dynamic structures, and for how long (Corollary 2).
//!
//! Sampling gets a turn only when the call has already cost half of what setting it up will. It keeps
//! the turn while it spends no more than the set-up or the call so far, plus the price of blocking
//! flows for each path that it finds. It gets another when blocking flows have doubled their work. So the
//! call takes at most a constant times the better of the two methods. All of this is counted in the
//! arcs that a round scans, so runs repeat.

use crate::engine::Round;
use crate::flow::Stats;
use crate::graph::Adjacency;
use crate::number::Amount;
use crate::sampling::structures::{Allowance, keeps_every_arc};

/// The snapshot takes as long as scanning each edge this often.
const SNAPSHOT_SCANS: u64 = 16;
/// Sampling computes with floats where a round tests a bit, so an arc that it touches costs this many scans.
const SCANS_PER_TOUCH: u64 = 4;
/// Setting up touches each edge this often.
const SETUP_TOUCHES: u64 = 12;
/// For each node with this many arcs, it also decomposes sketches, in several layers, and searches the first
/// sample, which costs that many touches. On all but the largest graphs this is most of the set-up.
const DENSE_ARCS: usize = 16;
const TOUCHES_PER_DENSE_NODE: u64 = 4000;

pub(super) struct Turns {
    nodes: u64,
    snapshot: u64,
    setup: u64,
    /// The work of the call, sampling aside, before which sampling gets no turn.
    threshold: u64,
    /// What passes over the list of edges have cost, which is no fault of the structures.
    passes: u64,
}

impl Turns {
    pub fn new(graph: &Adjacency, stats: &Stats) -> Self {
        let passes = stats.setup_work + stats.path_work;
        let (nodes, edges) = (graph.node_count() as u64, graph.edge_count() as u64);
        if keeps_every_arc(graph.node_count(), graph.edge_count()) {
            return Self { nodes, snapshot: 0, setup: u64::MAX, threshold: u64::MAX, passes };
        }
        let dense_nodes = graph.nodes().filter(|&node| graph.arcs(node).len() >= DENSE_ARCS).count();
        let setup = SCANS_PER_TOUCH * (SETUP_TOUCHES * edges + TOUCHES_PER_DENSE_NODE * dense_nodes as u64);
        Self { nodes, snapshot: SNAPSHOT_SCANS * edges, setup, threshold: setup / 2, passes }
    }

    /// When the flow that may be left would cost more than the set-up; or after √n rounds, as in the
    /// paper, if those have cost twice that.
    pub fn sampling_is_due<S: Amount>(&self, stats: &Stats, last: Option<&Round<S>>) -> bool {
        let Some(last) = last.filter(|_| self.work_of_the_call(stats) >= self.threshold) else {
            return false;
        };
        let work_ahead = work_per_path(stats).saturating_mul(last.narrowest_layer.saturating_sub(last.paths));
        work_ahead > self.setup
            || stats.blocking_rounds.pow(2) >= self.nodes && stats.blocking_work >= 2 * self.setup
    }

    pub fn allowance(&self, stats: &Stats) -> Allowance {
        let fixed = self.work_of_the_call(stats).max(self.setup).saturating_sub(self.sampling_scans(stats));
        Allowance { fixed: fixed / SCANS_PER_TOUCH, per_path: work_per_path(stats) / SCANS_PER_TOUCH }
    }

    /// Sampling has lost its turn.
    pub fn note_return(&mut self, stats: &Stats) {
        self.threshold = 2 * self.work_of_the_call(stats).max(self.sampling_scans(stats) + self.setup);
    }

    fn sampling_scans(&self, stats: &Stats) -> u64 {
        SCANS_PER_TOUCH * (stats.setup_work + stats.path_work - self.passes)
    }

    fn work_of_the_call(&self, stats: &Stats) -> u64 {
        self.snapshot + stats.blocking_work
    }
}

fn work_per_path(stats: &Stats) -> u64 {
    stats.blocking_work / stats.blocking_paths.max(1)
}
