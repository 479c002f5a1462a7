//! Sparse cuts, and strong clusters.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::{EdgeFiltered, EdgeRef};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, Stage};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::common::layers::{EDGES_BACK, LAYERS, planted_layers};
use crate::common::updates::{MODELS, Stream};
use crate::common::{graph_of, lumpy_edges};

/// The edges between different `nodes`, by their positions there.
struct Induced(Vec<(usize, usize, f64)>);

impl Induced {
    fn new(graph: &DiGraph<(), f64>, nodes: &[NodeIndex]) -> Self {
        let mut positions = vec![None; graph.node_count()];
        nodes.iter().enumerate().for_each(|(position, node)| positions[node.index()] = Some(position));
        let links = graph.edge_references().filter(|edge| edge.source() != edge.target());
        Self(
            links
                .filter_map(|edge| {
                    Some((
                        positions[edge.source().index()]?,
                        positions[edge.target().index()]?,
                        *edge.weight(),
                    ))
                })
                .collect(),
        )
    }

    /// Infinite unless each side has this `share` of the volume.
    fn conductance(&self, share: f64, is_inside: impl Fn(usize) -> bool) -> f64 {
        let (mut crossing, mut volumes) = ([0.0f64; 2], [0.0f64; 2]);
        for &(tail, head, weight) in &self.0 {
            let [tail, head] = [tail, head].map(|node| usize::from(is_inside(node)));
            crossing[tail] += if tail == head { 0.0 } else { weight };
            volumes[tail] += weight;
            volumes[head] += weight;
        }
        let lesser = volumes[0].min(volumes[1]);
        if lesser > 0.0 && lesser >= share * (volumes[0] + volumes[1]) {
            crossing[0].min(crossing[1]) / lesser
        } else {
            f64::INFINITY
        }
    }

    fn least_conductance(&self, node_count: usize, share: f64) -> f64 {
        let sets = 0..1u32 << (node_count - 1);
        sets.map(|set| self.conductance(share, |node| set >> node & 1 == 1)).fold(f64::INFINITY, f64::min)
    }
}

fn small_graph(seed: u64) -> DiGraph<(), f64> {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let (node_count, digits) = (rng.random_range(2..=11), [0.0, 2.0, 20.0][seed as usize % 3]);
    let attempts = rng.random_range(0..12 * node_count as usize);
    let edges = lumpy_edges(rng, node_count, attempts).into_iter();
    graph_of(
        node_count,
        &edges.map(|(u, v)| (u, v, 10f64.powf(rng.random_range(0.0..=digits)))).collect::<Vec<_>>(),
    )
}

#[test]
fn a_sparse_cut_is_what_it_says_and_mostly_the_best() {
    let (mut cuts, mut best) = (0, 0);
    for graph in (0..300).map(small_graph) {
        let volume =
            |nodes: &[NodeIndex]| Induced::new(&graph, nodes).0.iter().map(|edge| edge.2).sum::<f64>();
        let greatest = tarjan_scc(&graph).iter().map(|nodes| volume(nodes)).fold(0.0, f64::max);
        let Some(cut) = graph.balancer().base_weights(|edge| *edge.weight()).sparse_cut(0.1).unwrap() else {
            assert_eq!(greatest, 0.0);
            continue;
        };
        let nodes: Vec<NodeIndex> = cut.sides().map(|(node, _)| node).collect();
        let component = Induced::new(&graph, &nodes);
        assert_eq!(volume(&nodes), greatest);
        assert!(
            (component.conductance(0.1, |node| cut.contains(nodes[node])) / cut.conductance() - 1.0).abs()
                < 1e-9
        );
        let leaving = graph
            .edge_references()
            .filter(|edge| cut.contains(edge.source()) && !cut.contains(edge.target()));
        assert!(leaving.filter(|edge| nodes.contains(&edge.target())).map(|edge| edge.id()).eq(cut.edges()));
        let any_share =
            graph.balancer().base_weights(|edge| *edge.weight()).sparse_cut(0.0).unwrap().unwrap();
        assert!(any_share.conductance() >= component.least_conductance(nodes.len(), 0.0) * (1.0 - 1e-9));
        cuts += 1;
        best += u32::from(cut.conductance() <= component.least_conductance(nodes.len(), 0.1) * (1.0 + 1e-9));
    }
    assert!(cuts > 150 && 10 * best >= 9 * cuts, "{best} of {cuts}");
}

