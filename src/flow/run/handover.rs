//! When `Auto` stops running blocking flows. The rules use counts, so runs repeat.

use crate::engine::{Residual, Round, ScanLimit, Side, Terminals};
use crate::flow::Stats;
use crate::graph::probes;
use crate::number::{Amount, Word};

/// Below this many arcs, setting up another engine costs more than it can save.
const TINY_ARCS: u64 = 1 << 8;
/// A search counts as local if it scans at most one arc in this many.
const LOCAL_SHARE: u64 = 12;
/// No search stays local if both ends have more than one arc in this many.
const TERMINAL_SHARE: u64 = 512;
/// An end is next to much of the graph if it has an arc for one node in this many.
const BLANKET_SHARE: u64 = 2;
/// A round is promising if this many like it would fill a cut near a terminal.
const PROMISING_ROUNDS: f64 = 6.0;
/// A terminal counts as narrow up to this many arcs, if this many thin paths would fill them.
const NARROW: usize = 64;
/// A thin path is about as wide as the least of this many edges.
const PROBES: usize = 16;
/// Paths up to this long may be those of a small world, where rounds are few. Longer ones must show it by
/// layers that expand, or gains that fade.
const SHORT_PATH: u64 = 10;
/// A graph counts as sparse up to this many arcs a node.
const SPARSE_DEGREE: u64 = 32;
/// How often `Auto` lets blocking flows scan each arc, at most.
const MOST_SCANS: u64 = 8;

pub(super) struct Handover {
    is_unit: bool,
    /// Whether few paths may fill the arcs at one end.
    pub is_narrow: bool,
    /// Whether a search may end near the terminals: they have few arcs, or little flow is wanted.
    is_local: bool,
    /// Whether all flow is wanted, and one end is next to much of a sparse graph. Short paths are then no sign
    /// of a small world.
    is_blanket: bool,
    nodes: u64,
    arcs: u64,
}

impl Handover {
    pub fn new<W: Word>(
        residual: &Residual<W>,
        terminals: Terminals<'_>,
        is_unit: bool,
        has_limit: bool,
    ) -> Self {
        let graph = residual.graph();
        let (nodes, arcs) = (graph.node_count() as u64, graph.arc_count() as u64);
        let arcs_at =
            |side: Side| terminals.of(side).iter().map(|&node| graph.arcs(node).len()).sum::<usize>();
        let is_narrow = Side::BOTH.into_iter().any(|side| {
            let arcs = terminals.of(side).iter().flat_map(|&node| graph.arcs(node));
            let residuals = arcs.map(|arc| residual.capacity(side.flow_arc(graph, arc)).approximate());
            arcs_at(side) <= NARROW && residuals.sum::<f64>() <= NARROW as f64 * thin_capacity(residual)
        });
        let is_local =
            has_limit || Side::BOTH.into_iter().any(|side| arcs_at(side) as u64 <= arcs / TERMINAL_SHARE);
        let is_blanket = !has_limit
            && arcs <= SPARSE_DEGREE * nodes
            && Side::BOTH.into_iter().any(|side| BLANKET_SHARE * arcs_at(side) as u64 > nodes);
        Self { is_unit, is_narrow, is_local, is_blanket, nodes, arcs }
    }

    /// How many arcs the next round's search may scan, or `None` to hand over now.
    ///
    /// The other engines pay for the whole graph, but only once. Blocking flows win where each round
    /// touches little of it, and in small worlds and shallow, sparse unit networks, where a few rounds
    /// suffice. Between two ordinary nodes they often finish within one pass, so they get that long, and
    /// longer while each round takes a good part of what can be left.
    pub fn budget<S: Amount>(&self, stats: &Stats, last: Option<&Round<S>>) -> Option<ScanLimit> {
        let is_nearly_done = last.is_some_and(|last| {
            last.nearby_cut.is_some_and(|cut| cut.to_f64() <= PROMISING_ROUNDS * last.gained.to_f64())
        });
        let (spent, local) = (stats.blocking_work, self.arcs / LOCAL_SHARE);
        let last = last.filter(|_| !self.is_blanket);
        if self.arcs <= TINY_ARCS {
            Some(ScanLimit::UNLIMITED)
        } else if is_nearly_done {
            scans_left(stats, self.arcs)
        } else if self.is_unit && self.arcs <= SPARSE_DEGREE * self.nodes {
            (spent <= MOST_SCANS * self.arcs).then_some(ScanLimit { shallow: u64::MAX, deep: local })
        } else if self.is_narrow {
            self.arcs.checked_sub(spent).map(|left| ScanLimit { shallow: left, deep: left })
        } else if last.is_some_and(|last| last.is_expanding() || last.is_fading()) {
            (spent <= 4 * self.arcs).then_some(ScanLimit { shallow: self.arcs / 2, deep: local })
        } else if last.is_some_and(|last| last.layers <= SHORT_PATH) {
            (spent <= 2 * self.arcs).then_some(ScanLimit { shallow: self.arcs / 2, deep: local })
        } else {
            (spent <= 2 * local && self.is_local).then_some(ScanLimit { shallow: local, deep: local })
        }
    }
}

/// The most generous budget: what remains of [`MOST_SCANS`].
pub(super) fn scans_left(stats: &Stats, arcs: u64) -> Option<ScanLimit> {
    (MOST_SCANS * arcs).checked_sub(stats.blocking_work).map(|left| ScanLimit { shallow: left, deep: left })
}

/// A low one among the capacities of a few edges: the median of the least of each group.
fn thin_capacity<W: Word>(residual: &Residual<W>) -> f64 {
    let mut edges = probes(residual.graph().edge_count(), 3 * PROBES);
    let mut least = [(); 3].map(|()| {
        let group = edges.by_ref().take(PROBES).map(|edge| residual.network.capacity_of_edge(edge));
        group.filter(|&amount| amount > W::ZERO).min()
    });
    least.sort_unstable();
    least[1].map_or(f64::INFINITY, W::approximate)
}
