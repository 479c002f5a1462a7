//! The auction, beside the oracle and the simplex.

use petgraph::Directed;
use petgraph_balanced_flow::CostEngine;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::{Link, Network, oracle, proven};
use crate::common::graph_of;

/// Costs are random, nearly all equal, products or distances. Products make the rows fight over the same columns.
fn table(rng: &mut SmallRng, [rows, columns]: [u32; 2], density: f64, kind: u32) -> Network<Directed> {
    let places: Vec<i128> = (0..rows + columns).map(|_| rng.random_range(0..1000)).collect();
    let mut edges = Vec::new();
    for (row, column) in (0..rows).flat_map(|row| (rows..rows + columns).map(move |column| (row, column))) {
        let (one, other) = (places[row as usize], places[column as usize]);
        let cost =
            [rng.random_range(-1000..1000) << 50, rng.random_range(0..2), one * other, (one - other).abs()];
        if rng.random_bool(density) {
            edges.push((
                row,
                column,
                Link { lower: 0, upper: rng.random_range(3..5), cost: cost[kind as usize % 4] },
            ));
        }
    }
    if rng.random() {
        edges.shuffle(rng);
    }
    graph_of(rows + columns, &edges)
}

#[test]
fn flows_of_that_shape_go_to_the_auction() {
    let rng = &mut SmallRng::seed_from_u64(1);
    for round in 0..200 {
        let (side, density) = if round < 192 {
            (rng.random_range(1..9), 0.6)
        } else {
            (200, [0.05, 1.0][round as usize / 4 % 2])
        };
        let graph = table(rng, [side; 2], density, round);
        let supplies = [3, -3].map(|amount| vec![amount; side as usize]).concat();
        let found = proven(&graph, &supplies);
        assert!(
            found.is_none_or(|(_, stats)| stats.auction_work > 0 && (stats.pivots == 0 || round % 4 > 0))
        );
        match side {
            200 => assert!(found.is_some()),
            _ => assert_eq!(found.map(|(cost, _)| cost), oracle(&graph, &supplies)),
        }
    }
}

#[test]
fn rectangular_and_imperfect_matchings_go_to_the_auction() {
    let rng = &mut SmallRng::seed_from_u64(1);
    for (sides, density) in [([60, 64], 1.0), ([150, 50], 1.0), ([400, 400], 0.005), ([300, 310], 0.02)] {
        for kind in 0..4 {
            let graph = table(rng, sides, density, kind);
            let [simplex, auction, hungarian] =
                [CostEngine::Simplex, CostEngine::Auction, CostEngine::Hungarian].map(|engine| {
                    let (solver, is_left) = (
                        || graph.cost_solver().engine(engine),
                        |node: petgraph::graph::NodeIndex| node.index() < sides[0] as usize,
                    );
                    let largest = solver().min_cost_matching(is_left, |edge| edge.weight().cost).unwrap();
                    let paying =
                        solver().min_cost_matching_of_any_size(is_left, |edge| -edge.weight().cost).unwrap();
                    assert_eq!([largest.stats().engine, paying.stats().engine], [engine; 2]);
                    assert!(
                        largest.stats().auction_work < 300 * graph.edge_count() as u64,
                        "{:?}",
                        largest.stats()
                    );
                    (largest.len(), largest.cost(), paying.cost())
                });
            assert_eq!([auction, hungarian], [simplex; 2]);
        }
    }
}

/// Trackers give one large cost to all pairs that lie far apart. An auction would fight over those in every phase.
#[test]
fn a_dense_table_of_ties_goes_to_the_hungarian_method() {
    let rng = &mut SmallRng::seed_from_u64(1);
    let mut graph = table(rng, [300; 2], 1.0, 0);
    graph
        .edge_weights_mut()
        .for_each(|link| link.cost = if rng.random_bool(0.005) { link.cost } else { 1 << 70 });
    let (_, stats) = proven(&graph, &[[3; 300], [-3; 300]].concat()).unwrap();
    assert_eq!(stats.engine, CostEngine::Hungarian);
    assert!(stats.auction_work + stats.hungarian_work < 11 * graph.edge_count() as u64, "{stats:?}");
}
