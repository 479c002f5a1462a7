//! Random networks under every strategy, number type and kind of question.

use crate::common::flows::Problem;
use crate::common::{STRATEGIES, graph_of, lumpy_edges};
use petgraph::Undirected;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Engine, InputGraph, LimitedFlow, Stats, Strategy};
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

fn random_graph(
    rng: &mut SmallRng,
    most_nodes: u32,
    mut capacity: impl FnMut(&mut SmallRng) -> i128,
) -> DiGraph<(), i128> {
    let node_count = rng.random_range(4..=most_nodes);
    let attempts = rng.random_range(0..node_count * node_count * 2) as usize;
    let edges = lumpy_edges(rng, node_count, attempts);
    graph_of(node_count, &edges.into_iter().map(|(u, v)| (u, v, capacity(rng))).collect::<Vec<_>>())
}

/// So dense that samples leave most edges out, even once its nodes are split. Nodes 0 to 3 have at most 32
/// edges each, so that a flow between them can fit any type.
fn dense_graph(rng: &mut SmallRng, mut capacity: impl FnMut(&mut SmallRng) -> i128) -> DiGraph<(), i128> {
    const NODES: u32 = 100;
    let mut edges = lumpy_edges(rng, NODES, 80_000);
    let mut degrees = [0; NODES as usize];
    edges.retain(|&(u, v)| {
        [u, v].into_iter().for_each(|node| degrees[node as usize] += 1);
        [u, v].into_iter().all(|node| node > 3 || degrees[node as usize] <= 32)
    });
    edges.truncate(130 * NODES as usize);
    graph_of(NODES, &edges.into_iter().map(|(u, v)| (u, v, capacity(rng))).collect::<Vec<_>>())
}

/// How many answers came from samples alone, under `Hybrid` and under `Balanced`.
#[derive(Debug, Default)]
struct Sampled([u32; 2]);

impl Sampled {
    fn note(&mut self, strategy: Strategy, stats: &Stats) {
        if stats.engine == Engine::Sampling && stats.samples > 0 && strategy != Strategy::Auto {
            self.0[usize::from(strategy == Strategy::Balanced)] += 1;
        }
    }

    fn assert_at_least(&self, count: u32) {
        assert!(self.0.iter().all(|&sampled| sampled >= count), "{self:?}");
    }
}

/// Every question, on one reused solver.
fn check_questions<G, C: Capacity>(graph: G, rng: &mut SmallRng, sampled: &mut Sampled)
where
    G: InputGraph<NodeId = NodeIndex, EdgeId = EdgeIndex, EdgeWeight = i128>,
{
    let network = graph.flow_network(|edge| C::from(*edge.weight()).unwrap()).unwrap();
    let [a, b, c, d] = [0, 1, 2, 3].map(NodeIndex::new);
    let terminals = [(&[a][..], &[b][..]), (&[c, a], &[b, d])];
    let questions = terminals.map(|(sources, sinks)| {
        let problem = Problem::new(graph, sources, sinks, |edge| *edge.weight());
        (sources, sinks, problem.ford_fulkerson(), problem)
    });
    for strategy in STRATEGIES {
        let mut solver = network.solver().strategy(strategy).seed(rng.random());
        for &(sources, sinks, value, ref problem) in &questions {
            assert_eq!(solver.value(sources, sinks).unwrap().to_i128(), Some(value));
            let cut = solver.min_cut(sources, sinks).unwrap();
            let flow = solver.max_flow(sources, sinks).unwrap();
            problem.check_maximum(&flow);
            sampled.note(strategy, flow.stats());
            assert!(cut.edges().eq(flow.min_cut().edges()) && cut.capacity() == flow.value());

            let limit = [value / 2, value, value + 1][rng.random_range(0..3)];
            solver = solver.acyclic(true);
            let limited = solver.flow_up_to(sources, sinks, C::from(limit).unwrap()).unwrap();
            assert!(problem.check_flow(&limited), "a cycle is left");
            assert_eq!(
                (limited.value().to_i128(), limited.is_reached()),
                (Some(limit.min(value)), limit <= value)
            );
            if let LimitedFlow::Below(maximum) = limited {
                problem.check_maximum(&maximum);
            }
            solver = solver.acyclic(false);
            solver.value(d, c).unwrap();
        }
    }
}

fn check_both_kinds<C: Capacity>(graph: DiGraph<(), i128>, rng: &mut SmallRng, sampled: &mut Sampled) {
    check_questions::<_, C>(&graph, rng, sampled);
    check_questions::<_, C>(&graph.into_edge_type::<Undirected>(), rng, sampled);
}

/// Capacities are as large as lets every value fit in `bits`.
fn check_type<C: Capacity>(bits: u32, is_dense: bool, rng: &mut SmallRng, sampled: &mut Sampled) {
    let most_nodes = if bits < 16 { 5 } else { 14 };
    let most_edges = if is_dense { 65 } else { 2 * most_nodes * most_nodes };
    let largest = ((1i128 << rng.random_range(bits / 2..=bits)) / i128::from(most_edges)).max(2);
    let graph = match is_dense {
        true => dense_graph(rng, |rng| rng.random_range(0..largest)),
        false => random_graph(rng, most_nodes, |rng| rng.random_range(0..=largest)),
    };
    check_both_kinds::<C>(graph, rng, sampled);
}

fn check_every_type(is_dense: bool, rng: &mut SmallRng, sampled: &mut Sampled) {
    macro_rules! check_types {
        ($($number:ty: $bits:expr),*) => { $(check_type::<$number>($bits, is_dense, rng, sampled);)* };
    }
    check_types!(u8: 7, i8: 6, u16: 16, i16: 15, u32: 32, i32: 31, u64: 64, i64: 63, usize: 32, isize: 31);
    check_types!(u128: 126, i128: 126, f32: 24, f64: 53);
}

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
    #[ignore = "slow"]
    fn every_number_type(seed in any::<u64>()) {
        check_every_type(false, &mut SmallRng::seed_from_u64(seed), &mut Sampled::default());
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
#[ignore = "slow"]
fn every_number_type_where_samples_drop_arcs() {
    let mut sampled = Sampled::default();
    check_every_type(true, &mut SmallRng::seed_from_u64(1), &mut sampled);
    sampled.assert_at_least(40);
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
