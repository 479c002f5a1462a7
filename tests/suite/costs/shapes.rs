//! Forced flow, and the shapes on which one engine must hand over to the other.

use std::ops::ControlFlow;

use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::{Directed, EdgeType, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{CostEngine, CostStats, Error, Role, Stage};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::{ENGINES, Link, Network, compare_with_oracle, proven, role_of};
use crate::common::graph_of;

/// One to three edges for each of the `pairs`. Mostly, some flow meets its supplies.
fn bundled<T: EdgeType>(
    rng: &mut SmallRng,
    nodes: u32,
    pairs: &[(u32, u32)],
    costs: i128,
) -> (Network<T>, Vec<i128>) {
    let (mut supplies, mut edges) = (vec![0; nodes as usize], Vec::new());
    for &(one, other) in pairs {
        for _ in 0..rng.random_range(1..4) {
            let (tail, head) = if rng.random() { (one, other) } else { (other, one) };
            let lower = if T::is_directed() && rng.random_bool(0.2) { rng.random_range(-5..5) } else { 0 };
            let upper = lower + rng.random_range(0..20);
            let flow = rng.random_range(lower..=upper);
            supplies[tail as usize] += flow;
            supplies[head as usize] -= flow;
            let cost = costs * rng.random_range(if T::is_directed() { -9 } else { 0 }..=9);
            edges.push((tail, head, Link { lower, upper, cost }));
        }
    }
    (graph_of(nodes, &edges).into_edge_type(), supplies)
}

#[test]
fn bridges_and_chains_agree_with_the_oracle() {
    fn compare<T: EdgeType>(rng: &mut SmallRng) -> bool {
        let nodes = rng.random_range(2..24);
        let mut pairs: Vec<_> = (1..nodes)
            .map(|node| (node, if rng.random_bool(0.8) { node - 1 } else { rng.random_range(0..node) }))
            .collect();
        pairs.extend(
            (0..rng.random_range(1..4)).map(|_| (rng.random_range(0..nodes), rng.random_range(0..nodes))),
        );
        let costs = [1, 1, 1 << 40, 1 << 42][rng.random_range(0..4)];
        let (graph, mut supplies) = bundled::<T>(rng, nodes, &pairs, costs);
        let moved = if rng.random_bool(0.3) { rng.random_range(0..20) } else { 0 };
        supplies[0] += moved;
        supplies[nodes as usize / 2] -= moved;
        compare_with_oracle(&graph, &supplies);
        proven(&graph, &supplies).is_some_and(|(_, stats)| stats.forced_arcs > 0 && stats.pivots > 0)
    }
    let rng = &mut SmallRng::seed_from_u64(1);
    let mixed = (0..400).filter(|_| compare::<Directed>(rng) | compare::<Undirected>(rng)).count();
    assert!(mixed > 150, "{mixed}");
}

fn work(stats: &CostStats) -> u64 {
    stats.simplex_work + stats.scaling_work + stats.auction_work + stats.hungarian_work
}

#[test]
fn trees_need_no_engine_and_rings_little() {
    const NODES: u32 = 20_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    for parent in [|_| 0, |node| node - 1, |node| node / 2] as [fn(u32) -> u32; 3] {
        let mut pairs: Vec<_> = (1..NODES).map(|node| (node, parent(node))).collect();
        let (tree, supplies) = bundled::<Directed>(rng, NODES, &pairs, 1);
        assert_eq!(work(&proven(&tree, &supplies).unwrap().1), 0);
        pairs.push((0, NODES - 1));
        let (closed, supplies) = bundled::<Undirected>(rng, NODES, &pairs, 1);
        assert!(work(&proven(&closed, &supplies).unwrap().1) < u64::from(NODES));
    }
}

#[test]
fn the_simplex_goes_by_rounds_where_all_passes_through_depots() {
    const PARCELS: u32 = 10_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    let pairs = (0..PARCELS).flat_map(|node| {
        (2 * PARCELS..2 * PARCELS + 2).flat_map(move |depot| [(node, depot), (depot, PARCELS + node)])
    });
    let edges: Vec<_> = pairs
        .map(|(tail, head)| (tail, head, Link { lower: 0, upper: 10, cost: rng.random_range(1..100) }))
        .collect();
    let supplies = [vec![1; PARCELS as usize], vec![-1; PARCELS as usize], vec![0; 2]].concat();
    let (_, stats) = proven(&graph_of(2 * PARCELS + 2, &edges), &supplies).unwrap();
    assert!(stats.rounds > 0 && work(&stats) < 100 * edges.len() as u64, "{stats:?}");
}

/// Each node has an edge to each of the next three, and perhaps one back. A `narrow` share of them has little room.
fn band(rng: &mut SmallRng, nodes: u32, is_two_way: bool, narrow: f64, costs: i128) -> Network<Directed> {
    let pairs = (0..nodes).flat_map(|tail| (tail + 1..nodes.min(tail + 4)).map(move |head| (tail, head)));
    let arcs = pairs
        .flat_map(|(tail, head)| [(tail, head), (head, tail)].into_iter().take(1 + usize::from(is_two_way)));
    let mut link = || {
        let upper = if rng.random_bool(narrow) { rng.random_range(0..40) } else { 1 << 30 };
        Link { lower: 0, upper, cost: rng.random_range(if upper < 40 { -costs } else { 0 }..=costs) }
    };
    graph_of(nodes, &arcs.map(|(tail, head)| (tail, head, link())).collect::<Vec<_>>())
}

/// One of the `amounts` at every node but the last, which takes or gives the rest.
fn scattered(rng: &mut SmallRng, nodes: u32, amounts: std::ops::Range<i128>) -> Vec<i128> {
    let mut supplies: Vec<i128> = (1..nodes).map(|_| rng.random_range(amounts.clone())).collect();
    supplies.push(-supplies.iter().sum::<i128>());
    supplies
}

/// Single pivots take thousands of steps an edge here, and more the longer the band is.
#[test]
fn a_long_band_with_an_amount_at_every_node_takes_linear_work() {
    const NODES: u32 = 30_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    for (is_two_way, amounts) in [(true, -10..11), (false, 0..10)] {
        let graph = band(rng, NODES, is_two_way, 0.0, 100);
        let (_, stats) = proven(&graph, &scattered(rng, NODES, amounts)).unwrap();
        assert!(stats.rounds > 0 && work(&stats) < 400 * graph.edge_count() as u64, "{stats:?}");
    }
}

/// Suppliers that started from nothing would each have to fill an edge from a hub.
#[test]
fn a_small_surplus_leaves_a_band_its_linear_work() {
    const NODES: u32 = 30_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    let graph = band(rng, NODES, true, 0.0, 100);
    let stats = with_a_surplus(&graph, scattered(rng, NODES, -10..11));
    assert!(work(&stats) < 500 * graph.edge_count() as u64, "{stats:?}");
}

/// Its chains become bundles, and a fourth of what is left are edges at the hub. Single pivots take 10,000 steps an edge.
#[test]
fn a_small_surplus_leaves_a_ring_its_linear_work() {
    const NODES: u32 = 60_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    let ring = convex(rng, NODES, (0..NODES).map(|node| (node, (node + 1) % NODES)), 1);
    let stats = with_a_surplus(&ring, scattered(rng, NODES, -10..11));
    assert!(stats.rounds > 0 && work(&stats) < 1500 * ring.edge_count() as u64, "{stats:?}");
}

/// More edges are full than there are nodes, and a long cycle has a bend on almost every link.
#[test]
fn a_ladder_with_convex_costs_takes_linear_work() {
    const NODES: u32 = 50_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    let (rails, rungs) =
        ((2..NODES).map(|node| (node - 2, node)), (0..NODES / 2).map(|k| (2 * k, 2 * k + 1)));
    let ladder = convex(rng, NODES, rails.chain(rungs), 3);
    let (_, stats) = proven(&ladder, &scattered(rng, NODES, -10..11)).unwrap();
    assert!(stats.rounds > 0 && work(&stats) < 1500 * ladder.edge_count() as u64, "{stats:?}");
}

/// Each of the `pairs` has so many edges each way, at rising costs. Only the dearest has ample room.
fn convex(
    rng: &mut SmallRng,
    nodes: u32,
    pairs: impl Iterator<Item = (u32, u32)>,
    tiers: i128,
) -> Network<Directed> {
    let mut edges = Vec::new();
    for (one, other) in pairs {
        let cost = rng.random_range(1..=100);
        for tier in 1..=tiers {
            let upper = if tier == tiers { 1 << 30 } else { rng.random_range(1..40) };
            let link = Link { lower: 0, upper, cost: tier * cost };
            edges.extend([(one, other, link), (other, one, link)]);
        }
    }
    graph_of(nodes, &edges)
}

/// The `supplies` are limits, and one of them has a unit to spare.
fn with_a_surplus(graph: &Network<Directed>, mut supplies: Vec<i128>) -> CostStats {
    *supplies.iter_mut().find(|supply| **supply > 0).unwrap() += 1;
    let outcome = graph.cost_solver().supplies_as_limits().min_cost_flow(
        |edge| 0..=edge.weight().upper,
        |edge| edge.weight().cost,
        |node| role_of(supplies[node.index()]),
    );
    *outcome.unwrap().flow().unwrap().stats()
}

/// The bundles have ties, negative costs and edges without room. `proven` checks each flow by its potentials.
#[test]
fn rounds_on_bundles_stay_optimal() {
    const NODES: u32 = 8000;
    let (rng, mut with_rounds) = (&mut SmallRng::seed_from_u64(1), 0);
    for tiers in [2, 3, 4].repeat(2) {
        let pairs = (0..NODES).flat_map(|node| [1, 2].map(|step| (node, (node + step) % NODES)));
        let mut ring = convex(rng, NODES, pairs, tiers);
        for link in ring.edge_weights_mut().filter(|link| link.upper < 40) {
            (link.upper, link.cost) = (link.upper / 4 * 10, link.cost / 20 - 1);
        }
        with_rounds += u32::from(proven(&ring, &scattered(rng, NODES, -60..61)).unwrap().1.rounds > 0);
    }
    assert!(with_rounds >= 3, "{with_rounds}");
}

/// The last job has one slot, which leaves the one before it one, and so on. An auction learns that by endless bids.
#[test]
fn jobs_that_displace_each_other_take_linear_work() {
    const JOBS: u32 = 10_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    for slots in [JOBS, JOBS + 1] {
        let pairs = (0..JOBS).flat_map(|job| (job..slots.min(job + 3)).map(move |slot| (job, JOBS + slot)));
        let graph =
            UnGraph::<(), u32>::from_edges(pairs.map(|(job, slot)| (job, slot, rng.random_range(0..1000))));
        let solve = |solver: petgraph_balanced_flow::CostSolver<&UnGraph<(), u32>>| {
            solver.min_cost_matching(|node| node.index() < JOBS as usize, |edge| *edge.weight()).unwrap()
        };
        let matching = solve(graph.cost_solver());
        assert_eq!(matching.cost(), solve(graph.cost_solver().engine(CostEngine::Scaling)).cost());
        assert!(work(matching.stats()) < 100 * graph.edge_count() as u64, "{:?}", matching.stats());
    }
}

/// Flow has to go all the way round, against that on half of the links.
#[test]
fn a_band_closed_to_a_ring_takes_linear_work() {
    const NODES: u32 = 30_000;
    let rng = &mut SmallRng::seed_from_u64(1);
    let mut ring = band(rng, NODES, true, 0.0, 100);
    for (tail, head) in [(0, NODES - 1), (NODES - 1, 0)] {
        ring.add_edge(tail.into(), head.into(), Link { lower: 0, upper: 1 << 30, cost: 100 });
    }
    let (_, stats) = proven(&ring, &scattered(rng, NODES, -30..31)).unwrap();
    assert!(stats.rounds > 0 && work(&stats) < 400 * ring.edge_count() as u64, "{stats:?}");
}

#[test]
fn rounds_agree_with_cost_scaling() {
    const NODES: u32 = 2500;
    let (rng, mut with_rounds, mut infeasible) = (&mut SmallRng::seed_from_u64(1), 0, 0);
    for costs in [1, 100, 1 << 30, 1 << 38, 1 << 70].repeat(6) {
        let (is_two_way, narrow) = (rng.random_bool(0.5), rng.random_range(0.0..0.01));
        let mut graph = band(rng, NODES, is_two_way, narrow, costs);
        let mut supplies = scattered(rng, NODES, if is_two_way { -50..51 } else { 0..10 });
        for _ in 0..rng.random_range(0..4) * usize::from(is_two_way) {
            let [tail, head] = [0; 2].map(|_| rng.random_range(0..NODES).into());
            graph.add_edge(tail, head, Link { lower: 0, upper: rng.random_range(0..2000), cost: costs });
        }
        let moved = if rng.random_bool(0.3) { 8000 } else { 0 };
        supplies[NODES as usize / 2] -= moved;
        supplies[NODES as usize - 9] += moved;
        let by_scaling = graph.cost_solver().engine(CostEngine::Scaling).min_cost_flow(
            |edge| 0..=edge.weight().upper,
            |edge| edge.weight().cost,
            |node| role_of(supplies[node.index()]),
        );
        let by_scaling = by_scaling.unwrap();
        assert!(by_scaling.flow().is_none_or(|flow| flow.stats().feasibility_flows == 1));
        let found = proven(&graph, &supplies);
        assert_eq!(found.map(|(cost, _)| cost), by_scaling.flow().map(|flow| flow.cost()));
        with_rounds += usize::from(
            found.is_some_and(|(_, stats)| stats.rounds > 0 && stats.engine == CostEngine::Simplex),
        );
        infeasible += usize::from(found.is_none());
    }
    assert!(with_rounds > 7 && infeasible > 1, "{with_rounds} {infeasible}");
}

/// Its potentials must fall by the cost of the whole band, times the number of nodes.
#[test]
fn cost_scaling_hands_over_before_its_potentials_overflow() {
    const NODES: u32 = 4000;
    let link = Link { lower: 0, upper: 5, cost: (1 << 39) - 1 };
    let edges: Vec<_> =
        (2..NODES).flat_map(|head| [(head - 1, head, link), (head, head - 2, link)]).collect();
    let graph = graph_of(NODES, &edges);
    let supply =
        |node: NodeIndex| i128::from(node.index() == 1) - i128::from(node.index() + 1 == NODES as usize);
    let solver = graph.cost_solver().engine(CostEngine::Scaling);
    let outcome =
        solver.min_cost_flow(|_| 0..=link.upper, |_| link.cost, |node| role_of(supply(node))).unwrap();
    let (cost, stats) = outcome.flow().map(|flow| (flow.cost(), flow.stats())).unwrap();
    assert_eq!(cost, i128::from(NODES - 2) * link.cost);
    assert!(stats.engine == CostEngine::Simplex && stats.phases > 0, "{stats:?}");
}

#[test]
fn equal_costs_do_not_stall() {
    const SIDE: u32 = 300;
    let graph = UnGraph::<(), ()>::from_edges(
        (0..SIDE).flat_map(|left| (SIDE..2 * SIDE).map(move |right| (left, right))),
    );
    for engine in ENGINES.into_iter().chain([CostEngine::Auction]) {
        let matching = graph
            .cost_solver()
            .engine(engine)
            .min_cost_matching(|node| node.index() < SIDE as usize, |_| 7)
            .unwrap();
        let stats = matching.stats();
        assert_eq!(matching.cost(), 7 * SIDE);
        assert!(work(stats) < 60 * graph.edge_count() as u64, "{stats:?}");
    }
}

/// The simplex needs no test for feasibility, so its one maximum flow is that for the obstacle.
#[test]
fn an_obstacle_takes_one_maximum_flow() {
    for leaves in [0, 3000] {
        let mut graph = congested_band();
        graph.extend_with_edges((0..leaves).map(|leaf| (leaf, 3001 + leaf, (1, 1))));
        let [by_simplex, by_scaling] = ENGINES.map(|engine| {
            let mut reports = Vec::new();
            let solver = graph.cost_solver().engine(engine).on_progress(|progress| {
                reports.extend((progress.stage != Stage::NetworkSimplex).then_some(progress));
                ControlFlow::Continue(())
            });
            let role = |node: NodeIndex| match node.index() {
                0 => Role::Supply(20_000),
                3000 => Role::Demand(20_000),
                _ => Role::Transit,
            };
            let outcome =
                solver.min_cost_flow(|edge| 0..=i64::from(edge.weight().0), |edge| edge.weight().1, role);
            (outcome.unwrap().obstacle().cloned().unwrap(), reports)
        });
        assert_eq!(by_simplex.0, by_scaling.0);
        assert!(
            (1..=by_simplex.1.len()).contains(&by_scaling.1.len()),
            "{:?} {:?}",
            by_simplex.1,
            by_scaling.1
        );
    }
}

/// The short edges are cheap and thin, so the cheapest flow fills most of them.
fn congested_band() -> DiGraph<(), (u32, u32)> {
    let rng = &mut SmallRng::seed_from_u64(1);
    let pairs =
        (0..3000).flat_map(|tail| [1, 2, 3, 7, 19, 31, 47, 61].map(|gap| (tail, (tail + gap).min(3000))));
    let inner = pairs.map(|(tail, head)| (tail, head, (rng.random_range(1..100), rng.random_range(1..1000))));
    DiGraph::from_edges(inner.chain((1..61).map(|head| (0, head, (100, 0)))))
}

#[test]
fn the_simplex_hands_over_where_it_would_fill_most_arcs() {
    let graph = congested_band();
    let solve = |solver: petgraph_balanced_flow::CostSolver<&DiGraph<(), (u32, u32)>>| {
        let flow = solver.min_cost_max_flow(
            0.into(),
            3000.into(),
            |edge| edge.weight().0,
            |edge| u64::from(edge.weight().1),
        );
        flow.map(|flow| (flow.cost(), *flow.stats()))
    };
    let (cost, chosen) = solve(graph.cost_solver()).unwrap();
    let (expected, alone) = solve(graph.cost_solver().engine(CostEngine::Simplex)).unwrap();
    assert!(cost == expected && 2 * chosen.simplex_work < alone.simplex_work, "{chosen:?} {alone:?}");
    assert_eq!((chosen.engine, chosen.pivots > 0, chosen.feasibility_flows), (CostEngine::Scaling, true, 0));

    for (engine, stage) in ENGINES.into_iter().zip([Stage::NetworkSimplex, Stage::CostScaling]) {
        let solver = graph.cost_solver().engine(engine).on_progress(|progress| {
            match progress.stage == stage && progress.done > 1 {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        assert_eq!(solve(solver), Err(Error::Cancelled));
    }
}
