//! What the loop has done.

use super::sample::{Extent, Found, Sample};
use crate::number::Word;

/// The fields mean what those of [`Stats`](crate::Stats) do.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    pub samples: u64,
    pub missed_samples: u64,
    pub largest_sample: u64,
    pub sampled_paths: u64,
    /// Samples that kept every arc, the rounds in them, and the paths in those that no miss had led to.
    pub whole_samples: u64,
    pub whole_rounds: u64,
    pub whole_paths: u64,
    pub fallback_paths: u64,
    pub passes: u64,
    pub toggles: u64,
    pub batches: u64,
    pub reported_edges: u64,
    pub recourse: u64,
    pub rebuilds: u64,
    pub setup_work: u64,
    pub path_work: u64,
    pub proof_work: u64,
}

impl Counts {
    pub fn paths(&self) -> u64 {
        self.sampled_paths + self.whole_paths + self.fallback_paths
    }

    pub(super) fn add<W: Word>(&mut self, sample: &Sample<W>, found: &Found<W>) {
        self.path_work += found.work;
        if sample.extent == Extent::Part {
            self.samples += 1;
            self.largest_sample = self.largest_sample.max(sample.arcs);
        } else {
            self.whole_samples += 1;
            self.whole_rounds += found.rounds;
        }
        *match sample.extent {
            Extent::Part => &mut self.sampled_paths,
            Extent::Whole => &mut self.whole_paths,
            Extent::Fallback => &mut self.fallback_paths,
        } += found.paths;
    }
}
