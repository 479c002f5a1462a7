//! A changing digraph, of which the dynamic balancer gets the edges inside strongly connected components.
//!
//! Each node has a *label*. An edge between two labels leads to the lower one, so it lies on no cycle. An edge that
//! breaks this order may merge components. An edge within a label that lies on no cycle makes the proof of balance
//! fail. So the components are computed afresh after such an edge, and whenever single toggles end without a proof.

use super::target::Target;
use super::two_way::TwoWay;
use super::weights::DynamicWeights;
use crate::dynamic::{EdgeKey, Keys, LARGEST_SUM, Work, put};
use crate::error::Error;
use crate::graph::{Components, Ends, NONE, check_count, restoring_edges};
use crate::progress::{Monitor, Stage};
use crate::random::Random;

/// A sample draws this many times ln n edges for each unit of leverage. Parallel edges make more cuts matter than n
/// suggests, so √m counts if it is larger.
const RATE: f64 = 1.25;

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
    /// Runs of the multilevel balancer on the whole graph: one at the start, and others where single toggles proved
    /// too slow.
    pub batches: u64,
    /// Passes that computed the strongly connected components.
    pub component_passes: u64,
    /// Edges inside components that were added to a sample because it would have lost reachability without them.
    pub repaired_edges: u64,
}

#[derive(Clone, Copy, Debug)]
struct Record {
    ends: Ends,
    base: f64,
    is_present: bool,
    /// Its id in the balancer, or `NONE`.
    balanced: u32,
}

impl Record {
    /// Whether it counts towards strong connectivity.
    fn connects(&self) -> bool {
        self.is_present && self.base > 0.0 && !self.ends.is_loop()
    }
}

/// A [`DynamicBalance`](crate::DynamicBalance) on node indices.
#[derive(Clone, Debug)]
pub(super) struct BalancedGraph {
    directed: bool,
    /// By the index of a key.
    records: Vec<Record>,
    keys: Keys,
    free: Vec<u32>,
    /// By id in the balancer, the index of the key.
    indices: Vec<u32>,
    total_base: f64,
    /// By node. The balancer may have more nodes, in reserve.
    labels: Vec<u32>,
    is_ordered: bool,
    weights: DynamicWeights,
    /// What `weights` does not count.
    stats: DynamicBalanceStats,
}

impl BalancedGraph {
    /// Edge i gets the key with index i.
    pub fn new(
        node_count: usize,
        ends: &[Ends],
        bases: &[f64],
        directed: bool,
        target: f64,
        seed: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        monitor.report(Stage::Balancing, 0, None)?;
        let total_base = bases.iter().try_fold(0.0, |total, &base| checked_total(total, base))?;
        let record = |(&ends, &base)| Record { ends, base, is_present: true, balanced: NONE };
        let mut records: Vec<Record> = ends.iter().zip(bases).map(record).collect();
        let labels = labels(node_count, &records, directed);
        let (mut indices, mut inner_ends, mut inner_bases) = (Vec::new(), Vec::new(), Vec::new());
        for (index, record) in (0..).zip(&mut records).filter(|(_, record)| is_inner(record, &labels)) {
            record.balanced = indices.len() as u32;
            indices.push(index);
            inner_ends.push(record.ends);
            inner_bases.push(TwoWay::of_edge(record.base, directed));
        }
        let (target, random) = (Target::new(target), Random::new(seed));
        let weights = DynamicWeights::new(inner_ends, inner_bases, &vec![0.0; node_count], target, random);
        let stats = DynamicBalanceStats { component_passes: 1, ..DynamicBalanceStats::default() };
        let (keys, free) = Default::default();
        let mut graph = Self {
            directed,
            records,
            keys,
            free,
            indices,
            total_base,
            labels,
            is_ordered: true,
            weights,
            stats,
        };
        graph.weights.balance_from_scratch(monitor)?;
        Ok(graph)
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
        (0..self.records.len() as u32)
            .filter(|&index| self.records[index as usize].is_present)
            .map(|index| self.keys.of(index))
    }

    fn index(&self, key: EdgeKey) -> Result<u32, Error> {
        self.keys.index(key, |index| self.records.get(index as usize).is_some_and(|record| record.is_present))
    }

    fn record(&self, key: EdgeKey) -> Option<&Record> {
        Some(&self.records[self.index(key).ok()? as usize])
    }

    pub fn ends(&self, key: EdgeKey) -> Option<Ends> {
        self.record(key).map(|record| record.ends)
    }

    pub fn potential(&self, node: u32) -> f64 {
        self.weights.potential(node)
    }

    pub fn weight(&self, key: EdgeKey) -> Option<f64> {
        match *self.record(key)? {
            Record { balanced: NONE, ends, base, .. } => {
                is_within_a_label(ends, &self.labels).then_some(base)
            }
            Record { balanced, .. } => Some(self.weights.stored(balanced).forward),
        }
    }

    /// Returns the new node.
    pub fn insert_node(&mut self) -> Result<u32, Error> {
        let node = self.labels.len();
        check_count(node + 1, "nodes")?;
        if node == self.weights.graph().node_count() {
            // Doubling spreads the cost of new structures over many nodes.
            let mut potentials = self.weights.potentials();
            potentials.resize(2 * node + 1, 0.0);
            self.weights.restart(&potentials);
        }
        self.labels.push(if self.directed { node as u32 } else { 0 });
        Ok(node as u32)
    }

