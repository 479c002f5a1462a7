//! The directed sparsifier.

use crate::common::clustered::{CLUSTERED, MULTIGRAPHS, Trial};
use crate::common::cuts::{all_sets, has, out_and_in, search_worst_error, weighted, worst_error};
use crate::common::families::{Builder, Family, sink, source};
use crate::common::{graph_of, lumpy_edges};
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex, UnGraph};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

#[test]
fn every_cut_of_a_small_multigraph_is_kept() {
    let (mut kept, mut present) = (0, 0);
    for seed in 0..40 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (node_count, epsilon) = (rng.random_range(3..=9), [0.3, 0.5, 0.8][seed as usize % 3]);
        let graph = DiGraph::<(), ()>::from_edges(lumpy_edges(rng, node_count, 12_000));
        let balance = graph.balancing_potentials().unwrap();
        let sparse = graph.sparsifier().epsilon(epsilon).seed(seed).run().unwrap();
        let full = weighted(&graph, balance.weights());
        let sample = weighted(&graph, sparse.edges().filter(|&(edge, _)| balance.weight(edge).is_some()));
        for set in all_sets(node_count as usize) {
            let [exact, estimate] = [&full, &sample].map(|edges| out_and_in(edges, |node| has(set, node)).0);
            assert!((estimate - exact).abs() <= epsilon * exact, "seed {seed}: {estimate} for {exact}");
        }
        (kept, present) = (kept + sample.len(), present + full.len());
    }
    assert!(4 * kept < present, "{kept} of {present}");
}

#[test]
fn a_tiny_even_graph_rarely_fails() {
    let graph =
        DiGraph::<(), ()>::from_edges((0..6000).map(|edge| (edge % 3, (edge + 1 + edge / 3 % 2) % 3)));
    for seed in 0..20 {
        let sample = weighted(&graph, graph.sparsifier().weights(|_| 1.0).seed(seed).run().unwrap().edges());
        assert!(all_sets(3).all(|set| out_and_in(&sample, |node| has(set, node)).0 == 2000.0));
    }
}

#[test]
#[ignore = "slow"]
fn trees_of_parallel_edges_keep_every_cut_exactly() {
    for family in &MULTIGRAPHS[..2] {
        let graph = family.generate(1.0, 1);
        let Trial { sparse, worst_error } = Trial::balanced(&graph, 0.5, 1);
        assert!(worst_error < 1e-9 && sparse.error() == 0.0, "{}: {worst_error}", family.name);
        assert_eq!(sparse.edge_count(), 2 * (graph.node_count() - 1));
        assert_eq!(sparse.stats().edges_merged, graph.edge_count() - sparse.edge_count());
    }
}

#[test]
#[ignore = "slow"]
fn no_cut_found_is_beyond_the_error_reported() {
    let mut sampled = 0;
    for (seed, family) in (0..).zip(CLUSTERED.iter().chain(&MULTIGRAPHS[2..])) {
        let (graph, epsilon) = (family.generate(0.1, seed), [0.5, 0.9][seed as usize % 2]);
        for Trial { sparse, worst_error } in
            [Trial::balanced, Trial::capacities].map(|run| run(&graph, epsilon, seed))
        {
            assert!(
                worst_error <= sparse.error() + 1e-9 && sparse.error() <= epsilon,
                "{}: {worst_error} in {sparse:?}",
                family.name
            );
            sampled += usize::from(worst_error > 0.05);
        }
    }
    assert!(sampled >= 16, "{sampled}");
}

/// Otherwise the test above could not fail.
#[test]
fn the_search_finds_a_hidden_wrong_cut() {
    let is_marked = |node: usize| node * 7 % 10 < 5;
    let pairs = (0..100).flat_map(|u| (0..100).map(move |v| (u, v, 1.0)));
    let full: Vec<_> = pairs.collect();
    let factor = |u: usize, v: usize| if is_marked(u) == is_marked(v) { 1.6 } else { 0.4 };
    let wrong: Vec<_> = full.iter().map(|&(u, v, _)| (u, v, factor(u, v))).collect();
    assert!(worst_error(100, &full, &wrong, &[(0..100).collect()]) < 0.1);
    assert!(search_worst_error(100, &full, &wrong, &mut SmallRng::seed_from_u64(1)) > 0.59);
}

