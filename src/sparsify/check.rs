//! Bounds the error of a sample on every cut of a part.
//!
//! Let G and H be the undirected Laplacians of the part and of the sample, and D the part's degrees. The Lanczos
//! process shows that both G + (G − H)/δ and G − (G − H)/δ are at least μD, apart from the constant vector. For a
//! set with undirected cut U whose smaller side has volume V, that bounds the error of U by δ(U − μV/2). If no
//! node's net outflow is off by more than η times its degree, the set's is off by ηV at most. Where δμ/2 ≥ η, and
//! since U ≤ V, the two errors together are at most (δ − δμ/2 + η) U.

use super::part::Part;
use crate::dynamic::{Laplacian, Operator};
use crate::graph::{Edge, Successors};
use crate::random::Random;

/// A smaller μ takes more steps to prove than a larger sample takes to draw.
const LEAST_MARGIN: f64 = 0.015;

/// A bound of at most `tolerance` on twice the error of a directed cut over its undirected cut, if one is found.
pub(super) fn bound_error(part: &Part, sample: &[Edge], tolerance: f64, random: &mut Random) -> Option<f64> {
    let [before, after] = [&part.edges[..], sample].map(|edges| part.port_weights(edges));
    let degrees: Vec<f64> = before.chunks(2).map(|ports| ports[0] + ports[1]).collect();
    let outflow = |ports: &[f64], node: usize| ports[2 * node] - ports[2 * node + 1];
    let drift_of = |node: usize| (outflow(&after, node) - outflow(&before, node)).abs() / degrees[node];
    // This is η.
    let drift = if part.directed { (0..part.node_count).map(drift_of).fold(0.0, f64::max) } else { 0.0 };

    let heads = Successors::of_arcs(part.node_count, part.edges.iter().rev().map(|edge| edge.ends));
    let weights = part.edges.iter().map(|edge| edge.weight).collect();
    let matrix = BothMatrices { heads, weights, sample, degrees: &degrees, tolerance };
    let wanted = LEAST_MARGIN.max(2.0 * drift / tolerance);
    let gap = Laplacian::of(&matrix, &degrees.repeat(2), &mut || Ok(())).certify_gap(wanted, false, random);
    let margin = gap.expect("nothing cancels it")?;
    Some((tolerance - tolerance * margin / 2.0 + drift).min(tolerance))
}

/// G ± (G − H)/δ as the two blocks of one matrix, so that one pass over the edges serves both. It adds uuᵀ/2V, where u is
/// the degrees and then their negatives, and V is their sum. That joins the blocks, and the gap is the least of their gaps and 1.
struct BothMatrices<'a> {
    /// In the order of the part's edges.
    heads: Successors,
    weights: Vec<f64>,
    sample: &'a [Edge],
    degrees: &'a [f64],
    tolerance: f64,
}

/// A node's entries in the blocks for + and for −.
#[derive(
    Clone, Copy, Default, derive_more::Sub, derive_more::Mul, derive_more::AddAssign, derive_more::SubAssign,
)]
struct Entries {
    plus: f64,
    minus: f64,
}

impl Operator for BothMatrices<'_> {
    fn multiply(&self, vector: &[f64], other: &mut [f64], combine: impl Fn(usize, f64, f64) -> f64) {
        let count = self.degrees.len();
        let values: Vec<Entries> =
            (0..count).map(|node| Entries { plus: vector[node], minus: vector[count + node] }).collect();
        let (mut of_part, mut of_sample) = (vec![Entries::default(); count], vec![Entries::default(); count]);
        let mut totals = Entries::default();
        for (tail, &own) in (0..).zip(&values) {
            let mut sum = Entries::default();
            for (&head, &weight) in self.heads.row(tail).iter().zip(&self.weights[self.heads.range(tail)]) {
                let current = (own - values[head as usize]) * weight;
                sum += current;
                of_part[head as usize] -= current;
            }
            of_part[tail as usize] += sum;
            totals += own * self.degrees[tail as usize];
        }
        for &Edge { ends, weight, .. } in self.sample {
            let current = (values[ends.tail as usize] - values[ends.head as usize]) * weight;
            of_sample[ends.tail as usize] += current;
            of_sample[ends.head as usize] -= current;
        }
        let half_difference = (totals.plus - totals.minus) / self.degrees.iter().sum::<f64>() / 2.0;
        for (node, (whole, sampled)) in of_part.into_iter().zip(of_sample).enumerate() {
            let (shift, joining) =
                ((whole - sampled) * self.tolerance.recip(), half_difference * self.degrees[node]);
            other[node] = combine(node, whole.plus + shift.plus + joining, other[node]);
            other[count + node] =
                combine(count + node, whole.minus - shift.minus - joining, other[count + node]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Ends;

    /// A complete digraph, and the same with the weights that `weight` gives.
    fn bound(weight: impl Fn(Ends) -> f64) -> Option<f64> {
        let pairs = (0..60).flat_map(|tail| (0..60).map(move |head| Ends { tail, head }));
        let edges =
            (0..).zip(pairs.filter(|ends| !ends.is_loop())).map(|(id, ends)| Edge { id, ends, weight: 1.0 });
        let part = Part { node_count: 60, edges: edges.collect(), directed: true };
        let sample: Vec<Edge> =
            part.edges.iter().map(|&edge| Edge { weight: weight(edge.ends), ..edge }).collect();
        bound_error(&part, &sample, 0.3, &mut Random::new(1))
    }

    #[test]
    fn one_wrong_cut_is_found_in_either_direction() {
        for (factor, passes) in [(0.65, false), (0.75, true), (1.25, true), (1.35, false)] {
            let found = bound(|ends| if ends.tail % 2 == ends.head % 2 { 1.0 } else { factor });
            assert_eq!(found.is_some(), passes, "{factor}");
            assert!(found.is_none_or(|bound| (0.25..=0.3).contains(&bound)));
        }
    }

    /// The undirected graphs are the same here.
    #[test]
    fn weight_that_changes_direction_counts() {
        let turned = |share: f64| bound(|ends| 1.0 + if ends.tail < ends.head { share } else { -share });
        assert!(turned(0.35).is_none());
        assert!(turned(0.1).is_some_and(|bound| bound >= 0.1));
    }
}
