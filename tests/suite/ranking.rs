//! Ranking, and its feedback edges.

use std::collections::BTreeSet;

use petgraph::algo::{
    greedy_feedback_arc_set, has_path_connecting, is_cyclic_directed, is_cyclic_undirected,
};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex, UnGraph};
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Error, Ranking};
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::common::families::{Family, HARD_FAMILIES};
use crate::common::games::{SCHEDULES, fitted_model, kendall_tau};
use crate::common::{graph_of, lumpy_edges};

fn random_graph(rng: &mut SmallRng) -> DiGraph<(), f64> {
    let (node_count, attempts) = (rng.random_range(1..=10), rng.random_range(0..50));
    let edges = lumpy_edges(rng, node_count, attempts).into_iter();
    graph_of(node_count, &edges.map(|(u, v)| (u, v, f64::from(rng.random_range(0..4)))).collect::<Vec<_>>())
}

/// The least weight that any order leaves backwards, by dynamic programming over the first nodes.
fn least_feedback_weight(graph: &DiGraph<(), f64>) -> f64 {
    let mut least = vec![0.0; 1 << graph.node_count()];
    for set in 1..least.len() {
        let with_last = |last: NodeIndex| {
            let backward = graph.edges(last).filter(|edge| set >> edge.target().index() & 1 == 1);
            least[set ^ 1 << last.index()] + backward.map(|edge| edge.weight()).sum::<f64>()
        };
        let members = graph.node_indices().filter(|node| set >> node.index() & 1 == 1);
        least[set] = members.map(with_last).fold(f64::INFINITY, f64::min);
    }
    least[least.len() - 1]
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn the_feedback_edges_are_those_against_the_order(seed in any::<u64>()) {
        let graph = random_graph(&mut SmallRng::seed_from_u64(seed));
        let ranking = graph.ranker().weights(|edge| *edge.weight()).run().unwrap();
        assert!(ranking.nodes().iter().map(|&node| ranking.rank(node).unwrap()).eq(0..graph.node_count()));
        let backward = graph.edge_references().filter(|edge| ranking.rank(edge.source()) >= ranking.rank(edge.target()));
        assert!(ranking.feedback_edges().eq(backward.map(|edge| edge.id())));
        assert_eq!(ranking.feedback_weight(), ranking.feedback_edges().map(|edge| graph[edge]).sum::<f64>());
        assert_minimal(&graph, &ranking);
    }
}

/// Without the feedback edges there is no cycle, and with any one of them there is.
fn assert_minimal<W>(graph: &DiGraph<(), W>, ranking: &Ranking<NodeIndex, EdgeIndex>) {
    let feedback: BTreeSet<EdgeIndex> = ranking.feedback_edges().collect();
    let rest = graph.filter_map(|_, _| Some(()), |edge, _| (!feedback.contains(&edge)).then_some(()));
    assert!(!is_cyclic_directed(&rest));
    for edge in feedback.iter().map(|edge| &graph.raw_edges()[edge.index()]) {
        assert!(has_path_connecting(&rest, edge.target(), edge.source(), None));
    }
}

#[test]
fn no_feedback_edge_can_be_put_back() {
    let graph = graph_of(4, &[(0, 1, 1.0), (1, 2, 7.0), (0, 2, 7.0), (2, 3, 7.0), (3, 0, 7.0)]);
    assert_eq!(graph.ranker().weights(|edge| *edge.weight()).run().unwrap().feedback_weight(), 7.0);
    for family in
        ["unit-sparse", "unit-scale-free", "unit-grid"].map(Family::named).iter().chain(&HARD_FAMILIES)
    {
        let graph = family.generate(0.01, 2);
        let weighted = graph.ranker().weights(|edge| (edge.id().index() % 5) as f64).run();
        assert_minimal(&graph, &weighted.unwrap());
    }
}

#[test]
fn small_graphs_mostly_get_the_best_order() {
    let is_best = |&seed: &u64| {
        let graph = random_graph(&mut SmallRng::seed_from_u64(seed));
        graph.ranker().weights(|edge| *edge.weight()).run().unwrap().feedback_weight()
            == least_feedback_weight(&graph)
    };
    let count = (0..500).filter(is_best).count();
    assert!(count >= 485, "{count}");
}

#[test]
fn an_unbeaten_player_comes_first() {
    let games = DiGraphMap::<char, f64>::from_edges([
        ('B', 'C', 9.0),
        ('C', 'B', 1.0),
        ('A', 'B', 5.0),
        ('A', 'C', 5.0),
        ('B', 'A', 0.0),
    ]);
    let ranking = games.ranker().weights(|(_, _, &count)| count).run().unwrap();
    assert_eq!(
        (ranking.nodes(), ranking.feedback_weight(), ranking.rank('D')),
        (&['A', 'B', 'C'][..], 1.0, None)
    );
}

#[test]
#[ignore = "slow"]
fn it_leaves_fewer_edges_than_petgraph() {
    let units = ["unit-sparse", "unit-scale-free", "unit-grid", "unit-one-way"].map(Family::named);
    for family in units.iter().chain(&HARD_FAMILIES) {
        let graph = family.generate(0.02, 1);
        let (ours, theirs) =
            (graph.ranking().unwrap().feedback_edges().len(), greedy_feedback_arc_set(&graph).count());
        assert!(ours <= theirs, "{}: {ours} against {theirs}", family.name);
    }
}

