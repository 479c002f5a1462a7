//! The nodes that a scan has yet to take, by the capacity that joins them to those taken.

use std::collections::VecDeque;

use crate::graph::NONE;
use crate::number::Amount;

const TAKEN: u32 = NONE - 1;
const FULL: u32 = NONE - 2;

#[derive(Clone, Copy)]
struct Entry<S> {
    attachment: S,
    /// In the heap; or `NONE`, [`FULL`] or [`TAKEN`].
    position: u32,
}

/// Attachments count only up to a bound. Nodes that have reached it are *full*, and skip the heap.
pub(super) struct Queue<S> {
    entries: Vec<Entry<S>>,
    heap: Vec<(S, u32)>,
    /// Some of these are still in the heap too.
    full: VecDeque<u32>,
}

impl<S: Amount> Queue<S> {
    pub fn new(node_count: usize) -> Self {
        let entries = vec![Entry { attachment: S::ZERO, position: NONE }; node_count];
        Self { entries, heap: Vec::new(), full: VecDeque::new() }
    }

    /// Adds to the attachment of `node`, unless it is taken. Returns whether that is at least `bound` now.
    #[inline]
    pub fn attach(&mut self, node: u32, capacity: S, bound: S) -> bool {
        let entry = &mut self.entries[node as usize];
        if entry.position == TAKEN {
            return false;
        }
        entry.attachment = entry.attachment + capacity;
        let Entry { attachment, position } = *entry;
        if position == FULL {
            return true;
        } else if attachment >= bound {
            entry.position = FULL;
            self.full.push_back(node);
            return true;
        } else if position == NONE {
            self.heap.push((attachment, node));
        }
        self.sift_up((position as usize).min(self.heap.len() - 1), (attachment, node));
        false
    }

    /// A node that is full, or else one of the greatest attachment, and that attachment.
    #[inline]
    pub fn take(&mut self) -> Option<(u32, S)> {
        let node = match self.full.pop_front() {
            Some(node) => node,
            None => loop {
                let node = self.pop()?;
                if self.entries[node as usize].position != TAKEN {
                    break node;
                }
            },
        };
        self.entries[node as usize].position = TAKEN;
        Some((node, self.entries[node as usize].attachment))
    }

    fn pop(&mut self) -> Option<u32> {
        let last = self.heap.pop()?;
        let Some(&(_, top)) = self.heap.first() else { return Some(last.1) };
        let mut hole = 0;
        while let Some(left) = self.heap.get(2 * hole + 1) {
            let child =
                2 * hole + 1 + usize::from(self.heap.get(2 * hole + 2).is_some_and(|right| right.0 > left.0));
            if self.heap[child].0 <= last.0 {
                break;
            }
            self.put(hole, self.heap[child]);
            hole = child;
        }
        self.put(hole, last);
        Some(top)
    }

    #[inline]
    fn sift_up(&mut self, mut hole: usize, item: (S, u32)) {
        while hole > 0 && self.heap[(hole - 1) / 2].0 < item.0 {
            self.put(hole, self.heap[(hole - 1) / 2]);
            hole = (hole - 1) / 2;
        }
        self.put(hole, item);
    }

    #[inline]
    fn put(&mut self, position: usize, item: (S, u32)) {
        self.heap[position] = item;
        let entry = &mut self.entries[item.1 as usize];
        if entry.position != FULL && entry.position != TAKEN {
            entry.position = position as u32;
        }
    }
}
