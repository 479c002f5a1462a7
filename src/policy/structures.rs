//! When `Hybrid` builds the dynamic structures, and for how long (Corollary 2).
//!
//! Sampling gets a turn only when the call has already cost half of what setting it up will. It keeps
//! the turn while it spends no more than the set-up or the call so far, plus the price of blocking
//! flows for each path that it finds. It gets another when blocking flows have doubled their work. So the
//! call takes at most a constant times the better of the two methods. All of this is counted in the
//! arcs that a round scans.

use super::{Ending, Findings};
use crate::engine::{DinicEffort, Round};
use crate::graph::Adjacency;
use crate::number::Amount;

/// A sample draws this many times ln n arcs for each unit of leverage.
const RATE: f64 = 1.25;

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

/// Whether a sample would keep about every arc, so that no weights could thin the graph.
pub(crate) fn keeps_every_arc(node_count: usize, arc_count: usize) -> bool {
    arc_count as f64 <= usual_rate(node_count, arc_count) * node_count as f64
}

/// The arcs that a sample draws for each unit of leverage. With parallel arcs there can be far more samples than nodes, and misses must be rare among them.
pub(crate) fn usual_rate(node_count: usize, arc_count: usize) -> f64 {
    RATE * libm::log(node_count.max(arc_count.isqrt()) as f64).max(2.0)
}

/// The work after which sampling gives up: `fixed`, and `per_path` for each path that it has found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub fixed: u64,
    pub per_path: u64,
}

impl Allowance {
    pub const UNLIMITED: Self = Self { fixed: u64::MAX, per_path: 0 };

    /// That of the next turn on `graph`.
    pub fn of_turn(graph: &Adjacency, findings: &Findings) -> Self {
        let turns = Turns::new(graph, findings);
        let scans = turns.work_of_the_call(&findings.dinic).max(turns.setup);
        Self {
            fixed: (scans / SCANS_PER_TOUCH).saturating_sub(findings.structures_work),
            per_path: work_per_path(&findings.dinic) / SCANS_PER_TOUCH,
        }
    }
}

pub(super) struct Turns {
    nodes: u64,
    snapshot: u64,
    setup: u64,
    /// The work of the call, sampling aside, before which sampling gets no turn.
    threshold: u64,
}

impl Turns {
    pub fn new(graph: &Adjacency, findings: &Findings) -> Self {
        let (nodes, edges) = (graph.node_count() as u64, graph.edge_count as u64);
        if keeps_every_arc(graph.node_count(), graph.edge_count)
            || findings.structures == Some(Ending::TooSparse)
        {
            return Self { nodes, snapshot: 0, setup: u64::MAX, threshold: u64::MAX };
        }
        let dense_nodes = graph.nodes().filter(|&node| graph.arcs(node).len() >= DENSE_ARCS).count();
        let setup = SCANS_PER_TOUCH * (SETUP_TOUCHES * edges + TOUCHES_PER_DENSE_NODE * dense_nodes as u64);
        let mut turns = Self { nodes, snapshot: SNAPSHOT_SCANS * edges, setup, threshold: setup / 2 };
        if findings.structures.is_some() {
            let sampling = SCANS_PER_TOUCH * findings.structures_work + setup;
            turns.threshold = 2 * turns.work_of_the_call(&findings.dinic).max(sampling);
        }
        turns
    }

    /// When the flow that may be left would cost more than the set-up; or after √n rounds, as in the
    /// paper, if those have cost twice that.
    pub fn sampling_is_due<S: Amount>(&self, effort: &DinicEffort, last: Option<&Round<S>>) -> bool {
        let Some(last) = last.filter(|_| self.work_of_the_call(effort) >= self.threshold) else {
            return false;
        };
        let work_ahead =
            work_per_path(effort).saturating_mul(last.narrowest_layer.saturating_sub(last.paths));
        work_ahead > self.setup || effort.rounds.pow(2) >= self.nodes && effort.work >= 2 * self.setup
    }

    fn work_of_the_call(&self, effort: &DinicEffort) -> u64 {
        self.snapshot + effort.work
    }
}

fn work_per_path(effort: &DinicEffort) -> u64 {
    effort.work / effort.paths.max(1)
}
