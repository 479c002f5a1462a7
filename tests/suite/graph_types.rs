//! What is particular to each kind of petgraph graph.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::Arc;

use petgraph::adj::List;
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::graphmap::{DiGraphMap, UnGraphMap};
use petgraph::matrix_graph::UnMatrix;
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered};
use petgraph::{Directed, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, Role};

#[test]
fn an_undirected_edge_counts_once_under_either_id() {
    let mut csr = Csr::<(), u32, Undirected>::with_nodes(3);
    [(0, 1), (2, 1), (1, 1)].into_iter().for_each(|(u, v)| _ = csr.add_edge(u, v, 4));
    let flow = csr.max_flow(2, 0, |edge| *edge.weight()).unwrap();
    assert_eq!((flow.value(), flow.edge_flows().len()), (4, 3));

    let map = UnGraphMap::<u8, ()>::from_edges([(0, 1), (1, 2)]);
    let sparse = map.directed_sparsifier().unwrap();
    let view = EdgeFiltered::from_fn(&map, |edge| sparse.contains(edge.id()));
    assert!(
        petgraph::algo::has_path_connecting(&view, 0, 2, None)
            && petgraph::algo::has_path_connecting(&view, 2, 0, None)
    );
}

#[test]
fn any_receiver_works_and_results_outlive_the_graph() {
    fn is_shareable<T: Debug + Clone + Send + Sync + 'static>(_: &T) {}
    let (mut graph, s, t) =
        (DiGraph::<(), ()>::from_edges([(0, 1), (1, 0)]), NodeIndex::new(0), NodeIndex::new(1));
    let flow = graph.balanced_max_flow(s, t).unwrap();
    let exclusive = &mut graph;
    assert_eq!(exclusive.balanced_max_flow(s, t).unwrap().value(), 1);
    let shared = Arc::new(graph.clone());
    is_shareable(&shared.flow_network(|_| 1.5).unwrap());
    is_shareable(&shared.balancing_potentials().unwrap());
    is_shareable(&shared.directed_sparsifier().unwrap());
    is_shareable(&shared.ranking().unwrap());
    is_shareable(&shared.global_min_cut(|_| 1).unwrap());
    is_shareable(&shared.bipartite_matching(|node| node == s).unwrap());
    is_shareable(&shared.feasible_flow(|_| 0..=1, |_| Role::Transit).unwrap());
    is_shareable(&shared.node_disjoint_paths(s, t).unwrap());
    graph.clear();
    is_shareable(&flow);
    assert_eq!(flow.min_cut().source_side().collect::<BTreeSet<_>>(), BTreeSet::from([s]));
}

#[test]
fn absent_and_hidden_terminals_are_errors() {
    let mut stable = StableDiGraph::<(), ()>::from_edges([(0, 1), (1, 2)]);
    let [a, hole, c, beyond] = [0, 1, 2, 9].map(NodeIndex::new);
    stable.remove_node(hole);
    assert_eq!(stable.balanced_max_flow(hole, c).unwrap_err(), Error::SourceNotFound);
    assert_eq!(stable.balanced_max_flow(a, beyond).unwrap_err(), Error::SinkNotFound);
    assert_eq!(stable.balanced_max_flow(a, a).unwrap_err(), Error::SourceIsSink);
    assert_eq!(stable.balanced_max_flow(a, c).unwrap().value(), 0);
    assert_eq!(
        NodeFiltered::from_fn(&stable, |node| node != c).balanced_max_flow(a, c).unwrap_err(),
        Error::SinkNotFound
    );
    assert_eq!(stable.balancing_potentials().unwrap().potential(hole), None);

    let map = DiGraphMap::<char, ()>::from_edges([('a', 'b')]);
    assert_eq!(map.balanced_max_flow('z', 'b').unwrap_err(), Error::SourceNotFound);
    assert_eq!(map.flow_network(|_| 1).unwrap().solver().value('a', 'z'), Err(Error::SinkNotFound));
}

#[test]
fn an_edge_to_an_absent_node_is_an_error() {
    let mut list = List::<()>::new();
    list.add_node_from_edges([(1, ()), (7, ())].into_iter());
    list.add_node();
    let error = list.balanced_max_flow(0, 1).unwrap_err();
    assert_eq!(error.to_string(), "edge 1 (node 0 -> node 7) ends at a node that is absent from the graph");
    assert_eq!(list.balancing_potentials().unwrap_err(), error);

    let mut matrix = UnMatrix::<(), ()>::default();
    let (a, b) = (matrix.add_node(()), matrix.add_node(()));
    matrix.add_edge(a, 5.into(), ());
    assert!(matches!(matrix.balanced_max_flow(a, b), Err(Error::EdgeToAbsentNode(_))));
}

#[test]
fn a_graph_too_large_for_its_index_type_is_an_error() {
    let csr = Csr::<(), (), Directed, u8>::with_nodes(300);
    assert!(matches!(csr.balanced_max_flow(0, 1), Err(Error::TooLarge { limit: 256, .. })));
}
