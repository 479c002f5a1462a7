//! Lists of weighted edges.

use super::{Csr, Ends, SumsByHead};

/// An edge with its id.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub id: u32,
    pub ends: Ends,
    pub weight: f64,
}

/// Groups `edges` by tail, and gives the lowest id of each set of parallel edges the weight of all. Returns how
/// many edges that removes. An undirected edge gets its lower end as its tail.
pub(crate) fn merge_parallel(edges: &mut Vec<Edge>, node_count: usize, directed: bool) -> usize {
    if !directed {
        for edge in &mut *edges {
            edge.ends = edge.ends.min(edge.ends.reversed());
        }
    }
    if !edges.is_sorted_by_key(|edge| edge.ends.tail) {
        let by_tail = Csr::new(node_count, edges.iter().rev().map(|&edge| (edge.ends.tail, edge)));
        edges.copy_from_slice(by_tail.entries());
    }
    let mut sums = SumsByHead::new(node_count, Edge { id: u32::MAX, ..Edge::default() });
    let (mut start, mut used) = (0, 0);
    while let Some(tail) = edges.get(start).map(|edge| edge.ends.tail) {
        for edge in edges[start..].iter().take_while(|edge| edge.ends.tail == tail) {
            let sum = sums.entry(edge.ends.head);
            *sum = Edge { id: sum.id.min(edge.id), ends: edge.ends, weight: sum.weight + edge.weight };
            start += 1;
        }
        for (_, sum) in sums.drain() {
            edges[used] = sum;
            used += 1;
        }
    }
    edges.drain(used..).len()
}
