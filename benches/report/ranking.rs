//! Ranking against petgraph's greedy order, with and without the same local moves.

use std::collections::BTreeSet;
use std::path::PathBuf;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::algo::{greedy_feedback_arc_set, kosaraju_scc, toposort};
use petgraph::graph::NodeIndex;
use petgraph::visit::{EdgeFiltered, EdgeRef};
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::families::Network;
use crate::games::{SCHEDULES, fitted_model, kendall_tau, win_rates};
use crate::{read, seconds, table};

/// `ranking` makes at most this many over the order that it keeps.
const SWEEPS: usize = 27;

pub fn against_greedy(files: &[PathBuf], seed: u64) {
    table(&[
        "Graph",
        "petgraph's",
        "With moves",
        "By potential",
        "With moves",
        "`ranking`",
        "That / petgraph's",
        "Time / petgraph's",
    ]);
    for (name, graph) in files.iter().map(|path| read(path)) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let feedback: BTreeSet<_> = greedy_feedback_arc_set(&graph).map(|edge| edge.id()).collect();
        let greedy =
            toposort(&EdgeFiltered::from_fn(&graph, |edge| !feedback.contains(&edge.id())), None).unwrap();
        let balance = graph.balancing_potentials().unwrap();
        let key = |node: &NodeIndex| (balance.component(*node), balance.potential(*node));
        let mut by_potential: Vec<NodeIndex> = graph.node_indices().collect();
        by_potential.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());

        let ours = graph.ranking().unwrap().feedback_edges().len();
        println!(
            "| {name} | {} | {} | {} | {} | {ours} | {:.2} | {:.1} |",
            feedback.len(),
            count_after(&graph, greedy, SWEEPS, rng),
            count_after(&graph, by_potential.clone(), 0, rng),
            count_after(&graph, by_potential, SWEEPS, rng),
            ours as f64 / feedback.len().max(1) as f64,
            seconds(5, || graph.ranking()) / seconds(5, || greedy_feedback_arc_set(&graph).count()),
        );
    }
}

/// The edges against `order`, once each sweep has untangled it and moved every node to one of its best places.
fn count_after(graph: &Network, mut order: Vec<NodeIndex>, sweeps: usize, rng: &mut SmallRng) -> usize {
    let mut places = vec![0.0; order.len()];
    let number = |order: &[NodeIndex], places: &mut [f64]| {
        for (place, node) in order.iter().enumerate() {
            places[node.index()] = place as f64;
        }
    };
    number(&order, &mut places);
    for _ in 0..sweeps {
        number(&untangled(graph, &places, rng), &mut places);
        for node in graph.node_indices() {
            places[node.index()] = best_place(graph, node, &places, rng);
        }
        order.sort_by(|a, b| places[a.index()].total_cmp(&places[b.index()]));
        number(&order, &mut places);
    }
    graph
        .edge_references()
        .filter(|edge| places[edge.source().index()] >= places[edge.target().index()])
        .count()
}

/// Sorted by the components that are left without a random half of the backward edges.
fn untangled(graph: &Network, places: &[f64], rng: &mut SmallRng) -> Vec<NodeIndex> {
    let is_forward = |(tail, head): (NodeIndex, NodeIndex)| places[tail.index()] < places[head.index()];
    let keep = |edge, _| (graph.edge_endpoints(edge).is_some_and(is_forward) || rng.random()).then_some(());
    let mut components = kosaraju_scc(&graph.filter_map(|_, _| Some(()), keep));
    for nodes in &mut components {
        nodes.sort_by(|a, b| places[a.index()].total_cmp(&places[b.index()]));
    }
    components.into_iter().rev().flatten().collect()
}

fn best_place(graph: &Network, node: NodeIndex, places: &[f64], rng: &mut SmallRng) -> f64 {
    let mut steps = vec![(-1.0, 0), (places.len() as f64, 0)];
    for (direction, change) in [(Outgoing, 1), (Incoming, -1)] {
        let others = graph.neighbors_directed(node, direction).filter(|&other| other != node);
        steps.extend(others.map(|other| (places[other.index()], change)));
    }
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut cost, mut gaps) = (0, Vec::new());
    for pair in steps.windows(2) {
        cost += pair[0].1;
        if pair[0].0 < pair[1].0 {
            gaps.push((cost, rng.random::<u32>(), pair[0].0..pair[1].0));
        }
    }
    let (_, _, gap) = gaps.into_iter().min_by_key(|gap| (gap.0, gap.1)).unwrap();
    rng.random_range(gap)
}

/// Each τ is the mean of five seasons.
pub fn against_a_fitted_model(seed: u64) {
    table(&["Players", "Games", "`scores`", "Fitted model", "`ranking`", "Win rate"]);
    for schedule in SCHEDULES {
        let mut taus = [0.0; 4];
        for games in (seed..seed + 5).map(|seed| schedule.play(seed)) {
            let scores = games.scores().unwrap().iter().map(|(_, score)| score).collect();
            let ranking = games.ranking().unwrap();
            let by_rank =
                games.node_indices().map(|player| -(ranking.rank(player).unwrap() as f64)).collect();
            for (sum, estimates) in
                taus.iter_mut().zip([scores, fitted_model(&games), by_rank, win_rates(&games)])
            {
                *sum += kendall_tau(&estimates) / 5.0;
            }
        }
        let cells = taus.map(|tau| format!("{tau:.3}")).join(" | ");
        println!("| {} {} | {} | {cells} |", schedule.players, schedule.name, schedule.games);
    }
}
