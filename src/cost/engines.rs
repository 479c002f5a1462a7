//! Runs the engines on a problem, in the narrowest word that holds it.

use super::forced::Forced;
use super::network::{CostNetwork, Optimum};
use super::problem::{CostProblem, Summary};
use super::scaling::Scaling;
use super::simplex::Simplex;
use super::solution::Cheapest;
use super::{CostEngine, CostStats};
use crate::engine::Status;
use crate::error::Error;
use crate::flow::{Shortfall, unsent};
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
    pub supplies: Supplies,
    /// Whether an auction has given up on the present question.
    pub is_after_auction: bool,
}

/// What is known of the supplies of the present question.
#[derive(Default)]
pub(super) enum Supplies {
    #[default]
    Untested,
    Feasible,
    Short(Shortfall),
}

impl Engines<'_> {
    /// No cycle of infinite capacity may have a negative cost. A flow uses up the `problem`, which otherwise stays whole.
    pub fn solve(
        &mut self,
        problem: &mut CostProblem<'_>,
        summary: Summary,
    ) -> Result<Option<Cheapest>, Error> {
        if !summary.is_balanced
            || matches!(self.supplies, Supplies::Short(_)) && summary.features.terminals > 0
        {
            return Ok(None);
        }
        match problem.word_bits(&summary) {
            ..=63 => self.solve_in::<i64>(problem, summary),
            64..=127 => self.solve_in::<i128>(problem, summary),
            _ => self.solve_in::<Wide>(problem, summary),
        }
    }

    fn solve_in<T: Signed>(
        &mut self,
        problem: &mut CostProblem<'_>,
        summary: Summary,
    ) -> Result<Option<Cheapest>, Error> {
        let mut network = problem.take_network::<T>(&summary);
        let forced = Forced::take(&mut network, summary.features.fewest_forced_nodes());
        let features = CostFeatures { arcs: network.ends.len(), ..summary.features };
        self.stats.forced_arcs += forced.as_ref().map_or(0, Forced::arc_count) as u64;
        let bases = problem.bases(&summary);
        if let Supplies::Feasible = self.supplies {
            problem.forget();
        }
        // It tests the whole network, so that a shortfall serves as the answer.
        let mut has_flow = |engines: &mut Self, ends: &mut Vec<Ends>, is_met: bool| {
            let capacity = |arc: usize| problem.capacity_of(arc, &summary).unwrap_or(Wide::MAX);
            let has_flow =
                is_met || features.terminals == 0 || matches!(engines.supplies, Supplies::Feasible) || {
                    let mut whole = forced.as_ref().map(|forced| forced.all_ends(ends));
                    engines.is_feasible(whole.as_mut().unwrap_or(ends), &capacity, &summary.supplies)?
                };
            if has_flow {
                problem.forget();
            }
            Ok(has_flow)
        };
        let finished = match forced.as_ref().is_none_or(|forced| forced.is_feasible) {
            true => self.take_turns(&mut network, features, &mut has_flow)?,
            false => None,
        };
        let Some(optimum) = finished else {
            problem.ends = forced.map(|forced| forced.all_ends(&network.ends)).unwrap_or(network.ends);
            problem.ends.truncate(summary.edge_count());
            return Ok(None);
        };
        let optimum = if let Some(forced) = forced { forced.complete(optimum) } else { optimum };
        Ok(Some(Cheapest::new(problem, optimum, bases, summary.backward_edges)))
    }

    /// The flow of the engine that has finished first, which takes the `network`, or `None` if there is no flow.
    /// Before cost scaling it asks `has_flow`, with the network's ends, and whether the simplex has met the supplies.
    fn take_turns<T: Signed>(
        &mut self,
        network: &mut CostNetwork<T>,
        features: CostFeatures,
        mut has_flow: impl FnMut(&mut Self, &mut Vec<Ends>, bool) -> Result<bool, Error>,
    ) -> Result<Option<Optimum<T>>, Error> {
        let may_choose = !self.engine.is_some_and(CostEngine::is_general);
        let mut is_scaling = if may_choose {
            features.starts_with_scaling(self.is_after_auction)
        } else {
            self.engine == Some(CostEngine::Scaling)
        };
        let (mut simplex, mut scaling) = (None::<Simplex<T>>, None::<Scaling<T>>);
        let engine = loop {
            if is_scaling && scaling.is_none() {
                let is_met = simplex.as_ref().is_some_and(Simplex::meets_supplies);
                if !has_flow(self, &mut network.ends, is_met)? {
                    break None;
                }
                scaling = Some(Scaling::new(network));
            }
            if let Some(scaling) = &mut scaling {
                let simplex_work = simplex.as_ref().map_or(0, Simplex::work);
                let is_held_back = simplex.as_ref().is_some_and(|simplex| simplex.is_gathered);
                let allowance = |phases: u64| match may_choose {
                    true => features.scaling_work(if is_held_back { 0 } else { phases.max(1) }, simplex_work),
                    false => u64::MAX,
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

    /// Cost scaling and the auction never end without a flow. This tests for one by a maximum flow, unless that is known.
    pub fn is_feasible(
        &mut self,
        ends: &mut Vec<Ends>,
        capacity: &dyn Fn(usize) -> Wide,
        supplies: &[Wide],
    ) -> Result<bool, Error> {
        if let Supplies::Untested = self.supplies {
            self.stats.feasibility_flows += 1;
            let shortfall = unsent(ends, true, capacity, supplies, &mut self.monitor)?;
            self.supplies = shortfall.map_or(Supplies::Feasible, Supplies::Short);
        }
        Ok(matches!(self.supplies, Supplies::Feasible))
    }
}
