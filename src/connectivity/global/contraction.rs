//! Contracts edges of an undirected graph that no cut below the best one needs to cross.
//!
//! A *scan* takes the nodes one by one, always one that is most attached to those taken. Once a node's attachment has
//! reached the best cut, no smaller one parts it from the neighbour just taken (Nagamochi and Ibaraki, SIAM Journal on
//! Discrete Mathematics 5(1), 1992). Each prefix of the scan is also a cut to try.
//!
//! A node with half its capacity on one edge may as well follow that edge, unless it is a cut by itself (Padberg and
//! Rinaldi, Mathematical Programming 47, 1990). That takes paths and rings, of which a scan contracts one edge.

use petgraph::unionfind::UnionFind;

use super::queue::Queue;
use super::shape::{Best, Shape};
use super::{GlobalCutStats, growth};
use crate::error::Error;
use crate::graph::{Bits, Components, Csr, Ends, NONE, Neighbour};
use crate::number::{Amount, Word};
use crate::policy::cuts::{LEAST_PROGRESS, SCANS_PER_SINK};
use crate::progress::{Monitor, Stage};

/// Each edge is listed at both its ends.
struct Weighted<S>(Csr<Neighbour<S>>);

pub(super) fn least_side<S: Word>(
    shape: Shape<'_>,
    capacities: &[S],
    stats: &mut GlobalCutStats,
    monitor: &mut Monitor<'_>,
) -> Result<Bits, Error> {
    let mut graph = Weighted::new(shape, capacities);
    let mut group_of: Vec<u32> = (0..shape.node_count as u32).collect();
    let mut least: Option<Best<S>> = None;
    let mut has_stalled = false;
    loop {
        let node_count = graph.node_count();
        let contracted = shape.node_count - node_count;
        monitor.report(Stage::Connectivity, contracted as u64, Some(shape.node_count as u64))?;
        let degrees = graph.degrees();
        let mut best = Best::of_one_node(&degrees);
        // Only a cut below the last needs its side.
        best.capacity = least.as_ref().map_or(best.capacity, |least| least.capacity.min(best.capacity));
        let mut sets = UnionFind::new(node_count);
        if has_stalled {
            let (ends, capacities) = graph.edges();
            let rest = Shape { node_count, ends: &ends, directed: false };
            growth::improve(&mut best, rest, &capacities, SCANS_PER_SINK, stats, monitor)?;
        } else {
            stats.contraction_rounds += 1;
            graph.follow_heavy_edges(&degrees, &mut sets);
            graph.scan(&degrees, &mut best, &mut sets);
        }
        let kept = least.take().filter(|least| least.capacity == best.capacity);
        let found = kept.unwrap_or_else(|| Best {
            side: Bits::matching(&group_of, |&group| best.side.contains(group)),
            ..best
        });

        let groups = numbered(sets);
        if has_stalled || groups.count == 1 || found.capacity == S::ZERO {
            return Ok(found.side);
        }
        least = Some(found);
        has_stalled = LEAST_PROGRESS * (node_count - groups.count) < node_count;
        for group in &mut group_of {
            *group = groups.of_node[*group as usize];
        }
        graph = graph.contract(&groups);
    }
}

fn numbered(sets: UnionFind<u32>) -> Components {
    let mut groups = Components { of_node: sets.into_labeling(), count: 0 };
    let mut numbers = vec![NONE; groups.of_node.len()];
    for group in &mut groups.of_node {
        if numbers[*group as usize] == NONE {
            numbers[*group as usize] = groups.count as u32;
            groups.count += 1;
        }
        *group = numbers[*group as usize];
    }
    groups
}

impl<S: Amount> Weighted<S> {
    fn new(shape: Shape<'_>, of_edges: &[S]) -> Self {
        let edges = shape.ends.iter().copied().zip(of_edges.iter().copied());
        Self(Csr::undirected(shape.node_count, edges.filter(|&(_, capacity)| capacity > S::ZERO)))
    }

    fn node_count(&self) -> usize {
        self.0.row_count()
    }

    #[inline]
    fn neighbours(&self, node: u32) -> impl Iterator<Item = (u32, S)> {
        self.0.row(node).iter().map(|neighbour| (neighbour.node, neighbour.weight))
    }

    fn degrees(&self) -> Vec<S> {
        let degree = |node: u32| self.neighbours(node).fold(S::ZERO, |sum, (_, capacity)| sum + capacity);
        (0..self.node_count() as u32).map(degree).collect()
    }

    fn edges(&self) -> (Vec<Ends>, Vec<S>) {
        let from =
            |tail: u32| self.neighbours(tail).map(move |(head, capacity)| (Ends { tail, head }, capacity));
        (0..self.node_count() as u32).flat_map(from).filter(|(ends, _)| ends.tail < ends.head).unzip()
    }

    fn follow_heavy_edges(&self, degrees: &[S], sets: &mut UnionFind<u32>) {
        for (node, &degree) in (0..).zip(degrees) {
            if let Some((head, _)) =
                self.neighbours(node).find(|&(_, capacity)| capacity + capacity >= degree)
            {
                sets.union(node, head);
            }
        }
    }

    fn scan(&self, degrees: &[S], best: &mut Best<S>, sets: &mut UnionFind<u32>) {
        let (mut queue, mut order) = (Queue::new(self.node_count()), Vec::with_capacity(self.node_count()));
        let (mut cut, mut best_prefix) = (S::ZERO, None);
        queue.attach(0, S::ZERO, best.capacity);
        while let Some((node, attachment)) = queue.take() {
            order.push(node);
            cut = cut + degrees[node as usize] - attachment - attachment;
            if cut < best.capacity && order.len() < self.node_count() {
                best.capacity = cut;
                best_prefix = Some(order.len());
            }
            for (head, capacity) in self.neighbours(node) {
                if queue.attach(head, capacity, best.capacity) {
                    sets.union(node, head);
                }
            }
        }
        if let Some(len) = best_prefix {
            best.side = Bits::of(self.node_count(), order[..len].iter().copied());
        }
    }

    /// Merges parallel edges, and drops those inside groups.
    fn contract(&self, groups: &Components) -> Self {
        let members = Csr::new(groups.count, groups.of_node.iter().copied().zip(0..));
        let mut coarse = Csr::with_capacity(0);
        for group in 0..groups.count as u32 {
            let neighbours = members.row(group).iter().flat_map(|&member| self.0.row(member));
            let groups = neighbours.map(|&old| Neighbour { node: groups.of_node[old.node as usize], ..old });
            coarse.push_row(groups.filter(|other| other.node != group));
        }
        coarse.merge_parallel();
        Self(coarse)
    }
}
