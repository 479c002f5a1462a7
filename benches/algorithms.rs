//! Benchmarks of the three algorithms, beside petgraph's on the same graphs.

#[allow(dead_code)]
#[path = "../tests/common/families.rs"]
mod families;

use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use families::{FAMILIES, sink, source};
use petgraph::algo::{dinics, kosaraju_scc};
use petgraph_balanced_flow::Strategy::{Auto, Balanced, BlockingFlow, Hybrid, IncrementalBfs, Pseudoflow};
use petgraph_balanced_flow::prelude::*;

/// Small enough for petgraph's `dinics` to finish ten times.
const SCALE: f64 = 0.02;

fn whole_calls(criterion: &mut Criterion) {
    for family in FAMILIES {
        let (graph, mut group) = (family.generate(SCALE, 1), criterion.benchmark_group(family.name));
        group.sampling_mode(SamplingMode::Flat);
        let snapshot = || graph.flow_network(|edge| *edge.weight()).unwrap();
        group.bench_function("snapshot", |bencher| bencher.iter(snapshot));
        for strategy in [Auto, Hybrid, Balanced, BlockingFlow, Pseudoflow, IncrementalBfs] {
            let solve = || snapshot().solver().strategy(strategy).max_flow(source(), sink()).unwrap();
            group.bench_function(strategy.to_string(), |bencher| bencher.iter(solve));
        }
        group.bench_function("petgraph-dinics", |bencher| bencher.iter(|| dinics(&graph, source(), sink())));
        if family.is_unit() {
            group.bench_function("balancing", |bencher| {
                bencher.iter(|| graph.balancing_potentials().unwrap())
            });
            group.bench_function("sparsifier", |bencher| {
                bencher.iter(|| graph.directed_sparsifier().unwrap())
            });
            group.bench_function("petgraph-kosaraju", |bencher| bencher.iter(|| kosaraju_scc(&graph)));
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500));
    targets = whole_calls
}
criterion_main!(benches);
