//! Samples first: weights that are found afresh by a pass over the plain list of edges, so that only
//! samples ever get adjacency arrays.
//!
//! The first sample takes the graph for one expander with even weights: an edge's leverage is its capacity
//! over the lesser *volume* of its ends. Once a sample holds no more paths, the strongly connected
//! components of its residual graph are the clusters, and their order gives the potentials. The sample is
//! short of just those cuts that some other edge climbs, so the next weights are all on such edges, and
//! the next sample adds some of them to the last. When no edge leaves the clusters up to some level, the
//! flow is maximum.
//!
//! That alone would open one narrow cut for each sample. So each node also adds its steepest edges under
//! finer potentials, which are those that balancing would make heavy.

mod blocks;
mod climbing;
mod flow;
mod potentials;
mod steepest;

use std::ops::ControlFlow;

use self::climbing::Climbing;
pub(crate) use self::flow::ThinFlow;
use self::potentials::{Distances, Levels};
use self::steepest::{Slope, keep_steepest};
use super::sample::{Extent, Sample, SampleResult};
use super::{Options, Sampler};
use crate::balance::DynamicWeights;
use crate::error::Error;
use crate::graph::{Bits, Terminals};
use crate::number::{Amount, Word};
use crate::policy::Ending;
use crate::policy::passes::{self as policy, MissingEdges, SampleBudget, SamplingProgress};
use crate::progress::{Monitor, Stage};
use crate::random::Random;
use crate::residual::{Carried, FlowState, Network, Residual, cancel_cycles};
use crate::solve::Stats;

/// Finds as much of a flow of at most `limit` as passes pay for. It has no cycles if `acyclic`.
pub(crate) fn augment<W: Word>(
    network: &Network<W>,
    terminals: &Terminals,
    limit: W::Sum,
    options: Options,
    acyclic: bool,
    stats: &mut Stats,
    monitor: &mut Monitor<'_>,
) -> Result<(Ending, ThinFlow<W>), Error> {
    monitor.report(Stage::Sampling, 0, None)?;
    stats.passes += 1;
    stats.setup_work += network.edges.len() as u64;
    let mut passes = Passes::new(network, terminals, limit, options);
    let ending = super::run(&mut passes, stats, monitor)?;
    if acyclic {
        stats.proof_work += cancel_cycles(&mut passes.sample, monitor)?;
    }
    Ok((
        ending,
        ThinFlow::new(network, passes.gained, passes.flow(), passes.sample.reach(terminals.sources())),
    ))
}

struct Passes<'a, W: Word> {
    network: &'a Network<W>,
    terminals: &'a Terminals,
    is_unit: bool,
    sparse_edges: usize,
    /// The edges that the next sample is drawn from.
    climbing: Climbing<W>,
    /// Of all edges.
    gradient: Option<Vec<u32>>,
    /// `None` takes all of them.
    rate: Option<f64>,
    random: Random,
    /// The edges of the last sample, as a set and in order. No other carries flow.
    is_kept: Bits,
    kept: Vec<u32>,
    /// The last sample, and its flow.
    selection: Network<W>,
    sample: Residual<W>,
    /// Whether its search was given up.
    is_abandoned: bool,
    gained: W::Sum,
    /// The least cut seen, or the amount wanted if that is less.
    bound: W::Sum,
}

impl<'a, W: Word> Passes<'a, W> {
    fn new(network: &'a Network<W>, terminals: &'a Terminals, limit: W::Sum, options: Options) -> Self {
        let (climbing, selection) = (Climbing::of_all(network), network.select(&[]));
        Self {
            network,
            terminals,
            is_unit: options.is_unit,
            sparse_edges: options.sparse_edges,
            bound: climbing.terminal_cut(terminals).min(limit),
            gradient: climbing.gradient(),
            climbing,
            rate: Some(policy::first_rate(network.edges.node_count, network.edges.len())),
            random: Random::new(options.seed),
            is_kept: Bits::new(network.edges.len()),
            kept: Vec::new(),
            sample: selection.zero_flow(),
            selection,
            is_abandoned: false,
            gained: W::Sum::ZERO,
        }
    }

    /// The flow in the last sample, by the edges of the whole network.
    fn flow(&self) -> Vec<Carried<W>> {
        let mut flow = self.selection.carried(&self.sample);
        flow.iter_mut().for_each(|carried| carried.edge = self.kept[carried.edge as usize]);
        flow
    }

