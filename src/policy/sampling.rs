//! How large the next sample should be, and when a strategy leaves the paper's loop.
//!
//! Between two samples, `Hybrid` balances once, and `Balanced` until the next sample proves balanced too. `Auto` guesses
//! in place of weights, and stays in the loop only while that is faster than the other engines.
//!
//! A pass takes about a twentieth of the time that adjacency arrays for all edges do. An edge in a sample costs three
//! times what it would in those, since it is built and searched anew for each sample, and balancing it costs far more.

use std::ops::ControlFlow::{self, Break, Continue};

use super::features::LEAST_RATE;
use super::{Ending, Findings, Strategy};
use crate::engine::ScanLimit;
use crate::graph::Side;

/// Each balanced sample draws at least this many times more, so that a cut which needs many edges gets them.
const GROWTH: f64 = 1.5;
const MOST_GROWTH: f64 = 8.0;
/// Where a sample that was balanced once has fallen short, the next is this many times as large.
const AFTER_BALANCING: f64 = 4.0;
/// Most samples are confirmed within this many attempts to balance them.
const USUAL_ATTEMPTS: u64 = 3;
/// The sample is balanced within this. That leaves room, below the 8 of Lemma 13, for its error on the graph's cuts.
pub(crate) const SAMPLE_IMBALANCE: f64 = 5.5;
/// Weights are not confirmed while a single node of the whole graph is beyond this.
pub(crate) const NODE_IMBALANCE: f64 = 7.0;
pub(crate) const MOST_ATTEMPTS: u64 = 24;
/// With fewer multilevel cycles, the next sample falls short too often.
const CYCLES: u64 = 4;

/// Without balancing, no sample keeps more than one edge in this many.
const KEPT_SHARE: usize = 7;
/// A first sample with more than one edge in this many is *expensive*: it pays only if it nearly suffices.
const EXPENSIVE_SHARE: usize = 20;
/// A sample needs about this many edges for each one that carries flow.
const EDGES_PER_CARRIER: f64 = 12.0;
/// This many samples cost about as much as building the arrays, so sampling in vain at most doubles the time.
const MOST_SAMPLES: u64 = 8;

/// Building a sample and Dinic's rounds in it may together touch each of its edges this often. A deep
/// sample would take hundreds of touches.
const DINIC_TOUCHES: u64 = 3;
/// No search takes this many scans. The limit only ends a round in which many paths walk one long corridor.
const ROUND_SCANS: u64 = 16;

/// A sample with less than this share of the least cut seen says little about the flow, since that cut may be far from minimum.
const LEAST_SHARE: f64 = 0.1;
/// An expensive first sample is given up if Dinic's rounds in it find less than this share of that cut.
const LEAST_FIRST_GAIN: f64 = 0.25;
/// From this share of the least cut on, finishing is cheaper than starting anew, however many edges the flow has taken.
const MOSTLY: f64 = 0.9;
/// A path through one expander's sample has up to about this many edges. More mean narrow cuts on the way.
const SHALLOW: u32 = 8;

/// At first the search gets this many times as many edges as are balanced. A check makes a further sample dearer.
pub(crate) fn first_spare(strategy: Strategy) -> f64 {
    if strategy == Strategy::Balanced { 3.0 } else { 2.0 }
}

/// The first rate rises while the sample stays under a fiftieth of the edges, which is cheaper than a second sample.
pub(crate) fn first_rate(busy_nodes: usize, edge_count: usize) -> f64 {
    ((edge_count / busy_nodes.max(1) / 50) as f64).clamp(LEAST_RATE, GROWTH * LEAST_RATE)
}

/// The factor on the rate after this attempt. Where many fail, or the sample `was_wrong` about a node, it is too small.
pub(crate) fn growth_after(attempt: u64, was_wrong: bool) -> f64 {
    if was_wrong || attempt >= USUAL_ATTEMPTS { GROWTH } else { 1.0 }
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
    /// For the next round in a sample of so many `arcs`, with the work `spent` on earlier ones.
    pub fn limit(self, arcs: u64, spent: Option<u64>) -> Option<ScanLimit> {
        spent
            .is_none_or(|spent| arcs + spent <= self.work)
            .then(|| ScanLimit::at_any_depth(ROUND_SCANS * arcs))
    }

    pub fn gives_up(self, gained: f64) -> bool {
        gained < self.least_gain
    }

    /// For the pseudoflow algorithm, when it takes over. A sample is too small to repay a choice of direction.
    pub fn findings() -> Findings {
        Findings { moving: Some(Side::Source), ..Findings::default() }
    }
}

/// Factors for the next sample: on the edges that are balanced, and on how many more are searched.
pub(crate) struct Growth {
    pub rate: f64,
    pub spare: f64,
}

