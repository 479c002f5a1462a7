//! The work of a maximum flow on one-way networks, where excess can strand or travel far.

use petgraph_balanced_flow::Strategy;
use petgraph_balanced_flow::prelude::*;

use crate::common::families::Builder;
use crate::common::total_work;
use crate::engines::check;

/// Gives `node` a small supply or a small demand.
fn feed_or_drain(b: &mut Builder, node: u32) {
    let (amount, side) = (b.pick(&(1..100)), b.pick(&(0..2)));
    if side == 0 { b.edge(0, node, amount) } else { b.edge(node, 1, amount) }
}

/// Large trees are relabelled often here, but still make progress. A restart would discard them, and take hundreds of scans.
#[test]
#[ignore = "slow"]
fn small_supplies_and_demands_around_a_one_way_tube_take_one_attempt() {
    for seed in 0..3 {
        let graph = Builder::make(seed, |b| {
            let nodes = b.nodes(300_000);
            for node in nodes.clone() {
                for step in [1, 16] {
                    b.edge(node, nodes.start + (node - nodes.start + step) % 300_000, 1_000_000_000);
                }
                feed_or_drain(b, node);
            }
        });
        let work = total_work(&check(&graph, Strategy::Auto));
        assert!(work <= 50 * graph.edge_count() as u64, "{seed}: {work}");
    }
}

/// With flat labels, each node's supply or demand would go round the cycles by itself.
#[test]
#[ignore = "slow"]
fn one_way_cycles_with_ample_capacities_take_a_few_scans() {
    for (side, is_feeder) in [(100, true), (100, false), (300, true), (300, false)] {
        let graph = Builder::make(1, |b| {
            let nodes = b.nodes(side * side);
            let at = |row: u32, column: u32| nodes.start + row % side * side + column % side;
            for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
                let (node, amount) = (at(row, column), b.pick(&(1..100)));
                b.edge(node, at(row + 1, column), 100_000_000);
                b.edge(node, at(row, column + 1), 100_000_000);
                if is_feeder { b.edge(node, 1, amount) } else { b.edge(0, node, amount) }
            }
            if is_feeder {
                b.edge(0, nodes.start, 2_000_000_000)
            } else {
                b.edge(nodes.start, 1, 2_000_000_000)
            }
        });
        let work = total_work(&check(&graph, Strategy::Auto));
        assert!(work <= 5 * graph.edge_count() as u64, "{side}: {work}");
    }
}

/// Detours are short, since streets alternate. But distances to the one drain stay true, and flat labels take nine times the work.
#[test]
fn one_way_streets_drain_to_a_corner_in_a_few_scans() {
    const SIDE: u32 = 200;
    let graph = Builder::make(1, |b| {
        let nodes = b.nodes(SIDE * SIDE);
        for (street, place) in (0..SIDE).flat_map(|street| (1..SIDE).map(move |place| (street, place))) {
            let (from, to) = if street % 2 == 0 { (place - 1, place) } else { (place, place - 1) };
            b.edge(nodes.start + street * SIDE + from, nodes.start + street * SIDE + to, 100_000_000);
            b.edge(nodes.start + to * SIDE + street, nodes.start + from * SIDE + street, 100_000_000);
        }
        for node in nodes.clone() {
            let amount = b.pick(&(1..100));
            b.edge(0, node, amount);
        }
        b.edge(nodes.end - 1, 1, 100_000_000);
    });
    let work = total_work(&check(&graph, Strategy::Auto));
    assert!(work <= 5 * graph.edge_count() as u64, "{work}");
}

/// Stock is made in summer and sold in winter, so many small amounts share the long path of each store.
#[test]
fn small_supplies_travel_a_long_way_together() {
    const DAYS: u32 = 20_000;
    let day = |day: u32| {
        let (store, is_summer) = (2 + day, day < DAYS / 2);
        let trade = if is_summer { (0, store, 1 + day % 7) } else { (store, 1, 1 + day % 7) };
        [trade, (store, store + 1, u32::MAX / 2)]
    };
    let graph = petgraph::graph::DiGraph::<(), u32>::from_edges((0..DAYS).flat_map(day));
    let flow = graph.max_flow(0.into(), 1.into(), |edge| *edge.weight()).unwrap();
    assert!(
        flow.stats().plan().iter().map(|step| step.work).sum::<u64>() < 60 * graph.edge_count() as u64,
        "{:?}",
        flow.stats()
    );
}

