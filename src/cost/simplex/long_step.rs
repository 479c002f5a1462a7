//! Lets one pivot pass many bends in the cost of its cycle.
//!
//! The arcs between two nodes, in either direction, are a *bundle*, whose cost is convex in its net flow. A pivot stops at the
//! first arc that it fills or empties. If the cycle stays negative by way of the next arc of that bundle, the flow can go on.
//! A ring would otherwise need a pivot all the way round for each link on which the flow turns.
//!
//! Reference: Fourer, Mathematical Programming 33, 1985.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Simplex;
use super::pricing::Candidate;
use crate::cost::network::CostNetwork;
use crate::graph::NONE;
use crate::number::Signed;

/// The `amount` at which an `arc` above `node` stops the flow, which crosses it upwards or downwards at this `cost`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop<T> {
    amount: T,
    node: u32,
    is_upward: bool,
    arc: u32,
    cost: T,
}

impl<T: Signed> Simplex<T> {
    /// The cycle of `entering` costs `slope` a unit. This puts in the tree the last arc that its pivot will reach in each bundle.
    /// The flow on those arcs is out of bounds until that pivot is made.
    pub(super) fn lengthen_step(
        &mut self,
        network: &CostNetwork<T>,
        entering: u32,
        mut slope: T,
        costs: &mut [T],
    ) {
        if self.next_in_bundle.is_empty() {
            self.next_in_bundle = next_in_bundle(network, &self.pricing.arcs);
        }
        let (Candidate { tail, head, .. }, mut stops) =
            (self.pricing.candidates[entering as usize], Vec::new());
        self.tree.walk(head, tail, u64::MAX, |node, link, is_upward| {
            let to_parent = costs[node as usize];
            let (amount, cost) = if is_upward { (link.up, to_parent) } else { (link.down, -to_parent) };
            stops.push(Reverse(Stop { amount, node, is_upward, arc: link.arc, cost }));
        });
        let (mut stops, mut passed) = (BinaryHeap::from(stops), Vec::new());
        let mut most = self.pricing.capacity(network, entering);
        while let Some(Reverse(stop)) = stops.pop().filter(|stop| stop.0.amount < most) {
            match self.stop_after(network, stop).filter(|next| slope + next.cost < stop.cost) {
                Some(next) => {
                    slope += next.cost - stop.cost;
                    stops.push(Reverse(next));
                    passed.push((stop, next));
                }
                None => most = stop.amount,
            }
        }
        self.tree.work += passed.len() as u64;
        for (Stop { amount, node, is_upward, arc, .. }, next) in
            passed.into_iter().filter(|(stop, _)| stop.amount < most)
        {
            if (self.pricing.candidates[arc as usize].tail == node) == is_upward {
                self.pricing.reverse(arc);
            }
            let link = &mut self.tree.links[node as usize];
            (link.up, link.down) = if is_upward { (next.amount, -amount) } else { (-amount, next.amount) };
            (link.arc, costs[node as usize]) = (next.arc, if is_upward { next.cost } else { -next.cost });
        }
    }

    /// The stop at the next arc of the bundle, unless the flow has used that up already.
    fn stop_after(&self, network: &CostNetwork<T>, stop: Stop<T>) -> Option<Stop<T>> {
        let is_to_higher = (stop.node < self.tree.links[stop.node as usize].parent) == stop.is_upward;
        let arc = self.next_in_bundle.get(stop.arc as usize)?[usize::from(is_to_higher)];
        let &Candidate { tail, head, cost } = self.pricing.candidates.get(arc as usize)?;
        let amount = stop.amount + self.pricing.capacity(network, arc);
        ((tail < head) == is_to_higher).then_some(Stop { amount, arc, cost, ..stop })
    }
}

/// The pricing list has these `arcs`. For each, the positions of the arcs that flow takes next on its way to the end with
/// the lower index, and to the one with the higher. [`NONE`] ends a bundle.
fn next_in_bundle<T: Signed>(network: &CostNetwork<T>, arcs: &[u32]) -> Vec<[u32; 2]> {
    let key = |(&arc, position): (&u32, u32)| {
        let (ends, cost) = (network.ends[arc as usize], network.costs[arc as usize]);
        let is_to_higher = ends.tail < ends.head;
        (ends.min(ends.reversed()), if is_to_higher { cost } else { -cost }, is_to_higher, position)
    };
    let mut sorted: Vec<_> = arcs.iter().zip(0..).map(key).collect();
    sorted.sort_unstable();
    let mut next = vec![[NONE; 2]; arcs.len()];
    for pair in sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        (next[pair[0].3 as usize][1], next[pair[1].3 as usize][0]) = (pair[1].3, pair[0].3);
    }
    next
}
