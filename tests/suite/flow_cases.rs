//! Small networks with known answers, each under every engine. Node 0 is the source and 1 the sink.

use crate::common::flows::Problem;
use crate::common::{STRATEGIES, graph_of, work_of};
use petgraph::graph::{EdgeIndex, NodeIndex, UnGraph};
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Engine, Error, MaxFlow, Strategy};

use crate::common::families::{Family, sink, source};
use crate::common::total_work;

type Outcome<C> = Result<MaxFlow<NodeIndex, EdgeIndex, C>, Error>;

fn solve<C: Capacity>(edges: &[(u32, u32, C)]) -> [Outcome<C>; STRATEGIES.len()] {
    let network = graph_of(6, edges).flow_network(|edge| *edge.weight());
    STRATEGIES.map(|strategy| network.clone()?.solver().strategy(strategy).max_flow(source(), sink()))
}

/// The value or error on which all engines agree.
fn value<C: Capacity>(edges: &[(u32, u32, C)]) -> Result<C, Error> {
    let values = solve(edges).map(|flow| flow.map(|flow| flow.value()));
    assert!(values.iter().all(|value| *value == values[0]), "{values:?}");
    values[0].clone()
}

fn up_to(edges: &[(u32, u32, f64)], limit: f64) -> Result<(f64, bool), Error> {
    let network = graph_of(6, edges).flow_network(|edge| *edge.weight())?;
    let results = STRATEGIES.map(|strategy| {
        network
            .solver()
            .strategy(strategy)
            .flow_up_to(source(), sink(), limit)
            .map(|flow| (flow.value(), flow.is_reached()))
    });
    assert!(results.iter().all(|result| *result == results[0]), "{results:?}");
    results[0].clone()
}

const INFINITY: f64 = f64::INFINITY;

#[test]
fn floats_are_exact() {
    assert_eq!(value(&[(0, 2, 0.1), (0, 2, 0.2), (2, 1, 0.3)]), Ok(0.3));
    assert_eq!(value(&[(0, 2, 0.1f32), (0, 2, 0.2), (2, 1, 0.25)]), Ok(0.25));
    assert_eq!(value(&[(0, 2, -0.0), (2, 1, 1.0)]), Ok(0.0));
    for (huge, tiny) in [(1e18, 1e-9), (f64::MAX, 5e-324), (INFINITY, 1e-300)] {
        for flow in
            solve(&[(0, 2, huge), (2, 3, tiny), (3, 1, huge), (2, 4, huge), (4, 2, huge)]).map(Result::unwrap)
        {
            assert!(flow.edge_flows().map(|edge| edge.amount).eq([tiny, tiny, tiny, 0.0, 0.0]));
            assert!(flow.min_cut().edges().eq([EdgeIndex::new(1)]));
        }
    }
}

#[test]
fn a_cut_of_value_zero_holds_no_tiny_edge() {
    for flow in solve(&[(0, 2, 1e-300), (2, 3, 1e300), (3, 1, 0.0)]).map(Result::unwrap) {
        assert!(flow.value() == 0.0 && flow.min_cut().edges().eq([EdgeIndex::new(2)]));
    }
}

#[test]
fn infinite_capacities() {
    assert_eq!(value(&[(0, 2, INFINITY), (2, 1, 5.0)]), Ok(5.0));
    assert_eq!(value(&[(0, 2, INFINITY), (2, 1, INFINITY), (0, 1, 1.0)]), Err(Error::Unbounded));
    assert_eq!(value(&[(0, 1, f32::INFINITY)]), Err(Error::Unbounded));
    assert_eq!(value(&[(0, 1, INFINITY), (2, 3, 1e-300), (3, 4, 1e300)]), Err(Error::Unbounded));
    assert!(Error::Unbounded.to_string().contains("unbounded"));
}

