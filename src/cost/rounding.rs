//! The problems that may need a second run: floats that no integers hold exactly, and unlimited edges that save. A cycle
//! of those may be negative only by the rounding of its costs, or make the total overflow.

use super::amounts::{Amounts, AnyAmounts, cost_scale, encode_costs, free_directions};
use super::engines::Engines;
use super::negative_cycle::refuse_negative_cycle;
use super::problem::{CostProblem, ExactAmounts, ExactCosts};
use super::questions::{Answer, Question};
use super::solution::Cheapest;
use crate::error::Error;
use crate::flow::Role;
use crate::graph::Ends;
use crate::number::{Scalar, Total, Wide, WideExt, bit_length};

/// Rounded floats keep this many bits. At least 54 of them lie below the largest that the answer depends on.
const WINDOW_BITS: i32 = 100;
/// A window moves down only by at least this many bits.
const LEAST_MOVE: i32 = 12;

/// A problem in the floats nearest to the user's numbers, and in integers as far as those are exact.
pub(super) struct Floats {
    pub ends: Vec<Ends>,
    pub directed: bool,
    pub amounts: Amounts<f64>,
    pub costs: Vec<f64>,
    pub exact_amounts: Option<ExactAmounts<'static>>,
    pub exact_costs: Option<ExactCosts<'static>>,
    /// That of the user's type.
    pub greatest_amount: Scalar,
    pub cost_precision: Option<u32>,
}

#[derive(Clone, Copy, Default)]
struct Rounding {
    /// The *windows*: finite amounts, or costs, above 2 to this power count as that power.
    amounts: Option<i32>,
    costs: Option<i32>,
    /// Whether each edge costs 8 `EPSILON` times its size more, in each direction in which it is unlimited.
    is_raised: bool,
}

impl Rounding {
    fn amount_unit(&self) -> f64 {
        self.amounts.map_or(0.0, |top| libm::scalbn(1.0, top - WINDOW_BITS))
    }
}

impl Floats {
    /// `note_total` takes the total cost and the exponent of its unit, and may refuse it.
    pub fn solve(
        &self,
        question: &Question,
        engines: &mut Engines<'_>,
        note_total: &mut dyn FnMut(Total, i32) -> Result<(), Error>,
    ) -> Result<Answer, Error> {
        let amounts = self.exact_amounts.is_none().then(|| bits_above(self.amounts.all()));
        let mut rounding = Rounding { amounts, ..Rounding::default() };
        loop {
            let answer = match engines.answer(self.problem(&mut rounding), question, rounding.amount_unit()) {
                Err(Error::NegativeCycle { .. }) if self.cost_precision.is_some() && !rounding.is_raised => {
                    rounding.is_raised = true;
                    continue;
                }
                answer => answer?,
            };
            if self.narrow(&mut rounding, question, answer.as_ref().ok()) {
                continue;
            }
            let Ok(cheapest) = &answer else { return Ok(answer) };
            let (total, exponent) = match rounding.costs.is_none() && !rounding.is_raised {
                true => (cheapest.solution.cost(), cheapest.cost_scale.exponent()),
                false => (self.float_total(cheapest), Total::FLOAT_EXPONENT),
            };
            let noted = note_total(total, exponent + cheapest.amount_scale.exponent());
            // A negative cycle of edges with the greatest capacity is the likely cause, and the better error.
            if let (Err(Error::Overflow { .. }), Scalar::Integer(greatest)) = (&noted, self.greatest_amount) {
                refuse_negative_cycle(&self.problem(&mut rounding), greatest.into(), engines)?;
            }
            return noted.and(Ok(answer));
        }
    }

