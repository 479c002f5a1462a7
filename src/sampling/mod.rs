//! The loop of section 3: balance, sample, find paths in the sample, flip them, and go on until a cut
//! proves the flow maximum. So randomness affects only the time.
//!
//! The weights that samples follow are kept by a [`Sampler`]. [`passes`] finds them afresh for each sample,
//! which is cheapest while few samples suffice. [`structures`] keeps them in the paper's two dynamic
//! structures, so that a sample costs less than a pass.

mod counts;
pub(crate) mod passes;
mod sample;
pub(crate) mod structures;

use std::ops::ControlFlow;

pub(crate) use self::counts::Counts;
use self::sample::{Found, Sample};
use crate::engine::Terminals;
use crate::error::Error;
use crate::number::Word;
use crate::progress::{Monitor, Stage};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The flow is maximum, or as large as was wanted.
    Finished,
    /// The part of the graph that matters is too sparse to thin.
    TooSparse,
    /// The flow needs too many of the edges for a sample to hold it.
    TooThick,
    /// Samples have cost what they may.
    OverAllowance,
}

pub(crate) struct Task<'a, W: Word> {
    pub terminals: Terminals<'a>,
    /// The most flow to add. It is positive.
    pub wanted: W::Sum,
    /// Whether every capacity is 0 or 1.
    pub is_unit: bool,
    pub seed: u64,
}

pub(crate) struct Report<W: Word> {
    pub ending: Ending,
    pub gained: W::Sum,
    pub counts: Counts,
}

/// Weights on a residual graph that follow its flow, and samples by them.
trait Sampler {
    /// What the capacities in a sample are stored in.
    type Word: Word;

    /// Moves weight to the arcs of the cuts that the flow has worn, or tells why the loop should end.
    fn balance(&mut self, counts: &mut Counts) -> ControlFlow<Ending>;

    fn draw(&mut self, counts: &mut Counts) -> ControlFlow<Ending, Sample<Self::Word>>;

    /// Where paths in a sample start and end, and how much they should carry at most.
    fn goal(&self) -> (Terminals<'_>, <Self::Word as Word>::Sum);

    /// Takes over the flow in the last sample drawn.
    fn flip(&mut self, sample: Sample<Self::Word>, found: Found<Self::Word>);

    /// Only a cut of the whole graph, or the amount wanted, says yes.
    fn is_finished(&mut self, counts: &mut Counts) -> bool;
}

fn run(sampler: &mut impl Sampler, counts: &mut Counts, monitor: &mut Monitor<'_>) -> Result<Ending, Error> {
    // A sample without a path has missed only if a path turns out to be left.
    let mut empty_samples = 0;
    let ending = loop {
        if let ControlFlow::Break(ending) = sampler.balance(counts) {
            break ending;
        }
        let mut sample = match sampler.draw(counts) {
            ControlFlow::Continue(sample) => sample,
            ControlFlow::Break(ending) => break ending,
        };
        let (terminals, wanted) = sampler.goal();
        let found = sample.find_paths(terminals, wanted, monitor)?;
        counts.add(&sample, &found);
        match found.paths {
            0 => empty_samples += 1,
            _ => counts.missed_samples += std::mem::take(&mut empty_samples),
        }
        sampler.flip(sample, found);
        monitor.report(Stage::Sampling, counts.paths(), None)?;
        if sampler.is_finished(counts) {
            break Ending::Finished;
        }
    };
    if ending != Ending::Finished {
        counts.missed_samples += empty_samples;
    }
    Ok(ending)
}
