//! Runs the engines on a problem, in the narrowest word that holds it.

use std::sync::Arc;

use super::forced::Forced;
use super::network::{CostNetwork, Optimum};
use super::problem::{CostProblem, Summary};
use super::scaling::Scaling;
use super::simplex::Simplex;
use super::solution::{AnySolution, Solution};
use super::{CostEngine, CostStats};
use crate::engine::Status;
use crate::error::Error;
use crate::flow::unsent;
use crate::graph::Ends;
use crate::number::{Signed, Wide};
use crate::policy::costs::CostFeatures;
use crate::progress::{Monitor, Stage};

#[derive(Default)]
pub(super) struct Engines<'a> {
    /// The user's choice, if any.
    pub engine: Option<CostEngine>,
    pub monitor: Monitor<'a>,
    pub stats: CostStats,
    /// Whether the supplies of the present question can be met, once that is known.
    pub feasibility: Option<bool>,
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
            _ if !summary.is_balanced
                || self.feasibility == Some(false) && summary.features.terminals > 0 =>
            {
                Ok(Outcome::Infeasible(problem))
            }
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
        let mut network = problem.take_network::<T>(&summary);
        let forced = Forced::take(&mut network, summary.features.fewest_forced_nodes());
        let features = CostFeatures { arcs: network.ends.len(), ..summary.features };
        self.stats.forced_arcs += forced.as_ref().map_or(0, Forced::arc_count) as u64;
        let bases = problem.bases(&summary);
        let finished = match forced.as_ref().is_none_or(|forced| forced.is_feasible) {
            true => self.take_turns(&mut network, features, &mut || problem.forget())?,
            false => None,
        };
        let Some(optimum) = finished else {
            let ends = if let Some(forced) = forced { forced.all_ends(network.ends) } else { network.ends };
            problem.ends = ends;
            problem.ends.truncate(summary.features.arcs - summary.backward_edges.len());
            return Ok(Outcome::Infeasible(problem));
        };
        let optimum = if let Some(forced) = forced { forced.complete(optimum) } else { optimum };
        Ok(Outcome::Solved(Arc::new(Solution::new(optimum, bases, summary.backward_edges))))
    }

    /// The flow of the engine that has finished first, which takes the `network`, or `None` if there is no flow. It calls
    /// `make_room` once it knows that there is one, before an engine takes its memory.
    fn take_turns<T: Signed>(
        &mut self,
        network: &mut CostNetwork<T>,
        features: CostFeatures,
        make_room: &mut dyn FnMut(),
    ) -> Result<Option<Optimum<T>>, Error> {
        let may_choose = !self.engine.is_some_and(CostEngine::is_general);
        let mut is_scaling = if may_choose {
            features.starts_with_scaling()
        } else {
            self.engine == Some(CostEngine::Scaling)
        };
        if self.feasibility == Some(true) {
            make_room();
        }
        let (mut simplex, mut scaling) = (None::<Simplex<T>>, None::<Scaling<T>>);
        let engine = loop {
            if is_scaling && scaling.is_none() {
                let is_met = simplex.as_ref().is_some_and(Simplex::meets_supplies);
                if !is_met && !self.has_flow(network)? {
                    break None;
                }
                make_room();
                scaling = Some(Scaling::new(network));
            }
            if let Some(scaling) = &mut scaling {
                let allowance = |phases: u64| match &simplex {
                    _ if !may_choose => u64::MAX,
                    Some(simplex)
                        if simplex.rounds > 0
                            && features.favours_rounds(network.cost_bits, simplex.full_arcs()) =>
                    {
                        features.scaling_work(0, simplex.work())
                    }
                    _ => features.scaling_work(phases.max(1), simplex.as_ref().map_or(0, Simplex::work)),
                };
                if scaling.advance(&allowance, &mut self.monitor)? == Status::Done {
                    break Some(CostEngine::Scaling);
                }
            }
            if simplex.is_none() {
                self.monitor.report(Stage::NetworkSimplex, 0, None)?;
            }
            let simplex = simplex.get_or_insert_with(|| Simplex::new(network, features));
            if simplex.advance(network, features, &mut self.monitor)? == Status::Done {
                break simplex.meets_supplies().then_some(CostEngine::Simplex);
            }
            is_scaling |= may_choose && simplex.is_slow;
        };
        if let Some(simplex) = &simplex {
            self.stats.pivots += simplex.pivots;
            self.stats.rounds += simplex.rounds;
            self.stats.simplex_work += simplex.work();
        }
        if let Some(scaling) = &scaling {
            self.stats.phases += scaling.phases;
            self.stats.refined_phases += scaling.refined_phases;
            self.stats.scaling_work += scaling.work();
        }
        self.stats.engine = engine.unwrap_or(self.stats.engine);
        Ok(match engine {
            Some(CostEngine::Scaling) => scaling.map(|scaling| scaling.into_optimum(std::mem::take(network))),
            _ => engine.and(simplex).map(|simplex| simplex.into_optimum(std::mem::take(network))),
        })
    }

    fn has_flow<T: Signed>(&mut self, network: &mut CostNetwork<T>) -> Result<bool, Error> {
        let CostNetwork { ends, capacities, supplies, .. } = network;
        let supplies: Vec<Wide> = supplies.iter().map(|supply| supply.to_wide()).collect();
        Ok(supplies.iter().all(|&supply| supply == Wide::ZERO)
            || self.is_feasible(ends, &|arc| capacities[arc].to_wide(), &supplies)?)
    }

    /// Cost scaling and the auction never end without a flow. This tests for one by a maximum flow, unless that is known.
    pub fn is_feasible(
        &mut self,
        ends: &mut Vec<Ends>,
        capacity: &dyn Fn(usize) -> Wide,
        supplies: &[Wide],
    ) -> Result<bool, Error> {
        if self.feasibility.is_none() {
            self.stats.feasibility_flows += 1;
            self.feasibility = Some(unsent(ends, true, capacity, supplies, &mut self.monitor)? == Wide::ZERO);
        }
        Ok(self.feasibility == Some(true))
    }
}
