//! Whether the pseudoflow algorithm moves the excesses towards the deficits, or the deficits towards the excesses.
//!
//! An excess that moves and finds no deficit first searches all that it can reach. So the side to move is the smaller
//! one, which will be cancelled whole, or one that a cut stops close to where it starts. The wrong side can cost over
//! ten times as much.

use super::nearby_cut::{movable_share, nearby_cut};
use super::rules::Rule;
use crate::graph::Side;
use crate::number::Word;
use crate::residual::{FlowState, Roots};

/// Cuts are sought near the roots of a side if those have at most one arc in this many.
const FEW_SHARE: u64 = 8;
/// That search scans one arc in this many.
const SEARCH_SHARE: u64 = 32;
/// One side is *much* smaller if the other has this many times as much.
const MARGIN: f64 = 1.3;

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
        false if state.residual.is_two_way() => roots[side as usize].total,
        false => roots[side as usize].total * movable_share(state, side),
    });
    let moving = if demand < supply && Rule::Direction.is_on() { Side::Sink } else { Side::Source };
    Direction { moving, is_small: are_few(moving) && supply.max(demand) > MARGIN * supply.min(demand) }
}
