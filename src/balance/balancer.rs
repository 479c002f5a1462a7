//! Balances a graph to a proven target.

use std::ops::ControlFlow;

use super::arcs::components;
use super::energy::{gap_under, weight};
use super::solve::{FoundPotentials, Goal, TighterBound};
use super::{Balance, DynamicBalance};
use crate::dynamic::checks;
use crate::error::Error;
use crate::graph::{InputGraph, Snapshot};
use crate::number::{Capacity, Scale};
use crate::progress::{Monitor, Progress, Stage};

pub(crate) const DEFAULT_IMBALANCE: f64 = 2.0;

type WeightOf<'a, G> = Box<dyn FnMut(<G as petgraph::visit::IntoEdgeReferences>::EdgeRef) -> f64 + 'a>;

/// The options of [`balancing_potentials`](crate::BalancingPotentials::balancing_potentials).
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// // From loser to winner: Ada has beaten Bo nine times and lost three.
/// let games = DiGraphMap::<&str, f64>::from_edges([("Bo", "Ada", 9.0), ("Ada", "Bo", 3.0)]);
/// let balance = games.balancer().base_weights(|(_, _, &count)| count).imbalance(1.001).run()?;
/// assert_eq!(balance.potential("Ada").map(f64::round), Some(2.0));
/// assert!(balance.imbalance() <= 1.001);
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(derive_more::Debug)]
#[must_use]
#[debug("Balancer {{ target: {target}, .. }}")]
pub struct Balancer<'a, G: InputGraph> {
    graph: G,
    target: f64,
    pub(crate) seed: u64,
    base_weights: Option<WeightOf<'a, G>>,
    start: Option<Box<dyn FnMut(G::NodeId) -> f64 + 'a>>,
    opponent: Option<f64>,
    pub(crate) monitor: Monitor<'a>,
}

impl<'a, G: InputGraph> Balancer<'a, G> {
    pub(crate) fn new(graph: G) -> Self {
        Self {
            graph,
            target: DEFAULT_IMBALANCE,
            seed: 0,
            base_weights: None,
            start: None,
            opponent: None,
            monitor: Monitor::default(),
        }
    }

    /// Sets the most that a cut may weigh one way over the other: above 1, and 2 by default. Targets
    /// down to 1.001 are tested; closer ones take longer and may be out of reach.
    pub fn imbalance(self, target: f64) -> Self {
        Self { target, ..self }
    }

    /// Multiplies each edge's weight by what `base` gives for it; `base` is called once for each edge.
    /// An edge of base weight 0 does not count towards strong connectivity.
    pub fn base_weights<W: Capacity>(self, mut base: impl FnMut(G::EdgeRef) -> W + 'a) -> Self {
        Self { base_weights: Some(Box::new(move |edge| Scale::float(base(edge)))), ..self }
    }

    /// Starts from these finite potentials, such as stored ones. If they are balanced already, [`run`](Self::run) does not
    /// move them. Nor does [`dynamic`](Self::dynamic), if they come from a `DynamicBalance` of that target or have a little room.
    /// In an undirected graph all potentials are 0.
    pub fn start_from(self, potential: impl FnMut(G::NodeId) -> f64 + 'a) -> Self {
        Self { start: Some(Box::new(potential)), ..self }
    }

    /// Gives every node an edge of this `base` weight to an imagined opponent, and one back; try a fiftieth of a usual edge.
    /// The opponent's potential is 0. All potentials then compare, and edges between components get a weight too. The
    /// imbalance counts the imagined edges, which are never listed. It serves [`run`](Self::run) and [`dynamic`](Self::dynamic).
    pub fn imagined_opponent(self, base: f64) -> Self {
        Self { opponent: Some(base), ..self }
    }

