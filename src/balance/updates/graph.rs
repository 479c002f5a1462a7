//! A changing digraph, of which the dynamic balancer gets the edges inside strongly connected components.
//!
//! An edge against their [order](super::order) may merge components. An edge within a label that lies on no cycle makes the
//! proof of balance fail, mostly at a cut that shows where to split. Where either takes long, a pass finds all components.

use std::collections::BTreeSet;

use super::order::{Links, Order};
use super::target::Target;
use super::two_way::TwoWay;
use super::weights::DynamicWeights;
use crate::balance::Goal;
use crate::balance::arcs::components;
use crate::dynamic::{EdgeKey, Keys, LARGEST_SUM, Multigraph, Rates, Work, put};
use crate::error::Error;
use crate::graph::{Components, Ends, NONE, Successors, check_count, restoring_edges};
use crate::progress::{Monitor, Stage, unreported};
use crate::random::Random;

/// A sample draws this many times ln n edges for each unit of leverage. Parallel edges make more cuts matter than n
/// suggests, so √m counts if it is larger.
const RATE: f64 = 1.25;
/// A sample takes about ten arcs a node from each layer, so this many edges a node need no further one.
const FEW_EDGES: usize = 8;

/// What a [`DynamicBalance`](crate::DynamicBalance) has done so far, its construction included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct DynamicBalanceStats {
    /// The work of balancing, proving and sampling.
    pub work: Work,
    /// How often the potentials of a node, or of a set of nodes, were moved to balance its cut.
    pub toggles: u64,
    /// Those of the `toggles` that were made in batches.
    pub batch_toggles: u64,
    /// Runs of the multilevel balancer on the whole graph: one at the start unless that is balanced, and others where
    /// single toggles proved too slow.
    pub batches: u64,
    /// Passes that computed the strongly connected components.
    pub component_passes: u64,
    /// Edges inside components that were added to a sample because it would have lost reachability without them.
    pub repaired_edges: u64,
}

/// A [`DynamicBalance`](crate::DynamicBalance) on node indices.
#[derive(Clone, Debug)]
pub(super) struct BalancedGraph {
    directed: bool,
    /// These three are by the index of a key. This graph and that of `weights` may have more nodes, in reserve.
    edges: Multigraph,
    bases: Vec<f64>,
    /// Its id in `weights`, or `NONE`.
    balanced: Vec<u32>,
    keys: Keys,
    /// By id in the balancer, the index of the key. An imagined edge has `NONE`.
    indices: Vec<u32>,
    /// The nodes and indices of self-loops, which `edges` does not list by node.
    loops: BTreeSet<(u32, u32)>,
    total_base: f64,
    node_count: usize,
    free_nodes: Vec<u32>,
    /// Its node, and the base weight of its edges.
    opponent: Option<(u32, f64)>,
    /// `None` where every edge lies on a cycle.
    order: Option<Order>,
    /// False while `order` needs a pass over all edges.
    is_ordered: bool,
    weights: DynamicWeights,
    /// What `weights` does not count, up to the last rebalancing.
    stats: DynamicBalanceStats,
}

