//! Mending a forest. An *orphan* is a node whose arc to its parent is full, or a root that has run dry.
//!
//! Each takes its shallowest neighbour for a parent. If that makes it deeper, its children are orphans too.
//! One that would be deeper than the frontier leaves the forest.

use super::forests::{Forest, Forests, Label};
use super::queues::{ByDepth, Entry, Orphans};
use crate::graph::NONE;
use crate::number::{Amount, Word};

/// A node with more arcs than this first seeks a parent of the same depth as its last, from there on.
const SMALL_DEGREE: usize = 16;

/// A subtree that is cut off rises one layer at a time, all the way to the frontier. So after this many
/// turns, three passes over the remaining orphans give them their depths at once.
const SINGLE_TURNS: usize = 400;

impl<W: Word> Forests<'_, W> {
    #[inline]
    pub(super) fn orphan(&mut self, node: u32) {
        self.nodes[node as usize].parent = NONE;
        self.orphans.queue.push(node);
    }

    #[inline]
    pub(super) fn mend<F: Forest>(&mut self) {
        if !self.orphans.queue.is_empty() {
            self.mend_one_by_one::<F>();
        }
    }

    fn mend_one_by_one<F: Forest>(&mut self) {
        // Those nearest the root come first, since the others may hang from them.
        self.orphans.queue.reverse();
        let mut turn = 0;
        while let Some(&node) = self.orphans.queue.get(turn) {
            if turn == SINGLE_TURNS {
                self.orphans.queue.drain(..turn);
                return self.mend_all_at_once::<F>();
            }
            turn += 1;
            if self.graph.arcs(node).len() > SMALL_DEGREE && self.keep_depth::<F>(node) {
                continue;
            }
            let depth = self.label(node).depth(F::SIDE);
            // Or a loop would make it its own parent.
            self.nodes[node as usize].label = Label::FREE;
            let parent = self.shallowest_parent::<F>(node);
            if parent.is_none_or(|parent| parent.depth != depth) {
                let graph = self.graph;
                for (_, head) in graph.outgoing(node) {
                    if self.nodes[head as usize].parent == node {
                        self.orphan(head);
                    }
                }
            }
            let Some(parent) = parent else {
                self.release::<F>(node);
                continue;
            };
            self.hang_by(node, Label::new(F::SIDE, parent.depth), parent.up);
            let frontier = &mut self.frontiers[F::SIDE as usize];
            if parent.depth == frontier.depth && depth < frontier.depth {
                frontier.nodes.push(node);
            }
        }
        self.orphans.queue.clear();
    }

    fn mend_all_at_once<F: Forest>(&mut self) {
        let mut orphans = std::mem::take(&mut self.orphans);
        let Orphans { queue, by_depth, lost } = &mut orphans;
        by_depth
            .starts
            .extend(queue.drain(..).map(|node| Entry { depth: self.label(node).depth(F::SIDE), node }));
        self.find_lost::<F>(by_depth, lost);
        for &node in &*lost {
            if let Some(Parent { depth, up }) = self.shallowest_parent::<F>(node) {
                self.nodes[node as usize].up = up;
                by_depth.starts.push(Entry { depth, node });
            }
        }
        for &Entry { depth, node } in &by_depth.starts {
            self.hang_by(node, Label::new(F::SIDE, depth), self.nodes[node as usize].up);
        }
        self.regrow::<F>(by_depth);
        for node in lost.drain(..) {
            if self.nodes[node as usize].parent == NONE {
                self.release::<F>(node);
            }
        }
        self.orphans = orphans;
    }

    /// Marks and lists the orphans, and their descendants, that cannot keep their depth.
    fn find_lost<F: Forest>(&mut self, orphans: &mut ByDepth, lost: &mut Vec<u32>) {
        orphans.sort();
        while let Some(Entry { depth, node }) = orphans.pop() {
            if self.keep_depth::<F>(node) {
                continue;
            }
            self.nodes[node as usize].label = Label::new(F::SIDE, Label::LOST);
            lost.push(node);
            self.count_scan::<F>(node);
            for (_, head) in self.graph.outgoing(node) {
                if self.nodes[head as usize].parent == node {
                    self.nodes[head as usize].parent = NONE;
                    orphans.found.push_back(Entry { depth: depth + 1, node: head });
                }
            }
        }
    }

    /// Searches breadth first among the lost nodes, from those that have a parent outside them.
    fn regrow<F: Forest>(&mut self, hung: &mut ByDepth) {
        hung.sort();
        while let Some(Entry { depth, node }) = hung.pop() {
            let label = Label::new(F::SIDE, depth);
            if self.label(node) != label {
                continue;
            } else if depth == self.frontiers[F::SIDE as usize].depth {
                self.frontiers[F::SIDE as usize].nodes.push(node);
                continue;
            }
            self.count_scan::<F>(node);
            let graph = self.graph;
            for (arc, head) in graph.outgoing(node) {
                let is_deeper = (depth + 2..=Label::LOST).contains(&self.label(head).depth(F::SIDE));
                if is_deeper && self.is_open(F::SIDE, arc) {
                    self.hang(head, label.next(), node, graph.reverse(arc), arc);
                    hung.found.push_back(Entry { depth: depth + 1, node: head });
                }
            }
        }
    }

    /// Seeks a parent as deep as the last, from that one's arc on.
    #[inline]
    fn keep_depth<F: Forest>(&mut self, node: u32) -> bool {
        let (label, mut arcs) = (self.label(node), self.nodes[node as usize].up..self.graph.arcs(node).end);
        let unseen = arcs.len();
        let is_parent = |&arc: &u32| {
            self.label(self.graph.head(arc)).next() == label && self.is_open(F::SIDE.opposite(), arc)
        };
        let up = arcs.find(is_parent);
        self.effort.mending[F::SIDE as usize] += (unseen - arcs.len()) as u64;
        up.map(|up| self.hang_by(node, label, up)).is_some()
    }

    /// `None` if no parent is shallower than the frontier.
    #[inline]
    fn shallowest_parent<F: Forest>(&mut self, node: u32) -> Option<Parent> {
        self.count_scan::<F>(node);
        // Arithmetic keeps branches, which nothing could predict here, out of the loop.
        let best = self.graph.outgoing(node).fold(u64::MAX, |best, (arc, head)| {
            let if_closed = u32::from(!self.is_open(F::SIDE.opposite(), arc)) << 31;
            best.min(u64::from(self.label(head).depth(F::SIDE) | if_closed) << 32 | u64::from(arc))
        });
        let (depth, up) = ((best >> 32) as u32, best as u32);
        (depth < self.frontiers[F::SIDE as usize].depth).then(|| Parent { depth: depth + 1, up })
    }

    /// Frees `node`. With a debt, it becomes a root of the other forest.
    #[inline]
    fn release<F: Forest>(&mut self, node: u32) {
        let entry = &mut self.nodes[node as usize];
        entry.label = Label::FREE;
        if self.excess[node as usize] != W::Sum::ZERO {
            let frontier = &mut self.frontiers[F::SIDE.opposite() as usize];
            entry.label = Label::new(F::SIDE.opposite(), frontier.depth);
            entry.up = self.graph.arcs(node).start;
            frontier.nodes.push(node);
        }
    }

    #[inline]
    fn count_scan<F: Forest>(&mut self, node: u32) {
        self.effort.mending[F::SIDE as usize] += self.graph.arcs(node).len() as u64;
    }
}

/// The arc to a possible parent, and the depth that it would give its child.
#[derive(Clone, Copy)]
struct Parent {
    depth: u32,
    up: u32,
}
