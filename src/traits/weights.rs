//! Balancing weights, and what is built on them.

use crate::balance::{Balance, Balancer};
use crate::clusters::{LEAST_SHARE, SparseCut, StrongClusters};
use crate::error::Error;
use crate::graph::InputGraph;
use crate::ranking::{Ranker, Ranking, Scores};
use crate::sparsify::{SparseGraph, SparsifierBuilder};

/// Edge weights under which every cut of a digraph is about as heavy one way as the other, on any
/// [`InputGraph`]. Each call runs a [`Balancer`] or a [`Ranker`] with its defaults, and has the errors listed there.
pub trait BalancingPotentials: InputGraph {
    /// Potentials y such that, with the weight 1 / (1 + max(y(v) − y(u), 0)) on each edge u→v, no
    /// cut carries more than twice as much weight one way as the other.
    ///
    /// Edges that run with the crowd climb and become light; the few that run against it keep
    /// weight 1. The graph's own edge weights are ignored; see [`balancer`](Self::balancer).
    ///
    /// Any graph is valid. Each strongly connected component is balanced on its own, with its lowest
    /// potential at 0, and edges between components get no weight. An undirected graph, or one with as
    /// many edges into each node as out of it, has all potentials 0. The result is deterministic.
    ///
    /// # Complexity
    ///
    /// A few multilevel cycles of O(m log n) each, and a maximum flow for the proof. How few is
    /// [measured](crate::guide::performance), not proven.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::DiGraph;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// // Five edges one way and one edge back.
    /// let graph = DiGraph::<(), ()>::from_edges([(0, 1), (0, 1), (0, 1), (0, 1), (0, 1), (1, 0)]);
    /// let balance = graph.balancing_potentials()?;
    /// assert_eq!(balance.potential(1.into()).map(f64::round), Some(4.0));
    /// let weights: Vec<f64> = balance.weights().map(|(_, weight)| weight).collect();
    /// assert_eq!(format!("{weights:.1?}"), "[0.2, 0.2, 0.2, 0.2, 0.2, 1.0]");
    /// assert!(balance.imbalance() <= 2.0);
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn balancing_potentials(self) -> Result<Balance<Self::NodeId, Self::EdgeId>, Error> {
        self.balancer().run()
    }

    /// [`balancing_potentials`](Self::balancing_potentials) with options, or [under updates](Balancer::dynamic).
    fn balancer<'a>(self) -> Balancer<'a, Self> {
        Balancer::new(self)
    }

    /// Where the graph is nearly acyclic: a cut of its strongly connected component of greatest volume that few edges
    /// cross one way. `None` if no cycle joins two nodes.
    ///
    /// The *volume* of a node is its number of edges in and out within the component, without self-loops. The cut has a low
    /// *conductance*: the lesser of the edges out and in, over the lesser volume of its sides. Each side holds at least a tenth of the
    /// volume. The least is NP-hard to find, so this is a heuristic. An undirected edge counts as two opposite ones.
    /// [`Balancer::sparse_cut`] takes weights, a seed and another share.
    ///
    /// # Complexity
    ///
    /// That of balancing, and a bounded number of passes, which is largest on long, thin graphs.
    fn sparse_cut(self) -> Result<Option<SparseCut<Self::NodeId, Self::EdgeId>>, Error> {
        self.balancer().sparse_cut(LEAST_SHARE)
    }

    /// Cuts the graph until it finds no cut of [conductance](Self::sparse_cut) below `phi` in any cluster: a directed expander
    /// decomposition. The clusters are strongly connected, and come in an order that only the lighter directions of those
    /// cuts run against. That is at most a share of about 2φ log₂ m of the edges. [`Balancer::strong_clusters`] takes weights and a seed.
    ///
    /// # Complexity
    ///
    /// It balances each cluster on the way, so about log n times the whole graph.
    fn strong_clusters(self, phi: f64) -> Result<StrongClusters<Self::NodeId, Self::EdgeId>, Error> {
        self.balancer().strong_clusters(phi)
    }

