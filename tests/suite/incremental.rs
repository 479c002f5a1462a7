//! Re-solving, against new calls.

use petgraph::graph::{EdgeIndex, EdgeReference, Graph, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Error, IncrementalFlow};
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::common::families::{FAMILIES, Family, sink, source};
use crate::common::flows::Problem;
use crate::common::{graph_of, lumpy_edges};

/// Edits edges and perhaps nodes, and compares each answer with that of a new network.
fn follow<T: EdgeType, C: Capacity>(
    shape: &Graph<(), (), T>,
    rng: &mut SmallRng,
    draw: fn(&mut SmallRng, u32) -> C,
) {
    let mut of_edges: Vec<C> = shape.edge_indices().map(|_| draw(rng, 0)).collect();
    let mut of_nodes: Vec<C> = shape.node_indices().map(|_| draw(rng, 0)).collect();
    let (is_split, nodes) = (rng.random_bool(0.3), shape.node_indices().collect::<Vec<_>>());
    let (sources, sinks) =
        if rng.random() { (&nodes[..1], &nodes[1..2]) } else { (&nodes[..2], &nodes[2..4]) };
    let network = |of_edges: &[C], of_nodes: &[C]| {
        let of_edge = |edge: EdgeReference<()>| of_edges[edge.id().index()];
        match is_split {
            true => shape.flow_network_with_node_capacities(of_edge, |node| of_nodes[node.index()]).unwrap(),
            false => shape.flow_network(of_edge).unwrap(),
        }
    };
    let mut live = network(&of_edges, &of_nodes).incremental(sources, sinks).unwrap();
    for round in 0..12 {
        let fresh = network(&of_edges, &of_nodes).solver().min_cut(sources, sinks);
        assert_eq!(live.value(), fresh.as_ref().map(|cut| cut.capacity()).map_err(Clone::clone));
        if let (Ok(fresh), Ok(flow)) = (fresh, live.max_flow()) {
            for cut in [&live.min_cut().unwrap(), flow.min_cut()] {
                assert!(cut.source_side().eq(fresh.source_side()) && cut.edges().eq(fresh.edges()));
            }
            assert!(flow.edge_flows().all(|edge| edge.amount <= of_edges[edge.id.index()]));
        }
        for _ in 0..[1, 3, 100][rng.random_range(0..3)] {
            if is_split && rng.random_bool(0.3) {
                let node = rng.random_range(0..of_nodes.len());
                of_nodes[node] = draw(rng, round);
                live.set_node_capacity(NodeIndex::new(node), of_nodes[node]).unwrap();
            } else {
                let edge = rng.random_range(0..of_edges.len());
                of_edges[edge] = draw(rng, round);
                live.set_capacity(EdgeIndex::new(edge), of_edges[edge]).unwrap();
            }
        }
    }
}

fn follow_each_type<T: EdgeType>(shape: &Graph<(), (), T>, rng: &mut SmallRng) {
    follow(shape, rng, |rng, _| rng.random_range(0..=3u8) * [1, 1, 1, 85][rng.random_range(0..4)]);
    follow(shape, rng, |rng, round| rng.random_range(0..4u128) << rng.random_range(0..=11 * round));
    follow(shape, rng, |rng, round| match rng.random_range(0..40) {
        0 if round > 3 => f64::INFINITY,
        _ => {
            f64::from(rng.random_range(0..4))
                * 2f64.powi(rng.random_range(-(round as i32)..=round as i32) * 6)
        }
    });
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn edits_give_what_a_new_call_gives(seed in any::<u64>()) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let node_count = rng.random_range(4..30);
        let mut edges = lumpy_edges(rng, node_count, 6 * node_count as usize);
        let opposites: Vec<_> = edges.iter().filter(|_| seed % 2 == 0).map(|&(u, v)| (v, u)).collect();
        edges.extend(opposites.into_iter().chain([(0, 1)]));
        let shape = graph_of(node_count, &edges.into_iter().map(|(u, v)| (u, v, ())).collect::<Vec<_>>());
        follow_each_type(&shape, rng);
        follow_each_type(&shape.into_edge_type::<Undirected>(), rng);
    }
}

#[test]
fn every_family_is_repaired_into_a_maximum_flow() {
    let (rng, mut resumed) = (&mut SmallRng::seed_from_u64(1), 0);
    for family in FAMILIES {
        let mut graph = family.generate(0.005, 1);
        let mut live =
            graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source(), sink()).unwrap();
        for edits in [0, 1, graph.edge_count() / 100, graph.edge_count() / 17] {
            for _ in 0..edits {
                let edge = EdgeIndex::new(rng.random_range(0..graph.edge_count()));
                graph[edge] = rng.random_range(0..=2 * graph[edge]);
                live.set_capacity(edge, graph[edge]).unwrap();
            }
            Problem::new(&graph, &[source()], &[sink()], |edge| (*edge.weight()).into())
                .check_maximum(&live.max_flow().unwrap());
        }
        // A dense graph starts anew after the last, largest edit.
        let is_dense = graph.edge_count() >= 45 * graph.node_count();
        assert!(live.stats().started <= 1 + u64::from(is_dense), "{}", family.name);
        resumed += live.stats().resumed;
    }
    assert!(resumed > 0);
}

