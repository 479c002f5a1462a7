//! Balancing potentials of a network file, and the order of its nodes that they give.

mod common;

use std::fmt::Write as _;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use common::{Appetite, Input, Outcome, Rows, dot_text, terminal_text};
use petgraph::graph::{DiGraph, Edge, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::io::{Number, guard_formulas};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Balance, Ranking};

/// Six edges lead from the first triangle to the second, and one leads back.
const BUILT_IN: &str = "a b\nb c\nc a\nx y\ny z\nz x\na x\na y\nb y\nb z\nc x\nc z\nz a\n";

/// How many nodes are printed for people, without `--all`.
const SHOWN: usize = 12;
/// A drawing has at most this many levels above the lowest.
const LEVELS: f64 = 8.0;

/// Finds node potentials, and with them edge weights, that balance every cut, and an order of the nodes that
/// few edges run against. A file's capacities are the base weights.
#[derive(Parser)]
struct Options {
    #[command(flatten)]
    input: Input,
    /// The most that a cut may weigh one way over the other
    #[arg(long, value_name = "X", default_value_t = 2.0, allow_negative_numbers = true)]
    imbalance: f64,
    /// Draw potentials as levels and weights as line widths, as a Graphviz file
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// Print every node's potential as CSV
    #[arg(long)]
    csv: bool,
    /// Print every node's rank as CSV, from 0
    #[arg(long, conflicts_with_all = ["csv", "feedback"])]
    order: bool,
    /// Print the edges against the order as CSV; without them the network has no cycle
    #[arg(long, conflicts_with = "csv")]
    feedback: bool,
    /// Print every node's strength as CSV; an edge runs from winner to loser, and the stronger has the higher score
    #[arg(long, conflicts_with_all = ["csv", "order", "feedback", "dot", "imbalance"])]
    scores: bool,
    #[command(flatten)]
    rows: Rows,
}

type Network = DiGraph<String, Number>;

fn main() -> ExitCode {
    common::run(|options: Options, output| {
        let file = options.input.read(|| BUILT_IN.to_owned(), Appetite { per_node: 400, per_edge: 200 })?;
        let (graph, shown) = (common::open_zones(file).graph, options.rows.limit(SHOWN));
        let name = |node: NodeIndex| guard_formulas(&graph[node]);
        let ranker =
            || graph.ranker().weights(|edge| edge.weight().to_f64()).on_progress(common::progress_bar());
        if options.scores {
            let scores = ranker().scores().map_err(|error| common::with_names(error, &graph))?;
            let rows = scores.iter().map(|(node, score)| [name(node), score.to_string()]);
            return common::write_csv(output, ["node", "score"], rows);
        }
        let balancer = graph.balancer().base_weights(|edge| edge.weight().to_f64());
        let balance = balancer.imbalance(options.imbalance).on_progress(common::progress_bar()).run();
        let balance = balance.map_err(|error| common::with_names(error, &graph))?;
        if let Some(path) = &options.dot {
            common::save(path, draw(&graph, &balance)?)?;
        }
        if options.csv {
            let rows = balance.potentials().map(|(node, y)| [name(node), y.to_string()]);
            return common::write_csv(output, ["node", "potential"], rows);
        }
        let ranking = ranker().run()?;
        if options.order {
            let rows = ranking.nodes().iter().enumerate().map(|(rank, &node)| [name(node), rank.to_string()]);
            return common::write_csv(output, ["node", "rank"], rows);
        } else if options.feedback {
            let rows = feedback(&graph, &ranking)
                .map(|edge| [name(edge.source()), name(edge.target()), edge.weight.to_string()]);
            return common::write_csv(output, ["source", "target", "weight"], rows);
        }
        describe(&graph, &balance, shown, output)?;
        describe_order(&graph, &ranking, shown, output)
    })
}

fn feedback<'a>(
    graph: &'a Network,
    ranking: &'a Ranking<NodeIndex, EdgeIndex>,
) -> impl Iterator<Item = &'a Edge<Number>> {
    ranking.feedback_edges().map(|edge| &graph.raw_edges()[edge.index()])
}

fn describe_order(
    graph: &Network,
    ranking: &Ranking<NodeIndex, EdgeIndex>,
    shown: usize,
    output: &mut dyn Write,
) -> Outcome {
    let name = |node: NodeIndex| terminal_text(&graph[node]);
    let mut names: Vec<String> = ranking.nodes().iter().take(shown).map(|&node| name(node)).collect();
    if graph.node_count() > shown {
        names.push("... (--order lists all)".into());
    }
    writeln!(output, "\nOrder: {}", names.join(", "))?;
    let count = ranking.feedback_edges().len();
    writeln!(output, "Edges against the order: {count}, of weight {}", ranking.feedback_weight())?;
    for edge in feedback(graph, ranking).take(shown) {
        writeln!(output, "  {} -> {}", name(edge.source()), name(edge.target()))?;
    }
    if count > shown {
        writeln!(output, "  ... (--feedback lists all)")?;
    }
    Ok(())
}

fn describe(
    graph: &Network,
    balance: &Balance<NodeIndex, EdgeIndex>,
    shown: usize,
    output: &mut dyn Write,
) -> Outcome {
    writeln!(output, "Proven imbalance: at most {:.4}", (balance.imbalance() * 1e4).ceil() / 1e4)?;
    writeln!(
        output,
        "Nodes: {}, edges: {}, cycles of balancing: {}",
        graph.node_count(),
        graph.edge_count(),
        balance.cycles()
    )?;
    let between = balance.edges_between_components().count();
    writeln!(
        output,
        "Strongly connected components: {}, with {between} edges between them",
        balance.component_count()
    )?;
    let mut nodes: Vec<(NodeIndex, f64)> = balance.potentials().collect();
    nodes.sort_by(|a, b| b.1.total_cmp(&a.1));
    writeln!(output, "\nHighest potentials, each above the lowest of its own component:")?;
    for &(node, potential) in nodes.iter().take(shown) {
        writeln!(output, "{potential:>12.3}  {}", terminal_text(&graph[node]))?;
    }
    Ok(())
}

/// Edges between components are dashed.
fn draw(graph: &Network, balance: &Balance<NodeIndex, EdgeIndex>) -> Outcome<String> {
    let highest = balance.potentials().map(|(_, potential)| potential).fold(0.0, f64::max);
    let heaviest = balance.weights().map(|(_, weight)| weight).fold(f64::MIN_POSITIVE, f64::max);
    let level_height = (highest / LEVELS).max(1.0);
    let mut dot = String::from("digraph {\n  rankdir=BT\n  newrank=true\n");
    for level in 0..=(highest / level_height).round() as u32 {
        let height = f64::from(level) * level_height;
        writeln!(
            dot,
            "  subgraph {{\n    rank=same\n    level{level} [shape=plaintext, label=\"y = {height:.0}\"]"
        )?;
        for (node, _) in balance.potentials().filter(|&(_, y)| (y / level_height).round() == f64::from(level))
        {
            writeln!(dot, "    {} [label={}]", node.index(), dot_text(&graph[node]))?;
        }
        dot += "  }\n";
        if level > 0 {
            writeln!(dot, "  level{} -> level{level} [style=invis]", level - 1)?;
        }
    }
    for edge in graph.edge_references() {
        let width = |weight: f64| format!("penwidth={:.2}", 0.2 + 3.8 * weight / heaviest);
        let style = balance.weight(edge.id()).map_or("style=dashed".to_owned(), width);
        writeln!(
            dot,
            "  {} -> {} [{style}, constraint=false]",
            edge.source().index(),
            edge.target().index()
        )?;
    }
    Ok(dot + "}\n")
}
