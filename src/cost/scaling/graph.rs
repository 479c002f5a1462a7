//! The residual graph of cost scaling.

use std::ops::Range;

use crate::cost::network::CostNetwork;
use crate::graph::{Ends, Rows};
use crate::number::Signed;

/// One cache line serves a scan or a push, because all of an arc lies together.
#[derive(Clone, Copy, Default)]
pub(super) struct Arc<T> {
    /// Multiplied by `2^shift`.
    pub cost: T,
    pub residual: T,
    pub head: u32,
    pub reverse: u32,
}

#[derive(Default)]
pub(super) struct CostGraph<T> {
    /// The arcs out of node `v` are `first[v]..first[v + 1]`. Those of the network come first, in its order.
    pub first: Vec<u32>,
    pub arcs: Vec<Arc<T>>,
    pub potentials: Vec<T>,
    pub excess: Vec<T>,
    pub shift: u32,
    /// Arcs scanned.
    pub work: u64,
}

impl<T: Signed> CostGraph<T> {
    /// That of the zero flow.
    pub fn new(network: &CostNetwork<T>) -> Self {
        let (node_count, shift) = (network.node_count(), network.node_bits());
        let mut rows = Rows::new(node_count);
        for ends in &network.ends {
            rows.count_front(ends.tail);
            rows.count_back(ends.head);
        }
        let first = rows.lay_out();
        let mut arcs = vec![Arc::default(); 2 * network.ends.len()];
        for ((&Ends { tail, head }, &capacity), &cost) in
            network.ends.iter().zip(&network.capacities).zip(&network.costs)
        {
            let (own, other, cost) = (rows.take_front(tail), rows.take_back(head), cost << shift);
            // No potential bears on a self-loop, so its cost alone gives its flow.
            let residual = if tail == head { T::ZERO } else { capacity };
            arcs[own as usize] = Arc { cost, residual, head, reverse: other };
            arcs[other as usize] = Arc { cost: -cost, residual: T::ZERO, head: tail, reverse: own };
        }
        let potentials = vec![T::ZERO; node_count];
        Self { first, arcs, potentials, excess: network.supplies.clone(), shift, work: 0 }
    }

    /// Lower potentials could overflow in the next step.
    pub fn least_potential() -> T {
        -T::power_of_two(T::BITS - 2)
    }

    pub fn nodes(&self) -> Range<u32> {
        0..self.potentials.len() as u32
    }

    #[inline(always)]
    pub fn range(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    #[inline(always)]
    pub fn reduced_cost(&self, tail: u32, arc: &Arc<T>) -> T {
        arc.cost + self.potentials[tail as usize] - self.potentials[arc.head as usize]
    }

    /// Sends `amount` along `arc`, which leaves `tail`.
    #[inline(always)]
    pub fn push(&mut self, tail: u32, arc: usize, amount: T) {
        let Arc { head, reverse, residual, .. } = self.arcs[arc];
        self.arcs[arc].residual = residual - amount;
        self.arcs[reverse as usize].residual += amount;
        self.excess[tail as usize] -= amount;
        self.excess[head as usize] += amount;
    }
}
