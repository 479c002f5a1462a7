//! Counts of what sparsifying did.

/// What sparsifying did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct SparsifierStats {
    /// The input's edges of positive weight inside components, self-loops aside.
    pub edges_inside: usize,
    /// The edges that were left to chance, with parallel ones counted as one.
    pub edges_sampled: usize,
    /// Edges of weight 0 that are kept for the sake of reachability.
    pub edges_repaired: usize,
    /// Pairs of components that an edge joins.
    pub joined_pairs: usize,
    /// Edges whose weight went to an earlier edge with the same ends.
    pub edges_merged: usize,
    /// Edges kept because your capacities make a cut near them too one-sided to sample. That includes all edges
    /// between components, with parallel ones counted as one.
    pub edges_one_sided: usize,
    /// Samples of a cluster that failed the check of their error, and gave way to larger ones.
    pub samples_rejected: usize,
}
