//! Takes back flow: that which has led to an excess or a deficit, and that which runs in cycles.

use std::collections::VecDeque;

use super::graph::ArcCapacities;
use super::{Residual, shift};
use crate::error::Error;
use crate::graph::{AdjacencySlices, Side};
use crate::number::{Amount, Word};
use crate::progress::{Monitor, Stage};

/// Sorting the nodes costs about as much as one visit for this many arcs.
const ARCS_PER_VISIT: usize = 4;

/// The arcs that carry flow, as seen when walking along them towards one side.
struct FlowArcs<'a, W: Word> {
    graph: AdjacencySlices<'a>,
    capacities: &'a ArcCapacities<W>,
    residuals: &'a mut [W],
    towards: Side,
    /// Arcs touched.
    work: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Pending,
    OnPath,
    Finished,
}

impl<'a, W: Word> FlowArcs<'a, W> {
    fn new(residual: &'a mut Residual<W>, towards: Side) -> Self {
        let (graph, residuals, capacities) = residual.untracked_with_capacities();
        Self { graph, capacities, residuals, towards, work: 0 }
    }

    #[inline]
    fn report(&self, monitor: &mut Monitor<'_>) -> Result<(), Error> {
        monitor.report_by_work(Stage::Recovery, self.work, self.work)
    }

    #[inline(always)]
    fn amount(&self, arc: u32) -> W {
        self.capacities.flow(&self.graph, self.residuals, arc, self.towards == Side::Source)
    }

    #[inline]
    fn reduce(&mut self, arc: u32, amount: W) {
        let (emptied, filled) =
            (self.towards.opposite().flow_arc(&self.graph, arc), self.towards.flow_arc(&self.graph, arc));
        shift(self.residuals, filled, emptied, amount);
    }

    /// Cancels every cycle that `roots` reach, and lists the nodes reached, each after all those
    /// that it leads to.
    fn postorder(
        &mut self,
        roots: impl Iterator<Item = u32>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Vec<u32>, Error> {
        let mut visit = vec![Visit::Pending; self.graph.node_count()];
        let mut current = self.graph.first.to_vec();
        let (mut path, mut order) = (Vec::new(), Vec::new());
        for root in roots {
            if visit[root as usize] == Visit::Pending {
                path.push(root);
            }
            while let Some(&node) = path.last() {
                self.report(monitor)?;
                visit[node as usize] = Visit::OnPath;
                let mut arcs = current[node as usize]..self.graph.arcs(node).end;
                let is_unfinished = |arc: u32| visit[self.graph.head(arc) as usize] != Visit::Finished;
                let found = arcs.find(|&arc| self.amount(arc) > W::ZERO && is_unfinished(arc));
                self.work += u64::from(arcs.start - current[node as usize]);
                let Some(arc) = found else {
                    visit[node as usize] = Visit::Finished;
                    order.push(node);
                    path.pop();
                    continue;
                };
                current[node as usize] = arc;
                let head = self.graph.head(arc);
                if visit[head as usize] == Visit::Pending {
                    path.push(head);
                    continue;
                }
                let start =
                    path.iter().rposition(|&on_path| on_path == head).expect("the head is on the path");
                let kept = start + self.cancel(&path[start..], &current) + 1;
                path.drain(kept..).for_each(|dropped| visit[dropped as usize] = Visit::Pending);
            }
        }
        Ok(order)
    }

    /// Cancels the cycle along the current arcs of `nodes`; returns the position of the first emptied.
    fn cancel(&mut self, nodes: &[u32], current: &[u32]) -> usize {
        let arcs = nodes.iter().map(|&node| current[node as usize]);
        let amounts = arcs.clone().map(|arc| self.amount(arc));
        let (position, least) =
            amounts.enumerate().min_by_key(|&(_, amount)| amount).expect("a cycle has an arc");
        arcs.for_each(|arc| self.reduce(arc, least));
        self.work += nodes.len() as u64;
        position
    }

    /// Passes on all the surplus of `node`, and calls `woken` for each node that it gives one. `passed` counts
    /// the node's arcs that are known to have no flow left, from the last one on: reverse arcs come last.
    #[inline]
    fn drain(&mut self, node: u32, surplus: &mut [W::Sum], passed: &mut u32, mut woken: impl FnMut(u32)) {
        let mut left = surplus[node as usize];
        let end = self.graph.arcs(node).end;
        while left > W::Sum::ZERO {
            let arc = end - 1 - *passed;
            let carried = self.amount(arc);
            self.work += 1;
            *passed += u32::from(carried.widen() <= left);
            if carried > W::ZERO {
                let (amount, head) = (carried.at_most(left), self.graph.head(arc));
                self.reduce(arc, amount);
                left -= amount.widen();
                let before = surplus[head as usize];
                surplus[head as usize] = before + amount.widen();
                if before <= W::Sum::ZERO && before + amount.widen() > W::Sum::ZERO {
                    woken(head);
                }
            }
        }
        surplus[node as usize] = left;
    }
}

/// Takes back flow until no node has a positive `surplus`: flow that enters it if that is an excess on its
/// way to the source, and flow that leaves it if that is a deficit on its way to the sink. Returns the arcs touched.
pub(super) fn return_surplus<W: Word>(
    residual: &mut Residual<W>,
    towards: Side,
    surplus: &mut [W::Sum],
    monitor: &mut Monitor<'_>,
) -> Result<u64, Error> {
    let mut arcs = FlowArcs::new(residual, towards);
    let graph = arcs.graph;
    let mut queue: VecDeque<u32> =
        graph.nodes().filter(|&node| surplus[node as usize] > W::Sum::ZERO).collect();
    let mut passed = vec![0; graph.node_count()];
    // A queue visits only the nodes that it needs, but may visit them often, or go round a cycle.
    // When it has used up its budget, a topological order does the rest.
    for _ in 0..graph.arc_count() / ARCS_PER_VISIT {
        let Some(node) = queue.pop_front() else { return Ok(arcs.work) };
        arcs.report(monitor)?;
        arcs.drain(node, surplus, &mut passed[node as usize], |woken| queue.push_back(woken));
    }
    for node in arcs.postorder(queue.into_iter(), monitor)?.into_iter().rev() {
        arcs.drain(node, surplus, &mut passed[node as usize], |_| {});
    }
    Ok(arcs.work)
}

/// Removes every cycle from a flow, whose value stays the same. Returns the arcs touched.
pub(crate) fn cancel_cycles<W: Word>(
    residual: &mut Residual<W>,
    monitor: &mut Monitor<'_>,
) -> Result<u64, Error> {
    let mut arcs = FlowArcs::new(residual, Side::Sink);
    arcs.postorder(arcs.graph.nodes(), monitor)?;
    Ok(arcs.work)
}
