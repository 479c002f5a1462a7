//! The nodes that a scan has yet to take, by the capacity that joins them to those taken.

use std::cmp::Reverse;
use std::collections::VecDeque;

use orx_priority_queue::{BinaryHeapOfIndices, PriorityQueue, PriorityQueueDecKey};

use crate::number::Amount;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Full,
    Taken,
}

/// Attachments count only up to a bound. Nodes that have reached it are *full*, and skip the heap.
pub(super) struct Queue<S: Amount> {
    /// By node, its attachment and its state.
    nodes: Vec<(S, State)>,
    heap: BinaryHeapOfIndices<u32, Reverse<S>>,
    /// Some of these are still in the heap too.
    full: VecDeque<u32>,
}

impl<S: Amount> Queue<S> {
    pub fn new(node_count: usize) -> Self {
        let heap = BinaryHeapOfIndices::with_index_bound(node_count);
        Self { nodes: vec![(S::ZERO, State::Open); node_count], heap, full: VecDeque::new() }
    }

    /// Adds to the attachment of `node`, unless it is taken. Returns whether that is at least `bound` now.
    #[inline]
    pub fn attach(&mut self, node: u32, capacity: S, bound: S) -> bool {
        let (attachment, state) = &mut self.nodes[node as usize];
        if *state == State::Taken {
            return false;
        }
        *attachment += capacity;
        if *state == State::Open && *attachment >= bound {
            *state = State::Full;
            self.full.push_back(node);
        } else if *state == State::Open {
            self.heap.decrease_key_or_push(&node, Reverse(*attachment));
        }
        *state == State::Full
    }

    /// A node that is full, or else one of the greatest attachment, and that attachment.
    #[inline]
    pub fn take(&mut self) -> Option<(u32, S)> {
        loop {
            let node = self.full.pop_front().or_else(|| self.heap.pop_node())?;
            let (attachment, state) = &mut self.nodes[node as usize];
            if std::mem::replace(state, State::Taken) != State::Taken {
                return Some((node, *attachment));
            }
        }
    }
}
