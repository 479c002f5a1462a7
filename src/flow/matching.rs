//! Maximum matchings in bipartite graphs.

use std::fmt;

use crate::error::Error;
use crate::flow::FlowNetwork;
use crate::graph::{Bits, Catalog, Ends, InputGraph, NONE, Snapshot};
use crate::number::Numbers;

/// The most edges of a bipartite graph that share no node, and as many nodes that touch every edge (Kőnig's
/// theorem); see [`bipartite_matching`](crate::MaximumFlow::bipartite_matching).
#[derive(Clone)]
pub struct Matching<N, E> {
    catalog: Catalog<N, E>,
    /// As indices.
    pairs: Vec<MatchedPair<u32, u32>>,
    /// By node index.
    mates: Vec<u32>,
    cover: Bits,
}

/// An edge of a [`Matching`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct MatchedPair<N, E> {
    /// The edge.
    pub edge: E,
    /// Its end on the left side.
    pub left: N,
    /// Its other end.
    pub right: N,
}

impl<N: Copy + PartialEq, E: Copy + PartialEq> Matching<N, E> {
    pub(crate) fn new<G>(graph: G, mut is_left: impl FnMut(N) -> bool) -> Result<Self, Error>
    where
        G: InputGraph<NodeId = N, EdgeId = E>,
    {
        let left_nodes = graph.node_identifiers().filter(|&node| is_left(node));
        let left = Bits::of(graph.node_bound(), left_nodes.map(|node| graph.to_index(node) as u32));
        let Snapshot { catalog, mut ends, .. } = Snapshot::take(graph, |_, name| {
            let is_across = left.contains(name.source as u32) != left.contains(name.target as u32);
            if is_across { Ok(()) } else { Err(Error::EdgeWithinSide(name)) }
        })?;
        for ends in ends.iter_mut().filter(|ends| !left.contains(ends.tail)) {
            *ends = ends.reversed();
        }
        let Solution { pairs, mates, cover } = solve(catalog.node_bound(), &ends, &left)?;
        Ok(Self { catalog, pairs, mates, cover })
    }
}

struct Solution {
    pairs: Vec<MatchedPair<u32, u32>>,
    mates: Vec<u32>,
    cover: Bits,
}

/// Each edge leads from left to right.
fn solve(node_count: usize, ends: &[Ends], left: &Bits) -> Result<Solution, Error> {
    let (source, sink) = (node_count as u32, node_count as u32 + 1);
    let terminal_arc = |node: u32| match left.contains(node) {
        true => Ends { tail: source, head: node },
        false => Ends { tail: node, head: sink },
    };
    let arcs: Vec<Ends> = ends.iter().copied().chain((0..source).map(terminal_arc)).collect();
    let capacities = Numbers::U8(vec![1; arcs.len()]);
    let network = FlowNetwork::<u32, (), u32>::numbered(node_count + 2, arcs, capacities, true)?;
    let flow = network.solver().max_flow(source, sink)?;

    let reached = Bits::of(node_count + 2, flow.min_cut().source_side());
    let (mut pairs, mut mates, mut cover) = (Vec::new(), vec![NONE; node_count], Bits::new(node_count));
    for (edge, &Ends { tail: left, head: right }) in (0..).zip(ends) {
        if mates[left as usize] == NONE && mates[right as usize] == NONE && flow.runs_along(edge) {
            mates[left as usize] = right;
            mates[right as usize] = left;
            cover.set(if reached.contains(left) { right } else { left }, true);
            pairs.push(MatchedPair { edge, left, right });
        }
    }
    Ok(Solution { pairs, mates, cover })
}

impl<N: Copy, E: Copy> Matching<N, E> {
    /// How many edges are matched.
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Whether none is, which means that the graph has no edge.
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// The matched edges, in the order of the graph's `edge_references()`.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = MatchedPair<N, E>> {
        let catalog = &self.catalog;
        self.pairs.iter().map(|pair| MatchedPair {
            edge: catalog.edge(pair.edge),
            left: catalog.node(pair.left),
            right: catalog.node(pair.right),
        })
    }

    /// The node that `node` is matched to, if any.
    pub fn mate(&self, node: N) -> Option<N>
    where
        N: Ord,
    {
        let mate = self.mates[self.catalog.node_index(node)? as usize];
        (mate != NONE).then(|| self.catalog.node(mate))
    }

    /// A smallest set of nodes that touches every edge: one end of each pair, which proves that no matching is larger.
    ///
    /// The left nodes outside it are just those that some maximum matching leaves out. All their neighbours are in it.
    pub fn vertex_cover(&self) -> impl Iterator<Item = N> {
        self.cover.iter().map(|node| self.catalog.node(node))
    }
}

impl<N, E> fmt::Debug for Matching<N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matching").field("len", &self.pairs.len()).finish_non_exhaustive()
    }
}
