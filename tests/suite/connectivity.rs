//! Global cuts, node cuts, disjoint paths and cut trees, against enumeration and plain flows.

use std::collections::BTreeSet;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, Graph, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::common::cuts::{all_sets, has};
use crate::common::{capacity_out, graph_of, random_network};

/// A ring, a torus or a few random groups, of up to 400 nodes. The least cut is seldom a single node.
fn larger_network(rng: &mut SmallRng) -> DiGraph<(), f64> {
    let (side, kind, heaviest) =
        (rng.random_range(4..20u32), rng.random_range(0..4), [1, 3, 100][rng.random_range(0..3)]);
    let (node_count, mut edges) = (side * side, Vec::new());
    for node in 0..node_count {
        let heads = match kind {
            0 => (1..4).map(|step| node + step).chain([node + node_count - 1]).collect(),
            1 => vec![node + side, node + node_count - side, node + 1, node + node_count - 1],
            2 => {
                (1..5).map(|_| node / side * side + rng.random_range(0..side + 1)).chain([node + 1]).collect()
            }
            _ => vec![node + 1, node * 7 + 1, node * 11 + 2, node * 13],
        };
        for head in heads.into_iter().map(|head| head % node_count) {
            let is_across = (2 * node < node_count) != (2 * head < node_count);
            let capacity = f64::from(rng.random_range(1..=heaviest));
            edges.push((
                node,
                head,
                if is_across && rng.random_bool(0.9) { capacity / 32.0 } else { capacity },
            ));
        }
    }
    graph_of(node_count, &edges)
}

fn check_global_cut<T: EdgeType>(graph: &Graph<(), f64, T>, least: f64) {
    let cut = match graph.global_min_cut(|edge| *edge.weight()) {
        Err(Error::Unbounded) => return assert!(least.is_infinite()),
        cut => cut.unwrap(),
    };
    assert_eq!(
        [
            cut.capacity(),
            capacity_out(graph, |node| cut.contains(node)),
            cut.edges().map(|edge| graph[edge]).sum()
        ],
        [least; 3]
    );
    let sizes = [cut.source_side().count(), cut.sink_side().count()];
    assert!(sizes[0] > 0 && sizes[1] > 0 && sizes[0] + sizes[1] == graph.node_count());
}

fn least_by_enumeration<T: EdgeType>(graph: &Graph<(), f64, T>) -> f64 {
    all_sets(graph.node_count())
        .map(|set| capacity_out(graph, |node| has(set, node.index())))
        .fold(f64::INFINITY, f64::min)
}

fn least_by_flows<T: EdgeType>(graph: &Graph<(), f64, T>) -> f64 {
    let (network, root) = (graph.flow_network(|edge| *edge.weight()).unwrap(), NodeIndex::new(0));
    let mut solver = network.solver();
    let pairs = graph.node_indices().skip(1).flat_map(|node| [(root, node), (node, root)]);
    pairs.map(|(s, t)| solver.value(s, t).unwrap()).fold(f64::INFINITY, f64::min)
}

fn is_apart_without<T: EdgeType>(graph: &Graph<(), f64, T>, is_removed: impl Fn(NodeIndex) -> bool) -> bool {
    kosaraju_scc(&graph.filter_map(|node, _| (!is_removed(node)).then_some(()), |_, _| Some(()))).len() > 1
}

fn check_node_cut<T: EdgeType>(graph: &Graph<(), f64, T>, least: Option<usize>) {
    let cut = graph.min_node_cut().unwrap();
    assert_eq!(cut.as_ref().map(Vec::len), least);
    assert!(cut.is_none_or(|nodes| is_apart_without(graph, |node| nodes.contains(&node))));
    assert_eq!(graph.node_connectivity(), Ok(least.unwrap_or(graph.node_count() - 1)));
}

