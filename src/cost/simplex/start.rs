//! The first tree of the network simplex.
//!
//! Each node hands its supply or demand to its parent, if need be over an *artificial* arc. One that leads to the root is free.
//! Every other costs more than any path, so a cheapest flow avoids them all if any flow can.

use std::cmp::Reverse;

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};

use super::pricing::{Candidate, Pricing};
use super::tree::{Link, Tree};
use crate::cost::network::CostNetwork;
use crate::graph::{Csr, NONE};
use crate::number::{Signed, WideExt, bit_length};

/// A neighbour, and the position in the pricing list of an arc to or from it.
#[derive(Clone, Copy, Default)]
struct Incidence {
    node: u32,
    arc: u32,
}

pub(super) struct Start<T> {
    /// Each node after its parent.
    order: Vec<u32>,
    parents: Vec<Incidence>,
    /// By node, the net supply that goes to its parent.
    amounts: Vec<T>,
}

impl<T: Signed> Start<T> {
    /// All nodes hang from the root.
    fn new(network: &CostNetwork<T>) -> Self {
        let count = network.node_count();
        let parents = vec![Incidence { node: count as u32, arc: NONE }; count];
        Self { order: Vec::with_capacity(count), parents, amounts: network.supplies.clone() }
    }

    /// Nodes without a supply or a demand hang from their cheapest paths to a demand, which saves many pivots that would
    /// move no flow. Dijkstra's algorithm finds those, with 0 for a negative cost.
    pub fn paths_to_demands(network: &CostNetwork<T>, pricing: &Pricing<T>) -> Self {
        let (mut start, supplies, candidates) = (Self::new(network), &network.supplies, &pricing.candidates);
        let usable =
            (0u32..).zip(candidates).filter(|(_, candidate)| supplies[candidate.tail as usize] == T::ZERO);
        let entering = Csr::new(supplies.len(), usable.map(|(arc, candidate)| (candidate.head, arc)));
        let far = T::power_of_two(T::BITS - 1);
        let (mut distances, mut heap) =
            (vec![far; supplies.len()], QuaternaryHeapOfIndices::with_index_bound(supplies.len()));
        for demand in (0..supplies.len() as u32).filter(|&node| supplies[node as usize] < T::ZERO) {
            distances[demand as usize] = T::ZERO;
            heap.push(demand, (T::ZERO, demand));
        }
        while let Some((node, (distance, _))) = heap.pop() {
            start.order.push(node);
            for &arc in entering.row(node) {
                let Candidate { tail, cost, .. } = candidates[arc as usize];
                let through = distance + cost.max(T::ZERO);
                if through < distances[tail as usize] && pricing.capacity(network, arc) > T::ZERO {
                    start.parents[tail as usize] = Incidence { node, arc };
                    distances[tail as usize] = through;
                    heap.decrease_key_or_push(&tail, (through, tail));
                }
            }
        }
        start.order.extend((0..supplies.len() as u32).filter(|&node| distances[node as usize] == far));
        start
    }

    /// Gathers the supplies from the leaves of a wide and cheap spanning tree up. In a narrow network, that is nearly the flow that each
    /// section must carry. `None` if over `most_overloaded` nodes gather more than fits, or if potentials could overflow.
    pub fn gathered(network: &CostNetwork<T>, pricing: &Pricing<T>, most_overloaded: usize) -> Option<Self> {
        let (mut start, count) = (Self::new(network), network.node_count());
        let at_both_ends = |(arc, &Candidate { tail, head, .. }): (u32, &Candidate<T>)| {
            [(tail, Incidence { node: head, arc }), (head, Incidence { node: tail, arc })]
        };
        let incidences = Csr::new(count, (0..).zip(&pricing.candidates).flat_map(at_both_ends));
        let candidate = |to: &Incidence| pricing.candidates[to.arc as usize];
        // Prim's algorithm ranks the nodes. Of two arcs that are about as wide, it takes the cheaper.
        let (mut ranks, mut heap) = (vec![NONE; count], QuaternaryHeapOfIndices::with_index_bound(count));
        let mut roots = 0..count as u32;
        while let Some(node) = heap.pop_node().or_else(|| roots.find(|&node| ranks[node as usize] == NONE)) {
            ranks[node as usize] = start.order.len() as u32;
            start.order.push(node);
            for to in incidences.row(node).iter().filter(|to| ranks[to.node as usize] == NONE) {
                let octal_digits = pricing.capacity(network, to.arc).to_wide().bit_length() / 3;
                heap.try_decrease_key_or_push(&to.node, (Reverse(octal_digits), candidate(to).cost, to.node));
            }
        }
        let (mut overloaded, mut artificial) = (0, 0);
        for &node in start.order.iter().rev() {
            let amount = start.amounts[node as usize];
            let is_narrow = |to: &Incidence| pricing.capacity(network, to.arc) <= amount.max(-amount);
            let is_against = |to: &Incidence| (candidate(to).tail == node) == (amount < T::ZERO);
            let earlier =
                incidences.row(node).iter().filter(|to| ranks[to.node as usize] < ranks[node as usize]);
            let best = earlier.min_by_key(|to| (is_narrow(to), is_against(to), candidate(to).cost));
            let Some(to) = best else { continue };
            let arc = if is_narrow(to) || is_against(to) { NONE } else { to.arc };
            overloaded += usize::from(is_narrow(to));
            artificial += usize::from(arc == NONE);
            start.parents[node as usize] = Incidence { arc, ..*to };
            start.amounts[to.node as usize] += amount;
        }
        // All artificial arcs may lie on one path. A reduced cost is a difference of two potentials, and the root drifts.
        let potential_bits = network.cost_bits + network.node_bits() + bit_length(artificial + 2);
        (overloaded <= most_overloaded && potential_bits + 3 <= T::BITS).then_some(start)
    }

    /// What artificial arcs carry, over all supplies and demands.
    pub fn artificial_share(&self, network: &CostNetwork<T>) -> f64 {
        let size = |&amount: &T| amount.max(-amount).to_f64();
        let artificial = self.amounts.iter().zip(&self.parents).filter(|(_, parent)| parent.arc == NONE);
        artificial.map(|(amount, _)| size(amount)).sum::<f64>()
            / network.supplies.iter().map(size).sum::<f64>().max(1.0)
    }

    pub fn into_tree(self, network: &CostNetwork<T>, pricing: &Pricing<T>) -> Tree<T> {
        let (root, infinite) = (self.order.len(), T::power_of_two(T::BITS - 1));
        let big_m = T::power_of_two(network.cost_bits + network.node_bits());
        let of_root = Link { parent: NONE, size: 0, up: infinite, down: infinite, arc: NONE, last: 0 };
        let (mut links, mut potentials) = (vec![of_root; root + 1], vec![T::ZERO; root + 1]);
        for &node in &self.order {
            let (Incidence { node: parent, arc }, amount) =
                (self.parents[node as usize], self.amounts[node as usize]);
            let (capacity, cost) = match pricing.candidates.get(arc as usize) {
                Some(candidate) => (pricing.capacity(network, arc), candidate.cost),
                None if parent as usize == root && amount >= T::ZERO => (infinite, T::ZERO),
                None => (infinite, big_m),
            };
            let (up, cost) = if amount < T::ZERO { (-amount, -cost) } else { (capacity - amount, cost) };
            links[node as usize] = Link { parent, up, down: capacity - up, arc, ..of_root };
            potentials[node as usize] = potentials[parent as usize] - cost;
        }
        Tree::new(links, potentials, &self.order)
    }
}
