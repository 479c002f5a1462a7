//! What a reader returns.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use petgraph::graph::{DiGraph, Edge, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use super::names::key;
use super::{Number, SignedNumber, fault};
use crate::error::Error;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A DIMACS format: `p max`, `p min`, `p edge` or `p sp`.
    Dimacs,
    /// One edge a row, also as KONECT, SNAP, Gephi and networkx write it.
    EdgeList,
    /// A Matrix Market coordinate file.
    MatrixMarket,
    /// A network file of the Transportation Networks collection.
    Tntp,
}

/// The contents of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetworkFile {
    /// The nodes with the file's names, and the edges in the file's order with their capacities. An undirected edge is two
    /// opposite arcs, and the second ones come last. It lacks the [`zones`](Self::zones).
    pub graph: DiGraph<String, Number>,
    /// What kind of file it was.
    pub format: Format,
    /// What the reader skipped, for showing to the user.
    pub notes: Vec<String>,
    /// The nodes of a TNTP file that no flow may pass through. [`between`](Self::between) lets it start or end there.
    pub zones: Vec<NodeIndex>,
    /// With [`Reader::costs`](super::Reader::costs), the cost of each edge of `graph`, by its index. Otherwise empty.
    /// An infinite cost forbids its edge, whose capacity and cost then both become 0.
    pub costs: Vec<SignedNumber>,
    /// The same for lower bounds, if the file has them.
    pub lower_bounds: Vec<SignedNumber>,
    /// For DIMACS `p min`, the nodes that the file gives a supply.
    pub supplies: Vec<Supply>,
    pub(super) terminals: [Option<NodeIndex>; 2],
    /// The file with every link. Its zones are its last nodes.
    pub(super) with_zones: Option<Arc<Self>>,
    pub(super) merges_names: bool,
}

/// An entry of [`NetworkFile::supplies`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Supply {
    /// The node, which has no other entry.
    pub node: NodeIndex,
    /// How much more leaves it than enters. A demand is negative.
    pub amount: SignedNumber,
}

impl NetworkFile {
    /// The file for a flow between these `terminals`. Its graph has all zones, and the links of those among the terminals.
    pub fn between(&self, terminals: &[NodeIndex]) -> Self {
        let (whole, mut closed) = (self.whole(), self.zones.iter().collect::<HashSet<_>>());
        terminals.iter().for_each(|terminal| _ = closed.remove(terminal));
        let is_open = |edge: &Edge<_>| !closed.contains(&edge.source()) && !closed.contains(&edge.target());
        let stays: Vec<bool> = whole.graph.raw_edges().iter().map(is_open).collect();
        let graph = whole
            .graph
            .filter_map(|_, name| Some(name.clone()), |edge, &number| stays[edge.index()].then_some(number));
        let costs =
            whole.costs.iter().zip(stays).filter_map(|(&cost, stays)| stays.then_some(cost)).collect();
        Self { graph, costs, with_zones: self.with_zones.clone(), ..whole.clone() }
    }

    /// The graph of [`between`](Self::between).
    pub fn graph_between(&self, terminals: &[NodeIndex]) -> DiGraph<String, Number> {
        self.between(terminals).graph
    }

    pub(super) fn whole(&self) -> &Self {
        self.with_zones.as_deref().unwrap_or(self)
    }

    /// The graph with the same nodes, and one undirected edge for each two opposite arcs of equal capacity. `None` if
    /// some arc has no opposite; [`Reader::undirected`](super::Reader::undirected) gives every arc one.
    pub fn undirected_graph(&self) -> Option<UnGraph<String, Number>> {
        let mut graph = self.graph.filter_map(|_, name| Some(name.clone()), |_, _| None).into_edge_type();
        let mut awaited = HashMap::new();
        for edge in self.graph.edge_references() {
            let (tail, head, &number) = (edge.source(), edge.target(), edge.weight());
            let capacity = number.to_u128().ok_or(number.to_f64().to_bits());
            if let Some(count @ 1..) = awaited.get_mut(&(tail, head, capacity)) {
                *count -= 1;
            } else {
                *awaited.entry((head, tail, capacity)).or_insert(0) += usize::from(tail != head);
                graph.add_edge(tail, head, number);
            }
        }
        awaited.into_values().all(|count| count == 0).then_some(graph)
    }

    /// The source that a DIMACS file names, or an [`Error::Parse`] if the file names none.
    pub fn source(&self) -> Result<NodeIndex, Error> {
        self.terminals[0].ok_or_else(|| fault(1, "the source is missing: there is no DIMACS line `n ID s`"))
    }

    /// The sink that a DIMACS file names, or an [`Error::Parse`] if the file names none.
    pub fn sink(&self) -> Result<NodeIndex, Error> {
        self.terminals[1].ok_or_else(|| fault(1, "the sink is missing: there is no DIMACS line `n ID t`"))
    }

    /// The node called `name`, or an [`Error::UnknownNode`] with the nearest names. Takes O(n).
    pub fn node(&self, name: &str) -> Result<NodeIndex, Error> {
        let (graph, wanted) = (&self.whole().graph, key(name, self.merges_names));
        graph.node_indices().find(|&node| key(&graph[node], self.merges_names) == wanted).ok_or_else(|| {
            let distance = |known: &String| strsim::osa_distance(&known.to_lowercase(), &name.to_lowercase());
            let mut names: Vec<&String> = graph.node_weights().collect();
            names.sort_by_cached_key(|&known| (distance(known), known));
            Error::UnknownNode {
                name: name.to_owned(),
                nearest: names.into_iter().take(3).cloned().collect(),
            }
        })
    }
}
