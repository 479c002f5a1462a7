//! Widest paths, by Prim's algorithm.

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};

use super::{Bits, Edges};

/// Visits the nodes that `roots` reach, always by the widest arc out of those visited so far, and yields each with the
/// width of that arc. Arcs of width 0 are ignored. A root comes with a width of its own, as if an arc from outside led
/// to it, and is visited even if that is 0.
///
/// A path is as wide as its narrowest arc. The widest path from outside to a node is as wide as the least width yielded
/// up to and including that node. In an undirected graph whose roots have width 0, the widest path between two nodes is
/// as wide as the least width yielded after the earlier one, up to and including the later one.
pub(crate) fn widest_first(
    edges: &Edges,
    widths: &[f64],
    roots: impl Iterator<Item = (u32, f64)>,
) -> impl Iterator<Item = (u32, f64)> {
    let (placement, by_arc) = edges.place(edges.all(), widths);
    let mut heap = QuaternaryHeapOfIndices::with_index_bound(edges.node_count);
    let mut taken = Bits::new(edges.node_count);
    // The heap pops its least key, so the keys are negated widths.
    roots.for_each(|(root, width)| heap.push(root, -width));
    std::iter::from_fn(move || {
        let (node, key) = heap.pop()?;
        taken.insert(node);
        for (arc, head) in placement.graph.outgoing(node) {
            if !taken.contains(head) && by_arc[arc as usize] > 0.0 {
                heap.try_decrease_key_or_push(&head, -by_arc[arc as usize]);
            }
        }
        Some((node, -key))
    })
}
