//! A problem in the user's numbers. Floats that no integers hold exactly are rounded here.

use super::engines::Engines;
use super::negative_cycle::refuse_negative_cycle;
use super::problem::CostProblem;
use super::questions::{Cheapest, Question};
use crate::error::Error;
use crate::flow::{Bounds, Role, Shortfall};
use crate::graph::Ends;
use crate::number::{Capacity, Scale, Total, Wide, WideExt, bit_length};

/// The most bits of a cost, and of the sum of all amounts. The widest word then has room to compute in.
const MOST_BITS: u32 = 204;
/// Rounded floats keep this many bits. At least 54 of them lie below the largest that the answer depends on.
const WINDOW_BITS: i32 = 100;
/// A window moves down only by at least this many bits.
const LEAST_MOVE: i32 = 12;

/// The bounds of each edge. Many problems have the same on all, and then they take no memory.
#[derive(Clone)]
pub(super) struct AllBounds<C> {
    first: [C; 2],
    repeats: usize,
    rest: Vec<[C; 2]>,
}

impl<C: Capacity> AllBounds<C> {
    pub fn new() -> Self {
        Self { first: [C::zero(); 2], repeats: 0, rest: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, bounds: [C; 2]) {
        if self.repeats == 0 || self.rest.is_empty() && bounds == self.first {
            (self.first, self.repeats) = (bounds, self.repeats + 1);
        } else {
            self.rest.push(bounds);
        }
    }

    #[inline]
    pub fn of(&self, edge: usize) -> [C; 2] {
        edge.checked_sub(self.repeats).map_or(self.first, |position| self.rest[position])
    }

    /// Without the repeats of the first.
    pub fn distinct(&self) -> impl Iterator<Item = [C; 2]> + Clone {
        [self.first].into_iter().chain(self.rest.iter().copied())
    }
}

#[derive(Clone)]
pub(super) struct Given<C, K> {
    pub ends: Vec<Ends>,
    pub directed: bool,
    pub bounds: AllBounds<C>,
    pub costs: Vec<K>,
    /// By node.
    pub roles: Vec<Role<C>>,
}

/// A cheapest flow with its total cost, or why there is none, on the scale of the amounts.
pub(super) type Answer<K> = Result<(Cheapest, K), (Shortfall, Scale)>;

#[derive(Clone, Copy, Default)]
struct Rounding {
    /// The *windows*: finite amounts, or costs, above 2 to this power count as that power.
    amounts: Option<i32>,
    costs: Option<i32>,
    /// Whether each edge costs 8 `EPSILON` times its size more, in the direction in which it is unlimited.
    is_raised: bool,
}

impl Rounding {
    fn amount_unit(&self) -> f64 {
        self.amounts.map_or(0.0, |top| libm::scalbn(1.0, top - WINDOW_BITS))
    }
}

impl<C: Capacity, K: Capacity> Given<C, K> {
    pub fn solve(self, question: &Question, engines: &mut Engines<'_>) -> Result<Answer<K>, Error> {
        // The first test spares most problems the pass.
        let may_cycle = self.bounds.distinct().any(|bounds| free_direction(bounds) != [false; 2])
            && (0..self.costs.len()).any(|edge| {
                let [along, against] = free_direction(self.bounds.of(edge));
                along && self.costs[edge] < K::zero() || against && self.costs[edge] > K::zero()
            });
        if let (Some(amount_scale), Some(cost_scale), false) =
            (self.amount_scale(), self.cost_scale(), may_cycle)
        {
            return with_total(
                engines.answer(self.into_problem(amount_scale, cost_scale), question, 0.0)?,
                Cheapest::total,
            );
        }
        let mut rounding = Rounding::default();
        loop {
            let rounded = self.rounded(rounding);
            let (amount_scale, cost_scale) = (rounded.amount_scale(), rounded.cost_scale());
            let (Some(amount_scale), Some(cost_scale)) = (amount_scale, cost_scale) else {
                rounding.amounts = rounding
                    .amounts
                    .or(amount_scale.is_none().then(|| bits_above(self.amounts().map(Scale::float))));
                rounding.costs = rounding.costs.or(cost_scale
                    .is_none()
                    .then(|| bits_above(self.costs.iter().copied().map(Scale::float)) + 1));
                continue;
            };
            let problem = rounded.into_problem(amount_scale, cost_scale);
            let outcome = match engines.answer(problem, question, rounding.amount_unit()) {
                Err(Error::NegativeCycle { .. }) if Scale::is_float::<K>() && !rounding.is_raised => {
                    rounding.is_raised = true;
                    continue;
                }
                outcome => outcome?,
            };
            if self.narrow(&mut rounding, question, outcome.as_ref().ok()) {
                continue;
            }
            let are_exact = rounding.costs.is_none() && !rounding.is_raised;
            let answer =
                with_total(
                    outcome,
                    |cheapest| if are_exact { cheapest.total() } else { self.float_total(cheapest) },
                );
            if matches!(answer, Err(Error::Overflow { .. })) && !Scale::is_float::<C>() {
                let greatest = amount_scale.encode(Scale::greatest::<C>());
                refuse_negative_cycle(
                    &self.rounded(rounding).into_problem(amount_scale, cost_scale),
                    greatest,
                    engines,
                )?;
            }
            return answer;
        }
    }

