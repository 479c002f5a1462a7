//! The one state that every engine starts from and pauses in.
//!
//! It is a flow or a *pseudoflow*. A pseudoflow respects capacities but not conservation: a node may have an
//! *excess*, or a *deficit*, which is a negative excess. Every arc out of a source or into a sink is then full, so the
//! flow is maximum once no excess can reach a deficit. [`FlowState::saturate`] and [`FlowState::make_flow`] turn
//! the one kind into the other at any time.

use super::recovery::return_surplus;
use super::{Residual, shift};
use crate::error::Error;
use crate::graph::{AdjacencySlices, Bits, Side, Terminals};
use crate::number::{Amount, Word};
use crate::progress::Monitor;

#[derive(Clone, Debug)]
pub(crate) struct FlowState<W: Word> {
    pub residual: Residual<W>,
    pub terminals: Terminals,
    /// By node, or empty while this is a flow. A terminal has none.
    pub excess: Vec<W::Sum>,
    /// How much leaves the sources.
    pub supplied: W::Sum,
    /// The most flow that is wanted.
    pub limit: W::Sum,
    /// For each [`Side`], the terminal arcs that are [folded](crate::graph::Fold), and the flow on each once this is a flow.
    folded: [Vec<TerminalArc<W>>; 2],
    folded_flows: [Vec<W>; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TerminalArc<W> {
    /// The end that is no terminal.
    pub node: u32,
    pub capacity: W,
}

/// The nodes with an excess, or those with a deficit. The engines grow their trees from these.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Roots {
    pub count: u64,
    pub arcs: u64,
    /// Their excess or deficit together, roughly.
    pub total: f64,
}

impl<W: Word> FlowState<W> {
    /// `residual` holds a flow of `value`.
    pub fn of_flow(residual: Residual<W>, terminals: Terminals, value: W::Sum, limit: W::Sum) -> Self {
        let (excess, folded, folded_flows) = Default::default();
        Self { residual, terminals, excess, supplied: value, limit, folded, folded_flows }
    }

    /// `residual` holds the zero flow on all edges but the `folded` ones. Dinic's algorithm cannot run on this state,
    /// since it finds no arcs at the terminals.
    pub(super) fn folded(
        residual: Residual<W>,
        terminals: Terminals,
        folded: [Vec<TerminalArc<W>>; 2],
    ) -> Self {
        let mut state = Self { folded, ..Self::of_flow(residual, terminals, W::Sum::ZERO, W::UNLIMITED) };
        state.saturate();
        state
    }

    /// `residual` holds any pseudoflow.
    pub fn of_pseudoflow(residual: Residual<W>, terminals: Terminals) -> Self {
        let mut state = Self::of_flow(residual, terminals, W::Sum::ZERO, W::UNLIMITED);
        state.saturate();
        let Self { residual, terminals, excess, supplied, .. } = &mut state;
        *excess = residual.graph().nodes().map(|node| residual.net_inflow(node)).collect();
        *supplied = terminals.sources().iter().fold(W::Sum::ZERO, |sum, &node| sum - excess[node as usize]);
        terminals.all().for_each(|terminal| excess[terminal as usize] = W::Sum::ZERO);
        state
    }

    pub fn is_flow(&self) -> bool {
        self.excess.is_empty()
    }

    pub fn is_folded(&self) -> bool {
        self.folded.iter().any(|arcs| !arcs.is_empty())
    }

    /// How much more flow is wanted, while this is a flow.
    pub fn wanted(&self) -> W::Sum {
        self.limit - self.supplied
    }

    /// That of a flow. For a pseudoflow in which no excess can reach a deficit, it is that of a maximum flow.
    pub fn value(&self) -> W::Sum {
        self.excess.iter().fold(self.supplied, |value, &left| value - left.max(W::Sum::ZERO))
    }

    /// The flow on the folded terminal arc of `side` that has this rank, once this is a flow.
    #[inline]
    pub fn folded_flow(&self, side: Side, rank: u32) -> W {
        self.folded_flows[side as usize][rank as usize]
    }

    /// The smallest source side of a minimum cut, once no more flow can be added. The sources would reach the nodes
    /// with excess if that were sent back, so those count as sources.
    pub fn source_side(&self) -> Bits {
        let folded = self.folded[Side::Source as usize].iter().zip(&self.folded_flows[Side::Source as usize]);
        let fed = folded.filter(|&(arc, &flow)| flow < arc.capacity).map(|(arc, _)| arc.node);
        let with_excess =
            (0..).zip(&self.excess).filter(|&(_, &left)| left > W::Sum::ZERO).map(|(node, _)| node);
        let roots = fed.chain(self.terminals.sources().iter().copied()).chain(with_excess);
        self.residual.reach(&roots.collect::<Vec<u32>>())
    }

