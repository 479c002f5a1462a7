//! The crate's one error type.

use std::fmt;

/// Why a call gave no answer.
///
/// Nodes are named by their `NodeIndexable::to_index`, since ids need not be printable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A source is not a node of the graph, or a filter hides it.
    SourceNotFound,
    /// A sink is not a node of the graph, or a filter hides it.
    SinkNotFound,
    /// One node is both a source and a sink.
    SourceIsSink,
    /// The set of sources is empty.
    NoSource,
    /// The set of sinks is empty.
    NoSink,
    /// An edge ends at a node that the graph lacks.
    EdgeToAbsentNode(EdgeName),
    /// The graph has more nodes or edges than an index type can number.
    #[non_exhaustive]
    TooLarge {
        /// What there are too many of.
        what: &'static str,
        /// The most that fit.
        limit: usize,
    },
    /// An edge's capacity is negative or NaN.
    #[non_exhaustive]
    InvalidCapacity {
        /// The edge.
        edge: EdgeName,
        /// Its capacity, as text.
        capacity: String,
    },
    /// A node's capacity is negative or NaN.
    #[non_exhaustive]
    InvalidNodeCapacity {
        /// The node's index.
        node: usize,
        /// Its capacity, as text.
        capacity: String,
    },
    /// An edge's weight is negative, NaN or infinite.
    #[non_exhaustive]
    InvalidWeight {
        /// The edge.
        edge: EdgeName,
        /// Its weight.
        weight: f64,
    },
    /// The weights, or the amounts or costs given as floats, span more orders of magnitude than the computation can hold.
    #[non_exhaustive]
    WeightRange {
        /// The smallest positive weight.
        smallest: f64,
        /// The largest weight.
        largest: f64,
    },
    /// An option or argument is out of range.
    #[non_exhaustive]
    InvalidArgument {
        /// Its name.
        name: &'static str,
        /// The value given, as text.
        value: String,
        /// The values allowed.
        expected: &'static str,
    },
    /// No call returns this: every strategy takes every capacity.
    #[deprecated(since = "0.3.0", note = "no call returns it; remove the arm that matches it")]
    NeedsUnitCapacities,
    /// A path of infinite capacities joins a source to a sink, or every cut is infinite.
    Unbounded,
    /// The value of the flow does not fit the type of the capacities, or its total cost that of the costs.
    #[non_exhaustive]
    Overflow {
        /// That type's name.
        capacity_type: &'static str,
    },
    /// Balancing stopped making progress short of its target.
    #[non_exhaustive]
    ImbalanceNotReached {
        /// The imbalance asked for.
        target: f64,
        /// The imbalance of the best weights found.
        reached: f64,
    },
    /// A cut needs two nodes, and the graph has fewer.
    TooFewNodes,
    /// The graph is directed, and only an undirected one has an answer.
    NeedsUndirected,
    /// An edge whose capacity was to change is not in the network.
    EdgeNotFound,
    /// A node whose capacity was to change is not in the network.
    NodeNotFound,
    /// The network was made without node capacities, so none can change.
    NoNodeCapacities,
    /// An edge of a bipartite graph has both its ends on one side.
    EdgeWithinSide(EdgeName),
    /// An edge's bounds admit no flow, or cannot be used.
    #[non_exhaustive]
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
    InvalidRole {
        /// The node's index.
        node: usize,
        /// Its role, as text.
        role: String,
    },
    /// An edge's cost is NaN or infinite, or negative though the edge is undirected.
    #[non_exhaustive]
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
    NegativeCycle {
        /// The cycle's edges, in order. It runs against an edge only if that has a lower bound of minus infinity.
        edges: Vec<EdgeName>,
    },
    /// The progress callback asked to stop.
    Cancelled,
    /// A file is broken or ambiguous.
    #[non_exhaustive]
    Parse {
        /// The line at fault, from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// A file has no node of this name.
    #[non_exhaustive]
    UnknownNode {
        /// The name asked for.
        name: String,
        /// The file's most similar names.
        nearest: Vec<String>,
    },
    /// Reading or writing failed.
    #[non_exhaustive]
    Io {
        /// The kind of failure.
        kind: std::io::ErrorKind,
        /// The system's description.
        cause: String,
    },
}

