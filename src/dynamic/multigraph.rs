//! A weighted multigraph under insertions and deletions.

use std::sync::{Arc, OnceLock};

use super::lazy_vec::{LazyVec, PAGE};
use crate::graph::{Ends, NONE};

#[derive(Clone, Debug)]
pub(crate) struct Multigraph {
    node_count: usize,
    /// The first edges, which other graphs may share, and those added later.
    initial: Arc<Vec<Ends>>,
    added: Vec<Ends>,
    /// Zero marks a deleted edge.
    weights: LazyVec<f64>,
    /// Built when first needed.
    links: OnceLock<Links>,
    /// Deleted edges that may still be in `links`, and those that are not and can be used again.
    deleted: Vec<u32>,
    free: Vec<u32>,
}

/// Each node's edges as a linked list, without self-loops. Unlike arrays, these take one
/// sequential pass to build.
#[derive(Clone, Debug)]
struct Links {
    first: Vec<u32>,
    /// The next edge at the tail, and at the head.
    next: Vec<[u32; 2]>,
}

impl Links {
    #[inline]
    fn link(&mut self, edge: u32, ends: Ends) -> [u32; 2] {
        if ends.is_loop() {
            return [NONE; 2];
        }
        [ends.tail, ends.head].map(|node| std::mem::replace(&mut self.first[node as usize], edge))
    }
}

/// An edge with its id.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub id: u32,
    pub ends: Ends,
    pub weight: f64,
}

impl Multigraph {
    /// All weights start at 1.
    pub fn new(node_count: usize, ends: Vec<Ends>) -> Self {
        let (weights, links) = (LazyVec::filled_with(1.0), OnceLock::new());
        Self {
            node_count,
            initial: Arc::new(ends),
            added: Vec::new(),
            weights,
            links,
            deleted: Vec::new(),
            free: Vec::new(),
        }
    }

    /// The edges that this graph started with, all of weight 1, without a copy of them.
    pub fn unweighted(&self) -> Self {
        Self { initial: Arc::clone(&self.initial), ..Self::new(self.node_count, Vec::new()) }
    }

    /// The edges whose weight is not 1.
    pub fn reweighed(&self) -> impl Iterator<Item = Edge> {
        self.weights.exceptions().map(|(id, _)| self.edge(id))
    }

    pub fn node_count(&self) -> usize {
        self.node_count
    }

    pub fn edge_count(&self) -> usize {
        self.edge_bound() - self.deleted.len() - self.free.len()
    }

    /// One more than the largest edge id.
    pub fn edge_bound(&self) -> usize {
        self.initial.len() + self.added.len()
    }

    #[inline]
    pub fn contains(&self, edge: u32) -> bool {
        (edge as usize) < self.edge_bound() && self.weight(edge) > 0.0
    }

    #[inline]
    pub fn ends(&self, edge: u32) -> Ends {
        self.initial
            .get(edge as usize)
            .copied()
            .unwrap_or_else(|| self.added[edge as usize - self.initial.len()])
    }

    #[inline]
    pub fn weight(&self, edge: u32) -> f64 {
        self.weights.get(edge)
    }

    #[inline]
    pub fn edge(&self, id: u32) -> Edge {
        Edge { id, ends: self.ends(id), weight: self.weight(id) }
    }

    #[inline]
    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone {
        self.all_edges().filter(|edge| edge.weight > 0.0)
    }

