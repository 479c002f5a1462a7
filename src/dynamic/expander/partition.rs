//! Static expander decomposition: cuts each piece until there is evidence that it expands.

use std::collections::BTreeMap;

use super::piece::Piece;
use super::spectrum::Laplacian;
use super::sweep;
use crate::dynamic::multigraph::Degrees;
use crate::graph::{Edge, Ends};
use crate::random::Random;

/// A sketch has about this many edges a node. With fewer, chance alone would bring the gap of a
/// clique's sketch near those that are asked for.
const SKETCH_EDGES: usize = 16;
/// A small graph gets a sketch of this many edges anyway.
const SMALLEST_SKETCH: usize = 4096;
/// A node with less than this share of its sketched edges in a piece has too few there to be evidence.
const LEAST_SKETCHED_SHARE: f64 = 0.25;

/// Clusters of fewer nodes take in none after the sketch has been decomposed.
const LARGE_CLUSTER: u32 = 64;

/// What clusters are wanted.
#[derive(Clone, Copy, Debug)]
pub(in crate::dynamic) struct Quality {
    /// The spectral gap to ask for. Conductance is at least half of it.
    pub gap: f64,
    /// Whether a dense graph may be judged by a random sketch. A sparse cut stays sparse in that
    /// with high probability, if the gap is large.
    pub may_sketch: bool,
}

pub(super) struct Partition {
    /// For each node, one of its cluster, and the same for all of them.
    pub label: Vec<u32>,
    /// By label, a lower bound on the cluster's conductance.
    pub conductance: Vec<f64>,
    /// Of the edges inside clusters.
    pub inner: Degrees,
    /// The edges between clusters.
    pub cut: Vec<Edge>,
}

impl Partition {
    /// `edges` has no self-loops, and `whole` is their degrees.
    pub fn new(
        edges: impl Iterator<Item = Edge> + Clone,
        whole: &Degrees,
        quality: Quality,
        random: &mut Random,
        work: &mut u64,
    ) -> Self {
        let node_count = whole.count.len();
        *work += 3 * whole.size();
        let per_node = if quality.may_sketch {
            SKETCH_EDGES.max(SMALLEST_SKETCH / node_count.max(1))
        } else {
            usize::MAX
        };
        let is_sketched = |node: u32| whole.count[node as usize] as usize / 2 > per_node;
        let least_degree = |node: u32| {
            if is_sketched(node) { LEAST_SKETCHED_SHARE * whole.weight[node as usize] } else { 0.0 }
        };
        let kept = if (0..node_count as u32).any(is_sketched) {
            sketch(&whole.weight, edges.clone(), per_node, random)
        } else {
            edges.clone().collect()
        };

        let mut pending = Vec::new();
        Piece::whole(node_count, &kept).split(&vec![0; node_count], |piece| pending.push(piece));
        drop(kept);
        let (mut label, mut conductance): (Vec<u32>, _) =
            ((0..node_count as u32).collect(), vec![1.0; node_count]);
        while let Some(piece) = pending.pop() {
            *work += piece.arc_count() as u64;
            let verdict = match piece.peel(least_degree) {
                Some(parts) => Verdict::Parts(parts),
                None => examine(&piece, quality.gap, random, work),
            };
            match verdict {
                Verdict::Parts(parts) => piece.split(&parts, |part| pending.push(part)),
                Verdict::Conductance(bound) => {
                    conductance[piece.nodes[0] as usize] = bound;
                    for &node in &piece.nodes {
                        label[node as usize] = piece.nodes[0];
                    }
                }
            }
        }

        let mut cut = Vec::new();
        let is_inner = |edge: &Edge| {
            let is_inner = label[edge.ends.tail as usize] == label[edge.ends.head as usize];
            if !is_inner {
                cut.push(*edge);
            }
            is_inner
        };
        let inner = Degrees::of(node_count, edges.filter(is_inner));
        Self { label, conductance, inner, cut }
    }

    /// The labels, after moving nodes that are plainly more attached to another large cluster than to their own. The
    /// sketch misplaces about one node in a thousand, and one node of a dense graph can outweigh the cut that matters.
    fn into_corrected_labels(mut self, degrees: &[f64]) -> Vec<u32> {
        let mut sizes = vec![0; self.label.len()];
        for &label in &self.label {
            sizes[label as usize] += 1;
        }
        let is_large = |node: usize| sizes[self.label[node] as usize] >= LARGE_CLUSTER;
        let mut attachments = BTreeMap::new();
        for edge in &self.cut {
            for Ends { tail, head } in [edge.ends, edge.ends.reversed()] {
                let (node, other) = (tail as usize, head as usize);
                if 2.2 * self.inner.weight[node] < degrees[node]
                    && is_large(other)
                    && (is_large(node) || self.inner.count[node] == 0)
                {
                    *attachments.entry((node, self.label[other])).or_insert(0.0) += edge.weight;
                }
            }
        }
        for ((node, label), weight) in attachments {
            if weight > (1.2 * self.inner.weight[node]).max(LEAST_SKETCHED_SHARE * degrees[node]) {
                self.label[node] = label;
                self.inner.weight[node] = weight;
            }
        }
        self.label
    }
}

/// For each node, one of its cluster. The clusters are likely to have this `gap`, but come without evidence.
pub(crate) fn cluster_labels(edges: &[Edge], degrees: &Degrees, gap: f64, random: &mut Random) -> Vec<u32> {
    let (edges, quality) = (edges.iter().copied(), Quality { gap, may_sketch: true });
    Partition::new(edges, degrees, quality, random, &mut 0).into_corrected_labels(&degrees.weight)
}

enum Verdict {
    /// A lower bound on that of the piece.
    Conductance(f64),
    Parts(Vec<u8>),
}

fn examine(piece: &Piece, gap: f64, random: &mut Random, work: &mut u64) -> Verdict {
    // With three nodes, one side of every cut is a single node.
    let plain_bound = if piece.len() <= 3 { 1.0 } else { piece.conductance_by_lightest_edge() };
    if plain_bound >= gap.min(1.0) {
        return Verdict::Conductance(plain_bound);
    }
    let mut count_pass = || {
        *work += (piece.arc_count() / 2) as u64;
        Ok(())
    };
    let mut laplacian = Laplacian::of(piece, &piece.degrees, &mut count_pass);
    if let Some(gap) = laplacian.certify_gap(gap, true, random).expect("nothing cancels it") {
        return Verdict::Conductance(plain_bound.max(gap / 2.0));
    }
    let values = laplacian.smooth_vector(gap, random).expect("nothing cancels it");
    Verdict::Parts(sweep::split(piece, &values, gap / 2.0, work))
}

/// Keeps each edge with a chance that follows its share of its ends' degrees, and rescales it. Cuts
/// keep their weight on average, so a sparse cut of the graph is likely to be sparse in the sketch.
fn sketch(
    degrees: &[f64],
    edges: impl Iterator<Item = Edge>,
    per_node: usize,
    random: &mut Random,
) -> Vec<Edge> {
    let rates: Vec<f64> = degrees.iter().map(|degree| per_node as f64 / degree).collect();
    // A generator of its own stays in registers.
    let (mut kept, mut local) = (Vec::new(), random.fork());
    for edge in edges {
        let chance = edge.weight * (rates[edge.ends.tail as usize] + rates[edge.ends.head as usize]);
        if local.fraction() < chance {
            kept.push(Edge { weight: edge.weight / chance.min(1.0), ..edge });
        }
    }
    kept
}
