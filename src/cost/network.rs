//! The problem that the engines solve, and their answer.
//!
//! Each node has a *potential*. The *reduced cost* of an arc is its cost, plus the potential of its tail, less that of its
//! head. A flow is cheapest exactly if there are potentials under which no residual arc has a negative reduced cost.

use crate::graph::{Bits, Ends};
use crate::number::{Signed, bit_length};

/// Directed arcs without lower bounds.
#[derive(Default)]
pub(super) struct CostNetwork<T> {
    pub ends: Vec<Ends>,
    pub capacities: Vec<T>,
    pub costs: Vec<T>,
    /// By node. A demand is negative.
    pub supplies: Vec<T>,
    /// Every cost is below `2^cost_bits` in size.
    pub cost_bits: u32,
}

/// Headroom for the potentials, in bits above the largest cost of a path.
pub(super) const SPARE_BITS: u32 = 12;

impl<T: Signed> CostNetwork<T> {
    pub fn node_count(&self) -> usize {
        self.supplies.len()
    }

    /// There are fewer nodes than 2 to this power.
    pub fn node_bits(&self) -> u32 {
        bit_length(self.node_count())
    }

    /// `flow_of` is called for each arc in order, with its ends and capacity. The flows take the memory of the capacities.
    pub fn into_optimum(self, prices: Prices<T>, mut flow_of: impl FnMut(usize, Ends, T) -> T) -> Optimum<T> {
        let Self { ends, capacities: mut flows, costs, .. } = self;
        let mut is_full = Bits::new(ends.len());
        for (arc, amount) in flows.iter_mut().enumerate() {
            let flow = flow_of(arc, ends[arc], *amount);
            is_full.set(arc as u32, flow == std::mem::replace(amount, flow));
        }
        Optimum { ends, costs, flows, is_full, prices }
    }
}

/// An engine's potentials, for costs multiplied by `2^shift`.
///
/// No residual arc has a negative reduced cost if `shift` is 0. Otherwise none is below -1, and `2^shift` exceeds the
/// number of nodes, so that no cycle can be negative.
pub(super) struct Prices<T> {
    pub potentials: Vec<T>,
    pub shift: u32,
}

/// A cheapest flow.
pub(super) struct Optimum<T> {
    pub ends: Vec<Ends>,
    pub costs: Vec<T>,
    pub flows: Vec<T>,
    pub is_full: Bits,
    pub prices: Prices<T>,
}
