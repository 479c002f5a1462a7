//! Balancing and sparsifying.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::NodeIndex;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::clustered::{CLUSTERED, MULTIGRAPHS, Trial};
use crate::cuts::{search_worst_error, weighted};
use crate::families::{FAMILIES, Family, HARD_FAMILIES, Network};
use crate::plot::{Series, log_log};
use crate::{read, seconds, table};

pub fn against_kosaraju(only: &[String], seed: u64) {
    table(&[
        "Family",
        "`kosaraju_scc`, s",
        "Cycles",
        "Balancing / that",
        "Sparsifier / that",
        "Balancing at 10 times the size",
        "`kosaraju_scc` at 10 times",
    ]);
    let families = FAMILIES.iter().filter(|family| family.is_unit()).chain(&HARD_FAMILIES);
    for family in families.filter(|family| only.is_empty() || only.iter().any(|name| name == family.name)) {
        let (graph, mut cycles) = (family.generate(1.0, seed), 0);
        let components = seconds(5, || kosaraju_scc(&graph));
        let balancing = seconds(3, || cycles = graph.balancing_potentials().unwrap().cycles());
        let sparsifier = seconds(3, || graph.directed_sparsifier().unwrap());
        let large = family.generate(10.0, seed);
        println!(
            "| `{}` | {components:.3} | {cycles} | {:.1} | {:.1} | {:.0} | {:.0} |",
            family.name,
            balancing / components,
            sparsifier / components,
            seconds(1, || large.balancing_potentials().unwrap()) / balancing,
            seconds(1, || kosaraju_scc(&large)) / components,
        );
    }
}

pub fn kept(files: &[PathBuf], seed: u64) {
    table(&[
        "Graph",
        "Edges a node",
        "Kept",
        "Kept with `capacities`",
        "Its imbalance",
        "Its one-sided edges",
    ]);
    let families =
        ["unit-dense", "unit-one-way", "unit-ladder"].map(Family::named).into_iter().chain(CLUSTERED);
    let generated = families.map(|family| (format!("`{}`", family.name), family.generate(1.0, seed)));
    let public = files.iter().map(|path| read(path)).map(|(name, graph)| (name, largest_component(&graph)));
    for (name, graph) in generated.chain(public) {
        let percent = |count: usize| 100.0 * count as f64 / graph.edge_count() as f64;
        let own = graph.sparsifier().capacities(|edge| *edge.weight()).seed(seed).run().unwrap();
        println!(
            "| {name} | {} | {:.1}% | {:.1}% | {:.1} | {:.0}% |",
            graph.edge_count() / graph.node_count(),
            percent(graph.sparsifier().seed(seed).run().unwrap().edge_count()),
            percent(own.edge_count()),
            own.imbalance(),
            percent(own.stats().edges_one_sided),
        );
    }
}

fn largest_component(graph: &Network) -> Network {
    let nodes: BTreeSet<NodeIndex> =
        kosaraju_scc(graph).into_iter().max_by_key(Vec::len).unwrap().into_iter().collect();
    graph.filter_map(|node, _| nodes.contains(&node).then_some(()), |_, &capacity| Some(capacity))
}

pub fn worst_cuts(seeds: Range<u64>) {
    table(&[
        "Family",
        "Worst error found",
        "With `capacities`",
        "Sparsifiers with a cut beyond their `error()`",
    ]);
    let units = ["unit-dense", "unit-one-way", "unit-ladder"].map(Family::named);
    for family in units.iter().chain(&CLUSTERED).chain(&MULTIGRAPHS) {
        let (mut worst, mut beyond) = ([0.0f64; 2], 0);
        for seed in seeds.clone() {
            let graph = family.generate(0.1, seed);
            for (worst, run) in worst.iter_mut().zip([Trial::balanced, Trial::capacities]) {
                let trial = run(&graph, 0.5, seed);
                *worst = worst.max(trial.worst_error);
                beyond += usize::from(trial.worst_error > trial.sparse.error() + 1e-6);
            }
        }
        println!("| `{}` | {:.2} | {:.2} | {beyond} |", family.name, worst[0], worst[1]);
    }
}

pub fn sparsifier_error(seed: u64) {
    table(&["Family", "ε", "Edges kept", "`error()`", "Worst error found", "Uniform sample of that size"]);
    let (mut series, mut rng) = (Vec::new(), SmallRng::seed_from_u64(seed));
    for name in ["unit-dense", "unit-one-way"] {
        let graph = Family::named(name).generate(1.0, seed);
        let balance = graph.balancing_potentials().unwrap();
        let full = weighted(&graph, balance.weights());
        let [mut ours, mut uniform] = ["sparsifier", "uniform"]
            .map(|kind| Series { name: format!("{name}, {kind}"), points: Vec::new() });
        for epsilon in [0.2, 0.3, 0.5, 0.7] {
            let sparse = graph.sparsifier().epsilon(epsilon).seed(seed).run().unwrap();
            let sample = weighted(&graph, sparse.edges().filter(|&(edge, _)| balance.weight(edge).is_some()));
            let share = sample.len() as f64 / full.len() as f64;
            let error = search_worst_error(graph.node_count(), &full, &sample, &mut rng);
            let blind: Vec<_> = full
                .iter()
                .filter(|_| rng.random_bool(share))
                .map(|&(u, v, weight)| (u, v, weight / share))
                .collect();
            let blind_error = search_worst_error(graph.node_count(), &full, &blind, &mut rng);
            println!(
                "| `{name}` | {epsilon} | {:.1}% | {:.2} | {error:.2} | {blind_error:.2} |",
                100.0 * share,
                sparse.error()
            );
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
