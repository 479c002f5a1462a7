//! Random filters, stacked adaptors and `Indexed` over every graph type, against a plain list of edges.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

use petgraph::adj::List;
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::graphmap::{DiGraphMap, UnGraphMap};
use petgraph::matrix_graph::{DiMatrix, UnMatrix};
use petgraph::stable_graph::{StableDiGraph, StableUnGraph};
use petgraph::visit::{
    Data, EdgeFiltered, EdgeRef, GraphBase, GraphRef, IntoEdgeReferences, IntoEdges, IntoEdgesDirected,
    IntoNeighbors, IntoNeighborsDirected, NodeFiltered, Reversed, UndirectedAdaptor, Visitable,
};
use petgraph::{Directed, Direction, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, Indexed, Role};
use proptest::collection::vec;
use proptest::prelude::{any, proptest};

use crate::common::cuts::{all_sets, has};

const NODES: u32 = 6;

/// What a stack of adaptors should amount to.
#[derive(Clone, Copy)]
struct Case<N> {
    nodes: [N; NODES as usize],
    directed: bool,
    seed: u64,
}

impl<N: Copy + PartialEq> Case<N> {
    fn undirected(self) -> Self {
        Self { directed: false, ..self }
    }

    fn index(self, node: N) -> usize {
        self.nodes.iter().position(|&known| known == node).unwrap()
    }

    /// True for about two in three.
    fn keeps(self, key: impl Hash) -> bool {
        let mut hasher = DefaultHasher::new();
        (self.seed, key).hash(&mut hasher);
        hasher.finish() % 3 > 0
    }
}

/// Each edge has a capacity of its own, which tells when one is listed twice.
fn check<G: InputGraph<EdgeWeight = u32>>(graph: G, case: Case<G::NodeId>) {
    let listed = graph
        .edge_references()
        .map(|edge| (case.index(edge.source()), case.index(edge.target()), *edge.weight()));
    let flow = graph.max_flow(case.nodes[0], case.nodes[1], |edge| *edge.weight()).unwrap();
    assert_eq!(
        (flow.value(), flow.edge_flows().len()),
        expected(listed.collect(), case.directed),
        "{}",
        std::any::type_name::<G>()
    );
}

/// The least cut by enumeration, and the number of edges.
fn expected(mut edges: Vec<(usize, usize, u32)>, directed: bool) -> (u32, usize) {
    let mut seen = BTreeSet::new();
    edges.retain(|edge| seen.insert(edge.2));
    let capacity = |set| {
        let crosses = |u, v| has(set, u) && !has(set, v);
        edges
            .iter()
            .filter(|&&(u, v, _)| crosses(u, v) || !directed && crosses(v, u))
            .map(|edge| edge.2)
            .sum()
    };
    let cuts = all_sets(NODES as usize).filter(|&set| has(set, 0) && !has(set, 1));
    (cuts.map(capacity).min().unwrap(), edges.len())
}

fn check_filters<G: InputGraph<EdgeWeight = u32, EdgeId: Hash + Eq>>(graph: G, case: Case<G::NodeId>) {
    let listed: HashSet<G::EdgeId> = graph.edge_references().map(|edge| edge.id()).collect();
    for kind in 0..6 {
        let keeps_edge = |edge: G::EdgeRef| match (kind, case.index(edge.source()), case.index(edge.target()))
        {
            (0, ..) => listed.contains(&edge.id()),
            (1, ..) => case.keeps(edge.id()),
            (2, ..) => case.keeps(edge.weight()),
            (3, u, v) => case.keeps((u, v)),
            (4, u, v) => u > v,
            _ => true,
        };
        let keeps_node = |node| case.index(node) < 2 || kind % 2 == 0 || case.keeps(case.index(node));
        check(&NodeFiltered::from_fn(&EdgeFiltered::from_fn(graph, keeps_edge), keeps_node), case);
    }
}

fn check_stacks<G>(graph: G, case: Case<G::NodeId>)
where
    G: InputGraph<EdgeWeight = u32, EdgeId: Hash + Eq> + IntoEdgesDirected + Visitable,
{
    let by_weight = EdgeFiltered::from_fn(graph, |edge| case.keeps(!edge.weight()));
    let by_node = NodeFiltered::from_fn(Reversed(&by_weight), |node| case.index(node) != 4);
    check_filters(graph, case);
    check_filters(UndirectedAdaptor(Reversed(graph)), case.undirected());
    check(&by_node, case);
    check(&Indexed::new(&by_node), case);
    check(Reversed(&Indexed::new(graph)), case);
}

fn case<N>(directed: bool, seed: u64, id: impl Fn(u32) -> N) -> Case<N> {
    Case { nodes: std::array::from_fn(|node| id(node as u32)), directed, seed }
}

proptest! {
    #![proptest_config(crate::common::seeded(1000))]

    #[test]
    fn filters_and_stacks_over_every_type(ends in vec((0..NODES, 0..NODES), 0..16), seed in any::<u64>()) {
        // Loops make every node exist.
        let ends = (0..NODES).map(|node| (node, node)).chain(ends);
        let edges: Vec<(u32, u32, u32)> = ends.zip(1..).map(|((u, v), capacity)| (u, v, capacity)).collect();
        check_stacks(&DiGraph::<(), u32>::from_edges(&edges), case(true, seed, NodeIndex::from));
        check_stacks(&UnGraph::<(), u32>::from_edges(&edges), case(false, seed, NodeIndex::from));
        check_stacks(&DiGraphMap::<u32, u32>::from_edges(&edges), case(true, seed, |node| node));
        check_stacks(&UnGraphMap::<u32, u32>::from_edges(&edges), case(false, seed, |node| node));

        let (mut directed, mut undirected) = (StableDiGraph::<(), u32>::from_edges(&edges), StableUnGraph::<(), u32>::from_edges(&edges));
        directed.remove_node(3.into());
        undirected.remove_node(3.into());
        check_stacks(&directed, case(true, seed, NodeIndex::from));
        check_stacks(&undirected, case(false, seed, NodeIndex::from));

        let (mut di_matrix, mut un_matrix, mut list) = (DiMatrix::<(), u32>::default(), UnMatrix::<(), u32>::default(), List::new());
        let nodes: Vec<_> = (0..NODES).map(|_| (di_matrix.add_node(()), un_matrix.add_node(()), list.add_node()).0).collect();
        let mut di_csr = Csr::<(), u32, Directed>::with_nodes(NODES as usize);
        let mut un_csr = Csr::<(), u32, Undirected>::with_nodes(NODES as usize);
        for &(u, v, capacity) in &edges {
            di_matrix.update_edge(nodes[u as usize], nodes[v as usize], capacity);
            un_matrix.update_edge(nodes[u as usize], nodes[v as usize], capacity);
            di_csr.add_edge(u, v, capacity);
            un_csr.add_edge(u, v, capacity);
            list.add_edge(u, v, capacity);
        }
        check_stacks(&di_matrix, case(true, seed, |node| nodes[node as usize]));
        check_filters(&un_matrix, case(false, seed, |node| nodes[node as usize]));
        check_filters(&di_csr, case(true, seed, |node| node));
        check_filters(&un_csr, case(false, seed, |node| node));
        check_filters(&list, case(true, seed, |node| node));
    }
}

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
