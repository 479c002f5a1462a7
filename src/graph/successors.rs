//! Adjacency arrays in which an arc can be walked only from its tail.

use super::{Bits, Ends};

pub(crate) struct Successors {
    /// The heads of the arcs from node `v` are `heads[first[v]..first[v + 1]]`.
    pub(super) first: Vec<u32>,
    pub(super) heads: Vec<u32>,
}

impl Successors {
    pub fn new(node_count: usize, arcs: impl Iterator<Item = Ends> + Clone) -> Self {
        let mut first = vec![0u32; node_count + 1];
        // Chained iterators are much faster under `for_each` than in a loop.
        arcs.clone().for_each(|ends| first[ends.tail as usize] += 1);
        for node in 0..node_count {
            first[node + 1] += first[node];
        }
        let mut heads = vec![0; first[node_count] as usize];
        arcs.for_each(|ends| {
            first[ends.tail as usize] -= 1;
            heads[first[ends.tail as usize] as usize] = ends.head;
        });
        Self { first, heads }
    }

    #[inline]
    pub fn of(&self, node: u32) -> &[u32] {
        &self.heads[self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
    }

    /// The nodes that `roots` reach.
    pub fn reach(&self, mut roots: Bits) -> Bits {
        let mut stack: Vec<u32> = roots.iter().collect();
        while let Some(node) = stack.pop() {
            stack.extend(self.of(node).iter().filter(|&&head| roots.insert(head)));
        }
        roots
    }
}
