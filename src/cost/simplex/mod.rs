//! The primal network simplex method, with block search.
//!
//! Outside a spanning tree, every arc is empty or full. A *pivot* takes in an arc of negative reduced cost, sends flow round
//! the cycle that it closes, and drops an arc that this has filled or emptied.
//!
//! References: Cunningham, Mathematical Programming 11, 1976; Grigoriadis, Mathematical Programming Study 26, 1986; Kovács,
//! Optimization Methods and Software 30(1), 2015.

mod long_step;
mod pricing;
mod rounds;
mod start;
mod tree;

use self::pricing::{Candidate, Pricing};
use self::start::Start;
use self::tree::{Cycle, Exchange, Leaving, Link, Tree};
use super::network::{CostNetwork, Optimum, Prices, SPARE_BITS};
use crate::engine::Status;
use crate::error::Error;
use crate::graph::{Bits, NONE};
use crate::number::Signed;
use crate::policy::costs::{CostFeatures, FORECAST_TURNS, SHORT_CYCLE};
use crate::progress::{Monitor, Stage};
use crate::random::Random;

pub(super) struct Simplex<T> {
    pricing: Pricing<T>,
    tree: Tree<T>,
    /// It orders the pivots of a round.
    random: Random,
    /// Empty until a [long step](long_step) needs it.
    next_in_bundle: Vec<[u32; 2]>,
    pub pivots: u64,
    pub rounds: u64,
    /// The work that it expects to do in all.
    forecast: u64,
    may_gather: bool,
    /// Whether it has started anew from a [gathered](Start::gathered) tree. It then spends half its work on [rounds].
    pub is_gathered: bool,
    /// Whether cost scaling should get turns too.
    pub is_slow: bool,
}

impl<T: Signed> Simplex<T> {
    pub fn new(network: &CostNetwork<T>, features: CostFeatures) -> Self {
        let (pricing, random, may_gather) = (Pricing::new(network), Random::new(0), features.may_gather());
        let tree = Start::paths_to_demands(network, &pricing).into_tree(network, &pricing);
        Self {
            pricing,
            tree,
            random,
            next_in_bundle: Vec::new(),
            pivots: 0,
            rounds: 0,
            forecast: 0,
            may_gather,
            is_gathered: false,
            is_slow: false,
        }
    }

    /// Arcs priced, and nodes of the tree touched.
    pub fn work(&self) -> u64 {
        self.pricing.work + self.tree.work
    }

    /// Takes a turn, or stops where the tree is optimal.
    pub fn advance(
        &mut self,
        network: &CostNetwork<T>,
        features: CostFeatures,
        monitor: &mut Monitor<'_>,
    ) -> Result<Status, Error> {
        let (work, pivots) = (self.work(), self.pivots);
        if self.is_gathered {
            self.round(network);
            // No forecast holds here, since one pivot may settle thousands of improving arcs.
            self.is_slow = features.is_simplex_slow(self.work());
        }
        let status = self.pivot_singly(network, self.work() + features.work_per_turn(), monitor)?;
        if status == Status::Paused && !self.is_gathered && !self.is_slow {
            let improving = self.pricing.estimate(|arc| arc.reduced_cost(&self.tree.potentials) < T::ZERO);
            let per_pivot = (self.work() - work) / (self.pivots - pivots);
            let forecast = self.work() + per_pivot * improving.max(self.tree.unmet()) as u64;
            self.forecast = (forecast + (FORECAST_TURNS - 1) * self.forecast) / FORECAST_TURNS;
            if self.may_gather && features.is_worth_gathering(self.forecast, self.pricing.is_reversed.count())
            {
                monitor.repeat()?;
                self.gather(network, features);
            }
            self.is_slow = !self.is_gathered && features.is_simplex_slow(self.forecast);
        }
        Ok(status)
    }

