//! Bounds, supplies and demands in integers.
//!
//! Each edge first carries the amount within its bounds that is nearest 0. That leaves an excess or a deficit at each node,
//! and those are routed within the capacity that is left. What cannot be routed is shut in by a cut (Hoffman).

use std::cmp::Reverse;
use std::sync::Arc;

use super::Obstacle;
use crate::error::Error;
use crate::graph::{Bits, Catalog, Edges, Ends, Side, check_count};
use crate::number::{Amount, Capacity, Scale, Wide, Width, Word, with_word};
use crate::progress::Monitor;
use crate::residual::{Network, cancel_cycles};
use crate::solve::{Routed, route};

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub lower: Wide,
    pub upper: Wide,
}

impl Bounds {
    /// The same bounds on a `finer` scale.
    pub fn refined(self, scale: Scale, finer: Scale) -> Self {
        Self { lower: finer.refine(self.lower, scale), upper: finer.refine(self.upper, scale) }
    }

    /// Each edge first carries its base, and then becomes an arc for what it can carry beyond that.
    #[inline(always)]
    pub fn split(self) -> Split {
        let base = if self.lower == Wide::ZERO { Wide::ZERO } else { self.nearest(Wide::ZERO) };
        Split { base, forward: self.upper - base, backward: (self.lower < base).then(|| base - self.lower) }
    }

    /// The amount within them that is nearest to `amount`.
    #[inline]
    pub fn nearest(self, amount: Wide) -> Wide {
        amount.clamp(self.lower, self.upper)
    }
}

/// An edge with bounds, as arcs without a lower bound.
pub(crate) struct Split {
    /// The amount within the bounds that is nearest 0.
    pub base: Wide,
    /// The capacity along the edge, and that against it if its lower bound is negative.
    pub forward: Wide,
    pub backward: Option<Wide>,
}

pub(crate) struct Problem<'a> {
    pub ends: &'a [Ends],
    /// An undirected edge has a lower bound of 0, and may carry its upper one either way.
    pub directed: bool,
    pub bounds: &'a dyn Fn(usize) -> Bounds,
    /// By node. A demand is negative.
    pub supplies: Vec<Wide>,
}

/// Excess that cannot leave these nodes, or a deficit that cannot be filled.
pub(crate) struct Shortfall {
    side: Side,
    nodes: Bits,
    pub amount: Wide,
}

impl Shortfall {
    /// `None` if all has been routed.
    pub(super) fn of<W: Word>(Routed { residual, excess, .. }: &Routed<W>) -> Option<Self> {
        let stuck = Side::BOTH.map(|side| {
            let left = |node: u32| side.signed(excess[node as usize]);
            let roots: Vec<u32> =
                residual.graph().nodes().filter(|&node| left(node) > W::Sum::ZERO).collect();
            let amount = roots.iter().fold(Wide::ZERO, |sum, &node| sum + left(node).to_wide());
            Self { side, nodes: residual.reach_from(side, &roots), amount }
        });
        // Of two equal shortfalls, the one with fewer nodes is easier to read.
        let worst = stuck.into_iter().max_by_key(|stuck| (stuck.amount, Reverse(stuck.nodes.count())));
        worst.filter(|worst| worst.amount > Wide::ZERO)
    }

    /// The same shortfall by a set that lacks the last node, which is `extra`. What one set has too much, all others lack.
    pub fn without(self, extra: u32) -> Self {
        match self.nodes.iter().last() == Some(extra) {
            true => {
                Self { side: self.side.opposite(), nodes: self.nodes.complement(extra as usize + 1), ..self }
            }
            false => self,
        }
    }

    pub fn into_obstacle<N: Copy, E: Copy, C: Capacity>(
        self,
        catalog: &Catalog<N, E>,
        scale: Scale,
    ) -> Result<Obstacle<N, C>, Error> {
        let nodes = self.nodes.iter().filter_map(|node| catalog.node_at(node)).collect();
        Ok(Obstacle { nodes, has_surplus: self.side == Side::Source, amount: scale.decode(self.amount)? })
    }
}

