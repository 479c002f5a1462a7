//! The crate's one error type.

use std::fmt;

/// Why a call gave no answer.
///
/// Nodes are named by their `NodeIndexable::to_index`, since ids need not be printable.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A source is not a node of the graph, or a filter hides it.
    #[error("the source is not a node of the graph; a zone of a TNTP file needs `NetworkFile::between`")]
    SourceNotFound,
    /// A sink is not a node of the graph, or a filter hides it.
    #[error("the sink is not a node of the graph; a zone of a TNTP file needs `NetworkFile::between`")]
    SinkNotFound,
    /// One node is both a source and a sink.
    #[error("the same node is both source and sink")]
    SourceIsSink,
    /// The set of sources is empty.
    #[error("the set of sources is empty")]
    NoSource,
    /// The set of sinks is empty.
    #[error("the set of sinks is empty")]
    NoSink,
    /// An edge ends at a node that the graph lacks.
    #[error("{0} ends at a node that is absent from the graph")]
    EdgeToAbsentNode(EdgeName),
    /// The graph has more nodes or edges than an index type can number.
    #[non_exhaustive]
    #[error("the graph is too large for the index type: more than {limit} {what}")]
    TooLarge {
        /// What there are too many of.
        what: &'static str,
        /// The most that fit.
        limit: usize,
    },
    /// An edge's capacity is negative or NaN.
    #[non_exhaustive]
    #[error("{edge} has capacity {capacity}; a capacity cannot be negative or NaN")]
    InvalidCapacity {
        /// The edge.
        edge: EdgeName,
        /// Its capacity, as text.
        capacity: String,
    },
    /// [`balanced_max_flow`](crate::MaximumFlow::balanced_max_flow) has met a capacity that is no whole number.
    #[non_exhaustive]
    #[error(
        "{edge} has capacity {capacity}, which is no whole number; `balanced_max_flow_with` takes fractions"
    )]
    FractionalCapacity {
        /// The edge.
        edge: EdgeName,
        /// Its capacity, as text.
        capacity: String,
    },
    /// A node's capacity is negative or NaN.
    #[non_exhaustive]
    #[error("node {node} has capacity {capacity}; a capacity cannot be negative or NaN")]
    InvalidNodeCapacity {
        /// The node's index.
        node: usize,
        /// Its capacity, as text.
        capacity: String,
    },
    /// An edge's weight is negative, NaN or infinite.
    #[non_exhaustive]
    #[error("{edge} has weight {weight}; a weight must be finite and not negative")]
    InvalidWeight {
        /// The edge.
        edge: EdgeName,
        /// Its weight.
        weight: f64,
    },
    /// The weights, or the bounds and supplies of a feasible flow, span more orders of magnitude than the computation can hold.
    #[non_exhaustive]
    #[error("weights from {smallest:e} to {largest:e} are beyond the range that can be computed with")]
    WeightRange {
        /// The smallest positive weight.
        smallest: f64,
        /// The largest weight.
        largest: f64,
    },
    /// An option or argument is out of range.
    #[non_exhaustive]
    #[error("{name} is {value}, but must be {expected}")]
    InvalidArgument {
        /// Its name.
        name: &'static str,
        /// The value given, as text.
        value: String,
        /// The values allowed.
        expected: &'static str,
    },
    /// A path of infinite capacities joins a source to a sink, or every cut is infinite.
    #[error("the flow is unbounded: every cut between the nodes in question has an infinite capacity")]
    Unbounded,
    /// The value of the flow does not fit the type of the capacities, or its total cost that of the costs.
    /// `balanced_max_flow` counts in `usize`; [`balanced_max_flow_with`](crate::MaximumFlow::balanced_max_flow_with) takes a wider type.
    #[non_exhaustive]
    #[error(
        "overflow: the flow's value or cost does not fit in {capacity_type}; use a wider type or a larger unit"
    )]
    Overflow {
        /// That type's name.
        capacity_type: &'static str,
    },
    /// Balancing stopped making progress short of its target.
    #[non_exhaustive]
    #[error("an imbalance of {target} is out of reach in floating point; the bound reached is {reached}")]
    ImbalanceNotReached {
        /// The imbalance asked for.
        target: f64,
        /// The imbalance of the best weights found.
        reached: f64,
    },
    /// A cut needs two nodes, and the graph has fewer.
    #[error("the graph has fewer than two nodes, and so no cut")]
    TooFewNodes,
    /// The graph is directed, and only an undirected one has an answer.
    #[error(
        "the graph must be undirected; for a file, use `NetworkFile::undirected_graph`. \
         petgraph's `UndirectedAdaptor` makes an edge of each arc, so two opposite arcs count twice"
    )]
    NeedsUndirected,
    /// An edge whose capacity was to change is not in the network.
    #[error("the edge is not in the network")]
    EdgeNotFound,
    /// A node whose capacity was to change is not in the network.
    #[error("the node is not in the network")]
    NodeNotFound,
    /// The network was made without node capacities, so none can change.
    #[error("the network has no node capacities; make it with `flow_network_with_node_capacities`")]
    NoNodeCapacities,
    /// An edge of a bipartite graph has both its ends on one side.
    #[error("{0} has both its ends on one side of the bipartite graph")]
    EdgeWithinSide(EdgeName),
    /// An edge's bounds admit no flow, or cannot be used.
    #[non_exhaustive]
    #[error("{edge} has the bounds {bounds}; {cause}")]
    InvalidBounds {
        /// The edge.
        edge: EdgeName,
        /// Its bounds, as text.
        bounds: String,
        /// What is wrong with them.
        cause: &'static str,
    },
    /// A node's supply or demand is negative or NaN, or infinite where it has to be met.
    #[non_exhaustive]
    #[error("node {node} has {role}; that cannot be negative or NaN, nor infinite if it has to be met")]
    InvalidRole {
        /// The node's index.
        node: usize,
        /// Its role, as text.
        role: String,
    },
    /// An edge's cost is NaN or −∞, negative though the edge is undirected, or forbids an edge that must carry flow.
    #[non_exhaustive]
    #[error("{edge} has cost {cost}; {cause}")]
    InvalidCost {
        /// The edge.
        edge: EdgeName,
        /// Its cost, as text.
        cost: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// Edges of infinite capacity form a cycle of negative cost, so no flow is the cheapest.
    #[non_exhaustive]
    #[error("no flow is the cheapest: a cycle has a negative cost and no limit: {}", listed(edges))]
    NegativeCycle {
        /// The cycle's edges, in order. It runs against an edge only if that has a lower bound of minus infinity.
        edges: Vec<EdgeName>,
    },
    /// The progress callback asked to stop.
    #[error("cancelled by the progress callback")]
    Cancelled,
    /// A file is broken or ambiguous.
    #[non_exhaustive]
    #[error("line {line}: {cause}")]
    Parse {
        /// The line at fault, from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// A file has no node of this name.
    #[non_exhaustive]
    #[error("no node is named {name:?}{}", suggestion(nearest))]
    UnknownNode {
        /// The name asked for.
        name: String,
        /// The file's most similar names.
        nearest: Vec<String>,
    },
    /// Reading or writing failed.
    #[non_exhaustive]
    #[error("{cause}")]
    Io {
        /// The kind of failure.
        kind: std::io::ErrorKind,
        /// The system's description.
        cause: String,
    },
}

/// The edge that an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
#[display("edge {position} (node {source} -> node {target})")]
pub struct EdgeName {
    /// Its position in the graph's `edge_references()`, from 0, so `nth` there finds the edge. In a graph with holes
    /// this is not the edge's index.
    pub position: usize,
    /// The index of its source.
    pub source: usize,
    /// The index of its target.
    pub target: usize,
}

impl Error {
    pub(crate) fn invalid(name: &'static str, value: impl fmt::Debug, expected: &'static str) -> Self {
        Self::InvalidArgument { name, value: format!("{value:?}"), expected }
    }

    /// For the positive, finite ones of these `sizes`.
    pub(crate) fn weight_range(sizes: &mut dyn Iterator<Item = f64>) -> Self {
        let finite = sizes.filter(|&size| size > 0.0 && size.is_finite());
        let (smallest, largest) =
            finite.fold((f64::INFINITY, 0.0), |(least, most), size| (size.min(least), size.max(most)));
        Self::WeightRange { smallest, largest }
    }
}

fn listed(edges: &[EdgeName]) -> String {
    edges.iter().map(EdgeName::to_string).collect::<Vec<_>>().join(", ")
}

fn suggestion(nearest: &[String]) -> String {
    if nearest.is_empty() { String::new() } else { format!("; the nearest names are {nearest:?}") }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Io { kind: error.kind(), cause: error.to_string() }
    }
}
