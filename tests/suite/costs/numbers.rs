//! Floats as programs compute them, and numbers at the limits of their types.

use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
use petgraph_balanced_flow::prelude::*;
use petgraph_balanced_flow::{Capacity, Error, Role};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::{ENGINES, role_of};

/// The cost of `(tail, head, upper bound, cost)` edges with these supplies, which both engines must agree on. It is found
/// again with closed edges between all nodes, which leave no bridge that would spare the engines.
fn least_cost<C, K>(edges: &[(u32, u32, C, K)], supplies: &[C]) -> Result<Option<K>, Error>
where
    C: Capacity + std::ops::Neg<Output = C>,
    K: Capacity,
{
    let graph = DiGraph::<(), (C, K)>::from_edges(
        edges.iter().map(|&(tail, head, upper, cost)| (tail, head, (upper, cost))),
    );
    let (mut closed, count) = (graph.clone(), graph.node_count() as u32 + 3);
    let pairs = (0..count).flat_map(|tail| (0..tail).map(move |head| (tail, head)));
    closed.extend_with_edges(pairs.map(|(tail, head)| (tail, head, (C::zero(), K::zero()))));
    let [forced, simplex, scaling] = [(&graph, ENGINES[0]), (&closed, ENGINES[0]), (&closed, ENGINES[1])]
        .map(|(graph, engine)| {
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
    assert_eq!(forced.as_ref().ok(), simplex.as_ref().ok());
    forced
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
}

#[test]
fn integer_costs_never_round_the_total() {
    assert_eq!(least_cost(&[(0, 1, 9.0, 4)], &[0.5, -0.5]), Ok(Some(2)));
    assert_eq!(least_cost(&[(0, 1, 9.0, 10)], &[0.1, -0.1]), Ok(Some(1)));
    let error = least_cost(&[(0, 1, 9.0, 3)], &[0.5, -0.5]).unwrap_err();
    assert!(error.to_string().contains("float"), "{error}");
}

#[test]
fn floats_of_any_range_give_the_optimum() {
    assert_eq!(least_cost(&[(0, 1, 1, 1e-200), (0, 1, 1, 1.0)], &[1, -1]), Ok(Some(1e-200)));
    assert_eq!(
        least_cost(&[(0, 1, 1, 3e-200), (0, 1, 1, 2e-200), (0, 1, 1, 1e200)], &[1, -1]),
        Ok(Some(2e-200))
    );
    assert_eq!(least_cost(&[(0, 1, 1e-99, 5.0), (0, 1, 1e99, 7.0)], &[1e-99, -1e-99]), Ok(Some(5.0 * 1e-99)));
    let parallel = DiGraph::<(), f64>::from_edges([(0, 1, 0.9), (0, 1, 1e-50)]);
    let flow = parallel.min_cost_max_flow(0.into(), 1.into(), |edge| *edge.weight(), |_| 1.0).unwrap();
    assert_eq!((flow.value(), flow.cost()), (0.9, 0.9));
}

#[test]
fn rounding_changes_no_verdict() {
    assert_eq!(least_cost(&[(0, 1, 1, 1e38f32), (0, 1, 1, 0.0), (0, 1, 1, 1e-30)], &[1, -1]), Ok(Some(0.0)));
    let apart = [(0, 1, 1.0, 1.0), (0, 1, 1e-80, 1.0), (2, 3, 5e-20, 1.0), (2, 3, 5e-20, 1.0)];
    assert_eq!(least_cost(&apart, &[1.0, -1.0, 1e-19, -1e-19]), Ok(Some(1.0)));
    assert_eq!(
        least_cost(&[(0, 1, 1e100, -1e-100), (1, 0, 1e100, 0.0), (2, 3, 1e-100, 1.0)], &[]),
        Ok(Some(-1.0))
    );
    assert_eq!(
        least_cost(&[(0, 1, 1e100, -1.0), (1, 0, 1e100, -1.0), (2, 3, 1e-100, 1.0)], &[1e90, 0.0, -1e90]),
        Ok(None)
    );
    let cancelling = [(0, 1, 2, 1e308), (1, 2, 2, 1.0), (2, 3, 2, -1e308)];
    assert_eq!(least_cost(&cancelling, &[2, 0, 0, -2]), Ok(Some(2.0)));
}

#[test]
fn a_rounding_shortfall_leaves_other_demands_exact() {
    let supplies: Vec<f32> = [0.9, 200_000.0, -0.3, -0.3, -0.3].into_iter().chain([-1000.0; 100]).collect();
    let graph = DiGraph::<(), f32>::from_edges((2..105).map(|shop| (u32::from(shop > 4), shop, shop as f32)));
    let solver = graph.cost_solver().supplies_as_limits();
    let plan = solver
        .min_cost_flow(|_| 0.0..=f32::INFINITY, |edge| *edge.weight(), |node| role_of(supplies[node.index()]))
        .unwrap();
    assert!(plan.flow().unwrap().edge_flows().skip(3).all(|edge| edge.amount == 1000.0));
}

#[test]
fn a_limit_is_tolerated_alike_whatever_the_surplus() {
    let is_feasible = |edges: &[(u32, u32, f64)], supplies: [f64; 4]| {
        let mut graph = DiGraph::<(), f64>::from_edges(edges);
        (graph.node_count()..4).for_each(|_| _ = graph.add_node(()));
        let role = |node: petgraph::graph::NodeIndex| role_of(supplies[node.index()]);
        let solver = graph.cost_solver().supplies_as_limits();
        solver.min_cost_flow(|edge| *edge.weight()..=f64::MAX, |_| 1.0, role).unwrap().flow().is_some()
    };
    for spare in [0.001, 1.0] {
        assert!(is_feasible(&[(0, 1, 0.0), (0, 2, 0.0)], [0.3, -0.1, -0.2, spare]));
    }
    // A supplier takes nothing in, however large its limit.
    for limit in [1e17, 2e18] {
        assert!(!is_feasible(&[(0, 1, 0.0), (0, 2, 1.0)], [1e18, -1e18, limit, 0.0]));
    }
}

#[test]
fn rounding_allows_for_flow_against_an_edge() {
    let solve = |back: f64, along: f64, unit: f64, other: f64| {
        let edges = [
            (0, 1, (back..=0.0, unit)),
            (1, 2, (back..=0.0, unit)),
            (0, 2, (0.0..=along, 3.0 * unit)),
            (3, 4, (0.0..=1.0, other)),
        ];
        let graph = DiGraph::<(), (std::ops::RangeInclusive<f64>, f64)>::from_edges(edges);
        let plan =
            graph.min_cost_flow(|edge| edge.weight().0.clone(), |edge| edge.weight().1, |_| Role::Transit);
        plan.unwrap().flow().unwrap().cost()
    };
    assert_eq!([solve(-1.0, 1.0, 1e70, 1.0), solve(f64::NEG_INFINITY, f64::INFINITY, 1.0, 1e70)], [0.0; 2]);

    let apart = UnGraph::<(), f64>::from_edges([(0, 1, 1e-40), (2, 3, 2f64.powi(99))]);
    let plan = apart.min_cost_flow(
        |edge| 0.0..=*edge.weight(),
        |_| 1.0,
        |node| role_of([3.0, -3.0, 0.0, 0.0][node.index()]),
    );
    assert!(plan.unwrap().flow().is_none());
}

#[test]
fn an_edge_that_is_unlimited_both_ways_makes_no_false_cycle() {
    let solve = |costs: [f64; 4]| {
        let graph = DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (0, 2), (3, 4)]);
        let bounds = [f64::NEG_INFINITY, f64::NEG_INFINITY, 0.0, 0.0].map(|lower| lower..=f64::INFINITY);
        let plan = graph.min_cost_flow(
            |edge| bounds[edge.id().index()].clone(),
            |edge| costs[edge.id().index()],
            |_| Role::Transit,
        );
        plan.map(|plan| plan.flow().unwrap().cost())
    };
    assert_eq!(solve([0.1, 0.1, 5.0, 1e60]), Ok(0.0));
    assert_eq!(solve([0.1, -0.1, -1e-18, 1.0]), Ok(0.0));
    assert!(matches!(solve([0.1, 0.1, 0.1, 1.0]), Err(Error::NegativeCycle { .. })));
}

