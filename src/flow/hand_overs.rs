//! Any engine can go on from wherever any other has paused.

use std::sync::Arc;

use crate::engine::pseudoflow::{self, Attempt, Labels};
use crate::engine::{Dinic, ScanLimit, Status, ibfs};
use crate::graph::{Bits, Edges, Ends, Fold, Side, Terminals};
use crate::number::Word;
use crate::policy::sampling::MOST_ATTEMPTS;
use crate::policy::{Ending, Strategy};
use crate::progress::Monitor;
use crate::random::Random;
use crate::residual::{FlowState, Network, verify};
use crate::sampling::{self, Options};
use crate::solve::{Engine, Stats};

const ENGINES: [Engine; 3] = [Engine::BlockingFlow, Engine::IncrementalBfs, Engine::Pseudoflow];

/// Edges join nearby nodes, so that paths are long and engines need many rounds.
fn random_network(random: &mut Random) -> (Network<u32>, Terminals) {
    let (nodes, largest) = (8 + random.below(120), [1, 5, 1000][random.below(3) as usize]);
    let (reach, is_two_way, mut ends) = (2 + random.below(20), random.below(3) == 0, Vec::new());
    for _ in 0..nodes * (2 + random.below(30)) {
        let tail = random.below(nodes);
        let edge = Ends { tail, head: (tail + random.below(3 * reach)).saturating_sub(reach) % nodes };
        ends.extend([edge, edge.reversed()].into_iter().take(1 + usize::from(is_two_way)));
    }
    let capacity: Vec<_> =
        ends.iter().map(|ends| if ends.is_loop() { 0 } else { random.below(largest + 1) }).collect();
    let directed = random.below(4) > 0;
    let edges = Arc::new(Edges::new(nodes as usize, ends.into(), directed, directed));
    let (sources, sinks) = (1 + random.below(3), 1 + random.below(3));
    let terminals = Terminals::Sets([(0..sources).collect(), (nodes / 2..nodes / 2 + sinks).collect()]);
    (Network { edges, capacity }, terminals)
}

/// Runs `engine` for about `work`, with random options.
fn advance(engine: Engine, state: &mut FlowState<u32>, work: u64, random: &mut Random) -> Status {
    let monitor = &mut Monitor::default();
    let advance = match engine {
        Engine::BlockingFlow => Dinic::default().advance(
            state,
            &|effort, _| work.checked_sub(effort.work).map(ScanLimit::at_any_depth),
            monitor,
        ),
        Engine::IncrementalBfs => ibfs::advance(state, &|effort| effort.work() <= work, monitor),
        Engine::Pseudoflow => {
            let attempt = Attempt {
                labels: [Labels::Flat, Labels::Exact, Labels::Coarse][random.below(3) as usize],
                moving: Side::BOTH[random.below(2) as usize],
                most_work: work,
            };
            pseudoflow::advance(
                state,
                &mut std::iter::once(attempt),
                [None, Some(4), Some(usize::MAX)][random.below(3) as usize],
                monitor,
            )
        }
        Engine::ShortestPaths | Engine::Sampling => unreachable!("they have no state to pause in"),
    };
    advance.unwrap().status
}

/// The value, and the source side that proves it maximum.
fn verified(network: &Network<u32>, mut state: FlowState<u32>) -> (i64, Bits) {
    let (value, side) = (state.value(), state.source_side());
    state.make_flow(&mut Monitor::default()).unwrap();
    let arc = |edge: u32| network.edges.placement().position(&network.edges, edge);
    let flow =
        |edge, is_reversed| state.residual.flow(state.residual.graph().oriented(arc(edge), is_reversed));
    assert_eq!(verify(network, &state.terminals, &flow, value, Some(&side)), Ok(()));
    (value, side)
}

