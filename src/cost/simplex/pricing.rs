//! The search for an entering arc.
//!
//! Each pivot prices one more block of arcs. The best arcs of earlier blocks stay on a *shortlist*, so a block can be half
//! as long as in plain block search, and still give as good an arc.

use crate::cost::network::CostNetwork;
use crate::graph::Bits;
use crate::number::Signed;

/// The list has the arcs 0, 7, 14 and so on, and then 1, 8, 15, so that a block has arcs of many nodes.
const STRIDE: usize = 7;
/// The shortlist is cut back to this many arcs when it has twice as many.
const SHORTLIST: usize = 32;
/// The longest block is this many times the shortest.
const BLOCK_RANGE: usize = 8;
const SAMPLED_ARCS: usize = 1000;

/// An arc, turned so that it points the way in which it has residual capacity. A tree arc may point either way, since its
/// reduced cost is 0.
#[derive(Clone, Copy)]
pub(super) struct Candidate<T> {
    pub tail: u32,
    pub head: u32,
    pub cost: T,
}

impl<T: Signed> Candidate<T> {
    #[inline(always)]
    pub fn reduced_cost(&self, potentials: &[T]) -> T {
        self.cost + potentials[self.tail as usize] - potentials[self.head as usize]
    }
}

/// The position breaks ties, so that no result depends on how the standard library selects.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Listed<T> {
    reduced_cost: T,
    position: u32,
}

#[derive(Default)]
pub(super) struct Pricing<T> {
    pub candidates: Vec<Candidate<T>>,
    /// By position, the arc of the network.
    pub arcs: Vec<u32>,
    /// The positions of the candidates that point against their arcs.
    pub is_reversed: Bits,
    shortlist: Vec<Listed<T>>,
    block: usize,
    /// Where the next block starts.
    position: usize,
    /// Arcs priced.
    pub work: u64,
}

impl<T: Signed> Pricing<T> {
    pub fn new(network: &CostNetwork<T>) -> Self {
        let count = network.ends.len();
        let mut arcs = Vec::with_capacity(count);
        (0..STRIDE as u32).for_each(|first| arcs.extend((first..count as u32).step_by(STRIDE)));
        let candidate = |&arc: &u32| {
            let ends = network.ends[arc as usize];
            Candidate { tail: ends.tail, head: ends.head, cost: network.costs[arc as usize] }
        };
        let (candidates, is_reversed) = (arcs.iter().map(candidate).collect(), Bits::new(count));
        Self { candidates, arcs, is_reversed, block: shortest_block(count), ..Self::default() }
    }

    #[inline]
    pub fn capacity(&self, network: &CostNetwork<T>, position: u32) -> T {
        network.capacities[self.arcs[position as usize] as usize]
    }

    /// Makes pricing cost as much as the rest of a pivot. Where pivots are expensive, better arcs are worth a longer search.
    pub fn match_block_to(&mut self, work_per_pivot: u64) {
        let shortest = shortest_block(self.candidates.len());
        self.block = (work_per_pivot as usize).clamp(shortest, BLOCK_RANGE * shortest);
    }

    #[inline]
    pub fn reverse(&mut self, position: u32) {
        let Candidate { tail, head, cost } = self.candidates[position as usize];
        self.candidates[position as usize] = Candidate { tail: head, head: tail, cost: -cost };
        self.is_reversed.set(position, !self.is_reversed.contains(position));
    }

    /// The position of an arc with a negative reduced cost. `None` if there is none, so that the tree is optimal.
    #[inline]
    pub fn entering(&mut self, potentials: &[T]) -> Option<u32> {
        self.work += self.shortlist.len() as u64;
        self.shortlist.retain_mut(|listed| {
            listed.reduced_cost = self.candidates[listed.position as usize].reduced_cost(potentials);
            listed.reduced_cost < T::ZERO
        });
        let mut priced = 0;
        while priced < self.candidates.len() {
            priced += self.price_block(potentials);
            if let Some(best) = (0..self.shortlist.len()).min_by_key(|&at| self.shortlist[at]) {
                return Some(self.shortlist.swap_remove(best).position);
            }
        }
        None
    }

    /// About how many arcs pass the `test`, by a sample.
    pub fn estimate(&self, mut test: impl FnMut(&Candidate<T>) -> bool) -> usize {
        let stride = self.candidates.len() / SAMPLED_ARCS + 1;
        stride * self.candidates.iter().step_by(stride).filter(|candidate| test(candidate)).count()
    }

    /// The positions of all arcs with a negative reduced cost.
    pub fn all_improving(&mut self, potentials: &[T]) -> Vec<u32> {
        self.work += self.candidates.len() as u64;
        let improves = |(_, candidate): &(u32, &Candidate<T>)| candidate.reduced_cost(potentials) < T::ZERO;
        (0..).zip(&self.candidates).filter(improves).map(|(position, _)| position).collect()
    }

    /// Adds the best arcs of the next block to the shortlist, and returns the block's length.
    #[inline]
    fn price_block(&mut self, potentials: &[T]) -> usize {
        let (start, end) = (self.position, self.candidates.len().min(self.position + self.block));
        let mut threshold = T::ZERO;
        for (position, candidate) in (start as u32..).zip(&self.candidates[start..end]) {
            let reduced_cost = candidate.reduced_cost(potentials);
            if reduced_cost < threshold {
                self.shortlist.push(Listed { reduced_cost, position });
                if self.shortlist.len() >= 2 * SHORTLIST {
                    self.shortlist.select_nth_unstable(SHORTLIST);
                    threshold = self.shortlist[SHORTLIST].reduced_cost;
                    self.shortlist.truncate(SHORTLIST);
                }
            }
        }
        self.position = end % self.candidates.len();
        self.work += (end - start) as u64;
        end - start
    }
}

fn shortest_block(arc_count: usize) -> usize {
    (arc_count.isqrt() / 2).max(SHORTLIST)
}
