//! How the pseudoflow algorithm starts, and when it starts again from fresh labels.
//!
//! Excess that can reach no deficit climbs past exact labels one at a time. Once that has cost a few scans, the labels
//! are computed anew, and in the end flat ones replace them. If even those cost too much, or the excess spreads over
//! the whole graph, the other side moves.

use super::Findings;
use super::cycles::seems_acyclic;
use super::direction::side_to_move;
use crate::engine::pseudoflow::{Labels, Limit, Turn};
use crate::graph::{Adjacency, Ends, probes};
use crate::number::Word;
use crate::residual::FlowState;

/// How often lifting may scan each arc, in each try with exact labels.
const EXACT_LIFTING_SCANS: &[u64] = &[4, 8];
/// The scans after which the other side moves, at first. The right side mostly needs under half as many.
const SCANS_PER_TURN: Limit = Limit { work: 48, lifting: 8 };
/// Each turn may cost this many times more than the last, so that the lost labels cost little in all.
const GROWTH: u64 = 4;

/// Roots start in batches if neighbours have settled one excess in this many. Nodes are renumbered only if they have
/// left one in this many.
const SETTLED_SHARE: u64 = 16;
/// Fewer nodes than this fit the cache in any order.
const LEAST_TO_RENUMBER: usize = 1 << 16;
/// Two nodes are *far* apart if their numbers differ by more than one in this many of all.
const FAR_SHARE: usize = 16;
const PROBES: usize = 256;

pub(crate) struct PseudoflowBudget {
    /// If the nodes should be renumbered, the widest front that the search for their order may have. A wider one
    /// means an expander, whose neighbours no order brings together.
    pub renumbering_front: Option<usize>,
    /// The last turn. Its limit is `limit`, or has less lifting.
    turn: Turn,
    limit: Limit,
    /// What is left of [`EXACT_LIFTING_SCANS`].
    exact_tries: &'static [u64],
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
            && graph.arc_count() > 3 * graph.node_count();
        let exact_tries = if has_dead_ends && seems_acyclic(residual) { EXACT_LIFTING_SCANS } else { &[] };
        let renumbers =
            left > settled / SETTLED_SHARE && graph.node_count() >= LEAST_TO_RENUMBER && is_scattered(graph);
        let scan = graph.arc_count().max(graph.node_count()) as u64;
        let limit = times(SCANS_PER_TURN, scan);
        // Where excess finds a deficit nearby, as in an image, one batch of roots at a time stays in the cache. Where
        // it travels far, as across a layered graph, it must all move together.
        let turn = Turn { labels: Labels::Flat, moving, in_batches: settled >= left / SETTLED_SHARE, limit };
        let renumbering_front = renumbers.then_some(graph.node_count() / FAR_SHARE);
        Self { renumbering_front, turn, limit, exact_tries, scan }
    }

    /// The first turn, or the one after a turn that reached its limit with this much work.
    pub fn next_turn(&mut self, last_work: Option<u64>) -> Turn {
        if let Some(work) = last_work {
            let has_spread = work > self.limit.work;
            if has_spread {
                // Exact labels would have led the excess straight to the deficits.
                self.exact_tries = &EXACT_LIFTING_SCANS[..1];
            }
            if has_spread || self.turn.labels == Labels::Flat {
                (self.turn.moving, self.limit) = (self.turn.moving.opposite(), times(self.limit, GROWTH));
            }
        }
        (self.turn.labels, self.turn.limit) = (Labels::Flat, self.limit);
        if let Some((&scans, later)) = self.exact_tries.split_first() {
            (self.turn.labels, self.turn.limit.lifting, self.exact_tries) =
                (Labels::Exact, scans * self.scan, later);
        }
        self.turn
    }
}

fn times(limit: Limit, factor: u64) -> Limit {
    Limit { work: limit.work.saturating_mul(factor), lifting: limit.lifting.saturating_mul(factor) }
}

/// Whether most of a sample of the arcs join nodes that are far apart.
fn is_scattered(graph: &Adjacency) -> bool {
    let is_far = |ends: &Ends| ends.tail.abs_diff(ends.head) as usize > graph.node_count() / FAR_SHARE;
    2 * probes(graph.arc_count(), PROBES).map(|arc| graph.ends(arc)).filter(is_far).count() > PROBES
}