/// The edge that an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
}

impl fmt::Display for EdgeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "edge {} (node {} -> node {})", self.position, self.source, self.target)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SourceNotFound => write!(f, "the source is not a node of the graph"),
            Self::SinkNotFound => write!(f, "the sink is not a node of the graph"),
            Self::SourceIsSink => write!(f, "the same node is both source and sink"),
            Self::NoSource => write!(f, "the set of sources is empty"),
            Self::NoSink => write!(f, "the set of sinks is empty"),
            Self::EdgeToAbsentNode(edge) => write!(f, "{edge} ends at a node that is absent from the graph"),
            Self::TooLarge { what, limit } => {
                write!(f, "the graph is too large for the index type: more than {limit} {what}")
            }
            Self::InvalidCapacity { edge, capacity } => {
                write!(f, "{edge} has capacity {capacity}; a capacity cannot be negative or NaN")
            }
            Self::InvalidNodeCapacity { node, capacity } => {
                write!(f, "node {node} has capacity {capacity}; a capacity cannot be negative or NaN")
            }
            Self::InvalidWeight { edge, weight } => {
                write!(f, "{edge} has weight {weight}; a weight must be finite and not negative")
            }
            Self::WeightRange { smallest, largest } => {
                write!(
                    f,
                    "weights from {smallest:e} to {largest:e} are beyond the range that can be computed with"
                )
            }
            Self::InvalidArgument { name, value, expected } => {
                write!(f, "{name} is {value}, but must be {expected}")
            }
            #[allow(deprecated)]
            Self::NeedsUnitCapacities => write!(f, "every capacity must be 0 or 1"),
            Self::Unbounded => {
                write!(
                    f,
                    "the flow is unbounded: every cut between the nodes in question has an infinite capacity"
                )
            }
            Self::Overflow { capacity_type } => {
                write!(
                    f,
                    "overflow: the flow's value or cost does not fit in {capacity_type}; use a wider type"
                )
            }
            Self::ImbalanceNotReached { target, reached } => {
                write!(
                    f,
                    "an imbalance of {target} is out of reach in floating point; the bound reached is {reached}"
                )
            }
            Self::TooFewNodes => write!(f, "the graph has fewer than two nodes, and so no cut"),
            Self::NeedsUndirected => {
                write!(f, "the graph must be undirected; for a file, use `NetworkFile::undirected_graph`. ")?;
                write!(
                    f,
                    "petgraph's `UndirectedAdaptor` makes an edge of each arc, so two opposite arcs count twice"
                )
            }
            Self::EdgeNotFound => write!(f, "the edge is not in the network"),
            Self::NodeNotFound => write!(f, "the node is not in the network"),
            Self::NoNodeCapacities => {
                write!(
                    f,
                    "the network has no node capacities; make it with `flow_network_with_node_capacities`"
                )
            }
            Self::EdgeWithinSide(edge) => {
                write!(f, "{edge} has both its ends on one side of the bipartite graph")
            }
            Self::InvalidBounds { edge, bounds, cause } => {
                write!(f, "{edge} has the bounds {bounds}; {cause}")
            }
            Self::InvalidRole { node, role } => {
                write!(
                    f,
                    "node {node} has {role}; that cannot be negative or NaN, nor infinite if it has to be met"
                )
            }
            Self::InvalidCost { edge, cost, cause } => write!(f, "{edge} has cost {cost}; {cause}"),
            Self::NegativeCycle { edges } => {
                let edges: Vec<String> = edges.iter().map(EdgeName::to_string).collect();
                write!(
                    f,
                    "no flow is the cheapest: a cycle has a negative cost and no limit: {}",
                    edges.join(", ")
                )
            }
            Self::Cancelled => write!(f, "cancelled by the progress callback"),
            Self::Parse { line, cause } => write!(f, "line {line}: {cause}"),
            Self::UnknownNode { name, nearest } if nearest.is_empty() => {
                write!(f, "no node is named {name:?}")
            }
            Self::UnknownNode { name, nearest } => {
                write!(f, "no node is named {name:?}; the nearest names are {nearest:?}")
            }
            Self::Io { cause, .. } => f.write_str(cause),
        }
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Io { kind: error.kind(), cause: error.to_string() }
    }
}
