//! Our side of `benches/compare/questions`: times one question, and prints its value and the seconds.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use petgraph::Undirected;
use petgraph::graph::EdgeIndex;
use petgraph_balanced_flow::io::Reader;
use petgraph_balanced_flow::prelude::*;

use crate::seconds;

#[derive(Clone, Copy, ValueEnum)]
pub enum Question {
    Cut,
    UnCut,
    Tree,
    Matching,
    Edits,
    NewCall,
}

pub fn ask(question: Question, file: &Path, edits: Option<PathBuf>) {
    let file = Reader::new().open(file).unwrap();
    let (source, sink) = (file.source().unwrap(), file.sink().unwrap());
    let mut graph = file.graph.map(|_, _| (), |_, capacity| capacity.to_f64() as u32);
    let edits = edits.map_or(String::new(), |path| std::fs::read_to_string(path).unwrap());
    let numbers: Vec<u32> = edits.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let edits = numbers.chunks(2).map(|pair| (EdgeIndex::from(pair[0]), pair[1]));
    match question {
        Question::Cut => time(|| graph.global_min_cut(|edge| *edge.weight()).unwrap().capacity()),
        Question::UnCut => {
            let graph = graph.into_edge_type::<Undirected>();
            time(|| graph.global_min_cut(|edge| *edge.weight()).unwrap().capacity());
        }
        Question::Tree => {
            let graph = graph.into_edge_type::<Undirected>();
            time(|| {
                graph.gomory_hu_tree(|edge| *edge.weight()).unwrap().edges().map(|edge| edge.capacity).sum()
            });
        }
        Question::Matching => {
            let mut is_left = vec![false; graph.node_count()];
            graph.neighbors(source).for_each(|node| is_left[node.index()] = true);
            let is_inner =
                |edge| graph.edge_endpoints(edge).is_some_and(|(tail, head)| tail != source && head != sink);
            let inner = graph.filter_map(|_, _| Some(()), |edge, _| is_inner(edge).then_some(()));
            time(|| inner.bipartite_matching(|node| is_left[node.index()]).unwrap().len() as u32);
        }
        Question::Edits => {
            let mut live =
                graph.flow_network(|edge| *edge.weight()).unwrap().incremental(source, sink).unwrap();
            live.value().unwrap();
            time(|| {
                edits.clone().for_each(|(edge, capacity)| live.set_capacity(edge, capacity).unwrap());
                live.value().unwrap()
            });
        }
        Question::NewCall => {
            edits.for_each(|(edge, capacity)| graph[edge] = capacity);
            time(|| graph.max_flow(source, sink, |edge| *edge.weight()).unwrap().value());
        }
    }
}

fn time(mut run: impl FnMut() -> u32) {
    let mut value = 0;
    let seconds = seconds(1, || value = run());
    println!("{value} {seconds:.6}");
}
