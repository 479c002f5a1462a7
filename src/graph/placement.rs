//! Gives each edge its arcs. The cost is memory: pages written for the first time, and writes that scatter.

use std::ops::Range;

use super::packed::Packed;
use super::{Adjacency, Ends, NONE, Opposites};

/// An opposite edge is sought only among this many edges, so the search is cheap.
pub(super) const SHARING_DEGREE: usize = 32;

/// Runs are merged if there are at most this many, and the list is too long for the cache.
const MOST_RUNS: usize = 256;
const LONG_LIST: usize = 1 << 16;
/// The arcs of about this many edges stay in the cache while the runs take turns.
const EDGES_PER_TURN: usize = 1 << 13;

/// An order of the edges in which their tails rise, or nearly so.
///
/// A lattice is mostly listed one direction at a time. In the order of such a list, each run would pull all
/// arcs through the cache again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sweep {
    /// Empty for the order of the list.
    stretches: Vec<Range<usize>>,
    edge_count: usize,
}

impl Sweep {
    fn of(node_count: usize, edges: &[impl Packed]) -> Self {
        let mut sweep = Self { stretches: Vec::new(), edge_count: edges.len() };
        if edges.len() < LONG_LIST {
            return sweep;
        }
        let runs = edges.chunk_by(|a, b| a.ends().tail <= b.ends().tail).take(MOST_RUNS + 1);
        let mut runs: Vec<Range<usize>> =
            runs.scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end)).collect();
        if (2..=MOST_RUNS).contains(&runs.len()) {
            let step = node_count.div_ceil(edges.len() / EDGES_PER_TURN);
            for limit in (step..node_count + step).step_by(step) {
                for run in &mut runs {
                    let count =
                        edges[run.clone()].partition_point(|edge| (edge.ends().tail as usize) < limit);
                    sweep.stretches.extend((count > 0).then_some(run.start..run.start + count));
                    run.start += count;
                }
            }
        }
        sweep
    }

    /// Each edge is in one of these.
    pub fn stretches(&self) -> impl Iterator<Item = Range<usize>> {
        self.stretches.iter().cloned().chain(self.stretches.is_empty().then_some(0..self.edge_count))
    }
}

/// A node's own arcs are filled from the front of its range, and the others from the back.
/// Before there are ranges, these count the arcs of each kind.
#[derive(Clone, Copy, Default)]
struct Cursors {
    front: u32,
    back: u32,
}

pub(super) fn place<P: Packed>(node_count: usize, mut edges: Vec<P>, opposites: Opposites) -> Adjacency {
    let sweep = Sweep::of(node_count, &edges);
    let mut cursors = vec![Cursors::default(); node_count];
    let (mut head, mut reverse) = (vec![0; 2 * edges.len()], vec![0; 2 * edges.len()]);
    let is_shared = opposites == Opposites::Shared;
    let first = if is_shared {
        list_heads(&edges, &sweep, &mut cursors, &mut head);
        pair_opposites(&mut cursors, &head, &mut reverse);
        let first = ranges(&mut cursors);
        spread(&first, &mut cursors, &mut head, &mut reverse);
        first
    } else {
        for ends in edges.iter().map(P::ends) {
            cursors[ends.tail as usize].front += 1;
            cursors[ends.head as usize].back += 1;
        }
        let first = ranges(&mut cursors);
        for (cursors, &start) in cursors.iter_mut().zip(&first) {
            cursors.front = start;
        }
        first
    };
    for stretch in sweep.stretches() {
        for edge in &mut edges[stretch] {
            let ends = edge.ends();
            let own = cursors[ends.tail as usize].front;
            cursors[ends.tail as usize].front += 1;
            if !is_shared || reverse[own as usize] == NONE {
                cursors[ends.head as usize].back -= 1;
                let other = cursors[ends.head as usize].back;
                (head[own as usize], reverse[own as usize]) = (ends.head, other);
                (head[other as usize], reverse[other as usize]) = (ends.tail, own);
            }
            *edge = P::of_arc(own);
        }
    }
    // This reuses the memory of `edges`.
    let mut arc_of_edge: Vec<u32> = edges.into_iter().map(P::arc).collect();
    arc_of_edge.shrink_to_fit();
    for arcs in [&mut head, &mut reverse] {
        arcs.truncate(first[node_count] as usize);
        arcs.shrink_to_fit();
    }
    Adjacency { first, head, reverse, arc_of_edge, sweep, opposites }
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
fn list_heads(edges: &[impl Packed], sweep: &Sweep, cursors: &mut [Cursors], head: &mut [u32]) {
    for edge in edges {
        cursors[edge.ends().tail as usize].front += 1;
    }
    let mut start = 0;
    for cursors in &mut *cursors {
        start += std::mem::replace(&mut cursors.front, start);
    }
    for stretch in sweep.stretches() {
        for Ends { tail, head: target } in edges[stretch].iter().map(Packed::ends) {
            let front = &mut cursors[tail as usize].front;
            head[*front as usize] = target;
            *front += 1;
        }
    }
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
