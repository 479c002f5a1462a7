//! One run of the loop on the structures, with capacities in fixed units.

use std::ops::ControlFlow;

use super::bundles::{Bundles, Component, Flip};
use super::draw::Drawn;
use super::units::Units;
use super::weights::Weights;
use crate::balance::{DynamicWeights, Tally};
use crate::dynamic::Work;
use crate::engine::Dinic;
use crate::error::Error;
use crate::graph::{Side, Terminals};
use crate::number::Word;
use crate::policy::{Allowance, Ending, keeps_every_arc, rate_growth, usual_rate};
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
    let mut random = Random::new(seed.wrapping_add(stats.samples));

    if !units.are_exact() && keeps_every_arc(node_count, arc_count as usize) {
        // The wide arcs are few, but those of the next phase may be many.
        graph.search_whole(&bundles, stats, monitor)?;
    } else if stats.samples == 0 || allowance.covers(stats.setup_work + stats.path_work, None) {
        stats.setup_work += pass;
        let rate = usual_rate(node_count, arc_count as usize);
        let mut phase = Phase {
            graph: &mut graph,
            weights: Weights::new(node_count, bundles, rate, random.fork()),
            allowance,
            rate,
            arc_count,
            misses_in_a_row: 0,
            random,
            drawn: Drawn::default(),
            counted: Counted::default(),
        };
        ending = sampling::run(&mut phase, stats, monitor)?;
        phase.count(stats);
    } else {
        ending = Ending::OverAllowance;
    }
    stats.proof_work += graph.apply_flips();
    state.supplied += units.amount(graph.gained as u64);
    Ok(ending)
}

/// The whole residual graph, which learns of the flow only when it has to.
struct Graph<'a, W: Word> {
    residual: &'a mut Residual<W>,
    terminals: &'a Terminals,
    component: Component,
    /// Applying flips takes up to a pass, so it is put off.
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

struct Phase<'a, 'g, W: Word> {
    graph: &'a mut Graph<'g, W>,
    weights: Weights,
    allowance: Allowance,
    /// For each unit of leverage, the next sample draws this many arcs, unless samples have missed.
    rate: f64,
    arc_count: u64,
    /// Samples that held no path, though there was one.
    misses_in_a_row: i32,
    random: Random,
    /// The last sample.
    drawn: Drawn,
    counted: Counted,
}

/// What the statistics already have of the balancer's counts.
#[derive(Default)]
struct Counted {
    tally: Tally,
    work: Work,
    has_sampled: bool,
}

impl<W: Word> Sampler for Phase<'_, '_, W> {
    type Word = u32;

    /// Ends once a flow has checked Lemma 13. That can pass because a path is left, which by Lemma 3 puts every arc on a cycle.
    fn balance(
        &mut self,
        stats: &mut Stats,
        monitor: &mut Monitor<'_>,
    ) -> Result<ControlFlow<Ending>, Error> {
        let needs_batch = !self.weights.balancer.toggle_singly(monitor)?;
        self.count(stats);
        let batch_pass = needs_batch.then(|| self.weights.balancer.graph().size() as u64);
        // Structures that have just been paid for get their first sample, unless that takes a batch too.
        let is_paid_for = !self.counted.has_sampled && !needs_batch;
        if !is_paid_for && !self.allowance.covers(stats.setup_work + stats.path_work, batch_pass) {
            return Ok(ControlFlow::Break(Ending::OverAllowance));
        }
        let outcome = if needs_batch { self.weights.balancer.toggle_in_batches(monitor) } else { Ok(()) };
        self.count(stats);
        match outcome {
            // The flow needs no balance to be exact, so the next engine goes on.
            Err(Error::ImbalanceNotReached { .. } | Error::WeightRange { .. }) => {
                Ok(ControlFlow::Break(Ending::Unbalanced))
            }
            outcome => outcome.map(ControlFlow::Continue),
        }
    }

    fn weights(&self) -> Option<&DynamicWeights> {
        Some(&self.weights.balancer)
    }

    /// From the second miss in a row the rate doubles, so that at last a sample is the whole graph.
    fn draw(&mut self, stats: &mut Stats) -> ControlFlow<Ending, Sample<u32>> {
        let rate = libm::scalbn(self.rate, (self.misses_in_a_row - 1).max(0));
        self.drawn = Drawn::new(&mut self.weights, self.graph.component.units, rate, &mut self.random);
        self.count(stats);
        self.counted.has_sampled = true;
        let extent = match (self.drawn.is_whole, self.misses_in_a_row) {
            (false, _) => Extent::Part,
            (true, 0) => Extent::Whole,
            (true, _) => Extent::Fallback,
        };
        let Graph { component, wanted, gained, .. } = &self.graph;
        ControlFlow::Continue(self.drawn.to_sample(component, extent, wanted - gained))
    }

    fn flip(&mut self, sample: Sample<u32>, found: SampleResult<u32>) {
        for flip in self.drawn.flips(&sample) {
            self.weights.flip(flip);
            self.graph.unapplied.push(flip);
        }
        self.graph.gained += found.gained;
        self.rate *= rate_growth(sample.arcs, self.arc_count);
        self.misses_in_a_row = if found.paths == 0 { self.misses_in_a_row + 1 } else { 0 };
    }

    fn is_finished(&mut self, stats: &mut Stats) -> bool {
        self.graph.gained == self.graph.wanted || !self.graph.has_path(stats)
    }
}

impl<W: Word> Phase<'_, '_, W> {
    /// Adds what the balancer has done since the last call.
    fn count(&mut self, stats: &mut Stats) {
        let (tally, work, old) =
            (self.weights.balancer.tally, self.weights.balancer.work(), &mut self.counted);
        let batch_toggles = tally.batch_toggles - old.tally.batch_toggles;
        stats.toggles += tally.single_toggles - old.tally.single_toggles + batch_toggles;
        stats.batch_toggles += batch_toggles;
        stats.batches += tally.batches - old.tally.batches;
        stats.reported_edges += tally.reported - old.tally.reported;
        stats.recourse += work.recourse - old.work.recourse;
        stats.rebuilds += work.rebuilds - old.work.rebuilds;
        *if old.has_sampled { &mut stats.path_work } else { &mut stats.setup_work } +=
            work.edges_touched - old.work.edges_touched;
        (old.tally, old.work) = (tally, work);
    }
}