fn check_small<T: EdgeType>(graph: &Graph<(), f64, T>) {
    check_global_cut(graph, least_by_enumeration(graph));
    assert_eq!(
        graph.edge_connectivity().unwrap() as f64,
        least_by_enumeration(&graph.map(|_, _| (), |_, _| 1.0))
    );
    let separators =
        (0..1u32 << graph.node_count()).filter(|&set| is_apart_without(graph, |node| has(set, node.index())));
    check_node_cut(graph, separators.map(|set| set.count_ones() as usize).min());

    let (s, t) = (NodeIndex::new(0), NodeIndex::new(1));
    let disjoint = graph.node_disjoint_paths(s, t).unwrap();
    let (mut inner, mut edges) = (BTreeSet::new(), BTreeSet::new());
    for path in disjoint.paths() {
        let nodes = path.nodes();
        assert!(
            nodes[0] == s
                && nodes[nodes.len() - 1] == t
                && nodes[1..nodes.len() - 1].iter().all(|&node| inner.insert(node))
        );
        for (&edge, step) in path.edges().iter().zip(nodes.windows(2)) {
            assert!(
                edges.insert(edge)
                    && graph.edges_connecting(step[0], step[1]).any(|found| found.id() == edge)
            );
        }
    }
    let direct: Vec<_> = graph.edges_connecting(s, t).map(|edge| edge.id()).collect();
    assert_eq!(disjoint.value(), disjoint.separator().len() + direct.len());
    let rest = graph.filter_map(
        |node, _| (!disjoint.separator().contains(&node)).then_some(()),
        |edge, _| (!direct.contains(&edge)).then_some(()),
    );
    assert!(!petgraph::algo::has_path_connecting(&rest, s, t, None));
}

fn check_tree(graph: &UnGraph<(), f64>, step: usize) {
    let (tree, network) = (
        graph.gomory_hu_tree(|edge| *edge.weight()).unwrap(),
        graph.flow_network(|edge| *edge.weight()).unwrap(),
    );
    assert_eq!(tree.edges().len(), graph.node_count() - 1);
    assert!(
        tree.edges()
            .all(|edge| tree.value(edge.child, edge.parent).unwrap_or(f64::INFINITY) == edge.capacity)
    );
    let (mut solver, k) = (network.solver(), tree.edges().next().map_or(1.0, |edge| edge.capacity));
    let classes = tree.components(k);
    assert_eq!(classes.iter().map(Vec::len).sum::<usize>(), graph.node_count());
    let class_of = |node| classes.iter().position(|class| class.contains(&node)).unwrap();
    for (u, v) in graph.node_indices().flat_map(|u| graph.node_indices().map(move |v| (u, v))).step_by(step) {
        assert_eq!(tree.value(u, v), solver.value(u, v));
        assert_eq!(class_of(u) == class_of(v), tree.value(u, v).unwrap_or(f64::INFINITY) >= k);
        if let Ok(side) = tree.source_side(u, v) {
            let side: BTreeSet<NodeIndex> = side.into_iter().collect();
            assert!(side.contains(&u) && !side.contains(&v));
            assert_eq!(Ok(capacity_out(graph, |node| side.contains(&node))), tree.value(u, v));
        }
    }
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn small_graphs_agree_with_enumeration(seed in any::<u64>()) {
        let graph = random_network(&mut SmallRng::seed_from_u64(seed));
        check_small(&graph);
        let mut symmetric = graph.clone();
        symmetric.extend_with_edges(graph.edge_references().map(|edge| (edge.target(), edge.source(), *edge.weight())));
        check_global_cut(&symmetric, least_by_enumeration(&symmetric));
        let graph = graph.into_edge_type::<Undirected>();
        check_small(&graph);
        check_tree(&graph, 1);
    }
}

