//! A graph that stays live: nodes that come and go, restarts, and an imagined opponent.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use petgraph::graphmap::DiGraphMap;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, most_one_sided_cut};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::common::graph_of;
use crate::common::updates::{MODELS, Stream};

#[test]
fn small_rings_of_uneven_weights_are_balanced_wherever_a_new_call_does_that() {
    let rng = &mut SmallRng::seed_from_u64(1);
    let ring = |weights: &[f64]| {
        (0..).zip(weights).map(|(u, &weight)| (u, (u + 1) % weights.len() as u32, weight)).collect::<Vec<_>>()
    };
    let chords = vec![(0, 1, 1.0), (1, 2, 2.0), (2, 3, 8188.0), (3, 0, 956.0), (0, 3, 5.0)];
    let mut cases = vec![(2.0, ring(&[8.0, 945549.0, 11.0, 763756.0, 1757.0, 7917.0])), (4.0, chords)];
    for size in (3..9).cycle().take(3000) {
        let weights: Vec<f64> = (0..size).map(|_| 10f64.powf(rng.random_range(0.0..6.0))).collect();
        cases.push(([2.0, 4.0][rng.random_range(0..2)], ring(&weights)));
    }
    for (target, edges) in cases {
        let live =
            graph_of(8, &edges).balancer().base_weights(|edge| *edge.weight()).imbalance(target).dynamic();
        assert!(live.and_then(|mut live| live.rebalance()).is_ok_and(|proven| proven <= target), "{edges:?}");
    }
}

#[test]
fn nodes_come_and_go_and_weights_change() {
    for seed in 0..20 {
        let (rng, has_opponent) = (&mut SmallRng::seed_from_u64(seed), seed % 2 == 1);
        let mut graph = DiGraphMap::<u8, f64>::from_edges([(0, 1, 1.0), (1, 0, 1.0), (1, 1, 1.0)]);
        let balancer = graph.balancer();
        let mut live =
            if has_opponent { balancer.imagined_opponent(0.1) } else { balancer }.dynamic().unwrap();
        let mut keys: BTreeMap<(u8, u8), _> =
            graph.all_edges().map(|(u, v, _)| ((u, v), live.key((u, v)).unwrap())).collect();
        for _ in 0..200 {
            let (u, v, base) = (
                rng.random_range(0..12),
                rng.random_range(0..12),
                [0.0, 1.0, 2.0, 50.0][rng.random_range(0..4)],
            );
            if rng.random_bool(0.1) {
                assert_eq!(live.remove_node(u).is_ok(), graph.remove_node(u));
                keys.retain(|&(tail, head), key| {
                    (tail != u && head != u) || live.base_weight(*key).is_some()
                });
            } else if graph.add_edge(u, v, base).is_some() {
                live.set_base_weight(keys[&(u, v)], base).unwrap();
            } else {
                [u, v].into_iter().for_each(|node| live.insert_node(node).unwrap());
                keys.insert((u, v), live.insert_edge(u, v, base).unwrap());
            }
            let proven = live.rebalance().unwrap();
            assert!(
                keys.iter().all(|(&(u, v), &key)| live.base_weight(key) == graph.edge_weight(u, v).copied()
                    && live.endpoints(key) == Some((u, v)))
            );
            assert_eq!(
                (live.edges().count(), live.potentials().count()),
                (graph.edge_count(), graph.node_count())
            );
            let fresh = graph.balancer().base_weights(|(_, _, &base)| base).run().unwrap();
            assert_eq!(live.component_count(), fresh.component_count());

            let mut weighted = DiGraphMap::<u8, f64>::new();
            for (u, v, _) in graph.all_edges().filter(|edge| *edge.2 > 0.0) {
                assert!(live.component(u) <= live.component(v));
                assert_eq!(
                    live.weight(keys[&(u, v)]).is_some(),
                    has_opponent || fresh.weight((u, v)).is_some()
                );
                weighted.add_edge(u, v, live.weight(keys[&(u, v)]).unwrap_or(0.0));
            }
            for (node, potential) in live.potentials().filter(|_| has_opponent) {
                weighted.add_edge(99, node, 0.1 / (1.0 + potential.max(0.0)));
                weighted.add_edge(node, 99, 0.1 / (1.0 + (-potential).max(0.0)));
            }
            assert!(
                most_one_sided_cut(&weighted, |edge| *edge.2)
                    .unwrap()
                    .is_none_or(|cut| cut.ratio() <= proven)
            );
        }
    }
}

