//! The edges of a network: a plain list, and the adjacency arrays that questions have needed so far.

use std::sync::{Arc, OnceLock};

use super::adjacency::take_next;
use super::placement::Placing;
use super::{Adjacency, Fold, PackedEnds, Selection};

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

/// Adjacency arrays for a list of edges, and where each edge is in them.
///
/// An edge's *position* is its own arc. That of a folded edge is its rank among the terminal arcs of its side.
pub(crate) struct Placement {
    pub graph: Arc<Adjacency>,
    pub fold: Option<Fold>,
    /// Whether some opposite edges share their arcs.
    pub is_shared: bool,
    /// By edge. A value or a cut needs none of them.
    positions: OnceLock<Vec<u32>>,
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
        let placing = Placing::start(self.node_count, selected, may_share);
        let is_shared = placing.is_shared;
        let (graph, by_arc) = placing.finish(by_edge, self.directed);
        let (graph, positions) = (Arc::new(graph), OnceLock::new());
        (Arc::new(Placement { graph, fold: selected.fold, is_shared, positions }), by_arc)
    }
}

/// Each method takes the `edges` that the placement was made from.
impl Placement {
    /// Writes each edge's value to its own arc, and to the reverse arc too if the edges are undirected.
    fn by_arc<T: Copy + Default>(&self, edges: &Edges, by_edge: &[T]) -> Vec<T> {
        let (mut by_arc, mut next) = (vec![T::default(); self.graph.arc_count()], self.graph.first.clone());
        let (values, next, reverse) = (&mut by_arc[..], &mut next[..], &self.graph.reverse[..]);
        let directed = edges.directed;
        edges.all().without(self.fold, self.graph.edge_count).for_each(
            #[inline(always)]
            |edge, ends| {
                let arc = take_next(next, ends.tail) as usize;
                values[arc] = by_edge[edge];
                if !directed {
                    values[reverse[arc] as usize] = by_edge[edge];
                }
            },
        );
        by_arc
    }

    /// Calls `visit` with each edge and its position, in order, and stores nothing.
    #[inline]
    pub fn for_each_position(&self, edges: &Edges, mut visit: impl FnMut(u32, u32)) {
        let (next, mut ranks, fold) = (&mut self.graph.first.clone()[..], [0; 2], self.fold);
        edges.all().for_each(
            #[inline(always)]
            |edge, ends| {
                let position = match fold.filter(|fold| fold.contains(ends)) {
                    None => take_next(next, ends.tail),
                    Some(fold) => take_next(&mut ranks, fold.side_and_node(ends).0 as u32),
                };
                visit(edge as u32, position);
            },
        );
    }

    /// The first call takes a pass over the edges.
    #[inline]
    pub fn position(&self, edges: &Edges, edge: u32) -> u32 {
        let all = || {
            let mut positions = Vec::with_capacity(edges.len());
            self.for_each_position(edges, |_, position| positions.push(position));
            positions
        };
        self.positions.get_or_init(all)[edge as usize]
    }
}
