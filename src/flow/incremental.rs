//! A flow that follows changing capacities.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::layout::Layout;
use super::network::{Capacities, encode, valid_node_capacity};
use super::run::{AnyKept, Kept};
use super::terminals::Endpoints;
use super::{Flow, FlowNetwork, MaxFlow, MinCut, NodeSet, Stats, Strategy};
use crate::engine::{Network, Terminals};
use crate::error::{EdgeName, Error};
use crate::graph::{Adjacency, NONE, valid_capacity};
use crate::number::{Capacity, Scale, Width, with_word};

/// Once one arc in this many has changed, and more than a few, a new start is faster than repairs.
const RESTART_SHARE: usize = 8;
const FEW_CHANGES: usize = 64;

/// A maximum flow between fixed terminals, kept while capacities change.
///
/// Make one with [`FlowNetwork::incremental`]. It owns its data, and is `Send` and `Sync` where the ids are. Edits
/// only take note; the next question repairs the flow near them. A refused edit changes nothing.
///
/// That pays for changes to about one edge in a hundred or fewer. A dense graph gains least, since a new call on it
/// needs only samples.
///
/// No edge can be added, so give those that may be needed a capacity of 0. Floats that span more than about 2²⁰⁰
/// have no exact scale, and each question then starts anew.
///
/// # Errors
///
/// A question fails with [`Error::Overflow`] or [`Error::Unbounded`] while the value is no `C`. Edits may mend that.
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
pub struct IncrementalFlow<N, E, C> {
    layout: Arc<Layout<N, E>>,
    graph: Arc<Adjacency>,
    endpoints: Endpoints,
    /// The engines' nodes.
    sources: Vec<u32>,
    /// By arc.
    capacities: Vec<C>,
    /// `None` if the next question starts anew.
    kept: Option<Scaled>,
    /// The arcs whose capacities `kept` has yet to learn.
    changed: Vec<u32>,
    last_edge: u32,
    stats: IncrementalStats,
}

struct Scaled {
    flow: Box<dyn AnyKept>,
    scale: Scale,
}

/// How the questions to an [`IncrementalFlow`] have been answered so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IncrementalStats {
    /// Arcs touched by the searches near changes.
    pub repair_work: u64,
    /// How often the engines went on from the kept flow on the whole graph: those searches had gone far, or a
    /// capacity needed a wider word.
    pub resumed: u64,
    /// How often they started from no flow: at first, and after an eighth of the capacities had changed.
    pub started: u64,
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
        let endpoints =
            Endpoints::new(sources.nodes(), sinks.nodes(), |node| self.layout.catalog.node_index(node))?;
        let (graph, capacities) = match &self.capacities {
            Capacities::Exact(encoded) => {
                let capacity = |arc: u32| encoded.scale.decode_capacity(encoded.words.capacity(arc));
                (encoded.words.graph(), (0..self.layout.arc_count()).map(capacity).collect())
            }
            Capacities::Floats { graph, values } => {
                (graph, values.iter().map(|&value| C::from(value).expect("it was a `C`")).collect())
            }
        };
        Ok(IncrementalFlow {
            layout: Arc::clone(&self.layout),
            graph: Arc::clone(graph),
            sources: self.layout.exits(endpoints.terminals().sources),
            endpoints,
            capacities,
            kept: None,
            changed: Vec::new(),
            last_edge: NONE,
            stats: IncrementalStats::default(),
        })
    }
}

