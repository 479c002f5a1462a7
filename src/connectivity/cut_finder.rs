//! The questions about all pairs of nodes, with progress reports.

use std::ops::ControlFlow;

use super::node_cut::least_separator;
use super::{GlobalCut, GomoryHuTree};
use crate::error::Error;
use crate::graph::{InputGraph, Snapshot};
use crate::number::Capacity;
use crate::progress::{Monitor, Progress};

/// The methods of [`Connectivity`](crate::Connectivity) that may run long, with a callback that can cancel them.
///
/// # Example
///
/// ```
/// use std::ops::ControlFlow;
///
/// use petgraph::graph::UnGraph;
/// use petgraph_balanced_flow::{Error, prelude::*};
///
/// let ring = UnGraph::<(), ()>::from_edges((0..100).flat_map(|node| [1, 2].map(|step| (node, (node + step) % 100))));
/// let finder = ring.cut_finder().on_progress(|progress| match progress.done {
///     ..50 => ControlFlow::Continue(()),
///     _ => ControlFlow::Break(()),
/// });
/// assert_eq!(finder.gomory_hu_tree(|_| 1).unwrap_err(), Error::Cancelled);
/// ```
#[derive(derive_more::Debug)]
#[must_use]
#[debug("CutFinder {{ .. }}")]
pub struct CutFinder<'a, G> {
    graph: G,
    monitor: Monitor<'a>,
}

impl<'a, G: InputGraph> CutFinder<'a, G> {
    pub(crate) fn new(graph: G) -> Self {
        Self { graph, monitor: Monitor::default() }
    }

    /// Calls `callback` between steps of the run. `ControlFlow::Break(())` ends it with [`Error::Cancelled`].
    pub fn on_progress(self, callback: impl FnMut(Progress) -> ControlFlow<()> + 'a) -> Self {
        Self { monitor: Monitor::new(callback), ..self }
    }

    /// See [`Connectivity::global_min_cut`](crate::Connectivity::global_min_cut).
    pub fn global_min_cut<C: Capacity>(
        mut self,
        capacity: impl FnMut(G::EdgeRef) -> C,
    ) -> Result<GlobalCut<G::NodeId, G::EdgeId, C>, Error> {
        GlobalCut::new(Snapshot::of_capacities(self.graph, capacity)?, &mut self.monitor)
    }

    /// See [`Connectivity::edge_connectivity`](crate::Connectivity::edge_connectivity).
    pub fn edge_connectivity(self) -> Result<usize, Error> {
        match self.global_min_cut(|_| 1u32) {
            Err(Error::TooFewNodes) => Ok(0),
            cut => Ok(cut?.capacity() as usize),
        }
    }

    /// See [`Connectivity::node_connectivity`](crate::Connectivity::node_connectivity).
    pub fn node_connectivity(self) -> Result<usize, Error> {
        let others = self.graph.node_identifiers().count().saturating_sub(1);
        Ok(self.min_node_cut()?.map_or(others, |nodes| nodes.len()))
    }

    /// See [`Connectivity::min_node_cut`](crate::Connectivity::min_node_cut).
    pub fn min_node_cut(mut self) -> Result<Option<Vec<G::NodeId>>, Error> {
        let Snapshot { catalog, ends, .. } = Snapshot::take(self.graph, |_, _| Ok(()))?;
        let (indices, ends) = catalog.without_holes(&ends);
        let separator = least_separator(indices.len(), &ends, catalog.directed, &mut self.monitor)?;
        Ok(separator.map(|mut nodes| {
            nodes.sort_unstable();
            nodes.into_iter().map(|node| catalog.node(indices[node as usize])).collect()
        }))
    }

    /// See [`Connectivity::gomory_hu_tree`](crate::Connectivity::gomory_hu_tree).
    pub fn gomory_hu_tree<C: Capacity>(
        mut self,
        capacity: impl FnMut(G::EdgeRef) -> C,
    ) -> Result<GomoryHuTree<G::NodeId, G::EdgeId, C>, Error> {
        GomoryHuTree::new(Snapshot::of_capacities(self.graph, capacity)?, &mut self.monitor)
    }
}