/// Where the samples so far have got.
#[derive(Clone, Copy)]
pub(crate) struct SamplingProgress {
    pub strategy: Strategy,
    pub nodes: usize,
    pub edges: usize,
    pub sparse_edges: usize,
    pub samples: u64,
    /// The edges of the sample, and those of them with flow.
    pub kept: usize,
    pub carrying: usize,
    /// The flow over the least cut seen.
    pub share_found: f64,
}

impl SamplingProgress {
    /// Whether the sample is most of the graph.
    pub fn is_most(self) -> bool {
        2 * self.kept > self.edges
    }

    /// The edges outside the dense cores do not count, since any engine has to search them.
    fn is_expensive(self) -> bool {
        self.kept > self.sparse_edges + self.edges / EXPENSIVE_SHARE
    }

    pub fn is_too_large(self) -> bool {
        match self.strategy {
            Strategy::Hybrid => self.is_most(),
            Strategy::Balanced => false,
            _ => self.kept > self.edges / KEPT_SHARE,
        }
    }

    /// `bound` is the least cut seen.
    pub fn budget(self, bound: f64) -> SampleBudget {
        let may_give_up = self.strategy == Strategy::Auto && self.samples == 0 && self.is_expensive();
        let least_gain = if may_give_up { LEAST_FIRST_GAIN * bound } else { 0.0 };
        SampleBudget { work: DINIC_TOUCHES * self.kept as u64, least_gain }
    }

    /// Whether to go on once a sample holds no further path, and with how many more edges. The last had this `spare`.
    pub fn judge(self, spare: f64) -> ControlFlow<Ending, Growth> {
        let (kept, edges) = (self.kept as f64, self.edges as f64);
        // The whole flow needs as many more edges than the sample's as it is larger.
        let carrying = self.carrying.saturating_sub(self.sparse_edges) as f64;
        let needed = EDGES_PER_CARRIER * carrying / self.share_found.max(LEAST_SHARE);
        let is_far = self.share_found < MOSTLY;
        let is_thick = is_far && 2.0 * needed > edges;
        // Twice what the missing flow suggests is enough.
        let growth = (needed / kept).min(2.0 / self.share_found).clamp(GROWTH, MOST_GROWTH);
        let growth =
            if self.strategy == Strategy::Hybrid && self.samples > 1 { AFTER_BALANCING } else { growth };
        // About half of the edges with flow were spares, and bring no further ones.
        let would_be_most = 2.0 * growth * spare * (kept - carrying / 2.0) > edges;
        match self.strategy {
            Strategy::Auto if is_thick || is_far && self.samples == 1 && self.is_expensive() => {
                Break(Ending::TooThick)
            }
            Strategy::Auto if self.samples >= MOST_SAMPLES => Break(Ending::TooManySamples),
            Strategy::Hybrid if is_thick => Break(Ending::TooThick),
            Strategy::Hybrid if would_be_most => Break(Ending::TooManySamples),
            // The next flow would take most spares, and unbalance a sample that has not grown with it.
            Strategy::Balanced if needed > GROWTH * kept || would_be_most => {
                Continue(Growth { rate: growth.min(edges / kept).max(GROWTH), spare: 1.0 })
            }
            _ => Continue(Growth { rate: 1.0, spare: growth }),
        }
    }

    /// How many missing arcs are drawn, beyond those that each node gets at this `rate`.
    pub fn missing_to_draw(self, rate: f64) -> usize {
        ((rate * self.nodes as f64 / 3.0) as usize).max(self.edges / 50)
    }

    /// The most multilevel cycles for this `attempt` to balance the sample. Once most of the flow is found, rough weights
    /// find the rest.
    pub fn cycles(self, attempt: u64) -> u64 {
        let usual = if self.share_found < 0.5 { CYCLES } else { CYCLES / 2 };
        usual + CYCLES * attempt.saturating_sub(USUAL_ATTEMPTS)
    }

    /// Whether expander layers guide the draw after this `attempt` to balance. They cost more than balancing does, and
    /// only sparse cuts that are even need them. Repairs mostly find those too, but only once they are saturated.
    pub fn has_layers(self, attempt: u64) -> bool {
        match self.strategy {
            Strategy::Balanced => attempt == USUAL_ATTEMPTS || attempt == 0 && self.samples == 0,
            _ => self.samples >= 2,
        }
    }

    /// How many of its steepest arcs each node adds on either side, if a guess is worth a pass: about a fiftieth of all
    /// edges. The missing arcs are sure to help, so guesses must not crowd them out.
    pub fn guesses(self) -> Option<usize> {
        let per_node = (self.edges / self.nodes / 100).clamp(2, 6);
        let kept = self.kept + 2 * per_node * self.nodes.saturating_sub(self.sparse_edges);
        (self.carrying > 0 && !Self { kept, ..self }.is_too_large()).then_some(per_node)
    }

    /// Whether a guess goes for narrow cuts, and not for arcs against the prevailing direction. Later, the two take turns.
    pub fn seeks_bottlenecks(self, depth: u32) -> bool {
        depth > SHALLOW && (self.samples <= 2 || self.samples % 2 == 0)
    }
}
