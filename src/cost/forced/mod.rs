//! Takes off the flow that is forced, so that trees need no engine and long chains no long pivots.
//!
//! The arcs between two nodes, in either direction, are a *bundle*. One is a *bridge* if no cycle of other nodes passes
//! through it. Its net flow is then the net supply on one side. A *chain* is a path of bundles whose inner nodes have no
//! other neighbours. One amount passes *through* it and fixes all the rest, so arcs between its two ends replace it.

mod bundle;
mod forest;

use std::ops::Range;

use self::bundle::{Bundle, ForcedArc, Segment, in_series};
use self::forest::Forest;
use super::network::{CostNetwork, Optimum, Prices, SPARE_BITS};
use crate::graph::{Bits, Ends, NONE};
use crate::number::{Signed, WideExt};

/// From the bottom up. A bridge is a chain of one bundle, through which nothing more passes.
#[derive(Default)]
struct Chain<T> {
    bundles: Range<usize>,
    /// The arcs that replace it, and what passes through it if they carry nothing.
    segments: Range<usize>,
    base: T,
}

#[derive(Default)]
pub(super) struct Forced<T> {
    order: Vec<u32>,
    parents: Vec<u32>,
    arcs: Vec<ForcedArc<T>>,
    bundles: Vec<Bundle<T>>,
    chains: Vec<Chain<T>>,
    /// How many arcs of the network have stayed. The segments follow them.
    kept: usize,
    /// Whether every bundle can carry what it must.
    pub is_feasible: bool,
}

impl<T: Signed> Forced<T> {
    /// Takes the bridges and chains off `network`, if that frees at least the `fewest` nodes.
    pub fn take(network: &mut CostNetwork<T>, fewest: usize) -> Option<Self> {
        let node_count = Some(network.node_count()).filter(|&count| count > fewest)?;
        let forest = Forest::new(node_count, &network.ends);
        // The costs of a chain add up, and must still fit the word.
        let room = T::BITS - network.cost_bits - network.node_bits() - SPARE_BITS;
        let is_inner = forest.inner_nodes(1 << room.min(32));
        if forest.is_bridged.count() + is_inner.count() < fewest {
            return None;
        }
        let mut forced = Self::default();
        let children = || forest.order.iter().rev().map(|&node| (node, forest.parents[node as usize]));
        let mut below = network.supplies.clone();
        for (node, parent) in children().filter(|&(_, parent)| parent != NONE) {
            let amount = below[node as usize];
            below[parent as usize] += amount;
        }
        // The order of the nodes keeps closer to that of the arcs than the forest's does.
        for (first, node) in forest.is_bridged.iter().enumerate() {
            forced.take_bundle(network, &forest, node, below[node as usize]);
            forced.chains.push(Chain { bundles: first..first + 1, ..Chain::default() });
        }
        let bridges = forced.chains.len();
        for (bottom, parent) in
            children().filter(|&(node, parent)| parent != NONE && !is_inner.contains(node))
        {
            if is_inner.contains(parent) && !forest.is_bridged.contains(bottom) {
                let (first, mut node) = (forced.bundles.len(), parent);
                forced.take_bundle(network, &forest, bottom, T::ZERO);
                while is_inner.contains(node) {
                    forced.take_bundle(network, &forest, node, network.supplies[node as usize]);
                    node = forest.parents[node as usize];
                }
                forced.chains.push(Chain { bundles: first..forced.bundles.len(), ..Chain::default() });
            }
        }
        (forced.order, forced.parents) = (forest.order, forest.parents);
        let is_forced = Bits::of(network.ends.len(), forced.arcs.iter().map(|forced| forced.arc));
        remove(&mut network.ends, &is_forced);
        remove(&mut network.costs, &is_forced);
        remove(&mut network.capacities, &is_forced);
        forced.kept = network.ends.len();
        (bridges..forced.chains.len()).for_each(|chain| forced.replace(chain, network));
        forced.is_feasible = forced.chains.iter().all(|chain| {
            forced.bundles[chain.bundles.clone()]
                .iter()
                .all(|bundle| bundle.fill(&mut forced.arcs, chain.base).is_some())
        });
        Some(forced)
    }

    /// Notes the bundle above `node`, which carries this `amount` of the supplies to its parent.
    fn take_bundle(&mut self, network: &mut CostNetwork<T>, forest: &Forest, node: u32, amount: T) {
        let (parent, first) = (forest.parents[node as usize], self.arcs.len());
        network.supplies[node as usize] -= amount;
        network.supplies[parent as usize] += amount;
        for &(_, arc) in forest.links.row(node).iter().filter(|&&(other, _)| other == parent) {
            let at = arc as usize;
            let (ends, cost, capacity) = (network.ends[at], network.costs[at], network.capacities[at]);
            self.arcs.push(ForcedArc { arc, ends, cost, capacity, flow: T::ZERO });
        }
        let bundle = Bundle { node, arcs: first..self.arcs.len(), amount };
        self.arcs[first..].sort_by_key(|arc| (bundle.slope(arc), arc.ends.tail == node));
        self.bundles.push(bundle);
    }

