//! Routes all supplies at once, by the pseudoflow algorithm. One search for each would take quadratic
//! time where they have far to go.

use std::sync::Arc;

use super::residual::Residual;
use crate::dynamic::Multigraph;
use crate::engine::{self};
use crate::engine::{Network, Side, Terminals, settle_and_move_excess};
use crate::graph::{Adjacency, Opposites};
use crate::progress::Monitor;

/// The total supply is this many units. Twice that fits a word, with room to spare.
const UNITS: f64 = (1u64 << 60) as f64;

/// Routes all that can be, up to rounding, with `limit` times its weight on each edge.
pub(super) fn route(graph: &Multigraph, residual: &mut Residual, limit: f64, work: &mut u64) {
    let nodes = 0..graph.node_count() as u32;
    let unit = nodes.clone().map(|node| residual.need(Side::Source, node).abs()).sum::<f64>() / UNITS;
    let supplies: Vec<i128> =
        nodes.clone().map(|node| (residual.need(Side::Source, node) / unit) as i128).collect();
    let links = graph.links();
    let ends = links.iter().map(|&edge| graph.ends(edge)).collect();
    let adjacency = Arc::new(Adjacency::new(graph.node_count(), ends, Opposites::Separate));
    let mut capacities = vec![0u64; adjacency.arc_count()];
    let each_edge = || graph.edges(links.iter().copied()).zip(&adjacency.arc_of_edge);
    for (edge, &arc) in each_edge() {
        for (arc, from) in [(arc, edge.ends.tail), (adjacency.reverse(arc), edge.ends.head)] {
            capacities[arc as usize] = (residual.capacity(edge, from, limit) / unit).min(UNITS) as u64;
        }
    }
    let mut flow = engine::Residual::new(Arc::new(Network::from_arcs(Arc::clone(&adjacency), capacities)));
    let (mut left, no_terminals) = (supplies.clone(), Terminals { sources: &[], sinks: &[] });
    let scanned = settle_and_move_excess(&mut flow, no_terminals, &mut left, &mut Monitor::default());
    *work += 3 * graph.size() as u64 + scanned.expect("nothing can cancel it");

    for (edge, &arc) in each_edge() {
        let amount = flow.flow(arc) as f64 - flow.flow(adjacency.reverse(arc)) as f64;
        if amount != 0.0 {
            residual.push(edge, edge.ends.tail, amount * unit);
        }
    }
    for node in nodes.filter(|&node| left[node as usize] != supplies[node as usize]) {
        residual.supply(node, left[node as usize] as f64 * unit - residual.need(Side::Source, node));
    }
}
