//! The one dynamic balancer (sections 2.1 and 3): weights that both dynamic structures hold while edges change.
//!
//! The min-ratio cut names a cut that is out of balance, or proves that there is none. A *toggle* raises the
//! potentials on one side of that cut until it is balanced. Where many cuts are off, a *batch* of multilevel cycles
//! toggles them together. The sparsifier samples by the weights that result.

use super::target::Target;
use super::two_way::{TwoWay, weigh};
use crate::balance::energy::{Forces, line_search};
use crate::balance::level::{Level, OffsetArc};
use crate::balance::{Goal, Prover, Verdict, exact_imbalance, from_scratch, multilevel};
use crate::dynamic::{Layers, Limits, Multigraph, ProvenCuts, TreeCut, Work, put};
use crate::error::Error;
use crate::graph::Ends;
use crate::number::Wide;
use crate::progress::{Monitor, Stage};
use crate::random::Random;

/// Single toggles and their proof may cost this many passes over the graph before a batch runs. They converge slowly
/// where potentials have to change along a chain of clusters.
const SINGLE_PASSES: u64 = 4;
/// Their limit after the static balancer, which is the last resort.
const LAST_PASSES: u64 = 1000;
/// A static proof is counted as this many passes.
const STATIC_PROOF_PASSES: u64 = 4;
/// The first batch has at most this many multilevel cycles. If it does not suffice, the second follows.
const BATCH_CYCLES: [u64; 2] = [2, 8];
/// Each cut that a cycle meets is balanced within this power of the target.
const TOLERANCE_POWER: f64 = 0.1;
/// With more than one node in this many out of balance, single toggles are not tried.
const FEW_NODES: usize = 16;

/// What balancing has done.
#[derive(Clone, Copy, Debug, Default, derive_more::AddAssign)]
pub(crate) struct Tally {
    pub single_toggles: u64,
    pub batch_toggles: u64,
    pub batches: u64,
    /// Edges that single toggles have reported as due for a new weight.
    pub reported: u64,
}

impl Tally {
    pub fn toggles(self) -> u64 {
        self.single_toggles + self.batch_toggles
    }
}

#[derive(Clone, Debug)]
pub(crate) struct DynamicWeights {
    /// By edge; zero for a deleted one. No edge is a self-loop.
    bases: Vec<TwoWay>,
    pub(crate) cuts: ProvenCuts,
    /// The first sample builds them, and the first after each batch.
    layers: Option<Layers>,
    target: Target,
    /// Whether the structures have been built afresh, and no proof has passed since.
    is_fresh: bool,
    random: Random,
    pub tally: Tally,
    /// The largest imbalance of a cut that was toggled singly.
    pub worst_toggled: f64,
    /// One side of the cut at which single toggles last stopped, if no arc crosses it one way.
    pub one_way: Option<Vec<u32>>,
    /// The work that `cuts` and `layers` do not count.
    work: Work,
}

impl DynamicWeights {
    /// Edge i has the `ends` and the `bases` at i, and there is a node for each of the `potentials`.
    pub fn new(
        ends: Vec<Ends>,
        bases: Vec<TwoWay>,
        potentials: &[f64],
        target: Target,
        random: Random,
        on_work: &mut dyn FnMut(u64),
    ) -> Self {
        let graph = Multigraph::new(potentials.len(), ends, Vec::new());
        let cuts = ProvenCuts::new(weigh(graph, &bases, potentials, on_work));
        let work = Work { edges_touched: cuts.graph().size() as u64, ..Work::default() };
        Self {
            bases,
            cuts,
            layers: None,
            target,
            is_fresh: true,
            random,
            tally: Tally::default(),
            work,
            worst_toggled: 1.0,
            one_way: None,
        }
    }

    #[inline]
    pub fn graph(&self) -> &Multigraph {
        self.cuts.graph()
    }

    #[inline]
    pub fn base(&self, edge: u32) -> TwoWay {
        self.bases[edge as usize]
    }

    /// The weight that the structures hold for `edge`.
    #[inline]
    pub fn stored(&self, edge: u32) -> TwoWay {
        self.base(edge).at(self.cuts.tree.reference(edge))
    }

    pub fn potential(&self, node: u32) -> f64 {
        self.cuts.tree.potential(node)
    }

    pub fn potentials(&self) -> Vec<f64> {
        (0..self.graph().node_count() as u32).map(|node| self.potential(node)).collect()
    }

    pub fn work(&self) -> Work {
        self.work + self.cuts.work() + self.layers.as_ref().map_or(Work::default(), Layers::work)
    }

    /// The bound on every cut that holds once a proof has passed.
    pub fn proven_imbalance(&self) -> f64 {
        self.target.proven(self.cuts.lightest)
    }

    /// Returns the new edge.
    pub fn insert(&mut self, ends: Ends, base: TwoWay) -> u32 {
        let weight = base.at(self.cuts.tree.gap_between(ends));
        let edge = self.cuts.insert(ends, weight.total());
        self.cuts.transfer(ends, weight.gradient());
        put(&mut self.bases, edge, base);
        if let Some(layers) = &mut self.layers {
            layers.insert(self.cuts.graph(), edge);
        }
        edge
    }

