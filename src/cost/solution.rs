//! A cheapest flow, by the edges of its problem.

use std::sync::{Arc, OnceLock};

use super::network::Optimum;
use super::problem::CostProblem;
use crate::graph::Ends;
use crate::number::{Scale, Signed, Total, Wide};

/// A cheapest flow, and its scales.
#[derive(Clone)]
pub(super) struct Cheapest {
    pub solution: Arc<dyn AnySolution>,
    pub amount_scale: Scale,
    pub cost_scale: Scale,
    /// That of a maximum flow.
    pub value: Wide,
}

impl Cheapest {
    pub fn new<T: Signed>(
        problem: &CostProblem<'_>,
        optimum: Optimum<T>,
        bases: Vec<T>,
        backward_edges: Vec<u32>,
    ) -> Self {
        let solution = Arc::new(Solution { optimum, bases, backward_edges, potentials: OnceLock::new() });
        Self {
            solution,
            amount_scale: problem.amount_scale,
            cost_scale: problem.cost_scale,
            value: Wide::ZERO,
        }
    }
}

/// A [`Solution`], whatever its word.
pub(super) trait AnySolution: Send + Sync {
    fn ends(&self, edge: u32) -> Ends;

    /// It is negative where it runs against the edge.
    fn flow(&self, edge: u32) -> Wide;

    fn cost(&self) -> Total;

    /// The first call takes a search of the whole network.
    fn potential(&self, node: u32) -> Wide;
}

struct Solution<T> {
    optimum: Optimum<T>,
    /// By edge, or empty if all are 0.
    bases: Vec<T>,
    backward_edges: Vec<u32>,
    potentials: OnceLock<Vec<T>>,
}

impl<T: Signed> AnySolution for Solution<T> {
    fn ends(&self, edge: u32) -> Ends {
        self.optimum.ends[edge as usize]
    }

    fn flow(&self, edge: u32) -> Wide {
        let (forward, backward) =
            self.optimum.flows.split_at(self.optimum.flows.len() - self.backward_edges.len());
        let against = self.backward_edges.binary_search(&edge).map_or(T::ZERO, |rank| backward[rank]);
        let base = self.bases.get(edge as usize).copied().unwrap_or(T::ZERO);
        (base + forward[edge as usize] - against).to_wide()
    }

    fn cost(&self) -> Total {
        let (mut total, Optimum { flows, costs, .. }) = (Total::default(), &self.optimum);
        for (&amount, &cost) in flows.iter().zip(costs).chain(self.bases.iter().zip(costs)) {
            if amount != T::ZERO {
                total.add_product(amount.to_wide(), cost.to_wide());
            }
        }
        total
    }

    fn potential(&self, node: u32) -> Wide {
        self.potentials.get_or_init(|| self.optimum.least_potentials())[node as usize].to_wide()
    }
}
