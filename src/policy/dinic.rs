//! How long Dinic's algorithm runs before it hands over.
//!
//! The other engines pay for the whole graph, but only once. Dinic's algorithm wins where each round touches little
//! of the graph, and where a few rounds suffice, as in small worlds.

use super::Features;
use super::structures::is_hand_over_due;
use crate::engine::{DinicEffort, Round, ScanLimit};
use crate::graph::Side;
use crate::number::{Amount, Word};
use crate::residual::FlowState;

/// Below this many arcs, setting up another engine costs more than it can save.
const FEW_ARCS: u64 = 1 << 8;
/// A search counts as local if it scans at most one arc in this many.
const LOCAL_SHARE: u64 = 12;
/// No search stays local if both the sources and the sinks have more than one arc in this many.
const TERMINAL_SHARE: u64 = 512;
/// The sources, or the sinks, are next to much of the graph if they have an arc for one node in this many.
const LARGE_TERMINALS_SHARE: u64 = 2;
/// A round is promising if this many like it would fill a cut near a terminal.
const PROMISING_ROUNDS: f64 = 6.0;
/// The sources, or the sinks, are *narrow* if they have at most this many arcs, and this many typical paths would saturate those.
const NARROW: u64 = 64;
/// Paths up to this long may be those of a small world, where rounds are few. With longer ones, the layers must also
/// expand, or the gains fall.
const SHORT_PATH: u64 = 10;
/// Paths in a random graph or a small world are shorter than this.
const SHALLOW_LAYERS: u64 = 24;
/// Layers expand if the widest is this many times the mean. In a plane it is about twice the mean.
const EXPANSION: u64 = 3;
/// A graph counts as sparse up to this many arcs a node.
const SPARSE_DEGREE: u64 = 32;
/// How often the rounds may scan each arc, at most.
const MOST_SCANS: u64 = 8;
/// The same where the layers expand or the gains fall, and where paths are merely short.
const CONVERGING_SCANS: u64 = 4;
const SHORT_PATH_SCANS: u64 = 2;
/// Starting a layer costs as much as scanning this many arcs.
const LAYER_COST: u64 = 16;
/// Walking along a round's paths may cost this many times what its search may.
const WALK_FACTOR: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DinicRule {
    Unlimited,
    OneScan,
    /// Up to [`MOST_SCANS`].
    FewScans,
    /// While the rounds so far suggest that few more are needed.
    WhileCheap,
    /// Until it is clear whether sampling would pay.
    UntilSampling,
}

/// A rule, with what it needs to know of the network.
pub(crate) enum DinicBudget {
    Unlimited,
    Fixed { work: u64 },
    WhileCheap(Shape),
    UntilSampling { arcs: u64 },
}

pub(crate) struct Shape {
    arcs: u64,
    is_unit: bool,
    /// Whether passes have found some of the flow.
    is_resumed: bool,
    /// Whether the sources or the sinks are narrow.
    is_narrow: bool,
    /// Whether a search may end near the terminals: they have few arcs, or little flow is wanted.
    may_stay_local: bool,
    /// Whether all flow is wanted, and the sources or the sinks are next to much of a sparse graph. Short paths are
    /// then no sign of a small world.
    has_large_terminals: bool,
}

impl DinicBudget {
    pub fn new<W: Word>(rule: DinicRule, state: &FlowState<W>, features: &Features) -> Self {
        let graph = state.residual.graph();
        match rule {
            DinicRule::Unlimited => Self::Unlimited,
            DinicRule::OneScan => Self::Fixed { work: FEW_ARCS.max(graph.arc_count() as u64) },
            DinicRule::FewScans => Self::Fixed { work: MOST_SCANS * graph.arc_count() as u64 },
            DinicRule::WhileCheap => Self::WhileCheap(Shape::of(state, features)),
            DinicRule::UntilSampling => Self::UntilSampling { arcs: graph.arc_count() as u64 },
        }
    }

    /// How many arcs the next round's search may scan, or `None` to hand over now.
    pub fn limit<S: Amount>(&self, effort: &DinicEffort, last: Option<&Round<S>>) -> Option<ScanLimit> {
        match self {
            Self::Unlimited => Some(ScanLimit::UNLIMITED),
            Self::Fixed { work } => rest_of(*work, effort.work),
            Self::WhileCheap(shape) => shape.limit(effort.work, last),
            Self::UntilSampling { arcs } => {
                (!is_hand_over_due(*arcs, effort)).then_some(ScanLimit::UNLIMITED)
            }
        }
    }

