//! Maximum matchings in bipartite graphs.

use crate::error::{EdgeName, Error};
use crate::flow::FlowNetwork;
use crate::graph::{Bits, Catalog, Ends, InputGraph, NONE, Snapshot};
use crate::number::Numbers;
use crate::progress::Monitor;

/// The most edges of a bipartite graph that share no node, and as many nodes that touch every edge (Kőnig's
/// theorem); see [`bipartite_matching`](crate::MaximumFlow::bipartite_matching).
#[derive(Clone, derive_more::Debug)]
#[debug("Matching {{ len: {}, .. }}", matched.pairs.len())]
pub struct Matching<N, E> {
    catalog: Catalog<N, E>,
    matched: Pairs,
    pub(crate) cover: Bits,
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

/// A snapshot in which each edge leads from left to right, and the left nodes. `value` may refuse an edge.
pub(crate) fn read_bipartite<G: InputGraph, V>(
    graph: G,
    mut is_left: impl FnMut(G::NodeId) -> bool,
    mut value: impl FnMut(G::EdgeRef, EdgeName) -> Result<V, Error>,
) -> Result<(Snapshot<G::NodeId, G::EdgeId, V>, Bits), Error> {
    let left_nodes = graph.node_identifiers().filter(|&node| is_left(node));
    let left = Bits::of(graph.node_bound(), left_nodes.map(|node| graph.to_index(node) as u32));
    let mut snapshot = Snapshot::take(graph, |edge, name| {
        let is_across = left.contains(name.source as u32) != left.contains(name.target as u32);
        if is_across { value(edge, name) } else { Err(Error::EdgeWithinSide(name)) }
    })?;
    for ends in snapshot.ends.iter_mut().filter(|ends| !left.contains(ends.tail)) {
        *ends = ends.reversed();
    }
    Ok((snapshot, left))
}

/// A matching in indices.
#[derive(Clone)]
struct Pairs {
    pairs: Vec<MatchedPair<u32, u32>>,
    /// By node.
    mates: Vec<u32>,
}

impl Pairs {
    fn of(node_count: usize, ends: &[Ends], is_matched: &dyn Fn(u32) -> bool) -> Self {
        let (mut pairs, mut mates) = (Vec::new(), vec![NONE; node_count]);
        for (edge, &Ends { tail: left, head: right }) in (0..).zip(ends) {
            if mates[left as usize] == NONE && mates[right as usize] == NONE && is_matched(edge) {
                (mates[left as usize], mates[right as usize]) = (right, left);
                pairs.push(MatchedPair { edge, left, right });
            }
        }
        Self { pairs, mates }
    }
}

/// A maximum matching, and a minimum vertex cover.
fn solve(
    node_count: usize,
    ends: &[Ends],
    left: &Bits,
    monitor: &mut Monitor<'_>,
) -> Result<(Pairs, Bits), Error> {
    // In a dense graph, taking the first free partner often matches every left node.
    let greedy = Pairs::of(node_count, ends, &|_| true);
    if greedy.pairs.len() == left.count() {
        return Ok((greedy, left.clone()));
    }
    let (source, sink) = (node_count as u32, node_count as u32 + 1);
    let terminal_arc = |node: u32| match left.contains(node) {
        true => Ends { tail: source, head: node },
        false => Ends { tail: node, head: sink },
    };
    let arcs: Vec<Ends> = ends.iter().copied().chain((0..source).map(terminal_arc)).collect();
    let capacities = Numbers::U8(vec![1; arcs.len()]);
    let network = FlowNetwork::<u32, (), u32>::numbered(node_count + 2, arcs, capacities, true)?;
    let mut solver = network.solver();
    if let Some(callback) = &mut monitor.on_progress {
        solver = solver.on_progress(callback);
    }
    let flow = solver.max_flow(source, sink)?;

    let reached = Bits::of(node_count + 2, flow.min_cut().source_side());
    let found = Pairs::of(node_count, ends, &|edge| flow.runs_along(edge));
    let covering =
        found.pairs.iter().map(|pair| if reached.contains(pair.left) { pair.right } else { pair.left });
    let cover = Bits::of(node_count, covering);
    Ok((found, cover))
}

impl<N: Copy, E: Copy> Matching<N, E> {
    /// Each edge leads from left to right.
    pub(crate) fn maximum(
        catalog: Catalog<N, E>,
        ends: &[Ends],
        left: &Bits,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        let (matched, cover) = solve(catalog.node_bound(), ends, left, monitor)?;
        Ok(Self { catalog, matched, cover })
    }

    /// Another matching, with the same cover.
    pub(crate) fn with_edges(self, ends: &[Ends], is_matched: &dyn Fn(u32) -> bool) -> Self {
        Self { matched: Pairs::of(self.catalog.node_bound(), ends, is_matched), ..self }
    }

    /// How many edges are matched.
    pub fn len(&self) -> usize {
        self.matched.pairs.len()
    }

    /// Whether none is.
    pub fn is_empty(&self) -> bool {
        self.matched.pairs.is_empty()
    }

    /// The matched edges, in the order of the graph's `edge_references()`.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = MatchedPair<N, E>> {
        let catalog = &self.catalog;
        self.matched.pairs.iter().map(|pair| MatchedPair {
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
        let mate = self.matched.mates[self.catalog.node_index(node)? as usize];
        (mate != NONE).then(|| self.catalog.node(mate))
    }

    /// A smallest set of nodes that touches every edge: one end of each pair, which proves that no matching is larger.
    ///
    /// The left nodes outside it are just those that some maximum matching leaves out. All their neighbours are in it.
    pub fn vertex_cover(&self) -> impl Iterator<Item = N> {
        self.cover.iter().map(|node| self.catalog.node(node))
    }
}
