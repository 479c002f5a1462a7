//! Random filters, stacked adaptors and `Indexed` over every graph type, against a plain list of edges.

use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use petgraph::adj::List;
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::graphmap::{DiGraphMap, UnGraphMap};
use petgraph::matrix_graph::{DiMatrix, UnMatrix};
use petgraph::stable_graph::{StableDiGraph, StableUnGraph};
use petgraph::visit::{
    EdgeFiltered, EdgeRef, IntoEdgesDirected, NodeFiltered, Reversed, UndirectedAdaptor, Visitable,
};
use petgraph::{Directed, Undirected};
use petgraph_balanced_flow::Indexed;
use petgraph_balanced_flow::prelude::*;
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
