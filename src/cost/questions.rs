//! The questions about costs, each turned into supplies and demands.

use std::sync::Arc;

use super::engines::{Engines, Outcome};
use super::negative_cycle::refuse_negative_cycle;
use super::problem::{BoundsAndCost, CostProblem};
use super::solution::AnySolution;
use crate::error::Error;
use crate::flow::{Bounds, Problem, Shortfall, Tolerance, unsent};
use crate::graph::{Bits, Ends, check_count};
use crate::number::{Scale, Wide};

/// A cheapest flow, and the scale of its amounts.
pub(super) struct Cheapest {
    pub solution: Arc<dyn AnySolution>,
    pub amount_scale: Scale,
}

impl Engines<'_> {
    /// Floats have a `tolerance`, within which a shortfall counts as met.
    pub fn cheapest_flow(
        &mut self,
        problem: CostProblem<'_>,
        tolerance: Option<Tolerance>,
    ) -> Result<Result<Cheapest, Shortfall>, Error> {
        let (amount_scale, summary) = (problem.amount_scale, problem.summary()?);
        if summary.has_infinite_negative_arc {
            refuse_negative_cycle(&problem, self)?;
        }
        let problem = match self.solve(problem, summary)? {
            Outcome::Solved(solution) => return Ok(Ok(Cheapest { solution, amount_scale })),
            Outcome::Infeasible(problem) => problem,
        };
        let CostProblem { ends, directed, bounds_and_cost, supplies, cost_scale, .. } = problem;
        let bounded =
            Problem { ends: &ends, directed, bounds: &|edge| bounds_and_cost(edge).bounds, supplies };
        let near = match bounded.solve_or_tolerate(amount_scale, tolerance, &mut self.monitor)? {
            Ok(near) => near,
            Err(shortfall) => return Ok(Err(shortfall)),
        };
        // The net outflows of the approximate flow replace the supplies, since they can be met exactly.
        let mut supplies = vec![Wide::ZERO; bounded.supplies.len()];
        for (&Ends { tail, head }, flow) in ends.iter().zip(near.flows) {
            supplies[tail as usize] += flow;
            supplies[head as usize] -= flow;
        }
        let finer = |edge: usize| {
            let BoundsAndCost { bounds, cost } = bounds_and_cost(edge);
            BoundsAndCost { bounds: bounds.refined(amount_scale, near.scale), cost }
        };
        let bounds_and_cost = Box::new(finer);
        self.cheapest_flow(
            CostProblem { ends, directed, bounds_and_cost, supplies, amount_scale: near.scale, cost_scale },
            None,
        )
    }

    /// Sends as much as fits from `source` to `sink`, up to `limit`. No edge of `problem` has a lower bound. Returns the
    /// flow and its value.
    pub fn cheapest_maximum_flow(
        &mut self,
        mut problem: CostProblem<'_>,
        [source, sink]: [u32; 2],
        limit: Wide,
    ) -> Result<(Cheapest, Wide), Error> {
        let capacity = |edge: usize| (problem.bounds_and_cost)(edge).bounds.upper;
        let at_source = (0..problem.ends.len()).filter(|&edge| {
            problem.ends[edge].tail == source || !problem.directed && problem.ends[edge].head == source
        });
        let offered = at_source.fold(Wide::ZERO, |sum, edge| sum + capacity(edge)).min(limit);
        (problem.supplies[source as usize], problem.supplies[sink as usize]) = (offered, -offered);
        let value = offered
            - unsent(&mut problem.ends, problem.directed, &capacity, &problem.supplies, &mut self.monitor)?;
        if problem.amount_scale.is_infinite(value) {
            return Err(Error::Unbounded);
        }
        (problem.supplies[source as usize], problem.supplies[sink as usize]) = (value, -value);
        Ok((self.cheapest_of_feasible(problem)?, value))
    }

    /// The cheapest matching with `size` edges, which lead from the `left` nodes to the others.
    pub fn cheapest_matching(
        &mut self,
        edges: &[Ends],
        left: &Bits,
        node_count: usize,
        size: usize,
        cost: &dyn Fn(usize) -> Wide,
        cost_scale: Scale,
    ) -> Result<Cheapest, Error> {
        let (mut ends, mut supplies) = (edges.to_vec(), vec![Wide::ZERO; node_count + 2]);
        let touched = Bits::of(node_count, edges.iter().flat_map(|ends| [ends.tail, ends.head]));
        for (hub, is_left) in [(node_count as u32, true), (node_count as u32 + 1, false)] {
            let side: Vec<u32> = touched.iter().filter(|&node| left.contains(node) == is_left).collect();
            let signed =
                |amount: usize| Wide::from_i128(if is_left { amount as i128 } else { -(amount as i128) });
            // If a whole side is matched, it needs no hub to choose among its nodes.
            if side.len() == size {
                side.iter().for_each(|&node| supplies[node as usize] = signed(1));
            } else {
                supplies[hub as usize] = signed(size);
                let from_hub = side.iter().map(|&node| Ends { tail: hub, head: node });
                ends.extend(from_hub.map(|ends| if is_left { ends } else { ends.reversed() }));
            }
        }
        check_count(supplies.len(), "nodes")?;
        let bounds = Bounds { lower: Wide::ZERO, upper: Wide::ONE };
        let bounds_and_cost = Box::new(|edge| BoundsAndCost {
            bounds,
            cost: if edge < edges.len() { cost(edge) } else { Wide::ZERO },
        });
        let amount_scale = Scale::exact(&[1u8]);
        self.cheapest_of_feasible(CostProblem {
            ends,
            directed: true,
            bounds_and_cost,
            supplies,
            amount_scale,
            cost_scale,
        })
    }

    fn cheapest_of_feasible(&mut self, problem: CostProblem<'_>) -> Result<Cheapest, Error> {
        Ok(self
            .cheapest_flow(problem, None)?
            .unwrap_or_else(|_| unreachable!("a maximum flow has met these supplies")))
    }
}