    /// Seeds the search for cuts, and the samples of a [`dynamic`](Self::dynamic) balance; 0 by default. Potentials need no seed.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Calls `callback` as balancing goes on. `ControlFlow::Break(())` cancels the run.
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { monitor: Monitor::new(callback), ..self }
    }

    /// Balances the graph.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidArgument`] for a target of 1 or less, or one that is not finite; for a starting potential beyond 10³⁰, or
    ///   an imagined opponent's weight that is not from 10⁻³⁰ to 10³⁰.
    /// - [`Error::InvalidWeight`] for a negative, NaN or infinite base weight, and
    ///   [`Error::WeightRange`] if the weights in one component span more than about 10⁵⁵.
    /// - [`Error::ImbalanceNotReached`] if floating point cannot reach the target. Potentials grow
    ///   with the ratio of the base weights, so expect this once that is above about 10¹⁴.
    /// - [`Error::EdgeToAbsentNode`], [`Error::TooLarge`] and [`Error::Cancelled`].
    pub fn run(mut self) -> Result<Balance<G::NodeId, G::EdgeId>, Error> {
        let snapshot = self.read()?;
        let goal = self.goal(&snapshot)?;
        balance(snapshot, goal, None, &mut self.monitor)
    }

    /// Balances the graph, and keeps it so under updates. A looser target makes those cheaper.
    ///
    /// The progress callback serves this call. Later ones take their own, as in [`DynamicBalance::rebalance_with_progress`].
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run), and [`Error::InvalidArgument`] unless each base weight is 0 or from 1e-30 to 1e30,
    /// and all add up to at most 1e33.
    pub fn dynamic(mut self) -> Result<DynamicBalance<G::NodeId, G::EdgeId>, Error> {
        let snapshot = self.read()?;
        let goal = self.goal(&snapshot)?;
        DynamicBalance::new(snapshot, goal, self.seed, &mut self.monitor)
    }

    fn goal(&mut self, snapshot: &Snapshot<G::NodeId, G::EdgeId, f64>) -> Result<Goal, Error> {
        let nodes = (0..snapshot.catalog.node_bound() as u32).map(|index| snapshot.catalog.node_at(index));
        let start = self.start.as_mut().map(|start| {
            nodes.map(|node| checks::bounded("a starting potential", node.map_or(0.0, &mut *start))).collect()
        });
        let opponent = self.opponent.map(|base| checks::positive("the opponent's weight", base));
        Ok(Goal { imbalance: self.target, start: start.transpose()?, opponent: opponent.transpose()? })
    }

    pub(crate) fn read(&mut self) -> Result<Snapshot<G::NodeId, G::EdgeId, f64>, Error> {
        if !(self.target > 1.0 && self.target.is_finite()) {
            return Err(Error::invalid("imbalance", self.target, "a finite number above 1"));
        }
        Snapshot::of_weights(self.graph, |edge| self.base_weights.as_mut().map_or(1.0, |base| base(edge)))
    }
}

pub(crate) fn balance<N: Copy, E: Copy>(
    mut snapshot: Snapshot<N, E, f64>,
    goal: Goal,
    tighter_bound: TighterBound,
    monitor: &mut Monitor<'_>,
) -> Result<Balance<N, E>, Error> {
    monitor.report(Stage::Balancing, 0, None)?;
    let Snapshot { catalog, ends, values } = &snapshot;
    let components = components(catalog.node_bound(), ends, values, catalog.directed, monitor)?;
    let FoundPotentials { potentials, imbalance, cycles, .. } = if catalog.directed {
        goal.reach(ends, values, &components, tighter_bound, monitor)?
    } else {
        let potentials = vec![0.0; catalog.node_bound()];
        FoundPotentials { potentials, imbalance: 1.0, ..FoundPotentials::default() }
    };
    let has_opponent = goal.opponent.is_some();
    for (ends, base) in snapshot.ends.iter().zip(&mut snapshot.values) {
        if has_opponent || components.holds(*ends) {
            *base *= weight(gap_under(&potentials, *ends));
        }
    }
    let components = components.in_order(&mut snapshot.catalog.nodes().map(|(index, _)| index));
    Ok(Balance { snapshot, components, potentials, imbalance, cycles, has_opponent })
}
