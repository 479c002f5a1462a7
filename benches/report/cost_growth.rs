//! How the time of a minimum-cost flow grows on plain shapes with an amount at every node.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph_balanced_flow::Role;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::growth::{Shape, strides};
use crate::{seconds, table};

const SHAPES: [(&str, Shape); 7] = [
    ("tree", |links, rng| (1..links).map(|node| (rng.random_range(0..node), node)).collect()),
    ("star", |links, _| (1..links).map(|node| (0, node)).collect()),
    ("path", |links, _| strides(links, &[1], false)),
    ("4 depots", |links, _| (16..links).map(|link| (link % 4, link / 4)).collect()),
    ("ring", |links, _| strides(links, &[1], true)),
    ("band", |links, _| strides(links / 3, &[1, 2, 3], false)),
    ("grid", |links, _| strides(links / 2, &[1, (links / 2).isqrt()], false)),
];

/// Links are two-way and unlimited. With a surplus, one node has a unit too many, and supplies are limits.
fn timed(shape: Shape, edges: u32, has_surplus: bool, seed: u64) -> f64 {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let both_ways = shape(edges / 2, rng).into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
    let graph =
        DiGraph::<(), i64>::from_edges(both_ways.map(|(tail, head)| (tail, head, rng.random_range(1..=100))));
    let mut supplies: Vec<i64> = (1..graph.node_count()).map(|_| rng.random_range(-10..=10)).collect();
    supplies.push(-supplies.iter().sum::<i64>());
    *supplies.iter_mut().find(|supply| **supply > 0).unwrap() += i64::from(has_surplus);
    let role = |node: NodeIndex| match supplies[node.index()] {
        supply @ 0.. => Role::Supply(supply),
        demand => Role::Demand(-demand),
    };
    seconds(3, || {
        let solver = if has_surplus { graph.cost_solver().supplies_as_limits() } else { graph.cost_solver() };
        solver.min_cost_flow(|_| 0..=i64::MAX, |edge| *edge.weight(), role).unwrap().flow().unwrap().cost()
    })
}

pub fn on_plain_shapes(seed: u64) {
    table(&["Shape", "Seconds at a million edges", "Growth from a tenth", "With a surplus", "Growth"]);
    for (name, shape) in SHAPES {
        let cells = [false, true].map(|has_surplus| {
            let [small, large] = [100_000, 1_000_000].map(|edges| timed(shape, edges, has_surplus, seed));
            format!("{large:.2} | {:.0}", large / small)
        });
        println!("| {name} | {} |", cells.join(" | "));
    }
}
