//! Finds a cycle of negative cost whose capacity is infinite, so that the total cost has no lower bound.
//!
//! The infinite arcs get a capacity of 1. In their cheapest circulation no arc with flow has a positive reduced cost. So if
//! one has a negative reduced cost, any cycle of the circulation through it is negative. If none has, no cycle is.

use super::engines::Engines;
use super::problem::{CostProblem, EdgeArcs, ExactAmounts, ExactCosts};
use crate::error::{EdgeName, Error};
use crate::flow::{Bounds, FlowArc, paths_between};
use crate::graph::Ends;
use crate::number::{Scale, Wide};

/// An arc of infinite capacity.
struct InfiniteArc {
    edge: usize,
    ends: Ends,
    cost: Wide,
}

/// An edge whose upper bound is `unlimited` counts as infinite too.
pub(super) fn refuse_negative_cycle(
    problem: &CostProblem<'_>,
    unlimited: Wide,
    engines: &mut Engines<'_>,
) -> Result<(), Error> {
    let mut arcs = Vec::new();
    for (edge, &ends) in problem.ends.iter().enumerate() {
        let EdgeArcs { mut forward, backward, base } = problem.arcs_of(edge);
        forward.capacity.take_if(|capacity| base + *capacity == unlimited);
        let both_ways =
            [(ends, forward)].into_iter().chain(backward.map(|backward| (ends.reversed(), backward)));
        let infinite = both_ways.filter(|(_, arc_data)| arc_data.capacity.is_none());
        arcs.extend(infinite.map(|(ends, arc_data)| InfiniteArc { edge, ends, cost: arc_data.cost }));
    }
    let amounts = ExactAmounts {
        scale: Scale::exact(&[1u8]),
        bounds: Box::new(|_| Bounds { lower: Wide::ZERO, upper: Wide::ONE }),
        alike_edges: arcs.len(),
        supplies: vec![Wide::ZERO; problem.supplies.len()],
    };
    let cost = Box::new(|arc: usize| arcs[arc].cost);
    let costs = ExactCosts { scale: problem.cost_scale, cost, narrow_costs: Vec::new() };
    let mut circulation = CostProblem::new(arcs.iter().map(|arc| arc.ends).collect(), true, amounts, costs);
    let summary = circulation.summary()?;
    let flow = engines.solve(&mut circulation, summary)?.expect("nothing has to flow").solution;

    let used = (0..arcs.len() as u32).filter(|&arc| flow.flow(arc) > Wide::ZERO);
    let is_negative = |&arc: &u32| {
        let InfiniteArc { ends, cost, .. } = arcs[arc as usize];
        cost + flow.potential(ends.tail) < flow.potential(ends.head)
    };
    let Some(first) = used.clone().find(is_negative) else { return Ok(()) };
    let unit = |arc: u32| FlowArc { edge: arc, ends: arcs[arc as usize].ends, amount: Wide::ONE };
    let (others, back) = (used.filter(|&arc| arc != first).map(unit).collect(), unit(first).ends.reversed());
    let rest = paths_between(problem.supplies.len(), others, back, Wide::ONE).next().expect("it circulates");
    let name = |&arc: &u32| {
        let position = arcs[arc as usize].edge;
        let Ends { tail, head } = problem.ends[position];
        EdgeName { position, source: tail as usize, target: head as usize }
    };
    Err(Error::NegativeCycle { edges: [first].iter().chain(rest.edges()).map(name).collect() })
}
