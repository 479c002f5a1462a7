//! The first tree of the network simplex.
//!
//! Each supply goes to the root, and each demand comes from it, over an *artificial* arc. Those from the root cost more than
//! any path, so a cheapest flow avoids them if any flow can. The other nodes hang from their cheapest paths to a demand,
//! which saves many pivots that would move no flow.

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};

use super::pricing::{Candidate, Pricing};
use super::tree::{Link, Tree};
use crate::cost::network::CostNetwork;
use crate::graph::{Csr, NONE};
use crate::number::Signed;

pub(super) fn first_tree<T: Signed>(network: &CostNetwork<T>, pricing: &Pricing<T>) -> Tree<T> {
    let (root, infinite) = (network.node_count() as u32, T::power_of_two(T::BITS - 1));
    let big_m = T::power_of_two(network.cost_bits + network.node_bits());
    let (order, first_arcs) = paths_to_demands(network, pricing);
    let of_root = Link { parent: NONE, size: 0, up: infinite, down: infinite, arc: NONE, last: 0 };
    let (mut links, mut potentials) = (vec![of_root; order.len() + 1], vec![T::ZERO; order.len() + 1]);
    for &node in &order {
        let (arc, supply) = (first_arcs[node as usize], network.supplies[node as usize]);
        (links[node as usize], potentials[node as usize]) = if arc != NONE {
            let (candidate, up) = (pricing.candidates[arc as usize], pricing.capacity(network, arc));
            let link = Link { parent: candidate.head, up, down: T::ZERO, arc, ..of_root };
            (link, potentials[candidate.head as usize] - candidate.cost)
        } else if supply < T::ZERO {
            (Link { parent: root, up: -supply, ..of_root }, big_m)
        } else {
            (Link { parent: root, down: supply, ..of_root }, T::ZERO)
        };
    }
    Tree::new(links, potentials, &order)
}

/// Dijkstra's algorithm on the arcs out of nodes without a supply or a demand. A negative cost counts as 0.
///
/// Returns all nodes, each after the next one on its path, and by node the position of its first arc in the pricing list.
fn paths_to_demands<T: Signed>(network: &CostNetwork<T>, pricing: &Pricing<T>) -> (Vec<u32>, Vec<u32>) {
    let (supplies, candidates) = (&network.supplies, &pricing.candidates);
    let usable =
        (0u32..).zip(candidates).filter(|(_, candidate)| supplies[candidate.tail as usize] == T::ZERO);
    let entering = Csr::new(supplies.len(), usable.map(|(position, candidate)| (candidate.head, position)));
    let far = T::power_of_two(T::BITS - 1);
    let (mut distances, mut heap) =
        (vec![far; supplies.len()], QuaternaryHeapOfIndices::with_index_bound(supplies.len()));
    for demand in (0..supplies.len() as u32).filter(|&node| supplies[node as usize] < T::ZERO) {
        distances[demand as usize] = T::ZERO;
        heap.push(demand, (T::ZERO, demand));
    }
    let (mut order, mut first_arcs) = (Vec::with_capacity(supplies.len()), vec![NONE; supplies.len()]);
    while let Some((node, (distance, _))) = heap.pop() {
        order.push(node);
        for &position in entering.row(node) {
            let Candidate { tail, cost, .. } = candidates[position as usize];
            let through = distance + cost.max(T::ZERO);
            if through < distances[tail as usize] && pricing.capacity(network, position) > T::ZERO {
                first_arcs[tail as usize] = position;
                distances[tail as usize] = through;
                heap.decrease_key_or_push(&tail, (through, tail));
            }
        }
    }
    order.extend((0..supplies.len() as u32).filter(|&node| distances[node as usize] == far));
    (order, first_arcs)
}