    fn amounts(&self) -> impl Iterator<Item = C> + Clone {
        self.bounds.distinct().flatten().chain(self.roles.iter().map(|role| role.amount()))
    }

    fn amount_scale(&self) -> Option<Scale> {
        let count = 2 * self.ends.len() + self.roles.len();
        let scale = Scale::within(self.amounts(), MOST_BITS - 2 * bit_length(count)).ok()?;
        // Infinity must stay above what an infinite edge may carry, which is under four times all finite amounts together.
        // `within` has sized it for the distinct amounts only.
        let for_repeats = if Scale::is_float::<C>() { bit_length(self.bounds.repeats) } else { 0 };
        Some(scale.widened(scale.bits + for_repeats + 2, false))
    }

    fn cost_scale(&self) -> Option<Scale> {
        Scale::within(self.costs.iter().copied(), MOST_BITS).ok()
    }

    fn into_problem(self, amount_scale: Scale, cost_scale: Scale) -> CostProblem<'static> {
        let Self { ends, directed, mut bounds, costs, roles } = self;
        bounds.rest.shrink_to_fit();
        CostProblem {
            own_edges: ends.len(),
            alike_edges: bounds.repeats,
            ends,
            directed,
            bounds: Box::new(move |edge| {
                let [lower, upper] = bounds.of(edge);
                Bounds { lower: amount_scale.encode_signed(lower), upper: amount_scale.encode_signed(upper) }
            }),
            cost: Box::new(move |edge| cost_scale.encode_signed(costs[edge])),
            supplies: roles.into_iter().map(|role| role.supply(amount_scale)).collect(),
            amount_scale,
            cost_scale,
        }
    }

    /// Amounts are rounded towards 0. A cost is rounded up in the direction in which its edge is unlimited, so no such cycle turns negative.
    fn rounded(&self, Rounding { amounts, costs, is_raised }: Rounding) -> Self {
        let amount = |amount: C| within_window(amount, amounts, f64::trunc);
        let mut rounded = self.clone();
        for bounds in [&mut rounded.bounds.first].into_iter().chain(&mut rounded.bounds.rest) {
            *bounds = bounds.map(amount);
        }
        for role in &mut rounded.roles {
            if let Role::Supply(own) | Role::Demand(own) = role {
                *own = amount(*own);
            }
        }
        for (edge, cost) in rounded.costs.iter_mut().enumerate() {
            let [along, against] = free_direction(rounded.bounds.of(edge)).map(f64::from);
            if let Some(precision) = Scale::precision::<K>().filter(|_| is_raised) {
                let own = Scale::float(*cost);
                let raise = (along - against) * libm::scalbn(own.abs(), 3 - precision as i32);
                *cost = K::from(own + raise).unwrap_or(*cost);
            }
            *cost = within_window(*cost, costs, if against > along { f64::floor } else { f64::ceil });
        }
        rounded
    }

