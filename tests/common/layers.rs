//! Digraphs with planted layers.

use petgraph::graph::DiGraph;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

pub const LAYERS: u32 = 12;
pub const EDGES_BACK: u32 = 3;

/// Each layer has `size` nodes and 8 edges a node, 3 edges a node on to the next layer, and a few edges back from that.
pub fn planted_layers(size: u32, seed: u64) -> DiGraph<(), ()> {
    let (rng, mut graph) = (&mut SmallRng::seed_from_u64(seed), DiGraph::new());
    let mut join = |from: u32, to: u32, count: u32| {
        let mut node = |layer: u32| layer * size + rng.random_range(0..size);
        graph.extend_with_edges((0..count).map(|_| (node(from), node(to))));
    };
    (0..LAYERS).for_each(|layer| join(layer, layer, 8 * size));
    for layer in 1..LAYERS {
        join(layer - 1, layer, 3 * size);
        join(layer, layer - 1, EDGES_BACK);
    }
    graph
}
