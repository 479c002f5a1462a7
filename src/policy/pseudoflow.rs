//! How the pseudoflow algorithm starts, and when it starts again from fresh labels.
//!
//! An *attempt* starts from *exact* labels, which are distances to a deficit, or from *flat* ones, which are 0 or 1.
//! Excess that cannot reach a deficit is relabelled one step at a time, past all labels in use. After a few scans of
//! that, or once the excess has spread over the whole graph, the other side moves.

use super::Findings;
use super::direction::side_to_move;
use crate::engine::pseudoflow::{Attempt, Labels, Limit};
use crate::graph::{Adjacency, Ends, probes};
use crate::number::Word;
use crate::residual::FlowState;

/// The scans after which the other side moves, at first. The right side mostly needs under half as many.
const SCANS_PER_ATTEMPT: Limit = Limit { work: 48, relabelling: 8 };
/// Each attempt may cost this many times more than the last, so that the lost labels cost little in all.
const GROWTH: u64 = 4;

/// Excess is *local* unless the roots outnumber the excesses that neighbours have settled by this factor.
const LOCAL_FACTOR: u64 = 16;
/// With more arcs a node than this, paths are short, and exact labels cost more than they save.
const SPARSE_DEGREE: usize = 32;
/// Fewer nodes than this fit the cache in any order.
const LEAST_TO_RENUMBER: usize = 1 << 16;
/// Two nodes are *far* apart if their numbers differ by more than one in this many of all.
const FAR_SHARE: usize = 16;
const PROBES: usize = 256;

pub(crate) struct PseudoflowBudget {
    /// If the nodes should be renumbered, the widest front that the search for their order may have. A wider one
    /// means an expander, whose neighbours no order brings together.
    pub renumbering_front: Option<usize>,
    /// The last attempt, or the first before any has run.
    attempt: Attempt,
    /// The work of one scan.
    scan: u64,
}

impl PseudoflowBudget {
    pub fn new<W: Word>(state: &FlowState<W>, findings: &Findings) -> Self {
        let (residual, graph) = (&state.residual, state.residual.graph());
        let roots = if findings.has_searched { state.roots() } else { findings.roots };
        let moving = findings.moving.unwrap_or_else(|| side_to_move(state, roots));
        let (settled, left) = (findings.settled, roots[moving as usize].count);
        // On one-way edges, excess with flat labels runs into dead ends, or the long way round a cycle.
        let needs_distances = findings.moving.is_none()
            && !residual.is_two_way()
            && settled < left
            && graph.arc_count() < SPARSE_DEGREE * graph.node_count();
        let labels = if needs_distances { Labels::Exact } else { Labels::Flat };
        // Where excess finds a deficit nearby, as in an image, one batch of roots at a time stays in the cache. Where
        // it travels far, as across a map, it must all move together.
        let is_local = settled >= left / LOCAL_FACTOR;
        let renumbers = graph.node_count() >= LEAST_TO_RENUMBER && is_scattered(graph);
        let scan = graph.arc_count().max(graph.node_count()) as u64;
        let limit = times(SCANS_PER_ATTEMPT, scan);
        let attempt = Attempt { labels, moving, in_batches: is_local, limit };
        let renumbering_front = renumbers.then_some(graph.node_count() / FAR_SHARE);
        Self { renumbering_front, attempt, scan }
    }

    /// An attempt before the nodes are renumbered. Local excess is often gone sooner than a copy is made.
    pub fn trial(&self) -> Option<Attempt> {
        let limit = Limit { work: self.scan, ..self.attempt.limit };
        self.renumbering_front.and(Some(Attempt { limit, ..self.attempt })).filter(|trial| trial.in_batches)
    }

    /// The first attempt, or the one after an attempt that reached its limit with this much work.
    pub fn next_attempt(&mut self, last_work: Option<u64>) -> Attempt {
        if let Some(work) = last_work {
            let Attempt { moving, limit, .. } = self.attempt;
            // Exact labels would have led excess that has spread straight to the deficits.
            let labels = if work > limit.work { Labels::Exact } else { Labels::Flat };
            self.attempt =
                Attempt { labels, moving: moving.opposite(), limit: times(limit, GROWTH), ..self.attempt };
        }
        self.attempt
    }
}

fn times(limit: Limit, factor: u64) -> Limit {
    Limit { work: limit.work.saturating_mul(factor), relabelling: limit.relabelling.saturating_mul(factor) }
}

/// Whether most of a sample of the arcs join nodes that are far apart.
fn is_scattered(graph: &Adjacency) -> bool {
    let is_far = |ends: &Ends| ends.tail.abs_diff(ends.head) as usize > graph.node_count() / FAR_SHARE;
    2 * probes(graph.arc_count(), PROBES).map(|arc| graph.ends(arc)).filter(is_far).count() > PROBES
}
