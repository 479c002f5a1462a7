//! A sample of the bundles, by the weights in the structures.

use std::sync::Arc;

use super::bundles::{Arcs, Bundles, Component, Flip, SINK, SOURCE};
use super::units::Units;
use super::weights::Weights;
use crate::graph::{Adjacency, Ends, Terminals};
use crate::policy::passes::SampleBudget;
use crate::random::Random;
use crate::residual::{FlowState, Residual};
use crate::sampling::sample::{Extent, Sample};

/// The part of one bundle that is in a sample.
struct Kept {
    bundle: u32,
    ends: Ends,
    arcs: Arcs,
}

#[derive(Default)]
pub(super) struct Drawn {
    kept: Vec<Kept>,
    /// Whether it lacks only arcs at the terminals that no path could use.
    pub is_whole: bool,
}

impl Drawn {
    /// Draws `rate` arcs for each unit of leverage.
    pub fn new(weights: &mut Weights, units: Units, rate: f64, random: &mut Random) -> Self {
        let draws = weights.balancer.draw(rate);
        let mut drawn = Self { kept: Vec::new(), is_whole: draws.len() == weights.inner_count() };
        for draw in draws {
            let (weight, present) = (weights.balancer.stored(draw.edge), weights.arcs(draw.edge));
            let mut one_way = |part: f64, present: u32| {
                let (count, size) = if units.are_arcs { (present, 1) } else { (present.min(1), present) };
                let share = part / weight.total();
                let kept = random.round(share * draw.times()).min(count);
                kept * size
            };
            let arcs = Arcs {
                forward: one_way(weight.forward, present.forward),
                backward: one_way(weight.backward, present.backward),
            };
            drawn.is_whole &= arcs == present;
            if arcs.total() > 0 {
                let ends = weights.balancer.graph().ends(draw.edge);
                drawn.kept.push(Kept { bundle: draw.edge, ends, arcs });
            }
        }
        drawn.add_terminal_arcs(weights);
        drawn
    }

    pub fn all(bundles: &Bundles) -> Self {
        let whole = |(bundle, (&ends, &arcs))| Kept { bundle, ends, arcs };
        Self { kept: (0..).zip(bundles.ends.iter().zip(&bundles.arcs)).map(whole).collect(), is_whole: true }
    }

    /// Each path uses up two arcs at the terminals, so for one sample to hold many paths, it takes all
    /// that its other arcs could use, and one to spare. They are 2n bundles at most.
    fn add_terminal_arcs(&mut self, weights: &Weights) {
        let at_terminals = || {
            (0..weights.first_inner)
                .map(|bundle| (bundle, weights.balancer.graph().ends(bundle), weights.arcs(bundle)))
        };
        // By node, the arcs that leave it and those that enter it.
        let mut usable = vec![Arcs { forward: 1, backward: 1 }; weights.balancer.graph().node_count()];
        let drawn = self.kept.iter().map(|kept| (kept.ends, kept.arcs));
        for (ends, arcs) in drawn.chain(at_terminals().map(|(_, ends, arcs)| (ends, arcs))) {
            usable[ends.tail as usize] += arcs;
            usable[ends.head as usize] += arcs.reversed();
        }
        for (bundle, ends, present) in at_terminals() {
            let usable = usable[ends.head as usize];
            let arcs = match ends {
                Ends { head: SINK, .. } => present,
                Ends { tail: SOURCE, .. } => {
                    Arcs { forward: present.forward.min(usable.forward), ..Arcs::default() }
                }
                _ => Arcs { backward: present.backward.min(usable.backward), ..Arcs::default() },
            };
            self.kept.push(Kept { bundle, ends, arcs });
        }
    }

    /// Its paths should carry at most `wanted` units.
    pub fn to_sample(&self, component: &Component, extent: Extent, wanted: i64) -> Sample<u32> {
        let (ends, units): (Vec<Ends>, _) =
            (self.kept.iter().map(|kept| kept.ends).collect(), component.units);
        let graph = Arc::new(Adjacency::new(component.node_count(), &ends));
        let capacities = self.kept.iter().map(|kept| [kept.arcs.forward, kept.arcs.backward]);
        let residual = Residual::two_way(&graph, graph.own_arcs(ends.into_iter()), capacities);
        Sample {
            state: FlowState::of_flow(residual, Terminals::Pair([SOURCE, SINK]), 0, wanted),
            arcs: self.kept.iter().map(|kept| kept.arcs.count(units)).sum(),
            extent,
            is_unit: units.are_arcs,
            budget: SampleBudget::in_full(self.kept.len()),
        }
    }

    /// The flow in a sample of these arcs.
    pub fn flips(&self, sample: &Sample<u32>) -> impl Iterator<Item = Flip> {
        let residual = &sample.state.residual;
        let flip = |(kept, arc): (&Kept, u32)| {
            let count = i64::from(kept.arcs.forward) - i64::from(residual.residual_capacity(arc));
            Flip { bundle: kept.bundle, ends: kept.ends, count }
        };
        let own_arcs = residual.graph().own_arcs(self.kept.iter().map(|kept| kept.ends));
        self.kept.iter().zip(own_arcs).map(flip).filter(|flip| flip.count != 0)
    }
}
