//! The ends of a list of edges, in half the memory where there are few enough nodes.

use std::ops::Range;

use super::terminals::is_folded;
use super::{Ends, Fold};

/// With fewer edges than this, seeking opposite ones costs more than it saves.
const SHARING_EDGES: usize = 128;
/// How many edges tell whether the others have opposites.
const SURVEYED_EDGES: usize = 512;

/// An opposite edge is sought only among this many edges, so the search is cheap.
pub(super) const SHARING_DEGREE: usize = 32;

/// An entry of a list of edges.
pub(crate) trait Packed: Copy {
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

impl PackedEnds {
    pub fn with_capacity(expected: usize, node_count: usize) -> Self {
        match node_count <= 1 << 16 {
            true => Self::Short(Vec::with_capacity(expected)),
            false => Self::Long(Vec::with_capacity(expected)),
        }
    }

    pub fn extend(&mut self, edges: impl Iterator<Item = Ends>) {
        match self {
            Self::Short(list) => list.extend(edges.map(|ends| ShortEnds(ends.head << 16 | ends.tail))),
            Self::Long(list) => list.extend(edges),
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

    /// Calls `visit` with the number and the ends of each edge in `range`.
    #[inline]
    pub fn for_each(&self, range: Range<usize>, mut visit: impl FnMut(usize, Ends)) {
        match self {
            Self::Short(list) => {
                range.clone().zip(&list[range]).for_each(|(edge, at)| visit(edge, at.ends()))
            }
            Self::Long(list) => range.clone().zip(&list[range]).for_each(|(edge, &ends)| visit(edge, ends)),
        }
    }

    /// Whether the `edge_count` edges that `fold` leaves are sparse, and over half of a sample of them have an opposite.
    pub fn has_many_opposites(&self, node_count: usize, edge_count: usize, fold: Option<Fold>) -> bool {
        if !(SHARING_EDGES..node_count.saturating_mul(SHARING_DEGREE)).contains(&edge_count) {
            return false;
        }
        // Symmetric, so that an edge and its opposite are drawn together.
        let hash =
            |Ends { tail, head }| tail.wrapping_mul(head).wrapping_add(tail + head).wrapping_mul(0x9e37_79b1);
        let (most, mut drawn) = (u32::MAX / edge_count.div_ceil(SURVEYED_EDGES) as u32, Vec::new());
        self.for_each(0..self.len(), |_, ends| {
            if hash(ends) <= most && !is_folded(fold, ends) {
                drawn.push(ends);
            }
        });
        drawn.sort_unstable();
        2 * drawn.iter().filter(|ends| drawn.binary_search(&ends.reversed()).is_ok()).count() > drawn.len()
    }

    /// Only these `edges`.
    pub fn select(&self, edges: &[u32]) -> Self {
        match self {
            Self::Short(list) => Self::Short(edges.iter().map(|&edge| list[edge as usize]).collect()),
            Self::Long(list) => Self::Long(edges.iter().map(|&edge| list[edge as usize]).collect()),
        }
    }
}
