//! Undirected graphs of thousands of nodes for the dynamic structures, and ways to check those that
//! share no code with them.

use std::collections::VecDeque;

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::cuts::Weighted;

pub struct Shape {
    pub name: &'static str,
    pub node_count: usize,
    pub edges: Vec<(usize, usize)>,
}

fn clique(nodes: std::ops::Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    let start = nodes.start;
    nodes.flat_map(move |high| (start..high).map(move |low| (low, high)))
}

impl Shape {
    /// Connected shapes of about `n` nodes.
    pub fn all(n: usize, seed: u64) -> Vec<Self> {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let multipath = (1..n).flat_map(|node| vec![(node - 1, node); rng.random_range(1..8)]).collect();
        vec![
            Self::path(n),
            Self::grid(n.isqrt()),
            Self::tree(n, 3),
            Self { name: "path of multi-edges", node_count: n, edges: multipath },
            Self::row_of_cliques(n / 20, 20),
            Self::random("sparse random", n, 1, rng),
            Self::random("random", n, 8, rng),
        ]
    }

    pub fn path(n: usize) -> Self {
        Self { name: "path", node_count: n, edges: (1..n).map(|node| (node - 1, node)).collect() }
    }

    pub fn grid(side: usize) -> Self {
        let n = side * side;
        let across = (1..n).filter(|node| node % side > 0).map(|node| (node - 1, node));
        Self {
            name: "grid",
            node_count: n,
            edges: across.chain((side..n).map(|node| (node - side, node))).collect(),
        }
    }

    pub fn tree(n: usize, children: usize) -> Self {
        Self {
            name: "tree",
            node_count: n,
            edges: (1..n).map(|node| ((node - 1) / children, node)).collect(),
        }
    }

    /// Each node is joined to its twin in the next clique. Those edges come last.
    pub fn row_of_cliques(count: usize, size: usize) -> Self {
        let n = count * size;
        let inner = (0..count).flat_map(|position| clique(position * size..(position + 1) * size));
        Self {
            name: "row of cliques",
            node_count: n,
            edges: inner.chain((size..n).map(|node| (node - size, node))).collect(),
        }
    }

    /// A ring, and random edges up to `edges_per_node` and a half.
    fn random(name: &'static str, n: usize, edges_per_node: usize, rng: &mut SmallRng) -> Self {
        let chords =
            (0..n * edges_per_node - n / 2).map(|_| (rng.random_range(0..n), rng.random_range(0..n)));
        Self { name, node_count: n, edges: (0..n).map(|node| (node, (node + 1) % n)).chain(chords).collect() }
    }

    /// A complete graph, with the edges of a path through all nodes first.
    pub fn complete(n: usize) -> Self {
        let chords = clique(0..n).filter(|&(low, high)| high > low + 1);
        Self {
            name: "complete",
            node_count: n,
            edges: Self::path(n).edges.into_iter().chain(chords).collect(),
        }
    }
}

/// The least conductance found in any of `clusters`, among balls and the level sets of a long random walk.
pub fn least_conductance(node_count: usize, clusters: &[Vec<usize>], edges: &[(usize, usize)]) -> f64 {
    let mut place = vec![(0, 0); node_count];
    for (cluster, nodes) in clusters.iter().enumerate() {
        nodes.iter().enumerate().for_each(|(local, &node)| place[node] = (cluster, local));
    }
    let mut graphs: Vec<Vec<Vec<usize>>> =
        clusters.iter().map(|nodes| vec![Vec::new(); nodes.len()]).collect();
    for ((cluster, u), (other, v)) in edges.iter().map(|&(u, v)| (place[u], place[v])) {
        if cluster == other && u != v {
            graphs[cluster][u].push(v);
            graphs[cluster][v].push(u);
        }
    }
    graphs.iter().filter(|graph| graph.len() > 1).map(|graph| least_swept(graph)).fold(1.0, f64::min)
}

fn least_swept(neighbours: &[Vec<usize>]) -> f64 {
    let distances = |start: usize| {
        let (mut distance, mut queue) = (vec![f64::INFINITY; neighbours.len()], VecDeque::from([start]));
        distance[start] = 0.0;
        while let Some(node) = queue.pop_front() {
            for &next in &neighbours[node] {
                if distance[next].is_infinite() {
                    distance[next] = distance[node] + 1.0;
                    queue.push_back(next);
                }
            }
        }
        distance
    };
    let near = distances(0);
    let farthest = (0..near.len()).max_by(|&a, &b| near[a].total_cmp(&near[b])).unwrap();
    if near[farthest].is_infinite() {
        return 0.0;
    }
    let far = distances(farthest);
    let mut smooth = far.clone();
    let volume = neighbours.iter().map(Vec::len).sum::<usize>();
    for _ in 0..(2_000_000 / volume).clamp(10, 60) {
        let mean = |node: usize| {
            neighbours[node].iter().map(|&next| smooth[next]).sum::<f64>() / neighbours[node].len() as f64
        };
        smooth = (0..smooth.len()).map(|node| 0.3 * smooth[node] + 0.7 * mean(node)).collect();
    }
    let sweep = |values: &Vec<f64>| {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        let (mut is_inside, mut cut, mut inside, mut least) = (vec![false; values.len()], 0, 0, 1.0f64);
        for &node in &order[..order.len() - 1] {
            is_inside[node] = true;
            inside += neighbours[node].len();
            cut = cut + neighbours[node].len()
                - 2 * neighbours[node].iter().filter(|&&next| is_inside[next]).count();
            least = least.min(cut as f64 / inside.min(volume - inside) as f64);
        }
        least
    };
    [near, far, smooth].iter().map(sweep).fold(1.0, f64::min)
}

/// The exact least ratio of a connected graph, by Dinkelbach's method from the ratio of some cut.
pub fn least_ratio(gradient: &[f64], edges: &[Weighted], mut ratio: f64) -> f64 {
    let (source, sink) = (gradient.len() as u32, gradient.len() as u32 + 1);
    loop {
        let inner = edges.iter().map(|&(u, v, weight)| (u as u32, v as u32, -ratio * weight));
        let terminal =
            (0..).zip(gradient).map(|(node, &g)| (node, if g < 0.0 { source } else { sink }, g.abs()));
        let mut network = UnGraph::<(), f64>::from_edges(inner.chain(terminal));
        network.extend_with_edges([(source, sink, 0.0)]);
        let cut = network
            .flow_network(|edge| *edge.weight())
            .unwrap()
            .solver()
            .min_cut(NodeIndex::from(source), NodeIndex::from(sink))
            .unwrap();
        let is_inside: Vec<bool> = (0..source).map(|node| cut.contains(node.into())).collect();
        let inside: f64 =
            gradient.iter().zip(&is_inside).filter(|(_, is_inside)| **is_inside).map(|(g, _)| g).sum();
        let boundary: f64 =
            edges.iter().filter(|edge| is_inside[edge.0] != is_inside[edge.1]).map(|edge| edge.2).sum();
        if boundary == 0.0 || inside / boundary > ratio * 1.0001 {
            return ratio;
        }
        ratio = inside / boundary;
    }
}