#[test]
fn float_limits() {
    assert_eq!(up_to(&[(0, 1, 1.0)], 0.1), Ok((0.1, true)));
    assert_eq!(up_to(&[(0, 1, 1.7), (0, 1, 2.3)], 4.0), Ok((4.0, true)));
    assert_eq!(up_to(&[(0, 1, 1.0)], 1.5), Ok((1.0, false)));
    assert_eq!(up_to(&[(0, 1, 1.0)], 1e300), Ok((1.0, false)));
    assert_eq!(up_to(&[(0, 1, 1.0)], INFINITY), Ok((1.0, false)));
    assert_eq!(up_to(&[(0, 1, INFINITY)], 1e30), Ok((1e30, true)));
    assert_eq!(up_to(&[(0, 1, INFINITY)], INFINITY), Err(Error::Unbounded));
    assert_eq!(up_to(&[(0, 2, INFINITY), (2, 1, 3.0)], 1e30), Ok((3.0, false)));
    assert_eq!(up_to(&[(0, 2, 1e300), (2, 3, 1e-300)], 1e-20), Ok((0.0, false)));
    assert_eq!(up_to(&[(0, 1, 1e300), (2, 3, 1e-300)], 0.0), Ok((0.0, true)));
    assert!(matches!(up_to(&[(0, 1, 1.0)], -1.0), Err(Error::InvalidArgument { name: "limit", .. })));
}

#[test]
fn sums_may_overflow_on_the_way() {
    assert_eq!(value(&[(0, 2, i64::MAX), (0, 3, i64::MAX), (2, 1, 1), (3, 1, 2)]), Ok(3));
    assert_eq!(
        value(&[(0, 2, u128::MAX), (0, 2, u128::MAX), (2, 0, u128::MAX), (2, 1, u128::MAX)]),
        Ok(u128::MAX)
    );
    assert_eq!(
        value(&[(0, 2, u32::MAX), (2, 3, u32::MAX), (3, 2, u32::MAX), (3, 1, u32::MAX)]),
        Ok(u32::MAX)
    );
    let undirected = UnGraph::<(), u8>::from_edges([(0, 2, 255), (1, 2, 255)]);
    assert_eq!(undirected.max_flow(source(), sink(), |edge| *edge.weight()).unwrap().value(), 255);
}

#[test]
fn a_value_that_does_not_fit_is_an_error() {
    fn paths<C: Copy>(count: u32, capacity: C) -> Vec<(u32, u32, C)> {
        (2..2 + count).flat_map(|middle| [(0, middle, capacity), (middle, 1, capacity)]).collect()
    }
    assert!(matches!(value(&paths(3, i64::MAX)), Err(Error::Overflow { capacity_type: "i64", .. })));
    assert!(matches!(value(&paths(2, 200u8)), Err(Error::Overflow { .. })));
    assert!(matches!(value(&paths(2, u128::MAX)), Err(Error::Overflow { .. })));
    assert!(matches!(value(&paths(2, f32::MAX)), Err(Error::Overflow { .. })));
    assert!(matches!(value(&paths(2, f64::MAX)), Err(Error::Overflow { .. })));
    assert_eq!(value(&paths(3, i64::MAX as u128)), Ok(27670116110564327421));
}

/// Storage widens as larger capacities arrive, and node numbers are halved up to 2¹⁶ nodes.
#[test]
fn nothing_is_lost_at_the_edges_of_narrow_storage() {
    for (nodes, larger) in
        [1 << 16, (1 << 16) + 1].into_iter().flat_map(|nodes| [8, 32, 64].map(|bits| (nodes, 1i128 << bits)))
    {
        let mut edges = vec![(0, nodes - 1, 255); 1500];
        edges.extend([
            (0, nodes - 1, larger - 1),
            (0, nodes - 1, larger),
            (nodes - 1, 1, 4 * larger + 400_000),
        ]);
        let flow = graph_of(nodes, &edges).max_flow(source(), sink(), |edge| *edge.weight()).unwrap();
        assert_eq!(flow.value(), 1500 * 255 + 2 * larger - 1);
    }
}

#[test]
fn a_bad_capacity_is_named() {
    let message = "edge 1 (node 2 -> node 1) has capacity -3; a capacity cannot be negative or NaN";
    assert_eq!(value(&[(0, 2, 1), (2, 1, -3)]).unwrap_err().to_string(), message);
    assert!(
        matches!(value(&[(4, 4, f64::NAN)]), Err(Error::InvalidCapacity { edge, .. }) if edge.source == 4)
    );
    let of_nodes =
        graph_of(3, &[(0, 1, ())]).flow_network_with_node_capacities(|_| 1, |node| 1 - node.index() as i32);
    assert!(matches!(of_nodes, Err(Error::InvalidNodeCapacity { node: 2, .. })));
}

