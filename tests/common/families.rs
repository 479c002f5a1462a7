//! Seeded graph families, shared by the tests and the benchmarks.
//!
//! The thirteen in [`FAMILIES`] have the same shapes and sizes as those of
//! `benches/compare/classic.py`. `scale` multiplies the number of edges.

use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

/// Edge weights are capacities.
pub type Network = DiGraph<(), u32>;

pub fn source() -> NodeIndex {
    NodeIndex::new(0)
}

pub fn sink() -> NodeIndex {
    NodeIndex::new(1)
}

#[derive(Clone, Copy)]
pub struct Family {
    pub name: &'static str,
    build: fn(&mut Builder, f64),
}

impl Family {
    pub fn named(name: &str) -> Self {
        *FAMILIES.iter().chain(&HARD_FAMILIES).find(|family| family.name == name).expect("a known family")
    }

    pub fn is_unit(&self) -> bool {
        self.name.starts_with("unit-")
    }

    pub fn generate(&self, scale: f64, seed: u64) -> Network {
        Builder::make(seed, |builder| (self.build)(builder, scale))
    }
}

pub const fn family(name: &'static str, build: fn(&mut Builder, f64)) -> Family {
    Family { name, build }
}

pub const FAMILIES: [Family; 13] = [
    family("unit-sparse", sparse),
    family("unit-scale-free", scale_free),
    family("unit-bipartite", bipartite),
    family("unit-grid", grid),
    family("unit-dense", |b, scale| b.dense(sized(3000, scale, 2), 0.3)),
    family("unit-one-way", |b, scale| b.one_way(8, sized(700, scale, 2), 40, 1.0)),
    family("unit-ladder", |b, scale| b.ladder(sized(2000, scale, 2), sized(200, scale, 4), 0.4)),
    family("rmf-long", |b, scale| b.frames(22, sized(400, scale, 1))),
    family("rmf-wide", |b, scale| b.frames(sized(90, scale, 2), 10)),
    family("level-wide", level),
    family("acyclic-dense", acyclic),
    family("vision-2d", |b, scale| b.segmentation(sized(600, scale, 2), 2)),
    family("vision-3d", |b, scale| b.segmentation(sized(64, scale, 3), 3)),
];

/// Graphs that are hard to balance. Nodes 0 and 1 are ordinary nodes in them.
pub const HARD_FAMILIES: [Family; 11] = [
    family("backward-path", backward_path),
    family("chain", chain),
    family("path-random-back", |b, scale| path_and_back(b, scale, |b, node| b.pick(&(0..node)))),
    family("path-near-back", |b, scale| {
        path_and_back(b, scale, |b, node| node.saturating_sub(b.pick(&(1..100))))
    }),
    family("path-any-scale-back", |b, scale| {
        path_and_back(b, scale, |b, node| node - f64::from(node).powf(b.rng.random()) as u32)
    }),
    family("path-halving-back", |b, scale| path_and_back(b, scale, |_, node| node / 2)),
    family("path-reset", |b, scale| path_and_back(b, scale, |_, node| if node % 10 == 0 { 0 } else { node })),
    family("strip-random-back", strip_and_back),
    family("cliques-random-back", cliques_and_back),
    family("tree-random-back", tree_and_back),
    family("many-paths-back", many_paths_and_back),
];

/// `size` times the `root`-th root of `scale`.
pub fn sized(size: u32, scale: f64, root: i32) -> u32 {
    ((f64::from(size) * scale.powf(1.0 / f64::from(root))) as u32).max(2)
}

pub struct Builder {
    node_count: u32,
    edges: Vec<(u32, u32, u32)>,
    rng: SmallRng,
}

impl Builder {
    /// Edges are sorted by source, as files mostly have them.
    pub fn make(seed: u64, build: impl FnOnce(&mut Self)) -> Network {
        let mut builder = Self { node_count: 2, edges: Vec::new(), rng: SmallRng::seed_from_u64(seed) };
        build(&mut builder);
        builder.edges.sort_by_key(|edge| edge.0);
        let mut graph = Network::with_capacity(builder.node_count as usize, builder.edges.len());
        (0..builder.node_count).for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(builder.edges);
        graph
    }

    pub fn nodes(&mut self, count: u32) -> Range<u32> {
        self.node_count += count;
        self.node_count - count..self.node_count
    }

