//! The loop of section 3: balance, sample, find paths in the sample, flip them, and go on until a cut
//! proves the flow maximum. So randomness affects only the time.
//!
//! The weights that samples follow are kept by a [`Sampler`]. [`passes`] finds them afresh for each sample,
//! which is cheapest while few samples suffice. [`structures`] keeps them in the dynamic balancer, so
//! that a sample costs less than a pass.

pub(crate) mod passes;
mod sample;
pub(crate) mod structures;

use std::ops::ControlFlow;

use self::sample::{Sample, SampleResult};
use crate::balance::DynamicWeights;
use crate::error::Error;
use crate::number::Word;
use crate::policy::Ending;
use crate::progress::{Monitor, SampleTrace, Stage};
use crate::solve::Stats;

#[derive(Clone, Copy)]
pub(crate) struct Options {
    /// Whether every capacity is 0 or 1.
    pub is_unit: bool,
    pub seed: u64,
    /// About how many edges lie outside the dense cores, where those have been counted. Every sample keeps them.
    pub sparse_edges: usize,
}

/// Weights on a residual graph that follow its flow, and samples by them.
trait Sampler {
    /// What the capacities in a sample are stored in.
    type Word: Word;

    /// Moves weight to the arcs of the cuts that augmenting has unbalanced, or tells why the loop should end.
    fn balance(&mut self, stats: &mut Stats, monitor: &mut Monitor<'_>)
    -> Result<ControlFlow<Ending>, Error>;

    /// The weights, if they are stored.
    fn weights(&self) -> Option<&DynamicWeights>;

    fn draw(&mut self, stats: &mut Stats) -> ControlFlow<Ending, Sample<Self::Word>>;

    /// Takes over the flow in the last sample drawn.
    fn flip(&mut self, sample: Sample<Self::Word>, found: SampleResult<Self::Word>);

    /// Only a cut of the whole graph, or the amount wanted, says yes.
    fn is_finished(&mut self, stats: &mut Stats) -> bool;
}

fn run(sampler: &mut impl Sampler, stats: &mut Stats, monitor: &mut Monitor<'_>) -> Result<Ending, Error> {
    // A sample without a path has missed only if a path turns out to be left.
    let mut empty_samples = 0;
    let ending = loop {
        let earlier_toggles = stats.toggles;
        if let ControlFlow::Break(ending) = sampler.balance(stats, monitor)? {
            break ending;
        }
        let mut sample = match sampler.draw(stats) {
            ControlFlow::Continue(sample) => sample,
            ControlFlow::Break(ending) => break ending,
        };
        let found = sample.find_paths(stats, monitor)?;
        if monitor.on_sample.is_some() {
            let weights = sampler.weights();
            let imbalance = weights.map(|weights| weights.exact_imbalance(monitor)).transpose()?;
            let (energy, toggles) = (weights.map(DynamicWeights::energy), stats.toggles - earlier_toggles);
            monitor.trace(SampleTrace {
                sample: 0,
                imbalance,
                energy,
                toggles,
                arcs: sample.arcs,
                paths: found.paths,
            });
        }
        match found.paths {
            0 => empty_samples += 1,
            _ => stats.missed_samples += std::mem::take(&mut empty_samples),
        }
        sampler.flip(sample, found);
        monitor.report(Stage::Sampling, stats.paths(), None)?;
        if sampler.is_finished(stats) {
            break Ending::Finished;
        }
    };
    if ending != Ending::Finished {
        stats.missed_samples += empty_samples;
    }
    Ok(ending)
}
