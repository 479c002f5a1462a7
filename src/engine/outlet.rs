//! How much of the excess, or of the deficit, can get away from where it is.

use super::{Residual, Side, Terminals};
use crate::graph::{Amount, Bits, Word};

/// The least of some cuts near the roots of `side`, which are the nodes with an excess, or those with a deficit.
///
/// A root that can pass on all it has counts with that. The others start a search, of at most `most_slots` further
/// slots, with a cut behind each layer.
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
    let total = |roots: &[u32]| roots.iter().fold(W::Sum::ZERO, |total, &root| total + stock(root));

    let roots: Vec<u32> = graph.nodes().filter(|&node| stock(node) > W::Sum::ZERO).collect();
    let is_root_or_terminal = Bits::of(graph.node_count(), terminals.all().chain(roots.iter().copied()));
    let (free, mut layer): (Vec<u32>, Vec<u32>) = roots.iter().partition(|&&root| {
        let exits = graph.exits(root).filter(|&(_, head)| !is_root_or_terminal.contains(head));
        stock(root) <= exits.fold(W::Sum::ZERO, |sum, (slot, _)| sum + room(slot))
    });

    let (mut inside, mut is_listed) =
        (Bits::of(graph.node_count(), terminals.all()), Bits::new(graph.node_count()));
    // What gets away without crossing the boundary: from the free roots, and to the other side's roots inside.
    let (mut uncut, mut least, mut scanned) = (total(&free), total(&roots), 0);
    while !layer.is_empty() && uncut < least && scanned <= most_slots {
        for &node in &layer {
            inside.insert(node);
            uncut = uncut - stock(node).min(W::Sum::ZERO);
        }
        let (mut next, mut cut) = (Vec::new(), uncut);
        for (slot, head) in layer.iter().flat_map(|&node| graph.exits(node)) {
            if !inside.contains(head) && room(slot) > W::Sum::ZERO {
                cut = cut + room(slot);
                next.extend(is_listed.insert(head).then_some(head));
            }
        }
        scanned += next.iter().map(|&node| graph.slots(node).len() as u64).sum::<u64>();
        (layer, least) = (next, least.min(cut));
    }
    least.to_f64()
}
