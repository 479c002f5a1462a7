//! Adjacency arrays in which every edge can be walked from both ends.
//!
//! An edge has two *arcs*, one in each end's range of the arrays, and each is the other's
//! *reverse arc*. The arc at the tail is the edge's own. A node's own arcs come first, so that the
//! engines try an edge before they try to undo one. Two opposite edges may be each other's reverse arcs.

use std::ops::Range;

use super::placement::{Sweep, place};
use super::{Bits, Ends, PackedEnds};

/// What to do with a pair of edges u→v and v→u.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opposites {
    /// Each has its own two arcs.
    Separate,
    /// They may share two arcs, which halves the arcs of a grid.
    Shared,
}

#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    /// The arcs of node `v` are `first[v]..first[v + 1]`.
    pub first: Vec<u32>,
    /// The node that an arc leads to.
    pub head: Vec<u32>,
    pub reverse: Vec<u32>,
    /// Each edge's own arc. No two edges have the same.
    pub arc_of_edge: Vec<u32>,
    /// The order in which to write something to the arcs of all edges.
    pub sweep: Sweep,
    pub opposites: Opposites,
}

impl Adjacency {
    pub fn new(node_count: usize, edges: Vec<Ends>, opposites: Opposites) -> Self {
        place(node_count, edges, opposites)
    }

    pub fn of_packed(node_count: usize, edges: PackedEnds, opposites: Opposites) -> Self {
        match edges {
            PackedEnds::Short(edges) => place(node_count, edges, opposites),
            PackedEnds::Long(edges) => place(node_count, edges, opposites),
        }
    }

    /// Arcs that stand for no edges.
    pub fn of_arcs(first: Vec<u32>, head: Vec<u32>, reverse: Vec<u32>) -> Self {
        Self {
            first,
            head,
            reverse,
            arc_of_edge: Vec::new(),
            sweep: Sweep::default(),
            opposites: Opposites::Separate,
        }
    }

    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    pub fn edge_count(&self) -> usize {
        self.arc_of_edge.len()
    }

    pub fn arc_count(&self) -> usize {
        self.head.len()
    }

    pub fn nodes(&self) -> Range<u32> {
        0..self.node_count() as u32
    }

    #[inline]
    pub fn arcs(&self, node: u32) -> Range<u32> {
        self.first[node as usize]..self.first[node as usize + 1]
    }

    /// Each arc of `node`, with its head.
    #[inline]
    pub fn outgoing(&self, node: u32) -> impl Iterator<Item = (u32, u32)> {
        let Range { start, end } = self.arcs(node);
        (start..end).zip(self.head[start as usize..end as usize].iter().copied())
    }

    #[inline]
    pub fn head(&self, arc: u32) -> u32 {
        self.head[arc as usize]
    }

    #[inline]
    pub fn reverse(&self, arc: u32) -> u32 {
        self.reverse[arc as usize]
    }

    /// The arc that leads along `edge`, or against it.
    #[inline]
    pub fn arc_along(&self, edge: u32, is_reversed: bool) -> u32 {
        let own = self.arc_of_edge[edge as usize];
        if is_reversed { self.reverse(own) } else { own }
    }

    #[inline]
    pub fn ends(&self, arc: u32) -> Ends {
        Ends { tail: self.head(self.reverse(arc)), head: self.head(arc) }
    }

    #[inline]
    pub fn ends_of_edge(&self, edge: u32) -> Ends {
        self.ends(self.arc_of_edge[edge as usize])
    }

    /// The nodes that `roots` reach through the arcs that `outgoing` lists for each node.
    pub fn reach<I: Iterator<Item = u32>>(&self, roots: &[u32], outgoing: impl Fn(Range<u32>) -> I) -> Bits {
        let mut reached = Bits::of(self.node_count(), roots.iter().copied());
        let mut queue = roots.to_vec();
        let mut position = 0;
        while let Some(&node) = queue.get(position) {
            position += 1;
            for arc in outgoing(self.arcs(node)) {
                let head = self.head(arc);
                if !reached.contains(head) {
                    reached.set(head, true);
                    queue.push(head);
                }
            }
        }
        reached
    }
}