#[test]
fn each_node_keeps_its_weight_in_and_out() {
    let graph = CLUSTERED[4].generate(0.1, 1);
    let sparse = graph.sparsifier().capacities(|edge| *edge.weight()).run().unwrap();
    let full = weighted(&graph, graph.edge_indices().map(|edge| (edge, 1.0)));
    assert!(2 * sparse.edge_count() < graph.edge_count());
    assert!(worst_error(graph.node_count(), &full, &weighted(&graph, sparse.edges()), &[]) < 0.01);
}

#[test]
fn capacities_between_components_keep_their_own_edges() {
    let graph = graph_of(3, &[(0, 1, 1.0), (1, 0, 1.0), (0, 2, 9.0), (1, 2, 9.0)]);
    let by_weights = graph.sparsifier().weights(|edge| *edge.weight()).epsilon(0.01);
    for builder in [by_weights, graph.sparsifier().capacities(|edge| *edge.weight())] {
        let sparse = builder.run().unwrap().to_graph().graph;
        assert_eq!(sparse.max_flow(1.into(), 2.into(), |edge| *edge.weight()).unwrap().value(), 10.0);
    }
}

#[test]
fn flows_are_kept_with_capacities() {
    let rng = &mut SmallRng::seed_from_u64(1);
    for (name, share) in
        [("unit-dense", 0.1), ("unit-one-way", 1.0), ("unit-ladder", 0.2), ("acyclic-dense", 1.0)]
    {
        let graph = Family::named(name).generate(0.05, 1);
        let sparse = graph.sparsifier().capacities(|edge| *edge.weight()).run().unwrap();
        assert!(sparse.edge_count() as f64 <= share * graph.edge_count() as f64, "{name}: {sparse:?}");
        let small = sparse.to_graph().graph;
        let mut node = || NodeIndex::new(rng.random_range(0..graph.node_count()));
        for (s, t) in (0..10).map(|_| (node(), node())).chain([(source(), sink())]).filter(|(s, t)| s != t) {
            let exact = f64::from(graph.max_flow(s, t, |edge| *edge.weight()).unwrap().value());
            let found = small.max_flow(s, t, |edge| *edge.weight()).unwrap().value();
            assert!((found - exact).abs() <= sparse.error() * exact, "{name}: {found} for {exact}");
        }
    }
}

#[test]
fn a_lopsided_graph_keeps_more_and_says_why() {
    let run = |forward: u32, backward: u32| {
        let pairs =
            (0..400).flat_map(|u| (0..400).map(move |v| (u, v, if u < v { forward } else { backward })));
        graph_of(400, &pairs.collect::<Vec<_>>())
            .sparsifier()
            .capacities(|edge| *edge.weight())
            .run()
            .unwrap()
    };
    let [even, leaning, one_way] = [run(1, 1), run(3, 1), run(1000, 1)];
    assert!(even.imbalance() < 1.01 && leaning.imbalance() >= 3.0 && one_way.imbalance() > 100.0);
    assert!(2 * even.edge_count() < leaning.edge_count() && 2 * leaning.edge_count() < one_way.edge_count());
    assert!(even.stats().edges_one_sided == 0 && one_way.stats().edges_one_sided == one_way.edge_count());
}

#[test]
fn infinite_and_tiny_capacities_stay() {
    let special = |u: u32, v: u32| match (u, v) {
        (0, 1) => f64::INFINITY,
        (100, _) | (_, 100) => 1e-200,
        _ => 1e90,
    };
    let pairs = (0..101).flat_map(|u| (0..101).map(move |v| (u, v, special(u, v))));
    let graph = graph_of(101, &pairs.collect::<Vec<_>>());
    let sparse = graph.sparsifier().capacities(|edge| *edge.weight()).run().unwrap();
    assert!(2 * sparse.edge_count() < graph.edge_count());
    assert_eq!(sparse.weight(EdgeIndex::new(1)), Some(f64::INFINITY));
    let (out, _) = out_and_in(&weighted(&graph, sparse.edges()), |node| node == 100);
    assert!((out / 1e-198 - 1.0).abs() < 1e-6, "{out}");
    assert!(matches!(graph.sparsifier().capacities(|_| -1).run(), Err(Error::InvalidCapacity { .. })));
}