    pub fn edge(&mut self, tail: u32, head: u32, capacity: u32) {
        if tail != head && capacity > 0 {
            self.edges.push((tail, head, capacity));
        }
    }

    pub fn block(&mut self, tails: &Range<u32>, heads: &Range<u32>, density: f64) {
        for (tail, head) in tails.clone().flat_map(|tail| heads.clone().map(move |head| (tail, head))) {
            let is_present = self.rng.random_bool(density);
            self.edge(tail, head, is_present.into());
        }
    }

    pub fn random_edges(&mut self, tails: &Range<u32>, heads: &Range<u32>, count: u32) {
        for _ in 0..count {
            let (tail, head) = (self.pick(tails), self.pick(heads));
            self.edge(tail, head, 1);
        }
    }

    pub fn pick(&mut self, range: &Range<u32>) -> u32 {
        self.rng.random_range(range.clone())
    }

    fn feed(
        &mut self,
        fed: impl IntoIterator<Item = u32>,
        drained: impl IntoIterator<Item = u32>,
        capacity: u32,
    ) {
        fed.into_iter().for_each(|node| self.edge(0, node, capacity));
        drained.into_iter().for_each(|node| self.edge(node, 1, capacity));
    }

    pub fn dense(&mut self, size: u32, density: f64) {
        let nodes = self.nodes(size);
        self.block(&nodes, &nodes, density);
        self.feed(nodes.start..nodes.start + size / 2, nodes.start + size / 2..nodes.end, 1);
    }

    /// Dense clusters in a row, with `forward` edges to the next and a dense block back.
    pub fn one_way(&mut self, count: usize, size: u32, forward: u32, thickness: f64) {
        let clusters: Vec<Range<u32>> = (0..count).map(|_| self.nodes(size)).collect();
        clusters.iter().for_each(|cluster| self.block(cluster, cluster, 0.4 * thickness));
        for pair in clusters.windows(2) {
            self.random_edges(&pair[0], &pair[1], forward);
            self.block(&pair[1], &pair[0], 0.3 * thickness);
        }
        self.feed(clusters[0].clone().take(100), clusters[count - 1].clone().take(100), 1);
    }

    /// Two dense cores joined by one path of each length.
    pub fn ladder(&mut self, size: u32, rungs: u32, density: f64) {
        let [near, far] = [(); 2].map(|()| self.nodes(size));
        self.block(&near, &near, density);
        self.block(&far, &far, density);
        self.rungs(&near, &far, rungs);
        self.feed(near.take(2 * rungs as usize), far.take(2 * rungs as usize), 1);
    }

    /// Two cores with 60 edges a node. The rungs between them share one chain of parallel edges.
    pub fn ladder_on_a_chain(&mut self, size: u32, rungs: u32) {
        let [near, far] = [(); 2].map(|()| self.nodes(size));
        self.random_edges(&near, &near, 60 * size);
        self.random_edges(&far, &far, 60 * size);
        let chain = self.nodes(rungs);
        for last in chain.clone() {
            self.random_edges(&near, &(chain.start..chain.start + 1), 1);
            (chain.start..last).for_each(|node| self.edge(node, node + 1, 1));
            self.random_edges(&(last..last + 1), &far, 1);
        }
        self.random_edges(&(0..1), &near, 3 * rungs);
        self.random_edges(&far, &(1..2), 3 * rungs);
    }

    /// One path of each length up to `count`.
    fn rungs(&mut self, near: &Range<u32>, far: &Range<u32>, count: u32) {
        for length in 1..=count {
            let (start, end) = (self.pick(near), self.pick(far));
            let path: Vec<u32> = [start].into_iter().chain(self.nodes(length)).chain([end]).collect();
            path.windows(2).for_each(|step| self.edge(step[0], step[1], 1));
        }
    }

    /// Two dense cores with `across` edges each way. That is the bottleneck, and a sample holds
    /// only a part of it.
    pub fn two_cores(&mut self, size: u32, across: u32, density: f64) {
        let [near, far] = [(); 2].map(|()| self.nodes(size));
        for (here, there) in [(&near, &far), (&far, &near)] {
            self.block(here, here, density);
            self.random_edges(here, there, across);
        }
        self.random_edges(&(0..1), &near, 2 * across);
        self.random_edges(&far, &(1..2), 2 * across);
    }

