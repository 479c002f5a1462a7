//! How the pseudoflow algorithm starts, and when it starts again from fresh labels.
//!
//! An *attempt* starts from *exact* labels, which are distances to a deficit, or from *flat* ones, which are 0 or 1.
//! Excess that cannot reach a deficit is relabelled one step at a time, past all labels in use. After a few scans of
//! that, exact labels are computed anew, and after the last such attempt, flat ones replace them. If even those cost too
//! much, or the excess spreads over the whole graph, the other side moves.

use super::Findings;
use super::cycles::seems_acyclic;
use super::direction::side_to_move;
use crate::engine::pseudoflow::{Attempt, Labels, Limit};
use crate::graph::{Adjacency, Ends, probes};
use crate::number::Word;
use crate::residual::FlowState;

/// How often relabelling may scan each arc, in each attempt with exact labels.
const EXACT_RELABELLING_SCANS: &[u64] = &[4, 8];
/// The scans after which the other side moves, at first. The right side mostly needs under half as many.
const SCANS_PER_ATTEMPT: Limit = Limit { work: 48, relabelling: 8 };
/// Each attempt may cost this many times more than the last, so that the lost labels cost little in all.
const GROWTH: u64 = 4;

/// Roots start in batches unless they outnumber the excesses that neighbours have settled by this factor.
const BATCH_FACTOR: u64 = 16;
/// Nodes are not renumbered if the settled excesses outnumber the roots by this factor, since little is left to do.
const RENUMBERING_FACTOR: u64 = 16;
/// A graph with at most this many arcs a node is little more than paths.
const PATH_DEGREE: usize = 3;
/// Fewer nodes than this fit the cache in any order.
const LEAST_TO_RENUMBER: usize = 1 << 16;
/// Two nodes are *far* apart if their numbers differ by more than one in this many of all.
const FAR_SHARE: usize = 16;
const PROBES: usize = 256;

pub(crate) struct PseudoflowBudget {
    /// If the nodes should be renumbered, the widest front that the search for their order may have. A wider one
    /// means an expander, whose neighbours no order brings together.
    pub renumbering_front: Option<usize>,
    /// The last attempt. Its limit is `limit`, or has less relabelling.
    attempt: Attempt,
    limit: Limit,
    /// What is left of [`EXACT_RELABELLING_SCANS`].
    exact_attempts: &'static [u64],
    /// The work of one scan.
    scan: u64,
}

impl PseudoflowBudget {
    pub fn new<W: Word>(state: &FlowState<W>, findings: &Findings) -> Self {
        let (residual, graph) = (&state.residual, state.residual.graph());
        let roots = if findings.has_searched { state.roots() } else { findings.roots };
        let moving = findings.moving.unwrap_or_else(|| side_to_move(state, roots));
        let (settled, left) = (findings.settled, roots[moving as usize].count);
        // Exact labels keep excess out of dead ends, which a graph of mere paths does not have.
        let has_dead_ends = findings.moving.is_none()
            && findings.may_be_layered(residual)
            && graph.arc_count() > PATH_DEGREE * graph.node_count();
        let exact_attempts =
            if has_dead_ends && seems_acyclic(residual) { EXACT_RELABELLING_SCANS } else { &[] };
        let renumbers = left > settled / RENUMBERING_FACTOR
            && graph.node_count() >= LEAST_TO_RENUMBER
            && is_scattered(graph);
        let scan = graph.arc_count().max(graph.node_count()) as u64;
        let limit = times(SCANS_PER_ATTEMPT, scan);
        // Where excess finds a deficit nearby, as in an image, one batch of roots at a time stays in the cache. Where
        // it travels far, as across a layered graph, it must all move together.
        let attempt =
            Attempt { labels: Labels::Flat, moving, in_batches: settled >= left / BATCH_FACTOR, limit };
        let renumbering_front = renumbers.then_some(graph.node_count() / FAR_SHARE);
        Self { renumbering_front, attempt, limit, exact_attempts, scan }
    }

    /// The first attempt, or the one after an attempt that reached its limit with this much work.
    pub fn next_attempt(&mut self, last_work: Option<u64>) -> Attempt {
        if let Some(work) = last_work {
            let has_spread = work > self.limit.work;
            if has_spread {
                // Exact labels would have led the excess straight to the deficits.
                self.exact_attempts = &EXACT_RELABELLING_SCANS[..1];
            }
            if has_spread || self.attempt.labels == Labels::Flat {
                (self.attempt.moving, self.limit) =
                    (self.attempt.moving.opposite(), times(self.limit, GROWTH));
            }
        }
        (self.attempt.labels, self.attempt.limit) = (Labels::Flat, self.limit);
        if let Some((&scans, later)) = self.exact_attempts.split_first() {
            (self.attempt.labels, self.attempt.limit.relabelling, self.exact_attempts) =
                (Labels::Exact, scans * self.scan, later);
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