#[test]
#[ignore = "slow"]
fn adversarial_cuts_of_large_graphs_are_kept() {
    let planted = Builder::make(1, |b| b.one_way(5, 400, 2, 2.0));
    let others = [("unit-dense", 0.2), ("unit-ladder", 0.2), ("backward-path", 1.0)];
    for graph in
        others.map(|(name, scale)| Family::named(name).generate(scale, 1)).into_iter().chain([planted])
    {
        let (balance, sparse) = (graph.balancing_potentials().unwrap(), graph.directed_sparsifier().unwrap());
        // The generators number the nodes cluster by cluster.
        let by_cluster: Vec<usize> = (0..graph.node_count()).collect();
        let mut by_potential = by_cluster.clone();
        by_potential.sort_by(|&a, &b| {
            balance.potential(NodeIndex::new(a)).partial_cmp(&balance.potential(NodeIndex::new(b))).unwrap()
        });
        let sample = weighted(&graph, sparse.edges().filter(|&(edge, _)| balance.weight(edge).is_some()));
        let error = worst_error(
            graph.node_count(),
            &weighted(&graph, balance.weights()),
            &sample,
            &[by_cluster, by_potential],
        );
        assert!(error <= 0.5 && 2 * sparse.edge_count() < graph.edge_count(), "{error} with {sparse:?}");
    }
}

#[test]
fn light_edges_are_sampled_even_if_heavy_ones_cannot_be() {
    let graph = Builder::make(1, |b| b.one_way(3, 200, 2, 1.5));
    assert!(10 * graph.directed_sparsifier().unwrap().edge_count() < 7 * graph.edge_count());
}

#[test]
#[ignore = "slow"]
fn dense_families_shrink() {
    let units =
        [("unit-dense", 0.04), ("unit-one-way", 0.12)].map(|(name, share)| (Family::named(name), share));
    for (family, share) in units.into_iter().chain([(CLUSTERED[0], 0.4), (CLUSTERED[1], 0.4)]) {
        let (graph, name) = (family.generate(0.5, 7), family.name);
        let kept = graph.sparsifier().seed(7).run().unwrap().edge_count();
        assert!(kept as f64 <= share * graph.edge_count() as f64, "{name}: {kept} of {}", graph.edge_count());
    }
}

