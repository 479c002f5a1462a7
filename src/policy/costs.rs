//! Whether a minimum-cost flow is found by the network simplex or by cost scaling, and when the auction gives up.
//!
//! The simplex mostly needs a few cheap pivots for each node, and is then several times faster. Where pivots touch much of
//! the tree, or each full arc takes pivots of its own, it is not. So it forecasts its work. If that is large and most cycles
//! are short, it starts anew from a gathered tree. If it is still slow, cost scaling runs for as long as its phases are cheap.
//! After that the two take turns, and the first to finish answers. Beside a gathered tree, cost scaling gets only turns.
//!
//! Neither starts from the other's potentials. Where the simplex is slow, its reduced costs are further below 0 than any
//! cost is, so cost scaling would need more phases than from the start.

/// Cost scaling starts if under n / this nodes have a supply or a demand, and over n / this arcs have a negative cost.
const CIRCULATION_SHARE: usize = 16;
/// With more arcs a node than this, cost scaling loses even then, since each relabel scans them all. Nor is a tree gathered.
const SPARSE_DEGREE: usize = 32;

/// The forecast of one turn may be far too high, so it is averaged over about this many.
pub(crate) const FORECAST_TURNS: u64 = 16;
/// Cost scaling gets a turn once the simplex expects this much work for each arc. Gathering starts at a quarter of it.
const WORK_PER_ARC: u64 = 1000;
/// It may then do this much work for each arc in each phase. Where it wins, a phase takes 15 to 270 on average.
const WORK_PER_PHASE: u64 = 300;
/// Beyond that it gets the simplex's work over this, which bounds the loss where it is the better engine after all.
const SIMPLEX_SHARE: u64 = 4;

/// A round is cheap where most arcs close cycles of up to this many arcs.
pub(crate) const SHORT_CYCLE: u64 = 16;

/// On a dense table, the auction and then the Hungarian method may each scan every arc this often. That is enough for the
/// auction if costs are random, and for the Hungarian method if they have many ties.
pub(crate) const EASY_SCANS: u64 = 5;
/// After this many scans of a square in all, the auction leaves a dense table to the general engines, whose time depends
/// little on the costs. On a sparse one, the Hungarian method gets as many, and then the auction checks that there is an assignment.
pub(crate) const FIRST_SCANS: u64 = 48;
/// After this many scans of a rectangle in all, a dense table goes to the general engines. A sparse one goes to the Hungarian method for
/// as many, and is then mirrored.
pub(crate) const UNSCALED_SCANS: u64 = 12;
/// No auction goes beyond this many scans. Most need under 50, and cost scaling mostly under 300.
pub(crate) const AUCTION_SCANS: u64 = 200;

/// The Hungarian method passes over the columns for each row that it scans, so a quarter of the table should be filled.
pub(crate) fn is_dense_table(rows: usize, columns: usize, arcs: usize) -> bool {
    arcs as u64 >= rows as u64 * columns as u64 / 4
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CostFeatures {
    pub nodes: usize,
    pub arcs: usize,
    pub negative_arcs: usize,
    /// The nodes with a supply or a demand.
    pub terminals: usize,
}

impl CostFeatures {
    /// An assignment on which an auction has given up has long chains of rows that displace each other. Those slow the simplex too.
    pub fn starts_with_scaling(&self, is_after_auction: bool) -> bool {
        let is_circulation = CIRCULATION_SHARE * self.terminals < self.nodes
            && CIRCULATION_SHARE * self.negative_arcs > self.nodes;
        (is_circulation || is_after_auction) && self.arcs <= SPARSE_DEGREE * self.nodes
    }

    /// Fewer nodes on bridges and chains than this cost an engine less than a few passes, even if they form one path.
    pub fn fewest_forced_nodes(&self) -> usize {
        (4 * self.arcs.isqrt()).min(self.arcs / 4).max(1)
    }

    /// The work of the simplex between two forecasts, which is about that of a round.
    pub fn work_per_turn(&self) -> u64 {
        2 * self.arcs as u64 + self.nodes as u64
    }

    /// A dense network has few leaves to gather from.
    pub fn may_gather(&self) -> bool {
        self.arcs <= SPARSE_DEGREE * self.nodes
    }

    /// Gathering costs as much as 60 steps of the simplex for each arc, so the `forecast` must be several times that. With many
    /// `full_arcs` it will probably fail, so it waits longer.
    pub fn is_worth_gathering(&self, forecast: u64, full_arcs: usize) -> bool {
        self.is_simplex_slow(if full_arcs > self.most_overloaded() { forecast } else { 4 * forecast })
    }

    /// A few hubs may gather more than their arcs carry. If many nodes do, the cheapest flow is spread wide, and unlike any tree's.
    pub fn most_overloaded(&self) -> usize {
        self.nodes.isqrt()
    }

    /// An arc is *deep* from this far below the root. That is about the radius of a map.
    pub fn least_depth(&self) -> u64 {
        self.nodes.isqrt() as u64 / 2
    }

    /// A long cycle does not count if the arc that closes it is at a node with more arcs than this. If such arcs are wide, the
    /// tree is shallow, and if they are narrow, few of them ever enter it.
    pub fn high_degree(&self) -> usize {
        self.arcs.isqrt()
    }

    /// Whether to keep a gathered tree in which so many arcs close `long_cycles`, and so many are `deep_arcs`. It suits maps
    /// and bands, which are deep. It suits trees and depots, which leave no long cycles, unless much flow has yet to change
    /// depots. In a volume or any other small world it is several times slower than the first tree.
    pub fn suits_rounds(&self, long_cycles: usize, deep_arcs: usize, artificial_share: f64) -> bool {
        match 2 * deep_arcs > self.arcs {
            true => 4 * long_cycles <= self.arcs,
            false => 100 * long_cycles <= self.arcs && artificial_share < 0.05,
        }
    }

    pub fn is_simplex_slow(&self, forecast: u64) -> bool {
        forecast >= WORK_PER_ARC * self.arcs as u64
    }

    /// The work that cost scaling may have done in all, once it has begun so many `phases`.
    pub fn scaling_work(&self, phases: u64, simplex_work: u64) -> u64 {
        phases * WORK_PER_PHASE * self.arcs as u64 + simplex_work / SIMPLEX_SHARE
    }
}
