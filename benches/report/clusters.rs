//! Sparse cuts, and strong clusters.

use std::path::PathBuf;

use petgraph_balanced_flow::prelude::*;

use crate::layers::{LAYERS, planted_layers};
use crate::{read, seconds, table};

pub fn sparse_cuts(files: &[PathBuf], seed: u64) {
    table(&["Graph", "Conductance", "Time / balancing"]);
    for (name, graph) in files.iter().map(|path| read(path)) {
        let cut = || graph.balancer().seed(seed).sparse_cut(0.1).unwrap().expect("the graph has a cycle");
        let ratio = seconds(3, cut) / seconds(3, || graph.balancing_potentials());
        println!("| {name} | {:.4} | {ratio:.0} |", cut().conductance());
    }
}

pub fn layers(seed: u64) {
    table(&["Nodes a layer", "In place", "Edges back", "Least proven", "Seconds", "That / balancing"]);
    for size in [5_000, 50_000] {
        let (graph, mut found) = (planted_layers(size, seed), None);
        let time = seconds(1, || found = graph.strong_clusters(0.01).ok());
        let clusters = found.unwrap();
        let mut counts = vec![[0; LAYERS as usize]; clusters.cluster_count()];
        graph
            .node_indices()
            .for_each(|node| counts[clusters.cluster(node).unwrap()][node.index() / size as usize] += 1);
        let in_place: u32 =
            (0..LAYERS as usize).filter_map(|layer| counts.iter().map(|counts| counts[layer]).max()).sum();
        println!(
            "| {size} | {:.1}% | {} | {:.3} | {time:.1} | {:.1} |",
            100.0 * f64::from(in_place) / graph.node_count() as f64,
            clusters.back_edges().len(),
            (0..counts.len()).map(|cluster| clusters.proven_conductance(cluster)).fold(1.0, f64::min),
            time / seconds(1, || graph.balancing_potentials())
        );
    }
}
