//! A pseudoflow that is kept from one question to the next.

use std::sync::Arc;

use super::workspace::{AnyWorkspace, Workspace};
use super::{Goal, Question, Run, excess, verify};
use crate::engine::{Network, Repairable, Residual, Spokes, Terminals, cancel_cycles};
use crate::error::Error;
use crate::flow::{IncrementalStats, Strategy};
use crate::graph::Bits;
use crate::number::{Amount, Wide, Word};
use crate::progress::Monitor;

/// Searches from single changes may scan each arc this often. The engines then handle all changes together.
const REPAIR_SCANS: u64 = 2;

/// Hides the word.
pub(in crate::flow) trait AnyKept: Send + Sync {
    fn set_capacity(&mut self, arc: u32, capacity: Wide);

    /// Makes the cut minimum again, and returns its capacity. The other methods need this first.
    fn solve(&mut self, terminals: Terminals<'_>, stats: &mut IncrementalStats) -> Result<Wide, Error>;

    /// The smallest source side.
    fn source_side(&self, terminals: Terminals<'_>) -> Bits;

    /// A copy, turned into a flow.
    fn to_flow(&self, terminals: Terminals<'_>, acyclic: bool) -> Arc<dyn AnyWorkspace>;

    /// The pseudoflow along `arc`, or against it. This one holds at any time.
    fn flow(&self, arc: u32, is_reversed: bool) -> Wide;
}

pub(in crate::flow) struct Kept<W: Word> {
    state: Repairable<W>,
    directed: bool,
    /// Whether the sides of `state` are known.
    has_sides: bool,
}

fn question(terminals: Terminals<'_>, is_unit: bool) -> Question<'_> {
    Question {
        terminals,
        goal: Goal::Cut,
        limit: Wide::MAX,
        acyclic: false,
        is_unit,
        strategy: Strategy::Auto,
        may_hand_over: false,
        seed: 0,
    }
}

impl<W: Word> Kept<W> {
    /// Solves `network` from the zero flow.
    pub fn solved(
        network: Network<W>,
        directed: bool,
        terminals: Terminals<'_>,
        is_unit: bool,
    ) -> Result<Self, Error> {
        let mut workspace = Workspace::new(Arc::new(network));
        workspace.solve(&question(terminals, is_unit), &mut Monitor::default())?;
        let mut state = Repairable::new(workspace.residual.detached(), terminals);
        state.find_sides();
        Ok(Self { state, directed, has_sides: true })
    }

    /// Starts from as much as fits of the `flow` along or against each arc.
    pub fn carrying(
        network: Network<W>,
        directed: bool,
        terminals: Terminals<'_>,
        flow: &dyn Fn(u32, bool) -> Wide,
    ) -> Self {
        let mut residual = Residual::new(Arc::new(network));
        for arc in 0..residual.graph().edge_count() as u32 {
            let capacity = residual.network.capacity_of_edge(arc).to_wide();
            for is_reversed in [false, true].into_iter().take(if directed { 1 } else { 2 }) {
                let amount = W::from_wide(flow(arc, is_reversed).min(capacity));
                residual.push(residual.graph().arc_along(arc, is_reversed), amount);
            }
        }
        Self { state: Repairable::new(residual.detached(), terminals), directed, has_sides: false }
    }
}

impl<W: Word> AnyKept for Kept<W> {
    fn set_capacity(&mut self, arc: u32, capacity: Wide) {
        for is_reversed in [false, true].into_iter().take(if self.directed { 1 } else { 2 }) {
            let arc = self.state.residual.graph().arc_along(arc, is_reversed);
            self.state.set_capacity(arc, W::from_wide(capacity));
        }
    }

    fn solve(&mut self, terminals: Terminals<'_>, stats: &mut IncrementalStats) -> Result<Wide, Error> {
        let limit = stats.repair_work + REPAIR_SCANS * self.state.residual.graph().arc_count() as u64;
        if !(self.has_sides && self.state.repair(&mut stats.repair_work, limit)) {
            let (question, monitor) = (question(terminals, false), &mut Monitor::default());
            // Little flow is missing, as if the terminals were narrow.
            let small_side = self.state.small_side().filter(|_| self.has_sides);
            let mut run = Run { is_narrow: true, small_side, ..Run::new(&question, monitor) };
            excess::move_all(&mut self.state.residual, &mut self.state.imbalance, &mut run)?;
            self.state.find_sides();
            self.has_sides = true;
            stats.resumed += 1;
        }
        Ok(self.state.value().to_wide())
    }

    fn source_side(&self, terminals: Terminals<'_>) -> Bits {
        let roots = terminals.sources.iter().copied().chain(self.state.imbalance.stranded());
        self.state.residual.reach(&roots.collect::<Vec<u32>>())
    }

    fn to_flow(&self, terminals: Terminals<'_>, acyclic: bool) -> Arc<dyn AnyWorkspace> {
        let mut residual = self.state.residual.detached();
        self.state.imbalance.clone().into_flow(&mut residual, terminals, &Spokes::default());
        if acyclic {
            cancel_cycles(&mut residual);
        }
        debug_assert!(verify::is_flow(&residual, terminals, self.state.value()));
        debug_assert!(verify::is_maximum(&residual, terminals));
        Arc::new(Workspace::holding(residual))
    }

    fn flow(&self, arc: u32, is_reversed: bool) -> Wide {
        let residual = &self.state.residual;
        residual.flow(residual.graph().arc_along(arc, is_reversed)).to_wide()
    }
}
