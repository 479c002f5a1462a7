//! The feature `serde`.

use petgraph::graph::DiGraph;
use petgraph::graphmap::UnGraphMap;
use petgraph_balanced_flow::Role;
use petgraph_balanced_flow::prelude::*;
use serde_json::{json, to_value};

#[test]
fn a_flow_has_its_edges_its_cut_and_its_plan() {
    let graph = DiGraph::<(), u32>::from_edges([(0, 1, 3), (1, 2, 2)]);
    let flow = to_value(graph.max_flow(0.into(), 2.into(), |edge| *edge.weight()).unwrap()).unwrap();
    assert_eq!(flow["value"], 2);
    assert_eq!(flow["edge_flows"][1], json!({"id": 1, "source": 1, "target": 2, "amount": 2}));
    assert_eq!(flow["min_cut"], json!({"capacity": 2, "edges": [1], "nodes": [], "source_side": [0, 1]}));
    assert_eq!(flow["stats"]["plan"][0]["engine"], flow["stats"]["engine"]);
    assert!(flow["stats"]["engine"].is_string());

    let outcome = graph.feasible_flow(|edge| 1..=*edge.weight(), |_| Role::Transit).unwrap();
    let outcome = to_value(outcome).unwrap();
    assert_eq!((&outcome["flow"], &outcome["obstacle"]["amount"]), (&json!(null), &json!(1)));
}

#[test]
fn other_results_keep_the_ids_of_the_graph() {
    let graph = UnGraphMap::<&str, u8>::from_edges([("a", "b", 4)]);
    let tree = graph.gomory_hu_tree(|(_, _, &capacity)| capacity).unwrap();
    assert_eq!(to_value(tree).unwrap()["edges"][0]["capacity"], 4);
    let matching = graph.bipartite_matching(|node| node == "a").unwrap();
    assert_eq!(to_value(matching).unwrap()["pairs"][0]["right"], "b");
    let balance = to_value(graph.balancing_potentials().unwrap()).unwrap();
    assert_eq!(balance["weights"], json!([[["a", "b"], 1.0]]));
    assert_eq!(to_value(graph.scores().unwrap()).unwrap(), json!([["a", 0.0], ["b", 0.0]]));
}

#[test]
fn a_cheapest_flow_has_its_cost_and_its_potentials() {
    let graph = DiGraph::<(), u32>::from_edges([(0, 1, 3)]);
    let flow = graph.min_cost_max_flow(0.into(), 1.into(), |_| 2, |edge| *edge.weight()).unwrap();
    let flow = to_value(flow).unwrap();
    assert_eq!((&flow["cost"], &flow["potentials"]), (&json!(6), &json!([[0, 0], [1, 3]])));
    assert_eq!(flow["stats"]["engine"], "auction");
}
