//! Balancing potentials and the most one-sided cut.

use crate::common::cuts::{self, Weighted, weighted};
use crate::common::families::{FAMILIES, Family, HARD_FAMILIES};
use crate::common::{graph_of, lumpy_edges};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Balance, Error, most_one_sided_cut};
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

/// Weights over up to twelve orders of magnitude, and a few zeros.
fn random_graph(rng: &mut SmallRng) -> DiGraph<(), f64> {
    let (node_count, orders) = (rng.random_range(1..=9), [0.0, 1.0, 6.0][rng.random_range(0..3)]);
    let attempts = rng.random_range(0..70);
    let edges = lumpy_edges(rng, node_count, attempts);
    let weight = |rng: &mut SmallRng| {
        if rng.random_bool(0.05) { 0.0 } else { 10f64.powf(orders * rng.random_range(-1.0..1.0)) }
    };
    graph_of(node_count, &edges.into_iter().map(|(u, v)| (u, v, weight(rng))).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn every_cut_is_balanced(seed in any::<u64>()) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (graph, target) = (random_graph(rng), [1.001, 1.2, 2.0, 50.0][rng.random_range(0..4)]);
        let balance = graph.balancer().base_weights(|edge| *edge.weight()).imbalance(target).run().unwrap();
        let exact = cuts::imbalance(graph.node_count(), &weighted(&graph, balance.weights()));
        assert!(exact <= balance.imbalance() * (1.0 + 1e-14) && balance.imbalance() <= target);

        let y = |node| balance.potential(node).unwrap();
        for edge in graph.edge_references() {
            let [from, to] = [edge.source(), edge.target()].map(|node| balance.component(node).unwrap());
            let formula = edge.weight() * (1.0 / (1.0 + (y(edge.target()) - y(edge.source())).max(0.0)));
            assert_eq!(balance.weight(edge.id()), (from == to).then_some(formula));
            assert_eq!(balance.edges_between_components().any(|id| id == edge.id()), from != to);
            assert!(from <= to || *edge.weight() == 0.0);
        }
        let components = kosaraju_scc(&graph.filter_map(|_, _| Some(()), |_, &weight| (weight > 0.0).then_some(())));
        assert_eq!(balance.component_count(), components.len());
        for nodes in components {
            assert!(nodes.iter().all(|&node| balance.component(node) == balance.component(nodes[0])));
            assert_eq!(nodes.into_iter().map(y).reduce(f64::min), Some(0.0));
        }
    }

    #[test]
    fn the_most_one_sided_cut_is_exact(seed in any::<u64>()) {
        let graph = random_graph(&mut SmallRng::seed_from_u64(seed));
        let edges = weighted(&graph, graph.edge_references().map(|edge| (edge.id(), *edge.weight())));
        let exact = cuts::imbalance(graph.node_count(), &edges);
        let found = most_one_sided_cut(&graph, |edge| *edge.weight()).unwrap();
        assert_eq!(found.is_some(), exact > 0.0);
        if let Some(cut) = found {
            assert_eq!(cuts::out_and_in(&edges, |node| cut.nodes.contains(&NodeIndex::new(node))), (cut.weight_out, cut.weight_in));
            assert!([cut.ratio(), cut.weight_out / cut.weight_in].iter().all(|&ratio| ratio == exact || (ratio / exact - 1.0).abs() < 1e-12));
        }
    }
}

/// Hoffman's theorem, by way of `max_flow` with floats: some circulation lies between w and βw.
fn has_circulation(node_count: usize, edges: &[Weighted], beta: f64) -> bool {
    let mut surplus = vec![0.0; node_count];
    let mut arcs: Vec<(u32, u32, f64)> = Vec::new();
    for &(u, v, weight) in edges {
        surplus[u] -= weight;
        surplus[v] += weight;
        arcs.push((u as u32, v as u32, (beta - 1.0) * weight));
    }
    let (source, sink) = (node_count as u32, node_count as u32 + 1);
    arcs.extend((0..).zip(&surplus).map(|(node, &surplus)| {
        if surplus > 0.0 { (source, node, surplus) } else { (node, sink, -surplus) }
    }));
    let flow = graph_of(sink + 1, &arcs).max_flow(source.into(), sink.into(), |edge| *edge.weight()).unwrap();
    flow.value() >= surplus.iter().filter(|&&surplus| surplus > 0.0).sum::<f64>() - 1e-6
}

#[test]
#[ignore = "slow"]
fn a_circulation_confirms_balance_on_every_family() {
    for family in FAMILIES.iter().filter(|family| family.is_unit()).chain(&HARD_FAMILIES) {
        let graph = family.generate(0.03, 2);
        for target in [2.0, 1.01] {
            let balance = graph.balancer().imbalance(target).run().unwrap();
            let edges = weighted(&graph, balance.weights());
            assert!(balance.imbalance() <= target && balance.cycles() <= 30, "{}: {balance:?}", family.name);
            assert!(has_circulation(graph.node_count(), &edges, balance.imbalance()), "{}", family.name);
        }
    }
    let lopsided = HARD_FAMILIES[0].generate(0.03, 2);
    assert!(!has_circulation(
        lopsided.node_count(),
        &weighted(&lopsided, lopsided.edge_indices().map(|edge| (edge, 1.0))),
        2.0
    ));
}

