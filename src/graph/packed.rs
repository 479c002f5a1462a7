//! The ends of a list of edges, in half the memory where there are few enough nodes.

use super::Ends;

/// Two nodes below 2¹⁶: the tail in the low half, and the head in the high one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortEnds(u32);

impl From<ShortEnds> for Ends {
    #[inline]
    fn from(ShortEnds(both): ShortEnds) -> Self {
        Self { tail: both & 0xffff, head: both >> 16 }
    }
}

/// Writing the list and passing over it are both limited by memory, so half the size is faster too.
#[derive(Clone, Debug)]
pub(crate) enum PackedEnds {
    Short(Vec<ShortEnds>),
    Long(Vec<Ends>),
}

impl From<Vec<Ends>> for PackedEnds {
    fn from(list: Vec<Ends>) -> Self {
        Self::Long(list)
    }
}

impl PackedEnds {
    pub fn with_capacity(expected: usize, node_count: usize) -> Self {
        match node_count <= 1 << 16 {
            true => Self::Short(Vec::with_capacity(expected)),
            false => Self::Long(Vec::with_capacity(expected)),
        }
    }

    /// The same list, able to take edges between `node_count` nodes.
    pub fn for_nodes(self, node_count: usize) -> Self {
        match self {
            Self::Short(list) if node_count > 1 << 16 => {
                Self::Long(list.into_iter().map(Ends::from).collect())
            }
            fitting => fitting,
        }
    }

    pub fn extend(&mut self, edges: impl ExactSizeIterator<Item = Ends>) {
        match self {
            Self::Short(list) => list.extend(edges.map(|ends| ShortEnds(ends.head << 16 | ends.tail))),
            Self::Long(list) => list.extend(edges),
        }
    }

    pub fn shrink_to_fit(&mut self) {
        match self {
            Self::Short(list) => list.shrink_to_fit(),
            Self::Long(list) => list.shrink_to_fit(),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Short(list) => list.len(),
            Self::Long(list) => list.len(),
        }
    }

    #[inline]
    pub fn get(&self, edge: u32) -> Ends {
        match self {
            Self::Short(list) => list[edge as usize].into(),
            Self::Long(list) => list[edge as usize],
        }
    }

    /// Copies the edges from `first` on, and self-loops in place of those beyond the last.
    #[inline]
    pub fn read<const COUNT: usize>(&self, first: usize, buffer: &mut [Ends; COUNT]) {
        fn copy<const COUNT: usize>(rest: &[impl Copy + Into<Ends>], buffer: &mut [Ends; COUNT]) {
            match rest.first_chunk::<COUNT>() {
                Some(chunk) => buffer.iter_mut().zip(chunk).for_each(|(ends, &packed)| *ends = packed.into()),
                None => {
                    *buffer =
                        std::array::from_fn(|at| rest.get(at).copied().map_or(Ends::default(), Into::into))
                }
            }
        }
        match self {
            Self::Short(list) => copy(&list[first..], buffer),
            Self::Long(list) => copy(&list[first..], buffer),
        }
    }

    /// Only these `edges`.
    pub fn select(&self, edges: &[u32]) -> Self {
        match self {
            Self::Short(list) => Self::Short(edges.iter().map(|&edge| list[edge as usize]).collect()),
            Self::Long(list) => Self::Long(edges.iter().map(|&edge| list[edge as usize]).collect()),
        }
    }
}