    /// Gives `edge` this `base`, and stores its true weight. A base of zero deletes it.
    #[inline]
    pub fn set_base(&mut self, edge: u32, base: TwoWay) {
        let (old, new) = (self.stored(edge), base.at(self.cuts.tree.gap(edge)));
        self.bases[edge as usize] = base;
        let change = if old == new { Wide::ZERO } else { new.gradient() - old.gradient() };
        let was = self.cuts.reweigh(edge, new.total(), change, Some(self.target.limits().locally));
        if let Some(layers) = self.layers.as_mut().filter(|_| was.weight != new.total()) {
            layers.reweigh(was, new.total());
        }
    }

    /// Builds the structures afresh, with a node for each of the `potentials`.
    pub fn restart(&mut self, potentials: &[f64], on_work: &mut dyn FnMut(u64)) {
        let own = Work { edges_touched: self.graph().size() as u64, rebuilds: 1, ..Work::default() };
        (self.work, self.layers) = (self.work() + own, None);
        self.cuts = ProvenCuts::new(weigh(self.cuts.tree.take_graph(), &self.bases, potentials, on_work));
        self.is_fresh = true;
    }

    /// Toggles one cut after another. Returns whether that has ended in a proof of balance. It cannot if an edge lies on
    /// no cycle.
    pub fn toggle_singly(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        self.one_way = None;
        if self.is_fresh && self.has_many_unbalanced_nodes() {
            return Ok(false);
        }
        self.toggle_within(SINGLE_PASSES * self.graph().size() as u64, monitor)
    }

    /// [`Self::toggle_singly`], but it stops once `work` is spent. The first cut that the flow finds is toggled even then, since it is
    /// often the only unbalanced one.
    pub(crate) fn toggle_within(&mut self, work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        let (limit, mut hidden_cuts) = (self.work().edges_touched.saturating_add(work), 0);
        loop {
            let candidate = self.cuts.tree.best().filter(|cut| -cut.ratio() > self.target.toggled_ratio());
            let found = if candidate.is_some() { candidate } else { self.hidden_cut(monitor)? };
            let Some(cut) = found else { break };
            hidden_cuts += u64::from(candidate.is_none());
            let is_first_hidden = candidate.is_none() && hidden_cuts == 1;
            if self.work().edges_touched >= limit && !is_first_hidden || !self.toggle(cut) {
                return Ok(false);
            }
            monitor.report(Stage::Balancing, self.tally.single_toggles, None)?;
        }
        Ok(self.conclude())
    }

    /// Whether the flow that has just been found proves the target. Only a kept one may leave some of the gradient unrouted.
    fn conclude(&mut self) -> bool {
        self.is_fresh = false;
        self.target.is_once || self.proven_imbalance() <= self.target.imbalance
    }

    /// Tries the proof, with all the room that the target has, and toggles nothing.
    pub fn is_balanced_as_it_is(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        let limits = self.target.limits();
        let is_routed =
            self.cuts.cut_beyond(Limits { in_bulk: limits.locally, ..limits }, monitor)?.is_none();
        Ok(is_routed && self.conclude())
    }

