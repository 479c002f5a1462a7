//! An adaptor that numbers the nodes of a graph that cannot.

use petgraph::Direction;
use petgraph::visit::{
    Data, EdgeRef, GraphBase, GraphProp, IntoEdgeReferences, IntoEdges, IntoEdgesDirected, IntoNeighbors,
    IntoNeighborsDirected, IntoNodeIdentifiers, NodeCompactIndexable, NodeCount, NodeIndexable, VisitMap,
    Visitable,
};

use super::listing::{Unstated, leaves_both_ends};

/// Makes an [`InputGraph`](super::InputGraph) of any graph that is `Visitable + IntoEdgesDirected`.
///
/// Those two traits cannot list or number the nodes, nor say whether the graph is directed, so this
/// finds out from the edges. Node and edge ids stay the graph's own.
///
/// - The graph is undirected if an edge that `edge_references()` lists once is outgoing at both ends.
/// - A node without edges is unseen until it is named: by [`with_nodes`](Self::with_nodes), or as the
///   source or sink of a single flow, which is then 0.
/// - Errors number the nodes in the order in which the edges first name them.
///
/// # Complexity
///
/// It keeps ⌈log₂ n⌉ + 1 of the graph's visit maps, and looks in each of them to find a node's index.
///
/// # Example
///
/// ```
/// use petgraph::graphmap::UnGraphMap;
/// use petgraph::visit::{IntoEdgesDirected, Visitable};
/// use petgraph_balanced_flow::{Error, Indexed, prelude::*};
///
/// fn routes<G: Visitable + IntoEdgesDirected>(graph: G, s: G::NodeId, t: G::NodeId) -> Result<usize, Error> {
///     Ok(Indexed::new(graph).node_disjoint_paths(s, t)?.value())
/// }
///
/// let triangle = UnGraphMap::<char, ()>::from_edges([('a', 'b'), ('b', 'c'), ('c', 'a')]);
/// assert_eq!(routes(&triangle, 'a', 'c')?, 2);
/// # Ok::<(), Error>(())
/// ```
#[derive(derive_more::Debug)]
#[debug("Indexed {{ node_count: {}, .. }}", nodes.len())]
pub struct Indexed<G: Visitable> {
    graph: G,
    nodes: Vec<G::NodeId>,
    known: G::Map,
    /// Map `i` holds the nodes whose index has bit `i`. A visit map is the only table by id that
    /// the bounds offer.
    index_bits: Vec<G::Map>,
}

impl<G: Visitable + IntoEdgesDirected> Indexed<G> {
    /// Numbers the ends of all edges, in one pass over them.
    pub fn new(graph: G) -> Self {
        let empty = Self { graph, nodes: Vec::new(), known: graph.visit_map(), index_bits: Vec::new() };
        empty.with_nodes(graph.edge_references().flat_map(|edge| [edge.source(), edge.target()]))
    }

    /// Adds nodes that may have no edges. Those already known keep their index.
    ///
    /// # Panics
    ///
    /// Where the graph's own visit map does: petgraph's do on an index beyond the graph.
    #[must_use]
    pub fn with_nodes(mut self, nodes: impl IntoIterator<Item = G::NodeId>) -> Self {
        for node in nodes {
            if !self.known.visit(node) {
                continue;
            }
            let index = self.nodes.len();
            self.nodes.push(node);
            if index.is_power_of_two() {
                self.index_bits.push(self.graph.visit_map());
            }
            for (bit, map) in self.index_bits.iter_mut().enumerate() {
                if index >> bit & 1 == 1 {
                    map.visit(node);
                }
            }
        }
        self
    }
}

impl<G: Visitable> NodeIndexable for Indexed<G> {
    fn node_bound(&self) -> usize {
        self.nodes.len()
    }

    /// An unseen node gets `node_bound()`.
    fn to_index(&self, node: G::NodeId) -> usize {
        if !self.known.is_visited(&node) {
            return self.nodes.len();
        }
        self.index_bits.iter().rev().fold(0, |index, map| index << 1 | usize::from(map.is_visited(&node)))
    }

    fn from_index(&self, index: usize) -> G::NodeId {
        self.nodes[index]
    }
}

impl<G: Visitable> NodeCount for Indexed<G> {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }
}

impl<G: Visitable> NodeCompactIndexable for Indexed<G> {}

impl<'a, G: Visitable> IntoNodeIdentifiers for &'a Indexed<G> {
    type NodeIdentifiers = std::iter::Copied<std::slice::Iter<'a, G::NodeId>>;

    fn node_identifiers(self) -> Self::NodeIdentifiers {
        self.nodes.iter().copied()
    }
}

impl<G: Visitable + IntoEdgesDirected> GraphProp for &Indexed<G> {
    type EdgeType = Unstated;

    /// Takes a pass over the edges.
    fn is_directed(&self) -> bool {
        !leaves_both_ends(*self)
    }
}

// The rest passes the graph's own traits through.

impl<G: Visitable> GraphBase for Indexed<G> {
    type NodeId = G::NodeId;
    type EdgeId = G::EdgeId;
}

impl<G: Visitable + Data> Data for Indexed<G> {
    type NodeWeight = G::NodeWeight;
    type EdgeWeight = G::EdgeWeight;
}

impl<G: Visitable> Visitable for Indexed<G> {
    type Map = G::Map;

    fn visit_map(&self) -> G::Map {
        self.graph.visit_map()
    }

    fn reset_map(&self, map: &mut G::Map) {
        self.graph.reset_map(map);
    }
}

impl<G: Visitable + IntoEdgesDirected> IntoEdgeReferences for &Indexed<G> {
    type EdgeRef = G::EdgeRef;
    type EdgeReferences = G::EdgeReferences;

    fn edge_references(self) -> G::EdgeReferences {
        self.graph.edge_references()
    }
}

impl<G: Visitable + IntoEdgesDirected> IntoEdges for &Indexed<G> {
    type Edges = G::Edges;

    fn edges(self, node: G::NodeId) -> G::Edges {
        self.graph.edges(node)
    }
}

impl<G: Visitable + IntoEdgesDirected> IntoEdgesDirected for &Indexed<G> {
    type EdgesDirected = G::EdgesDirected;

    fn edges_directed(self, node: G::NodeId, direction: Direction) -> G::EdgesDirected {
        self.graph.edges_directed(node, direction)
    }
}

impl<G: Visitable + IntoEdgesDirected> IntoNeighbors for &Indexed<G> {
    type Neighbors = G::Neighbors;

    fn neighbors(self, node: G::NodeId) -> G::Neighbors {
        self.graph.neighbors(node)
    }
}

impl<G: Visitable + IntoEdgesDirected> IntoNeighborsDirected for &Indexed<G> {
    type NeighborsDirected = G::NeighborsDirected;

    fn neighbors_directed(self, node: G::NodeId, direction: Direction) -> G::NeighborsDirected {
        self.graph.neighbors_directed(node, direction)
    }
}
