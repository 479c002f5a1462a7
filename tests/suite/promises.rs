//! What the dynamic structures promise, at thousands of nodes and after long streams of updates.

use petgraph_balanced_flow::dynamic::{EdgeKey, ExpanderDecomposition, MinRatioCut, Sparsifier};
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::common::shapes::{Shape, least_conductance};
use crate::common::streams::{GRADIENTS, Gradient, Ratios, expansion, misses};

fn conductance_of(structure: &ExpanderDecomposition, node_count: usize, edges: &[(usize, usize)]) -> f64 {
    least_conductance(node_count, &structure.clusters().collect::<Vec<_>>(), edges)
}

#[test]
fn the_search_for_sparse_cuts_finds_those_of_a_whole_path_and_grid() {
    for (shape, least) in [(Shape::path(1001), 1.0 / 999.0), (Shape::grid(40), 1.0 / 78.0)] {
        let found = least_conductance(shape.node_count, &[(0..shape.node_count).collect()], &shape.edges);
        assert!((least..2.0 * least).contains(&found), "{found}");
    }
}

#[test]
fn fresh_clusters_of_a_long_path_and_a_large_grid_expand() {
    for (shape, phi, most_cut) in [(Shape::path(10_000), 0.02, 0.07), (Shape::grid(300), 0.05, 0.35)] {
        let structure =
            ExpanderDecomposition::from_edges(shape.node_count, shape.edges.clone(), phi).unwrap();
        assert!(conductance_of(&structure, shape.node_count, &shape.edges) >= 0.625 * phi);
        assert!(structure.boundary().count() as f64 <= most_cut * shape.edges.len() as f64);
    }
}

#[test]
#[ignore = "slow"]
fn clusters_expand_through_long_streams() {
    for shape in Shape::all(2000, 1) {
        for phi in [0.01, 0.06, 0.3] {
            let found = expansion(&shape, phi, 2);
            assert!(found.conductance >= phi / 4.0, "{} at {phi}: {}", shape.name, found.conductance);
            assert!(
                found.fresh_share_cut <= 2.0 * phi.sqrt(),
                "{} at {phi}: {}",
                shape.name,
                found.fresh_share_cut
            );
        }
    }
}

/// Returns the edges touched for each deletion.
fn delete_down_to_a_path(node_count: usize, is_shuffled: bool) -> f64 {
    let (shape, phi) = (Shape::complete(node_count), 0.02);
    let mut structure = ExpanderDecomposition::from_edges(node_count, shape.edges.clone(), phi).unwrap();
    let mut present: Vec<(EdgeKey, (usize, usize))> = structure.edges().zip(shape.edges.clone()).collect();
    if is_shuffled {
        present[node_count - 1..].shuffle(&mut SmallRng::seed_from_u64(1));
    }
    while present.len() >= node_count {
        structure.delete_edge(present.pop().unwrap().0).unwrap();
        if (present.len() + 2 - node_count).is_power_of_two() {
            let edges: Vec<(usize, usize)> = present.iter().map(|&(_, ends)| ends).collect();
            assert!(conductance_of(&structure, node_count, &edges) >= phi / 4.0, "{} edges", edges.len());
        }
    }
    structure.work().edges_touched as f64 / shape.edges.len() as f64
}

#[test]
#[ignore = "slow"]
fn a_clique_that_wears_down_to_a_path_stays_cheap_and_expanding() {
    for is_shuffled in [false, true] {
        let [small, large] = [60, 600].map(|nodes| delete_down_to_a_path(nodes, is_shuffled));
        assert!(large <= 3.0 * small, "{small} then {large}");
    }
}

#[test]
fn a_light_edge_inside_a_cluster_is_found() {
    let mut structure = MinRatioCut::new(6, 1.0).unwrap();
    let keys: Vec<EdgeKey> = (0..5).map(|node| structure.insert_edge(node, node + 1, 1.0).unwrap()).collect();
    structure.update_gradient(0, 5, 1.0).unwrap();
    assert_eq!(structure.best_cut().unwrap().ratio(), -1.0);
    structure.set_weight(keys[1], 1e-6).unwrap();
    assert!((structure.best_cut().unwrap().ratio() / -1e6 - 1.0).abs() < 1e-9);
    assert_eq!(structure.best_cut_nodes(), [2, 3, 4, 5]);
}

#[test]
fn a_thinned_link_in_a_row_of_cliques_is_found_wherever_it_is() {
    let shape = Shape::row_of_cliques(30, 20);
    for link in 0..29 {
        let mut ratios = Ratios::new(&shape, Gradient::Halves, 1);
        let first = shape.edges.len() - 20 * (link + 1);
        (first..first + 19).for_each(|edge| ratios.set_weight(edge, 0.0));
        assert!(ratios.alpha() <= 4.0, "link {link}");
    }
}

