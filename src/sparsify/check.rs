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

/// A bound of at most `tolerance` on twice the error of a directed cut over its undirected cut, if one is
/// found. The ids of `sample` are positions in `part`.
pub(super) fn bound_error(part: &Part, sample: &[Edge], tolerance: f64, random: &mut Random) -> Option<f64> {
    let heads = Successors::of_arcs(part.node_count, part.edges.iter().rev().map(|edge| edge.ends));
    let (mut matrix, degrees) = (SignedLaplacian { heads, weights: Vec::new() }, part.degrees().weight);
    let drift = if part.directed { outflow_drift(part, sample, &degrees) } else { 0.0 };
    let wanted = LEAST_MARGIN.max(2.0 * drift / tolerance);
    let mut margin = f64::INFINITY;
    for slope in [tolerance.recip(), -tolerance.recip()] {
        matrix.weights.clear();
        matrix.weights.extend(part.edges.iter().map(|edge| (1.0 + slope) * edge.weight));
        for edge in sample {
            matrix.weights[edge.id as usize] -= slope * edge.weight;
        }
        let gap = Laplacian::of(&matrix, &degrees, &mut || Ok(())).certify_gap(wanted, false, random);
        margin = margin.min(gap.expect("nothing cancels it")?);
    }
    Some((tolerance - tolerance * margin / 2.0 + drift).min(tolerance))
}

/// η: the largest change of a node's net outflow, over its degree.
fn outflow_drift(part: &Part, sample: &[Edge], degrees: &[f64]) -> f64 {
    let [before, after] = [&part.edges[..], sample].map(|edges| part.port_weights(edges));
    let outflow = |ports: &[f64], node: usize| ports[2 * node] - ports[2 * node + 1];
    let drift =
        |(node, degree): (usize, &f64)| (outflow(&after, node) - outflow(&before, node)).abs() / degree;
    degrees.iter().enumerate().map(drift).fold(0.0, f64::max)
}

/// The Laplacian of a part's edges under weights of either sign.
struct SignedLaplacian {
    /// In the order of the part's edges, which are sorted by tail.
    heads: Successors,
    weights: Vec<f64>,
}

impl Operator for SignedLaplacian {
    fn multiply(&self, vector: &[f64], other: &mut [f64], combine: impl Fn(usize, f64, f64) -> f64) {
        let mut image = vec![0.0; vector.len()];
        for tail in 0..vector.len() {
            let (edges, mut sum) = (self.heads.range(tail as u32), 0.0);
            for (&head, weight) in self.heads.row(tail as u32).iter().zip(&self.weights[edges]) {
                let current = weight * (vector[tail] - vector[head as usize]);
                sum += current;
                image[head as usize] -= current;
            }
            image[tail] += sum;
        }
        for (node, other) in other.iter_mut().enumerate() {
            *other = combine(node, image[node], *other);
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
