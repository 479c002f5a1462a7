//! Names for edges that never come to mean another edge.

use crate::error::Error;

/// Names an edge or arc of the structure that returned it, and of its clones. Once that edge is deleted, the key is
/// refused for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeKey {
    index: u32,
    /// How many edges have had this index before.
    generation: u32,
}

impl EdgeKey {
    /// That of the first edge to have this `index`.
    pub(crate) fn first(index: u32) -> Self {
        Self { index, generation: 0 }
    }

    /// A small number, for indexing a vector. It counts up from 0 until an edge is deleted, and a later edge may then
    /// get that one's.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// The generation of each index; 0 beyond its end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys(Vec<u32>);

impl Keys {
    /// The key of the edge that has `index` now.
    #[inline]
    pub fn of(&self, index: u32) -> EdgeKey {
        EdgeKey { index, generation: self.0.get(index as usize).copied().unwrap_or(0) }
    }

    /// The index of `key`, unless its edge has been deleted. `is_used` tells whether an edge has an index now.
    pub fn index(&self, key: EdgeKey, is_used: impl FnOnce(u32) -> bool) -> Result<u32, Error> {
        match self.of(key.index) == key && is_used(key.index) {
            true => Ok(key.index),
            false => Err(Error::invalid("edge", key, "the key of an edge that is present")),
        }
    }

    /// Notes that the edge with `index` has been deleted.
    pub fn retire(&mut self, index: u32) {
        self.0.resize(self.0.len().max(index as usize + 1), 0);
        self.0[index as usize] = self.0[index as usize].wrapping_add(1);
    }
}
