//! A weighted multigraph under insertions and deletions.

use std::sync::OnceLock;

use super::bins::Bins;
use crate::graph::{Edge, Ends, NONE};

#[derive(Clone, Debug)]
pub(crate) struct Multigraph {
    node_count: usize,
    ends: Vec<Ends>,
    /// Zero marks a deleted edge, whose id is in `free`.
    weights: Vec<f64>,
    free: Vec<u32>,
    /// By node, the halves of its edges: 2e at the tail of edge e, and 2e + 1 at its head. It is built when first needed,
    /// since it costs several passes, and many runs never look at a node's edges.
    incidence: OnceLock<Bins>,
}

/// Puts an edge into the bins of its ends, unless it is a self-loop.
#[inline]
fn link(incidence: &mut Bins, edge: u32, ends: Ends) {
    if !ends.is_loop() {
        incidence.put(2 * edge, ends.tail);
        incidence.put(2 * edge + 1, ends.head);
    }
}

impl Multigraph {
    /// Takes a positive weight for each edge, or none until [`Self::with_weights`].
    pub fn new(node_count: usize, ends: Vec<Ends>, weights: Vec<f64>) -> Self {
        Self { node_count, ends, weights, free: Vec::new(), incidence: OnceLock::new() }
    }

    pub fn empty(node_count: usize) -> Self {
        Self::new(node_count, Vec::new(), Vec::new())
    }

    /// The same edges on `node_count` nodes, which are no fewer. A deleted edge must keep a weight of zero.
    pub fn with_weights(self, node_count: usize, weights: Vec<f64>) -> Self {
        Self { node_count, weights, ..self }
    }

    pub fn node_count(&self) -> usize {
        self.node_count
    }

    pub fn edge_count(&self) -> usize {
        self.edge_bound() - self.free.len()
    }

    /// One more than the largest edge id.
    pub fn edge_bound(&self) -> usize {
        self.ends.len()
    }

    /// What a pass over the graph costs.
    pub fn size(&self) -> usize {
        self.node_count + self.edge_count()
    }

    #[inline]
    pub fn contains(&self, edge: u32) -> bool {
        self.weights.get(edge as usize).is_some_and(|&weight| weight > 0.0)
    }

    #[inline]
    pub fn ends(&self, edge: u32) -> Ends {
        self.ends[edge as usize]
    }

    #[inline]
    pub fn weight(&self, edge: u32) -> f64 {
        self.weights[edge as usize]
    }

    /// By edge; zero for a deleted one.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    #[inline]
    pub fn edge(&self, id: u32) -> Edge {
        Edge { id, ends: self.ends(id), weight: self.weight(id) }
    }

    /// The edges with these ids.
    #[inline]
    pub fn edges(&self, ids: impl Iterator<Item = u32> + Clone) -> impl Iterator<Item = Edge> + Clone {
        ids.map(|id| self.edge(id))
    }

    /// Those of the edges present, in order.
    pub fn ids(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.edge_bound() as u32).filter(|&id| self.contains(id))
    }

    /// The edges that are no self-loops, in time that does not follow the deleted ones.
    pub fn links(&self) -> Vec<u32> {
        if self.free.len() > self.size() {
            let own = |node: u32| self.edges_at(node).filter(move |edge| edge.ends.tail == node);
            return (0..self.node_count as u32).flat_map(own).map(|edge| edge.id).collect();
        }
        self.ids().filter(|&id| !self.ends(id).is_loop()).collect()
    }

    /// The edges between `node` and other nodes.
    #[inline]
    pub fn edges_at(&self, node: u32) -> impl ExactSizeIterator<Item = Edge> {
        self.incidence().ids(node).iter().map(|&half| self.edge(half / 2))
    }

    fn incidence(&self) -> &Bins {
        self.incidence.get_or_init(|| {
            let mut degrees = vec![0; self.node_count];
            for ends in &self.ends {
                degrees[ends.tail as usize] += 1;
                degrees[ends.head as usize] += 1;
            }
            let mut incidence = Bins::with_sizes(2 * self.edge_bound(), degrees);
            for id in self.ids() {
                link(&mut incidence, id, self.ends(id));
            }
            incidence
        })
    }

    pub fn add_edge(&mut self, ends: Ends, weight: f64) -> u32 {
        let id = self.free.pop().unwrap_or(self.edge_bound() as u32);
        put(&mut self.ends, id, ends);
        put(&mut self.weights, id, weight);
        if let Some(incidence) = self.incidence.get_mut() {
            link(incidence, id, ends);
        }
        id
    }

    /// A weight of zero deletes the edge. Returns the edge as it was.
    #[inline]
    pub fn set_weight(&mut self, edge: u32, weight: f64) -> Edge {
        let old = self.edge(edge);
        self.weights[edge as usize] = weight;
        if weight == 0.0 {
            self.free.push(edge);
            if let Some(incidence) = self.incidence.get_mut() {
                incidence.remove(2 * edge);
                incidence.remove(2 * edge + 1);
            }
        }
        old
    }
}

/// Sets the entry for an id, which is at most one past the end.
#[inline]
pub(crate) fn put<T>(table: &mut Vec<T>, id: u32, value: T) {
    match table.get_mut(id as usize) {
        Some(entry) => *entry = value,
        None => table.push(value),
    }
}

/// For each node, the weight and the number of some edges at it.
pub(crate) struct Degrees {
    pub weight: Vec<f64>,
    pub count: Vec<u32>,
}

impl Degrees {
    /// What a pass over the nodes and these edges costs.
    pub fn size(&self) -> u64 {
        self.count.iter().map(|&count| u64::from(count) + 2).sum::<u64>() / 2
    }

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
