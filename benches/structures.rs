//! Benchmarks of the dynamic structures: building, updating and querying.

#[allow(dead_code)]
#[path = "../tests/common/families.rs"]
mod families;

use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use families::Family;
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::dynamic::{EdgeKey, ExpanderDecomposition, MinRatioCut, Sparsifier};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

const FAMILIES: [&str; 3] = ["unit-dense", "unit-one-way", "unit-grid"];

struct Input {
    node_count: usize,
    edges: Vec<(usize, usize)>,
    rng: SmallRng,
}

impl Input {
    fn of(family: &str) -> Self {
        let graph = Family::named(family).generate(0.05, 1);
        let edges =
            graph.edge_references().map(|edge| (edge.source().index(), edge.target().index())).collect();
        Self { node_count: graph.node_count(), edges, rng: SmallRng::seed_from_u64(1) }
    }

    /// One of the `keys`, and a new weight for it.
    fn change(&mut self, keys: &[EdgeKey]) -> (EdgeKey, f64) {
        (keys[self.rng.random_range(0..keys.len())], 0.5f64.powi(self.rng.random_range(0..3)))
    }

    fn expanders(&self) -> ExpanderDecomposition {
        ExpanderDecomposition::from_edges(self.node_count, self.edges.iter().copied(), 0.1).unwrap()
    }

    fn cuts(&self) -> (MinRatioCut, Vec<EdgeKey>) {
        let mut cuts = MinRatioCut::new(self.node_count, 0.5).unwrap();
        let insert = |&(u, v): &(usize, usize)| {
            cuts.update_gradient(u, v, 1.0).unwrap();
            cuts.insert_edge(u, v, 1.0).unwrap()
        };
        let keys = self.edges.iter().map(insert).collect();
        cuts.best_cut();
        (cuts, keys)
    }

    fn sparsifier(&self) -> (Sparsifier, Vec<EdgeKey>) {
        let mut sparsifier = Sparsifier::new(self.node_count, 1).unwrap();
        let keys = self.edges.iter().map(|&(u, v)| sparsifier.insert_arc(u, v, 1.0).unwrap()).collect();
        sparsifier.sample(1.0).unwrap();
        (sparsifier, keys)
    }
}

fn structures(criterion: &mut Criterion) {
    for family in FAMILIES {
        let (mut input, mut group) = (Input::of(family), criterion.benchmark_group(family));
        // Each sample is then long enough to include the rebuilds that updates lead to.
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function("expanders-build", |bencher| bencher.iter(|| input.expanders()));

        let mut expanders = input.expanders();
        let mut keys: Vec<EdgeKey> = expanders.edges().collect();
        let mut delete_and_insert = || {
            let edge = input.rng.random_range(0..keys.len());
            expanders.delete_edge(keys[edge]).unwrap();
            keys[edge] = expanders.insert_edge(input.edges[edge].0, input.edges[edge].1).unwrap();
        };
        group.bench_function("expanders-delete-and-insert", |bencher| bencher.iter(&mut delete_and_insert));

        let (mut cuts, keys) = input.cuts();
        let mut update_and_query = || {
            let (key, weight) = input.change(&keys);
            cuts.set_weight(key, weight).unwrap();
            cuts.best_cut()
        };
        group.bench_function("min-ratio-cut-update-and-query", |bencher| bencher.iter(&mut update_and_query));
        group.bench_function("min-ratio-cut-toggle", |bencher| {
            bencher.iter(|| cuts.toggle_cut(0.01).unwrap())
        });

        let (mut sparsifier, keys) = input.sparsifier();
        for updates in [0, 100] {
            let mut update_and_sample = || {
                for _ in 0..updates {
                    let (key, weight) = input.change(&keys);
                    sparsifier.set_weight(key, weight).unwrap();
                }
                sparsifier.sample(1.0).unwrap()
            };
            let name = format!("sparsifier-{updates}-updates-and-sample");
            group.bench_function(name, |bencher| bencher.iter(&mut update_and_sample));
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = structures
}
criterion_main!(benches);
