//! From edges to an order.

use petgraph::unionfind::UnionFind;

use super::greedy::{self, Priority};
use super::minimal::{put_back, spread};
use super::moves::Mover;
use super::net::Net;
use crate::balance::rough_potentials;
use crate::error::Error;
use crate::graph::{Components, Ends};
use crate::progress::{Monitor, Stage};

/// Both first orders get this many sweeps before one is chosen, since the better one often looks worse at first.
const TRIAL_SWEEPS: u64 = 3;
/// Sweeps then go on until several in a row turn less than this share of the backward weight.
const LEAST_GAIN: f64 = 0.001;
const PATIENCE: u32 = 3;
const MOST_SWEEPS: u64 = 24;

/// What ranking did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct RankingStats {
    /// The nodes on cycles, once opposite edges have cancelled, whose order began as that of their potentials.
    pub nodes_by_potential: usize,
    /// Those whose order began as a greedy one, since that did better in their component. Potentials say little
    /// where each node has about as much weight in as out.
    pub nodes_by_degree: usize,
    /// Sweeps that moved each node to its best place.
    pub sweeps: u64,
}

pub(super) struct Order {
    /// All indices, from first to last.
    pub nodes: Vec<u32>,
    /// In order.
    pub feedback: Vec<u32>,
    pub stats: RankingStats,
}

pub(super) fn of_directed(
    node_count: usize,
    ends: &[Ends],
    weights: &[f64],
    monitor: &mut Monitor<'_>,
) -> Result<Order, Error> {
    let net = Net::new(node_count, ends, weights);
    let mut stats = RankingStats::default();
    let places = place(&net, &mut stats, monitor)?;

    // Edges of weight 0 make no net arcs, but point forwards too where they lie on no cycle.
    let components = Components::of_list(node_count, ends, true);
    let mut nodes: Vec<u32> = (0..node_count as u32).collect();
    nodes.sort_by_cached_key(|&node| {
        (!components.of(node), !net.components.of(node), places[node as usize] as u32)
    });
    put_back(&mut nodes, ends, weights, &components, monitor)?;
    let places = spread(&nodes);
    let backward =
        (0..).zip(ends).filter(|(_, ends)| places[ends.tail as usize] >= places[ends.head as usize]);
    Ok(Order { nodes, feedback: backward.map(|(edge, _)| edge).collect(), stats })
}

/// Each node's place within its net component, as a whole number.
fn place(net: &Net, stats: &mut RankingStats, monitor: &mut Monitor<'_>) -> Result<Vec<f64>, Error> {
    let potentials = rough_potentials(&net.ends, &net.weights, &net.components, monitor)?;
    let [mut best, mut rival] = [Priority::LowestPotential(&potentials), Priority::LargestOutflow]
        .map(|rule| Mover::new(net, greedy::places(net, rule)));
    let mut sweep = |mover: &mut Mover<'_>| {
        monitor.report(Stage::Ranking, stats.sweeps, Some(2 * TRIAL_SWEEPS + MOST_SWEEPS))?;
        stats.sweeps += 1;
        Ok::<f64, Error>(mover.sweep())
    };
    for _ in 0..TRIAL_SWEEPS {
        sweep(&mut best)?;
        sweep(&mut rival)?;
    }
    let [costs, rival_costs] = [&best, &rival].map(|mover| net.backward_weights(&mover.places));
    let is_rival_better = |node: u32| {
        let component = net.components.of(node) as usize;
        rival_costs[component] < costs[component]
    };
    for node in net.nodes().filter(|&node| is_rival_better(node)) {
        best.places[node as usize] = rival.places[node as usize];
    }

    let least_gain = LEAST_GAIN * net.backward_weights(&best.places).iter().sum::<f64>();
    let mut idle_sweeps = 0;
    for _ in 0..MOST_SWEEPS {
        idle_sweeps = if sweep(&mut best)? > least_gain { 0 } else { idle_sweeps + 1 };
        if idle_sweeps == PATIENCE {
            break;
        }
    }
    stats.nodes_by_degree = net.nodes().filter(|&node| is_rival_better(node)).count();
    stats.nodes_by_potential = net.nodes().count() - stats.nodes_by_degree;
    best.renumber();
    Ok(best.places)
}

/// No order of an undirected graph is better than another. Its cycles are broken at least cost by the edges
/// outside a heaviest spanning forest.
pub(super) fn of_undirected(node_count: usize, ends: &[Ends], weights: &[f64]) -> Order {
    let mut edges: Vec<u32> = (0..ends.len() as u32).collect();
    edges.sort_by(|&a, &b| weights[b as usize].total_cmp(&weights[a as usize]));
    let mut trees = UnionFind::<u32>::new(node_count);
    edges.retain(|&edge| !trees.union(ends[edge as usize].tail, ends[edge as usize].head));
    edges.sort_unstable();
    Order { nodes: (0..node_count as u32).collect(), feedback: edges, stats: RankingStats::default() }
}
