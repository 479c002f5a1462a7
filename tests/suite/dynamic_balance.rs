//! Balancing weights under updates.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use crate::common::graph_of;
use crate::common::updates::{Live, MODELS, Stream};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex, UnGraph};
use petgraph::visit::{Dfs, Walker};
use petgraph_balanced_flow::dynamic::EdgeKey;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, most_one_sided_cut};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

fn subgraph(live: &Live, node_count: u32, keys: impl IntoIterator<Item = EdgeKey>) -> DiGraph<(), EdgeKey> {
    let edge = |key| live.endpoints(key).map(|(u, v)| (u.index() as u32, v.index() as u32, key)).unwrap();
    graph_of(node_count, &keys.into_iter().map(edge).collect::<Vec<_>>())
}

/// Checks that just the edges inside components have weights, that those follow the potentials, and that no cut is
/// beyond `proven`. Returns the number of components.
fn assert_balanced(live: &Live, node_count: u32, base: impl Fn(EdgeKey) -> f64, proven: f64) -> usize {
    let mut graph = subgraph(live, node_count, live.edges());
    let components = kosaraju_scc(&graph);
    let mut component_of = vec![0; node_count as usize];
    for (number, nodes) in components.iter().enumerate() {
        nodes.iter().for_each(|node| component_of[node.index()] = number);
    }
    for key in live.edges() {
        let (u, v) = live.endpoints(key).unwrap();
        assert_eq!(live.weight(key).is_some(), component_of[u.index()] == component_of[v.index()]);
        if let Some(weight) = live.weight(key) {
            let climb = (live.potential(v).unwrap() - live.potential(u).unwrap()).max(0.0);
            assert!(
                (weight * (1.0 + climb) / base(key) - 1.0).abs() < 1e-6,
                "{weight} for a climb of {climb}"
            );
        }
    }
    graph.retain_edges(|graph, edge| live.weight(graph[edge]).is_some());
    let worst = most_one_sided_cut(&graph, |edge| live.weight(*edge.weight()).unwrap()).unwrap();
    let ratio = worst.map_or(1.0, |cut| cut.ratio());
    assert!(ratio <= proven, "a cut of {ratio} against a bound of {proven}");
    components.len()
}

#[test]
fn the_bound_holds_while_components_split_and_merge() {
    let (mut splits, mut merges) = (0, 0);
    for seed in 0..30 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (target, digits) = ([1.2, 2.0, 4.0][seed as usize % 3], [0.0, 3.0][seed as usize % 2]);
        let mut node_count = rng.random_range(2..40);
        let mut live = graph_of::<()>(node_count, &[]).balancer().imbalance(target).dynamic().unwrap();
        let (mut bases, mut components) = (BTreeMap::new(), node_count as usize);
        for _ in 0..400 {
            // Near two edges a node, the components keep changing.
            let is_crowded = bases.len() > rng.random_range(node_count..3 * node_count) as usize;
            let some_key = bases.keys().copied().nth(rng.random_range(0..=bases.len()));
            match (rng.random_range(0..60), some_key) {
                (0, _) => {
                    live.insert_node(node_count.into()).unwrap();
                    (node_count, components) = (node_count + 1, components + 1);
                }
                (1..20, Some(key)) => live.reverse_edge(key).unwrap(),
                (_, Some(key)) if is_crowded => {
                    live.remove_edge(key).unwrap();
                    bases.remove(&key);
                }
                _ => {
                    let [u, v] = [(); 2].map(|()| rng.random_range(0..node_count).into());
                    let base = 10f64.powf(rng.random_range(-digits..=digits));
                    bases.insert(live.insert_edge(u, v, base).unwrap(), base);
                }
            }
            if rng.random_bool(0.7) {
                let proven = live.rebalance().unwrap();
                assert!(proven <= target);
                let now = assert_balanced(&live, node_count, |key| bases[&key], proven);
                splits += usize::from(now > components);
                merges += usize::from(now < components);
                components = now;
            }
        }
    }
    assert!(splits > 500 && merges > 500, "{splits} splits and {merges} merges");
}

#[test]
#[ignore = "slow"]
fn the_bound_holds_after_long_streams() {
    for (model, seed) in MODELS.into_iter().zip(1..) {
        let mut stream = Stream::new(model, 1000, seed);
        let mut live = stream.graph().balancer().imbalance(4.0).dynamic().unwrap();
        for step in 1..=1500 {
            stream.update(&mut live);
            let proven = live.rebalance().unwrap();
            assert!(proven <= 4.0);
            if step % 250 == 0 {
                assert_balanced(&live, 1000, |_| 1.0, proven);
            }
        }
    }
}

