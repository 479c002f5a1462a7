//! Lists of weighted edges.

use super::{Components, Csr, Ends, NONE, ParallelEdges};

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

/// The ids of the `edges` to add to `kept`, so that every node reaches all that it reaches along `edges`.
///
/// It contracts each component of `kept`, a strong one if `directed`. Wherever `edges` lead from one component to
/// another and no kept edge does, it picks one of them.
pub(crate) fn restoring_edges(
    node_count: usize,
    kept: &[Ends],
    edges: impl Iterator<Item = (u32, Ends)>,
    directed: bool,
) -> Vec<u32> {
    let components = Components::of_list(node_count, kept, directed);
    // The weight counts the kept edges of a pair.
    let all = kept.iter().map(|&ends| (NONE, ends, 1.0)).chain(edges.map(|(id, ends)| (id, ends, 0.0)));
    let between = |(id, ends, weight): (u32, Ends, f64)| {
        (!components.holds(ends)).then(|| Edge { id, ends: ends.map(|node| components.of(node)), weight })
    };
    let mut pairs = all.filter_map(between).collect();
    merge_parallel(&mut pairs, components.count, directed);
    pairs.into_iter().filter(|pair| pair.weight == 0.0).map(|pair| pair.id).collect()
}
