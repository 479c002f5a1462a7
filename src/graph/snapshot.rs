//! Reads a petgraph graph.

use petgraph::visit::EdgeRef;

use super::listing::{Listing, is_unstated};
use super::{Catalog, Ends, InputGraph, MAX_COUNT, PackedEnds, check_count};
use crate::error::{EdgeName, Error};
use crate::number::{Capacity, Numbers, Scale};

/// A graph as a list of edges, each with a value.
#[derive(Clone)]
pub(crate) struct Snapshot<N, E, V> {
    pub catalog: Catalog<N, E>,
    pub ends: Vec<Ends>,
    pub values: Vec<V>,
}

impl<N: Copy + PartialEq, E: Copy + PartialEq, V> Snapshot<N, E, V> {
    pub fn of_capacities<G>(graph: G, mut capacity: impl FnMut(G::EdgeRef) -> V) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
        V: Capacity,
    {
        Self::take(graph, |edge, name| valid_capacity(capacity(edge), name))
    }

    /// `value` may refuse an edge.
    pub fn take<G>(
        graph: G,
        mut value: impl FnMut(G::EdgeRef, EdgeName) -> Result<V, Error>,
    ) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let expected = expected_edges(graph)?;
        let (mut ends, mut values) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        let catalog = read(graph, expected, |_, edge, name| {
            ends.push(ends_of(name));
            value(edge, name).map(|value| values.push(value))
        })?;
        ends.shrink_to_fit();
        values.shrink_to_fit();
        Ok(Self { catalog, ends, values })
    }
}

impl<N: Copy + PartialEq, E: Copy + PartialEq> Snapshot<N, E, f64> {
    /// Reads weights, which must be finite and not negative.
    pub fn of_weights<G, W: Capacity>(
        graph: G,
        mut weight: impl FnMut(G::EdgeRef) -> W,
    ) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        Self::take(graph, |edge, name| match Scale::float(weight(edge)) {
            weight if weight >= 0.0 && weight.is_finite() => Ok(weight),
            weight => Err(Error::InvalidWeight { edge: name, weight }),
        })
    }
}

/// A [`Snapshot`] of capacities, in as little memory as they allow.
pub(crate) struct CompactSnapshot<N, E> {
    pub catalog: Catalog<N, E>,
    pub ends: PackedEnds,
    pub capacities: Numbers,
}

const BATCH: usize = 64;

impl<N: Copy + PartialEq, E: Copy + PartialEq> CompactSnapshot<N, E> {
    /// `terminals` are those known already. `capacity` may refuse an edge.
    pub fn new<G, C: Capacity>(
        graph: G,
        terminals: &[N],
        mut capacity: impl FnMut(G::EdgeRef, EdgeName) -> Result<C, Error>,
    ) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let expected = expected_edges(graph)?;
        let mut ends = PackedEnds::with_capacity(expected, graph.node_bound());
        let mut capacities = Numbers::new::<C>();
        // Packing a batch takes far fewer instructions than packing its edges one by one.
        let (mut some_ends, mut some_capacities) = ([Ends::default(); BATCH], [C::zero(); BATCH]);
        let mut catalog = read(graph, expected, |index, edge, name| {
            some_ends[index % BATCH] = ends_of(name);
            some_capacities[index % BATCH] = valid_capacity(capacity(edge, name)?, name)?;
            if index % BATCH == BATCH - 1 {
                ends.extend(some_ends.iter().copied());
                capacities.extend(&some_capacities, expected);
            }
            Ok(())
        })?;
        let left = catalog.edge_count() % BATCH;
        ends.extend(some_ends[..left].iter().copied());
        capacities.extend(&some_capacities[..left], expected);
        add_terminals(&mut catalog, graph, terminals);
        Ok(Self { catalog, ends, capacities })
    }
}

/// A capacity must not be negative or NaN. A self-loop can carry nothing, so it gets 0.
#[inline]
pub(crate) fn valid_capacity<C: Capacity>(capacity: C, edge: EdgeName) -> Result<C, Error> {
    match capacity {
        valid if valid >= C::zero() => Ok(if edge.source == edge.target { C::zero() } else { valid }),
        invalid => Err(Error::InvalidCapacity { edge, capacity: format!("{invalid:?}") }),
    }
}

#[inline]
fn ends_of(edge: EdgeName) -> Ends {
    Ends { tail: edge.source as u32, head: edge.target as u32 }
}

/// Adds those of `terminals` that an [`Indexed`](super::Indexed) graph has not seen, since they have no edges.
#[inline]
pub(crate) fn add_terminals<G: InputGraph, E>(
    catalog: &mut Catalog<G::NodeId, E>,
    graph: G,
    terminals: &[G::NodeId],
) {
    if is_unstated::<G>() {
        for &node in terminals.iter().filter(|&&node| graph.to_index(node) == graph.node_bound()) {
            catalog.nodes.push(Some(node));
        }
    }
}

fn expected_edges<G: InputGraph>(graph: G) -> Result<usize, Error> {
    let (at_least, at_most) = graph.edge_references().size_hint();
    check_count(at_least, "edges")?;
    Ok(at_most.filter(|&count| count <= MAX_COUNT).unwrap_or(at_least))
}

/// Calls `visit` once for each edge, with its index first. This loop is compiled for each closure, and the rest once
/// for each type of graph.
#[inline]
fn read<G: InputGraph>(
    graph: G,
    expected: usize,
    mut visit: impl FnMut(usize, G::EdgeRef, EdgeName) -> Result<(), Error>,
) -> Result<Catalog<G::NodeId, G::EdgeId>, Error> {
    let (nodes, listing, mut edges) = (node_ids(graph)?, Listing::of(graph), Vec::with_capacity(expected));
    let has_holes = nodes.contains(&None);
    let is_present = |index: usize| index < nodes.len() && !(has_holes && nodes[index].is_none());
    for (position, edge) in graph.edge_references().enumerate() {
        let (source, target) = (graph.to_index(edge.source()), graph.to_index(edge.target()));
        let name = EdgeName { position, source, target };
        if !is_present(source) || !is_present(target) {
            return Err(Error::EdgeToAbsentNode(name));
        } else if !listing.is_repeat(position) {
            check_count(edges.len() + 1, "edges")?;
            visit(edges.len(), edge, name)?;
            edges.push(edge.id());
        }
    }
    Ok(listing.into_catalog(graph, nodes, edges))
}

fn node_ids<G: InputGraph>(graph: G) -> Result<Vec<Option<G::NodeId>>, Error> {
    check_count(graph.node_bound(), "nodes")?;
    let mut nodes = vec![None; graph.node_bound()];
    for (count, node) in graph.node_identifiers().enumerate() {
        match nodes.get_mut(graph.to_index(node)) {
            Some(entry @ None) => *entry = Some(node),
            // `Csr` and `adj::List` let a narrow index type wrap around, and then repeat an id.
            _ => return Err(Error::TooLarge { what: "nodes", limit: count }),
        }
    }
    Ok(nodes)
}
