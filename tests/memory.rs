//! Peak memory beyond the user's graph. `cargo test --test memory -- --nocapture` prints the table.

mod common;

use common::families::{FAMILIES, sink, source};
use peak_alloc::PeakAlloc;
use petgraph_balanced_flow::Strategy;
use petgraph_balanced_flow::prelude::*;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// A strategy, and the bytes that it may take for each edge and each node.
const LIMITS: [(Strategy, usize, usize); 3] =
    [(Strategy::BlockingFlow, 40, 48), (Strategy::Auto, 48, 112), (Strategy::Balanced, 200, 400)];

// One test, since the count covers all threads.
#[test]
fn peak_memory_is_within_the_stated_limits() {
    for family in FAMILIES {
        let graph = family.generate(0.1, 1);
        let (edges, nodes) = (graph.edge_count(), graph.node_count());
        for (strategy, per_edge, per_node) in
            LIMITS.into_iter().filter(|limit| family.is_unit() || limit.0 == Strategy::Auto)
        {
            let before = HEAP.current_usage();
            HEAP.reset_peak_usage();
            let network = graph.flow_network(|edge| *edge.weight()).unwrap();
            network.solver().strategy(strategy).max_flow(source(), sink()).unwrap().min_cut();
            let peak = HEAP.peak_usage() - before;
            println!(
                "{:16} {strategy:14} {:6.1} bytes an edge, nodes included",
                family.name,
                peak as f64 / edges as f64
            );
            assert!(peak <= per_edge * edges + per_node * nodes);
        }
    }
}
