//! Two signs that distances would not help an excess on a one-way graph. Neither shows in open-pit mines, layered graphs or
//! time-expanded networks, where no edge leads back and the deficits lie together.

use crate::graph::{Bits, Ends, Side, probes};
use crate::number::{Amount, Word};
use crate::residual::{FlowState, Roots};

/// The sample of detours has this many arcs, and one in so many may be long.
const PROBES: usize = 128;
const LONG_SHARE: usize = 4;
/// The search for a detour scans this many nodes, and at most so many arcs of each.
const SEARCHED_NODES: usize = 16;
const SEARCHED_ARCS: usize = 512;

/// With fewer roots than this, a side may be just the neighbours of one terminal.
const FEWEST_ROOTS: u64 = 6;
const SAMPLED_ROOTS: u64 = 32;

/// Whether a wrong step costs little. A *step* is an arc that is open to `moving`. Its *detour* is short if a search from its
/// head soon finds its tail or a deficit.
pub(super) fn are_detours_short<W: Word>(state: &FlowState<W>, moving: Side) -> bool {
    let graph = state.residual.graph();
    let is_terminal = Bits::of(graph.node_count(), state.terminals.all());
    let is_open = |arc: u32| state.residual.residual_capacity(moving.flow_arc(graph, arc)) > W::ZERO;
    let is_deficit = |node: u32| moving.signed(state.excess[node as usize]) < W::Sum::ZERO;
    let is_long = |step: &&Ends| {
        let (mut found, mut position) = (vec![step.head], 0);
        while let Some(&node) = found.get(position) {
            // A hub's arcs are sampled, since those in and those out lie apart in its row.
            let stride = graph.arcs(node).len().div_ceil(SEARCHED_ARCS).max(1);
            for arc in graph.arcs(node).step_by(stride).filter(|&arc| is_open(arc)) {
                let head = graph.head(arc);
                if head == step.tail || is_deficit(head) {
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
        !is_deficit(step.head)
    };
    let steps: Vec<Ends> = probes(graph.arc_count(), PROBES.min(graph.arc_count()))
        .filter(|&arc| is_open(arc))
        .map(|arc| graph.ends(arc))
        .filter(|step| !is_terminal.contains(step.tail) && !is_terminal.contains(step.head))
        .collect();
    LONG_SHARE * steps.iter().filter(is_long).count() < steps.len()
}

/// Whether most roots of both sides are *lone*: flow can pass through them, and they neither touch a root of the same side
/// nor share a neighbour with one in the sample. Each deficit that fills then leaves a wide region with stale distances.
/// `roots` are by [`Side`].
pub(super) fn are_roots_scattered<W: Word>(state: &FlowState<W>, roots: [Roots; 2]) -> bool {
    let graph = state.residual.graph();
    let is_terminal = Bits::of(graph.node_count(), state.terminals.all());
    let is_open = |arc: u32| state.residual.residual_capacity(arc) > W::ZERO;
    let is_scattered = |side: Side| {
        let is_root = |node: u32| side.signed(state.excess[node as usize]) > W::Sum::ZERO;
        let mut is_neighbour = Bits::new(graph.node_count());
        let is_lone = |&&root: &&u32| {
            let arcs = || graph.outgoing(root).filter(|&(_, head)| !is_terminal.contains(head));
            let is_apart = arcs().all(|(_, head)| !is_root(head) && !is_neighbour.contains(head));
            arcs().for_each(|(_, head)| is_neighbour.set(head, true));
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
