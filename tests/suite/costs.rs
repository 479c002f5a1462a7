//! Minimum-cost flows. Each is checked by its own potentials, and against successive shortest paths.

use std::ops::ControlFlow;

use petgraph::graph::{DiGraph, EdgeIndex, Graph, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, CostEngine, Error, MinCostFlow, Role, Stage};
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::common::{graph_of, lumpy_edges};

const ENGINES: [CostEngine; 2] = [CostEngine::Simplex, CostEngine::Scaling];

#[derive(Clone, Copy, Debug)]
struct Link {
    lower: i128,
    upper: i128,
    cost: i128,
}

type Network<T> = Graph<(), Link, T>;

fn role_of<C: Capacity + std::ops::Neg<Output = C>>(supply: C) -> Role<C> {
    if supply < C::zero() { Role::Demand(-supply) } else { Role::Supply(supply) }
}

/// The least cost by successive shortest paths, each found by Bellman and Ford's method. `None` if there is no flow.
fn oracle<T: EdgeType>(graph: &Network<T>, supplies: &[i128]) -> Option<i128> {
    // Arcs as (tail, head, residual capacity, cost), each next to its reverse. No arc starts with a negative cost.
    let (mut arcs, mut excess, mut total) = (Vec::new(), supplies.to_vec(), 0);
    for edge in graph.edge_references() {
        let (ends, Link { lower, upper, cost }) =
            ([edge.source().index(), edge.target().index()], *edge.weight());
        for [tail, head] in
            [ends, [ends[1], ends[0]]].into_iter().take(if graph.is_directed() { 1 } else { 2 })
        {
            let flow = if cost < 0 { upper } else { lower };
            arcs.extend([(tail, head, upper - flow, cost), (head, tail, flow - lower, -cost)]);
            excess[tail] -= flow;
            excess[head] += flow;
            total += flow * cost;
        }
    }
    while excess.iter().any(|&left| left != 0) {
        let mut best: Vec<Option<(i128, usize)>> =
            excess.iter().map(|&left| (left > 0).then_some((0, usize::MAX))).collect();
        for _ in 0..excess.len() {
            for (arc, &(tail, head, residual, cost)) in arcs.iter().enumerate() {
                let through = best[tail].filter(|_| residual > 0).map(|(distance, _)| distance + cost);
                if let Some(through) =
                    through.filter(|&through| best[head].is_none_or(|(known, _)| through < known))
                {
                    best[head] = Some((through, arc));
                }
            }
        }
        let sink = (0..excess.len())
            .filter(|&node| excess[node] < 0 && best[node].is_some())
            .min_by_key(|&node| best[node])?;
        let (mut path, mut node) = (Vec::new(), sink);
        while let Some(&(tail, ..)) = arcs.get(best[node]?.1) {
            path.push(best[node]?.1);
            node = tail;
        }
        let amount = path.iter().map(|&arc| arcs[arc].2).fold(excess[node].min(-excess[sink]), i128::min);
        for arc in path {
            arcs[arc].2 -= amount;
            arcs[arc ^ 1].2 += amount;
        }
        excess[node] -= amount;
        excess[sink] += amount;
        total += amount * best[sink]?.0;
    }
    Some(total)
}

/// Checks the bounds, conservation, the cost, and that the potentials prove it least.
fn check<T: EdgeType>(
    graph: &Network<T>,
    supplies: &[i128],
    flow: &MinCostFlow<NodeIndex, EdgeIndex, i128, i128>,
) {
    let (mut left, mut total) = (supplies.to_vec(), 0);
    for edge in flow.edge_flows() {
        let Link { lower, upper, cost } = graph[edge.id];
        let gain = flow.potential(edge.target).unwrap() - flow.potential(edge.source).unwrap();
        assert!((lower..=upper).contains(&edge.amount) && flow.edge_flow(edge.id) == Some(edge));
        assert!((gain <= cost || edge.amount == upper) && (gain >= cost || edge.amount == lower));
        assert!(graph.is_directed() || -gain <= cost || upper == 0);
        left[edge.source.index()] -= edge.amount;
        left[edge.target.index()] += edge.amount;
        total += edge.amount * cost;
    }
    assert!(left.iter().all(|&left| left == 0) && flow.cost() == total);
}

