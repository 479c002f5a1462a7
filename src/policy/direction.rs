//! Whether the pseudoflow algorithm moves the excesses towards the deficits, or the deficits towards the excesses.
//!
//! An excess that moves and finds no deficit first searches all that it can reach. So the side to move is the smaller
//! one, which will be cancelled whole, or one that a cut stops close to where it starts. The wrong side can cost over
//! ten times as much.

use super::nearby_cut::nearby_cut;
use super::rules::Rule;
use crate::graph::Side;
use crate::number::Word;
use crate::residual::{FlowState, Roots};

/// Cuts are sought near the roots of a side if those have at most one arc in this many.
const FEW_SHARE: u64 = 8;
/// That search scans one arc in this many.
const SEARCH_SHARE: u64 = 32;
/// One side counts as smaller if the other has this many times as much.
const MARGIN: f64 = 1.02;

/// `roots` are by [`Side`].
pub(super) fn side_to_move<W: Word>(state: &FlowState<W>, roots: [Roots; 2]) -> Side {
    let arcs = state.residual.graph().arc_count() as u64;
    let [supply, demand] = Side::BOTH.map(|side| {
        let roots = roots[side as usize];
        // A terminal arc often has a huge capacity that only means "no limit". A cut near it tells how much can pass.
        let are_few = FEW_SHARE * roots.arcs <= arcs && Rule::NearbyCuts.is_on();
        if are_few { nearby_cut(state, side, arcs / SEARCH_SHARE) } else { roots.total }
    });
    // Each tree that moves has to raise its labels by itself, so in a tie fewer trees cost less.
    let is_tie = supply.max(demand) <= MARGIN * supply.min(demand) && Rule::Ties.is_on();
    let [excesses, deficits] = roots.map(|roots| (roots.count, roots.arcs));
    let moves_deficits = if is_tie { deficits < excesses } else { demand < supply };
    if moves_deficits && Rule::Direction.is_on() { Side::Sink } else { Side::Source }
}