    /// An order of the nodes in which few edges point backwards, and those edges: a *feedback arc set*. Use it to
    /// rank from comparisons, to break dependency cycles, or to lay a graph out in layers.
    ///
    /// Nodes are sorted by component and potential, and then each is moved to its best place. The fewest edges
    /// are NP-hard to find, so this is a heuristic. The graph's own edge weights are ignored; see
    /// [`ranker`](Self::ranker).
    ///
    /// Any graph is valid, and an acyclic one gets a topological order. An undirected graph keeps its own order,
    /// and its feedback edges are those outside a heaviest spanning forest. The result is deterministic.
    ///
    /// # Complexity
    ///
    /// A bounded number of cycles and sweeps, of O(m log n) each. Then each feedback edge may take a search, which mostly
    /// ends close by. On a sparse random graph those searches take over half of the time.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::DiGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let steps = DiGraphMap::<char, ()>::from_edges([('c', 'd'), ('d', 'a'), ('a', 'b'), ('a', 'c'), ('b', 'c'), ('b', 'd')]);
    /// let ranking = steps.ranking()?;
    /// assert_eq!(ranking.nodes(), ['a', 'b', 'c', 'd']);
    /// assert_eq!(ranking.rank('c'), Some(2));
    /// assert!(ranking.feedback_edges().eq([('d', 'a')]));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn ranking(self) -> Result<Ranking<Self::NodeId, Self::EdgeId>, Error> {
        self.ranker().run()
    }

    /// How strong each node is, if each edge is a game and leads from its winner to its loser. The stronger has the
    /// higher score. Unlike a win rate, it takes the strength of the opponents into account.
    ///
    /// A score is the signed logarithm (`asinh`) of how far the node's potential lies below that of an imagined opponent, against
    /// whom everyone has won and lost a fiftieth of a game, or less where that would flatten a long chain. So scores compare
    /// across components, and a node without games has about 0. An undirected graph has all scores 0. The graph's own edge
    /// weights are ignored; see [`Ranker::scores`].
    ///
    /// # Complexity
    ///
    /// That of balancing to an imbalance of 1.05.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::DiGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let games = DiGraphMap::<&str, ()>::from_edges([("Ada", "Bo"), ("Bo", "Cy"), ("Cy", "Di"), ("Di", "Cy")]);
    /// let scores = games.scores()?;
    /// assert!(scores.score("Ada") > scores.score("Bo") && scores.score("Bo") > scores.score("Di"));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn scores(self) -> Result<Scores<Self::NodeId, Self::EdgeId>, Error> {
        self.ranker().scores()
    }

    /// [`ranking`](Self::ranking) and [`scores`](Self::scores) with options.
    fn ranker<'a>(self) -> Ranker<'a, Self> {
        Ranker::new(self)
    }
}

impl<G: InputGraph> BalancingPotentials for G {}

/// Few edges that stand for all of a digraph's, on any [`InputGraph`].
pub trait DirectedSparsifier: InputGraph {
    /// A reweighted subset of the edges that keeps reachability exactly, and the balanced weight of every directed
    /// cut within 1 ± 0.5. Each result is checked; see [`SparseGraph::error`].
    ///
    /// Inside each strongly connected component it samples by the weights of
    /// [`balancing_potentials`](BalancingPotentials::balancing_potentials), and those are the weights
    /// that cuts keep. To keep your own cuts and flows instead, use [`SparsifierBuilder::capacities`].
    ///
    /// Parallel edges are merged, and a node keeps about 15 to 50 outgoing edges, with the weight in and out that
    /// it had. Between components it keeps one edge for each joined pair, so an acyclic graph barely
    /// shrinks at all. Self-loops keep their weight.
    ///
    /// # Errors
    ///
    /// Those of [`SparsifierBuilder::run`].
    ///
    /// # Complexity
    ///
    /// That of balancing, and O(m log n) to find expanders and check their samples. It keeps O(n / ε²) edges for
    /// each layer of expanders.
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graph::DiGraph;
    /// use petgraph::visit::{EdgeFiltered, EdgeRef};
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let complete = DiGraph::<(), ()>::from_edges((0..400).flat_map(|u| (0..400).map(move |v| (u, v))));
    /// let sparse = complete.directed_sparsifier()?;
    /// assert!(sparse.edge_count() < complete.edge_count() / 20);
    ///
    /// let view = EdgeFiltered::from_fn(&complete, |edge| sparse.contains(edge.id()));
    /// assert_eq!(petgraph::algo::kosaraju_scc(&view).len(), 1);
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    fn directed_sparsifier(self) -> Result<SparseGraph<Self::NodeId, Self::EdgeId>, Error> {
        self.sparsifier().run()
    }

    /// [`directed_sparsifier`](Self::directed_sparsifier) with options.
    fn sparsifier<'a>(self) -> SparsifierBuilder<'a, Self> {
        SparsifierBuilder::new(self)
    }
}

impl<G: InputGraph> DirectedSparsifier for G {}
