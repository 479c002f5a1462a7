//! Excesses incremental breadth-first search.
//!
//! A forest of shortest paths grows from the nodes with excess, and another from those with a deficit,
//! a layer at a time. An arc from the first to the second is a *bridge*. Flow is pushed across it and drawn
//! through both trees. Where a tree arc is too small, the rest stays behind as a *debt*, so the flow is only
//! a pseudoflow. The forests are then mended, not grown anew. When one of them can grow no further, no
//! residual path leads from an excess to a deficit.
//!
//! Reference: Goldberg, Hed, Kaplan, Kohli, Tarjan and Werneck, ESA 2015.

mod augment;
mod forests;
mod orphans;

use self::forests::{Forest, Forests, Label, OfSink, OfSource};
use super::{Residual, Side, Terminals};
use crate::error::Error;
use crate::number::Word;
use crate::progress::{Monitor, Stage};

/// How many nodes are scanned between two looks at the effort.
const NODES_PER_CHECK: usize = 1 << 10;

/// A node of a frontier costs about this much work, when the sides are compared.
const WORK_PER_NODE: u64 = 8;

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
    /// The nodes that wait to be scanned, on the side that has fewer.
    pub frontier: u64,
    /// Whether no path is left.
    pub is_finished: bool,
}

impl Effort {
    pub fn work(&self) -> u64 {
        self.growing + self.pushing + self.mending[0] + self.mending[1]
    }
}

/// Moves `excess` to deficits, its negative entries, until no residual path that avoids the terminals joins
/// the two, or for as long as the effort `is_worthwhile`. Any engine can go on from what it leaves.
pub(crate) fn grow_forests<W: Word>(
    residual: &mut Residual<W>,
    terminals: Terminals<'_>,
    excess: &mut [W::Sum],
    is_worthwhile: &dyn Fn(&Effort) -> bool,
    monitor: &mut Monitor<'_>,
) -> Result<Effort, Error> {
    let (graph, residuals) = residual.untracked();
    let mut forests = Forests::new(graph, residuals, terminals, excess);
    let mut layer = Vec::new();
    while forests.frontiers.iter().all(|frontier| !frontier.nodes.is_empty()) {
        let side = forests.side_to_grow();
        let label = forests.advance(side, &mut layer);
        for nodes in layer.chunks(NODES_PER_CHECK) {
            monitor.report(Stage::IncrementalBfs, forests.effort.layers - 1, None)?;
            if !is_worthwhile(&forests.effort) {
                return Ok(forests.effort);
            }
            for &node in nodes {
                match side {
                    Side::Source => forests.scan::<OfSource>(node, label),
                    Side::Sink => forests.scan::<OfSink>(node, label),
                }
            }
        }
    }
    Ok(Effort { is_finished: true, ..forests.effort })
}

impl<W: Word> Forests<'_, W> {
    /// The sides take turns, which keeps both shallow, unless one costs twice what the other does.
    fn side_to_grow(&self) -> Side {
        let cost = |side: Side| {
            WORK_PER_NODE * self.frontiers[side as usize].nodes.len() as u64
                + self.effort.mending[side as usize]
        };
        let due = if self.frontiers[0].depth <= self.frontiers[1].depth { Side::Source } else { Side::Sink };
        if cost(due) > 2 * cost(due.opposite()) { due.opposite() } else { due }
    }

    /// Hangs the free neighbours of `node` under it, and pushes across its bridges, while it has `label`.
    #[inline]
    fn scan<F: Forest>(&mut self, node: u32, label: Label) {
        if self.label(node) != label {
            return;
        }
        let graph = self.graph;
        self.effort.growing += graph.arcs(node).len() as u64;
        for (arc, head) in graph.outgoing(node) {
            while self.label(head).is_beyond(F::SIDE) && self.is_open(F::SIDE, arc) {
                if self.label(head) == Label::FREE {
                    self.hang(head, label.next(), node, graph.reverse(arc), arc);
                    self.frontiers[F::SIDE as usize].nodes.push(head);
                    break;
                }
                self.cross_bridge(F::SIDE.flow_arc(graph, arc));
                if self.label(node) != label {
                    return;
                }
            }
        }
    }
}
