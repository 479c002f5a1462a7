//! A flow that follows changing capacities.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::encoded::{Capacities, Encoded};
use super::kept::{IncrementalStats, Scaled};
use super::layout::Layout;
use super::network::valid_node_capacity;
use super::solver_core::Answer;
use super::{Flow, FlowNetwork, MaxFlow, MinCut, NodeSet};
use crate::error::{EdgeName, Error};
use crate::graph::{NONE, Terminals, valid_capacity};
use crate::number::{Capacity, Numbers, Scale, Wide};
use crate::policy::repair;
use crate::progress::{Monitor, Progress};

/// A maximum flow between fixed terminals, kept while capacities change.
///
/// Make one with [`FlowNetwork::incremental`]. It owns its data, and is `Send` and `Sync` where the ids are. Edits
/// only take note; the next question repairs the flow near them. A refused edit changes nothing. A clone
/// starts with the same flow and then goes its own way, so a scenario can be forked.
///
/// That pays for changes to about one edge in a hundred or fewer. After more, a question can take about twice
/// as long as a new call, and on long, thin networks several times. After more edits than a sixteenth of the edges, or
/// a sixty-fourth in a dense graph, but over 64, it starts anew. So does the question after the next edit.
///
/// No edge can be added, so give those that may be needed a capacity of 0. Floats that span more than about 2²⁰⁰
/// have no exact scale, and each question then starts anew.
///
/// # Errors
///
/// A question fails with [`Error::Overflow`] or [`Error::Unbounded`] while the type `C` cannot hold the value.
/// Later edits may bring the value back into range.
///
/// # Example
///
/// ```
/// use petgraph::graphmap::DiGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// let pipes = DiGraphMap::<&str, u32>::from_edges([("well", "pump", 9), ("pump", "town", 4), ("well", "town", 0)]);
/// let mut live = pipes.flow_network(|(_, _, &capacity)| capacity)?.incremental("well", "town")?;
/// assert_eq!(live.value()?, 4);
///
/// live.set_capacity(("pump", "town"), 1000)?;
/// live.set_capacity(("well", "town"), 2)?;
/// assert_eq!(live.value()?, 11);
/// assert!(live.min_cut()?.source_side().eq(["well"]));
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(Clone, derive_more::Debug)]
#[debug("IncrementalFlow {{ stats: {stats:?}, .. }}")]
pub struct IncrementalFlow<N, E, C> {
    layout: Arc<Layout<N, E>>,
    /// Those of the network.
    terminals: Terminals,
    /// By edge of the network.
    capacities: Vec<C>,
    /// `None` if the next question starts anew.
    kept: Option<Scaled>,
    /// The edges that have changed since the last question. The list stops growing once they are too many to repair.
    changed: Vec<u32>,
    most_changes: usize,
    /// The last answer, if it was found without `kept`.
    unkept: Option<MaxFlow<N, E, C>>,
    last_edge: u32,
    stats: IncrementalStats,
}

impl<N: Copy + Ord, E: Copy, C: Capacity> FlowNetwork<N, E, C> {
    /// A flow between these terminals that follows changes of capacity. This network stays as it is.
    ///
    /// # Errors
    ///
    /// Those of a [`Solver`](crate::Solver) for bad terminals.
    pub fn incremental(
        &self,
        sources: impl NodeSet<N>,
        sinks: impl NodeSet<N>,
    ) -> Result<IncrementalFlow<N, E, C>, Error> {
        let layout = &self.layout;
        let terminals = layout
            .terminals(&sources.to_nodes(), &sinks.to_nodes(), |node| layout.catalog.node_index(node))?;
        let capacities = match &self.capacities {
            Capacities::Exact(Encoded { network, scale }) => (0..layout.edges.len() as u32)
                .map(|edge| scale.decode_capacity(network.capacity(edge)))
                .collect(),
            Capacities::Floats(values) => {
                values.iter().map(|&value| C::from(value).expect("the type had held it")).collect()
            }
        };
        Ok(IncrementalFlow {
            layout: Arc::clone(layout),
            terminals,
            capacities,
            kept: None,
            changed: Vec::new(),
            most_changes: repair::most_changes(&layout.edges),
            unkept: None,
            last_edge: NONE,
            stats: IncrementalStats::default(),
        })
    }
}

impl<N: Copy, E: Copy, C: Capacity> IncrementalFlow<N, E, C> {
    /// Changes the capacity of `edge`, in O(1) for a `Graph` with `u32` or `usize` indices, and else in O(log m).
    ///
    /// # Errors
    ///
    /// [`Error::EdgeNotFound`] and [`Error::InvalidCapacity`].
    pub fn set_capacity(&mut self, edge: E, capacity: C) -> Result<(), Error>
    where
        E: Ord + Hash,
    {
        let edge =
            self.layout.catalog.edge_index_by_guess(edge, self.last_edge).ok_or(Error::EdgeNotFound)?;
        let forward = self.layout.forward(edge);
        let (source, target) = (forward.ends.tail as usize, forward.ends.head as usize);
        let capacity = valid_capacity(capacity, EdgeName { position: edge as usize, source, target })?;
        self.last_edge = edge;
        self.note_change(edge, capacity);
        if let Some(backward) = self.layout.backward(forward) {
            self.note_change(backward.edge, capacity);
        }
        Ok(())
    }

