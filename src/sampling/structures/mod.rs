//! Theorem 1: weights that the two dynamic structures keep balanced, and sample by, as paths flip.
//!
//! The residual capacity of an arc is its base weight. [`units`] keeps those within range.

mod budget;
mod bundles;
mod draw;
#[cfg(test)]
mod lemmas;
mod phase;
mod units;
mod weighed;
mod weights;

pub(crate) use self::budget::{Allowance, keeps_every_arc};
use self::units::Units;
use super::{Counts, Ending, Report, Task};
use crate::engine::Residual;
use crate::error::Error;
use crate::number::{Amount, Word};
use crate::progress::{Monitor, Stage};

/// Adds paths to the flow in `residual`.
pub(crate) fn augment<W: Word>(
    residual: &mut Residual<W>,
    task: &Task<'_, W>,
    allowance: Allowance,
    monitor: &mut Monitor<'_>,
) -> Result<Report<W>, Error> {
    monitor.report(Stage::Sampling, 0, None)?;
    residual.track();
    let mut report = Report { ending: Ending::Finished, gained: W::Sum::ZERO, counts: Counts::default() };
    if task.is_unit {
        phase::run(residual, task, Units::ARCS, allowance, &mut report, monitor)?;
        return Ok(report);
    }
    let pass = residual.graph().arc_count() as u64;
    while report.ending == Ending::Finished && report.gained < task.wanted {
        let Some(units) = Units::of_next_phase(residual, task.terminals, task.wanted - report.gained) else {
            report.counts.proof_work += pass;
            break;
        };
        report.counts.setup_work += pass;
        phase::run(residual, task, units, allowance, &mut report, monitor)?;
    }
    Ok(report)
}
