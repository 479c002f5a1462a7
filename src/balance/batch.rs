//! Many toggles at once, for the dynamic balancer. It proves the result itself.

use super::arcs::components;
use super::goal::Goal;
use super::level::{Level, OffsetArc};
use super::multilevel;
use super::solve::{FoundPotentials, Shortcuts};
use crate::error::Error;
use crate::graph::Ends;
use crate::progress::{Monitor, Stage};

/// Each cut that a cycle meets is balanced within this power of the target.
const TOLERANCE_POWER: f64 = 0.1;

/// Moves `potentials` until a cycle meets no cut beyond `target`, or `most_cycles` have run. It mends those that it meets, so
/// the result is mostly better. `arcs` come with their base weights, and each lies on a cycle.
pub(super) fn few_cycles(
    arcs: impl Iterator<Item = (Ends, f64)> + Clone,
    mut potentials: Vec<f64>,
    target: f64,
    most_cycles: u64,
    monitor: &mut Monitor<'_>,
) -> Result<FoundPotentials, Error> {
    let level = Level::new(
        potentials.len(),
        arcs.map(|(ends, base)| OffsetArc { ends, base, offset: 0.0 }),
        monitor,
    )?;
    let (tolerance, mut earlier) = (libm::pow(target.min(3.0), TOLERANCE_POWER), Vec::new());
    for cycle in 0..most_cycles {
        monitor.report(Stage::Balancing, cycle, None)?;
        let two_cycles_ago = std::mem::replace(&mut earlier, potentials.clone());
        let worst = multilevel::cycle(&level, &mut potentials, tolerance, monitor)?;
        if worst <= target {
            break;
        }
        if cycle > 0 {
            multilevel::extrapolate(&level, &mut potentials, two_cycles_ago, monitor)?;
        }
    }
    Ok(FoundPotentials {
        potentials,
        toggles: level.toggles(),
        work: level.work(),
        ..FoundPotentials::default()
    })
}

/// The static balancer's potentials for arcs with these `ends` and `bases`.
pub(crate) fn from_scratch(
    node_count: usize,
    ends: &[Ends],
    bases: &[f64],
    goal: &Goal,
    monitor: &mut Monitor<'_>,
) -> Result<FoundPotentials, Error> {
    let components = components(node_count, ends, bases, true, monitor)?;
    goal.reach(ends, bases, &components, Shortcuts::default(), monitor)
}
