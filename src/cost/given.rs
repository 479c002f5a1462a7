//! A problem in the user's numbers.

use super::amounts::{AnyAmounts, cost_scale, encode_costs};
use super::engines::Engines;
use super::problem::CostProblem;
use super::questions::{Answer, Question};
use super::rounding::Floats;
use crate::error::Error;
use crate::graph::Ends;
use crate::number::{Capacity, Scale, Total};

pub(super) struct Given<K> {
    pub ends: Vec<Ends>,
    pub directed: bool,
    pub amounts: Box<dyn AnyAmounts>,
    pub costs: Vec<K>,
}

impl<K: Capacity> Given<K> {
    /// The total cost is 0 unless there is a flow.
    pub fn solve(self, question: &Question, engines: &mut Engines<'_>) -> Result<(Answer, K), Error> {
        let Self { ends, directed, amounts, costs } = self;
        let saves = |edge: usize| [costs[edge] < K::zero(), costs[edge] > K::zero()];
        let mut cost = K::zero();
        let mut note_total = |total: Total, exponent: i32| total.decode(exponent).map(|total| cost = total);
        let answer = match (amounts.scale(ends.len()), cost_scale(&costs)) {
            (Some(amount_scale), Some(cost_scale)) if !amounts.saves_without_limit(&saves, ends.len()) => {
                let (amounts, costs) = (amounts.encode(amount_scale), encode_costs(costs, cost_scale));
                let answer =
                    engines.answer(CostProblem::new(ends, directed, amounts, costs), question, 0.0)?;
                if let Ok(cheapest) = &answer {
                    let exponent = cheapest.amount_scale.exponent() + cost_scale.exponent();
                    note_total(cheapest.solution.cost(), exponent)?;
                }
                answer
            }
            (amount_scale, cost_scale) => Floats {
                ends,
                directed,
                amounts: amounts.floats(&|amount| amount),
                costs: costs.iter().map(|&cost| Scale::float(cost)).collect(),
                greatest_amount: amounts.greatest(),
                exact_amounts: amount_scale.map(|scale| amounts.encode(scale)),
                exact_costs: cost_scale.map(|scale| encode_costs(costs, scale)),
                cost_precision: Scale::precision::<K>(),
            }
            .solve(question, engines, &mut note_total)?,
        };
        Ok((answer, cost))
    }
}
