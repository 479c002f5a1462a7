//! Balancing weights under updates, as the user sees them.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::OnceLock;

use super::graph::{BalancedGraph, DynamicBalanceStats};
use crate::balance::Goal;
use crate::dynamic::EdgeKey;
use crate::error::Error;
use crate::graph::{Catalog, Components, Ends, Snapshot};
use crate::progress::{Monitor, Progress, Stage, unreported};

/// Potentials and weights that stay balanced while a graph changes: the paper's central object.
///
/// Make one with [`Balancer::dynamic`](crate::Balancer::dynamic). It holds its own copy of the graph, so tell it of each
/// change. Updates move no potential, and [`rebalance`](Self::rebalance) mends what they broke. As in a
/// [`Balance`](crate::Balance), each strongly connected component is balanced on its own, and an edge between two
/// components has no weight, unless there is an [imagined opponent](crate::Balancer::imagined_opponent).
///
/// Edges are named by [`EdgeKey`]s. The key of a removed edge stays invalid, and a key has a meaning only for the
/// `DynamicBalance` that gave it, and its clones. A refused update changes nothing. It is
/// `Clone`, and `Send` where the ids are.
///
/// # Complexity
///
/// An update and its `rebalance` mostly touch only edges near it. One that splits or merges components searches
/// those that it meets, except the largest. One that moves the potentials of much of the graph
/// costs about a new call. The [guide](crate::guide::performance) has figures.
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// let ring = DiGraphMap::<char, ()>::from_edges([('a', 'b'), ('b', 'c'), ('c', 'a')]);
/// let mut live = ring.balancer().imbalance(1.5).dynamic()?;
///
/// // Nine more edges from a to b make b climb, until all ten together weigh about as much as one.
/// for _ in 0..9 {
///     live.insert_edge('a', 'b', 1.0)?;
/// }
/// assert!(live.rebalance()? <= 1.5);
/// let old = live.key(('a', 'b')).unwrap();
/// assert!(live.weight(old).unwrap() < 0.15 && live.potential('b') > live.potential('a'));
///
/// // Without the way back, no edge lies on a cycle.
/// live.remove_edge(live.key(('c', 'a')).unwrap())?;
/// live.rebalance()?;
/// assert_eq!(live.weight(old), None);
/// assert_eq!(live.sample()?.len(), 2);
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(Clone, derive_more::Debug)]
#[debug("DynamicBalance {{ stats: {:?}, .. }}", graph.stats())]
pub struct DynamicBalance<N, E> {
    catalog: Catalog<N, E>,
    /// By index. That of a removed node goes to a later one.
    nodes: Vec<Option<N>>,
    /// Those of the nodes that came later.
    new_indices: BTreeMap<N, u32>,
    graph: BalancedGraph,
    /// Found when first asked for after an update.
    components: OnceLock<Components>,
}

impl<N: Copy, E: Copy> DynamicBalance<N, E> {
    pub(in crate::balance) fn new(
        Snapshot { catalog, ends, values }: Snapshot<N, E, f64>,
        goal: Goal,
        seed: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        let graph =
            BalancedGraph::new(catalog.node_bound(), ends, values, catalog.directed, goal, seed, monitor)?;
        let nodes = (0..catalog.node_bound() as u32).map(|index| catalog.node_at(index)).collect();
        Ok(Self { catalog, nodes, new_indices: BTreeMap::new(), graph, components: OnceLock::new() })
    }

    fn update(&mut self) -> &mut BalancedGraph {
        self.components.take();
        &mut self.graph
    }

    fn indexed_nodes(&self) -> impl Iterator<Item = (u32, N)> {
        (0..).zip(&self.nodes).filter_map(|(index, &node)| Some((index, node?)))
    }

    fn components(&self) -> &Components {
        self.components.get_or_init(|| {
            self.graph.components(&mut unreported).in_order(&mut self.indexed_nodes().map(|(index, _)| index))
        })
    }

    /// Every node with its [potential](Self::potential). Store them, and [`start_from`](crate::Balancer::start_from) them later.
    pub fn potentials(&self) -> impl Iterator<Item = (N, f64)> {
        self.indexed_nodes().map(|(index, node)| (node, self.graph.potential(index)))
    }

    /// The number of strongly connected components; see [`component`](Self::component).
    pub fn component_count(&self) -> usize {
        self.components().count
    }

    /// The base weight of `edge`, or `None` if it has been removed.
    pub fn base_weight(&self, edge: EdgeKey) -> Option<f64> {
        self.graph.base(edge)
    }

    /// Gives `edge` another `base` weight. It keeps its key.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] if it has been removed, or for a weight that [`insert_edge`](Self::insert_edge) refuses.
    pub fn set_base_weight(&mut self, edge: EdgeKey, base: f64) -> Result<(), Error> {
        self.update().set_base(edge, base)
    }

    /// The key of an edge of the original graph, or `None` if the graph lacked it or it has been removed.
    pub fn key(&self, edge: E) -> Option<EdgeKey>
    where
        E: Ord,
    {
        self.catalog.edge_index(edge).map(EdgeKey::first).filter(|&key| self.graph.ends(key).is_some())
    }

    /// The keys of all edges, in order of their indices. Until one is removed, that is the order of the graph's
    /// `edge_references()`, and then that of insertion.
    pub fn edges(&self) -> impl Iterator<Item = EdgeKey> {
        self.graph.keys()
    }

    /// The source and the target of `edge`, as with petgraph's `edge_endpoints`; `None` if it has been removed.
    pub fn endpoints(&self, edge: EdgeKey) -> Option<(N, N)> {
        let ends = self.graph.ends(edge)?;
        self.nodes[ends.tail as usize].zip(self.nodes[ends.head as usize])
    }

