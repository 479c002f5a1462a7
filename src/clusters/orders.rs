//! Heights by which to sweep, and the proof that no cut is sparse.
//!
//! Balanced weights are at most the base weights. So if their imbalance is β, each way of a cut has at least 1 / (1 + β)
//! of its balanced weight. That is at least λ/2 times the lesser volume, where λ is the gap of their Laplacian over the
//! base volumes. Lau, Tung and Wang's Cheeger inequality for digraphs rests on such reweightings too.

use super::part::Part;
use super::run::Run;
use crate::balance::energy::{gap_under, weight};
use crate::balance::{Goal, from_scratch, rough_potentials};
use crate::dynamic::{Laplacian, Piece};
use crate::error::Error;
use crate::graph::{Components, Edge, Ends};

const IMBALANCE: f64 = 1.5;
const EIGENVECTORS: usize = 3;
/// A smaller gap would take thousands of steps to prove.
const LEAST_GAP: f64 = 1e-5;

/// The share of each node's volume that enters it.
pub(super) fn inward_shares(part: &Part) -> Vec<f64> {
    (0..part.len())
        .map(|node| part.links(node).map(|(_, link)| link.backward).sum::<f64>() / part.volumes[node])
        .collect()
}

/// Potentials, and whether they are proven to balance within [`IMBALANCE`]. Floats cannot do that for weights of every range.
pub(super) fn potentials(part: &Part, run: &mut Run<'_>) -> Result<(Vec<f64>, bool), Error> {
    let (ends, bases): (Vec<Ends>, Vec<f64>) = part.arcs().unzip();
    match from_scratch(part.len(), &ends, &bases, &Goal::plain(IMBALANCE), &mut run.monitor) {
        Ok(batch) => Ok((batch.potentials, true)),
        Err(Error::ImbalanceNotReached { .. } | Error::WeightRange { .. }) => {
            Ok((rough_potentials(&ends, &bases, &Components::whole(part.len()), &mut run.monitor)?, false))
        }
        Err(error) => Err(error),
    }
}

/// The undirected graph of the weights under these `potentials`.
pub(super) fn undirected(part: &Part, potentials: &[f64]) -> Piece {
    let weigh = |ends, base: f64| (base * weight(gap_under(potentials, ends))).max(f64::MIN_POSITIVE);
    let edge = |(ends, base)| Edge { id: 0, ends, weight: weigh(ends, base) };
    Piece::whole(part.len(), &part.arcs().map(edge).collect::<Vec<_>>())
}

pub(super) fn eigenvectors(piece: &Piece, run: &mut Run<'_>) -> Result<Vec<Vec<f64>>, Error> {
    let mut random = run.random.fork();
    Laplacian::of(piece, &piece.degrees, &mut || run.report()).low_vectors(EIGENVECTORS, &mut random)
}

/// A lower bound on the conductance of every cut. `piece` has the weights under the [`potentials`].
pub(super) fn proven_conductance(
    part: &Part,
    piece: &Piece,
    is_balanced: bool,
    run: &mut Run<'_>,
) -> Result<f64, Error> {
    // Some arc crosses every cut each way.
    let lightest = part.arcs().map(|(_, base)| base).fold(f64::INFINITY, f64::min);
    let plain = 2.0 * lightest / part.volume * (1.0 - 1e-9);
    let (per_gap, mut wanted) = (0.5 / (1.0 + IMBALANCE), 0.5);
    while is_balanced && wanted > LEAST_GAP && wanted * per_gap > plain {
        let mut random = run.random.fork();
        let mut pause = || run.report();
        let mut laplacian = Laplacian::of(piece, &part.volumes, &mut pause);
        if let Some(gap) = laplacian.certify_gap(wanted, true, &mut random)? {
            return Ok(gap * per_gap);
        }
        wanted /= 2.0;
    }
    Ok(plain)
}
