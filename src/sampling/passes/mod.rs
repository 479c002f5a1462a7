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
mod budget;
mod climbing;
mod flow;
mod potentials;
mod steepest;

use std::ops::ControlFlow;
use std::sync::Arc;

pub(crate) use self::budget::is_dense;
use self::budget::{Lack, Standing};
use self::climbing::Climbing;
pub(crate) use self::flow::ThinFlow;
use self::potentials::{Distances, Levels};
use self::steepest::{Slope, keep_steepest};
use super::sample::{Extent, Found, Patience, Sample};
use super::{Counts, Ending, Report, Sampler, Task};
use crate::engine::{Carried, EdgeList, Residual, Terminals, cancel_cycles};
use crate::error::Error;
use crate::graph::Bits;
use crate::number::{Amount, Word};
use crate::progress::{Monitor, Stage};
use crate::random::Random;

/// Dinic's rounds may touch each edge of a sample this often. A deep one would take hundreds.
const PATIENCE: u64 = 3;

/// Finds as much of a maximum flow as passes pay for. It has no cycles if `acyclic`.
pub(crate) fn augment<W: Word>(
    list: &EdgeList<W>,
    task: &Task<'_, W>,
    acyclic: bool,
    monitor: &mut Monitor<'_>,
) -> Result<(Report<W>, ThinFlow<W>), Error> {
    monitor.report(Stage::Sampling, 0, None)?;
    let mut counts = Counts { passes: 1, setup_work: list.ends.len() as u64, ..Counts::default() };
    let mut passes = Passes::new(list, task);
    let ending = super::run(&mut passes, &mut counts, monitor)?;
    if acyclic {
        cancel_cycles(&mut passes.sample);
    }
    let flow = ThinFlow::new(list, passes.flow().collect(), passes.sample.reach(task.terminals.sources));
    Ok((Report { ending, gained: passes.gained, counts }, flow))
}

struct Passes<'a, W: Word> {
    list: &'a EdgeList<W>,
    task: &'a Task<'a, W>,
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
    /// The last sample, with its flow.
    sample: Residual<W>,
    /// Whether its search was given up.
    is_abandoned: bool,
    gained: W::Sum,
    /// The least cut seen, or the amount wanted if that is less.
    bound: W::Sum,
}

impl<'a, W: Word> Passes<'a, W> {
    fn new(list: &'a EdgeList<W>, task: &'a Task<'a, W>) -> Self {
        let climbing = Climbing::of_all(list);
        Self {
            list,
            task,
            bound: climbing.terminal_cut(task.terminals).min(task.wanted),
            gradient: climbing.gradient(),
            climbing,
            rate: Some(budget::first_rate(list.node_count, list.ends.len())),
            random: Random::new(task.seed),
            is_kept: Bits::new(list.ends.len()),
            kept: Vec::new(),
            sample: Self::residual_of(list, &[]),
            is_abandoned: false,
            gained: W::Sum::ZERO,
        }
    }

    fn residual_of(list: &EdgeList<W>, edges: &[u32]) -> Residual<W> {
        Residual::new(Arc::new(list.select(edges).into_network()))
    }

    fn flow(&self) -> impl Iterator<Item = Carried<W>> {
        self.sample.carried().map(|carried| Carried { edge: self.kept[carried.edge as usize], ..carried })
    }

    /// The edges in `is_kept`, with the flow of the last sample.
    fn extended_sample(&mut self) -> Residual<W> {
        let flow: Vec<Carried<W>> = self.flow().collect();
        // Memory would peak with the old sample beside the new.
        self.sample = Self::residual_of(self.list, &[]);
        self.kept = self.is_kept.iter().collect();
        let mut residual = Self::residual_of(self.list, &self.kept);
        // Both lists are in order.
        let mut positions = (0..).zip(&self.kept);
        residual.carry(flow.into_iter().map(|carried| {
            let (edge, _) = positions.find(|&(_, &edge)| edge == carried.edge).expect("samples only grow");
            Carried { edge, ..carried }
        }));
        residual
    }

