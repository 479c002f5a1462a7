//! Puts back each feedback edge that closes no cycle, the heaviest first.
//!
//! The other edges form an acyclic graph, which only grows. A backward edge closes a cycle if its head reaches its tail
//! there, and such a path stays between their places. So one search runs forwards from the head, and one backwards from
//! the tail. If either ends before they meet, the nodes that it has seen move past the other's start.

use super::known_paths::KnownPaths;
use crate::error::Error;
use crate::graph::{Bits, Components, Ends, Successors};
use crate::progress::{Monitor, Stage};

/// Progress is reported after this many edges.
const REPORT_EVERY: usize = 1 << 10;
/// Places start this far apart, so that nodes can move between others.
const GAP: i64 = 1 << 30;

/// Changes the `order` so that every edge which still runs against it would close a cycle with those that do not. Each of
/// the `components` stays together.
pub(super) fn put_back(
    order: &mut [u32],
    ends: &[Ends],
    weights: &[f64],
    components: &Components,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let mut places = spread(order);
    let on_cycles = (0..).zip(ends).filter(|&(_, &ends)| components.holds(ends) && !ends.is_loop());
    let is_forward = |ends: &Ends| places[ends.tail as usize] < places[ends.head as usize];
    let forward: Vec<Ends> = on_cycles.clone().map(|(_, &ends)| ends).filter(is_forward).collect();
    let mut backward: Vec<usize> =
        on_cycles.filter(|(_, ends)| !is_forward(ends)).map(|(edge, _)| edge).collect();
    backward.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));

    let mut ahead = Search::new(Successors::of_arcs(order.len(), forward.iter().copied()), 1);
    let mut behind =
        Search::new(Successors::of_arcs(order.len(), forward.iter().map(|ends| ends.reversed())), -1);
    let known = KnownPaths::new(order, &behind.arcs, components);
    let sort = |order: &mut [u32], places: &[i64]| {
        order.sort_by_key(|&node| (!components.of(node), places[node as usize]))
    };
    for (done, &edge) in backward.iter().enumerate() {
        if done % REPORT_EVERY == 0 {
            monitor.report(Stage::Ranking, done as u64, Some(backward.len() as u64))?;
        }
        let Ends { tail, head } = ends[edge];
        if known.reaches(head, tail) {
            continue;
        }
        // An earlier move may have turned the edge forwards.
        while places[tail as usize] >= places[head as usize] {
            ahead.start(head, tail);
            behind.start(tail, head);
            let Some(finished) = first_to_finish(&mut ahead, &mut behind, &places) else { break };
            if !finished.move_past_goal(&mut places) {
                sort(order, &places);
                places = spread(order);
            }
        }
        if places[tail as usize] < places[head as usize] {
            ahead.added[tail as usize].push(head);
            behind.added[head as usize].push(tail);
        }
    }
    sort(order, &places);
    Ok(())
}

/// By node, a place that rises with its position in the `order`.
pub(super) fn spread(order: &[u32]) -> Vec<i64> {
    let mut places = vec![0; order.len()];
    (0..).zip(order).for_each(|(rank, &node)| places[node as usize] = rank * GAP);
    places
}

/// `None` if they meet.
fn first_to_finish<'a>(
    mut own: &'a mut Search,
    mut other: &'a mut Search,
    places: &[i64],
) -> Option<&'a mut Search> {
    while let Some(&node) = own.queue.get(own.scanned) {
        own.scanned += 1;
        for &next in own.arcs.row(node).iter().chain(&own.added[node as usize]) {
            let beyond_goal = own.sign * (places[next as usize] - places[own.goal as usize]);
            if other.seen.contains(next) {
                return None;
            } else if beyond_goal > 0 {
                own.room = own.room.min(beyond_goal);
            } else if own.seen.insert(next) {
                own.queue.push(next);
            }
        }
        if own.scanned < own.queue.len() && own.queue.len() > other.queue.len() {
            std::mem::swap(&mut own, &mut other);
        }
    }
    Some(own)
}

/// A breadth-first search along the kept edges, or against them, as far as the place of its `goal`.
struct Search {
    arcs: Successors,
    /// By node, the arcs that have been put back.
    added: Vec<Vec<u32>>,
    /// 1 if its arcs lead to later places, and else -1.
    sign: i64,
    goal: u32,
    seen: Bits,
    queue: Vec<u32>,
    /// How many of the `queue` have been scanned.
    scanned: usize,
    /// The distance from the goal to the nearest node beyond it that an arc has led to.
    room: i64,
}

impl Search {
    fn new(arcs: Successors, sign: i64) -> Self {
        let (added, seen) = (vec![Vec::new(); arcs.row_count()], Bits::new(arcs.row_count()));
        Self { arcs, added, sign, goal: 0, seen, queue: Vec::new(), scanned: 0, room: 0 }
    }

    fn start(&mut self, node: u32, goal: u32) {
        self.queue.drain(..).for_each(|node| self.seen.set(node, false));
        self.seen.insert(node);
        self.queue.push(node);
        (self.goal, self.scanned, self.room) = (goal, 0, GAP);
    }

    /// Moves all nodes that it has seen, in their order. Tells whether there was room.
    fn move_past_goal(&mut self, places: &mut [i64]) -> bool {
        let step = self.sign * (self.room / (self.queue.len() as i64 + 1));
        if step != 0 {
            self.queue.sort_unstable_by_key(|&node| self.sign * places[node as usize]);
            for (count, &node) in (1..).zip(&self.queue) {
                places[node as usize] = places[self.goal as usize] + count * step;
            }
        }
        step != 0
    }
}
