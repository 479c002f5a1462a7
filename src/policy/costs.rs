//! Whether a minimum-cost flow is found by the network simplex or by cost scaling.
//!
//! The simplex mostly needs a few pivots for each node, and is then several times faster. Where the cheapest flow fills a
//! large share of the arcs, each of those takes pivots of its own, and cost scaling is several times faster.

/// Cost scaling starts if under n / this nodes have a supply or a demand, and over n / this arcs have a negative cost.
const CIRCULATION_SHARE: usize = 16;
/// With more arcs a node than this, cost scaling loses even then, since each relabel scans them all.
const SPARSE_DEGREE: usize = 32;

/// The simplex gives up once it has done this much work for each arc,
const WORK_PER_ARC: u64 = 500;
/// if over n / this arcs are full,
const FULL_SHARE: usize = 10;
/// and over m / this have a negative reduced cost.
const IMPROVING_SHARE: usize = 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct CostFeatures {
    pub nodes: usize,
    pub arcs: usize,
    pub negative_arcs: usize,
    /// The nodes with a supply or a demand.
    pub terminals: usize,
}

impl CostFeatures {
    pub fn suits_scaling(&self) -> bool {
        CIRCULATION_SHARE * self.terminals < self.nodes
            && CIRCULATION_SHARE * self.negative_arcs > self.nodes
            && self.arcs <= SPARSE_DEGREE * self.nodes
    }

    /// How many pivots the simplex makes between two calls of [`Self::stops_simplex`].
    pub fn pivots_between_checks(&self) -> u64 {
        self.nodes as u64 / 8 + 1
    }

    pub fn stops_simplex(&self, work: u64, full_arcs: usize, improving_arcs: impl FnOnce() -> usize) -> bool {
        work >= WORK_PER_ARC * self.arcs as u64
            && FULL_SHARE * full_arcs > self.nodes
            && IMPROVING_SHARE * improving_arcs() > self.arcs
    }
}
