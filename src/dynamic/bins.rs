//! Lists of ids, between which an id moves in constant time.

use crate::graph::NONE;

/// Each id is in one bin at most.
#[derive(Clone, Debug, Default)]
pub(super) struct Bins {
    bins: Vec<Vec<u32>>,
    locations: Vec<Location>,
}

#[derive(Clone, Copy, Debug)]
struct Location {
    bin: u32,
    position: u32,
}

const NOWHERE: Location = Location { bin: NONE, position: NONE };

impl Bins {
    /// With room for the ids below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { bins: Vec::new(), locations: vec![NOWHERE; bound] }
    }

    /// With room for so many ids in each bin too.
    pub fn with_sizes(bound: usize, sizes: Vec<usize>) -> Self {
        Self { bins: sizes.into_iter().map(Vec::with_capacity).collect(), ..Self::new(bound) }
    }

    #[inline]
    pub fn bin_of(&self, id: u32) -> Option<u32> {
        self.locations.get(id as usize).map(|location| location.bin).filter(|&bin| bin != NONE)
    }

    #[inline]
    pub fn ids(&self, bin: u32) -> &[u32] {
        self.bins.get(bin as usize).map_or(&[], |ids| ids)
    }

    /// Moves `id` to `bin`.
    #[inline]
    pub fn put(&mut self, id: u32, bin: u32) {
        self.remove(id);
        if id as usize >= self.locations.len() {
            self.locations.resize(id as usize + 1, NOWHERE);
        }
        if bin as usize >= self.bins.len() {
            self.bins.resize(bin as usize + 1, Vec::new());
        }
        let ids = &mut self.bins[bin as usize];
        self.locations[id as usize] = Location { bin, position: ids.len() as u32 };
        ids.push(id);
    }

    /// Returns the bin that `id` was in.
    #[inline]
    pub fn remove(&mut self, id: u32) -> Option<u32> {
        let bin = self.bin_of(id)?;
        let position = std::mem::replace(&mut self.locations[id as usize], NOWHERE).position;
        let ids = &mut self.bins[bin as usize];
        ids.swap_remove(position as usize);
        if let Some(&moved) = ids.get(position as usize) {
            self.locations[moved as usize].position = position;
        }
        Some(bin)
    }

    /// Empties the bins from `first` on, and returns their ids.
    pub fn take_from(&mut self, first: u32) -> Vec<u32> {
        let ids = self.bins.split_off(self.bins.len().min(first as usize)).concat();
        for &id in &ids {
            self.locations[id as usize] = NOWHERE;
        }
        ids
    }

    /// Exchanges two ids of `bin` by their positions.
    pub fn swap(&mut self, bin: u32, positions: [usize; 2]) {
        let ids = &mut self.bins[bin as usize];
        ids.swap(positions[0], positions[1]);
        for position in positions {
            self.locations[ids[position] as usize].position = position as u32;
        }
    }
}