proptest! {
    #![proptest_config(crate::common::seeded(60))]

    #[test]
    #[ignore = "slow"]
    fn larger_graphs_agree_with_flows(seed in any::<u64>()) {
        let graph = larger_network(&mut SmallRng::seed_from_u64(seed));
        check_global_cut(&graph, least_by_flows(&graph));
        let graph = graph.into_edge_type::<Undirected>();
        check_global_cut(&graph, least_by_flows(&graph));
        check_tree(&graph, 97);
    }

    /// Two random halves share a few nodes, so that fans must be rerouted.
    #[test]
    fn node_cuts_agree_with_flows(seed in any::<u64>()) {
        fn check<T: EdgeType>(graph: &Graph<(), f64, T>) {
            let network = graph.flow_network_with_node_capacities(|_| 2usize, |_| 1).unwrap();
            let (mut solver, nodes) = (network.solver(), graph.node_indices());
            let pairs = nodes.clone().flat_map(|u| nodes.clone().map(move |v| (u, v)));
            let apart = pairs.filter(|&(u, v)| u != v && !graph.contains_edge(u, v));
            check_node_cut(graph, apart.map(|(u, v)| solver.value(u, v).unwrap()).min());
        }
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (shared, density) = (rng.random_range(0..7), rng.random_range(0.2..0.6));
        let pairs = (0..44).flat_map(|u| (0..44).map(move |v| (u, v, 1.0)));
        let edges = pairs.filter(|&(u, v, _)| (u < 20 + shared || v >= 20) && rng.random_bool(density));
        let mut edges: Vec<_> = edges.collect();
        check(&graph_of(44, &edges));
        edges.retain(|&(u, v, _)| u > v);
        check(&graph_of(44, &edges).into_edge_type::<Undirected>());

        // On a ring, each fan takes over paths that go all the way round.
        let mut names: Vec<u32> = (0..44).collect();
        rand::seq::SliceRandom::shuffle(&mut names[..], rng);
        let pinches = [rng.random_range(0..44), rng.random_range(0..44)];
        let band = (0..44).flat_map(|u| (1..8).map(move |step| (u, (u + step) % 44, step)));
        let kept = band.filter(|&(u, _, step)| rng.random_bool(if pinches.iter().any(|pinch| (u + 1..=u + step).contains(pinch)) { 0.25 } else { 0.9 }));
        let ring = graph_of(44, &kept.map(|(u, v, _)| (names[u], names[v], 1.0)).collect::<Vec<_>>());
        check(&ring);
        check(&ring.into_edge_type::<Undirected>());
    }
}

#[test]
fn two_tori_part_at_their_bridges() {
    let torus = |first: u32| {
        (0..900).flat_map(move |node| {
            [(node + 30) % 900, node / 30 * 30 + (node + 1) % 30].map(|head| (first + node, first + head))
        })
    };
    let bridges = [(0, 900), (100, 1300), (555, 1700)];
    let cut = UnGraph::<(), ()>::from_edges(torus(0).chain(torus(900)).chain(bridges))
        .global_min_cut(|_| 1)
        .unwrap();
    assert_eq!((cut.capacity(), cut.source_side().count()), (3, 900));
    assert_eq!(cut.stats().whole_flows, 0);
}

/// Every node is nearly a least cut, so each sink needs all its arcs.
#[test]
fn local_flows_finish_a_torus_of_nearly_equal_capacities() {
    let rng = &mut SmallRng::seed_from_u64(1);
    let heads =
        |node: u32| [node + 1, node + 100, node + 9900, node + 9999].map(|head| (node, head % 10_000));
    let graph = DiGraph::<(), ()>::from_edges((0..10_000).flat_map(heads));
    let cut = graph.global_min_cut(|_| rng.random_range(90..=110)).unwrap();
    assert!((360..380).contains(&cut.capacity()) && cut.stats().whole_flows == 0, "{cut:?}");
}

