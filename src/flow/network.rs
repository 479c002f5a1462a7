//! A snapshot with capacities, ready for many questions.

use std::marker::PhantomData;
use std::sync::Arc;

use super::encoded::{Capacities, encode};
use super::layout::{Layout, split_nodes};
use crate::error::{EdgeName, Error};
use crate::graph::{Catalog, CompactSnapshot, InputGraph, PackedEnds, Snapshot, add_terminals, check_count};
use crate::number::{Capacity, Numbers};

/// A graph's nodes, edges and capacities, copied once into flat arrays.
///
/// It owns its data, so the graph may change afterwards. It is cheap to clone, and threads can
/// share it, each with a [`solver`](Self::solver) of its own. Make one with
/// [`flow_network`](crate::MaximumFlow::flow_network).
///
/// It keeps a plain list of the edges. The first question that needs adjacency arrays builds them, once for
/// all clones and threads. Where many edges are at its terminals, it builds smaller ones for just that pair.
#[derive(Clone, derive_more::Debug)]
#[debug("FlowNetwork {{ edge_count: {}, .. }}", layout.catalog.edge_count())]
pub struct FlowNetwork<N, E, C> {
    pub(super) layout: Arc<Layout<N, E>>,
    pub(super) capacities: Capacities,
    pub(super) number: PhantomData<C>,
}

pub(super) fn valid_node_capacity<C: Capacity>(capacity: C, node: usize) -> Result<C, Error> {
    match capacity {
        valid if valid >= C::zero() => Ok(valid),
        invalid => Err(Error::InvalidNodeCapacity { node, capacity: format!("{invalid:?}") }),
    }
}

impl<C: Capacity> FlowNetwork<u32, (), C> {
    /// A network that the crate has made, with valid capacities.
    pub(crate) fn numbered(
        node_count: usize,
        ends: impl Into<PackedEnds>,
        capacities: Numbers,
        directed: bool,
    ) -> Result<Self, Error> {
        let ends = ends.into();
        check_count(node_count, "nodes")?;
        check_count(ends.len(), "edges and terminals")?;
        let catalog = Catalog::numbered(node_count, ends.len(), directed);
        Ok(Self::of_parts(catalog, ends, capacities, false))
    }
}

impl<N: Copy + PartialEq, E: Copy + PartialEq, C: Capacity> FlowNetwork<N, E, C> {
    /// Capacities are read as `V` and results given as `C`, so unit capacities can take one byte.
    /// `terminals` are those known already.
    pub(crate) fn new<G, V: Capacity>(
        graph: G,
        terminals: &[N],
        capacity: impl FnMut(G::EdgeRef, EdgeName) -> Result<V, Error>,
    ) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let CompactSnapshot { catalog, ends, capacities } = CompactSnapshot::new(graph, terminals, capacity)?;
        Ok(Self::of_parts(catalog, ends, capacities, false))
    }

    pub(crate) fn with_node_capacities<G>(
        graph: G,
        terminals: &[N],
        edge_capacity: impl FnMut(G::EdgeRef) -> C,
        mut node_capacity: impl FnMut(N) -> C,
    ) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let mut snapshot = Snapshot::of_capacities(graph, edge_capacity)?;
        add_terminals(&mut snapshot.catalog, graph, terminals);
        let catalog = &snapshot.catalog;
        let of_node = |node: usize| {
            valid_node_capacity(catalog.node_at(node as u32).map_or(C::zero(), &mut node_capacity), node)
        };
        let of_nodes = (0..catalog.node_bound()).map(of_node).collect::<Result<Vec<C>, Error>>()?;
        check_count(2 * of_nodes.len(), "halves of split nodes")?;
        split_nodes(&mut snapshot.ends, &mut snapshot.values, &of_nodes, catalog.directed);
        check_count(snapshot.ends.len(), "arcs between split nodes")?;
        Ok(Self::of_parts(snapshot.catalog, snapshot.ends.into(), Numbers::of(&snapshot.values), true))
    }

    fn of_parts(catalog: Catalog<N, E>, ends: PackedEnds, values: Numbers, split: bool) -> Self {
        let node_count = catalog.node_bound() * if split { 2 } else { 1 };
        let (edges, capacities) = encode(node_count, ends, values, catalog.directed || split);
        Self { layout: Arc::new(Layout { catalog, edges, split }), capacities, number: PhantomData }
    }
}