/// Some weights are zero, so the edges kept for their weight break components.
#[test]
fn reachability_is_kept_and_repaired() {
    let mut repairs = 0;
    for seed in 0..150 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (node_count, attempts) = (rng.random_range(2..=12), [10, 30, 3000][seed as usize % 3]);
        let mut edges = lumpy_edges(rng, node_count, attempts);
        edges.retain(|&(u, v)| u < v || attempts < 100 || rng.random_bool(0.003));
        let graph = graph_of(
            node_count,
            &edges.into_iter().map(|(u, v)| (u, v, f64::from(rng.random_range(0..4)))).collect::<Vec<_>>(),
        );
        let own = graph.sparsifier().weights(|edge| *edge.weight()).epsilon(0.99).seed(seed).run().unwrap();
        repairs += usize::from(own.stats().edges_repaired > 0);
        for sparse in [own, graph.directed_sparsifier().unwrap()] {
            let view = EdgeFiltered::from_fn(&graph, |edge| sparse.contains(edge.id()));
            for (u, v) in graph.node_indices().flat_map(|u| graph.node_indices().map(move |v| (u, v))) {
                assert_eq!(
                    has_path_connecting(&view, u, v, None),
                    has_path_connecting(&graph, u, v, None),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(repairs > 10);
}

#[test]
fn one_edge_stands_for_each_pair_of_components() {
    let graph =
        DiGraph::<(), ()>::from_edges([(0, 1), (1, 0), (0, 2), (1, 2), (2, 2), (2, 3), (0, 3), (2, 3)]);
    let sparse = graph.directed_sparsifier().unwrap();
    assert!(sparse.edges().map(|(edge, weight)| (edge.index(), weight)).eq([
        (0, 1.0),
        (1, 1.0),
        (2, 2.0),
        (4, 1.0),
        (5, 2.0),
        (6, 1.0)
    ]));

    let subgraph = sparse.to_graph();
    for edge in subgraph.graph.edge_references() {
        let original = subgraph.original_edge(edge.id()).unwrap();
        assert_eq!(
            graph.edge_endpoints(original),
            Some((subgraph.graph[edge.source()], subgraph.graph[edge.target()]))
        );
        assert_eq!(sparse.weight(original), Some(*edge.weight()));
    }
    assert_eq!((subgraph.graph.edge_count(), sparse.weight(EdgeIndex::new(99))), (6, None));
}

#[test]
fn an_undirected_graph_keeps_its_degrees() {
    let graph = UnGraph::<(), ()>::from_edges((0..700).flat_map(|u| (0..u).map(move |v| (u, v))));
    let subgraph =
        graph.directed_sparsifier().unwrap().to_graph().graph.into_edge_type::<petgraph::Undirected>();
    assert!(2 * subgraph.edge_count() < graph.edge_count());
    assert!(
        subgraph.node_indices().all(|node| (subgraph.edges(node).map(|edge| edge.weight()).sum::<f64>()
            / 699.0
            - 1.0)
            .abs()
            < 0.5)
    );
}

#[test]
fn the_seed_decides_the_sample() {
    let graph = Family::named("unit-dense").generate(0.05, 1);
    let [first, again, other] =
        [1, 1, 2].map(|seed| graph.sparsifier().seed(seed).run().unwrap().edges().collect::<Vec<_>>());
    assert!(first == again && first != other);
    assert_eq!(DiGraph::<(), ()>::new().directed_sparsifier().unwrap().edge_count(), 0);
}

#[test]
fn bad_options_are_errors() {
    let graph = graph_of(2, &[(0, 1, ()), (1, 0, ())]);
    for epsilon in [0.0, 1.0, -0.5, f64::NAN] {
        assert!(matches!(
            graph.sparsifier().epsilon(epsilon).run(),
            Err(Error::InvalidArgument { name: "epsilon", .. })
        ));
    }
    assert!(matches!(graph.sparsifier().weights(|_| -1.0).run(), Err(Error::InvalidWeight { .. })));
    assert!(matches!(graph.sparsifier().weights(|_| f64::MAX).run(), Err(Error::WeightRange { .. })));
}

#[test]
fn a_size_takes_the_place_of_epsilon() {
    let graph = DiGraph::<(), ()>::from_edges((0..250).flat_map(|u| (0..250).map(move |v| (u, v))));
    let of_size = |count| graph.sparsifier().max_edges(count).run();
    let errors = [62_500, 20_000, 5_000, 1_500].map(|count| {
        let sparse = of_size(count).unwrap();
        assert!(
            (count * 8 / 10..=count).contains(&sparse.edge_count()),
            "{} for {count}",
            sparse.edge_count()
        );
        sparse.error()
    });
    assert!(errors[0] == 0.0 && errors.is_sorted_by(|fine, coarse| fine < coarse), "{errors:?}");
    assert!(matches!(of_size(400), Err(Error::InvalidArgument { .. })));
}

#[test]
fn base_weights_are_balanced_and_self_loops_stay() {
    let graph = DiGraph::<(), u32>::from_edges([(0, 1, 90), (1, 0, 10), (0, 0, 3), (0, 0, 4), (1, 2, 5)]);
    let balance = graph.balancer().base_weights(|edge| *edge.weight()).run().unwrap();
    let sparse = graph.sparsifier().base_weights(|edge| *edge.weight()).run().unwrap();
    let weights: Vec<f64> = sparse.edges().map(|(_, weight)| weight).collect();
    assert_eq!(weights, [balance.weight(0.into()).unwrap(), 10.0, 7.0, 5.0]);
    assert!(weights[0] <= 20.0);
}
