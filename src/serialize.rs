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

/// A field in brackets is a list.
macro_rules! field {
    ($fields:ident, $result:ident, [$name:ident]) => {
        $fields.serialize_field(stringify!($name), &Sequence(|| $result.$name()))
    };
    ($fields:ident, $result:ident, $name:ident) => {
        $fields.serialize_field(stringify!($name), &$result.$name())
    };
}

macro_rules! serialize_as_struct {
    ($($result:ident<N, E $(, $number:ident)*> { $($field:tt),* })*) => {$(
        impl<N: Copy + Serialize, E: Copy + Serialize $(, $number: Capacity + Serialize)*> Serialize
            for $result<N, E $(, $number)*>
        {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let mut fields = serializer.serialize_struct(stringify!($result), [$(stringify!($field)),*].len())?;
                $(field!(fields, self, $field)?;)*
                fields.end()
            }
        }
    )*};
}

serialize_as_struct! {
    Flow<N, E, C> { value, [edge_flows], stats }
    MaxFlow<N, E, C> { value, [edge_flows], min_cut, stats }
    LimitedFlow<N, E, C> { is_reached, value, [edge_flows], stats }
    MinCut<N, E, C> { capacity, [edges], [nodes], [source_side] }
    BoundedFlow<N, E, C> { [edge_flows] }
    Delivery<N, E, C> { value, [edge_flows], [source_side] }
    Matching<N, E> { [pairs], [vertex_cover] }
    MinCostFlow<N, E, C, K> { cost, [edge_flows], [potentials], stats }
    MinCostMaxFlow<N, E, C, K> { value, cost, [edge_flows], [potentials], stats }
    MinCostMatching<N, E, K> { cost, [pairs], [vertex_cover], stats }
    GlobalCut<N, E, C> { capacity, [edges], [source_side], stats }
    DisjointPaths<N, E> { value, paths, separator }
    GomoryHuTree<N, E, C> { [edges] }
    Balance<N, E> { imbalance, [potentials], [weights], [edges_between_components] }
    SparseGraph<N, E> { error, imbalance, [edges], stats }
    SparseCut<N, E> { conductance, [edges], [sides] }
    StrongClusters<N, E> { [clusters], [back_edges] }
    Ranking<N, E> { nodes, [feedback_edges], feedback_weight, stats }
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
