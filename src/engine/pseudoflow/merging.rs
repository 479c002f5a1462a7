//! The steps of the pseudoflow algorithm: raising strong trees, and merging them into lower ones.

use std::hint::black_box;

use super::forest::{Forest, Link, Order};
use super::labels::{Labels, OUT};
use super::roots::StrongRoots;
use crate::error::Error;
use crate::graph::AdjacencySlices;
use crate::number::{Amount, Word};
use crate::progress::{Monitor, Stage};
use crate::residual::shift;

/// A node with at most this many arcs is scanned whole, for its widest arc.
const SMALL_DEGREE: usize = 16;

/// After this many pushes, an excess stops before it next steps down a label. Many small ones that share a long path, as in a
/// time-expanded network, then travel together.
const LONG_CLIMB: u64 = 32;

/// After this many relabels in a row, a tree is checked for being [stranded](super::stranded). Most trees merge sooner.
const RAISES_BEFORE_CHECK: u32 = 8;
/// The check may take 1 / this of the work of those relabels.
const CHECK_SHARE: u64 = 4;
/// With exact labels, a cut may fill and leave no label empty. So a *sweep* retires all stranded nodes after this many scans.
/// The wait doubles after a sweep that finds none.
const SCANS_BEFORE_SWEEP: u64 = 12;

#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub node: u32,
    pub label: u32,
}

pub(super) struct Pseudoflow<'a, W: Word> {
    pub graph: AdjacencySlices<'a>,
    pub residuals: &'a mut [W],
    /// At most the distance to a deficit: it never falls by more than 1 along a residual arc.
    pub label: Vec<u32>,
    /// How many nodes have each label.
    pub population: Vec<u32>,
    /// How many of a large node's arcs are known to lead to no lower label.
    skipped: Vec<u32>,
    /// Only roots are out of balance. A child has its parent's label or one more, and those with
    /// the same label come first, so a hub's children are never searched.
    pub forest: Forest<'a, W::Sum>,
    roots: StrongRoots,
    /// The nodes below the root on the way to the one being scanned.
    pub path: Vec<u32>,
    /// The nodes that a search for a deficit has found.
    pub reached: Vec<Reached>,
    /// Arcs scanned, and pushes.
    pub work: u64,
    most_work: u64,
    work_per_sweep: u64,
}

impl<'a, W: Word> Pseudoflow<'a, W> {
    pub fn new(
        graph: AdjacencySlices<'a>,
        residuals: &'a mut [W],
        terminals: &[u32],
        excess: &[W::Sum],
        forest: Forest<'a, W::Sum>,
        labels: Labels,
        most_work: u64,
    ) -> Self {
        let node_count = graph.node_count();
        let label = labels.of(graph, residuals, terminals, excess);
        let mut population = vec![0; node_count + 2];
        for run in label.chunk_by(|a, b| a == b).filter(|run| run[0] != OUT) {
            population[run[0] as usize] += run.len() as u32;
        }
        let work_per_sweep =
            if labels == Labels::Exact { SCANS_BEFORE_SWEEP * graph.arc_count() as u64 } else { u64::MAX };
        let (skipped, roots) = (vec![0; node_count], StrongRoots::new(node_count));
        let work = if labels == Labels::Flat { 0 } else { graph.arc_count() as u64 };
        Self {
            graph,
            residuals,
            label,
            population,
            skipped,
            forest,
            roots,
            path: Vec::new(),
            reached: Vec::new(),
            work,
            most_work,
            work_per_sweep,
        }
    }

    pub fn is_within_limit(&self) -> bool {
        self.work <= self.most_work
    }

