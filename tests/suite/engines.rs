//! The forms of a network, and the engines that move excess, at sizes where their special paths run.

use petgraph::graph::{Edge, Graph, NodeIndex};
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Engine, FlowNetwork, Stats, Strategy};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::common::applied::APPLIED_FAMILIES;
use crate::common::families::{Builder, FAMILIES, Family, Network, sink, source};
use crate::common::flows::Problem;
use crate::common::{STRATEGIES, graph_of, total_work, work_of};

const MOVING_EXCESS: [Strategy; 3] = [Strategy::Auto, Strategy::Pseudoflow, Strategy::IncrementalBfs];

pub fn check<D: EdgeType>(graph: &Graph<(), u32, D>, strategy: Strategy) -> Stats {
    let network = graph.flow_network(|edge| u64::from(*edge.weight())).unwrap();
    let cut = network.solver().strategy(strategy).min_cut(source(), sink()).unwrap();
    let flow = network.solver().strategy(strategy).max_flow(source(), sink()).unwrap();
    Problem::new(graph, &[source()], &[sink()], |edge| (*edge.weight()).into()).check_maximum(&flow);
    assert!(cut.capacity() == flow.value() && cut.source_side().eq(flow.min_cut().source_side()));
    flow.stats().clone()
}

fn family(name: &str) -> Family {
    APPLIED_FAMILIES.into_iter().chain(FAMILIES).find(|family| family.name == name).unwrap()
}

/// Half the edges are at a terminal: either way round, parallel, loops, and from one to the other.
fn with_many_terminal_arcs(seed: u64) -> Network {
    let rng = &mut SmallRng::seed_from_u64(seed);
    let (nodes, largest) = (rng.random_range(4..80), [1, 9, 200, u32::MAX][seed as usize % 4]);
    let mut edges = Vec::new();
    for _ in 0..rng.random_range(64..300) {
        let [u, v] = [(); 2]
            .map(|()| if rng.random_bool(0.3) { rng.random_range(0..2) } else { rng.random_range(0..nodes) });
        edges.push((u, v, rng.random_range(0..=largest)));
        if seed % 3 == 0 {
            edges.push((v, u, rng.random_range(0..=largest)));
        }
    }
    graph_of(nodes, &edges)
}

#[test]
fn folded_terminal_arcs_carry_a_valid_flow() {
    let mut folded = 0;
    for seed in 0..400 {
        let directed = with_many_terminal_arcs(seed);
        let undirected = directed.clone().into_edge_type::<Undirected>();
        let is_at_one_terminal =
            |edge: &&Edge<u32>| (edge.source().index() < 2) != (edge.target().index() < 2);
        let terminal_arcs = directed.raw_edges().iter().filter(is_at_one_terminal);
        let is_useful = |edge: &&Edge<u32>| edge.source() == source() || edge.target() == sink();
        let counts = [terminal_arcs.clone().filter(is_useful).count(), terminal_arcs.count()];
        for strategy in MOVING_EXCESS {
            for (stats, count) in
                [check(&directed, strategy), check(&undirected, strategy)].into_iter().zip(counts)
            {
                assert!([0, count as u64].contains(&stats.folded_edges), "{count}: {stats:?}");
                folded += usize::from(stats.folded_edges > 0);
            }
        }
    }
    assert!(folded > 2000, "{folded} of 2400");
}

#[test]
fn no_answer_depends_on_the_form_that_an_earlier_question_gave_the_network() {
    fn compare<D: EdgeType>(graph: &Graph<(), u32, D>, rng: &mut SmallRng) {
        let fresh = || graph.flow_network(|edge| u64::from(*edge.weight())).unwrap();
        let ask = |network: &FlowNetwork<_, _, u64>, strategy, [s, t]: [u32; 2]| {
            let flow =
                network.solver().strategy(strategy).max_flow(NodeIndex::from(s), NodeIndex::from(t)).unwrap();
            (
                flow.stats().clone(),
                flow.edge_flows().collect::<Vec<_>>(),
                flow.min_cut().edges().collect::<Vec<_>>(),
            )
        };
        let mut questions: Vec<_> = STRATEGIES
            .into_iter()
            .flat_map(|strategy| [[0, 1], [1, 0], [0, 2], [2, 3]].map(|pair| (strategy, pair)))
            .collect();
        questions.shuffle(rng);
        let shared = fresh();
        for (strategy, pair) in questions {
            assert!(ask(&shared, strategy, pair) == ask(&fresh(), strategy, pair));
        }
    }
    for seed in 0..30 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        compare(&with_many_terminal_arcs(seed), rng);
        compare(&with_many_terminal_arcs(seed).into_edge_type::<Undirected>(), rng);
    }
}

