//! Whether the pseudoflow algorithm moves the excesses towards the deficits, or the deficits towards the excesses.
//!
//! An excess that moves and finds no deficit first searches all that it can reach. So the side to move is the smaller
//! one, which will be cancelled whole, or one that a cut stops close to where it starts. The wrong side can cost over
//! ten times as much.

use super::nearby_cut::nearby_cut;
use super::rules::Rule;
use crate::graph::{Side, probes};
use crate::number::Word;
use crate::residual::{FlowState, Roots};

/// Cuts are sought near the roots of a side if those have at most one arc in this many.
const FEW_SHARE: u64 = 8;
/// That search scans one arc in this many.
const SEARCH_SHARE: u64 = 32;
/// One side is *much* smaller if the other has this many times as much.
const MARGIN: f64 = 1.3;
/// Within this factor, the totals say nothing about which side will be left over in any part of the graph.
const TIE: f64 = 1.02;
/// So many nodes are tested for being dead ends.
const PROBES: usize = 256;

pub(super) struct Direction {
    pub moving: Side,
    /// Whether that side has few roots, and is much smaller. Few of the other side's roots will then be used up.
    pub is_small: bool,
}

/// `roots` are by [`Side`].
pub(super) fn direction<W: Word>(state: &FlowState<W>, roots: [Roots; 2]) -> Direction {
    let arcs = state.residual.graph().arc_count() as u64;
    let are_few = |side: Side| FEW_SHARE * roots[side as usize].arcs <= arcs;
    // A terminal arc often has a huge capacity that only means "no limit". A cut near it tells how much can pass.
    let [supply, demand] = Side::BOTH.map(|side| match are_few(side) && Rule::NearbyCuts.is_on() {
        true => nearby_cut(state, side, arcs / SEARCH_SHARE),
        false => roots[side as usize].total,
    });
    let is_clear = supply.max(demand) > MARGIN * supply.min(demand);
    let smaller = if demand < supply { Side::Sink } else { Side::Source };
    let is_tie = supply.max(demand) <= TIE * supply.min(demand);
    let moving = if is_tie && fans_out(state, smaller.opposite()) { smaller.opposite() } else { smaller };
    let moving = if Rule::Direction.is_on() { moving } else { Side::Source };
    Direction { moving, is_small: are_few(moving) && is_clear }
}

/// Whether `side` meets many more dead ends than the other, as in a tree whose edges lead away from its root. What is left over
/// then strands in small branches. On the other side it would pile up on the trunk, and search the whole tree from there.
fn fans_out<W: Word>(FlowState { residual, .. }: &FlowState<W>, side: Side) -> bool {
    let (graph, count) = (residual.graph(), PROBES.min(residual.graph().node_count()));
    let dead_ends = |side: Side| {
        let is_closed = |arc: u32| residual.residual_capacity(side.flow_arc(graph, arc)) == W::ZERO;
        probes(graph.node_count(), count).filter(|&node| graph.arcs(node).all(is_closed)).count()
    };
    dead_ends(side) > 4 * dead_ends(side.opposite()) + count / 16
}
