//! The dynamic structures under random updates, against enumeration of all cuts.

use std::collections::{BTreeMap, BTreeSet};

use crate::common::cuts::{Weighted, all_sets, has, out_and_in};
use crate::common::lumpy_edges;
use petgraph_balanced_flow::Error;
use petgraph_balanced_flow::dynamic::{EdgeKey, ExpanderDecomposition, MinRatioCut, Sparsifier};
use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

/// The edges that a structure should have.
type Edges = BTreeMap<EdgeKey, Weighted>;

enum Update {
    Insert(usize, usize),
    Delete(EdgeKey),
}

/// Insertions from a lumpy graph, and phases in which deletions prevail.
struct Updates {
    pool: Vec<(u32, u32)>,
    phase_length: usize,
    count: usize,
}

impl Updates {
    fn new(rng: &mut SmallRng, node_count: usize, phase_length: usize) -> Self {
        Self {
            pool: lumpy_edges(rng, node_count as u32, 10 * node_count * node_count),
            phase_length,
            count: 0,
        }
    }

    fn next(&mut self, rng: &mut SmallRng, edges: &Edges) -> Update {
        self.count += 1;
        let deletions = [0.1, 0.5, 0.85][self.count / self.phase_length % 3];
        if !edges.is_empty() && rng.random_bool(deletions) {
            // Deleting at the lowest nodes first wears out one part of a cluster.
            let some = [(); 3].map(|()| edges.iter().nth(rng.random_range(0..edges.len())).unwrap());
            return Update::Delete(*some.into_iter().min_by_key(|(_, edge)| edge.0.min(edge.1)).unwrap().0);
        }
        let (u, v) = self.pool[rng.random_range(0..self.pool.len())];
        Update::Insert(u as usize, v as usize)
    }
}

fn listed(edges: &Edges) -> Vec<Weighted> {
    edges.values().copied().collect()
}

fn conductance(nodes: &[usize], edges: &Edges) -> f64 {
    let local = |node: usize| nodes.iter().position(|&member| member == node);
    let inner: Vec<Weighted> = edges
        .values()
        .filter_map(|&(u, v, w)| Some((local(u)?, local(v)?, w)))
        .filter(|e| e.0 != e.1)
        .collect();
    let of_set = |set: u32| {
        let (leaving, entering) = out_and_in(&inner, |node| has(set, node));
        let volume =
            inner.iter().map(|&(u, v, _)| usize::from(has(set, u)) + usize::from(has(set, v))).sum::<usize>();
        (leaving + entering) / (volume.min(2 * inner.len() - volume) as f64).max(1.0)
    };
    all_sets(nodes.len()).map(of_set).fold(1.0, f64::min)
}

#[test]
fn clusters_expand_and_few_edges_are_cut() {
    let (mut pruned, mut large_clusters) = (0, 0);
    for seed in 0..24 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (node_count, phi) = (rng.random_range(6..=12), [0.1, 0.2, 0.3][seed as usize % 3]);
        let (mut structure, mut edges) = (ExpanderDecomposition::new(node_count, phi).unwrap(), Edges::new());
        let mut updates = Updates::new(rng, node_count, 80);
        for _ in 0..300 {
            let (before, clusters_before) = (structure.work(), structure.clusters().count());
            match updates.next(rng, &edges) {
                Update::Insert(u, v) => {
                    assert!(edges.insert(structure.insert_edge(u, v).unwrap(), (u, v, 1.0)).is_none())
                }
                Update::Delete(key) => _ = (structure.delete_edge(key).unwrap(), edges.remove(&key)),
            }
            let clusters: Vec<Vec<usize>> = structure.clusters().collect();
            assert_eq!(clusters.iter().flatten().collect::<BTreeSet<_>>().len(), node_count);
            for (number, nodes) in clusters.iter().enumerate() {
                assert!(nodes.iter().all(|&node| structure.cluster(node) == Ok(number)));
                assert!(conductance(nodes, &edges) >= phi / 4.0, "seed {seed}: {nodes:?}");
                large_clusters += usize::from(nodes.len() > 8);
            }
            let cut = edges.iter().filter(|(_, edge)| structure.cluster(edge.0) != structure.cluster(edge.1));
            let boundary: BTreeSet<EdgeKey> = structure.boundary().collect();
            assert_eq!(boundary, cut.map(|(&key, _)| key).collect());
            assert!(boundary.len() as f64 <= 3.0 * phi * (edges.len() + node_count) as f64, "seed {seed}");
            assert!(structure.edges().eq(edges.keys().copied()));
            pruned +=
                usize::from(structure.work().rebuilds == before.rebuilds && clusters.len() > clusters_before);
        }
    }
    assert!(pruned > 10 && large_clusters > 500, "{pruned} {large_clusters}");
}