    /// Whether a few paths may be all that is missing after a hand-over.
    pub fn needs_few_paths(&self) -> bool {
        matches!(self, Self::WhileCheap(shape) if shape.is_narrow && !shape.is_resumed)
    }

    /// Whether the next engine should start from no flow. A few long paths save the pseudoflow algorithm nothing, and
    /// their reverse arcs keep it from finishing one part of the graph after another.
    pub fn discards_flow(&self) -> bool {
        matches!(self, Self::WhileCheap(shape) if !(shape.is_narrow || shape.is_resumed || shape.is_unit))
    }
}

impl Shape {
    fn of<W: Word>(FlowState { residual, terminals, .. }: &FlowState<W>, features: &Features) -> Self {
        let graph = residual.graph();
        let (nodes, arcs) = (graph.node_count() as u64, graph.arc_count() as u64);
        let arcs_at = Side::BOTH
            .map(|side| terminals.of(side).iter().map(|&node| graph.arcs(node).len() as u64).sum::<u64>());
        let is_narrow = Side::BOTH.into_iter().any(|side| {
            let outward = terminals.of(side).iter().flat_map(|&node| graph.arcs(node));
            let capacities =
                outward.map(|arc| residual.residual_capacity(side.flow_arc(graph, arc)).approximate());
            arcs_at[side as usize] <= NARROW
                && capacities.sum::<f64>() <= NARROW as f64 * features.path_capacity
        });
        let Features { is_unit, has_limit, .. } = *features;
        let may_stay_local = has_limit || arcs_at.iter().any(|&count| count <= arcs / TERMINAL_SHARE);
        let has_large_terminals = !has_limit
            && arcs <= SPARSE_DEGREE * nodes
            && arcs_at.iter().any(|&count| LARGE_TERMINALS_SHARE * count > nodes);
        Self {
            arcs,
            is_unit,
            is_resumed: features.passes.is_some(),
            is_narrow,
            may_stay_local,
            has_large_terminals,
        }
    }

    fn limit<S: Amount>(&self, spent: u64, last: Option<&Round<S>>) -> Option<ScanLimit> {
        let is_nearly_done = last.is_some_and(|last| {
            last.nearby_cut.is_some_and(|cut| cut.to_f64() <= PROMISING_ROUNDS * last.gained.to_f64())
        });
        let (local, last) = (self.arcs / LOCAL_SHARE, last.filter(|_| !self.has_large_terminals));
        let while_shallow =
            |shallow: u64| ScanLimit { shallow, shallow_layers: SHALLOW_LAYERS, ..at_any_depth(local) };
        if self.arcs <= FEW_ARCS {
            Some(ScanLimit::UNLIMITED)
        } else if is_nearly_done {
            rest_of(MOST_SCANS * self.arcs, spent)
        } else if self.is_narrow {
            // Between two ordinary nodes, the rounds often finish within one scan of the graph.
            rest_of(self.arcs, spent)
        } else if last.is_some_and(|last| has_expanding_layers(last) || has_falling_gains(last)) {
            (spent <= CONVERGING_SCANS * self.arcs).then_some(while_shallow(self.arcs / 2))
        } else if last.is_some_and(|last| last.layers <= SHORT_PATH) {
            (spent <= SHORT_PATH_SCANS * self.arcs).then_some(while_shallow(self.arcs / 2))
        } else {
            (spent <= 2 * local && self.may_stay_local).then_some(at_any_depth(local))
        }
    }
}

fn at_any_depth(arcs: u64) -> ScanLimit {
    ScanLimit {
        shallow: arcs,
        shallow_layers: 0,
        deep: arcs,
        layer_cost: LAYER_COST,
        walk_factor: WALK_FACTOR,
    }
}

fn rest_of(total: u64, spent: u64) -> Option<ScanLimit> {
    total.checked_sub(spent).map(at_any_depth)
}

/// Whether the layers grew as in a small world, where a few of them hold nearly all arcs.
fn has_expanding_layers<S>(round: &Round<S>) -> bool {
    round.layers * round.widest_layer >= EXPANSION * round.arcs_to_meet
}

/// Whether the gain has halved within two rounds, while paths are short.
fn has_falling_gains<S: Amount>(round: &Round<S>) -> bool {
    round.layers <= SHALLOW_LAYERS && 2.0 * round.gained.to_f64() < round.earlier_gains[1].to_f64()
}
