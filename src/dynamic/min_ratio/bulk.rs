//! Routes all supplies at once, by the flow engines. One search for each would take quadratic time where they have far
//! to go.

use std::sync::Arc;

use super::fixed::to_float;
use super::residual::GradientFlow;
use crate::dynamic::Multigraph;
use crate::error::Error;
use crate::graph::{Adjacency, Edge, Ends, Side};
use crate::number::{Wide, WideExt};
use crate::progress::Monitor;
use crate::residual::Residual;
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
}

/// Adds to a flow as much as fits, up to rounding, with `limit` times its weight on each edge.
pub(super) fn route(
    graph: &Multigraph,
    residual: &mut GradientFlow,
    limit: f64,
    work: &mut u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    monitor.repeat()?;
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
    monitor.repeat()?;
    let adjacency = Arc::new(Adjacency::new(graph.node_count(), &ends));
    monitor.repeat()?;
    let network =
        Residual::two_way(&adjacency, adjacency.own_arcs(ends.iter().copied()), edges().map(both_ways));
    monitor.repeat()?;
    let Routed { residual: flow, excess: left, work: routing_work } =
        solve::route(network, supplies.units.clone(), monitor)?;

    monitor.repeat()?;
    *work += (2 * (graph.node_count() + ends.len()) + graph.size()) as u64 + routing_work;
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
