//! An induced subgraph that static expander decomposition is working on.

use crate::dynamic::multigraph::Edge;
use crate::graph::{Ends, NONE};

/// The part of a node that belongs to no part, and becomes a cluster of its own.
pub(super) const ALONE: u8 = u8::MAX;

#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub node: u32,
    pub weight: f64,
}

/// An undirected graph in adjacency arrays, with nodes numbered from 0.
pub(super) struct Piece {
    /// Each node's number in the whole graph.
    pub nodes: Vec<u32>,
    pub degrees: Vec<f64>,
    first: Vec<u32>,
    neighbours: Vec<Neighbour>,
}

impl Piece {
    /// Merges parallel edges.
    pub fn whole(node_count: usize, edges: &[Edge]) -> Self {
        let (mut first, mut degrees) = (vec![0; node_count + 1], vec![0.0; node_count]);
        for edge in edges {
            for node in [edge.ends.tail, edge.ends.head] {
                first[node as usize] += 1;
                degrees[node as usize] += edge.weight;
            }
        }
        for node in 0..node_count {
            first[node + 1] += first[node];
        }
        let mut neighbours = vec![Neighbour::default(); 2 * edges.len()];
        for &Edge { ends, weight, .. } in edges {
            for Ends { tail, head } in [ends, ends.reversed()] {
                first[tail as usize] -= 1;
                neighbours[first[tail as usize] as usize] = Neighbour { node: head, weight };
            }
        }
        let mut piece = Self { nodes: (0..node_count as u32).collect(), degrees, first, neighbours };
        piece.merge_parallel_edges();
        piece
    }

    fn merge_parallel_edges(&mut self) {
        let (mut latest, mut used) = (vec![NONE; self.len()], 0);
        for node in 0..self.len() {
            let arcs = self.first[node]..self.first[node + 1];
            self.first[node] = used;
            for arc in arcs {
                let neighbour = self.neighbours[arc as usize];
                let twin = &mut latest[neighbour.node as usize];
                if (self.first[node]..used).contains(twin) {
                    self.neighbours[*twin as usize].weight += neighbour.weight;
                } else {
                    *twin = used;
                    self.neighbours[used as usize] = neighbour;
                    used += 1;
                }
            }
        }
        self.first[self.nodes.len()] = used;
        self.neighbours.truncate(used as usize);
    }

    pub fn volume(&self) -> f64 {
        self.degrees.iter().sum()
    }

    /// A lower bound on the conductance: some edge crosses every cut. It is tight on a path, where the
    /// spectral gap is not.
    pub fn conductance_by_lightest_edge(&self) -> f64 {
        2.0 * self.neighbours.iter().map(|neighbour| neighbour.weight).fold(f64::INFINITY, f64::min)
            / self.volume()
    }

    /// The sum of `values` over the neighbours of `node`, each times its weight.
    #[inline]
    pub fn weighted_sum(&self, node: usize, values: &[f64]) -> f64 {
        let term = |neighbour: &Neighbour| neighbour.weight * values[neighbour.node as usize];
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
        self.neighbours.len()
    }

    #[inline]
    pub fn neighbours(&self, node: usize) -> &[Neighbour] {
        &self.neighbours[self.first[node] as usize..self.first[node + 1] as usize]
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
        let (mut members, mut neighbours) = (Vec::new(), Vec::with_capacity(self.arc_count()));
        for start in 0..self.len() {
            if parts[start] == ALONE || renumbered[start] != NONE {
                continue;
            }
            renumbered[start] = 0;
            members.push(start);
            let (mut first, mut degrees) = (vec![0], Vec::new());
            while let Some(&node) = members.get(degrees.len()) {
                let mut degree = 0.0;
                for &Neighbour { node: other, weight } in self.neighbours(node) {
                    let other = other as usize;
                    if parts[other] == parts[start] {
                        if renumbered[other] == NONE {
                            renumbered[other] = members.len() as u32;
                            members.push(other);
                        }
                        neighbours.push(Neighbour { node: renumbered[other], weight });
                        degree += weight;
                    }
                }
                degrees.push(degree);
                first.push(neighbours.len() as u32);
            }
            if members.len() > 1 {
                let nodes = members.iter().map(|&node| self.nodes[node]).collect();
                // A large piece takes the buffer itself, so that it is not held twice.
                let mut neighbours = if neighbours.len() > 1 << 12 {
                    std::mem::take(&mut neighbours)
                } else {
                    neighbours.clone()
                };
                neighbours.shrink_to_fit();
                emit(Self { nodes, degrees, first, neighbours });
            }
            members.clear();
            neighbours.clear();
        }
    }
}
