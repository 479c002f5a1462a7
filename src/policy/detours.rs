//! Whether an excess loses much by a wrong step on a one-way graph.
//!
//! A *step* is an open arc. Its *detour* is short if a search from its head soon finds its tail or a deficit. It is short too if
//! a longer search finds both a deficit and an excess, since distances then go stale as deficits fill. Detours are long in
//! open-pit mines, layered graphs and time-expanded networks.

use crate::graph::{Bits, Ends, Side, probes};
use crate::number::{Amount, Word};
use crate::residual::{FlowState, Roots};

/// The sample has this many arcs.
const PROBES: usize = 128;
/// One detour in this many may be long.
const LONG_SHARE: usize = 4;
/// The searches stop once the long detours so far exceed their share by this many, so a clear no costs little.
const SLACK: usize = 3;
/// "Soon" is within this many nodes.
const NEAR: usize = 16;
/// A search visits enough nodes to meet this many roots of the commoner side, if they were spread evenly. Roots that are
/// much rarer are large, and seldom fill.
const EXPECTED_ROOTS: usize = 8;
/// But it scans at most one arc in this many.
const SEARCH_SHARE: usize = 16;

/// Whether nearly all of a sample of the steps open to `moving` have short detours. `roots` are by [`Side`].
pub(super) fn are_detours_short<W: Word>(state: &FlowState<W>, moving: Side, roots: [Roots; 2]) -> bool {
    let graph = state.residual.graph();
    let is_open = |arc: u32| state.residual.residual_capacity(moving.flow_arc(graph, arc)) > W::ZERO;
    let excess = |node: u32| moving.signed(state.excess[node as usize]);
    // The terminals, and the nodes that the current search has found.
    let mut is_barred = Bits::of(graph.node_count(), state.terminals.all());
    let steps: Vec<Ends> = probes(graph.arc_count(), PROBES.min(graph.arc_count()))
        .filter(|&arc| is_open(arc))
        .map(|arc| graph.ends(arc))
        .filter(|step| !is_barred.contains(step.tail) && !is_barred.contains(step.head))
        .collect();

    let spacing = graph.node_count() / roots[0].count.max(roots[1].count).max(1) as usize;
    let most_nodes = spacing.saturating_mul(EXPECTED_ROOTS).max(NEAR);
    let mut is_short = |step: Ends| {
        let (mut found, mut position, mut arcs_left) = (vec![step.head], 0, graph.arc_count() / SEARCH_SHARE);
        let (mut has_deficit, mut has_excess) = (excess(step.head) < W::Sum::ZERO, false);
        let mut is_short = has_deficit;
        is_barred.insert(step.head);
        while let Some(&node) = found.get(position).filter(|_| !is_short && arcs_left > 0) {
            for (_, head) in graph.outgoing(node).take(arcs_left).filter(|&(arc, _)| is_open(arc)) {
                has_deficit |= excess(head) < W::Sum::ZERO;
                has_excess |= excess(head) > W::Sum::ZERO;
                is_short = has_deficit && has_excess || position < NEAR && (has_deficit || head == step.tail);
                if is_short {
                    break;
                } else if found.len() < most_nodes && is_barred.insert(head) {
                    found.push(head);
                }
            }
            arcs_left = arcs_left.saturating_sub(graph.arcs(node).len());
            position += 1;
        }
        for node in found {
            is_barred.set(node, false);
        }
        is_short
    };

    let mut long = 0;
    for (done, &step) in steps.iter().enumerate() {
        long += usize::from(!is_short(step));
        if long > done / LONG_SHARE + SLACK {
            return false;
        }
    }
    LONG_SHARE * long < steps.len()
}