    /// A cut that is far from balance though no candidate is, if a flow finds one.
    fn hidden_cut(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<TreeCut>, Error> {
        if !self.target.is_once {
            return self.cuts.cut_beyond(self.target.limits(), monitor);
        }
        // The static proof is cheaper than a flow that is kept for updates.
        let (node_count, (ends, weights)) = (self.graph().node_count(), self.stored_arcs());
        self.work.edges_touched += STATIC_PROOF_PASSES * ends.len() as u64;
        Ok(match Prover::new(node_count, &ends, &weights, monitor)?.test(self.target.imbalance, monitor)? {
            Verdict::Balanced(_) => None,
            Verdict::Violated(side) => {
                let smaller = if 2 * side.count() > node_count { side.complement(node_count) } else { side };
                self.cuts.best_with(smaller.iter().collect())
            }
        })
    }

    /// The potentials after a batch, which it neither adopts nor proves. A batch ends after so many multilevel `cycles`, or once
    /// one meets no cut beyond the target. Each mends the cuts that it meets. No edge may join two strong components.
    pub fn batch_potentials(&mut self, cycles: u64, monitor: &mut Monitor<'_>) -> Result<Vec<f64>, Error> {
        let (target, mut potentials) = (self.target.imbalance_after_a_batch(), self.potentials());
        let arcs = self.base_arcs().map(|(ends, base)| OffsetArc { ends, base, offset: 0.0 });
        let level = Level::new(potentials.len(), arcs, monitor)?;
        let (tolerance, mut earlier) = (libm::pow(target.min(3.0), TOLERANCE_POWER), Vec::new());
        for cycle in 0..cycles {
            monitor.report(Stage::Balancing, cycle, None)?;
            let two_cycles_ago = std::mem::replace(&mut earlier, potentials.clone());
            if multilevel::cycle(&level, &mut potentials, tolerance, monitor)? <= target {
                break;
            }
            if cycle > 0 {
                multilevel::extrapolate(&level, &mut potentials, two_cycles_ago, monitor)?;
            }
        }
        self.count_batch(level.toggles(), level.work());
        Ok(potentials)
    }

    fn count_batch(&mut self, toggles: u64, work: u64) {
        self.tally.batches += 1;
        self.tally.batch_toggles += toggles;
        self.work.edges_touched += work;
    }

    fn has_many_unbalanced_nodes(&self) -> bool {
        let nodes = 0..self.graph().node_count() as u32;
        let unbalanced =
            nodes.clone().filter(|&node| self.cuts.tree.ratio_of(node) > Some(self.target.toggled_ratio()));
        FEW_NODES * unbalanced.count() > nodes.len().max(2 * FEW_NODES)
    }

    /// Raises `cut` by the step that lowers the energy most, if there is one.
    fn toggle(&mut self, cut: TreeCut) -> bool {
        let tree = &mut self.cuts.tree;
        // The arcs between two clusters mostly share one gap, and then count as one.
        let mut crossing: Vec<(TwoWay, f64)> = Vec::new();
        for edge in tree.crossing(cut) {
            let (base, gap) = (self.bases[edge as usize], tree.gap(edge));
            let has_tail = tree.holds(cut, tree.graph().ends(edge).tail);
            let (entering, gap) = if has_tail { (base.reversed(), -gap) } else { (base, gap) };
            match crossing.last_mut() {
                Some((sum, same)) if *same == gap => *sum = *sum + entering,
                _ => crossing.push((entering, gap)),
            }
        }
        let mut forces_at = |step: f64| {
            self.work.edges_touched += crossing.len() as u64;
            let mut forces = Forces::default();
            for &(base, gap) in &crossing {
                forces.add(base.forward, gap, 1.0, step);
                forces.add(base.backward, -gap, -1.0, step);
            }
            forces
        };
        let start = forces_at(0.0);
        self.one_way = start.imbalance().is_infinite().then(|| tree.listed_side(cut));
        self.worst_toggled = self.worst_toggled.max(start.imbalance());
        let step = line_search(start, self.target.imbalance_after_a_toggle(), forces_at);
        if step <= 0.0 {
            return false;
        }
        let reported = tree.toggle(cut, step, 0.0);
        self.tally.single_toggles += 1;
        self.tally.reported += reported.len() as u64;
        for edge in reported {
            self.set_base(edge, self.base(edge));
        }
        true
    }

    /// Toggles in batches until balance is proven. Every edge lies on a cycle.
    pub fn toggle_in_batches(&mut self, monitor: &mut Monitor<'_>) -> Result<(), Error> {
        for most_cycles in BATCH_CYCLES {
            let potentials = self.batch_potentials(most_cycles, monitor)?;
            monitor.without_stopping(|on_work| self.restart(&potentials, on_work))?;
            if self.toggle_within(SINGLE_PASSES * self.graph().size() as u64, monitor)? {
                return Ok(());
            }
        }
        self.balance_from_scratch(None, monitor)
    }

    /// Proves balance with the static balancer, which is slower than a few multilevel cycles but copes with every shape.
    pub fn balance_from_scratch(
        &mut self,
        start: Option<Vec<f64>>,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Error> {
        let (ends, bases): (Vec<Ends>, Vec<f64>) = self.base_arcs().unzip();
        let node_count = self.graph().node_count();
        let goal = Goal { start, ..Goal::plain(self.target.imbalance_after_a_batch()) };
        let is_proven = match from_scratch(node_count, &ends, &bases, &goal, monitor) {
            // Toggles that only make room for updates may zigzag without end, so the proof comes first.
            Ok(batch) => {
                self.count_batch(batch.toggles, batch.work);
                monitor.without_stopping(|on_work| self.restart(&batch.potentials, on_work))?;
                self.hidden_cut(monitor)?.is_none() && self.conclude()
                    || self.toggle_within(LAST_PASSES * self.graph().size() as u64, monitor)?
            }
            Err(Error::ImbalanceNotReached { .. }) => false,
            Err(error) => return Err(error),
        };
        if is_proven {
            return Ok(());
        }
        let (ends, weights) = self.stored_arcs();
        let reached = exact_imbalance(node_count, &ends, &weights, monitor)?;
        let target = self.target.imbalance;
        Err(Error::ImbalanceNotReached { target, reached: reached.max(target) })
    }

    fn base_arcs(&self) -> impl Iterator<Item = (Ends, f64)> + Clone {
        (0..).zip(&self.bases).flat_map(|(edge, base)| base.arcs(self.graph().ends(edge)))
    }

    fn stored_arcs(&self) -> (Vec<Ends>, Vec<f64>) {
        (0..self.bases.len() as u32).flat_map(|edge| self.stored(edge).arcs(self.graph().ends(edge))).unzip()
    }

    /// The expander layers. The first call builds them, until a layer has `few` edges a node.
    pub fn layers(&mut self, few: usize) -> (&mut Layers, &Multigraph) {
        let graph = self.cuts.graph();
        let build = || Layers::new(graph, few, self.random.fork());
        (self.layers.get_or_insert_with(build), graph)
    }
}
