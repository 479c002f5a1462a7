//! The two nodes of an edge.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ends {
    pub tail: u32,
    pub head: u32,
}

impl Ends {
    pub fn reversed(self) -> Self {
        Self { tail: self.head, head: self.tail }
    }

    pub fn is_loop(self) -> bool {
        self.tail == self.head
    }

    /// The end that is not `node`.
    pub fn other(self, node: u32) -> u32 {
        self.tail ^ self.head ^ node
    }

    pub fn map(self, mut rename: impl FnMut(u32) -> u32) -> Self {
        Self { tail: rename(self.tail), head: rename(self.head) }
    }
}
