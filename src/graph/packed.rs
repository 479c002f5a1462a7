//! The ends of a list of edges, in half the memory where there are few enough nodes.

use super::Ends;
use super::placement::SHARING_DEGREE;

/// With fewer edges than this, seeking opposite ones costs more than it saves.
const SHARING_EDGES: usize = 128;
/// How many edges tell whether the others have opposites.
const SURVEYED_EDGES: usize = 512;

/// An entry of a list of edges. Once the edge has an arc, the same memory holds that.
pub(super) trait Packed: Copy {
    fn ends(&self) -> Ends;

    fn of_arc(arc: u32) -> Self;

    fn arc(self) -> u32;
}

impl Packed for Ends {
    #[inline]
    fn ends(&self) -> Ends {
        *self
    }

    #[inline]
    fn of_arc(arc: u32) -> Self {
        Self { tail: arc, head: arc }
    }

    #[inline]
    fn arc(self) -> u32 {
        self.tail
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

    #[inline]
    fn of_arc(arc: u32) -> Self {
        Self(arc)
    }

    #[inline]
    fn arc(self) -> u32 {
        self.0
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

    /// Whether the graph is sparse, and at least half of a sample of the edges have an opposite.
    pub fn has_many_opposites(&self, node_count: usize) -> bool {
        fn survey(edges: &[impl Packed]) -> bool {
            // Symmetric, so that an edge and its opposite are drawn together.
            let hash = |Ends { tail, head }| {
                tail.wrapping_mul(head).wrapping_add(tail + head).wrapping_mul(0x9e37_79b1)
            };
            let most = u32::MAX / edges.len().div_ceil(SURVEYED_EDGES) as u32;
            let mut drawn: Vec<Ends> =
                edges.iter().map(Packed::ends).filter(|&ends| hash(ends) <= most).collect();
            drawn.sort_unstable();
            2 * drawn.iter().filter(|ends| drawn.binary_search(&ends.reversed()).is_ok()).count()
                > drawn.len()
        }
        (SHARING_EDGES..node_count.saturating_mul(SHARING_DEGREE)).contains(&self.len())
            && match self {
                Self::Short(list) => survey(list),
                Self::Long(list) => survey(list),
            }
    }

    /// Removes the edges at two `nodes` that `takes`, which sees each one's index, and their `values`.
    pub fn remove_at<V: Copy>(
        &mut self,
        nodes: [u32; 2],
        values: &mut Vec<V>,
        takes: impl FnMut(u32, Ends, V) -> bool,
    ) {
        fn remove<V: Copy>(
            list: &mut Vec<impl Packed>,
            [a, b]: [u32; 2],
            values: &mut Vec<V>,
            mut takes: impl FnMut(u32, Ends, V) -> bool,
        ) {
            let (entries, mut kept) = (&mut list[..], 0);
            let amounts = &mut values[..entries.len()];
            for edge in 0..entries.len() {
                let (packed, value) = (entries[edge], amounts[edge]);
                let ends @ Ends { tail, head } = packed.ends();
                if !((tail == a) | (tail == b) | (head == a) | (head == b) && takes(edge as u32, ends, value))
                {
                    (entries[kept], amounts[kept]) = (packed, value);
                    kept += 1;
                }
            }
            list.truncate(kept);
            values.truncate(kept);
        }
        match self {
            Self::Short(list) => remove(list, nodes, values, takes),
            Self::Long(list) => remove(list, nodes, values, takes),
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
