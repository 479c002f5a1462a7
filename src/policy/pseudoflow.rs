//! How the pseudoflow algorithm starts, and when it starts again from fresh labels.
//!
//! An *attempt* starts from *exact* labels, which are distances to a deficit, or from *flat* ones, which are 0 or 1.
//! Excess that cannot reach a deficit is relabelled one step at a time, past all labels in use. After a few scans of
//! that, or once the excess has spread over the whole graph, the other side moves.

use super::Findings;
use super::direction::side_to_move;
use super::rules::Rule;
use crate::engine::pseudoflow::{Attempt, Labels, Limit};
use crate::number::Word;
use crate::residual::FlowState;

/// The scans after which the other side moves, at first. The right side mostly needs under half as many.
const SCANS_PER_ATTEMPT: Limit = Limit { work: 48, relabelling: 8 };
/// Each attempt may cost this many times more than the last, so that the lost labels cost little in all.
const GROWTH: u64 = 4;

/// The last attempt, or the first before any has run.
pub(crate) struct PseudoflowBudget(Attempt);

impl PseudoflowBudget {
    pub fn new<W: Word>(state: &FlowState<W>, findings: &Findings) -> Self {
        let graph = state.residual.graph();
        let roots = if findings.has_searched { state.roots() } else { findings.roots };
        let moving = findings.moving.unwrap_or_else(|| side_to_move(state, roots));
        // On one-way edges, excess with flat labels runs into dead ends, or the long way round a cycle.
        let needs_distances = findings.moving.is_none()
            && !state.residual.is_two_way()
            && findings.settled < roots[moving as usize].count
            && Rule::ExactLabels.is_on();
        let labels = if needs_distances { Labels::Exact } else { Labels::Flat };
        // Where excess finds a deficit nearby, as in an image, one batch of roots at a time stays in the cache.
        let in_batches = findings.are_roots_mixed() && Rule::Batches.is_on();
        let limit = times(SCANS_PER_ATTEMPT, graph.arc_count().max(graph.node_count()) as u64);
        Self(Attempt { labels, moving, in_batches, limit })
    }

    /// The first attempt, or the one after an attempt that reached its limit with this much work.
    pub fn next_attempt(&mut self, last_work: Option<u64>) -> Attempt {
        if let Some(work) = last_work {
            let Attempt { moving, limit, .. } = self.0;
            // Exact labels would have led excess that has spread straight to the deficits.
            let labels = if work > limit.work { Labels::Exact } else { Labels::Flat };
            self.0 = Attempt { labels, moving: moving.opposite(), limit: times(limit, GROWTH), ..self.0 };
        }
        self.0
    }
}

fn times(limit: Limit, factor: u64) -> Limit {
    Limit { work: limit.work.saturating_mul(factor), relabelling: limit.relabelling.saturating_mul(factor) }
}
