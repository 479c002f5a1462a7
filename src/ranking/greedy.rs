//! Builds an order from both ends (Eades, Lin and Smyth, Information Processing Letters 47(6), 1993).
//!
//! A node with no arcs in goes to the front and one with no arcs out to the back, which costs nothing. When there
//! is neither, a [`Priority`] picks the node that goes to the front.

use std::collections::BinaryHeap;

use super::net::Net;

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
    is_placed: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    priority: i64,
    /// Among equals, the one that has waited longest at the front comes first, which keeps the front short. A node
    /// that the front has not reached has 0.
    age: u32,
    node: u32,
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
    let priority = |node: u32, remaining: &Remaining| match rule {
        Priority::LowestPotential(potentials) => ordered_bits(-potentials[node as usize]),
        Priority::LargestOutflow => ordered_bits(remaining.outflow),
    };
    let first = |node: u32| Candidate { priority: priority(node, &remaining[node as usize]), age: 0, node };
    let mut heap: BinaryHeap<Candidate> = net.nodes().map(first).collect();
    let (mut places, mut free) = (vec![0.0; net.node_count()], Vec::new());
    let mut stamp = 0;
    loop {
        let node = match free.pop() {
            Some(node) => node,
            None => {
                let Some(best) = heap.pop() else { return places };
                // An entry is not updated when its priority falls.
                let now = priority(best.node, &remaining[best.node as usize]);
                if now < best.priority && !remaining[best.node as usize].is_placed {
                    heap.push(Candidate { priority: now, ..best });
                    continue;
                }
                best.node
            }
        };
        if std::mem::replace(&mut remaining[node as usize].is_placed, true) {
            continue;
        }
        stamp += 1;
        let is_last = remaining[node as usize].leaving == 0;
        places[node as usize] = f64::from(if is_last { u32::MAX - stamp } else { stamp });
        for link in net.links(node) {
            let other = &mut remaining[link.other as usize];
            if other.is_placed {
                continue;
            }
            other.outflow += link.outflow;
            *if link.outflow > 0.0 { &mut other.entering } else { &mut other.leaving } -= 1;
            if other.entering == 0 || other.leaving == 0 {
                free.push(link.other);
            } else if link.outflow > 0.0 && matches!(rule, Priority::LargestOutflow) {
                heap.push(Candidate {
                    priority: priority(link.other, other),
                    age: u32::MAX - stamp,
                    node: link.other,
                });
            }
        }
    }
}

/// An integer that sorts as `value` does.
fn ordered_bits(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}
