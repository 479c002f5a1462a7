//! `Serialize` for the results that keep their data in indices. Each field is named after the method that gives it.

use serde::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};

use crate::balance::Balance;
use crate::clusters::{SparseCut, StrongClusters};
use crate::connectivity::{DisjointPaths, GlobalCut, GomoryHuTree};
use crate::cost::{MinCostFlow, MinCostMatching, MinCostMaxFlow};
use crate::flow::{BoundedFlow, Delivery, Feasibility, Flow, LimitedFlow, Matching, MaxFlow, MinCut};
use crate::number::Capacity;
use crate::ranking::{Ranking, Scores};
use crate::sparsify::SparseGraph;

/// A list that is made as it is written.
struct Sequence<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Sequence<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Binary formats need the length first, and a filtered iterator does not know it.
        let mut sequence = serializer.serialize_seq(Some((self.0)().count()))?;
        (self.0)().try_for_each(|item| sequence.serialize_element(&item))?;
        sequence.end()
    }
}

macro_rules! serialize_as_struct {
    ($($result:ident<N, E $(, $number:ident)*> |$it:ident| { $($field:ident: $value:expr),* })*) => {$(
        impl<N: Copy + Serialize, E: Copy + Serialize $(, $number: Capacity + Serialize)*> Serialize
            for $result<N, E $(, $number)*>
        {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let ($it, count) = (self, [$(stringify!($field)),*].len());
                let mut fields = serializer.serialize_struct(stringify!($result), count)?;
                $(fields.serialize_field(stringify!($field), &$value)?;)*
                fields.end()
            }
        }
    )*};
}

serialize_as_struct! {
    Flow<N, E, C> |flow| { value: flow.value(), edge_flows: Sequence(|| flow.edge_flows()), stats: flow.stats() }
    MaxFlow<N, E, C> |flow| {
        value: flow.value(),
        edge_flows: Sequence(|| flow.edge_flows()),
        min_cut: flow.min_cut(),
        stats: flow.stats()
    }
    LimitedFlow<N, E, C> |flow| {
        is_reached: flow.is_reached(),
        value: flow.value(),
        edge_flows: Sequence(|| flow.edge_flows()),
        stats: flow.stats()
    }
    MinCut<N, E, C> |cut| {
        capacity: cut.capacity(),
        edges: Sequence(|| cut.edges()),
        nodes: Sequence(|| cut.nodes()),
        source_side: Sequence(|| cut.source_side())
    }
    BoundedFlow<N, E, C> |flow| { edge_flows: Sequence(|| flow.edge_flows()) }
    Delivery<N, E, C> |flow| {
        value: flow.value(),
        edge_flows: Sequence(|| flow.edge_flows()),
        source_side: Sequence(|| flow.source_side())
    }
    Matching<N, E> |matching| {
        pairs: Sequence(|| matching.pairs()),
        vertex_cover: Sequence(|| matching.vertex_cover())
    }
    MinCostFlow<N, E, C, K> |flow| {
        cost: flow.cost(),
        edge_flows: Sequence(|| flow.edge_flows()),
        potentials: Sequence(|| flow.potentials()),
        stats: flow.stats()
    }
    MinCostMaxFlow<N, E, C, K> |flow| {
        value: flow.value(),
        cost: flow.cost(),
        edge_flows: Sequence(|| flow.edge_flows()),
        potentials: Sequence(|| flow.potentials()),
        stats: flow.stats()
    }
    MinCostMatching<N, E, K> |matching| {
        cost: matching.cost(),
        pairs: Sequence(|| matching.pairs()),
        vertex_cover: Sequence(|| matching.vertex_cover()),
        stats: matching.stats()
    }
    GlobalCut<N, E, C> |cut| {
        capacity: cut.capacity(),
        edges: Sequence(|| cut.edges()),
        source_side: Sequence(|| cut.source_side()),
        stats: cut.stats()
    }
    DisjointPaths<N, E> |paths| { value: paths.value(), paths: paths.paths(), separator: paths.separator() }
    GomoryHuTree<N, E, C> |tree| { edges: Sequence(|| tree.edges()) }
    Balance<N, E> |balance| {
        imbalance: balance.imbalance(),
        potentials: Sequence(|| balance.potentials()),
        weights: Sequence(|| balance.weights()),
        edges_between_components: Sequence(|| balance.edges_between_components())
    }
    SparseGraph<N, E> |sparse| {
        error: sparse.error(),
        imbalance: sparse.imbalance(),
        edges: Sequence(|| sparse.edges()),
        stats: sparse.stats()
    }
    SparseCut<N, E> |cut| { conductance: cut.conductance(), edges: Sequence(|| cut.edges()), sides: Sequence(|| cut.sides()) }
    StrongClusters<N, E> |found| { clusters: Sequence(|| found.clusters()), back_edges: Sequence(|| found.back_edges()) }
    Ranking<N, E> |ranking| {
        nodes: ranking.nodes(),
        feedback_edges: Sequence(|| ranking.feedback_edges()),
        feedback_weight: ranking.feedback_weight(),
        stats: ranking.stats()
    }
}

impl<F: Serialize, N: Serialize, C: Serialize> Serialize for Feasibility<F, N, C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Feasibility", 2)?;
        fields.serialize_field("flow", &self.flow())?;
        fields.serialize_field("obstacle", &self.obstacle())?;
        fields.end()
    }
}

/// A list of nodes, each with its score.
impl<N: Copy + Serialize, E: Copy> Serialize for Scores<N, E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Sequence(|| self.iter()).serialize(serializer)
    }
}