    /// The nodes of a lattice, and the pairs that are neighbours in it.
    pub fn lattice(&mut self, side: u32, dimensions: u32) -> (Range<u32>, Vec<(u32, u32)>) {
        let nodes = self.nodes(side.pow(dimensions));
        let along = |stride: u32| {
            let start = nodes.start;
            nodes
                .clone()
                .filter(move |node| (node - start) / stride % side + 1 < side)
                .map(move |node| (node, node + stride))
        };
        let pairs = (0..dimensions).flat_map(|axis| along(side.pow(axis))).collect();
        (nodes, pairs)
    }

    /// Goldfarb and Grigoriadis's frames: grids joined by random permutations.
    fn frames(&mut self, side: u32, depth: u32) {
        let wide = 10_000 * side * side;
        for frame in 0..depth {
            let (nodes, pairs) = self.lattice(side, 2);
            pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).for_each(|(a, b)| self.edge(a, b, wide));
            let mut previous: Vec<u32> =
                nodes.clone().filter(|_| frame > 0).map(|node| node - side * side).collect();
            previous.shuffle(&mut self.rng);
            for (tail, head) in previous.into_iter().zip(nodes) {
                let capacity = self.pick(&(1..10_001));
                self.edge(tail, head, capacity);
            }
        }
        self.feed([2], [self.node_count - 1], wide);
    }

    /// Two-label segmentation of smooth shapes under heavy noise.
    fn segmentation(&mut self, side: u32, dimensions: u32) {
        let (nodes, pairs) = self.lattice(side, dimensions);
        let waves: Vec<[f64; 4]> =
            (0..6).map(|_| [(); 4].map(|()| self.rng.random_range(-20.0..20.0))).collect();
        let mut image = vec![0.0; 2];
        for node in nodes {
            let at = |axis: u32| f64::from((node - 2) / side.pow(axis) % side) / f64::from(side);
            let height = |wave: &[f64; 4]| {
                (wave[3] + (0..dimensions).map(|axis| wave[axis as usize] * at(axis)).sum::<f64>()).sin()
            };
            let noise = (0..12).map(|_| self.rng.random::<f64>()).sum::<f64>() - 6.0;
            let value = 0.25 * waves.iter().map(height).sum::<f64>().signum() + noise;
            self.edge(0, node, (100.0 * value) as u32);
            self.edge(node, 1, (-100.0 * value) as u32);
            image.push(value);
        }
        for (a, b) in pairs {
            let likeness = (-(image[a as usize] - image[b as usize]).powi(2) / 4.0).exp();
            let capacity = (20.0 + 300.0 / f64::from(dimensions) * likeness) as u32;
            self.edge(a, b, capacity);
            self.edge(b, a, capacity);
        }
    }
}

fn sparse(b: &mut Builder, scale: f64) {
    let size = sized(200_000, scale, 1).max(10);
    let nodes = b.nodes(size);
    b.random_edges(&nodes, &nodes, 5 * size);
    b.random_edges(&(0..1), &(nodes.start..nodes.start + size / 10), size / 2);
    b.random_edges(&(nodes.end - size / 10..nodes.end), &(1..2), size / 2);
}

fn scale_free(b: &mut Builder, scale: f64) {
    let mut nodes: Vec<u32> = b.nodes(sized(200_000, scale, 1)).collect();
    nodes.shuffle(&mut b.rng);
    let mut total = 0.0;
    let cumulative: Vec<f64> = (1..=nodes.len())
        .map(|rank| {
            total += (rank as f64).powf(-0.7);
            total
        })
        .collect();
    let pick = |b: &mut Builder| {
        let point = b.rng.random_range(0.0..total);
        nodes[cumulative.partition_point(|&sum| sum < point)]
    };
    for number in 0..10 * nodes.len() {
        let (tail, head) = (pick(b), pick(b));
        b.edge(tail, head, 1);
        if number < 200 {
            b.feed([head], [tail], 1);
        }
    }
}

fn bipartite(b: &mut Builder, scale: f64) {
    let [left, right] = [(); 2].map(|()| b.nodes(sized(150_000, scale, 1)));
    left.clone().for_each(|node| b.random_edges(&(node..node + 1), &right, 3));
    b.feed(left, right, 1);
}

