//! How the pseudoflow algorithm starts, and when it starts again from fresh labels.
//!
//! An *attempt* starts from *exact* labels, which are distances to a deficit, or from *flat* ones, which are 0 or 1.
//! Excess that cannot reach a deficit is relabelled one step at a time, past all labels in use. After a few scans of
//! that, or once the excess has spread over the whole graph, the other side moves.

use super::Findings;
use super::direction::side_to_move;
use super::rules::Rule;
use crate::engine::pseudoflow::{Attempt, Labels, Limit};
use crate::graph::{Adjacency, Ends, probes};
use crate::number::Word;
use crate::residual::FlowState;

/// The scans after which the other side moves, at first. The better side mostly needs under half as many.
const SCANS_PER_ATTEMPT: Limit = Limit { work: 48, relabelling: 8 };
/// Each attempt may cost this many times more than the last, so that the lost labels cost little in all.
const GROWTH: u64 = 4;
/// Labels start flat if n / this nodes are roots of the side that waits, since no moving root is then far from one.
const DEFICIT_SHARE: u64 = 4;

/// Fewer nodes than this fit the cache in any order.
const LEAST_TO_RENUMBER: usize = 1 << 16;
/// With more arcs a node than this, a renumbered copy costs more than it saves.
const MOST_DEGREE_TO_RENUMBER: usize = 6;
/// Two nodes are *far* apart if their numbers differ by more than one in this many of all.
const FAR_SHARE: usize = 16;

pub(crate) struct PseudoflowBudget {
    /// If the nodes should be renumbered, the widest front that the search for their order may have. A wider one
    /// means an expander, whose neighbours no order brings together.
    pub renumbering_front: Option<usize>,
    /// The last attempt, or the first before any has run.
    attempt: Attempt,
    trial_work: Option<u64>,
}

impl PseudoflowBudget {
    pub fn new<W: Word>(state: &FlowState<W>, findings: &Findings) -> Self {
        let graph = state.residual.graph();
        let roots = if findings.has_searched { state.roots() } else { findings.roots };
        let moving = findings.moving.unwrap_or_else(|| side_to_move(state, roots));
        // On one-way edges, excess with flat labels runs into dead ends, or the long way round a cycle.
        let needs_distances = findings.moving.is_none()
            && !state.residual.is_two_way()
            && DEFICIT_SHARE * (findings.settled + roots[moving.opposite() as usize].count)
                < graph.node_count() as u64
            && Rule::ExactLabels.is_on();
        let labels = if needs_distances { Labels::Exact } else { Labels::Flat };
        let scan = graph.arc_count().max(graph.node_count()) as u64;
        let attempt = Attempt { labels, moving, limit: times(SCANS_PER_ATTEMPT, scan) };
        let renumbering_front = needs_renumbering(graph).then_some(graph.node_count() / FAR_SHARE);
        let trial_work = renumbering_front.and(findings.are_roots_mixed().then_some(scan));
        Self { renumbering_front, attempt, trial_work }
    }

    /// An attempt of one scan before the nodes are renumbered. Excess that lies among the deficits is often gone sooner than
    /// a copy is made.
    pub fn trial(&self) -> Option<Attempt> {
        self.trial_work.map(|work| Attempt { limit: Limit { work, ..self.attempt.limit }, ..self.attempt })
    }

    /// The first attempt, or the one after an attempt that reached its limit with this much work.
    pub fn next_attempt(&mut self, last_work: Option<u64>) -> Attempt {
        if let Some(work) = last_work {
            let Attempt { moving, limit, .. } = self.attempt;
            // If the total work reached its limit, the excess has spread widely, and distances lead it to the deficits.
            let labels = if work > limit.work { Labels::Exact } else { Labels::Flat };
            self.attempt = Attempt { labels, moving: moving.opposite(), limit: times(limit, GROWTH) };
        }
        self.attempt
    }
}

fn times(limit: Limit, factor: u64) -> Limit {
    Limit { work: limit.work.saturating_mul(factor), relabelling: limit.relabelling.saturating_mul(factor) }
}

/// Whether the graph is large and sparse, and most of a sample of its arcs join nodes that are far apart.
fn needs_renumbering(graph: &Adjacency) -> bool {
    const PROBES: usize = 256;
    let (nodes, arcs) = (graph.node_count(), graph.arc_count());
    let is_far = |ends: &Ends| ends.tail.abs_diff(ends.head) as usize > nodes / FAR_SHARE;
    nodes >= LEAST_TO_RENUMBER
        && arcs <= MOST_DEGREE_TO_RENUMBER * nodes
        && 2 * probes(arcs, PROBES).map(|arc| graph.ends(arc)).filter(is_far).count() > PROBES
        && Rule::Renumbering.is_on()
}
