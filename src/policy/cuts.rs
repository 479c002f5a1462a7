//! When the search for a global cut, or for a min-ratio cut, changes from one method to another.

/// A global cut contracts edges while each round removes one node in this many. In a mesh or a regular expander no round
/// does, and Hao and Orlin's algorithm takes over.
pub(crate) const LEAST_PROGRESS: usize = 16;

/// That algorithm uses short augmenting paths until they have scanned each arc this often, and then push-relabel. In an
/// expander the paths need about 40 scans, and are faster. Where they need far more, they are long or many.
/// Push-relabel gains only where they are many, which takes a high degree. On a thin ring it is far slower.
pub(crate) fn local_scans(node_count: usize, edge_count: usize) -> usize {
    if edge_count < 8 * node_count { 1536 } else { 96 }
}

/// A min-ratio cut routes one supply at a time until that has cost this many passes, and then all the rest at once.
const LOCAL_PASSES: u64 = 4;

/// The work that it may spend on one supply at a time, in a graph of this `size`. None, if most nodes have a supply.
pub(crate) fn local_routing_work(size: usize, node_count: usize, supplies: usize) -> u64 {
    if 2 * supplies > node_count { 0 } else { LOCAL_PASSES * size as u64 }
}