    /// From its bottom to its top.
    fn ends_of(&self, chain: &Chain<T>) -> Ends {
        let last = self.bundles[chain.bundles.end - 1].node;
        Ends { tail: self.bundles[chain.bundles.start].node, head: self.parents[last as usize] }
    }

    fn replace(&mut self, chain: usize, network: &mut CostNetwork<T>) {
        let (up, first) = (self.ends_of(&self.chains[chain]), network.ends.len());
        let (base, segments) = in_series(&self.bundles[self.chains[chain].bundles.clone()], &self.arcs);
        network.supplies[up.tail as usize] -= base;
        network.supplies[up.head as usize] += base;
        for Segment { flows, slope } in segments {
            let (ends, cost) = if flows.start >= base { (up, slope) } else { (up.reversed(), -slope) };
            network.ends.push(ends);
            network.costs.push(cost);
            network.capacities.push(flows.end - flows.start);
            network.cost_bits = network.cost_bits.max(cost.to_wide().abs().bit_length());
        }
        (self.chains[chain].base, self.chains[chain].segments) = (base, first..network.ends.len());
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// From the `ends` of what was left to those of the whole network.
    pub fn all_ends(&self, ends: &[Ends]) -> Vec<Ends> {
        self.merged(ends.iter().copied(), |forced| forced.ends)
    }

    /// By arc of the whole network, its `own` value if it is forced, and else the next of the `others`.
    fn merged<V: Clone>(
        &self,
        mut others: impl Iterator<Item = V>,
        own: impl Fn(&ForcedArc<T>) -> V,
    ) -> Vec<V> {
        let mut all = vec![None; self.kept + self.arcs.len()];
        self.arcs.iter().for_each(|forced| all[forced.arc as usize] = Some(own(forced)));
        all.iter_mut().map(|value| value.take().or_else(|| others.next()).expect("one for each")).collect()
    }

    /// From the optimum of what was left to that of the whole network.
    pub fn complete(mut self, rest: Optimum<T>) -> Optimum<T> {
        // An engine's own potentials may lie far apart, and would add up along the bridges.
        let mut potentials =
            if rest.ends.is_empty() { vec![T::ZERO; self.order.len()] } else { rest.least_potentials() };
        // By node, how far its parent's potential lies above its own.
        let (mut rises, mut limits) = (vec![None; potentials.len()], Vec::new());
        for chain in &self.chains {
            let (up, bundles) = (self.ends_of(chain), &self.bundles[chain.bundles.clone()]);
            let upwards = |arc: usize| if rest.ends[arc] == up { rest.flows[arc] } else { -rest.flows[arc] };
            let through = chain.segments.clone().fold(chain.base, |sum, arc| sum + upwards(arc));
            limits.extend(
                bundles.iter().map(|bundle| bundle.fill(&mut self.arcs, through).expect("the segments fit")),
            );
            // The rises along a chain add up to the gap between its ends. The ends of a bridge are free.
            let gap = potentials[up.head as usize] - potentials[up.tail as usize];
            let mut left = limits.iter().fold(gap, |left, &[least, most]| left - T::ZERO.clamp(least, most));
            for (bundle, [least, most]) in bundles.iter().zip(limits.drain(..)) {
                let wanted = T::ZERO.clamp(least, most) + if bundles.len() > 1 { left } else { T::ZERO };
                rises[bundle.node as usize] = Some(wanted.clamp(least, most));
                left = wanted - wanted.clamp(least, most);
            }
        }
        let mut shifts = vec![T::ZERO; potentials.len()];
        for node in self.order.iter().map(|&node| node as usize).filter(|&node| self.parents[node] != NONE) {
            let parent = self.parents[node] as usize;
            shifts[node] =
                rises[node].map_or(shifts[parent], |rise| potentials[parent] - rise - potentials[node]);
            potentials[node] += shifts[node];
        }
        let was_full = (0..).map(|arc| rest.is_full.contains(arc));
        let is_full = self.merged(was_full, |forced| forced.flow == forced.capacity);
        Optimum {
            is_full: Bits::matching(&is_full, |&is_full| is_full),
            ends: self.all_ends(&rest.ends),
            costs: self.merged(rest.costs.into_iter(), |forced| forced.cost),
            flows: self.merged(rest.flows.into_iter(), |forced| forced.flow),
            prices: Prices { potentials, shift: 0 },
        }
    }
}

fn remove<V>(values: &mut Vec<V>, is_removed: &Bits) {
    let mut positions = 0..;
    values.retain(|_| positions.next().is_some_and(|position| !is_removed.contains(position)));
}