#[test]
#[ignore = "slow"]
fn alpha_is_at_most_four_through_long_streams() {
    for (shape, kind) in Shape::all(2000, 1).iter().flat_map(|shape| GRADIENTS.map(|kind| (shape, kind))) {
        let alpha = Ratios::new(shape, kind, 2).worst_alpha();
        assert!(alpha <= 4.0, "{} with {kind:?}: {alpha}", shape.name);
    }
}

#[test]
fn a_gradient_waits_until_edges_join_its_components() {
    let mut structure = MinRatioCut::new(400, 1.0).unwrap();
    for node in (1..400).filter(|&node| node != 150) {
        structure.insert_edge(node - 1, node, 1.0).unwrap();
    }
    structure.update_gradient(0, 399, 1.0).unwrap();
    assert_eq!(structure.best_cut().unwrap().ratio(), -1.0);
    structure.insert_edge(149, 150, 0.125).unwrap();
    assert_eq!(structure.best_cut().unwrap().ratio(), -8.0);
}

#[test]
#[ignore = "slow"]
fn updates_cost_about_the_same_at_ten_times_the_nodes() {
    for (small, large) in Shape::all(600, 1).iter().zip(&Shape::all(6000, 1)) {
        let reweigh =
            |shape: &Shape| Ratios::new(shape, Gradient::Edges, 1).reweigh(shape.edges.len() / 2, false);
        let delete = |shape: &Shape| expansion(shape, 0.1, 1).work_per_update;
        let growth = [reweigh(large) / reweigh(small), delete(large) / delete(small)];
        assert!(growth.iter().all(|&factor| factor <= 3.0), "{}: {growth:?}", small.name);
    }
}

/// Pruning each node that has lost a few edges would unravel the expander, and decompose it again for every sample.
#[test]
fn the_layers_of_a_sparse_expander_absorb_deletions() {
    let shape = Shape::all(2000, 1).pop().unwrap();
    let mut sparsifier = Sparsifier::new(shape.node_count, 1).unwrap();
    let mut arcs: Vec<EdgeKey> =
        shape.edges.iter().map(|&(u, v)| sparsifier.insert_arc(u, v, 1.0).unwrap()).collect();
    arcs.shuffle(&mut SmallRng::seed_from_u64(1));
    sparsifier.sample(1.0).unwrap();
    for batch in arcs[..arcs.len() / 8].chunks(50) {
        batch.iter().for_each(|&arc| sparsifier.delete_arc(arc).unwrap());
        sparsifier.sample(1.0).unwrap();
    }
    let work = sparsifier.work();
    assert!(
        work.edges_touched < 300 * arcs.len() as u64 && 20 * work.recourse < arcs.len() as u64,
        "{work:?}"
    );
}

#[test]
fn samples_leave_every_cut_of_a_tree_of_multi_edges() {
    for (tree, copies, samples) in
        [(Shape::tree(1093, 3), 200, 200), (Shape::path(2000), 60, 100), (Shape::path(6), 60, 1000)]
    {
        let found = misses(&tree, copies, samples, 1);
        assert!(found.count == 0 && found.share_kept < 0.5, "{} misses, {}", found.count, found.share_kept);
    }
}

/// Each link of a row of cliques is an even cut, which deletions thin from 1,200 arcs each way down to one.
#[test]
#[ignore = "slow"]
fn samples_leave_cuts_that_updates_have_thinned() {
    let (cliques, size, rng) = (8, 250, &mut SmallRng::seed_from_u64(1));
    let mut sparsifier = Sparsifier::new(cliques * size, 1).unwrap();
    for (u, v) in Shape::row_of_cliques(cliques, size).edges.into_iter().filter(|(u, v)| u / size == v / size)
    {
        sparsifier.insert_arc(u, v, 1.0).unwrap();
        sparsifier.insert_arc(v, u, 1.0).unwrap();
    }
    let mut link = |[from, to]: [usize; 2]| -> Vec<EdgeKey> {
        let mut node = |clique: usize| clique * size + rng.random_range(0..size);
        (0..1200).map(|_| sparsifier.insert_arc(node(from), node(to), 1.0).unwrap()).collect()
    };
    let mut links: Vec<Vec<EdgeKey>> =
        (1..cliques).flat_map(|next| [[next - 1, next], [next, next - 1]]).map(&mut link).collect();
    while !links[0].is_empty() {
        let mut sample = sparsifier.sample(2.0).unwrap();
        sample.sort_unstable();
        assert!(sample.len() < cliques * size * size / 2, "{}", sample.len());
        for arcs in &mut links {
            assert!(arcs.iter().any(|arc| sample.binary_search(arc).is_ok()), "{} arcs", arcs.len());
            arcs.drain(arcs.len() * 4 / 5..).for_each(|arc| sparsifier.delete_arc(arc).unwrap());
        }
    }
}
