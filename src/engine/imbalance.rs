//! From a flow to a pseudoflow, and back once its excess can reach no deficit.
//!
//! A *pseudoflow* respects capacities but not conservation: a node may have an excess or a deficit.

use super::folded::Spokes;
use super::recovery::return_surplus;
use super::residual::shift;
use super::{Residual, Side, Terminals};
use crate::graph::{Adjacency, Bits};
use crate::number::{Amount, Word};

/// A node with more arcs than this is left to the engines.
const SMALL_DEGREE: usize = 16;

#[derive(Clone)]
pub(crate) struct Imbalance<W: Word> {
    /// By node. A deficit is negative, and a terminal has neither.
    pub excess: Vec<W::Sum>,
    /// How much more leaves the sources than under the flow at the start.
    pub(super) supplied: W::Sum,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Roots {
    pub count: u64,
    pub arcs: u64,
    /// Their excess or deficit together, roughly.
    pub total: f64,
}

impl<W: Word> Imbalance<W> {
    /// Fills the residual arcs out of the sources and into the sinks, and the `spokes`.
    pub fn by_saturating(residual: &mut Residual<W>, terminals: Terminals<'_>, spokes: &Spokes<W>) -> Self {
        let (graph, residuals) = residual.untracked();
        let mut imbalance = Self { excess: vec![W::Sum::ZERO; graph.node_count()], supplied: W::Sum::ZERO };
        for side in Side::BOTH {
            for arc in terminal_arcs(graph, terminals, side) {
                let amount = residuals[side.flow_arc(graph, arc) as usize];
                shift(residuals, side.flow_arc(graph, arc), side.opposite().flow_arc(graph, arc), amount);
                imbalance.feed(graph.head(arc), side, amount);
            }
            for (node, capacity) in spokes.of(side) {
                imbalance.feed(node, side, capacity);
            }
        }
        for terminal in terminals.all() {
            imbalance.excess[terminal as usize] = W::Sum::ZERO;
        }
        imbalance
    }

    /// That of the pseudoflow in `residual`, once the arcs at the terminals are filled. Gains count from the zero flow.
    pub fn of(residual: &mut Residual<W>, terminals: Terminals<'_>) -> Self {
        Self::by_saturating(residual, terminals, &Spokes::default());
        let (graph, residuals, flows) = residual.untracked_with_flows();
        let net_inflow = |node: u32| {
            let of_arc = |arc| {
                flows.against(graph, residuals, arc).widen() - flows.along(graph, residuals, arc).widen()
            };
            graph.arcs(node).fold(W::Sum::ZERO, |sum, arc| sum + of_arc(arc))
        };
        let mut excess: Vec<W::Sum> = graph.nodes().map(net_inflow).collect();
        let supplied =
            terminals.sources.iter().fold(W::Sum::ZERO, |sum, &source| sum - excess[source as usize]);
        for terminal in terminals.all() {
            excess[terminal as usize] = W::Sum::ZERO;
        }
        Self { excess, supplied }
    }

    #[inline]
    fn feed(&mut self, node: u32, side: Side, amount: W) {
        let excess = &mut self.excess[node as usize];
        if side == Side::Source {
            *excess = *excess + amount.widen();
            self.supplied = self.supplied + amount.widen();
        } else {
            *excess = *excess - amount.widen();
        }
    }

    /// The nodes that have an excess, and those that have a deficit.
    pub fn roots(&self, graph: &Adjacency) -> [Roots; 2] {
        let (mut roots, mut above, mut below) = ([Roots::default(); 2], W::Sum::ZERO, W::Sum::ZERO);
        for (&excess, range) in self.excess.iter().zip(graph.first.windows(2)) {
            for (roots, is_root) in roots.iter_mut().zip([excess > W::Sum::ZERO, excess < W::Sum::ZERO]) {
                roots.count += u64::from(is_root);
                roots.arcs += u64::from(is_root) * u64::from(range[1] - range[0]);
            }
            above = above + excess.max(W::Sum::ZERO);
            below = below - excess.min(W::Sum::ZERO);
        }
        [Roots { total: above.to_f64(), ..roots[0] }, Roots { total: below.to_f64(), ..roots[1] }]
    }

    fn negate(&mut self) {
        for excess in &mut self.excess {
            *excess = -*excess;
        }
    }

    /// Once no excess can reach a deficit: how much more a maximum flow carries than the flow at the start.
    pub fn gained(&self) -> W::Sum {
        self.excess.iter().fold(self.supplied, |gained, &left| gained - left.max(W::Sum::ZERO))
    }

