//! The pseudoflow algorithm's strong roots, by label.

use crate::graph::NONE;

/// A stack of nodes for each label. Last in, first out keeps the work in one region of the graph.
pub(super) struct StrongRoots {
    top: Vec<u32>,
    below: Vec<u32>,
    /// No stack above this one holds a node.
    highest: u32,
}

impl StrongRoots {
    pub fn new(node_count: usize) -> Self {
        Self { top: Vec::new(), below: vec![0; node_count], highest: 0 }
    }

    #[inline]
    pub fn push(&mut self, node: u32, label: u32) {
        if label as usize >= self.top.len() {
            self.top.resize(2 * label as usize + 16, NONE);
        }
        self.below[node as usize] = std::mem::replace(&mut self.top[label as usize], node);
        self.highest = self.highest.max(label);
    }

    #[inline]
    pub fn pop(&mut self, label: u32) -> Option<u32> {
        let top = self.top.get_mut(label as usize)?;
        let below = *self.below.get(*top as usize)?;
        Some(std::mem::replace(top, below))
    }

    #[inline]
    pub fn pop_highest(&mut self) -> Option<u32> {
        loop {
            if let Some(node) = self.pop(self.highest) {
                return Some(node);
            }
            self.highest = self.highest.checked_sub(1)?;
        }
    }
}