/// Its numbers are multiples of `amounts` and of `costs`. Mostly, some flow meets its supplies.
fn random_problem<T: EdgeType>(
    rng: &mut SmallRng,
    nodes: u32,
    [amounts, costs]: [i128; 2],
) -> (Network<T>, Vec<i128>) {
    let (attempts, most_cost) =
        (rng.random_range(0..8 * nodes as usize), [0, 1, 9, 1000][rng.random_range(0..4)]);
    let (has_negative, has_lower) = (T::is_directed() && rng.random(), T::is_directed() && rng.random());
    let (mut supplies, mut edges, used_share) =
        (vec![0; nodes as usize], Vec::new(), rng.random::<f64>().powi(2));
    for (tail, head) in lumpy_edges(rng, nodes, attempts) {
        let lower = if has_lower && rng.random_bool(0.3) { rng.random_range(-9..9) } else { 0 };
        let upper = lower + rng.random_range(0..12);
        let flow = if rng.random_bool(used_share) { rng.random_range(lower..=upper) } else { lower };
        supplies[tail as usize] += flow * amounts;
        supplies[head as usize] -= flow * amounts;
        let cost = rng.random_range(if has_negative { -most_cost } else { 0 }..=most_cost);
        edges.push((tail, head, Link { lower: lower * amounts, upper: upper * amounts, cost: cost * costs }));
    }
    if rng.random_bool(0.2) {
        supplies[0] += 9 * amounts;
        supplies[1] -= rng.random_range(8..10) * amounts;
    }
    (graph_of(nodes, &edges).into_edge_type(), supplies)
}

