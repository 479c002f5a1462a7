//! The engines for minimum-cost flows, and counts of what they did.

use std::str::FromStr;

use crate::error::Error;

/// An algorithm for minimum-cost flows. All give the same cost and the same potentials.
///
/// It prints and parses as `simplex`, `scaling`, `auction` or `hungarian`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, derive_more::Display)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
#[display(rename_all = "kebab-case")]
pub enum CostEngine {
    /// The network simplex, with block search.
    #[default]
    Simplex,
    /// Cost scaling, with partial augmentations, price refinement and global updates.
    Scaling,
    /// The auction algorithm. It serves only assignments, and leaves other problems to the others.
    Auction,
    /// The Hungarian method, which also serves only assignments.
    Hungarian,
}

impl CostEngine {
    pub(super) fn is_general(self) -> bool {
        matches!(self, Self::Simplex | Self::Scaling)
    }
}

impl FromStr for CostEngine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = [Self::Simplex, Self::Scaling, Self::Auction, Self::Hungarian]
            .into_iter()
            .find(|engine| engine.to_string() == name);
        found.ok_or_else(|| Error::invalid("engine", name, "simplex, scaling, auction or hungarian"))
    }
}

/// What a search for a minimum-cost flow did. These are counts, not times: the same input gives the same figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct CostStats {
    /// The algorithm that finished the flow, even if bridges left it nothing to do. If another has work too, it had not
    /// finished yet, or it sought a negative cycle among the infinite edges.
    pub engine: CostEngine,
    /// Pivots of the network simplex.
    pub pivots: u64,
    /// Batches of those pivots that shared one renewal of the potentials. It makes them where most cycles are short.
    pub rounds: u64,
    /// Arcs that the network simplex priced, and nodes of its tree that it touched.
    pub simplex_work: u64,
    /// Phases of cost scaling that moved flow.
    pub phases: u64,
    /// Phases that price refinement made needless.
    pub refined_phases: u64,
    /// Arcs that cost scaling touched.
    pub scaling_work: u64,
    /// Arcs that the auction scanned.
    pub auction_work: u64,
    /// Arcs that the Hungarian method scanned, or columns where it passed over more of those.
    pub hungarian_work: u64,
    /// Arcs on bridges and chains, which came off before any engine ran.
    pub forced_arcs: u64,
    /// Maximum flows that tested whether the supplies can be met, before an engine that needs to know.
    pub feasibility_flows: u64,
}