    pub fn run(&mut self, excess: &mut [W::Sum], monitor: &mut Monitor<'_>) -> Result<(), Error> {
        for node in self.graph.nodes().rev() {
            if excess[node as usize] > W::Sum::ZERO && self.label[node as usize] != OUT {
                self.roots.push(node, self.label[node as usize]);
            }
        }
        monitor.report(Stage::Pseudoflow, 0, None)?;
        let (mut trees, mut sweep_due) = (0, self.work_per_sweep);
        while let Some(root) = self.roots.pop_highest().filter(|_| self.is_within_limit()) {
            self.process(root);
            if (sweep_due..self.most_work).contains(&self.work) {
                if !self.retire_all_stranded() {
                    self.work_per_sweep *= 2;
                }
                sweep_due = self.work + self.work_per_sweep;
            }
            trees += 1;
            monitor.report_by_work(Stage::Pseudoflow, trees, self.work)?;
        }
        for (node, excess) in (0..).zip(excess) {
            *excess = self.forest.excess(node);
        }
        Ok(())
    }

    /// Merges the strong tree of `root` into a lower one, raising it until that is possible.
    #[inline]
    fn process(&mut self, root: u32) {
        let (first, work_before) = (self.label[root as usize], self.work);
        if first == OUT {
            // While it was queued, it was retired along with a stranded tree that reaches it.
            return;
        } else if first == 0 {
            // All at once, or they would pile their excess onto each other.
            self.roots.push(root, 0);
            while let Some(root) = self.roots.pop(0) {
                if self.label[root as usize] != OUT {
                    self.raise(root);
                    self.roots.push(root, 1);
                }
            }
            return;
        }
        // No path to a deficit can skip an empty label.
        let (mut label, mut check_due) = (first, RAISES_BEFORE_CHECK);
        while self.population[label as usize - 1] > 0 && (label as usize) < self.label.len() {
            if let Some(arc) = self.search(root, label) {
                return self.merge(root, arc);
            }
            label += 1;
            if label - first == check_due {
                check_due *= 2;
                if self.retire_if_stranded(root, (self.work - work_before) / CHECK_SHARE) {
                    return;
                }
            }
            if !self.is_within_limit() {
                return;
            }
        }
        self.retire(root);
    }

    /// Looks for an arc to a lower label from the nodes of the tree that have the root's `label`,
    /// raising each that has none after its children. Leaves the way to the arc in `path`.
    #[inline]
    fn search(&mut self, root: u32, label: u32) -> Option<u32> {
        self.path.clear();
        let mut node = root;
        loop {
            if let Some(arc) = self.find_merger(node, label - 1) {
                return Some(arc);
            }
            loop {
                if let Some(child) =
                    self.forest.first_child(node).filter(|&child| self.label[child as usize] == label)
                {
                    self.path.push(child);
                    node = child;
                    break;
                }
                self.raise(node);
                let child = self.path.pop()?;
                node = self.path.last().map_or(root, |&parent| parent);
                self.forest.rotate(node, child);
            }
        }
    }

    /// A residual arc from `node` to a node labelled `target`.
    #[inline]
    fn find_merger(&mut self, node: u32, target: u32) -> Option<u32> {
        let arcs = self.graph.arcs(node);
        let is_small = arcs.len() <= SMALL_DEGREE;
        let start = if is_small { arcs.start } else { arcs.start + self.skipped[node as usize] };
        let range = start as usize..arcs.end as usize;
        let mut scan = self.graph.head[range.clone()].iter().zip(&self.residuals[range.clone()]);
        if !is_small {
            let found =
                scan.position(|(&head, &residual)| residual > W::ZERO && self.label[head as usize] == target);
            let passed = found.unwrap_or(range.len()) as u32;
            self.skipped[node as usize] += passed;
            self.work += u64::from(passed) + 1;
            return found.map(|_| start + passed);
        }
        // These are needed next. Reading them now lets the cache misses overlap.
        black_box((self.graph.reverse.get(range.start).copied(), self.forest.first_child(node)));
        // The widest arc is the least likely to split the tree. Taking the first one instead is up
        // to ten times slower on stacked grids, depending on the order of the edges.
        // Arithmetic keeps branches, which nothing could predict here, out of the loop.
        let best = (0u32..).zip(scan).fold(0, |best: u64, (offset, (&head, &residual))| {
            // All ones or all zeros.
            let is_target = u64::from(self.label[head as usize] ^ target).wrapping_sub(1) >> 32;
            let width = u64::from(residual.coarse()) & is_target;
            best.max(width << 32 | u64::from(!offset))
        });
        self.work += range.len() as u64;
        (best >> 32 > 0).then(|| start + !(best as u32))
    }

