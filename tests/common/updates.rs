//! Digraphs under a stream of updates.

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph_balanced_flow::DynamicBalance;
use petgraph_balanced_flow::dynamic::EdgeKey;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

pub type Live = DynamicBalance<NodeIndex, EdgeIndex>;

/// A kind of digraph, given by how one of its edges is drawn.
#[derive(Clone, Copy)]
pub struct Model {
    pub name: &'static str,
    pub edges_per_node: u32,
    draw: fn(&mut SmallRng, u32, u32) -> u32,
}

/// In each, `draw` gets a tail and the number of nodes, and gives a head.
pub const MODELS: [Model; 7] = [
    Model {
        name: "clusters of 100, linked at random",
        edges_per_node: 10,
        draw: |rng, tail, nodes| match rng.random_range(0..50) {
            0 => rng.random_range(0..nodes),
            _ => near(rng, tail, 100),
        },
    },
    Model {
        name: "clusters of 100 in a ring, 4 links back for each one forward",
        edges_per_node: 10,
        draw: |rng, tail, nodes| match rng.random_range(0..100) {
            0 => near(rng, tail + 100, 100),
            1..5 => near(rng, tail + nodes - 100, 100),
            _ => near(rng, tail, 100),
        },
    },
    Model {
        name: "10 clusters, most links downward",
        edges_per_node: 10,
        draw: |rng, tail, nodes| match rng.random_range(0..500) {
            0 => rng.random_range(0..nodes),
            1..50 => rng.random_range(0..=tail),
            _ => near(rng, tail, nodes / 10),
        },
    },
    Model {
        name: "random, 10 edges a node",
        edges_per_node: 10,
        draw: |rng, _, nodes| rng.random_range(0..nodes),
    },
    Model {
        name: "random, 3 edges a node",
        edges_per_node: 3,
        draw: |rng, _, nodes| rng.random_range(0..nodes),
    },
    Model {
        name: "band, leaning one way",
        edges_per_node: 10,
        draw: |rng, tail, nodes| (tail + rng.random_range(0..30)).saturating_sub(20).min(nodes - 1),
    },
    Model { name: "acyclic", edges_per_node: 10, draw: |rng, tail, _| rng.random_range(0..=tail) },
];

/// A node in the same cluster as `node`.
fn near(rng: &mut SmallRng, node: u32, size: u32) -> u32 {
    node / size * size + rng.random_range(0..size)
}

/// Updates that keep a graph of its [`Model`].
pub struct Stream {
    model: Model,
    nodes: u32,
    rng: SmallRng,
    keys: Vec<EdgeKey>,
}

impl Stream {
    pub fn new(model: Model, nodes: u32, seed: u64) -> Self {
        Self { model, nodes, rng: SmallRng::seed_from_u64(seed), keys: Vec::new() }
    }

    fn edge(&mut self) -> (u32, u32) {
        let tail = self.rng.random_range(0..self.nodes);
        (tail, (self.model.draw)(&mut self.rng, tail, self.nodes) % self.nodes)
    }

    pub fn graph(&mut self) -> DiGraph<(), ()> {
        let edges = (0..self.nodes * self.model.edges_per_node).map(|_| self.edge());
        let mut graph = DiGraph::from_edges(edges.collect::<Vec<_>>());
        (graph.node_count()..self.nodes as usize).for_each(|_| _ = graph.add_node(()));
        graph
    }

    /// Inserts an edge, removes one or reverses one.
    pub fn update(&mut self, live: &mut Live) {
        if self.keys.is_empty() {
            self.keys = live.edges().collect();
        }
        let position = self.rng.random_range(0..self.keys.len());
        match self.rng.random_range(0..3) {
            0 => {
                let (tail, head) = self.edge();
                self.keys.push(live.insert_edge(tail.into(), head.into(), 1.0).unwrap());
            }
            1 => live.remove_edge(self.keys.swap_remove(position)).unwrap(),
            _ => live.reverse_edge(self.keys[position]).unwrap(),
        }
    }
}
