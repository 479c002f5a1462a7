//! A shortfall that is within the rounding of the floats given counts as met.

use super::Role;
use super::problem::{Bounds, Problem, Shortfall};
use crate::error::Error;
use crate::graph::Ends;
use crate::number::{Capacity, Scale, Wide, WideExt, Width};
use crate::progress::Monitor;

/// The scale grows by this many bits, half above and half below, so that a tolerance does not round to 0.
const FINER_BITS: u32 = 8;

#[derive(Clone, Copy)]
pub(crate) struct Tolerance {
    /// A float may be off by a share of 2^-`bits`.
    bits: u32,
    /// How many floats there are.
    count: usize,
    /// Each may be off by this much more, if the floats have been rounded to multiples of it.
    pub unit: f64,
}

impl Tolerance {
    /// `None` for integers. A supply is often the sum of the demands, whose rounding error grows with their number.
    pub fn of<C: Capacity>(roles: &[Role<C>], edge_count: usize) -> Option<Self> {
        let precision = Scale::precision::<C>()?;
        let terms = roles.iter().filter(|role| !role.amount().is_zero()).count();
        let bits = precision - terms.next_power_of_two().ilog2().clamp(3, precision / 3);
        Some(Self { bits, count: 2 * edge_count + roles.len(), unit: 0.0 })
    }
}

pub(crate) struct ScaledFlow {
    /// By edge; negative where it runs against the edge.
    pub flows: Vec<Wide>,
    pub scale: Scale,
}

impl Problem<'_> {
    /// A flow on the problem's `scale`, or one within the `tolerance` on a finer scale. The caller passes the shortfall if that is `known`.
    pub fn solve_or_tolerate(
        &self,
        scale: Scale,
        tolerance: Option<Tolerance>,
        known: Option<Shortfall>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Result<ScaledFlow, Shortfall>, Error> {
        let shortfall = match known.map_or_else(|| self.solve(scale, monitor), |known| Ok(Err(known)))? {
            Ok(flows) => return Ok(Ok(ScaledFlow { flows, scale })),
            Err(shortfall) => shortfall,
        };
        // Most shortfalls exceed what all numbers together may be off by, and need no second flow.
        let may_be_rounding = |Tolerance { bits, count, .. }: &Tolerance| {
            shortfall.amount.bit_length() + bits <= scale.bits + count.ilog2() + 2
        };
        let Some(tolerance) = tolerance.filter(may_be_rounding) else {
            return Ok(Err(shortfall));
        };
        let fits = Width::holding(scale.bits + FINER_BITS + Self::SPARE_BITS).is_some();
        let finer = if fits { scale.widened(scale.bits + FINER_BITS, true) } else { scale };
        let near = Problem {
            bounds: &|edge| (self.bounds)(edge).refined(scale, finer),
            supplies: self.supplies.iter().map(|&supply| finer.refine(supply, scale)).collect(),
            ..*self
        };
        // A surplus and a deficit may each be as large as the shortfall.
        let flows =
            near.solve_within(tolerance, finer.refine(shortfall.amount << 1u32, scale), finer, monitor)?;
        Ok(flows.map(|flows| ScaledFlow { flows, scale: finer }).ok_or(shortfall))
    }

    /// A flow, if there is one once every bound, supply and demand may move by its tolerance. None moves by over `most`,
    /// which spares large amounts. The flow is then cut back to the true bounds, so that only conservation is off.
    fn solve_within(
        &self,
        Tolerance { bits, unit, .. }: Tolerance,
        most: Wide,
        scale: Scale,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Vec<Wide>>, Error> {
        let slack = |amount: Wide| ((amount.abs() >> bits) + scale.encode(unit)).min(most);
        // An extra node absorbs each node's imbalance.
        let hub = self.supplies.len() as u32;
        let ends: Vec<Ends> =
            self.ends.iter().copied().chain((0..hub).map(|tail| Ends { tail, head: hub })).collect();
        let bounds = |edge: usize| match edge.checked_sub(self.ends.len()) {
            None => {
                let Bounds { lower, upper } = (self.bounds)(edge);
                Bounds {
                    lower: if self.directed { lower - slack(lower) } else { lower },
                    upper: upper + slack(upper),
                }
            }
            Some(node) => {
                let upper = slack(self.supplies[node]);
                Bounds { lower: if self.directed { -upper } else { Wide::ZERO }, upper }
            }
        };
        let total = self.supplies.iter().fold(Wide::ZERO, |sum, &supply| sum + supply);
        let supplies = self.supplies.iter().copied().chain([-total]).collect();
        let relaxed = Problem { ends: &ends, directed: self.directed, bounds: &bounds, supplies };
        let Ok(flows) = relaxed.solve(scale, monitor)? else { return Ok(None) };
        Ok(Some((0..self.ends.len()).map(|edge| self.both_ways(edge).nearest(flows[edge])).collect()))
    }
}
