//! Two signs that flat labels will beat exact ones on a one-way graph. Both are rare in open-pit mines, layered graphs and
//! time-expanded networks, where no edge leads back and the deficits lie together.

use crate::graph::{Bits, Ends, Side, probes};
use crate::number::{Amount, Word};
use crate::residual::{FlowState, Roots};

/// So many arcs are probed for steps.
const PROBES: usize = 128;
/// Detours count as short if fewer than one in this many is long.
const LONG_SHARE: usize = 4;
/// The search for a detour scans at most `SEARCHED_NODES` nodes, and `SEARCHED_ARCS` arcs of each.
const SEARCHED_NODES: usize = 16;
const SEARCHED_ARCS: usize = 512;

/// Fewer roots than this may be just the neighbours of one terminal. Distances to them stay true, so neither sign counts.
const FEWEST_ROOTS: u64 = 6;
/// At most this many roots of each side are tested.
const SAMPLED_ROOTS: u64 = 32;

/// Whether an excess that takes a wrong arc mostly recovers soon. A *step* is an arc between non-terminals that `moving` can
/// cross. Its *detour* is short if a small search from its head finds its tail, or a root of the side that waits.
/// `roots` are by [`Side`].
pub(super) fn are_detours_short<W: Word>(state: &FlowState<W>, moving: Side, roots: [Roots; 2]) -> bool {
    if roots[moving.opposite() as usize].count < FEWEST_ROOTS {
        return false;
    }
    let graph = state.residual.graph();
    let is_terminal = Bits::of(graph.node_count(), state.terminals.all());
    let is_open = |arc: u32| state.residual.residual_capacity(moving.flow_arc(graph, arc)) > W::ZERO;
    let is_waiting = |node: u32| moving.signed(state.excess[node as usize]) < W::Sum::ZERO;
    let has_long_detour = |step: &&Ends| {
        let (mut found, mut position) = (vec![step.head], 0);
        while let Some(&node) = found.get(position) {
            // Arcs in and arcs out are stored apart, so a prefix of a hub's arcs could miss one kind.
            let stride = graph.arcs(node).len().div_ceil(SEARCHED_ARCS).max(1);
            for arc in graph.arcs(node).step_by(stride).filter(|&arc| is_open(arc)) {
                let head = graph.head(arc);
                if head == step.tail || is_waiting(head) {
                    return false;
                } else if found.len() < SEARCHED_NODES
                    && !is_terminal.contains(head)
                    && !found.contains(&head)
                {
                    found.push(head);
                }
            }
            position += 1;
        }
        true
    };
    let steps: Vec<Ends> = probes(graph.arc_count(), PROBES.min(graph.arc_count()))
        .filter(|&arc| is_open(arc))
        .map(|arc| graph.ends(arc))
        .filter(|step| !is_terminal.contains(step.tail) && !is_terminal.contains(step.head))
        .collect();
    LONG_SHARE * steps.iter().filter(|step| !is_waiting(step.head)).filter(has_long_detour).count()
        < steps.len()
}

/// Whether, on each side, most sampled roots are *lone*. When a lone deficit fills, the distances of a wide region go stale.
///
/// Terminals aside, a lone root has an open arc in and one out. No neighbour of it is a root of its side, or touches an
/// earlier root of the sample. `roots` are by [`Side`].
pub(super) fn are_roots_scattered<W: Word>(state: &FlowState<W>, roots: [Roots; 2]) -> bool {
    let graph = state.residual.graph();
    let is_terminal = Bits::of(graph.node_count(), state.terminals.all());
    let is_open = |arc: u32| state.residual.residual_capacity(arc) > W::ZERO;
    let is_scattered = |side: Side| {
        let is_root = |node: u32| side.signed(state.excess[node as usize]) > W::Sum::ZERO;
        let mut touches_earlier_root = Bits::new(graph.node_count());
        let is_lone = |&&root: &&u32| {
            let arcs = || graph.outgoing(root).filter(|&(_, head)| !is_terminal.contains(head));
            let is_apart = arcs().all(|(_, head)| !is_root(head) && !touches_earlier_root.contains(head));
            // Even if this root is not lone.
            arcs().for_each(|(_, head)| touches_earlier_root.set(head, true));
            is_apart
                && arcs().any(|(arc, _)| is_open(arc))
                && arcs().any(|(arc, _)| is_open(graph.reverse(arc)))
        };
        let stride = roots[side as usize].count.div_ceil(SAMPLED_ROOTS) as usize;
        let sample: Vec<u32> = graph.nodes().filter(|&node| is_root(node)).step_by(stride).collect();
        2 * sample.iter().filter(is_lone).count() > sample.len()
    };
    roots.iter().all(|roots| roots.count >= FEWEST_ROOTS) && Side::BOTH.into_iter().all(is_scattered)
}
