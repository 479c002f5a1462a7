//! A network for one source and one sink, whose edges get no arcs.
//!
//! In an image or a matching, a third of the edges or more are *spokes*, which leave the source or enter the
//! sink. The engines that work on a pseudoflow only need their sum at each node.

use std::sync::Arc;

use super::{EdgeList, Network, Side};
use crate::graph::{Bits, Ends, PackedEnds, Ranks};
use crate::number::Word;

#[derive(Clone, Copy, Debug)]
struct Spoke<W> {
    /// The end that is no terminal.
    node: u32,
    capacity: W,
}

/// For each [`Side`], in the order of the edges.
#[derive(Debug)]
pub(crate) struct Spokes<W>([Vec<Spoke<W>>; 2]);

impl<W> Default for Spokes<W> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<W: Word> Spokes<W> {
    /// The other end and the capacity of each.
    pub fn of(&self, side: Side) -> impl Iterator<Item = (u32, W)> {
        self.0[side as usize].iter().map(|spoke| (spoke.node, spoke.capacity))
    }
}

#[derive(Debug)]
pub(crate) struct Folded<W> {
    /// For each [`Side`].
    pub terminals: [u32; 2],
    /// The other edges, numbered anew.
    pub inner: Arc<Network<W>>,
    pub spokes: Spokes<W>,
    /// For each side, the edges that are its spokes.
    are_spokes: [Ranks; 2],
    /// The undirected spokes that are listed from the end at which flow leaves them.
    are_reversed: Bits,
    edge_count: usize,
    directed: bool,
    may_share: bool,
}

/// Where an edge of the list has gone.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Inner(u32),
    Spoke { side: Side, index: usize, is_reversed: bool },
}

/// The side of which an edge is a spoke, and its other end.
#[inline]
pub(crate) fn as_spoke(ends: Ends, [source, sink]: [u32; 2], directed: bool) -> Option<(Side, u32)> {
    let is_terminal = |node: u32| node == source || node == sink;
    match (is_terminal(ends.tail), is_terminal(ends.head)) {
        (true, false) if ends.tail == source => Some((Side::Source, ends.head)),
        (false, true) if ends.head == sink => Some((Side::Sink, ends.tail)),
        (true, false) if !directed => Some((Side::Sink, ends.head)),
        (false, true) if !directed => Some((Side::Source, ends.tail)),
        _ => None,
    }
}

impl<W: Word> Folded<W> {
    /// Reuses the memory of `list`.
    pub fn new(mut list: EdgeList<W>, terminals: [u32; 2]) -> Self {
        let (edge_count, directed, may_share) = (list.ends.len(), list.directed, list.may_share);
        let (mut spokes, mut are_spokes) = (Spokes::default(), [(); 2].map(|()| Bits::new(edge_count)));
        let mut are_reversed = if directed { Bits::default() } else { Bits::new(edge_count) };
        list.ends.remove_at(
            terminals,
            &mut list.capacity,
            #[inline(always)]
            |edge, ends, capacity| {
                let Some((side, node)) = as_spoke(ends, terminals, directed) else { return false };
                spokes.0[side as usize].push(Spoke { node, capacity });
                are_spokes[side as usize].set(edge, true);
                if !directed {
                    are_reversed.set(edge, (ends.tail == node) == (side == Side::Source));
                }
                true
            },
        );
        let (inner, are_spokes) = (Arc::new(list.into_network()), are_spokes.map(Ranks::new));
        Self { terminals, inner, spokes, are_spokes, are_reversed, edge_count, directed, may_share }
    }

    #[inline]
    pub fn place(&self, edge: u32) -> Place {
        let before = self.are_spokes.each_ref().map(|spokes| spokes.before(edge));
        match Side::BOTH.into_iter().find(|&side| self.are_spokes[side as usize].contains(edge)) {
            Some(side) => {
                let index = before[side as usize] as usize;
                Place::Spoke { side, index, is_reversed: self.are_reversed.contains(edge) }
            }
            None => Place::Inner(edge - before[0] - before[1]),
        }
    }

    pub fn ends(&self, edge: u32) -> Ends {
        match self.place(edge) {
            Place::Inner(edge) => self.inner.graph.ends_of_edge(edge),
            Place::Spoke { side, index, is_reversed } => {
                let outward = Ends {
                    tail: self.terminals[side as usize],
                    head: self.spokes.0[side as usize][index].node,
                };
                if (side == Side::Sink) == is_reversed { outward } else { outward.reversed() }
            }
        }
    }

    pub fn capacity(&self, edge: u32) -> W {
        match self.place(edge) {
            Place::Inner(edge) => self.inner.capacity_of_edge(edge),
            Place::Spoke { side, index, .. } => self.spokes.0[side as usize][index].capacity,
        }
    }

    /// The list that this was made from.
    pub fn unfold(&self) -> EdgeList<W> {
        let (node_count, edges) = (self.inner.graph.node_count(), 0..self.edge_count as u32);
        let mut ends = PackedEnds::with_capacity(edges.len(), node_count);
        ends.extend(edges.clone().map(|edge| self.ends(edge)));
        EdgeList {
            node_count,
            ends,
            capacity: edges.map(|edge| self.capacity(edge)).collect(),
            directed: self.directed,
            may_share: self.may_share,
        }
    }
}
