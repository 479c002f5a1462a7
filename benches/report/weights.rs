//! Balancing and sparsifying.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::NodeIndex;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use crate::cuts::{weighted, worst_error};
use crate::families::{FAMILIES, Family, HARD_FAMILIES};
use crate::plot::{Series, log_log};
use crate::{seconds, table};

pub fn against_kosaraju(seed: u64) {
    table(&[
        "Family",
        "`kosaraju_scc`, s",
        "Cycles",
        "Balancing / that",
        "Sparsifier / that",
        "Edges kept",
        "Balancing at 10 times the size",
        "Sparsifier at 10 times",
    ]);
    for family in FAMILIES.iter().filter(|family| family.is_unit()).chain(&HARD_FAMILIES) {
        let (graph, mut cycles, mut kept) = (family.generate(1.0, seed), 0, 0);
        let components = seconds(3, || kosaraju_scc(&graph));
        let balancing = seconds(3, || cycles = graph.balancing_potentials().unwrap().cycles());
        let sparsifier = seconds(3, || kept = graph.directed_sparsifier().unwrap().edge_count());
        let large = family.generate(10.0, seed);
        println!(
            "| `{}` | {components:.3} | {cycles} | {:.1} | {:.1} | {:.1}% | {:.1} | {:.1} |",
            family.name,
            balancing / components,
            sparsifier / components,
            100.0 * kept as f64 / graph.edge_count() as f64,
            seconds(1, || large.balancing_potentials().unwrap()) / balancing,
            seconds(1, || large.directed_sparsifier().unwrap()) / sparsifier,
        );
    }
}

pub fn sparsifier_error(seed: u64) {
    table(&["Family", "ε", "Edges kept", "Worst error found", "Uniform sample of that size"]);
    let (mut series, mut rng) = (Vec::new(), SmallRng::seed_from_u64(seed));
    for name in ["unit-dense", "unit-one-way"] {
        let graph = Family::named(name).generate(1.0, seed);
        let balance = graph.balancing_potentials().unwrap();
        let full = weighted(&graph, balance.weights());
        let mut orders = [(); 2].map(|()| (0..graph.node_count()).collect::<Vec<usize>>());
        let potential = |&node: &usize| balance.potential(NodeIndex::new(node)).unwrap();
        orders[1].sort_by(|a, b| potential(a).total_cmp(&potential(b)));
        let [mut ours, mut uniform] = ["sparsifier", "uniform"]
            .map(|kind| Series { name: format!("{name}, {kind}"), points: Vec::new() });
        for epsilon in [0.3, 0.4, 0.5, 0.7, 0.95] {
            let sparse = graph.sparsifier().epsilon(epsilon).seed(seed).run().unwrap();
            let sample = weighted(&graph, sparse.edges().filter(|&(edge, _)| balance.weight(edge).is_some()));
            let share = sample.len() as f64 / full.len() as f64;
            let error = worst_error(graph.node_count(), &full, &sample, &orders);
            let blind: Vec<_> = full
                .iter()
                .filter(|_| rng.random_bool(share))
                .map(|&(u, v, weight)| (u, v, weight / share))
                .collect();
            let blind_error = worst_error(graph.node_count(), &full, &blind, &orders);
            println!("| `{name}` | {epsilon} | {:.1}% | {error:.2} | {blind_error:.2} |", 100.0 * share);
            ours.points.push((100.0 * share, error));
            uniform.points.push((100.0 * share, blind_error));
        }
        series.extend([ours, uniform]);
    }
    log_log(
        "sparsifier.svg",
        "Cut error against edges kept",
        "edges kept, %",
        "worst relative error found",
        &series,
    );
}
