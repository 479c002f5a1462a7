//! The thresholds for toggling and for the flow that proves balance. The gaps between them let most updates do without a
//! toggle, and with only a short search.
//!
//! A cut has an imbalance of at most β if and only if its *ratio*, its gradient over its weight, is at most
//! κ = (β − 1)/(β + 1) in absolute value (Lemma 6). The constants here are shares of the target's κ.

use crate::dynamic::{Limits, UNIT, UNROUTED_SHARE};

/// A toggle goes on until its cut is within this.
const AFTER_A_TOGGLE: f64 = 0.06;
/// A candidate cut beyond this is toggled, though the proof could still pass.
const TOGGLE_ABOVE: f64 = 0.45;
/// The same where no update follows, so that less room is needed.
const TOGGLE_ONCE_ABOVE: f64 = 0.75;
/// The static balancer is asked for this. It is below [`IN_BULK`], so that the proof must then pass.
const AFTER_A_BATCH: f64 = 0.6;
/// The [`Limits`] of the flow when it is routed anew, and when it is repaired. The second leaves room for what is left unrouted.
const IN_BULK: f64 = 0.8;
const LOCALLY: f64 = 0.98;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub imbalance: f64,
    ratio: f64,
    /// Whether it is asked for only once, so that no flow is worth keeping.
    pub is_once: bool,
}

impl Target {
    pub fn new(imbalance: f64) -> Self {
        Self { imbalance, ratio: (imbalance - 1.0) / (imbalance + 1.0), is_once: false }
    }

    pub fn once(imbalance: f64) -> Self {
        Self { is_once: true, ..Self::new(imbalance) }
    }

    pub(super) fn imbalance_after_a_toggle(self) -> f64 {
        imbalance_of(AFTER_A_TOGGLE * self.ratio)
    }

    pub(super) fn imbalance_after_a_batch(self) -> f64 {
        imbalance_of(AFTER_A_BATCH * self.ratio)
    }

    pub(super) fn toggled_ratio(self) -> f64 {
        self.ratio * if self.is_once { TOGGLE_ONCE_ABOVE } else { TOGGLE_ABOVE }
    }

    pub(super) fn limits(self) -> Limits {
        Limits { in_bulk: IN_BULK * self.ratio, locally: LOCALLY * self.ratio }
    }

    /// The imbalance that a flow within the limits proves, if no edge weighs less than `lightest`. Rounding changes
    /// an edge's gradient by a few parts in 2⁵³ of its weight, and by a unit of the fixed point.
    pub(super) fn proven(self, lightest: f64) -> f64 {
        let ratio = (1.0 + UNROUTED_SHARE) * LOCALLY * self.ratio + 4.0 * f64::EPSILON + UNIT / lightest;
        if ratio < 1.0 { imbalance_of(ratio) } else { f64::INFINITY }
    }
}

fn imbalance_of(ratio: f64) -> f64 {
    (1.0 + ratio) / (1.0 - ratio)
}