#[test]
fn pruning_is_local() {
    let pairs = (0..400).flat_map(|u| (0..u).map(move |v| (v, u)));
    let mut structure = ExpanderDecomposition::from_edges(400, pairs.clone(), 0.2).unwrap();
    let setup = structure.work().edges_touched;
    let at_node_zero: Vec<EdgeKey> =
        structure.edges().zip(pairs).filter(|(_, (v, _))| *v == 0).map(|(key, _)| key).collect();
    at_node_zero[..390].iter().for_each(|&key| structure.delete_edge(key).unwrap());
    let sizes: BTreeSet<usize> = structure.clusters().map(|nodes| nodes.len()).collect();
    assert_eq!(
        (sizes, structure.boundary().count(), structure.work().rebuilds),
        (BTreeSet::from([1, 399]), 9, 0)
    );
    assert!(structure.work().edges_touched - setup < 20_000, "{:?}", structure.work());
}

/// Follows a [`MinRatioCut`] with plain vectors.
struct Shadow {
    structure: MinRatioCut,
    edges: Edges,
    gradient: Vec<f64>,
    potentials: Vec<f64>,
    /// Each edge's gap when it was last inserted or reported.
    seen: BTreeMap<EdgeKey, f64>,
    updates: Updates,
}

const THRESHOLD: f64 = 0.25;

impl Shadow {
    fn new(rng: &mut SmallRng, node_count: usize, phase_length: usize) -> Self {
        let potentials: Vec<f64> = (0..node_count).map(|_| rng.random()).collect();
        let structure = MinRatioCut::with_potentials(&potentials, THRESHOLD).unwrap();
        let (gradient, updates) = (vec![0.0; node_count], Updates::new(rng, node_count, phase_length));
        Self { structure, edges: Edges::new(), gradient, potentials, seen: BTreeMap::new(), updates }
    }

    /// As in the paper, each edge adds its weight to the gradient at one end and takes it at the other.
    fn update(&mut self, rng: &mut SmallRng) {
        let (u, v, delta) = match self.updates.next(rng, &self.edges) {
            Update::Insert(u, v) => {
                let weight = 0.5f64.powi(rng.random_range(0..6));
                let key = self.structure.insert_edge(u, v, weight).unwrap();
                self.edges.insert(key, (u, v, weight));
                self.seen.insert(key, self.potentials[v] - self.potentials[u]);
                (u, v, weight)
            }
            Update::Delete(key) => {
                self.structure.delete_edge(key).unwrap();
                let (u, v, weight) = self.edges.remove(&key).unwrap();
                (u, v, -weight)
            }
        };
        self.structure.update_gradient(u, v, delta).unwrap();
        self.gradient[u] += delta;
        self.gradient[v] -= delta;
    }

    fn measure(&self, is_inside: impl Fn(usize) -> bool) -> (f64, f64) {
        let (leaving, entering) = out_and_in(&listed(&self.edges), &is_inside);
        (
            (0..self.gradient.len()).filter(|&node| is_inside(node)).map(|node| self.gradient[node]).sum(),
            leaving + entering,
        )
    }
}

#[test]
fn the_best_cut_is_real_and_near_the_minimum() {
    let mut factors = Vec::new();
    for seed in 0..30 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let node_count = rng.random_range(4..=10);
        let mut shadow = Shadow::new(rng, node_count, 60);
        for _ in 0..200 {
            shadow.update(rng);
            let cuts = all_sets(node_count).map(|set| shadow.measure(|node| has(set, node)));
            let least =
                cuts.filter(|cut| cut.1 > 0.0).map(|(gradient, weight)| gradient / weight).reduce(f64::min);
            let cut = shadow.structure.best_cut();
            assert_eq!(cut.is_some(), least.is_some());
            if let Some((cut, least)) = cut.zip(least) {
                let nodes = shadow.structure.best_cut_nodes();
                assert_eq!(shadow.measure(|node| nodes.contains(&node)), (cut.gradient, cut.boundary));
                factors.push(if least < 0.0 { least / cut.ratio() } else { 1.0 });
            }
        }
    }
    factors.sort_by(f64::total_cmp);
    let [median, high, worst] =
        [0.5, 0.99, 1.0].map(|quantile| factors[(quantile * (factors.len() - 1) as f64) as usize]);
    assert!(factors[0] >= 1.0 && median < 1.1 && high < 3.0 && worst <= 4.0, "{median} {high} {worst}");
}

