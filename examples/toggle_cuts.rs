//! Section 3 of the paper on the public structures: toggle cuts until the weights are balanced, sample
//! arcs by those weights, and flip a path of the sample, until the flow is maximum.

use petgraph::algo::astar;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::dynamic::{MinRatioCut, Sparsifier};
use petgraph_balanced_flow::prelude::*;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

const NODES: usize = 400;
const SOURCE: usize = 0;
const SINK: usize = NODES - 1;
/// How far the ratio of `MinRatioCut` may be from the least.
const ALPHA: f64 = 4.0;

/// Two dense halves. A few arcs lead from the source's half to the sink's, and many lead back.
fn network() -> Vec<(usize, usize)> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let chance = |u: usize, v: usize| [[0.8, 0.0003], [0.005, 0.8]][2 * u / NODES][2 * v / NODES];
    let pairs = (0..NODES).flat_map(|u| (0..NODES).map(move |v| (u, v)));
    pairs.filter(|&(u, v)| u != v && rng.random_bool(chance(u, v))).collect()
}

/// The positions in `arcs` of a path from the source to the sink that uses only `allowed` ones.
fn path(arcs: &[(usize, usize)], allowed: impl Iterator<Item = usize>) -> Option<Vec<usize>> {
    let graph = DiGraph::<(), usize, usize>::from_edges(allowed.map(|arc| (arcs[arc].0, arcs[arc].1, arc)));
    let (_, nodes) = astar(&graph, SOURCE.into(), |node| node.index() == SINK, |_| 1, |_| 0)?;
    nodes.windows(2).map(|pair| Some(graph[graph.find_edge(pair[0], pair[1])?])).collect()
}

fn main() -> Result<(), Error> {
    let mut arcs = network();
    let graph = DiGraph::<(), (), usize>::from_edges(&arcs);
    let maximum = graph.max_flow(NodeIndex::new(SOURCE), NodeIndex::new(SINK), |_| 1u32)?.value();
    // With this arc, the residual graph is strongly connected as long as it has a path (Lemma 3).
    arcs.push((SINK, SOURCE));

    let (mut cuts, mut sparsifier) =
        (MinRatioCut::new(NODES, 1.0 / (8.0 * ALPHA))?, Sparsifier::new(NODES, 1)?);
    // No key is ever deleted, so the index of each is its arc's position.
    let (mut keys, mut weights) = (Vec::new(), vec![1.0; arcs.len()]);
    for &(u, v) in &arcs {
        keys.push((cuts.insert_edge(u, v, 1.0)?, sparsifier.insert_arc(u, v, 1.0)?));
        cuts.update_gradient(u, v, 1.0)?;
    }
    // Gives an arc from `u` to `v` the weight that the potentials call for, in both structures. Neither knows its
    // direction: only the gradient does, so an arc that `flips` must take its old weight out of that as well.
    let mut reweigh =
        |cuts: &mut MinRatioCut, sparsifier: &mut Sparsifier, arc: usize, (u, v), flips: bool| {
            let weight = 1.0 / ((cuts.potential(v)? - cuts.potential(u)?).max(0.0) + 1.0);
            let old = std::mem::replace(&mut weights[arc], weight);
            cuts.update_gradient(u, v, if flips { weight + old } else { weight - old })?;
            cuts.set_weight(keys[arc].0, weight)?;
            sparsifier.set_weight(keys[arc].1, weight)
        };

    let mut value = 0;
    while path(&arcs, 0..arcs.len()).is_some() {
        let mut toggles = 0;
        while let Some(cut) = cuts.best_cut().filter(|cut| cut.ratio() <= -1.0 / (3.0 * ALPHA)) {
            // The paper's step is 1/(16αu). This longer one lowers the energy too, since no weight exceeds 1.
            for edge in cuts.toggle_cut(-cut.ratio() / 2.0)? {
                reweigh(&mut cuts, &mut sparsifier, edge.index(), arcs[edge.index()], false)?;
            }
            toggles += 1;
        }
        // No ratio is below -1/3 now, so a third of each cut's weight leaves it (Lemma 6).
        let sample = sparsifier.sample(3.0)?;
        if let Some(path) = path(&arcs, sample.iter().map(|arc| arc.index())) {
            for arc in path {
                arcs[arc] = (arcs[arc].1, arcs[arc].0);
                reweigh(&mut cuts, &mut sparsifier, arc, arcs[arc], true)?;
            }
            value += 1;
        }
        println!("{toggles:5} toggles, {:5} of {} arcs sampled, flow {value}", sample.len(), arcs.len());
    }
    assert_eq!(value, maximum);
    println!("The maximum flow is {maximum}.");
    Ok(())
}
