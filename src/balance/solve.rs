//! Runs multilevel cycles until balance is proven.

use std::borrow::Cow;

use super::arcs::{CyclicArcs, components};
use super::circulation::{self, Verdict};
use super::descent::{Descent, PLAIN_CYCLES};
use super::forest::Forest;
use super::one_sided;
use crate::error::Error;
use crate::graph::{Components, Ends};
use crate::progress::{Monitor, Stage};

/// Single cuts are balanced to this power of the target, since their errors add up in larger cuts.
const TOLERANCE_POWER: f64 = 1.0 / 16.0;
/// Each failed proof raises the tolerance, and the bar for the next attempt, to this power.
const TIGHTENING: f64 = 0.75;
/// Sums of floats cannot balance better than this.
const FINEST_TOLERANCE: f64 = 1.0 + 1e-14;

/// A proof is tried at least this often.
const CYCLES_PER_PROOF: u64 = 12;
/// Balancing gives up after this many cycles without progress, and after the most in any case.
const PATIENCE: u64 = 50;
const MOST_CYCLES: u64 = 2_000;

#[derive(Default)]
pub(crate) struct FoundPotentials {
    pub potentials: Vec<f64>,
    /// The bound that is proven.
    pub imbalance: f64,
    pub cycles: u64,
    /// The cuts that the cycles moved, and the arcs that they touched.
    pub toggles: u64,
    pub work: u64,
}

/// Turns the imbalance of the worst node of a dense graph into a bound below the target, which gets one try at a proof. That
/// saves a second proof where the caller gains from a tight bound.
pub(crate) type TighterBound = Option<fn(f64) -> f64>;

/// What a user may ask of balancing, beyond the graph.
pub(crate) struct Goal {
    pub imbalance: f64,
    /// By node.
    pub start: Option<Vec<f64>>,
    /// The base weight of the edges to and from an imagined opponent, which is one more node.
    pub opponent: Option<f64>,
}

impl Goal {
    pub fn plain(imbalance: f64) -> Self {
        Self { imbalance, start: None, opponent: None }
    }

    /// Balances a digraph with these `components`.
    pub(super) fn reach(
        &self,
        ends: &[Ends],
        bases: &[f64],
        components: &Components,
        tighter_bound: TighterBound,
        monitor: &mut Monitor<'_>,
    ) -> Result<FoundPotentials, Error> {
        let node_count = components.of_node.len();
        if let Some(base) = self.opponent {
            let wins = (0..node_count as u32).map(|tail| Ends { tail, head: node_count as u32 });
            let ends: Vec<Ends> =
                ends.iter().copied().chain(wins.flat_map(|win| [win, win.reversed()])).collect();
            let bases = [bases, &vec![base; 2 * node_count]].concat();
            let start = self.start.as_ref().map(|start| [&start[..], &[0.0]].concat());
            let whole = Components::whole(node_count + 1);
            let mut found = Self { start, ..Self::plain(self.imbalance) }.reach(
                &ends,
                &bases,
                &whole,
                tighter_bound,
                monitor,
            )?;
            let opponent = found.potentials.pop().expect("it is the last node");
            found.potentials.iter_mut().for_each(|potential| *potential -= opponent);
            return Ok(found);
        }
        let arcs = CyclicArcs::new(ends, bases, components, monitor)?;
        match solve(&arcs, self.imbalance, self.start.as_deref(), tighter_bound, monitor) {
            // A start that is far off may be beyond the floats.
            Err(Error::ImbalanceNotReached { .. } | Error::WeightRange { .. }) if self.start.is_some() => {
                solve(&arcs, self.imbalance, None, tighter_bound, monitor)
            }
            outcome => outcome,
        }
    }
}

/// The static balancer's potentials for arcs with these `ends` and `bases`.
pub(crate) fn from_scratch(
    node_count: usize,
    ends: &[Ends],
    bases: &[f64],
    goal: &Goal,
    monitor: &mut Monitor<'_>,
) -> Result<FoundPotentials, Error> {
    let components = components(node_count, ends, bases, true, monitor)?;
    goal.reach(ends, bases, &components, None, monitor)
}

