//! Dense graphs that are no expanders, or whose weights are uneven: tests for the sparsifier.

use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph_balanced_flow::SparseGraph;
use petgraph_balanced_flow::prelude::*;
use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::cuts::{Weighted, search_worst_error, weighted};
use super::families::{Builder, Family, Network, family, sized};

pub const CLUSTERED: [Family; 9] = [
    family("geometric", |b, scale| geometric(b, sized(10_000, scale, 1), 1.0)),
    family("geometric-one-way", |b, scale| geometric(b, sized(10_000, scale, 1), 0.6)),
    family("clique-row", clique_row),
    family("band", band),
    family("heavy-tailed", heavy_tailed),
    family("wide-weights", |b, scale| complete(b, scale, |b, _, _| 1 << b.pick(&(0..30)))),
    family("heavy-groups", |b, scale| complete(b, scale, |_, u, v| if u / 8 == v / 8 { 1000 } else { 1 })),
    family("six-to-one", |b, scale| complete(b, scale, |_, u, v| if u < v { 6 } else { 1 })),
    family("few-lopsided", |b, scale| complete(b, scale, |_, u, _| if u % 100 == 0 { 30 } else { 1 })),
];

/// Trees whose links are hundreds of edges. They take no scale.
pub const MULTIGRAPHS: [Family; 3] = [
    family("multi-path", |b, _| multi_tree(b, 1000, |node| node - 1, [600, 320])),
    family("multi-tree", |b, _| multi_tree(b, 1023, |node| (node - 1) / 2, [500, 500])),
    family("biclique-tree", biclique_tree),
];

fn multi_tree(b: &mut Builder, size: u32, parent: fn(u32) -> u32, [down, up]: [u32; 2]) {
    for node in 1..b.nodes(size - 2).end {
        b.random_edges(&(parent(node)..parent(node) + 1), &(node..node + 1), down);
        b.random_edges(&(node..node + 1), &(parent(node)..parent(node) + 1), up);
    }
}

/// The same without parallel edges: each node of the tree is 40 nodes.
fn biclique_tree(b: &mut Builder, _: f64) {
    let groups: Vec<_> = (0..63).map(|_| b.nodes(40)).collect();
    for child in 1..groups.len() {
        b.block(&groups[(child - 1) / 2], &groups[child], 1.0);
        b.block(&groups[child], &groups[(child - 1) / 2], 0.55);
    }
}

/// Points in a square, each near about 125 others. An edge is there with the given chance.
fn geometric(b: &mut Builder, size: u32, chance: f64) {
    let side = f64::from(size).sqrt() * 1000.0;
    let mut points: Vec<(u32, f64, f64)> = b
        .nodes(size)
        .map(|node| (node, b.pick(&(0..side as u32)).into(), b.pick(&(0..side as u32)).into()))
        .collect();
    points.sort_by(|a, b| a.1.total_cmp(&b.1));
    let radius = 1000.0 * (125.0 / chance / std::f64::consts::PI).sqrt();
    for (position, &(one, x, y)) in points.iter().enumerate() {
        for &(other, x2, y2) in points[position + 1..].iter().take_while(|point| point.1 < x + radius) {
            if (x - x2).hypot(y - y2) < radius {
                b.block(&(one..one + 1), &(other..other + 1), chance);
                b.block(&(other..other + 1), &(one..one + 1), chance);
            }
        }
    }
}

/// Cliques of 120 nodes, with 200 edges to the next and 100 back.
fn clique_row(b: &mut Builder, scale: f64) {
    let cliques: Vec<_> = (0..sized(60, scale, 1)).map(|_| b.nodes(120)).collect();
    cliques.iter().for_each(|clique| b.block(clique, clique, 1.0));
    for pair in cliques.windows(2) {
        b.random_edges(&pair[0], &pair[1], 200);
        b.random_edges(&pair[1], &pair[0], 100);
    }
}

/// Each node leads to the next 90 and the last 70.
fn band(b: &mut Builder, scale: f64) {
    let nodes = b.nodes(sized(6000, scale, 1));
    for node in nodes.clone() {
        b.block(&(node..node + 1), &(node.max(72) - 70..nodes.end.min(node + 91)), 1.0);
    }
}

/// Degrees follow a power law, and edges repeat.
fn heavy_tailed(b: &mut Builder, scale: f64) {
    let nodes = b.nodes(sized(10_000, scale, 1));
    for _ in 0..80 * nodes.len() {
        let [tail, head] = [(); 2].map(|()| {
            let share = f64::from(b.pick(&(0..1 << 30))) / f64::from(1 << 30);
            nodes.start + (share.powi(3) * nodes.len() as f64) as u32
        });
        b.edge(tail, head, 1);
    }
}

/// A complete digraph.
fn complete(b: &mut Builder, scale: f64, weight: fn(&mut Builder, u32, u32) -> u32) {
    let nodes = b.nodes(sized(1000, scale, 2));
    for (tail, head) in nodes.clone().flat_map(|tail| nodes.clone().map(move |head| (tail, head))) {
        let capacity = weight(b, tail, head);
        b.edge(tail, head, capacity);
    }
}

/// What a sparsifier of `graph` promises, and the worst error that a search finds in it.
pub struct Trial {
    pub sparse: SparseGraph<NodeIndex, EdgeIndex>,
    pub worst_error: f64,
}

impl Trial {
    /// Of the balanced weights, inside components.
    pub fn balanced(graph: &Network, epsilon: f64, seed: u64) -> Self {
        let balance = graph.balancing_potentials().unwrap();
        let sparse = graph.sparsifier().epsilon(epsilon).seed(seed).run().unwrap();
        let kept = weighted(graph, sparse.edges().filter(|&(edge, _)| balance.weight(edge).is_some()));
        Self::search(graph, &weighted(graph, balance.weights()), &kept, sparse, seed)
    }

    pub fn capacities(graph: &Network, epsilon: f64, seed: u64) -> Self {
        let sparse =
            graph.sparsifier().capacities(|edge| *edge.weight()).epsilon(epsilon).seed(seed).run().unwrap();
        let full = weighted(graph, graph.edge_indices().map(|edge| (edge, graph[edge].into())));
        Self::search(graph, &full, &weighted(graph, sparse.edges()), sparse, seed)
    }

    fn search(
        graph: &Network,
        full: &[Weighted],
        kept: &[Weighted],
        sparse: SparseGraph<NodeIndex, EdgeIndex>,
        seed: u64,
    ) -> Self {
        let worst_error =
            search_worst_error(graph.node_count(), full, kept, &mut SmallRng::seed_from_u64(seed));
        Self { sparse, worst_error }
    }
}