#[test]
fn demands_below_the_unit_of_rounding_are_no_shortfall() {
    let [huge, small] = [199, 99].map(|power| 2f64.powi(power));
    let supplies: Vec<f64> = [huge, -huge, 128.0 * small].into_iter().chain([-small; 128]).collect();
    let shops = (3..131).map(|shop| (2, shop, f64::INFINITY, 0.0));
    let edges: Vec<_> = shops.chain([(0, 1, f64::INFINITY, 1.0), (0, 1, 0.1, 1.0)]).collect();
    assert_eq!(least_cost(&edges, &supplies), Ok(Some(huge)));
}

#[test]
fn infinity_exceeds_any_number_of_equal_edges() {
    let graph =
        DiGraph::<(), f64>::from_edges([(0, 1, 1.0); 1000].into_iter().chain([(1, 2, f64::INFINITY)]));
    assert_eq!(
        graph.min_cost_max_flow(0.into(), 2.into(), |edge| *edge.weight(), |_| 1).unwrap().value(),
        1000.0
    );
}

#[test]
fn transport_between_gaussians_costs_what_their_sums_say() {
    let [from, to] = [(20.0, 5.0), (60.0, 4.0)].map(|(mean, deviation)| {
        let density = |bin: u32| (-((f64::from(bin) - mean) / deviation).powi(2) / 2.0).exp();
        (0..100).map(|bin| density(bin) / (0..100).map(density).sum::<f64>()).collect::<Vec<f64>>()
    });
    let pairs = (0..100).flat_map(|tail: u32| (0..100).map(move |head: u32| (tail, head)));
    let edges: Vec<_> =
        pairs.map(|(tail, head)| (tail, 100 + head, f64::INFINITY, f64::from(tail.abs_diff(head)))).collect();
    let supplies: Vec<f64> = from.iter().copied().chain(to.iter().map(|demand| -demand)).collect();
    // On a line, it is the area between the two distribution functions.
    let area: f64 = (0..100).map(|bin| (0..=bin).map(|bin| from[bin] - to[bin]).sum::<f64>().abs()).sum();
    let cost = least_cost(&edges, &supplies).unwrap().unwrap();
    assert!((cost / area - 1.0).abs() < 1e-12, "{cost} {area}");
}

