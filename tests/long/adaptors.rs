//! Filters, and `Indexed`.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;

use petgraph::Direction;
use petgraph::graph::DiGraph;
use petgraph::graphmap::UnGraphMap;
use petgraph::matrix_graph::UnMatrix;
use petgraph::visit::{
    Data, EdgeFiltered, EdgeRef, GraphBase, GraphRef, IntoEdgeReferences, IntoEdges, IntoEdgesDirected,
    IntoNeighbors, IntoNeighborsDirected, Reversed, Visitable,
};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, Indexed, Role};

#[test]
fn a_filter_that_keeps_the_listed_ids_keeps_every_edge() {
    fn filtered_flow<G: InputGraph<EdgeWeight = u32>>(graph: G, source: G::NodeId, sink: G::NodeId) -> u32 {
        let ids: Vec<G::EdgeId> = graph.edge_references().map(|edge| edge.id()).collect();
        let view = EdgeFiltered::from_fn(graph, |edge| ids.contains(&edge.id()));
        view.max_flow(source, sink, |edge| *edge.weight()).unwrap().value()
    }
    assert_eq!(filtered_flow(&UnGraphMap::<u8, u32>::from_edges([(3, 2, 5), (2, 1, 5)]), 1, 3), 5);
    assert_eq!(
        filtered_flow(&UnMatrix::<(), u32>::from_edges([(3, 2, 5), (2, 1, 5)]), 1.into(), 3.into()),
        5
    );
}

/// A user's graph with no more than `Visitable + IntoEdgesDirected`.
#[derive(Clone, Copy)]
struct Arcs<'a>(&'a [(char, char, u32)]);

type ArcRef<'a> = (char, char, &'a u32);

impl GraphBase for Arcs<'_> {
    type NodeId = char;
    type EdgeId = (char, char);
}

impl GraphRef for Arcs<'_> {}

impl Data for Arcs<'_> {
    type NodeWeight = ();
    type EdgeWeight = u32;
}

impl Visitable for Arcs<'_> {
    type Map = HashSet<char>;

    fn visit_map(&self) -> Self::Map {
        HashSet::new()
    }

    fn reset_map(&self, map: &mut Self::Map) {
        map.clear();
    }
}

impl<'a> IntoEdgeReferences for Arcs<'a> {
    type EdgeRef = ArcRef<'a>;
    type EdgeReferences = Box<dyn Iterator<Item = ArcRef<'a>> + 'a>;

    fn edge_references(self) -> Self::EdgeReferences {
        Box::new(self.0.iter().map(|(u, v, capacity)| (*u, *v, capacity)))
    }
}

impl IntoEdges for Arcs<'_> {
    type Edges = Self::EdgeReferences;

    fn edges(self, node: char) -> Self::Edges {
        self.edges_directed(node, Direction::Outgoing)
    }
}

impl IntoEdgesDirected for Arcs<'_> {
    type EdgesDirected = Self::EdgeReferences;

    fn edges_directed(self, node: char, direction: Direction) -> Self::EdgesDirected {
        Box::new(self.edge_references().filter(move |&(u, v, _)| [u, v][direction.index()] == node))
    }
}

impl IntoNeighbors for Arcs<'_> {
    type Neighbors = std::vec::IntoIter<char>;

    fn neighbors(self, node: char) -> Self::Neighbors {
        self.neighbors_directed(node, Direction::Outgoing)
    }
}

impl IntoNeighborsDirected for Arcs<'_> {
    type NeighborsDirected = Self::Neighbors;

    fn neighbors_directed(self, node: char, direction: Direction) -> Self::Neighbors {
        let others = self.edges_directed(node, direction).map(|(u, v, _)| [v, u][direction.index()]);
        others.collect::<Vec<_>>().into_iter()
    }
}

#[test]
fn all_three_algorithms_run_under_the_two_traits() {
    fn run<G>(graph: G, source: G::NodeId, sink: G::NodeId) -> Result<(usize, usize, usize), Error>
    where
        G: Visitable + IntoEdgesDirected,
    {
        let indexed = Indexed::new(graph);
        let balance = indexed.balancing_potentials()?;
        assert!(balance.imbalance() <= 2.0);
        let paths = indexed.edge_disjoint_paths(source, sink)?.value();
        Ok((paths, balance.component_count(), indexed.directed_sparsifier()?.edge_count()))
    }
    let arcs = Arcs(&[('s', 'a', 3), ('a', 's', 1), ('a', 't', 2), ('s', 't', 4)]);
    assert_eq!(run(arcs, 's', 't'), Ok((2, 2, 3)));
    assert_eq!(run(arcs, 't', 's'), Ok((0, 2, 3)));
    assert_eq!(run(&UnGraphMap::<u8, ()>::from_edges([(0, 1), (1, 2), (2, 0)]), 0, 2), Ok((2, 1, 3)));
}

#[test]
fn a_node_without_edges_is_seen_once_it_is_named() {
    fn sorted<T: Ord + Debug>(nodes: impl Iterator<Item = T>) -> Vec<T> {
        nodes.collect::<BTreeSet<T>>().into_iter().collect()
    }
    let indexed = Indexed::new(Arcs(&[('a', 'b', 3)]));
    let flow = indexed.balanced_max_flow('x', 'y').unwrap();
    assert_eq!((flow.value(), sorted(flow.min_cut().source_side())), (0, vec!['x']));
    assert_eq!(indexed.balanced_max_flow('x', 'x').unwrap_err(), Error::SourceIsSink);
    assert_eq!(indexed.flow_network(|_| 1).unwrap().solver().value('a', 'x'), Err(Error::SinkNotFound));

    let indexed = indexed.with_nodes(['x', 'a']);
    assert_eq!(indexed.flow_network(|_| 1).unwrap().solver().value('a', 'x'), Ok(0));
    assert_eq!(
        sorted(indexed.balancing_potentials().unwrap().potentials().map(|(node, _)| node)),
        ['a', 'b', 'x']
    );
}

#[test]
fn an_undirected_edge_has_no_lower_bound_under_any_adaptor() {
    let triangle = UnGraphMap::<u8, ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
    let indexed = Indexed::new(&triangle);
    let refusals = [
        indexed.feasible_flow(|_| 1..=2, |_| Role::Transit).err(),
        Reversed(&indexed).feasible_flow(|_| 1..=2, |_| Role::Transit).err(),
    ];
    assert!(refusals.iter().all(|error| matches!(error, Some(Error::InvalidBounds { .. }))), "{refusals:?}");
}

#[test]
fn bounds_are_read_in_a_few_passes_over_an_indexed_graph() {
    let path = DiGraph::<(), ()>::from_edges((0..500).map(|node| (node, node + 1)));
    let edges_listed = std::cell::Cell::new(0);
    let counted = EdgeFiltered::from_fn(&path, |_| {
        edges_listed.set(edges_listed.get() + 1);
        true
    });
    assert!(Indexed::new(&counted).feasible_flow(|_| 0..=1, |_| Role::Transit).unwrap().flow().is_some());
    assert!(edges_listed.get() <= 10 * path.edge_count(), "{edges_listed:?}");
}
