//! Counts of what a run did.

use std::fmt;

/// The algorithm that finished a flow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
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
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::BlockingFlow => "blocking-flow",
            Self::Pseudoflow => "pseudoflow",
            Self::Sampling => "sampling",
            Self::ShortestPaths => "shortest-paths",
        })
    }
}

/// What a run did. These are counts, not times: the same input and seed give the same figures.
///
/// Work is counted in arcs touched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The algorithm that finished the flow. Rounds of blocking flow may have come before it.
    pub engine: Engine,
    /// Rounds of Dinic's algorithm on the whole graph that added flow.
    pub blocking_rounds: u64,
    /// Paths found in those rounds.
    pub blocking_paths: u64,
    /// Work of Dinic's algorithm on the whole graph.
    pub blocking_work: u64,
    /// Work of the pseudoflow algorithm.
    pub pseudoflow_work: u64,
    /// Samples drawn.
    pub samples: u64,
    /// Samples that kept every arc, because the graph is too sparse to thin. They need no balancing.
    pub whole_samples: u64,
    /// Samples that held no path although the flow was not known to be maximum.
    pub missed_samples: u64,
    /// Arcs in the largest sample.
    pub largest_sample: u64,
    /// Paths found in samples.
    pub sampled_paths: u64,
    /// Paths found in the whole residual graph after repeated misses.
    pub fallback_paths: u64,
    /// Cuts whose potentials were moved.
    pub toggles: u64,
    /// Edges that toggles reported as due for a new weight.
    pub reported_edges: u64,
    /// Edges that entered or left the boundary of an expander decomposition between rebuilds.
    pub recourse: u64,
    /// Rebuilds of a level, and those above it, in either dynamic structure.
    pub rebuilds: u64,
    /// Work before the first sample: preprocessing, both structures, and the first balancing.
    pub setup_work: u64,
    /// Work from the first sample on: sampling, searching, flipping, balancing and fallbacks.
    pub path_work: u64,
    /// Work of the one check that proved the last cut minimum.
    pub proof_work: u64,
}
