//! Splits a tangled graph of imports into layers, and draws them.
//!
//! A few imports against the grain make all modules one strongly connected component. `strong_clusters` finds the layers that
//! were meant, and the imports that break them. The drawing goes to standard output:
//!
//! `cargo run --example dependency_layers | dot -Tsvg >layers.svg`

use petgraph::graphmap::DiGraphMap;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::prelude::*;

/// Each module of a made-up program, and what it imports.
const IMPORTS: [(&str, &str); 15] = [
    ("cli", "web views orders billing"),
    ("web", "cli views admin orders"),
    ("views", "web admin cli stock"),
    ("admin", "web cli views users billing"),
    ("mailer", "views users"),
    ("orders", "billing stock users sql cache"),
    ("billing", "orders users tax admin sql"),
    ("stock", "orders tax billing cache"),
    ("users", "billing stock tax sql log"),
    ("tax", "orders users stock config"),
    ("sql", "cache log config"),
    ("cache", "sql config log"),
    ("log", "config sql cache users"),
    ("config", "log cache sql text"),
    ("text", ""),
];

fn main() -> Result<(), Error> {
    let edges = IMPORTS
        .iter()
        .flat_map(|&(module, imports)| imports.split_whitespace().map(move |used| (module, used)));
    let imports: DiGraphMap<&str, ()> = edges.collect();
    let layers = imports.strong_clusters(0.1)?;

    println!("digraph {{\n  newrank=true");
    for layer in 0..layers.cluster_count() {
        let modules: Vec<&str> =
            imports.nodes().filter(|&module| layers.cluster(module) == Some(layer)).collect();
        eprintln!("Layer {layer}: {}", modules.join(", "));
        println!("  subgraph cluster_{layer} {{ rank=same; {} }}", modules.join("; "));
    }
    for (module, used, ()) in imports.all_edges() {
        let is_back = layers.cluster(used) < layers.cluster(module);
        println!(
            "  {module} -> {used} [{}]",
            if is_back { "color=red, constraint=false" } else { "color=gray" }
        );
    }
    println!("}}");
    layers.back_edges().for_each(|(module, used)| eprintln!("Against the order: {module} imports {used}"));
    Ok(())
}