    /// The nodes with excess. Then the sources would reach just what these do, once it was sent back.
    pub fn stranded(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.excess).filter(|&(_, &left)| left > W::Sum::ZERO).map(|(node, _)| node)
    }

    /// Sends each excess back to the sources, and each deficit on to the sinks, the way it came.
    /// Returns the flow on the `spokes` of each side.
    pub fn into_flow(
        mut self,
        residual: &mut Residual<W>,
        terminals: Terminals<'_>,
        spokes: &Spokes<W>,
    ) -> [Vec<W>; 2] {
        Side::BOTH.map(|side| {
            let flows = self.return_to(side, residual, terminals, spokes);
            self.negate();
            flows
        })
    }

    /// The positive entries go to `side`. Its arcs are emptied first, so that a node which they fed takes in
    /// that much, and in the end they feed each node what it still lacks.
    fn return_to(
        &mut self,
        side: Side,
        residual: &mut Residual<W>,
        terminals: Terminals<'_>,
        spokes: &Spokes<W>,
    ) -> Vec<W> {
        let surplus = &mut self.excess[..];
        let (graph, residuals, flows) = residual.untracked_with_flows();
        for scanned in terminal_arcs(graph, terminals, side) {
            let (arc, head) = (side.flow_arc(graph, scanned), graph.head(scanned) as usize);
            let amount = flows.along(graph, residuals, arc);
            shift(residuals, graph.reverse(arc), arc, amount);
            surplus[head] = surplus[head] - amount.widen();
        }
        for (node, capacity) in spokes.of(side) {
            surplus[node as usize] = surplus[node as usize] - capacity.widen();
        }

        return_surplus(residual, side, surplus);

        let mut refill = |node: u32, capacity: W| {
            let amount = capacity.at_most(-surplus[node as usize]);
            surplus[node as usize] = surplus[node as usize] + amount.widen();
            amount
        };
        let (graph, residuals) = residual.untracked();
        for scanned in terminal_arcs(graph, terminals, side) {
            let arc = side.flow_arc(graph, scanned);
            let amount = refill(graph.head(scanned), residuals[arc as usize]);
            shift(residuals, arc, graph.reverse(arc), amount);
        }
        spokes.of(side).map(|(node, capacity)| refill(node, capacity)).collect()
    }

    /// Turns this into a flow that has gained at most `wanted`, and returns how much. There are no spokes.
    pub fn into_flow_up_to(
        self,
        residual: &mut Residual<W>,
        terminals: Terminals<'_>,
        wanted: W::Sum,
    ) -> W::Sum {
        let (gained, none) = (self.gained(), Spokes::default());
        self.into_flow(residual, terminals, &none);
        if gained > wanted {
            let (mut excess, mut unwanted) =
                (vec![W::Sum::ZERO; residual.graph().node_count()], gained - wanted);
            for &sink in terminals.sinks {
                excess[sink as usize] = residual.inflow(sink).min(unwanted);
                unwanted = unwanted - excess[sink as usize];
            }
            Self { excess, supplied: wanted }.return_to(Side::Source, residual, terminals, &none);
        }
        gained.min(wanted)
    }
}

/// Cancels excess against adjacent deficits. One sweep does that for less than an engine would.
/// Returns how many nodes it has relieved of all their excess.
pub(crate) fn settle_neighbours<W: Word>(residual: &mut Residual<W>, excess: &mut [W::Sum]) -> usize {
    let (graph, residuals) = residual.untracked();
    let mut settled = 0;
    for node in graph.nodes() {
        let mut left = excess[node as usize];
        if left <= W::Sum::ZERO || graph.arcs(node).len() > SMALL_DEGREE {
            continue;
        }
        for (arc, head) in graph.outgoing(node) {
            let head = head as usize;
            let amount = residuals[arc as usize].at_most(left.min((-excess[head]).max(W::Sum::ZERO)));
            shift(residuals, arc, graph.reverse(arc), amount);
            left = left - amount.widen();
            excess[head] = excess[head] + amount.widen();
        }
        excess[node as usize] = left;
        settled += usize::from(left == W::Sum::ZERO);
    }
    settled
}

/// The arcs from the terminals of `side` to other nodes.
fn terminal_arcs(graph: &Adjacency, terminals: Terminals<'_>, side: Side) -> impl Iterator<Item = u32> {
    let peers = Bits::of(graph.node_count(), terminals.of(side).iter().copied());
    let arcs = terminals.of(side).iter().flat_map(|&terminal| graph.arcs(terminal));
    arcs.filter(move |&arc| !peers.contains(graph.head(arc)))
}
