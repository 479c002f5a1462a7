//! Finds a cycle of negative cost whose capacity is infinite, so that the total cost has no lower bound.
//!
//! The infinite arcs get a capacity of 1. In their cheapest circulation no arc with flow has a positive reduced cost. So if
//! one has a negative reduced cost, any cycle of the circulation through it is negative. If none has, no cycle is.

use super::engines::{Engines, Outcome};
use super::problem::{CostProblem, EdgeArcs};
use crate::error::{EdgeName, Error};
use crate::flow::Bounds;
use crate::graph::{Csr, Ends, NONE};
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
    let circulation = CostProblem {
        ends: arcs.iter().map(|arc| arc.ends).collect(),
        own_edges: arcs.len(),
        directed: true,
        bounds: Box::new(|_| Bounds { lower: Wide::ZERO, upper: Wide::ONE }),
        cost: Box::new(|arc| arcs[arc].cost),
        alike_edges: arcs.len(),
        supplies: vec![Wide::ZERO; problem.supplies.len()],
        amount_scale: Scale::exact(&[1u8]),
        cost_scale: problem.cost_scale,
    };
    let summary = circulation.summary()?;
    let Outcome::Solved(flow) = engines.solve(circulation, summary)? else {
        unreachable!("nothing has to flow")
    };

    let used = (0..arcs.len() as u32).filter(|&arc| flow.flow(arc) > Wide::ZERO);
    let is_negative = |&arc: &u32| {
        let InfiniteArc { ends, cost, .. } = arcs[arc as usize];
        cost + flow.potential(ends.tail) < flow.potential(ends.head)
    };
    let Some(first) = used.clone().find(is_negative) else { return Ok(()) };
    let entering = Csr::new(problem.supplies.len(), used.map(|arc| (arcs[arc as usize].ends.head, arc)));
    let name = |arc: u32| {
        let position = arcs[arc as usize].edge;
        let Ends { tail, head } = problem.ends[position];
        EdgeName { position, source: tail as usize, target: head as usize }
    };
    Err(Error::NegativeCycle {
        edges: cycle_through(first, &arcs, &entering).into_iter().map(name).collect(),
    })
}

/// A shortest cycle that starts with the arc `first`, by a search backwards from its tail.
fn cycle_through(first: u32, arcs: &[InfiniteArc], entering: &Csr<u32>) -> Vec<u32> {
    let start = arcs[first as usize].ends.tail;
    let (mut next_arcs, mut queue, mut position) = (vec![NONE; entering.row_count()], vec![start], 0);
    next_arcs[start as usize] = first;
    while let Some(&node) = queue.get(position) {
        position += 1;
        for &arc in entering.row(node) {
            let tail = arcs[arc as usize].ends.tail;
            if next_arcs[tail as usize] == NONE {
                next_arcs[tail as usize] = arc;
                queue.push(tail);
            }
        }
    }
    let next =
        |&arc: &u32| Some(next_arcs[arcs[arc as usize].ends.head as usize]).filter(|&next| next != first);
    std::iter::successors(Some(first), next).collect()
}