#[test]
fn detection_never_misses_an_edge() {
    let (mut reports, mut silent_moves) = (0, 0);
    for seed in 0..60 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let node_count = rng.random_range(4..=40);
        let mut shadow = Shadow::new(rng, node_count, 5 * node_count);
        let largest_step = [0.01, 0.05, 1.0][seed as usize % 3];
        for _ in 0..1500 {
            shadow.update(rng);
            let (nodes, step) =
                (shadow.structure.best_cut_nodes(), largest_step * rng.random_range(0.1..1.0));
            if nodes.is_empty() {
                continue;
            }
            let reported = shadow.structure.toggle_cut(step).unwrap();
            nodes.into_iter().for_each(|node| shadow.potentials[node] += step);
            assert!((0..node_count).all(|node| {
                (shadow.structure.potential(node).unwrap() - shadow.potentials[node]).abs() < 1e-9
            }));
            for (key, &(u, v, weight)) in &shadow.edges {
                let gap = shadow.potentials[v] - shadow.potentials[u];
                let drift = weight * (gap - shadow.seen[key]).abs();
                if reported.contains(key) {
                    assert!(drift > 0.499 * THRESHOLD);
                    shadow.seen.insert(*key, gap);
                    reports += 1;
                } else {
                    assert!(drift < THRESHOLD, "seed {seed}: missed a drift of {drift}");
                    silent_moves += usize::from(drift > THRESHOLD / 4.0);
                }
            }
        }
    }
    assert!(reports > 1000 && silent_moves > 1000);
}

#[test]
fn a_deleted_heavy_edge_leaves_no_rounding_error() {
    let mut structure = MinRatioCut::new(3, 1.0).unwrap();
    structure.insert_edge(0, 1, 1e-20).unwrap();
    let heavy = [structure.insert_edge(0, 1, 1e20).unwrap(), structure.insert_edge(1, 2, 1e20).unwrap()];
    structure.set_weight(heavy[1], 1e-20).unwrap();
    structure.delete_edge(heavy[0]).unwrap();
    structure.update_gradient(1, 0, 1e-20).unwrap();
    assert_eq!(structure.best_cut().map(|cut| cut.ratio()), Some(-1.0));
}

#[test]
fn a_large_gradient_that_is_taken_back_leaves_the_small_one() {
    for (small, large) in [(1.0, 1e16), (1e-26, 1e30), (1.0, 1e30)] {
        let mut structure = MinRatioCut::new(3, 1.0).unwrap();
        structure.insert_edge(0, 1, small).unwrap();
        structure.insert_edge(1, 2, small).unwrap();
        for (delta, ratio) in [(small, -1.0), (large, -large / small), (-large, -1.0)] {
            structure.update_gradient(0, 1, delta).unwrap();
            let found = structure.best_cut().unwrap().ratio();
            assert!((found / ratio - 1.0).abs() < 1e-12, "{found} for {ratio}");
        }
    }
}

/// The flow over the light edge of the path proves enough only while the other component has the better cut.
#[test]
fn deleting_the_most_congested_edge_reveals_the_next_cut() {
    let mut structure = MinRatioCut::new(6, 1.0).unwrap();
    let congested = structure.insert_edge(0, 1, 1.0).unwrap();
    for (node, weight) in [(2, 100.0), (3, 1.0), (4, 100.0)] {
        structure.insert_edge(node, node + 1, weight).unwrap();
    }
    structure.update_gradient(0, 1, 100.0).unwrap();
    structure.update_gradient(2, 5, 10.0).unwrap();
    // The first question routes the flow, and the second ranks the edges by it.
    for _ in 0..2 {
        assert_eq!(structure.best_cut().unwrap().ratio(), -100.0);
    }
    structure.delete_edge(congested).unwrap();
    structure.update_gradient(0, 1, -100.0).unwrap();
    assert_eq!(structure.best_cut().unwrap().ratio(), -10.0);
}

/// On a path, the best cut is at one edge, and its gradient is what has been moved along that.
#[test]
fn the_best_cut_is_near_the_minimum_on_all_scales_at_once() {
    for seed in 0..40 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let mut magnitude = || 10f64.powf(rng.random_range(-29.0..29.0));
        let (weights, mut moved) = ([(); 30].map(|()| magnitude()), [0.0; 30]);
        let mut structure = MinRatioCut::new(31, 1.0).unwrap();
        (0..30).for_each(|node| _ = structure.insert_edge(node, node + 1, weights[node]).unwrap());
        for node in (0..200).map(|step| 7 * step % 30) {
            structure.update_gradient(node, node + 1, -moved[node]).unwrap();
            moved[node] = magnitude();
            structure.update_gradient(node, node + 1, moved[node]).unwrap();
            let least = (0..30).map(|edge| -moved[edge] / weights[edge]).fold(0.0, f64::min);
            let found = structure.best_cut().unwrap().ratio();
            assert!((0.25..1.0 + 1e-9).contains(&(found / least)), "{found} for {least}");
        }
    }
}

