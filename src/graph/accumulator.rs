//! The one way in which parallel edges are merged.

/// Merges parallel edges, one tail at a time: a sparse accumulator, with a sum for each head.
pub(crate) struct SumsByHead<T> {
    sums: Vec<T>,
    is_listed: Vec<bool>,
    /// The first `len` have a sum.
    heads: Vec<u32>,
    len: usize,
    empty: T,
}

impl<T: Copy> SumsByHead<T> {
    /// Each sum starts as `empty`.
    pub fn new(node_count: usize, empty: T) -> Self {
        let (sums, is_listed) = (vec![empty; node_count], vec![false; node_count]);
        Self { sums, is_listed, heads: vec![0; node_count + 1], len: 0, empty }
    }

    #[inline]
    pub fn entry(&mut self, head: u32) -> &mut T {
        // Whether a head is new cannot be predicted, so this does without a branch.
        self.heads[self.len] = head;
        self.len += usize::from(!std::mem::replace(&mut self.is_listed[head as usize], true));
        &mut self.sums[head as usize]
    }

    /// Each head with its sum, in the order of their first edges. Use up all of them before the next tail.
    #[inline]
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, T)> {
        self.heads[..std::mem::take(&mut self.len)].iter().map(|&head| {
            self.is_listed[head as usize] = false;
            (head, std::mem::replace(&mut self.sums[head as usize], self.empty))
        })
    }
}
