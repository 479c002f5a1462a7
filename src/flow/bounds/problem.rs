//! Bounds, supplies and demands in integers.
//!
//! Each edge first carries the amount within its bounds that is nearest 0. That leaves an excess or a deficit at each node,
//! and those are routed within the capacity that is left. What cannot be routed is shut in by a cut (Hoffman).

use std::cmp::Reverse;
use std::sync::Arc;

use crate::error::Error;
use crate::graph::{Bits, Edges, Ends, PackedEnds, Side, check_count};
use crate::number::{Amount, Wide, Width, Word, with_word};
use crate::progress::Monitor;
use crate::residual::{Network, cancel_cycles};
use crate::solve::{Routed, route};

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub lower: Wide,
    pub upper: Wide,
}

impl Bounds {
    /// The amount within them that is nearest to `amount`.
    pub fn nearest(self, amount: Wide) -> Wide {
        amount.clamp(self.lower, self.upper)
    }
}

pub(super) struct Problem<'a> {
    pub ends: &'a [Ends],
    /// An undirected edge has a lower bound of 0, and may carry its upper one either way.
    pub directed: bool,
    pub bounds: &'a dyn Fn(usize) -> Bounds,
    /// By node. A demand is negative.
    pub supplies: Vec<Wide>,
}

pub(super) enum Outcome {
    /// By edge; negative where it runs against the edge.
    Flow(Vec<Wide>),
    /// Excess that cannot leave these nodes, or a deficit that cannot be filled.
    Stuck { side: Side, nodes: Bits, amount: Wide },
}

impl Problem<'_> {
    /// `width` must hold four times the largest bound.
    pub fn solve(&self, width: Width) -> Result<Outcome, Error> {
        with_word!(width, W => self.solve_in::<W>())
    }

    /// A flow, if there is one once every bound, supply and demand may move by 2^-`bits` of its size. It is then cut back
    /// to the true bounds, so that only conservation is off.
    pub fn solve_within(&self, bits: u32, width: Width) -> Result<Option<Vec<Wide>>, Error> {
        let slack = |amount: Wide| amount.abs().shifted_down(bits);
        // What a node does not give or take goes to one more node.
        let hub = self.supplies.len() as u32;
        let ends: Vec<Ends> =
            self.ends.iter().copied().chain((0..hub).map(|tail| Ends { tail, head: hub })).collect();
        let bounds = |edge: usize| match edge.checked_sub(self.ends.len()) {
            None => {
                let Bounds { lower, upper } = (self.bounds)(edge);
                Bounds { lower: lower - slack(lower), upper: upper + slack(upper) }
            }
            Some(node) => {
                let upper = slack(self.supplies[node]);
                Bounds { lower: if self.directed { -upper } else { Wide::ZERO }, upper }
            }
        };
        let total = self.supplies.iter().fold(Wide::ZERO, |sum, &supply| sum + supply);
        let supplies = self.supplies.iter().copied().chain([-total]).collect();
        let relaxed = Problem { ends: &ends, directed: self.directed, bounds: &bounds, supplies };
        let Outcome::Flow(flows) = relaxed.solve(width)? else { return Ok(None) };
        Ok(Some((0..self.ends.len()).map(|edge| self.both_ways(edge).nearest(flows[edge])).collect()))
    }

    /// The bounds on the flow along `edge`, where flow against it is negative.
    fn both_ways(&self, edge: usize) -> Bounds {
        let bounds = (self.bounds)(edge);
        if self.directed { bounds } else { Bounds { lower: -bounds.upper, ..bounds } }
    }

    fn solve_in<W: Word>(&self) -> Result<Outcome, Error> {
        let (mut ends, mut capacity) = (self.ends.to_vec(), Vec::with_capacity(self.ends.len()));
        // A negative lower bound adds an opposite edge, after the original ones.
        let (mut lowered, mut excess, mut flows) = (Vec::new(), self.supplies.clone(), Vec::new());
        for (edge, &own) in self.ends.iter().enumerate() {
            let bounds = (self.bounds)(edge);
            let start = bounds.nearest(Wide::ZERO);
            excess[own.head as usize] = excess[own.head as usize] + start;
            excess[own.tail as usize] = excess[own.tail as usize] - start;
            flows.push(start);
            capacity.push(if own.is_loop() { W::ZERO } else { W::from_wide(bounds.upper - start) });
            if bounds.lower < start && !own.is_loop() {
                lowered.push((edge, W::from_wide(start - bounds.lower)));
                ends.push(own.reversed());
            }
        }
        capacity.extend(lowered.iter().map(|&(_, capacity)| capacity));
        check_count(ends.len(), "edges and negative lower bounds")?;
        let edges = Edges::new(excess.len(), PackedEnds::Long(ends), self.directed, self.directed);
        let network = Network { edges: Arc::new(edges), capacity };
        let supplies = excess.into_iter().map(W::Sum::from_wide).collect();
        let Routed { mut residual, excess, .. } =
            route(network.zero_flow(), supplies, &mut Monitor::default())?;
        let placement = network.edges.placement();

        let stuck = Side::BOTH.map(|side| {
            let left = |node: u32| side.signed(excess[node as usize]);
            let roots: Vec<u32> = placement.graph.nodes().filter(|&node| left(node) > W::Sum::ZERO).collect();
            let amount = roots.iter().fold(Wide::ZERO, |sum, &node| sum + left(node).to_wide());
            (amount, side, residual.reach_from(side, &roots))
        });
        // Of two equal shortfalls, the one with fewer nodes is easier to read.
        let worst = stuck.into_iter().max_by_key(|(amount, _, nodes)| (*amount, Reverse(nodes.count())));
        if let Some((amount, side, nodes)) = worst.filter(|&(amount, ..)| amount > Wide::ZERO) {
            return Ok(Outcome::Stuck { side, nodes, amount });
        }
        // With floats, a huge cycle would round away the rest of the flow on its edges.
        cancel_cycles(&mut residual, &mut Monitor::default())?;
        placement.for_each_position(&network.edges, |edge, arc| {
            // Flow against a directed edge is that of an opposite edge, which shares its arcs.
            let against = if self.directed { W::ZERO } else { residual.flow_against(arc) };
            let amount = residual.flow(arc).to_wide() - against.to_wide();
            let (edge, amount) = match (edge as usize).checked_sub(self.ends.len()) {
                Some(opposite) => (lowered[opposite].0, -amount),
                None => (edge as usize, amount),
            };
            flows[edge] = flows[edge] + amount;
        });
        debug_assert!(self.is_solved_by(&flows));
        Ok(Outcome::Flow(flows))
    }

    fn is_solved_by(&self, flows: &[Wide]) -> bool {
        let mut left = self.supplies.clone();
        for (&Ends { tail, head }, &flow) in self.ends.iter().zip(flows) {
            left[tail as usize] = left[tail as usize] - flow;
            left[head as usize] = left[head as usize] + flow;
        }
        let fits = |(edge, &flow): (usize, &Wide)| self.both_ways(edge).nearest(flow) == flow;
        left.iter().all(|&left| left == Wide::ZERO) && flows.iter().enumerate().all(fits)
    }
}
