//! Balancing weights under updates.

use std::time::Instant;

use petgraph::graph::DiGraph;
use petgraph_balanced_flow::prelude::*;

use crate::updates::{MODELS, Stream};
use crate::{seconds, table};

const IMBALANCE: f64 = 4.0;
/// A stream ends after this many updates, or this many seconds.
const MOST_UPDATES: u32 = 50_000;
const MOST_SECONDS: f64 = 10.0;

/// The new call is on the graph that the stream leaves.
pub fn against_a_new_call(nodes: u32, seed: u64) {
    table(&["Graph", "New call, s", "`dynamic()` / that", "Updates", "Mean update, µs", "New call / that"]);
    for model in MODELS {
        let mut stream = Stream::new(model, nodes, seed);
        let mut live = stream.graph().balancer().imbalance(IMBALANCE).seed(seed).dynamic().unwrap();
        let (start, mut updates) = (Instant::now(), 0);
        while updates < MOST_UPDATES && start.elapsed().as_secs_f64() < MOST_SECONDS {
            stream.update(&mut live);
            assert!(live.rebalance().unwrap() <= IMBALANCE);
            updates += 1;
        }
        let update = start.elapsed().as_secs_f64() / f64::from(updates);
        let ends = live.edges().map(|edge| live.endpoints(edge).unwrap());
        let graph = DiGraph::<(), ()>::from_edges(ends);
        let balancer = || graph.balancer().imbalance(IMBALANCE).seed(seed);
        let (call, build) =
            (seconds(3, || balancer().run().unwrap()), seconds(3, || balancer().dynamic().unwrap()));
        println!(
            "| {} | {call:.3} | {:.1} | {updates} | {:.0} | {:.1} |",
            model.name,
            build / call,
            1e6 * update,
            call / update
        );
    }
}