/// The first flows go all the way round, by thousands of paths. Later sinks reroute those.
#[test]
fn only_the_first_sinks_of_a_dense_ring_need_the_engines() {
    const NODES: u32 = 3000;
    let rng = &mut SmallRng::seed_from_u64(1);
    let pairs = (0..NODES).flat_map(|node| (1..=20).map(move |step| (node, (node + step) % NODES)));
    let graph =
        DiGraph::<(), u32>::from_edges(pairs.map(|(tail, head)| (tail, head, rng.random_range(1..100))));
    let cut = graph.global_min_cut(|edge| *edge.weight()).unwrap();
    let degree = |node, way| graph.edges_directed(node, way).map(|edge| edge.weight()).sum::<u32>();
    let degrees = graph.node_indices().flat_map(|node| [Incoming, Outgoing].map(|way| degree(node, way)));
    assert!(Some(cut.capacity()) == degrees.min() && (1..10).contains(&cut.stats().whole_flows), "{cut:?}");
}

/// With every flow in the whole graph, this would take many minutes.
#[test]
fn the_tree_of_a_long_ring_with_a_tail_agrees_with_flows() {
    let (rng, len) = (&mut SmallRng::seed_from_u64(1), 60_000);
    let capacities: Vec<u32> = (0..2 * len).map(|_| rng.random_range(1..1_000_000)).collect();
    let tails = (0..2 * len).map(|node| if node == 0 { len - 1 } else { node - 1 });
    let graph = UnGraph::<(), u32>::from_edges(
        (0..).zip(tails).map(|(node, tail)| (tail, node, capacities[node as usize])),
    );
    let tree = graph.gomory_hu_tree(|edge| *edge.weight()).unwrap();
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    for _ in 0..30 {
        let u = rng.random_range(0..2 * len);
        let [u, v] = [u, (u + (1 << rng.random_range(0..16))) % (2 * len)].map(NodeIndex::from);
        assert_eq!(tree.value(u, v), network.solver().value(u, v));
    }
}

#[test]
fn contraction_finishes_a_ring_of_cliques_and_leaves_an_expander_to_the_flows() {
    let clique =
        |first: u32| (first..first + 10).flat_map(move |node| (first..node).map(move |other| (node, other)));
    let ring = (0..200).flat_map(|index| clique(10 * index).chain([(10 * index, (10 * index + 15) % 2000)]));
    let cut = UnGraph::<(), ()>::from_edges(ring).global_min_cut(|_| 1).unwrap();
    assert_eq!((cut.capacity(), cut.stats().nodes_left_to_flows), (2, 0));

    // Each half is ten random cycles, so all degrees are at least 20.
    let (rng, mut edges) = (&mut SmallRng::seed_from_u64(1), Vec::new());
    for first in [0, 3000].repeat(10) {
        let mut order: Vec<u32> = (first..first + 3000).collect();
        order.shuffle(rng);
        edges.extend((0..3000).map(|place| (order[place], order[(place + 1) % 3000])));
    }
    let graph =
        UnGraph::<(), ()>::from_edges(edges.into_iter().chain((0..19).map(|node| (node, node + 3000))));
    let cut = graph.global_min_cut(|_| 1).unwrap();
    assert!(cut.capacity() == 19 && cut.stats().nodes_left_to_flows > 1000, "{cut:?}");
}

#[test]
fn a_triangle_has_two_disjoint_paths() {
    let triangle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
    let disjoint = triangle.node_disjoint_paths(0.into(), 1.into()).unwrap();
    assert_eq!((disjoint.value(), disjoint.separator()), (2, &[2.into()][..]));
    assert_eq!(triangle.node_disjoint_paths(0.into(), 0.into()).unwrap_err(), Error::SourceIsSink);
    assert_eq!(triangle.node_disjoint_paths(0.into(), 7.into()).unwrap_err(), Error::SinkNotFound);
}

