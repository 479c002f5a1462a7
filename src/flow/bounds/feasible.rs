//! A flow within bounds that meets every supply and demand.
//!
//! Each edge first carries its lower bound. That leaves an excess or a deficit at each node, and those are routed
//! within the capacity that is left. What cannot be routed is shut in by a cut (Hoffman).

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::result::Carried;
use super::role::read_roles;
use super::{BoundedFlow, Feasibility, Obstacle, Role};
use crate::error::{EdgeName, Error};
use crate::graph::{Bits, Edges, Ends, InputGraph, PackedEnds, Side, Snapshot, is_directed};
use crate::number::{Amount, Capacity, Scale, Wide, Width, Word, with_word};
use crate::progress::Monitor;
use crate::residual::{Network, cancel_cycles};
use crate::solve::{Routed, route};

/// The problem in integers.
struct Problem<'a> {
    ends: &'a [Ends],
    directed: bool,
    /// An edge's upper bound less its lower.
    capacity: &'a dyn Fn(usize) -> Wide,
    excess: Vec<Wide>,
}

enum Outcome {
    /// By edge, the flow above its lower bound; negative if it runs against the edge.
    Flow(Vec<Wide>),
    /// Excess that cannot leave these nodes, or a deficit that cannot be filled.
    Stuck { side: Side, nodes: Bits, amount: Wide },
}

pub(crate) fn feasible_flow<G: InputGraph, C: Capacity>(
    graph: G,
    mut bounds: impl FnMut(G::EdgeRef) -> RangeInclusive<C>,
    role: impl FnMut(G::NodeId) -> Role<C>,
) -> Result<Feasibility<G::NodeId, G::EdgeId, C>, Error> {
    let directed = is_directed(graph);
    let Snapshot { catalog, ends, values } =
        Snapshot::take(graph, |edge, name| valid_bounds(bounds(edge), name, directed))?;
    let roles = read_roles(&catalog, role, |amount| Scale::float(amount).is_finite())?;
    let all: Vec<C> =
        values.iter().flatten().copied().chain(roles.iter().map(|role| role.amount())).collect();
    let scale = Scale::exact(&all);
    // Two more bits hold an undirected edge's two ways, and the supplies beside both bounds.
    let width = Width::holding(scale.bits + 2).ok_or_else(|| range_of(&all))?;

    let signed = |role: &Role<C>| {
        if let Role::Demand(amount) = *role { -scale.encode(amount) } else { scale.encode(role.amount()) }
    };
    let mut excess: Vec<Wide> = roles.iter().map(signed).collect();
    for (ends, &[lower, _]) in ends.iter().zip(&values) {
        excess[ends.head as usize] = excess[ends.head as usize] + scale.encode(lower);
        excess[ends.tail as usize] = excess[ends.tail as usize] - scale.encode(lower);
    }
    let capacity = |edge: usize| scale.encode(values[edge][1]) - scale.encode(values[edge][0]);
    match (Problem { ends: &ends, directed: catalog.directed, capacity: &capacity, excess }).solve(width)? {
        Outcome::Flow(flows) => {
            let carry = |((&ends, &[lower, _]), flow): ((&Ends, &[C; 2]), Wide)| {
                let amount = scale.decode(scale.encode(lower) + flow.max(-flow))?;
                Ok(Carried { ends: if flow < Wide::ZERO { ends.reversed() } else { ends }, amount })
            };
            let carried = ends.iter().zip(&values).zip(flows).map(carry).collect::<Result<_, Error>>()?;
            Ok(Feasibility::Feasible(BoundedFlow { catalog, carried }))
        }
        Outcome::Stuck { side, nodes, amount } => Ok(Feasibility::Infeasible(Obstacle {
            nodes: nodes.iter().map(|node| catalog.node(node)).collect(),
            has_surplus: side == Side::Source,
            amount: scale.decode(amount)?,
        })),
    }
}

