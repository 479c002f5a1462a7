//! How the time of a flow grows on plain shapes, and what re-solving costs on them.

use std::ops::ControlFlow;
use std::time::Instant;

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::{seconds, table};

const AMPLE: u64 = 1_000_000_000;
/// A call is cancelled after this long.
const MOST_SECONDS: f64 = 5.0;

type Pairs = Vec<(u32, u32)>;
/// Makes about this many edges. The first node and the last are far apart.
pub type Shape = fn(u32, &mut SmallRng) -> Pairs;

/// Each of the `nodes` has an edge to the node that lies each of the `steps` further on.
pub fn strides(nodes: u32, steps: &[u32], wraps: bool) -> Pairs {
    let pairs = (0..nodes).flat_map(|node| steps.iter().map(move |step| (node, node + step)));
    pairs.filter(|&(_, head)| wraps || head < nodes).map(|(tail, head)| (tail, head % nodes)).collect()
}

const SHAPES: [(&str, Shape); 13] = [
    ("path", |edges, _| strides(edges, &[1], false)),
    ("ring", |edges, _| strides(edges, &[1], true)),
    ("band", |edges, _| strides(edges / 8, &[1, 2, 3, 4, 5, 6, 7, 8], false)),
    ("tube", |edges, _| strides(edges / 2, &[1, 16], true)),
    ("grid", |edges, _| strides(edges / 2, &[1, (edges / 2).isqrt()], false)),
    ("torus", |edges, _| strides(edges / 2, &[1, (edges / 2).isqrt()], true)),
    ("cube", |edges, _| {
        let side = f64::from(edges / 3).cbrt() as u32;
        strides(edges / 3, &[1, side, side * side], true)
    }),
    ("binary tree", |edges, _| (1..edges).map(|node| ((node - 1) / 2, node)).collect()),
    ("deep tree", |edges, rng| {
        (1..edges).map(|node| (node.saturating_sub(rng.random_range(1..50)), node)).collect()
    }),
    ("wheel", |edges, _| {
        (1..edges / 2).flat_map(|node| [(0, node), (node, node % (edges / 2 - 1) + 1)]).collect()
    }),
    ("layers", |edges, rng| {
        let width = (edges / 4).isqrt();
        let mut edge = |tail: u32| (tail, (tail / width + 1) * width + rng.random_range(0..width));
        (0..edges).map(|number| edge(number / 4)).collect()
    }),
    ("random", |edges, rng| (0..edges).map(|number| (number / 4, rng.random_range(0..edges / 4))).collect()),
    ("dense", |edges, rng| {
        let nodes = 2 * edges.isqrt();
        (0..edges).map(|number| (number % nodes, rng.random_range(0..nodes))).collect()
    }),
];

#[derive(Clone, Copy, Debug)]
enum Terminals {
    /// From the first node to the last.
    Ends,
    /// The first node feeds all others.
    Feeder,
    /// All nodes feed the last.
    Drain,
    /// Each node has a small supply or demand.
    Mixed,
}

#[derive(Clone, Copy, Debug)]
enum Capacities {
    Unit,
    Random,
    Ample,
}

#[derive(Clone, Copy)]
struct Case {
    name: &'static str,
    shape: Shape,
    is_two_way: bool,
    capacities: Capacities,
    terminals: Terminals,
}

impl Case {
    fn all() -> Vec<Self> {
        let mut cases = Vec::new();
        for ((name, shape), is_two_way) in
            SHAPES.into_iter().flat_map(|shape| [(shape, false), (shape, true)])
        {
            for capacities in [Capacities::Unit, Capacities::Random, Capacities::Ample] {
                let all = [Terminals::Ends, Terminals::Feeder, Terminals::Drain, Terminals::Mixed];
                cases.extend(all.map(|terminals| Self { name, shape, is_two_way, capacities, terminals }));
            }
        }
        cases
    }

    fn title(&self) -> String {
        let way = if self.is_two_way { "two-way" } else { "one-way" };
        format!("{way} {}, {:?}, {:?}", self.name, self.capacities, self.terminals).to_lowercase()
    }

