//! When `Hybrid` builds the dynamic structures, and for how long (Corollary 2).
//!
//! Dinic's algorithm and sampling take *turns*. Sampling gets its first when the call has already cost half of what
//! setting it up will. It may then spend the larger of the set-up and the call so far, and for each path that it finds,
//! what a path has cost Dinic's algorithm on average. It gets another turn when that algorithm has doubled its work. So
//! the call takes at most a constant times the better of the two methods. All costs are in arcs scanned by a round.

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
/// A node with this many arcs adds to the expander decompositions and to the first sample.
const DENSE_ARCS: usize = 16;
/// Each such node costs the set-up this many touches, which on all but the largest graphs is most of it.
const TOUCHES_PER_DENSE_NODE: u64 = 4000;
/// A batch of toggles, and the new structures after it, usually cost this many passes over the graph.
const BATCH_PASSES: u64 = 160;

/// Whether a sample would keep about every arc, so that no weights could thin the graph.
pub(crate) fn keeps_every_arc(node_count: usize, arc_count: usize) -> bool {
    arc_count as f64 <= usual_rate(node_count, arc_count) * node_count as f64
}

/// The arcs that a sample draws for each unit of leverage. The chance that it misses a path falls with this rate, and
/// must be small over all samples. Parallel arcs allow far more samples than nodes, so √m counts if it exceeds n.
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

    /// Whether sampling may go on after this `work`, which found so many `paths`. If that takes a batch, `pass` is the
    /// work of one pass over the graph.
    pub fn covers(self, work: u64, paths: u64, pass: Option<u64>) -> bool {
        work + BATCH_PASSES * pass.unwrap_or(0)
            <= self.fixed.saturating_add(self.per_path.saturating_mul(paths))
    }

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

pub(crate) struct Turns {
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

    /// Whether the work that Dinic's algorithm seems to have left exceeds the set-up; or whether it has run √n rounds,
    /// as in the paper, and those have cost twice the set-up.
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