/// No single node shows that the cut between the clusters has tipped.
#[test]
fn a_cut_between_clusters_is_mended_as_its_edges_turn() {
    let rng = &mut SmallRng::seed_from_u64(1);
    let across = (0..200).map(|node| if node % 2 == 0 { (node, node + 300) } else { (node + 300, node) });
    let inside = (0..12_000).map(|edge| (edge % 600, edge % 600 / 300 * 300 + rng.random_range(0..300)));
    let mut live = DiGraph::<(), ()>::from_edges(across.chain(inside)).balancer().dynamic().unwrap();
    for edge in (1..199).step_by(2) {
        live.reverse_edge(live.key(EdgeIndex::new(edge)).unwrap()).unwrap();
        let proven = live.rebalance().unwrap();
        assert_balanced(&live, 600, |_| 1.0, proven);
    }
    let stats = live.stats();
    assert!(stats.toggles > stats.batch_toggles && stats.batches <= 3, "{stats:?}");
}

#[test]
fn an_update_of_a_clustered_graph_costs_far_less_than_a_start() {
    for (model, seed) in MODELS.into_iter().take(3).zip(1..) {
        let mut stream = Stream::new(model, 10_000, seed);
        let mut live = stream.graph().balancer().imbalance(4.0).dynamic().unwrap();
        let before = live.stats().work.edges_touched;
        for _ in 0..1000 {
            stream.update(&mut live);
            live.rebalance().unwrap();
        }
        let per_update = (live.stats().work.edges_touched - before) / 1000;
        assert!(300 * per_update < before, "{}: {per_update} after {before}", model.name);
    }
}

/// Cliques in a row. All edges lead back from each to the one before, and one leads on.
fn one_way_cliques(count: u32, size: u32) -> DiGraph<(), ()> {
    let heads = |tail: u32| (tail / size).saturating_sub(1) * size..(tail / size + 1) * size;
    let back = (0..count * size).flat_map(|tail| heads(tail).map(move |head| (tail, head)));
    DiGraph::from_edges(back.chain((1..count).map(|clique| ((clique - 1) * size, clique * size))))
}

/// An even sample would mostly lack the single edges that lead on, and need a repair for each.
#[test]
fn a_small_sample_keeps_reachability_by_its_weights() {
    let graph = one_way_cliques(20, 100);
    let mut live = graph.balancer().imbalance(4.0).dynamic().unwrap();
    let onward = live.key(EdgeIndex::new(graph.edge_count() - 1)).unwrap();
    for step in 0..4 {
        // This splits the last clique off, and then joins it again.
        live.reverse_edge(onward).unwrap();
        let kept = live.sample().unwrap();
        assert!(5 * kept.len() < graph.edge_count(), "{} edges", kept.len());
        let sample = subgraph(&live, 2000, kept);
        assert_eq!(kosaraju_scc(&sample).len(), 2 - step % 2);
        assert_eq!(Dfs::new(&sample, 1999.into()).iter(&sample).count(), 2000);
    }
    assert!(live.stats().repaired_edges <= 8, "{:?}", live.stats());
}

#[test]
fn samples_keep_reachability_under_updates() {
    for (model, seed) in MODELS.into_iter().zip(1..) {
        let mut stream = Stream::new(model, 400, seed);
        let mut live = stream.graph().balancer().dynamic().unwrap();
        for _ in 0..4 {
            (0..200).for_each(|_| stream.update(&mut live));
            let kept = live.sample().unwrap();
            let [sample, whole] = [kept, live.edges().collect()].map(|keys| subgraph(&live, 400, keys));
            for node in whole.node_indices() {
                let reach = |graph| Dfs::new(graph, node).iter(graph).count();
                assert_eq!(reach(&sample), reach(&whole), "{}", model.name);
            }
        }
    }
}

#[test]
fn a_seed_fixes_the_samples_and_a_clone_goes_its_own_way() {
    let graph = one_way_cliques(2, 100);
    let start = |seed| graph.balancer().seed(seed).dynamic().unwrap();
    let (mut live, expected) = (start(1), start(1).sample().unwrap());
    let mut clone = live.clone();
    let other_thread = std::thread::spawn(move || {
        clone.remove_edge(clone.key(EdgeIndex::new(1)).unwrap()).unwrap();
        clone.sample().unwrap()
    });
    assert!(!other_thread.join().unwrap().contains(&live.key(EdgeIndex::new(1)).unwrap()));
    assert_eq!(live.sample().unwrap(), expected);
    assert_ne!(live.sample().unwrap(), expected);
    assert_ne!(start(2).sample().unwrap(), expected);
}