fn valid_bounds<C: Capacity>(
    bounds: RangeInclusive<C>,
    edge: EdgeName,
    directed: bool,
) -> Result<[C; 2], Error> {
    let (lower, upper) = (*bounds.start(), *bounds.end());
    let cause = if !(lower >= C::zero() && Scale::float(lower).is_finite()) {
        "the lower one must be finite and not negative"
    } else if bounds.is_empty() {
        "the upper one must be at least the lower"
    } else if !directed && lower > C::zero() {
        "an undirected edge can have no lower bound, since its direction is open"
    } else {
        return Ok([lower, upper]);
    };
    Err(Error::InvalidBounds { edge, bounds: format!("{bounds:?}"), cause })
}

fn range_of<C: Capacity>(amounts: &[C]) -> Error {
    let finite = || {
        amounts
            .iter()
            .map(|&amount| Scale::float(amount))
            .filter(|&amount| amount > 0.0 && amount.is_finite())
    };
    Error::WeightRange {
        smallest: finite().fold(f64::INFINITY, f64::min),
        largest: finite().fold(0.0, f64::max),
    }
}

impl Problem<'_> {
    fn solve(self, width: Width) -> Result<Outcome, Error> {
        with_word!(width, W => self.solve_in::<W>())
    }

    fn solve_in<W: Word>(self) -> Result<Outcome, Error> {
        let capacity = |(edge, ends): (usize, &Ends)| {
            if ends.is_loop() { W::ZERO } else { W::from_wide((self.capacity)(edge)) }
        };
        let capacity = self.ends.iter().enumerate().map(capacity).collect();
        let edges =
            Edges::new(self.excess.len(), PackedEnds::Long(self.ends.to_vec()), self.directed, self.directed);
        let network = Network { edges: Arc::new(edges), capacity };
        let supplies = self.excess.iter().map(|&excess| W::Sum::from_wide(excess)).collect();
        let Routed { mut residual, excess, .. } =
            route(network.zero_flow(), supplies, &mut Monitor::default())?;
        let placement = network.edges.placement();

        let stuck = Side::BOTH.map(|side| {
            let left = |node: u32| side.signed(excess[node as usize]);
            let roots: Vec<u32> = placement.graph.nodes().filter(|&node| left(node) > W::Sum::ZERO).collect();
            let amount = roots.iter().fold(Wide::ZERO, |sum, &node| sum + left(node).to_wide());
            (amount, side, residual.reach_from(side, &roots))
        });
        // Of two reasons that weigh the same, the one with fewer nodes is easier to read.
        let worst = stuck.into_iter().max_by_key(|(amount, _, nodes)| (*amount, Reverse(nodes.count())));
        if let Some((amount, side, nodes)) = worst.filter(|&(amount, ..)| amount > Wide::ZERO) {
            return Ok(Outcome::Stuck { side, nodes, amount });
        }
        // With floats, a huge cycle would round away the rest of the flow on its edges.
        cancel_cycles(&mut residual);
        let mut flows = Vec::with_capacity(self.ends.len());
        placement.for_each_position(&network.edges, |_, arc| {
            // Flow against a directed edge is that of an opposite edge, which shares its arcs.
            let against = if self.directed { W::ZERO } else { residual.flow_against(arc) };
            flows.push(residual.flow(arc).to_wide() - against.to_wide());
        });
        debug_assert!(self.is_solved_by(&flows));
        Ok(Outcome::Flow(flows))
    }

    fn is_solved_by(&self, flows: &[Wide]) -> bool {
        let mut left = self.excess.clone();
        for (&Ends { tail, head }, &flow) in self.ends.iter().zip(flows) {
            left[tail as usize] = left[tail as usize] - flow;
            left[head as usize] = left[head as usize] + flow;
        }
        let fits = |(edge, &flow): (usize, &Wide)| flow.max(-flow) <= (self.capacity)(edge);
        left.iter().all(|&left| left == Wide::ZERO) && flows.iter().enumerate().all(fits)
    }
}
