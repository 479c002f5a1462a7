//! Passes over a plain list of edges. A pass tests a block of arcs without a branch, and then visits the few that passed.

use crate::graph::{Ends, PackedEnds};

pub(super) const BLOCK: usize = u64::BITS as usize;

/// The graph that is sampled.
#[derive(Clone, Copy)]
pub(crate) struct EdgeList<'a> {
    pub node_count: usize,
    pub ends: &'a PackedEnds,
    pub directed: bool,
    /// Writes the base weights of the edges from the given one on. A self-loop has none.
    pub read_bases: &'a dyn Fn(usize, &mut [f32]),
}

/// One arc of each of some consecutive edges. Self-loops fill up the last block.
pub(super) struct Block<'a> {
    /// The number of the first edge.
    pub first: u32,
    pub ends: &'a [Ends; BLOCK],
}

/// An edge outside the sample, with its base weight.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub edge: u32,
    pub ends: Ends,
    pub listed: f64,
}

impl EdgeList<'_> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn block_count(&self) -> usize {
        self.len().div_ceil(BLOCK)
    }

    /// How many arcs an edge is.
    pub(super) fn ways(&self) -> usize {
        if self.directed { 1 } else { 2 }
    }

    /// Visits the `blocks` with these numbers. Those of an undirected graph come twice, the second time reversed.
    #[inline(always)]
    pub(super) fn visit(&self, blocks: impl Iterator<Item = usize>, mut visit: impl FnMut(Block<'_>)) {
        let mut ends = [Ends::default(); BLOCK];
        for first in blocks.map(|block| block * BLOCK) {
            self.ends.read(first, &mut ends);
            for is_reversed in [false, true].into_iter().take(self.ways()) {
                if is_reversed {
                    ends = ends.map(Ends::reversed);
                }
                visit(Block { first: first as u32, ends: &ends });
            }
        }
    }

    #[inline]
    pub(super) fn read_block(&self, first: u32, bases: &mut [f32; BLOCK]) {
        let (listed, padding) = bases.split_at_mut(BLOCK.min(self.len() - first as usize));
        (self.read_bases)(first as usize, listed);
        padding.fill(0.0);
    }

    #[inline]
    pub(super) fn get(&self, edge: u32) -> Candidate {
        let mut base = [0.0];
        (self.read_bases)(edge as usize, &mut base);
        Candidate { edge, ends: self.ends.get(edge), listed: base[0].into() }
    }
}

impl Block<'_> {
    /// The tail of all arcs, if they have the same. Most graphs are built one node at a time, and a pass then needs to
    /// look up only the heads.
    #[inline]
    pub fn common_tail(&self) -> Option<u32> {
        let tail = self.ends[0].tail;
        let differences = || self.ends.iter().fold(0, |differences, ends| differences | ends.tail ^ tail);
        (self.ends[BLOCK - 1].tail == tail && differences() == 0).then_some(tail)
    }

    /// What `combine` makes of the entries that the tables have for the tail and the head of each arc.
    #[inline(always)]
    pub fn look_up<T: Copy, U: Copy + Default>(
        &self,
        [of_tail, of_head]: [&[T]; 2],
        combine: impl Fn(T, T) -> U,
    ) -> [U; BLOCK] {
        let mut found = [U::default(); BLOCK];
        let entries = found.iter_mut().zip(self.ends);
        match self.common_tail().map(|tail| of_tail[tail as usize]) {
            Some(tail) => {
                entries.for_each(|(entry, ends)| *entry = combine(tail, of_head[ends.head as usize]))
            }
            None => entries.for_each(|(entry, ends)| {
                *entry = combine(of_tail[ends.tail as usize], of_head[ends.head as usize])
            }),
        }
        found
    }
}

/// A bit for each test that has passed. Gathering eight bytes by a multiplication is twice as fast as shifting.
#[inline(always)]
pub(super) fn marks(tests: [bool; BLOCK]) -> u64 {
    let eight = |start: usize| u64::from_le_bytes(std::array::from_fn(|offset| tests[start + offset].into()));
    u64::from_le_bytes(std::array::from_fn(|byte| {
        (eight(8 * byte).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
    }))
}

/// One instruction, where `max` takes several for the sake of NaN. This gives `other` if either is NaN.
#[inline(always)]
pub(super) fn larger<T: PartialOrd>(one: T, other: T) -> T {
    if one > other { one } else { other }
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

/// Base weights count as within a range, since potentials grow with their ratio, and floats must tell those apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BaseRange {
    least: f64,
    pub(super) most: f64,
}

impl BaseRange {
    pub const ANY: Self = Self { least: 0.0, most: f64::INFINITY };

    /// As wide as the floats of a pass can tell apart.
    pub fn up_to(most: f64) -> Self {
        Self { least: most / f64::from(1 << f32::MANTISSA_DIGITS), most }
    }

    #[inline(always)]
    pub fn clamp(self, base: f64) -> f64 {
        let capped = if base < self.most { base } else { self.most };
        let least = if base > 0.0 { self.least } else { 0.0 };
        larger(capped, least)
    }

    /// [`Self::clamp`] for a block, over the most that there is.
    #[inline(always)]
    pub(super) fn shares_of_most(self) -> impl Fn(f32) -> f32 {
        let (per_most, floor) = (self.most.recip() as f32, (self.least / self.most) as f32);
        move |base| {
            let capped = if base * per_most < 1.0 { base * per_most } else { 1.0 };
            larger(capped, if base > 0.0 { floor } else { 0.0 })
        }
    }
}
