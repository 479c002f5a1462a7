//! Nodes with one or two edges, whose branches of the tree need no flow.
//!
//! A node with one edge is a leaf of the tree too, and no other cut depends on it.
//!
//! A *chain* is a path whose inner nodes have two edges each. To the rest of the graph it acts as one edge with its least
//! capacity. If that edge is outside a maximum spanning forest, it is the lightest on some cycle. So the minimum cut between
//! the ends of any other edge of the chain is that edge together with the lightest.

use petgraph::unionfind::UnionFind;

use super::part::Branch;
use crate::error::Error;
use crate::graph::{Bits, Ends};
use crate::number::{Capacity, Scalar, Scale};

pub(super) struct Reduction<C> {
    pub branches: Vec<Branch<C>>,
    /// The nodes that went with those branches.
    pub removed: Bits,
    /// The edges between the other nodes.
    pub edges: Vec<Branch<C>>,
    degrees: Vec<u32>,
    /// By node, the XOR of the indices of its edges. It gives the last edge once the others are known.
    indices: Vec<u32>,
}

impl<C: Capacity> Reduction<C> {
    pub fn of(node_count: usize, edges: Vec<Branch<C>>) -> Result<Self, Error> {
        let (mut degrees, mut indices) = (vec![0u32; node_count], vec![0u32; node_count]);
        for (index, edge) in (0..).zip(&edges) {
            for node in [edge.ends.tail, edge.ends.head] {
                degrees[node as usize] += 1;
                indices[node as usize] ^= index;
            }
        }
        let mut reduction =
            Self { branches: Vec::new(), removed: Bits::new(node_count), edges, degrees, indices };
        reduction.take_off_leaves();
        if reduction.degrees.contains(&2) {
            reduction.shorten_chains()?;
        }
        let removed = &reduction.removed;
        reduction.edges.retain(|edge| !removed.contains(edge.ends.tail) && !removed.contains(edge.ends.head));
        Ok(reduction)
    }

    fn take_off_leaves(&mut self) {
        for mut node in 0..self.degrees.len() as u32 {
            while self.degrees[node as usize] == 1 {
                let index = self.indices[node as usize];
                self.branches.push(self.edges[index as usize]);
                self.removed.insert(node);
                self.degrees[node as usize] = 0;
                node = self.edges[index as usize].ends.other(node);
                self.degrees[node as usize] -= 1;
                self.indices[node as usize] ^= index;
            }
        }
    }

    /// Contracts each chain into its edge that is outside a maximum spanning forest, if it has one.
    fn shorten_chains(&mut self) -> Result<(), Error> {
        let mut order: Vec<u32> = (0..self.edges.len() as u32).collect();
        let capacity = |index: &u32| self.edges[*index as usize].capacity;
        order.sort_by(|a, b| capacity(b).partial_cmp(&capacity(a)).expect("no capacity is NaN"));
        let mut forest = UnionFind::<u32>::new(self.degrees.len());
        order.retain(|&index| {
            let Ends { tail, head } = self.edges[index as usize].ends;
            !forest.union(tail, head)
        });
        for lightest in order {
            let Ends { tail, head } = self.edges[lightest as usize].ends;
            let tail = self.follow_chain(lightest, tail, head)?;
            self.edges[lightest as usize].ends =
                Ends { tail, head: self.follow_chain(lightest, head, tail)? };
        }
        Ok(())
    }

    /// Removes the chain's nodes from `node` on, away from its `lightest` edge, and returns where the chain ends. In a
    /// ring that is `stop`.
    fn follow_chain(&mut self, lightest: u32, mut node: u32, stop: u32) -> Result<u32, Error> {
        let mut index = lightest;
        while self.degrees[node as usize] == 2 && node != stop {
            index ^= self.indices[node as usize];
            let Branch { ends, capacity } = self.edges[index as usize];
            self.branches
                .push(Branch { ends, capacity: sum(capacity, self.edges[lightest as usize].capacity)? });
            self.removed.insert(node);
            node = ends.other(node);
        }
        Ok(node)
    }
}

fn sum<C: Capacity>(one: C, other: C) -> Result<C, Error> {
    let total = match (Scalar::of(one), Scalar::of(other)) {
        (Scalar::Integer(one), Scalar::Integer(other)) => one.checked_add(other).map(Scalar::Integer),
        (one, other) => {
            let (one, other) = (one.to_f64(), other.to_f64());
            Some(Scalar::Float(one + other))
                .filter(|_| (one + other).is_finite() || one.max(other).is_infinite())
        }
    };
    total.ok_or_else(Scale::overflow::<C>)?.to()
}
