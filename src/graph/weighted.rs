//! Lists of weighted edges.

use super::{Csr, Ends, ParallelEdges};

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
        *edges = by_tail.into_entries();
    }
    let (mut parallel, mut tail, mut used) = (ParallelEdges::new(node_count), 0, 0);
    for position in 0..edges.len() {
        let edge = edges[position];
        if std::mem::replace(&mut tail, edge.ends.tail) != tail {
            parallel.start_tail(used);
        }
        if let Some(first) = parallel.find_or_add(edge.ends.head, used) {
            edges[first].id = edges[first].id.min(edge.id);
            edges[first].weight += edge.weight;
        } else {
            edges[used] = edge;
            used += 1;
        }
    }
    edges.drain(used..).len()
}
