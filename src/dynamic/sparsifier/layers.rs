//! The layers of section 4.2: the edges that one expander decomposition cuts are the graph of the next.
//!
//! The decompositions are weighted, so the buckets of section 4.1 are not needed. Each edge lies inside
//! a cluster of one layer, which gives it a *leverage*; those left at the top have leverage 1. A cut
//! that has a share of its weight going out has that share in some cluster too, where the leverages
//! of its edges add up to 1 or more. So a sample by leverage leaves it.

use crate::dynamic::bins::Bins;
use crate::dynamic::expander::{Clustering, Quality};
use crate::dynamic::{Multigraph, Work};
use crate::graph::Edge;
use crate::random::Random;

/// A smaller gap means larger leverages, and a larger one more layers. Samples are smallest about here.
const QUALITY: Quality = Quality { gap: 0.15, may_sketch: true };
/// Each layer takes a good share of the weight that is left, so only weights that span dozens of
/// orders of magnitude need this many. The rest then stays at the top, which makes samples larger.
const MOST_LAYERS: usize = 128;
/// The edges of a layer are listed by the power of two above their leverage.
const CLASSES: u32 = 32;

#[derive(Clone, Debug)]
struct Layer {
    clustering: Clustering,
    /// How many more edges it may pass up before it is rebuilt.
    allowance: usize,
}

/// It holds some of the edges of a [`Multigraph`], whose owner reports every change to them.
#[derive(Clone, Debug)]
pub(crate) struct Layers {
    layers: Vec<Layer>,
    /// By layer and class. The top is the layer after the last.
    edges: Bins,
    few: usize,
    /// How many edges the top may have before it is decomposed.
    top_limit: usize,
    random: Random,
    pub(super) work: Work,
}

/// An edge in a sample.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draw {
    pub edge: u32,
    /// The rate times its leverage: how often it is drawn on average. Below 1, that was its chance.
    pub expected: f64,
}

/// How the rate of a sample changes from layer to layer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rates {
    /// Not at all, as in the paper.
    Even,
    /// An edge whose ends both lie in clusters of k lower layers gets the rate over k + 1. Those clusters mostly join
    /// each end to k other nodes or more, which draw for the same cuts. This is a heuristic, for owners that can
    /// afford a miss.
    Falling,
}

impl Layers {
    /// Takes the edges of `graph` that are no self-loops. Up to `few_per_node` edges a node are not worth
    /// another layer.
    pub fn new(graph: &Multigraph, few_per_node: usize, random: Random) -> Self {
        let mut layers = Self {
            layers: Vec::new(),
            edges: Bins::new(graph.edge_bound()),
            few: few_per_node * graph.node_count(),
            top_limit: 0,
            random,
            work: Work::default(),
        };
        layers.stack(graph, graph.links());
        layers
    }

    pub fn work(&self) -> Work {
        self.work
    }

    /// For each layer, the cluster of each node.
    pub fn clusters(&self) -> Vec<Vec<u32>> {
        self.layers.iter().map(|layer| layer.clustering.cluster_of.clone()).collect()
    }

    /// Takes a new edge of `graph`, which is no self-loop.
    pub fn insert(&mut self, graph: &Multigraph, edge: u32) {
        self.admit(graph.edge(edge), 0);
    }

    /// Notes that the edge that was `old` now has `weight`. Zero deletes it.
    #[inline]
    pub fn reweigh(&mut self, old: Edge, weight: f64) {
        let Some(bin) = self.edges.bin_of(old.id) else { return };
        let layer = (bin / CLASSES) as usize;
        self.work.edges_touched += 1;
        if let Some(layer) = self.layers.get_mut(layer) {
            layer.clustering.note_change(old, weight);
        }
        if weight == 0.0 {
            self.edges.remove(old.id);
        } else {
            self.file(Edge { weight, ..old }, layer);
        }
    }

    /// Draws each edge `rate` times its leverage, in time that follows the size of the sample.
    pub fn sample(&mut self, graph: &Multigraph, rate: f64, rates: Rates) -> Vec<Draw> {
        self.settle(graph);
        // By node, the lower layers in which it lies in a cluster.
        let (mut draws, mut covered) = (Vec::new(), vec![0u8; graph.node_count()]);
        for bin in 0..=self.layers.len() as u32 * CLASSES {
            let (edges, layer) = (self.edges.ids(bin), (bin / CLASSES) as usize);
            if rates == Rates::Falling && layer > 0 && bin % CLASSES == 0 {
                let lower = &self.layers[layer - 1].clustering;
                (0..).zip(&mut covered).for_each(|(node, count)| *count += u8::from(!lower.is_alone(node)));
            }
            // Candidates come at the highest chance in the class. Each then stays with
            // its own chance over that.
            let highest = libm::scalbn(rate, -((bin % CLASSES) as i32)).min(1.0);
            let ids = pick(edges, highest, &mut self.random);
            self.work.edges_touched += ids.len() as u64;
            // A loop of its own lets the cache misses overlap.
            let candidates: Vec<Edge> = graph.edges(ids.into_iter()).collect();
            for edge in candidates {
                let lower = covered[edge.ends.tail as usize].min(covered[edge.ends.head as usize]);
                let leverage = self.leverage(edge, layer);
                // No other edge can stand in for one of leverage 1.
                let expected = if leverage < 1.0 { rate * leverage / f64::from(lower + 1) } else { rate };
                if self.random.fraction() * highest < expected {
                    draws.push(Draw { edge: edge.id, expected });
                }
            }
        }
        draws
    }

