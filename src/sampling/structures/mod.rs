//! Theorem 1: weights that the dynamic balancer keeps balanced, and samples by, as paths flip.
//!
//! The residual capacity of an arc is its base weight. [`units`] keeps those within range.

mod bundles;
mod draw;
#[cfg(test)]
mod lemmas;
mod phase;
mod units;
mod weights;

use self::units::Units;
use super::Options;
use crate::error::Error;
use crate::number::{Amount, Word};
use crate::policy::{Allowance, Ending};
use crate::progress::{Monitor, Stage};
use crate::residual::FlowState;
use crate::solve::Stats;

/// Adds paths to the flow in `state`.
pub(crate) fn augment<W: Word>(
    state: &mut FlowState<W>,
    options: Options,
    allowance: Allowance,
    stats: &mut Stats,
    monitor: &mut Monitor<'_>,
) -> Result<Ending, Error> {
    monitor.report(Stage::Sampling, 0, None)?;
    state.make_flow(monitor)?;
    state.residual.track();
    if options.is_unit {
        return phase::run(state, options.seed, Units::ARCS, allowance, stats, monitor);
    }
    let (pass, mut ending) = (state.residual.graph().arc_count() as u64, Ending::Finished);
    while ending == Ending::Finished && state.wanted() > W::Sum::ZERO {
        let Some(units) = Units::of_next_phase(&state.residual, &state.terminals, state.wanted()) else {
            stats.proof_work += pass;
            break;
        };
        stats.setup_work += pass;
        ending = phase::run(state, options.seed, units, allowance, stats, monitor)?;
    }
    Ok(ending)
}
