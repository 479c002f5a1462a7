//! Cost scaling, with partial augmentations, price refinement and global updates.
//!
//! A flow is *ε-optimal* if no residual arc has a reduced cost below -ε. An arc is *admissible* if it is residual and its
//! reduced cost is negative. Each *phase* divides ε, fills the admissible arcs, and moves the excesses that this leaves along
//! short admissible paths. A node without such an arc is *relabelled*: its potential falls until it has one. The
//! admissible arcs never form a cycle.
//!
//! References: Goldberg and Tarjan, Mathematics of Operations Research 15(3), 1990; Goldberg, Journal of Algorithms 22(1),
//! 1997; Király and Kovács, Acta Universitatis Sapientiae, Informatica 4(1), 2012.

mod global_update;
mod graph;
mod price_refinement;

use std::collections::VecDeque;

use self::global_update::GlobalUpdate;
use self::graph::CostGraph;
use self::price_refinement::refine_prices;
use super::network::{CostNetwork, Optimum, Prices};
use crate::engine::Status;
use crate::error::Error;
use crate::number::Signed;
use crate::progress::{Monitor, Stage};

/// Each phase divides ε by 2 to this power.
const BITS_PER_PHASE: u32 = 4;
/// The most arcs of a partial augmentation.
const PATH_LENGTH: usize = 4;
/// A global update runs once relabels have scanned each arc this often. So a hub's relabels count for more.
const RELABEL_SCANS: u64 = 3;
/// Price refinement may scan each arc this often.
const REFINEMENT_SCANS: u64 = 16;

#[derive(Default)]
pub(super) struct Scaling<T> {
    graph: CostGraph<T>,
    /// By node. No arc before this one is admissible.
    current: Vec<u32>,
    /// Every node with an excess, but the one at hand.
    active: VecDeque<u32>,
    global_update: GlobalUpdate,
    /// ε is `2^bits`.
    bits: u32,
    /// Arcs scanned in relabels.
    relabel_work: u64,
    /// The `relabel_work` at which the next global update runs.
    update_due: u64,
    is_in_range: bool,
    /// The phases that moved flow, and those that price refinement has saved.
    pub phases: u64,
    pub refined_phases: u64,
}

impl<T: Signed> Scaling<T> {
    /// Some flow must meet the supplies and demands of `network`.
    pub fn new(network: &CostNetwork<T>) -> Self {
        let graph = CostGraph::new(network);
        let (current, bits) = (vec![0; network.node_count()], network.cost_bits + graph.shift);
        Self { graph, current, bits, is_in_range: true, ..Self::default() }
    }

    /// Arcs scanned.
    pub fn work(&self) -> u64 {
        self.graph.work
    }

