//! A directed sparsifier of a network file.

mod common;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use common::{Appetite, Input, Outcome};
use petgraph::graph::{EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::io::guard_formulas;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{SparseGraph, SparsifierBuilder};

/// Keeps few edges, with new weights, that preserve reachability and every balanced cut within a strongly
/// connected component. A file's capacities are the base weights of the balancing, unless --keep-capacities is given.
#[derive(Parser)]
struct Options {
    #[command(flatten)]
    input: Input,
    /// The relative error allowed on a cut
    #[arg(long, value_name = "X", default_value_t = 0.5, allow_negative_numbers = true)]
    epsilon: f64,
    /// Keep at most this many edges, in place of an error allowed
    #[arg(long, value_name = "N", conflicts_with = "epsilon")]
    max_edges: Option<usize>,
    /// Keep every cut of the file's own capacities, and so every maximum flow, instead of balancing them
    #[arg(long)]
    keep_capacities: bool,
    /// Seeds the sample
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print the kept edges as CSV. They are directed: each way of an undirected edge is kept or dropped by itself
    #[arg(long)]
    csv: bool,
}

/// Two complete graphs. Every edge leads from the first to the second, and three lead back.
fn built_in() -> String {
    let pairs = (0..400).flat_map(|u| (0..400).map(move |v| (u, v)));
    let edges = pairs.filter(|&(u, v)| u != v && (u < 200 || v >= 200 || v < 3 && u == v + 200));
    edges.map(|(u, v)| format!("{u} {v}\n")).collect()
}

/// Written out in full, a huge weight would be read back as an integer that no float holds.
fn weight_text(weight: f64) -> String {
    if weight < 1e15 { weight.to_string() } else { format!("{weight:e}") }
}

fn main() -> ExitCode {
    common::run(|options: Options, output| {
        let file = options.input.read(built_in, Appetite { per_node: 400, per_edge: 200 })?;
        let graph = common::open_zones(file).graph;
        let builder = graph.sparsifier().epsilon(options.epsilon).seed(options.seed);
        let builder = if options.keep_capacities {
            builder.capacities(|edge| edge.weight().to_f64())
        } else {
            builder.base_weights(|edge| edge.weight().to_f64())
        };
        let builder = options.max_edges.into_iter().fold(builder, SparsifierBuilder::max_edges);
        let sparse = builder
            .on_progress(common::progress_bar())
            .run()
            .map_err(|error| common::with_names(error, &graph))?;
        if options.csv {
            let subgraph = sparse.to_graph().graph;
            let name = |node: NodeIndex| guard_formulas(graph[subgraph[node]].as_str());
            let rows = subgraph
                .edge_references()
                .map(|edge| [name(edge.source()), name(edge.target()), weight_text(*edge.weight())]);
            return common::write_csv(output, ["source", "target", "weight"], rows);
        }
        let (kept, all) = (sparse.edge_count(), graph.edge_count());
        let share = 100.0 * kept as f64 / all.max(1) as f64;
        writeln!(output, "Kept {kept} of {all} edges ({share:.1}%)")?;
        let weights = if options.keep_capacities {
            "capacity"
        } else {
            "balanced weight within a strongly connected component"
        };
        writeln!(
            output,
            "Checked error: at most {:.3} of any cut's {weights}",
            (sparse.error() * 1e3).ceil() / 1e3
        )?;
        describe(&sparse, output)
    })
}

fn describe(sparse: &SparseGraph<NodeIndex, EdgeIndex>, output: &mut dyn Write) -> Outcome {
    let stats = sparse.stats();
    writeln!(output, "Parallel edges merged: {}", stats.edges_merged)?;
    writeln!(
        output,
        "Inside components: {} edges, of which {} were left to chance",
        stats.edges_inside, stats.edges_sampled
    )?;
    if sparse.imbalance() > 1.0 {
        writeln!(
            output,
            "Largest imbalance met: {:.2}; the more it is, the more edges stay",
            sparse.imbalance()
        )?;
    }
    writeln!(output, "Between components: {} joined pairs", stats.joined_pairs)?;
    if stats.edges_one_sided > 0 {
        writeln!(output, "Kept because a cut is too one-sided to sample: {}", stats.edges_one_sided)?;
    }
    writeln!(output, "Put back to keep reachability: {}", stats.edges_repaired)?;
    Ok(())
}