#[test]
fn a_refused_update_changes_nothing() {
    let graph = DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0), (0, 2)]);
    let mut live = graph.balancer().dynamic().unwrap();
    let (a, b, absent) = (NodeIndex::new(0), NodeIndex::new(1), NodeIndex::new(3));
    let stale = live.key(EdgeIndex::new(3)).unwrap();
    live.remove_edge(stale).unwrap();
    // The new edge takes the place of the old one, but not its key.
    assert_ne!(live.insert_edge(b, a, 2.0).unwrap(), stale);
    live.rebalance().unwrap();
    let state = |live: &Live| {
        live.edges().map(|key| (key, live.endpoints(key), live.weight(key))).collect::<Vec<_>>()
    };
    let before = state(&live);

    assert!(matches!(live.remove_edge(stale), Err(Error::InvalidArgument { .. })));
    assert!(matches!(live.reverse_edge(stale), Err(Error::InvalidArgument { .. })));
    assert_eq!((live.key(EdgeIndex::new(3)), live.weight(stale), live.potential(absent)), (None, None, None));
    assert_eq!(live.insert_edge(a, absent, 1.0), Err(Error::NodeNotFound));
    for base in [-1.0, f64::NAN, f64::INFINITY, 1e31, 1e-31] {
        assert!(matches!(live.insert_edge(a, b, base), Err(Error::InvalidArgument { .. })), "{base}");
    }
    live.rebalance().unwrap();
    assert_eq!(state(&live), before);
}

#[test]
fn a_cancelled_call_leaves_a_state_to_go_on_from() {
    let mut stream = Stream::new(MODELS[1], 1000, 1);
    let mut live = stream.graph().balancer().imbalance(1.5).dynamic().unwrap();
    let mut cancelled = 0;
    for steps in 0..40 {
        (0..10 * steps).for_each(|_| stream.update(&mut live));
        let mut left = 0..steps;
        let outcome = live.rebalance_with_progress(|_| {
            left.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        });
        cancelled += usize::from(outcome == Err(Error::Cancelled));
        let proven = live.rebalance().unwrap();
        assert_balanced(&live, 1000, |_| 1.0, proven);
    }
    assert!(cancelled > 20, "{cancelled}");
    assert_eq!(live.sample_with_progress(|_| ControlFlow::Break(())), Err(Error::Cancelled));
}

/// Only on a large graph do reports come from the middle of a pass.
#[test]
#[ignore = "slow"]
fn a_call_cancelled_within_a_pass_leaves_a_state_to_go_on_from() {
    let mut stream = Stream::new(MODELS[3], 15_000, 1);
    let mut stale = stream.graph().balancer().imbalance(2.0).dynamic().unwrap();
    (0..150_000).for_each(|_| stream.update(&mut stale));
    for steps in (0..).step_by(3) {
        let (mut live, mut left, mut last) = (stale.clone(), 0..steps, None);
        let outcome = live.rebalance_with_progress(|progress| {
            let is_repeat = last.replace(progress) == Some(progress);
            if is_repeat && left.next().is_none() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let proven = live.rebalance().unwrap();
        assert_balanced(&live, 15_000, |_| 1.0, proven);
        if outcome.is_ok() {
            return assert!(steps > 20, "{steps}");
        }
    }
}

#[test]
fn an_undirected_graph_is_always_balanced() {
    let pairs = (0..200).flat_map(|u| (0..u).map(move |v| (u, v)));
    let graph = UnGraph::<(), ()>::from_edges(pairs);
    let mut live = graph.balancer().dynamic().unwrap();
    live.insert_node(200.into()).unwrap();
    let bridge = live.insert_edge(0.into(), 200.into(), 0.5).unwrap();
    assert_eq!((live.rebalance(), live.weight(bridge)), (Ok(1.0), Some(0.5)));
    let kept = live.sample().unwrap();
    assert!(kept.contains(&bridge) && 4 * kept.len() < graph.edge_count(), "{} edges", kept.len());
    assert_eq!(petgraph::algo::connected_components(&subgraph(&live, 201, kept)), 1);
}
