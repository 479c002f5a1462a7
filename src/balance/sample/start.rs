//! Gives the static balancer a start on a dense graph. It still proves its own result.

use super::{BaseRange, EdgeList, Sample};
use crate::balance::arcs::CyclicArcs;
use crate::balance::updates::Target;
use crate::error::Error;
use crate::progress::Monitor;

const RATE: f64 = 5.0;
/// The sample is repaired at most this often.
const MOST_REPAIRS: u32 = 4;
/// It is balanced this often, by up to so many cycles, towards this imbalance.
const ROUNDS: u32 = 2;
const CYCLES: u64 = 6;
const IMBALANCE: f64 = 2.0;

/// The potentials that balance a sample of `arcs`. `None` if their weights span too much, or if
/// the sample keeps lacking cycles.
pub(in crate::balance) fn potentials(
    arcs: &CyclicArcs,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<f64>>, Error> {
    let (node_count, range) = (arcs.graph.node_count(), BaseRange::up_to(2.0));
    if arcs.weights.iter().any(|&weight| range.clamp(weight) != weight) {
        return Ok(None);
    }
    let read_bases = |first: usize, bases: &mut [f32]| {
        bases.iter_mut().zip(&arcs.weights[first..]).for_each(|(base, &weight)| *base = weight as f32);
    };
    let ends = arcs.ends.clone().into();
    let mut sample =
        Sample::new(EdgeList { node_count, ends: &ends, directed: true, read_bases: &read_bases }, 0);
    sample.range = range;
    let volumes = sample.volumes();
    sample.draw_first(&volumes, RATE, std::iter::empty());
    sample.fit_first(volumes);
    for repairs in 0.. {
        let levels = sample.levels(&[], &[]);
        let missing = sample.missing(&levels);
        if missing.count() == 0 {
            break;
        } else if repairs == MOST_REPAIRS {
            return Ok(None);
        }
        sample.draw_missing(&missing, &levels, 2.0 * RATE, RATE as usize * node_count);
    }
    for round in 0..ROUNDS {
        if round > 0 {
            sample.draw_by_weight(RATE, 1.0, &[]);
        }
        sample.potentials = sample.balancer(Target::once(IMBALANCE)).batch_potentials(CYCLES, monitor)?;
    }
    Ok(Some(sample.potentials))
}
