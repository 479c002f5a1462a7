//! Matchings, and flows with bounds, supplies and demands. Each answer is checked by its own witness.

use std::collections::BTreeSet;

use petgraph::graph::{EdgeIndex, Graph, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{EdgeType, Undirected};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{BoundedFlow, Error, Feasibility, Role};
use proptest::prelude::{any, proptest};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use crate::common::cuts::has;
use crate::common::families::{Family, sink, source};
use crate::common::{capacity_out, graph_of, random_network};

fn role_of(outflow: f64) -> Role<f64> {
    if outflow > 0.0 {
        Role::Supply(outflow)
    } else if outflow < 0.0 {
        Role::Demand(-outflow)
    } else {
        Role::Transit
    }
}

/// What leaves each node, less what enters it, in a flow that must keep its bounds.
fn outflows<T: EdgeType>(
    graph: &Graph<(), f64, T>,
    lower: &[f64],
    flow: &BoundedFlow<NodeIndex, EdgeIndex, f64>,
) -> Vec<f64> {
    let mut outflows = vec![0.0; graph.node_count()];
    assert!(flow.edge_flows().map(|edge| edge.id).eq(graph.edge_indices()));
    for edge in flow.edge_flows() {
        assert!(
            (lower[edge.id.index()]..=graph[edge.id]).contains(&edge.amount)
                && flow.edge_flow(edge.id) == Some(edge)
        );
        assert!(graph.edges_connecting(edge.source, edge.target).any(|found| found.id() == edge.id));
        outflows[edge.source.index()] += edge.amount;
        outflows[edge.target.index()] -= edge.amount;
    }
    outflows
}

/// Returns whether there is a flow.
fn check_feasibility<T: EdgeType>(graph: &Graph<(), f64, T>, rng: &mut SmallRng) -> bool {
    let is_signed = graph.is_directed() && rng.random_bool(0.3);
    let mut below = |upper: f64| (f64::from(rng.random_range(0..8)) / 4.0).min(upper);
    let lower: Vec<f64> = graph
        .edge_weights()
        .map(|&upper| if graph.is_directed() { below(upper).min(below(upper)) } else { 0.0 })
        .collect();
    let lower: Vec<f64> =
        lower.into_iter().map(|lower| lower - if is_signed { below(2.0) } else { 0.0 }).collect();
    let mut wanted = vec![0.0; graph.node_count()];
    for edge in graph.edge_references() {
        let amount = (below(*edge.weight()) - f64::from(u8::from(is_signed))).max(lower[edge.id().index()]);
        wanted[edge.source().index()] += amount;
        wanted[edge.target().index()] -= amount;
    }
    let shift = [0.0, 1.0, 500.0][rng.random_range(0..3)];
    wanted[0] += shift;
    wanted[1] -= shift + [0.0, 0.0, 0.25, -0.25][rng.random_range(0..4)];

    let off_by = |is_inside: &dyn Fn(NodeIndex) -> bool, has_surplus: bool| {
        let is_upstream = |node: NodeIndex| is_inside(node) == has_surplus;
        let forced =
            graph.edge_references().filter(|edge| !is_upstream(edge.source()) && is_upstream(edge.target()));
        let own: f64 =
            graph.node_indices().filter(|&node| is_inside(node)).map(|node| wanted[node.index()]).sum();
        let forced: f64 = forced.map(|edge| lower[edge.id().index()]).sum();
        forced + if has_surplus { own } else { -own } - capacity_out(graph, is_upstream)
    };
    let sets = (0..1 << graph.node_count()).flat_map(|set| [(set, true), (set, false)]);
    let worst = sets
        .map(|(set, has_surplus)| off_by(&|node| has(set, node.index()), has_surplus))
        .fold(0.0, f64::max);
    match graph
        .feasible_flow(|edge| lower[edge.id().index()]..=*edge.weight(), |node| role_of(wanted[node.index()]))
        .unwrap()
    {
        Feasibility::Feasible(flow) => assert_eq!(outflows(graph, &lower, &flow), wanted),
        other => {
            let obstacle = other.obstacle().unwrap();
            assert!(worst > 0.0 && other.flow().is_none());
            assert_eq!(
                [obstacle.amount, off_by(&|node| obstacle.nodes.contains(&node), obstacle.has_surplus)],
                [worst; 2]
            );
        }
    }
    worst == 0.0
}

fn check_limits<T: EdgeType>(graph: &Graph<(), f64, T>, rng: &mut SmallRng) {
    let limits: Vec<f64> = graph.node_indices().map(|_| f64::from(rng.random_range(-6..=6)) / 2.0).collect();
    let delivery =
        graph.max_flow_with_limits(|edge| *edge.weight(), |node| role_of(limits[node.index()])).unwrap();
    let outflows = outflows(graph, &vec![0.0; graph.edge_count()], &delivery);
    let side: BTreeSet<NodeIndex> = delivery.source_side().collect();
    let mut cut = capacity_out(graph, |node| side.contains(&node));
    for (node, (&limit, &outflow)) in graph.node_indices().zip(limits.iter().zip(&outflows)) {
        assert!(
            (limit.min(0.0)..=limit.max(0.0)).contains(&outflow)
                && delivery.amount(node) == Some(outflow.abs())
        );
        cut += if side.contains(&node) { -limit } else { limit }.max(0.0);
    }
    assert_eq!([cut, outflows.iter().map(|outflow| outflow.max(0.0)).sum()], [delivery.value(); 2]);
}

fn check_matching<W, T: EdgeType>(graph: &Graph<(), W, T>, is_left: impl Fn(NodeIndex) -> bool) -> usize {
    let matching = graph.bipartite_matching(&is_left).unwrap();
    let (cover, mut matched) = (matching.vertex_cover().collect::<BTreeSet<_>>(), BTreeSet::new());
    for pair in matching.pairs() {
        let (u, v) = graph.edge_endpoints(pair.edge).unwrap();
        assert!(is_left(pair.left) && [(u, v), (v, u)].contains(&(pair.left, pair.right)));
        assert!(
            matched.insert(u)
                && matched.insert(v)
                && matching.mate(u) == Some(v)
                && matching.mate(v) == Some(u)
        );
    }
    assert!(graph.node_indices().all(|node| matched.contains(&node) || matching.mate(node).is_none()));
    assert!(
        graph.edge_references().all(|edge| cover.contains(&edge.source()) || cover.contains(&edge.target()))
    );
    assert_eq!((cover.len(), matching.is_empty()), (matching.len(), graph.edge_count() == 0));
    matching.len()
}

proptest! {
    #![proptest_config(crate::common::seeded(256))]
    #[test]
    fn limits_and_matchings_come_with_their_cuts(seed in any::<u64>()) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let graph = random_network(rng);
        check_limits(&graph, rng);
        check_limits(&graph.into_edge_type::<Undirected>(), rng);

        let (node_count, is_left) = (rng.random_range(1..200), |node: NodeIndex| node.index() % 5 < 2);
        let edges = (0..rng.random_range(0..6 * node_count)).map(|_| (rng.random_range(0..node_count), rng.random_range(0..node_count), ()));
        let graph = graph_of(node_count, &edges.filter(|&(u, v, ())| is_left(u.into()) != is_left(v.into())).collect::<Vec<_>>());
        assert_eq!(check_matching(&graph, is_left), check_matching(&graph.into_edge_type::<Undirected>(), is_left));
    }
}

