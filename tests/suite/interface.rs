//! What a new user relies on: the trait bound, edge weights as capacities, keys, and weights of any number type.

use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;
use std::rc::Rc;

use petgraph::algo::dinics;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{EdgeFiltered, IntoEdgesDirected, NodeFiltered, Reversed, Visitable};
use petgraph_balanced_flow::dynamic::{ExpanderDecomposition, MinRatioCut, Sparsifier};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, OwnedSolver, Strategy, most_one_sided_cut};

use crate::common::families::{FAMILIES, sink, source};
use crate::common::graph_of;

fn generic_value<G: Visitable + IntoEdgesDirected>(
    graph: G,
    s: G::NodeId,
    t: G::NodeId,
) -> Result<usize, Error> {
    Ok(graph.balanced_max_flow(s, t)?.value())
}

/// The value from node 0 to node 1, which must be the same in concrete and in generic code.
fn value<W: Clone>(edges: &[(u32, u32, W)]) -> Result<usize, Error> {
    let graph = graph_of(4, edges);
    let concrete = graph.balanced_max_flow(source(), sink()).map(|flow| flow.value());
    let generic = generic_value(&graph, source(), sink());
    // The two number the nodes in an error differently.
    assert_eq!(
        concrete.as_ref().map_err(std::mem::discriminant),
        generic.as_ref().map_err(std::mem::discriminant)
    );
    concrete
}

#[test]
fn the_five_calls_need_only_the_two_visit_traits() {
    fn five<G: Visitable + IntoEdgesDirected>(graph: G, s: G::NodeId, t: G::NodeId) -> [usize; 5] {
        [
            graph.balanced_max_flow(s, t).unwrap().value(),
            graph.balanced_max_flow_with(s, t, |_| 2usize).unwrap().value(),
            graph.edge_disjoint_paths(s, t).unwrap().value(),
            graph.balancing_potentials().unwrap().weights().count(),
            graph.directed_sparsifier().unwrap().edge_count(),
        ]
    }
    let edges = [(0, 2, 10u8), (2, 1, 7), (0, 1, 0), (1, 0, 3)];
    let (graph, s, t) = (graph_of(3, &edges), source(), sink());
    assert_eq!(five(&graph, s, t), [7, 4, 2, 4, 4]);
    assert_eq!(five(Reversed(&graph), s, t), [3, 2, 1, 4, 4]);
    assert_eq!(five(&EdgeFiltered::from_fn(&graph, |edge| *edge.weight() != 3), s, t), [7, 4, 2, 0, 3]);
    assert_eq!(five(&UnGraph::<(), u8>::from_edges(edges), s, t)[..3], [10, 6, 3]);
}

#[test]
fn the_visit_traits_see_only_the_nodes_that_edges_name() {
    let graph = graph_of(3, &[(0, 2, 4), (2, 1, 3)]);
    assert_eq!(generic_value(&graph, source(), NodeIndex::new(99)), Ok(0));
    let hidden = &NodeFiltered::from_fn(&graph, |node| node != sink());
    assert_eq!(generic_value(hidden, source(), sink()), Ok(0));
    assert!(hidden.balanced_max_flow(source(), sink()).is_err());
    let invalid = generic_value(&graph_of(4, &[(3, 2, -1)]), source(), sink());
    assert!(
        matches!(invalid, Err(Error::InvalidCapacity { edge, .. }) if (edge.source, edge.target) == (0, 1))
    );
}

#[test]
fn a_concrete_graph_is_not_read_through_its_edges_alone() {
    let graph = graph_of(3, &[(0, 1, ())]);
    assert_eq!(graph.balancing_potentials().unwrap().potentials().count(), 3);
    assert_eq!(Reversed(&graph).balancing_potentials().unwrap().potentials().count(), 3);
}

#[test]
fn numbers_on_the_edges_are_capacities_and_other_weights_count_one() {
    macro_rules! seven_with {
        ($($number:ty),*) => {$(
            assert_eq!(value(&[(0, 2, 10 as $number), (2, 1, 7 as $number), (0, 1, 0 as $number)]), Ok(7));
        )*};
    }
    seven_with!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
    let name = String::from("borrowed");
    assert_eq!(value(&[(0, 2, name.as_str()), (2, 1, "b"), (0, 1, "c")]), Ok(2));
    assert_eq!(value(&[(0, 1, (5, 6))]), Ok(1));
    for family in FAMILIES {
        let graph = family.generate(0.002, 1);
        let expected = dinics(&graph, source(), sink()).0 as usize;
        assert_eq!(graph.balanced_max_flow(source(), sink()).unwrap().value(), expected, "{}", family.name);
        assert_eq!(generic_value(&graph, source(), sink()), Ok(expected), "{}", family.name);
    }
}