    /// Starts anew from a gathered tree, if that suits rounds.
    fn gather(&mut self, network: &CostNetwork<T>, features: CostFeatures) {
        self.may_gather = false;
        let mut pricing = Pricing::new(network);
        let Some(start) = Start::gathered(network, &pricing, features.most_overloaded()) else { return };
        let artificial_share = start.artificial_share(network);
        let mut tree = start.into_tree(network, &pricing);
        let mut degrees = vec![0; network.node_count()];
        for node in network.ends.iter().flat_map(|ends| [ends.tail, ends.head]) {
            degrees[node as usize] += 1;
        }
        let has_high_degree = |node: u32| degrees[node as usize] > features.high_degree();
        let long_cycles = pricing.estimate(|&Candidate { tail, head, .. }| {
            !has_high_degree(tail)
                && !has_high_degree(head)
                && tree.walk(head, tail, SHORT_CYCLE + 1, |_, _, _| {}) > SHORT_CYCLE
        });
        let (root, deep) = (network.node_count() as u32, features.least_depth());
        let deep_arcs = pricing.estimate(|arc| tree.walk(arc.tail, root, deep, |_, _, _| {}) == deep);
        if features.suits_rounds(long_cycles, deep_arcs, artificial_share) {
            pricing.work = self.work();
            (self.pricing, self.tree, self.is_gathered) = (pricing, tree, true);
        }
    }

    /// Pivots on the best arc of each block, until it has done `most_work` in all.
    fn pivot_singly(
        &mut self,
        network: &CostNetwork<T>,
        most_work: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Status, Error> {
        let root_limit = T::power_of_two(network.cost_bits + network.node_bits() + SPARE_BITS - 2);
        let (tree_work, pivots) = (self.tree.work, self.pivots);
        while let Some(entering) = self.pricing.entering(&self.tree.potentials) {
            let candidate = self.pricing.candidates[entering as usize];
            let reduced_cost = candidate.reduced_cost(&self.tree.potentials);
            if let Some(exchange @ Exchange { new_top, .. }) = self.augment(network, entering) {
                self.tree.move_subtree(exchange);
                let change = if new_top == candidate.tail { -reduced_cost } else { reduced_cost };
                self.tree.shift_potentials(new_top, change, root_limit);
            }
            monitor.report_by_work(Stage::NetworkSimplex, self.pivots, self.work())?;
            if self.work() >= most_work {
                self.pricing.match_block_to((self.tree.work - tree_work) / (self.pivots - pivots));
                return Ok(Status::Paused);
            }
        }
        Ok(Status::Done)
    }

    /// Sends flow round the cycle of the `entering` arc, and tells how the tree must change, if at all.
    #[inline(always)]
    fn augment(&mut self, network: &CostNetwork<T>, entering: u32) -> Option<Exchange<T>> {
        let Candidate { tail, head, .. } = self.pricing.candidates[entering as usize];
        let capacity = self.pricing.capacity(network, entering);
        self.pivots += 1;
        let Cycle { apex, amount, leaving } = self.tree.cycle(tail, head, capacity);
        if amount > T::ZERO {
            self.tree.push_up(tail, apex, -amount);
            self.tree.push_up(head, apex, amount);
        }
        let along =
            Link { parent: head, up: capacity - amount, down: amount, arc: entering, size: 0, last: 0 };
        let against = Link { parent: tail, up: along.down, down: along.up, ..along };
        let (top, new_top, link) = match leaving {
            Leaving::Entering => {
                self.pricing.reverse(entering);
                return None;
            }
            Leaving::AboveTail(top) => (top, tail, along),
            Leaving::AboveHead(top) => (top, head, against),
        };
        let Link { arc, up, .. } = self.tree.links[top as usize];
        if arc != NONE && (self.pricing.candidates[arc as usize].tail == top) == (up == T::ZERO) {
            self.pricing.reverse(arc);
        }
        Some(Exchange { top, new_top, link, apex })
    }

    /// Whether no artificial arc has flow. At the optimum, false means that there is no flow.
    pub fn meets_supplies(&self) -> bool {
        self.tree.unmet() == 0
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
