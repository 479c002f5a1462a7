//! The arcs between two nodes, and the structures that their weights make.

use crate::balance::energy::weight;
use crate::dynamic::{CutTree, Multigraph, to_fixed};
use crate::graph::Ends;
use crate::number::Wide;

/// The weight, or the base weight, of the arcs from an edge's tail to its head, and of those back.
#[derive(Clone, Copy, Debug, Default, PartialEq, derive_more::Add)]
pub(crate) struct TwoWay {
    pub forward: f64,
    pub backward: f64,
}

impl TwoWay {
    /// An undirected edge has its `base` both ways.
    #[inline]
    pub fn of_edge(base: f64, directed: bool) -> Self {
        Self { forward: base, backward: if directed { 0.0 } else { base } }
    }

    #[inline]
    pub fn map(self, each: impl Fn(f64) -> f64) -> Self {
        Self { forward: each(self.forward), backward: each(self.backward) }
    }

    /// The weights for these base weights, if the head lies `gap` above the tail.
    #[inline]
    pub fn at(self, gap: f64) -> Self {
        let climbing = weight(gap.abs());
        let [forward, backward] = if gap > 0.0 { [climbing, 1.0] } else { [1.0, climbing] };
        Self { forward: self.forward * forward, backward: self.backward * backward }
    }

    #[inline]
    pub fn total(self) -> f64 {
        self.forward + self.backward
    }

    pub fn reversed(self) -> Self {
        Self { forward: self.backward, backward: self.forward }
    }

    /// What the edge adds to the gradient at its tail, and takes from that at its head.
    #[inline]
    pub(super) fn gradient(self) -> Wide {
        to_fixed(self.forward - self.backward)
    }

    /// Each direction that has a weight, with that weight. Self-loops cross no cut, and are left out.
    #[inline]
    pub fn arcs(self, ends: Ends) -> impl Iterator<Item = (Ends, f64)> + Clone {
        let both = [(ends, self.forward), (ends.reversed(), self.backward)];
        both.into_iter().filter(|&(ends, weight)| weight > 0.0 && !ends.is_loop())
    }
}

/// The edges of `graph` weighed afresh, with a node for each of the `potentials`.
pub(super) fn weigh(
    graph: Multigraph,
    bases: &[TwoWay],
    potentials: &[f64],
    on_work: &mut dyn FnMut(u64),
) -> CutTree {
    // Most gaps are zero at the start, and memory that is never written costs nothing.
    let (mut gaps, mut weights) = (vec![0.0; bases.len()], Vec::with_capacity(bases.len()));
    let mut gradient = vec![Wide::ZERO; potentials.len()];
    for (edge, (base, stored)) in (0..).zip(bases.iter().zip(&mut gaps)) {
        on_work(edge.into());
        let Ends { tail, head } = graph.ends(edge);
        let gap = potentials[head as usize] - potentials[tail as usize];
        if gap != 0.0 {
            *stored = gap;
        }
        let weight = base.at(gap);
        weights.push(weight.total());
        let change = weight.gradient();
        gradient[tail as usize] += change;
        gradient[head as usize] -= change;
    }
    CutTree::new(graph.with_weights(potentials.len(), weights), &gradient, potentials, gaps)
}
