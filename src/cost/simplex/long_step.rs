//! Lets one pivot turn round the flow on many two-way links.
//!
//! A pivot stops at the first arc that it empties. If that has an empty opposite, its *twin*, and the cycle stays negative
//! by way of the twin, the flow can go on. A ring would otherwise need a pivot all the way round for each link that turns.
//!
//! Reference: Fourer, Mathematical Programming 33, 1985.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Simplex;
use super::pricing::Candidate;
use crate::cost::network::CostNetwork;
use crate::graph::NONE;
use crate::number::Signed;

/// The amount at which the tree arc above `node` stops the flow, which crosses it upwards or downwards.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop<T> {
    amount: T,
    node: u32,
    is_upward: bool,
}

impl<T: Signed> Simplex<T> {
    /// Puts twins in the tree before the pivot on `entering`, whose cycle costs `slope` a unit. Their flow is negative until
    /// that pivot is made.
    pub(super) fn lengthen_step(
        &mut self,
        network: &CostNetwork<T>,
        entering: u32,
        mut slope: T,
        costs: &mut [T],
    ) {
        if self.twins.is_empty() {
            self.twins = twins(network, &self.pricing.arcs);
        }
        let (Candidate { tail, head, .. }, mut stops) =
            (self.pricing.candidates[entering as usize], Vec::new());
        self.tree.walk(head, tail, u64::MAX, |node, link, is_upward| {
            let amount = if is_upward { link.up } else { link.down };
            stops.push(Reverse(Stop { amount, node, is_upward }));
        });
        let (mut stops, mut passed) = (BinaryHeap::from(stops), Vec::new());
        let mut most = self.pricing.capacity(network, entering);
        while let Some(Reverse(stop)) = stops.pop().filter(|stop| stop.0.amount < most) {
            let own_cost =
                if stop.is_upward { costs[stop.node as usize] } else { -costs[stop.node as usize] };
            let rise = |twin: u32| self.pricing.candidates[twin as usize].cost - own_cost;
            match self.twin_at(stop).filter(|&twin| rise(twin) >= T::ZERO && slope + rise(twin) < T::ZERO) {
                Some(twin) => {
                    slope += rise(twin);
                    most = most.min(stop.amount + self.pricing.capacity(network, twin));
                    passed.push((stop, twin));
                }
                None => most = stop.amount,
            }
        }
        for (Stop { amount, node, is_upward }, twin) in
            passed.into_iter().filter(|(stop, _)| stop.amount < most)
        {
            let (link, cost) =
                (&mut self.tree.links[node as usize], self.pricing.candidates[twin as usize].cost);
            if self.pricing.is_reversed.contains(link.arc) {
                self.pricing.reverse(link.arc);
            }
            let room = amount + self.pricing.capacity(network, twin);
            (link.up, link.down) = if is_upward { (room, -amount) } else { (-amount, room) };
            (link.arc, costs[node as usize]) = (twin, if is_upward { cost } else { -cost });
        }
    }

    /// The twin of the arc at `stop`, if it is empty and leads the way that the flow goes.
    fn twin_at(&self, Stop { node, is_upward, .. }: Stop<T>) -> Option<u32> {
        let twin = *self.twins.get(self.tree.links[node as usize].arc as usize)?;
        let leads_up = self.pricing.candidates.get(twin as usize)?.tail == node;
        (leads_up == is_upward && !self.pricing.is_reversed.contains(twin)).then_some(twin)
    }
}

/// By position in the pricing list, which has these `arcs`, that of an opposite arc or [`NONE`].
fn twins<T>(network: &CostNetwork<T>, arcs: &[u32]) -> Vec<u32> {
    let ends = arcs.iter().map(|&arc| network.ends[arc as usize]);
    let mut sorted: Vec<_> = ends
        .zip(0u32..)
        .map(|(ends, position)| (ends.min(ends.reversed()), ends.tail > ends.head, position))
        .collect();
    sorted.sort_unstable();
    let mut twins = vec![NONE; arcs.len()];
    for pair in sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1) {
        (twins[pair[0].2 as usize], twins[pair[1].2 as usize]) = (pair[1].2, pair[0].2);
    }
    twins
}
