//! The same maximum flow before and after replacing petgraph's `dinics`.

use std::time::Instant;

use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Twenty columns of 200 nodes, with three random edges from each node to the next column.
fn network() -> (DiGraph<(), u32>, NodeIndex, NodeIndex) {
    let (width, nodes, mut rng) = (200, 4000, Xoshiro256PlusPlus::seed_from_u64(1));
    let (source, sink) = (nodes, nodes + 1);
    let mut edges: Vec<(u32, u32, u32)> =
        (0..width).flat_map(|row| [(source, row, 300), (nodes - 1 - row, sink, 300)]).collect();
    for node in (0..nodes - width).flat_map(|node| [node; 3]) {
        edges.push((
            node,
            (node / width + 1) * width + rng.random_range(0..width),
            rng.random_range(1..=100),
        ));
    }
    (DiGraph::from_edges(edges), source.into(), sink.into())
}

fn main() -> Result<(), Error> {
    let (graph, source, sink) = network();

    // Before: the weights must be unsigned or floats, and the result is a value and a vector.
    let start = Instant::now();
    let (value, flows) = dinics(&graph, source, sink);
    println!("dinics:   value {value} in {:.1?}", start.elapsed());
    let busy = flows.iter().filter(|&&amount| amount > 0).count();
    println!("          {busy} edges carry flow");

    // After: a closure gives the capacities, bad input is an error, and there is a cut.
    let start = Instant::now();
    let flow = graph.max_flow(source, sink, |edge| *edge.weight())?;
    println!("max_flow: value {} in {:.1?}", flow.value(), start.elapsed());
    let busy = flow.edge_flows().filter(|edge| edge.amount > 0).count();
    println!(
        "          {busy} edges carry flow, and {} form the minimum cut",
        flow.min_cut().edges().count()
    );

    assert_eq!(flow.value(), value);
    Ok(())
}