/// Lists of this length are placed a block of nodes at a time.
#[test]
fn the_order_of_the_edges_does_not_change_the_cut() {
    let sorted = family("vision-2d").generate(0.06, 1);
    let expected = sorted.max_flow(source(), sink(), |edge| *edge.weight()).unwrap();
    let ends = |edge: &Edge<u32>| (edge.source().index() as u32, edge.target().index() as u32, edge.weight);
    let mut by_direction: Vec<_> = sorted.raw_edges().iter().map(ends).collect();
    by_direction.sort_by_key(
        |&(tail, head, _)| if tail < 2 || head < 2 { head.min(2) } else { head.wrapping_sub(tail) },
    );
    let mut shuffled = by_direction.clone();
    shuffled.shuffle(&mut SmallRng::seed_from_u64(1));
    for edges in [by_direction, shuffled] {
        let graph = graph_of(sorted.node_count() as u32, &edges);
        let flow = graph.max_flow(source(), sink(), |edge| *edge.weight()).unwrap();
        Problem::new(&graph, &[source()], &[sink()], |edge| (*edge.weight()).into()).check_maximum(&flow);
        assert!(flow.min_cut().source_side().eq(expected.min_cut().source_side()));
    }
}

/// How often all engines together may touch each edge.
#[test]
#[ignore = "slow"]
fn auto_wastes_little() {
    let cases = [
        ("seeded-volume", 4),
        ("unit-bipartite", 3),
        ("vision-2d", 8),
        ("open-pit", 20),
        ("customers", 12),
        ("unit-grid", 20),
        ("level-wide", 30),
        ("evacuation", 60),
        // Each of these takes several times more after a round of blocking flow, or with exact labels.
        ("rmf-wide", 12),
        ("one-way-streets", 40),
        ("unit-scale-free", 2),
    ];
    for (name, touches) in cases {
        let graph = family(name).generate(0.3, 1);
        let stats = graph.max_flow(source(), sink(), |edge| *edge.weight()).unwrap().stats().clone();
        assert!(total_work(&stats) <= touches * graph.edge_count() as u64, "{name}: {stats:?}");
    }
}

/// A scan of blocking flows would cost more than the whole matching does.
#[test]
fn a_matching_costs_balanced_max_flow_no_more_than_max_flow() {
    for seed in 0..3 {
        let graph = family("unit-bipartite").generate(0.1, seed);
        let [hybrid, auto] = [Strategy::Hybrid, Strategy::Auto].map(|strategy| check(&graph, strategy));
        assert!(hybrid.folded_edges > 0 && total_work(&hybrid) <= total_work(&auto), "{hybrid:?} {auto:?}");
    }
}

/// Every node is a customer, so the first paths are short, and each later round of a search gets one step further.
#[test]
#[ignore = "slow"]
fn a_few_suppliers_serve_many_customers_in_a_few_scans() {
    // With three dimensions, too few of the edges are at a terminal to be folded.
    for (side, dimensions) in [(250, 2), (40, 3)] {
        let graph = Builder::make(1, |b| {
            let (nodes, pairs) = b.lattice(side, dimensions);
            for (here, there) in pairs {
                let capacity = b.pick(&(20..200));
                b.edge(here, there, capacity);
                b.edge(there, here, capacity);
            }
            for _ in 0..200 {
                let supplier = b.pick(&nodes);
                b.edge(0, supplier, 5000);
            }
            nodes.filter(|node| node % 4 > 0).for_each(|node| b.edge(node, 1, 1 + node % 3));
        });
        let stats = check(&graph, Strategy::Auto);
        assert!(total_work(&stats) <= 9 * graph.edge_count() as u64 / 2, "{stats:?}");
    }
}