    /// Amounts are rounded towards 0. The costs get a window if they need one.
    fn problem(&self, rounding: &mut Rounding) -> CostProblem<'_> {
        let amounts = match &self.exact_amounts {
            Some(exact) => {
                ExactAmounts { bounds: Box::new(&exact.bounds), supplies: exact.supplies.clone(), ..*exact }
            }
            None => {
                let mut amounts =
                    self.amounts.floats(&|amount| within_window(amount, rounding.amounts, f64::trunc));
                // The scale must hold a unit too, by which each amount may be off.
                amounts.roles.push(Role::Supply(rounding.amount_unit()));
                let scale = amounts.scale(self.ends.len()).expect("a window has few bits");
                amounts.roles.pop();
                Box::new(amounts).encode(scale)
            }
        };
        if let Some(exact) = self.exact_costs.as_ref().filter(|_| !rounding.is_raised) {
            let narrow_costs = exact.narrow_costs.clone();
            let costs = ExactCosts { cost: Box::new(&exact.cost), narrow_costs, ..*exact };
            return CostProblem::new(self.ends.clone(), self.directed, amounts, costs);
        }
        loop {
            let [along, against] = [false, true].map(|is_backward| self.rounded_costs(is_backward, rounding));
            if let Some(scale) = cost_scale(&[&along[..], &against].concat()) {
                let problem =
                    CostProblem::new(self.ends.clone(), self.directed, amounts, encode_costs(along, scale));
                return CostProblem { backward_costs: against, ..problem };
            }
            // A raised cost may have one more bit.
            rounding.costs = Some(bits_above(self.costs.iter().copied()) + 1);
        }
    }

    /// Those of flow along each edge, or against it. They are rounded up, so that no cycle turns negative.
    fn rounded_costs(&self, is_backward: bool, rounding: &Rounding) -> Vec<f64> {
        let rounded = |(edge, &cost): (usize, &f64)| {
            let free = free_directions(self.amounts.bounds.of(edge), self.greatest_amount.to_f64());
            let precision =
                self.cost_precision.filter(|_| rounding.is_raised && free[usize::from(is_backward)]);
            let raise = precision.map_or(0.0, |precision| libm::scalbn(cost.abs(), 3 - precision as i32));
            within_window(raise + if is_backward { -cost } else { cost }, rounding.costs, f64::ceil)
        };
        self.costs.iter().enumerate().map(rounded).collect()
    }

    /// Moves a window down to what this answer shows to matter. Tells whether one has moved.
    fn narrow(&self, rounding: &mut Rounding, question: &Question, cheapest: Option<&Cheapest>) -> bool {
        let flows = || (0..self.ends.len()).map(|edge| cheapest.map_or(0.0, |cheapest| cheapest.flow(edge)));
        let room = bit_length(self.ends.len() + self.amounts.roles.len()) as i32 + 2;
        let lowered = |window: Option<i32>, top: i32| {
            window.filter(|&old| top + room + LEAST_MOVE <= old).map(|_| top + room)
        };

        // An edge that costs more than n times any edge that saves something is on no negative cycle.
        let cost = |edge: usize| self.costs[edge];
        let may_save = |&(edge, flow): &(usize, f64)| {
            cost(edge) < 0.0 || flow != 0.0 || self.amounts.bounds.of(edge)[0] < 0.0
        };
        let saving = flows().enumerate().filter(may_save).map(|(edge, _)| cost(edge));
        if let Some(top) = cheapest.and(lowered(rounding.costs, bits_above(saving))) {
            rounding.costs = Some(top);
            return true;
        }

        // No cheapest flow is far from this one, which may lack a unit of the window on each edge.
        let are_limits =
            matches!(question, Question::Supplies { are_limits: true, .. } | Question::Maximum { .. });
        let binding =
            self.amounts.roles.iter().filter(|role| !(are_limits && matches!(role, Role::Supply(_))));
        let least_flows = self.amounts.bounds.listed().map(|[lower, upper]| lower.max(-upper).max(0.0));
        let required = least_flows.chain(binding.map(|role| role.amount()));
        // No window needs to go far below the least number of the type.
        let least_amount = self.greatest_amount.to_f64().recip().max(rounding.amount_unit());
        let Some(top) = lowered(rounding.amounts, bits_above(required.chain(flows()).chain([least_amount])))
        else {
            return false;
        };
        // The finer flow may need dearer edges.
        (rounding.amounts, rounding.costs) = (Some(top), None);
        true
    }

    /// Of the costs as given, and not as rounded.
    fn float_total(&self, cheapest: &Cheapest) -> Total {
        let mut total = Total::default();
        for (edge, &cost) in (0..).zip(&self.costs) {
            let flow = cheapest.solution.flow(edge);
            if flow != Wide::ZERO {
                total.add_float_product(if self.directed { flow } else { flow.abs() }, cost);
            }
        }
        total
    }
}

/// No finite one of the `values` reaches 2 to this power.
fn bits_above(values: impl Iterator<Item = f64>) -> i32 {
    let finite = values.filter(|value| value.is_finite());
    libm::ilogb(finite.fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()))) + 1
}

/// `value` in whole units of the window, and within its top.
fn within_window(value: f64, window: Option<i32>, round: fn(f64) -> f64) -> f64 {
    let Some(top) = window.filter(|_| value.is_finite()) else { return value };
    let most = libm::scalbn(1.0, top);
    libm::scalbn(round(libm::scalbn(value.clamp(-most, most), WINDOW_BITS - top)), top - WINDOW_BITS)
}

impl Cheapest {
    /// It is negative where it runs against the edge.
    fn flow(&self, edge: usize) -> f64 {
        let flow = self.solution.flow(edge as u32);
        flow.abs().scaled(self.amount_scale.exponent()) * if flow < Wide::ZERO { -1.0 } else { 1.0 }
    }
}
