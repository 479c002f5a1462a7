//! Gives each edge its arcs. The cost is memory: pages written for the first time, and writes that scatter.

use super::packed::{Packed, SHARING_DEGREE};
use super::sweep::Sweep;
use super::terminals::is_folded;
use super::{Adjacency, Ends, Fold, NONE};

/// A node's own arcs are filled from the front of its range, and the others from the back.
/// Before there are ranges, these count the arcs of each kind.
#[derive(Clone, Copy, Default)]
struct Cursors {
    front: u32,
    back: u32,
}

/// The edges that get arcs: all that `fold` leaves.
pub(super) struct Selection<'a, P> {
    edges: &'a [P],
    fold: Option<Fold>,
    count: usize,
    pub sweep: Sweep,
}

impl<'a, P: Packed> Selection<'a, P> {
    /// `count` is how many of the `edges` those are.
    pub fn new(node_count: usize, edges: &'a [P], count: usize, fold: Option<Fold>) -> Self {
        Self { edges, fold, count, sweep: Sweep::of(node_count, edges, count, fold) }
    }

    #[inline]
    fn for_each(&self, mut visit: impl FnMut(Ends)) {
        for stretch in self.sweep.stretches() {
            let edges = self.edges[stretch].iter().map(P::ends);
            match self.fold {
                None => edges.for_each(&mut visit),
                fold => edges.filter(|&ends| !is_folded(fold, ends)).for_each(&mut visit),
            }
        }
    }
}

impl Adjacency {
    /// Each edge gets two arcs of its own.
    pub fn new(node_count: usize, edges: &[Ends]) -> Self {
        place(node_count, &Selection::new(node_count, edges, edges.len(), None), false)
    }
}

/// Opposite edges share their arcs if `is_shared`, which halves the arcs of a grid.
pub(super) fn place(node_count: usize, edges: &Selection<'_, impl Packed>, is_shared: bool) -> Adjacency {
    let mut cursors = vec![Cursors::default(); node_count];
    let (mut head, mut reverse) = (vec![0; 2 * edges.count], vec![0; 2 * edges.count]);
    let first = if is_shared {
        list_heads(edges, &mut cursors, &mut head);
        pair_opposites(&mut cursors, &head, &mut reverse);
        let first = ranges(&mut cursors);
        spread(&first, &mut cursors, &mut head, &mut reverse);
        first
    } else {
        edges.for_each(|ends| {
            cursors[ends.tail as usize].front += 1;
            cursors[ends.head as usize].back += 1;
        });
        let first = ranges(&mut cursors);
        for (cursors, &start) in cursors.iter_mut().zip(&first) {
            cursors.front = start;
        }
        first
    };
    let arc_count = first[node_count] as usize;
    // With no more arcs than edges, each edge has been paired with an opposite one.
    if arc_count > edges.count {
        let (cursors, head, reverse) = (&mut cursors[..], &mut head[..], &mut reverse[..]);
        edges.for_each(|ends| {
            let own = cursors[ends.tail as usize].front;
            cursors[ends.tail as usize].front += 1;
            if !is_shared || reverse[own as usize] == NONE {
                cursors[ends.head as usize].back -= 1;
                let other = cursors[ends.head as usize].back;
                (head[own as usize], reverse[own as usize]) = (ends.head, other);
                (head[other as usize], reverse[other as usize]) = (ends.tail, own);
            }
        });
    }
    for arcs in [&mut head, &mut reverse] {
        arcs.truncate(arc_count);
        arcs.shrink_to_fit();
    }
    Adjacency { first, head, reverse, edge_count: edges.count }
}

/// Turns the counts into ranges, and each `back` into the end of its range.
fn ranges(counts: &mut [Cursors]) -> Vec<u32> {
    let (mut first, mut end) = (Vec::with_capacity(counts.len() + 1), 0);
    first.push(0);
    first.extend(counts.iter_mut().map(|counts| {
        end += counts.front + counts.back;
        counts.back = end;
        end
    }));
    first
}

/// Writes the heads of each node's edges to the first half of `head`, and where they end to its `front`.
fn list_heads(edges: &Selection<'_, impl Packed>, cursors: &mut [Cursors], head: &mut [u32]) {
    edges.for_each(|ends| cursors[ends.tail as usize].front += 1);
    let mut start = 0;
    for cursors in &mut *cursors {
        start += std::mem::replace(&mut cursors.front, start);
    }
    edges.for_each(|ends| {
        let front = &mut cursors[ends.tail as usize].front;
        head[*front as usize] = ends.head;
        *front += 1;
    });
}

/// Writes to `rank`, for each edge of the lists, its opposite's place in the other list, or `NONE`.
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
