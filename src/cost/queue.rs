//! The queue of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(super) struct NodeQueue<T> {
    /// By node.
    pub keys: Vec<T>,
    /// A node's entry stays when it gets another with a lower key.
    heap: BinaryHeap<Reverse<(T, u32)>>,
}

impl<T: Copy + Ord> NodeQueue<T> {
    /// It starts with the nodes whose key `is_queued`.
    pub fn new(keys: Vec<T>, is_queued: impl Fn(T) -> bool) -> Self {
        let heap = keys.iter().copied().zip(0..).filter(|&(key, _)| is_queued(key)).map(Reverse).collect();
        Self { keys, heap }
    }

    /// Queues `node` with a `key` below the one that it has.
    pub fn lower(&mut self, node: u32, key: T) {
        self.keys[node as usize] = key;
        // Outdated entries could otherwise take memory for every arc.
        if self.heap.len() >= 2 * self.keys.len() {
            self.heap.retain(|&Reverse((key, node))| key == self.keys[node as usize]);
        }
        self.heap.push(Reverse((key, node)));
    }

    /// The node with the least key.
    pub fn pop(&mut self) -> Option<u32> {
        loop {
            let Reverse((key, node)) = self.heap.pop()?;
            if key == self.keys[node as usize] {
                return Some(node);
            }
        }
    }
}
