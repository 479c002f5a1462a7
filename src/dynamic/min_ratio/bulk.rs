//! Routes all supplies at once, by the flow engines. One search for each would take quadratic time where they have far
//! to go.

use std::sync::Arc;

use super::fixed::to_float;
use super::residual::GradientFlow;
use crate::dynamic::Multigraph;
use crate::error::Error;
use crate::graph::{Adjacency, Edge, Ends, NONE, Side};
use crate::number::{Wide, WideExt};
use crate::progress::Monitor;
use crate::solve::{self, Routed};

/// The total supply has this many bits of units. Twice that fits a word, with room to spare.
const BITS: u32 = 60;

/// Supplies as whole numbers of a unit, rounded towards zero.
struct Supplies {
    units: Vec<i128>,
    total: Wide,
    /// The unit is 2 to this power, in fixed point.
    shift: u32,
    per_unit: f64,
}

impl Supplies {
    fn new(exact: impl Iterator<Item = Wide> + Clone) -> Self {
        let total = exact.clone().fold(Wide::ZERO, |sum, supply| sum + supply.abs());
        let shift = total.bit_length().saturating_sub(BITS);
        let units = |supply: Wide| match supply < Wide::ZERO {
            true => -(-supply >> shift).as_i128(),
            false => (supply >> shift).as_i128(),
        };
        let per_unit = to_float(Wide::ONE.shifted(shift as i32)).recip();
        Self { units: exact.map(units).collect(), total, shift, per_unit }
    }

    /// The units that fit in a `capacity`. No more than the total is of any use.
    #[inline]
    fn within(&self, capacity: Wide) -> u64 {
        (capacity.min(self.total) >> self.shift).as_u64()
    }

    #[inline]
    fn within_float(&self, capacity: f64) -> u64 {
        ((capacity * self.per_unit) as i64).min(1 << BITS) as u64
    }

    fn amount(&self, units: i128) -> Wide {
        Wide::from_i128(units) << self.shift
    }

    fn route(
        &self,
        network: Network,
        work: &mut u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Routed<u64>, Error> {
        let routed = solve::route(network, self.units.clone(), monitor)?;
        *work += routed.work;
        Ok(routed)
    }
}

type Network = crate::residual::Residual<u64>;

/// Takes a capacity along each edge, and one against it.
fn network(
    node_count: usize,
    ends: &[Ends],
    capacities: impl Iterator<Item = [u64; 2]>,
    work: &mut u64,
) -> Network {
    *work += 2 * (node_count + ends.len()) as u64;
    let graph = Arc::new(Adjacency::new(node_count, ends));
    Network::two_way(&graph, graph.own_arcs(ends.iter().copied()), capacities)
}

/// Adds to a flow as much as fits, up to rounding, with `limit` times its weight on each edge.
pub(super) fn route(
    graph: &Multigraph,
    residual: &mut GradientFlow,
    limit: f64,
    work: &mut u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let supplies =
        Supplies::new((0..graph.node_count() as u32).map(|node| residual.need(Side::Source, node)));
    let links = graph.links();
    let ends: Vec<Ends> = links.iter().map(|&edge| graph.ends(edge)).collect();
    let both_ways = |edge: Edge| match residual.flow(edge.id) {
        // Most edges carry nothing, and floats are faster.
        Wide::ZERO => [supplies.within_float(limit * edge.weight); 2],
        _ => {
            [edge.ends.tail, edge.ends.head].map(|from| supplies.within(residual.capacity(edge, from, limit)))
        }
    };
    let edges = || graph.edges(links.iter().copied());
    let network = network(graph.node_count(), &ends, edges().map(both_ways), work);
    let Routed { residual: flow, excess: left, .. } = supplies.route(network, work, monitor)?;

    *work += graph.size() as u64;
    for (edge, arc) in edges().zip(flow.graph().own_arcs(ends.iter().copied())) {
        let sent = i128::from(flow.flow(arc)) - i128::from(flow.flow_against(arc));
        if sent != 0 {
            residual.push(edge, edge.ends.tail, supplies.amount(sent));
        }
    }
    for (node, (left, supply)) in (0..).zip(left.iter().zip(&supplies.units)) {
        residual.supply(node, supplies.amount(left - supply));
    }
    Ok(())
}

/// A set whose `gradient` cannot leave it, or be made up for, if each of these `edges` carries `limit` times its
/// weight. The flow is not kept.
pub(super) fn blocking_set(
    edges: impl Iterator<Item = Edge> + Clone,
    gradient: impl Iterator<Item = Wide> + Clone,
    limit: f64,
    work: &mut u64,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<u32>>, Error> {
    let (supplies, ends) =
        (Supplies::new(gradient), edges.clone().map(|edge| edge.ends).collect::<Vec<Ends>>());
    let capacities = edges.map(|edge| [supplies.within_float(limit * edge.weight); 2]);
    let network = network(supplies.units.len(), &ends, capacities, work);
    if let Some(ball) = blocking_ball(&network, &supplies.units, work) {
        return Ok(Some(ball));
    }
    let Routed { residual, excess, .. } = supplies.route(network, work, monitor)?;
    // Rounding leaves up to a unit for each node.
    let is_stuck = |side: Side, node: u32| side.signed(excess[node as usize]) > excess.len() as i128;
    let sides = Side::BOTH.map(|side| {
        let stuck: Vec<u32> = residual.graph().nodes().filter(|&node| is_stuck(side, node)).collect();
        residual.reach_from(side, &stuck).iter().collect::<Vec<u32>>()
    });
    Ok(sides.into_iter().filter(|nodes| !nodes.is_empty()).min_by_key(Vec::len))
}

/// A set that blocks the flow, if a breadth-first search from the largest supply or demand has visited just that set at
/// some time. In a deep graph the engines take many passes to find that a flow is blocked, and this takes one.
fn blocking_ball(network: &Network, supplies: &[i128], work: &mut u64) -> Option<Vec<u32>> {
    let graph = network.graph();
    let root = graph.nodes().max_by_key(|&node| supplies[node as usize].abs())?;
    let (mut order, mut rank) = (vec![root], vec![NONE; graph.node_count()]);
    rank[root as usize] = 0;
    let (mut supply, mut capacity, mut visited) = (0, 0, 0);
    while let Some(&node) = order.get(visited as usize) {
        for (arc, head) in graph.outgoing(node) {
            if rank[head as usize] == NONE {
                rank[head as usize] = order.len() as u32;
                order.push(head);
            }
            let amount = i128::from(network.residual_capacity(arc));
            capacity += if rank[head as usize] < visited { -amount } else { amount };
        }
        *work += graph.arcs(node).len() as u64 / 2;
        supply += supplies[node as usize];
        visited += 1;
        // Rounding changes each supply by up to a unit.
        if supply.abs() > capacity + i128::from(visited) {
            order.truncate(visited as usize);
            return Some(order);
        }
    }
    None
}
