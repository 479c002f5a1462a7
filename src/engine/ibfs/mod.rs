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
mod checks;
mod forests;
mod orphans;
mod queues;

use std::ops::ControlFlow;

use self::checks::{BudgetCheck, CheckOutcome};
pub(crate) use self::forests::Effort;
use self::forests::{Forest, Forests, Label, OfSink, OfSource};
use super::{Advance, Status};
use crate::error::Error;
use crate::graph::Side;
use crate::number::Word;
use crate::progress::Monitor;
use crate::residual::FlowState;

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
    let mut nodes = Vec::new();
    let mut forests = Forests::new(graph, residuals, &state.terminals, &mut state.excess, &mut nodes);
    let status = match forests.grow(&mut BudgetCheck { budget, monitor, due: 0 }) {
        ControlFlow::Continue(()) => Status::Done,
        ControlFlow::Break(stopped) => stopped?,
    };
    Ok(Advance { status, work: forests.effort.work() })
}

impl<W: Word> Forests<'_, W> {
    /// Adds layers until one forest can grow no further.
    fn grow(&mut self, checks: &mut BudgetCheck<'_, '_>) -> CheckOutcome {
        let mut layer = Vec::new();
        while self.frontiers.iter().all(|frontier| !frontier.nodes.is_empty()) {
            let side = self.side_to_grow();
            let label = self.advance(side, &mut layer);
            checks.check(&self.effort)?;
            for &node in &layer {
                checks.check_if_due(&self.effort)?;
                match side {
                    Side::Source => self.scan::<OfSource>(node, label, checks)?,
                    Side::Sink => self.scan::<OfSink>(node, label, checks)?,
                }
            }
        }
        ControlFlow::Continue(())
    }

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
    fn scan<F: Forest>(&mut self, node: u32, label: Label, checks: &mut BudgetCheck<'_, '_>) -> CheckOutcome {
        if self.label(node) != label {
            return ControlFlow::Continue(());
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
                self.cross_bridge(F::SIDE.flow_arc(&graph, arc), checks)?;
                if self.label(node) != label {
                    return ControlFlow::Continue(());
                }
            }
        }
        ControlFlow::Continue(())
    }
}
