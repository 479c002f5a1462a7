//! Benchmarks of the three algorithms, beside petgraph's on the same graphs.

#[allow(dead_code)]
#[path = "../tests/common/families.rs"]
mod families;

use divan::{Bencher, Divan};
use families::{FAMILIES, Family, Network, sink, source};
use petgraph::algo::{dinics, kosaraju_scc};
use petgraph_balanced_flow::Strategy;
use petgraph_balanced_flow::prelude::*;

/// Small enough for petgraph's `dinics` to finish ten times.
const SCALE: f64 = 0.02;

fn main() {
    Divan::default().sample_count(10).config_with_args().main();
}

fn all() -> impl Iterator<Item = &'static str> {
    FAMILIES.into_iter().map(|family| family.name)
}

fn unit() -> impl Iterator<Item = &'static str> {
    all().filter(|name| Family::named(name).is_unit())
}

fn time<T>(bencher: Bencher, family: &str, call: impl Fn(&Network) -> T) {
    let graph = Family::named(family).generate(SCALE, 1);
    bencher.bench_local(|| call(&graph));
}

#[divan::bench(args = all())]
fn snapshot(bencher: Bencher, family: &str) {
    time(bencher, family, |graph| graph.flow_network(|edge| *edge.weight()).unwrap());
}

macro_rules! strategies {
    ($($name:ident: $strategy:ident),*) => {$(
        #[divan::bench(args = all())]
        fn $name(bencher: Bencher, family: &str) {
            let network = Family::named(family).generate(SCALE, 1).flow_network(|edge| *edge.weight()).unwrap();
            bencher.bench_local(|| network.solver().strategy(Strategy::$strategy).max_flow(source(), sink()).unwrap());
        }
    )*};
}

strategies!(auto: Auto, hybrid: Hybrid, balanced: Balanced);
strategies!(blocking_flow: BlockingFlow, pseudoflow: Pseudoflow, incremental_bfs: IncrementalBfs);

#[divan::bench(args = all())]
fn petgraph_dinics(bencher: Bencher, family: &str) {
    time(bencher, family, |graph| dinics(graph, source(), sink()));
}

#[divan::bench(args = unit())]
fn balancing(bencher: Bencher, family: &str) {
    time(bencher, family, |graph| graph.balancing_potentials().unwrap());
}

#[divan::bench(args = unit())]
fn sparsifier(bencher: Bencher, family: &str) {
    time(bencher, family, |graph| graph.directed_sparsifier().unwrap());
}

#[divan::bench(args = unit())]
fn petgraph_kosaraju(bencher: Bencher, family: &str) {
    time(bencher, family, |graph| kosaraju_scc(graph));
}