fn compare_with_oracle<T: EdgeType>(graph: &Network<T>, supplies: &[i128]) {
    let (expected, role) = (oracle(graph, supplies), |node: NodeIndex| role_of(supplies[node.index()]));
    let potentials = ENGINES.map(|engine| {
        let solver = graph.cost_solver().engine(engine);
        let outcome = solver
            .min_cost_flow(|edge| edge.weight().lower..=edge.weight().upper, |edge| edge.weight().cost, role)
            .unwrap();
        assert_eq!(outcome.flow().map(|flow| flow.cost()), expected);
        let feasible = graph.feasible_flow(|edge| edge.weight().lower..=edge.weight().upper, role).unwrap();
        assert_eq!(outcome.obstacle(), feasible.obstacle());
        outcome.flow().map(|flow| {
            check(graph, supplies, flow);
            assert_eq!(flow.stats().engine, engine);
            flow.potentials().collect::<Vec<_>>()
        })
    });
    assert_eq!(potentials[0], potentials[1]);
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn both_engines_agree_with_the_oracle_in_every_word(seed in any::<u64>()) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        for scales in [[1, 1], [1, 1], [1 << 58, 3], [3, 1 << 45], [1, 1 << 102], [1 << 108, 0]] {
            let nodes = rng.random_range(2..25);
            let (graph, supplies) = random_problem::<petgraph::Directed>(rng, nodes, scales);
            compare_with_oracle(&graph, &supplies);
            let (graph, supplies) = random_problem::<Undirected>(rng, nodes, scales);
            compare_with_oracle(&graph, &supplies);
        }
    }

    #[test]
    fn a_flow_between_two_nodes_is_the_cheapest_of_its_value(seed in any::<u64>()) {
        fn compare<T: EdgeType>(rng: &mut SmallRng) {
            let (mut graph, _) = random_problem::<T>(rng, 8, [1, 1]);
            graph.edge_weights_mut().for_each(|link| (link.lower, link.upper) = (0, link.upper - link.lower));
            let (source, sink, limit) = (NodeIndex::new(0), NodeIndex::new(1), rng.random_range(0..40));
            let most = graph.max_flow(source, sink, |edge| edge.weight().upper).unwrap().value();
            for engine in ENGINES {
                let solver = || graph.cost_solver().engine(engine);
                let whole = solver().min_cost_max_flow(source, sink, |edge| edge.weight().upper, |edge| edge.weight().cost);
                let part = solver().min_cost_flow_up_to(source, sink, limit, |edge| edge.weight().upper, |edge| edge.weight().cost);
                for (flow, value) in [(whole.unwrap(), most), (part.unwrap(), most.min(limit))] {
                    let supplies = [value, -value, 0, 0, 0, 0, 0, 0];
                    check(&graph, &supplies, &flow);
                    assert_eq!((flow.value(), Some(flow.cost())), (value, oracle(&graph, &supplies)));
                    assert_eq!(flow.paths().map(|path| path.amount()).sum::<i128>(), value);
                    assert!(flow.paths().all(|path| path.nodes()[0] == source && path.nodes()[path.edges().len()] == sink));
                }
            }
        }
        compare::<petgraph::Directed>(&mut SmallRng::seed_from_u64(seed));
        compare::<Undirected>(&mut SmallRng::seed_from_u64(seed));
    }

    #[test]
    fn a_matching_is_the_cheapest_of_the_largest(edges in proptest::collection::vec((0..5u32, 5..11u32, -9..9i32), 0..12)) {
        let sets = (0..1u32 << edges.len()).map(|set| (0..edges.len()).filter(move |edge| set >> edge & 1 == 1));
        let as_matching = |set: &mut dyn Iterator<Item = usize>| {
            let (mut used, mut cost) = (0u32, 0);
            for (left, right, price) in set.map(|edge| edges[edge]) {
                let ends = 1 << left | 1 << right;
                (used, cost) = ((used & ends == 0).then_some(used | ends)?, cost + price);
            }
            Some((used.count_ones() as usize / 2, -cost))
        };
        let best = sets.filter_map(|mut set| as_matching(&mut set)).max();
        let graph = graph_of(11, &edges);
        for engine in ENGINES {
            let matching = graph.cost_solver().engine(engine).min_cost_matching(|node| node.index() < 5, |edge| *edge.weight()).unwrap();
            assert_eq!(Some((matching.len(), -matching.cost())), best);
            assert_eq!(as_matching(&mut matching.pairs().map(|pair| pair.edge.index())), best);
            assert_eq!(matching.vertex_cover().count(), matching.len());
        }
    }
}

/// At this size trees are deep, the shortlist is cut back, and price refinement runs.
#[test]
fn large_problems_are_proven_by_their_potentials() {
    let mut refined_phases = 0;
    for seed in 0..12 {
        let (graph, supplies) =
            random_problem::<petgraph::Directed>(&mut SmallRng::seed_from_u64(seed), 3000, [1, 1]);
        for engine in ENGINES {
            let outcome = graph.cost_solver().engine(engine).min_cost_flow(
                |edge| edge.weight().lower..=edge.weight().upper,
                |edge| edge.weight().cost,
                |node| role_of(supplies[node.index()]),
            );
            if let Some(flow) = outcome.unwrap().flow() {
                check(&graph, &supplies, flow);
                refined_phases += flow.stats().refined_phases;
            }
        }
    }
    assert!(refined_phases > 0);
}

