//! The least cut, by a source that grows from node 0 (Hao and Orlin, Journal of Algorithms 17(3), 1994).
//!
//! Each node in turn is the sink, and then joins the source. The next sink is one that is most attached to the source, and a
//! search back from it finds the flow that it lacks. Earlier flows end in the source, so they change no cut and can stay. One that
//! went round a ring thus serves each later sink on its way, and only the first few need the flow engines.

use std::sync::Arc;

use super::GlobalCutStats;
use super::queue::Queue;
use super::shape::{Best, Shape};
use crate::error::Error;
use crate::graph::{Adjacency, Bits, NONE, Terminals};
use crate::number::{Amount, Word};
use crate::policy::Plan;
use crate::progress::{Monitor, Stage};
use crate::residual::{FlowState, Residual, shift};
use crate::solve::{Executor, Stats};

/// A search ends this many times as far as its last path, since its own full branches may now wall off the source.
const PATIENCE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Membership {
    Outside,
    /// The present search has found it.
    Found,
    Source,
}

#[derive(Clone, Copy)]
struct Arrival {
    node: u32,
    /// A position in the search.
    parent: u32,
    /// The first and the last arc on the way to the sink.
    first_arc: u32,
    last_arc: u32,
}

/// Replaces `best` if the graph has a smaller cut. The searches for one sink may scan each arc `scans` times.
pub(super) fn improve<S: Word>(
    best: &mut Best<S>,
    shape: Shape<'_>,
    capacities: &[S],
    scans: usize,
    stats: &mut GlobalCutStats,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let (count, graph) = (shape.node_count, Arc::new(Adjacency::new(shape.node_count, shape.ends)));
    stats.nodes_left_to_flows = count;
    // A cut that enters node 0 leaves it once all arcs are turned around.
    let passes = if shape.directed { 2 } else { 1 };
    for pass in 0..passes {
        let mut growth = Growth::new(&graph);
        for (arc, &capacity) in graph.own_arcs(shape.ends.iter().copied()).zip(capacities) {
            growth.residuals[graph.oriented(arc, pass == 1) as usize] = capacity;
            if !shape.directed {
                growth.residuals[graph.reverse(arc) as usize] = capacity;
            }
        }
        let replace = |best: &mut Best<S>, capacity: S, sink_side: Vec<u32>| {
            let side = Bits::of(count, sink_side);
            *best = Best { capacity, side: if pass == 0 { side.complement(count) } else { side } };
        };
        growth.join_source(0, best.capacity);
        for sinks_done in 1..count {
            let done = pass * count + sinks_done;
            monitor.report(Stage::Connectivity, done as u64, Some((passes * count) as u64))?;
            if best.capacity == S::ZERO {
                return Ok(());
            }
            // No flow enters the source, so an empty queue proves a cut of 0.
            let Some((sink, _)) = growth.queue.take() else {
                replace(best, S::ZERO, growth.nodes(Membership::Outside));
                return Ok(());
            };
            let (mut excess, mut deadline) = (S::ZERO, growth.work + scans * graph.arc_count());
            while excess < best.capacity {
                if growth.work >= deadline {
                    excess += growth.whole_flow(sink, best.capacity - excess, monitor)?;
                    (stats.whole_flows, deadline) = (stats.whole_flows + 1, usize::MAX);
                    continue;
                }
                let added = growth.search_from(sink, best.capacity - excess);
                let found = growth.search.iter().map(|step| step.node);
                found.clone().for_each(|node| growth.memberships[node as usize] = Membership::Outside);
                if added == S::ZERO {
                    replace(best, excess, found.collect());
                }
                excess += added;
            }
            growth.join_source(sink, best.capacity);
        }
    }
    Ok(())
}

struct Growth<'a, S: Word> {
    graph: &'a Arc<Adjacency>,
    residuals: Vec<S>,
    memberships: Vec<Membership>,
    queue: Queue<S>,
    search: Vec<Arrival>,
    /// The arcs that searches have touched.
    work: usize,
}

impl<'a, S: Word> Growth<'a, S> {
    fn new(graph: &'a Arc<Adjacency>) -> Self {
        Self {
            graph,
            residuals: vec![S::ZERO; graph.arc_count()],
            memberships: vec![Membership::Outside; graph.node_count()],
            queue: Queue::new(graph.node_count()),
            search: Vec::new(),
            work: 0,
        }
    }

    /// Adds up to `wanted` flow by the engines, and returns how much.
    fn whole_flow(&mut self, sink: u32, wanted: S, monitor: &mut Monitor<'_>) -> Result<S, Error> {
        let residual = Residual::new(Arc::clone(self.graph), std::mem::take(&mut self.residuals));
        let terminals = Terminals::Sets([self.nodes(Membership::Source), vec![sink]]);
        let mut state = FlowState::of_flow(residual, terminals, S::Sum::ZERO, wanted.widen());
        Executor::new(&mut Stats::default(), monitor).execute(Plan::MovingExcess, &mut state)?;
        state.make_flow(monitor)?;
        self.residuals = state.residual.untracked().1.to_vec();
        Ok(S::narrow(state.value()))
    }

