//! The questions about costs, each turned into supplies and demands.

use super::assignment::Shape;
use super::engines::{Engines, Supplies};
use super::negative_cycle::refuse_negative_cycle;
use super::problem::CostProblem;
use super::solution::Cheapest;
use crate::error::Error;
use crate::flow::{Problem, Shortfall, Tolerance, unsent};
use crate::graph::{Bits, Ends};
use crate::number::{Scale, Wide};

pub(super) enum Question {
    /// Floats have a `tolerance`, within which a shortfall counts as met.
    Supplies { tolerance: Option<Tolerance>, are_limits: bool },
    /// No edge has a lower bound. The supply of the source is the limit, if it `has_limit`.
    Maximum { terminals: Ends, has_limit: bool },
    /// Each edge leads from one of the `rows`, or else is closed. Unless rows `may_stay_single`, all can be matched.
    Matching { rows: Bits, may_stay_single: bool },
}

/// A cheapest flow, or why there is none, on the scale of the amounts.
pub(super) type Answer = Result<Cheapest, (Shortfall, Scale)>;

impl Engines<'_> {
    /// The amounts may have been rounded to multiples of `unit`.
    pub fn answer(
        &mut self,
        problem: CostProblem<'_>,
        question: &Question,
        unit: f64,
    ) -> Result<Answer, Error> {
        let (scale, node_count) = (problem.amount_scale, problem.supplies.len());
        let may_fail = matches!(question, Question::Supplies { .. });
        self.supplies = if may_fail { Supplies::Untested } else { Supplies::Feasible };
        self.is_after_auction = false;
        let outcome = match *question {
            Question::Supplies { mut tolerance, are_limits } => {
                tolerance.iter_mut().for_each(|tolerance| tolerance.unit = unit);
                self.cheapest_flow(if are_limits { with_hub(problem)? } else { problem }, tolerance)?
            }
            Question::Maximum { terminals, has_limit } => {
                Ok(self.cheapest_maximum_flow(problem, terminals, has_limit)?)
            }
            Question::Matching { ref rows, may_stay_single } => {
                Ok(self.cheapest_matching(problem, rows, may_stay_single)?)
            }
        };
        Ok(outcome.map_err(|shortfall| (shortfall.without(node_count as u32), scale)))
    }

    fn cheapest_flow(
        &mut self,
        mut problem: CostProblem<'_>,
        tolerance: Option<Tolerance>,
    ) -> Result<Result<Cheapest, Shortfall>, Error> {
        // Otherwise the engines would have to fill the hub's edges one by one.
        let is_turned = is_hub_busy(&problem);
        if is_turned {
            turn_hub_edges(&mut problem);
        }
        if let Some(shape) = Shape::square(&problem.supplies) {
            if let Some(cheapest) = self.assign(&mut problem, &shape)? {
                return Ok(Ok(cheapest));
            }
        }
        let summary = problem.summary()?;
        if summary.has_infinite_negative_arc {
            refuse_negative_cycle(&problem, Wide::MAX, self)?;
        }
        if let Some(cheapest) = self.solve(&mut problem, summary)? {
            return Ok(Ok(cheapest));
        }
        if is_turned {
            // Each float has its tolerance as it was given.
            turn_hub_edges(&mut problem);
        }
        let CostProblem { ends, directed, bounds, supplies, amount_scale, .. } = problem;
        let bounded = Problem { ends: &ends, directed, bounds: &bounds, supplies };
        // Only a feasible problem comes back to the engines.
        let known = match std::mem::replace(&mut self.supplies, Supplies::Feasible) {
            Supplies::Short(shortfall) => Some(shortfall),
            _ => None,
        };
        let near = match bounded.solve_or_tolerate(amount_scale, tolerance, known, &mut self.monitor)? {
            Ok(near) => near,
            Err(shortfall) => return Ok(Err(shortfall)),
        };
        // The net outflows of the approximate flow replace the supplies, since they can be met exactly.
        let mut supplies = vec![Wide::ZERO; bounded.supplies.len()];
        for (&Ends { tail, head }, flow) in ends.iter().zip(near.flows) {
            supplies[tail as usize] += flow;
            supplies[head as usize] -= flow;
        }
        let bounds = Box::new(move |edge| bounds(edge).refined(amount_scale, near.scale));
        self.cheapest_flow(CostProblem { ends, bounds, supplies, amount_scale: near.scale, ..problem }, None)
    }

    fn cheapest_maximum_flow(
        &mut self,
        mut problem: CostProblem<'_>,
        Ends { tail: source, head: sink }: Ends,
        has_limit: bool,
    ) -> Result<Cheapest, Error> {
        let limit = if has_limit { problem.supplies[source as usize] } else { Wide::MAX };
        let capacity = |edge: usize| (problem.bounds)(edge).upper;
        let at_source = (0..problem.ends.len()).filter(|&edge| {
            problem.ends[edge].tail == source || !problem.directed && problem.ends[edge].head == source
        });
        let offered = at_source.map(capacity).sum::<Wide>().min(limit);
        (problem.supplies[source as usize], problem.supplies[sink as usize]) = (offered, -offered);
        let left =
            unsent(&mut problem.ends, problem.directed, &capacity, &problem.supplies, &mut self.monitor)?;
        let value = offered - left.map_or(Wide::ZERO, |left| left.amount);
        if problem.amount_scale.is_infinite(value) {
            return Err(Error::Unbounded);
        }
        (problem.supplies[source as usize], problem.supplies[sink as usize]) = (value, -value);
        Ok(Cheapest { value, ..self.cheapest_of_feasible(problem)? })
    }

    fn cheapest_matching(
        &mut self,
        mut problem: CostProblem<'_>,
        rows: &Bits,
        may_stay_single: bool,
    ) -> Result<Cheapest, Error> {
        if may_stay_single {
            // Each row gets a column of its own, for nothing.
            let columns = problem.supplies.len() as u32..;
            let own_columns = rows.iter().zip(columns).map(|(tail, head)| (Ends { tail, head }, Wide::ONE));
            problem = problem.with_free_edges(own_columns.collect(), rows.count())?;
        }
        let (mut columns, mut is_open) = (Bits::new(problem.supplies.len()), false);
        for (edge, ends) in problem.ends.iter().enumerate() {
            if edge == 0 || edge >= problem.alike_edges {
                is_open = (problem.bounds)(edge).upper > Wide::ZERO;
            }
            if is_open {
                columns.insert(ends.head);
            }
        }
        let hub = problem.supplies.len() as u32;
        let shape = Shape::of_matching(rows.clone(), columns.clone());
        if let Some(cheapest) = self.assign(&mut problem, &shape)? {
            return Ok(cheapest);
        }
        let mut problem = problem
            .with_free_edges(columns.iter().map(|tail| (Ends { tail, head: hub }, Wide::ONE)).collect(), 1)?;
        rows.iter().for_each(|row| problem.supplies[row as usize] = Wide::ONE);
        problem.supplies[hub as usize] = -Wide::from(rows.count() as u64);
        self.cheapest_of_feasible(problem)
    }

    fn cheapest_of_feasible(&mut self, problem: CostProblem<'_>) -> Result<Cheapest, Error> {
        Ok(self
            .cheapest_flow(problem, None)?
            .unwrap_or_else(|_| unreachable!("a maximum flow has met these supplies")))
    }
}

