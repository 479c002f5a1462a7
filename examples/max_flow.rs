//! The maximum flow and minimum cut of a network file.

mod common;

use std::collections::HashSet;
use std::fmt::{Display, Write as _};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use common::{Appetite, Input, Outcome, dot_text, terminal_text};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::io::{NetworkFile, Number};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Error, MaxFlow, SampleTrace, Stats, Step, Strategy};

const BUILT_IN: &str = "\
spring north 3\nspring south 4\nspring mill 2\nnorth bridge 2\nnorth mill 1\nsouth mill 2\n\
south ford 1\nmill bridge 3\nmill ford 1\nbridge town 6\nford town 3\n";

/// How many paths and cut edges are printed for people.
const SHOWN: usize = 10;

/// Finds the maximum flow and minimum cut of a network.
#[derive(Parser)]
struct Options {
    #[command(flatten)]
    input: Input,
    /// The source's name [default: the one that a DIMACS file names]
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    source: Option<String>,
    /// The sink's name [default: the one that a DIMACS file names]
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    sink: Option<String>,
    /// auto, hybrid, balanced, blocking-flow, pseudoflow or incremental-bfs [default: hybrid with --unit, else auto]
    #[arg(long)]
    strategy: Option<Strategy>,
    /// Seeds the samples
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Draw the flow and the cut as a Graphviz file
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// Print the value, timings and statistics as JSON
    #[arg(long)]
    json: bool,
    /// Print a CSV row for each sample. The imbalance and the energy are there with --strategy balanced
    #[arg(long, conflicts_with = "json")]
    trace: bool,
}

fn main() -> ExitCode {
    common::run(|options: Options, output| {
        let file = options.input.read(|| BUILT_IN.to_owned(), Appetite { per_node: 150, per_edge: 80 })?;
        // The narrowest of these types that holds the sum of all capacities holds the value too.
        let total = file
            .graph
            .edge_weights()
            .try_fold(0u128, |sum, number| Some(sum.saturating_add(number.to_u128()?)));
        let integer = |number: Number| number.to_u128().expect("all capacities are integers");
        match total {
            Some(total) if total <= u32::MAX.into() => {
                solve(&options, &file, output, |number| integer(number) as u32)
            }
            Some(total) if total <= u64::MAX.into() => {
                solve(&options, &file, output, |number| integer(number) as u64)
            }
            Some(_) => solve(&options, &file, output, integer),
            None => solve(&options, &file, output, Number::to_f64),
        }
    })
}