/// The cost of `(tail, head, upper bound, cost)` edges with these supplies, which both engines must agree on.
fn least_cost<C, K>(edges: &[(u32, u32, C, K)], supplies: &[C]) -> Result<Option<K>, Error>
where
    C: Capacity + std::ops::Neg<Output = C>,
    K: Capacity,
{
    let graph = DiGraph::<(), (C, K)>::from_edges(
        edges.iter().map(|&(tail, head, upper, cost)| (tail, head, (upper, cost))),
    );
    let [simplex, scaling] = ENGINES.map(|engine| {
        let role =
            |node: NodeIndex| supplies.get(node.index()).map_or(Role::Transit, |&supply| role_of(supply));
        let outcome = graph.cost_solver().engine(engine).min_cost_flow(
            |edge| C::zero()..=edge.weight().0,
            |edge| edge.weight().1,
            role,
        );
        outcome.map(|outcome| outcome.flow().map(|flow| flow.cost()))
    });
    assert_eq!(format!("{simplex:?}"), format!("{scaling:?}"));
    simplex
}

#[test]
fn floats_are_exact() {
    assert_eq!(least_cost(&[(0, 1, 2, 0.9), (1, 0, 1, -9.48)], &[]), Ok(Some(0.9 - 9.48)));
    // In floats, 0.1 + 0.2 exceeds 0.3, so the cycle is not negative; the other one is, by 2⁻⁵⁵.
    assert_eq!(least_cost(&[(0, 1, 1, 0.1), (1, 2, 1, 0.2), (2, 0, 1, -0.3)], &[]), Ok(Some(0.0)));
    assert_eq!(
        least_cost(&[(0, 1, 1, -0.1), (1, 2, 1, -0.2), (2, 0, 1, 0.3)], &[]),
        Ok(Some(-(2f64.powi(-55))))
    );
    let wide = [(0, 1, 1e32, 1e32), (0, 1, 1e-3, 1e-3), (0, 1, f64::INFINITY, 2e32)];
    assert_eq!(least_cost(&wide, &[1e-3, -1e-3]), Ok(Some(1e-3 * 1e-3)));
    assert_eq!(least_cost(&wide, &[3e32, -3e32]), Ok(Some(5e64)));
    let thirds = [(0, 1, 1.0, 3.0), (0, 2, 1.0, 3.0), (0, 3, f64::INFINITY, 3.0)];
    let cost: f64 = least_cost(&thirds, &[1.0, -1.0 / 3.0, -1.0 / 3.0, -1.0 / 3.0]).unwrap().unwrap();
    assert!((cost - 3.0).abs() < 1e-14);
    assert_eq!(least_cost(&[(0, 1, 9.0, 3)], &[1.25, -1.25]), Ok(Some(4)));
    assert!(matches!(least_cost(&[(0, 1, 1, 1e-200), (0, 1, 1, 1.0)], &[]), Err(Error::WeightRange { .. })));
}

#[test]
fn numbers_near_their_limits_give_the_answer_or_overflow() {
    let is_overflow = |error: Error| matches!(error, Error::Overflow { .. });
    assert_eq!(
        least_cost(&[(0, 1, i64::MAX, i64::MAX), (1, 2, i64::MAX, i64::MIN)], &[i64::MAX, 0, -i64::MAX]),
        Ok(Some(-i64::MAX))
    );
    assert_eq!(
        least_cost(&[(0, 1, i128::MAX, i128::MAX), (1, 0, i128::MAX, i128::MIN)], &[]),
        Ok(Some(-i128::MAX))
    );
    assert_eq!(least_cost(&[(0, 1, 1i8, u128::MAX)], &[1, -1]), Ok(Some(u128::MAX)));
    assert!(least_cost(&[(0, 1, 2i8, 64i8)], &[2, -2]).is_err_and(is_overflow));
    assert!(least_cost(&[(0, 1, 2, f64::MAX)], &[2, -2]).is_err_and(is_overflow));

    // The cost fits, though a potential does not.
    let graph = DiGraph::<(), i8>::from_edges([(0, 1, -100), (1, 2, -100)]);
    let outcome = graph.min_cost_flow(|_| 0..=1, |edge| *edge.weight(), |_| Role::Transit).unwrap();
    assert!(outcome.flow().unwrap().potentials().map(|(_, potential)| potential).eq([
        None,
        Some(100),
        Some(0)
    ]));
}

