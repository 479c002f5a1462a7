//! The dynamic structures under long streams of updates. The tests assert what the benchmarks print.

use petgraph_balanced_flow::dynamic::{EdgeKey, ExpanderDecomposition, MinRatioCut, Sparsifier};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::cuts::Weighted;
use super::shapes::{Shape, least_conductance, least_ratio};

pub struct Expansion {
    /// The least found, fresh or at any of eight points in the stream.
    pub conductance: f64,
    pub fresh_share_cut: f64,
    pub work_per_update: f64,
}

/// Deletes half the edges in random order, and inserts an edge between near nodes after every other one.
pub fn expansion(shape: &Shape, phi: f64, seed: u64) -> Expansion {
    let (rng, n) = (&mut SmallRng::seed_from_u64(seed), shape.node_count);
    let mut structure = ExpanderDecomposition::from_edges(n, shape.edges.iter().copied(), phi).unwrap();
    let mut present: Vec<(EdgeKey, (usize, usize))> =
        structure.edges().zip(shape.edges.iter().copied()).collect();
    present.shuffle(rng);
    let (fresh_share_cut, setup) =
        (structure.boundary().count() as f64 / present.len() as f64, structure.work());
    let (mut conductance, stretch) = (1.0f64, shape.edges.len() / 16);
    for step in 0..=8 * stretch {
        if step % stretch == 0 {
            let edges: Vec<(usize, usize)> = present.iter().map(|&(_, ends)| ends).collect();
            conductance =
                conductance.min(least_conductance(n, &structure.clusters().collect::<Vec<_>>(), &edges));
        }
        let (key, (u, _)) = present.swap_remove(rng.random_range(0..present.len()));
        structure.delete_edge(key).unwrap();
        if step % 2 == 0 {
            let v = (u + rng.random_range(1..4)) % n;
            present.push((structure.insert_edge(u, v).unwrap(), (u, v)));
        }
    }
    let work_per_update =
        (structure.work().edges_touched - setup.edges_touched) as f64 / (12 * stretch) as f64;
    Expansion { conductance, fresh_share_cut, work_per_update }
}

/// Where a gradient comes from and goes to.
#[derive(Clone, Copy, Debug)]
pub enum Gradient {
    /// From the first node to the last.
    Ends,
    /// From each node of the first half to one of the second.
    Halves,
    /// Along each edge, by its weight, as in the paper.
    Edges,
    /// Between random nodes.
    Scattered,
}

pub const GRADIENTS: [Gradient; 4] = [Gradient::Ends, Gradient::Halves, Gradient::Edges, Gradient::Scattered];

/// A [`MinRatioCut`], and what it should hold.
pub struct Ratios {
    pub structure: MinRatioCut,
    pub keys: Vec<EdgeKey>,
    edges: Vec<Weighted>,
    gradient: Vec<f64>,
    kind: Gradient,
    rng: SmallRng,
}

impl Ratios {
    pub fn new(shape: &Shape, kind: Gradient, seed: u64) -> Self {
        let n = shape.node_count;
        let mut structure = MinRatioCut::new(n, 1.0).unwrap();
        let keys = shape.edges.iter().map(|&(u, v)| structure.insert_edge(u, v, 1.0).unwrap()).collect();
        let edges = shape.edges.iter().map(|&(u, v)| (u, v, 1.0)).collect();
        let mut ratios =
            Self { structure, keys, edges, gradient: vec![0.0; n], kind, rng: SmallRng::seed_from_u64(seed) };
        let pairs: Vec<(usize, usize)> = match kind {
            Gradient::Ends => vec![(0, n - 1)],
            Gradient::Halves => (0..n / 2).map(|node| (node, n - 1 - node)).collect(),
            Gradient::Edges => shape.edges.clone(),
            Gradient::Scattered => (0..n).map(|node| (node, ratios.rng.random_range(0..n))).collect(),
        };
        pairs.into_iter().for_each(|(u, v)| ratios.transfer(u, v, 1.0));
        ratios.structure.best_cut();
        ratios
    }

    pub fn transfer(&mut self, u: usize, v: usize, delta: f64) {
        self.structure.update_gradient(u, v, delta).unwrap();
        self.gradient[u] += delta;
        self.gradient[v] -= delta;
    }

    /// A weight of zero deletes the edge.
    pub fn set_weight(&mut self, edge: usize, weight: f64) {
        let key = self.keys[edge];
        if weight == 0.0 { self.structure.delete_edge(key) } else { self.structure.set_weight(key, weight) }
            .unwrap();
        let (u, v, old) = self.edges[edge];
        self.edges[edge].2 = weight;
        if matches!(self.kind, Gradient::Edges) {
            self.transfer(u, v, weight - old);
        }
    }

    /// Gives random edges weights from 1 to 1,000, or their inverses, and asks for the best cut after
    /// each. Returns the edges touched for each.
    pub fn reweigh(&mut self, count: usize, inverts: bool) -> f64 {
        let before = self.structure.work().edges_touched;
        for _ in 0..count {
            let (edge, weight) =
                (self.rng.random_range(0..self.keys.len()), self.rng.random_range(1.0..1000.0f64));
            self.set_weight(edge, if inverts { weight.recip() } else { weight });
            self.structure.best_cut();
        }
        (self.structure.work().edges_touched - before) as f64 / count as f64
    }

    /// The exact least ratio over the structure's.
    pub fn alpha(&mut self) -> f64 {
        let found = self.structure.best_cut().unwrap().ratio();
        if found == 0.0 { 1.0 } else { least_ratio(&self.gradient, &self.edges, found) / found }
    }

    /// The worst α, fresh and as ever more edges are reweighed, first down and then up.
    pub fn worst_alpha(&mut self) -> f64 {
        let (edges, mut worst) = (self.keys.len(), self.alpha());
        for (count, inverts) in
            [(1, true), (20, true), (edges / 8, true), (edges / 8, false), (edges / 2, false)]
        {
            self.reweigh(count, inverts);
            worst = worst.max(self.alpha());
        }
        worst
    }
}

pub struct Misses {
    /// The samples that leave some edge of the tree without an arc in some direction.
    pub count: usize,
    pub share_kept: f64,
}

/// Calls `sample(2.0)` on a tree with `copies` arcs each way on every edge, so that every cut is even.
pub fn misses(tree: &Shape, copies: usize, samples: usize, seed: u64) -> Misses {
    let mut sparsifier = Sparsifier::new(tree.node_count, seed).unwrap();
    for (u, v) in tree.edges.iter().flat_map(|&(u, v)| [(u, v), (v, u)]) {
        (0..copies).for_each(|_| _ = sparsifier.insert_arc(u, v, 1.0).unwrap());
    }
    let (mut count, mut kept) = (0, 0);
    for _ in 0..samples {
        let (sample, mut is_hit) = (sparsifier.sample(2.0).unwrap(), vec![false; 2 * tree.edges.len()]);
        sample.iter().for_each(|arc| is_hit[arc.index() / copies] = true);
        count += usize::from(is_hit.contains(&false));
        kept += sample.len();
    }
    Misses { count, share_kept: kept as f64 / (2 * tree.edges.len() * copies * samples) as f64 }
}
