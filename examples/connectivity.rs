//! What it takes to cut a network file apart.

mod common;

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use common::{Appetite, Input, Outcome, Rows, terminal_text};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph_balanced_flow::Capacity;
use petgraph_balanced_flow::io::{NetworkFile, Number, guard_formulas};
use petgraph_balanced_flow::prelude::*;

/// Two towns of four crossings each, and two bridges that end at the same one.
const BUILT_IN: [&str; 14] = [
    "a b 5", "a c 5", "a d 5", "b c 5", "b d 5", "c d 5", "c w 2", "d w 1", "w x 5", "w y 5", "w z 5",
    "x y 5", "x z 5", "y z 5",
];

/// How many nodes, edges or paths of a list are printed for people, without `--all`.
const SHOWN: usize = 10;

/// Finds the global minimum cut of a network, and the fewest edges and nodes that hold it together.
#[derive(Parser)]
struct Options {
    #[command(flatten)]
    input: Input,
    /// Keep only the largest strongly connected component
    #[arg(long)]
    largest_component: bool,
    /// Print the most paths between these two nodes that share no other node, instead
    #[arg(long, num_args = 2, value_names = ["SOURCE", "SINK"], allow_negative_numbers = true)]
    paths: Option<Vec<String>>,
    /// Print the Gomory-Hu tree of an undirected network as CSV, instead
    #[arg(long, conflicts_with = "paths")]
    tree: bool,
    #[command(flatten)]
    rows: Rows,
}

fn built_in() -> String {
    let both_ways = |edge: &str| format!("{edge}\n{} {}{}\n", &edge[2..3], &edge[..1], &edge[3..]);
    BUILT_IN.map(both_ways).concat()
}

fn main() -> ExitCode {
    common::run(|options: Options, output| {
        let mut file = options.input.read(built_in, Appetite { per_node: 300, per_edge: 150 })?;
        match &options.paths {
            Some(names) => {
                let terminals = [file.node(&names[0])?, file.node(&names[1])?];
                common::admit_terminals(&mut file, &terminals);
            }
            None => file = common::open_zones(file),
        }
        let is_an_edge = |_, &capacity: &Number| (capacity != Number::Integer(0)).then_some(capacity);
        let (arcs, shown) = (file.graph.edge_count(), options.rows.limit(SHOWN));
        file.graph = file.graph.filter_map(|_, name| Some(name.clone()), is_an_edge);
        if let zeros @ 1.. = arcs - file.graph.edge_count() {
            common::tell(&format!("note: arcs of capacity 0 are no arcs here; there are {zeros}"));
        }
        if options.largest_component {
            let mut is_kept = vec![false; file.graph.node_count()];
            for node in kosaraju_scc(&file.graph).into_iter().max_by_key(Vec::len).unwrap_or_default() {
                is_kept[node.index()] = true;
            }
            let keep = |node: NodeIndex, name: &String| is_kept[node.index()].then(|| name.clone());
            file.graph = file.graph.filter_map(keep, |_, &capacity| Some(capacity));
            common::tell(&format!(
                "note: --largest-component keeps {} of {} nodes",
                file.graph.node_count(),
                is_kept.len()
            ));
        }
        if let Some(names) = &options.paths {
            return print_paths(&file, names, shown, output);
        }
        if file.graph.edge_weights().all(|capacity| capacity.to_u128().is_some()) {
            answer(&options, &file, output, |capacity| capacity.to_u128().expect("it is an integer"))
        } else {
            answer(&options, &file, output, Number::to_f64)
        }
    })
}

fn answer<C: Capacity + Display>(
    options: &Options,
    file: &NetworkFile,
    output: &mut dyn Write,
    convert: fn(Number) -> C,
) -> Outcome {
    if options.tree {
        let one_way = "--tree needs every edge in both directions, with the same capacity; give --undirected";
        let graph = file.undirected_graph().ok_or(one_way)?;
        return print_tree(&graph.map(|_, name| name.as_str(), |_, &capacity| convert(capacity)), output);
    }
    let graph = file.graph.map(|_, name| name.as_str(), |_, &capacity| convert(capacity));
    print_cuts(&graph, options.rows.limit(SHOWN), output)
}

fn print_cuts<C: Capacity + Display>(
    graph: &DiGraph<&str, C>,
    shown: usize,
    output: &mut dyn Write,
) -> Outcome {
    let finder = || graph.cut_finder().on_progress(common::progress_bar());
    let name = |node: NodeIndex| terminal_text(graph[node]);
    let cut = finder().global_min_cut(|edge| *edge.weight())?;
    writeln!(output, "{} nodes, {} arcs", graph.node_count(), graph.edge_count())?;
    writeln!(output, "Global minimum cut: {}", cut.capacity())?;
    writeln!(output, "  from {}", listed(shown, cut.source_side().map(name)))?;
    writeln!(output, "  to   {}", listed(shown, cut.sink_side().map(name)))?;
    let ends = cut.edges().filter_map(|edge| graph.edge_endpoints(edge));
    writeln!(
        output,
        "  by   {}",
        listed(shown, ends.map(|(from, to)| format!("{} -> {}", name(from), name(to))))
    )?;
    writeln!(output, "Edge connectivity: {}", finder().edge_connectivity()?)?;
    match finder().min_node_cut()? {
        None => {
            writeln!(output, "Node connectivity: {}, since the network is complete", graph.node_count() - 1)?
        }
        Some(nodes) if nodes.is_empty() => {
            writeln!(
                output,
                "Node connectivity: 0\nSome node cannot reach another; try --undirected or --largest-component"
            )?;
        }
        Some(nodes) => writeln!(
            output,
            "Node connectivity: {}, by removing {}",
            nodes.len(),
            listed(shown, nodes.into_iter().map(name))
        )?,
    }
    Ok(())
}

fn print_paths(file: &NetworkFile, names: &[String], shown: usize, output: &mut dyn Write) -> Outcome {
    let name = |&node: &NodeIndex| terminal_text(&file.graph[node]);
    let disjoint = file.graph.node_disjoint_paths(file.node(&names[0])?, file.node(&names[1])?)?;
    writeln!(output, "Node-disjoint paths: {}", disjoint.value())?;
    for path in disjoint.paths() {
        writeln!(output, "  {}", path.nodes().iter().map(name).collect::<Vec<_>>().join(" -> "))?;
    }
    Ok(writeln!(
        output,
        "All but direct edges pass through: {}",
        listed(shown, disjoint.separator().iter().map(name))
    )?)
}

fn print_tree<C: Capacity + Display>(graph: &UnGraph<&str, C>, output: &mut dyn Write) -> Outcome {
    let finder = graph.cut_finder().on_progress(common::progress_bar());
    let tree = finder.gomory_hu_tree(|edge| *edge.weight())?;
    let name = |node: NodeIndex| guard_formulas(graph[node]);
    let rows = tree.edges().map(|edge| [name(edge.child), name(edge.parent), edge.capacity.to_string()]);
    common::write_csv(output, ["source", "target", "capacity"], rows)
}

fn listed(limit: usize, mut items: impl Iterator<Item = String>) -> String {
    let shown = items.by_ref().take(limit).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 if shown.is_empty() => "none".to_owned(),
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
