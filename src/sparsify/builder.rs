//! The options of sparsifying.

use std::fmt;
use std::ops::ControlFlow;

use super::SparseGraph;
use super::select::{Input, select};
use crate::balance::{DEFAULT_IMBALANCE, WeightOf, balance};
use crate::error::Error;
use crate::graph::{Components, InputGraph, Snapshot};
use crate::progress::{Monitor, Progress};

/// The options of [`directed_sparsifier`](crate::DirectedSparsifier::directed_sparsifier).
///
/// # Example
///
/// ```
/// use petgraph::graph::DiGraph;
/// use petgraph_balanced_flow::prelude::*;
///
/// // Equal weights both ways are perfectly balanced already.
/// let graph = DiGraph::<(), f64>::from_edges((0..200).flat_map(|u| (0..200).map(move |v| (u, v, 3.0))));
/// let sparse = graph.sparsifier().weights(|edge| *edge.weight(), 1.0).epsilon(0.8).seed(7).run()?;
/// let total: f64 = sparse.edges().map(|(_, weight)| weight).sum();
/// assert!(sparse.edge_count() < 11_000 && (total / (3.0 * 200.0 * 199.0) - 1.0).abs() < 0.1);
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[must_use]
pub struct SparsifierBuilder<'a, G: InputGraph> {
    graph: G,
    epsilon: f64,
    seed: u64,
    weights: Option<WeightOf<'a, G>>,
    beta: f64,
    monitor: Monitor<'a>,
}

impl<'a, G: InputGraph> SparsifierBuilder<'a, G> {
    pub(crate) fn new(graph: G) -> Self {
        Self {
            graph,
            epsilon: 0.5,
            seed: 0,
            weights: None,
            beta: DEFAULT_IMBALANCE,
            monitor: Monitor::default(),
        }
    }

    /// Sets the relative error allowed on a cut: above 0 and below 1, and 0.5 by default. The edges
    /// kept grow as 1/ε².
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Seeds the sample; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Keeps the cuts of your own weights, and skips balancing. `weight` is called once for each edge.
    ///
    /// You vouch that no cut of a component weighs more than `beta` times as much one way as the
    /// other; [`most_one_sided_cut`](crate::most_one_sided_cut) measures that. If it does, cuts may be
    /// off by more than ε, but reachability still holds. The edges kept grow as 1 + `beta`, from 2 up.
    pub fn weights(self, weight: impl FnMut(G::EdgeRef) -> f64 + 'a, beta: f64) -> Self {
        Self { weights: Some(Box::new(weight)), beta, ..self }
    }

    /// Calls `callback` between steps of the run. `ControlFlow::Break(())` cancels it.
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { monitor: Monitor::new(callback), ..self }
    }

    /// Sparsifies the graph.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] for an ε or β out of range; [`Error::InvalidWeight`] for a negative,
    /// NaN or infinite weight, and [`Error::WeightRange`] if the weights add up to more than 10³⁰⁰;
    /// and those of [`Balancer::run`](crate::Balancer::run).
    pub fn run(self) -> Result<SparseGraph<G::NodeId, G::EdgeId>, Error> {
        let Self { graph, epsilon, seed, weights, beta, mut monitor } = self;
        if !(epsilon > 0.0 && epsilon < 1.0) {
            return Err(Error::invalid("epsilon", epsilon, "above 0 and below 1"));
        } else if !(beta >= 1.0 && beta.is_finite()) {
            return Err(Error::invalid("beta", beta, "a finite number of at least 1"));
        }
        let (snapshot, components) = if let Some(weight) = weights {
            let snapshot = Snapshot::of_weights(graph, weight)?;
            let Snapshot { catalog, ends, .. } = &snapshot;
            let components = Components::new(catalog.node_bound(), ends.iter().copied(), catalog.directed);
            (snapshot, components)
        } else {
            let mut balanced = balance(Snapshot::of_weights(graph, |_| 1.0)?, beta, &mut monitor)?;
            let Snapshot { ends, values, .. } = &mut balanced.snapshot;
            let between = ends.iter().zip(values).filter(|(ends, _)| !balanced.components.holds(**ends));
            between.for_each(|(_, weight)| *weight = 1.0);
            (balanced.snapshot, balanced.components)
        };
        let Snapshot { catalog, ends, values } = snapshot;
        let input =
            Input { ends: &ends, weights: &values, components: &components, directed: catalog.directed };
        let (kept, stats) = select(&input, epsilon, beta, seed, &mut monitor)?;
        Ok(SparseGraph { catalog, kept, stats })
    }
}

impl<G: InputGraph> fmt::Debug for SparsifierBuilder<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SparsifierBuilder")
            .field("epsilon", &self.epsilon)
            .field("seed", &self.seed)
            .field("beta", &self.beta)
            .finish_non_exhaustive()
    }
}
