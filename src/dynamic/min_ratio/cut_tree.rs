//! A graph with candidate cuts, whose ratios and potentials follow every update in constant time.
//!
//! The candidates are the single nodes, and one *free* cut that may be any set. A cut is named by its node, and the free
//! one by the number after those. A node's potential is the sum of the offsets of the cuts around it.

use super::fixed::to_float;
use super::maximum::Maximum;
use crate::dynamic::multigraph::put;
use crate::dynamic::{Degrees, Multigraph};
use crate::graph::{Bits, Edge, Ends};
use crate::number::Wide;

/// A sum of weights that has fallen to this share of its peak may be mostly rounding error.
const TRUSTED_SHARE: f64 = 1e-6;
/// The part of the detection threshold that a cut may use up unchecked. An edge crosses three cuts at most, and their
/// parts must add up to less than a half.
const UNCHECKED_SHARE: f64 = 0.1;

/// The sums of one cut.
#[derive(Clone, Copy, Debug, Default)]
struct Totals {
    gradient: Wide,
    /// Of the edges that cross it. The count is kept since a sum of floats never returns exactly to zero.
    weight: f64,
    count: u32,
    /// At least the weight of each.
    heaviest: f64,
    /// The largest that `weight` has been since it was summed afresh.
    peak: f64,
}

impl Totals {
    fn ratio(&self) -> Option<f64> {
        (self.count > 0).then(|| (to_float(self.gradient) / self.weight).abs())
    }
}

/// What has been added to the potentials of one cut.
#[derive(Clone, Copy, Debug, Default)]
struct Shift {
    offset: f64,
    /// How far `offset` has been below and above its present value since the edges that cross the
    /// cut were last checked.
    fall: f64,
    rise: f64,
}

impl Shift {
    /// Adds `step`, and tells whether the cut has now moved by `limit` since that last held.
    fn raise(&mut self, step: f64, limit: f64) -> bool {
        self.offset += step;
        (self.fall, self.rise) = ((self.fall + step).max(0.0), (self.rise - step).max(0.0));
        let is_due = self.fall.max(self.rise) >= limit;
        if is_due {
            (self.fall, self.rise) = (0.0, 0.0);
        }
        is_due
    }
}

/// A cut of a [`CutTree`], on the side whose gradient is not positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TreeCut {
    pub gradient: f64,
    pub boundary: f64,
    at: u32,
    is_complement: bool,
}

impl TreeCut {
    pub fn ratio(self) -> f64 {
        self.gradient / self.boundary
    }
}

#[derive(Clone, Debug)]
pub(crate) struct CutTree {
    graph: Multigraph,
    free_members: Vec<u32>,
    is_free_member: Bits,
    /// The edges that cross the free cut, perhaps twice, and some that do not.
    free_edges: Vec<u32>,
    totals: Vec<Totals>,
    ratios: Maximum,
    /// Cuts whose weight has to be summed afresh.
    doubtful: Vec<u32>,
    shifts: Vec<Shift>,
    /// Added to every potential. Raising a complement raises this and lowers the set.
    shift: f64,
    /// Each edge's gap when it was inserted or last reweighed.
    references: Vec<f64>,
    /// Edges of free cuts that are gone, which the next toggle has to check.
    unchecked: Vec<u32>,
    pub(super) work: u64,
}

impl CutTree {
    /// `references` has the gap of each edge. The free cut is empty.
    pub fn new(graph: Multigraph, gradient: &[Wide], potentials: &[f64], references: Vec<f64>) -> Self {
        let node_count = graph.node_count();
        let degrees = Degrees::of(node_count, graph.edges(graph.ids()));
        let (mut totals, mut shifts) =
            (vec![Totals::default(); node_count + 1], vec![Shift::default(); node_count + 1]);
        let mut ratios = Maximum::new(node_count + 1);
        for node in 0..node_count {
            let (weight, count) = (degrees.weight[node], degrees.count[node]);
            // The whole weight is a valid bound on each edge, and the first check tightens it.
            totals[node] = Totals { gradient: gradient[node], weight, count, heaviest: weight, peak: weight };
            shifts[node].offset = potentials[node];
            ratios.mark(node as u32);
        }
        Self {
            graph,
            free_members: Vec::new(),
            is_free_member: Bits::new(node_count),
            free_edges: Vec::new(),
            totals,
            ratios,
            doubtful: Vec::new(),
            shifts,
            shift: 0.0,
            references,
            unchecked: Vec::new(),
            work: 0,
        }
    }

