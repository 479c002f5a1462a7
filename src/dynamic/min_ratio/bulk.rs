//! Routes all supplies at once. One search for each would take quadratic
//! time where they have far to go.

use std::sync::Arc;

use super::residual::Residual;
use crate::dynamic::Multigraph;
use crate::graph::{Adjacency, Edge, Ends, Side};
use crate::progress::Monitor;
use crate::solve::{self, Routed};

/// The total supply is this many units. Twice that fits a word, with room to spare.
const UNITS: f64 = (1u64 << 60) as f64;

/// Routes all that can be, up to rounding, with `limit` times its weight on each edge.
pub(super) fn route(graph: &Multigraph, residual: &mut Residual, limit: f64, work: &mut u64) {
    let nodes = 0..graph.node_count() as u32;
    let unit = nodes.clone().map(|node| residual.need(Side::Source, node).abs()).sum::<f64>() / UNITS;
    let supplies: Vec<i128> =
        nodes.clone().map(|node| (residual.need(Side::Source, node) / unit) as i128).collect();
    let links = graph.links();
    let ends: Vec<Ends> = links.iter().map(|&edge| graph.ends(edge)).collect();
    let adjacency = Arc::new(Adjacency::new(graph.node_count(), &ends));
    let (edges, own_arcs) =
        (|| graph.edges(links.iter().copied()), || adjacency.own_arcs(ends.iter().copied()));
    let both_ways = |edge: Edge| {
        [edge.ends.tail, edge.ends.head]
            .map(|from| (residual.capacity(edge, from, limit) / unit).min(UNITS) as u64)
    };
    let network = crate::residual::Residual::two_way(&adjacency, own_arcs(), edges().map(both_ways));
    let Routed { residual: flow, excess: left, work: routing_work } =
        solve::route(network, supplies.clone(), &mut Monitor::default()).expect("nothing can cancel it");
    *work += 3 * graph.size() as u64 + routing_work;

    for (edge, arc) in edges().zip(own_arcs()) {
        let amount = flow.flow(arc) as f64 - flow.flow(adjacency.reverse(arc)) as f64;
        if amount != 0.0 {
            residual.push(edge, edge.ends.tail, amount * unit);
        }
    }
    for node in nodes.filter(|&node| left[node as usize] != supplies[node as usize]) {
        residual.supply(node, left[node as usize] as f64 * unit - residual.need(Side::Source, node));
    }
}