#[test]
fn few_edits_to_an_image_touch_little_of_it() {
    let (graph, rng) = (Family::named("vision-2d").generate(0.2, 1), &mut SmallRng::seed_from_u64(1));
    let mut live = graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source(), sink()).unwrap();
    live.value().unwrap();
    for _ in 0..graph.edge_count() / 1000 {
        let edge = EdgeIndex::new(rng.random_range(0..graph.edge_count()));
        live.set_capacity(edge, rng.random_range(0..=2 * graph[edge])).unwrap();
    }
    live.value().unwrap();
    let stats = live.stats();
    assert!(
        (stats.started, stats.resumed) == (1, 0) && stats.repair_work < graph.edge_count() as u64 / 2,
        "{stats:?}"
    );
}

#[test]
fn a_large_edit_among_small_capacities_is_repaired_in_place() {
    let graph = graph_of(3, &[(0, 2, 3u32), (2, 1, 2)]);
    let mut live = graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source(), sink()).unwrap();
    assert_eq!(live.value(), Ok(2));
    live.set_capacity(EdgeIndex::new(1), 1_000_000).unwrap();
    assert_eq!((live.value(), live.stats().resumed), (Ok(3), 0));
}

#[test]
fn the_flow_outlasts_its_word_and_refused_edits() {
    struct Holder(IncrementalFlow<NodeIndex, EdgeIndex, f64>);
    let graph = graph_of(3, &[(0, 2, 3.0), (2, 1, 2.0), (2, 2, 1.0)]);
    let holder =
        Holder(graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source(), sink()).unwrap());
    let mut live = std::thread::spawn(move || holder).join().unwrap().0;
    let first = live.max_flow().unwrap();
    let [a, b, absent] = [0, 1, 3].map(EdgeIndex::new);
    for bad in [-1.0, f64::NAN] {
        assert!(
            matches!(live.set_capacity(b, bad), Err(Error::InvalidCapacity { edge, .. }) if edge.position == 1)
        );
    }
    assert_eq!(live.set_capacity(absent, 1.0), Err(Error::EdgeNotFound));
    assert_eq!(live.set_node_capacity(source(), 1.0), Err(Error::NoNodeCapacities));
    assert_eq!(live.value(), Ok(2.0));

    let mut value_with = |first: f64, second: f64| {
        live.set_capacity(a, first).and(live.set_capacity(b, second)).unwrap();
        (live.value(), live.stats().started)
    };
    assert_eq!(value_with(1e15, 0.1), (Ok(0.1), 1));
    assert_eq!(value_with(f64::INFINITY, f64::INFINITY), (Err(Error::Unbounded), 1));
    assert_eq!(value_with(7.0, f64::INFINITY), (Ok(7.0), 1));
    assert_eq!(value_with(1e300, 1e-300), (Ok(1e-300), 2));
    assert_eq!(value_with(5.0, 6.0), (Ok(5.0), 3));
    assert_eq!(first.edge_flow(a).unwrap().amount, 2.0);
}

#[test]
fn a_cancelled_question_keeps_the_edits() {
    let (mut graph, rng) = (Family::named("unit-grid").generate(0.02, 1), &mut SmallRng::seed_from_u64(1));
    let mut live = graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source(), sink()).unwrap();
    // The first start, a kept flow that moves into a wider word, and a new start.
    for (edits, least) in [(0, 0), (5, u32::MAX - 9), (graph.edge_count(), 0)] {
        for _ in 0..edits {
            let edge = EdgeIndex::new(rng.random_range(0..graph.edge_count()));
            graph[edge] = least + rng.random_range(0..9);
            live.set_capacity(edge, graph[edge]).unwrap();
        }
        assert_eq!(live.value_with_progress(|_| std::ops::ControlFlow::Break(())), Err(Error::Cancelled));
        assert_eq!(
            live.value(),
            graph.max_flow(source(), sink(), |edge| *edge.weight()).map(|flow| flow.value())
        );
    }
}

#[test]
fn a_clone_keeps_the_flow_and_goes_its_own_way() {
    let graph = graph_of(3, &[(0, 2, 5u32), (2, 1, 3)]);
    let mut live = graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source(), sink()).unwrap();
    assert_eq!(live.value(), Ok(3));
    let mut fork = live.clone();
    fork.set_capacity(EdgeIndex::new(1), 9).unwrap();
    live.set_capacity(EdgeIndex::new(0), 1).unwrap();
    assert_eq!((live.value(), fork.value(), fork.stats().started), (Ok(1), Ok(5), 1));
}

#[test]
fn a_dense_graph_passes_between_repairs_and_new_starts() {
    let (mut graph, rng) = (Family::named("unit-dense").generate(0.02, 1), &mut SmallRng::seed_from_u64(1));
    let mut live = graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source(), sink()).unwrap();
    let many = graph.edge_count() / 10;
    for (edits, started) in [(0, 1), (9, 1), (many, 2), (0, 2), (many, 3), (9, 4), (9, 4)] {
        for _ in 0..edits {
            let edge = EdgeIndex::new(rng.random_range(0..graph.edge_count()));
            graph[edge] += 1;
            live.set_capacity(edge, graph[edge]).unwrap();
        }
        let expected = graph.max_flow(source(), sink(), |edge| *edge.weight()).unwrap();
        assert!(live.min_cut().unwrap().source_side().eq(expected.min_cut().source_side()));
        assert_eq!((live.value(), live.stats().started), (Ok(expected.value()), started));
    }
}
