//! All traits on every kind of petgraph graph, on graphs dense enough that samples drop arcs.

use std::fmt::Debug;
use std::hash::Hash;

use crate::common::flows::Problem;
use crate::common::{STRATEGIES, lumpy_edges};
use petgraph::adj::List;
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, Frozen, NodeIndex, UnGraph};
use petgraph::graphmap::{DiGraphMap, UnGraphMap};
use petgraph::matrix_graph::{DiMatrix, UnMatrix};
use petgraph::stable_graph::{StableDiGraph, StableUnGraph};
use petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered, Reversed, UndirectedAdaptor};
use petgraph::{Directed, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, Role, Strategy, most_one_sided_cut};
use proptest::prelude::{any, proptest};
use rand::SeedableRng;
use rand::rngs::SmallRng;

const NODES: u32 = 48;

fn check<G>(graph: G, source: G::NodeId, sink: G::NodeId, seed: u64)
where
    G: InputGraph<NodeId: Ord + Debug, EdgeId: Ord + Hash + Debug>,
{
    let network = graph.flow_network(|_| 1u32).unwrap();
    let flow = graph.edge_disjoint_paths(source, sink).unwrap();
    // An undirected `Csr` lists each edge twice, and the result once.
    let listed_once =
        |problem: &mut Problem<_, _>| problem.retain_edges(&|id| flow.edge_flow(id).unwrap().id == id);
    let mut unit = Problem::new(graph, &[source], &[sink], |_| 1);
    listed_once(&mut unit);
    unit.check_maximum(&flow);
    assert_eq!(flow.value() as i128, unit.ford_fulkerson());
    for strategy in STRATEGIES {
        let flow = network.solver().strategy(strategy).seed(seed).max_flow(source, sink).unwrap();
        unit.check_maximum(&flow);
        if strategy == Strategy::Balanced && flow.value() > 0 {
            assert_eq!((flow.stats().whole_samples, flow.stats().samples > 0), (0, true));
        }
    }

    let capacity =
        |edge: G::EdgeRef| (graph.to_index(edge.source()) * graph.to_index(edge.target()) % 7) as i128 + 1;
    let mut weighted = Problem::new(graph, &[source], &[sink], capacity);
    listed_once(&mut weighted);
    let mut calls = 0;
    let counted = |edge| {
        calls += 1;
        capacity(edge)
    };
    weighted.check_maximum(&graph.max_flow(source, sink, counted).unwrap());
    assert_eq!(calls, weighted.edges.len());

    let balance = graph.balancing_potentials().unwrap();
    assert_eq!(balance.potentials().count(), graph.node_identifiers().count());
    let worst = most_one_sided_cut(graph, |edge| balance.weight(edge.id()).unwrap_or(0.0)).unwrap().unwrap();
    assert!(worst.ratio() <= balance.imbalance() && balance.imbalance() <= 2.0);

    let sparse = graph.directed_sparsifier().unwrap();
    assert_eq!(sparse.to_graph().graph.node_count(), graph.node_identifiers().count());
    assert!(sparse.edge_count() > 0 && sparse.edges().all(|(id, _)| sparse.contains(id)));

    let (cut, clusters) = (graph.sparse_cut().unwrap().unwrap(), graph.strong_clusters(0.0).unwrap());
    assert!(cut.edges().len() > 0 && cut.edges().all(|id| unit.edges.contains(&id)));
    assert_eq!((clusters.cluster_count(), clusters.back_edges().len()), (balance.component_count(), 0));

    let ranking = graph.ranking().unwrap();
    assert_eq!(ranking.nodes().len(), graph.node_identifiers().count());
    assert!(ranking.feedback_edges().all(|id| unit.edges.contains(&id)) && ranking.feedback_weight() > 0.0);
    check_connectivity(graph, source, sink);
}

/// What is built on flows, against plain flows in the same graph.
fn check_connectivity<G>(graph: G, source: G::NodeId, sink: G::NodeId)
where
    G: InputGraph<NodeId: Ord + Debug, EdgeId: Ord + Hash + Debug>,
{
    let network = graph.flow_network(|_| 1usize).unwrap();
    let (mut solver, mut live) = (network.solver(), network.incremental(source, sink).unwrap());
    let value = solver.value(source, sink).unwrap();
    let pairs = graph
        .node_identifiers()
        .filter(|&node| node != source)
        .flat_map(|node| [(source, node), (node, source)]);
    let least = pairs.map(|(s, t)| solver.value(s, t).unwrap()).min().unwrap();
    assert_eq!(
        (graph.edge_connectivity(), graph.global_min_cut(|_| 1).unwrap().edges().len()),
        (Ok(least), least)
    );
    let tree = graph.gomory_hu_tree(|_| 1).and_then(|tree| tree.value(source, sink));
    assert_eq!(tree, if graph.is_directed() { Err(Error::NeedsUndirected) } else { Ok(value) });
    assert!(
        (1..=graph.node_disjoint_paths(source, sink).unwrap().value())
            .contains(&graph.node_connectivity().unwrap())
    );

    let role = |amount: usize| {
        move |node| {
            if node == source {
                Role::Supply(amount)
            } else if node == sink {
                Role::Demand(amount)
            } else {
                Role::Transit
            }
        }
    };
    assert_eq!(graph.max_flow_with_limits(|_| 1, role(value + 5)).unwrap().value(), value);
    assert_eq!(graph.feasible_flow(|_| 0..=1, role(value + 5)).unwrap().obstacle().unwrap().amount, 5);
    let cheapest = graph.min_cost_max_flow(source, sink, |_| 1usize, |_| 1usize).unwrap();
    let length: usize = cheapest.paths().map(|path| path.edges().len()).sum();
    assert_eq!((cheapest.value(), cheapest.cost()), (value, length));
    assert!(matches!(graph.bipartite_matching(|node| node == source), Err(Error::EdgeWithinSide(_))));

    let edge = live.min_cut().unwrap().edges().next().unwrap();
    live.set_capacity(edge, 0).unwrap();
    assert_eq!(live.value(), Ok(value - 1));
}

