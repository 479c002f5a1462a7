//! How the pseudoflow algorithm starts, and when it starts again from fresh labels.
//!
//! An *attempt* starts from *flat* labels, which are 0 or 1, or from distances to a deficit: *exact* or *coarse* ones.
//! Each kind, and each side to move, takes quadratic time on some graphs. So each attempt has a limit on its work,
//! and the next changes both the labels and the side.

use super::Findings;
use super::direction::{Direction, direction};
use super::one_way::{are_detours_short, are_roots_scattered};
use super::rules::Rule;
use crate::engine::pseudoflow::{Attempt, Labels};
use crate::graph::{Adjacency, Side, probes};
use crate::number::Word;
use crate::residual::FlowState;

/// The limit on the work of the first attempt, in scans of the graph. Most graphs need under half of it.
const FIRST_SCANS: u64 = 64;
/// Labels start flat if one node in this many began as a root of the side that waits. Most moving roots are then near one.
const WAITING_SHARE: u64 = 4;

/// A graph is renumbered only if it is too large for the cache, and has at most so many arcs a node. With more, the copy
/// costs more than it saves.
const CACHED_NODES: usize = 1 << 16;
const THIN_DEGREE: usize = 5;

/// If the indices of a thin graph seem shuffled, the widest front with which breadth-first order still keeps neighbours close.
pub(crate) fn front_for_renumbering(graph: &Adjacency) -> Option<usize> {
    const PROBES: usize = 64;
    let (nodes, arcs) = (graph.node_count(), graph.arc_count());
    let is_far = |&arc: &u32| graph.ends(arc).tail.abs_diff(graph.head(arc)) as usize > nodes / 16;
    let is_thin = nodes > CACHED_NODES && (nodes..=THIN_DEGREE * nodes).contains(&arcs);
    (is_thin && 2 * probes(arcs, PROBES).filter(is_far).count() > PROBES).then(|| 2 * nodes.isqrt())
}

/// An endless sequence of attempts. Each limit is twice the last, so the restarts cost little in all.
pub(crate) fn pseudoflow_attempts<W: Word>(
    state: &FlowState<W>,
    findings: &Findings,
) -> impl Iterator<Item = Attempt> + use<W> {
    let graph = state.residual.graph();
    let (moving, labels) = match findings.moving {
        Some(moving) => (moving, Labels::Flat),
        None => side_and_labels(state, findings),
    };
    let scan = graph.arc_count().max(graph.node_count()) as u64;
    std::iter::successors(Some(Attempt { labels, moving, most_work: FIRST_SCANS * scan }), |last| {
        let labels = if last.labels == Labels::Flat { Labels::Exact } else { Labels::Flat };
        let most_work = last.most_work.saturating_mul(2);
        Some(Attempt { labels, moving: last.moving.opposite(), most_work })
    })
}

fn side_and_labels<W: Word>(state: &FlowState<W>, findings: &Findings) -> (Side, Labels) {
    let roots = findings.roots;
    let Direction { moving, is_small } = direction(state, roots);
    let waiting = findings.settled + roots[moving.opposite() as usize].count;
    let labels = if WAITING_SHARE * waiting >= state.residual.graph().node_count() as u64 {
        Labels::Flat
    } else if !state.residual.is_two_way() {
        // On one-way edges, excess with flat labels runs into dead ends, or the long way round a cycle.
        let are_distances_useless = Rule::ShortDetours.is_on() && are_detours_short(state, moving, roots)
            || Rule::ScatteredRoots.is_on() && are_roots_scattered(state, roots);
        if Rule::ExactLabels.is_on() && !are_distances_useless { Labels::Exact } else { Labels::Flat }
    } else if is_small && Rule::CoarseLabels.is_on() {
        // With flat labels, excess spreads in all directions. Distances stay accurate, since few deficits get filled.
        Labels::Coarse
    } else {
        Labels::Flat
    };
    (moving, labels)
}