fn grid(b: &mut Builder, scale: f64) {
    let side = sized(450, scale, 2);
    let (nodes, pairs) = b.lattice(side, 2);
    for (tail, head) in pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
        b.block(&(tail..tail + 1), &(head..head + 1), 0.75);
    }
    b.feed(nodes.clone().step_by(side as usize), nodes.rev().step_by(side as usize), 1);
}

fn level(b: &mut Builder, scale: f64) {
    let columns: Vec<Range<u32>> = (0..64).map(|_| b.nodes(sized(4096, scale, 1))).collect();
    for pair in columns.windows(2) {
        for tail in pair[0].clone().flat_map(|tail| [tail; 3]) {
            let (head, capacity) = (b.pick(&pair[1]), b.pick(&(1..10_001)));
            b.edge(tail, head, capacity);
        }
    }
    b.feed(columns[0].clone(), columns[63].clone(), 30_000);
}

fn acyclic(b: &mut Builder, scale: f64) {
    let order: Vec<u32> = [0].into_iter().chain(b.nodes(sized(1500, scale, 2))).chain([1]).collect();
    for (position, &tail) in order.iter().enumerate() {
        for &head in &order[position + 1..] {
            let capacity = b.pick(&(1..10_001));
            b.edge(tail, head, capacity);
        }
    }
}

/// A path of 1,000 nodes, plus every backward edge.
fn backward_path(b: &mut Builder, scale: f64) {
    for node in 1..b.nodes(sized(1000, scale, 2) - 2).end {
        b.edge(node - 1, node, 1);
        (0..node).for_each(|earlier| b.edge(node, earlier, 1));
    }
}

/// A ring of 100,000 nodes, plus four backward edges a node, each up to 20 long.
fn chain(b: &mut Builder, scale: f64) {
    let size = b.nodes(sized(100_000, scale, 1) - 2).end;
    for node in 0..size {
        b.edge(node, (node + 1) % size, 1);
        for _ in 0..4 {
            let length = b.pick(&(1..21));
            b.edge(node, node.saturating_sub(length), 1);
        }
    }
}

/// A path of 100,000 nodes, plus an edge from each node to an `earlier` one.
fn path_and_back(b: &mut Builder, scale: f64, earlier: fn(&mut Builder, u32) -> u32) {
    for node in 1..b.nodes(sized(100_000, scale, 1) - 2).end {
        let head = earlier(b, node);
        b.edge(node - 1, node, 1);
        b.edge(node, head, 1);
    }
}

/// A strip four nodes wide whose edges lead onwards, plus an edge from each node to an earlier one.
fn strip_and_back(b: &mut Builder, scale: f64) {
    let size = b.nodes(sized(100_000, scale, 1) - 2).end;
    for node in 1..size {
        let (near, earlier) = (node.saturating_sub(b.pick(&(2..5))), b.pick(&(0..node)));
        b.edge(node - 1, node, 1);
        b.edge(near, node, 1);
        b.edge(node, earlier, 1);
    }
}

/// A row of cliques of four nodes, plus an edge from each node to an earlier one.
fn cliques_and_back(b: &mut Builder, scale: f64) {
    for _ in 0..sized(20_000, scale, 1) {
        let clique = b.nodes(4);
        b.block(&clique, &clique, 1.0);
        b.edge(clique.start - 1, clique.start, 1);
        b.random_edges(&clique, &(1..clique.start), 4);
    }
}

/// A deep tree whose edges lead down, plus an edge from each node to an earlier one.
fn tree_and_back(b: &mut Builder, scale: f64) {
    for node in 1..b.nodes(sized(100_000, scale, 1) - 2).end {
        let (parent, earlier) = (node.saturating_sub(b.pick(&(1..4))), b.pick(&(0..node)));
        b.edge(parent, node, 1);
        b.edge(node, earlier, 1);
    }
}

/// Twenty paths from node 0, each with an edge from each of its nodes to an earlier one.
fn many_paths_and_back(b: &mut Builder, scale: f64) {
    for _ in 0..20 {
        let path = b.nodes(sized(5000, scale, 1));
        b.edge(0, path.start, 1);
        b.edge(path.end - 1, 0, 1);
        for node in path.start + 1..path.end {
            b.edge(node - 1, node, 1);
            b.random_edges(&(node..node + 1), &(path.start..node), 1);
        }
    }
}