    /// Changes the capacity of `node`, in O(log n). That of a terminal does not count.
    ///
    /// # Errors
    ///
    /// [`Error::NoNodeCapacities`], [`Error::NodeNotFound`] and [`Error::InvalidNodeCapacity`].
    pub fn set_node_capacity(&mut self, node: N, capacity: C) -> Result<(), Error>
    where
        N: Ord,
    {
        if !self.layout.split {
            return Err(Error::NoNodeCapacities);
        }
        let node = self.layout.catalog.node_index(node).ok_or(Error::NodeNotFound)?;
        self.note_change(self.layout.edge_through(node), valid_node_capacity(capacity, node as usize)?);
        Ok(())
    }

    /// The value of a maximum flow. After few edits, it costs only their repairs.
    pub fn value(&mut self) -> Result<C, Error> {
        self.value_with_progress(|_| ControlFlow::Continue(()))
    }

    /// [`value`](Self::value), with calls of `callback` during a long run. After it succeeds, `min_cut` and `max_flow` run no
    /// engine until the next edit.
    ///
    /// # Errors
    ///
    /// Also [`Error::Cancelled`], if `callback` answers `ControlFlow::Break(())`. The edits stay, and the next question starts anew.
    pub fn value_with_progress(
        &mut self,
        callback: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<C, Error> {
        let monitor = &mut Monitor::new(callback);
        let (Some(value), Some(kept)) = (self.repair(monitor)?, &self.kept) else {
            return Ok(self.solve_anew(monitor)?.value());
        };
        kept.scale.decode(value)
    }

    /// The minimum cut nearest the sources. It also costs a pass over the nodes, and a search of the source side.
    pub fn min_cut(&mut self) -> Result<MinCut<N, E, C>, Error> {
        let (Some(value), Some(kept)) = (self.repair(&mut Monitor::default())?, &self.kept) else {
            return Ok(self.solve_anew(&mut Monitor::default())?.min_cut().clone());
        };
        Ok(MinCut::new(&self.layout, kept.flow.source_side(), kept.scale.decode(value)?))
    }

    /// A maximum flow, which later edits leave as it is. It also costs a few passes over the edges. Its own
    /// `stats()` are empty unless it has started anew.
    pub fn max_flow(&mut self) -> Result<MaxFlow<N, E, C>, Error> {
        let (Some(value), Some(kept)) = (self.repair(&mut Monitor::default())?, &self.kept) else {
            return self.solve_anew(&mut Monitor::default());
        };
        let solution = kept.flow.to_solution(self.layout.needs_acyclic_flow::<C>());
        let answer = Answer { solution, scale: kept.scale, value, is_below_limit: true };
        Flow::new(&self.layout, answer, self.terminals.clone()).map(MaxFlow::new)
    }

    /// What the questions so far have cost.
    pub fn stats(&self) -> &IncrementalStats {
        &self.stats
    }

    #[inline]
    fn note_change(&mut self, edge: u32, capacity: C) {
        // Once the list is full, the next question starts anew, and `unkept` is already `None`. So the old capacity is not
        // read, which saves a cache miss.
        if self.changed.len() <= self.most_changes && self.capacities[edge as usize] != capacity {
            self.changed.push(edge);
            self.unkept = None;
        }
        self.capacities[edge as usize] = capacity;
    }

    /// Brings the kept flow up to date, and returns its value. `None` if no flow is kept.
    fn repair(&mut self, monitor: &mut Monitor<'_>) -> Result<Option<Wide>, Error> {
        if self.unkept.is_some() {
            return Ok(None);
        } else if self.changed.len() > self.most_changes {
            // A flow that need not be kept costs less, and the next edits may well be as many.
            self.kept = None;
            self.changed.clear();
            self.stats.started += 1;
            return Ok(None);
        }
        let (capacities, mut changed) = (&self.capacities, std::mem::take(&mut self.changed));
        // Sorted by edge, the changes access memory sequentially.
        changed.sort_unstable();
        let fits = |scale: Scale| {
            changed.iter().all(|&edge| scale.holds(capacities[edge as usize], capacities.len()))
        };
        match &mut self.kept {
            Some(Scaled { flow, scale }) if fits(*scale) => {
                for &edge in &changed {
                    flow.set_capacity(edge, scale.encode(capacities[edge as usize]));
                }
            }
            earlier => {
                let earlier = earlier.take();
                self.kept = Scaled::new(
                    &self.layout.edges,
                    Numbers::of(capacities),
                    &self.terminals,
                    earlier.as_ref(),
                    monitor,
                )?;
                self.stats.started += u64::from(earlier.is_none() || self.kept.is_none());
            }
        }
        let value = self.kept.as_mut().map(|kept| kept.flow.solve(&mut self.stats, monitor)).transpose();
        // A cancelled engine leaves no valid state.
        value.inspect_err(|_| self.kept = None)
    }

    fn solve_anew(&mut self, monitor: &mut Monitor<'_>) -> Result<MaxFlow<N, E, C>, Error> {
        if self.unkept.is_none() {
            let capacities = Capacities::on(&self.layout.edges, Numbers::of(&self.capacities));
            let network = FlowNetwork { layout: Arc::clone(&self.layout), capacities, number: PhantomData };
            let mut solver = network.solver();
            if let Some(callback) = &mut monitor.on_progress {
                solver = solver.on_progress(callback);
            }
            self.unkept = Some(solver.max_flow_between(self.terminals.clone())?);
        }
        Ok(self.unkept.clone().expect("it has just been found"))
    }
}
