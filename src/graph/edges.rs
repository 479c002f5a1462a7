//! The edges of a network: a plain list, and the adjacency arrays that questions have needed so far.

use std::sync::{Arc, OnceLock};

use super::{PackedEnds, Placement, Selection};

pub(crate) struct Edges {
    pub node_count: usize,
    pub ends: PackedEnds,
    pub directed: bool,
    /// Whether opposite edges may share their arcs, if they are directed. Their capacities must then add up within a word.
    may_share: bool,
    whole: OnceLock<Arc<Placement>>,
    /// For the first fold that was asked for.
    folded: OnceLock<Arc<Placement>>,
}

impl Edges {
    pub fn new(node_count: usize, mut ends: PackedEnds, directed: bool, may_share: bool) -> Self {
        ends.shrink_to_fit();
        Self { node_count, ends, directed, may_share, whole: OnceLock::new(), folded: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn all(&self) -> Selection<'_> {
        Selection::all(&self.ends)
    }

    pub fn has_arrays(&self) -> bool {
        self.whole.get().is_some()
    }

    /// Arrays for all edges. The first call builds them.
    pub fn placement(&self) -> &Arc<Placement> {
        self.whole.get_or_init(|| self.build(self.all(), &vec![(); self.len()]).0)
    }

    /// Arrays for the `selected` edges, and the values `by_edge` on their arcs. An undirected edge has its value on both.
    pub fn place<T: Copy + Default>(
        &self,
        selected: Selection<'_>,
        by_edge: &[T],
    ) -> (Arc<Placement>, Vec<T>) {
        // Holds the new arrays and values if this call is the one that fills the cell.
        let mut built = None;
        let kept = if selected.fold.is_some() { &self.folded } else { &self.whole };
        let kept = kept.get_or_init(|| Arc::clone(&built.insert(self.build(selected, by_edge)).0));
        built.unwrap_or_else(|| match kept.fold == selected.fold {
            true => (Arc::clone(kept), kept.by_arc(self, by_edge)),
            false => self.build(selected, by_edge),
        })
    }

    fn build<T: Copy + Default>(&self, selected: Selection<'_>, by_edge: &[T]) -> (Arc<Placement>, Vec<T>) {
        let may_share = self.directed && self.may_share && selected.has_many_opposites(self.node_count);
        let (placement, by_arc) =
            Placement::new(self.node_count, selected, may_share, by_edge, self.directed);
        (Arc::new(placement), by_arc)
    }
}
