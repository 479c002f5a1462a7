//! Gives each edge its arcs. Most of the time goes to scattered writes.

use std::sync::{Arc, OnceLock};

use super::adjacency::take_next;
use super::selection::{SHARING_DEGREE, Selection};
use super::sharing::share_arcs;
use super::sweep::Sweep;
use super::{Adjacency, Edges, Ends, Fold, Rows};

/// Opposite edges are not sought if over one edge in this many leaves a hub.
const HUB_SHARE: usize = 8;

impl Adjacency {
    /// Each edge gets two arcs of its own.
    pub fn new(node_count: usize, edges: &[Ends]) -> Self {
        let (all, no_values) = (Selection::of_slice(edges), vec![(); edges.len()]);
        Arc::unwrap_or_clone(Placement::new(node_count, all, false, &no_values, true).0.graph)
    }
}

/// Adjacency arrays for a list of edges, and where each edge is in them.
///
/// An edge's *position* is its own arc. That of a folded edge is its rank among the terminal arcs of its side.
pub(crate) struct Placement {
    pub graph: Arc<Adjacency>,
    pub fold: Option<Fold>,
    /// Whether some opposite edges share their arcs.
    pub is_shared: bool,
    /// The order in which writing to the arcs of all edges is fastest.
    sweep: Sweep,
    /// By edge. A value or a cut needs none of them.
    positions: OnceLock<Vec<u32>>,
}

impl Placement {
    /// Each edge's value goes to its own arc, and to the reverse arc too unless the edges are `directed`.
    ///
    /// Opposite edges share their arcs if they `may_share` them and few are at hubs. That halves the arcs of a grid.
    pub(super) fn new<T: Copy + Default>(
        node_count: usize,
        edges: Selection<'_>,
        may_share: bool,
        by_edge: &[T],
        directed: bool,
    ) -> (Self, Vec<T>) {
        // A node's own arcs are at the front of its row.
        let (mut rows, sweep, is_shared) = survey(node_count, edges, may_share);
        let first = rows.lay_out();
        let arc_count = first[node_count] as usize;
        let mut graph = Adjacency {
            first,
            head: vec![0; arc_count],
            reverse: vec![0; arc_count],
            edge_count: edges.count,
        };
        let mut by_arc = vec![T::default(); arc_count];
        let (head, reverse, values) = (&mut graph.head[..], &mut graph.reverse[..], &mut by_arc[..]);
        sweep.for_each(
            edges,
            #[inline(always)]
            |edge, ends| {
                let own = rows.take_front(ends.tail);
                (head[own as usize], values[own as usize]) = (ends.head, by_edge[edge]);
                if !is_shared {
                    let other = rows.take_back(ends.head);
                    reverse[own as usize] = other;
                    (head[other as usize], reverse[other as usize]) = (ends.tail, own);
                    if !directed {
                        values[other as usize] = by_edge[edge];
                    }
                }
            },
        );
        if is_shared {
            // Freeing the rows first lowers the peak memory.
            drop(rows);
            share_arcs(&mut graph, &mut by_arc);
        }
        let (graph, positions) = (Arc::new(graph), OnceLock::new());
        (Self { graph, fold: edges.fold, is_shared, sweep, positions }, by_arc)
    }
}

/// Each method takes the `edges` that the placement was made from.
impl Placement {
    /// Writes each edge's value to its own arc, and to the reverse arc too if the edges are undirected.
    pub(super) fn by_arc<T: Copy + Default>(&self, edges: &Edges, by_edge: &[T]) -> Vec<T> {
        let (mut by_arc, mut next) = (vec![T::default(); self.graph.arc_count()], self.graph.first.clone());
        let (values, next, reverse) = (&mut by_arc[..], &mut next[..], &self.graph.reverse[..]);
        let directed = edges.directed;
        self.sweep.for_each(
            edges.all().without(self.fold, self.graph.edge_count),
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

/// Counts each node's own arcs, and its other arcs unless those are shared. Also tells whether they are.
fn survey(node_count: usize, edges: Selection<'_>, may_share: bool) -> (Rows, Sweep, bool) {
    let (mut rows, mut runs, mut last_tail) = (Rows::new(node_count), 1, 0);
    edges.for_each(
        #[inline(always)]
        |_, ends| {
            runs += usize::from(ends.tail < std::mem::replace(&mut last_tail, ends.tail));
            rows.count_front(ends.tail);
            if !may_share {
                rows.count_back(ends.head);
            }
        },
    );
    let is_shared = may_share && !has_hubs(&rows, edges.count);
    if may_share && !is_shared {
        edges.for_each(
            #[inline(always)]
            |_, ends| rows.count_back(ends.head),
        );
    }
    (rows, Sweep::of(node_count, edges, runs), is_shared)
}

/// Whether many edges leave nodes of high degree. There, the search for an opposite edge is long, and mostly fails.
fn has_hubs(rows: &Rows, edge_count: usize) -> bool {
    // The largest hub does not count, since it is often the source.
    let hubs = rows.front_counts().filter(|&degree| degree > SHARING_DEGREE);
    let (total, largest) =
        hubs.fold((0, 0), |(total, largest), degree| (total + degree, degree.max(largest)));
    HUB_SHARE * (total - largest) > edge_count
}
