//! The two forests, and the labels of their nodes.

use super::queues::Orphans;
use crate::graph::{AdjacencySlices, NONE, Side, Terminals};
use crate::number::{Amount, Word};

/// What a run has cost so far, in arcs touched.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Effort {
    /// The layers grown, on both sides.
    pub layers: u64,
    pub bridges: u64,
    pub growing: u64,
    pub pushing: u64,
    /// For each [`Side`].
    pub mending: [u64; 2],
}

impl Effort {
    pub fn work(&self) -> u64 {
        self.growing + self.pushing + self.mending[0] + self.mending[1]
    }
}

/// Names a side at compile time, so that the inner loops need not test it.
pub(super) trait Forest {
    const SIDE: Side;
}

pub(super) struct OfSource;
pub(super) struct OfSink;

impl Forest for OfSource {
    const SIDE: Side = Side::Source;
}

impl Forest for OfSink {
    const SIDE: Side = Side::Sink;
}

/// A node's depth, with its side in the top bit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Label(u32);

impl Label {
    /// The depth of a node that is known to have lost its own.
    pub const LOST: u32 = (1 << 31) - 3;
    pub const FREE: Self = Self(Self::LOST + 1);
    const TERMINAL: Self = Self(Self::LOST + 2);

    #[inline]
    pub fn new(side: Side, depth: u32) -> Self {
        Self(depth | (side as u32) << 31)
    }

    /// Above [`Self::LOST`] for a node that is not on `side`.
    #[inline]
    pub fn depth(self, side: Side) -> u32 {
        self.0 ^ (side as u32) << 31
    }

    #[inline]
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    /// Whether the node is free or on the other side.
    #[inline]
    pub fn is_beyond(self, side: Side) -> bool {
        self.depth(side) > Self::LOST && self != Self::TERMINAL
    }
}

#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct Node {
    pub label: Label,
    /// `NONE` for a root, an orphan and a free node.
    pub parent: u32,
    /// The arc to the parent, or to the last one. The search for a new parent starts here.
    pub up: u32,
    /// Its reverse arc.
    pub down: u32,
}

/// The deepest layer of one forest.
pub(super) struct Frontier {
    pub depth: u32,
    /// Every node of that depth, and some that have left it.
    pub nodes: Vec<u32>,
}

/// A child is one deeper than its parent, and no open arc within a forest skips a layer. A node has no open
/// arc out of its forest, unless it is in the frontier or in the layer being scanned.
pub(super) struct Forests<'a, W: Word> {
    pub graph: AdjacencySlices<'a>,
    pub residuals: &'a mut [W],
    /// Between two bridges, only roots are out of balance.
    pub excess: &'a mut [W::Sum],
    pub nodes: &'a mut [Node],
    pub frontiers: [Frontier; 2],
    pub orphans: Orphans,
    pub debtors: Vec<u32>,
    pub effort: Effort,
}

impl<'a, W: Word> Forests<'a, W> {
    pub fn new(
        graph: AdjacencySlices<'a>,
        residuals: &'a mut [W],
        terminals: &Terminals,
        excess: &'a mut [W::Sum],
        nodes: &'a mut Vec<Node>,
    ) -> Self {
        // No branch could predict the signs in an image, so each node is written to both lists.
        let (mut roots, mut counts) = ([(); 2].map(|()| vec![0; excess.len()]), [0; 2]);
        let first_state = |(node, (&excess, &up)): (u32, (&W::Sum, &u32))| {
            let mut label = Label::FREE;
            for (side, is_root) in Side::BOTH.into_iter().zip([excess > W::Sum::ZERO, excess < W::Sum::ZERO])
            {
                roots[side as usize][counts[side as usize]] = node;
                counts[side as usize] += usize::from(is_root);
                label = if is_root { Label::new(side, 1) } else { label };
            }
            Node { label, parent: NONE, up, down: NONE }
        };
        nodes.extend((0..excess.len() as u32).zip(excess.iter().zip(graph.first)).map(first_state));
        for terminal in terminals.all() {
            nodes[terminal as usize].label = Label::TERMINAL;
        }
        for (roots, count) in roots.iter_mut().zip(counts) {
            roots.truncate(count);
        }
        let frontiers = roots.map(|nodes| Frontier { depth: 1, nodes });
        let (orphans, debtors, effort) = Default::default();
        Self { graph, residuals, excess, nodes, frontiers, orphans, debtors, effort }
    }

    /// Moves the frontier of `side` to `layer`, starts a deeper one, and returns the layer's label.
    pub fn advance(&mut self, side: Side, layer: &mut Vec<u32>) -> Label {
        let frontier = &mut self.frontiers[side as usize];
        layer.clear();
        std::mem::swap(layer, &mut frontier.nodes);
        frontier.depth += 1;
        self.effort.layers += 1;
        Label::new(side, frontier.depth - 1)
    }

    #[inline]
    pub fn label(&self, node: u32) -> Label {
        self.nodes[node as usize].label
    }

    /// Whether a search from `side` can cross `arc`.
    #[inline]
    pub fn is_open(&self, side: Side, arc: u32) -> bool {
        self.residuals[side.flow_arc(&self.graph, arc) as usize] > W::ZERO
    }

    #[inline]
    pub fn hang(&mut self, node: u32, label: Label, parent: u32, up: u32, down: u32) {
        self.nodes[node as usize] = Node { label, parent, up, down };
    }

    /// Hangs `node` under the head of its arc `up`.
    #[inline]
    pub fn hang_by(&mut self, node: u32, label: Label, up: u32) {
        self.hang(node, label, self.graph.head(up), up, self.graph.reverse(up));
    }
}
