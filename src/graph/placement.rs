//! Gives each edge its arcs. Most of the time goes to scattered writes.

use bytemuck::{Pod, Zeroable};

use super::selection::{SHARING_DEGREE, Selection};
use super::sharing::share_arcs;
use super::sweep::Sweep;
use super::{Adjacency, Ends};
use crate::array::Array;

/// Opposite edges are not sought if over one edge in this many leaves a hub.
const HUB_SHARE: usize = 8;

/// A node's own arcs are filled from the front of its range, and the others from the back.
/// Before there are ranges, these count the arcs of each kind.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Cursors {
    front: u32,
    back: u32,
}

impl Adjacency {
    /// Each edge gets two arcs of its own.
    pub fn new(node_count: usize, edges: &[Ends]) -> Self {
        Placing::start(node_count, Selection::of_slice(edges), false).finish(&vec![(); edges.len()], true).0
    }
}

/// Edges that have been counted, and have no arcs yet.
pub(super) struct Placing<'a> {
    edges: Selection<'a>,
    pub is_shared: bool,
    cursors: Array<Cursors>,
    /// The order in which writing to the arcs of all edges is fastest.
    pub sweep: Sweep,
}

impl<'a> Placing<'a> {
    /// Opposite edges share their arcs if they `may_share` them and few are at hubs. That halves the arcs of a grid.
    pub fn start(node_count: usize, edges: Selection<'a>, may_share: bool) -> Self {
        let mut cursors = Array::zeroed(node_count);
        let counts = &mut cursors[..];
        let sweep = Sweep::of(node_count, edges, count(edges, counts, may_share));
        let is_shared = may_share && !has_hubs(counts, edges.count);
        if may_share && !is_shared {
            edges.for_each(
                #[inline(always)]
                |_, ends| counts[ends.head as usize].back += 1,
            );
        }
        Self { edges, is_shared, cursors, sweep }
    }

    /// Writes the arcs. Each edge's value goes to its own arc, and to the reverse arc too unless the edges are `directed`.
    pub fn finish<T: Pod>(&mut self, by_edge: &[T], directed: bool) -> (Adjacency, Array<T>) {
        let (edge_count, cursors) = (self.edges.count, &mut self.cursors[..]);
        let first = ranges(cursors);
        let arc_count = first[cursors.len()] as usize;
        let mut graph = Adjacency {
            first,
            head: Array::zeroed(arc_count),
            reverse: Array::zeroed(arc_count),
            edge_count,
        };
        let mut by_arc = Array::zeroed(arc_count);
        let (head, reverse, values) = (&mut graph.head[..], &mut graph.reverse[..], &mut by_arc[..]);
        let is_shared = self.is_shared;
        self.sweep.for_each(
            self.edges,
            #[inline(always)]
            |edge, ends| {
                let own = cursors[ends.tail as usize].front;
                cursors[ends.tail as usize].front += 1;
                (head[own as usize], values[own as usize]) = (ends.head, by_edge[edge]);
                if !is_shared {
                    cursors[ends.head as usize].back -= 1;
                    let other = cursors[ends.head as usize].back;
                    reverse[own as usize] = other;
                    (head[other as usize], reverse[other as usize]) = (ends.tail, own);
                    if !directed {
                        values[other as usize] = by_edge[edge];
                    }
                }
            },
        );
        if is_shared {
            // Freeing the cursors first lowers the peak memory.
            self.cursors = Array::default();
            share_arcs(&mut graph, &mut by_arc);
        }
        (graph, by_arc)
    }
}

/// Counts each node's own arcs, and its other arcs unless those may be shared. Returns the runs of rising tails.
fn count(edges: Selection<'_>, cursors: &mut [Cursors], is_shared: bool) -> usize {
    let (mut runs, mut last_tail) = (1, 0);
    edges.for_each(
        #[inline(always)]
        |_, ends| {
            runs += usize::from(ends.tail < std::mem::replace(&mut last_tail, ends.tail));
            cursors[ends.tail as usize].front += 1;
            if !is_shared {
                cursors[ends.head as usize].back += 1;
            }
        },
    );
    runs
}

/// Whether many edges leave nodes of high degree. There, the search for an opposite edge is long, and mostly fails.
fn has_hubs(counts: &[Cursors], edge_count: usize) -> bool {
    // The largest hub does not count, since it is often the source.
    let hubs = counts.iter().map(|counts| counts.front as usize).filter(|&degree| degree > SHARING_DEGREE);
    let (total, largest) =
        hubs.fold((0, 0), |(total, largest), degree| (total + degree, degree.max(largest)));
    HUB_SHARE * (total - largest) > edge_count
}

/// Returns where each node's arcs start, and turns its counts into cursors at both ends of that range.
fn ranges(counts: &mut [Cursors]) -> Array<u32> {
    let (mut first, mut end) = (Array::zeroed(counts.len() + 1), 0);
    for (counts, next) in counts.iter_mut().zip(&mut first[1..]) {
        *counts = Cursors { front: end, back: end + counts.front + counts.back };
        (end, *next) = (counts.back, counts.back);
    }
    first
}