#[test]
fn unit_networks_under_every_strategy() {
    let tangle = [
        (0, 2, 1),
        (0, 2, 1),
        (2, 0, 1),
        (2, 2, 1),
        (2, 3, 1),
        (3, 2, 1),
        (3, 1, 1),
        (1, 3, 1),
        (1, 0, 1),
        (0, 0, 1),
    ];
    /// The edges, the source side, and the edges of the cut.
    type Case<'a> = (&'a [(u32, u32, i128)], &'a [usize], &'a [usize]);
    let cases: [Case; 4] = [
        (&[], &[0], &[]),
        (&[(0, 1, 0)], &[0], &[0]),
        (&[(0, 2, 1), (2, 1, 1)], &[0], &[0]),
        (&tangle, &[0, 2], &[4]),
    ];
    for ((edges, side, cut), strategy) in
        cases.into_iter().flat_map(|case| STRATEGIES.map(|strategy| (case, strategy)))
    {
        let graph = graph_of(4, edges);
        let flow = graph
            .flow_network(|edge| *edge.weight())
            .unwrap()
            .solver()
            .strategy(strategy)
            .max_flow(source(), sink())
            .unwrap();
        Problem::new(&graph, &[source()], &[sink()], |edge| *edge.weight()).check_maximum(&flow);
        assert!(flow.min_cut().source_side().map(NodeIndex::index).eq(side.iter().copied()));
        assert!(flow.min_cut().edges().map(EdgeIndex::index).eq(cut.iter().copied()));
    }
}

#[test]
fn bad_sets_of_terminals_are_errors() {
    let network = graph_of(3, &[(0, 1, ())]).flow_network(|_| 1).unwrap();
    let (mut solver, [a, b, c], none) =
        (network.solver(), [0, 1, 2].map(NodeIndex::new), Vec::<NodeIndex>::new());
    assert_eq!(solver.value([a, c], [b, c]), Err(Error::SourceIsSink));
    assert_eq!(solver.value(&none, b), Err(Error::NoSource));
    assert_eq!(solver.value(a, none), Err(Error::NoSink));
    assert_eq!(solver.value([a, a], [b, c, b]), Ok(1));
}

/// At this size, incremental search cuts off subtrees so large that it mends them all at once.
#[test]
#[ignore = "slow"]
fn all_engines_agree_on_every_family() {
    for family in
        crate::common::families::FAMILIES.into_iter().chain(crate::common::applied::APPLIED_FAMILIES)
    {
        let graph = family.generate(0.02, 5);
        let problem = Problem::new(&graph, &[source()], &[sink()], |edge| (*edge.weight()).into());
        let network = graph.flow_network(|edge| *edge.weight()).unwrap();
        for strategy in STRATEGIES {
            problem.check_maximum(&network.solver().strategy(strategy).max_flow(source(), sink()).unwrap());
        }
    }
}

#[test]
fn a_limit_stops_early_and_nearby_terminals_stay_local() {
    let network = Family::named("unit-grid").generate(0.25, 1).flow_network(|_| 1u32).unwrap();
    let mut solver = network.solver().strategy(Strategy::BlockingFlow);
    let whole = work_of(solver.max_flow(source(), sink()).unwrap().stats(), Engine::BlockingFlow);
    assert!(
        10 * work_of(solver.flow_up_to(source(), sink(), 1).unwrap().stats(), Engine::BlockingFlow) < whole
    );
    let near = network.solver().max_flow(NodeIndex::new(20_100), NodeIndex::new(20_102)).unwrap();
    assert!(near.value() > 0 && total_work(near.stats()) < 5_000);
}

#[test]
fn a_flow_between_two_ordinary_nodes_takes_a_few_scans() {
    let side = 150;
    let streets = (0..side * side).flat_map(|node| [(node, node + side), (node, node + 1)]);
    let graph = UnGraph::<(), u32>::from_edges(streets.map(|(u, v)| (u, v, 20 + u * v % 79)));
    let flow =
        graph.max_flow((20 * side + 20).into(), (130 * side + 130).into(), |edge| *edge.weight()).unwrap();
    assert!(total_work(flow.stats()) <= 14 * graph.edge_count() as u64, "{:?}", flow.stats());
}
