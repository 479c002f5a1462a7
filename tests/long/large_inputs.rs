//! Huge inputs on a small stack, cancellation, and threads.

use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;

use crate::common::STRATEGIES;
use crate::common::families::{Family, sink, source};
use crate::common::work_of;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Engine, Error, Progress, Stage, Strategy};

#[test]
fn a_path_of_a_million_nodes_fits_a_small_stack() {
    const LAST: u32 = 999_999;
    let body = || {
        let mut graph = DiGraph::<(), ()>::from_edges((0..LAST).map(|node| (node, node + 1)));
        let network = graph.flow_network(|_| 1u8).unwrap();
        for strategy in STRATEGIES {
            let flow = network
                .solver()
                .strategy(strategy)
                .acyclic(true)
                .max_flow(NodeIndex::new(0), NodeIndex::from(LAST))
                .unwrap();
            assert!(
                flow.paths().map(|path| path.edges().len()).eq([LAST as usize])
                    && flow.min_cut().edges().count() == 1
            );
        }
        assert_eq!(graph.balancing_potentials().unwrap().component_count(), graph.node_count());
        assert_eq!(graph.directed_sparsifier().unwrap().edge_count(), graph.edge_count());

        // Closed by three edges, it is one component that needs balancing.
        graph.extend_with_edges([(LAST, 0); 3]);
        let balance = graph.balancing_potentials().unwrap();
        assert!(balance.component_count() == 1 && balance.potentials().any(|(_, y)| y > 1.0));
        assert_eq!(graph.directed_sparsifier().unwrap().edge_count(), graph.edge_count() - 2);
        assert_eq!(graph.ranking().unwrap().feedback_edges().len(), 1);
        assert_eq!((graph.edge_connectivity(), graph.node_connectivity()), (Ok(1), Ok(1)));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(body).unwrap().join().unwrap();
}

fn cancel_at(stage: Stage, done: u64) -> impl FnMut(Progress) -> ControlFlow<()> {
    move |progress| {
        if progress.stage == stage && progress.done >= done {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

#[test]
fn every_stage_can_be_cancelled() {
    let graph = Family::named("unit-one-way").generate(0.02, 1);
    let network = graph.flow_network(|_| 1u32).unwrap();
    let stages = [
        (Strategy::BlockingFlow, Stage::BlockingFlow, 1),
        (Strategy::Pseudoflow, Stage::Pseudoflow, 0),
        (Strategy::IncrementalBfs, Stage::IncrementalBfs, 1),
        (Strategy::Balanced, Stage::Sampling, 0),
    ];
    for (strategy, stage, done) in stages {
        let mut solver = network.solver().strategy(strategy).on_progress(cancel_at(stage, done));
        assert_eq!(solver.value(source(), sink()), Err(Error::Cancelled));
        let mut solver = solver.on_progress(|_| ControlFlow::Continue(()));
        assert_eq!(solver.value(source(), sink()), network.solver().value(source(), sink()));
    }
    assert_eq!(
        graph.balancer().on_progress(cancel_at(Stage::Balancing, 1)).run().unwrap_err(),
        Error::Cancelled
    );
    assert_eq!(
        graph.sparsifier().on_progress(cancel_at(Stage::Sparsifying, 1)).run().unwrap_err(),
        Error::Cancelled
    );
    assert_eq!(graph.ranker().on_progress(cancel_at(Stage::Ranking, 1)).run().unwrap_err(), Error::Cancelled);
    let connected = Family::named("chain").generate(0.01, 1);
    assert_eq!(
        connected.cut_finder().on_progress(cancel_at(Stage::Connectivity, 1)).edge_connectivity(),
        Err(Error::Cancelled)
    );
    assert_eq!(
        connected.cut_finder().on_progress(cancel_at(Stage::Connectivity, 1)).node_connectivity(),
        Err(Error::Cancelled)
    );
}

#[test]
fn threads_share_a_network() {
    let network = Family::named("level-wide").generate(0.01, 1).flow_network(|edge| *edge.weight()).unwrap();
    let values = std::thread::scope(|scope| {
        let solve = |strategy| network.solver().strategy(strategy).value(source(), sink()).unwrap();
        STRATEGIES.map(|strategy| scope.spawn(move || solve(strategy))).map(|thread| thread.join().unwrap())
    });
    assert!(values[0] > 0 && values.iter().all(|&value| value == values[0]));
}

#[test]
fn an_owned_solver_moves_between_threads_with_its_options() {
    let network = Family::named("level-wide").generate(0.01, 1).flow_network(|edge| *edge.weight()).unwrap();
    let expected = network.solver().value(source(), sink());
    let mut solver = network.owned_solver().strategy(Strategy::BlockingFlow);
    assert_eq!(solver.value(&HashSet::from([source()]), &BTreeSet::from([sink()])), expected);
    let moved = std::thread::spawn(move || (solver.max_flow(source(), [sink()]).unwrap(), solver));
    let (flow, solver) = moved.join().unwrap();
    assert_eq!((Ok(flow.value()), work_of(flow.stats(), Engine::Pseudoflow)), (expected, 0));
    let mut solver = solver.on_progress(cancel_at(Stage::BlockingFlow, 1));
    assert_eq!(solver.value(source(), sink()), Err(Error::Cancelled));
}

/// A single round of Dinic's algorithm would walk the corridor once for each exit.
#[test]
fn a_sample_does_not_walk_one_corridor_for_every_path() {
    let (corridor, exits) = (2..20_002, 20_002..30_002);
    let mut graph =
        DiGraph::<(), u32>::from_edges(corridor.clone().skip(1).map(|node| (node - 1, node, 10_000)));
    graph.extend_with_edges(exits.flat_map(|exit| [(corridor.end - 1, exit, 1), (exit, 1, 1)]));
    graph.extend_with_edges([(0, corridor.start, 10_000)]);
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let flow = network.solver().strategy(Strategy::Balanced).max_flow(source(), sink()).unwrap();
    let work: u64 = flow.stats().plan().iter().map(|step| step.work).sum();
    assert!(flow.value() == 10_000 && work < 300 * graph.edge_count() as u64, "{work}");
}

/// All flow runs down one corridor in a single round, and most of it has to come back.
#[test]
fn long_steps_report_by_their_work() {
    let (corridor, exits) = (2..50_002, 50_002..50_102);
    let mut graph =
        DiGraph::<(), u32>::from_edges(corridor.clone().skip(1).map(|node| (node - 1, node, 1000)));
    graph.extend_with_edges(exits.flat_map(|exit| [(corridor.end - 1, exit, 1), (exit, 1, 1)]));
    graph.extend_with_edges([(0, corridor.start, 1000)]);
    let network = graph.flow_network(|edge| *edge.weight()).unwrap();
    let mut reports = 0;
    let solver = network.solver().strategy(Strategy::BlockingFlow).on_progress(|_| {
        reports += 1;
        ControlFlow::Continue(())
    });
    let stats = { solver }.max_flow(source(), sink()).unwrap().stats().clone();
    assert!(
        stats.blocking_rounds == 1 && work_of(&stats, Engine::BlockingFlow) / reports < 1 << 19,
        "{reports}: {stats:?}"
    );

    let path = DiGraph::<(), ()>::from_edges((0..300_000).map(|node| (node, node + 1)));
    let network = path.flow_network(|_| 1).unwrap();
    let (first, last) = (NodeIndex::new(0), NodeIndex::new(300_000));
    let mut solver = network.solver().acyclic(true);
    assert!(solver.max_flow(first, last).unwrap().stats().recovery_work >= 300_000);
    let cancelled = solver.on_progress(cancel_at(Stage::Recovery, 1)).max_flow(first, last);
    assert_eq!(cancelled.unwrap_err(), Error::Cancelled);
}
