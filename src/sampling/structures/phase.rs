//! One run of the loop on the structures, with capacities in fixed units.

use std::ops::ControlFlow;

use super::budget::{Budget, Doubt};
use super::bundles::{Bundles, Component, Flip};
use super::draw::Drawn;
use super::units::Units;
use super::weighed::Weighed;
use super::weights::{Tally, Weights};
use crate::engine::Dinic;
use crate::error::Error;
use crate::graph::{Side, Terminals};
use crate::number::Word;
use crate::policy::{Allowance, Ending, keeps_every_arc};
use crate::progress::Monitor;
use crate::random::Random;
use crate::residual::{FlowState, Residual};
use crate::sampling::sample::{Extent, Sample, SampleResult};
use crate::sampling::{self, Sampler};
use crate::solve::Stats;

/// Adds flow until no path can carry a unit.
pub(super) fn run<W: Word>(
    state: &mut FlowState<W>,
    seed: u64,
    units: Units,
    allowance: Allowance,
    stats: &mut Stats,
    monitor: &mut Monitor<'_>,
) -> Result<Ending, Error> {
    let wanted = units.within(state.wanted()).into();
    let (residual, terminals, mut ending) = (&mut state.residual, &state.terminals, Ending::Finished);
    stats.setup_work += 2 * residual.graph().arc_count() as u64;
    let Some(component) = Component::new(residual, terminals, units) else { return Ok(ending) };
    let node_count = component.node_count();
    if units.are_exact() && keeps_every_arc(node_count, component.open_arcs(residual)) {
        return Ok(Ending::TooSparse);
    }
    let bundles = component.bundles(residual, terminals);
    let arc_count = bundles.arc_count(units);
    let mut graph = Graph { residual, terminals, component, unapplied: Vec::new(), wanted, gained: 0 };
    let pass = (node_count + bundles.ends.len()) as u64;
    let budget = Budget::new(allowance, node_count, arc_count, pass);
    let mut random = Random::new(seed.wrapping_add(stats.samples));

    if !units.are_exact() && keeps_every_arc(node_count, arc_count as usize) {
        // The wide arcs are few, but those of the next phase may be many.
        graph.search_whole(&bundles, stats, monitor)?;
    } else if let Some(weights) = first_weights(node_count, bundles, &budget, stats, &mut random) {
        let mut phase = Phase {
            graph: &mut graph,
            weights,
            budget,
            random,
            drawn: Drawn::default(),
            doubt: Doubt::None,
            first_balancing: None,
        };
        ending = sampling::run(&mut phase, stats, monitor)?;
        phase.add_tally(stats);
    } else {
        ending = Ending::OverAllowance;
    }
    stats.proof_work += graph.apply_flips();
    state.supplied = state.supplied + units.amount(graph.gained as u64);
    Ok(ending)
}

/// Builds both structures, unless the budget does not allow for that.
fn first_weights(
    node_count: usize,
    bundles: Bundles,
    budget: &Budget,
    stats: &mut Stats,
    random: &mut Random,
) -> Option<Weights> {
    stats.setup_work += (node_count + bundles.ends.len()) as u64;
    let (mut weighed, mut tally) =
        (Weighed::start(node_count, bundles), Tally { toggles: 1, ..Tally::default() });
    let needs_batch = weighed.has_many_leaning_nodes();
    // The allowance covers the first set-up, but neither a batch nor that of a later phase.
    if (needs_batch || stats.samples > 0) && !budget.allows(stats, 0, needs_batch) {
        return None;
    }
    if needs_batch {
        weighed = weighed.batched(&mut tally.work.edges_touched);
        tally.batches += 1;
    }
    Some(Weights::new(weighed, tally, random.fork()))
}

/// The whole residual graph, which learns of the flow only when it has to.
struct Graph<'a, W> {
    residual: &'a mut Residual<W>,
    terminals: &'a Terminals,
    component: Component,
    /// Finding their arcs takes up to a pass.
    unapplied: Vec<Flip>,
    /// In units.
    wanted: i64,
    gained: i64,
}

