//! Samples drawn from the plain list of edges: where they answer, where they stop, and what follows.
//!
//! `Hybrid` promises to begin with them, and to balance. `Auto` guesses in place of that.

use std::ops::ControlFlow;

use petgraph::graph::NodeIndex;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Engine, Error, Stage, Stats, Strategy};

use crate::common::STRATEGIES;
use crate::common::dense::DENSE_FAMILIES;
use crate::common::families::{Builder, Family, Network, sink, source};
use crate::common::flows::Problem;
use crate::common::thin::{THICK_FAMILIES, THIN_FAMILIES};
use crate::common::work_of;

/// Checks the value and the cut against the pseudoflow algorithm's.
fn run(graph: &Network, seed: u64) -> Stats {
    run_as(Strategy::Hybrid, graph, seed)
}

fn run_as(strategy: Strategy, graph: &Network, seed: u64) -> Stats {
    let network = graph.flow_network(|edge| u64::from(*edge.weight())).unwrap();
    let flow = network.solver().strategy(strategy).seed(seed).max_flow(source(), sink()).unwrap();
    let cut = network.solver().strategy(Strategy::Pseudoflow).min_cut(source(), sink()).unwrap();
    assert!(flow.value() == cut.capacity() && flow.min_cut().source_side().eq(cut.source_side()));
    flow.stats().clone()
}

#[test]
#[ignore = "slow"]
fn a_thin_flow_takes_few_passes_and_no_other_engine() {
    let classic = ["unit-dense", "unit-one-way", "unit-ladder", "acyclic-dense"].map(Family::named);
    for family in classic.into_iter().chain(THIN_FAMILIES) {
        let graph = family.generate(0.4, 1);
        let is_very_dense = graph.edge_count() >= 100 * graph.node_count();
        let strategies = [Strategy::Hybrid].into_iter().chain(is_very_dense.then_some(Strategy::Auto));
        for (strategy, seed) in strategies.flat_map(|each| [(each, 0), (each, 1)]) {
            let stats = run_as(strategy, &graph, seed);
            let others = work_of(&stats, Engine::BlockingFlow) + work_of(&stats, Engine::Pseudoflow);
            // Even necks need layers, and `Hybrid` may find its third sample too large.
            let may_leave = strategy == Strategy::Hybrid && family.name == "dense-necks";
            assert!(
                may_leave || stats.engine == Engine::Sampling && others == 0,
                "{}: {stats:?}",
                family.name
            );
            assert_eq!(
                stats.toggles > 0,
                strategy == Strategy::Hybrid && stats.samples > 1,
                "{}: {stats:?}",
                family.name
            );
            assert!(stats.samples <= 5, "{}: {stats:?}", family.name);
            // `Hybrid` quadruples a sample that has fallen short after balancing.
            let share = if may_leave || strategy == Strategy::Hybrid && stats.samples > 2 { 2 } else { 10 };
            assert!(share * stats.largest_sample < graph.edge_count() as u64, "{}: {stats:?}", family.name);
        }
    }
}

/// Only the edges of the one perfect matching, a five-hundredth of all, can carry the flow.
#[test]
fn rare_edges_are_found_by_the_gradient() {
    let half_graph = DENSE_FAMILIES.iter().find(|family| family.name == "unit-half-graph").unwrap();
    let stats = run_as(Strategy::Auto, &half_graph.generate(1.0, 1), 1);
    assert!(stats.engine == Engine::Sampling && stats.samples <= 3, "{stats:?}");
}

#[test]
fn a_thick_flow_is_seen_at_once_and_carried_on() {
    let unit =
        DENSE_FAMILIES.into_iter().filter(|family| ["unit-band", "unit-layers"].contains(&family.name));
    for family in THICK_FAMILIES.into_iter().chain(unit) {
        let graph = family.generate(0.3, 1);
        let stats = run(&graph, 1);
        assert!(stats.passes <= 3 && stats.samples <= 1, "{}: {stats:?}", family.name);
    }
    let graph = DENSE_FAMILIES[0].generate(0.3, 1);
    let flow = graph.balanced_max_flow(source(), sink()).unwrap();
    assert!((1..flow.value() as u64).contains(&flow.stats().sampled_paths));
}

/// The rungs bring the average down to 20 edges a node.
#[test]
fn dense_cores_are_sampled_beside_long_paths() {
    let graph = Builder::make(1, |b| b.ladder(800, 330, 0.8));
    assert!(graph.edge_count() < 20 * graph.node_count());
    let stats = run(&graph, 1);
    assert!(stats.engine == Engine::Sampling && work_of(&stats, Engine::BlockingFlow) == 0, "{stats:?}");
}