/// Checks the order, and returns the nodes of each cluster with its proven conductance.
fn clusters_of(graph: &DiGraph<(), f64>, phi: f64) -> Vec<(Vec<NodeIndex>, f64)> {
    let clusters = graph.balancer().base_weights(|edge| *edge.weight()).strong_clusters(phi).unwrap();
    let back = graph
        .edge_references()
        .filter(|edge| clusters.cluster(edge.target()) < clusters.cluster(edge.source()));
    assert!(back.map(|edge| edge.id()).eq(clusters.back_edges()));
    let back: BTreeSet<_> = clusters.back_edges().collect();
    let components = tarjan_scc(&EdgeFiltered::from_fn(graph, |edge| !back.contains(&edge.id())));
    assert_eq!(components.len(), clusters.cluster_count());
    let with_proof = |nodes: Vec<NodeIndex>| {
        assert!(nodes.iter().all(|&node| clusters.cluster(node) == clusters.cluster(nodes[0])));
        let proven = clusters.proven_conductance(clusters.cluster(nodes[0]).unwrap());
        (nodes, proven)
    };
    components.into_iter().map(with_proof).collect()
}

#[test]
fn no_cut_of_a_small_cluster_is_below_its_proof() {
    let (mut closest, mut missed) = (0.0f64, 0);
    for (seed, phi) in (0..300).zip([0.0, 0.02, 0.1, 0.2].into_iter().cycle()) {
        let graph = small_graph(seed);
        for (nodes, proven) in clusters_of(&graph, phi).into_iter().filter(|(nodes, _)| nodes.len() > 1) {
            let least = Induced::new(&graph, &nodes).least_conductance(nodes.len(), 0.0);
            assert!(0.0 < proven && proven <= least, "seed {seed}: {proven} for {least}");
            (closest, missed) = (
                closest.max(if nodes.len() > 5 { proven / least } else { 0.0 }),
                missed + u32::from(least < phi * (1.0 - 1e-9)),
            );
        }
    }
    assert!(closest > 0.5 && missed <= 3, "{closest}, {missed}");
}

/// With φ = 0 a component keeps its sparse cuts, which a wrong proof would overlook.
#[test]
fn no_sweep_of_a_large_cluster_is_below_its_proof() {
    for (model, phi) in MODELS.into_iter().flat_map(|model| [(model, 0.0), (model, 0.02)]) {
        let graph = Stream::new(model, 2000, 1).graph().map(|_, _| (), |_, _| 1.0);
        let (nodes, proven) =
            clusters_of(&graph, phi).into_iter().max_by_key(|(nodes, _)| nodes.len()).unwrap();
        let (cluster, in_order) = (Induced::new(&graph, &nodes), |node: usize| nodes[node].index());
        let swept = (1..40).map(|step| cluster.conductance(0.0, |node| in_order(node) < 50 * step));
        let own = DiGraph::<(), f64>::from_edges(
            cluster.0.iter().map(|&(u, v, weight)| (u as u32, v as u32, weight)),
        );
        let found = own.balancer().sparse_cut(0.0).unwrap().map(|cut| cut.conductance());
        assert!(swept.chain(found).all(|conductance| proven <= conductance), "{}", model.name);
        // Counting edges alone would prove under a hundredth of that.
        assert!(!model.name.starts_with("random, 10") || proven > 0.02, "{proven}");
    }
}

