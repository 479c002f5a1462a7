//! Lowers the energy by toggling nodes, groups of nodes, groups of groups, and so on.
//!
//! Toggling single nodes spreads a correction by one arc a sweep, and toggling one exact cut at a
//! time costs a maximum flow each. A cycle toggles a whole nested family of cuts in near-linear time.

use super::coarsen::{contract, group_along_strong_arcs};
use super::energy::{Forces, line_search};
use super::level::Level;
use crate::error::Error;
use crate::graph::Components;
use crate::progress::Monitor;

/// Nodes are taken to move this many times the imbalance tolerated, and at most by 1.
const REACH: f64 = 32.0;

/// One cycle. Returns the worst imbalance that the last sweep of any level met. The recursion
/// halves the nodes each time, so it is at most 30 deep.
pub(super) fn cycle(
    level: &Level,
    rises: &mut [f64],
    tolerance: f64,
    monitor: &mut Monitor<'_>,
) -> Result<f64, Error> {
    let nodes = 0..level.node_count() as u32;
    level.relax(nodes.clone(), rises, tolerance, monitor)?;
    let groups = group_along_strong_arcs(level, rises, (REACH * (tolerance - 1.0)).min(1.0), monitor)?;
    let coarse_worst = correct(level, rises, &groups, tolerance, monitor)?;
    Ok(level.relax(nodes.rev(), rises, tolerance, monitor)?.max(coarse_worst))
}

/// Moves each group as one.
pub(super) fn correct(
    level: &Level,
    rises: &mut [f64],
    groups: &Components,
    tolerance: f64,
    monitor: &mut Monitor<'_>,
) -> Result<f64, Error> {
    let coarse = contract(level, rises, groups, monitor)?;
    if coarse.arc_count() == 0 {
        return Ok(1.0);
    }
    let mut moves = vec![0.0; groups.count];
    let mut worst = cycle(&coarse, &mut moves, tolerance, monitor)?;
    // Where a second cycle is cheap, it keeps a long chain from needing more cycles the longer it is.
    if 2 * coarse.arc_count() < level.arc_count() {
        worst = cycle(&coarse, &mut moves, tolerance, monitor)?;
    }
    // Groups move in steps where a slope is needed, so the correction is mostly too short.
    let scale = 1.0 + best_step(&coarse, &moves, &moves, monitor)?;
    for (rise, &group) in rises.iter_mut().zip(&groups.of_node) {
        *rise += moves.get(group as usize).map_or(0.0, |step| scale * step);
    }
    level.count(coarse.work(), coarse.toggles());
    Ok(worst)
}

/// The multiple of `direction` that, added to `rises`, takes most of the energy that it can.
fn best_step(
    level: &Level,
    rises: &[f64],
    direction: &[f64],
    monitor: &mut Monitor<'_>,
) -> Result<f64, Error> {
    let start = forces_along(level, rises, direction, 0.0);
    step_along(level, rises, direction, start, libm::pow(start.imbalance().min(2.0), 0.2), monitor)
}

/// The multiple of `direction` that balances the forces, which are `start` at first, within `tolerance`.
pub(super) fn step_along(
    level: &Level,
    rises: &[f64],
    direction: &[f64],
    start: Forces,
    tolerance: f64,
    monitor: &mut Monitor<'_>,
) -> Result<f64, Error> {
    let mut outcome = Ok(());
    let forces_at = |step: f64| {
        outcome = outcome.clone().and_then(|()| monitor.repeat());
        // Once it is cancelled, the remaining trials cost nothing.
        outcome.as_ref().map_or(Forces::default(), |()| forces_along(level, rises, direction, step))
    };
    let step = line_search(start, tolerance, forces_at);
    outcome.map(|()| step)
}

/// The forces once `step` times `direction` is added to `rises`.
pub(super) fn forces_along(level: &Level, rises: &[f64], direction: &[f64], step: f64) -> Forces {
    let mut forces = Forces::default();
    for arc in (0..level.node_count() as u32).flat_map(|node| level.outgoing(node, rises)) {
        let slope = direction[arc.ends.head as usize] - direction[arc.ends.tail as usize];
        forces.add(arc.base, arc.offset, slope, step);
    }
    forces
}

/// Goes on along the line from `earlier`. Cycles zigzag, and this cuts across.
pub(super) fn extrapolate(
    level: &Level,
    potentials: &mut [f64],
    mut earlier: Vec<f64>,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    earlier.iter_mut().zip(&*potentials).for_each(|(entry, potential)| *entry = potential - *entry);
    let step = best_step(level, potentials, &earlier, monitor)?;
    potentials.iter_mut().zip(earlier).for_each(|(potential, direction)| *potential += step * direction);
    Ok(())
}
