//! Some edges of the graph, on nodes numbered from 0.

use crate::dynamic::Degrees;
use crate::graph::{Edge, Ends, NONE};

/// It has no self-loops or parallel edges, and its weights are positive.
pub(super) struct Part {
    pub node_count: usize,
    /// Sorted by tail.
    pub edges: Vec<Edge>,
    pub directed: bool,
}

impl Part {
    pub fn degrees(&self) -> Degrees {
        Degrees::of(self.node_count, self.edges.iter().copied())
    }

    /// A node of a digraph has two *ports*, one for its edges out and one for those in. An undirected node uses
    /// only the first.
    #[inline]
    pub fn ports(&self, ends: Ends) -> [usize; 2] {
        [2 * ends.tail as usize, 2 * ends.head as usize + usize::from(self.directed)]
    }

    /// The weight of `edges` at each port.
    pub fn port_weights(&self, edges: &[Edge]) -> Vec<f64> {
        let mut weights = vec![0.0; 2 * self.node_count];
        // Edges come by tail, and a sum in memory would wait for each addition before it.
        for run in edges.chunk_by(|a, b| a.ends.tail == b.ends.tail) {
            let mut sum = 0.0;
            for edge in run {
                weights[self.ports(edge.ends)[1]] += edge.weight;
                sum += edge.weight;
            }
            weights[self.ports(run[0].ends)[0]] += sum;
        }
        weights
    }

    /// Takes out the edges inside each group, as a part of its own. The groups' numbers are below the node count.
    pub fn take_groups(&mut self, group_of: &[u32]) -> Vec<Self> {
        let (mut sizes, mut renumbered) = (vec![0; self.node_count], Vec::with_capacity(self.node_count));
        for &group in group_of {
            renumbered.push(sizes[group as usize]);
            sizes[group as usize] += 1;
        }
        let directed = self.directed;
        let first = self.edges.first().map(|edge| group_of[edge.ends.tail as usize]);
        let is_in = |group: u32, edge: &Edge| {
            edge.ends.map(|node| group_of[node as usize]) == Ends { tail: group, head: group }
        };
        // A dense graph is often one expander, and then its edges need no copy.
        if let Some(group) = first.filter(|&group| self.edges.iter().all(|edge| is_in(group, edge))) {
            let mut edges = std::mem::take(&mut self.edges);
            edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|node| renumbered[node as usize]));
            return vec![Self { node_count: sizes[group as usize] as usize, edges, directed }];
        }
        let (mut parts, mut part_of) = (Vec::new(), vec![NONE; self.node_count]);
        self.edges.retain(|&edge| {
            let group = group_of[edge.ends.tail as usize] as usize;
            if group != group_of[edge.ends.head as usize] as usize {
                return true;
            }
            if part_of[group] == NONE {
                part_of[group] = parts.len() as u32;
                parts.push(Self { node_count: sizes[group] as usize, edges: Vec::new(), directed });
            }
            let ends = edge.ends.map(|node| renumbered[node as usize]);
            parts[part_of[group] as usize].edges.push(Edge { ends, ..edge });
            false
        });
        self.edges.shrink_to_fit();
        parts
    }
}
