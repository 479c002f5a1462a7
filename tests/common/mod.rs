//! Generators, and checks that rely on nothing in the crate.

// Each test file uses a part of this module.
#![allow(dead_code)]

pub mod applied;
pub mod clustered;
pub mod cuts;
pub mod dense;
pub mod families;
pub mod flows;
pub mod shapes;
pub mod streams;
pub mod thin;

use petgraph::graph::DiGraph;
use petgraph_balanced_flow::Strategy;
use rand::Rng;
use rand::rngs::SmallRng;

pub const STRATEGIES: [Strategy; 6] = [
    Strategy::Auto,
    Strategy::BlockingFlow,
    Strategy::Pseudoflow,
    Strategy::Hybrid,
    Strategy::Balanced,
    Strategy::IncrementalBfs,
];

pub fn graph_of<W: Clone>(node_count: u32, edges: &[(u32, u32, W)]) -> DiGraph<(), W> {
    let mut graph = DiGraph::new();
    (0..node_count).for_each(|_| _ = graph.add_node(()));
    edges.iter().for_each(|(u, v, weight)| _ = graph.add_edge((*u).into(), (*v).into(), weight.clone()));
    graph
}

/// Random edges, with parallel edges, opposite edges and self-loops. The nodes fall in up to four
/// groups, and the chance of an edge differs widely between pairs of groups, so cuts are lopsided.
pub fn lumpy_edges(rng: &mut SmallRng, node_count: u32, attempts: usize) -> Vec<(u32, u32)> {
    let groups = rng.random_range(1..=4);
    let chances: [f64; 16] =
        std::array::from_fn(|pair| if pair % 5 == 0 { 1.0 } else { rng.random::<f64>().powi(3) });
    let mut edges = Vec::new();
    for _ in 0..attempts {
        let (u, v) = (rng.random_range(0..node_count), rng.random_range(0..node_count));
        if rng.random_bool(chances[(4 * (u % groups) + v % groups) as usize]) {
            edges.push((u, v));
        }
    }
    edges
}