#[test]
fn bounds_are_met_or_shown_to_be_impossible() {
    let mut feasible = 0;
    for seed in 0..400 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let graph = random_network(rng);
        feasible += usize::from(check_feasibility(&graph, rng));
        feasible += usize::from(check_feasibility(&graph.into_edge_type::<Undirected>(), rng));
    }
    assert!((150..650).contains(&feasible), "{feasible}");
}

#[test]
fn a_large_matching_equals_its_flow() {
    let mut graph = Family::named("unit-bipartite").generate(0.05, 1);
    let value = graph.balanced_max_flow(source(), sink()).unwrap().value();
    let left: BTreeSet<NodeIndex> = graph.neighbors(source()).collect();
    graph.retain_edges(|graph, edge| {
        graph.edge_endpoints(edge).is_some_and(|(u, v)| u != source() && v != sink())
    });
    assert_eq!(check_matching(&graph, |node| left.contains(&node)), value);
    let role = |node| if left.contains(&node) { Role::Supply(1) } else { Role::Demand(1) };
    assert_eq!(graph.max_flow_with_limits(|_| 1, role).unwrap().value(), value);
}

#[test]
fn bad_input_is_named() {
    let graph = graph_of(3, &[(0, 1, ()), (1, 2, ())]);
    let error = graph.bipartite_matching(|node| node == source()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "edge 1 (node 1 -> node 2) has both its ends on one side of the bipartite graph"
    );
    for (lower, upper) in [(2.0, 1.0), (f64::NAN, 1.0), (0.0, f64::NAN), (f64::INFINITY, f64::INFINITY)] {
        assert!(matches!(
            graph.feasible_flow(|_| lower..=upper, |_| Role::Transit),
            Err(Error::InvalidBounds { .. })
        ));
    }
    for role in [Role::Supply(-1.0), Role::Demand(f64::NAN), Role::Supply(f64::INFINITY)] {
        assert!(matches!(
            graph.feasible_flow(|_| 0.0..=1.0, |_| role),
            Err(Error::InvalidRole { node: 0, .. })
        ));
    }
    assert!(matches!(
        graph.feasible_flow(|_| 1e-300..=1e300, |_| Role::Transit),
        Err(Error::WeightRange { .. })
    ));
    let endless =
        |node| if node == source() { Role::Supply(f64::INFINITY) } else { Role::Demand(f64::INFINITY) };
    assert_eq!(graph.max_flow_with_limits(|_| 2.0, endless).unwrap().value(), 2.0);
    let undirected = graph.into_edge_type::<Undirected>();
    assert!(matches!(
        undirected.feasible_flow(|_| 1..=2, |_| Role::Transit),
        Err(Error::InvalidBounds { .. })
    ));

    let empty = graph_of::<()>(0, &[]);
    assert!(empty.feasible_flow(|_| 0..=1, |_| Role::Transit).unwrap().flow().is_some());
    assert_eq!(empty.max_flow_with_limits(|_| 1, |_| Role::Transit).unwrap().value(), 0);
    assert!(empty.bipartite_matching(|_| true).unwrap().is_empty());
}

