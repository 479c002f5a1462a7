//! Lowers the energy step by step, without asking for a proof.

use super::arcs::CyclicArcs;
use super::energy::{energy, gap_under};
use super::forest::Forest;
use super::level::{Level, OffsetArc};
use super::tree_cuts::TreeCuts;
use super::{incline, multilevel};
use crate::error::Error;
use crate::graph::{Bits, Components, Ends};
use crate::progress::{Monitor, Stage};

/// Most graphs are done within this many cycles. Later ones toggle tree cuts too, and add momentum.
pub(super) const PLAIN_CYCLES: u64 = 3;
/// Tree cuts are toggled until they are within this power of the tolerance.
const TREE_TOLERANCE_POWER: f64 = 8.0;
/// A forest with less than about this share of the weight says nothing about the cuts that matter.
const LEAST_TREE_SHARE: f64 = 0.05;

pub(super) struct Descent<'a> {
    arcs: &'a CyclicArcs,
    pub level: Level,
    pub potentials: Vec<f64>,
    /// The potentials before the last cycle.
    earlier: Vec<f64>,
    /// The last whose cuts were toggled.
    pub forest: Option<Forest>,
    /// The worst among those cuts, if the last step toggled them.
    pub tree_imbalance: Option<f64>,
    pub cycles: u64,
}

impl<'a> Descent<'a> {
    pub fn new(arcs: &'a CyclicArcs, monitor: &mut Monitor<'_>) -> Result<Self, Error> {
        let node_count = arcs.graph.node_count();
        let fine =
            arcs.ends.iter().zip(&arcs.weights).map(|(&ends, &base)| OffsetArc { ends, base, offset: 0.0 });
        Ok(Self {
            arcs,
            level: Level::new(node_count, fine, monitor)?,
            potentials: vec![0.0; node_count],
            earlier: Vec::new(),
            forest: None,
            tree_imbalance: None,
            cycles: 0,
        })
    }

    /// Starts from a slope, if the graph is deep and leans one way. Returns whether that seems to balance it.
    pub fn start_inclined(&mut self, tolerance: f64, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        let Some(potentials) = incline::first_potentials(&self.level, &self.arcs.components, monitor)? else {
            return Ok(false);
        };
        self.potentials = potentials;
        self.toggle_tree_cuts(tolerance, monitor)?;
        Ok(self.tree_imbalance.is_some_and(|worst| worst <= libm::pow(tolerance, TREE_TOLERANCE_POWER)))
    }

    /// One multilevel cycle. Returns the worst imbalance that it met.
    pub fn cycle(&mut self, tolerance: f64, monitor: &mut Monitor<'_>) -> Result<f64, Error> {
        let two_cycles_ago = std::mem::replace(&mut self.earlier, self.potentials.clone());
        let worst = multilevel::cycle(&self.level, &mut self.potentials, tolerance, monitor)?;
        self.cycles += 1;
        if self.cycles > PLAIN_CYCLES {
            multilevel::extrapolate(&self.level, &mut self.potentials, two_cycles_ago, monitor)?;
        }
        // They come last, since a proof is fast where they are balanced.
        if self.forest.is_some() || self.cycles >= PLAIN_CYCLES {
            self.toggle_tree_cuts(tolerance, monitor)?;
        }
        Ok(worst)
    }

    /// Toggles the pieces on either side of a cut.
    pub fn mend(&mut self, side: &Bits, tolerance: f64, monitor: &mut Monitor<'_>) -> Result<(), Error> {
        let pieces = self.arcs.pieces(side);
        multilevel::correct(&self.level, &mut self.potentials, &pieces, tolerance, monitor).map(drop)
    }

    fn toggle_tree_cuts(&mut self, tolerance: f64, monitor: &mut Monitor<'_>) -> Result<(), Error> {
        monitor.repeat()?;
        let weights = self.arcs.weights_under(&self.potentials);
        self.tree_imbalance = None;
        let mut heaviest = vec![0.0f64; self.level.node_count()];
        for (ends, &weight) in self.arcs.ends.iter().zip(&weights) {
            heaviest[ends.tail as usize] = heaviest[ends.tail as usize].max(weight);
        }
        if heaviest.iter().sum::<f64>() < LEAST_TREE_SHARE * weights.iter().sum::<f64>() {
            return Ok(());
        }
        let forest = Forest::new(self.level.node_count(), &self.arcs.ends, &weights, monitor)?;
        let mut cuts = TreeCuts::new(&forest, self.arcs, &self.potentials, monitor)?;
        let goal = libm::pow(tolerance, TREE_TOLERANCE_POWER);
        self.tree_imbalance = Some(cuts.toggle(tolerance, goal, monitor)?);
        self.level.count(cuts.work, cuts.toggles);
        cuts.write_to(&mut self.potentials);
        self.forest = Some(forest);
        Ok(())
    }

    pub fn energy(&self) -> f64 {
        let arcs = self.arcs.ends.iter().zip(&self.arcs.weights);
        arcs.map(|(&ends, base)| base * energy(gap_under(&self.potentials, ends))).sum()
    }

    /// Shifts each component so that its lowest potential is 0.
    pub fn ground(&mut self) {
        let mut lowest = vec![f64::INFINITY; self.arcs.components.count];
        for (&potential, &component) in self.potentials.iter().zip(&self.arcs.components.of_node) {
            lowest[component as usize] = lowest[component as usize].min(potential);
        }
        for (potential, &component) in self.potentials.iter_mut().zip(&self.arcs.components.of_node) {
            *potential -= lowest[component as usize];
        }
    }
}

/// Potentials after a few cycles, for a heuristic that needs no proof. The heaviest weight is about 1.
pub(crate) fn rough_potentials(
    ends: &[Ends],
    weights: &[f64],
    components: &Components,
    monitor: &mut Monitor<'_>,
) -> Result<Vec<f64>, Error> {
    const TOLERANCE: f64 = 1.03;
    const GOOD_ENOUGH: f64 = 1.5;
    const MOST_CYCLES: u64 = 8;
    /// Potentials grow as the ratio of the weights, and floats must still tell them apart.
    const LIGHTEST: f64 = 1e-9;
    let weights: Vec<f64> = weights.iter().map(|weight| weight.max(LIGHTEST)).collect();
    let arcs = CyclicArcs::new(ends, &weights, components, monitor)?;
    let mut descent = Descent::new(&arcs, monitor)?;
    descent.start_inclined(TOLERANCE, monitor)?;
    while descent.cycles < MOST_CYCLES && descent.cycle(TOLERANCE, monitor)? > GOOD_ENOUGH {
        monitor.report(Stage::Balancing, descent.cycles, None)?;
    }
    Ok(descent.potentials)
}