    /// Only [`Self::work`] may be asked afterwards.
    pub fn take_graph(&mut self) -> Multigraph {
        std::mem::replace(&mut self.graph, Multigraph::empty(0))
    }

    #[inline]
    pub fn graph(&self) -> &Multigraph {
        &self.graph
    }

    pub fn gradient(&self, node: u32) -> Wide {
        self.totals[node as usize].gradient
    }

    /// Adds `step` to the potential of a `node` without edges.
    pub fn lift_alone(&mut self, node: u32, step: f64) {
        self.shifts[node as usize].offset += step;
    }

    pub fn potential(&self, node: u32) -> f64 {
        self.shift + self.offset(node)
    }

    #[inline]
    fn offset(&self, node: u32) -> f64 {
        let free = if self.is_free_member.contains(node) {
            self.shifts[self.free_cut() as usize].offset
        } else {
            0.0
        };
        self.shifts[node as usize].offset + free
    }

    #[inline]
    fn free_cut(&self) -> u32 {
        self.graph.node_count() as u32
    }

    #[inline]
    fn crosses_free_cut(&self, ends: Ends) -> bool {
        self.is_free_member.contains(ends.tail) != self.is_free_member.contains(ends.head)
    }

    /// The potential at the head of `edge` less that at its tail.
    #[inline]
    pub fn gap(&self, edge: u32) -> f64 {
        self.gap_between(self.graph.ends(edge))
    }

    #[inline]
    pub fn gap_between(&self, ends: Ends) -> f64 {
        self.offset(ends.head) - self.offset(ends.tail)
    }

    /// The size of the ratio of `node` alone, if it has edges.
    pub fn ratio_of(&self, node: u32) -> Option<f64> {
        self.totals[node as usize].ratio()
    }

    /// The gap of `edge` when its weight was last set.
    #[inline]
    pub fn reference(&self, edge: u32) -> f64 {
        self.references[edge as usize]
    }

    /// Starts the drift of `edge` from zero.
    #[inline]
    pub fn restart(&mut self, edge: u32) {
        let gap = self.gap(edge);
        put(&mut self.references, edge, gap);
    }

    pub fn insert(&mut self, ends: Ends, weight: f64) -> u32 {
        let edge = Edge { id: self.graph.add_edge(ends, weight), ends, weight: 0.0 };
        self.account(edge, weight, Wide::ZERO);
        self.restart(edge.id);
        if self.crosses_free_cut(ends) {
            self.free_edges.push(edge.id);
            // Deleted edges must not pile up in the list.
            if self.free_edges.len() > 2 * self.totals[self.free_cut() as usize].count as usize {
                self.crossing_at(self.free_cut());
            }
        }
        edge.id
    }

    /// Sets the weight of `edge`, zero deleting it, and moves `gradient` from its head to its tail.
    /// Returns the edge as it was.
    #[inline]
    pub fn reweigh(&mut self, edge: u32, weight: f64, gradient: Wide) -> Edge {
        let old = self.graph.set_weight(edge, weight);
        self.account(old, weight, gradient);
        self.restart(edge);
        old
    }

    /// Moves `gradient` from the head to the tail.
    pub fn transfer(&mut self, ends: Ends, gradient: Wide) {
        self.account(Edge { id: 0, ends, weight: 0.0 }, 0.0, gradient);
    }

    #[inline]
    fn account(&mut self, old: Edge, weight: f64, gradient: Wide) {
        let Ends { tail, head } = old.ends;
        let cuts = [(tail, true), (head, false), (self.free_cut(), self.is_free_member.contains(tail))];
        let crossed = if tail == head { 0 } else { 2 + usize::from(self.crosses_free_cut(old.ends)) };
        for &(cut, has_tail) in &cuts[..crossed] {
            let totals = &mut self.totals[cut as usize];
            totals.gradient += if has_tail { gradient } else { -gradient };
            totals.count = totals.count + u32::from(weight > 0.0) - u32::from(old.weight > 0.0);
            totals.weight += weight - old.weight;
            totals.heaviest = totals.heaviest.max(weight);
            totals.peak = totals.peak.max(totals.weight);
            if totals.weight < TRUSTED_SHARE * totals.peak {
                totals.peak = totals.weight;
                self.doubtful.push(cut);
            }
            self.ratios.mark(cut);
            self.work += 1;
        }
    }