/// Definition 9.
#[test]
fn a_sample_leaves_every_balanced_cut() {
    let (mut kept, mut present) = (0, 0);
    for seed in 0..10 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (node_count, beta) = (8, [2.0, 3.0][seed as usize % 2]);
        let (mut sparsifier, mut arcs) = (Sparsifier::new(node_count, seed).unwrap(), Edges::new());
        let mut updates = Updates::new(rng, node_count, 2000);
        for _ in 0..60 {
            for _ in 0..100 {
                match updates.next(rng, &arcs) {
                    Update::Insert(u, v) => {
                        let weight = if rng.random_bool(0.99) { 0.01f64.powi((u > v).into()) } else { 30.0 };
                        assert!(
                            arcs.insert(sparsifier.insert_arc(u, v, weight).unwrap(), (u, v, weight))
                                .is_none()
                        );
                    }
                    Update::Delete(key) if rng.random_bool(0.1) => {
                        sparsifier.set_weight(key, 1.0).unwrap();
                        arcs.entry(key).and_modify(|arc| *arc = (arc.1, arc.0, 1.0));
                    }
                    Update::Delete(key) => _ = (sparsifier.delete_arc(key).unwrap(), arcs.remove(&key)),
                }
            }
            let keys = sparsifier.sample(beta).unwrap();
            assert_eq!(BTreeSet::from_iter(&keys).len(), keys.len());
            let (sample, all): (Vec<Weighted>, _) =
                (keys.iter().map(|key| arcs[key]).collect(), listed(&arcs));
            for set in all_sets(node_count) {
                let (leaving, entering) = out_and_in(&all, |node| has(set, node));
                if leaving > 0.0 && beta * leaving >= leaving + entering {
                    assert!(out_and_in(&sample, |node| has(set, node)).0 > 0.0, "seed {seed}");
                }
            }
            (kept, present) = (kept + sample.len(), present + all.len());
        }
    }
    assert!(3 * kept < present, "{kept} of {present}");
}

#[test]
fn sampling_costs_about_its_sample() {
    let mut sparsifier = Sparsifier::new(600, 0).unwrap();
    (0..600 * 600).for_each(|pair| _ = sparsifier.insert_arc(pair / 600, pair % 600, 1.0).unwrap());
    sparsifier.sample(1.0).unwrap();
    let before = sparsifier.work().edges_touched;
    let size = sparsifier.sample(1.0).unwrap().len() as u64;
    assert!(size < 9_000 && sparsifier.work().edges_touched - before <= 2 * size, "{size}");
}

#[test]
fn misuse_is_an_error() {
    fn is_refused<T>(result: Result<T, Error>) -> bool {
        matches!(result, Err(Error::InvalidArgument { .. } | Error::TooLarge { .. }))
    }
    assert!([0.0, 1.0, f64::NAN].into_iter().all(|phi| is_refused(ExpanderDecomposition::new(2, phi))));
    assert!(
        is_refused(ExpanderDecomposition::new(usize::MAX, 0.1)) && is_refused(Sparsifier::new(usize::MAX, 0))
    );
    assert!(is_refused(MinRatioCut::new(usize::MAX, 1.0)) && is_refused(MinRatioCut::new(2, 0.0)));
    assert!(is_refused(MinRatioCut::with_potentials(&[f64::NAN], 1.0)));

    let mut expanders = ExpanderDecomposition::new(2, 0.1).unwrap();
    let (mut cuts, mut sparsifier) = (MinRatioCut::new(2, 1.0).unwrap(), Sparsifier::new(2, 0).unwrap());
    let key = expanders.insert_edge(0, 1).unwrap();
    assert!(
        is_refused(cuts.delete_edge(key))
            && is_refused(sparsifier.delete_arc(key))
            && is_refused(cuts.toggle_cut(1.0))
    );
    assert!(expanders.delete_edge(key).is_ok() && is_refused(expanders.delete_edge(key)));
    assert!(
        is_refused(expanders.insert_edge(0, 2))
            && is_refused(expanders.cluster(2))
            && is_refused(cuts.potential(2))
    );
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(is_refused(cuts.insert_edge(0, 1, bad)) && is_refused(sparsifier.insert_arc(0, 1, bad)));
    }
    assert!(is_refused(cuts.update_gradient(0, 1, f64::NAN)) && is_refused(sparsifier.sample(0.5)));

    assert_eq!(ExpanderDecomposition::new(0, 0.1).unwrap().clusters().count(), 0);
    assert_eq!(
        (MinRatioCut::new(0, 1.0).unwrap().best_cut(), Sparsifier::new(0, 0).unwrap().sample(1.0)),
        (None, Ok(vec![]))
    );
}