/// At 50 edges a node the first sample is near the largest allowed, so the next can add only what it must.
#[test]
fn a_barely_dense_graph_is_finished_by_samples() {
    for seed in 0..10 {
        let mut graph = Builder::make(seed, |b| {
            let nodes = 0..b.nodes(2000).end;
            b.random_edges(&nodes, &nodes, 101_000);
        });
        (0..).zip(graph.edge_weights_mut()).for_each(|(edge, capacity)| *capacity = 1 + edge * 37 % 100);
        assert_eq!(run(&graph, seed).engine, Engine::Sampling);
    }
}

/// Prerequisites that samples find only a few at a time.
#[test]
fn a_dear_sample_that_falls_short_is_the_last() {
    let graph = Builder::make(1, |b| {
        let projects = b.nodes(3000);
        for project in projects.clone().skip(1) {
            let (worth, [tail, head]) =
                (b.pick(&(1..1000)), [[0, project], [project, 1]][project as usize % 2]);
            b.edge(tail, head, worth);
            for _ in 0..120 {
                let needed = b.pick(&(projects.start..project));
                b.edge(project, needed, 1 << 30);
            }
        }
    });
    let stats = run_as(Strategy::Auto, &graph, 1);
    assert!(stats.samples <= 1, "{stats:?}");
}

/// The sink's edges fill first, which proves the flow with no look at what the source reaches.
#[test]
fn the_cut_is_nearest_the_source_whichever_cut_proved_the_flow() {
    for seed in 0..5 {
        let graph = Builder::make(seed, |b| {
            let [near, far] = [b.nodes(150), b.nodes(150)];
            b.block(&near, &near, 1.0);
            b.block(&far, &far, 1.0);
            b.random_edges(&near, &far, 5);
            b.random_edges(&(0..1), &near, 50);
            b.edge(near.start, 1, 1);
        });
        let flow = graph.balanced_max_flow_with(source(), sink(), |edge| *edge.weight()).unwrap();
        assert_eq!((flow.stats().engine, flow.min_cut().source_side().count()), (Engine::Sampling, 301));
        Problem::new(&graph, &[source()], &[sink()], |edge| (*edge.weight()).into()).check_maximum(&flow);
    }
}

#[test]
fn a_result_depends_on_no_earlier_question_and_no_other_thread() {
    let graph = THIN_FAMILIES[0].generate(0.05, 1);
    let ask = |network: &petgraph_balanced_flow::FlowNetwork<_, _, u32>, strategy| {
        let flow = network.solver().strategy(strategy).max_flow(source(), sink()).unwrap();
        (
            flow.stats().clone(),
            flow.edge_flows().collect::<Vec<_>>(),
            flow.min_cut().edges().collect::<Vec<_>>(),
        )
    };
    let fresh = || graph.flow_network(|edge| *edge.weight()).unwrap();
    let alone = STRATEGIES.map(|strategy| ask(&fresh(), strategy));
    assert!(alone.iter().any(|(stats, ..)| stats.passes > 0));
    for _ in 0..5 {
        let network = &fresh();
        let shared = std::thread::scope(|scope| {
            STRATEGIES
                .map(|strategy| scope.spawn(move || ask(network, strategy)))
                .map(|each| each.join().unwrap())
        });
        assert!(shared == alone && STRATEGIES.map(|strategy| ask(network, strategy)) == alone);
    }
}

#[test]
fn a_solver_with_many_questions_stops_making_passes() {
    let graph = THIN_FAMILIES[0].generate(0.05, 1);
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let starts = std::cell::Cell::new(0);
    let mut solver = network.solver().strategy(Strategy::Hybrid).on_progress(|progress| {
        starts.set(starts.get() + u32::from(progress.stage == Stage::Sampling && progress.done == 0));
        ControlFlow::Continue(())
    });
    for sink in (1..30).map(NodeIndex::new) {
        let expected = graph.max_flow(source(), sink, |edge| *edge.weight()).unwrap().value();
        assert_eq!(solver.value(source(), sink), Ok(expected));
    }
    assert!((1..10).contains(&starts.get()), "{starts:?}");
}

#[test]
fn passes_can_be_cancelled_between_samples() {
    let network = THIN_FAMILIES[0].generate(0.05, 1).flow_network(|edge| *edge.weight()).unwrap();
    let mut solver = network.solver().strategy(Strategy::Hybrid).on_progress(|progress| {
        match (progress.stage, progress.done) {
            (Stage::Sampling, 1..) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    });
    assert_eq!(solver.value(source(), sink()), Err(Error::Cancelled));
    let mut solver = solver.on_progress(|_| ControlFlow::Continue(()));
    assert_eq!(solver.value(source(), sink()), network.solver().value(source(), sink()));
}
