//! Grows the source of Hao and Orlin's algorithm by short augmenting paths.
//!
//! The next sink is a node that is most attached to the source, and a search back from it finds the flow that it
//! lacks. Earlier flows end in the source, so they change no cut and can stay. One that went round a ring thus serves
//! each later sink on its way. Push-relabel moves all excess to each sink, which in a mesh costs ten times as much.

use super::queue::Queue;
use crate::error::Error;
use crate::graph::{Adjacency, NONE};
use crate::number::Amount;
use crate::residual::shift;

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

pub(super) struct LocalFlows<'a, S: Amount> {
    graph: &'a Adjacency,
    residuals: &'a mut [S],
    memberships: Vec<Membership>,
    queue: Queue<S>,
    search: Vec<Arrival>,
    /// The arcs that searches may still scan.
    work_left: usize,
    scans: usize,
}

/// The best cut so far, and its sink side if this pass has found it.
pub(super) struct Least<S> {
    pub capacity: S,
    pub sink_side: Option<Vec<u32>>,
}

/// Where local flows have stopped.
pub(super) struct Handover<S> {
    pub source: Vec<u32>,
    /// The one node that has excess, if `excess` is not zero.
    pub sink: u32,
    pub excess: S,
}

pub(super) type Report<'a> = &'a mut dyn FnMut(usize) -> Result<(), Error>;

impl<'a, S: Amount> LocalFlows<'a, S> {
    /// Searches may scan each arc `scans` times, and as often again once its node has joined the source.
    pub fn new(graph: &'a Adjacency, residuals: &'a mut [S], scans: usize) -> Self {
        let (memberships, queue) =
            (vec![Membership::Outside; graph.node_count()], Queue::new(graph.node_count()));
        let work_left = scans.saturating_mul(graph.arc_count());
        Self { graph, residuals, memberships, queue, search: Vec::new(), work_left, scans }
    }

    /// Takes each node as the sink, and lowers `least` wherever a smaller cut parts it from the source. It hands over
    /// if the work runs out.
    pub fn grow(mut self, least: &mut Least<S>, report: Report<'_>) -> Result<Option<Handover<S>>, Error> {
        self.join_source(0, least.capacity);
        for done in 1..self.graph.node_count() {
            report(done)?;
            if least.capacity == S::ZERO {
                break;
            }
            let Some((sink, _)) = self.queue.take() else {
                *least = Least { capacity: S::ZERO, sink_side: Some(self.nodes(Membership::Outside)) };
                break;
            };
            let mut excess = S::ZERO;
            while excess < least.capacity {
                if self.work_left == 0 {
                    return Ok(Some(Handover { source: self.nodes(Membership::Source), sink, excess }));
                }
                let added = self.search_from(sink, least.capacity - excess);
                let found = self.search.iter().map(|step| step.node);
                found.clone().for_each(|node| self.memberships[node as usize] = Membership::Outside);
                if added == S::ZERO {
                    *least = Least { capacity: excess, sink_side: Some(found.collect()) };
                }
                excess += added;
            }
            self.join_source(sink, least.capacity);
        }
        Ok(None)
    }

    fn join_source(&mut self, node: u32, bound: S) {
        self.memberships[node as usize] = Membership::Source;
        self.work_left = self.work_left.saturating_add(self.scans * self.graph.arcs(node).len());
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
                self.work_left = self.work_left.saturating_sub(graph.arcs(step.node).len());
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
            shift(self.residuals, arc, self.graph.reverse(arc), amount);
            self.work_left = self.work_left.saturating_sub(1);
        }
        amount
    }
}
