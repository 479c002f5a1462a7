//! That the paper's algorithm does the work, measured in counts.

use crate::common::dense::DENSE_FAMILIES;
use crate::common::families::{Builder, Family, Network, sink, source};
use crate::common::total_work;
use crate::common::work_of;
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use petgraph_balanced_flow::dynamic::Sparsifier;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Engine, FlowNetwork, Stats, Strategy};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

fn run(graph: &Network, strategy: Strategy, seed: u64) -> (u64, Stats) {
    let network = graph.flow_network(|_| 1u64).unwrap();
    let flow = network.solver().strategy(strategy).seed(seed).max_flow(source(), sink()).unwrap();
    assert_eq!(Ok(flow.value()), network.solver().value(source(), sink()));
    let stats = flow.stats().clone();
    // The engines that move excess find no paths.
    if work_of(&stats, Engine::Pseudoflow) + work_of(&stats, Engine::IncrementalBfs) == 0 {
        assert_eq!(stats.blocking_paths + stats.sampled_paths + stats.fallback_paths, flow.value());
    }
    (flow.value(), stats)
}

/// A sample takes about n ln n arcs on the nodes of dense cores, and the search three times as many.
#[test]
fn paths_come_from_small_samples() {
    for (name, layers) in [("unit-one-way", 4.0), ("unit-ladder", 2.0), ("unit-dense", 4.0)] {
        for seed in [1, 2] {
            let graph = Family::named(name).generate(0.25, seed);
            let (value, stats) = run(&graph, Strategy::Balanced, seed);
            let nodes = graph.node_count() as f64;
            assert_eq!(stats.sampled_paths, value, "{name}: {stats:?}");
            assert!(stats.largest_sample as f64 <= layers * nodes * nodes.ln(), "{name}: {stats:?}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn samples_do_not_miss_where_cuts_are_many_or_one_sided() {
    for (family, seed) in DENSE_FAMILIES.iter().zip(1..) {
        let graph = family.generate(0.3, seed);
        let (value, stats) = run(&graph, Strategy::Balanced, seed);
        assert_eq!((stats.sampled_paths, stats.whole_samples), (value, 0), "{}: {stats:?}", family.name);
        assert!(stats.missed_samples <= 1, "{}: {stats:?}", family.name);
        assert!(stats.largest_sample <= 130 * graph.node_count() as u64, "{}: {stats:?}", family.name);
    }
}

/// No sample holds all paths, and each changes every cut.
#[test]
fn many_samples_keep_both_structures_busy() {
    let graph = DENSE_FAMILIES[0].generate(0.3, 1);
    let (value, stats) = run(&graph, Strategy::Balanced, 1);
    assert!(100 * stats.sampled_paths >= 99 * value, "{stats:?}");
    assert!(stats.samples > 1 && stats.reported_edges > 0, "{stats:?}");
    assert!(stats.batch_toggles > stats.batches && stats.toggles > stats.batch_toggles + 3, "{stats:?}");
}

#[test]
fn lemma_13_holds_at_every_sample() {
    // Thirty arcs back for each one forward, and no single node shows it.
    let two_cores = Builder::make(1, |b| {
        let [near, far] = [(); 2].map(|()| b.nodes(1000));
        for (tails, heads, count) in [
            (&near, &near, 60_000),
            (&far, &far, 60_000),
            (&far, &near, 30_000),
            (&near, &far, 1000),
            (&(0..1), &near, 2000),
            (&far, &(1..2), 2000),
        ] {
            b.random_edges(tails, heads, count);
        }
    });
    for graph in DENSE_FAMILIES.iter().map(|family| family.generate(0.15, 2)).chain([two_cores]) {
        let (network, mut trace) = (graph.flow_network(|_| 1u64).unwrap(), Vec::new());
        let solver = network.solver().strategy(Strategy::Balanced).seed(2);
        let stats =
            solver.on_sample(|sample| trace.push(sample)).max_flow(source(), sink()).unwrap().stats().clone();
        assert!(trace.iter().all(|sample| (1.0..=8.0).contains(&sample.imbalance.unwrap())), "{trace:?}");
        assert!(trace.iter().map(|sample| sample.sample).eq(1..=stats.samples + stats.whole_samples));
        assert_eq!(trace.iter().map(|sample| sample.toggles).sum::<u64>(), stats.toggles);
        assert_eq!(
            trace.iter().map(|sample| sample.paths).sum::<u64>(),
            stats.sampled_paths + stats.blocking_paths
        );
        assert_eq!(stats, run(&graph, Strategy::Balanced, 2).1);
    }
}

fn assert_balanced_without_fallback<C: Capacity>(network: &FlowNetwork<NodeIndex, EdgeIndex, C>, seeds: u64) {
    for seed in 0..seeds {
        let mut trace = Vec::new();
        let solver = network.solver().strategy(Strategy::Balanced).seed(seed);
        let flow = solver.on_sample(|sample| trace.push(sample)).max_flow(source(), sink()).unwrap();
        assert_eq!(flow.stats().fallback_paths, 0);
        assert!(!trace.is_empty() && trace.iter().all(|sample| sample.imbalance <= Some(8.0)), "{trace:?}");
    }
}

/// Only the return arcs close cycles, and the capacities span twelve digits.
#[test]
fn wide_capacities_on_an_acyclic_graph_are_balanced() {
    let graph = Builder::make(1, |b| {
        let nodes = b.nodes(600);
        b.random_edges(&(0..1), &(2..200), 100);
        b.random_edges(&(400..602), &(1..2), 100);
        nodes
            .clone()
            .take(599)
            .for_each(|tail| b.random_edges(&(tail..tail + 1), &(tail + 1..nodes.end), 120));
    });
    let network = graph.flow_network(|edge| 1u64 << (edge.id().index() * 7919 % 41)).unwrap();
    assert_balanced_without_fallback(&network, 3);
}

/// Late samples hold nearly all edges. The few at a node that still stand for others may cross a cut, and be very light.
#[test]
#[ignore = "slow"]
fn a_light_edge_does_not_stand_for_heavy_ones() {
    let rng = &mut SmallRng::seed_from_u64(1);
    let mut power = |tail: f64| rng.random_range(0.0f64..1.0).powf(-tail);
    let masses: Vec<f64> = (0..802).map(|_| power(0.9)).collect();
    let mut trade = DiGraph::<(), f64>::new();
    for (tail, head) in (2..802).flat_map(|tail| (2..802).map(move |head| (tail, head))) {
        if power(1.0) > if tail < head { 3.0 } else { 20.0 } {
            trade.extend_with_edges([(tail as u32, head as u32, masses[tail] * masses[head] * power(2.0))]);
        }
    }
    trade.extend_with_edges(
        (2..102).flat_map(|node| [(0, node + 700, f64::INFINITY), (node, 1, f64::INFINITY)]),
    );
    assert_balanced_without_fallback(&trade.flow_network(|edge| *edge.weight()).unwrap(), 30);
}

/// Among thousands of nodes, some seed leaves one without a sampled edge on one side.
#[test]
#[ignore = "slow"]
fn a_node_that_the_sample_misjudges_is_found() {
    let network = Builder::make(8, |b| b.two_cores(2000, 2000, 0.035)).flow_network(|_| 1u32).unwrap();
    assert_balanced_without_fallback(&network, 12);
}

#[test]
#[ignore = "slow"]
fn samples_of_a_one_way_graph_need_balancing() {
    let mut graph = Builder::make(1, |b| b.one_way(4, 250, 1, 1.0));
    graph.add_edge(sink(), source(), 1);
    let balance = graph.balancing_potentials().unwrap();
    let successes = |weight: &dyn Fn(EdgeIndex) -> f64| {
        let mut sparsifier = Sparsifier::new(graph.node_count(), 1).unwrap();
        for edge in graph.edge_references() {
            sparsifier.insert_arc(edge.source().index(), edge.target().index(), weight(edge.id())).unwrap();
        }
        let holds_a_path = |_: &u32| {
            let mut is_kept = vec![false; graph.edge_count()];
            sparsifier.sample(1.0).unwrap().into_iter().for_each(|arc| is_kept[arc.index()] = true);
            assert!(3 * is_kept.iter().filter(|&&kept| kept).count() < graph.edge_count());
            has_path_connecting(
                &EdgeFiltered::from_fn(&graph, |edge| is_kept[edge.id().index()]),
                source(),
                sink(),
                None,
            )
        };
        (0..40).filter(holds_a_path).count()
    };
    assert!(successes(&|_| 1.0) <= 4);
    assert_eq!(successes(&|edge| balance.weight(edge).unwrap()), 40);
}

/// The cut between the cores stays the same, and takes several samples, as their arcs grow tenfold.
#[test]
#[ignore = "slow"]
fn work_per_path_does_not_follow_the_edge_count() {
    let [thin, thick] = [0.09, 0.9].map(|density| {
        let graph = Builder::make(3, |b| b.two_cores(1000, 50_000, density));
        let (value, stats) = run(&graph, Strategy::Balanced, 3);
        assert!(stats.samples >= 2 && stats.toggles > 1, "{stats:?}");
        stats.path_work as f64 / value as f64
    });
    assert!(thick <= 2.0 * thin, "{thin} then {thick}");
}

#[test]
fn parallel_arcs_do_not_make_paths_dearer() {
    let [few, many] = [2_000, 20_000].map(|copies| {
        let graph = Network::from_edges([(0, 2), (2, 3), (3, 1)].repeat(copies));
        let (value, stats) = run(&graph, Strategy::Balanced, 1);
        stats.path_work / value
    });
    assert!(many <= 2 * few, "{few} then {many}");
}

/// The arcs that `Hybrid` touches, and those that blocking flows alone do.
fn work_of_hybrid_and_blocking_flows(graph: &Network) -> [u64; 2] {
    [Strategy::Hybrid, Strategy::BlockingFlow].map(|strategy| total_work(&run(graph, strategy, 1).1))
}

#[test]
fn hybrid_saves_work_where_rounds_are_poor() {
    let [hybrid, alone] = work_of_hybrid_and_blocking_flows(&Builder::make(1, |b| b.ladder(900, 260, 0.8)));
    assert!(2 * hybrid < alone, "{hybrid} against {alone}");
}

/// Each round of blocking flows finds one path.
#[test]
#[ignore = "slow"]
fn hybrid_saves_work_where_the_rungs_share_a_chain() {
    let [hybrid, alone] =
        work_of_hybrid_and_blocking_flows(&Builder::make(1, |b| b.ladder_on_a_chain(20_000, 750)));
    assert!(2 * hybrid < alone, "{hybrid} against {alone}");
}

#[test]
fn hybrid_has_balanced_wherever_it_draws_a_second_sample() {
    let mut second_samples = 0;
    for graph in DENSE_FAMILIES.iter().map(|family| family.generate(0.5, 1)) {
        let (network, mut trace) = (graph.flow_network(|_| 1u64).unwrap(), Vec::new());
        let solver = network.solver().strategy(Strategy::Hybrid);
        solver.on_sample(|sample| trace.push(sample)).value(source(), sink()).unwrap();
        assert!(trace.iter().all(|sample| (sample.toggles > 0) == (sample.sample > 1)), "{trace:?}");
        second_samples += usize::from(trace.len() > 1);
    }
    assert!(second_samples >= 2, "{second_samples}");
}

#[test]
#[ignore = "slow"]
fn hybrid_never_loses_much() {
    // The rounds are as poor as on a ladder, and the arcs back call for a batch.
    let two_way_ladder = Builder::make(1, |b| {
        b.ladder(600, 300, 0.8);
        b.block(&(602..1202), &(2..602), 0.4);
    });
    let small_world = Builder::make(1, |b| b.dense(1000, 0.03));
    for graph in
        DENSE_FAMILIES.iter().map(|family| family.generate(0.3, 1)).chain([two_way_ladder, small_world])
    {
        let [hybrid, alone] = work_of_hybrid_and_blocking_flows(&graph);
        // Balancing touches each edge of a sample a few hundred times, so it must be left before samples grow large.
        assert!(hybrid <= alone + alone / 4 + 20 * graph.edge_count() as u64, "{hybrid} against {alone}");
    }
}

/// Dinic's algorithm would scan both cores for each rung.
#[test]
fn a_graph_too_sparse_to_sample_takes_few_scans() {
    let graph = Builder::make(1, |b| b.ladder(3000, 200, 0.003));
    let alone = total_work(&run(&graph, Strategy::BlockingFlow, 1).1);
    for strategy in [Strategy::Hybrid, Strategy::Balanced] {
        let stats = run(&graph, strategy, 1).1;
        assert!(stats.blocking_paths > 0 && 3 * total_work(&stats) < alone, "{alone} against {stats:?}");
        assert_eq!((stats.samples, stats.toggles), (0, 0));
        assert_eq!(stats.whole_samples, u64::from(strategy == Strategy::Balanced));
    }
}

#[test]
fn blocking_flow_takes_few_rounds_on_a_grid() {
    let (value, stats) = run(&Family::named("unit-grid").generate(0.25, 1), Strategy::BlockingFlow, 1);
    assert!(3 * stats.blocking_rounds < value, "{value} paths: {stats:?}");
}

#[test]
fn runs_repeat() {
    let graph = Family::named("unit-one-way").generate(0.03, 1);
    assert_eq!(run(&graph, Strategy::Balanced, 9), run(&graph, Strategy::Balanced, 9));
    assert_ne!(run(&graph, Strategy::Balanced, 9).1, run(&graph, Strategy::Balanced, 10).1);
}
