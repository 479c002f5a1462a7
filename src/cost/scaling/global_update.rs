//! Lowers all potentials at once, until each excess has an admissible path to a deficit.
//!
//! A node's *rank* is how many times ε it has to fall for that. Ranks are distances, which Dial's buckets find.

use super::graph::CostGraph;
use crate::graph::NONE;
use crate::number::Signed;

#[derive(Clone, Copy)]
struct Entry {
    node: u32,
    /// The entry below it in its bucket.
    below: u32,
}

/// Scratch space.
#[derive(Default)]
pub(super) struct GlobalUpdate {
    ranks: Vec<u32>,
    /// By rank, the top entry. A node stays in a bucket when it gets a lower rank.
    buckets: Vec<u32>,
    entries: Vec<Entry>,
}

impl GlobalUpdate {
    /// Keeps the flow ε-optimal, for ε = `2^bits`. No potential falls by more than `most` times ε.
    pub fn run<T: Signed>(&mut self, graph: &mut CostGraph<T>, bits: u32, most: u32) {
        self.buckets.clear();
        self.entries.clear();
        self.ranks.clear();
        self.ranks.resize(graph.excess.len(), most);
        graph
            .nodes()
            .filter(|&node| graph.excess[node as usize] < T::ZERO)
            .for_each(|node| self.enter(node, 0));
        let (mut missing, mut rank) = (graph.excess.iter().filter(|&&excess| excess > T::ZERO).count(), 0);
        while missing > 0 && (rank as usize) < self.buckets.len() {
            let Some(&Entry { node, below }) = self.entries.get(self.buckets[rank as usize] as usize) else {
                rank += 1;
                continue;
            };
            self.buckets[rank as usize] = below;
            if self.ranks[node as usize] == rank {
                missing -= usize::from(graph.excess[node as usize] > T::ZERO);
                self.scan(graph, node, rank, bits, most);
            }
        }
        for (potential, &own) in graph.potentials.iter_mut().zip(&self.ranks) {
            *potential -= T::from(own.min(rank)) << bits;
        }
    }

    #[inline]
    fn scan<T: Signed>(&mut self, graph: &mut CostGraph<T>, node: u32, rank: u32, bits: u32, most: u32) {
        let epsilon = T::power_of_two(bits);
        graph.work += graph.range(node).len() as u64;
        for arc in &graph.arcs[graph.range(node)] {
            let known = self.ranks[arc.head as usize];
            if known > rank {
                // The arc back has the opposite reduced cost. If it is residual, that is at least -ε.
                let steps = ((epsilon - graph.reduced_cost(node, arc)).max(T::ZERO) >> bits).at_most(most);
                if rank + steps < known && graph.arcs[arc.reverse as usize].residual > T::ZERO {
                    self.enter(arc.head, rank + steps);
                }
            }
        }
    }

    #[inline]
    fn enter(&mut self, node: u32, rank: u32) {
        if rank as usize >= self.buckets.len() {
            self.buckets.resize(rank as usize + 1, NONE);
        }
        let below = std::mem::replace(&mut self.buckets[rank as usize], self.entries.len() as u32);
        self.entries.push(Entry { node, below });
        self.ranks[node as usize] = rank;
    }
}
