//! The options of sparsifying.

use std::ops::ControlFlow;

use petgraph::visit::GraphBase;

use super::SparseGraph;
use super::lopsided::likely_imbalance;
use super::select::{Cuts, Input, select, select_at_most};
use crate::balance::{DEFAULT_IMBALANCE, Goal, balance};
use crate::error::Error;
use crate::graph::{Components, InputGraph, Snapshot};
use crate::number::{Capacity, Scale};
use crate::progress::{Monitor, Progress};

/// Reads the graph with the user's own weights.
type Reader<'a, G> = Box<
    dyn FnOnce(G) -> Result<Snapshot<<G as GraphBase>::NodeId, <G as GraphBase>::EdgeId, f64>, Error> + 'a,
>;

/// The options of [`directed_sparsifier`](crate::DirectedSparsifier::directed_sparsifier).
///
/// # Example
///
/// ```
/// use petgraph::graph::DiGraph;
/// use petgraph_balanced_flow::prelude::*;
///
/// let pipes = DiGraph::<(), u32>::from_edges((0..200).flat_map(|u| (0..200).map(move |v| (u, v, 3))));
/// let sparse = pipes.sparsifier().capacities(|edge| *edge.weight()).epsilon(0.4).seed(7).run()?;
/// assert!(sparse.edge_count() < pipes.edge_count() / 5 && sparse.error() <= 0.4);
///
/// let flow = sparse.to_graph().graph.max_flow(0.into(), 1.into(), |edge| *edge.weight())?;
/// assert!((flow.value() / (3.0 * 199.0) - 1.0).abs() <= sparse.error());
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(derive_more::Debug)]
#[must_use]
#[debug("SparsifierBuilder {{ epsilon: {epsilon}, seed: {seed}, .. }}")]
pub struct SparsifierBuilder<'a, G: InputGraph> {
    graph: G,
    epsilon: f64,
    seed: u64,
    max_edges: Option<usize>,
    reader: Option<Reader<'a, G>>,
    /// Whether the weights are to be balanced, and not kept as they are.
    balances: bool,
    monitor: Monitor<'a>,
}

impl<'a, G: InputGraph> SparsifierBuilder<'a, G> {
    pub(crate) fn new(graph: G) -> Self {
        Self {
            graph,
            epsilon: 0.5,
            seed: 0,
            max_edges: None,
            reader: None,
            balances: true,
            monitor: Monitor::default(),
        }
    }

    /// Sets the relative error allowed on a cut: above 0 and below 1, and 0.5 by default. The edges
    /// kept grow as 1/ε².
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, max_edges: None, ..self }
    }

    /// Keeps at most `count` edges, in place of an ε. [`SparseGraph::error`] says what that size costs, and may exceed 1. It draws
    /// up to ten samples to come near `count`.
    pub fn max_edges(self, count: usize) -> Self {
        Self { max_edges: Some(count), ..self }
    }

    /// Seeds the sample; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Keeps every directed cut of your own capacities within 1 ± ε, between components too, and so every
    /// maximum flow. `capacity` is called once for each edge, and nothing is balanced.
    ///
    /// It measures how one-sided the cuts are. The more they are, the more edges it keeps:
    /// [`SparseGraph::imbalance`] and [`edges_one_sided`](crate::SparsifierStats::edges_one_sided) tell. An acyclic
    /// graph loses only its parallel edges. An infinite capacity stays as it is.
    pub fn capacities<C: Capacity>(self, capacity: impl FnMut(G::EdgeRef) -> C + 'a) -> Self {
        let reader = move |graph: G| {
            let Snapshot { catalog, ends, values } = Snapshot::of_capacities(graph, capacity)?;
            Ok(Snapshot { catalog, ends, values: values.into_iter().map(Scale::float).collect() })
        };
        Self { reader: Some(Box::new(reader)), balances: false, ..self }
    }

    /// [`capacities`](Self::capacities) for weights, of which none may be infinite.
    pub fn weights<W: Capacity>(self, weight: impl FnMut(G::EdgeRef) -> W + 'a) -> Self {
        Self {
            reader: Some(Box::new(move |graph| Snapshot::of_weights(graph, weight))),
            balances: false,
            ..self
        }
    }

    /// Balances these [base weights](crate::Balancer::base_weights), and keeps the cuts of the result.
    pub fn base_weights<W: Capacity>(self, base: impl FnMut(G::EdgeRef) -> W + 'a) -> Self {
        Self { balances: true, ..self.weights(base) }
    }

    /// Calls `callback` between steps of the run. `ControlFlow::Break(())` cancels it.
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { monitor: Monitor::new(callback), ..self }
    }

    /// Sparsifies the graph.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] for an ε out of range, or too few `max_edges`; [`Error::InvalidWeight`] for a negative,
    /// NaN or infinite weight, and [`Error::InvalidCapacity`] for a negative or NaN capacity;
    /// [`Error::WeightRange`] if the finite ones add up to more than 10³⁰⁰; and those of [`Balancer::run`](crate::Balancer::run).
    pub fn run(self) -> Result<SparseGraph<G::NodeId, G::EdgeId>, Error> {
        let Self { graph, epsilon, seed, max_edges, reader, balances, mut monitor } = self;
        if !(epsilon > 0.0 && epsilon < 1.0) {
            return Err(Error::invalid("epsilon", epsilon, "above 0 and below 1"));
        }
        let snapshot = reader.map_or_else(|| Snapshot::of_weights(graph, |_| 1.0), |reader| reader(graph))?;
        let (snapshot, components, cuts) = if !balances {
            let Snapshot { catalog, ends, .. } = &snapshot;
            let components = Components::of_list(catalog.node_bound(), ends, catalog.directed);
            (snapshot, components, Cuts::All)
        } else {
            let balanced =
                balance(snapshot, Goal::plain(DEFAULT_IMBALANCE), Some(likely_imbalance), &mut monitor)?;
            let cuts = Cuts::Balanced(balanced.imbalance());
            (balanced.snapshot, balanced.components, cuts)
        };
        let Snapshot { catalog, ends, values } = snapshot;
        let input = Input {
            ends: &ends,
            weights: &values,
            components: &components,
            directed: catalog.directed,
            cuts,
        };
        let selection = match max_edges {
            Some(count) => select_at_most(&input, count, seed, &mut monitor)?,
            None => select(&input, epsilon, seed, &mut monitor)?,
        };
        Ok(SparseGraph { catalog, selection })
    }
}
