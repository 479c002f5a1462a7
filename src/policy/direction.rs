//! Whether the pseudoflow algorithm moves the excesses towards the deficits, or the deficits towards the excesses.
//!
//! An excess that moves and finds no deficit first searches all that it can reach. So the side to move is the smaller
//! one, which will be cancelled whole, or one that a cut stops close to where it starts. The wrong side can cost over
//! ten times as much.

use super::nearby_cut::nearby_cut;
use crate::graph::Side;
use crate::number::Word;
use crate::residual::{FlowState, Roots};

/// Roots are *leaves* up to this degree, and *hubs* if their degree is this many times that of the leaves.
const LEAF_DEGREE: u64 = 16;
const HUB_FACTOR: u64 = 10;

/// The roots of a side are *few* if they have at most one arc in this many.
const FEW_SHARE: u64 = 8;
/// The search around few roots scans one arc in this many.
const SEARCH_SHARE: u64 = 32;

/// How many times larger one side must be to decide. The totals of many roots say less, since most of what they
/// cannot pass on stays where it is.
const MARGIN_OF_FEW: f64 = 1.02;
const MARGIN_OF_MANY: f64 = 2.0;

/// `roots` are by [`Side`].
pub(super) fn side_to_move<W: Word>(state: &FlowState<W>, roots: [Roots; 2]) -> Side {
    let ([excesses, deficits], arcs) = (roots, state.residual.graph().arc_count() as u64);
    let sink_if = |condition: bool| if condition { Side::Sink } else { Side::Source };
    let most_roots = excesses.count.max(deficits.count);
    if has_hubs(roots) && excesses.arcs.min(deficits.arcs) >= most_roots / 2 {
        // The leaves move, since most are next to a hub. A hub would push all it has through one leaf after another.
        return sink_if(are_hubs_of(excesses, deficits));
    }
    // A terminal arc often has a huge capacity that only means "no limit". A cut near it tells how much can pass.
    let are_few = roots.map(|roots| FEW_SHARE * roots.arcs <= arcs);
    let [supply, demand] = Side::BOTH.map(|side| match are_few[side as usize] {
        true => nearby_cut(state, side, arcs / SEARCH_SHARE),
        false => roots[side as usize].total,
    });
    let margin = if are_few.contains(&true) { MARGIN_OF_FEW } else { MARGIN_OF_MANY };
    if supply.max(demand) > margin * supply.min(demand) {
        sink_if(demand < supply)
    } else if most_roots > 2 * excesses.count.min(deficits.count) {
        // Each tree that moves has to raise its labels by itself, so fewer trees cost less.
        sink_if(deficits.count < excesses.count)
    } else {
        sink_if(are_few == [true; 2] && demand < supply)
    }
}

/// Whether the roots of one side are hubs, and those of the other leaves, as suppliers and their customers are.
pub(super) fn has_hubs([excesses, deficits]: [Roots; 2]) -> bool {
    are_hubs_of(excesses, deficits) || are_hubs_of(deficits, excesses)
}

fn are_hubs_of(hubs: Roots, leaves: Roots) -> bool {
    let degree = |roots: Roots| roots.arcs.div_ceil(roots.count.max(1));
    degree(leaves) <= LEAF_DEGREE && degree(hubs) > HUB_FACTOR * degree(leaves)
}
