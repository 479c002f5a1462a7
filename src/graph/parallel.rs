//! The one way in which parallel edges are found, so that they can be merged.

/// Serves a list that is written one tail at a time. It tells whether the present tail has an edge to a head already.
pub(crate) struct ParallelEdges {
    /// By head, one past the position of the last edge to it.
    ends: Vec<u32>,
    /// Where the edges of the present tail start.
    start: usize,
}

impl ParallelEdges {
    pub fn new(node_count: usize) -> Self {
        Self { ends: vec![0; node_count], start: 0 }
    }

    /// The edges of the next tail start at `position`.
    #[inline]
    pub fn start_tail(&mut self, position: usize) {
        self.start = position;
    }

    /// The position of the present tail's edge to `head`. If it has none, the caller must put one at `next`.
    #[inline]
    pub fn find_or_add(&mut self, head: u32, next: usize) -> Option<usize> {
        let end = &mut self.ends[head as usize];
        if *end as usize > self.start {
            return Some(*end as usize - 1);
        }
        *end = next as u32 + 1;
        None
    }
}
