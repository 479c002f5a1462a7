//! From features to a plan. What each [`Strategy`] means is decided here.

use super::{DinicRule, Ending, Features, Request, Strategy};
use crate::graph::Fold;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub form: Form,
    /// They run in order on one state, until one of them finishes the flow.
    pub stages: &'static [PlanStage],
}

/// The form in which the network is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Bit sets, for Edmonds and Karp's algorithm.
    Tiny,
    /// Samples that passes draw from the list of edges. If they do not finish, [`plan`] is asked again.
    Samples,
    /// Adjacency arrays for all edges but the terminal arcs.
    Folded(Fold),
    /// Adjacency arrays for all edges.
    Arrays,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PlanStage {
    pub method: Method,
    /// For [`Step::reason`](crate::Step::reason). It is empty where the stage is not listed, or its budget gives one.
    pub reason: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Dinic(DinicRule),
    /// Fills the terminal arcs, and cancels excess against adjacent deficits. It comes before the next two.
    SettleNeighbours,
    /// Unless it is forced, it runs only where it suits the roots, and has a budget.
    Ibfs {
        is_forced: bool,
    },
    Pseudoflow,
}

const fn stage(method: Method, reason: &'static str) -> PlanStage {
    PlanStage { method, reason }
}

const ASKED_FOR: &str = "the strategy asks for it";
const SETTLE: PlanStage = stage(Method::SettleNeighbours, "");
const IBFS: PlanStage = stage(Method::Ibfs { is_forced: false }, "");
const PSEUDOFLOW: PlanStage = stage(Method::Pseudoflow, "incremental search used up its budget");

const AUTO: &[PlanStage] = &[
    stage(Method::Dinic(DinicRule::WhileCheap), "its first rounds may be cheap, and suffice"),
    SETTLE,
    IBFS,
    PSEUDOFLOW,
];
const LOCAL: &[PlanStage] = &[
    stage(Method::Dinic(DinicRule::FewScans), "most flows here stay near their terminals"),
    SETTLE,
    IBFS,
    PSEUDOFLOW,
];
const MOVING_EXCESS: &[PlanStage] = &[SETTLE, IBFS, PSEUDOFLOW];
const UNIT_HYBRID: &[PlanStage] = &[
    stage(Method::Dinic(DinicRule::OneScan), "a sample would be most of the graph"),
    SETTLE,
    IBFS,
    PSEUDOFLOW,
];
const ONLY_DINIC: &[PlanStage] = &[stage(Method::Dinic(DinicRule::Unlimited), ASKED_FOR)];
const ONLY_IBFS: &[PlanStage] = &[SETTLE, stage(Method::Ibfs { is_forced: true }, ASKED_FOR)];
const ONLY_PSEUDOFLOW: &[PlanStage] = &[SETTLE, stage(Method::Pseudoflow, ASKED_FOR)];

impl Strategy {
    /// Whether it samples wherever a sample can be small: in a barely dense graph, and in one that only has dense cores.
    pub(super) fn prefers_samples(self) -> bool {
        self == Self::Hybrid
    }
}

pub(crate) fn plan(request: &Request, features: &Features) -> Plan {
    let plan = |form: Form, stages: &'static [PlanStage]| Plan { form, stages };
    let folded_or_arrays = features.fold.map_or(Form::Arrays, Form::Folded);
    let suits_passes = (features.is_dense || features.sparse_edges.is_some()) && features.passes.is_none();
    match request.strategy {
        _ if request.is_local => plan(Form::Arrays, LOCAL),
        Strategy::BlockingFlow => plan(Form::Arrays, ONLY_DINIC),
        Strategy::IncrementalBfs => plan(folded_or_arrays, ONLY_IBFS),
        Strategy::Pseudoflow => plan(folded_or_arrays, ONLY_PSEUDOFLOW),
        Strategy::Balanced => plan(Form::Samples, &[]),
        Strategy::Auto | Strategy::Hybrid if suits_passes => plan(Form::Samples, &[]),
        Strategy::Auto | Strategy::Hybrid => match features.passes {
            None if features.is_tiny => plan(Form::Tiny, &[]),
            None if features.fold.is_some() => plan(folded_or_arrays, MOVING_EXCESS),
            // Blocking flows take the short paths, as in Corollary 2. Only unit capacities bound their cost.
            _ if request.strategy == Strategy::Hybrid && request.is_unit => plan(Form::Arrays, UNIT_HYBRID),
            // Dinic's algorithm would walk each of the many paths of a thick flow.
            Some(Ending::TooThick) => plan(Form::Arrays, MOVING_EXCESS),
            _ => plan(Form::Arrays, AUTO),
        },
    }
}

impl Plan {
    /// For a state that has excesses already.
    pub const FOR_EXCESS: Self = Self { form: Form::Arrays, stages: MOVING_EXCESS };

    /// For a sample in which Dinic's rounds have become expensive.
    pub const FOR_SAMPLE: Self = Self { stages: &[SETTLE, PSEUDOFLOW], ..Self::FOR_EXCESS };
}
