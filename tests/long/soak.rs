//! Random networks under every strategy, at the sizes that each form of a network needs.

use std::ops::Range;

use petgraph::graph::Graph;
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::Stats;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::common::families::{sink, source};
use crate::common::flows::Problem;
use crate::common::{STRATEGIES, graph_of, lumpy_edges};

/// A count of nodes, and the ends of the edges.
type Shape = (u32, Vec<(u32, u32)>);

fn small(rng: &mut SmallRng) -> Shape {
    let node_count = rng.random_range(2..=24);
    let attempts = rng.random_range(0..node_count * 24) as usize;
    (node_count, lumpy_edges(rng, node_count, attempts))
}

/// Enough edges a node for passes, and few or many of them at the terminals.
fn dense(rng: &mut SmallRng) -> Shape {
    let (node_count, at_terminals) = (rng.random_range(30..90), rng.random::<f64>());
    let mut edges = lumpy_edges(rng, node_count, 250 * node_count as usize);
    edges.retain(|&(u, v)| u.min(v) > 1 || rng.random_bool(at_terminals));
    (node_count, edges)
}

/// A grid with missing edges, in which each node has a terminal arc with this chance. Its nodes are numbered at random.
fn grid(rng: &mut SmallRng, side: u32, terminal_chance: f64) -> Shape {
    let mut numbers: Vec<u32> = (2..2 + side * side).collect();
    numbers.shuffle(rng);
    let (is_two_way, mut edges) = (rng.random_bool(0.5), Vec::new());
    for (at, &node) in numbers.iter().enumerate() {
        for &next in [at + 1, at + side as usize].iter().filter_map(|&next| numbers.get(next)) {
            if rng.random_bool(0.9) {
                edges.extend([(node, next), (next, node)].into_iter().take(1 + usize::from(is_two_way)));
            }
        }
        if rng.random_bool(terminal_chance) {
            edges.push(if rng.random_bool(0.5) { (0, node) } else { (node, 1) });
        }
    }
    (2 + side * side, edges)
}

fn check<D: EdgeType>(graph: &Graph<(), i128, D>, seed: u64) -> Stats {
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let strategy = STRATEGIES[seed as usize % STRATEGIES.len()];
    let flow = network.solver().strategy(strategy).seed(seed).max_flow(source(), sink()).unwrap();
    Problem::new(graph, &[source()], &[sink()], |edge| *edge.weight()).check_maximum(&flow);
    flow.stats().clone()
}

fn soak(seeds: Range<u64>) {
    let (mut sampled, mut resumed, mut folded) = (0, 0, 0);
    for seed in seeds {
        let rng = &mut SmallRng::seed_from_u64(seed);
        // The periods are prime, so that each kind meets each strategy.
        let (node_count, ends) = match (seed % 2_003, seed % 29) {
            // Over 2¹⁶ nodes, so that the ends of an edge take 32 bits each.
            (0, _) => grid(rng, 260, 0.01),
            (_, 0) => dense(rng),
            (_, 1) => {
                let (side, chance) = (rng.random_range(6..30), rng.random());
                grid(rng, side, chance)
            }
            _ => small(rng),
        };
        let largest = if rng.random_bool(0.3) { 1 } else { 1i128 << rng.random_range(0..100) };
        let capacity = |(u, v)| (u, v, rng.random_range(0..=4 * largest).min(largest));
        let graph = graph_of(node_count, &ends.into_iter().map(capacity).collect::<Vec<_>>());
        let stats = if seed % 5 < 2 {
            check(&graph.into_edge_type::<Undirected>(), seed)
        } else {
            check(&graph, seed)
        };
        sampled += usize::from(stats.passes > 0 && stats.plan().len() == 1);
        resumed += usize::from(stats.passes > 0 && stats.plan().len() > 1);
        folded += usize::from(stats.folded_edges > 0 && node_count > 32);
    }
    let reached = [sampled, resumed, folded];
    assert!(!reached.contains(&0), "sampled, resumed after samples, folded: {reached:?}");
}

#[test]
fn short_soak() {
    soak(0..5_000);
}

#[test]
#[ignore = "takes minutes"]
fn a_million_random_networks() {
    soak(5_000..1_005_000);
}
