//! How well a graph holds together.

use crate::connectivity::{CutFinder, DisjointPaths, GlobalCut, GomoryHuTree};
use crate::error::Error;
use crate::graph::InputGraph;
use crate::number::Capacity;

/// What it takes to cut a graph apart, on any [`InputGraph`].
///
/// A digraph is apart once some node cannot reach another. Self-loops never count. Each method may fail with
/// [`Error::EdgeToAbsentNode`] and [`Error::TooLarge`], beside the errors that it lists.
///
/// # Example
///
/// ```
/// use petgraph::graphmap::UnGraphMap;
/// use petgraph_balanced_flow::prelude::*;
///
/// let bow_tie = UnGraphMap::<char, u32>::from_edges([
///     ('a', 'b', 9), ('a', 'x', 1), ('b', 'x', 2), ('x', 'c', 4), ('x', 'd', 4), ('c', 'd', 4),
/// ]);
/// assert_eq!((bow_tie.edge_connectivity()?, bow_tie.node_connectivity()?), (2, 1));
/// assert_eq!(bow_tie.min_node_cut()?, Some(vec!['x']));
/// assert_eq!(bow_tie.node_disjoint_paths('a', 'b')?.value(), 2);
///
/// let cut = bow_tie.global_min_cut(|(_, _, &capacity)| capacity)?;
/// assert!(cut.capacity() == 3 && cut.edges().eq([('a', 'x'), ('b', 'x')]));
///
/// let tree = bow_tie.gomory_hu_tree(|(_, _, &capacity)| capacity)?;
/// assert_eq!((tree.value('a', 'b')?, tree.value('a', 'd')?), (10, 3));
/// assert_eq!(tree.source_side('a', 'd')?, ['a', 'b']);
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
pub trait Connectivity: InputGraph {
    /// The cut of least capacity between any two nodes. It has capacity 0 if the graph is apart already.
    /// `capacity` is called once for each edge.
    ///
    /// # Errors
    ///
    /// [`Error::TooFewNodes`] for a graph of one node or none; [`Error::InvalidCapacity`]; [`Error::Overflow`] or
    /// [`Error::Unbounded`] if the cut's capacity does not fit in `C`.
    ///
    /// # Complexity
    ///
    /// Up to 2n flows in the worst case, but mostly a few passes over the edges. It takes dozens of passes where nearly
    /// every node is a least cut, and in a digraph whose cycles are all long.
    fn global_min_cut<C: Capacity>(
        self,
        capacity: impl FnMut(Self::EdgeRef) -> C,
    ) -> Result<GlobalCut<Self::NodeId, Self::EdgeId, C>, Error> {
        self.cut_finder().global_min_cut(capacity)
    }

    /// The fewest edges whose removal cuts the graph apart; `global_min_cut(|_| 1)` lists them. It is 0 for a graph
    /// that is apart already, or has fewer than two nodes.
    fn edge_connectivity(self) -> Result<usize, Error> {
        self.cut_finder().edge_connectivity()
    }

    /// How many nodes [`min_node_cut`](Self::min_node_cut) has, or n − 1 for a complete graph. It is 0 for a graph
    /// that is apart already, or has fewer than two nodes.
    fn node_connectivity(self) -> Result<usize, Error> {
        self.cut_finder().node_connectivity()
    }

    /// The fewest nodes whose removal cuts the graph apart. There are none if it is apart already. `None` if no
    /// nodes do, since each has an edge to every other.
    ///
    /// # Complexity
    ///
    /// O((n + k²) k m) where the least degree is k. Most searches end close by, so a sparse graph takes about
    /// O(k m log n).
    fn min_node_cut(self) -> Result<Option<Vec<Self::NodeId>>, Error> {
        self.cut_finder().min_node_cut()
    }

    /// The most paths from `source` to `sink` that share no other node. Each edge from the one to the other is a
    /// path of its own. An unreachable sink has none.
    ///
    /// # Errors
    ///
    /// [`Error::SourceIsSink`], [`Error::SourceNotFound`] and [`Error::SinkNotFound`].
    ///
    /// # Complexity
    ///
    /// One maximum flow.
    fn node_disjoint_paths(
        self,
        source: Self::NodeId,
        sink: Self::NodeId,
    ) -> Result<DisjointPaths<Self::NodeId, Self::EdgeId>, Error> {
        DisjointPaths::new(self, source, sink)
    }

    /// The minimum cuts between all pairs of nodes of an undirected graph, as one tree. Edges of capacity 0 join
    /// the parts of a disconnected graph, and a graph of one node or none has a tree without edges.
    ///
    /// # Errors
    ///
    /// [`Error::NeedsUndirected`], since no such tree exists for a digraph; [`Error::InvalidCapacity`];
    /// [`Error::Overflow`] if the flow of some pair does not fit in `C`.
    ///
    /// # Complexity
    ///
    /// About n maximum flows. Where most minimum cuts are small sets, most flows touch little of the graph, and
    /// where they are even, each halves it.
    fn gomory_hu_tree<C: Capacity>(
        self,
        capacity: impl FnMut(Self::EdgeRef) -> C,
    ) -> Result<GomoryHuTree<Self::NodeId, Self::EdgeId, C>, Error> {
        self.cut_finder().gomory_hu_tree(capacity)
    }

    /// The same questions, with progress reports and cancellation.
    fn cut_finder<'a>(self) -> CutFinder<'a, Self> {
        CutFinder::new(self)
    }
}

impl<G: InputGraph> Connectivity for G {}
