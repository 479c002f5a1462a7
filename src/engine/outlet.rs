//! How much of the excess, or of the deficit, can get away from where it is.

use super::{Residual, Side, Terminals};
use crate::graph::{Amount, Bits, Word};

/// The least of some cuts near the roots of `side`, which are the nodes with an excess, or those with a deficit: around
/// each root, around them all, and behind each further layer of a search that scans at most `most_slots` slots.
pub(crate) fn outlet<W: Word>(
    residual: &Residual<W>,
    terminals: Terminals<'_>,
    excess: &[W::Sum],
    side: Side,
    most_slots: u64,
) -> f64 {
    let graph = residual.graph();
    let stock = |node: u32| if side == Side::Source { excess[node as usize] } else { -excess[node as usize] };
    let room = |slot: u32| residual.room(side.arc(graph, slot)).widen();
    let roots: Vec<u32> = graph.nodes().filter(|&node| stock(node) > W::Sum::ZERO).collect();
    let mut least = roots.iter().fold(W::Sum::ZERO, |total, &root| total + stock(root));

    let mut inside = Bits::of(graph.node_count(), terminals.all());
    let (mut is_listed, mut layer, mut scanned) = (Bits::new(graph.node_count()), roots.clone(), 0);
    // What the other side holds inside is reached without crossing the boundary.
    let mut opposed = W::Sum::ZERO;
    while !layer.is_empty() && opposed < least && scanned <= most_slots {
        for &node in &layer {
            inside.insert(node);
            opposed = opposed - stock(node).min(W::Sum::ZERO);
        }
        let (mut next, mut cut) = (Vec::new(), opposed);
        for (slot, head) in layer.iter().flat_map(|&node| graph.exits(node)) {
            if !inside.contains(head) && room(slot) > W::Sum::ZERO {
                cut = cut + room(slot);
                next.extend(is_listed.insert(head).then_some(head));
            }
        }
        scanned += next.iter().map(|&node| graph.slots(node).len() as u64).sum::<u64>();
        (layer, least) = (next, least.min(cut));
    }

    let (is_terminal, mut one_by_one) = (Bits::of(graph.node_count(), terminals.all()), W::Sum::ZERO);
    for &root in &roots {
        let exits = graph.exits(root).filter(|&(_, head)| !is_terminal.contains(head));
        one_by_one =
            one_by_one + exits.fold(W::Sum::ZERO, |sum, (slot, _)| sum + room(slot)).min(stock(root));
        if one_by_one >= least {
            break;
        }
    }
    least.min(one_by_one).to_f64()
}