#[test]
fn planted_layers_are_found_with_just_their_edges_back() {
    const SIZE: u32 = 400;
    let graph = planted_layers(SIZE, 1);
    let layer = |node: NodeIndex| node.index() / SIZE as usize;
    let clusters = graph.strong_clusters(0.01).unwrap();
    let back = graph.edge_references().filter(|edge| layer(edge.target()) < layer(edge.source()));
    assert!(back.map(|edge| edge.id()).eq(clusters.back_edges()));
    let mut sizes = vec![[0; LAYERS as usize]; clusters.cluster_count()];
    graph.node_indices().for_each(|node| sizes[clusters.cluster(node).unwrap()][layer(node)] += 1);
    let large: Vec<usize> =
        (0..sizes.len()).filter(|&cluster| sizes[cluster].iter().sum::<u32>() > 1).collect();
    assert_eq!(large.len(), LAYERS as usize);
    for (layer, cluster) in large.into_iter().enumerate() {
        assert!(100 * sizes[cluster][layer] >= 98 * SIZE && clusters.proven_conductance(cluster) >= 0.01);
    }
    assert_eq!(graph.sparse_cut().unwrap().unwrap().edges().len(), EDGES_BACK as usize);
}

#[test]
fn a_grid_is_cut_straight_across_and_each_side_has_its_share() {
    let right = (0..1800).filter(|node| node % 60 < 59).map(|node| (node, node + 1));
    let grid = UnGraph::<(), ()>::from_edges(right.chain((60..1800).map(|node| (node - 60, node))));
    let cut = grid.balancer().sparse_cut(0.45).unwrap().unwrap();
    assert_eq!((cut.edges().len(), cut.sides().filter(|&(_, side)| side).count()), (30, 900));
}

#[test]
fn holes_and_acyclic_graphs_and_bad_arguments() {
    let mut graph = StableDiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 3), (2, 0)]);
    graph.remove_node(0.into());
    assert!(graph.sparse_cut().unwrap().is_none());
    let clusters = graph.strong_clusters(0.1).unwrap();
    assert_eq!([0, 1, 2, 3].map(|node| clusters.cluster(node.into())), [None, Some(0), Some(1), Some(2)]);
    assert!(matches!(graph.strong_clusters(f64::NAN), Err(Error::InvalidArgument { .. })));
    let triangle = DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
    for share in [-0.1, 0.5, 0.6] {
        assert!(matches!(triangle.balancer().sparse_cut(share), Err(Error::InvalidArgument { .. })));
    }
}

#[test]
fn a_seed_fixes_the_cut_and_a_callback_cancels() {
    let acyclic = DiGraph::<(), ()>::from_edges([(0, 1)]);
    let cancelled = acyclic.balancer().on_progress(|_| std::ops::ControlFlow::Break(())).strong_clusters(0.1);
    assert_eq!(cancelled.err(), Some(Error::Cancelled));
    let graph = Stream::new(MODELS[4], 500, 1).graph();
    let edges =
        |seed| graph.balancer().seed(seed).sparse_cut(0.1).unwrap().unwrap().edges().collect::<Vec<_>>();
    assert!(edges(1) == edges(1) && (2..6).any(|seed| edges(seed) != edges(1)));
    let cancelling = || {
        graph.balancer().on_progress(|progress| {
            if progress.stage == Stage::Cutting { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    };
    assert_eq!(cancelling().sparse_cut(0.1).err(), Some(Error::Cancelled));
    assert_eq!(cancelling().strong_clusters(0.1).err(), Some(Error::Cancelled));
}

#[test]
fn a_hub_with_half_the_volume_leaves_any_share() {
    let spoke = |leaf: u32| [(0, leaf, 1 + leaf * 7 % 11), (leaf, 0, 1 + leaf * 5 % 13)];
    let star = petgraph::graph::DiGraph::<(), u32>::from_edges((1..600).flat_map(spoke));
    for share in [0.3, 0.4, 0.5] {
        assert!(star.balancer().base_weights(|edge| *edge.weight()).sparse_cut(share).unwrap().is_some());
    }
}
