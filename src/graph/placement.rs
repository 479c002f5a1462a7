//! Gives each edge its arcs. Most of the time goes to page faults and to scattered writes.

use bytemuck::{Pod, Zeroable};

use super::selection::{SHARING_DEGREE, Selection};
use super::sweep::Sweep;
use super::{Adjacency, Ends, NONE};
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

/// Adjacency arrays in which each node has its range, and only shared arcs have been written.
pub(super) struct Placing<'a> {
    edges: Selection<'a>,
    pub is_shared: bool,
    graph: Adjacency,
    cursors: Array<Cursors>,
    /// The order in which writing to the arcs of all edges is fastest.
    pub sweep: Sweep,
}

impl<'a> Placing<'a> {
    /// Opposite edges share their arcs if they `may_share` them and few are at hubs. That halves the arcs of a grid.
    pub fn start(node_count: usize, edges: Selection<'a>, may_share: bool) -> Self {
        let mut owned_cursors = Array::<Cursors>::zeroed(node_count);
        let cursors = &mut owned_cursors[..];
        let sweep = Sweep::of(node_count, edges, count(edges, cursors, may_share));
        let is_shared = may_share && !has_hubs(cursors, edges.count);
        if may_share && !is_shared {
            edges.for_each(
                #[inline(always)]
                |_, ends| cursors[ends.head as usize].back += 1,
            );
        }
        let (mut head, mut reverse) = (Array::zeroed(2 * edges.count), Array::zeroed(2 * edges.count));
        if is_shared {
            list_heads(edges, &sweep, cursors, &mut head);
            pair_opposites(cursors, &head, &mut reverse);
        }
        let first = ranges(cursors);
        if is_shared {
            spread(&first, cursors, &mut head, &mut reverse);
            for arcs in [&mut head, &mut reverse] {
                arcs.truncate(first[node_count] as usize);
            }
        } else {
            cursors.iter_mut().zip(&first[..]).for_each(|(cursors, &start)| cursors.front = start);
        }
        Self {
            edges,
            is_shared,
            graph: Adjacency { first, head, reverse, edge_count: edges.count },
            cursors: owned_cursors,
            sweep,
        }
    }

    /// Writes the other arcs. The same pass copies each edge's value to its own arc, and to the reverse arc too unless
    /// the edges are `directed`.
    pub fn finish<T: Pod>(&mut self, by_edge: &[T], directed: bool) -> (Adjacency, Array<T>) {
        let (mut graph, is_shared) = (std::mem::take(&mut self.graph), self.is_shared);
        let mut by_arc = Array::zeroed(graph.arc_count());
        let (head, reverse) = (&mut graph.head[..], &mut graph.reverse[..]);
        let (cursors, values) = (&mut self.cursors[..], &mut by_arc[..]);
        self.sweep.for_each(
            self.edges,
            #[inline(always)]
            |edge, ends| {
                let own = cursors[ends.tail as usize].front;
                cursors[ends.tail as usize].front += 1;
                values[own as usize] = by_edge[edge];
                if !is_shared || reverse[own as usize] == NONE {
                    cursors[ends.head as usize].back -= 1;
                    let other = cursors[ends.head as usize].back;
                    (head[own as usize], reverse[own as usize]) = (ends.head, other);
                    (head[other as usize], reverse[other as usize]) = (ends.tail, own);
                    if !directed {
                        values[other as usize] = by_edge[edge];
                    }
                }
            },
        );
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

/// Turns the counts into ranges, and each `back` into the end of its range.
fn ranges(counts: &mut [Cursors]) -> Array<u32> {
    let (mut first, mut end) = (Array::with_capacity(counts.len() + 1), 0);
    first.extend(std::iter::once(0));
    first.extend(counts.iter_mut().map(|counts| {
        end += counts.front + counts.back;
        counts.back = end;
        end
    }));
    first
}

/// Writes the heads of each node's edges to the first half of `head`, and where they end to its `front`.
fn list_heads(edges: Selection<'_>, sweep: &Sweep, cursors: &mut [Cursors], head: &mut [u32]) {
    let mut start = 0;
    for cursors in &mut *cursors {
        start += std::mem::replace(&mut cursors.front, start);
    }
    sweep.for_each(
        edges,
        #[inline(always)]
        |_, ends| {
            let front = &mut cursors[ends.tail as usize].front;
            head[*front as usize] = ends.head;
            *front += 1;
        },
    );
}

/// Writes to `rank`, for each edge u→v of the lists, the index of v→u among the edges out of v, or `NONE`.
/// Leaves the counts in `cursors`.
fn pair_opposites(cursors: &mut [Cursors], head: &[u32], rank: &mut [u32]) {
    // A fresh page that is read before it is written faults twice.
    rank[..head.len() / 2].fill(NONE);
    let mut start = 0;
    for node in 0..cursors.len() {
        let end = cursors[node].front as usize;
        for edge in start..end {
            let target = head[edge] as usize;
            if target > node {
                let others = cursors[target - 1].front as usize..cursors[target].front as usize;
                let is_opposite = |&other: &usize| head[other] == node as u32 && rank[other] == NONE;
                if let Some(other) = others.clone().take(SHARING_DEGREE).find(is_opposite) {
                    rank[edge] = (other - others.start) as u32;
                    rank[other] = (edge - start) as u32;
                }
            }
            if rank[edge] == NONE {
                cursors[target].back += 1;
            }
        }
        cursors[node].front = (end - start) as u32;
        start = end;
    }
}

/// Moves each list to the front of its node's range, the last one first, and turns ranks into reverse arcs.
fn spread(first: &[u32], cursors: &mut [Cursors], head: &mut [u32], reverse: &mut [u32]) {
    let mut edge = head.len() / 2;
    for (cursors, &start) in cursors.iter_mut().zip(first).rev() {
        let count = std::mem::replace(&mut cursors.front, start);
        for arc in (start as usize..(start + count) as usize).rev() {
            edge -= 1;
            let (target, rank) = (head[edge], reverse[edge]);
            head[arc] = target;
            reverse[arc] = if rank == NONE { NONE } else { first[target as usize] + rank };
        }
    }
}
