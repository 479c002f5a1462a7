//! The sources and sinks of a flow problem, and the edges at them.

use std::ops::{Deref, Neg};

use super::{Adjacency, Ends};

/// One end of a flow problem, and with it a direction: searches from the source follow arcs, and
/// searches from the sink go against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Source = 0,
    Sink = 1,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Source, Self::Sink];

    #[inline]
    pub fn opposite(self) -> Self {
        if self == Self::Source { Self::Sink } else { Self::Source }
    }

    /// What a node with this `excess` has to send, on the source's side, or to receive, on the sink's.
    #[inline]
    pub fn signed<S: Neg<Output = S>>(self, excess: S) -> S {
        if self == Self::Source { excess } else { -excess }
    }

    /// The arc along which flow runs when a search from this side crosses `arc`.
    #[inline]
    pub fn flow_arc(self, graph: &Adjacency<impl Deref<Target = [u32]>>, arc: u32) -> u32 {
        graph.oriented(arc, self == Self::Sink)
    }
}

/// Two disjoint sets of nodes, without repeats.
#[derive(Clone, Debug)]
pub(crate) enum Terminals {
    /// A source and a sink. This allocates nothing, which shows on tiny graphs.
    Pair([u32; 2]),
    /// For each [`Side`].
    Sets([Vec<u32>; 2]),
}

impl Terminals {
    pub const NONE: Self = Self::Sets([Vec::new(), Vec::new()]);

    #[inline]
    pub fn of(&self, side: Side) -> &[u32] {
        match self {
            Self::Pair(pair) => std::slice::from_ref(&pair[side as usize]),
            Self::Sets(sets) => &sets[side as usize],
        }
    }

    #[inline]
    pub fn sources(&self) -> &[u32] {
        self.of(Side::Source)
    }

    #[inline]
    pub fn sinks(&self) -> &[u32] {
        self.of(Side::Sink)
    }

    pub fn all(&self) -> impl Iterator<Item = u32> {
        self.sources().iter().chain(self.sinks()).copied()
    }
}

/// Names the *terminal arcs* of one source and one sink: the edges from the source, or to the sink, whose other end
/// is no terminal.
///
/// In an image or a matching they are a third of the edges or more. To *fold* them is to leave them out of the
/// adjacency arrays, and give each node their capacity as an excess or a deficit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fold {
    pub source: u32,
    pub sink: u32,
    pub directed: bool,
}

impl Fold {
    #[inline]
    pub fn contains(self, Ends { tail, head }: Ends) -> bool {
        let is_terminal = |node: u32| node == self.source || node == self.sink;
        if is_terminal(tail) {
            !is_terminal(head) && (tail == self.source || !self.directed)
        } else {
            head == self.sink || head == self.source && !self.directed
        }
    }

    /// The side of a terminal arc, and its end that is no terminal.
    #[inline]
    pub fn side_and_node(self, ends: Ends) -> (Side, u32) {
        match ends.tail == self.source || ends.head == self.source {
            true => (Side::Source, ends.other(self.source)),
            false => (Side::Sink, ends.other(self.sink)),
        }
    }
}
