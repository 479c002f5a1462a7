//! Samples a part of known imbalance, expander by expander.
//!
//! In an expander, an edge matters about as much as its share of its ends' weights, and the check takes few
//! steps. The edges between expanders make the next *layer*, which is sampled as a graph of its own.

use super::SparsifierStats;
use super::check::bound_error;
use super::draw::Quanta;
use super::part::Part;
use crate::dynamic::{Degrees, cluster_labels};
use crate::error::Error;
use crate::graph::Edge;
use crate::progress::{Monitor, Stage};
use crate::random::Random;

/// The spectral gap of a cluster. A larger one cuts more edges, and a smaller one fails more checks.
const GAP: f64 = 0.1;

/// A random graph with k edges at each node has δ = 2/√k. The rest of this leaves the check a margin.
const EDGES_TIMES_TOLERANCE_SQUARED: f64 = 5.4;
/// The rate grows by this factor after each failed check.
const GROWTH: f64 = 1.25;

/// An edge with this share of a node's weight would make a cluster of its two ends, and send all their other
/// edges to the next layer. It is kept as it is.
const DOMINANT_SHARE: f64 = 0.25;
/// Peeling goes on while a pass removes this share of the edges.
const WORTHWHILE_PEEL: f64 = 0.25;
/// All layers together have at most this many times the edges of the first.
const MOST_PASSES: usize = 8;

/// Marks the weight of an edge that is not kept.
pub(super) const DROPPED: f64 = -1.0;

pub(super) struct Thinner<'a, 'm> {
    /// By edge id.
    pub weights: Vec<f64>,
    pub stats: SparsifierStats,
    /// The largest over the samples taken.
    pub error: f64,
    pub imbalance: f64,
    pub monitor: &'a mut Monitor<'m>,
    epsilon: f64,
    random: Random,
    steps: u64,
}

impl<'a, 'm> Thinner<'a, 'm> {
    pub fn new(edge_count: usize, epsilon: f64, seed: u64, monitor: &'a mut Monitor<'m>) -> Self {
        Self {
            weights: vec![DROPPED; edge_count],
            stats: SparsifierStats::default(),
            error: 0.0,
            imbalance: 1.0,
            monitor,
            epsilon,
            random: Random::new(seed),
            steps: 0,
        }
    }

    pub fn report(&mut self) -> Result<(), Error> {
        self.steps += 1;
        self.monitor.report(Stage::Sparsifying, self.steps - 1, None)
    }

    /// δ: the error on undirected cuts that keeps the directed ones within ε at this imbalance.
    fn tolerance(&self, beta: f64) -> f64 {
        2.0 * self.epsilon / (1.0 + beta)
    }

    fn first_rate(&self, part: &Part, beta: f64) -> f64 {
        let ports = if part.directed { 2.0 } else { 1.0 };
        EDGES_TIMES_TOLERANCE_SQUARED / (ports * self.tolerance(beta) * self.tolerance(beta))
    }

    /// About how many edges of `part` could go at this imbalance, if that is worth while.
    pub fn saving(&self, part: &Part, beta: f64) -> Option<f64> {
        Quanta::new(part, self.first_rate(part, beta)).saving()
    }

    /// No cut of `part` weighs more than `beta` times as much one way as the other.
    pub fn thin(&mut self, mut part: Part, beta: f64) -> Result<(), Error> {
        let (rate, mut budget) = (self.first_rate(&part, beta), MOST_PASSES * part.edges.len());
        while part.edges.len() <= budget {
            budget -= part.edges.len();
            peel(&mut part, rate);
            if !Quanta::new(&part, rate).is_worthwhile() {
                break;
            }
            self.report()?;
            let labels = cluster_labels(&part.edges, &part.degrees(), GAP, &mut self.random);
            let clusters = part.take_groups(&labels);
            if clusters.is_empty() {
                break;
            }
            for cluster in clusters {
                self.sample(&cluster, beta)?;
            }
        }
        Ok(())
    }

    /// Draws ever larger samples until one passes the check. If none does, all edges stay.
    fn sample(&mut self, cluster: &Part, beta: f64) -> Result<(), Error> {
        let mut rate = self.first_rate(cluster, beta);
        loop {
            let quanta = Quanta::new(cluster, rate);
            if !quanta.is_worthwhile() {
                return Ok(());
            }
            self.report()?;
            let sample = quanta.draw(&mut self.random);
            if let Some(bound) = bound_error(cluster, &sample, self.tolerance(beta), &mut self.random) {
                self.error = self.error.max((bound * (1.0 + beta) / 2.0).min(self.epsilon));
                self.imbalance = self.imbalance.max(beta);
                self.stats.edges_sampled += cluster.edges.iter().filter(|edge| quanta.is_light(edge)).count();
                self.replace(cluster, &sample);
                return Ok(());
            }
            self.stats.samples_rejected += 1;
            rate *= GROWTH;
        }
    }

    fn replace(&mut self, cluster: &Part, sample: &[Edge]) {
        let mut kept = sample.iter().peekable();
        for (position, edge) in (0..).zip(&cluster.edges) {
            // A part's weights are in a unit of its own.
            let weight = &mut self.weights[edge.id as usize];
            *weight = match kept.next_if(|kept| kept.id == position) {
                Some(kept) => *weight * (kept.weight / edge.weight),
                None => DROPPED,
            };
        }
    }
}

/// Removes the edges that are sure to be kept, unless they help to hold a dense region together.
fn peel(part: &mut Part, rate: f64) {
    loop {
        let (before, Degrees { weight: degrees, count: counts }) = (part.edges.len(), part.degrees());
        let lesser_degree =
            |edge: &Edge| degrees[edge.ends.tail as usize].min(degrees[edge.ends.head as usize]);
        part.edges.retain(|edge| edge.weight <= DOMINANT_SHARE * lesser_degree(edge));

        let (quanta, mut is_dense) = (Quanta::new(part, rate), vec![false; part.node_count]);
        for edge in part.edges.iter().filter(|edge| quanta.is_light(edge)) {
            // Uneven weights make light edges in a sparse graph too, but there no expander holds them.
            for node in [edge.ends.tail as usize, edge.ends.head as usize] {
                is_dense[node] = f64::from(counts[node]) > rate;
            }
        }
        part.edges.retain(|edge| is_dense[edge.ends.tail as usize] && is_dense[edge.ends.head as usize]);
        if (before - part.edges.len()) as f64 <= WORTHWHILE_PEEL * before as f64 {
            break;
        }
    }
}
