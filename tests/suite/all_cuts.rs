//! The other minimum cuts between two nodes, against enumeration.

use std::collections::BTreeSet;

use petgraph::graph::{DiGraph, Graph, NodeIndex};
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::EdgeRef;
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::prelude::*;
use proptest::prelude::{any, proptest};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::common::cuts::{all_sets, has};
use crate::common::families::{Family, sink, source};
use crate::common::{STRATEGIES, capacity_out, random_network};

fn check<T: EdgeType>(graph: &Graph<(), f64, T>, seed: u64) {
    let sinks: Vec<NodeIndex> = graph.node_indices().skip(1).take(1 + seed as usize / 8 % 2).collect();
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let Ok(flow) = network.solver().strategy(STRATEGIES[seed as usize % 6]).max_flow(source(), &sinks) else {
        return;
    };
    let parts = |&set: &u32| has(set, 0) && !sinks.iter().any(|sink| has(set, sink.index()));
    let is_least = |&set: &u32| capacity_out(graph, |node| has(set, node.index())) == flow.value();
    let cuts: Vec<u32> = all_sets(graph.node_count()).filter(parts).filter(is_least).collect();

    let [smallest, largest] = [|a, b| a & b, |a, b| a | b]
        .map(|merge: fn(u32, u32) -> u32| cuts.iter().copied().reduce(merge).unwrap());
    for (cut, set) in [(flow.min_cut(), smallest), (&flow.min_cut_nearest_sink(), largest)] {
        assert!(cut.source_side().eq(graph.node_indices().filter(|node| has(set, node.index()))));
        assert!(cut.sink_side().eq(graph.node_indices().filter(|node| !has(set, node.index()))));
        assert_eq!(cut.edges().map(|edge| graph[edge]).sum::<f64>(), cut.capacity());
    }
    let edges_in = |at_least: usize| {
        let cuts = &cuts;
        graph.edge_references().filter(move |edge| {
            let [u, v] = [edge.source().index(), edge.target().index()];
            let crosses = |&&set: &&u32| has(set, u) != has(set, v) && (has(set, u) || !graph.is_directed());
            *edge.weight() > 0.0 && cuts.iter().filter(crosses).count() >= at_least
        })
    };
    assert!(flow.edges_in_some_min_cut().eq(edges_in(1).map(|edge| edge.id())));
    assert!(flow.edges_in_every_min_cut().eq(edges_in(cuts.len()).map(|edge| edge.id())));

    let edges_of = |&set: &u32| {
        let crosses =
            |[u, v]: [usize; 2]| has(set, u) != has(set, v) && (has(set, u) || !graph.is_directed());
        let edges =
            graph.edge_references().filter(|edge| crosses([edge.source().index(), edge.target().index()]));
        edges.map(|edge| edge.id()).filter(|&edge| graph[edge] > 0.0).collect()
    };
    let distinct: BTreeSet<Vec<_>> = cuts.iter().map(edges_of).collect();
    let mut listed: Vec<Vec<_>> =
        flow.min_cuts().map(|cut| cut.edges().filter(|&edge| graph[edge] > 0.0).collect()).collect();
    listed.sort();
    assert_eq!(listed, Vec::from_iter(distinct));
    assert!(flow.min_cuts().next().unwrap().source_side().eq(flow.min_cut().source_side()));
}

