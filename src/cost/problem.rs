//! A problem in exact integers, and the plain network that it comes down to.
//!
//! Each edge is [`Split`] into a *base* and arcs. An undirected edge gets a *backward* arc too.

use super::network::{CostNetwork, SPARE_BITS};
use crate::error::Error;
use crate::flow::{Bounds, Split};
use crate::graph::{Ends, check_count};
use crate::number::{Scale, Signed, Wide, WideExt, bit_length};
use crate::policy::costs::CostFeatures;

pub(super) struct CostProblem<'a> {
    pub ends: Vec<Ends>,
    /// The edges after these have been added. They are directed in any case.
    pub own_edges: usize,
    /// An undirected edge has a lower bound of 0 and no negative cost.
    pub directed: bool,
    /// By edge. Dropping them frees the user's numbers.
    pub bounds: Box<dyn Fn(usize) -> Bounds + 'a>,
    /// Read it by [`Self::cost_of`].
    pub cost: Box<dyn Fn(usize) -> Wide + 'a>,
    /// Empty, or the costs of the user's own edges in place of `cost`. An assignment uses them without a copy.
    pub narrow_costs: Vec<i64>,
    /// By edge, where rounding has made it other than minus the cost. Otherwise empty.
    pub backward_costs: Vec<f64>,
    /// So many edges at the start have the same bounds.
    pub alike_edges: usize,
    /// By node. A demand is negative.
    pub supplies: Vec<Wide>,
    pub amount_scale: Scale,
    pub cost_scale: Scale,
}

/// The fields of a [`CostProblem`] that come from the amounts, and those from the costs.
pub(super) struct ExactAmounts<'a> {
    pub scale: Scale,
    pub bounds: Box<dyn Fn(usize) -> Bounds + 'a>,
    pub alike_edges: usize,
    pub supplies: Vec<Wide>,
}

pub(super) struct ExactCosts<'a> {
    pub scale: Scale,
    pub cost: Box<dyn Fn(usize) -> Wide + 'a>,
    pub narrow_costs: Vec<i64>,
}

/// One of the arcs of an edge.
#[derive(Clone, Copy)]
pub(super) struct ArcData {
    /// `None` is infinite.
    pub capacity: Option<Wide>,
    pub cost: Wide,
}

/// An edge's base, and its arcs.
pub(super) struct EdgeArcs {
    pub base: Wide,
    pub forward: ArcData,
    pub backward: Option<ArcData>,
}

/// What a pass over the edges finds.
pub(super) struct Summary {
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

impl Summary {
    pub fn edge_count(&self) -> usize {
        self.features.arcs - self.backward_edges.len()
    }
}

impl<'a> CostProblem<'a> {
    pub fn new(ends: Vec<Ends>, directed: bool, amounts: ExactAmounts<'a>, costs: ExactCosts<'a>) -> Self {
        Self {
            own_edges: ends.len(),
            ends,
            directed,
            bounds: amounts.bounds,
            cost: costs.cost,
            narrow_costs: costs.narrow_costs,
            backward_costs: Vec::new(),
            alike_edges: amounts.alike_edges,
            supplies: amounts.supplies,
            amount_scale: amounts.scale,
            cost_scale: costs.scale,
        }
    }

    /// With so many `nodes` more, and these `edges` with their capacities, which cost nothing.
    pub fn with_free_edges(mut self, edges: Vec<(Ends, Wide)>, nodes: usize) -> Result<Self, Error> {
        let (bounds, cost, count) = (self.bounds, self.cost, self.ends.len());
        check_count(self.supplies.len() + nodes, "nodes")?;
        self.supplies.resize(self.supplies.len() + nodes, Wide::ZERO);
        self.ends.extend(edges.iter().map(|&(ends, _)| ends));
        self.bounds = Box::new(move |edge| match edge.checked_sub(count) {
            None => bounds(edge),
            Some(added) => Bounds { lower: Wide::ZERO, upper: edges[added].1 },
        });
        self.cost = Box::new(move |edge| if edge < count { cost(edge) } else { Wide::ZERO });
        Ok(self)
    }

    #[inline(always)]
    pub fn cost_of(&self, edge: usize) -> Wide {
        self.narrow_costs.get(edge).map_or_else(|| (self.cost)(edge), |&cost| cost.into())
    }

    #[inline(always)]
    pub fn arcs_of(&self, edge: usize) -> EdgeArcs {
        let (bounds, cost) = ((self.bounds)(edge), self.cost_of(edge));
        let Split { base, forward, backward } = bounds.split();
        let finite =
            |capacity: Wide, bound: Wide| (!self.amount_scale.is_infinite(bound)).then_some(capacity);
        let forward = ArcData { capacity: finite(forward, bounds.upper), cost };
        let backward = backward.map(|backward| ArcData {
            capacity: finite(backward, bounds.lower),
            cost: self.backward_costs.get(edge).map_or(-cost, |&own| self.cost_scale.encode_signed(own)),
        });
        EdgeArcs {
            base,
            forward,
            backward: if self.directed || edge >= self.own_edges { backward } else { Some(forward) },
        }
    }