    #[inline]
    fn raise(&mut self, node: u32) {
        let label = &mut self.label[node as usize];
        self.population[*label as usize] -= 1;
        *label += 1;
        self.population[*label as usize] += 1;
        if self.graph.arcs(node).len() > SMALL_DEGREE {
            self.skipped[node as usize] = 0;
        }
    }

    /// Sends the excess of `root` down `path`, across `arc` and up the other tree, turning the
    /// path around on the way.
    #[inline]
    fn merge(&mut self, root: u32, arc: u32) {
        let mut moving = self.forest.excess(root);
        self.forest.set_excess(root, W::Sum::ZERO);
        let mut node = root;
        for position in 0..self.path.len() {
            let child = self.path[position];
            let Link { up, down, .. } = self.forest.link(child).expect("the path is in the tree");
            self.forest.detach(child);
            let reversed = Link { parent: child, up: down, down: up };
            if self.cross(node, reversed, &mut moving) {
                self.forest.attach(node, reversed, Order::First);
            }
            node = child;
        }
        let merger = Link { parent: self.graph.head(arc), up: arc, down: self.graph.reverse(arc) };
        if self.cross(node, merger, &mut moving) {
            self.forest.attach(node, merger, Order::Last);
        }
        node = self.climb(merger.parent, moving);
        while let Some(link) = self.forest.link(node).filter(|_| moving > W::Sum::ZERO) {
            self.forest.detach(node);
            if self.residuals[link.up as usize].widen() >= moving {
                // The climb has been long, so the excess waits here for others that are on their way.
                break;
            }
            self.cross(node, link, &mut moving);
            node = self.climb(link.parent, moving);
        }
        let excess = self.forest.excess(node);
        self.forest.set_excess(node, excess + moving);
        if excess <= W::Sum::ZERO && excess + moving > W::Sum::ZERO {
            self.roots.push(node, self.label[node as usize]);
        }
    }

    /// Pushes `moving` from `node` towards its root for as long as all of it fits and the way is short, and returns
    /// where it stops. On long paths this loop is most of the work.
    #[inline]
    fn climb(&mut self, mut node: u32, moving: W::Sum) -> u32 {
        let (residuals, amount, mut pushes) = (&mut *self.residuals, W::narrow(moving), 0);
        while let Some(link) =
            self.forest.link(node).filter(|link| amount > W::ZERO && residuals[link.up as usize] >= amount)
        {
            if pushes >= LONG_CLIMB && self.label[node as usize] > self.label[link.parent as usize] {
                break;
            }
            shift(residuals, link.up, link.down, amount);
            node = link.parent;
            pushes += 1;
        }
        self.work += pushes;
        node
    }

    /// Pushes `moving` up `link`, and tells whether all of it fitted. The rest stays at `node`,
    /// which is to be a strong root.
    #[inline(always)]
    fn cross(&mut self, node: u32, link: Link, moving: &mut W::Sum) -> bool {
        self.work += 1;
        let amount = self.residuals[link.up as usize].at_most(*moving);
        shift(self.residuals, link.up, link.down, amount);
        let left = std::mem::replace(moving, amount.widen()) - amount.widen();
        if left > W::Sum::ZERO {
            self.forest.set_excess(node, left);
            self.roots.push(node, self.label[node as usize]);
        }
        left == W::Sum::ZERO
    }
}
