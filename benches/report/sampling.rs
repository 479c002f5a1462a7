//! The paper's algorithm and its structures.

use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::dynamic::MinRatioCut;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Strategy, most_one_sided_cut};

use crate::families::{Builder, FAMILIES, Family, Network, sink, source};
use crate::plot::{Series, log_log};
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
        let network = graph.flow_network(|_| 1u32).unwrap();
        let solve = |strategy| network.solver().strategy(strategy).max_flow(source(), sink()).unwrap();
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
    log_log("ladder.svg", "Time to solve unit-ladder", "edges", "seconds", &series);
}

pub fn work(seed: u64) {
    type Build = fn(&mut Builder, f64);
    let shapes: [(&str, Build); 4] = [
        ("`unit-dense`", |b, density| b.dense(3000, density)),
        ("`unit-ladder`", |b, density| b.ladder(2000, 200, density)),
        ("`unit-one-way`", |b, density| b.one_way(8, 700, 40, 2.5 * density)),
        ("two cores, 20,000 edges across", |b, density| b.two_cores(1000, 20_000, density)),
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

/// The structure lives through the same edges' weights at each stage, so its updates are measured too.
pub fn alpha(seed: u64) {
    table(&["Family", "unit weights", "balanced to 2", "balanced to 1.1"]);
    for family in FAMILIES.iter().filter(|family| family.is_unit()) {
        let mut graph: Network = family.generate(0.02, seed);
        graph.add_edge(sink(), source(), 1);
        let balances = [2.0, 1.1].map(|target| graph.balancer().imbalance(target).run().unwrap());
        let edges: Vec<_> =
            graph.edge_references().filter(|edge| balances[0].weight(edge.id()).is_some()).collect();
        let mut structure = MinRatioCut::new(graph.node_count(), 1.0).unwrap();
        let mut insert = |edge: &petgraph::graph::EdgeReference<'_, u32>| {
            structure.insert_edge(edge.source().index(), edge.target().index(), 1.0).unwrap()
        };
        let keys: Vec<_> = edges.iter().map(&mut insert).collect();
        let mut pulls = vec![0.0; edges.len()];
        let factors = [None, Some(&balances[0]), Some(&balances[1])].map(|balance| {
            let weight = |id| {
                balance
                    .unwrap_or(&balances[0])
                    .weight(id)
                    .map_or(0.0, |weight| balance.map_or(1.0, |_| weight))
            };
            for ((edge, &key), pull) in edges.iter().zip(&keys).zip(&mut pulls) {
                let new = weight(edge.id());
                structure.set_weight(key, new).unwrap();
                structure
                    .update_gradient(
                        edge.source().index(),
                        edge.target().index(),
                        new - std::mem::replace(pull, new),
                    )
                    .unwrap();
            }
            let beta = most_one_sided_cut(&graph, |edge| weight(edge.id())).unwrap().unwrap().ratio();
            format!("{:.2}", (1.0 - beta) / (1.0 + beta) / structure.best_cut().unwrap().ratio())
        });
        println!("| `{}` | {} |", family.name, factors.join(" | "));
    }
}