/// The wells claim far more than the grid around them lets out. With that taken at its word, the side that moves is
/// the wrong one whenever the towns want more than the wells can give.
#[test]
#[ignore = "slow"]
fn the_side_that_moves_follows_the_cuts_near_the_terminals() {
    for (demand, is_reversed) in [(5, false), (5, true), (40, false), (40, true)] {
        let graph = Builder::make(1, |b| {
            let (nodes, pairs) = b.lattice(300, 2);
            for (here, there) in pairs {
                let capacity = b.pick(&(1..100));
                b.edge(here, there, capacity);
                b.edge(there, here, capacity);
            }
            for index in 0..800 {
                let node = b.pick(&nodes);
                match (index < 50, is_reversed) {
                    (true, false) => b.edge(0, node, 10_000),
                    (true, true) => b.edge(node, 1, 10_000),
                    (false, false) => b.edge(node, 1, demand),
                    (false, true) => b.edge(0, node, demand),
                }
            }
        });
        let work = work_of(&check(&graph, Strategy::Pseudoflow), Engine::Pseudoflow);
        assert!(work <= 6 * graph.edge_count() as u64, "{demand} {is_reversed}: {work}");
    }
}

/// With flat labels, the excess of the small square would cover the whole grid several times.
#[test]
#[ignore = "slow"]
fn a_small_square_of_sources_sends_straight_to_a_large_one_of_sinks() {
    for seed in 0..3 {
        let graph = Builder::make(seed, |b| {
            let (nodes, pairs) = b.lattice(400, 2);
            for (here, there) in pairs {
                let capacity = b.pick(&(1..100));
                b.edge(here, there, capacity);
                b.edge(there, here, capacity);
            }
            let square = |corner: u32, side: u32| {
                (0..side * side)
                    .map(move |cell| nodes.start + (corner + cell / side) * 400 + corner + cell % side)
            };
            square(80, 12).for_each(|node| b.edge(0, node, 10_000));
            square(260, 60).for_each(|node| b.edge(node, 1, 10_000));
        });
        let work = work_of(&check(&graph, Strategy::Pseudoflow), Engine::Pseudoflow);
        assert!(work <= 4 * graph.edge_count() as u64, "{seed}: {work}");
    }
}

/// Where the exit is closed, people wait at it along a wide arc, which is no measure of how many get out.
#[test]
#[ignore = "slow"]
fn an_exit_that_closes_at_times_still_shows_its_bottleneck() {
    let graph = Builder::make(1, |b| {
        let (first, streets) = b.lattice(40, 2);
        first.clone().for_each(|node| b.edge(0, node, 4));
        for step in 0..100 {
            let later = b.nodes(1600).start - first.start;
            let now = later - 1600;
            for &(here, there) in &streets {
                let width = b.pick(&(1..12));
                b.edge(now + here, later + there, width);
                b.edge(now + there, later + here, width);
            }
            first.clone().for_each(|node| b.edge(now + node, later + node, 1000));
            b.edge(later + first.start + 820, 1, if step % 10 == 5 { 0 } else { 1000 });
        }
    });
    let work = work_of(&check(&graph, Strategy::Pseudoflow), Engine::Pseudoflow);
    assert!(work <= 7 * graph.edge_count() as u64, "{work}");
}

/// The main sewers are ample, so the rain moves first. But many branches are too small, and the water behind each of
/// them would have to climb past all labels.
#[test]
#[ignore = "slow"]
fn stranded_pockets_are_retired_before_they_climb() {
    let graph = Builder::make(1, |b| {
        let nodes = b.nodes(100_000);
        let mut load = vec![0; nodes.end as usize];
        for node in nodes.clone().rev() {
            let (rain, next) = (b.pick(&(1..10)), b.pick(&(node.saturating_sub(200).max(1)..node)));
            load[node as usize] += rain;
            load[next as usize] += load[node as usize];
            let capacity =
                if node < 10_000 { 10_000_000 } else { load[node as usize] * b.pick(&(6..18)) / 10 + 1 };
            b.edge(0, node, rain);
            b.edge(node, next, capacity);
        }
    });
    let work = work_of(&check(&graph, Strategy::Pseudoflow), Engine::Pseudoflow);
    assert!(work <= 15 * graph.edge_count() as u64, "{work}");
}

/// Its paths grow to over twenty edges, but all rounds together scan less than the graph.
#[test]
fn a_flow_between_sets_in_a_sparse_small_world_scans_less_than_the_graph() {
    let graph = Builder::make(1, |b| {
        let nodes = b.nodes(100_000);
        for _ in 0..240_000 {
            let (tail, head, capacity) = (b.pick(&nodes), b.pick(&nodes), b.pick(&(1..100)));
            b.edge(tail, head, capacity);
        }
        for offset in 0..100 {
            b.edge(0, nodes.start + offset, 10_000);
            b.edge(nodes.end - 1 - offset, 1, 10_000);
        }
    });
    let stats = check(&graph, Strategy::Auto);
    assert!(total_work(&stats) <= 2 * graph.edge_count() as u64, "{stats:?}");
}