/// Their potentials are all 0.
#[test]
fn a_ring_and_a_torus_are_cut_across() {
    let mut names: Vec<u32> = (0..900).collect();
    names.shuffle(&mut SmallRng::seed_from_u64(1));
    let count = |edges: Vec<(usize, usize)>| {
        let graph = DiGraph::<(), ()>::from_edges(edges.into_iter().map(|(u, v)| (names[u], names[v])));
        graph.ranking().unwrap().feedback_edges().len()
    };
    assert_eq!(count((0..900).map(|node| (node, (node + 1) % 900)).collect()), 1);
    let torus =
        (0..900).flat_map(|node| [(node, (node + 30) % 900), (node, node / 30 * 30 + (node + 1) % 30)]);
    assert_eq!(count(torus.collect()), 60);
}

/// One edge would do. Moves of single nodes leave hundreds.
#[test]
fn a_chain_that_resets_is_cut_in_few_places() {
    let resets = (10..=20_000).step_by(10).map(|node| (node, 0));
    let graph = DiGraph::<(), ()>::from_edges((0..20_000).map(|node| (node, node + 1)).chain(resets));
    let count = graph.ranking().unwrap().feedback_edges().len();
    assert!(count <= 10, "{count}");
}

#[test]
fn an_undirected_graph_keeps_its_heaviest_forest() {
    let mut graph =
        UnGraph::<(), f64>::from_edges([(0, 1, 3.0), (1, 2, 1.0), (2, 0, 2.0), (3, 3, 9.0), (1, 0, 2.5)]);
    let ranking = graph.ranker().weights(|edge| *edge.weight()).run().unwrap();
    assert!(ranking.feedback_edges().map(|edge| edge.index()).eq([1, 3, 4]));
    ranking
        .feedback_edges()
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .for_each(|edge| _ = graph.remove_edge(edge));
    assert!(!is_cyclic_undirected(&graph));
}

#[test]
fn any_finite_weights_are_ranked() {
    assert!(DiGraph::<(), ()>::new().ranking().unwrap().nodes().is_empty());
    let graph = graph_of(3, &[(0, 1, f64::MAX), (0, 1, f64::MAX), (1, 2, 1e-300), (2, 0, 1e100)]);
    let ranking = graph.ranker().weights(|edge| *edge.weight()).run().unwrap();
    assert_eq!(ranking.feedback_weight(), 1e-300);
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(graph.ranker().weights(|_| weight).run(), Err(Error::InvalidWeight { .. })));
    }
}

#[test]
fn scores_recover_skill_as_well_as_a_fitted_model() {
    for (schedule, seed) in SCHEDULES.iter().zip(11..) {
        let games = schedule.play(seed);
        let scores: Vec<f64> = games.scores().unwrap().iter().map(|(_, score)| score).collect();
        let (ours, fitted) = (kendall_tau(&scores), kendall_tau(&fitted_model(&games)));
        assert!(ours >= fitted - 0.02, "{}: {ours} against {fitted}", schedule.name);
    }
}

#[test]
fn scores_compare_across_components_and_ignore_the_unit_of_the_weights() {
    let mut games = DiGraphMap::<char, f64>::from_edges([('a', 'b', 1.0), ('b', 'c', 1.0), ('x', 'y', 1.0)]);
    games.add_node('m');
    let [scores, scaled] =
        [1.0, 1024.0].map(|unit| games.ranker().weights(|(_, _, count)| unit * count).scores().unwrap());
    assert!(scores.iter().eq(scaled.iter()));
    let in_order = ['a', 'x', 'm', 'y', 'c'].map(|player| scores.score(player).unwrap());
    assert!(in_order.is_sorted_by(|stronger, weaker| stronger > weaker), "{in_order:?}");
    assert_eq!(scores.score('z'), None);
}

#[test]
fn scores_fall_along_a_chain_and_through_a_narrow_place() {
    let chain = |games: fn(u32) -> Vec<(u32, u32)>, count: u32| {
        DiGraph::<(), ()>::from_edges((1..count).flat_map(games))
    };
    let always: fn(u32) -> Vec<(u32, u32)> = |v| vec![(v - 1, v)];
    let mostly = |v| vec![(v - 1, v), (v - 1, v), (v - 1, v), (v, v - 1)];
    for graph in [chain(always, 300), chain(always, 2500), chain(mostly, 1000)] {
        let scores = graph.scores().unwrap();
        assert!(scores.iter().is_sorted_by(|winner, loser| winner.1 > loser.1));
    }
    let uneven = DiGraph::<(), u32>::from_edges((1..500).map(|v| (v - 1, v, 1 + v % 2 * 99)));
    let scores = uneven.ranker().weights(|edge| *edge.weight()).scores().unwrap();
    assert!(scores.iter().is_sorted_by(|winner, loser| winner.1 > loser.1));
    let hourglass =
        DiGraph::<(), ()>::from_edges((2..1000).flat_map(|v| [(v, 0), (1, v + 1000)]).chain([(0, 1)]));
    let scores = hourglass.scores().unwrap();
    assert!(scores.score(0.into()).unwrap() > scores.score(1.into()).unwrap());
}

#[test]
fn scores_keep_a_scale_that_can_be_plotted() {
    let web =
        DiGraph::<(), f64>::from_edges([(0, 1, 1e6), (1, 2, 1.0), (2, 3, 1e-3), (3, 4, 1e-3), (4, 2, 1e-3)]);
    let scores: Vec<f64> = web
        .ranker()
        .weights(|edge| *edge.weight())
        .scores()
        .unwrap()
        .iter()
        .map(|(_, score)| score)
        .collect();
    assert!(
        scores[0] > scores[1] && scores[1] > scores[2] && scores.iter().all(|score| score.abs() < 30.0),
        "{scores:?}"
    );
}
