//! Widest paths, by Prim's algorithm.

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};

use super::{Adjacency, Bits};

/// The nodes that `roots` reach, each with the `width` of the arc by which it is taken. That is always the widest arc
/// out of the nodes so far. Each root comes with the width of an imagined arc to it. Other arcs of width 0 lead nowhere.
///
/// So the widest path to a node has the least width up to that node. In an undirected graph, the widest path between
/// any two has the least width after the first, up to the second.
pub(crate) fn widest_first(
    graph: &Adjacency,
    roots: impl Iterator<Item = (u32, f64)>,
    width: impl Fn(u32) -> f64,
) -> impl Iterator<Item = (u32, f64)> {
    let (mut heap, mut taken) =
        (QuaternaryHeapOfIndices::with_index_bound(graph.node_count()), Bits::new(graph.node_count()));
    // The heap gives the least key first.
    roots.for_each(|(root, width)| heap.push(root, -width));
    std::iter::from_fn(move || {
        let (node, key) = heap.pop()?;
        taken.insert(node);
        for (arc, head) in
            graph.outgoing(node).filter(|&(arc, head)| !taken.contains(head) && width(arc) > 0.0)
        {
            heap.try_decrease_key_or_push(&head, -width(arc));
        }
        Some((node, -key))
    })
}