    /// The weight of `edge`, or `None` if it joins two components or has been removed. Between an update and the next
    /// [`rebalance`](Self::rebalance), it follows the old potentials, and may follow the old components. An edge of base weight 0 may
    /// keep `Some(0.0)` after its component has split.
    pub fn weight(&self, edge: EdgeKey) -> Option<f64> {
        self.graph.weight(edge)
    }

    /// Removes `edge`.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] if it has been removed already.
    pub fn remove_edge(&mut self, edge: EdgeKey) -> Result<(), Error> {
        self.update().remove_edge(edge)
    }

    /// Exchanges the source and the target of `edge`. It keeps its key and its base weight.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] if it has been removed.
    pub fn reverse_edge(&mut self, edge: EdgeKey) -> Result<(), Error> {
        self.update().reverse_edge(edge)
    }

    /// Moves potentials until every cut of every component is balanced, and returns a proven bound on weight out over
    /// weight in. The bound is at most the balancer's target, and the true figure is mostly far lower.
    ///
    /// # Errors
    ///
    /// [`Error::ImbalanceNotReached`] and [`Error::WeightRange`], as for [`Balancer::run`](crate::Balancer::run); here the
    /// first can occur once base weights span about 10¹². The
    /// edges stay as they are, though potentials may have moved, so further updates may mend the cause.
    pub fn rebalance(&mut self) -> Result<f64, Error> {
        self.graph.rebalance(&mut Monitor::default())
    }

    /// [`rebalance`](Self::rebalance), with a call of `callback` at the start and as it goes.
    ///
    /// # Errors
    ///
    /// Also [`Error::Cancelled`], if `callback` answers `ControlFlow::Break(())`. Single toggles are kept
    /// for the next call, but an interrupted batch starts again. So a caller who always cancels
    /// as early may never finish.
    pub fn rebalance_with_progress(
        &mut self,
        callback: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<f64, Error> {
        self.graph.rebalance(&mut Monitor::new(callback))
    }

    /// Rebalances, and then draws few edges along which each node reaches just the nodes that it does in the whole graph.
    ///
    /// It keeps O(n log n) edges inside components, and one for each pair of components that an edge joins. Reachability
    /// is checked in a pass over the edges, and [repaired](DynamicBalanceStats::repaired_edges) if chance has lost it. Each
    /// call draws anew; the balancer's [`seed`](crate::Balancer::seed) fixes the sequence.
    ///
    /// # Errors
    ///
    /// Those of [`rebalance`](Self::rebalance).
    pub fn sample(&mut self) -> Result<Vec<EdgeKey>, Error> {
        self.sample_with_progress(|_| ControlFlow::Continue(()))
    }

    /// [`sample`](Self::sample), with a `callback` as for [`rebalance_with_progress`](Self::rebalance_with_progress).
    pub fn sample_with_progress(
        &mut self,
        callback: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Vec<EdgeKey>, Error> {
        let monitor = &mut Monitor::new(callback);
        self.graph.rebalance(monitor)?;
        monitor.report(Stage::Sparsifying, 0, None)?;
        Ok(self.graph.sample())
    }

    /// What it has done so far.
    pub fn stats(&self) -> DynamicBalanceStats {
        self.graph.stats()
    }
}

impl<N: Copy + Ord, E: Copy> DynamicBalance<N, E> {
    /// The potential of `node`, or `None` for an unknown one. Only differences within a component have a meaning.
    pub fn potential(&self, node: N) -> Option<f64> {
        self.index_of(node).map(|index| self.graph.potential(index))
    }

    /// Adds a node without edges, under an id of your choice. A node that is there already stays as it is. The first new node
    /// costs a pass over the edges, and so does each that doubles the number of nodes.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`].
    pub fn insert_node(&mut self, node: N) -> Result<(), Error> {
        if self.index_of(node).is_none() {
            let index = self.update().insert_node()?;
            self.new_indices.insert(node, index);
            self.nodes.resize(self.nodes.len().max(index as usize + 1), None);
            self.nodes[index as usize] = Some(node);
        }
        Ok(())
    }

    /// Removes `node` and its edges. Later nodes and edges take their memory.
    ///
    /// # Errors
    ///
    /// [`Error::NodeNotFound`].
    pub fn remove_node(&mut self, node: N) -> Result<(), Error> {
        let index = self.index_of(node).ok_or(Error::NodeNotFound)?;
        self.new_indices.remove(&node);
        self.nodes[index as usize] = None;
        self.update().remove_node(index);
        Ok(())
    }

    /// The strongly connected component of `node`, numbered as in [`Balance::component`](crate::Balance::component). The first
    /// question after an update costs a pass over the edges.
    pub fn component(&self, node: N) -> Option<usize> {
        self.index_of(node).map(|index| self.components().of(index) as usize)
    }

    /// Adds an edge with this `base` weight; give 1.0 where the graph has no weights. Parallel edges stay apart.
    ///
    /// # Errors
    ///
    /// - [`Error::NodeNotFound`] for an end that has not been [inserted](Self::insert_node).
    /// - [`Error::InvalidArgument`] unless `base` is 0 or from 1e-30 to 1e30, and all add up to at most 1e33.
    /// - [`Error::TooLarge`].
    pub fn insert_edge(&mut self, source: N, target: N, base: f64) -> Result<EdgeKey, Error> {
        let [tail, head] = [source, target].map(|node| self.index_of(node).ok_or(Error::NodeNotFound));
        self.update().insert_edge(Ends { tail: tail?, head: head? }, base)
    }

    fn index_of(&self, node: N) -> Option<u32> {
        let index = self.new_indices.get(&node).copied().or_else(|| self.catalog.node_index(node));
        index.filter(|&index| self.nodes[index as usize] == Some(node))
    }
}
