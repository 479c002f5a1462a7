//! What a wrong step along a one-way edge costs an excess.
//!
//! The *detour* of a step is short if a search from its head soon finds the way back, as in a circuit, or a deficit. It is short
//! too if a longer search finds both a deficit and an excess: the two are then mixed, and distances go stale as deficits fill.
//! In a pit, in layers or in time, no edge leads back, and no excess lies ahead.

use crate::graph::{Bits, Ends, Side, probes};
use crate::number::{Amount, Word};
use crate::residual::{FlowState, Roots};

/// The sample has this many arcs.
const PROBES: usize = 128;
/// One detour in this many may be long.
const LONG_SHARE: usize = 4;
/// "Soon" is within this many nodes.
const NEAR: usize = 16;
/// The longer search would meet this many roots of the commoner side, if they were spread evenly. Roots that are much rarer are
/// large, and seldom fill.
const EXPECTED_ROOTS: usize = 8;
/// It scans at most one node in this many, and so many arcs of a hub.
const NODE_SHARE: usize = 16;
const MOST_ARCS: usize = 1024;

/// Whether most steps that the roots of `moving` could take have short detours. `roots` are by [`Side`].
pub(super) fn are_detours_short<W: Word>(state: &FlowState<W>, moving: Side, roots: [Roots; 2]) -> bool {
    let graph = state.residual.graph();
    let is_open = |arc: u32| state.residual.residual_capacity(moving.flow_arc(graph, arc)) > W::ZERO;
    let excess = |node: u32| moving.signed(state.excess[node as usize]);
    let mut is_barred = Bits::of(graph.node_count(), state.terminals.all());
    let steps: Vec<Ends> = probes(graph.arc_count(), PROBES.min(graph.arc_count()))
        .filter(|&arc| is_open(arc))
        .map(|arc| graph.ends(arc))
        .filter(|step| !is_barred.contains(step.tail) && !is_barred.contains(step.head))
        .collect();

    let spacing = graph.node_count() / roots[0].count.max(roots[1].count).max(1) as usize;
    let most_nodes = (EXPECTED_ROOTS * spacing).min(graph.node_count() / NODE_SHARE).max(NEAR);
    let is_long = |step: &&Ends| {
        let (mut found, mut scanned) = (vec![step.head], 0);
        let (mut has_deficit, mut has_excess) = (excess(step.head) < W::Sum::ZERO, false);
        let mut is_short = has_deficit;
        is_barred.insert(step.head);
        while let Some(&node) = found.get(scanned).filter(|_| !is_short) {
            for (_, head) in graph.outgoing(node).take(MOST_ARCS).filter(|&(arc, _)| is_open(arc)) {
                has_deficit |= excess(head) < W::Sum::ZERO;
                has_excess |= excess(head) > W::Sum::ZERO;
                is_short |=
                    if scanned < NEAR { has_deficit || head == step.tail } else { has_deficit && has_excess };
                if found.len() < most_nodes && is_barred.insert(head) {
                    found.push(head);
                }
            }
            scanned += 1;
        }
        for node in found {
            is_barred.set(node, false);
        }
        !is_short
    };
    steps.iter().filter(is_long).nth(steps.len() / LONG_SHARE).is_none()
}