#[test]
fn an_assignment_may_have_vanishing_costs() {
    let rng = &mut SmallRng::seed_from_u64(1);
    let places: Vec<f64> = (0..120).map(|_| rng.random_range(0.0..25.0)).collect();
    let cost = |row: usize, column: usize| (-(places[row] - places[column]).powi(2)).exp();
    let pairs = (0..60).flat_map(|row| (60..120).map(move |column| (row, column)));
    let graph = DiGraph::<(), f64>::from_edges(
        pairs.map(|(row, column)| (row as u32, column as u32, cost(row, column))),
    );
    let matching = graph.min_cost_matching(|node| node.index() < 60, |edge| *edge.weight()).unwrap();
    let pairs: Vec<_> = matching.pairs().map(|pair| (pair.left.index(), pair.right.index())).collect();
    let total: f64 = pairs.iter().map(|&(row, column)| cost(row, column)).sum();
    assert!(pairs.len() == 60 && total < 1e-20 && (matching.cost() / total - 1.0).abs() < 1e-12, "{total}");
    // No cycle of exchanges gains (Floyd and Warshall).
    let mut loss: Vec<Vec<f64>> = pairs
        .iter()
        .map(|&(row, own)| {
            pairs.iter().map(|&(_, other)| cost(row, other) - cost(row, own) + 1e-14 * total).collect()
        })
        .collect();
    for (via, from, to) in (0..60 * 60 * 60).map(|index| (index / 3600, index / 60 % 60, index % 60)) {
        loss[from][to] = loss[from][to].min(loss[from][via] + loss[via][to]);
    }
    assert!((0..60).all(|row| loss[row][row] >= 0.0));
}

#[test]
fn an_infinite_cost_forbids_its_edge() {
    for forbidden in [f64::INFINITY, f64::MAX] {
        assert_eq!(least_cost(&[(0, 1, 5, forbidden), (0, 1, 2, 1.5)], &[2, -2]), Ok(Some(3.0)));
        assert_eq!(least_cost(&[(0, 1, 5, forbidden), (0, 1, 2, 1.5)], &[3, -3]), Ok(None));
        let graph =
            DiGraph::<(), f64>::from_edges([(0, 2, 1.0), (0, 3, forbidden), (1, 2, 0.5), (1, 3, forbidden)]);
        let matching = graph.min_cost_matching(|node| node.index() < 2, |edge| *edge.weight()).unwrap();
        assert_eq!((matching.len(), matching.cost()), (1, 0.5));
        let error = graph.min_cost_flow(|_| 1..=2, |edge| *edge.weight(), |_| Role::Transit).unwrap_err();
        assert!(matches!(error, Error::InvalidCost { edge, .. } if edge.position == 1), "{error}");
    }
}

#[test]
fn a_cycle_within_the_rounding_of_its_costs_is_not_negative() {
    let cycle =
        |last: f64| [(0, 1, f64::INFINITY, 0.1), (1, 2, f64::INFINITY, 0.7), (2, 0, f64::INFINITY, last)];
    assert_eq!(least_cost(&cycle(-0.8), &[2.0, -2.0]), Ok(Some(0.2)));
    assert!(matches!(least_cost(&cycle(-0.800_000_000_001), &[]), Err(Error::NegativeCycle { .. })));
}

#[test]
fn the_greatest_number_is_no_limit() {
    let error = least_cost(&[(0, 1, 7, 1), (1, 2, i32::MAX, -3), (2, 1, i32::MAX, 1)], &[]).unwrap_err();
    assert!(matches!(&error, Error::NegativeCycle { edges, .. } if edges.len() == 2), "{error}");

    let graph = DiGraph::<(), ()>::from_edges([(0, 1)]);
    let flow =
        graph.feasible_flow(|_| 0.0..=f64::MAX, |node| role_of([1e-30, -1e-30][node.index()])).unwrap();
    assert_eq!(flow.flow().unwrap().edge_flow(0.into()).unwrap().amount, 1e-30);
    for plenty in [f64::INFINITY, f64::MAX, 1e200] {
        let solver = graph.cost_solver().supplies_as_limits();
        let flow = solver
            .min_cost_flow(|_| 0.0..=f64::MAX, |_| 2.0, |node| role_of([plenty, -0.1][node.index()]))
            .unwrap();
        assert_eq!(flow.flow().unwrap().cost(), 0.2);
    }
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
    assert!(least_cost(&[(0, 1, 2, 1e308)], &[2, -2]).is_err_and(is_overflow));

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
    for bad in [-1.0, f64::NAN, f64::NEG_INFINITY] {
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
