//! The bundles of the residual graph, as edges of the dynamic balancer.

use super::bundles::{Arcs, Bundles, Flip, SINK, SOURCE};
use crate::balance::{DynamicWeights, Mode, Target, TwoWay};
use crate::graph::Ends;
use crate::random::Random;

/// The bound of Lemma 13. A flow checks it before each sample, mostly on a sparsifier; see [`Mode::Sampled`].
const IMBALANCE: f64 = 8.0;

pub(super) struct Weights {
    /// A bundle's base weights are its numbers of arcs. The last bundle is the m arcs (t, s).
    pub balancer: DynamicWeights,
    /// The bundles before this one are at a terminal.
    pub first_inner: u32,
}

impl Weights {
    /// Adds the arcs (t, s). The source's potential starts where they weigh the lesser of the capacities out of s and into t.
    pub fn new(node_count: usize, mut bundles: Bundles, rate: f64, random: Random) -> Self {
        let (first_inner, mut leaving, mut entering) = (bundles.at_terminals(), 0, 0);
        for (ends, arcs) in bundles.ends.iter().zip(&bundles.arcs).take(first_inner) {
            let (forward, backward) = (u64::from(arcs.forward), u64::from(arcs.backward));
            leaving += u64::from(ends.tail == SOURCE) * forward;
            entering += u64::from(ends.head == SINK) * forward + u64::from(ends.tail == SINK) * backward;
        }
        let total = bundles.arcs.iter().map(|arcs| arcs.total()).sum::<u64>().min(u32::MAX.into());
        bundles.ends.push(Ends { tail: SINK, head: SOURCE });
        bundles.arcs.push(Arcs { forward: total as u32, backward: 0 });
        let mut potentials = vec![0.0; node_count];
        potentials[SOURCE as usize] = (total as f64 / leaving.min(entering) as f64 - 1.0).max(0.0);

        let base = |arcs: Arcs| TwoWay { forward: arcs.forward.into(), backward: arcs.backward.into() };
        let (bases, target) = (bundles.arcs.into_iter().map(base).collect(), Target::new(IMBALANCE));
        let mode = Mode::Sampled { edges: first_inner as u32..bundles.ends.len() as u32 - 1, rate };
        let balancer = DynamicWeights::new(bundles.ends, bases, &potentials, target, mode, random);
        Self { balancer, first_inner: first_inner as u32 }
    }

    #[inline]
    pub fn arcs(&self, bundle: u32) -> Arcs {
        let TwoWay { forward, backward } = self.balancer.base(bundle);
        Arcs { forward: forward as u32, backward: backward as u32 }
    }

    /// How many bundles are at no terminal.
    pub fn inner_count(&self) -> usize {
        self.balancer.graph().edge_count() - 1 - self.first_inner as usize
    }

    pub fn flip(&mut self, Flip { bundle, count, .. }: Flip) {
        let (TwoWay { forward, backward }, count) = (self.balancer.base(bundle), count as f64);
        self.balancer.set_base(bundle, TwoWay { forward: forward - count, backward: backward + count });
    }
}
