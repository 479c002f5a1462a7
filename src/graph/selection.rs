//! The edges of a list that get arcs, and fast loops over them.

use super::packed::ShortEnds;
use super::{Ends, Fold, PackedEnds};

/// An opposite edge is sought only among this many edges, so the search is cheap.
pub(super) const SHARING_DEGREE: usize = 32;
/// With fewer edges than this, seeking opposite ones costs more than it saves.
const SHARING_EDGES: usize = 128;
/// How many edges tell whether the others have opposites.
const SURVEYED_EDGES: usize = 512;

/// All edges of a list but the terminal arcs of a fold.
#[derive(Clone, Copy)]
pub(crate) struct Selection<'a> {
    list: List<'a>,
    pub(super) fold: Option<Fold>,
    /// How many edges that leaves.
    pub(super) count: usize,
}

#[derive(Clone, Copy)]
enum List<'a> {
    Short(&'a [ShortEnds]),
    Long(&'a [Ends]),
}

impl<'a> Selection<'a> {
    pub fn all(ends: &'a PackedEnds) -> Self {
        match ends {
            PackedEnds::Short(list) => Self { list: List::Short(list), fold: None, count: list.len() },
            PackedEnds::Long(list) => Self::of_slice(list),
        }
    }

    pub(super) fn of_slice(ends: &'a [Ends]) -> Self {
        Self { list: List::Long(ends), fold: None, count: ends.len() }
    }

    /// `count` edges are left without the terminal arcs of `fold`.
    pub fn without(self, fold: Option<Fold>, count: usize) -> Self {
        Self { fold, count, ..self }
    }

    /// Calls `visit` with the number and the ends of each edge, in order. The loop has four copies, so mark
    /// `visit` with `#[inline(always)]`.
    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(usize, Ends)) {
        macro_rules! each {
            ($list:expr, $is_folded:expr) => {
                for (edge, ends) in $list.iter().copied().map(Ends::from).enumerate() {
                    if !$is_folded(ends) {
                        visit(edge, ends);
                    }
                }
            };
        }
        match (self.list, self.fold) {
            (List::Short(list), None) => each!(list, |_| false),
            (List::Long(list), None) => each!(list, |_| false),
            (List::Short(list), Some(fold)) => each!(list, |ends| fold.contains(ends)),
            (List::Long(list), Some(fold)) => each!(list, |ends| fold.contains(ends)),
        }
    }

    /// Whether the edges are sparse, and over half of a sample of them have an opposite.
    pub fn has_many_opposites(self, node_count: usize) -> bool {
        fn draw(list: &[impl Copy + Into<Ends>], most: u32) -> Vec<Ends> {
            // Symmetric, so that an edge and its opposite are drawn together.
            let hash = |Ends { tail, head }| {
                tail.wrapping_mul(head).wrapping_add(tail + head).wrapping_mul(0x9e37_79b1)
            };
            list.iter().copied().map(Into::into).filter(|&ends| hash(ends) <= most).collect()
        }
        if !(SHARING_EDGES..node_count.saturating_mul(SHARING_DEGREE)).contains(&self.count) {
            return false;
        }
        let most = u32::MAX / self.count.div_ceil(SURVEYED_EDGES) as u32;
        let mut drawn = match self.list {
            List::Short(list) => draw(list, most),
            List::Long(list) => draw(list, most),
        };
        drawn.retain(|&ends| !self.fold.is_some_and(|fold| fold.contains(ends)));
        drawn.sort_unstable();
        2 * drawn.iter().filter(|ends| drawn.binary_search(&ends.reversed()).is_ok()).count() > drawn.len()
    }
}
