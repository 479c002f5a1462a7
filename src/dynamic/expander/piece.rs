//! An induced subgraph that static expander decomposition is working on.

use crate::dynamic::Degrees;
use crate::graph::{Csr, Edge, NONE, Neighbour};

/// The part of a node that belongs to no part, and becomes a cluster of its own.
pub(super) const ALONE: u8 = u8::MAX;

/// An undirected graph in adjacency arrays, with nodes numbered from 0.
pub(crate) struct Piece {
    /// Each node's number in the whole graph.
    pub nodes: Vec<u32>,
    pub degrees: Vec<f64>,
    neighbours: Csr<Neighbour<f64>>,
}

impl Piece {
    /// Merges parallel edges.
    pub fn whole(node_count: usize, edges: &[Edge]) -> Self {
        let degrees = Degrees::of(node_count, edges.iter().copied()).weight;
        let mut neighbours = Csr::undirected(node_count, edges.iter().map(|edge| (edge.ends, edge.weight)));
        neighbours.merge_parallel();
        Self { nodes: (0..node_count as u32).collect(), degrees, neighbours }
    }

    /// A lower bound on the conductance: some edge crosses every cut. It is tight on a path, where the
    /// spectral gap is not.
    pub fn conductance_by_lightest_edge(&self) -> f64 {
        let weights = self.neighbours.entries().iter().map(|neighbour| neighbour.weight);
        2.0 * weights.fold(f64::INFINITY, f64::min) / self.degrees.iter().sum::<f64>()
    }

    /// The sum of `values` over the neighbours of `node`, each times its weight.
    #[inline]
    pub fn weighted_sum(&self, node: usize, values: &[f64]) -> f64 {
        let term = |neighbour: &Neighbour<f64>| neighbour.weight * values[neighbour.node as usize];
        // Four sums, since one would wait for each addition in turn.
        let (mut sums, quads) = ([0.0; 4], self.neighbours(node).chunks_exact(4));
        let rest: f64 = quads.remainder().iter().map(term).sum();
        for quad in quads {
            for (sum, neighbour) in sums.iter_mut().zip(quad) {
                *sum += term(neighbour);
            }
        }
        rest + sums.iter().sum::<f64>()
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn arc_count(&self) -> usize {
        self.neighbours.entries().len()
    }

    #[inline]
    pub fn neighbours(&self, node: usize) -> &[Neighbour<f64>] {
        self.neighbours.row(node as u32)
    }

    /// Marks as [`ALONE`] the nodes of degree below their `least`, by number in the whole graph, and
    /// those that then fall below it.
    pub fn peel(&self, least: impl Fn(u32) -> f64) -> Option<Vec<u8>> {
        let mut stack: Vec<usize> =
            (0..self.len()).filter(|&node| self.degrees[node] < least(self.nodes[node])).collect();
        stack.first()?;
        let (mut parts, mut degrees) = (vec![0; self.len()], self.degrees.clone());
        for &node in &stack {
            parts[node] = ALONE;
        }
        while let Some(node) = stack.pop() {
            for neighbour in self.neighbours(node) {
                let other = neighbour.node as usize;
                degrees[other] -= neighbour.weight;
                if degrees[other] < least(self.nodes[other]) && parts[other] != ALONE {
                    parts[other] = ALONE;
                    stack.push(other);
                }
            }
        }
        Some(parts)
    }

    /// Cuts the edges between different `parts`, and passes on each connected piece of two or more nodes.
    pub fn split(&self, parts: &[u8], mut emit: impl FnMut(Self)) {
        let mut renumbered = vec![NONE; self.len()];
        let (mut members, mut neighbours) = (Vec::new(), Csr::with_capacity(self.arc_count()));
        for start in 0..self.len() {
            if parts[start] == ALONE || renumbered[start] != NONE {
                continue;
            }
            renumbered[start] = 0;
            members.push(start);
            let mut degrees = Vec::new();
            while let Some(&node) = members.get(degrees.len()) {
                let mut degree = 0.0;
                let inside =
                    self.neighbours(node).iter().filter(|other| parts[other.node as usize] == parts[start]);
                neighbours.push_row(inside.map(|&Neighbour { node: other, weight }| {
                    if renumbered[other as usize] == NONE {
                        renumbered[other as usize] = members.len() as u32;
                        members.push(other as usize);
                    }
                    degree += weight;
                    Neighbour { node: renumbered[other as usize], weight }
                }));
                degrees.push(degree);
            }
            let neighbours = neighbours.take();
            if members.len() > 1 {
                emit(Self {
                    nodes: members.iter().map(|&node| self.nodes[node]).collect(),
                    degrees,
                    neighbours,
                });
            }
            members.clear();
        }
    }
}
