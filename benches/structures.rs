//! Criterion benchmarks of the dynamic structures: building, updating and querying.

#[allow(dead_code)]
#[path = "../tests/common/families.rs"]
mod families;

use criterion::{Criterion, criterion_group, criterion_main};
use families::Family;
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::dynamic::{EdgeKey, ExpanderDecomposition, MinRatioCut, Sparsifier};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

fn structures(criterion: &mut Criterion) {
    for name in ["unit-dense", "unit-one-way", "unit-grid"] {
        let graph = Family::named(name).generate(0.05, 1);
        let edges: Vec<(usize, usize)> =
            graph.edge_references().map(|edge| (edge.source().index(), edge.target().index())).collect();
        let (node_count, mut rng) = (graph.node_count(), SmallRng::seed_from_u64(1));
        let mut group = criterion.benchmark_group(name);

        let decompose = || ExpanderDecomposition::from_edges(node_count, edges.iter().copied(), 0.1).unwrap();
        group.bench_function("expanders/build", |bencher| bencher.iter(decompose));
        let mut expanders = decompose();
        let mut keys: Vec<EdgeKey> = expanders.edges().collect();
        group.bench_function("expanders/delete-and-insert", |bencher| {
            bencher.iter(|| {
                let edge = rng.random_range(0..edges.len());
                expanders.delete_edge(keys[edge]).unwrap();
                keys[edge] = expanders.insert_edge(edges[edge].0, edges[edge].1).unwrap();
            })
        });

        let (mut cuts, mut sparsifier) =
            (MinRatioCut::new(node_count, 0.5).unwrap(), Sparsifier::new(node_count, 1).unwrap());
        let mut insert = |&(u, v): &(usize, usize)| {
            cuts.update_gradient(u, v, 1.0).unwrap();
            (cuts.insert_edge(u, v, 1.0).unwrap(), sparsifier.insert_arc(u, v, 1.0).unwrap())
        };
        let keys: Vec<(EdgeKey, EdgeKey)> = edges.iter().map(&mut insert).collect();
        let mut change = || (keys[rng.random_range(0..keys.len())], 0.5f64.powi(rng.random_range(0..3)));
        group.bench_function("min-ratio-cut/update-and-query", |bencher| {
            bencher.iter(|| {
                let ((key, _), weight) = change();
                cuts.set_weight(key, weight).unwrap();
                cuts.best_cut()
            })
        });
        group.bench_function("min-ratio-cut/toggle", |bencher| {
            bencher.iter(|| cuts.toggle_cut(0.01).unwrap())
        });
        group.bench_function("sparsifier/sample", |bencher| bencher.iter(|| sparsifier.sample(1.0).unwrap()));
        group.bench_function("sparsifier/100-updates-and-sample", |bencher| {
            bencher.iter(|| {
                (0..100)
                    .map(|_| change())
                    .for_each(|((_, key), weight)| sparsifier.set_weight(key, weight).unwrap());
                sparsifier.sample(1.0).unwrap()
            })
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = structures
}
criterion_main!(benches);
