//! From features to a plan. What each [`Strategy`] means is decided here.

use super::{DinicRule, Ending, Features, Request, Strategy};
use crate::graph::Fold;

/// The form in which the network is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// Bit sets, for Edmonds and Karp's algorithm.
    Tiny,
    /// Samples that passes draw from the list of edges. If they do not finish, their flow goes to [`Self::Arrays`].
    Samples,
    /// Adjacency arrays for all edges but the terminal arcs.
    Folded(Fold),
    /// Adjacency arrays for all edges.
    Arrays,
}

/// The engines that run on adjacency arrays. Each goes on from the state that the last has left, until one finishes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Plan {
    /// Dinic's algorithm within the budget of this rule, and then as [`Self::MovingExcess`].
    DinicFirst(DinicRule),
    /// Incremental search within a budget, where it suits the roots, and then pseudoflow.
    MovingExcess,
    OnlyIbfs,
    OnlyPseudoflow,
}

impl Strategy {
    /// Whether it samples wherever a sample can be small: in a barely dense graph, and in one that only has dense cores.
    pub(super) fn prefers_samples(self) -> bool {
        self == Self::Hybrid
    }
}

pub(crate) fn form(request: &Request, features: &Features) -> Form {
    let folded_or_arrays = features.fold.map_or(Form::Arrays, Form::Folded);
    match request.strategy {
        _ if request.is_local => Form::Arrays,
        Strategy::BlockingFlow => Form::Arrays,
        Strategy::IncrementalBfs | Strategy::Pseudoflow => folded_or_arrays,
        Strategy::Balanced => Form::Samples,
        _ if features.is_dense || features.sparse_edges.is_some() => Form::Samples,
        _ if features.is_tiny => Form::Tiny,
        _ => folded_or_arrays,
    }
}

pub(crate) fn plan(request: &Request, features: &Features, form: Form) -> Plan {
    match request.strategy {
        _ if request.is_local => Plan::DinicFirst(DinicRule::FewScans),
        Strategy::BlockingFlow => Plan::DinicFirst(DinicRule::Unlimited),
        Strategy::IncrementalBfs => Plan::OnlyIbfs,
        Strategy::Pseudoflow => Plan::OnlyPseudoflow,
        _ if matches!(form, Form::Folded(_)) => Plan::MovingExcess,
        // Blocking flows take the short paths, as in Corollary 2. Only unit capacities bound their cost.
        Strategy::Hybrid if request.is_unit => Plan::DinicFirst(DinicRule::OneScan),
        // Dinic's algorithm would walk each of the many paths of a thick flow.
        _ if features.passes == Some(Ending::TooThick) => Plan::MovingExcess,
        _ => Plan::DinicFirst(DinicRule::WhileCheap),
    }
}