#[test]
fn every_engine_finishes_from_wherever_every_other_has_paused() {
    let random = &mut Random::new(1);
    // For each first engine, the pauses at which it had changed the flow, and more was to be found.
    let mut midway = [0; ENGINES.len()];
    for _ in 0..150 {
        let (network, terminals) = random_network(random);
        let start = FlowState::of_flow(network.zero_flow(), terminals, 0, u32::UNLIMITED);
        let mut alone = start.clone();
        advance(Engine::BlockingFlow, &mut alone, u64::MAX, random);
        let expected = verified(&network, alone);
        for (first, midway) in ENGINES.into_iter().zip(&mut midway) {
            for second in ENGINES {
                let (mut state, mut work) =
                    (start.clone(), || random.below(4 * network.edges.len() as u32).into());
                let works: [u64; 3] = [work(), work(), work()];
                advance(first, &mut state, works[0], random);
                let mut flow = state.clone();
                flow.make_flow(&mut Monitor::default()).unwrap();
                *midway += usize::from((1..expected.0).contains(&flow.value()));
                advance(second, &mut state, works[1], random);
                advance(first, &mut state, works[2], random);
                assert_eq!(advance(second, &mut state, u64::MAX, random), Status::Done);
                assert_eq!(verified(&network, state), expected, "from {first} to {second}");
            }
        }
    }
    assert!(midway.iter().all(|&count| count >= 20), "{midway:?}");
}

#[test]
fn a_folded_state_passes_between_both_its_engines_and_through_a_flow() {
    let (random, engines) = (&mut Random::new(2), [Engine::IncrementalBfs, Engine::Pseudoflow]);
    for _ in 0..300 {
        let (network, terminals) = random_network(random);
        let fold = Fold { source: 0, sink: terminals.sinks()[0], directed: network.edges.directed };
        let mut whole =
            FlowState::of_flow(network.zero_flow(), Terminals::Pair([0, fold.sink]), 0, u32::UNLIMITED);
        advance(Engine::BlockingFlow, &mut whole, u64::MAX, random);
        let (_, mut state) = network.folded(fold);
        for _ in 0..3 {
            let work = random.below(2 * network.edges.len() as u32).into();
            advance(engines[random.below(2) as usize], &mut state, work, random);
            if random.below(2) == 0 {
                state.make_flow(&mut Monitor::default()).unwrap();
            }
        }
        advance(engines[random.below(2) as usize], &mut state, u64::MAX, random);
        state.make_flow(&mut Monitor::default()).unwrap();
        assert_eq!((state.value(), state.source_side()), verified(&network, whole));
    }
}

/// Without attempts, `Checked` falls back on all edges, and the others leave the loop.
#[test]
fn every_engine_finishes_from_wherever_the_samples_end() {
    let (random, mut fallback_paths, mut left) = (&mut Random::new(3), 0, 0);
    for seed in 0..150 {
        let (network, terminals) = random_network(random);
        let mut alone = FlowState::of_flow(network.zero_flow(), terminals.clone(), 0, u32::UNLIMITED);
        advance(Engine::BlockingFlow, &mut alone, u64::MAX, random);
        let expected = verified(&network, alone);
        for (strategy, engine) in
            [Strategy::Auto, Strategy::Hybrid, Strategy::Balanced].into_iter().zip(ENGINES)
        {
            for most_attempts in [0, MOST_ATTEMPTS] {
                let options = Options {
                    strategy,
                    is_unit: false,
                    acyclic: false,
                    seed,
                    sparse_edges: 0,
                    most_attempts,
                };
                let (stats, monitor) = (&mut Stats::default(), &mut Monitor::default());
                let (ending, flow) =
                    sampling::augment(&network, &terminals, u32::UNLIMITED, options, stats, monitor).unwrap();
                assert!(ending == Ending::Finished || strategy != Strategy::Balanced);
                assert!(ending != Ending::Finished || flow.value == expected.0);
                assert!(most_attempts == 0 || stats.fallback_paths == 0);
                fallback_paths += stats.fallback_paths;
                left += usize::from(ending != Ending::Finished && flow.value > 0);
                let mut residual = network.zero_flow();
                network.carry(flow.carried, &mut residual);
                let mut state = FlowState::of_flow(residual, terminals.clone(), flow.value, u32::UNLIMITED);
                advance(engine, &mut state, u64::MAX, random);
                assert_eq!(verified(&network, state), expected);
            }
        }
    }
    assert!(fallback_paths > 0 && left >= 20, "{fallback_paths}, {left}");
}
