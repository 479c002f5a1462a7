//! What the items of `edge_references()` stand for.
//!
//! A graph is the edges that it lists there. A node also has *views* of the edges at it, in `edges()`.
//! The two can disagree: an undirected `Csr` lists both views of an edge, a filter may hide one view
//! and not the other, and a directed `MatrixGraph` swaps the ends of incoming views. So views only
//! ever serve as evidence about the listing.

use std::any::type_name;

use petgraph::EdgeType;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable};

use super::{Bits, Catalog, Ends, Ids};

/// The graphs that this crate accepts.
///
/// That is every graph type and adaptor of petgraph. As with petgraph's own traits, it is a reference
/// such as `&Graph` that implements this one. Use it as the bound in generic code. Where the bound is
/// `Visitable + IntoEdgesDirected`, see [`VisitableGraph`](crate::VisitableGraph).
pub trait InputGraph: IntoEdges + IntoNodeIdentifiers + NodeIndexable + GraphProp {}

impl<G: IntoEdges + IntoNodeIdentifiers + NodeIndexable + GraphProp> InputGraph for G {}

/// The edge type of a graph that does not say whether it is directed. Adaptors pass it on.
#[derive(Clone, Copy, Debug)]
pub enum Unstated {}

impl EdgeType for Unstated {
    fn is_directed() -> bool {
        true
    }
}

/// Whether `G` is an [`Indexed`](super::Indexed), or an adaptor over one.
pub(super) fn is_unstated<G: InputGraph>() -> bool {
    // `TypeId` would need a `'static` bound, which `InputGraph` lacks.
    type_name::<G::EdgeType>() == type_name::<Unstated>()
}

/// Unlike `GraphProp::is_directed`, this is also right for an adaptor over an [`Indexed`](super::Indexed). There it
/// takes a pass over the edges.
pub(crate) fn is_directed<G: InputGraph>(graph: G) -> bool {
    if is_unstated::<G>() { !leaves_both_ends(graph) } else { graph.is_directed() }
}

pub(super) struct Listing<E> {
    directed: bool,
    /// The id and the ends of each view. Empty unless an undirected edge has another id at each end.
    views: Vec<(E, Ends)>,
    /// The positions at which an edge is listed for the second time.
    repeats: Bits,
}

impl<E: Copy + PartialEq> Listing<E> {
    pub fn of<G: InputGraph<EdgeId = E>>(graph: G) -> Self {
        let directed = is_directed(graph);
        let mut listing = Self { directed, views: Vec::new(), repeats: Bits::default() };
        if !directed && ids_depend_on_the_end(graph) {
            let mut are_all_outgoing = true;
            for node in graph.node_identifiers() {
                for edge in graph.edges(node).filter(|edge| !is_loop(edge)) {
                    are_all_outgoing &= edge.source() == node;
                    listing.views.push((edge.id(), ends_of(graph, edge)));
                }
            }
            // Each listed edge is a view from its source, so with no more views than that, it lists views.
            if are_all_outgoing
                && listing.views.len() == graph.edge_references().filter(|edge| !is_loop(edge)).count()
            {
                listing.repeats =
                    second_views(graph.edge_references().map(|edge| ends_of(graph, edge)).collect());
            }
        }
        listing
    }

    #[inline]
    pub fn is_repeat(&self, position: usize) -> bool {
        self.repeats.contains(position as u32)
    }

    pub fn into_catalog<G: InputGraph>(
        self,
        graph: G,
        nodes: Vec<Option<G::NodeId>>,
        mut edges: Vec<E>,
    ) -> Catalog<G::NodeId, E> {
        // A filter may have kept far fewer edges than were expected.
        edges.shrink_to_fit();
        let (nodes, (aliases, edge_of_alias)) = (Ids::new(nodes), self.aliases(graph));
        Catalog {
            nodes,
            edges: Ids::new(edges),
            aliases: Ids::new(aliases),
            edge_of_alias,
            directed: self.directed,
        }
    }

    /// Ids that views have and the listing lacks, and the index of the edge that each stands for.
    /// The types that need aliases have no parallel edges, so the ends of the edges identify them.
    fn aliases<G: InputGraph>(&self, graph: G) -> (Vec<E>, Vec<u32>) {
        if self.views.is_empty() {
            return (Vec::new(), Vec::new());
        }
        let edges = graph.edge_references().enumerate().filter(|&(position, _)| !self.is_repeat(position));
        let listed = Ids::new(edges.map(|(_, edge)| ends_of(graph, edge)).collect());
        let alias = |&(id, ends): &(E, Ends)| Some((id, listed.index_of(ends.reversed())?));
        self.views.iter().filter_map(alias).unzip()
    }
}

/// Whether some edge leaves its target too, which is how an undirected graph shows itself.
pub(super) fn leaves_both_ends<G: IntoEdges + IntoNodeIdentifiers + NodeIndexable>(graph: G) -> bool {
    let mut listed = vec![0; graph.node_bound()];
    for edge in graph.edge_references().filter(|edge| !is_loop(edge)) {
        if let Some(count) = listed.get_mut(graph.to_index(edge.source())) {
            *count += 1;
        }
    }
    graph.node_identifiers().any(|node| {
        let leaving = graph.edges(node).filter(|edge| edge.source() == node && !is_loop(edge));
        leaving.count() > listed.get(graph.to_index(node)).copied().unwrap_or(usize::MAX)
    })
}

/// Whether an undirected edge has a different id at each end, as in `GraphMap`, `MatrixGraph` and
/// `Csr`. That is a trait of the type, so one edge that has one id rules it out.
fn ids_depend_on_the_end<G: InputGraph>(graph: G) -> bool {
    let Some(probe) = graph.edge_references().find(|edge| !is_loop(edge)) else { return false };
    let sees_probe = |end| {
        graph.node_identifiers().any(|node| node == end)
            && graph.edges(end).any(|edge| edge.id() == probe.id())
    };
    !(sees_probe(probe.source()) && sees_probe(probe.target()))
}

/// In a listing of views, those from the higher end that pair with one from the lower end. A view
/// without a partner is an edge whose other view a filter hides.
fn second_views(views: Vec<Ends>) -> Bits {
    let sort_key =
        |(position, ends): (u32, Ends)| (ends.min(ends.reversed()), ends.tail > ends.head, position);
    let mut listed: Vec<(Ends, bool, u32)> = (0..).zip(views).map(sort_key).collect();
    listed.sort_unstable();
    let seconds = listed.chunk_by(|a, b| a.0 == b.0).flat_map(|parallel| {
        let upward = parallel.partition_point(|&(_, is_downward, _)| !is_downward);
        parallel[upward..].iter().take(upward).map(|&(_, _, position)| position)
    });
    Bits::of(listed.len(), seconds)
}

fn ends_of<G: InputGraph>(graph: G, edge: G::EdgeRef) -> Ends {
    Ends { tail: graph.to_index(edge.source()) as u32, head: graph.to_index(edge.target()) as u32 }
}

fn is_loop<R: EdgeRef<NodeId: PartialEq>>(edge: &R) -> bool {
    edge.source() == edge.target()
}
