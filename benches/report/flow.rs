//! Whole calls, snapshot included.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use petgraph::algo::dinics;
use petgraph::graph::NodeIndex;
use petgraph_balanced_flow::io::Reader;
use petgraph_balanced_flow::prelude::*;
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::families::{Builder, FAMILIES, Family, Network, sink, source};
use crate::{seconds, table};

const PATIENCE: Duration = Duration::from_secs(20);

pub fn time_dinics(family: &str, seed: u64) {
    let graph = Family::named(family).generate(1.0, seed);
    println!("ready");
    let start = Instant::now();
    let (value, _) = dinics(&graph, source(), sink());
    println!("{value} {}", start.elapsed().as_secs_f64());
}

/// The value and seconds of `dinics`, unless it ran out of patience.
fn dinics_in_a_child(family: &str, seed: u64) -> Option<(u64, f64)> {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let mut child = command
        .args(["dinics-child", family, "--seed", &seed.to_string()])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (output, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), mpsc::channel());
    std::thread::spawn(move || output.lines().try_for_each(|line| sender.send(line.unwrap())));
    lines.recv().unwrap();
    let result = lines.recv_timeout(PATIENCE);
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_ne!(result, Err(mpsc::RecvTimeoutError::Disconnected), "dinics crashed");
    result.ok()?.split_once(' ').map(|(value, time)| (value.parse().unwrap(), time.parse().unwrap()))
}

pub fn against_dinics(seed: u64) {
    table(&[
        "Family",
        "`dinics`, s",
        "`max_flow`, s",
        "times faster",
        "`balanced_max_flow`, s",
        "times faster",
    ]);
    let mut unit_logs = Vec::new();
    for family in FAMILIES {
        let (theirs, graph) = (dinics_in_a_child(family.name, seed), family.generate(1.0, seed));
        let solve = || graph.max_flow(source(), sink(), |edge| *edge.weight()).unwrap().value();
        assert!(theirs.is_none_or(|(value, _)| value == u64::from(solve())));
        let (bound, theirs) = theirs.map_or(("> ", PATIENCE.as_secs_f64()), |(_, time)| ("", time));
        let cells = |ours: f64| format!("{ours:.3} | {bound}{:.0}", theirs / ours);
        let (general, mut unit) = (cells(seconds(5, solve)), "|".to_owned());
        if family.is_unit() {
            let ours = seconds(5, || graph.balanced_max_flow(source(), sink()).unwrap().value());
            unit_logs.push((theirs / ours).ln());
            unit = cells(ours);
        }
        println!("| `{}` | {bound}{theirs:.2} | {general} | {unit} |", family.name);
    }
    println!(
        "`balanced_max_flow` in geometric mean: {:.0}",
        (unit_logs.iter().sum::<f64>() / unit_logs.len() as f64).exp()
    );
}

pub fn tiny(seed: u64) {
    table(&["Edges on 10 nodes", "`dinics`, µs", "`max_flow`, µs", "times faster"]);
    for edge_count in [15, 25, 50] {
        let mut rng = SmallRng::seed_from_u64(seed);
        let generate = || {
            let mut graph = Builder::make(rng.random(), |b| {
                let nodes = 0..b.nodes(8).end;
                b.random_edges(&nodes, &nodes, edge_count);
            });
            graph.edge_weights_mut().for_each(|capacity| *capacity = rng.random_range(1..100));
            graph
        };
        let has_flow = |graph: &Network| dinics(graph, source(), sink()).0 > 0;
        let graphs: Vec<Network> = std::iter::repeat_with(generate).filter(has_flow).take(1000).collect();
        let each = |solve: fn(&Network) -> u32| 1e3 * seconds(1, || graphs.iter().map(solve).sum::<u32>());
        let theirs = || each(|graph| dinics(graph, source(), sink()).0);
        let ours = || each(|graph| graph.max_flow(source(), sink(), |edge| *edge.weight()).unwrap().value());
        // In turn, so that a noisy moment slows both.
        let mut turns: Vec<(f64, f64)> = (0..201).map(|_| (theirs(), ours())).collect();
        turns.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        let (theirs, ours) = turns[100];
        println!("| {edge_count} | {theirs:.2} | {ours:.2} | {:.2} |", theirs / ours);
    }
}

pub fn reuse(file: &Path, seed: u64) {
    let graph = Reader::new().unit(true).open(file).unwrap().graph.map(|_, _| (), |_, _| 1u32);
    let mut rng = SmallRng::seed_from_u64(seed);
    let pairs =
        std::iter::repeat_with(|| [(); 2].map(|()| NodeIndex::new(rng.random_range(0..graph.node_count()))));
    let pairs: Vec<[NodeIndex; 2]> = pairs.filter(|[s, t]| s != t).take(1000).collect();
    let separate = || {
        pairs.iter().map(|&[s, t]| graph.max_flow(s, t, |edge| *edge.weight()).unwrap().value()).sum::<u32>()
    };
    let reused = || {
        let network = graph.flow_network(|edge| *edge.weight()).unwrap();
        let mut solver = network.solver();
        pairs.iter().map(|&[s, t]| solver.value(s, t).unwrap()).sum::<u32>()
    };
    assert_eq!(separate(), reused());
    let (separate, reused) = (seconds(3, separate), seconds(3, reused));
    println!(
        "separate calls {separate:.3} s, one solver {reused:.4} s: {:.0} times faster",
        separate / reused
    );
}
