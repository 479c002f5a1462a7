//! Random networks under every strategy and kind of question.

use crate::common::flows::Problem;
use crate::common::questions::{Sampled, check_both_kinds, dense_graph, random_graph};
use crate::common::{STRATEGIES, graph_of, lumpy_edges};
use petgraph::Undirected;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::InputGraph;
use petgraph_balanced_flow::prelude::*;
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

fn thousandths(rng: &mut SmallRng) -> i128 {
    rng.random_range(0..1000) * 10i128.pow(rng.random_range(0..9))
}

/// The capacities are multiples of 0.001, so integers give the exact answer.
fn check_decimals(graph: &DiGraph<(), i128>, sampled: &mut Sampled) {
    let (s, t) = (NodeIndex::new(0), NodeIndex::new(1));
    let exact = Problem::new(graph, &[s], &[t], |edge| *edge.weight()).ford_fulkerson() as f64 / 1000.0;
    // A far-off pair of nodes with extreme capacities leaves no scale that is exact for all.
    let mut extreme = graph.map(|_, _| (), |_, &thousandths| thousandths as f64 / 1000.0);
    let plain = extreme.clone();
    extreme.extend_with_edges([(100, 101, 1e300), (101, 100, 1e-300)]);
    for (graph, strategy) in
        [&plain, &extreme].into_iter().flat_map(|graph| STRATEGIES.map(|each| (graph, each)))
    {
        let network = graph.flow_network(|edge| *edge.weight()).unwrap();
        let flow = network.solver().strategy(strategy).max_flow(s, t).unwrap();
        sampled.note(strategy, flow.stats());
        let is_close = |value: f64, to: f64| (value - to).abs() <= 1e-12 * exact;
        assert!(is_close(flow.value(), exact));
        assert!(is_close(flow.min_cut().edges().map(|edge| graph[edge]).sum(), exact));
        assert!(flow.min_cut().contains(s) && !flow.min_cut().contains(t));
        assert!(is_close(flow.paths().map(|path| path.amount()).sum(), exact));
        let mut surplus = vec![0.0; graph.node_count()];
        for edge in flow.edge_flows() {
            assert!((0.0..=graph[edge.id]).contains(&edge.amount));
            surplus[edge.target.index()] += edge.amount;
            surplus[edge.source.index()] -= edge.amount;
        }
        assert!(surplus[2..].iter().all(|&surplus| is_close(surplus, 0.0)));
    }
}

/// Mostly `largest`.
fn up_to(largest: i128) -> impl Fn(&mut SmallRng) -> i128 {
    move |rng| rng.random_range(0..=3 * largest).min(largest)
}

fn check_random_limits(graph: DiGraph<(), i128>, largest: i128, rng: &mut SmallRng, sampled: &mut Sampled) {
    let limits: Vec<i128> = graph.node_indices().map(|_| up_to(largest)(rng)).collect();
    check_node_capacities(&graph, &limits, sampled);
    check_node_capacities(&graph.into_edge_type::<Undirected>(), &limits, sampled);
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn unit_capacities(seed in any::<u64>()) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        check_both_kinds::<u32>(random_graph(rng, 40, |rng| rng.random_bool(0.9).into()), rng, &mut Sampled::default());
    }

    #[test]
    fn sparse_networks_with_capacities(seed in any::<u64>()) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let edges: Vec<_> = lumpy_edges(rng, 150, 700).into_iter().map(|(u, v)| (u, v, rng.random_range(0..50))).collect();
        check_both_kinds::<i32>(graph_of(150, &edges), rng, &mut Sampled::default());
    }

    #[test]
    fn decimal_capacities(seed in any::<u64>()) {
        check_decimals(&random_graph(&mut SmallRng::seed_from_u64(seed), 25, thousandths), &mut Sampled::default());
    }

    #[test]
    fn node_capacities(seed in any::<u64>(), is_unit in any::<bool>()) {
        let (rng, largest) = (&mut SmallRng::seed_from_u64(seed), if is_unit { 1 } else { 9 });
        check_random_limits(random_graph(rng, 16, up_to(largest)), largest, rng, &mut Sampled::default());
    }
}

#[test]
fn decimal_capacities_where_samples_drop_arcs() {
    let (rng, mut sampled) = (&mut SmallRng::seed_from_u64(1), Sampled::default());
    (0..6).for_each(|_| check_decimals(&dense_graph(rng, thousandths), &mut sampled));
    sampled.assert_at_least(4);
}

#[test]
fn node_capacities_where_samples_drop_arcs() {
    let (rng, mut sampled) = (&mut SmallRng::seed_from_u64(1), Sampled::default());
    for largest in [1, 9, 1000, 1 << 70] {
        check_random_limits(dense_graph(rng, up_to(largest)), largest, rng, &mut sampled);
    }
    sampled.assert_at_least(5);
}

/// A valid flow, and a cut of its value that disconnects the terminals, prove each other right.
fn check_node_capacities<G>(graph: G, limits: &[i128], sampled: &mut Sampled)
where
    G: InputGraph<NodeId = NodeIndex, EdgeId = EdgeIndex, EdgeWeight = i128>,
{
    let (s, t) = (NodeIndex::new(0), NodeIndex::new(1));
    let problem = Problem::new(graph, &[s], &[t], |edge| *edge.weight());
    let network =
        graph.flow_network_with_node_capacities(|edge| *edge.weight(), |node| limits[node.index()]).unwrap();
    for strategy in STRATEGIES {
        let flow = network.solver().strategy(strategy).max_flow(s, t).unwrap();
        problem.check_flow(&flow);
        sampled.note(strategy, flow.stats());
        let mut through = vec![0; limits.len()];
        flow.edge_flows().for_each(|edge| through[edge.target.index()] += edge.amount);
        assert!(through.iter().zip(limits).skip(2).all(|(through, limit)| through <= limit));
        let (edges, nodes): (Vec<_>, Vec<_>) =
            (flow.min_cut().edges().collect(), flow.min_cut().nodes().collect());
        let capacity = edges
            .iter()
            .map(|edge| problem.capacity(*edge))
            .chain(nodes.iter().map(|node| limits[node.index()]));
        assert_eq!(capacity.sum::<i128>(), flow.value());
        let is_left = |edge: G::EdgeRef| {
            !edges.contains(&edge.id())
                && !nodes.iter().any(|&node| node == edge.source() || node == edge.target())
        };
        assert_eq!(Problem::new(graph, &[s], &[t], |edge| is_left(edge).into()).ford_fulkerson(), 0);
    }
}
