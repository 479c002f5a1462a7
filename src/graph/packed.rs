//! The ends of a list of edges, in half the memory where there are few enough nodes.

use super::Ends;

/// An entry of a list of edges.
pub(super) trait Packed: Copy {
    fn ends(&self) -> Ends;
}

impl Packed for Ends {
    #[inline]
    fn ends(&self) -> Ends {
        *self
    }
}

/// Two nodes below 2¹⁶.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortEnds(u32);

impl Packed for ShortEnds {
    #[inline]
    fn ends(&self) -> Ends {
        Ends { tail: self.0 & 0xffff, head: self.0 >> 16 }
    }
}

/// Writing the list and passing over it both take the time that memory does.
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
            Self::Short(list) if node_count > 1 << 16 => Self::Long(list.iter().map(Packed::ends).collect()),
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
            Self::Short(list) => list[edge as usize].ends(),
            Self::Long(list) => list[edge as usize],
        }
    }

    /// Copies the edges from `first` on, and self-loops in place of those beyond the last.
    #[inline]
    pub fn read<const COUNT: usize>(&self, first: usize, buffer: &mut [Ends; COUNT]) {
        fn copy<const COUNT: usize>(rest: &[impl Packed], buffer: &mut [Ends; COUNT]) {
            match rest.first_chunk::<COUNT>() {
                Some(chunk) => buffer.iter_mut().zip(chunk).for_each(|(ends, &packed)| *ends = packed.ends()),
                None => {
                    *buffer = std::array::from_fn(|at| rest.get(at).map_or(Ends::default(), Packed::ends))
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
