//! The engines for minimum-cost flows, and counts of what they did.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// An algorithm for minimum-cost flows. Both give the same cost and the same potentials.
///
/// It prints and parses as `simplex` or `scaling`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum CostEngine {
    /// The network simplex, with block search.
    #[default]
    Simplex,
    /// Cost scaling, with partial augmentations, price refinement and global updates.
    Scaling,
}

impl fmt::Display for CostEngine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Simplex => "simplex",
            Self::Scaling => "scaling",
        })
    }
}

impl FromStr for CostEngine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::Simplex, Self::Scaling].into_iter().find(|engine| engine.to_string() == name);
        found.ok_or_else(|| Error::invalid("engine", name, "simplex or scaling"))
    }
}

/// What a search for a minimum-cost flow did. These are counts, not times: the same input gives the same figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct CostStats {
    /// The algorithm that finished the flow. If the other has work too, it gave up first, or it sought a negative
    /// cycle among the infinite edges.
    pub engine: CostEngine,
    /// Pivots of the network simplex.
    pub pivots: u64,
    /// Arcs that the network simplex priced, and nodes of its tree that it touched.
    pub simplex_work: u64,
    /// Phases of cost scaling that moved flow.
    pub phases: u64,
    /// Phases that price refinement made needless.
    pub refined_phases: u64,
    /// Arcs that cost scaling touched.
    pub scaling_work: u64,
}
