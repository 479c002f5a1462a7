//! Gusfield's method (SIAM Journal on Computing 19(1), 1990) needs only flows in the graph itself, so one solver
//! answers them all.
//!
//! Each runs from a new node to its parent so far. Another node is a *stand-in* for that parent if cuts that are no less than
//! the new node's degree link the two, since no smaller cut parts them. Heavy nodes come first, so stand-ins are
//! many, and most flows end close to where they start.

use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;

use super::part::Part;
use crate::error::Error;
use crate::flow::{FlowNetwork, ListedCut};
use crate::graph::{Bits, NONE, Side, Successors};
use crate::number::{Capacity, Scale, Wide};
use crate::random::Random;

/// In a ring, half the flow goes all the way round unless stand-ins lie on both sides. So a search whose front is
/// this narrow seeks this many.
const NARROW_FRONT: usize = 32;
const STAND_INS: usize = 8;
/// The search passes through no node with more edges than this. The flow's two searches meet there without scanning it.
const HUB_DEGREE: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Link<C> {
    /// Until the end, this is the *family* that it shares with its siblings.
    pub parent: u32,
    pub capacity: C,
}

/// The tree of the members. Each other node has the member on whose side of all cuts it lies as its parent.
pub(super) fn links<C: Capacity>(
    part: &Part<C>,
    network: &FlowNetwork<u32, (), C>,
    capacities: &[C],
    mut report: impl FnMut(usize) -> Result<(), Error>,
) -> Result<Vec<Link<C>>, Error> {
    let (scale, mut degrees) = (Scale::exact(capacities), vec![Wide::ZERO; part.nodes.len()]);
    for (edge, &capacity) in part.edges.iter().zip(capacities) {
        for node in [edge.ends.tail, edge.ends.head] {
            degrees[node as usize] += scale.encode(capacity);
        }
    }
    let mut members: Vec<u32> = (0..part.member_count as u32).collect();
    // Among equals, a random order puts stand-ins on all sides.
    let mut random = Random::new(0);
    members.sort_by_cached_key(|_| random.bits());
    members.sort_by_key(|&member| -degrees[member as usize]);

    let both_ways = part.edges.iter().flat_map(|edge| [edge.ends, edge.ends.reversed()]);
    let neighbours = Successors::of_arcs(part.nodes.len(), both_ways);
    let mut nearby = Nearby { neighbours, seen: Bits::new(part.nodes.len()), queue: Vec::new() };
    let is_hub = |node: &u32| nearby.neighbours.row(*node).len() > HUB_DEGREE;
    let hubs: Vec<u32> = members.iter().copied().filter(is_hub).take(STAND_INS).collect();
    let mut solver = network.local_solver();
    let mut links = vec![Link { parent: members[0], capacity: C::zero() }; part.nodes.len()];
    links[members[0] as usize].parent = NONE;
    // By family, its parent node. So a large family changes its parent in one step.
    let mut parents: Vec<u32> = (0..part.member_count as u32).collect();
    // The cuts found wait here until the degrees have fallen to their capacity.
    let (mut waiting, mut linked) =
        (BinaryHeap::<(Wide, u32, u32)>::new(), UnionFind::<u32>::new(part.nodes.len()));
    for (done, &source) in members.iter().enumerate().skip(1) {
        report(done)?;
        let (family, degree) = (links[source as usize].parent, degrees[source as usize]);
        let sink = parents[family as usize];
        let grandparent = parents.get(links[sink as usize].parent as usize).copied();
        while waiting.peek().is_some_and(|&(at_least, ..)| at_least >= degree.max(Wide::ONE)) {
            let (_, one, other) = waiting.pop().expect("it has been seen");
            linked.union(one, other);
        }
        let class = linked.find_mut(sink);
        let mut sinks = nearby.find(source, sink, |node| linked.find(node) == class);
        // Flow that reaches a hub should end there, and not search all its edges for a way on.
        sinks.extend(hubs.iter().filter(|&&hub| linked.find(hub) == class));
        sinks.push(sink);
        let ListedCut { capacity, side, nodes } = match solver.listed_cut(source, &sinks) {
            // Every cut between the two is infinite, and so the source alone is as good as any.
            Err(Error::Unbounded) => {
                ListedCut { capacity: Scale::infinity(), side: Side::Source, nodes: vec![source] }
            }
            cut => cut?,
        };
        // The siblings on the listed side form a new family, which has the source's number.
        for &node in &nodes {
            if links[node as usize].parent == family {
                links[node as usize].parent = source;
            }
        }
        let [of_source, of_sink] = if side == Side::Source { [source, family] } else { [family, source] };
        (parents[of_source as usize], parents[of_sink as usize]) = (source, sink);
        // A float may have been rounded up.
        let at_least = if Scale::float(capacity).is_infinite() {
            Wide::MAX
        } else if nodes == [source] {
            degree
        } else {
            lower_bound(scale, capacity)
        };
        waiting.push((at_least, source, sink));
        links[source as usize] = Link { parent: of_sink, capacity };
        if grandparent.is_some_and(|node| nodes.contains(&node) == (side == Side::Source)) {
            links[source as usize] = links[sink as usize];
            links[sink as usize] = Link { parent: of_source, capacity };
        }
    }
    for link in links.iter_mut().filter(|link| link.parent != NONE) {
        link.parent = parents[link.parent as usize];
    }
    Ok(links)
}

/// Below `value`, by as much as it may have been rounded up.
fn lower_bound<C: Capacity>(scale: Scale, value: C) -> Wide {
    let amount = scale.encode(value);
    amount - Scale::precision::<C>().map_or(Wide::ZERO, |bits| amount >> bits)
}

/// A breadth-first search that costs only what it touches.
struct Nearby {
    neighbours: Successors,
    seen: Bits,
    queue: Vec<u32>,
}

impl Nearby {
    /// Some wanted nodes nearest `start`, if it reaches any.
    fn find(&mut self, start: u32, sink: u32, is_wanted: impl Fn(u32) -> bool) -> Vec<u32> {
        let (mut found, mut position) = (Vec::new(), 0);
        self.queue.push(start);
        self.seen.insert(start);
        while let Some(&node) = self.queue.get(position) {
            // Next to a hub, as in a wheel, no flow has far to go.
            let is_next_to_sink = position == 1 && self.seen.contains(sink);
            let wanted = if self.queue.len() - position <= NARROW_FRONT { STAND_INS } else { 1 };
            if found.len() >= wanted || is_next_to_sink {
                break;
            }
            position += 1;
            if is_wanted(node) || position > 1 && self.neighbours.row(node).len() > HUB_DEGREE {
                continue;
            }
            for &next in self.neighbours.row(node).iter().filter(|&&next| self.seen.insert(next)) {
                self.queue.push(next);
                found.extend(is_wanted(next).then_some(next));
            }
        }
        for node in self.queue.drain(..) {
            self.seen.set(node, false);
        }
        found
    }
}