/// Under exact labels alone, the excess behind each narrow link climbs for time quadratic in the length.
#[test]
fn long_paths_take_linear_work() {
    for parallel in [1, 2] {
        let graph = Builder::make(1, |b| {
            let path: Vec<u32> = [0].into_iter().chain(b.nodes(200_000)).chain([1]).collect();
            for link in path.windows(2).flat_map(|link| vec![link; parallel]) {
                let capacity = b.pick(&(1..1_000_000));
                b.edge(link[0], link[1], capacity);
            }
        });
        for strategy in [Strategy::Auto, Strategy::Pseudoflow] {
            let network = graph.flow_network(|edge| *edge.weight()).unwrap();
            let stats =
                network.solver().strategy(strategy).max_flow(source(), sink()).unwrap().stats().clone();
            assert!(work_of(&stats, Engine::Pseudoflow) < 50 * graph.edge_count() as u64, "{stats:?}");
        }
    }
}

/// After a few rounds of blocking flow, a search from both ends would leave a debt at every narrow link.
#[test]
#[ignore = "slow"]
fn a_search_along_a_long_path_stops_at_its_budget() {
    let graph = Builder::make(1, |b| {
        let path: Vec<u32> = [0].into_iter().chain(b.nodes(200_000)).chain([1]).collect();
        for link in path.windows(2).flat_map(|link| [link; 2]) {
            let capacity = b.pick(&(1..1_000_000));
            b.edge(link[0], link[1], capacity);
            b.edge(link[1], link[0], capacity);
        }
    });
    let stats = check(&graph, Strategy::Auto);
    assert!(total_work(&stats) <= 20 * graph.edge_count() as u64, "{stats:?}");
}

/// Seeds fill both ends of a plain grid, so it looks like an image, but its flow takes many long paths.
#[test]
#[ignore = "slow"]
fn a_search_that_does_not_get_on_is_cut_short() {
    let graph = Builder::make(1, |b| {
        let (nodes, pairs) = b.lattice(30, 3);
        for (here, there) in pairs {
            let capacity = b.pick(&(1..1000));
            b.edge(here, there, capacity);
            b.edge(there, here, capacity);
        }
        for offset in 0..1800 {
            b.edge(0, nodes.start + offset, 10_000);
            b.edge(nodes.end - 1 - offset, 1, 10_000);
        }
    });
    let [auto, alone] = [Strategy::Auto, Strategy::IncrementalBfs].map(|strategy| check(&graph, strategy));
    assert!(
        3 * work_of(&auto, Engine::IncrementalBfs) < work_of(&alone, Engine::IncrementalBfs),
        "{auto:?} {alone:?}"
    );
}

#[test]
fn the_plan_accounts_for_all_work() {
    let mut longest = 0;
    for family in FAMILIES.into_iter().chain(APPLIED_FAMILIES) {
        let network = family.generate(0.02, 2).flow_network(|edge| *edge.weight()).unwrap();
        for strategy in STRATEGIES {
            let stats =
                network.solver().strategy(strategy).max_flow(source(), sink()).unwrap().stats().clone();
            let sampling = stats.setup_work + stats.path_work + stats.proof_work;
            assert!(work_of(&stats, Engine::Sampling) <= sampling && sampling <= total_work(&stats));
            assert!(
                stats.plan().iter().any(|step| step.engine == stats.engine),
                "{}: {stats:?}",
                family.name
            );
            assert!(stats.plan().iter().all(|step| !step.reason.is_empty()));
            longest = longest.max(stats.plan().len());
        }
    }
    assert!(longest > 1);
}

#[test]
fn the_plan_names_the_engine_that_stood_in_for_samples() {
    let stats = check(&graph_of(3, &[(0, 2, 2), (0, 1, 2), (1, 2, 3), (1, 0, 2)]), Strategy::Balanced);
    assert_eq!([stats.engine, stats.plan().last().unwrap().engine], [Engine::BlockingFlow; 2], "{stats:?}");
}
