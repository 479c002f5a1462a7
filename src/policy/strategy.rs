//! The user's choice of algorithm.

use std::str::FromStr;

use crate::error::Error;

/// Which algorithm finds the flow. All give the same value and the same minimum cut.
///
/// It prints and parses as `auto`, `hybrid`, `balanced`, `blocking-flow`, `pseudoflow` or
/// `incremental-bfs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
#[display(rename_all = "kebab-case")]
pub enum Strategy {
    /// Chooses engines by the features of the network: samples on a dense graph while its flow uses few edges, then
    /// blocking flows and incremental search, each within a budget, and then pseudoflow.
    /// The choice may change between releases; [`Stats::plan`](crate::Stats::plan) tells it.
    #[default]
    Auto,
    /// The loop of [Li's paper](crate) on a graph with 45 or more edges a node, or with dense cores. The first sample has
    /// even weights, and each later one follows weights that balance the sample before it. Blocking flows find the short
    /// paths in each, as in Corollary 2. It leaves the loop where the next sample would be most of the graph.
    ///
    /// A sparse graph is solved as by [`Self::Auto`], but with unit capacities it usually gets a few blocking flows
    /// first. The [guide](crate::guide::algorithms#the-three-strategies-that-sample) has the rules.
    Hybrid,
    /// Theorem 1 of the paper: the loop to the end, with the balance of every sample checked before it is searched. An
    /// arc's residual capacity is its base weight. A graph that is too sparse to thin is searched whole, by a few blocking
    /// flows and then by pseudoflow.
    Balanced,
    /// Dinic's algorithm to the end.
    BlockingFlow,
    /// Hochbaum's pseudoflow algorithm from the start.
    Pseudoflow,
    /// Excesses incremental breadth-first search from the start. It suits images and volumes, and is slow on
    /// layered graphs.
    IncrementalBfs,
}

impl FromStr for Strategy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        use Strategy::*;
        let mut all = [Auto, Hybrid, Balanced, BlockingFlow, Pseudoflow, IncrementalBfs].into_iter();
        let expected = "auto, hybrid, balanced, blocking-flow, pseudoflow or incremental-bfs";
        all.find(|strategy| strategy.to_string() == name)
            .ok_or_else(|| Error::invalid("strategy", name, expected))
    }
}