fn solve<C: Capacity + Display>(
    options: &Options,
    file: &NetworkFile,
    output: &mut dyn Write,
    convert: impl Fn(Number) -> C,
) -> Outcome {
    let terminal =
        |flag: &str, given: &Option<String>, built_in: &str, named: Result<NodeIndex, Error>| match given {
            Some(name) => file.node(name).map_err(|error| format!("{flag}: {error}")),
            None if options.input.file.is_none() => file.node(built_in).map_err(|error| error.to_string()),
            None => named.map_err(|error| format!("{error}; give {flag}")),
        };
    let source = terminal("--source", &options.source, "spring", file.source())?;
    let sink = terminal("--sink", &options.sink, "town", file.sink())?;
    let strategy =
        options.strategy.unwrap_or(if options.input.unit { Strategy::Hybrid } else { Strategy::Auto });
    let graph = file.graph.map(|_, name| name.as_str(), |_, &number| convert(number));

    let start = Instant::now();
    let network = graph.flow_network(|edge| *edge.weight())?;
    let snapshot_seconds = start.elapsed().as_secs_f64();
    let mut trace = Vec::new();
    let mut solver =
        network.solver().strategy(strategy).seed(options.seed).on_progress(common::progress_bar());
    if options.trace {
        solver = solver.on_sample(|sample| trace.push(sample));
    }
    let start = Instant::now();
    let flow = solver.max_flow(source, sink)?;
    let solve_seconds = start.elapsed().as_secs_f64();
    drop(solver);

    if let Some(path) = &options.dot {
        common::save(path, draw(&graph, &flow)?)?;
    }
    if options.trace {
        return write_trace(&trace, output);
    } else if options.json {
        // Written as digits, since a JSON library would round a value beyond 64 bits.
        let value = flow.value();
        let timings = format!(r#""snapshot_seconds":{snapshot_seconds},"solve_seconds":{solve_seconds}"#);
        writeln!(output, r#"{{"value":{value},{timings},"stats":{}}}"#, stats_json(flow.stats()))?;
        return Ok(());
    }
    let (from, to) = (terminal_text(graph[source]), terminal_text(graph[sink]));
    writeln!(output, "Maximum flow from {from} to {to}: {}", flow.value())?;
    writeln!(output, "{} nodes, {} edges, strategy {strategy}", graph.node_count(), graph.edge_count())?;
    describe(&graph, &flow, output)
}

fn write_trace(trace: &[SampleTrace], output: &mut dyn Write) -> Outcome {
    if trace.is_empty() {
        common::tell("note: no sample was drawn; the network is too sparse, or the strategy draws none");
    }
    let cell = |value: Option<f64>| value.map_or(String::new(), |value| value.to_string());
    let row = |&SampleTrace { sample, imbalance, energy, toggles, arcs, paths, .. }: &SampleTrace| {
        [
            sample.to_string(),
            cell(imbalance),
            cell(energy),
            toggles.to_string(),
            arcs.to_string(),
            paths.to_string(),
        ]
    };
    common::write_csv(
        output,
        ["sample", "imbalance", "energy", "toggles", "arcs", "paths"],
        trace.iter().map(row),
    )
}

type Solved<C> = MaxFlow<NodeIndex, EdgeIndex, C>;

fn describe<C: Capacity + Display>(
    graph: &DiGraph<&str, C>,
    flow: &Solved<C>,
    output: &mut dyn Write,
) -> Outcome {
    let route = |nodes: &[NodeIndex]| {
        nodes.iter().map(|&node| terminal_text(graph[node])).collect::<Vec<_>>().join(" -> ")
    };
    let paths = flow.paths().map(|path| (path.amount(), route(path.nodes())));
    let cut_edge = |edge| graph.edge_endpoints(edge).map(|(from, to)| (graph[edge], route(&[from, to])));
    list(output, "Paths", paths)?;
    list(output, "Minimum cut", flow.min_cut().edges().filter_map(cut_edge))?;
    let stats = flow.stats();
    let counts = [
        (stats.blocking_rounds, "Rounds of blocking flow"),
        (stats.folded_edges, "Edges folded into excesses"),
        (stats.renumbered_nodes, "Nodes renumbered"),
        (stats.passes, "Passes over the edges"),
        (stats.samples, "Samples"),
        (stats.whole_samples, "Searches of the whole graph in place of a sample"),
        (stats.missed_samples, "Samples without a path"),
        (stats.sampled_paths, "Paths from samples"),
        (stats.fallback_paths, "Paths from the fallback"),
    ];
    writeln!(output, "\nEngine: {}", stats.engine)?;
    for step in stats.plan() {
        writeln!(output, "  {step}")?;
    }
    // What an engine does not count is zero.
    for (count, what) in counts.into_iter().filter(|&(count, _)| count > 0) {
        writeln!(output, "{what}: {count}")?;
    }
    Ok(())
}

fn list(
    output: &mut dyn Write,
    title: &str,
    mut items: impl Iterator<Item = (impl Display, String)>,
) -> Outcome {
    writeln!(output, "\n{title}:")?;
    for (amount, route) in items.by_ref().take(SHOWN) {
        writeln!(output, "{amount:>8}  {route}")?;
    }
    match items.count() {
        0 => Ok(()),
        more => Ok(writeln!(output, "     ...  and {more} more")?),
    }
}

fn stats_json(stats: &Stats) -> serde_json::Value {
    let step_json = |step: &Step| serde_json::json!({ "engine": step.engine.to_string(), "work": step.work, "reason": step.reason });
    serde_json::json!({
        "engine": stats.engine.to_string(),
        "blocking_rounds": stats.blocking_rounds,
        "blocking_paths": stats.blocking_paths,
        "blocking_work": stats.blocking_work,
        "pseudoflow_work": stats.pseudoflow_work,
        "incremental_work": stats.incremental_work,
        "samples": stats.samples,
        "whole_samples": stats.whole_samples,
        "missed_samples": stats.missed_samples,
        "largest_sample": stats.largest_sample,
        "sampled_paths": stats.sampled_paths,
        "fallback_paths": stats.fallback_paths,
        "passes": stats.passes,
        "toggles": stats.toggles,
        "batch_toggles": stats.batch_toggles,
        "batches": stats.batches,
        "reported_edges": stats.reported_edges,
        "recourse": stats.recourse,
        "rebuilds": stats.rebuilds,
        "setup_work": stats.setup_work,
        "path_work": stats.path_work,
        "proof_work": stats.proof_work,
        "folded_edges": stats.folded_edges,
        "renumbered_nodes": stats.renumbered_nodes,
        "plan": stats.plan().iter().map(step_json).collect::<Vec<_>>(),
    })
}

/// The source side is shaded, the cut is red, and edges without flow are grey.
fn draw<C: Capacity + Display>(graph: &DiGraph<&str, C>, flow: &Solved<C>) -> Outcome<String> {
    let cut: HashSet<EdgeIndex> = flow.min_cut().edges().collect();
    let mut dot = String::from("digraph {\n  rankdir=LR\n  node [style=filled]\n");
    for node in graph.node_indices() {
        let fill = if flow.min_cut().contains(node) { "lightblue" } else { "white" };
        writeln!(dot, "  {} [label={}, fillcolor={fill}]", node.index(), dot_text(graph[node]))?;
    }
    for (edge, carried) in graph.edge_references().zip(flow.edge_flows()) {
        let idle = if carried.amount.is_zero() { "gray" } else { "black" };
        let color = if cut.contains(&edge.id()) { "red" } else { idle };
        let (from, to) = (edge.source().index(), edge.target().index());
        writeln!(dot, "  {from} -> {to} [label=\"{}/{}\", color={color}]", carried.amount, edge.weight())?;
    }
    Ok(dot + "}\n")
}
