//! A snapshot with capacities, ready for many questions.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::layout::{Layout, split_nodes};
use super::run::{AnyNetwork, ListedNetwork, TinyNetwork};
use crate::engine::{EdgeList, Network, is_tiny};
use crate::error::Error;
use crate::graph::{
    Adjacency, Catalog, CompactSnapshot, Ends, InputGraph, Opposites, PackedEnds, Snapshot, add_terminals,
    check_count,
};
use crate::number::{Capacity, Narrow, Scale, Width, Word, with_word};

/// A graph's nodes, edges and capacities, copied once into flat arrays.
///
/// It owns its data, so the graph may change afterwards. It is cheap to clone, and threads can
/// share it, each with a [`solver`](Self::solver) of its own. Make one with
/// [`flow_network`](crate::MaximumFlow::flow_network).
///
/// It starts as a plain list of edges. The first question that needs adjacency arrays builds them, once for
/// all clones and threads. Where many edges are at its terminals, it builds smaller ones for just that pair.
#[derive(Clone)]
pub struct FlowNetwork<N, E, C> {
    pub(super) layout: Arc<Layout<N, E>>,
    pub(super) capacities: Capacities,
    pub(super) number: PhantomData<C>,
}

#[derive(Clone)]
pub(super) enum Capacities {
    Exact(Encoded),
    /// Floats, by arc, whose range no word holds. Each question rounds them to the range it needs.
    Floats {
        graph: Arc<Adjacency>,
        values: Arc<[f64]>,
    },
}

/// Capacities as integers.
#[derive(Clone)]
pub(super) struct Encoded {
    pub words: Arc<dyn AnyNetwork>,
    pub scale: Scale,
}

impl Encoded {
    pub fn arranged<V: Capacity>(
        graph: &Arc<Adjacency>,
        values: Vec<V>,
        scale: Scale,
        width: Width,
        directed: bool,
    ) -> Self {
        let words: Arc<dyn AnyNetwork> = with_word!(width, W => {
            Arc::new(Network::new(Arc::clone(graph), encode::<V, W>(values, scale), directed))
        });
        Self { words, scale }
    }

    /// Leaves the adjacency arrays until a question needs them.
    fn listed<V: Capacity>(list: EdgeList<V>, scale: Scale, width: Width) -> Self {
        let EdgeList { node_count, ends, capacity: values, directed, may_share } = list;
        let words: Arc<dyn AnyNetwork> = with_word!(width, W => {
            let capacity = encode::<V, W>(values, scale);
            let list = EdgeList { node_count, ends, capacity, directed, may_share };
            match is_tiny(node_count, list.ends.len()) {
                true => Arc::new(TinyNetwork::new(list)),
                false => Arc::new(ListedNetwork::new(list)),
            }
        });
        Self { words, scale }
    }
}

/// Where the word is as wide as `V`, this reuses the memory.
pub(super) fn encode<V: Capacity, W: Word>(values: Vec<V>, scale: Scale) -> Vec<W> {
    values.into_iter().map(|value| W::from_wide(scale.encode(value))).collect()
}

pub(super) fn valid_node_capacity<C: Capacity>(capacity: C, node: usize) -> Result<C, Error> {
    match capacity {
        valid if valid >= C::zero() => Ok(valid),
        invalid => Err(Error::InvalidNodeCapacity { node, capacity: format!("{invalid:?}") }),
    }
}

impl<C: Capacity> FlowNetwork<u32, (), C> {
    /// A network that the crate has made, with valid capacities.
    pub(crate) fn numbered<V: Capacity>(
        node_count: usize,
        ends: Vec<Ends>,
        capacities: Vec<V>,
        directed: bool,
    ) -> Result<Self, Error> {
        check_count(node_count, "nodes")?;
        check_count(ends.len(), "edges and terminals")?;
        let catalog = Catalog::numbered(node_count, ends.len(), directed);
        Ok(Self::arrange(catalog, PackedEnds::Long(ends), capacities, false))
    }
}

impl<N: Copy + PartialEq, E: Copy + PartialEq, C: Capacity> FlowNetwork<N, E, C> {
    /// Capacities are read as `V` and results given as `C`, so unit capacities can take one byte.
    /// `terminals` are those known already.
    pub(crate) fn new<G, V: Capacity>(
        graph: G,
        terminals: &[N],
        capacity: impl FnMut(G::EdgeRef) -> V,
    ) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let CompactSnapshot { catalog, ends, capacities } = CompactSnapshot::new(graph, terminals, capacity)?;
        Ok(match capacities {
            Narrow::U8(values) => Self::arrange(catalog, ends, values, false),
            Narrow::U32(values) => Self::arrange(catalog, ends, values, false),
            Narrow::Given(values) => Self::arrange(catalog, ends, values, false),
        })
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
        Ok(Self::arrange(snapshot.catalog, PackedEnds::Long(snapshot.ends), snapshot.values, true))
    }

    fn arrange<V: Capacity>(catalog: Catalog<N, E>, ends: PackedEnds, values: Vec<V>, split: bool) -> Self {
        let scale = Scale::exact(&values);
        let directed = catalog.directed || split;
        let node_count = catalog.node_bound() * if split { 2 } else { 1 };
        // An arc must hold its own capacity plus its reverse arc's. Opposite edges share arcs only where that
        // needs no wider word, or one that is still no wider than an index.
        let (one_way, two_way) = (Width::holding(scale.bits), Width::holding(scale.bits + 1));
        let may_share = directed
            && (one_way == two_way || two_way == Some(Width::U32) && ends.has_many_opposites(node_count));
        let capacities = match if directed && !may_share { one_way } else { two_way } {
            Some(width) => {
                let list = EdgeList { node_count, ends, capacity: values, directed, may_share };
                Capacities::Exact(Encoded::listed(list, scale, width))
            }
            None => Capacities::Floats {
                graph: Arc::new(Adjacency::of_packed(node_count, ends, Opposites::Separate)),
                values: values.into_iter().map(Scale::float).collect(),
            },
        };
        Self { layout: Arc::new(Layout { catalog, split }), capacities, number: PhantomData }
    }
}

impl<N: Copy, E: Copy, C> fmt::Debug for FlowNetwork<N, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let catalog = &self.layout.catalog;
        f.debug_struct("FlowNetwork")
            .field("node_bound", &catalog.node_bound())
            .field("edge_count", &catalog.edge_count())
            .finish_non_exhaustive()
    }
}