    /// Runs phases until the flow is cheapest, or it has used the `allowance` for the phases that it has begun. Once a
    /// potential is about to leave the range of `T`, it only pauses.
    pub fn advance(
        &mut self,
        allowance: &dyn Fn(u64) -> u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Status, Error> {
        while self.is_in_range && (self.active.is_empty() || self.work() < allowance(self.phases)) {
            if !self.active.is_empty() {
                self.is_in_range = self.discharge(allowance(self.phases), monitor)?;
                continue;
            } else if self.bits == 0 && self.phases > 0 {
                return Ok(Status::Done);
            }
            monitor.report(Stage::CostScaling, self.phases + self.refined_phases, None)?;
            self.bits = self.bits.saturating_sub(BITS_PER_PHASE);
            let refining_work = REFINEMENT_SCANS * self.graph.arcs.len() as u64;
            // The first phases leave a flow that is far from cheapest.
            if self.phases > 1 && refine_prices(&mut self.graph, T::power_of_two(self.bits), refining_work) {
                self.refined_phases += 1;
            } else {
                self.start_phase();
            }
        }
        Ok(Status::Paused)
    }

    pub fn into_optimum(self, network: CostNetwork<T>) -> Optimum<T> {
        let CostGraph { first: mut next, arcs, potentials, shift, .. } = self.graph;
        network.into_optimum(Prices { potentials, shift }, |_, ends, capacity| {
            let own = arcs[next[ends.tail as usize] as usize];
            next[ends.tail as usize] += 1;
            if ends.is_loop() && own.cost >= T::ZERO { T::ZERO } else { capacity - own.residual }
        })
    }

    fn start_phase(&mut self) {
        let graph = &mut self.graph;
        for node in graph.nodes() {
            for arc in graph.range(node) {
                let residual = graph.arcs[arc].residual;
                if residual > T::ZERO && graph.reduced_cost(node, &graph.arcs[arc]) < T::ZERO {
                    graph.push(node, arc, residual);
                }
            }
        }
        graph.work += graph.arcs.len() as u64;
        self.active.extend(graph.nodes().filter(|&node| graph.excess[node as usize] > T::ZERO));
        (self.update_due, self.phases) = (self.relabel_work, self.phases + 1);
    }

    /// Moves excesses until none is left, or it has done `most_work` in all. Tells whether the potentials are still in range.
    fn discharge(&mut self, most_work: u64, monitor: &mut Monitor<'_>) -> Result<bool, Error> {
        let (floor, node_count) = (CostGraph::<T>::least_potential(), self.graph.excess.len() as u64);
        let most_rank =
            T::power_of_two(T::BITS - 3 - self.bits).at_most((4 * node_count + 64).min(1 << 30) as u32);
        let mut path = Vec::new();
        while let Some(node) = self.active.pop_front() {
            while self.graph.excess[node as usize] > T::ZERO {
                if self.work() >= most_work {
                    self.active.push_front(node);
                    return Ok(true);
                } else if self.relabel_work >= self.update_due {
                    self.global_update.run(&mut self.graph, self.bits, most_rank);
                    self.graph
                        .nodes()
                        .for_each(|node| self.current[node as usize] = self.graph.range(node).start as u32);
                    self.update_due = self.relabel_work + RELABEL_SCANS * self.graph.arcs.len() as u64;
                    if self.graph.potentials.iter().any(|&potential| potential < floor) {
                        return Ok(false);
                    }
                }
                if !self.find_path(node, &mut path, floor) {
                    return Ok(false);
                }
                self.augment(node, &path);
                monitor.report_by_work(Stage::CostScaling, self.phases + self.refined_phases, self.work())?;
            }
        }
        Ok(true)
    }

    /// Finds a short admissible path from `start`, relabelling its tip and stepping back wherever that is stuck. Returns
    /// false if a potential has fallen below `floor`.
    #[inline]
    fn find_path(&mut self, start: u32, path: &mut Vec<u32>, floor: T) -> bool {
        path.clear();
        let mut tip = start;
        while path.len() < PATH_LENGTH && self.graph.excess[tip as usize] >= T::ZERO {
            if let Some(arc) = self.admissible_arc(tip, path.last().copied()) {
                path.push(arc);
                tip = self.graph.arcs[arc as usize].head;
            } else if self.graph.potentials[tip as usize] < floor {
                return false;
            } else if path.pop().is_some() {
                tip = path.last().map_or(start, |&arc| self.graph.arcs[arc as usize].head);
            }
        }
        true
    }

    /// The next admissible arc of `node`. If there is none, this relabels it. `entered_by` is the arc before it on the path.
    #[inline(always)]
    fn admissible_arc(&mut self, node: u32, entered_by: Option<u32>) -> Option<u32> {
        let (graph, current) = (&mut self.graph, &mut self.current[node as usize]);
        let (range, own, potentials) =
            (graph.range(node), graph.potentials[node as usize], &graph.potentials[..]);
        // An arc is admissible once the potential of `node` is below its threshold.
        let threshold = |arc: &graph::Arc<T>| potentials[arc.head as usize] - arc.cost;
        let lowest = -T::power_of_two(T::BITS - 1);
        // A branch on the residual capacity would often be mispredicted.
        let residual_threshold =
            |arc: &graph::Arc<T>| [lowest, threshold(arc)][usize::from(arc.residual > T::ZERO)];
        let mut highest = lowest;
        for (position, arc) in (*current..).zip(&graph.arcs[*current as usize..range.end]) {
            let threshold = residual_threshold(arc);
            if threshold > own {
                graph.work += u64::from(position - std::mem::replace(current, position)) + 1;
                return Some(position);
            }
            highest = highest.max(threshold);
        }
        highest =
            graph.arcs[range.start..*current as usize].iter().map(residual_threshold).fold(highest, T::max);
        // The reverse of the entering arc counts as residual, which bounds the relabel of a node with no residual arc.
        if let Some(arc) = entered_by {
            highest = highest.max(threshold(&graph.arcs[graph.arcs[arc as usize].reverse as usize]));
        }
        graph.potentials[node as usize] = highest.min(own) - T::power_of_two(self.bits);
        *current = range.start as u32;
        graph.work += range.len() as u64;
        self.relabel_work += range.len() as u64;
        None
    }

    /// Pushes as much excess as fits over each arc of `path` in turn.
    #[inline]
    fn augment(&mut self, start: u32, path: &[u32]) {
        let (graph, mut node, mut had_excess) = (&mut self.graph, start, true);
        for &arc in path {
            let (head, residual) = (graph.arcs[arc as usize].head, graph.arcs[arc as usize].residual);
            let head_had_excess = graph.excess[head as usize] > T::ZERO;
            graph.push(node, arc as usize, residual.min(graph.excess[node as usize]));
            if !had_excess && graph.excess[node as usize] > T::ZERO {
                self.active.push_back(node);
            }
            (node, had_excess) = (head, head_had_excess);
        }
        if !had_excess && graph.excess[node as usize] > T::ZERO {
            self.active.push_back(node);
        }
        graph.work += path.len() as u64;
    }
}
