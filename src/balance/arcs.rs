//! The arcs of a weighted digraph that lie on cycles.

use std::sync::Arc;

use super::energy::{gap_under, weight, worst_imbalance};
use crate::error::Error;
use crate::graph::{Adjacency, Bits, Components, Ends, Successors};
use crate::progress::Monitor;

/// Keeps every sum and product of weights well within the range of `f64`.
const WIDEST_RANGE: f64 = 1e100;
/// From this many arcs a node on, single nodes are mostly the worst cuts.
const DENSE: usize = 64;

/// The arcs of positive weight inside strongly connected components, without self-loops.
pub(super) struct CyclicArcs {
    pub graph: Arc<Adjacency>,
    pub components: Components,
    pub ends: Vec<Ends>,
    /// Where each is in `graph`.
    pub own_arcs: Vec<u32>,
    /// Each over the largest of its component, rounded to a power of two. Ratios of cuts do not change.
    pub weights: Vec<f64>,
}

/// The components that the edges of positive weight make.
pub(super) fn components(
    node_count: usize,
    ends: &[Ends],
    weights: &[f64],
    directed: bool,
    monitor: &mut Monitor<'_>,
) -> Result<Components, Error> {
    let edges = ends.iter().zip(weights).filter(|&(_, &weight)| weight > 0.0);
    let graph = Successors::of_edges(node_count, edges.map(|(&ends, _)| ends), directed);
    monitor.without_stopping(|on_work| Components::of_successors(&graph, on_work))
}

impl CyclicArcs {
    pub fn new(
        ends: &[Ends],
        weights: &[f64],
        components: &Components,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        monitor.repeat()?;
        let (mut kept, mut kept_weights) = (Vec::with_capacity(ends.len()), Vec::with_capacity(ends.len()));
        let mut largest = vec![0.0; components.count];
        for (&ends, &weight) in ends.iter().zip(weights) {
            if weight > 0.0 && !ends.is_loop() && components.holds(ends) {
                kept.push(ends);
                kept_weights.push(weight);
                let largest = &mut largest[components.of(ends.tail) as usize];
                if weight > *largest {
                    *largest = weight;
                }
            }
        }
        if largest.iter().any(|&largest| largest != 0.0 && largest != 1.0)
            || kept_weights.iter().any(|&weight| weight < 1.0)
        {
            for (ends, weight) in kept.iter().zip(&mut kept_weights) {
                let largest = largest[components.of(ends.tail) as usize];
                if *weight * WIDEST_RANGE < largest {
                    return Err(Error::WeightRange { smallest: *weight, largest });
                }
                *weight /= power_of_two_below(largest);
            }
        }
        monitor.repeat()?;
        let graph = Arc::new(Adjacency::new(components.of_node.len(), &kept));
        monitor.repeat()?;
        Ok(Self {
            own_arcs: graph.own_arcs(kept.iter().copied()).collect(),
            graph,
            components: components.clone(),
            ends: kept,
            weights: kept_weights,
        })
    }

    pub fn is_dense(&self) -> bool {
        self.ends.len() >= DENSE * self.graph.node_count()
    }

    pub fn weights_under(&self, potentials: &[f64]) -> Vec<f64> {
        let arcs = self.ends.iter().zip(&self.weights);
        arcs.map(|(&ends, base)| base * weight(gap_under(potentials, ends))).collect()
    }

    /// The worst imbalance of a single node under these `weights`.
    pub fn node_imbalance(&self, weights: &[f64]) -> f64 {
        let mut ports = vec![[0.0f64; 2]; self.graph.node_count()];
        for (ends, weight) in self.ends.iter().zip(weights) {
            ports[ends.tail as usize][0] += weight;
            ports[ends.head as usize][1] += weight;
        }
        worst_imbalance(ports.into_iter().map(Into::into))
    }

    /// The connected pieces on either side of a cut.
    pub fn pieces(&self, side: &Bits) -> Components {
        let uncut = self.ends.iter().filter(|ends| side.contains(ends.tail) == side.contains(ends.head));
        Components::new(self.graph.node_count(), uncut.copied(), false)
    }
}

fn power_of_two_below(value: f64) -> f64 {
    const MANTISSA: u64 = (1 << 52) - 1;
    f64::from_bits(value.to_bits() & !MANTISSA).max(f64::MIN_POSITIVE)
}