    /// Deleted edges too.
    #[inline]
    fn all_edges(&self) -> AllEdges<'_> {
        AllEdges { graph: self, next: 0 }
    }

    /// The edges between `node` and other nodes.
    #[inline]
    pub fn edges_at(&self, node: u32) -> impl Iterator<Item = Edge> {
        let links = self.links();
        let mut id = links.first[node as usize];
        let all = std::iter::from_fn(move || {
            let next = links.next.get(id as usize)?;
            let edge = self.edge(id);
            id = next[usize::from(edge.ends.tail != node)];
            Some(edge)
        });
        all.filter(|edge| edge.weight > 0.0)
    }

    fn links(&self) -> &Links {
        self.links.get_or_init(|| {
            let mut links = Links {
                first: vec![NONE; self.node_count],
                next: Vec::with_capacity(self.edge_bound() + PAGE),
            };
            self.all_edges().for_each(|Edge { id, ends, weight }| {
                let next = if weight > 0.0 { links.link(id, ends) } else { [NONE; 2] };
                links.next.push(next);
            });
            links
        })
    }

    pub fn add_node(&mut self) -> u32 {
        if let Some(links) = self.links.get_mut() {
            links.first.push(NONE);
        }
        self.node_count += 1;
        self.node_count as u32 - 1
    }

    #[inline]
    pub fn add_edge(&mut self, ends: Ends, weight: f64) -> u32 {
        // Linking afresh costs a pass, which this many deletions have paid for.
        if self.free.is_empty() && 2 * self.deleted.len() > self.edge_bound() + self.node_count {
            self.links.take();
            std::mem::swap(&mut self.free, &mut self.deleted);
        }
        let id = self.free.pop().unwrap_or(self.edge_bound() as u32);
        match id.checked_sub(self.initial.len() as u32) {
            Some(offset) => put(&mut self.added, offset, ends),
            None => Arc::make_mut(&mut self.initial)[id as usize] = ends,
        }
        self.weights.set(id, weight);
        if let Some(links) = self.links.get_mut() {
            let next = links.link(id, ends);
            put(&mut links.next, id, next);
        }
        id
    }

    /// A weight of zero deletes the edge.
    #[inline]
    pub fn set_weight(&mut self, edge: u32, weight: f64) {
        self.weights.set(edge, weight);
        if weight == 0.0 {
            self.deleted.push(edge);
        }
    }
}

#[derive(Clone)]
struct AllEdges<'a> {
    graph: &'a Multigraph,
    next: usize,
}

impl Iterator for AllEdges<'_> {
    type Item = Edge;

    #[inline]
    fn next(&mut self) -> Option<Edge> {
        let edge = (self.next < self.graph.edge_bound()).then(|| self.graph.edge(self.next as u32))?;
        self.next += 1;
        Some(edge)
    }

    /// Set-up is a few passes over all edges, so they go a page at a time, through plain slices.
    #[inline]
    fn fold<B, F: FnMut(B, Edge) -> B>(mut self, mut state: B, mut step: F) -> B {
        static ONES: [f64; PAGE] = [1.0; PAGE];
        let Multigraph { initial, added, weights, .. } = self.graph;
        while self.next < self.graph.edge_bound() {
            let ends = if self.next < initial.len() {
                &initial[self.next..]
            } else {
                &added[self.next - initial.len()..]
            };
            let weights = &weights.page(self.next / PAGE).unwrap_or(&ONES)[self.next % PAGE..];
            for (&ends, &weight) in ends.iter().zip(weights) {
                state = step(state, Edge { id: self.next as u32, ends, weight });
                self.next += 1;
            }
        }
        state
    }
}

/// Sets the entry for an edge id, which is at most one past the end.
#[inline]
pub(super) fn put<T>(table: &mut Vec<T>, id: u32, value: T) {
    match table.get_mut(id as usize) {
        Some(entry) => *entry = value,
        None => table.push(value),
    }
}

/// For each node, the weight and the number of some edges at it.
pub(super) struct Degrees {
    pub weight: Vec<f64>,
    pub count: Vec<u32>,
}

impl Degrees {
    #[inline]
    pub fn of(node_count: usize, edges: impl Iterator<Item = Edge>) -> Self {
        let mut degrees = Self { weight: vec![0.0; node_count], count: vec![0; node_count] };
        let (weights, counts) = (&mut degrees.weight[..], &mut degrees.count[..]);
        let mut add = |node: u32, weight: f64, count: u32| {
            if count > 0 {
                weights[node as usize] += weight;
                counts[node as usize] += count;
            }
        };
        // Edges mostly come in runs with one tail. Summing a run in registers is twice as fast.
        let (tail, weight, count) = edges.fold((NONE, 0.0, 0), |(tail, weight, count), edge| {
            add(edge.ends.head, edge.weight, 1);
            if edge.ends.tail == tail {
                return (tail, weight + edge.weight, count + 1);
            }
            add(tail, weight, count);
            (edge.ends.tail, edge.weight, 1)
        });
        add(tail, weight, count);
        degrees
    }
}
