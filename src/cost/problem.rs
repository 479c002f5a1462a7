//! A problem in exact integers, and the plain network that it comes down to.
//!
//! Each edge first carries the amount within its bounds that is nearest 0, its *base*. It then becomes an arc for what it
//! can carry beyond that. An undirected edge, and one with a negative lower bound, also gets a *backward* arc.

use super::network::{CostNetwork, SPARE_BITS, bit_length};
use crate::error::Error;
use crate::flow::Bounds;
use crate::graph::{Ends, check_count};
use crate::number::{Scale, Signed, Wide};
use crate::policy::CostFeatures;

#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub bounds: Bounds,
    pub cost: Wide,
}

pub(super) struct CostProblem<'a> {
    pub ends: Vec<Ends>,
    /// An undirected edge has a lower bound of 0 and no negative cost.
    pub directed: bool,
    /// By edge. Dropping it frees the user's numbers.
    pub terms: Box<dyn Fn(usize) -> Terms + 'a>,
    /// By node. A demand is negative.
    pub supplies: Vec<Wide>,
    pub amount_scale: Scale,
    pub cost_scale: Scale,
}

/// One way across an edge.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    /// `None` is infinite.
    pub capacity: Option<Wide>,
    pub cost: Wide,
}

/// An edge's base, and its arcs.
pub(super) struct Split {
    pub base: Wide,
    pub forward: Crossing,
    pub backward: Option<Crossing>,
}

/// What a pass over the edges finds.
pub(super) struct Survey {
    /// The supplies and demands that the bases leave.
    pub supplies: Vec<Wide>,
    /// The edges that have a backward arc, in order.
    pub backward_edges: Vec<u32>,
    /// Some cheapest flow has less than this on every arc, so no capacity needs to be larger.
    pub ceiling: Wide,
    pub is_balanced: bool,
    pub has_infinite_negative_arc: bool,
    pub features: CostFeatures,
    largest_base: Wide,
}

impl CostProblem<'_> {
    #[inline(always)]
    pub fn split(&self, edge: usize) -> Split {
        let Terms { bounds, cost } = (self.terms)(edge);
        if bounds.lower == Wide::ZERO {
            let forward = Crossing {
                capacity: Some(bounds.upper).filter(|&upper| !self.amount_scale.is_infinite(upper)),
                cost,
            };
            return Split { base: Wide::ZERO, forward, backward: (!self.directed).then_some(forward) };
        }
        let base = bounds.nearest(Wide::ZERO);
        let up_to = |bound: Wide| (!self.amount_scale.is_infinite(bound)).then(|| (bound - base).abs());
        let forward = Crossing { capacity: up_to(bounds.upper), cost };
        let backward = (bounds.lower < base).then(|| Crossing { capacity: up_to(bounds.lower), cost: -cost });
        Split { base, forward, backward }
    }

    pub fn survey(&self) -> Result<Survey, Error> {
        let (mut supplies, mut backward_edges) = (self.supplies.clone(), Vec::new());
        let (mut finite, mut negative, mut largest_base) = (Wide::ZERO, Wide::ZERO, Wide::ZERO);
        let (mut negative_arcs, mut has_infinite_negative_arc) = (0, false);
        let mut count = |Crossing { capacity, cost }: Crossing| {
            finite = finite + capacity.unwrap_or(Wide::ZERO);
            if cost < Wide::ZERO {
                negative = negative + capacity.unwrap_or(Wide::ZERO);
                negative_arcs += 1;
                has_infinite_negative_arc |= capacity.is_none();
            }
        };
        for (edge, &Ends { tail, head }) in self.ends.iter().enumerate() {
            let Split { base, forward, backward } = self.split(edge);
            count(forward);
            if let Some(backward) = backward {
                count(backward);
                backward_edges.push(edge as u32);
            }
            if base != Wide::ZERO {
                supplies[tail as usize] = supplies[tail as usize] - base;
                supplies[head as usize] = supplies[head as usize] + base;
                largest_base = largest_base.max(base.abs());
            }
        }
        let arcs = self.ends.len() + backward_edges.len();
        check_count(arcs, "arcs, of which an undirected edge or one with a negative lower bound has two")?;
        let sum =
            |part: fn(Wide) -> Wide| supplies.iter().fold(Wide::ZERO, |sum, &supply| sum + part(supply));
        // A flow is made of paths from the supplies, and of cycles. Only the negative cycles are needed, and each of those
        // has a negative arc and a finite one.
        let on_cycles = if has_infinite_negative_arc { finite } else { negative };
        let terminals = supplies.iter().filter(|&&supply| supply != Wide::ZERO).count();
        Ok(Survey {
            ceiling: sum(|supply| supply.max(Wide::ZERO)) + on_cycles + Wide::of(1),
            is_balanced: sum(|supply| supply) == Wide::ZERO,
            features: CostFeatures { nodes: supplies.len(), arcs, negative_arcs, terminals },
            supplies,
            backward_edges,
            has_infinite_negative_arc,
            largest_base,
        })
    }

    /// How many bits a word needs, beside its sign.
    pub fn word_bits(&self, survey: &Survey) -> u32 {
        // An excess may be the sum of all capacities.
        let for_amounts =
            survey.ceiling.max(survey.largest_base).bit_length() + bit_length(survey.features.arcs) + 2;
        for_amounts.max(self.cost_scale.bits + bit_length(self.supplies.len()) + SPARE_BITS)
    }

    /// The network has the forward arcs in the order of the edges, and then the backward ones. It takes `ends` along.
    pub fn take_network<T: Signed>(&mut self, survey: &Survey) -> CostNetwork<T> {
        let arcs = survey.features.arcs;
        let (mut capacities, mut costs) = (Vec::with_capacity(arcs), Vec::with_capacity(arcs));
        let forward = (0..self.ends.len()).map(|edge| self.split(edge).forward);
        let backward = survey.backward_edges.iter().flat_map(|&edge| self.split(edge as usize).backward);
        forward.chain(backward).for_each(|Crossing { capacity, cost }| {
            capacities
                .push(T::from_wide(capacity.map_or(survey.ceiling, |finite| finite.min(survey.ceiling))));
            costs.push(T::from_wide(cost));
        });
        let mut ends = std::mem::take(&mut self.ends);
        ends.reserve_exact(survey.backward_edges.len());
        survey.backward_edges.iter().for_each(|&edge| ends.push(ends[edge as usize].reversed()));
        let supplies = survey.supplies.iter().map(|&supply| T::from_wide(supply)).collect();
        CostNetwork { ends, capacities, costs, supplies, cost_bits: self.cost_scale.bits }
    }

    /// Takes `ends` back from a `network` that is not needed any more.
    pub fn restore<T>(&mut self, network: CostNetwork<T>, survey: &Survey) {
        self.ends = network.ends;
        self.ends.truncate(self.ends.len() - survey.backward_edges.len());
    }

    /// By edge, or empty if all are 0.
    pub fn bases<T: Signed>(&self, survey: &Survey) -> Vec<T> {
        let edge_count = survey.features.arcs - survey.backward_edges.len();
        let count = if survey.largest_base == Wide::ZERO { 0 } else { edge_count };
        (0..count).map(|edge| T::from_wide(self.split(edge).base)).collect()
    }
}
