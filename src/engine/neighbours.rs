//! A sweep that does the easiest part of an engine's work for less.

use crate::number::{Amount, Word};
use crate::residual::{FlowState, shift};

/// A node with more arcs than this is left to the engines.
const SMALL_DEGREE: usize = 16;

/// Cancels excess against adjacent deficits. Returns how many nodes it has relieved of all their excess.
pub(crate) fn settle_neighbours<W: Word>(state: &mut FlowState<W>) -> usize {
    state.saturate();
    let ((graph, residuals), excess) = (state.residual.untracked(), &mut state.excess[..]);
    let mut settled = 0;
    for node in graph.nodes() {
        let mut left = excess[node as usize];
        if left <= W::Sum::ZERO || graph.arcs(node).len() > SMALL_DEGREE {
            continue;
        }
        for (arc, head) in graph.outgoing(node) {
            let head = head as usize;
            let amount = residuals[arc as usize].at_most(left.min((-excess[head]).max(W::Sum::ZERO)));
            shift(residuals, arc, graph.reverse(arc), amount);
            left -= amount.widen();
            excess[head] += amount.widen();
        }
        excess[node as usize] = left;
        settled += usize::from(left == W::Sum::ZERO);
    }
    settled
}
