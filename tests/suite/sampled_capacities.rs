//! That samples follow capacity, and that their number does not follow its size.

use petgraph::graph::DiGraph;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Engine, Error, Stats, Strategy};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::common::families::{Builder, sink, source};
use crate::common::graph_of;
use crate::common::total_work;

const SAMPLING: [Strategy; 2] = [Strategy::Hybrid, Strategy::Balanced];

/// Two dense cores with 300 edges across. `capacity` is told whether an edge is one of those.
fn cores<C>(seed: u64, mut capacity: impl FnMut(&mut SmallRng, bool) -> C) -> DiGraph<(), C> {
    let graph = Builder::make(seed, |b| b.two_cores(300, 300, 0.7));
    let rng = &mut SmallRng::seed_from_u64(seed);
    let is_near = |node: usize| node == 0 || (2..302).contains(&node);
    graph.map(
        |_, _| (),
        |edge, _| {
            let (tail, head) = graph.edge_endpoints(edge).unwrap();
            capacity(rng, is_near(tail.index()) != is_near(head.index()))
        },
    )
}

/// Checks the value and the cut against the pseudoflow algorithm's, and that samples found the paths.
fn sample<C: Capacity>(graph: &DiGraph<(), C>, strategy: Strategy) -> Stats {
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let flow = network.solver().strategy(strategy).max_flow(source(), sink()).unwrap();
    let cut = network.solver().strategy(Strategy::Pseudoflow).min_cut(source(), sink()).unwrap();
    assert!(flow.value() == cut.capacity() && flow.min_cut().edges().eq(cut.edges()));
    let stats = flow.stats().clone();
    assert!(stats.engine == Engine::Sampling && stats.fallback_paths == 0, "{strategy}: {stats:?}");
    assert!(3 * stats.largest_sample < graph.edge_count() as u64, "{strategy}: {stats:?}");
    stats
}

#[test]
fn weights_count_only_where_they_are_asked_for() {
    let graph = graph_of(3, &[(0, 2, 10), (2, 1, 7), (0, 1, 0)]);
    assert_eq!(graph.balanced_max_flow_with(source(), sink(), |edge| *edge.weight()).unwrap().value(), 7);
    assert_eq!(graph.edge_disjoint_paths(source(), sink()).unwrap().value(), 2);
}

#[test]
fn the_number_of_samples_follows_the_bits_of_the_capacities() {
    for (bits, strategy) in
        [4, 16, 32, 60, 110].into_iter().flat_map(|bits| SAMPLING.map(|each| (bits, each)))
    {
        let stats = sample(&cores(1, |rng, _| rng.random_range(1..1u128 << bits)), strategy);
        assert!(stats.samples <= 4 + bits / 8, "{strategy} at {bits} bits: {stats:?}");
    }
}

#[test]
fn one_beside_two_to_the_sixty() {
    type Mix = fn(&mut SmallRng, bool) -> u32;
    let mixes: [Mix; 5] = [
        |_, is_across| if is_across { 0 } else { 60 },
        |rng, _| 60 * rng.random_range(0..2),
        |rng, _| 60 * u32::from(rng.random_bool(0.02)),
        |rng, _| 60 * u32::from(rng.random_bool(0.002)),
        |rng, _| rng.random_range(0..=60),
    ];
    for (seed, exponent) in (0..).zip(mixes) {
        let graph = cores(seed, |rng, is_across| 1u128 << exponent(rng, is_across));
        for strategy in SAMPLING {
            let stats = sample(&graph, strategy);
            assert!(stats.samples <= 12, "{strategy} on mix {seed}: {stats:?}");
        }
    }
}

#[test]
fn floats_with_infinities() {
    let finite = |rng: &mut SmallRng| rng.random_range(0.001..1000.0);
    let bounded = cores(
        1,
        |rng, is_across| if !is_across && rng.random_bool(0.1) { f64::INFINITY } else { finite(rng) },
    );
    let unbounded = cores(1, |rng, _| if rng.random_bool(0.3) { f64::INFINITY } else { finite(rng) });
    for strategy in SAMPLING {
        let stats = sample(&bounded, strategy);
        assert!(stats.samples <= 12, "{strategy}: {stats:?}");
        let network = unbounded.flow_network(|edge| *edge.weight()).unwrap();
        assert_eq!(network.solver().strategy(strategy).value(source(), sink()), Err(Error::Unbounded));
    }
}

/// Each node has two wide edges out among 400 narrow ones. An even sample would hold few of them.
#[test]
fn samples_follow_capacity() {
    let mut graph = Builder::make(1, |b| b.dense(500, 0.8));
    for node in 2..502u32 {
        graph.extend_with_edges([1, 7].map(|step| (node, 2 + (node + step) % 500, 100_000)));
    }
    graph.extend_with_edges([(0, 2, 200_000), (300, 1, 200_000)]);
    for strategy in SAMPLING {
        let stats = sample(&graph, strategy);
        assert!(stats.samples <= 3 && stats.missed_samples == 0, "{strategy}: {stats:?}");
    }
}

/// The flow is 30,000 times the widest path.
#[test]
#[ignore = "slow"]
fn a_wide_cut_of_large_capacities_takes_few_more_samples() {
    let graph = Builder::make(1, |b| b.two_cores(300, 30_000, 0.9));
    let [small, large] = [1 << 8, 1u64 << 40].map(|most| {
        let rng = &mut SmallRng::seed_from_u64(1);
        let network = graph.flow_network(|_| rng.random_range(most / 2..most)).unwrap();
        let flow = network.solver().strategy(Strategy::Balanced).max_flow(source(), sink()).unwrap();
        assert_eq!(Ok(flow.value()), network.solver().value(source(), sink()));
        flow.stats().clone()
    });
    assert!(
        large.samples <= 4 * small.samples && total_work(&large) <= 4 * total_work(&small),
        "{small:?} {large:?}"
    );
}