    fn standing(&self, counts: &Counts, distances: &Distances) -> Standing {
        let (graph, reached) = (self.sample.graph(), self.sample.reach(self.task.terminals.sources));
        let leaves = |&arc: &u32| self.sample.has_capacity(arc) && !reached.contains(graph.head(arc));
        Standing {
            nodes: self.list.node_count,
            edges: self.list.ends.len(),
            samples: counts.samples,
            kept: self.kept.len(),
            carrying: self.sample.carried().count(),
            in_cut: reached.iter().flat_map(|node| graph.arcs(node)).filter(leaves).count(),
            depth: distances.to_sink,
            share_found: self.gained.to_f64() / self.bound.to_f64(),
            climbing: self.climbing.count(),
        }
    }

    fn count_pass(&self, counts: &mut Counts) {
        counts.passes += 1;
        *if self.gained < self.bound { &mut counts.path_work } else { &mut counts.proof_work } +=
            self.list.ends.len() as u64;
    }
}

impl<W: Word> Sampler for Passes<'_, W> {
    type Word = W;

    /// The pass that looked for a cut has weighed the edges that climb. This adds the steepest.
    fn balance(&mut self, counts: &mut Counts) -> ControlFlow<Ending> {
        if self.gained == self.bound {
            return ControlFlow::Break(Ending::Finished);
        } else if self.is_abandoned {
            return ControlFlow::Break(Ending::TooThick);
        } else if counts.samples == 0 {
            return ControlFlow::Continue(());
        }
        let distances = Distances::of(&self.sample, self.task.terminals);
        let standing = self.standing(counts, &distances);
        standing.judge()?;
        self.rate = standing.rate();
        let (potentials, slope) = match (standing.lack(), &self.gradient) {
            (Lack::Unknown, _) => return ControlFlow::Continue(()),
            (Lack::RareEdges, Some(gradient)) => (gradient, Slope::Any),
            _ => (&distances.of_node, Slope::Rising),
        };
        let per_node = budget::steep_edges(self.list.node_count, self.list.ends.len());
        keep_steepest(self.list, potentials, slope, per_node, &mut self.is_kept);
        self.count_pass(counts);
        ControlFlow::Continue(())
    }

    fn draw(&mut self, counts: &mut Counts) -> ControlFlow<Ending, Sample<W>> {
        if let Some(rate) = self.rate {
            self.climbing.draw(self.list, self.task.terminals, rate, &mut self.random, &mut self.is_kept);
            self.count_pass(counts);
        } else {
            self.climbing.keep_all(&mut self.is_kept);
        }
        if budget::is_too_large(self.is_kept.count(), self.list.ends.len()) {
            return ControlFlow::Break(Ending::TooThick);
        }
        let residual = self.extended_sample();
        let least_gain = budget::least_promise(counts.samples, self.kept.len(), self.list.ends.len())
            * self.bound.to_f64();
        let (arcs, is_unit) = (self.kept.len() as u64, self.task.is_unit);
        let patience = Some(Patience { work: PATIENCE * arcs, least_gain });
        ControlFlow::Continue(Sample { residual, arcs, extent: Extent::Part, is_unit, patience })
    }

    fn goal(&self) -> (Terminals<'_>, W::Sum) {
        (self.task.terminals, self.bound - self.gained)
    }

    fn flip(&mut self, sample: Sample<W>, found: Found<W>) {
        self.is_abandoned =
            sample.patience.is_some_and(|patience| found.gained.to_f64() < patience.least_gain);
        self.sample = sample.residual;
        self.gained = self.gained + found.gained;
    }

    fn is_finished(&mut self, counts: &mut Counts) -> bool {
        if self.gained < self.bound && !self.is_abandoned {
            let levels = Levels::of(&self.sample, self.task.terminals);
            self.climbing = Climbing::of(self.list, &levels, &self.is_kept);
            self.bound = self.bound.min(self.gained + self.climbing.least_cut(&levels));
            self.count_pass(counts);
        }
        self.gained == self.bound
    }
}