#[test]
fn graphs_without_two_nodes_have_no_cut() {
    for graph in [graph_of(0, &[]), graph_of(1, &[(0, 0, 1u8)])] {
        assert_eq!(graph.gomory_hu_tree(|_| 1).unwrap_err(), Error::NeedsUndirected);
        let graph = graph.into_edge_type::<Undirected>();
        assert_eq!(graph.global_min_cut(|_| 1).unwrap_err(), Error::TooFewNodes);
        assert_eq!(
            (graph.edge_connectivity(), graph.node_connectivity(), graph.min_node_cut()),
            (Ok(0), Ok(0), Ok(None))
        );
        let tree = graph.gomory_hu_tree(|_| 1).unwrap();
        assert_eq!((tree.edges().len(), tree.value(5.into(), 0.into())), (0, Err(Error::SourceNotFound)));
    }
}

#[test]
fn extreme_capacities_give_a_cut_or_an_error() {
    let ring = |capacities: [f64; 4]| {
        UnGraph::<(), f64>::from_edges((0..4).map(|node| (node, (node + 1) % 4, capacities[node as usize])))
    };
    let least = |capacities| ring(capacities).global_min_cut(|edge| *edge.weight()).map(|cut| cut.capacity());
    assert_eq!(least([1e300, 1e-300, 1.0, 3e-300]), Ok(1e-300 + 3e-300));
    assert_eq!(least([1e300, 0.0, 1e-300, 0.0]), Ok(0.0));
    assert_eq!(least([1e300, 1e-300, 1e300, 1e300]), Ok(1e300));
    assert!(matches!(least([1.0, f64::NAN, 1.0, 1.0]), Err(Error::InvalidCapacity { .. })));
    let tree = ring([1e300, 1e-300, 1.0, 3e-300]).gomory_hu_tree(|edge| *edge.weight()).unwrap();
    assert_eq!([1, 2].map(|node| tree.value(0.into(), node.into())), [Ok(1e300), Ok(1e-300 + 3e-300)]);

    let even = ring([1.0; 4]);
    assert!(matches!(even.global_min_cut(|_| 200u8), Err(Error::Overflow { .. })));
    assert_eq!(even.global_min_cut(|_| u128::MAX / 2).unwrap().capacity(), u128::MAX - 1);
    assert_eq!(even.global_min_cut(|_| u64::MAX / 2).unwrap().capacity(), u64::MAX - 1);
}

#[test]
#[ignore = "slow"]
fn cuts_are_minimum_where_floats_span_hundreds_of_digits() {
    let edges = [(2, 0, 1e-100), (2, 1, 1.0), (3, 0, 1e-18), (3, 1, 9e-17)];
    let tree = UnGraph::<(), f64>::from_edges(edges).gomory_hu_tree(|edge| *edge.weight()).unwrap();
    assert_eq!(tree.source_side(3.into(), 1.into()).unwrap(), [0.into(), 3.into()]);

    // Gaussian kernels, of which the narrow ones underflow to 0.
    for seed in 0..300 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (count, sharpness) =
            (if seed % 50 == 0 { 70 } else { 12 }, [100.0, 400.0, 5000.0][seed as usize % 3]);
        let points: Vec<[f64; 2]> = (0..count).map(|_| rng.random()).collect();
        let kernel = |[a, b]: [[f64; 2]; 2]| (-sharpness * (a[0] - b[0]).hypot(a[1] - b[1]).powi(2)).exp();
        let pairs = || (0..count).flat_map(|u| (0..u).map(move |v| (u, v)));
        let graph = UnGraph::<(), f64>::from_edges(
            pairs().map(|(u, v)| (u, v, kernel([points[u as usize], points[v as usize]]))),
        );
        let (tree, network) = (
            graph.gomory_hu_tree(|edge| *edge.weight()).unwrap(),
            graph.flow_network(|edge| *edge.weight()).unwrap(),
        );
        let is_near = |found: f64, right: f64| (found - right).abs() <= 1e-12 * right;
        let mut least = f64::INFINITY;
        for (u, v) in pairs().map(|(u, v)| (NodeIndex::from(u), NodeIndex::from(v))) {
            let (value, side) = (network.solver().value(u, v).unwrap(), tree.source_side(u, v).unwrap());
            assert!(is_near(tree.value(u, v).unwrap(), value), "seed {seed}");
            assert!(is_near(capacity_out(&graph, |node| side.contains(&node)), value), "seed {seed}");
            least = least.min(value);
        }
        let side: Vec<NodeIndex> =
            graph.global_min_cut(|edge| *edge.weight()).unwrap().source_side().collect();
        assert!(is_near(capacity_out(&graph, |node| side.contains(&node)), least), "seed {seed}");
    }
}

