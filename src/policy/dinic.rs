//! How long Dinic's algorithm runs before it hands over.
//!
//! The other engines pay for the whole graph, but only once. Dinic's algorithm wins where each round touches little
//! of the graph, and where a few rounds suffice, as in small worlds.

use super::Features;
use super::rules::Rule;
use crate::engine::{Round, ScanLimit, TINY_EDGES};
use crate::graph::Side;
use crate::number::Word;
use crate::residual::FlowState;

/// A search counts as local if it scans at most one arc in this many.
const LOCAL_SHARE: u64 = 12;
/// No search stays local if both the sources and the sinks have more than one arc in this many.
const TERMINAL_SHARE: u64 = 512;
/// The sources, or the sinks, are *narrow* if they have at most this many arcs, with at most the capacity of this
/// many typical paths.
const NARROW: u64 = 64;
/// A graph looks like a *small world* if its paths are this short, or its layers expand. A search may then scan
/// half of it, within twice as many layers.
const SHORT_PATH: u64 = 12;
/// Layers expand if the widest is this many times the mean. In a plane it is about twice the mean.
const EXPANSION: u64 = 3;
/// How often promising rounds may scan each arc.
const MOST_SCANS: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DinicRule {
    Unlimited,
    OneScan,
    /// Up to [`MOST_SCANS`].
    FewScans,
    /// While the rounds so far suggest that few more are needed.
    WhileCheap,
}

/// A rule, with what it needs to know of the network.
pub(crate) struct DinicBudget {
    rule: DinicRule,
    arcs: u64,
    /// Whether the samples of a dense graph have found some of the flow.
    is_resumed: bool,
    /// Whether the sources or the sinks are narrow. Only [`DinicRule::WhileCheap`] asks.
    is_narrow: bool,
    /// Whether a search may end near the terminals: they have few arcs, or little flow is wanted.
    may_stay_local: bool,
}

impl DinicBudget {
    pub fn new<W: Word>(rule: DinicRule, state: &FlowState<W>, features: &Features) -> Self {
        let FlowState { residual, terminals, .. } = state;
        let (graph, arcs) = (residual.graph(), residual.graph().arc_count() as u64);
        let arcs_at = Side::BOTH
            .map(|side| terminals.of(side).iter().map(|&node| graph.arcs(node).len() as u64).sum::<u64>());
        let is_narrow = |side: Side| {
            let outward = terminals.of(side).iter().flat_map(|&node| graph.arcs(node));
            let capacities =
                outward.map(|arc| residual.residual_capacity(side.flow_arc(graph, arc)).approximate());
            arcs_at[side as usize] <= NARROW
                && capacities.sum::<f64>() <= NARROW as f64 * features.path_capacity
        };
        let is_narrow = rule == DinicRule::WhileCheap && Side::BOTH.into_iter().any(is_narrow);
        let may_stay_local =
            features.has_limit || arcs_at.iter().any(|&count| count <= NARROW.max(arcs / TERMINAL_SHARE));
        Self {
            rule,
            arcs,
            is_resumed: features.passes.is_some(),
            is_narrow: is_narrow && Rule::Narrow.is_on(),
            may_stay_local: may_stay_local && Rule::Dinic.is_on(),
        }
    }

    /// How many arcs the next round's search may scan, or `None` to hand over now.
    pub fn limit<S>(&self, spent: u64, last: Option<&Round<S>>) -> Option<ScanLimit> {
        let local = self.arcs / LOCAL_SHARE;
        match self.rule {
            DinicRule::Unlimited => Some(ScanLimit::at_any_depth(u64::MAX)),
            DinicRule::OneScan => rest_of(self.arcs.max(4 * TINY_EDGES as u64), spent),
            DinicRule::FewScans => rest_of(MOST_SCANS * self.arcs, spent),
            DinicRule::WhileCheap if !self.may_stay_local => None,
            // Between two ordinary nodes, the rounds often finish within one scan of the graph.
            DinicRule::WhileCheap if self.is_narrow => rest_of(self.arcs, spent),
            DinicRule::WhileCheap if last.is_some_and(is_small_world) => {
                let limit = ScanLimit { shallow: self.arcs / 2, shallow_layers: 2 * SHORT_PATH, deep: local };
                (spent <= MOST_SCANS * self.arcs).then_some(limit)
            }
            DinicRule::WhileCheap => (spent <= 2 * local).then_some(ScanLimit::at_any_depth(local)),
        }
    }

    /// Whether a few paths may be all that is missing after a hand-over.
    pub fn needs_few_paths(&self) -> bool {
        self.is_narrow && !self.is_resumed
    }

    /// Whether the next engine should start from no flow. A few long paths save the pseudoflow algorithm nothing, and
    /// their reverse arcs keep it from finishing one part of the graph after another. But between narrow terminals, or
    /// after samples, the paths so far may be most of the flow.
    pub fn discards_flow(&self) -> bool {
        self.rule == DinicRule::WhileCheap && !(self.is_narrow || self.is_resumed)
    }
}

fn rest_of(total: u64, spent: u64) -> Option<ScanLimit> {
    total.checked_sub(spent).map(ScanLimit::at_any_depth)
}

/// In a small world, rounds are few, and a few layers hold nearly all arcs.
fn is_small_world<S>(round: &Round<S>) -> bool {
    let has_expanding_layers = round.layers * round.widest_layer >= EXPANSION * round.arcs_to_meet;
    (round.layers <= SHORT_PATH || has_expanding_layers) && Rule::SmallWorld.is_on()
}
