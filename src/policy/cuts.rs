//! When the search for a global cut, or for a min-ratio cut, changes from one method to another.

/// A global cut contracts edges while each round removes one node in this many. In a mesh or a regular expander no round
/// does, and a growing source takes over.
pub(crate) const LEAST_PROGRESS: usize = 16;

/// It fills each sink by short augmenting paths until they have scanned each arc this often, and then by the engines. Most
/// sinks need a tiny share of one scan, but the first of a dense ring need hundreds.
pub(crate) const SCANS_PER_SINK: usize = 4;

/// A min-ratio cut routes one supply at a time until that has cost this many passes, and then all the rest at once.
const LOCAL_PASSES: u64 = 4;

/// The work that it may spend on one supply at a time, in a graph of this `size`. None, if most nodes have a supply.
pub(crate) fn local_routing_work(size: usize, node_count: usize, supplies: usize) -> u64 {
    if 2 * supplies > node_count { 0 } else { LOCAL_PASSES * size as u64 }
}
