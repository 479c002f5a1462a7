//! Runs the engines on a problem, in the narrowest word that holds it.

use std::sync::Arc;

use super::network::{CostNetwork, Optimum};
use super::problem::{CostProblem, Summary};
use super::scaling::Scaling;
use super::simplex::Simplex;
use super::solution::{AnySolution, Solution};
use super::{CostEngine, CostStats};
use crate::engine::Status;
use crate::error::Error;
use crate::flow::unsent;
use crate::number::{Signed, Wide};
use crate::progress::{Monitor, Stage};

pub(super) struct Engines<'a> {
    /// The user's choice, if any.
    pub engine: Option<CostEngine>,
    pub monitor: Monitor<'a>,
    pub stats: CostStats,
}

/// A cheapest flow, or the problem back if it has no flow.
pub(super) enum Outcome<'a> {
    Solved(Arc<dyn AnySolution>),
    Infeasible(CostProblem<'a>),
}

impl Engines<'_> {
    /// No cycle of infinite capacity may have a negative cost.
    pub fn solve<'p>(&mut self, problem: CostProblem<'p>, summary: Summary) -> Result<Outcome<'p>, Error> {
        match problem.word_bits(&summary) {
            _ if !summary.is_balanced => Ok(Outcome::Infeasible(problem)),
            ..=63 => self.solve_in::<i64>(problem, summary),
            64..=127 => self.solve_in::<i128>(problem, summary),
            _ => self.solve_in::<Wide>(problem, summary),
        }
    }

    fn solve_in<'p, T: Signed>(
        &mut self,
        mut problem: CostProblem<'p>,
        summary: Summary,
    ) -> Result<Outcome<'p>, Error> {
        let features = summary.features;
        if self.engine.map_or(!features.suits_scaling(), |engine| engine == CostEngine::Simplex) {
            let network = problem.take_network::<T>(&summary);
            let may_stop = self.engine.is_none();
            let should_stop = |simplex: &Simplex<T>| {
                may_stop
                    && features
                        .stops_simplex(simplex.work(), simplex.full_arcs(), || simplex.improving_arcs())
            };
            match self.run_simplex(&network, features.pivots_between_checks(), &should_stop)? {
                Some(simplex) if simplex.is_feasible() => {
                    let optimum = simplex.into_optimum(network);
                    return Ok(Outcome::Solved(Arc::new(Solution::new(
                        optimum,
                        problem.bases(&summary),
                        summary,
                    ))));
                }
                Some(_) => {
                    problem.restore(network.ends, &summary);
                    return Ok(Outcome::Infeasible(problem));
                }
                // Its flow is dropped, since the first phase of cost scaling would undo most of it.
                None => problem.restore(network.ends, &summary),
            }
        }
        if !self.is_feasible(&mut problem, &summary)? {
            return Ok(Outcome::Infeasible(problem));
        }
        let (network, bases) = (problem.take_network::<T>(&summary), problem.bases(&summary));
        // Memory peaks in cost scaling.
        drop(problem);
        Ok(Outcome::Solved(Arc::new(Solution::new(self.run_scaling(network)?, bases, summary))))
    }

    /// Asks `should_stop` after every `interval` pivots, and returns `None` if it says so.
    fn run_simplex<T: Signed>(
        &mut self,
        network: &CostNetwork<T>,
        interval: u64,
        should_stop: &dyn Fn(&Simplex<T>) -> bool,
    ) -> Result<Option<Simplex<T>>, Error> {
        self.monitor.report(Stage::NetworkSimplex, 0, None)?;
        let mut simplex = Simplex::new(network);
        let status = loop {
            let status = simplex.advance(network, interval, &mut self.monitor)?;
            if status == Status::Done || should_stop(&simplex) {
                break status;
            }
        };
        self.stats.engine = CostEngine::Simplex;
        self.stats.pivots += simplex.pivots;
        self.stats.simplex_work += simplex.work();
        Ok((status == Status::Done).then_some(simplex))
    }

    /// If its potentials fall out of the range of `T`, the simplex takes over, whose potentials cannot.
    fn run_scaling<T: Signed>(&mut self, network: CostNetwork<T>) -> Result<Optimum<T>, Error> {
        let mut scaling = Scaling::new(&network);
        let status = scaling.advance(&mut self.monitor)?;
        self.stats.engine = CostEngine::Scaling;
        self.stats.phases += scaling.phases;
        self.stats.refined_phases += scaling.refined_phases;
        self.stats.scaling_work += scaling.work();
        if status == Status::Done {
            return Ok(scaling.into_optimum(network));
        }
        drop(scaling);
        let simplex = self.run_simplex(&network, u64::MAX, &|_| false)?;
        Ok(simplex.expect("nothing stops it").into_optimum(network))
    }

    /// Cost scaling needs a feasible problem. This tests that by a maximum flow.
    fn is_feasible(&mut self, problem: &mut CostProblem<'_>, summary: &Summary) -> Result<bool, Error> {
        if summary.features.terminals == 0 {
            return Ok(true);
        }
        let (edge_count, mut ends) = (problem.ends.len(), problem.take_arcs(summary));
        let capacity = |arc: usize| {
            let arc_data = match arc.checked_sub(edge_count) {
                None => problem.arcs_of(arc).forward,
                Some(rank) => {
                    problem.arcs_of(summary.backward_edges[rank] as usize).backward.expect("it is listed")
                }
            };
            arc_data.capacity.unwrap_or(Wide::MAX)
        };
        let left = unsent(&mut ends, true, &capacity, &summary.supplies, &mut self.monitor)?;
        problem.restore(ends, summary);
        Ok(left == Wide::ZERO)
    }
}
