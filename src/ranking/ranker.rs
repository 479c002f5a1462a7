//! The options of ranking.

use std::ops::ControlFlow;

use super::{Ranking, Scores, order, scores};
use crate::balance::Balancer;
use crate::error::Error;
use crate::graph::{InputGraph, Snapshot};
use crate::number::Capacity;
use crate::progress::{Progress, Stage};

/// The options of [`ranking`](crate::BalancingPotentials::ranking) and [`scores`](crate::BalancingPotentials::scores).
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// // From winner to loser, with the games won.
/// let games = DiGraphMap::<&str, f64>::from_edges([("Bo", "Cy", 4.0), ("Cy", "Ada", 1.0), ("Ada", "Bo", 3.0)]);
/// let ranking = games.ranker().weights(|(_, _, &count)| count).run()?;
/// assert_eq!(ranking.nodes(), ["Ada", "Bo", "Cy"]);
/// assert!(ranking.feedback_edges().eq([("Cy", "Ada")]));
/// assert_eq!(ranking.feedback_weight(), 1.0);
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(derive_more::Debug)]
#[must_use]
#[debug("Ranker {{ .. }}")]
pub struct Ranker<'a, G: InputGraph>(Balancer<'a, G>);

impl<'a, G: InputGraph> Ranker<'a, G> {
    pub(crate) fn new(graph: G) -> Self {
        Self(Balancer::new(graph))
    }

    /// Sets what it costs for an edge to point backwards; 1 by default. `weight` is called once for each edge.
    pub fn weights<W: Capacity>(self, weight: impl FnMut(G::EdgeRef) -> W + 'a) -> Self {
        Self(self.0.base_weights(weight))
    }

    /// Calls `callback` during balancing and between sweeps. `ControlFlow::Break(())` cancels the run.
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self(self.0.on_progress(callback))
    }

    /// Ranks the nodes.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidWeight`] for a negative, NaN or infinite weight; [`Error::EdgeToAbsentNode`],
    /// [`Error::TooLarge`] and [`Error::Cancelled`].
    pub fn run(mut self) -> Result<Ranking<G::NodeId, G::EdgeId>, Error> {
        let Snapshot { catalog, ends, values } = self.read()?;
        let order = if catalog.directed {
            order::of_directed(catalog.node_bound(), &ends, &values, &mut self.0.monitor)?
        } else {
            order::of_undirected(catalog.node_bound(), &ends, &values)
        };
        Ok(Ranking::new(catalog, order, &values))
    }

    /// [`scores`](crate::BalancingPotentials::scores), with each edge counting as its [weight](Self::weights) in games.
    /// The imagined games then weigh a fiftieth of the median edge, or less.
    ///
    /// # Errors
    ///
    /// Those of [`Balancer::run`](crate::Balancer::run).
    pub fn scores(mut self) -> Result<Scores<G::NodeId, G::EdgeId>, Error> {
        let Snapshot { catalog, ends, values } = self.read()?;
        let games = if catalog.directed { &ends[..] } else { &[] };
        let scores = scores::of_games(catalog.node_bound(), games, &values, &mut self.0.monitor)?;
        Ok(Scores { catalog, scores })
    }

    fn read(&mut self) -> Result<Snapshot<G::NodeId, G::EdgeId, f64>, Error> {
        let snapshot = self.0.read()?;
        self.0.monitor.report(Stage::Balancing, 0, None)?;
        Ok(snapshot)
    }
}