/// The flow by edge, which is negative where it runs against the edge, or why there is none.
type Outcome = Result<Vec<Wide>, Shortfall>;

impl Problem<'_> {
    /// A word needs these bits beyond the scale's, for an undirected edge's two ways and the supplies beside both bounds.
    pub const SPARE_BITS: u32 = 2;

    /// A word must hold `scale` and the spare bits.
    pub(super) fn solve(&self, scale: Scale, monitor: &mut Monitor<'_>) -> Result<Outcome, Error> {
        let width = Width::holding(scale.bits + Self::SPARE_BITS).expect("the scale has been checked");
        with_word!(width, W => self.solve_in::<W>(monitor))
    }

    /// The bounds on the flow along `edge`, where flow against it is negative.
    pub(super) fn both_ways(&self, edge: usize) -> Bounds {
        let bounds = (self.bounds)(edge);
        if self.directed { bounds } else { Bounds { lower: -bounds.upper, ..bounds } }
    }

    fn solve_in<W: Word>(&self, monitor: &mut Monitor<'_>) -> Result<Outcome, Error> {
        let (mut ends, mut capacity) = (self.ends.to_vec(), Vec::with_capacity(self.ends.len()));
        // A negative lower bound adds an opposite edge, after the original ones.
        let (mut lowered, mut excess, mut flows) = (Vec::new(), self.supplies.clone(), Vec::new());
        for (edge, &own) in self.ends.iter().enumerate() {
            let Split { base, forward, backward } = (self.bounds)(edge).split();
            excess[own.head as usize] += base;
            excess[own.tail as usize] -= base;
            flows.push(base);
            capacity.push(if own.is_loop() { W::ZERO } else { W::from_wide(forward) });
            if let Some(backward) = backward.filter(|_| !own.is_loop()) {
                lowered.push((edge, W::from_wide(backward)));
                ends.push(own.reversed());
            }
        }
        capacity.extend(lowered.iter().map(|&(_, capacity)| capacity));
        check_count(ends.len(), "edges and negative lower bounds")?;
        let edges = Edges::new(excess.len(), ends.into(), self.directed, self.directed);
        let network = Network { edges: Arc::new(edges), capacity };
        let supplies = excess.into_iter().map(W::Sum::from_wide).collect();
        let routed = route(network.zero_flow(), supplies, monitor)?;
        if let Some(shortfall) = Shortfall::of(&routed) {
            return Ok(Err(shortfall));
        }
        let (mut residual, placement) = (routed.residual, network.edges.placement());
        // With floats, a huge cycle would round away the rest of the flow on its edges.
        cancel_cycles(&mut residual, monitor)?;
        placement.for_each_position(&network.edges, |edge, arc| {
            // Flow against a directed edge is that of an opposite edge, which shares its arcs.
            let against = if self.directed { W::ZERO } else { residual.flow_against(arc) };
            let amount = residual.flow(arc).to_wide() - against.to_wide();
            let (edge, amount) = match (edge as usize).checked_sub(self.ends.len()) {
                Some(opposite) => (lowered[opposite].0, -amount),
                None => (edge as usize, amount),
            };
            flows[edge] += amount;
        });
        debug_assert!(self.is_solved_by(&flows));
        Ok(Ok(flows))
    }

    fn is_solved_by(&self, flows: &[Wide]) -> bool {
        let mut left = self.supplies.clone();
        for (&Ends { tail, head }, &flow) in self.ends.iter().zip(flows) {
            left[tail as usize] -= flow;
            left[head as usize] += flow;
        }
        let fits = |(edge, &flow): (usize, &Wide)| self.both_ways(edge).nearest(flow) == flow;
        left.iter().all(|&left| left == Wide::ZERO) && flows.iter().enumerate().all(fits)
    }
}
