//! The nodes that wait for a new parent.

#[derive(Default)]
pub(super) struct Orphans {
    pub queue: Vec<u32>,
    pub by_depth: ByDepth,
    /// Those whose depth has to grow.
    pub lost: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub depth: u32,
    pub node: u32,
}

/// A priority queue for a breadth-first search that starts at many depths.
#[derive(Default)]
pub(super) struct ByDepth {
    /// The shallowest comes last.
    pub starts: Vec<Entry>,
    pub found: std::collections::VecDeque<Entry>,
}

impl ByDepth {
    pub fn sort(&mut self) {
        self.starts.sort_unstable_by(|a, b| b.cmp(a));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Entry> {
        match (self.starts.last(), self.found.front()) {
            (Some(start), Some(found)) if found.depth < start.depth => self.found.pop_front(),
            (None, _) => self.found.pop_front(),
            (Some(_), _) => self.starts.pop(),
        }
    }
}