#[test]
fn a_capacity_that_no_usize_holds_counts_in_full_or_is_refused() {
    let fraction = value(&[(0, 2, 3.0), (2, 1, 0.5)]).unwrap_err();
    assert!(matches!(fraction, Error::FractionalCapacity { edge, .. } if edge.position == 1));
    assert!(fraction.to_string().contains("`balanced_max_flow_with`"));
    for invalid in [-1.0, -0.5, f64::NAN, f64::NEG_INFINITY] {
        assert!(matches!(value(&[(0, 1, invalid)]), Err(Error::InvalidCapacity { .. })));
    }
    assert!(matches!(value(&[(0, 1, -1)]), Err(Error::InvalidCapacity { .. })));
    for huge in [f64::INFINITY, f64::MAX, 2f64.powi(64)] {
        assert_eq!(value(&[(0, 2, huge), (2, 3, huge), (3, 2, huge), (3, 1, 4.0)]), Ok(4));
    }
    assert_eq!(value(&[(0, 1, f64::INFINITY)]), Err(Error::Unbounded));
    assert_eq!(value(&[(0, 1, usize::MAX)]), Ok(usize::MAX));
    for too_much in
        [value(&[(0, 1, 1e30)]), value(&[(0, 1, u128::MAX)]), value(&[(0, 1, usize::MAX), (0, 1, 1)])]
    {
        assert!(matches!(too_much, Err(Error::Overflow { .. })));
    }
}

#[test]
fn only_a_path_of_infinite_edges_is_unbounded() {
    const INFINITY: f64 = f64::INFINITY;
    for other in [(2, 3, 1e30), (0, 1, 1e30), (0, 1, 1.0)] {
        assert_eq!(value(&[(0, 2, INFINITY), (2, 1, INFINITY), other]), Err(Error::Unbounded));
    }
    for other in [(2, 3, INFINITY), (0, 2, INFINITY), (1, 0, INFINITY), (0, 0, INFINITY)] {
        assert!(matches!(value(&[(0, 1, 1e19), (0, 1, 1e19), other]), Err(Error::Overflow { .. })));
        assert!(matches!(value(&[(0, 1, 1e30), other]), Err(Error::Overflow { .. })));
    }
    let against = UnGraph::<(), f64>::from_edges([(1, 0, INFINITY), (0, 1, 1e30)]);
    assert_eq!(against.balanced_max_flow(source(), sink()).unwrap_err(), Error::Unbounded);
}

#[test]
fn the_largest_value_fits_beside_larger_capacities() {
    const MOST: u128 = usize::MAX as u128;
    assert_eq!(value(&[(0, 1, MOST), (2, 3, u128::MAX)]), Ok(usize::MAX));
    assert!(matches!(value(&[(0, 1, MOST + 1)]), Err(Error::Overflow { .. })));
    let (high, low) = ((MOST - 2047) as f64, 2047.0);
    assert_eq!(value(&[(0, 2, f64::INFINITY), (2, 1, high), (2, 1, low)]), Ok(usize::MAX));

    let graph = graph_of(4, &[(0, 2, u128::MAX), (2, 3, u128::MAX), (3, 2, u128::MAX), (3, 1, MOST)]);
    let flow = graph.balanced_max_flow(source(), sink()).unwrap();
    assert!(flow.edge_flows().map(|edge| edge.amount).eq([usize::MAX, usize::MAX, 0, usize::MAX]));
    assert!(flow.min_cut().edges().map(|edge| edge.index()).eq([3]));
}

