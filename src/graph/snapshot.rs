//! Reads a petgraph graph. This is the only place that walks one.

use petgraph::visit::{EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::{Capacity, Catalog, Ends, Ids, MAX_COUNT, check_count};
use crate::error::{EdgeName, Error};

/// The graphs that this crate accepts.
///
/// That is any petgraph graph that is `Visitable + IntoEdgesDirected`, and also `Csr`, `adj::List`,
/// an undirected `MatrixGraph` and `UndirectedAdaptor`. As with petgraph's own traits, it is a
/// reference such as `&Graph` that implements this one. Use it as the bound in generic code.
pub trait InputGraph: IntoEdges + IntoNodeIdentifiers + NodeIndexable + GraphProp {}

impl<G: IntoEdges + IntoNodeIdentifiers + NodeIndexable + GraphProp> InputGraph for G {}

/// A graph as a list of edges, each with a value.
#[derive(Clone)]
pub(crate) struct Snapshot<N, E, V> {
    pub catalog: Catalog<N, E>,
    pub ends: Vec<Ends>,
    pub values: Vec<V>,
}

impl<N: Copy + PartialEq, E: Copy + PartialEq, V> Snapshot<N, E, V> {
    /// Reads capacities, which must not be negative or NaN. A self-loop can carry nothing, so it gets 0.
    pub fn of_capacities<G>(graph: G, mut capacity: impl FnMut(G::EdgeRef) -> V) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
        V: Capacity,
    {
        Self::take(graph, |edge, name| match capacity(edge) {
            valid if valid >= V::zero() => Ok(if name.source == name.target { V::zero() } else { valid }),
            invalid => Err(Error::InvalidCapacity { edge: name, capacity: format!("{invalid:?}") }),
        })
    }

    /// Calls `value` once for each edge.
    fn take<G>(
        graph: G,
        mut value: impl FnMut(G::EdgeRef, EdgeName) -> Result<V, Error>,
    ) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let nodes = node_ids(graph)?;
        let has_holes = nodes.iter().any(Option::is_none);
        let is_present = |index: usize| index < nodes.len() && !(has_holes && nodes[index].is_none());

        let directed = graph.is_directed();
        let mirrored = !directed && ids_depend_on_the_end(graph);
        let views = if mirrored { views_from_each_end(graph) } else { Vec::new() };
        let listed_twice = mirrored && lists_edges_twice(graph, &views);

        let edges = graph.edge_references();
        let (at_least, at_most) = edges.size_hint();
        check_count(at_least, "edges")?;
        let expected = at_most.filter(|&count| count <= MAX_COUNT).unwrap_or(at_least);
        let (mut ids, mut ends, mut values) =
            (Vec::with_capacity(expected), Vec::with_capacity(expected), Vec::with_capacity(expected));
        for (position, edge) in edges.enumerate() {
            let (source, target) = (graph.to_index(edge.source()), graph.to_index(edge.target()));
            let name = EdgeName { position, source, target };
            if !is_present(source) || !is_present(target) {
                return Err(Error::EdgeToAbsentNode(name));
            }
            if listed_twice && source > target {
                continue;
            }
            check_count(ids.len() + 1, "edges")?;
            ids.push(edge.id());
            ends.push(Ends { tail: source as u32, head: target as u32 });
            values.push(value(edge, name)?);
        }

        let (aliases, edge_of_alias) = aliases(&views, &ends);
        let catalog = Catalog {
            nodes: Ids::new(nodes),
            edges: Ids::new(ids),
            aliases: Ids::new(aliases),
            edge_of_alias,
            directed,
        };
        Ok(Self { catalog, ends, values })
    }
}

impl<N: Copy + PartialEq, E: Copy + PartialEq> Snapshot<N, E, f64> {
    /// Reads weights, which must be finite and not negative.
    pub fn of_weights<G>(graph: G, mut weight: impl FnMut(G::EdgeRef) -> f64) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        Self::take(graph, |edge, name| match weight(edge) {
            weight if weight >= 0.0 && weight.is_finite() => Ok(weight),
            weight => Err(Error::InvalidWeight { edge: name, weight }),
        })
    }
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

/// Whether an undirected edge has a different id at each end, as in `GraphMap`, `MatrixGraph` and
/// `Csr`. That is a trait of the type, so one edge tells.
fn ids_depend_on_the_end<G: InputGraph>(graph: G) -> bool {
    let Some(probe) = graph.edge_references().find(|edge| edge.source() != edge.target()) else {
        return false;
    };
    let sees_probe = |end| {
        graph.node_identifiers().any(|node| node == end)
            && graph.edges(end).any(|edge| edge.id() == probe.id())
    };
    !(sees_probe(probe.source()) && sees_probe(probe.target()))
}

/// An undirected edge as one of its ends lists it.
struct View<E> {
    id: E,
    ends: Ends,
}

fn views_from_each_end<G: InputGraph>(graph: G) -> Vec<View<G::EdgeId>> {
    let view = |edge: G::EdgeRef| View {
        id: edge.id(),
        ends: Ends { tail: graph.to_index(edge.source()) as u32, head: graph.to_index(edge.target()) as u32 },
    };
    let views = graph.node_identifiers().flat_map(|node| graph.edges(node)).map(view);
    views.filter(|view| !view.ends.is_loop()).collect()
}

/// An undirected `Csr` lists both views of an edge in `edge_references()`; other types list one.
fn lists_edges_twice<G: InputGraph>(graph: G, views: &[View<G::EdgeId>]) -> bool {
    graph.edge_references().filter(|edge| edge.source() != edge.target()).count() == views.len()
}

/// The ids of the views from the head of an edge, and the index of that edge. The types that need
/// this have no parallel edges, so the ends identify it.
fn aliases<E: Copy>(views: &[View<E>], ends: &[Ends]) -> (Vec<E>, Vec<u32>) {
    if views.is_empty() {
        return (Vec::new(), Vec::new());
    }
    let edges = Ids::new(ends.to_vec());
    views.iter().filter_map(|view| Some((view.id, edges.index_of(view.ends.reversed())?))).unzip()
}
