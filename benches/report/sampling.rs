//! The paper's algorithm.

use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{SampleTrace, Stats, Strategy};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::dense::DENSE_FAMILIES;
use crate::families::{Builder, Family, Network, sink, source};
use crate::plot::{Series, log_log, side_by_side};
use crate::thin::{THICK_FAMILIES, THIN_FAMILIES};
use crate::{seconds, table};

pub fn ladder(seed: u64) {
    let strategies = [Strategy::BlockingFlow, Strategy::Hybrid, Strategy::Balanced];
    let mut series = strategies.map(|strategy| Series { name: strategy.to_string(), points: Vec::new() });
    table(&[
        "Scale",
        "Edges",
        "`blocking-flow`, s",
        "`hybrid` / that",
        "`balanced` / that",
        "`hybrid`'s paths from samples",
    ]);
    for scale in [1.0 / 256.0, 1.0 / 64.0, 1.0 / 16.0, 0.25, 1.0, 4.0] {
        let graph = Family::named("unit-ladder").generate(scale, seed);
        let solve = |strategy| {
            let network = graph.flow_network(|_| 1u32).unwrap();
            network.solver().strategy(strategy).max_flow(source(), sink()).unwrap()
        };
        let times @ [dinic, hybrid, balanced] = strategies.map(|strategy| seconds(3, || solve(strategy)));
        series
            .iter_mut()
            .zip(times)
            .for_each(|(series, time)| series.points.push((graph.edge_count() as f64, time)));
        let flow = solve(Strategy::Hybrid);
        let (edges, sampled) = (graph.edge_count(), flow.stats().sampled_paths);
        println!(
            "| {scale} | {edges} | {dinic:.4} | {:.2} | {:.2} | {sampled} of {} |",
            hybrid / dinic,
            balanced / dinic,
            flow.value()
        );
    }
    log_log("ladder.svg", "The whole call on unit-ladder", "edges", "seconds", &series);
}

pub fn trace(seed: u64) {
    let trace_of = |graph: &Network| {
        let (network, mut trace) = (graph.flow_network(|_| 1u32).unwrap(), Vec::new());
        let solver = network.solver().strategy(Strategy::Balanced).seed(seed);
        solver.on_sample(|sample| trace.push(sample)).value(source(), sink()).unwrap();
        trace
    };
    let imbalance = |sample: &SampleTrace| sample.imbalance.unwrap();
    table(&["Family", "Samples", "Largest imbalance", "Largest sample / n ln n"]);
    let classic = ["unit-dense", "unit-one-way", "unit-ladder"].map(Family::named);
    for family in classic.into_iter().chain(DENSE_FAMILIES) {
        let graph = family.generate(1.0, seed);
        let (trace, nodes) = (trace_of(&graph), graph.node_count() as f64);
        let largest = trace.iter().map(|sample| sample.arcs).max().unwrap_or(0) as f64 / (nodes * nodes.ln());
        let worst = trace.iter().map(imbalance).fold(1.0, f64::max);
        println!("| `{}` | {} | {worst:.1} | {largest:.1} |", family.name, trace.len());
        if family.name == "unit-band" {
            let series = |name: &str, value: &dyn Fn(&SampleTrace) -> f64| Series {
                name: name.to_owned(),
                points: trace.iter().map(|sample| (sample.sample as f64, value(sample))).collect(),
            };
            let energy =
                series("energy an edge", &|sample| sample.energy.unwrap() / graph.edge_count() as f64);
            side_by_side("trace.svg", "sample", &[series("imbalance", &imbalance), energy]);
        }
    }
}

pub fn work(seed: u64) {
    type Build = fn(&mut Builder, f64);
    let shapes: [(&str, Build); 3] = [
        ("two cores, 50,000 edges across", |b, density| b.two_cores(1000, 50_000, density)),
        ("two cores, 300,000 edges across", |b, density| b.two_cores(2500, 300_000, density)),
        ("`unit-ladder`", |b, density| b.ladder(2000, 200, density)),
    ];
    table(&["Shape", "Edges", "Samples", "Work per path", "with the final proof"]);
    for ((name, build), density) in shapes.into_iter().flat_map(|shape| [(shape, 0.08), (shape, 0.8)]) {
        let graph = Builder::make(seed, |b| build(b, density));
        let network = graph.flow_network(|_| 1u64).unwrap();
        // Whether a run needs a second sample is a matter of chance, so this takes the mean of five.
        let runs = (0..5).map(|run| {
            network.solver().strategy(Strategy::Balanced).seed(run).max_flow(source(), sink()).unwrap()
        });
        let counts: Vec<[u64; 4]> = runs
            .map(|flow| [flow.value(), flow.stats().samples, flow.stats().path_work, flow.stats().proof_work])
            .collect();
        let [paths, samples, work, proof] =
            [0, 1, 2, 3].map(|column| counts.iter().map(|run| run[column]).sum::<u64>());
        println!(
            "| {name} | {} | {:.1} | {} | {} |",
            graph.edge_count(),
            samples as f64 / 5.0,
            work / paths,
            (work + proof) / paths
        );
    }
}

