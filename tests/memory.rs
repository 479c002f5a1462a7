//! Memory beyond the user's graph. `cargo test --release --test memory -- --nocapture` prints the table.

mod common;

use common::applied::APPLIED_FAMILIES;
use common::families::{FAMILIES, Family, Network, sink, source};
use common::thin::{THICK_FAMILIES, THIN_FAMILIES};
use peak_alloc::PeakAlloc;
use petgraph::graph::EdgeReference;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{EdgeFiltered, EdgeRef};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{CostEngine, Strategy};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// A strategy, and the bytes that it may take for each edge and each node.
const LIMITS: [(Strategy, usize, usize); 3] =
    [(Strategy::BlockingFlow, 28, 48), (Strategy::Auto, 36, 112), (Strategy::Balanced, 200, 400)];

/// Bytes an edge, nodes included, where samples give the answer.
const SAMPLED_LIMIT: usize = 24;

/// The bytes that the whole call takes.
fn peak(name: &str, graph: &Network, strategy: Strategy) -> usize {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let flow = network.solver().strategy(strategy).max_flow(source(), sink()).unwrap();
    flow.min_cut();
    let (peak, engine) = (HEAP.peak_usage() - before, flow.stats().engine);
    let per_edge = peak as f64 / graph.edge_count() as f64;
    println!("{name:16} {strategy:14} {engine:14} {per_edge:6.1} bytes an edge, nodes included");
    peak
}

/// The bytes that a minimum-cost flow may take for each edge and each node, with 64-bit amounts and costs.
const COST_LIMITS: [usize; 2] = [80, 200];

fn peak_with_costs(family: Family, graph: &Network, engine: CostEngine) -> usize {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let capacity = |edge: EdgeReference<u32>| u64::from(*edge.weight()) << 12;
    let cost = |edge: EdgeReference<u32>| edge.id().index() as i64 * 7919 % 1000;
    let flow =
        graph.cost_solver().engine(engine).min_cost_max_flow(source(), sink(), capacity, cost).unwrap();
    flow.potential(sink());
    let peak = HEAP.peak_usage() - before;
    let per_edge = peak as f64 / graph.edge_count() as f64;
    println!("{:16} {engine:29} {per_edge:6.1} bytes an edge, nodes included", family.name);
    peak
}

// One test, since the counts cover all threads.
#[test]
fn memory_is_within_the_stated_limits() {
    kept_results_hold_only_what_they_need();
    peaks_are_within_their_limits();
    a_live_graph_holds_only_what_is_in_it();
}

fn a_live_graph_holds_only_what_is_in_it() {
    let start = DiGraphMap::<u32, f64>::from_edges([(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0), (0, 2, 9.0)]);
    let mut live = start.balancer().base_weights(|edge| *edge.2).dynamic().unwrap();
    let mut held = Vec::with_capacity(2);
    for node in 3..1_000_000 {
        let light = live.insert_edge(1, 0, 0.01).unwrap();
        live.insert_node(node).unwrap();
        for (u, v) in [(node, 0), (1, node), (node, node)] {
            live.insert_edge(u, v, 1.0).unwrap();
        }
        live.rebalance().unwrap();
        live.remove_edge(light).and(live.remove_node(node)).and(live.rebalance()).unwrap();
        held.extend([1_000, 999_999].contains(&node).then(|| HEAP.current_usage()));
    }
    assert!(held[1] <= held[0] + 4096, "{held:?}");
}

/// The bytes of this process that are in memory, where the system tells.
fn resident() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().strip_suffix(" kB")?;
    Some(1024 * kibibytes.parse::<usize>().ok()?)
}

fn kept_results_hold_only_what_they_need() {
    let links = |count: u32| (0..count).map(|edge| (edge % 7000, edge * 31 % 6997, 1 + edge % 1000));
    let solve = |graph: &Network| graph.max_flow(source(), sink(), |edge| *edge.weight()).unwrap();
    for (edges, count) in [(70_000, 200), (600_000, 10)] {
        let graph = Network::from_edges(links(edges));
        let (heap, before) = (HEAP.current_usage(), resident());
        let flows: Vec<_> = (0..count).map(|_| solve(&graph)).collect();
        let heap = HEAP.current_usage() - heap;
        assert!(heap <= 44 * edges as usize * flows.len());
        if let Some(growth) = before.zip(resident()).map(|(before, after)| after.saturating_sub(before)) {
            println!(
                "{count} flows on {edges} edges hold {heap} bytes of the heap, and {growth} are resident"
            );
            assert!(growth <= heap + heap / 10);
        }
    }

    let graph = Network::from_edges(links(600_000));
    let before = HEAP.current_usage();
    let few = EdgeFiltered::from_fn(&graph, |edge| edge.id().index() < 300);
    let _flow = few.max_flow(source(), sink(), |edge| *edge.weight()).unwrap();
    assert!(HEAP.current_usage() - before <= 44 * 300 + 24 * graph.node_count());
}

fn peaks_are_within_their_limits() {
    for family in FAMILIES.into_iter().chain(THICK_FAMILIES).chain(APPLIED_FAMILIES) {
        let graph = family.generate(0.1, 1);
        for (strategy, per_edge, per_node) in LIMITS {
            if family.is_unit() || strategy == Strategy::Auto {
                let limit = per_edge * graph.edge_count() + per_node * graph.node_count();
                assert!(peak(family.name, &graph, strategy) <= limit);
            }
        }
    }
    // Its shuffled nodes are renumbered in a copy.
    let node = |place: u32| 2 + (u64::from(place) * 61_803 % 100_003) as u32;
    let ring = (0..100_003).flat_map(|at| [(node(at), node(at + 1), 10_000_000), (0, node(at), 1 + at % 9)]);
    let ring = Network::from_edges(ring.chain([(2, 1, 10_000_000)]));
    let (_, per_edge, per_node) = LIMITS[1];
    assert!(
        peak("shuffled ring", &ring, Strategy::Auto)
            <= per_edge * ring.edge_count() + per_node * ring.node_count()
    );
    for family in THIN_FAMILIES.into_iter().chain(["unit-one-way", "acyclic-dense"].map(Family::named)) {
        let graph = family.generate(0.3, 1);
        assert!(peak(family.name, &graph, Strategy::Auto) <= SAMPLED_LIMIT * graph.edge_count());
    }
    for family in
        ["unit-dense", "unit-grid", "unit-bipartite", "acyclic-dense", "vision-2d"].map(Family::named)
    {
        let graph = family.generate(0.03, 1);
        let limit = COST_LIMITS[0] * graph.edge_count() + COST_LIMITS[1] * graph.node_count();
        for engine in [CostEngine::Simplex, CostEngine::Scaling] {
            assert!(peak_with_costs(family, &graph, engine) <= limit);
        }
    }
}
