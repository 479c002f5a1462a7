//! Benchmarks of the dynamic structures: building, updating and querying.

#[allow(dead_code)]
#[path = "../tests/common/families.rs"]
mod families;

use divan::Bencher;
use families::Family;
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::dynamic::{EdgeKey, ExpanderDecomposition, MinRatioCut, Sparsifier};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

const FAMILIES: [&str; 3] = ["unit-dense", "unit-one-way", "unit-grid"];

fn main() {
    divan::main();
}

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

#[divan::bench(args = FAMILIES, sample_count = 10)]
fn expanders_build(bencher: Bencher, family: &str) {
    let input = Input::of(family);
    bencher.bench_local(|| input.expanders());
}

/// A sample is long enough to include the rebuilds that updates lead to.
#[divan::bench(args = FAMILIES, sample_count = 10, sample_size = 10_000)]
fn expanders_delete_and_insert(bencher: Bencher, family: &str) {
    let mut input = Input::of(family);
    let mut expanders = input.expanders();
    let mut keys: Vec<EdgeKey> = expanders.edges().collect();
    bencher.bench_local(|| {
        let edge = input.rng.random_range(0..keys.len());
        expanders.delete_edge(keys[edge]).unwrap();
        keys[edge] = expanders.insert_edge(input.edges[edge].0, input.edges[edge].1).unwrap();
    });
}

#[divan::bench(args = FAMILIES, sample_count = 10, sample_size = 100)]
fn min_ratio_cut_update_and_query(bencher: Bencher, family: &str) {
    let mut input = Input::of(family);
    let (mut cuts, keys) = input.cuts();
    bencher.bench_local(|| {
        let (key, weight) = input.change(&keys);
        cuts.set_weight(key, weight).unwrap();
        cuts.best_cut()
    });
}

#[divan::bench(args = FAMILIES, sample_count = 10, sample_size = 100)]
fn min_ratio_cut_toggle(bencher: Bencher, family: &str) {
    let (mut cuts, _) = Input::of(family).cuts();
    bencher.bench_local(|| cuts.toggle_cut(0.01).unwrap());
}

#[divan::bench(args = FAMILIES, consts = [0, 100])]
fn sparsifier_updates_and_sample<const UPDATES: usize>(bencher: Bencher, family: &str) {
    let mut input = Input::of(family);
    let (mut sparsifier, keys) = input.sparsifier();
    bencher.bench_local(|| {
        for _ in 0..UPDATES {
            let (key, weight) = input.change(&keys);
            sparsifier.set_weight(key, weight).unwrap();
        }
        sparsifier.sample(1.0).unwrap()
    });
}