/// It starts from the `given` potentials, if there are any.
fn solve(
    arcs: &CyclicArcs,
    target: f64,
    given: Option<&[f64]>,
    tighter_bound: TighterBound,
    monitor: &mut Monitor<'_>,
) -> Result<FoundPotentials, Error> {
    // The bound found must stay within the target after rounding, and the rounding well within the slack.
    let beta = (target * (1.0 - 16.0 * f64::EPSILON)).max(1.0);
    let precision = (10.0 - libm::log2((target - 1.0).min(1.0))).min(50.0) as i32;
    let mut tolerance = libm::pow(target.min(2.0), TOLERANCE_POWER).max(FINEST_TOLERANCE);

    let mut tighter_bound = tighter_bound.filter(|_| arcs.is_dense());
    let mut prove = |weights: &[f64], forest: Option<&Forest>, monitor: &mut Monitor<'_>| {
        let mut test = |beta: f64| circulation::test(arcs, weights, beta, precision, forest, monitor);
        let tighter = tighter_bound.take().map(|bound| bound(arcs.node_imbalance(weights)));
        match tighter.filter(|&tighter| tighter < beta).map(&mut test).transpose()? {
            Some(Verdict::Balanced(imbalance)) => Ok(Verdict::Balanced(imbalance)),
            _ => test(beta),
        }
    };

    let mut violated = None;
    let first_weights =
        given.map_or(Cow::Borrowed(&arcs.weights[..]), |given| arcs.weights_under(given).into());
    if arcs.node_imbalance(&first_weights) <= target {
        match prove(&first_weights, None, monitor)? {
            Verdict::Balanced(imbalance) if imbalance <= target => {
                let potentials = given.map_or_else(|| vec![0.0; arcs.graph.node_count()], <[f64]>::to_vec);
                return Ok(FoundPotentials { potentials, imbalance, ..FoundPotentials::default() });
            }
            Verdict::Violated(side) => violated = Some(side),
            Verdict::Balanced(_) => {}
        }
    }
    let mut descent = Descent::new(arcs, monitor)?;
    let mut is_hopeful = given.is_none() && descent.start_inclined(tolerance, monitor)?;
    if let Some(given) = given {
        descent.potentials = given.to_vec();
    } else if is_hopeful {
        violated = None;
    }
    // A cycle mends the imbalances that it reports, so they may be above the target.
    let (mut bar, mut worst) = (target * target, f64::INFINITY);
    let mut watch = StallWatch { worst: f64::INFINITY, energy: f64::INFINITY, last_progress: 0 };
    loop {
        let has_stalled = descent.cycles >= MOST_CYCLES.min(watch.last_progress + PATIENCE);
        if is_hopeful || has_stalled {
            descent.ground();
            let (weights, forest) = (arcs.weights_under(&descent.potentials), descent.forest.as_ref());
            match prove(&weights, forest, monitor)? {
                Verdict::Balanced(imbalance) if imbalance <= target => {
                    return Ok(FoundPotentials {
                        potentials: descent.potentials,
                        imbalance,
                        cycles: descent.cycles,
                        toggles: descent.level.toggles(),
                        work: descent.level.work(),
                    });
                }
                _ if has_stalled => {
                    let reached = one_sided::search(arcs, &weights, monitor)?.map_or(1.0, |cut| cut.ratio);
                    return Err(Error::ImbalanceNotReached { target, reached: reached.max(target) });
                }
                Verdict::Violated(side) => violated = Some(side),
                Verdict::Balanced(_) => {}
            }
        }
        if let Some(side) = violated.take() {
            descent.mend(&side, tolerance, monitor)?;
        }
        if is_hopeful && descent.cycles > 0 {
            bar = libm::pow(bar.min(worst), TIGHTENING);
            tolerance = libm::pow(tolerance, TIGHTENING).max(FINEST_TOLERANCE);
        }
        worst = descent.cycle(tolerance, monitor)?;
        // Cycles cannot get below their own tolerance, and only a failed proof shows a cut that they miss.
        is_hopeful = worst <= bar.max(tolerance * tolerance) || descent.cycles % CYCLES_PER_PROOF == 0;
        // A proof that must fail can take quadratic time on a long path.
        is_hopeful &= descent.tree_imbalance.is_none_or(|worst| worst <= target.max(2.0));
        monitor.report(Stage::Balancing, descent.cycles, None)?;
        if descent.cycles > PLAIN_CYCLES {
            watch.observe(descent.cycles, worst, descent.energy());
        }
    }
}

/// Progress shows in the energy while heavy arcs move, and in the imbalance when only light ones do.
struct StallWatch {
    /// At the last progress.
    worst: f64,
    energy: f64,
    last_progress: u64,
}

impl StallWatch {
    fn observe(&mut self, cycle: u64, worst: f64, energy: f64) {
        if worst < libm::pow(self.worst, 0.9) || energy < self.energy - 1e-9 * self.energy.abs() {
            *self =
                Self { worst: worst.min(self.worst), energy: energy.min(self.energy), last_progress: cycle };
        }
    }
}
