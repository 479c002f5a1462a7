//! Whether the pseudoflow algorithm moves the excesses, or the deficits while the excesses wait.
//!
//! What moves and is stranded in the end first searches all that it reaches. So the side to move is one that is taken
//! up whole, or one that is stranded close to where it starts. The wrong one can cost over ten times as much.

use crate::engine::{Residual, Roots, Side, Terminals, outlet};
use crate::number::Word;

const LEAF_DEGREE: u64 = 16;
const HUB_FACTOR: u64 = 10;

/// The roots of a side are *few* if they have at most one arc in this many.
const FEW_SHARE: u64 = 8;
/// The search around few roots scans one arc in this many.
const SEARCH_SHARE: u64 = 32;

/// How many times larger one side must be to decide. Among many roots, most of what is stranded stays where it is.
const MARGIN_OF_FEW: f64 = 1.02;
const MARGIN_OF_MANY: f64 = 2.0;

/// Whether the deficits should move. `roots` are by [`Side`].
pub(super) fn should_mirror<W: Word>(
    residual: &Residual<W>,
    terminals: Terminals<'_>,
    excess: &[W::Sum],
    roots: [Roots; 2],
) -> bool {
    let ([strong, weak], arcs) = (roots, residual.graph().arc_count() as u64);
    if has_hubs(roots) && strong.arcs.min(weak.arcs) >= strong.count.max(weak.count) / 2 {
        // A hub would pour all it has through one leaf after another, where a leaf finds a hub at once. That
        // needs hubs with arcs enough to be next to many of the leaves.
        return are_hubs_of(strong, weak);
    }
    // The capacity of an exit often stands for "plenty", and the streets around it set the limit.
    let are_few = roots.map(|roots| FEW_SHARE * roots.arcs <= arcs);
    let [supply, demand] = Side::BOTH.map(|side| match are_few[side as usize] {
        true => outlet(residual, terminals, excess, side, arcs / SEARCH_SHARE),
        false => roots[side as usize].total,
    });
    let margin = if are_few.contains(&true) { MARGIN_OF_FEW } else { MARGIN_OF_MANY };
    if supply.max(demand) > margin * supply.min(demand) {
        demand < supply
    } else if strong.count.max(weak.count) > 2 * strong.count.min(weak.count) {
        // Each tree that moves has to climb by itself.
        weak.count < strong.count
    } else {
        are_few == [true; 2] && demand < supply
    }
}

/// Whether the roots of one side have few arcs each, and the others many times more, as customers and suppliers do.
pub(super) fn has_hubs([strong, weak]: [Roots; 2]) -> bool {
    are_hubs_of(strong, weak) || are_hubs_of(weak, strong)
}

fn are_hubs_of(hubs: Roots, leaves: Roots) -> bool {
    let degree = |roots: Roots| roots.arcs.div_ceil(roots.count.max(1));
    degree(leaves) <= LEAF_DEGREE && degree(hubs) > HUB_FACTOR * degree(leaves)
}