/// With searches that cross the whole graph, each would take minutes.
#[test]
fn regular_shapes_are_solved_by_local_searches() {
    let rim = 50_000;
    let wheel = UnGraph::<(), f64>::from_edges(
        (1..=rim).flat_map(|node| [(0, node, 0.1), (node, node % rim + 1, 0.1)]),
    );
    let tree = wheel.gomory_hu_tree(|edge| *edge.weight()).unwrap();
    assert!(tree.edges().all(|edge| edge.capacity == 0.1 + 0.1 + 0.1));
    let band = (0..4000).flat_map(|node| (node + 1..4000.min(node + 51)).map(move |other| (node, other)));
    assert_eq!(UnGraph::<(), ()>::from_edges(band).node_connectivity(), Ok(50));
    let mut names: Vec<u32> = (0..100_000).collect();
    rand::seq::SliceRandom::shuffle(&mut names[..], &mut SmallRng::seed_from_u64(1));
    let mut band: Vec<_> =
        (1..=5).flat_map(|step| names.iter().copied().zip(names[step..].iter().copied())).collect();
    band.sort_unstable();
    assert_eq!(UnGraph::<(), ()>::from_edges(band).node_connectivity(), Ok(5));
    let ring = (0..4000).flat_map(|node| (1..=50).map(move |step| (node, (node + step) % 4000)));
    assert_eq!(UnGraph::<(), ()>::from_edges(ring).node_connectivity(), Ok(100));
}

/// Flows between nodes of the rim meet at a hub, and some cuts have only the sink on their small side.
#[test]
fn the_tree_of_a_wheel_with_random_weights_agrees_with_flows() {
    let (rim, rng) = (600, &mut SmallRng::seed_from_u64(1));
    for hubs in 1..=2 {
        let spokes = (0..rim)
            .flat_map(|node| (rim..rim + hubs).chain([(node + 1) % rim]).map(move |other| (node, other)));
        check_tree(
            &UnGraph::from_edges(spokes.map(|(u, v)| (u, v, f64::from(rng.random_range(1..1000))))),
            37,
        );
    }
}

/// Only the heaviest path stays for the flows, so few of the 800 nodes take a step of their own.
#[test]
fn the_chains_of_a_cut_tree_need_no_flows() {
    let (mut edges, mut last) = (Vec::new(), 1);
    for length in 1..=40 {
        let path: Vec<u32> = [0].into_iter().chain(last + 1..last + length).chain([1]).collect();
        last += length - 1;
        edges.extend(
            (edges.len() as u64 + 1..).zip(path.windows(2)).map(|(rising, ends)| (ends[0], ends[1], rising)),
        );
    }
    let graph = petgraph::graph::UnGraph::<(), u64>::from_edges(edges);
    let mut steps = 0;
    let finder = graph.cut_finder().on_progress(|_| {
        steps += 1;
        std::ops::ControlFlow::Continue(())
    });
    let tree = { finder }.gomory_hu_tree(|edge| *edge.weight()).unwrap();
    for branch in tree.edges() {
        let flow = graph.max_flow(branch.child, branch.parent, |edge| *edge.weight()).unwrap();
        assert_eq!(branch.capacity, flow.value());
    }
    assert!(steps < 100, "{steps}");
}