#[test]
fn a_negative_lower_bound_lets_flow_run_backwards() {
    let graph = graph_of(2, &[(0, 1, ())]);
    let role = |node| if node == sink() { Role::Supply(3) } else { Role::Demand(3) };
    let amount = |bounds: std::ops::RangeInclusive<i8>| {
        let outcome = graph.feasible_flow(|_| bounds.clone(), role).unwrap();
        outcome.flow().map(|flow| flow.edge_flows().next().unwrap().amount)
    };
    assert_eq!([amount(i8::MIN..=i8::MAX), amount(-5..=-3), amount(-2..=9)], [Some(-3), Some(-3), None]);

    let ring = graph_of(2, &[(0, 1, ()), (1, 0, ())]);
    let outcome = ring.feasible_flow(|_| i128::MIN..=i128::MIN, |_| Role::Transit).unwrap();
    assert!(outcome.flow().unwrap().edge_flows().all(|edge| edge.amount == i128::MIN));
    let outcome = ring.feasible_flow(|_| f64::NEG_INFINITY..=f64::INFINITY, |_| Role::Transit).unwrap();
    assert!(outcome.flow().unwrap().edge_flows().all(|edge| edge.amount == 0.0));
}

#[test]
fn a_shortfall_within_rounding_counts_as_met() {
    fn check<T: EdgeType>(star: &Graph<(), f64, T>) {
        let share = 1.0 / star.edge_count() as f64;
        let role = |supply: f64| {
            move |node| if node == source() { Role::Supply(supply) } else { Role::Demand(share) }
        };
        for upper in [share, 1.0, 1e18, f64::INFINITY] {
            let outcome = star.feasible_flow(|_| 0.0..=upper, role(1.0)).unwrap();
            let is_near = |amount: f64| amount <= upper && (amount - share).abs() <= 1e-13 * share;
            assert!(outcome.flow().unwrap().edge_flows().all(|edge| is_near(edge.amount)));
            // A large bound that no flow comes near excuses nothing.
            assert!(star.feasible_flow(|_| 0.0..=upper, role(1.0 + 1e-13)).unwrap().flow().is_none());
        }
    }
    for leaves in [3, 7, 10, 49] {
        let star = graph_of(leaves + 1, &Vec::from_iter((1..=leaves).map(|leaf| (0, leaf, 1.0))));
        check(&star);
        check(&star.into_edge_type::<Undirected>());
    }
    let (days, sum) = (365, [0.1; 365].iter().sum());
    let star = graph_of(days + 1, &Vec::from_iter((1..=days).map(|leaf| (0, leaf, ()))));
    let role = |node| if node == source() { Role::Supply(sum) } else { Role::Demand(0.1) };
    assert!(star.feasible_flow(|_| 0.0..=1.0, role).unwrap().flow().is_some());
    // The bounds alone are off.
    let ring = graph_of(2, &[(0, 1, 0.1f32), (0, 1, 0.2), (1, 0, 0.3)]);
    let outcome = ring.feasible_flow(|edge| *edge.weight()..=*edge.weight(), |_| Role::Transit).unwrap();
    assert!(outcome.flow().unwrap().edge_flows().all(|edge| edge.amount == ring[edge.id]));
    // The rounding of large amounts does not excuse a small node that is cut off.
    let roles = [Role::Supply(1e18), Role::Demand(1e18), Role::Demand(1.0)];
    let outcome = graph_of(3, &[(0, 1, ())]).feasible_flow(|_| 0.0..=2e18, |node| roles[node.index()]);
    assert_eq!(outcome.unwrap().obstacle().unwrap().amount, 1.0);
}
