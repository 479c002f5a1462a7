//! The way back from indices to the graph's own node and edge ids.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use petgraph::graph::{DiGraph, NodeIndex};

use super::Ends;

/// Ids by index, and indices by id.
#[derive(Clone, Debug)]
pub(crate) struct Ids<T> {
    ids: Vec<T>,
    /// The indices in order of their ids. Sorted at the first look-up, so that only look-ups need
    /// `Ord` and only they pay for it.
    sorted: OnceLock<Vec<u32>>,
}

impl<T: Copy> Ids<T> {
    pub fn new(ids: Vec<T>) -> Self {
        Self { ids, sorted: OnceLock::new() }
    }

    pub fn push(&mut self, id: T) {
        self.ids.push(id);
        self.sorted.take();
    }

    pub fn index_of(&self, id: T) -> Option<u32>
    where
        T: Ord,
    {
        // Most graphs list their ids in order.
        if let Ok(index) = self.ids.binary_search(&id) {
            return Some(index as u32);
        }
        let sorted = self.sorted.get_or_init(|| {
            let mut indices: Vec<u32> = (0..self.ids.len() as u32).collect();
            indices.sort_unstable_by_key(|&index| self.ids[index as usize]);
            indices
        });
        let rank = sorted.binary_search_by_key(&id, |&index| self.ids[index as usize]).ok()?;
        Some(sorted[rank])
    }
}

/// The last `u32` or `usize` that an id hashes. No other trait shows generic code the number inside an `EdgeIndex`.
struct WrappedIndex(u32);

impl Hasher for WrappedIndex {
    fn finish(&self) -> u64 {
        self.0.into()
    }

    fn write(&mut self, _: &[u8]) {}

    #[inline]
    fn write_u32(&mut self, index: u32) {
        self.0 = index;
    }

    #[inline]
    fn write_usize(&mut self, index: usize) {
        self.0 = index as u32;
    }
}

/// All ids of one graph.
#[derive(Clone, Debug)]
pub(crate) struct Catalog<N, E> {
    /// `None` marks a hole in the graph's indices, which the algorithms see as an isolated node.
    pub(super) nodes: Ids<Option<N>>,
    pub(super) edges: Ids<E>,
    /// Some undirected types give an edge another id when it is seen from its other end.
    pub(super) aliases: Ids<E>,
    pub(super) edge_of_alias: Vec<u32>,
    pub directed: bool,
}

impl Catalog<u32, ()> {
    /// Of a graph that the crate has made: a node's id is its index, and edges have none.
    pub fn numbered(node_count: usize, edge_count: usize, directed: bool) -> Self {
        Self {
            nodes: Ids::new((0..node_count as u32).map(Some).collect()),
            edges: Ids::new(vec![(); edge_count]),
            aliases: Ids::new(Vec::new()),
            edge_of_alias: Vec::new(),
            directed,
        }
    }
}

impl<N, E> Catalog<N, E> {
    pub fn edge_count(&self) -> usize {
        self.edges.ids.len()
    }
}

impl<N: Copy, E: Copy> Catalog<N, E> {
    /// One more than the largest node index.
    pub fn node_bound(&self) -> usize {
        self.nodes.ids.len()
    }

    /// Every node with its index.
    pub fn nodes(&self) -> impl Iterator<Item = (u32, N)> {
        (0..).zip(&self.nodes.ids).filter_map(|(index, &node)| Some((index, node?)))
    }

    /// The indices of the nodes, and `ends` renumbered by their positions in that list.
    pub fn without_holes<'a>(&self, ends: &'a [Ends]) -> (Vec<u32>, Cow<'a, [Ends]>) {
        let indices: Vec<u32> = self.nodes().map(|(index, _)| index).collect();
        if indices.len() == self.node_bound() {
            return (indices, ends.into());
        }
        let mut positions = vec![0; self.node_bound()];
        for (position, &index) in (0..).zip(&indices) {
            positions[index as usize] = position;
        }
        (indices, ends.iter().map(|ends| ends.map(|node| positions[node as usize])).collect())
    }

    /// The node at `index`, or `None` for a hole.
    pub fn node_at(&self, index: u32) -> Option<N> {
        self.nodes.ids[index as usize]
    }

    /// The node at `index`, which is a terminal or the end of an edge.
    pub fn node(&self, index: u32) -> N {
        self.node_at(index).expect("no edge ends at a hole")
    }

    /// Every node, with its id as its weight, and these `edges`.
    pub fn to_graph(&self, edges: impl Iterator<Item = (Ends, f64)>) -> DiGraph<N, f64> {
        let (mut graph, mut new_nodes) = (DiGraph::new(), vec![NodeIndex::end(); self.node_bound()]);
        self.nodes().for_each(|(index, node)| new_nodes[index as usize] = graph.add_node(node));
        for (ends, weight) in edges {
            graph.add_edge(new_nodes[ends.tail as usize], new_nodes[ends.head as usize], weight);
        }
        graph
    }

    pub fn edge(&self, index: u32) -> E {
        self.edges.ids[index as usize]
    }

    /// Finds a node by a linear search, which needs no order.
    pub fn scan_for_node(&self, node: N) -> Option<u32>
    where
        N: PartialEq,
    {
        self.nodes.ids.iter().position(|&id| id == Some(node)).map(|index| index as u32)
    }

    pub fn node_index(&self, node: N) -> Option<u32>
    where
        N: Ord,
    {
        self.nodes.index_of(Some(node))
    }

    /// [`Self::edge_index`], without a search if `edge` wraps its own index, or comes right after the edge `last`.
    #[inline]
    pub fn edge_index_by_guess(&self, edge: E, last: u32) -> Option<u32>
    where
        E: Ord + Hash,
    {
        let mut wrapped = WrappedIndex(0);
        edge.hash(&mut wrapped);
        let is_right = |&guess: &u32| self.edges.ids.get(guess as usize) == Some(&edge);
        [wrapped.0, last.wrapping_add(1)].into_iter().find(is_right).or_else(|| self.edge_index(edge))
    }

    pub fn edge_index(&self, edge: E) -> Option<u32>
    where
        E: Ord,
    {
        let by_alias = || Some(self.edge_of_alias[self.aliases.index_of(edge)? as usize]);
        self.edges.index_of(edge).or_else(by_alias)
    }
}
