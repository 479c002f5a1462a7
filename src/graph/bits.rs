//! A bit set that lists its members within a range.

use std::ops::Range;

use fixedbitset::FixedBitSet;

const BLOCK: u32 = usize::BITS;

/// A set of `u32` indices. `FixedBitSet` can only list all its members, and searches need those
/// among one node's arcs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Bits(FixedBitSet);

impl Bits {
    pub fn new(len: usize) -> Self {
        // Spare blocks let a range at the very end be read like any other.
        Self(FixedBitSet::with_capacity(len + 2 * BLOCK as usize))
    }

    pub fn of(len: usize, members: impl IntoIterator<Item = u32>) -> Self {
        let mut bits = Self::new(len);
        members.into_iter().for_each(|index| bits.set(index, true));
        bits
    }

    /// The positions of the `items` that pass `test`.
    pub fn matching<T>(items: &[T], test: impl Fn(&T) -> bool) -> Self {
        let mut bits = Self::new(items.len());
        for (block, chunk) in bits.0.as_mut_slice().iter_mut().zip(items.chunks(BLOCK as usize)) {
            // The tests vectorise into bytes, and one multiplication gathers eight of those into bits.
            let mut bytes = [0; BLOCK as usize];
            for (byte, item) in bytes.iter_mut().zip(chunk) {
                *byte = u8::from(test(item));
            }
            let gather = |eight: &[u8]| {
                let eight = u64::from_le_bytes(eight.try_into().expect("a chunk of eight"));
                (eight.wrapping_mul(0x0102_0408_1020_4080) >> 56) as usize
            };
            *block = bytes.chunks_exact(8).rev().fold(0, |block, eight| block << 8 | gather(eight));
        }
        bits
    }

    #[inline]
    pub fn contains(&self, index: u32) -> bool {
        self.0.contains(index as usize)
    }

    #[inline]
    pub fn set(&mut self, index: u32, member: bool) {
        let block = &mut self.0.as_mut_slice()[(index / BLOCK) as usize];
        *block = *block & !(1 << (index % BLOCK)) | usize::from(member) << (index % BLOCK);
    }

    /// Adds `index`, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, index: u32) -> bool {
        !self.0.put(index as usize)
    }

    /// The other indices below `len`.
    pub fn complement(&self, len: usize) -> Self {
        Self::of(len, (0..len as u32).filter(|&index| !self.contains(index)))
    }

    pub fn count(&self) -> usize {
        self.0.count_ones(..)
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.0.ones().map(|index| index as u32)
    }

    /// Bit `i` tells whether `range.start + i` is a member. The range is at most 32 long.
    #[inline]
    pub fn window(&self, range: Range<u32>) -> u32 {
        let (blocks, block) = (self.0.as_slice(), (range.start / BLOCK) as usize);
        let both = (blocks[block + 1] as u128) << BLOCK | blocks[block] as u128;
        ((both >> (range.start % BLOCK)) as u64 & ((1 << (range.end - range.start)) - 1)) as u32
    }

    /// Bit `i` tells whether `start + i` is a member.
    #[inline]
    pub fn block(&self, start: u32) -> u64 {
        u64::from(self.window(start..start + 32)) | u64::from(self.window(start + 32..start + 64)) << 32
    }

    /// The members within `range` as runs of consecutive indices, for loops that should not test bits.
    #[inline]
    pub fn runs(&self, mut range: Range<u32>) -> impl Iterator<Item = Range<usize>> {
        let blocks = self.0.as_slice();
        // The first index from `start` on whose bit differs from those of `skipped`.
        let seek = move |mut start: u32, skipped: usize| {
            while start < range.end {
                let rest = (blocks[(start / BLOCK) as usize] ^ skipped) >> (start % BLOCK);
                if rest != 0 {
                    return range.end.min(start + rest.trailing_zeros());
                }
                start += BLOCK - start % BLOCK;
            }
            range.end
        };
        std::iter::from_fn(move || {
            let start = seek(range.start, 0);
            range.start = seek(start, usize::MAX);
            (start < range.start).then_some(start as usize..range.start as usize)
        })
    }

    /// The members within `range`, in order.
    #[inline]
    pub fn within(&self, range: Range<u32>) -> impl Iterator<Item = u32> {
        let blocks = self.0.as_slice();
        let mut base = range.start - range.start % BLOCK;
        // What is left of the block that starts at `base`.
        let mut pending = blocks[(base / BLOCK) as usize] & usize::MAX << (range.start % BLOCK);
        std::iter::from_fn(move || {
            while pending == 0 {
                base += BLOCK;
                if base >= range.end {
                    return None;
                }
                pending = blocks[(base / BLOCK) as usize];
            }
            let index = base + pending.trailing_zeros();
            pending &= pending - 1;
            (index < range.end).then_some(index)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_every_range() {
        let items: Vec<bool> = (0..192).map(|i| i % 7 == 0 && !(60..130).contains(&i) || i == 191).collect();
        let bits = Bits::matching(&items, |&item| item);
        for start in 0..=192 {
            for end in start..=192 {
                let members = (start..end).filter(|&i| items[i as usize]);
                assert!(bits.within(start..end).eq(members.clone()));
                assert!(bits.runs(start..end).flatten().eq(members.clone().map(|i| i as usize)));
                if end - start <= 32 {
                    assert_eq!(bits.window(start..end), members.map(|i| 1 << (i - start)).sum::<u32>());
                }
            }
        }
    }
}
