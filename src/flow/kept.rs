//! A pseudoflow that is kept from one question to the next, while capacities change.

use std::sync::Arc;

use super::solution::{AnySolution, Question, Solution};
use crate::engine::Repairable;
use crate::error::Error;
use crate::graph::{Bits, Edges, Terminals};
use crate::number::{Amount, Numbers, Scale, Wide, Width, Word, with_word};
use crate::policy::{Goal, Plan, Request, Strategy, repair};
use crate::progress::Monitor;
use crate::residual::Network;
use crate::solve::{Executor, Stats};

/// How the questions to an [`IncrementalFlow`](crate::IncrementalFlow) have been answered so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct IncrementalStats {
    /// Arcs touched by the searches near changes.
    pub repair_work: u64,
    /// How often the engines went on from the kept flow on the whole graph: those searches had gone far, or a
    /// capacity needed a wider word.
    pub resumed: u64,
    /// How often they started from no flow: at first, after too many edits, and after the edit that followed those.
    pub started: u64,
}

/// A kept pseudoflow, and the scale of its integers.
pub(super) struct Scaled {
    pub flow: Box<dyn AnyKept>,
    pub scale: Scale,
}

impl Clone for Scaled {
    fn clone(&self) -> Self {
        Self { flow: self.flow.boxed_clone(), scale: self.scale }
    }
}

/// A [`Kept`], whatever its word.
pub(super) trait AnyKept: Send + Sync {
    fn boxed_clone(&self) -> Box<dyn AnyKept>;

    fn set_capacity(&mut self, edge: u32, capacity: Wide);

    /// Makes the cut minimum again, and returns its capacity. The next two methods need this first.
    fn solve(&mut self, stats: &mut IncrementalStats, monitor: &mut Monitor<'_>) -> Result<Wide, Error>;

    /// The smallest source side.
    fn source_side(&self) -> Bits;

    /// A copy, turned into a flow.
    fn to_solution(&self, acyclic: bool) -> Arc<dyn AnySolution>;

    /// The pseudoflow along `edge`, or against it.
    fn flow(&self, edge: u32, is_reversed: bool) -> Wide;
}

#[derive(Clone)]
struct Kept<W: Word> {
    network: Network<W>,
    repairable: Repairable<W>,
    /// Whether the sides of the last cut are known.
    has_sides: bool,
}

impl Scaled {
    /// Puts the `capacities` on a scale that fills its word. The flow is as much of the `earlier` one as fits, or
    /// without one a maximum flow. `None` if no scale is exact.
    pub fn new(
        edges: &Arc<Edges>,
        capacities: Numbers,
        terminals: &Terminals,
        earlier: Option<&Self>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Error> {
        let (exact, is_float) = (capacities.exact_scale(), matches!(capacities, Numbers::F64(_)));
        // A word must hold the capacity of an arc plus that of its reverse. In a byte, an ordinary edit would not fit.
        let Some(width) = Width::holding(u32::BITS.max(exact.bits + 1)) else { return Ok(None) };
        let scale = exact.widened(width.bits() - 1, is_float);
        let flow: Box<dyn AnyKept> = with_word!(width, W => {
            let network = Network::<W> { edges: Arc::clone(edges), capacity: capacities.encode(scale) };
            Box::new(match earlier {
                Some(earlier) => Kept::carrying(network, terminals, &|edge, is_reversed| {
                    scale.convert(earlier.flow.flow(edge, is_reversed), earlier.scale)
                }),
                None => Kept::solved(network, terminals, exact.is_unit() && !is_float, monitor)?,
            })
        });
        Ok(Some(Self { flow, scale }))
    }
}

fn question(terminals: &Terminals, goal: Goal, is_unit: bool, acyclic: bool) -> Question<'_> {
    let request = Request { strategy: Strategy::Auto, goal, limit: Wide::MAX, is_unit, is_local: false };
    Question { terminals, request, acyclic, seed: 0 }
}

/// The values of `is_reversed` with which an edge can carry flow.
fn directions(edges: &Edges) -> &'static [bool] {
    if edges.directed { &[false] } else { &[false, true] }
}

impl<W: Word> Kept<W> {
    fn solved(
        network: Network<W>,
        terminals: &Terminals,
        is_unit: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        let network = Arc::new(network);
        let mut solution = Solution::unsolved(Arc::clone(&network));
        let question = question(terminals, Goal::Residual, is_unit, false);
        solution.solve(&question, monitor)?;
        let residual = solution.take_residual().expect("that was the goal");
        drop(solution);
        let mut repairable = Repairable::new(residual, terminals.clone());
        repairable.find_sides();
        Ok(Self { network: Arc::unwrap_or_clone(network), repairable, has_sides: true })
    }

    fn carrying(network: Network<W>, terminals: &Terminals, flow: &dyn Fn(u32, bool) -> Wide) -> Self {
        let mut residual = network.zero_flow();
        let (edges, placement) = (&*network.edges, network.edges.placement());
        placement.for_each_position(edges, |edge, arc| {
            for &is_reversed in directions(edges) {
                let amount = flow(edge, is_reversed).min(network.capacity[edge as usize].to_wide());
                residual.push(placement.graph.oriented(arc, is_reversed), W::from_wide(amount));
            }
        });
        Self { repairable: Repairable::new(residual, terminals.clone()), network, has_sides: false }
    }

    fn arc(&self, edge: u32, is_reversed: bool) -> u32 {
        let placement = self.network.edges.placement();
        placement.graph.oriented(placement.position(&self.network.edges, edge), is_reversed)
    }
}

impl<W: Word> AnyKept for Kept<W> {
    fn boxed_clone(&self) -> Box<dyn AnyKept> {
        Box::new(self.clone())
    }

    fn set_capacity(&mut self, edge: u32, capacity: Wide) {
        self.network.capacity[edge as usize] = W::from_wide(capacity);
        for &is_reversed in directions(&self.network.edges) {
            self.repairable.set_capacity(self.arc(edge, is_reversed), W::from_wide(capacity));
        }
    }

    fn solve(&mut self, stats: &mut IncrementalStats, monitor: &mut Monitor<'_>) -> Result<Wide, Error> {
        let graph = &self.network.edges.placement().graph;
        let limit = stats.repair_work + repair::most_work(graph);
        if !(self.has_sides && self.repairable.repair(&mut stats.repair_work, limit)) {
            let findings = repair::findings(graph, self.has_sides.then(|| self.repairable.side_sizes()));
            Executor { findings, ..Executor::new(&mut Stats::default(), monitor) }
                .execute(Plan::MovingExcess, &mut self.repairable.state)?;
            self.repairable.find_sides();
            self.has_sides = true;
            stats.resumed += 1;
        }
        Ok(self.repairable.value().to_wide())
    }

    fn source_side(&self) -> Bits {
        self.repairable.state.source_side()
    }

    fn to_solution(&self, acyclic: bool) -> Arc<dyn AnySolution> {
        let state = &self.repairable.state;
        let question = question(&state.terminals, Goal::Flow, false, acyclic);
        Arc::new(Solution::of_state(Arc::new(self.network.clone()), state.clone(), &question))
    }

    fn flow(&self, edge: u32, is_reversed: bool) -> Wide {
        self.repairable.state.residual.flow(self.arc(edge, is_reversed)).to_wide()
    }
}
