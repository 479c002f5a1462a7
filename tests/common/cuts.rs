//! Cuts by brute force.

use petgraph::graph::{DiGraph, EdgeIndex};
use rand::RngExt;
use rand::rngs::SmallRng;

/// An edge with its weight.
pub type Weighted = (usize, usize, f64);

pub fn weighted<W>(graph: &DiGraph<(), W>, weights: impl Iterator<Item = (EdgeIndex, f64)>) -> Vec<Weighted> {
    weights
        .map(|(edge, weight)| {
            graph.edge_endpoints(edge).map(|(u, v)| (u.index(), v.index(), weight)).unwrap()
        })
        .collect()
}

/// Every proper, non-empty set of nodes, as a bit mask.
pub fn all_sets(node_count: usize) -> impl Iterator<Item = u32> {
    1..(1u32 << node_count) - 1
}

pub fn has(set: u32, node: usize) -> bool {
    set >> node & 1 == 1
}

/// The weight that leaves a set, and the weight that enters it.
pub fn out_and_in(edges: &[Weighted], is_inside: impl Fn(usize) -> bool) -> (f64, f64) {
    edges.iter().fold((0.0, 0.0), |(leaving, entering), &(u, v, weight)| match (is_inside(u), is_inside(v)) {
        (true, false) => (leaving + weight, entering),
        (false, true) => (leaving, entering + weight),
        _ => (leaving, entering),
    })
}

/// The largest ratio of weight out to weight in; 0 if no edge crosses any cut.
pub fn imbalance(node_count: usize, edges: &[Weighted]) -> f64 {
    let ratios = all_sets(node_count).map(|set| out_and_in(edges, |node| has(set, node)));
    ratios.map(|(leaving, entering)| leaving / entering).fold(0.0, f64::max)
}

/// The largest relative error of `sparse` on the cuts that sampling is likeliest to get wrong:
/// single nodes, and every prefix of each order of the nodes, in both directions.
pub fn worst_error(node_count: usize, full: &[Weighted], sparse: &[Weighted], orders: &[Vec<usize>]) -> f64 {
    let profile = |edges: &[Weighted]| {
        let mut cuts = vec![0.0; 2 * node_count];
        for &(u, v, weight) in edges.iter().filter(|edge| edge.0 != edge.1) {
            cuts[2 * u] += weight;
            cuts[2 * v + 1] += weight;
        }
        for order in orders {
            let mut rank = vec![0; node_count];
            order.iter().enumerate().for_each(|(place, &node)| rank[node] = place);
            let mut changes = vec![[0.0; 2]; node_count];
            for &(u, v, weight) in edges {
                let direction = usize::from(rank[u] > rank[v]);
                changes[rank[u].min(rank[v])][direction] += weight;
                changes[rank[u].max(rank[v])][direction] -= weight;
            }
            let mut running = [0.0; 2];
            for change in changes {
                running = [running[0] + change[0], running[1] + change[1]];
                cuts.extend(running);
            }
        }
        cuts
    };
    // The running sums leave dust where a cut is empty.
    let pairs = profile(full).into_iter().zip(profile(sparse)).filter(|&(exact, _)| exact > 1e-4);
    pairs.map(|(exact, kept)| (kept / exact - 1.0).abs()).fold(0.0, f64::max)
}

/// [`worst_error`] on the nodes in their own order, and a local search for worse cuts: it moves one node at a
/// time across, starting from single nodes, from prefixes and from random halves.
pub fn search_worst_error(
    node_count: usize,
    full: &[Weighted],
    sparse: &[Weighted],
    rng: &mut SmallRng,
) -> f64 {
    let mut worst = worst_error(node_count, full, sparse, &[(0..node_count).collect()]);
    let mut incident = vec![Vec::new(); node_count];
    for (graph, edges) in [full, sparse].into_iter().enumerate() {
        for &edge in edges.iter().filter(|edge| edge.0 != edge.1) {
            incident[edge.0].push((graph, edge));
            incident[edge.1].push((graph, edge));
        }
    }
    for (start, sign) in (0..3).flat_map(|start| [(start, 1.0), (start, -1.0)]) {
        let pivot = rng.random_range(0..node_count);
        let is_in_start = |node: usize| [node == pivot, node < pivot, rng.random()][start];
        let mut inside: Vec<bool> = (0..node_count).map(is_in_start).collect();
        let cuts_of = |inside: &[bool]| [full, sparse].map(|edges| out_and_in(edges, |node| inside[node]).0);
        let error = |[exact, kept]: [f64; 2]| if exact > 1e-4 { sign * (kept / exact - 1.0) } else { -1.0 };
        let mut cuts = cuts_of(&inside);
        for node in (0..6).flat_map(|_| 0..node_count) {
            let mut moved = cuts;
            for &(graph, (u, v, weight)) in &incident[node] {
                let leaves = |flipped: usize| inside[u] != (u == flipped) && inside[v] == (v == flipped);
                moved[graph] += weight * (f64::from(leaves(node)) - f64::from(leaves(usize::MAX)));
            }
            if error(moved) > error(cuts) {
                inside[node] = !inside[node];
                cuts = moved;
            }
        }
        worst = worst.max(error(cuts_of(&inside)));
    }
    worst
}
