//! The paper's lemmas, checked on this code's own components and weights by enumerating all cuts.

use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};

use super::{DynamicWeights, Target, TwoWay};
use crate::balance::energy::weight;
use crate::dynamic::{Limits, ProvenCuts};
use crate::graph::{Components, Ends};
use crate::progress::{Monitor, unreported};
use crate::random::Random;

/// The paper's M.
const FAR: f64 = 1e9;
const SOURCE: u32 = 0;
const SINK: u32 = 1;

/// The residual arcs of one edge in one direction.
#[derive(Clone, Copy)]
struct Parallel {
    edge: u32,
    ends: Ends,
    count: f64,
    stored: f64,
}

/// A preprocessed graph, in the middle of the algorithm.
struct State {
    node_count: usize,
    balancer: DynamicWeights,
}

impl State {
    /// `None` unless it is strongly connected, with the return arcs.
    fn random(seed: u64) -> Option<Self> {
        let mut rng = SmallRng::seed_from_u64(seed);
        let node_count = rng.random_range(3..=9);
        // Most arcs lead down, so that cuts start out lopsided.
        let arcs = (0..rng.random_range(10..150)).map(|_| {
            let ends = Ends { tail: rng.random_range(0..node_count), head: rng.random_range(0..node_count) };
            if ends.tail < ends.head && rng.random_bool(0.6) { ends.reversed() } else { ends }
        });
        let mut ends: Vec<Ends> = arcs.filter(|ends| !ends.is_loop()).collect();
        let mut bases = vec![TwoWay::of_edge(1.0, true); ends.len()];
        bases.push(TwoWay::of_edge(ends.len() as f64, true));
        ends.push(Ends { tail: SINK, head: SOURCE });
        let node_count = node_count as usize;
        if Components::of_list(node_count, &ends, true).count > 1 {
            return None;
        }
        let flat = vec![0.0; node_count];
        let balancer =
            DynamicWeights::new(ends, bases, &flat, Target::once(6.0), Random::new(seed), &mut unreported);
        Some(Self { node_count, balancer })
    }

    fn arcs(&self) -> impl Iterator<Item = Parallel> {
        let each_way = |edge: u32| {
            let (ends, base, stored) =
                (self.balancer.graph().ends(edge), self.balancer.base(edge), self.balancer.stored(edge));
            [(ends, base.forward, stored.forward), (ends.reversed(), base.backward, stored.backward)]
                .map(|(ends, count, stored)| Parallel { edge, ends, count, stored })
        };
        (0..self.balancer.graph().edge_bound() as u32).flat_map(each_way).filter(|arcs| arcs.count > 0.0)
    }

    fn gap(&self, arcs: Parallel) -> f64 {
        self.balancer.potential(arcs.ends.head) - self.balancer.potential(arcs.ends.tail)
    }

    fn energy(&self) -> f64 {
        let of_gap = |gap: f64| FAR.ln_1p() - if gap >= 0.0 { gap.ln_1p() } else { gap };
        self.arcs().map(|arcs| arcs.count * of_gap(self.gap(arcs))).sum()
    }

    /// The stored weight that leaves the set, and that which enters it.
    fn cut(&self, set: u32) -> (f64, f64) {
        let crossing = |from: u32| {
            let crosses = |ends: Ends| set >> ends.tail & 1 == from && set >> ends.head & 1 != from;
            self.arcs().filter(|arcs| crosses(arcs.ends)).map(|arcs| arcs.stored).sum()
        };
        (crossing(1), crossing(0))
    }

    /// As the loop does before each sample.
    fn balance(&mut self) {
        let (balancer, monitor) = (&mut self.balancer, &mut Monitor::default());
        if !balancer.toggle_singly(monitor).unwrap() {
            balancer.toggle_in_batches(monitor).unwrap();
        }
    }

    /// Tells whether a cut was toggled. The least budget allows one toggle.
    fn toggle_once(&mut self) -> bool {
        let balancer = &mut self.balancer;
        let before = balancer.tally.single_toggles;
        balancer.toggle_within(1, &mut Monitor::default()).unwrap();
        balancer.tally.single_toggles > before
    }

    fn flip(&mut self, path: Vec<Parallel>) {
        path.into_iter()
            .for_each(|arc| self.balancer.set_base(arc.edge, self.balancer.base(arc.edge).reversed()));
    }

    fn cuts(&self) -> impl Iterator<Item = (f64, f64)> {
        (1..(1 << self.node_count) - 1).map(|set| self.cut(set))
    }

    fn path(&self) -> Option<Vec<Parallel>> {
        let mut paths = vec![None; self.node_count];
        paths[SOURCE as usize] = Some(Vec::new());
        for arc in (0..self.node_count).flat_map(|_| self.arcs()) {
            let Ends { tail, head } = arc.ends;
            if let (Some(path), None) = (&paths[tail as usize], &paths[head as usize]) {
                paths[head as usize] = Some([&path[..], &[arc]].concat());
            }
        }
        paths.swap_remove(SINK as usize)
    }
}

/// Runs the algorithm on many graphs. `check` sees each state that has a path, before it is balanced.
fn for_each_round(mut check: impl FnMut(&mut State)) {
    let mut rounds = 0;
    for mut state in (0..300).filter_map(State::random) {
        while let Some(path) = state.path() {
            check(&mut state);
            state.balance();
            state.flip(path);
            rounds += 1;
        }
    }
    assert!(rounds > 300);
}

