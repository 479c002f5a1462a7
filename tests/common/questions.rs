//! Random networks, and a check of every question about them under every strategy.

use petgraph::Undirected;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Engine, LimitedFlow, Stats, Strategy};
use rand::RngExt;
use rand::rngs::SmallRng;

use super::flows::Problem;
use super::{STRATEGIES, graph_of, lumpy_edges};

pub fn random_graph(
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
pub fn dense_graph(rng: &mut SmallRng, mut capacity: impl FnMut(&mut SmallRng) -> i128) -> DiGraph<(), i128> {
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
pub struct Sampled([u32; 2]);

impl Sampled {
    pub fn note(&mut self, strategy: Strategy, stats: &Stats) {
        if stats.engine == Engine::Sampling && stats.samples > 0 && strategy != Strategy::Auto {
            self.0[usize::from(strategy == Strategy::Balanced)] += 1;
        }
    }

    pub fn assert_at_least(&self, count: u32) {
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

pub fn check_both_kinds<C: Capacity>(graph: DiGraph<(), i128>, rng: &mut SmallRng, sampled: &mut Sampled) {
    check_questions::<_, C>(&graph, rng, sampled);
    check_questions::<_, C>(&graph.into_edge_type::<Undirected>(), rng, sampled);
}
