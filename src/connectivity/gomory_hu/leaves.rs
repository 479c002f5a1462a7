//! A node with one edge is a leaf of the tree too, and no other cut depends on it.

use super::part::Branch;
use crate::graph::Bits;
use crate::number::Capacity;

/// Moves such edges out of `edges` until none is left. Returns them, and the nodes that went with them.
pub(super) fn take_off<C: Capacity>(node_count: usize, edges: &mut Vec<Branch<C>>) -> (Vec<Branch<C>>, Bits) {
    // Once a node has one edge left, the XOR of the indices of its edges is that edge.
    let (mut degrees, mut remaining) = (vec![0u32; node_count], vec![0u32; node_count]);
    for (index, edge) in (0..).zip(edges.iter()) {
        for node in [edge.ends.tail, edge.ends.head] {
            degrees[node as usize] += 1;
            remaining[node as usize] ^= index;
        }
    }
    let (mut branches, mut is_leaf) = (Vec::new(), Bits::new(node_count));
    for mut node in 0..node_count as u32 {
        while degrees[node as usize] == 1 {
            let index = remaining[node as usize];
            branches.push(edges[index as usize]);
            is_leaf.insert(node);
            degrees[node as usize] = 0;
            node = edges[index as usize].ends.other(node);
            degrees[node as usize] -= 1;
            remaining[node as usize] ^= index;
        }
    }
    edges.retain(|edge| !is_leaf.contains(edge.ends.tail) && !is_leaf.contains(edge.ends.head));
    (branches, is_leaf)
}
