//! One run of the loop on the structures, with capacities in fixed units.

use std::ops::ControlFlow;

use super::budget::{Allowance, Budget, Doubt, keeps_every_arc};
use super::bundles::{Bundles, Component, Flip, TERMINALS};
use super::draw::Drawn;
use super::units::Units;
use super::weighed::Weighed;
use super::weights::{Tally, Weights};
use crate::engine::{BlockingFlow, Outcome, Residual, ScanLimit, Side, Terminals};
use crate::error::Error;
use crate::number::{Amount, Word};
use crate::progress::Monitor;
use crate::random::Random;
use crate::sampling::sample::{Extent, Found, Sample};
use crate::sampling::{self, Counts, Ending, Report, Sampler, Task};

/// Adds flow until no path can carry a unit, and adds that to `report`.
pub(super) fn run<W: Word>(
    residual: &mut Residual<W>,
    task: &Task<'_, W>,
    units: Units,
    allowance: Allowance,
    report: &mut Report<W>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let (terminals, counts) = (task.terminals, &mut report.counts);
    counts.setup_work += 2 * residual.graph().arc_count() as u64;
    let Some(component) = Component::new(residual, terminals, units) else { return Ok(()) };
    let node_count = component.node_count();
    if units.are_exact() && keeps_every_arc(node_count, component.open_arcs(residual)) {
        report.ending = Ending::TooSparse;
        return Ok(());
    }
    let bundles = component.bundles(residual, terminals);
    let (arc_count, wanted) = (bundles.arc_count(units), units.within(task.wanted - report.gained).into());
    let mut graph = Graph { residual, terminals, component, unapplied: Vec::new(), wanted, gained: 0 };
    let pass = (node_count + bundles.ends.len()) as u64;
    let budget = Budget::new(allowance, node_count, arc_count, pass);
    let mut random = Random::new(task.seed.wrapping_add(counts.samples));

    if !units.are_exact() && keeps_every_arc(node_count, arc_count as usize) {
        // The wide arcs are few, but those of the next phase may be many.
        graph.search_whole(&bundles, counts, monitor)?;
    } else if let Some(weights) = first_weights(node_count, bundles, &budget, counts, &mut random) {
        let mut phase = Phase {
            graph: &mut graph,
            weights,
            budget,
            random,
            drawn: Drawn::default(),
            doubt: Doubt::None,
            first_balancing: None,
        };
        report.ending = sampling::run(&mut phase, counts, monitor)?;
        phase.add_tally(counts);
    } else {
        report.ending = Ending::OverAllowance;
    }
    counts.proof_work += graph.apply_flips();
    report.gained = report.gained + units.amount(graph.gained as u64);
    Ok(())
}

/// Builds both structures, unless the budget does not allow for that.
fn first_weights(
    node_count: usize,
    bundles: Bundles,
    budget: &Budget,
    counts: &mut Counts,
    random: &mut Random,
) -> Option<Weights> {
    counts.setup_work += (node_count + bundles.ends.len()) as u64;
    let (mut weighed, mut tally) =
        (Weighed::start(node_count, bundles), Tally { toggles: 1, ..Tally::default() });
    let needs_batch = weighed.has_many_leaning_nodes();
    // The allowance covers the first set-up, but neither a batch nor that of a later phase.
    if (needs_batch || counts.samples > 0) && !budget.allows(counts, 0, needs_batch) {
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
    terminals: Terminals<'a>,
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
        counts: &mut Counts,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Error> {
        let drawn = Drawn::all(bundles);
        let mut sample = drawn.to_sample(self.component.node_count(), self.component.units, Extent::Whole);
        let found = sample.find_paths(TERMINALS, self.wanted, monitor)?;
        counts.add(&sample, &found);
        self.unapplied.extend(drawn.flips(&sample));
        self.gained += found.gained;
        Ok(())
    }

    /// Whether any path can carry a unit. It takes none.
    fn has_path(&mut self, counts: &mut Counts) -> bool {
        let scanned = self.apply_flips();
        let (has_path, searched) = if self.component.units.are_exact() {
            let mut search = BlockingFlow::new(self.residual.graph().node_count());
            let round = search.round(self.residual, self.terminals, W::Sum::ZERO, ScanLimit::UNLIMITED, None);
            (round.outcome == Outcome::Augmented, round.work)
        } else {
            let reached = self.component.units.reach(self.residual, self.terminals, Side::Source);
            let arcs = reached.iter().map(|node| self.residual.graph().arcs(node).len() as u64).sum();
            (self.terminals.sinks.iter().any(|&sink| reached.contains(sink)), arcs)
        };
        *if has_path { &mut counts.path_work } else { &mut counts.proof_work } += scanned + searched;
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
    fn balance(&mut self, counts: &mut Counts) -> ControlFlow<Ending> {
        let needs_batch = !self.toggle_singly();
        if needs_batch && !self.doubt.is_raised() && !self.graph.has_path(counts) {
            return ControlFlow::Break(Ending::Finished);
        }
        // Structures that have just been paid for always get their first sample.
        let is_paid_for = self.first_balancing.is_none() && !needs_batch;
        if !is_paid_for && !self.budget.allows(counts, self.weights.work().edges_touched, needs_batch) {
            return ControlFlow::Break(Ending::OverAllowance);
        }
        if needs_batch {
            self.weights.toggle_in_batch();
        }
        ControlFlow::Continue(())
    }

    fn draw(&mut self, _: &mut Counts) -> ControlFlow<Ending, Sample<u32>> {
        let component = &self.graph.component;
        self.first_balancing.get_or_insert(self.weights.work().edges_touched);
        self.drawn = Drawn::new(&mut self.weights, component.units, self.budget.rate(), &mut self.random);
        let extent = match (self.drawn.is_whole, self.budget.has_missed()) {
            (false, _) => Extent::Part,
            (true, false) => Extent::Whole,
            (true, true) => Extent::Fallback,
        };
        ControlFlow::Continue(self.drawn.to_sample(component.node_count(), component.units, extent))
    }

    fn goal(&self) -> (Terminals<'_>, i64) {
        (TERMINALS, self.graph.wanted - self.graph.gained)
    }

    fn flip(&mut self, sample: Sample<u32>, found: Found<u32>) {
        for flip in self.drawn.flips(&sample) {
            self.weights.flip(flip);
            self.graph.unapplied.push(flip);
        }
        self.graph.gained += found.gained;
        let cut = found.cut.map(|cut| (self.drawn.next_arcs(&cut), cut.nodes));
        self.doubt = self.budget.judge(found.paths, cut);
    }

    /// The search of the whole graph waits until the sample's cut has run dry.
    fn is_finished(&mut self, counts: &mut Counts) -> bool {
        self.graph.gained == self.graph.wanted || self.doubt.is_raised() && !self.graph.has_path(counts)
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

    fn add_tally(&self, counts: &mut Counts) {
        let (tally, work) = (self.weights.tally, self.weights.work());
        let first_balancing = self.first_balancing.unwrap_or(work.edges_touched);
        counts.toggles += tally.toggles;
        counts.batches += tally.batches;
        counts.reported_edges += tally.reported;
        counts.recourse += work.recourse;
        counts.rebuilds += work.rebuilds;
        counts.setup_work += first_balancing;
        counts.path_work += work.edges_touched - first_balancing;
    }
}