impl<N: Copy, E: Copy, C: Capacity> IncrementalFlow<N, E, C> {
    /// Changes the capacity of `edge`, in O(log m).
    ///
    /// # Errors
    ///
    /// [`Error::EdgeNotFound`] and [`Error::InvalidCapacity`].
    pub fn set_capacity(&mut self, edge: E, capacity: C) -> Result<(), Error>
    where
        E: Ord,
    {
        let edge = self.layout.catalog.edge_index_after(edge, self.last_edge).ok_or(Error::EdgeNotFound)?;
        let forward = self.layout.forward(&*self.graph, edge);
        let (source, target) = (forward.ends.tail as usize, forward.ends.head as usize);
        let capacity = valid_capacity(capacity, EdgeName { position: edge as usize, source, target })?;
        self.last_edge = edge;
        self.set_arc(edge, capacity);
        if let Some(backward) = self.layout.backward(forward) {
            self.set_arc(backward.arc, capacity);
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
        self.set_arc(self.layout.arc_through(node), valid_node_capacity(capacity, node as usize)?);
        Ok(())
    }

    /// The value of a maximum flow. It costs only the repairs.
    pub fn value(&mut self) -> Result<C, Error> {
        self.repair()?.map_or_else(|| Ok(self.solve_inexactly()?.value()), Ok)
    }

    /// The minimum cut nearest the sources. It also costs a pass over the nodes, and a search of the source side.
    pub fn min_cut(&mut self) -> Result<MinCut<N, E, C>, Error> {
        let (Some(capacity), Some(kept)) = (self.repair()?, &self.kept) else {
            return Ok(self.solve_inexactly()?.min_cut().clone());
        };
        let reached = kept.flow.source_side(self.terminals());
        Ok(MinCut { layout: Arc::clone(&self.layout), arcs: Arc::clone(&self.graph) as _, reached, capacity })
    }

    /// A maximum flow, which later edits leave as it is. It also costs a few passes over the edges. Its own
    /// `stats()` are empty.
    pub fn max_flow(&mut self) -> Result<MaxFlow<N, E, C>, Error> {
        let (Some(value), Some(kept)) = (self.repair()?, &self.kept) else { return self.solve_inexactly() };
        Ok(MaxFlow::new(Flow {
            layout: Arc::clone(&self.layout),
            arcs: Arc::clone(&self.graph) as _,
            workspace: kept.flow.to_flow(self.terminals(), self.layout.needs_acyclic_flow::<C>()),
            scale: kept.scale,
            endpoints: self.endpoints.clone(),
            value,
            stats: Stats::default(),
        }))
    }

    /// What the questions so far have cost.
    pub fn stats(&self) -> &IncrementalStats {
        &self.stats
    }

    fn terminals(&self) -> Terminals<'_> {
        Terminals { sources: &self.sources, ..self.endpoints.terminals() }
    }

    #[inline]
    fn set_arc(&mut self, arc: u32, capacity: C) {
        if std::mem::replace(&mut self.capacities[arc as usize], capacity) != capacity && self.kept.is_some()
        {
            self.changed.push(arc);
            if self.changed.len() > FEW_CHANGES.max(self.capacities.len() / RESTART_SHARE) {
                self.kept = None;
            }
        }
    }

    /// Brings the kept flow up to date, and returns its value. `None` if no scale is exact.
    fn repair(&mut self) -> Result<Option<C>, Error> {
        let (capacities, changed) = (&self.capacities, std::mem::take(&mut self.changed));
        let fits =
            |scale: Scale| changed.iter().all(|&arc| scale.holds(capacities[arc as usize], capacities.len()));
        match &mut self.kept {
            Some(Scaled { flow, scale }) if fits(*scale) => {
                for &arc in &changed {
                    flow.set_capacity(arc, scale.encode(capacities[arc as usize]));
                }
            }
            earlier => {
                let earlier = earlier.take();
                self.kept = self.encode(earlier.as_ref())?;
                self.stats.started += u64::from(earlier.is_none() || self.kept.is_none());
            }
        }
        let Some(Scaled { flow, scale }) = &mut self.kept else { return Ok(None) };
        let terminals = Terminals { sources: &self.sources, ..self.endpoints.terminals() };
        scale.decode(flow.solve(terminals, &mut self.stats)?).map(Some)
    }

    /// The capacities on a scale that fills its word, with the `earlier` flow or a maximum one.
    fn encode(&self, earlier: Option<&Scaled>) -> Result<Option<Scaled>, Error> {
        let exact = Scale::exact(&self.capacities);
        // An arc must hold its own capacity plus its reverse arc's. In a byte, an ordinary edit would not fit.
        let Some(width) = Width::holding(u32::BITS.max(exact.bits + 1)) else { return Ok(None) };
        let scale = exact.widened::<C>(width.bits() - 1);
        let (directed, terminals) = (self.layout.has_directed_arcs(), self.terminals());
        let flow: Box<dyn AnyKept> = with_word!(width, W => {
            let words = encode::<C, W>(self.capacities.clone(), scale);
            let network = Network::new(Arc::clone(&self.graph), words, directed);
            Box::new(match earlier {
                Some(earlier) => Kept::carrying(network, directed, terminals, &|arc, is_reversed| {
                    scale.convert(earlier.flow.flow(arc, is_reversed), earlier.scale)
                }),
                None => Kept::solved(network, directed, terminals, exact.is_unit() && !Scale::is_float::<C>())?,
            })
        });
        Ok(Some(Scaled { flow, scale }))
    }

    fn solve_inexactly(&self) -> Result<MaxFlow<N, E, C>, Error> {
        let values = self.capacities.iter().map(|&capacity| Scale::float(capacity)).collect();
        let capacities = Capacities::Floats { graph: Arc::clone(&self.graph), values };
        let network = FlowNetwork { layout: Arc::clone(&self.layout), capacities, number: PhantomData };
        network.solve_between(self.endpoints.clone(), Strategy::Auto)
    }
}

impl<N, E, C> fmt::Debug for IncrementalFlow<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IncrementalFlow").field("stats", &self.stats).finish_non_exhaustive()
    }
}
