//! Prints the tables of docs/performance.md that compare within one process, and draws its plots.
//!
//! `cargo bench --bench report -- SECTION [--seed N]`; `--help` lists the sections.

#[path = "../../tests/common/clustered.rs"]
mod clustered;
mod clusters;
mod cost_growth;
#[allow(dead_code)]
#[path = "../../tests/common/cuts.rs"]
mod cuts;
#[allow(dead_code)]
#[path = "../../tests/common/dense.rs"]
mod dense;
mod dynamic_balance;
#[allow(dead_code)]
#[path = "../../tests/common/families.rs"]
mod families;
mod flow;
#[path = "../../tests/common/games.rs"]
mod games;
mod growth;
mod hard_shapes;
#[path = "../../tests/common/layers.rs"]
mod layers;
mod plot;
mod question;
mod ranking;
mod sampling;
#[allow(dead_code)]
#[path = "../../tests/common/shapes.rs"]
mod shapes;
#[allow(dead_code)]
#[path = "../../tests/common/streams.rs"]
mod streams;
mod structures;
#[path = "../../tests/common/thin.rs"]
mod thin;
#[path = "../../tests/common/updates.rs"]
mod updates;
mod weights;

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{Parser, Subcommand};
use families::Network;
use petgraph_balanced_flow::io::Reader;

#[derive(Parser)]
struct Options {
    #[command(subcommand)]
    section: Section,
    /// Seeds the graphs
    #[arg(long, global = true, default_value_t = 1)]
    seed: u64,
    /// Cargo passes this
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Section {
    /// The whole call against petgraph's `dinics`
    Dinics,
    /// Times `dinics` on one family, in a process that can be stopped
    #[command(hide = true)]
    DinicsChild { family: String },
    /// Times one question for benches/compare/questions
    #[command(hide = true)]
    Question { question: question::Question, file: PathBuf, edits: Option<PathBuf> },
    /// Against `dinics` on graphs of 10 nodes
    Tiny,
    /// 1,000 random pairs of an edge list, through one solver and through separate calls
    Reuse { file: PathBuf },
    /// The slowest of 312 plain shapes at a million edges, and their growth from a tenth of that
    Growth {
        /// Only the cases whose title has this text
        #[arg(default_value = "")]
        filter: String,
    },
    /// Minimum-cost flow on plain shapes at a million edges, and its growth from a tenth of that
    CostGrowth,
    /// The growth of flows, cuts and cut trees on shapes that invite quadratic work
    HardShapes,
    /// `IncrementalFlow` against new calls, on plain shapes
    Resolving,
    /// Sampling against Dinic's algorithm as the ladder grows; draws docs/ladder.svg
    Ladder,
    /// The imbalance of the loop's weights at each sample; draws docs/trace.svg
    Trace,
    /// Work per path as the edges grow tenfold
    Work,
    /// The paper's loop against pseudoflow and `Auto`, on dense graphs with unit capacities
    Dense {
        #[arg(default_value_t = 1.0)]
        scale: f64,
    },
    /// Samples first, against not trying them, where flows are thin and where they are thick
    Passes {
        #[arg(default_value_t = 1.0)]
        scale: f64,
    },
    /// The number of samples as the capacities grow
    Capacities,
    /// The conductance of clusters, and the share of edges cut
    Expanders,
    /// Edges touched for an update, at three sizes
    Updates,
    /// Samples of trees of multi-edges that miss a cut
    Misses,
    /// How far `MinRatioCut` is from the exact minimum
    Alpha,
    /// Balancing and sparsifying against `kosaraju_scc`, and at ten times the size
    Balance {
        /// Only these families
        families: Vec<String>,
    },
    /// One update of a `DynamicBalance`, against a new call
    Rebalance {
        #[arg(default_value_t = 50_000)]
        nodes: u32,
    },
    /// The conductance of `sparse_cut` in each file, with every edge of weight 1
    SparseCuts { files: Vec<PathBuf> },
    /// `strong_clusters` on twelve planted layers
    Layers,
    /// Scores against a fitted Bradley-Terry model
    Scores,
    /// The edges that the sparsifier keeps of each family, and of the largest component of each file
    Kept { files: Vec<PathBuf> },
    /// The worst cut found in sparsifiers of many seeds
    Cuts {
        #[arg(default_value_t = 100)]
        seeds: u64,
    },
    /// Feedback edges against petgraph's, with every edge of weight 1
    Ranking { files: Vec<PathBuf> },
    /// Cut error against edges kept; draws docs/sparsifier.svg
    Sparsifier,
}

fn main() {
    let Options { section, seed, .. } = Options::parse();
    match section {
        Section::Dinics => flow::against_dinics(seed),
        Section::DinicsChild { family } => flow::time_dinics(&family, seed),
        Section::Question { question, file, edits } => question::ask(question, &file, edits),
        Section::Tiny => flow::tiny(seed),
        Section::Reuse { file } => flow::reuse(&file, seed),
        Section::Growth { filter } => growth::on_plain_shapes(&filter, seed),
        Section::CostGrowth => cost_growth::on_plain_shapes(seed),
        Section::HardShapes => hard_shapes::growth(seed),
        Section::Resolving => growth::resolving(seed),
        Section::Ladder => sampling::ladder(seed),
        Section::Trace => sampling::trace(seed),
        Section::Work => sampling::work(seed),
        Section::Dense { scale } => sampling::dense(seed, scale),
        Section::Passes { scale } => sampling::passes(seed, scale),
        Section::Capacities => sampling::capacities(seed),
        Section::Expanders => structures::expanders(seed),
        Section::Updates => structures::updates(seed),
        Section::Misses => structures::misses(seed),
        Section::Alpha => structures::alpha(seed),
        Section::Balance { families } => weights::against_kosaraju(&families, seed),
        Section::Rebalance { nodes } => dynamic_balance::against_a_new_call(nodes, seed),
        Section::SparseCuts { files } => clusters::sparse_cuts(&files, seed),
        Section::Layers => clusters::layers(seed),
        Section::Scores => ranking::against_a_fitted_model(seed),
        Section::Kept { files } => weights::kept(&files, seed),
        Section::Cuts { seeds } => weights::worst_cuts(seed..seed + seeds),
        Section::Ranking { files } => ranking::against_greedy(&files, seed),
        Section::Sparsifier => weights::sparsifier_error(seed),
    }
}

/// A file's name, and its edges with capacities of 1.
fn read(path: &Path) -> (String, Network) {
    let graph = Reader::new().unit(true).open(path).unwrap().graph.map(|_, _| (), |_, _| 1);
    (path.file_stem().unwrap().to_string_lossy().into_owned(), graph)
}

/// The median seconds of `runs` runs.
fn seconds<T>(runs: usize, mut run: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed().as_secs_f64()
    };
    let mut times: Vec<f64> = (0..runs).map(time).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

/// Starts a Markdown table.
fn table(columns: &[&str]) {
    println!("| {} |\n|---|{}", columns.join(" | "), "---:|".repeat(columns.len() - 1));
}
