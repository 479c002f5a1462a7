//! Draws a sample of an expander in which every port keeps its weight.
//!
//! A port's *quantum* is its weight over the *rate*. An edge is *light* if it is below the quanta of both its
//! ports, and is then rounded to the lesser of them or to zero. So a port keeps about `rate` edges, or all.

use super::part::Part;
use crate::graph::{Edge, Ends};
use crate::random::Random;

/// How much each quantum that a port is short raises the chances of its next edges. Without this, some node of
/// a large graph keeps too few. With much more, the order of the edges shows in the sample.
const FEEDBACK: f64 = 0.5;
/// A sample is not worth its check unless it drops this share of the edges.
const LEAST_SAVING: f64 = 0.03;

/// Rescaling stops once every port is this close to its weight. The check accounts for what is left.
const CLOSE_ENOUGH: f64 = 1e-6;
const MOST_SWEEPS: usize = 60;

pub(super) struct Quanta<'a> {
    part: &'a Part,
    port_weights: Vec<f64>,
    per_weight: f64,
}

impl<'a> Quanta<'a> {
    pub fn new(part: &'a Part, rate: f64) -> Self {
        Self { part, port_weights: part.port_weights(&part.edges), per_weight: rate.recip() }
    }

    #[inline]
    fn of(&self, ends: Ends) -> f64 {
        let [tail, head] = self.part.ports(ends).map(|port| self.port_weights[port]);
        self.per_weight * if tail < head { tail } else { head }
    }

    #[inline]
    pub fn is_light(&self, edge: &Edge) -> bool {
        edge.weight < self.of(edge.ends)
    }

    /// About how many edges a sample would drop, if that is worth while.
    pub fn saving(&self) -> Option<f64> {
        self.savings().last().filter(|&saving| saving > LEAST_SAVING * self.part.edges.len() as f64)
    }

    /// Whether there is a [`saving`](Self::saving). It stops once the sum is large enough.
    pub fn is_worthwhile(&self) -> bool {
        self.savings().any(|saving| saving > LEAST_SAVING * self.part.edges.len() as f64)
    }

    /// Running totals of the edges expected to be dropped.
    fn savings(&self) -> impl Iterator<Item = f64> {
        self.part.edges.iter().scan(0.0, |sum, edge| {
            *sum += (1.0 - edge.weight / self.of(edge.ends)).max(0.0);
            Some(*sum)
        })
    }

    /// The edges kept, in order, with their new weights. Their ids are their positions in the part.
    pub fn draw(&self, random: &mut Random) -> Vec<Edge> {
        let (mut sample, mut shortfall) = (Vec::new(), vec![0.0; self.port_weights.len()]);
        let feedback: Vec<f64> =
            self.port_weights.iter().map(|weight| FEEDBACK / (weight * self.per_weight)).collect();
        for (position, edge) in (0..).zip(&self.part.edges) {
            let (quantum, [tail, head]) = (self.of(edge.ends), self.part.ports(edge.ends));
            let mut weight = edge.weight;
            if weight < quantum {
                let pull = shortfall[tail] * feedback[tail] + shortfall[head] * feedback[head];
                // The odds are scaled, so that a likely edge stays likely.
                let [up, down] = [pull, -pull].map(|pull| 1.0 + if pull > 0.0 { pull } else { 0.0 });
                let (keep, drop) = (weight * up * up, (quantum - weight) * down * down);
                weight = if random.fraction() * (keep + drop) < keep { quantum } else { 0.0 };
                shortfall[tail] += edge.weight - weight;
                shortfall[head] += edge.weight - weight;
            }
            if weight > 0.0 {
                sample.push(Edge { id: position, ends: edge.ends, weight });
            }
        }
        self.rescale(&mut sample);
        sample
    }

    /// Sinkhorn's iteration, on both ends at once.
    fn rescale(&self, sample: &mut [Edge]) {
        for _ in 0..MOST_SWEEPS {
            let mut factors = self.part.port_weights(sample);
            for (factor, wanted) in factors.iter_mut().zip(&self.port_weights) {
                *factor = if *factor > 0.0 { (wanted / *factor).sqrt() } else { 1.0 };
            }
            if factors.iter().all(|factor| (factor - 1.0).abs() < CLOSE_ENOUGH / 2.0) {
                break;
            }
            for edge in &mut *sample {
                let [tail, head] = self.part.ports(edge.ends);
                edge.weight *= factors[tail] * factors[head];
            }
        }
    }
}
