//! Minimum-cost flows. Each is checked by its own potentials, and against successive shortest paths.

mod assignments;
mod numbers;
mod shapes;

use petgraph::graph::{EdgeIndex, Graph, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, CostEngine, CostStats, MinCostFlow, Role};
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

/// Solves it with no engine named, and checks the flow by its potentials.
fn proven<T: EdgeType>(graph: &Network<T>, supplies: &[i128]) -> Option<(i128, CostStats)> {
    let role = |node: NodeIndex| role_of(supplies[node.index()]);
    let outcome = graph.min_cost_flow(
        |edge| edge.weight().lower..=edge.weight().upper,
        |edge| edge.weight().cost,
        role,
    );
    let outcome = outcome.unwrap();
    outcome.flow().inspect(|flow| check(graph, supplies, flow)).map(|flow| (flow.cost(), *flow.stats()))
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
    fn supplies_as_limits_are_a_surplus_that_may_stay(seed in any::<u64>()) {
        fn compare<T: EdgeType>(rng: &mut SmallRng) {
            let (graph, mut supplies) = random_problem::<T>(rng, 8, [1, 1]);
            supplies.iter_mut().filter(|supply| **supply > 0).for_each(|supply| *supply += rng.random_range(-1..20));
            let outcome = graph.cost_solver().supplies_as_limits().min_cost_flow(
                |edge| edge.weight().lower..=edge.weight().upper,
                |edge| edge.weight().cost,
                |node| role_of(supplies[node.index()]),
            ).unwrap();
            let mut left = supplies.clone();
            for edge in outcome.flow().into_iter().flat_map(|flow| flow.edge_flows()) {
                left[edge.source.index()] -= edge.amount;
                left[edge.target.index()] += edge.amount;
            }
            assert!(outcome.flow().is_none() || left.iter().zip(&supplies).all(|(left, &supply)| (0..=supply.max(0)).contains(left)));

            if let Some(obstacle) = outcome.obstacle() {
                let inside = |node: NodeIndex| obstacle.nodes.contains(&node);
                // A surplus need not use any supply, and a shortage may use all.
                let own = obstacle.nodes.iter().map(|node| supplies[node.index()]);
                let mut stuck: i128 = own.map(|supply| if obstacle.has_surplus { supply.min(0) } else { -supply }).sum();
                for edge in graph.edge_references().filter(|edge| inside(edge.source()) != inside(edge.target())) {
                    let helps = !graph.is_directed() || inside(edge.source()) == obstacle.has_surplus;
                    stuck -= if helps { edge.weight().upper } else { -edge.weight().lower };
                }
                assert_eq!(stuck, obstacle.amount);
            }

            let mut spilling: Network<petgraph::Directed> = graph.clone().into_edge_type();
            for edge in graph.edge_references().filter(|_| !graph.is_directed()) {
                spilling.add_edge(edge.target(), edge.source(), *edge.weight());
            }
            let spill = spilling.add_node(());
            for (node, &upper) in supplies.iter().enumerate().filter(|&(_, &supply)| supply > 0) {
                spilling.add_edge(NodeIndex::new(node), spill, Link { lower: 0, upper, cost: 0 });
            }
            supplies.push(-supplies.iter().sum::<i128>().max(0));
            assert_eq!(outcome.flow().map(|flow| flow.cost()), oracle(&spilling, &supplies));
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
        let all: Vec<_> = sets.filter_map(|mut set| as_matching(&mut set)).collect();
        let (best, most_gain) = (all.iter().copied().max(), all.iter().map(|&(_, gain)| gain).max());
        let graph = graph_of(11, &edges);
        for engine in ENGINES.into_iter().chain([CostEngine::Auction]) {
            let solver = graph.cost_solver().engine(engine);
            let paying = solver.min_cost_matching_of_any_size(|node| node.index() < 5, |edge| *edge.weight()).unwrap();
            assert_eq!(as_matching(&mut paying.pairs().map(|pair| pair.edge.index())), Some((paying.len(), -paying.cost())));
            assert_eq!(Some(-paying.cost()), most_gain);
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
