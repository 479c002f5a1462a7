//! The maximum flow and minimum cut of a network file.

mod common;

use std::collections::HashSet;
use std::fmt::{Display, Write as _};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use common::{Appetite, Input, Outcome, Rows, dot_text, json_number, terminal_text};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::io::{NetworkFile, Number, guard_formulas};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Error, MaxFlow, SampleTrace, Stats, Strategy};
use serde::Serialize;
use serde_json::value::RawValue;

const BUILT_IN: &str = "\
spring north 3\nspring south 4\nspring mill 2\nnorth bridge 2\nnorth mill 1\nsouth mill 2\n\
south ford 1\nmill bridge 3\nmill ford 1\nbridge town 6\nford town 3\n";

/// How many paths and cut edges are printed for people, without `--all`.
const SHOWN: usize = 10;

/// Finds the maximum flow and minimum cut of a network.
#[derive(Parser)]
struct Options {
    #[command(flatten)]
    input: Input,
    /// The source's name; repeat the flag for several [default: the one that a DIMACS file names]
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    source: Vec<String>,
    /// The sink's name; repeat the flag for several [default: the one that a DIMACS file names]
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    sink: Vec<String>,
    /// auto, hybrid, balanced, blocking-flow, pseudoflow or incremental-bfs [default: hybrid with --unit, else auto]
    #[arg(long)]
    strategy: Option<Strategy>,
    /// Seeds the samples
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Draw the flow and the cut as a Graphviz file
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// Print the value, the cut, timings and statistics as JSON
    #[arg(long, group = "output")]
    json: bool,
    /// Print every edge with its flow as CSV
    #[arg(long, group = "output")]
    flows: bool,
    /// Print the edges of the minimum cut as CSV
    #[arg(long, group = "output")]
    cut: bool,
    /// Print a CSV row for each sample. The imbalance and the energy are there with --strategy hybrid or balanced
    #[arg(long, group = "output")]
    trace: bool,
    #[command(flatten)]
    rows: Rows,
}

/// A network with its terminals.
struct Problem {
    file: NetworkFile,
    sources: Vec<NodeIndex>,
    sinks: Vec<NodeIndex>,
}

impl Problem {
    fn read(options: &Options) -> Outcome<Self> {
        let mut file =
            options.input.read(|| BUILT_IN.to_owned(), Appetite { per_node: 150, per_edge: 80 })?;
        let terminals = |flag: &str, given: &[String], built_in: &str, named: Result<NodeIndex, Error>| {
            let find = |name: &str| file.node(name).map_err(|error| format!("{flag}: {error}"));
            match given {
                [] if options.input.file.is_none() => Ok(vec![find(built_in)?]),
                [] => Ok(vec![
                    named.map_err(|_| format!("give {flag}, since the file does not name that node"))?,
                ]),
                names => names.iter().map(|name| find(name)).collect::<Result<_, String>>(),
            }
        };
        let sources = terminals("--source", &options.source, "spring", file.source())?;
        let sinks = terminals("--sink", &options.sink, "town", file.sink())?;
        common::admit_terminals(&mut file, &[&sources[..], &sinks].concat());
        Ok(Self { file, sources, sinks })
    }
}

fn main() -> ExitCode {
    common::run(|options: Options, output| {
        let problem = Problem::read(&options)?;
        // The narrowest of these types that holds the sum of all capacities holds the value too.
        let total = problem
            .file
            .graph
            .edge_weights()
            .try_fold(0u128, |sum, number| Some(sum.saturating_add(number.to_u128()?)));
        let integer = |number: Number| number.to_u128().expect("all capacities are integers");
        match total {
            Some(total) if total <= u32::MAX.into() => {
                solve(&options, &problem, output, |number| integer(number) as u32)
            }
            Some(total) if total <= u64::MAX.into() => {
                solve(&options, &problem, output, |number| integer(number) as u64)
            }
            Some(_) => solve(&options, &problem, output, integer),
            None => solve(&options, &problem, output, Number::to_f64),
        }
    })
}

