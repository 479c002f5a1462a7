//! A ranking as the user sees it.

use super::order::{Order, RankingStats};
use crate::graph::{Catalog, NONE};

/// An order of the nodes, and the edges that run against it; see
/// [`ranking`](crate::BalancingPotentials::ranking).
///
/// `N` and `E` are the graph's node and edge ids. It owns its data.
#[derive(Clone, derive_more::Debug)]
#[debug("Ranking {{ feedback_weight: {feedback_weight}, stats: {stats:?}, .. }}")]
pub struct Ranking<N, E> {
    catalog: Catalog<N, E>,
    nodes: Vec<N>,
    /// By node index; `NONE` at a hole.
    ranks: Vec<u32>,
    feedback: Vec<u32>,
    feedback_weight: f64,
    stats: RankingStats,
}

impl<N: Copy, E: Copy> Ranking<N, E> {
    pub(super) fn new(catalog: Catalog<N, E>, order: Order, weights: &[f64]) -> Self {
        let (mut nodes, mut ranks) = (Vec::with_capacity(order.nodes.len()), vec![NONE; order.nodes.len()]);
        for index in order.nodes {
            if let Some(node) = catalog.node_at(index) {
                ranks[index as usize] = nodes.len() as u32;
                nodes.push(node);
            }
        }
        let feedback_weight = order.feedback.iter().fold(0.0, |sum, &edge| sum + weights[edge as usize]);
        Self { catalog, nodes, ranks, feedback: order.feedback, feedback_weight, stats: order.stats }
    }

    /// All nodes, from first to last. Edges mostly lead from earlier nodes to later ones.
    pub fn nodes(&self) -> &[N] {
        &self.nodes
    }

    /// The position of `node` in [`nodes`](Self::nodes), from 0, or `None` for a node that the graph lacked.
    ///
    /// The first look-up sorts the ids; each takes O(log n).
    pub fn rank(&self, node: N) -> Option<usize>
    where
        N: Ord,
    {
        self.catalog.node_index(node).map(|index| self.ranks[index as usize] as usize)
    }

    /// The edges that lead to an earlier node, and the self-loops, in the order of the graph's
    /// `edge_references()`. Without them the graph has no cycle, and with any one of them it has.
    pub fn feedback_edges(&self) -> impl ExactSizeIterator<Item = E> {
        self.feedback.iter().map(|&edge| self.catalog.edge(edge))
    }

    /// The weight of the feedback edges.
    pub fn feedback_weight(&self) -> f64 {
        self.feedback_weight
    }

    /// What ranking did.
    pub fn stats(&self) -> &RankingStats {
        &self.stats
    }
}
