//! When `Hybrid` builds the dynamic structures, and for how long (Corollary 2). It asks only after passes have failed
//! to finish the flow in a dense graph.
//!
//! The *forecast* is what a path has cost Dinic's algorithm so far, times the paths that seem to be left. The rounds
//! are *expensive* if that exceeds the cost of setting the structures up, and those paths are few and short enough for a
//! sample to hold. Rounds that are not expensive soon hand over to the pseudoflow algorithm. Expensive ones go on for a while, since
//! the flow may still end early. Then sampling may spend the forecast, and the pseudoflow algorithm finds what is left.

use super::passes::THICK_SHARE;
use crate::engine::DinicEffort;

/// A sample draws this many times ln n arcs for each unit of leverage.
const RATE: f64 = 1.25;

/// Balancing for the next sample costs more than drawing it, so each is up to this many times the last,
const GROWTH: f64 = 2.0;
/// until it has this share of all arcs.
const LARGEST_SHARE: f64 = 0.5;

/// Sampling computes with floats where a round tests a bit. So an arc that it touches takes as long as this many in a round.
const COST_OF_A_TOUCH: u64 = 10;
/// Setting up the structures and proving their balance takes at most as long as this many scans of the arcs.
const SETUP_SCANS: u64 = 128;
/// Rounds go on for this many scans, and expensive ones for this many.
const FIRST_SCANS: u64 = 2;
const EXPENSIVE_SCANS: u64 = 32;
/// A batch of toggles, with the new structures and the check of balance after it, usually costs this many passes over the graph.
const BATCH_PASSES: u64 = 60;

/// Whether a sample would keep about every arc, so that no weights could thin the graph.
pub(crate) fn keeps_every_arc(node_count: usize, arc_count: usize) -> bool {
    arc_count as f64 <= usual_rate(node_count, arc_count) * node_count as f64
}

/// The arcs that a sample draws for each unit of leverage. The chance that it misses a path falls with this rate, and
/// must be small over all samples. Parallel arcs allow far more samples than nodes, so √m counts if it exceeds n.
pub(crate) fn usual_rate(node_count: usize, arc_count: usize) -> f64 {
    RATE * libm::log(node_count.max(arc_count.isqrt()) as f64).max(2.0)
}

/// The factor on the rate after a sample that kept some `arcs` of `all`, and did not finish the flow.
pub(crate) fn rate_growth(arcs: u64, all: u64) -> f64 {
    (LARGEST_SHARE * all as f64 / arcs as f64).clamp(1.0, GROWTH)
}

/// Whether Dinic's algorithm has run long enough to tell which engine should follow it.
pub(super) fn is_hand_over_due(arc_count: u64, effort: &DinicEffort) -> bool {
    let is_expensive = Allowance::after(arc_count, effort).is_some();
    effort.work >= arc_count * if is_expensive { EXPENSIVE_SCANS } else { FIRST_SCANS }
}

/// The work after which sampling gives up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance(u64);

impl Allowance {
    pub const UNLIMITED: Self = Self(u64::MAX);

    /// The allowance after Dinic's algorithm has spent `effort`, or `None` if its rounds are not expensive.
    pub fn after(arc_count: u64, effort: &DinicEffort) -> Option<Self> {
        let forecast = (effort.work / effort.paths.max(1)).saturating_mul(effort.paths_ahead);
        let is_thin =
            THICK_SHARE * (effort.paths_ahead * effort.path_length) as f64 <= (arc_count / 2) as f64;
        (is_thin && forecast > SETUP_SCANS * arc_count).then_some(Self(forecast / COST_OF_A_TOUCH))
    }

    /// Whether sampling may go on after this `work`. If that takes a batch, `pass` is the work of one pass over the graph.
    pub fn covers(self, work: u64, pass: Option<u64>) -> bool {
        work + BATCH_PASSES * pass.unwrap_or(0) <= self.0
    }
}
