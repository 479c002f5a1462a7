//! Proves weights balanced, or finds a cut that is not.
//!
//! By Hoffman's theorem, weights w are β-balanced exactly when some circulation lies between w and βw,
//! up to scale. This module starts from w itself, and routes the
//! imbalances of the nodes within those bounds. It works in integers and rounds the bounds inwards, so
//! what it finds is a circulation exactly.

use std::sync::Arc;

use super::arcs::CyclicArcs;
use super::forest::Forest;
use crate::error::Error;
use crate::graph::{Bits, Components, Ends, NONE};
use crate::number::{Amount, Wide, WideExt, Width, Word, with_word};
use crate::progress::Monitor;
use crate::residual::{Residual, shift};
use crate::solve::{Routed, route};

pub(crate) enum Verdict {
    /// No cut has a larger ratio than this.
    Balanced(f64),
    /// More than about β times as much weight enters these nodes as leaves them.
    Violated(Bits),
}

/// Tests the weights of a digraph whose arcs all lie on cycles against several ratios.
pub(crate) struct Prover(CyclicArcs);

impl Prover {
    /// A thousandth of a ratio does not matter to its callers, and narrow words are faster.
    const PRECISION: i32 = 10;

    pub fn new(
        node_count: usize,
        ends: &[Ends],
        weights: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        CyclicArcs::new(ends, weights, &Components::whole(node_count), monitor).map(Self)
    }

    pub fn test(&self, beta: f64, monitor: &mut Monitor<'_>) -> Result<Verdict, Error> {
        test(&self.0, &self.0.weights, beta, Self::PRECISION, None, monitor)
    }
}

/// How an arc's weight becomes integer bounds.
#[derive(Clone, Copy)]
struct Rounding {
    scale: f64,
    /// Factors on the weight. Slack on both sides lets most imbalances cancel close by.
    lower: f64,
    upper: f64,
    /// The sum of all weights, scaled. No arc needs more.
    ceiling: f64,
}

impl Rounding {
    /// The lower bound, the start and the upper bound.
    #[inline(always)]
    fn bounds<W: Word>(self, weight: f64) -> [W; 3] {
        // The test of the size lets narrow words skip the case of huge values.
        let is_narrow = size_of::<W>() < size_of::<u64>();
        let whole = |value: f64| {
            W::from_wide(if is_narrow { Wide::from(value as i64) } else { Wide::from_f64(value) })
        };
        let scaled = weight * self.scale;
        let start = whole(scaled);
        [
            whole(scaled * self.lower + 1.0).min(start),
            start,
            whole((scaled * self.upper).min(self.ceiling)).max(start),
        ]
    }
}

/// Tests `weights`, one for each arc, against `beta`. Rounding may add a share of `2^-precision`
/// to the ratios that it sees. A `forest` of heavy arcs speeds it up on a deep graph.
pub(super) fn test(
    arcs: &CyclicArcs,
    weights: &[f64],
    beta: f64,
    precision: i32,
    forest: Option<&Forest>,
    monitor: &mut Monitor<'_>,
) -> Result<Verdict, Error> {
    let (mut smallest, mut largest, mut total) = (1.0f64, 1.0f64, 0.0);
    for &weight in weights {
        (smallest, largest, total) = (smallest.min(weight), largest.max(weight), total + weight);
    }
    let scale = libm::exp2(f64::from(precision + 2) - libm::log2(smallest).floor());
    let lower = beta.sqrt().min(2.0).recip();
    let rounding = Rounding { scale, lower, upper: beta * lower, ceiling: 2.0 * total * scale };
    let bits = libm::log2((largest * scale * rounding.upper).min(rounding.ceiling).max(1.0)) as u32 + 2;
    let width = Width::holding(bits).ok_or(Error::WeightRange { smallest, largest })?;
    with_word!(width, W => circulate::<W>(arcs, weights, rounding, forest, monitor))
}

fn circulate<W: Word>(
    arcs: &CyclicArcs,
    weights: &[f64],
    rounding: Rounding,
    forest: Option<&Forest>,
    monitor: &mut Monitor<'_>,
) -> Result<Verdict, Error> {
    let CyclicArcs { graph, components, .. } = arcs;
    let (mut capacity, mut excess) =
        (vec![W::ZERO; graph.arc_count()], vec![W::Sum::ZERO; graph.node_count()]);
    let each_arc = || arcs.ends.iter().zip(weights).zip(&arcs.own_arcs);
    for (work, ((ends, &weight), &arc)) in (0..).zip(each_arc()) {
        monitor.repeat_by_work(work)?;
        let [lower, start, upper] = rounding.bounds::<W>(weight);
        (capacity[arc as usize], capacity[graph.reverse(arc) as usize]) = (upper - start, start - lower);
        excess[ends.head as usize] += start.widen();
        excess[ends.tail as usize] -= start.widen();
    }
    if let Some(forest) = forest {
        cancel_along(forest, arcs, &mut capacity, &mut excess);
    }
    monitor.repeat()?;
    let Routed { residual, excess, .. } = route(Residual::new(Arc::clone(graph), capacity), excess, monitor)?;
    let stuck: Vec<u32> = graph.nodes().filter(|&node| excess[node as usize] > W::Sum::ZERO).collect();
    if !stuck.is_empty() {
        return Ok(Verdict::Violated(residual.reach(&stuck)));
    }

    monitor.repeat()?;
    // Each cut has as much circulation out as in, so its ratio is at most the spread of circulation / weight.
    let mut spreads = vec![(f64::INFINITY, 0.0); components.count];
    for ((ends, &weight), &arc) in each_arc() {
        let [_, _, upper] = rounding.bounds::<W>(weight);
        let factor = (upper - residual.residual_capacity(arc)).to_f64() / weight;
        let (least, most) = &mut spreads[components.of(ends.tail) as usize];
        if factor < *least {
            *least = factor;
        }
        if factor > *most {
            *most = factor;
        }
    }
    let bound = spreads.into_iter().map(|(least, most)| most / least).fold(1.0, f64::max);
    Ok(Verdict::Balanced(if bound > 1.0 { bound * (1.0 + 4.0 * f64::EPSILON) } else { bound }))
}

/// Passes each excess or deficit towards the root as far as the capacities allow. On a long path that is one sweep, where
/// the pseudoflow algorithm would raise its labels along the whole path many times.
fn cancel_along<W: Word>(forest: &Forest, arcs: &CyclicArcs, capacity: &mut [W], excess: &mut [W::Sum]) {
    for place in forest.places.iter().rev().filter(|place| place.arc != NONE) {
        let (ends, surplus) = (arcs.ends[place.arc as usize], excess[place.node as usize]);
        let upward = Ends { tail: place.node, head: ends.other(place.node) };
        let (way, wanted) = if surplus > W::Sum::ZERO {
            (upward, surplus)
        } else {
            (upward.reversed(), W::Sum::ZERO - surplus)
        };
        let arc = arcs.graph.oriented(arcs.own_arcs[place.arc as usize], way != ends);
        let amount = capacity[arc as usize].at_most(wanted);
        shift(capacity, arc, arcs.graph.reverse(arc), amount);
        excess[way.tail as usize] -= amount.widen();
        excess[way.head as usize] += amount.widen();
    }
}
