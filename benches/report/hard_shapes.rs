//! How the time grows on shapes that invite quadratic work.

use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::growth::strides;
use crate::{seconds, table};

type Edges = Vec<(u32, u32, u64)>;
/// The seconds of one call on about this many edges.
type Case = fn(u32, &mut SmallRng) -> f64;

const CASES: [(&str, u32, Case); 6] = [
    ("`node_connectivity`, band closed to a ring", 400_000, |edges, rng| ring_band(edges, false, rng)),
    ("The same, shuffled", 400_000, |edges, rng| ring_band(edges, true, rng)),
    ("`gomory_hu_tree`, wheel", 1_000_000, wheel),
    ("`max_flow`, supply chain over time", 1_000_000, |edges, rng| flow(supply_chain(edges, rng))),
    ("`max_flow`, water mains", 1_000_000, |edges, rng| flow(water_mains(edges, rng))),
    ("`max_flow`, shuffled path with every node fed", 1_000_000, |edges, rng| flow(fed_path(edges, rng))),
];

fn ring_band(edges: u32, is_shuffled: bool, rng: &mut SmallRng) -> f64 {
    let mut names: Vec<u32> = (0..edges / 4).collect();
    if is_shuffled {
        names.shuffle(rng);
    }
    let pairs = strides(edges / 4, &[1, 2, 3, 4], true).into_iter();
    let band = UnGraph::<(), ()>::from_edges(pairs.map(|(u, v)| (names[u as usize], names[v as usize])));
    seconds(3, || band.node_connectivity().unwrap())
}

fn wheel(edges: u32, rng: &mut SmallRng) -> f64 {
    let rim = edges / 2;
    let pairs = (0..rim).flat_map(|node| [(rim, node), (node, (node + 1) % rim)]);
    let wheel = UnGraph::<(), u64>::from_edges(pairs.map(|(u, v)| (u, v, rng.random_range(1..1000))));
    seconds(3, || wheel.gomory_hu_tree(|edge| *edge.weight()).unwrap())
}

/// From node 0 to node 1.
fn flow(edges: Edges) -> f64 {
    let graph = DiGraph::<(), u64>::from_edges(edges);
    seconds(3, || graph.max_flow(NodeIndex::new(0), NodeIndex::new(1), |edge| *edge.weight()).unwrap())
}

/// Each day, 10 plants ship to 20 stores and those to 40 shops. Plants and stores can keep their stock.
fn supply_chain(edges: u32, rng: &mut SmallRng) -> Edges {
    let mut list = Vec::new();
    for day in 0..edges / 200 {
        let site = |site: u32, days_later: u32| 2 + (day + days_later) * 70 + site;
        list.extend((0..10).map(|plant| (0, site(plant, 0), rng.random_range(0..400))));
        list.extend((0..30).map(|own| (site(own, 0), site(own, 1), 2000)));
        for (receivers, senders) in [(10..30, 0..10), (30..70, 10..30)] {
            for receiver in receivers.flat_map(|receiver| [receiver; 2]) {
                let sender = site(rng.random_range(senders.clone()), 0);
                list.push((sender, site(receiver, rng.random_range(1..4)), rng.random_range(50..200)));
            }
        }
        list.extend((30..70).map(|shop| (site(shop, 0), 1, rng.random_range(0..100))));
    }
    list
}

/// A long tree of two-way pipes with a few loops. Every node draws water, and one in 500 is a well.
fn water_mains(edges: u32, rng: &mut SmallRng) -> Edges {
    let mut list = Vec::new();
    for node in 3..edges * 3 / 10 {
        for _ in 0..if rng.random_bool(0.15) { 2 } else { 1 } {
            let (other, width) =
                (node.saturating_sub(rng.random_range(1..40)).max(2), rng.random_range(50..5000));
            list.extend([(node, other, width), (other, node, width)]);
        }
        list.push(if node % 500 == 0 { (0, node, 5000) } else { (node, 1, rng.random_range(1..20)) });
    }
    list
}

fn fed_path(edges: u32, rng: &mut SmallRng) -> Edges {
    let mut names: Vec<u32> = (2..edges / 2).collect();
    names.shuffle(rng);
    names.push(1);
    let links = |pair: &[u32]| [(pair[0], pair[1], 1 << 40), (0, pair[0], rng.random_range(1..100))];
    names.windows(2).flat_map(links).collect()
}

pub fn growth(seed: u64) {
    table(&["Case", "Edges", "Seconds", "Growth from a tenth"]);
    for (name, edges, case) in CASES {
        let [small, large] = [edges / 10, edges].map(|edges| case(edges, &mut SmallRng::seed_from_u64(seed)));
        println!("| {name} | {edges} | {large:.2} | {:.0} |", large / small);
    }
}