    /// The edges in `is_kept`, with the flow of the last sample.
    fn extended_sample(&mut self) -> Residual<W> {
        let mut flow = self.flow();
        // Memory would peak with the old sample beside the new.
        self.selection = self.network.select(&[]);
        self.sample = self.selection.zero_flow();
        self.kept = self.is_kept.iter().collect();
        self.selection = self.network.select(&self.kept);
        // Both lists are in order.
        let mut positions = (0..).zip(&self.kept);
        for carried in &mut flow {
            carried.edge = positions.find(|&(_, &edge)| edge == carried.edge).expect("samples only grow").0;
        }
        let mut residual = self.selection.zero_flow();
        self.selection.carry(flow, &mut residual);
        residual
    }

    fn progress(&self, stats: &Stats, distances: &Distances) -> SamplingProgress {
        SamplingProgress {
            nodes: self.network.edges.node_count,
            edges: self.network.edges.len(),
            samples: stats.samples,
            kept: self.kept.len(),
            sparse_edges: self.sparse_edges,
            carrying: self.selection.carried(&self.sample).len(),
            depth: distances.to_sink,
            share_found: self.gained.to_f64() / self.bound.to_f64(),
            climbing: self.climbing.count(),
        }
    }

    /// The pass that looked for a cut has weighed the edges that climb. This adds the steepest.
    fn add_steepest(&mut self, stats: &mut Stats) -> ControlFlow<Ending> {
        if self.gained == self.bound {
            return ControlFlow::Break(Ending::Finished);
        } else if self.is_abandoned {
            return ControlFlow::Break(Ending::TooThick);
        } else if stats.samples == 0 {
            return ControlFlow::Continue(());
        }
        let distances = Distances::of(&self.sample, self.terminals);
        let progress = self.progress(stats, &distances);
        progress.judge()?;
        self.rate = progress.rate();
        let (potentials, slope) = match (progress.missing_edges(), &self.gradient) {
            (MissingEdges::Unknown, _) => return ControlFlow::Continue(()),
            (MissingEdges::RareEdges, Some(gradient)) => (gradient, Slope::Any),
            _ => (&distances.of_node, Slope::Rising),
        };
        let per_node = policy::steep_edges(self.network.edges.node_count, self.network.edges.len());
        keep_steepest(self.network, potentials, slope, per_node, &mut self.is_kept);
        self.count_pass(stats);
        ControlFlow::Continue(())
    }

    fn count_pass(&self, stats: &mut Stats) {
        stats.passes += 1;
        *if self.gained < self.bound { &mut stats.path_work } else { &mut stats.proof_work } +=
            self.network.edges.len() as u64;
    }
}

impl<W: Word> Sampler for Passes<'_, W> {
    type Word = W;

    fn balance(&mut self, stats: &mut Stats, _: &mut Monitor<'_>) -> Result<ControlFlow<Ending>, Error> {
        Ok(self.add_steepest(stats))
    }

    fn weights(&self) -> Option<&DynamicWeights> {
        None
    }

    fn draw(&mut self, stats: &mut Stats) -> ControlFlow<Ending, Sample<W>> {
        if let Some(rate) = self.rate {
            self.climbing.draw(self.network, self.terminals, rate, &mut self.random, &mut self.is_kept);
            self.count_pass(stats);
        } else {
            self.climbing.keep_all(&mut self.is_kept);
        }
        if policy::is_too_large(self.is_kept.count(), self.network.edges.len()) {
            return ControlFlow::Break(Ending::TooThick);
        }
        let state =
            FlowState::of_flow(self.extended_sample(), self.terminals.clone(), self.gained, self.bound);
        let (kept, edges) = (self.kept.len(), self.network.edges.len());
        let budget = SampleBudget::new(stats.samples, kept, self.sparse_edges, edges, self.bound.to_f64());
        ControlFlow::Continue(Sample {
            state,
            arcs: kept as u64,
            extent: Extent::Part,
            is_unit: self.is_unit,
            budget,
        })
    }

    fn flip(&mut self, sample: Sample<W>, found: SampleResult<W>) {
        self.is_abandoned = sample.budget.gives_up(found.gained.to_f64());
        self.sample = sample.state.residual;
        self.gained += found.gained;
    }

    fn is_finished(&mut self, stats: &mut Stats) -> bool {
        if self.gained < self.bound && !self.is_abandoned {
            let levels = Levels::of(&self.sample, self.terminals);
            self.climbing = Climbing::of(self.network, &levels, &self.is_kept);
            self.bound = self.bound.min(self.gained + self.climbing.least_cut(&levels));
            self.count_pass(stats);
        }
        self.gained == self.bound
    }
}