    fn join_source(&mut self, node: u32, bound: S) {
        self.memberships[node as usize] = Membership::Source;
        for (arc, head) in self.graph.outgoing(node) {
            if self.residuals[arc as usize] > S::ZERO && self.memberships[head as usize] != Membership::Source
            {
                self.queue.attach(head, self.residuals[arc as usize], bound);
            }
        }
    }

    fn nodes(&self, membership: Membership) -> Vec<u32> {
        self.graph.nodes().filter(|&node| self.memberships[node as usize] == membership).collect()
    }

    /// One breadth-first search, which adds up to `wanted` flow along its tree. Returns how much.
    fn search_from(&mut self, sink: u32, wanted: S) -> S {
        self.search.clear();
        self.search.push(Arrival { node: sink, parent: NONE, first_arc: NONE, last_arc: NONE });
        self.memberships[sink as usize] = Membership::Found;
        let (graph, mut added, mut position) = (self.graph, S::ZERO, 0);
        // A search that has found nothing goes on, since its end proves a cut.
        let mut last_position = usize::MAX;
        while let Some(&step) =
            self.search.get(position).filter(|_| added < wanted && position <= last_position)
        {
            let is_full = |arc: u32| self.residuals.get(arc as usize) == Some(&S::ZERO);
            if !is_full(step.last_arc) && !is_full(step.first_arc) {
                self.work += graph.arcs(step.node).len();
                for (scanned, tail) in graph.outgoing(step.node) {
                    let (membership, arc) = (self.memberships[tail as usize], graph.reverse(scanned));
                    if membership == Membership::Found || self.residuals[arc as usize] == S::ZERO {
                        continue;
                    }
                    let last_arc = if position == 0 { arc } else { step.last_arc };
                    let next = Arrival { node: tail, parent: position as u32, first_arc: arc, last_arc };
                    if membership == Membership::Outside {
                        self.memberships[tail as usize] = Membership::Found;
                        self.search.push(next);
                        continue;
                    }
                    let amount = self.augment(next, wanted - added);
                    if amount > S::ZERO {
                        added += amount;
                        last_position = PATIENCE * (position + graph.arcs(sink).len());
                    }
                    if added == wanted || self.residuals[arc as usize] > S::ZERO {
                        break;
                    }
                }
            }
            position += 1;
        }
        added
    }

    fn augment(&mut self, start: Arrival, most: S) -> S {
        let steps = std::iter::successors(Some(&start), |step| self.search.get(step.parent as usize));
        let arcs = steps.map(|step| step.first_arc).take_while(|&arc| arc != NONE);
        let amount = arcs.clone().fold(most, |least, arc| least.min(self.residuals[arc as usize]));
        for arc in arcs {
            shift(&mut self.residuals, arc, self.graph.reverse(arc), amount);
            self.work += 1;
        }
        amount
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Ends;
    use crate::random::Random;

    /// Searches that never stop are checked against plain flows in the suite.
    #[test]
    fn the_engines_go_on_from_wherever_searches_stop() {
        let (mut random, mut handovers) = (Random::new(1), 0);
        for _ in 0..400 {
            let (width, depth, heaviest) =
                (1 + random.below(12), 2 + random.below(12), [1, 3, 100][random.below(3) as usize]);
            let (neck, mut ends, mut capacities) = (random.below(2 * depth), Vec::new(), Vec::new());
            for tail in (0..width * depth).flat_map(|tail| [tail; 5]) {
                let layer = (tail / width + [1, 1, 1, 0, depth - 1][random.below(5) as usize]) % depth;
                ends.push(Ends { tail, head: layer * width + random.below(width) });
                capacities
                    .push(u64::from(1 + random.below(heaviest)) * if tail / width == neck { 1 } else { 16 });
            }
            (ends, capacities) = ends.into_iter().zip(capacities).filter(|(ends, _)| !ends.is_loop()).unzip();
            let shape =
                Shape { node_count: (width * depth) as usize, ends: &ends, directed: random.below(2) == 0 };
            let least = [0, 1, 2, 4, 1 << 12].map(|scans| {
                let (mut best, mut stats) =
                    (Best { capacity: 1 << 40, side: Bits::new(0) }, Default::default());
                improve(&mut best, shape, &capacities, scans, &mut stats, &mut Monitor::default()).unwrap();
                handovers += usize::from(scans > 0 && stats.whole_flows > 0);
                let leaves = |ends: Ends| best.side.contains(ends.tail) && !best.side.contains(ends.head);
                let crosses = |ends: Ends| leaves(ends) || !shape.directed && leaves(ends.reversed());
                let crossing = ends.iter().zip(&capacities).filter(|&(&ends, _)| crosses(ends));
                assert_eq!(crossing.map(|(_, capacity)| capacity).sum::<u64>(), best.capacity);
                best.capacity
            });
            assert_eq!(least, [least[4]; 5]);
        }
        assert!(handovers > 300, "{handovers}");
    }
}
