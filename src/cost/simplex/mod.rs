//! The primal network simplex method, with block search.
//!
//! Outside a spanning tree, every arc is empty or full. A *pivot* takes in an arc of negative reduced cost, sends flow round
//! the cycle that it closes, and drops an arc that this has filled or emptied.
//!
//! References: Cunningham, Mathematical Programming 11, 1976; Grigoriadis, Mathematical Programming Study 26, 1986; Kovács,
//! Optimization Methods and Software 30(1), 2015.

mod pricing;
mod start;
mod tree;

use self::pricing::{Candidate, Pricing};
use self::tree::{Cycle, Leaving, Link, Tree};
use super::network::{CostNetwork, Optimum, Prices, SPARE_BITS};
use crate::engine::Status;
use crate::error::Error;
use crate::graph::{Bits, NONE};
use crate::number::Signed;
use crate::progress::{Monitor, Stage};

/// The length of a block is set anew after this many pivots.
const PIVOTS_PER_BLOCK_LENGTH: u64 = 256;
const SAMPLED_ARCS: usize = 1000;

pub(super) struct Simplex<T> {
    pricing: Pricing<T>,
    tree: Tree<T>,
    pub pivots: u64,
    /// The tree's work when the length of a block was last set.
    earlier_tree_work: u64,
}

impl<T: Signed> Simplex<T> {
    pub fn new(network: &CostNetwork<T>) -> Self {
        let pricing = Pricing::new(network);
        let tree = start::first_tree(network, &pricing);
        Self { pricing, tree, pivots: 0, earlier_tree_work: 0 }
    }

    /// Arcs priced, and nodes of the tree touched.
    pub fn work(&self) -> u64 {
        self.pricing.work + self.tree.work
    }

    /// About how many arcs have a negative reduced cost, by a sample.
    pub fn improving_arcs(&self) -> usize {
        let stride = self.pricing.candidates.len() / SAMPLED_ARCS + 1;
        let sample = self.pricing.candidates.iter().step_by(stride);
        stride * sample.filter(|candidate| candidate.reduced_cost(&self.tree.potentials) < T::ZERO).count()
    }

    /// Makes up to this many more `pivots`, until the tree is optimal.
    pub fn advance(
        &mut self,
        network: &CostNetwork<T>,
        pivots: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Status, Error> {
        let root_limit = T::power_of_two(network.cost_bits + network.node_bits() + SPARE_BITS - 2);
        for _ in 0..pivots {
            let Some(entering) = self.pricing.entering(&self.tree.potentials) else {
                return Ok(Status::Done);
            };
            self.pivot(entering, self.pricing.capacity(network, entering), root_limit);
            self.pivots += 1;
            if self.pivots % PIVOTS_PER_BLOCK_LENGTH == 0 {
                let earlier = std::mem::replace(&mut self.earlier_tree_work, self.tree.work);
                self.pricing.match_block_to((self.tree.work - earlier) / PIVOTS_PER_BLOCK_LENGTH);
            }
            monitor.report_by_work(Stage::NetworkSimplex, self.pivots, self.work())?;
        }
        Ok(Status::Paused)
    }

    #[inline]
    fn pivot(&mut self, entering: u32, capacity: T, root_limit: T) {
        let candidate @ Candidate { tail, head, .. } = self.pricing.candidates[entering as usize];
        let reduced_cost = candidate.reduced_cost(&self.tree.potentials);
        let Cycle { apex, amount, leaving } = self.tree.cycle(tail, head, capacity);
        if amount > T::ZERO {
            self.tree.push_up(tail, apex, -amount);
            self.tree.push_up(head, apex, amount);
        }
        let along =
            Link { parent: head, up: capacity - amount, down: amount, arc: entering, size: 0, last: 0 };
        let against = Link { parent: tail, up: along.down, down: along.up, ..along };
        let (top, new_top, link, change) = match leaving {
            Leaving::Entering => return self.pricing.reverse(entering),
            Leaving::AboveTail(top) => (top, tail, along, -reduced_cost),
            Leaving::AboveHead(top) => (top, head, against, reduced_cost),
        };
        let Link { arc, up, .. } = self.tree.links[top as usize];
        if arc != NONE && (self.pricing.candidates[arc as usize].tail == top) == (up == T::ZERO) {
            self.pricing.reverse(arc);
        }
        self.tree.move_subtree(top, new_top, link, apex);
        self.tree.shift_potentials(new_top, change, root_limit);
    }

    /// How many artificial arcs have flow. If one of an optimal tree has, no flow meets the supplies and demands.
    pub fn unmet(&self) -> usize {
        let is_artificial = |link: &&Link<T>| link.arc == NONE && link.parent != NONE;
        self.tree.links.iter().filter(is_artificial).filter(|link| link.down != T::ZERO).count()
    }

    pub fn into_optimum(self, network: CostNetwork<T>) -> Optimum<T> {
        let (Pricing { candidates, arcs, is_reversed, .. }, Tree { links, mut potentials, .. }) =
            (self.pricing, self.tree);
        drop(candidates);
        let is_full = Bits::of(arcs.len(), is_reversed.iter().map(|position| arcs[position as usize]));
        // By arc, the node below it in the tree.
        let mut below = vec![NONE; arcs.len()];
        for (node, link) in (0..).zip(&links).filter(|(_, link)| link.arc != NONE) {
            below[arcs[link.arc as usize] as usize] = node;
        }
        potentials.pop();
        network.into_optimum(Prices { potentials, shift: 0 }, |arc, ends, capacity| match below[arc] {
            NONE if is_full.contains(arc as u32) => capacity,
            NONE => T::ZERO,
            node if node == ends.tail => links[node as usize].down,
            node => links[node as usize].up,
        })
    }
}
