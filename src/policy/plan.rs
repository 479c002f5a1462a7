//! From features to a plan. This is the only place that reads a [`Strategy`].

use super::{DinicRule, Ending, Features, Request, Strategy};
use crate::graph::Fold;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub form: Form,
    /// They run in order on one state, until one of them finishes the flow.
    pub stages: &'static [PlanStage],
    /// Whether the first stage runs again after the last has paused.
    pub repeats: bool,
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
    /// Sampling by the paper's dynamic structures. Where it alternates with Dinic's algorithm, it has a limit on its work.
    Structures {
        in_turns: bool,
    },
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
const IN_TURNS: &[PlanStage] = &[
    stage(Method::Dinic(DinicRule::InTurns), "rounds have not yet cost what sampling would"),
    stage(Method::Structures { in_turns: true }, "rounds have become more expensive than sampling"),
];
const BALANCED: &[PlanStage] = &[
    stage(Method::Structures { in_turns: false }, ASKED_FOR),
    stage(Method::Dinic(DinicRule::Unlimited), "the graph is too sparse to sample"),
];
const ONLY_DINIC: &[PlanStage] = &[stage(Method::Dinic(DinicRule::Unlimited), ASKED_FOR)];
const ONLY_IBFS: &[PlanStage] = &[SETTLE, stage(Method::Ibfs { is_forced: true }, ASKED_FOR)];
const ONLY_PSEUDOFLOW: &[PlanStage] = &[SETTLE, stage(Method::Pseudoflow, ASKED_FOR)];

pub(crate) fn plan(request: &Request, features: &Features) -> Plan {
    let once = |form: Form, stages: &'static [PlanStage]| Plan { form, stages, repeats: false };
    let folded_if_many = features.fold.map_or(Form::Arrays, Form::Folded);
    let is_first = features.passes.is_none();
    // Only unit capacities bound the number of Dinic's rounds, as Corollary 2 needs.
    let suits_turns = features.is_unit || features.passes == Some(Ending::OverAllowance);
    match request.strategy {
        _ if request.is_local => once(Form::Arrays, LOCAL),
        Strategy::BlockingFlow => once(Form::Arrays, ONLY_DINIC),
        Strategy::IncrementalBfs => once(folded_if_many, ONLY_IBFS),
        Strategy::Pseudoflow => once(folded_if_many, ONLY_PSEUDOFLOW),
        Strategy::Balanced => once(Form::Arrays, BALANCED),
        Strategy::Auto | Strategy::Hybrid if features.is_dense && is_first => once(Form::Samples, &[]),
        Strategy::Hybrid if suits_turns => Plan { form: Form::Arrays, stages: IN_TURNS, repeats: true },
        Strategy::Auto | Strategy::Hybrid => match features.passes {
            None if features.is_tiny => once(Form::Tiny, &[]),
            None if features.fold.is_some() => once(folded_if_many, MOVING_EXCESS),
            // Dinic's algorithm would walk each of the many paths of a thick flow.
            Some(Ending::TooThick) => once(Form::Arrays, MOVING_EXCESS),
            _ => once(Form::Arrays, AUTO),
        },
    }
}

impl Plan {
    /// For a state that has excesses already.
    pub const FOR_EXCESS: Self = Self { form: Form::Arrays, stages: MOVING_EXCESS, repeats: false };

    /// For a sample in which Dinic's rounds have become expensive.
    pub const FOR_SAMPLE: Self = Self { stages: &[SETTLE, PSEUDOFLOW], ..Self::FOR_EXCESS };
}

impl Form {
    /// Why the engine that comes with this form runs.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Tiny => "the graph is tiny",
            _ => "the graph is dense",
        }
    }
}
