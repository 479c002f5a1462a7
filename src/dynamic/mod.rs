//! The paper's dynamic data structures, on plain node indices `0..n`.
//!
//! | Type | In the paper | Maintains |
//! |---|---|---|
//! | [`ExpanderDecomposition`] | Definition 17, Theorem 18 | clusters that are well connected inside, with few edges between |
//! | [`MinRatioCut`] | Definition 7, Theorem 8 | a cut of low gradient for its weight, and potentials |
//! | [`Sparsifier`] | Definition 9, Theorem 10 | a way to sample few arcs that still leave every balanced cut |
//!
//! They keep the paper's operations, but not its proven running times: the
//! [guide](crate::guide::algorithms) says what is proven here and what is measured. The example `toggle_cuts` runs
//! section 3 of the paper on the last two.
//!
//! Misuse, such as a node out of range or a deleted edge, is an
//! [`Error::InvalidArgument`](crate::Error::InvalidArgument), and changes nothing. Each structure
//! has a fixed seed, so the same calls give the same results.

mod bins;
pub(crate) mod checks;
mod expander;
mod keys;
mod min_ratio;
mod multigraph;
mod sparsifier;

pub use expander::ExpanderDecomposition;
pub(crate) use expander::{Laplacian, Operator, Piece, cluster_labels};
pub use keys::EdgeKey;
pub(crate) use keys::Keys;
pub(crate) use min_ratio::{
    CutTree, LARGEST_SUM, Limits, ProvenCuts, TreeCut, UNIT, UNROUTED_SHARE, to_fixed,
};
pub use min_ratio::{MinRatioCut, RatioCut};
pub(crate) use multigraph::{Degrees, Multigraph, put};
pub use sparsifier::Sparsifier;
pub(crate) use sparsifier::{Layers, Rates};

/// What a dynamic structure has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, derive_more::Add)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Work {
    /// Edges touched, by building, updating and querying.
    pub edges_touched: u64,
    /// Edges that entered or left the boundary of a decomposition between rebuilds.
    pub recourse: u64,
    /// How often a decomposition, and all above it, was computed afresh.
    pub rebuilds: u64,
}