/// The totals nearly tie, but much of one lies at the leaves. Moving the other takes ten times the work.
#[test]
fn small_amounts_in_a_one_way_tree_move_towards_the_leaves() {
    for (seed, is_outward) in [(1, true), (1, false), (2, true), (2, false)] {
        let graph = Builder::make(seed, |b| {
            let nodes = b.nodes(60_000);
            for node in nodes.clone().skip(1) {
                let parent = node.saturating_sub(b.pick(&(1..50))).max(nodes.start);
                let (tail, head) = if is_outward { (parent, node) } else { (node, parent) };
                b.edge(tail, head, 1_000_000_000);
                feed_or_drain(b, node);
            }
        });
        let work = total_work(&check(&graph, Strategy::Auto));
        assert!(work <= 4 * graph.edge_count() as u64, "{seed}, {is_outward}: {work}");
    }
}

/// Each deficit that fills leaves a long stretch of stale distances. From exact labels, this takes over 100 scans.
#[test]
fn scattered_supplies_and_demands_on_a_ring_or_a_tube_take_a_few_scans() {
    const NODES: u32 = 40_000;
    for (seed, steps, spacing) in [(1, &[1][..], 150), (2, &[1], 700), (3, &[1, 16], 150), (4, &[1, 16], 700)]
    {
        let graph = Builder::make(seed, |b| {
            let nodes = b.nodes(NODES);
            for node in nodes.clone() {
                for step in steps {
                    b.edge(node, nodes.start + (node - nodes.start + step) % NODES, 1_000_000_000);
                }
                if b.pick(&(0..spacing)) == 0 {
                    feed_or_drain(b, node);
                }
            }
        });
        let work = total_work(&check(&graph, Strategy::Auto));
        assert!(work <= 20 * graph.edge_count() as u64, "{seed}: {work}");
    }
}

/// The last few units wander through the whole graph before they find a deficit, or give up. From exact labels, some seeds take 40 scans.
#[test]
#[ignore = "slow"]
fn the_last_excesses_of_a_small_world_take_a_few_scans() {
    const NODES: u32 = 100_000;
    for seed in 12..16 {
        let graph = Builder::make(seed, |b| {
            let nodes = b.nodes(NODES);
            for _ in 0..5 * NODES {
                let (tail, head) = (b.pick(&nodes), b.pick(&nodes));
                b.edge(tail, head, 1);
            }
            for _ in 0..NODES / 2 {
                let [fed, drained] = [(); 2].map(|()| b.pick(&(0..NODES / 10)));
                b.edge(0, nodes.start + fed, 1);
                b.edge(nodes.end - 1 - drained, 1, 1);
            }
        });
        let work = total_work(&check(&graph, Strategy::Auto));
        assert!(work <= 25 * graph.edge_count() as u64, "{seed}: {work}");
    }
}

/// The cut lies at a random layer, and all before it is stranded. Waiting for an empty label takes some seeds 100 scans.
#[test]
#[ignore = "slow"]
fn what_a_cut_strands_in_deep_layers_is_retired_at_once() {
    const WIDTH: u32 = 300;
    for seed in 0..4 {
        let graph = Builder::make(seed, |b| {
            let nodes = b.nodes(200 * WIDTH);
            for tail in (0..199 * WIDTH).flat_map(|tail| [tail; 3]) {
                let (head, capacity) = ((tail / WIDTH + 1) * WIDTH + b.pick(&(0..WIDTH)), b.pick(&(1..100)));
                b.edge(nodes.start + tail, nodes.start + head, capacity);
            }
            for node in 0..WIDTH {
                b.edge(0, nodes.start + node, 20_000);
                b.edge(nodes.end - 1 - node, 1, 20_000);
            }
        });
        let work = total_work(&check(&graph, Strategy::Auto));
        assert!(work <= 60 * graph.edge_count() as u64, "{seed}: {work}");
    }
}