/// One more node, the *hub*, supplies all that is demanded, over edges as wide as the supplies were. No flow needs to enter
/// it, so a test for feasibility may take those edges for undirected.
fn with_hub(mut problem: CostProblem<'_>) -> Result<CostProblem<'_>, Error> {
    let hub = problem.supplies.len() as u32;
    let suppliers = (0..hub).zip(&mut problem.supplies).filter(|(_, supply)| **supply > Wide::ZERO);
    let edges = suppliers
        .map(|(head, supply)| (Ends { tail: hub, head }, std::mem::replace(supply, Wide::ZERO)))
        .collect();
    let mut problem = problem.with_free_edges(edges, 1)?;
    problem.supplies[hub as usize] = -problem.supplies.iter().copied().sum::<Wide>();
    Ok(problem)
}

/// Whether there is a hub that must send over half of what its edges can carry.
fn is_hub_busy(problem: &CostProblem<'_>) -> bool {
    let limits = (problem.own_edges..problem.ends.len()).map(|edge| (problem.bounds)(edge).upper);
    let (limit, demand) = (limits.sum::<Wide>(), problem.supplies.last().copied().unwrap_or(Wide::ZERO));
    limit > Wide::ZERO && limit - demand < demand
}

/// Fills the edges of the hub and reverses them, so that they carry what the suppliers keep. A second call undoes it.
fn turn_hub_edges(problem: &mut CostProblem<'_>) {
    for edge in problem.own_edges..problem.ends.len() {
        let (ends, limit) = (problem.ends[edge], (problem.bounds)(edge).upper);
        problem.supplies[ends.tail as usize] -= limit;
        problem.supplies[ends.head as usize] += limit;
        problem.ends[edge] = ends.reversed();
    }
}
