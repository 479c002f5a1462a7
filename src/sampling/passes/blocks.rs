//! A pass tests a block of edges without a branch, and then visits the few that passed.

use crate::graph::Ends;
use crate::number::Word;
use crate::residual::Network;

pub(super) const BLOCK: usize = u64::BITS as usize;

/// Consecutive edges of a list. Self-loops without capacity fill up the last block.
#[derive(Clone, Copy)]
pub(super) struct Block<'a, W> {
    /// The number of the first.
    pub first: u32,
    pub ends: &'a [Ends; BLOCK],
    pub capacity: &'a [W; BLOCK],
}

pub(super) fn block_count<W: Word>(network: &Network<W>) -> usize {
    network.capacity.len().div_ceil(BLOCK)
}

/// Visits the blocks with these `numbers`.
#[inline]
pub(super) fn pass<W: Word>(
    network: &Network<W>,
    numbers: impl Iterator<Item = usize>,
    mut visit: impl FnMut(Block<'_, W>),
) {
    let (mut ends, mut padded) = ([Ends::default(); BLOCK], [W::ZERO; BLOCK]);
    for first in numbers.map(|number| number * BLOCK) {
        network.edges.ends.read(first, &mut ends);
        let rest = &network.capacity[first..];
        let capacity = rest.first_chunk().unwrap_or_else(|| {
            padded[..rest.len()].copy_from_slice(rest);
            &padded
        });
        visit(Block { first: first as u32, ends: &ends, capacity });
    }
}

impl<W> Block<'_, W> {
    /// The tail of all edges, if they have the same. Most graphs are built one node at a time, and a pass
    /// then needs to look up only the heads.
    #[inline]
    pub fn common_tail(&self) -> Option<u32> {
        let tail = self.ends[0].tail;
        let differences = || self.ends.iter().fold(0, |differences, ends| differences | ends.tail ^ tail);
        (self.ends[BLOCK - 1].tail == tail && differences() == 0).then_some(tail)
    }

    /// Calls `visit` with the position of each edge, and what the tables have for its tail and its head.
    #[inline(always)]
    pub fn look_up<T: Copy>(&self, of_tail: &[T], of_head: &[T], mut visit: impl FnMut(usize, T, T)) {
        // The compiler unrolls only the short inner loops.
        let eights = (0..BLOCK).step_by(8);
        if let Some(tail) = self.common_tail().map(|tail| of_tail[tail as usize]) {
            for start in eights {
                for offset in start..start + 8 {
                    visit(offset, tail, of_head[self.ends[offset].head as usize]);
                }
            }
        } else {
            for start in eights {
                for offset in start..start + 8 {
                    let Ends { tail, head } = self.ends[offset];
                    visit(offset, of_tail[tail as usize], of_head[head as usize]);
                }
            }
        }
    }

    /// Bit `i` tells whether what `table` has for the ends of edge `i` passes `test`.
    #[inline(always)]
    pub fn marks<T: Copy>(&self, table: &[T], test: impl Fn(T, T) -> bool) -> u64 {
        // Bytes first, and then a multiplication that gathers eight of them, is twice as fast as shifting.
        let mut bytes = [[0; 8]; BLOCK / 8];
        self.look_up(table, table, |offset, tail, head| {
            bytes[offset / 8][offset % 8] = test(tail, head).into()
        });
        let gather =
            |eight: [u8; 8]| (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
        u64::from_le_bytes(bytes.map(gather))
    }
}

/// The positions of the bits that are set.
#[inline]
pub(super) fn ones(mut block: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let offset = (block != 0).then(|| block.trailing_zeros() as usize);
        block &= block.wrapping_sub(1);
        offset
    })
}
