//! Adjacency arrays in which every edge can be walked from both ends.
//!
//! An edge has two *arcs*, one out of each end, and each is the other's *reverse*. The arc out of its tail is the
//! edge's *own*. A node's own arcs come first, so that the engines try an edge before they try to undo one. Two
//! opposite edges may *share* their arcs: the own arc of each is then the reverse of the other's.

use std::ops::{Deref, Range};

use super::Ends;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Adjacency<A = Vec<u32>> {
    /// The arcs out of node `v` are `first[v]..first[v + 1]`.
    pub first: A,
    /// The node that an arc leads to.
    pub head: A,
    pub reverse: A,
    /// How many of the arcs are an edge's own.
    pub edge_count: usize,
}

/// The same arrays as plain slices, which are faster to index.
pub(crate) type AdjacencySlices<'a> = Adjacency<&'a [u32]>;

impl Adjacency {
    #[inline]
    pub fn slices(&self) -> AdjacencySlices<'_> {
        Adjacency {
            first: &self.first,
            head: &self.head,
            reverse: &self.reverse,
            edge_count: self.edge_count,
        }
    }
}

impl<A: Deref<Target = [u32]>> Adjacency<A> {
    pub fn node_count(&self) -> usize {
        self.first.len() - 1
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

    /// `arc`, or its reverse.
    #[inline]
    pub fn oriented(&self, arc: u32, is_reversed: bool) -> u32 {
        if is_reversed { self.reverse(arc) } else { arc }
    }

    #[inline]
    pub fn ends(&self, arc: u32) -> Ends {
        Ends { tail: self.head(self.reverse(arc)), head: self.head(arc) }
    }

    /// The own arc of each of the `edges` that these arrays were made from. Each node's edges must come in order.
    #[inline]
    pub fn own_arcs(&self, edges: impl Iterator<Item = Ends>) -> impl Iterator<Item = u32> {
        let mut next = self.first.to_vec();
        edges.map(move |ends| take_next(&mut next, ends.tail))
    }
}

/// Returns the entry at `index`, and raises it. Counting so finds the own arcs of edges, without a table of them.
#[inline(always)]
pub(super) fn take_next(next: &mut [u32], index: u32) -> u32 {
    let next = &mut next[index as usize];
    std::mem::replace(next, *next + 1)
}