#[test]
#[ignore = "slow"]
fn base_weights_over_twelve_orders_of_magnitude_are_balanced() {
    for seed in 0..400 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let ring = (0..100).map(|node| (node, (node + 1) % 100));
        let graph = DiGraph::<(), ()>::from_edges(lumpy_edges(rng, 100, 200).into_iter().chain(ring));
        let balancer = graph.balancer().base_weights(|_| 10f64.powf(rng.random_range(-6.0..6.0)));
        assert!(balancer.imbalance([2.0, 1.001][seed as usize % 2]).run().is_ok(), "seed {seed}");
    }
}

#[test]
fn a_longer_chain_needs_no_more_cycles() {
    let [short, long] =
        [0.03, 0.3].map(|scale| HARD_FAMILIES[1].generate(scale, 1).balancing_potentials().unwrap().cycles());
    assert!(long <= short + 2, "{short} then {long}");
}

#[test]
#[ignore = "slow"]
fn a_long_path_with_arcs_back_needs_few_cycles() {
    for name in
        ["path-random-back", "path-near-back", "path-any-scale-back", "path-reset", "cliques-random-back"]
    {
        let cycles = Family::named(name).generate(1.0, 3).balancing_potentials().unwrap().cycles();
        assert!(cycles <= 4, "{name}: {cycles}");
    }
}

#[test]
fn balanced_graphs_are_left_alone() {
    let is_flat = |balance: Balance<NodeIndex, EdgeIndex>| {
        balance.imbalance() == 1.0
            && balance.potentials().all(|(_, y)| y == 0.0)
            && balance.weights().all(|(_, weight)| weight == 1.0)
    };
    let ring = [(0, 1, ()), (1, 2, ()), (2, 0, ()), (2, 3, ())];
    for graph in [graph_of(0, &[]), graph_of(1, &[]), graph_of(1, &[(0, 0, ())]), graph_of(4, &ring)] {
        assert!(is_flat(graph.balancing_potentials().unwrap()));
    }
    let undirected = UnGraph::<(), ()>::from_edges([(0, 1), (0, 1), (0, 2)]);
    assert_eq!(undirected.balancing_potentials().unwrap().weights().count(), 3);
    assert!(is_flat(undirected.balancing_potentials().unwrap()));
    let cut = most_one_sided_cut(&undirected, |_| 1.0).unwrap().unwrap();
    assert_eq!((cut.ratio(), cut.weight_out, cut.weight_in), (1.0, 3.0, 3.0));
}

#[test]
fn results_repeat() {
    let graph = FAMILIES[0].generate(0.01, 1);
    assert!(
        graph
            .balancing_potentials()
            .unwrap()
            .potentials()
            .eq(graph.balancing_potentials().unwrap().potentials())
    );
}

#[test]
fn bad_options_are_errors() {
    let graph = graph_of(2, &[(0, 1, ()), (1, 0, ())]);
    for target in [1.0, 0.5, -2.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            graph.balancer().imbalance(target).run(),
            Err(Error::InvalidArgument { name: "imbalance", .. })
        ));
    }
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(graph.balancer().base_weights(|_| weight).run(), Err(Error::InvalidWeight { .. })));
        assert!(matches!(most_one_sided_cut(&graph, |_| weight), Err(Error::InvalidWeight { .. })));
    }
}

#[test]
fn extreme_weights_give_an_answer_or_an_error() {
    let run = |heavy: f64, light: f64| {
        graph_of(2, &[(0, 1, heavy), (1, 0, light)]).balancer().base_weights(|edge| *edge.weight()).run()
    };
    for (heavy, light) in [(1e300, 1e290), (1e-290, 1e-300), (1e20, 1e-20), (1e40, 1e-40)] {
        let potential = run(heavy, light).unwrap().potential(1.into()).unwrap();
        assert!((0.5..=2.0).contains(&(potential * light / heavy)), "{heavy} {light}: {potential}");
    }
    assert!(matches!(run(1e300, 1e-300), Err(Error::WeightRange { .. })));
}

#[test]
fn an_unreachable_target_reports_the_bound_reached() {
    let result = HARD_FAMILIES[1].generate(0.005, 1).balancer().imbalance(1.0 + f64::EPSILON).run();
    assert!(
        matches!(result, Err(Error::ImbalanceNotReached { reached, .. }) if reached > 1.0 && reached < 1.001),
        "{result:?}"
    );
}