    pub fn insert_edge(&mut self, ends: Ends, base: f64) -> Result<EdgeKey, Error> {
        check_count(self.records.len() - self.free.len() + 1, "edges")?;
        self.total_base = checked_total(self.total_base, base)?;
        let index = self.free.pop().unwrap_or(self.records.len() as u32);
        put(&mut self.records, index, Record { ends, base, is_present: true, balanced: NONE });
        self.place(index);
        Ok(self.keys.of(index))
    }

    pub fn remove_edge(&mut self, key: EdgeKey) -> Result<(), Error> {
        let index = self.index(key)?;
        self.total_base -= self.records[index as usize].base;
        self.records[index as usize].is_present = false;
        self.keys.retire(index);
        self.free.push(index);
        self.place(index);
        Ok(())
    }

    pub fn reverse_edge(&mut self, key: EdgeKey) -> Result<(), Error> {
        let index = self.index(key)?;
        self.withdraw(index);
        self.records[index as usize].ends = self.records[index as usize].ends.reversed();
        self.place(index);
        Ok(())
    }

    /// Gives an edge to the balancer, or takes it away, as the labels say.
    fn place(&mut self, index: u32) {
        let record = &mut self.records[index as usize];
        if !is_inner(record, &self.labels) {
            let Ends { tail, head } = record.ends;
            self.is_ordered &= !record.connects() || self.labels[tail as usize] > self.labels[head as usize];
            self.withdraw(index);
        } else if record.balanced == NONE {
            record.balanced = self.weights.insert(record.ends, TwoWay::of_edge(record.base, self.directed));
            put(&mut self.indices, record.balanced, index);
        }
    }

    fn withdraw(&mut self, index: u32) {
        let edge = std::mem::replace(&mut self.records[index as usize].balanced, NONE);
        if edge != NONE {
            self.weights.set_base(edge, TwoWay::default());
        }
    }

    /// Tells whether any edge has left the balancer or joined it.
    fn find_components(&mut self) -> bool {
        self.stats.component_passes += 1;
        self.stats.work.edges_touched += 3 * (self.labels.len() + self.records.len()) as u64;
        (self.labels, self.is_ordered) = (labels(self.labels.len(), &self.records, self.directed), true);
        let is_misplaced = |record: &Record| is_inner(record, &self.labels) == (record.balanced == NONE);
        let misplaced: Vec<u32> = (0..)
            .zip(&self.records)
            .filter(|(_, record)| is_misplaced(record))
            .map(|(index, _)| index)
            .collect();
        misplaced.iter().for_each(|&index| self.place(index));
        !misplaced.is_empty()
    }

    pub fn rebalance(&mut self, monitor: &mut Monitor<'_>) -> Result<f64, Error> {
        monitor.report(Stage::Balancing, 0, None)?;
        if !self.directed {
            return Ok(1.0);
        }
        if !self.is_ordered {
            self.find_components();
        }
        let is_proven = self.weights.toggle_singly(monitor)?
            || self.find_components() && self.weights.toggle_singly(monitor)?;
        if !is_proven {
            self.weights.toggle_in_batches(monitor)?;
        }
        Ok(if self.weights.graph().edge_count() == 0 { 1.0 } else { self.weights.proven_imbalance() })
    }

    /// Draws by the weights, which are balanced. Then it restores any reachability that this has lost, so nothing is left to chance but the size.
    pub fn sample(&mut self) -> Vec<EdgeKey> {
        let (node_count, graph) = (self.labels.len(), self.weights.graph());
        let draws =
            self.weights.draw(RATE * libm::log(node_count.max(graph.edge_count().isqrt()) as f64).max(2.0));
        let mut kept: Vec<u32> = draws.into_iter().map(|draw| self.indices[draw.edge as usize]).collect();

        let drawn: Vec<Ends> = kept.iter().map(|&index| self.records[index as usize].ends).collect();
        let present = (0..).zip(&self.records).filter(|(_, record)| record.is_present);
        let joining =
            restoring_edges(node_count, &drawn, present.map(|(id, record)| (id, record.ends)), self.directed);
        self.stats.work.edges_touched += (drawn.len() + self.records.len()) as u64;
        self.stats.repaired_edges +=
            joining.iter().filter(|&&edge| self.records[edge as usize].balanced != NONE).count() as u64;
        kept.extend(joining);
        kept.sort_unstable();
        kept.into_iter().map(|index| self.keys.of(index)).collect()
    }
}

/// In an undirected graph every edge lies on a cycle, so one label serves.
fn labels(node_count: usize, records: &[Record], directed: bool) -> Vec<u32> {
    let arcs = records.iter().filter(|record| record.connects()).map(|record| record.ends);
    if directed { Components::new(node_count, arcs, true).of_node } else { vec![0; node_count] }
}

fn is_within_a_label(ends: Ends, labels: &[u32]) -> bool {
    labels[ends.tail as usize] == labels[ends.head as usize]
}

fn is_inner(record: &Record, labels: &[u32]) -> bool {
    record.connects() && is_within_a_label(record.ends, labels)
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