impl BalancedGraph {
    /// Edge i gets the key with index i.
    pub fn new(
        node_count: usize,
        ends: Vec<Ends>,
        bases: Vec<f64>,
        directed: bool,
        goal: Goal,
        seed: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        monitor.report(Stage::Balancing, 0, None)?;
        let (target, random, edge_count) = (Target::new(goal.imbalance), Random::new(seed), ends.len());
        let opponent = goal.opponent.filter(|_| directed).map(|base| (node_count as u32, base));
        let node_count = node_count + usize::from(opponent.is_some());
        let total_base = bases.iter().try_fold(0.0, |total, &base| checked_total(total, base))?;
        let is_labelled = directed && opponent.is_none();
        let labels = is_labelled.then(|| components(node_count, &ends, &bases, true, monitor)).transpose()?;
        monitor.repeat()?;
        let mut graph = Self {
            directed,
            loops: (0..)
                .zip(&ends)
                .filter(|(_, ends)| ends.is_loop())
                .map(|(index, ends)| (ends.tail, index))
                .collect(),
            total_base,
            edges: Multigraph::new(node_count, ends, vec![1.0; edge_count]),
            bases,
            balanced: vec![NONE; edge_count],
            keys: Keys::default(),
            indices: Vec::new(),
            node_count,
            free_nodes: Vec::new(),
            opponent,
            order: None,
            is_ordered: true,
            weights: DynamicWeights::new(
                Vec::new(),
                Vec::new(),
                &[],
                target,
                Random::new(seed),
                &mut unreported,
            ),
            stats: DynamicBalanceStats::default(),
        };
        if let Some(labels) = labels {
            graph.label_by(&labels);
        }
        graph.indices = (0..edge_count as u32).filter(|&index| graph.is_inner(index)).collect();
        monitor.repeat()?;
        (0..).zip(&graph.indices).for_each(|(id, &index)| graph.balanced[index as usize] = id);
        let own = graph
            .indices
            .iter()
            .map(|&index| (graph.edges.ends(index), TwoWay::of_edge(graph.bases[index as usize], directed)));
        let (ends, bases): (Vec<Ends>, _) =
            own.chain((0..node_count as u32).filter_map(|node| graph.imagined_edge(node))).unzip();
        graph.indices.resize(ends.len(), NONE);
        let mut start = goal.start.filter(|_| directed);
        start.iter_mut().for_each(|start| start.resize(node_count, 0.0));
        let first = start.clone().unwrap_or_else(|| vec![0.0; node_count]);
        graph.weights = monitor
            .without_stopping(|on_work| DynamicWeights::new(ends, bases, &first, target, random, on_work))?;
        monitor.repeat()?;
        if start.is_none() || !graph.weights.is_balanced_as_it_is(monitor)? {
            graph.weights.balance_from_scratch(start, monitor)?;
        }
        Ok(graph)
    }

    fn imagined_edge(&self, node: u32) -> Option<(Ends, TwoWay)> {
        let (opponent, base) = self.opponent.filter(|&(opponent, _)| opponent != node)?;
        Some((Ends { tail: node, head: opponent }, TwoWay::of_edge(base, false)))
    }