#[test]
fn components_split_and_merge_without_passes() {
    let mut stream = Stream::new(MODELS[4], 3000, 1);
    let mut live = stream.graph().balancer().imbalance(4.0).dynamic().unwrap();
    let (mut count, mut changes) = (live.component_count(), 0);
    for _ in 0..400 {
        stream.update(&mut live);
        live.rebalance().unwrap();
        changes += u64::from(std::mem::replace(&mut count, live.component_count()) != count);
    }
    assert!(changes > 40 && 10 * live.stats().component_passes < changes, "{changes}: {:?}", live.stats());
}

#[test]
fn stored_potentials_do_not_move_and_poor_ones_are_mended() {
    let mut stream = Stream::new(MODELS[2], 500, 1);
    let graph = stream.graph();
    for has_opponent in [false, true] {
        let balancer =
            || if has_opponent { graph.balancer().imagined_opponent(0.02) } else { graph.balancer() };
        let first = balancer().imbalance(1.8).run().unwrap();
        let from_first = || balancer().start_from(|node| first.potential(node).unwrap());
        assert!(from_first().run().unwrap().potentials().eq(first.potentials()));
        let mut live = from_first().dynamic().unwrap();
        live.rebalance().unwrap();
        assert!(live.potentials().eq(first.potentials()));
        for scale in [1.0, 1e27] {
            let poor = || balancer().start_from(move |node| scale * (node.index() % 7) as f64);
            assert!(
                poor().run().unwrap().imbalance() <= 2.0
                    && poor().dynamic().unwrap().rebalance().unwrap() <= 2.0
            );
        }
    }
    assert!(matches!(graph.balancer().start_from(|_| f64::NAN).run(), Err(Error::InvalidArgument { .. })));
}

#[test]
fn an_opponent_gives_every_edge_a_weight() {
    let chain = DiGraphMap::<char, ()>::from_edges([('a', 'b'), ('b', 'c'), ('c', 'b')]);
    let [plain, joined] =
        [chain.balancer(), chain.balancer().imagined_opponent(0.02)].map(|balancer| balancer.run().unwrap());
    assert_eq!([&plain, &joined].map(|balance| balance.to_graph().edge_count()), [2, 3]);
    assert!(joined.edges_between_components().eq([('a', 'b')]) && joined.weight(('a', 'b')) < Some(0.1));
    assert!(joined.potential('a') < Some(0.0) && joined.potential('b') > Some(0.0));
    assert!(joined.to_graph().edge_weights().copied().eq(joined.weights().map(|(_, weight)| weight)));
}

#[test]
fn no_edge_of_weight_zero_stands_in_for_another_in_a_sample() {
    let edges = [(0, 1, 1u32), (1, 0, 1), (0, 2, 0), (1, 2, 1), (2, 3, 0)];
    let graph = petgraph::Graph::<(), u32>::from_edges(edges);
    let mut live = graph.balancer().base_weights(|edge| *edge.weight()).dynamic().unwrap();
    let sample = live.sample().unwrap();
    assert!(sample.iter().map(|&key| live.base_weight(key)).eq([1.0, 1.0, 1.0, 0.0].map(Some)));
}

/// A cycle of the multilevel balancer takes dozens of passes over the edges.
#[test]
fn the_callback_is_called_many_times_within_a_cycle() {
    let (graph, mut calls) = (Stream::new(MODELS[3], 20_000, 1).graph(), 0);
    let count = |progress: petgraph_balanced_flow::Progress| {
        calls += u32::from(progress.done == 0);
        if progress.done == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    assert_eq!(graph.balancer().on_progress(count).dynamic().err(), Some(Error::Cancelled));
    assert!(calls > 50, "{calls}");
}

#[test]
fn a_growing_chain_costs_the_same_for_each_node() {
    let mut live = DiGraphMap::<u32, ()>::from_edges([(1, 0), (0, 1)]).balancer().dynamic().unwrap();
    for node in 2..2000 {
        live.insert_node(node).and(live.insert_edge(node - 1, node, 1.0)).and(live.rebalance()).unwrap();
    }
    assert!(live.stats().work.edges_touched < 50 * 2000, "{:?}", live.stats());
}

#[test]
fn a_new_node_does_not_inherit_a_potential() {
    let mut live = DiGraphMap::<char, ()>::from_edges([('a', 'b')])
        .balancer()
        .imagined_opponent(0.02)
        .dynamic()
        .unwrap();
    live.remove_node('b').and(live.insert_node('c')).unwrap();
    assert!(live.potential('c').unwrap().abs() < 1e-9);
}