/// With node capacities: the cut's capacity adds up, and the two lists say what a change does.
fn check_split<T: EdgeType>(graph: &Graph<(), f64, T>) {
    let of_node = |node: NodeIndex| (node.index() % 4) as f64;
    let solve = |changed, by: f64| {
        let of_edge = |edge: petgraph::graph::EdgeReference<f64>| {
            edge.weight() + if Some(edge.id()) == changed { by } else { 0.0 }
        };
        graph.flow_network_with_node_capacities(of_edge, of_node).unwrap().solver().max_flow(source(), sink())
    };
    let Ok(flow) = solve(None, 0.0) else { return };
    let cut = flow.min_cut_nearest_sink();
    assert_eq!(
        cut.edges().map(|edge| graph[edge]).chain(cut.nodes().map(of_node)).sum::<f64>(),
        flow.value()
    );
    assert_eq!(cut.source_side().chain(cut.nodes()).chain(cut.sink_side()).count(), graph.node_count());
    assert!(cut.contains(source()) && cut.sink_side().any(|node| node == sink()));
    let (mut listed, mut some) = (BTreeSet::new(), BTreeSet::new());
    for cut in flow.min_cuts() {
        let edges: Vec<_> = cut.edges().filter(|&edge| graph[edge] > 0.0).collect();
        let nodes: Vec<_> = cut.nodes().filter(|&node| of_node(node) > 0.0).collect();
        assert_eq!(
            cut.edges().map(|edge| graph[edge]).chain(cut.nodes().map(of_node)).sum::<f64>(),
            flow.value()
        );
        some.extend(edges.iter().copied());
        assert!(listed.insert((edges, nodes)));
    }
    assert!(flow.edges_in_some_min_cut().eq(some));
    let changing = |by: f64| {
        let (solve, value) = (&solve, flow.value());
        graph
            .edge_indices()
            .filter(move |&edge| graph[edge] > 0.0 && solve(Some(edge), by).unwrap().value() != value)
    };
    assert!(
        flow.edges_in_some_min_cut().eq(changing(-0.125))
            && flow.edges_in_every_min_cut().eq(changing(0.125))
    );
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn all_minimum_cuts_are_described(seed in any::<u64>()) {
        let graph = random_network(&mut SmallRng::seed_from_u64(seed));
        check(&graph, seed);
        check_split(&graph);
        let graph = graph.into_edge_type::<Undirected>();
        check(&graph, seed);
        check_split(&graph);
    }
}

/// Samples and folded terminals keep their flows in forms of their own.
#[test]
fn every_form_of_a_network_gives_the_same_cuts() {
    for name in ["unit-dense", "unit-bipartite", "vision-2d"] {
        let network = Family::named(name).generate(0.03, 1).flow_network(|edge| *edge.weight()).unwrap();
        let [auto, plain] = [STRATEGIES[0], STRATEGIES[1]]
            .map(|strategy| network.solver().strategy(strategy).max_flow(source(), sink()).unwrap());
        assert!(auto.min_cut_nearest_sink().sink_side().eq(plain.min_cut_nearest_sink().sink_side()));
        assert!(auto.edges_in_some_min_cut().eq(plain.edges_in_some_min_cut()));
        assert!(auto.edges_in_every_min_cut().eq(plain.edges_in_every_min_cut()));
        assert!(auto.edges_in_some_min_cut().count() >= auto.min_cut().edges().count());
    }
}

#[test]
fn a_node_of_the_cut_is_on_neither_side() {
    let path = DiGraphMap::<char, ()>::from_edges([('s', 'a'), ('a', 'b'), ('b', 't')]);
    let flow =
        path.flow_network_with_node_capacities(|_| 2, |_| 1).unwrap().solver().max_flow('s', 't').unwrap();
    assert!(flow.min_cut().nodes().eq(['a']) && flow.min_cut().sink_side().eq(['b', 't']));
    assert!(
        flow.min_cut_nearest_sink().nodes().eq(['b']) && flow.min_cut_nearest_sink().sink_side().eq(['t'])
    );
}

/// There are 2¹⁰⁰ sets of edges, and far more sides, since each dead end may lie on either.
#[test]
fn cuts_are_listed_lazily_and_dead_ends_add_none() {
    let paths = |count: u32| (2..count + 2).flat_map(|node| [(0, node), (node, 1)]);
    let dead_ends = (200..300).map(|node| (node, 0));
    for (count, expected) in [(3, 8), (100, 1000)] {
        let graph = DiGraph::<(), ()>::from_edges(paths(count).chain(dead_ends.clone()));
        assert_eq!(
            graph.balanced_max_flow(source(), sink()).unwrap().min_cuts().take(1000).count(),
            expected
        );
    }
}
