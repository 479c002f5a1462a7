//! How large the next sample should be, and when passes stop paying.
//!
//! A pass takes about a thirtieth of the time that adjacency arrays for all edges do. An edge in a sample
//! costs three times what it would in those, since it is built and searched anew for each sample.
//!
//! An edge's *leverage* is its capacity over that of all edges at one of its ends, whichever has less. An edge *climbs*
//! if it leads from a lower to a higher potential; `sampling/passes/` says where the potentials come from.

use std::ops::ControlFlow;

use super::features::LEAST_RATE;
use super::{Ending, Findings};
use crate::graph::Side;

/// Each sample draws this many times more, so that a cut which needs many edges gets them.
const GROWTH: f64 = 1.5;
/// If at most one edge in this many climbs, all of them are taken: each may be needed to cross a saturated cut.
const FEW_CLIMBING: u64 = 50;

/// No sample keeps more than one edge in this many.
const KEPT_SHARE: usize = 7;
/// A first sample with more than one edge in this many is *expensive*: it pays only if it nearly suffices.
const EXPENSIVE_SHARE: usize = 20;
/// A flow is *thick* if it needs more than one edge in this many. Its samples would be several times that.
pub(super) const THICK_SHARE: f64 = 25.0;
/// This many samples cost about as much as building the arrays, so sampling in vain at most doubles the time.
const MOST_SAMPLES: u64 = 8;

/// Building a sample and Dinic's rounds in it may together touch each of its edges this often. A deep
/// sample would take hundreds of touches.
const DINIC_TOUCHES: u64 = 3;

/// A sample with less than this share of the least cut seen says little about the flow, since that cut may be far from minimum.
const LEAST_SHARE: f64 = 0.1;
/// An expensive first sample is given up if Dinic's rounds in it find less than this share of that cut.
const LEAST_FIRST_GAIN: f64 = 0.25;
/// From this share of the least cut on, finishing is cheaper than starting anew, however many edges the flow has taken.
const MOSTLY: f64 = 0.9;
/// A path through one expander's sample has up to about this many edges. More mean narrow cuts on the way.
const SHALLOW: u32 = 8;

/// The first rate rises while the sample stays under a fiftieth of the edges, which is cheaper than a second sample.
pub(crate) fn first_rate(node_count: usize, edge_count: usize) -> f64 {
    ((edge_count / node_count / 50) as f64).clamp(LEAST_RATE, GROWTH * LEAST_RATE)
}

/// How many of its steepest edges each node adds on either side: about a fiftieth of all edges. On a
/// denser graph, more of them are cheaper than another pass.
pub(crate) fn steep_edges(node_count: usize, edge_count: usize) -> usize {
    (edge_count / node_count / 100).clamp(2, 6)
}

pub(crate) fn is_too_large(kept: usize, edges: usize) -> bool {
    kept > edges / KEPT_SHARE
}

/// The edges outside the dense cores do not count, since any engine has to search them.
fn is_expensive(kept: usize, sparse_edges: usize, edges: usize) -> bool {
    kept > sparse_edges + edges / EXPENSIVE_SHARE
}

/// When Dinic's rounds in a sample hand over.
#[derive(Clone, Copy)]
pub(crate) struct SampleBudget {
    /// After this much work, the pseudoflow algorithm takes over.
    work: u64,
    /// If the rounds have found less flow than this by then, the sample is given up.
    least_gain: f64,
}

impl SampleBudget {
    /// For a sample of `kept` edges that is never given up.
    pub fn in_full(kept: usize) -> Self {
        Self { work: DINIC_TOUCHES * kept as u64, least_gain: 0.0 }
    }

    /// For a sample of `kept` of the `edges`, after `samples` others. `bound` is the least cut seen.
    pub fn new(samples: u64, kept: usize, sparse_edges: usize, edges: usize, bound: f64) -> Self {
        let is_expensive = samples == 0 && is_expensive(kept, sparse_edges, edges);
        Self { least_gain: if is_expensive { LEAST_FIRST_GAIN * bound } else { 0.0 }, ..Self::in_full(kept) }
    }

    pub fn is_spent(self, work: u64) -> bool {
        work > self.work
    }

    pub fn gives_up(self, gained: f64) -> bool {
        gained < self.least_gain
    }

    /// For the pseudoflow algorithm, when it takes over. A sample is too small to repay a choice of direction.
    pub fn findings() -> Findings {
        Findings { moving: Some(Side::Source), ..Findings::default() }
    }
}

/// Where the samples so far have got. The last holds no further path.
#[derive(Clone, Copy)]
pub(crate) struct SamplingProgress {
    pub nodes: usize,
    pub edges: usize,
    pub sparse_edges: usize,
    pub samples: u64,
    /// The edges of the last sample, and those of them with flow.
    pub kept: usize,
    pub carrying: usize,
    /// The fewest edges on a path in it, if it has any.
    pub depth: Option<u32>,
    /// The flow over the least cut seen.
    pub share_found: f64,
    pub climbing: u64,
}

/// What the next sample lacks, beyond edges across the cuts that are full.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MissingEdges {
    Unknown,
    /// The edges across further narrow cuts.
    Bottlenecks,
    /// The few edges that run against the direction of most others, or least along it.
    RareEdges,
}

impl SamplingProgress {
    pub fn judge(self) -> ControlFlow<Ending> {
        let carrying = self.carrying.saturating_sub(self.sparse_edges);
        // The whole flow needs as many more edges than the sample's as it is larger.
        let is_thick = THICK_SHARE * carrying as f64 > self.share_found.max(LEAST_SHARE) * self.edges as f64;
        let is_expensive = self.samples == 1 && is_expensive(self.kept, self.sparse_edges, self.edges);
        if self.share_found < MOSTLY && (is_thick || is_expensive) {
            ControlFlow::Break(Ending::TooThick)
        } else if self.samples >= MOST_SAMPLES {
            ControlFlow::Break(Ending::OverAllowance)
        } else {
            ControlFlow::Continue(())
        }
    }

    /// `None` takes all edges that climb.
    pub fn rate(self) -> Option<f64> {
        let are_many = FEW_CLIMBING * self.climbing > self.edges as u64;
        are_many.then(|| LEAST_RATE * libm::pow(GROWTH, self.samples as f64))
    }

    /// Each guess costs two passes, so the first samples do without one where they can.
    pub fn missing_edges(self) -> MissingEdges {
        // The edges that climb are sure to help, so guesses must not crowd them out of the sample.
        // A node outside the dense cores adds none, since its edges are kept already.
        let guesses = 2 * steep_edges(self.nodes, self.edges) * self.nodes.saturating_sub(self.sparse_edges);
        match self.depth {
            None => MissingEdges::Unknown,
            _ if is_too_large(self.kept + guesses, self.edges) => MissingEdges::Unknown,
            // Where the search for bottlenecks has not sufficed, it takes turns with the other.
            Some(depth) if depth > SHALLOW && (self.samples <= 2 || self.samples % 2 == 0) => {
                MissingEdges::Bottlenecks
            }
            _ => MissingEdges::RareEdges,
        }
    }
}
