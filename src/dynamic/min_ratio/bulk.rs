//! Routes all supplies at once, by the flow engines. One search for each would take quadratic time where they have far
//! to go.

use std::sync::Arc;

use super::fixed::to_float;
use super::residual::GradientFlow;
use crate::dynamic::Multigraph;
use crate::error::Error;
use crate::graph::{Adjacency, Ends, Side};
use crate::number::{Wide, WideExt};
use crate::progress::Monitor;
use crate::residual::Residual;
use crate::solve::{self, Routed};

/// The total supply has this many bits of units. Twice that fits a word, with room to spare.
const BITS: u32 = 60;

/// Adds to a flow as much as fits, up to rounding, with `limit` times its weight on each edge.
pub(super) fn route(
    graph: &Multigraph,
    residual: &mut GradientFlow,
    limit: f64,
    work: &mut u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    monitor.repeat()?;
    let exact = (0..graph.node_count() as u32).map(|node| residual.need(Side::Source, node));
    let total = exact.clone().fold(Wide::ZERO, |sum, supply| sum + supply.abs());
    // The unit is 2 to this power, in fixed point. Sizes are rounded down, and none beyond the total is of any use.
    let shift = total.bit_length().saturating_sub(BITS);
    let units = |size: Wide| (size.min(total) >> shift).as_u64();
    let signed_units =
        |supply: Wide| i128::from(units(supply.abs())) * if supply < Wide::ZERO { -1 } else { 1 };
    let supplies: Vec<i128> = exact.map(signed_units).collect();
    let per_unit = to_float(Wide::ONE.shifted(shift as i32)).recip();

    let links = graph.links();
    let ends: Vec<Ends> = links.iter().map(|&edge| graph.ends(edge)).collect();
    let edges = || graph.edges(links.iter().copied());
    monitor.repeat()?;
    let adjacency = Arc::new(Adjacency::new(graph.node_count(), &ends));
    let mut capacities = vec![0; adjacency.arc_count()];
    for (done, (edge, arc)) in (0..).zip(edges().zip(adjacency.own_arcs(ends.iter().copied()))) {
        monitor.repeat_by_work(done)?;
        [capacities[arc as usize], capacities[adjacency.reverse(arc) as usize]] = match residual.flow(edge.id)
        {
            // Most edges carry nothing, and floats are faster.
            Wide::ZERO => [((limit * edge.weight * per_unit) as i64).min(1 << BITS) as u64; 2],
            _ => [edge.ends.tail, edge.ends.head].map(|from| units(residual.capacity(edge, from, limit))),
        };
    }
    monitor.repeat()?;
    let Routed { residual: flow, excess: left, work: routing_work } =
        solve::route(Residual::new(adjacency, capacities), supplies.clone(), monitor)?;

    *work += (2 * (graph.node_count() + ends.len()) + graph.size()) as u64 + routing_work;
    monitor.without_stopping(|on_work| {
        for (done, (edge, arc)) in (0..).zip(edges().zip(flow.graph().own_arcs(ends.iter().copied()))) {
            on_work(done);
            let sent = i128::from(flow.flow(arc)) - i128::from(flow.flow_against(arc));
            if sent != 0 {
                residual.push(edge, edge.ends.tail, Wide::from_i128(sent) << shift);
            }
        }
        for (node, (left, supply)) in (0..).zip(left.iter().zip(&supplies)) {
            residual.supply(node, Wide::from_i128(left - supply) << shift);
        }
    })
}
