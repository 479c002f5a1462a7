//! Gives each edge its arcs. Most of the time goes to scattered writes.

use super::selection::{SHARING_DEGREE, Selection};
use super::sharing::share_arcs;
use super::{Adjacency, Ends, Rows};

/// Opposite edges are not sought if over one edge in this many leaves a hub.
const HUB_SHARE: usize = 8;

impl Adjacency {
    /// Each edge gets two arcs of its own.
    pub fn new(node_count: usize, edges: &[Ends]) -> Self {
        Placing::start(node_count, Selection::of_slice(edges), false).finish(&vec![(); edges.len()], true).0
    }
}

/// Edges that have been counted, and have no arcs yet. Only the writing depends on the type of their values.
pub(super) struct Placing<'a> {
    edges: Selection<'a>,
    pub is_shared: bool,
    /// A node's own arcs are at the front of its row.
    rows: Rows,
}

impl<'a> Placing<'a> {
    /// Opposite edges share their arcs if they `may_share` them and few are at hubs. That halves the arcs of a grid.
    pub fn start(node_count: usize, edges: Selection<'a>, may_share: bool) -> Self {
        let mut rows = Rows::new(node_count);
        edges.for_each(
            #[inline(always)]
            |_, ends| {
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
        Self { edges, is_shared, rows }
    }

    /// Writes the arcs. Each edge's value goes to its own arc, and to the reverse arc too unless the edges are `directed`.
    pub fn finish<T: Copy + Default>(self, by_edge: &[T], directed: bool) -> (Adjacency, Vec<T>) {
        let Self { edges, is_shared, mut rows } = self;
        let first = rows.lay_out();
        let arc_count = first[first.len() - 1] as usize;
        let mut graph = Adjacency {
            first,
            head: vec![0; arc_count],
            reverse: vec![0; arc_count],
            edge_count: edges.count,
        };
        let mut by_arc = vec![T::default(); arc_count];
        let (head, reverse, values) = (&mut graph.head[..], &mut graph.reverse[..], &mut by_arc[..]);
        edges.for_each(
            #[inline(always)]
            |edge, ends| {
                let own = rows.take_front(ends.tail) as usize;
                (head[own], values[own]) = (ends.head, by_edge[edge]);
            },
        );
        if is_shared {
            // Freeing the rows first lowers the peak memory.
            drop(rows);
            share_arcs(&mut graph, &mut by_arc);
            return (graph, by_arc);
        }
        // The reverses have their own pass, in order of the tails. Fewer writes are then scattered, whatever the order of the list.
        for (tail, &start) in (0..).zip(&graph.first[..graph.first.len() - 1]) {
            for own in start..rows.front(tail) {
                let other = rows.take_back(head[own as usize]);
                reverse[own as usize] = other;
                (head[other as usize], reverse[other as usize]) = (tail, own);
                if !directed {
                    values[other as usize] = values[own as usize];
                }
            }
        }
        (graph, by_arc)
    }
}

/// Whether many edges leave nodes of high degree. There, the search for an opposite edge is long, and mostly fails.
fn has_hubs(rows: &Rows, edge_count: usize) -> bool {
    // The largest hub does not count, since it is often the source.
    let hubs = rows.front_counts().filter(|&degree| degree > SHARING_DEGREE);
    let (total, largest) =
        hubs.fold((0, 0), |(total, largest), degree| (total + degree, degree.max(largest)));
    HUB_SHARE * (total - largest) > edge_count
}