    /// Makes `members` a candidate, in place of the last set given.
    pub fn set_free_cut(&mut self, members: Vec<u32>) {
        let cut = self.free_cut();
        let Shift { offset, fall, rise } = std::mem::take(&mut self.shifts[cut as usize]);
        for &node in &self.free_members {
            self.shifts[node as usize].offset += offset;
        }
        if fall + rise > 0.0 {
            let edges = self.crossing_at(cut);
            self.unchecked.extend(edges);
        }
        self.totals[cut as usize].gradient =
            members.iter().fold(Wide::ZERO, |sum, &node| sum + self.gradient(node));
        self.is_free_member = Bits::of(self.graph.node_count(), members.iter().copied());
        self.free_edges =
            members.iter().flat_map(|&node| self.graph.edges_at(node)).map(|edge| edge.id).collect();
        self.free_members = members;
        self.recount(cut);
    }

    /// Sums the boundary of `cut` afresh, and returns its edges.
    fn recount(&mut self, cut: u32) -> Vec<u32> {
        let edges = self.crossing_at(cut);
        let weights = edges.iter().map(|&edge| self.graph.weight(edge));
        let (weight, heaviest) = (weights.clone().sum(), weights.fold(0.0, f64::max));
        let totals = &mut self.totals[cut as usize];
        *totals =
            Totals { gradient: totals.gradient, weight, count: edges.len() as u32, heaviest, peak: weight };
        self.ratios.mark(cut);
        edges
    }

    /// The candidate of lowest ratio, or `None` if no edge joins two nodes.
    pub fn best(&mut self) -> Option<TreeCut> {
        self.doubtful.sort_unstable();
        self.doubtful.dedup();
        while let Some(cut) = self.doubtful.pop() {
            self.recount(cut);
        }
        let at = self.ratios.best(|cut| self.totals[cut as usize].ratio())?;
        let Totals { gradient, weight, .. } = self.totals[at as usize];
        let gradient = to_float(gradient);
        Some(TreeCut { gradient: -gradient.abs(), boundary: weight, at, is_complement: gradient > 0.0 })
    }

    #[inline]
    pub fn holds(&self, cut: TreeCut, node: u32) -> bool {
        let is_inside =
            if cut.at == self.free_cut() { self.is_free_member.contains(node) } else { cut.at == node };
        is_inside != cut.is_complement
    }

    /// The nodes of `cut`, or those of its complement.
    pub fn listed_side(&self, cut: TreeCut) -> Vec<u32> {
        if cut.at == self.free_cut() { self.free_members.clone() } else { vec![cut.at] }
    }

    pub fn crossing(&mut self, cut: TreeCut) -> Vec<u32> {
        self.crossing_at(cut.at)
    }

    /// The edges that cross `cut`, in order.
    fn crossing_at(&mut self, cut: u32) -> Vec<u32> {
        if cut != self.free_cut() {
            let mut edges: Vec<u32> = self.graph.edges_at(cut).map(|edge| edge.id).collect();
            self.work += edges.len() as u64;
            edges.sort_unstable();
            return edges;
        }
        let mut edges = std::mem::take(&mut self.free_edges);
        self.work += edges.len() as u64;
        edges.retain(|&edge| self.graph.contains(edge) && self.crosses_free_cut(self.graph.ends(edge)));
        edges.sort_unstable();
        edges.dedup();
        self.free_edges = edges.clone();
        edges
    }

    /// Adds `step` to the potentials of `cut`, and returns the edges whose weight times the change of
    /// their gap may have reached `threshold`. The caller restarts or reweighs those.
    ///
    /// An edge is checked whenever a cut that it crosses has moved by that cut's share of the
    /// threshold, and reported if it has drifted by half the threshold. The shares add up to less
    /// than the other half, so no edge is missed.
    pub fn toggle(&mut self, cut: TreeCut, step: f64, threshold: f64) -> Vec<u32> {
        if cut.is_complement {
            self.shift += step;
        }
        let limit = UNCHECKED_SHARE * threshold / self.totals[cut.at as usize].heaviest;
        let mut edges = std::mem::take(&mut self.unchecked);
        self.work += edges.len() as u64;
        if self.shifts[cut.at as usize].raise(if cut.is_complement { -step } else { step }, limit) {
            edges.extend(self.recount(cut.at));
        }
        edges.sort_unstable();
        edges.dedup();
        edges.retain(|&edge| {
            self.graph.contains(edge)
                && 2.0 * self.graph.weight(edge) * (self.gap(edge) - self.reference(edge)).abs() >= threshold
        });
        edges
    }
}
