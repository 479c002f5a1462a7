//! Checks the budget and reports progress at intervals.

use std::ops::ControlFlow;

use super::forests::Effort;
use crate::engine::Status;
use crate::error::Error;
use crate::progress::{Monitor, Stage};

const WORK_PER_CHECK: u64 = 1 << 14;

/// `Break` stops the run: with [`Status::Paused`], or with an error if it is cancelled.
pub(super) type CheckOutcome = ControlFlow<Result<Status, Error>>;

pub(super) struct BudgetCheck<'a, 'm> {
    pub budget: &'a dyn Fn(&Effort) -> bool,
    pub monitor: &'a mut Monitor<'m>,
    /// The work at which the next check is due.
    pub due: u64,
}

impl BudgetCheck<'_, '_> {
    #[inline]
    pub fn check_if_due(&mut self, effort: &Effort) -> CheckOutcome {
        if effort.work() < self.due { ControlFlow::Continue(()) } else { self.check(effort) }
    }

    pub fn check(&mut self, effort: &Effort) -> CheckOutcome {
        self.due = effort.work() + WORK_PER_CHECK;
        match self.monitor.report(Stage::IncrementalBfs, effort.layers - 1, None) {
            Ok(()) if (self.budget)(effort) => ControlFlow::Continue(()),
            reported => ControlFlow::Break(reported.map(|()| Status::Paused)),
        }
    }
}