fn solve<C: Capacity + Display>(
    options: &Options,
    Problem { file, sources, sinks }: &Problem,
    output: &mut dyn Write,
    convert: impl Fn(Number) -> C,
) -> Outcome {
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
    let flow = solver.max_flow(&sources[..], &sinks[..])?;
    let solve_seconds = start.elapsed().as_secs_f64();
    drop(solver);

    if let Some(path) = &options.dot {
        common::save(path, draw(&graph, &flow)?)?;
    }
    let cut = || flow.min_cut().edges().map(|edge| Line::of(&graph, edge, graph[edge]));
    if options.trace {
        write_trace(&trace, output)
    } else if options.flows {
        let flows = flow.edge_flows().map(|edge| Line::of(&graph, edge.id, edge.amount));
        common::write_csv(output, ["source", "target", "flow"], flows.map(Line::cells))
    } else if options.cut {
        common::write_csv(output, ["source", "target", "capacity"], cut().map(Line::cells))
    } else if options.json {
        let (value, stats, cut) = (json_number(flow.value()), flow.stats(), cut().map(Line::json).collect());
        common::write_json(output, &Report { value, snapshot_seconds, solve_seconds, stats, cut })
    } else {
        let names =
            |nodes: &[NodeIndex]| nodes.iter().map(|&node| terminal_text(graph[node])).collect::<Vec<_>>();
        let (from, to) = (names(sources).join(", "), names(sinks).join(", "));
        writeln!(output, "Maximum flow from {from} to {to}: {}", flow.value())?;
        writeln!(output, "{} nodes, {} edges, strategy {strategy}", graph.node_count(), graph.edge_count())?;
        describe(&graph, &flow, options.rows.limit(SHOWN), output)
    }
}

/// An edge with its flow or its capacity, for programs.
struct Line<'a, C> {
    source: &'a str,
    target: &'a str,
    amount: C,
}

impl<'a, C: Display> Line<'a, C> {
    fn of(graph: &DiGraph<&'a str, C>, edge: EdgeIndex, amount: C) -> Self {
        let edge = &graph.raw_edges()[edge.index()];
        Self { source: graph[edge.source()], target: graph[edge.target()], amount }
    }

    fn cells(self) -> [String; 3] {
        [guard_formulas(self.source), guard_formulas(self.target), self.amount.to_string()]
    }

    fn json(self) -> CutEdge<'a> {
        CutEdge { source: self.source, target: self.target, capacity: json_number(self.amount) }
    }
}

#[derive(Serialize)]
struct Report<'a> {
    value: Box<RawValue>,
    snapshot_seconds: f64,
    solve_seconds: f64,
    stats: &'a Stats,
    cut: Vec<CutEdge<'a>>,
}

#[derive(Serialize)]
struct CutEdge<'a> {
    source: &'a str,
    target: &'a str,
    capacity: Box<RawValue>,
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
    shown: usize,
    output: &mut dyn Write,
) -> Outcome {
    let route = |nodes: &[NodeIndex]| {
        nodes.iter().map(|&node| terminal_text(graph[node])).collect::<Vec<_>>().join(" -> ")
    };
    let paths = flow.paths().map(|path| (path.amount(), route(path.nodes())));
    let cut_edge = |edge| graph.edge_endpoints(edge).map(|(from, to)| (graph[edge], route(&[from, to])));
    list(output, "Paths", shown, paths)?;
    list(output, "Minimum cut", shown, flow.min_cut().edges().filter_map(cut_edge))?;
    let stats = flow.stats();
    let counts = [
        (stats.blocking_rounds, "Rounds of blocking flow"),
        (stats.folded_edges, "Edges folded into excesses"),
        (stats.recovery_work, "Arcs touched in recovering the flow"),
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
    shown: usize,
    mut items: impl Iterator<Item = (impl Display, String)>,
) -> Outcome {
    writeln!(output, "\n{title}:")?;
    for (amount, route) in items.by_ref().take(shown) {
        writeln!(output, "{amount:>8}  {route}")?;
    }
    match items.count() {
        0 => Ok(()),
        more => Ok(writeln!(output, "     ...  and {more} more; --all prints them")?),
    }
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