    pub fn summary(&self) -> Result<Summary, Error> {
        let (mut supplies, mut backward_edges) = (self.supplies.clone(), Vec::new());
        let (mut finite, mut negative, mut largest_base) = (Wide::ZERO, Wide::ZERO, Wide::ZERO);
        let (mut negative_arcs, mut has_infinite_negative_arc) = (0, false);
        let mut count = |ArcData { capacity, cost }: ArcData| {
            finite += capacity.unwrap_or(Wide::ZERO);
            if cost < Wide::ZERO {
                negative += capacity.unwrap_or(Wide::ZERO);
                negative_arcs += 1;
                has_infinite_negative_arc |= capacity.is_none();
            }
        };
        for (edge, &Ends { tail, head }) in self.ends.iter().enumerate() {
            let EdgeArcs { base, forward, backward } = self.arcs_of(edge);
            count(forward);
            if let Some(backward) = backward {
                count(backward);
                backward_edges.push(edge as u32);
            }
            if base != Wide::ZERO {
                supplies[tail as usize] -= base;
                supplies[head as usize] += base;
                largest_base = largest_base.max(base.abs());
            }
        }
        let arcs = self.ends.len() + backward_edges.len();
        check_count(arcs, "arcs, of which an undirected edge or one with a negative lower bound has two")?;
        let offered: Wide = supplies.iter().map(|&supply| supply.max(Wide::ZERO)).sum();
        // A flow is made of paths from the supplies, and of cycles. Only the negative cycles are needed, and each of those
        // has a negative arc and a finite one.
        let on_cycles = if has_infinite_negative_arc { finite } else { negative };
        let terminals = supplies.iter().filter(|&&supply| supply != Wide::ZERO).count();
        Ok(Summary {
            ceiling: offered + on_cycles + Wide::ONE,
            is_balanced: supplies.iter().copied().sum::<Wide>() == Wide::ZERO,
            features: CostFeatures { nodes: supplies.len(), arcs, negative_arcs, terminals },
            supplies,
            backward_edges,
            has_infinite_negative_arc,
            largest_base,
        })
    }

    /// Of the network's `arc`; see [`Self::take_network`]. `None` is infinite.
    pub fn capacity_of(&self, arc: usize, summary: &Summary) -> Option<Wide> {
        match arc.checked_sub(summary.edge_count()) {
            None => self.arcs_of(arc).forward.capacity,
            Some(backward) => self.arcs_of(summary.backward_edges[backward] as usize).backward?.capacity,
        }
    }

    /// How many bits a word needs, beside its sign.
    pub fn word_bits(&self, summary: &Summary) -> u32 {
        // An excess may be the sum of all capacities.
        let for_amounts =
            summary.ceiling.max(summary.largest_base).bit_length() + bit_length(summary.features.arcs) + 2;
        for_amounts.max(self.cost_scale.bits + bit_length(self.supplies.len()) + SPARE_BITS)
    }

    /// The network has the forward arcs in the order of the edges, and then the backward ones. `self.ends` moves into it.
    pub fn take_network<T: Signed>(&mut self, summary: &Summary) -> CostNetwork<T> {
        let arcs = summary.features.arcs;
        let (mut capacities, mut costs) = (Vec::with_capacity(arcs), Vec::with_capacity(arcs));
        let forward = (0..self.ends.len()).map(|edge| self.arcs_of(edge).forward);
        let backward = summary.backward_edges.iter().flat_map(|&edge| self.arcs_of(edge as usize).backward);
        forward.chain(backward).for_each(|ArcData { capacity, cost }| {
            capacities
                .push(T::from_wide(capacity.map_or(summary.ceiling, |finite| finite.min(summary.ceiling))));
            costs.push(T::from_wide(cost));
        });
        let mut ends = std::mem::take(&mut self.ends);
        ends.reserve_exact(summary.backward_edges.len());
        summary.backward_edges.iter().for_each(|&edge| ends.push(ends[edge as usize].reversed()));
        let supplies = summary.supplies.iter().map(|&supply| T::from_wide(supply)).collect();
        CostNetwork { ends, capacities, costs, supplies, cost_bits: self.cost_scale.bits }
    }

    /// Frees the user's numbers, once the problem is known to have a flow.
    pub fn forget(&mut self) {
        self.bounds = Box::new(|_| unreachable!("only a problem without a flow is read again"));
        (self.cost, self.narrow_costs) = (Box::new(|_| Wide::ZERO), Vec::new());
    }

    /// By edge, or empty if all are 0.
    pub fn bases<T: Signed>(&self, summary: &Summary) -> Vec<T> {
        let count = if summary.largest_base == Wide::ZERO { 0 } else { summary.edge_count() };
        (0..count).map(|edge| T::from_wide(self.arcs_of(edge).base)).collect()
    }
}
