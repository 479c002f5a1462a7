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
use petgraph_balanced_flow::{Balance, Balancer, Ranking};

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
    /// Give every node an edge of this weight to an imagined opponent and back, so that all edges get a weight
    #[arg(long, value_name = "WEIGHT", conflicts_with_all = ["scores", "sparse_cut", "clusters"])]
    opponent: Option<f64>,
    /// Print every node's potential and strongly connected component as CSV
    #[arg(long, group = "output")]
    csv: bool,
    /// Print the balanced weights as CSV. An edge between strongly connected components has none
    #[arg(long, group = "output")]
    weights: bool,
    /// Print every node's rank as CSV, from 0
    #[arg(long, group = "output")]
    order: bool,
    /// Print the edges against the order as CSV; without them the network has no cycle
    #[arg(long, group = "output")]
    feedback: bool,
    /// Print every node's strength as CSV; an edge runs from winner to loser, and the stronger has the higher score
    #[arg(long, group = "output", conflicts_with_all = ["dot", "imbalance"])]
    scores: bool,
    /// Print the sides of a sparse cut of the largest component as CSV; little weight leads from side 1 to side 0
    #[arg(long, group = "output", conflicts_with_all = ["dot", "imbalance"])]
    sparse_cut: bool,
    /// The least share of the volume on each side of that cut
    #[arg(long, value_name = "X", default_value_t = 0.1, requires = "sparse_cut")]
    share: f64,
    /// Print every node's cluster as CSV, after cutting wherever the conductance is below PHI
    #[arg(long, value_name = "PHI", group = "output", conflicts_with_all = ["dot", "imbalance"])]
    clusters: Option<f64>,
    /// Seeds the search for cuts
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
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
        let named = |error| common::with_names(error, &graph);
        let balancer = graph.balancer().base_weights(|edge| edge.weight().to_f64());
        let balancer = balancer.seed(options.seed).on_progress(common::progress_bar());
        if options.sparse_cut {
            let cut = balancer
                .sparse_cut(options.share)
                .map_err(named)?
                .ok_or("the network has no cycle to cut")?;
            common::tell(&format!("Conductance {}, by {} edges", cut.conductance(), cut.edges().len()));
            let rows = cut.sides().map(|(node, side)| [name(node), u8::from(side).to_string()]);
            return common::write_csv(output, ["node", "side"], rows);
        } else if let Some(phi) = options.clusters {
            let clusters = balancer.strong_clusters(phi).map_err(named)?;
            common::tell(&format!(
                "{} clusters, and {} edges back",
                clusters.cluster_count(),
                clusters.back_edges().len()
            ));
            let rows = clusters.clusters().map(|(node, cluster)| [name(node), cluster.to_string()]);
            return common::write_csv(output, ["node", "cluster"], rows);
        }
        let balancer = options.opponent.into_iter().fold(balancer, Balancer::imagined_opponent);
        let balance = balancer.imbalance(options.imbalance).run().map_err(named)?;
        if let Some(path) = &options.dot {
            common::save(path, draw(&graph, &balance)?)?;
        }
        if options.csv {
            let row = |(node, y): (NodeIndex, f64)| {
                Some([name(node), y.to_string(), balance.component(node)?.to_string()])
            };
            return common::write_csv(
                output,
                ["node", "potential", "component"],
                balance.potentials().filter_map(row),
            );
        } else if options.weights {
            let row = |(edge, weight): (EdgeIndex, f64)| {
                graph
                    .edge_endpoints(edge)
                    .map(|(source, target)| [name(source), name(target), weight.to_string()])
            };
            return common::write_csv(
                output,
                ["source", "target", "weight"],
                balance.weights().filter_map(row),
            );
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
