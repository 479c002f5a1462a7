//! Counts of what a run did.

/// An algorithm that works on a flow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, derive_more::Display)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
#[display(rename_all = "kebab-case")]
pub enum Engine {
    /// Dinic's algorithm.
    #[default]
    BlockingFlow,
    /// Hochbaum's pseudoflow algorithm.
    Pseudoflow,
    /// The paper's augmenting paths in samples.
    Sampling,
    /// Edmonds and Karp's algorithm, which [`Strategy::Auto`](crate::Strategy::Auto) uses on tiny graphs.
    ShortestPaths,
    /// Excesses incremental breadth-first search.
    IncrementalBfs,
}

/// One stage of the plan that ran; see [`Stats::plan`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, derive_more::Display)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
#[display("{engine} touched {work} arcs, and ran because {reason}")]
pub struct Step {
    /// The algorithm.
    pub engine: Engine,
    /// The arcs that it touched.
    pub work: u64,
    /// Why it ran, for people to read. The wording may change between releases.
    pub reason: &'static str,
}

/// What a run did. These are counts, not times: the same input and seed give the same figures.
///
/// Work is counted in arcs touched.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Stats {
    /// The algorithm that finished the flow. Others may have come before it.
    pub engine: Engine,
    /// Rounds of Dinic's algorithm on the whole graph that added flow.
    pub blocking_rounds: u64,
    /// Paths found in those rounds, and in any of the `whole_samples` that was drawn.
    pub blocking_paths: u64,
    /// Samples drawn that left some arcs out.
    pub samples: u64,
    /// How often a sample would have kept most arcs, mostly because the graph is too sparse to thin.
    /// The whole graph is then searched as a sample is: by a few rounds of Dinic's algorithm, and then by pseudoflow.
    pub whole_samples: u64,
    /// Samples that held no path.
    pub missed_samples: u64,
    /// Arcs in the largest of `samples`.
    pub largest_sample: u64,
    /// Paths found in `samples`. With unit capacities each unit of flow is one. With others, these are
    /// the augmenting paths, and what the pseudoflow algorithm adds in a sample is not counted.
    pub sampled_paths: u64,
    /// Paths found in the whole residual graph, after [`Strategy::Balanced`](crate::Strategy::Balanced) had failed to
    /// repair or to balance a sample.
    pub fallback_paths: u64,
    /// Passes over the plain list of edges, to weigh them, to draw a sample or to check its cut.
    pub passes: u64,
    /// How often the potentials of a node, or of a set of nodes, were moved to balance its cut.
    pub toggles: u64,
    /// Those of the `toggles` that were made in `batches`. The min-ratio cut named the others, one at a time.
    pub batch_toggles: u64,
    /// Runs of the multilevel balancer, each of which toggles many cuts.
    pub batches: u64,
    /// Edges that the min-ratio cut reported as due for a new weight.
    pub reported_edges: u64,
    /// Edges that were drawn because the sample had no arc out of some set of nodes, though the graph has.
    pub repaired_edges: u64,
    /// Work before the first paths are sought: passes, and any balancing.
    pub setup_work: u64,
    /// Work from the first sample on: sampling, searching, flipping, balancing and fallbacks.
    pub path_work: u64,
    /// Work after the last paths: the pass that finds no further one, or shows that sampling should end.
    pub proof_work: u64,
    /// Edges at the source or the sink that got no arcs, since their capacities became excesses and deficits.
    pub folded_edges: u64,
    /// Work of turning what the engines leave into a flow, and of removing its cycles. It is 0 for a value or a cut.
    pub recovery_work: u64,
    plan: Vec<Step>,
}

impl Stats {
    /// The stages that ran, in order. Building arrays, the first sweep over adjacent excesses and deficits, and turning
    /// the result into a flow are not listed.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::DiGraph;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let graph = DiGraph::<(), u32>::from_edges([(0, 1, 4), (1, 2, 3)]);
    /// let flow = graph.max_flow(0.into(), 2.into(), |edge| *edge.weight())?;
    /// for step in flow.stats().plan() {
    ///     println!("{step}"); // shortest-paths touched 4 arcs, and ran because the graph is tiny
    /// }
    /// assert_eq!(flow.stats().plan().len(), 1);
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    pub fn plan(&self) -> &[Step] {
        &self.plan
    }

    /// The work of all stages.
    pub(crate) fn work(&self) -> u64 {
        self.plan.iter().map(|step| step.work).sum()
    }

    /// Adds `step` to the plan, as the one that has finished the flow unless another follows.
    pub(crate) fn record(&mut self, step: Step) {
        self.engine = step.engine;
        self.plan.push(step);
    }

    /// The paths that have been found one by one.
    pub(crate) fn paths(&self) -> u64 {
        self.sampled_paths + self.blocking_paths + self.fallback_paths
    }
}