#[test]
fn only_a_negative_cycle_of_infinite_edges_is_an_error() {
    const INFINITE: f64 = f64::INFINITY;
    assert_eq!(least_cost(&[(0, 1, INFINITE, -5), (1, 2, INFINITE, 1), (2, 0, 7.0, 1)], &[]), Ok(Some(-21)));
    assert_eq!(
        least_cost(&[(0, 1, INFINITE, -5), (1, 0, INFINITE, 5), (1, 1, 2.0, -1)], &[1.0, -1.0]),
        Ok(Some(-7))
    );
    let edges = [
        (0, 1, INFINITE, 1),
        (1, 0, INFINITE, -1),
        (1, 2, INFINITE, -3),
        (2, 1, 1.0, 0),
        (2, 3, INFINITE, 1),
        (3, 1, INFINITE, 1),
    ];
    for (edges, expected) in [(&edges[..], &[2, 4, 5][..]), (&[(0, 0, INFINITE, -1)], &[0])] {
        let Err(Error::NegativeCycle { edges: cycle, .. }) = least_cost(edges, &[]) else {
            panic!("{edges:?}")
        };
        assert!(
            cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(edge, next)| edge.target == next.source)
        );
        assert!(cycle.len() == expected.len() && cycle.iter().all(|edge| expected.contains(&edge.position)));
    }
    assert_eq!(least_cost(&[(0, 1, f64::MAX, 2.0)], &[2.5, -2.5]), Ok(Some(5.0)));
    let path = DiGraph::<(), ()>::from_edges([(0, 1)]);
    assert_eq!(
        path.min_cost_max_flow(0.into(), 1.into(), |_| INFINITE, |_| 1).unwrap_err(),
        Error::Unbounded
    );
    assert_eq!(path.min_cost_flow_up_to(0.into(), 1.into(), 2.5, |_| INFINITE, |_| 2.0).unwrap().cost(), 5.0);
}

#[test]
fn bad_input_is_named() {
    let graph = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2)]);
    let (source, sink) = (NodeIndex::new(0), NodeIndex::new(2));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        let error =
            graph.min_cost_max_flow(source, sink, |_| 1, |edge| [1.0, bad][edge.id().index()]).unwrap_err();
        assert!(matches!(error, Error::InvalidCost { edge, .. } if edge.position == 1), "{error}");
    }
    assert_eq!(graph.min_cost_max_flow(source, source, |_| 1, |_| 1).unwrap_err(), Error::SourceIsSink);
    assert_eq!(graph.min_cost_max_flow(source, 9.into(), |_| 1, |_| 1).unwrap_err(), Error::SinkNotFound);
    assert!(matches!(
        graph.min_cost_flow_up_to(source, sink, -1, |_| 1, |_| 1),
        Err(Error::InvalidArgument { .. })
    ));
    for engine in ENGINES {
        let empty = DiGraph::<(), ()>::new();
        let outcome = empty.cost_solver().engine(engine).min_cost_flow(|_| 0..=1, |_| 1, |_| Role::Transit);
        assert_eq!(outcome.unwrap().flow().unwrap().cost(), 0);
    }
}

#[test]
fn equal_costs_do_not_stall() {
    const SIDE: u32 = 300;
    let graph = UnGraph::<(), ()>::from_edges(
        (0..SIDE).flat_map(|left| (SIDE..2 * SIDE).map(move |right| (left, right))),
    );
    for engine in ENGINES {
        let matching = graph
            .cost_solver()
            .engine(engine)
            .min_cost_matching(|node| node.index() < SIDE as usize, |_| 7)
            .unwrap();
        let stats = matching.stats();
        assert_eq!(matching.cost(), 7 * SIDE);
        assert!(stats.simplex_work + stats.scaling_work < 60 * graph.edge_count() as u64, "{stats:?}");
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