    /// The nodes that have an excess, and those that have a deficit.
    pub fn roots(&self) -> [Roots; 2] {
        let (mut roots, mut above, mut below) = ([Roots::default(); 2], W::Sum::ZERO, W::Sum::ZERO);
        for (&excess, range) in self.excess.iter().zip(self.residual.graph().first.windows(2)) {
            for (roots, is_root) in roots.iter_mut().zip([excess > W::Sum::ZERO, excess < W::Sum::ZERO]) {
                roots.count += u64::from(is_root);
                roots.arcs += u64::from(is_root) * u64::from(range[1] - range[0]);
            }
            above += excess.max(W::Sum::ZERO);
            below -= excess.min(W::Sum::ZERO);
        }
        [Roots { total: above.to_f64(), ..roots[0] }, Roots { total: below.to_f64(), ..roots[1] }]
    }

    /// Makes this a pseudoflow, by filling the arcs out of the sources and into the sinks.
    pub fn saturate(&mut self) {
        if !self.is_flow() {
            return;
        }
        let (graph, residuals) = self.residual.untracked();
        let (mut excess, mut supplied) = (vec![W::Sum::ZERO; graph.node_count()], self.supplied);
        for side in Side::BOTH {
            let mut feed = |node: u32, amount: W| {
                let excess = &mut excess[node as usize];
                match side {
                    Side::Source => {
                        (*excess, supplied) = (*excess + amount.widen(), supplied + amount.widen())
                    }
                    Side::Sink => *excess -= amount.widen(),
                }
            };
            for outward in arcs_from_terminals(graph, &self.terminals, side) {
                let arc = side.flow_arc(&graph, outward);
                let amount = residuals[arc as usize];
                shift(residuals, arc, graph.reverse(arc), amount);
                feed(graph.head(outward), amount);
            }
            let mut flows = std::mem::take(&mut self.folded_flows[side as usize]).into_iter();
            for arc in &self.folded[side as usize] {
                feed(arc.node, arc.capacity - flows.next().unwrap_or(W::ZERO));
            }
        }
        self.terminals.all().for_each(|terminal| excess[terminal as usize] = W::Sum::ZERO);
        (self.excess, self.supplied) = (excess, supplied);
    }

    /// Makes this a flow within its limit. Each excess goes back to the sources, and each deficit on to the sinks,
    /// along the arcs that carry flow. Returns the arcs touched.
    pub fn make_flow(&mut self, monitor: &mut Monitor<'_>) -> Result<u64, Error> {
        if self.is_flow() {
            return Ok(0);
        }
        let mut surplus = std::mem::take(&mut self.excess);
        let mut work = self.return_to(Side::Source, &mut surplus, monitor)?;
        surplus.iter_mut().for_each(|left| *left = -*left);
        work += self.return_to(Side::Sink, &mut surplus, monitor)?;
        if self.supplied > self.limit {
            let mut unwanted = self.supplied - self.limit;
            for &sink in self.terminals.sinks() {
                surplus[sink as usize] = self.residual.net_inflow(sink).min(unwanted);
                unwanted -= surplus[sink as usize];
            }
            work += self.return_to(Side::Source, &mut surplus, monitor)?;
        }
        Ok(work)
    }

    /// Sends each positive `surplus` to `side`, and returns the arcs touched.
    ///
    /// The arcs at its terminals are emptied first, so that a node at the end of one can take in that much surplus. They are then
    /// refilled to restore conservation.
    fn return_to(
        &mut self,
        side: Side,
        surplus: &mut [W::Sum],
        monitor: &mut Monitor<'_>,
    ) -> Result<u64, Error> {
        let (graph, residuals, capacities) = self.residual.untracked_with_capacities();
        for outward in arcs_from_terminals(graph, &self.terminals, side) {
            let (arc, node) = (side.flow_arc(&graph, outward), graph.head(outward) as usize);
            let amount = capacities.flow(&graph, residuals, arc, false);
            shift(residuals, graph.reverse(arc), arc, amount);
            surplus[node] -= amount.widen();
        }
        let folded = &self.folded[side as usize];
        for arc in folded {
            surplus[arc.node as usize] -= arc.capacity.widen();
        }

        let work = return_surplus(&mut self.residual, side, surplus, monitor)?;

        let mut total = W::Sum::ZERO;
        let mut refill = |node: u32, capacity: W| {
            let amount = capacity.at_most(-surplus[node as usize]);
            surplus[node as usize] += amount.widen();
            total += amount.widen();
            amount
        };
        let (graph, residuals) = self.residual.untracked();
        for outward in arcs_from_terminals(graph, &self.terminals, side) {
            let arc = side.flow_arc(&graph, outward);
            let amount = refill(graph.head(outward), residuals[arc as usize]);
            shift(residuals, arc, graph.reverse(arc), amount);
        }
        self.folded_flows[side as usize] = folded.iter().map(|arc| refill(arc.node, arc.capacity)).collect();
        if side == Side::Source {
            self.supplied = total;
        }
        Ok(work)
    }
}

/// The arcs from the terminals of `side` to all other nodes.
fn arcs_from_terminals(
    graph: AdjacencySlices<'_>,
    terminals: &Terminals,
    side: Side,
) -> impl Iterator<Item = u32> {
    let peers = Bits::of(graph.node_count(), terminals.of(side).iter().copied());
    let arcs = terminals.of(side).iter().flat_map(move |&terminal| graph.arcs(terminal));
    arcs.filter(move |&arc| !peers.contains(graph.head(arc)))
}