impl<W: Word> Graph<'_, W> {
    fn search_whole(
        &mut self,
        bundles: &Bundles,
        stats: &mut Stats,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Error> {
        let drawn = Drawn::all(bundles);
        let mut sample = drawn.to_sample(&self.component, Extent::Whole, self.wanted);
        let found = sample.find_paths(stats, monitor)?;
        self.unapplied.extend(drawn.flips(&sample));
        self.gained += found.gained;
        Ok(())
    }

    /// Whether any path can carry a unit. It takes none.
    fn has_path(&mut self, stats: &mut Stats) -> bool {
        let scanned = self.apply_flips();
        let (has_path, searched) = if self.component.units.are_exact() {
            Dinic::finds_path(self.residual, self.terminals)
        } else {
            let reached = self.component.units.reach(self.residual, self.terminals, Side::Source);
            let arcs = reached.iter().map(|node| self.residual.graph().arcs(node).len() as u64).sum();
            (self.terminals.sinks().iter().any(|&sink| reached.contains(sink)), arcs)
        };
        *if has_path { &mut stats.path_work } else { &mut stats.proof_work } += scanned + searched;
        has_path
    }

    fn apply_flips(&mut self) -> u64 {
        self.component.apply(&mut self.unapplied, self.residual, self.terminals)
    }
}

struct Phase<'a, 'g, W> {
    graph: &'a mut Graph<'g, W>,
    weights: Weights,
    budget: Budget,
    random: Random,
    /// The last sample, and what it says about the weights.
    drawn: Drawn,
    doubt: Doubt,
    /// The work of the weights up to the first sample.
    first_balancing: Option<u64>,
}

impl<W: Word> Sampler for Phase<'_, '_, W> {
    type Word = u32;

    /// One cut at a time where few are off, and else in a batch, which needs a path.
    fn balance(&mut self, stats: &mut Stats) -> ControlFlow<Ending> {
        let needs_batch = !self.toggle_singly();
        if needs_batch && !self.doubt.is_raised() && !self.graph.has_path(stats) {
            return ControlFlow::Break(Ending::Finished);
        }
        // Structures that have just been paid for always get their first sample.
        let is_paid_for = self.first_balancing.is_none() && !needs_batch;
        if !is_paid_for && !self.budget.allows(stats, self.weights.work().edges_touched, needs_batch) {
            return ControlFlow::Break(Ending::OverAllowance);
        }
        if needs_batch {
            self.weights.toggle_in_batch();
        }
        ControlFlow::Continue(())
    }

    fn draw(&mut self, _: &mut Stats) -> ControlFlow<Ending, Sample<u32>> {
        let component = &self.graph.component;
        self.first_balancing.get_or_insert(self.weights.work().edges_touched);
        self.drawn = Drawn::new(&mut self.weights, component.units, self.budget.rate(), &mut self.random);
        let extent = match (self.drawn.is_whole, self.budget.has_missed()) {
            (false, _) => Extent::Part,
            (true, false) => Extent::Whole,
            (true, true) => Extent::Fallback,
        };
        ControlFlow::Continue(self.drawn.to_sample(component, extent, self.graph.wanted - self.graph.gained))
    }

    fn flip(&mut self, sample: Sample<u32>, found: SampleResult<u32>) {
        for flip in self.drawn.flips(&sample) {
            self.weights.flip(flip);
            self.graph.unapplied.push(flip);
        }
        self.graph.gained += found.gained;
        let cut = found.cut.map(|cut| (self.drawn.next_arcs(&cut), cut.nodes));
        self.doubt = self.budget.judge(found.paths, cut);
    }

    /// The search of the whole graph waits until the sample's cut has run dry.
    fn is_finished(&mut self, stats: &mut Stats) -> bool {
        self.graph.gained == self.graph.wanted || self.doubt.is_raised() && !self.graph.has_path(stats)
    }
}

impl<W: Word> Phase<'_, '_, W> {
    /// Tells whether that leaves no sign of an unbalanced cut.
    fn toggle_singly(&mut self) -> bool {
        let (weights, budget) = (&mut self.weights, self.budget.for_single_toggles());
        match &self.doubt {
            Doubt::None => weights.toggle_singly(budget),
            Doubt::Cut(side) => weights.toggle_singly(budget) && weights.balances(side),
            Doubt::Miss => false,
        }
    }

    fn add_tally(&self, stats: &mut Stats) {
        let (tally, work) = (self.weights.tally, self.weights.work());
        let first_balancing = self.first_balancing.unwrap_or(work.edges_touched);
        stats.toggles += tally.toggles;
        stats.batches += tally.batches;
        stats.reported_edges += tally.reported;
        stats.recourse += work.recourse;
        stats.rebuilds += work.rebuilds;
        stats.setup_work += first_balancing;
        stats.path_work += work.edges_touched - first_balancing;
    }
}