    /// Node 0 is the source, and node 1 the sink. An even `seed` numbers the other nodes at random.
    fn graph(&self, edges: u32, seed: u64) -> DiGraph<(), u64> {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let mut pairs = (self.shape)(edges / if self.is_two_way { 2 } else { 1 }, rng);
        if self.is_two_way {
            pairs = pairs.into_iter().flat_map(|(tail, head)| [(tail, head), (head, tail)]).collect();
        }
        let last = pairs.iter().map(|&(tail, head)| tail.max(head)).max().unwrap();
        let mut nodes: Vec<u32> = (2..last + 3).collect();
        if seed % 2 == 0 {
            nodes.shuffle(rng);
        }
        let mut list = Vec::new();
        for (tail, head) in pairs {
            let capacity = match self.capacities {
                Capacities::Unit => 1,
                Capacities::Random => rng.random_range(1..1000),
                Capacities::Ample => AMPLE,
            };
            list.push((nodes[tail as usize], nodes[head as usize], capacity));
        }
        let (feed, drain) = ((0, nodes[0], AMPLE), (nodes[last as usize], 1, AMPLE));
        let mut small = |node: u32, is_supply: Option<bool>| match is_supply.unwrap_or(rng.random()) {
            true => (0, node, rng.random_range(1..100)),
            false => (node, 1, rng.random_range(1..100)),
        };
        match self.terminals {
            Terminals::Ends => list.extend([feed, drain]),
            Terminals::Feeder => {
                list.extend(nodes.iter().map(|&node| small(node, Some(false))).chain([feed]))
            }
            Terminals::Drain => list.extend(nodes.iter().map(|&node| small(node, Some(true))).chain([drain])),
            Terminals::Mixed => list.extend(nodes.iter().map(|&node| small(node, None))),
        }
        DiGraph::from_edges(list)
    }
}

fn terminals() -> (NodeIndex, NodeIndex) {
    (NodeIndex::new(0), NodeIndex::new(1))
}

/// The seconds of a whole call, and the arcs that each stage touched for an edge.
fn timed_flow(graph: &DiGraph<(), u64>) -> (f64, String) {
    let (start, (source, sink)) = (Instant::now(), terminals());
    let is_late = || start.elapsed().as_secs_f64() > MOST_SECONDS;
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let mut solver = network
        .solver()
        .on_progress(|_| if is_late() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
    let flow = solver.max_flow(source, sink);
    let (elapsed, edges) = (start.elapsed().as_secs_f64(), graph.edge_count() as u64);
    let work = flow.map_or("cancelled".to_owned(), |flow| {
        let steps = flow.stats().plan().iter().map(|step| format!("{} {}, ", step.engine, step.work / edges));
        format!("{}recovery {}", steps.collect::<String>(), flow.stats().recovery_work / edges)
    });
    (elapsed, work)
}

/// Lists the cases that are both slow and grow fast. Only those whose title has `filter` run.
pub fn on_plain_shapes(filter: &str, seed: u64) {
    let cases = Case::all().into_iter().filter(|case| case.title().contains(filter));
    let measure = |case: Case| {
        let ((small, _), (large, work)) =
            (timed_flow(&case.graph(100_000, seed)), timed_flow(&case.graph(1_000_000, seed)));
        (large, large / small, case.title(), work)
    };
    let mut rows: Vec<_> = cases.map(measure).collect();
    rows.sort_by(|a, b| b.0.total_cmp(&a.0));
    let median = rows[rows.len() / 2].0;
    let cliffs = rows.iter().filter(|(large, growth, ..)| *large >= 10.0 * median && *growth >= 25.0).count();
    println!(
        "{} cases; the median takes {median:.3} s. {cliffs} take over 10 times that, and grow over 25-fold.\n",
        rows.len()
    );
    table(&["Slowest cases", "Seconds", "Growth", "Arcs touched for an edge"]);
    for (large, growth, title, work) in rows.iter().take(cliffs + 10) {
        println!("| {title} | {large:.2} | {growth:.0} | {work} |");
    }
}

/// The time to redraw a share of the capacities and get the value, over that of a new call. It is the mean of five rounds.
pub fn resolving(seed: u64) {
    const SHARES: [f64; 6] = [0.0001, 0.001, 0.01, 0.03, 0.1, 1.0];
    table(&["Case", "0.01%", "0.1%", "1%", "3%", "10%", "100%"]);
    let (source, sink) = terminals();
    let is_chosen = |case: &Case| {
        matches!(
            (case.capacities, case.terminals),
            (Capacities::Random, Terminals::Feeder | Terminals::Mixed)
        ) && ["grid", "binary tree", "deep tree", "layers", "random", "dense"].contains(&case.name)
    };
    for case in Case::all().into_iter().filter(is_chosen) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let ratios = SHARES.map(|share| {
            let mut graph = case.graph(400_000, seed);
            let mut live =
                graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source, sink).unwrap();
            live.value().unwrap();
            let (mut kept, mut anew) = (0.0, 0.0);
            for _ in 0..5 {
                let mut edits = Vec::new();
                for _ in 0..(share * graph.edge_count() as f64) as usize {
                    let edge = EdgeIndex::new(rng.random_range(0..graph.edge_count()));
                    graph[edge] = (graph[edge] as f64 * rng.random_range(0.5..1.5)).round() as u64;
                    edits.push((edge, graph[edge]));
                }
                kept += seconds(1, || {
                    edits.iter().for_each(|&(edge, capacity)| live.set_capacity(edge, capacity).unwrap());
                    live.value()
                });
                anew += seconds(1, || graph.max_flow(source, sink, |edge| *edge.weight()).unwrap());
            }
            format!("{:.2}", kept / anew)
        });
        println!("| {} | {} |", case.title(), ratios.join(" | "));
    }
}
