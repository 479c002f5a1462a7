//! Asks the budget, and reports progress, as the work grows.

use std::ops::ControlFlow;

use super::forests::Effort;
use crate::engine::Status;
use crate::error::Error;
use crate::progress::{Monitor, Stage};

const WORK_PER_CHECK: u64 = 1 << 14;

/// It breaks with [`Status::Paused`], or with the error of a cancelled run.
pub(super) type Checked = ControlFlow<Result<Status, Error>>;

pub(super) struct Checks<'a, 'm> {
    pub budget: &'a dyn Fn(&Effort) -> bool,
    pub monitor: &'a mut Monitor<'m>,
    /// The work at which the next check is due.
    pub due: u64,
}

impl Checks<'_, '_> {
    #[inline]
    pub fn check_if_due(&mut self, effort: &Effort) -> Checked {
        if effort.work() < self.due { ControlFlow::Continue(()) } else { self.check(effort) }
    }

    pub fn check(&mut self, effort: &Effort) -> Checked {
        self.due = effort.work() + WORK_PER_CHECK;
        match self.monitor.report(Stage::IncrementalBfs, effort.layers - 1, None) {
            Ok(()) if (self.budget)(effort) => ControlFlow::Continue(()),
            reported => ControlFlow::Break(reported.map(|()| Status::Paused)),
        }
    }
}
