//! What a reader returns.

use std::collections::HashMap;

use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;

use super::names::folded;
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
    /// The nodes with the file's names, and the edges in the file's order with their capacities.
    ///
    /// An undirected edge is two opposite arcs. The second ones follow all of the file's own.
    pub graph: DiGraph<String, Number>,
    /// What kind of file it was.
    pub format: Format,
    /// What the reader skipped or assumed, such as a header row, for showing to the user.
    pub notes: Vec<String>,
    /// The nodes of a TNTP file at which flow may start or end, but which it may not pass through. In rising order.
    pub zones: Vec<NodeIndex>,
    /// With [`Reader::costs`](super::Reader::costs), the cost of each edge of `graph`, by its index. Otherwise empty.
    pub costs: Vec<SignedNumber>,
    /// For DIMACS `p min`, the lower bound of each edge, by its index. Otherwise empty.
    pub lower_bounds: Vec<SignedNumber>,
    /// For DIMACS `p min`, the nodes that the file gives a supply. A demand is negative.
    pub supplies: Vec<Supply>,
    pub(super) source: Option<NodeIndex>,
    pub(super) sink: Option<NodeIndex>,
    /// The problem line, or the first row.
    pub(super) first_line: usize,
}

/// An entry of [`NetworkFile::supplies`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Supply {
    /// The node, which has no other entry.
    pub node: NodeIndex,
    /// How much more leaves it than enters.
    pub amount: SignedNumber,
}

impl NetworkFile {
    /// The graph for a flow between these `terminals`: it has the same nodes, but no edges at other [`zones`](Self::zones).
    /// So its edges may have other indices.
    pub fn graph_between(&self, terminals: &[NodeIndex]) -> DiGraph<String, Number> {
        let is_open = |node| self.zones.binary_search(&node).is_err() || terminals.contains(&node);
        let is_kept = |edge| self.graph.edge_endpoints(edge).is_some_and(|(a, b)| is_open(a) && is_open(b));
        self.graph.filter_map(|_, name| Some(name.clone()), |edge, &number| is_kept(edge).then_some(number))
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
        self.source.ok_or_else(|| self.missing("source", 's'))
    }

    /// The sink that a DIMACS file names, or an [`Error::Parse`] if the file names none.
    pub fn sink(&self) -> Result<NodeIndex, Error> {
        self.sink.ok_or_else(|| self.missing("sink", 't'))
    }

    /// The node called `name`, or an [`Error::UnknownNode`] with the nearest names. Takes O(n).
    pub fn node(&self, name: &str) -> Result<NodeIndex, Error> {
        let key = folded(name);
        self.graph.node_indices().find(|&node| folded(&self.graph[node]) == key).ok_or_else(|| {
            let wanted = name.to_lowercase();
            let distance = |known: &String| strsim::osa_distance(&known.to_lowercase(), &wanted);
            let mut names: Vec<&String> = self.graph.node_weights().collect();
            names.sort_by_cached_key(|&known| (distance(known), known));
            let nearest = names.into_iter().take(3).cloned().collect();
            Error::UnknownNode { name: name.to_owned(), nearest }
        })
    }

    fn missing(&self, terminal: &str, letter: char) -> Error {
        let cause = match self.format {
            Format::Dimacs => {
                format!("the {terminal} is missing: no line `n ID {letter}` follows the problem line")
            }
            _ => format!("the {terminal} is missing: only a DIMACS file names one"),
        };
        fault(self.first_line, cause)
    }
}