#[test]
fn the_key_of_a_deleted_edge_never_names_another() {
    let is_refused =
        |outcome: Result<(), Error>| matches!(outcome, Err(Error::InvalidArgument { name: "edge", .. }));

    let mut cuts = MinRatioCut::new(3, 1.0).unwrap();
    let stale = cuts.insert_edge(0, 1, 1.0).unwrap();
    cuts.delete_edge(stale).unwrap();
    let fresh = cuts.insert_edge(1, 2, 1.0).unwrap();
    assert!(fresh.index() == stale.index() && is_refused(cuts.set_weight(stale, 2.0)));
    assert!(is_refused(cuts.delete_edge(stale)));
    cuts.update_gradient(1, 2, 1.0).unwrap();
    assert_eq!(cuts.toggle_cut(5.0), Ok(vec![fresh]));

    let mut sparsifier = Sparsifier::new(3, 0).unwrap();
    let stale = sparsifier.insert_arc(0, 1, 1.0).unwrap();
    sparsifier.delete_arc(stale).unwrap();
    let fresh = sparsifier.insert_arc(1, 2, 1.0).unwrap();
    assert!(is_refused(sparsifier.set_weight(stale, 2.0)) && is_refused(sparsifier.delete_arc(stale)));
    assert_eq!(sparsifier.sample(1.0), Ok(vec![fresh]));

    let mut clusters = ExpanderDecomposition::new(3, 0.1).unwrap();
    let stale = clusters.insert_edge(0, 1).unwrap();
    clusters.delete_edge(stale).unwrap();
    let fresh = clusters.insert_edge(1, 2).unwrap();
    assert!(is_refused(clusters.delete_edge(stale)) && clusters.edges().eq([fresh]));
}

#[test]
fn integers_weigh_as_floats_do() {
    let whole = DiGraph::<(), u16>::from_edges([(0, 1, 9), (1, 2, 4), (2, 0, 1), (1, 0, 2)]);
    macro_rules! answers {
        ($graph:expr) => {{
            let balance = $graph.balancer().base_weights(|edge| *edge.weight()).run().unwrap();
            let sparse = $graph.sparsifier().weights(|edge| *edge.weight()).run().unwrap();
            (
                balance.weights().collect::<Vec<_>>(),
                sparse.edges().collect::<Vec<_>>(),
                $graph.ranker().weights(|edge| *edge.weight()).run().unwrap().feedback_weight(),
                most_one_sided_cut(&$graph, |edge| *edge.weight()).unwrap(),
            )
        }};
    }
    let real = whole.map(|_, _| (), |_, &weight| f64::from(weight));
    assert_eq!(answers!(whole), answers!(real));
    assert!(matches!(most_one_sided_cut(&whole, |_| -1), Err(Error::InvalidWeight { .. })));
}

#[test]
fn a_solver_takes_any_callback_and_an_owned_one_moves_between_threads() {
    let network = graph_of(3, &[(0, 2, 4), (2, 1, 3)]).flow_network(|edge| *edge.weight()).unwrap();
    let stop = Rc::new(ControlFlow::Break(()));
    assert_eq!(network.solver().on_progress(move |_| *stop).value(source(), sink()), Err(Error::Cancelled));

    let mut solver = network.owned_solver().on_progress(|_| ControlFlow::Continue(()));
    drop(network);
    let (sources, sinks) = (HashSet::from([source(), NodeIndex::new(2)]), BTreeSet::from([sink()]));
    assert_eq!(std::thread::spawn(move || solver.value(&sources, &sinks)).join().unwrap(), Ok(3));
}

#[test]
fn an_owned_solver_takes_borrowed_ids() {
    fn solver_of(names: &[String; 3]) -> OwnedSolver<&str, (&str, &str), u32> {
        let [s, a, t] = names.each_ref().map(String::as_str);
        let graph = DiGraphMap::<&str, u32>::from_edges([(s, a, 4), (a, t, 3)]);
        graph.flow_network(|(_, _, &capacity)| capacity).unwrap().owned_solver()
    }
    let names = ["s", "a", "t"].map(String::from);
    let mut solver = solver_of(&names).on_progress(|_| ControlFlow::Continue(()));
    let ask = || solver.value(names[0].as_str(), names[2].as_str());
    assert_eq!(std::thread::scope(|scope| scope.spawn(ask).join().unwrap()), Ok(3));
}

#[test]
fn an_owned_solver_reports_its_samples_from_another_thread() {
    let pairs = (0..200).flat_map(|u| (0..200.min(u + 4)).map(move |v| (u, v)));
    let network = DiGraph::<(), ()>::from_edges(pairs).flow_network(|_| 1u32).unwrap();
    let (sender, samples) = std::sync::mpsc::channel();
    let solver = network.owned_solver().strategy(Strategy::Balanced);
    let mut solver = solver.on_sample(move |sample| sender.send(sample).unwrap());
    let value = std::thread::spawn(move || solver.value(NodeIndex::new(0), NodeIndex::new(199)));
    assert_eq!(value.join().unwrap(), Ok(3));
    assert!(samples.iter().count() > 0);
}