    #[inline]
    fn leverage(&self, edge: Edge, layer: usize) -> f64 {
        self.layers.get(layer).map_or(1.0, |layer| layer.clustering.leverage(edge))
    }

    #[inline]
    fn file(&mut self, edge: Edge, layer: usize) {
        // Class k has the leverages up to 2^-k. The exponent of a float is its logarithm.
        let class = 1022u32.saturating_sub((self.leverage(edge, layer).to_bits() >> 52) as u32);
        self.edges.put(edge.id, layer as u32 * CLASSES + class.min(CLASSES - 1));
    }

    /// Puts `edge` in the first layer from `first` on that has both its ends in one cluster.
    fn admit(&mut self, edge: Edge, first: usize) {
        let mut position = first;
        while let Some(layer) = self.layers.get_mut(position) {
            self.work.edges_touched += 1;
            if !layer.clustering.separates(edge.ends) {
                layer.clustering.note_change(Edge { weight: 0.0, ..edge }, edge.weight);
                break;
            }
            layer.allowance = layer.allowance.saturating_sub(1);
            self.work.recourse += 1;
            position += 1;
        }
        self.work.edges_touched += 1;
        self.file(edge, position);
    }

    /// Repairs or rebuilds each layer in turn.
    fn settle(&mut self, graph: &Multigraph) {
        for position in 0..self.layers.len() {
            if self.layers[position].allowance > 0 {
                self.repair(graph, position);
            }
            if self.layers[position].allowance == 0 {
                return self.rebuild(graph, position);
            }
        }
        if self.edges.ids(self.layers.len() as u32 * CLASSES).len() > self.top_limit {
            self.rebuild(graph, self.layers.len());
        }
    }

    fn repair(&mut self, graph: &Multigraph, position: usize) {
        let is_own =
            |edge: u32| self.edges.bin_of(edge).is_some_and(|bin| (bin / CLASSES) as usize == position);
        let affected = self.layers[position].clustering.repair(graph, is_own, &mut self.work);
        for edge in graph.edges(affected.into_iter()) {
            if self.layers[position].clustering.separates(edge.ends) {
                self.admit(edge, position);
            } else {
                self.file(edge, position);
            }
        }
    }

    fn rebuild(&mut self, graph: &Multigraph, position: usize) {
        self.work.rebuilds += 1;
        self.layers.truncate(position);
        let edges = self.edges.take_from(position as u32 * CLASSES);
        self.stack(graph, edges);
    }

    /// Adds layers for `edges`.
    fn stack(&mut self, graph: &Multigraph, mut edges: Vec<u32>) {
        while edges.len() > self.few && self.layers.len() < MOST_LAYERS {
            // Leverages rest on all the conductance that was proven, so no lesser one is enough.
            let (clustering, cut) =
                Clustering::new(graph, &edges, QUALITY, f64::INFINITY, self.random.fork(), &mut self.work);
            if cut.len() == edges.len() {
                break;
            }
            self.layers.push(Layer { clustering, allowance: (edges.len() + graph.node_count()) / 4 + 1 });
            let position = self.layers.len() - 1;
            self.work.edges_touched += edges.len() as u64;
            for edge in graph.edges(edges.iter().copied()) {
                if !self.layers[position].clustering.separates(edge.ends) {
                    self.file(edge, position);
                }
            }
            edges = cut;
        }
        self.top_limit = self.few.max(2 * edges.len());
        self.work.edges_touched += edges.len() as u64;
        for edge in edges {
            self.edges.put(edge, self.layers.len() as u32 * CLASSES);
        }
    }
}

/// Takes each of `ids` with the same `chance`, by geometric skips.
fn pick(ids: &[u32], chance: f64, random: &mut Random) -> Vec<u32> {
    let (mut position, per_logarithm) = (-1.0, libm::log1p(-chance).recip());
    let next = || {
        position += 1.0;
        if per_logarithm != 0.0 {
            position += (libm::log(1.0 - random.fraction()) * per_logarithm).floor();
        }
        ids.get(position as usize).copied()
    };
    std::iter::from_fn(next).collect()
}
