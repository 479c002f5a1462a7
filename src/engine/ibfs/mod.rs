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
mod queues;

pub(crate) use self::forests::Effort;
use self::forests::{Forest, Forests, Label, OfSink, OfSource};
use super::{Advance, Status};
use crate::array::Array;
use crate::error::Error;
use crate::graph::Side;
use crate::number::Word;
use crate::progress::{Monitor, Stage};
use crate::residual::FlowState;

/// The budget is asked at each layer, and after this much work within one.
const WORK_PER_CHECK: u64 = 1 << 14;

/// A node of a frontier costs about this much work, when the sides are compared.
const WORK_PER_NODE: u64 = 8;

/// Moves excess to deficits until no residual path joins the two, or until `budget` refuses the effort so far.
pub(crate) fn advance<W: Word>(
    state: &mut FlowState<W>,
    budget: &dyn Fn(&Effort) -> bool,
    monitor: &mut Monitor<'_>,
) -> Result<Advance, Error> {
    state.saturate();
    let (graph, residuals) = state.residual.untracked();
    let mut nodes = Array::zeroed(graph.node_count());
    let mut forests = Forests::new(graph, residuals, &state.terminals, &mut state.excess, &mut nodes);
    let mut layer = Vec::new();
    while forests.frontiers.iter().all(|frontier| !frontier.nodes.is_empty()) {
        let side = forests.side_to_grow();
        let label = forests.advance(side, &mut layer);
        let mut check_due = 0;
        for &node in &layer {
            if forests.effort.work() >= check_due {
                monitor.report(Stage::IncrementalBfs, forests.effort.layers - 1, None)?;
                if !budget(&forests.effort) {
                    return Ok(Advance { status: Status::Paused, work: forests.effort.work() });
                }
                check_due = forests.effort.work() + WORK_PER_CHECK;
            }
            match side {
                Side::Source => forests.scan::<OfSource>(node, label),
                Side::Sink => forests.scan::<OfSink>(node, label),
            }
        }
    }
    Ok(Advance { status: Status::Done, work: forests.effort.work() })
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
                self.cross_bridge(F::SIDE.flow_arc(&graph, arc));
                if self.label(node) != label {
                    return;
                }
            }
        }
    }
}