#[test]
fn lemma_3_the_residual_graph_stays_strongly_connected() {
    for_each_round(|state| assert!(state.cuts().all(|(leaving, _)| leaving > 0.0)));
}

#[test]
fn lemma_5_the_gradient_of_a_cut_is_out_less_in() {
    for_each_round(|state| {
        let cuts = &mut state.balancer.cuts.tree;
        let best = cuts.best().unwrap();
        let nodes: Vec<u32> = (0..state.node_count as u32).filter(|&node| cuts.holds(best, node)).collect();
        let (leaving, entering) = state.cut(nodes.into_iter().map(|node| 1 << node).sum());
        assert!(
            (best.gradient - (leaving - entering)).abs() < 1e-9
                && (best.boundary - (leaving + entering)).abs() < 1e-9
        );
    });
}

/// The flow knows only ratios, and must still tell the graphs that are 2-balanced from the others.
#[test]
fn lemma_6_a_least_ratio_of_a_third_means_balance() {
    let mut outcomes = [0; 2];
    for_each_round(|state| {
        state.balance();
        let imbalance = state.cuts().map(|(leaving, entering)| leaving / entering).fold(1.0, f64::max);
        let mut cuts = ProvenCuts::new(state.balancer.cuts.tree.clone());
        let third = Limits { in_bulk: 1.0 / 3.0, locally: 1.0 / 3.0 };
        let found = cuts.cut_beyond(third, &mut Monitor::default()).unwrap();
        if (imbalance - 2.0).abs() > 0.02 {
            assert_eq!(found.is_none(), imbalance < 2.0, "{imbalance}");
            outcomes[usize::from(found.is_none())] += 1;
        }
    });
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}

#[test]
fn lemma_11_weights_are_stable() {
    let mut rng = SmallRng::seed_from_u64(0);
    for _ in 0..10_000 {
        let (gap, delta): (f64, f64) = (rng.random_range(-3.0f64..8.0).powi(3), rng.random());
        let ratio = weight(gap + rng.random_range(-delta..=delta) / weight(gap)) / weight(gap);
        assert!(1.0 / (1.0 + delta) <= ratio && ratio <= 1.0 / (1.0 - delta));
    }
}

#[test]
fn lemma_12_stored_weights_are_near_the_true_ones() {
    const THRESHOLD: f64 = 0.25;
    let mut lagging = 0;
    for_each_round(|state| {
        let state = &mut State { balancer: state.balancer.clone(), ..*state };
        for step in [0.05, 0.2, 0.1, 3.0, 0.1] {
            let tree = &mut state.balancer.cuts.tree;
            let cut = tree.best().unwrap();
            for edge in tree.toggle(cut, step, THRESHOLD) {
                state.balancer.set_base(edge, state.balancer.base(edge));
            }
            for arc in state.arcs() {
                let ratio = arc.count * weight(state.gap(arc)) / arc.stored;
                assert!((1.0 / (1.0 + THRESHOLD)..=1.0 / (1.0 - THRESHOLD)).contains(&ratio));
                lagging += usize::from((ratio - 1.0).abs() > 0.01);
            }
        }
    });
    assert!(lagging > 0);
}

#[test]
fn lemma_13_a_ninth_of_every_cut_leaves_it() {
    let is_balanced =
        |state: &State| state.cuts().all(|(leaving, entering)| 9.0 * leaving >= leaving + entering);
    let mut mended = 0;
    for_each_round(|state| {
        mended += usize::from(!is_balanced(state));
        state.balance();
        assert!(is_balanced(state));
    });
    assert!(mended > 50, "{mended}");
}

#[test]
fn lemma_14_every_toggle_lowers_the_energy() {
    let mut toggles = 0;
    for_each_round(|state| {
        loop {
            let (energy, potentials) = (state.energy(), state.balancer.potentials());
            if !state.toggle_once() {
                break;
            }
            if state.balancer.potentials().iter().zip(potentials).any(|(new, old)| (new - old).abs() > 1e-9) {
                assert!(state.energy() <= energy - 1e-3, "{energy} to {}", state.energy());
                toggles += 1;
            }
        }
    });
    assert!(toggles > 300);
}

#[test]
fn lemma_15_flipping_a_path_adds_little_energy() {
    for mut state in (0..300).filter_map(State::random) {
        while let Some(path) = state.path() {
            state.balance();
            let before = state.energy();
            let climb = state.balancer.potential(SINK) - state.balancer.potential(SOURCE);
            // The proof gives this sharper bound, in which the widest gap stands for M.
            let widest = path.iter().map(|&arc| state.gap(arc).abs()).fold(0.0, f64::max);
            state.flip(path);
            assert!(state.energy() - before <= climb + (state.node_count - 1) as f64 * widest.ln_1p() + 1e-9);
        }
    }
}

#[test]
fn a_batch_balances_every_cut() {
    for_each_round(|state| {
        state.balancer.toggle_in_batches(&mut Monitor::default()).unwrap();
        assert!(state.cuts().all(|(leaving, entering)| 8.0 * leaving >= entering));
    });
}
