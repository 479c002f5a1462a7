//! What the loop may spend, and what it should do about samples that hold little.

use crate::graph::Bits;
use crate::policy::{Allowance, usual_rate};
use crate::solve::Stats;

/// Toggling singly may cost this many passes over the graph before a batch takes over. Single toggles
/// crawl where a slope has to spread along a chain of clusters, and each pass of theirs wears the layers.
const SINGLE_PASSES: u64 = 4;

/// A cut that can expect this many arcs in the next sample has none with a chance of under 2%.
const SAFE_ARCS: f64 = 4.0;

/// What the last sample says about the weights.
pub(super) enum Doubt {
    None,
    /// This cut has run out of likely arcs. Either the flow is maximum, or the arcs left are too light.
    Cut(Bits),
    /// It held no path, so some cut is far from balance unless the flow is maximum.
    Miss,
}

impl Doubt {
    pub fn is_raised(&self) -> bool {
        !matches!(self, Self::None)
    }
}

pub(super) struct Budget {
    allowance: Allowance,
    usual_rate: f64,
    /// The work of one pass over the graph.
    pass: u64,
    arc_count: u64,
    misses_in_a_row: i32,
}

impl Budget {
    pub fn new(allowance: Allowance, node_count: usize, arc_count: u64, pass: u64) -> Self {
        Self {
            allowance,
            usual_rate: usual_rate(node_count, arc_count as usize),
            pass,
            arc_count,
            misses_in_a_row: 0,
        }
    }

    /// A miss calls for better weights. If those miss too, the rate doubles each time, so that at
    /// last a sample is the whole graph.
    pub fn rate(&self) -> f64 {
        libm::scalbn(self.usual_rate, (self.misses_in_a_row - 1).max(0))
    }

    pub fn for_single_toggles(&self) -> u64 {
        // A batch first looks for a path among the arcs, which may be far more than the bundles.
        SINGLE_PASSES * self.pass + self.arc_count / 8
    }

    pub fn has_missed(&self) -> bool {
        self.misses_in_a_row > 0
    }

    /// Whether to go on, if that takes a batch or not. `stats` lack the `weights_work`.
    pub fn allows(&self, stats: &Stats, weights_work: u64, takes_batch: bool) -> bool {
        let work = stats.setup_work + stats.path_work + weights_work;
        self.allowance.covers(work, stats.paths(), takes_batch.then_some(self.pass))
    }

    /// `cut` is how many arcs the next sample can expect across this one's minimum cut, and a side of that.
    pub fn judge(&mut self, paths: u64, cut: Option<(f64, Bits)>) -> Doubt {
        self.misses_in_a_row = if paths == 0 { self.misses_in_a_row + 1 } else { 0 };
        match cut {
            _ if paths == 0 => Doubt::Miss,
            Some((next_arcs, side)) if next_arcs < SAFE_ARCS => Doubt::Cut(side),
            _ => Doubt::None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_repeated_misses_raise_the_rate_and_a_path_resets_it() {
        let mut budget = Budget::new(Allowance::UNLIMITED, 100, 5000, 5000);
        let usual = budget.rate();
        let rates = [0, 0, 0, 1].map(|paths| {
            budget.judge(paths, None);
            budget.rate() / usual
        });
        assert_eq!(rates, [1.0, 2.0, 4.0, 1.0]);
    }
}