    /// Moves a window down to what this answer shows to matter. Tells whether one has moved.
    fn narrow(&self, rounding: &mut Rounding, question: &Question, cheapest: Option<&Cheapest>) -> bool {
        let flows = || (0..self.ends.len()).map(|edge| cheapest.map_or(0.0, |cheapest| cheapest.flow(edge)));
        let room = bit_length(self.ends.len() + self.roles.len()) as i32 + 2;
        let lowered = |window: Option<i32>, top: i32| {
            window.filter(|&old| top + room + LEAST_MOVE <= old).map(|_| top + room)
        };

        // An edge that costs more than n times any edge that saves something is on no negative cycle.
        let cost = |edge: usize| Scale::float(self.costs[edge]);
        let may_save = |&(edge, flow): &(usize, f64)| {
            cost(edge) < 0.0 || flow != 0.0 || self.bounds.of(edge)[0] < C::zero()
        };
        let saving = flows().enumerate().filter(may_save).map(|(edge, _)| cost(edge));
        // The top of a window must be a number of the type.
        let least_cost = Scale::float(Scale::greatest::<K>()).recip();
        if let Some(top) = cheapest.and(lowered(rounding.costs, bits_above(saving.chain([least_cost])))) {
            rounding.costs = Some(top);
            return true;
        }

        // No cheapest flow is far from this one, which may lack a unit of the window on each edge.
        let are_limits =
            matches!(question, Question::Supplies { are_limits: true, .. } | Question::Maximum { .. });
        let binding = self.roles.iter().filter(|role| !(are_limits && matches!(role, Role::Supply(_))));
        let least_flows = self
            .bounds
            .distinct()
            .map(|[lower, upper]| Scale::float(lower).max(-Scale::float(upper)).max(0.0));
        let required = least_flows.chain(binding.map(|role| Scale::float(role.amount())));
        let least_amount = Scale::float(Scale::greatest::<C>()).recip().max(rounding.amount_unit());
        let Some(top) = lowered(rounding.amounts, bits_above(required.chain(flows()).chain([least_amount])))
        else {
            return false;
        };
        // The finer flow may need dearer edges.
        (rounding.amounts, rounding.costs) = (Some(top), None);
        true
    }

    /// Of the costs as given, and not as rounded.
    fn float_total(&self, cheapest: &Cheapest) -> Result<K, Error> {
        let mut total = Total::default();
        for (edge, &cost) in (0..).zip(&self.costs) {
            let flow = cheapest.solution.flow(edge);
            if flow != Wide::ZERO {
                total.add_float_product(if self.directed { flow } else { flow.abs() }, Scale::float(cost));
            }
        }
        total.decode(cheapest.amount_scale.exponent() + Total::FLOAT_EXPONENT)
    }
}

/// Whether an edge is unlimited along its direction, and against it.
fn free_direction<C: Capacity>([lower, upper]: [C; 2]) -> [bool; 2] {
    [upper >= Scale::greatest(), Scale::float(lower) == f64::NEG_INFINITY]
}

fn with_total<K>(
    outcome: Result<Cheapest, (Shortfall, Scale)>,
    total: impl FnOnce(&Cheapest) -> Result<K, Error>,
) -> Result<Answer<K>, Error> {
    Ok(match outcome {
        Ok(cheapest) => Ok(total(&cheapest).map(|total| (cheapest, total))?),
        Err(shortfall) => Err(shortfall),
    })
}

/// No finite one of the `values` reaches 2 to this power.
fn bits_above(values: impl Iterator<Item = f64>) -> i32 {
    libm::ilogb(
        values.filter(|value| value.is_finite()).fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs())),
    ) + 1
}

/// `value` in whole units of the window, and within its top.
fn within_window<C: Capacity>(value: C, window: Option<i32>, round: fn(f64) -> f64) -> C {
    let Some(top) = window.filter(|_| Scale::float(value).is_finite()) else { return value };
    let most = libm::scalbn(1.0, top);
    let units = round(libm::scalbn(Scale::float(value).clamp(-most, most), WINDOW_BITS - top));
    C::from(libm::scalbn(units, top - WINDOW_BITS)).unwrap_or(value)
}

impl Cheapest {
    /// It is negative where it runs against the edge.
    fn flow(&self, edge: usize) -> f64 {
        let flow = self.solution.flow(edge as u32);
        flow.abs().scaled(self.amount_scale.exponent()) * if flow < Wide::ZERO { -1.0 } else { 1.0 }
    }

    fn total<K: Capacity>(&self) -> Result<K, Error> {
        self.solution.cost().decode(self.amount_scale.exponent() + self.cost_scale.exponent())
    }
}