pub fn dense(seed: u64, scale: f64) {
    table(&[
        "Family",
        "`pseudoflow`, s",
        "`balanced` / that",
        "Samples",
        "Largest",
        "`hybrid` / `auto`",
        "Samples",
        "Toggles",
        "Finished by",
    ]);
    let classic = ["unit-dense", "unit-one-way", "unit-ladder"].map(Family::named);
    for family in classic.into_iter().chain(DENSE_FAMILIES) {
        let graph = family.generate(scale, seed);
        let call = |strategy| {
            let network = graph.flow_network(|_| 1u32).unwrap();
            network.solver().strategy(strategy).seed(seed).max_flow(source(), sink()).unwrap()
        };
        let strategies = [Strategy::Pseudoflow, Strategy::Balanced, Strategy::Auto, Strategy::Hybrid];
        let [pseudoflow, balanced, auto, hybrid] = strategies.map(|strategy| seconds(5, || call(strategy)));
        let [checked, once] =
            [Strategy::Balanced, Strategy::Hybrid].map(|strategy| call(strategy).stats().clone());
        println!(
            "| `{}` | {pseudoflow:.3} | {:.1} | {} | {:.0}% | {:.1} | {} | {} | {} |",
            family.name,
            balanced / pseudoflow,
            checked.samples,
            100.0 * checked.largest_sample as f64 / graph.edge_count() as f64,
            hybrid / auto,
            once.samples,
            once.toggles,
            once.engine,
        );
    }
}

pub fn passes(seed: u64, scale: f64) {
    table(&[
        "Family",
        "Edges a node",
        "`pseudoflow`, s",
        "`auto` / that",
        "Engine",
        "Passes",
        "Samples",
        "Kept",
    ]);
    let classic = ["unit-dense", "unit-one-way", "unit-ladder", "acyclic-dense"].map(Family::named);
    for family in classic.into_iter().chain(THIN_FAMILIES).chain(THICK_FAMILIES).chain(DENSE_FAMILIES) {
        let graph = family.generate(scale, seed);
        let call = |strategy| {
            let network = graph.flow_network(|edge| *edge.weight()).unwrap();
            network.solver().strategy(strategy).seed(seed).max_flow(source(), sink()).unwrap()
        };
        // In turns, since the speed of a machine wanders.
        let mut turns: Vec<[f64; 2]> = (0..9)
            .map(|_| [Strategy::Pseudoflow, Strategy::Auto].map(|strategy| seconds(1, || call(strategy))))
            .collect();
        turns.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
        let [pseudoflow, auto] = turns[turns.len() / 2];
        let Stats { engine, passes, samples, largest_sample, .. } = call(Strategy::Auto).stats().clone();
        println!(
            "| `{}` | {} | {pseudoflow:.3} | {:.2} | {engine} | {passes} | {samples} | {:.1}% |",
            family.name,
            graph.edge_count() / graph.node_count(),
            auto / pseudoflow,
            100.0 * largest_sample as f64 / graph.edge_count() as f64,
        );
    }
}

pub fn capacities(seed: u64) {
    type Draw = fn(&mut SmallRng) -> u128;
    let kinds: [(&str, Draw); 6] = [
        ("1", |_| 1),
        ("up to 2¹⁰", |rng| rng.random_range(1..1 << 10)),
        ("up to 2³⁰", |rng| rng.random_range(1..1 << 30)),
        ("up to 2⁶⁰", |rng| rng.random_range(1..1 << 60)),
        ("1, and one in a hundred 2⁶⁰", |rng| if rng.random_bool(0.01) { 1 << 60 } else { 1 }),
        ("every power of two up to 2⁶⁰", |rng| 1 << rng.random_range(0..=60)),
    ];
    table(&[
        "Capacities",
        "`hybrid`: samples",
        "largest",
        "`balanced`: samples",
        "largest",
        "misses",
        "seconds",
    ]);
    let graph = Builder::make(seed, |b| b.two_cores(1000, 3000, 0.5));
    for (name, draw) in kinds {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let network = graph.flow_network(|_| draw(rng)).unwrap();
        let solve = |strategy| {
            network.solver().strategy(strategy).seed(seed).max_flow(source(), sink()).unwrap().stats().clone()
        };
        let [hybrid, balanced] = [Strategy::Hybrid, Strategy::Balanced].map(solve);
        let cells = |stats: &Stats| {
            format!(
                "{} | {:.0}%",
                stats.samples,
                100.0 * stats.largest_sample as f64 / graph.edge_count() as f64
            )
        };
        let time = seconds(1, || solve(Strategy::Balanced));
        println!(
            "| {name} | {} | {} | {} | {time:.2} |",
            cells(&hybrid),
            cells(&balanced),
            balanced.missed_samples
        );
    }
}
