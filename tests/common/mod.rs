//! Generators, and checks that rely on nothing in the crate.

// Each test file uses a part of this module.
#![allow(dead_code)]

pub mod applied;
pub mod clustered;
pub mod cuts;
pub mod dense;
pub mod families;
pub mod flows;
pub mod games;
pub mod layers;
pub mod questions;
pub mod shapes;
pub mod streams;
pub mod thin;
pub mod updates;

use petgraph::EdgeType;
use petgraph::graph::{DiGraph, Graph, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::{Engine, Stats, Strategy};
use proptest::test_runner::{Config as ProptestConfig, RngSeed};
use rand::RngExt;
use rand::rngs::SmallRng;

pub const STRATEGIES: [Strategy; 6] = [
    Strategy::Auto,
    Strategy::BlockingFlow,
    Strategy::Pseudoflow,
    Strategy::Hybrid,
    Strategy::Balanced,
    Strategy::IncrementalBfs,
];

/// The arcs that all stages touched.
pub fn total_work(stats: &Stats) -> u64 {
    stats.plan().iter().map(|step| step.work).sum()
}

/// The arcs that the stages of `engine` touched.
pub fn work_of(stats: &Stats, engine: Engine) -> u64 {
    stats.plan().iter().filter(|step| step.engine == engine).map(|step| step.work).sum()
}

/// So many cases of a property, the same in every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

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

/// Two to nine nodes. Capacities are quarters, so that sums of floats are exact; some are 0, and some infinite.
pub fn random_network(rng: &mut SmallRng) -> DiGraph<(), f64> {
    let (node_count, attempts) = (rng.random_range(2..=9), rng.random_range(0..90));
    let (edges, most) = (lumpy_edges(rng, node_count, attempts), [2, 6, 1000][rng.random_range(0..3)]);
    let mut capacity =
        || if rng.random_bool(0.02) { f64::INFINITY } else { f64::from(rng.random_range(0..=most)) / 4.0 };
    graph_of(node_count, &edges.into_iter().map(|(u, v)| (u, v, capacity())).collect::<Vec<_>>())
}

/// The capacity of the edges that leave a set.
pub fn capacity_out<T: EdgeType>(graph: &Graph<(), f64, T>, is_inside: impl Fn(NodeIndex) -> bool) -> f64 {
    let leaving = graph.node_indices().filter(|&node| is_inside(node)).flat_map(|node| graph.edges(node));
    leaving.filter(|edge| !is_inside(edge.target())).map(|edge| edge.weight()).sum()
}