fn edges_for(seed: u64) -> Vec<(u32, u32)> {
    let mut rng = SmallRng::seed_from_u64(seed);
    // A band round all nodes keeps the graph dense and strongly connected.
    let mut edges = lumpy_edges(&mut rng, NODES, 3000);
    edges.extend((0..NODES).flat_map(|u| (1..8).map(move |step| (u, (u + step) % NODES))));
    edges
}

proptest! {
    #![proptest_config(crate::common::seeded(8))]

    #[test]
    fn graph_and_stable_graph(seed in any::<u64>()) {
        let (edges, s, t) = (edges_for(seed), NodeIndex::new(1), NodeIndex::new(2));
        check(&DiGraph::<(), ()>::from_edges(&edges), s, t, seed);
        check(&UnGraph::<(), String>::from_edges(&edges), s, t, seed);
        let (mut directed, mut undirected) = (StableDiGraph::<(), ()>::from_edges(&edges), StableUnGraph::<(), ()>::from_edges(&edges));
        for hole in [0, 7, NODES - 1] {
            directed.remove_node(hole.into());
            undirected.remove_node(hole.into());
        }
        check(&directed, s, t, seed);
        check(&undirected, s, t, seed);
    }

    #[test]
    fn graph_map(seed in any::<u64>()) {
        let edges: Vec<(i64, i64)> = edges_for(seed).into_iter().map(|(u, v)| (-i64::from(u), -i64::from(v))).collect();
        check(&DiGraphMap::<i64, ()>::from_edges(&edges), -1, -2, seed);
        check(&UnGraphMap::<i64, ()>::from_edges(&edges), -1, -2, seed);
    }

    #[test]
    fn matrix_graph(seed in any::<u64>()) {
        let (mut directed, mut undirected) = (DiMatrix::<(), ()>::default(), UnMatrix::<(), ()>::default());
        let nodes: Vec<_> = (0..NODES).map(|_| (directed.add_node(()), undirected.add_node(())).0).collect();
        for (u, v) in edges_for(seed) {
            directed.update_edge(nodes[u as usize], nodes[v as usize], ());
            undirected.update_edge(nodes[u as usize], nodes[v as usize], ());
        }
        directed.remove_node(nodes[5]);
        check(&directed, nodes[1], nodes[2], seed);
        check(Reversed(&directed), nodes[1], nodes[2], seed);
        check(UndirectedAdaptor(&directed), nodes[1], nodes[2], seed);
        check(&undirected, nodes[1], nodes[2], seed);
    }

    #[test]
    fn csr_and_list(seed in any::<u64>()) {
        let mut directed = Csr::<(), (), Directed>::with_nodes(NODES as usize);
        let (mut undirected, mut list) = (Csr::<(), (), Undirected>::with_nodes(NODES as usize), List::<()>::new());
        (0..NODES).for_each(|_| _ = list.add_node());
        for (u, v) in edges_for(seed) {
            directed.add_edge(u, v, ());
            undirected.add_edge(u, v, ());
            list.add_edge(u, v, ());
        }
        check(&directed, 1, 2, seed);
        check(&undirected, 1, 2, seed);
        check(&list, 1, 2, seed);
    }

    #[test]
    fn adaptors(seed in any::<u64>()) {
        let (graph, s, t) = (DiGraph::<(), ()>::from_edges(edges_for(seed)), NodeIndex::new(1), NodeIndex::new(2));
        check(Reversed(&graph), s, t, seed);
        check(UndirectedAdaptor(&graph), s, t, seed);
        check(&NodeFiltered::from_fn(&graph, |node| node.index() % 9 != 0), s, t, seed);
        check(&EdgeFiltered::from_fn(&graph, |edge| edge.id().index() % 5 != 0), s, t, seed);
        check(&Frozen::new(&mut &graph), s, t, seed);
    }
}
