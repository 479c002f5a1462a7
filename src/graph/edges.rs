//! The edges of a network: a plain list, and the adjacency arrays that questions have needed so far.

use std::sync::{Arc, OnceLock};

use super::adjacency::OwnArcs;
use super::packed::Packed;
use super::placement::{Selection, place};
use super::sweep::Sweep;
use super::terminals::is_folded;
use super::{Adjacency, Fold, PackedEnds};

#[derive(Debug)]
pub(crate) struct Edges {
    pub node_count: usize,
    pub ends: PackedEnds,
    pub directed: bool,
    /// Whether opposite edges may share their arcs. Their capacities must then add up within a word.
    may_share: bool,
    whole: OnceLock<Arc<Placement>>,
    /// For the first fold that was asked for.
    folded: OnceLock<Arc<Placement>>,
}

/// Adjacency arrays for a list of edges, and where each edge is in them.
///
/// An edge's *position* is its own arc. That of a folded edge is its rank among the terminal arcs of its side.
#[derive(Debug)]
pub(crate) struct Placement {
    pub graph: Arc<Adjacency>,
    pub fold: Option<Fold>,
    /// Whether some opposite edges share their arcs.
    pub is_shared: bool,
    sweep: Sweep,
    /// By edge. A value or a cut needs none of them.
    positions: OnceLock<Vec<u32>>,
}

impl Edges {
    pub fn new(node_count: usize, ends: PackedEnds, directed: bool, may_share: bool) -> Self {
        Self { node_count, ends, directed, may_share, whole: OnceLock::new(), folded: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn has_arrays(&self) -> bool {
        self.whole.get().is_some()
    }

    /// Arrays for all edges. The first call builds them.
    pub fn placement(&self) -> &Arc<Placement> {
        self.whole.get_or_init(|| self.place(None, self.len()))
    }

    /// Arrays for all edges but the `folded_count` terminal arcs of `fold`.
    pub fn folded_placement(&self, fold: Fold, folded_count: usize) -> Arc<Placement> {
        let build = || self.place(Some(fold), self.len() - folded_count);
        let kept = self.folded.get_or_init(build);
        if kept.fold == Some(fold) { Arc::clone(kept) } else { build() }
    }

    fn place(&self, fold: Option<Fold>, count: usize) -> Arc<Placement> {
        fn build(nodes: usize, edges: Selection<'_, impl Packed>, is_shared: bool) -> (Adjacency, Sweep) {
            (place(nodes, &edges, is_shared), edges.sweep)
        }
        let nodes = self.node_count;
        let is_shared = self.may_share && self.ends.has_many_opposites(nodes, count, fold);
        let (graph, sweep) = match &self.ends {
            PackedEnds::Short(list) => build(nodes, Selection::new(nodes, list, count, fold), is_shared),
            PackedEnds::Long(list) => build(nodes, Selection::new(nodes, list, count, fold), is_shared),
        };
        Arc::new(Placement { graph: Arc::new(graph), fold, is_shared, sweep, positions: OnceLock::new() })
    }
}

/// Each method takes the `edges` that the placement was made from.
impl Placement {
    /// Writes each edge's value to its own arc, and to the reverse arc too if the edges are undirected.
    pub fn by_arc<T: Copy + Default>(&self, edges: &Edges, by_edge: &[T]) -> Vec<T> {
        let (graph, fold, directed) = (&*self.graph, self.fold, edges.directed);
        let (mut by_arc, mut own_arcs) = (vec![T::default(); graph.arc_count()], OwnArcs::new(graph));
        for stretch in self.sweep.stretches() {
            edges.ends.for_each(stretch, |edge, ends| {
                if !is_folded(fold, ends) {
                    let arc = own_arcs.of(ends);
                    by_arc[arc as usize] = by_edge[edge];
                    if !directed {
                        by_arc[graph.reverse(arc) as usize] = by_edge[edge];
                    }
                }
            });
        }
        by_arc
    }

    /// Calls `visit` with each edge and its position, in order, and stores nothing.
    #[inline]
    pub fn for_each_position(&self, edges: &Edges, mut visit: impl FnMut(u32, u32)) {
        let (mut own_arcs, mut ranks) = (OwnArcs::new(&self.graph), [0; 2]);
        edges.ends.for_each(0..edges.len(), |edge, ends| {
            let position = match self.fold.filter(|fold| fold.contains(ends)) {
                None => own_arcs.of(ends),
                Some(fold) => {
                    let rank = &mut ranks[fold.side_and_node(ends).0 as usize];
                    std::mem::replace(rank, *rank + 1)
                }
            };
            visit(edge as u32, position);
        });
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
