//! The item with the highest key, where keys change far more often than that is asked for.

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};

/// Its owner marks the items whose keys have changed.
#[derive(Clone, Debug)]
pub(super) struct Maximum {
    /// By negated key, since it gives the least first.
    heap: QuaternaryHeapOfIndices<u32, f64>,
    stale: Vec<u32>,
    is_stale: Vec<bool>,
}

impl Maximum {
    /// With room for the items below `bound`.
    pub fn new(bound: usize) -> Self {
        let heap = QuaternaryHeapOfIndices::with_index_bound(bound);
        Self { heap, stale: Vec::new(), is_stale: vec![false; bound] }
    }

    #[inline]
    pub fn mark(&mut self, item: u32) {
        if item as usize >= self.is_stale.len() {
            let smaller = std::mem::replace(self, Self::new(2 * item as usize + 1));
            smaller.heap.iter().map(|&(item, _)| item).chain(smaller.stale).for_each(|item| self.mark(item));
        }
        if !std::mem::replace(&mut self.is_stale[item as usize], true) {
            self.stale.push(item);
        }
    }

    /// `key` gives `None` for an item that does not count.
    pub fn best(&mut self, key: impl Fn(u32) -> Option<f64>) -> Option<u32> {
        for item in self.stale.drain(..) {
            self.is_stale[item as usize] = false;
            match key(item) {
                Some(key) => _ = self.heap.update_key_or_push(&item, -key),
                None if self.heap.contains(&item) => _ = self.heap.remove(&item),
                None => {}
            }
        }
        self.heap.peek().map(|&(item, _)| item)
    }
}
