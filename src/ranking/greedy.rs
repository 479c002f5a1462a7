//! Builds an order from both ends (Eades, Lin and Smyth, Information Processing Letters 47(6), 1993).
//!
//! A node with no arcs in goes to the front and one with no arcs out to the back, which costs nothing. When there
//! is neither, a [`Priority`] picks the node that goes to the front.

use std::cmp::Reverse;

use orx_priority_queue::{PriorityQueue, PriorityQueueDecKey, QuaternaryHeapOfIndices};

use super::net::Net;
use crate::graph::{NONE, Neighbour};

#[derive(Clone, Copy)]
pub(super) enum Priority<'a> {
    /// No more weight then points backwards than in the order of the potentials themselves.
    LowestPotential(&'a [f64]),
    /// The most weight out, less the weight in, among the nodes left.
    LargestOutflow,
}

/// The arcs of a node to the nodes left.
#[derive(Clone, Copy, Default)]
struct Remaining {
    leaving: u32,
    entering: u32,
    outflow: f64,
}

/// Each node's place, where it has arcs.
pub(super) fn places(net: &Net, rule: Priority<'_>) -> Vec<f64> {
    let mut remaining = vec![Remaining::default(); net.node_count()];
    for (ends, weight) in net.ends.iter().zip(&net.weights) {
        remaining[ends.tail as usize].leaving += 1;
        remaining[ends.tail as usize].outflow += weight;
        remaining[ends.head as usize].entering += 1;
        remaining[ends.head as usize].outflow -= weight;
    }
    // The least key goes first. Among equals, that is the one that has waited longest at the front, which keeps the front short.
    let mut heap = QuaternaryHeapOfIndices::with_index_bound(net.node_count());
    for node in net.nodes() {
        let rank = match rule {
            Priority::LowestPotential(potentials) => potentials[node as usize],
            Priority::LargestOutflow => -remaining[node as usize].outflow,
        };
        heap.push(node, (rank, NONE, Reverse(node)));
    }
    let (mut places, mut free, mut stamp) = (vec![0.0; net.node_count()], Vec::new(), 0);
    while let Some(node) = free.pop().or_else(|| heap.pop_node()) {
        stamp += 1;
        let is_last = remaining[node as usize].leaving == 0;
        places[node as usize] = f64::from(if is_last { u32::MAX - stamp } else { stamp });
        for &Neighbour { node: next, weight: outflow } in net.links(node) {
            let Some((_, reached, tie)) = heap.key_of(&next) else { continue };
            let other = &mut remaining[next as usize];
            other.outflow += outflow;
            *if outflow > 0.0 { &mut other.entering } else { &mut other.leaving } -= 1;
            if other.entering == 0 || other.leaving == 0 {
                heap.remove(&next);
                free.push(next);
            } else if matches!(rule, Priority::LargestOutflow) {
                heap.update_key(&next, (-other.outflow, if outflow > 0.0 { stamp } else { reached }, tie));
            }
        }
    }
    places
}
