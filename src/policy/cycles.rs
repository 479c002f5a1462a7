//! A quick look at whether a network's edges form cycles.

use crate::graph::Bits;
use crate::number::Word;
use crate::residual::Residual;

/// The searches start at this many nodes, and together scan one arc in `SCANNED_SHARE`.
const STARTS: usize = 8;
const SCANNED_SHARE: usize = 32;

/// Whether short depth-first searches meet no cycle. One that enters a region with cycles soon does.
pub(super) fn seems_acyclic<W: Word>(residual: &Residual<W>) -> bool {
    let graph = residual.graph();
    graph.nodes().rev().step_by(graph.node_count().div_ceil(STARTS)).all(|start| {
        let (mut is_seen, mut is_on_path) =
            (Bits::new(graph.node_count()), Bits::of(graph.node_count(), [start]));
        let mut path = vec![(start, graph.outgoing(start))];
        for _ in 0..graph.arc_count() / (STARTS * SCANNED_SHARE) {
            let Some((node, exits)) = path.last_mut() else { break };
            match exits.next() {
                Some((arc, _)) if !residual.has_capacity(arc) => {}
                Some((_, head)) if is_on_path.contains(head) => return false,
                Some((_, head)) if is_seen.insert(head) => {
                    is_on_path.set(head, true);
                    path.push((head, graph.outgoing(head)));
                }
                Some(_) => {}
                None => {
                    is_on_path.set(*node, false);
                    path.pop();
                }
            }
        }
        true
    })
}