    pub fn stats(&self) -> DynamicBalanceStats {
        let tally = self.weights.tally;
        DynamicBalanceStats {
            work: self.stats.work + self.weights.work(),
            toggles: tally.toggles(),
            batch_toggles: tally.batch_toggles,
            batches: tally.batches,
            ..self.stats
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = EdgeKey> {
        self.edges.ids().map(|index| self.keys.of(index))
    }

    fn index(&self, key: EdgeKey) -> Result<u32, Error> {
        self.keys.index(key, |index| self.edges.contains(index))
    }

    pub fn ends(&self, key: EdgeKey) -> Option<Ends> {
        Some(self.edges.ends(self.index(key).ok()?))
    }

    pub fn base(&self, key: EdgeKey) -> Option<f64> {
        Some(self.bases[self.index(key).ok()? as usize])
    }

    pub fn potential(&self, node: u32) -> f64 {
        self.weights.potential(node)
            - self.opponent.map_or(0.0, |(opponent, _)| self.weights.potential(opponent))
    }

    pub fn weight(&self, key: EdgeKey) -> Option<f64> {
        let index = self.index(key).ok()?;
        match self.balanced[index as usize] {
            NONE => self.is_within_a_label(index).then_some(self.bases[index as usize]),
            id => Some(self.weights.stored(id).forward),
        }
    }

    /// Returns the new node.
    pub fn insert_node(&mut self) -> Result<u32, Error> {
        check_count(self.node_count + 1, "nodes")?;
        let node = self.free_nodes.pop().unwrap_or(self.node_count as u32);
        self.node_count = self.node_count.max(node as usize + 1);
        if node as usize == self.edges.node_count() {
            // Doubling spreads the cost of new structures over many nodes.
            let mut potentials = self.weights.potentials();
            potentials.resize(2 * self.node_count, 0.0);
            self.weights.restart(&potentials, &mut unreported);
            let edges = std::mem::replace(&mut self.edges, Multigraph::empty(0));
            let weights = edges.weights().to_vec();
            self.edges = edges.with_weights(potentials.len(), weights);
        }
        self.order.iter_mut().for_each(|order| order.isolate(node));
        let inherited = self.potential(node);
        self.weights.cuts.tree.lift_alone(node, -inherited);
        if let Some((ends, base)) = self.imagined_edge(node) {
            put(&mut self.indices, self.weights.insert(ends, base), NONE);
        }
        Ok(node)
    }

    pub fn remove_node(&mut self, node: u32) {
        let loops = self.loops.range((node, 0)..=(node, NONE)).map(|&(_, index)| index);
        let own: Vec<u32> = self.edges.edges_at(node).map(|edge| edge.id).chain(loops).collect();
        own.into_iter().for_each(|index| self.remove(index));
        let imagined = self.weights.graph().edges_at(node).next();
        imagined.into_iter().for_each(|edge| self.weights.set_base(edge.id, TwoWay::default()));
        self.order.iter_mut().for_each(|order| order.isolate(node));
        self.free_nodes.push(node);
    }

    pub fn insert_edge(&mut self, ends: Ends, base: f64) -> Result<EdgeKey, Error> {
        check_count(self.edges.edge_count() + 1, "edges")?;
        self.total_base = checked_total(self.total_base, base)?;
        let index = self.edges.add_edge(ends, 1.0);
        put(&mut self.bases, index, base);
        put(&mut self.balanced, index, NONE);
        self.loops.extend(ends.is_loop().then_some((ends.tail, index)));
        self.admit(index);
        Ok(self.keys.of(index))
    }

    pub fn remove_edge(&mut self, key: EdgeKey) -> Result<(), Error> {
        self.index(key).map(|index| self.remove(index))
    }

    fn remove(&mut self, index: u32) {
        self.total_base -= self.bases[index as usize];
        self.loops.remove(&(self.edges.set_weight(index, 0.0).ends.tail, index));
        self.keys.retire(index);
        self.withdraw(index);
    }

    pub fn reverse_edge(&mut self, key: EdgeKey) -> Result<(), Error> {
        let index = self.index(key)?;
        self.withdraw(index);
        // A new edge takes the id that was freed last.
        let old = self.edges.set_weight(index, 0.0);
        self.edges.add_edge(old.ends.reversed(), 1.0);
        self.admit(index);
        Ok(())
    }

    pub fn set_base(&mut self, key: EdgeKey, base: f64) -> Result<(), Error> {
        let index = self.index(key)?;
        self.total_base = checked_total(self.total_base - self.bases[index as usize], base)?;
        self.bases[index as usize] = base;
        match self.balanced[index as usize] {
            id if id != NONE && base > 0.0 => self.weights.set_base(id, TwoWay::of_edge(base, self.directed)),
            _ => self.admit(index),
        }
        Ok(())
    }

    /// Whether an edge counts towards strong connectivity.
    fn connects(&self, index: u32) -> bool {
        self.edges.contains(index) && self.bases[index as usize] > 0.0 && !self.edges.ends(index).is_loop()
    }

    fn is_within_a_label(&self, index: u32) -> bool {
        self.order.as_ref().is_none_or(|order| order.holds(self.edges.ends(index)))
    }

    fn is_inner(&self, index: u32) -> bool {
        self.connects(index) && self.is_within_a_label(index)
    }

    /// Mends the order for a new or changed edge, unless the searches since the last rebalancing have cost a pass.
    fn admit(&mut self, index: u32) {
        let (ends, connects) = (self.edges.ends(index), self.connects(index));
        if let Some(order) =
            self.order.as_mut().filter(|order| connects && self.is_ordered && !order.allows(ends))
        {
            let links = Links { graph: &self.edges, bases: &self.bases };
            let moved = (order.work < self.edges.size() as u64).then(|| order.admit(ends, &links)).flatten();
            self.is_ordered = moved.is_some();
            self.place_at(&moved.unwrap_or_default());
        }
        self.place(index);
    }

    /// Gives an edge to the balancer, or takes it away, as the labels say. Tells whether it has done either.
    fn place(&mut self, index: u32) -> bool {
        let (is_inner, was_inner) = (self.is_inner(index), self.balanced[index as usize] != NONE);
        if !is_inner {
            self.withdraw(index);
        } else if !was_inner {
            let base = TwoWay::of_edge(self.bases[index as usize], self.directed);
            let id = self.weights.insert(self.edges.ends(index), base);
            self.balanced[index as usize] = id;
            put(&mut self.indices, id, index);
        }
        is_inner != was_inner
    }

    fn place_at(&mut self, nodes: &[u32]) -> bool {
        let edges: Vec<u32> =
            nodes.iter().flat_map(|&node| self.edges.edges_at(node)).map(|edge| edge.id).collect();
        edges.into_iter().filter(|&index| self.place(index)).count() > 0
    }

    fn withdraw(&mut self, index: u32) {
        let edge = std::mem::replace(&mut self.balanced[index as usize], NONE);
        if edge != NONE {
            self.weights.set_base(edge, TwoWay::default());
        }
    }

    /// The strongly connected components, by a pass.
    pub fn components(&self, on_work: &mut dyn FnMut(u64)) -> Components {
        let arcs = self.edges.ids().filter(|&index| self.connects(index)).map(|index| self.edges.ends(index));
        Components::of_successors(&Successors::of_edges(self.node_count, arcs, self.directed), on_work)
    }

    fn label_by(&mut self, components: &Components) {
        self.stats.component_passes += 1;
        self.stats.work.edges_touched += 3 * self.edges.size() as u64;
        self.order.get_or_insert_default().reset(components);
        self.is_ordered = true;
    }

    /// Tells whether any edge has left the balancer or joined it.
    fn renew_labels(&mut self, on_work: &mut dyn FnMut(u64)) -> bool {
        if self.order.is_none() {
            return false;
        }
        self.label_by(&self.components(on_work));
        (0..self.edges.edge_bound() as u32)
            .inspect(|&index| on_work(index.into()))
            .filter(|&index| self.place(index))
            .count()
            > 0
    }

    /// Toggles single cuts, and splits a label at each that turns out to be one-way. Tells whether balance is proven.
    fn toggle_and_split(&mut self, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        let limit = self.weights.work().edges_touched + self.edges.size() as u64;
        while !self.weights.toggle_singly(monitor)? {
            let Some((nodes, order)) = self.weights.one_way.take().zip(self.order.as_mut()) else {
                return Ok(false);
            };
            self.is_ordered = order.split(&nodes, &Links { graph: &self.edges, bases: &self.bases });
            if !(self.is_ordered && self.place_at(&nodes)) || self.weights.work().edges_touched > limit {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn rebalance(&mut self, monitor: &mut Monitor<'_>) -> Result<f64, Error> {
        monitor.report(Stage::Balancing, 0, None)?;
        if !self.directed {
            return Ok(1.0);
        }
        if !self.is_ordered {
            monitor.without_stopping(|on_work| self.renew_labels(on_work))?;
        }
        let is_proven = self.toggle_and_split(monitor)?
            || monitor.without_stopping(|on_work| self.renew_labels(on_work))?
                && self.weights.toggle_singly(monitor)?;
        self.stats.work.edges_touched +=
            self.order.as_mut().map_or(0, |order| std::mem::take(&mut order.work));
        if !is_proven {
            self.weights.toggle_in_batches(monitor)?;
        }
        Ok(if self.weights.graph().edge_count() == 0 { 1.0 } else { self.weights.proven_imbalance() })
    }

    /// Draws by the weights, which are balanced. Then it restores any reachability that this has lost, so nothing is left
    /// to chance but the size.
    pub fn sample(&mut self) -> Vec<EdgeKey> {
        let size = self.node_count.max(self.weights.graph().edge_count().isqrt());
        let (layers, inner) = self.weights.layers(FEW_EDGES);
        let draws = layers.sample(inner, RATE * libm::log(size as f64).max(2.0), Rates::Falling);
        let indices = draws.into_iter().map(|draw| self.indices[draw.edge as usize]);
        let mut kept: Vec<u32> = indices.filter(|&index| index != NONE).collect();

        // Edges of base weight 0 come last, so that none stands in for one that has a weight.
        for is_positive in [true, false] {
            let drawn: Vec<Ends> = kept.iter().map(|&index| self.edges.ends(index)).collect();
            let offered = self.edges.ids().filter(|&index| (self.bases[index as usize] > 0.0) == is_positive);
            let mut offered = offered.map(|index| (index, self.edges.ends(index))).peekable();
            if offered.peek().is_none() {
                continue;
            }
            let joining = restoring_edges(self.node_count, &drawn, offered, self.directed);
            self.stats.work.edges_touched += (drawn.len() + self.edges.edge_bound()) as u64;
            self.stats.repaired_edges +=
                joining.iter().filter(|&&edge| self.balanced[edge as usize] != NONE).count() as u64;
            kept.extend(joining);
        }
        kept.sort_unstable();
        kept.into_iter().map(|index| self.keys.of(index)).collect()
    }
}

/// `total` with one more base weight, if the structures can hold that.
fn checked_total(total: f64, base: f64) -> Result<f64, Error> {
    if base != 0.0 && !(1e-30..=1e30).contains(&base) {
        Err(Error::invalid("a base weight", base, "0, or from 1e-30 to 1e30"))
    } else if total + base > LARGEST_SUM {
        Err(Error::invalid("the sum of the base weights", total + base, "at most 1e33"))
    } else {
        Ok(total + base)
    }
}
