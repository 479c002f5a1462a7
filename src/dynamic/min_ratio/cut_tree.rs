//! A graph with a [`Family`] of cuts, whose ratios and potentials follow every update.
//!
//! An update costs the height of the hierarchy. Every ratio is exact however old the hierarchy is; age
//! only makes it likelier to lack the best cut.

use super::family::Family;
use super::fixed::to_float;
use super::hierarchy::Hierarchy;
use super::maximum::Maximum;
use super::potentials::Potentials;
use crate::dynamic::multigraph::put;
use crate::dynamic::{Degrees, Multigraph, Work};
use crate::graph::{Edge, Ends};
use crate::number::Wide;
use crate::random::Random;

/// A sum of weights that has fallen to this share of its peak may be mostly rounding error.
const TRUSTED_SHARE: f64 = 1e-6;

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
    family: Family,
    totals: Vec<Totals>,
    ratios: Maximum,
    /// Cuts whose weight has to be summed afresh.
    doubtful: Vec<u32>,
    potentials: Potentials,
    /// Added to every potential. Raising a complement raises this and lowers the set.
    shift: f64,
    /// Each edge's gap when it was inserted or last reweighed.
    references: Vec<f64>,
    /// Edges of cuts that are gone, which the next toggle has to check.
    unchecked: Vec<u32>,
    work: Work,
}

impl CutTree {
    /// Its candidates are single nodes, until it is [rebuilt](Self::rebuild). `degrees` are those of `graph`, and
    /// `references` has the gap of each edge.
    pub fn new(
        graph: Multigraph,
        degrees: &Degrees,
        gradient: &[Wide],
        potentials: &[f64],
        references: Vec<f64>,
    ) -> Self {
        Self { references, ..Self::of_hierarchy(graph, Hierarchy::flat(degrees), gradient, potentials) }
    }

    fn of_hierarchy(graph: Multigraph, hierarchy: Hierarchy, gradient: &[Wide], potentials: &[f64]) -> Self {
        let (mut totals, mut ratios) =
            (vec![Totals::default(); hierarchy.nodes.len() + 1], Maximum::new(hierarchy.nodes.len() + 1));
        for (at, node) in hierarchy.nodes.iter().enumerate() {
            let gradient = gradient.get(at).copied().unwrap_or(totals[at].gradient);
            // The whole weight is a valid bound on each edge, and the first check tightens it.
            totals[at] = Totals {
                gradient,
                weight: node.weight,
                count: node.count,
                heaviest: node.weight,
                peak: node.weight,
            };
            if let Some(parent) = totals.get_mut(node.parent as usize) {
                parent.gradient += gradient;
            }
            ratios.mark(at as u32);
        }
        let family = Family::new(hierarchy);
        let potentials = Potentials::new(potentials, &family);
        let (doubtful, references, unchecked, work) = Default::default();
        Self { graph, family, totals, ratios, doubtful, potentials, shift: 0.0, references, unchecked, work }
    }

    /// The same graph, gradient and potentials under a new hierarchy.
    pub fn rebuild(&mut self, random: &mut Random) {
        let nodes = 0..self.graph.node_count() as u32;
        let gradient: Vec<Wide> = self.gradients().collect();
        let potentials: Vec<f64> = nodes.map(|node| self.potentials.of(&self.family, node)).collect();
        let (links, graph) = (self.graph.links(), self.take_graph());
        let mut work = self.work + Work { rebuilds: 1, ..Work::default() };
        let edges = graph.edges(links.iter().copied());
        let hierarchy = Hierarchy::new(graph.node_count(), edges, random, &mut work.edges_touched);
        let unchecked =
            if self.potentials.has_unchecked_moves() { links } else { std::mem::take(&mut self.unchecked) };
        *self = Self {
            shift: self.shift,
            references: std::mem::take(&mut self.references),
            unchecked,
            work,
            ..Self::of_hierarchy(graph, hierarchy, &gradient, &potentials)
        };
    }

    /// Only [`Self::work`] may be asked afterwards.
    pub fn take_graph(&mut self) -> Multigraph {
        std::mem::replace(&mut self.graph, Multigraph::empty(0))
    }

    #[inline]
    pub fn graph(&self) -> &Multigraph {
        &self.graph
    }

    pub fn work(&self) -> Work {
        self.work
    }

    pub fn gradient(&self, node: u32) -> Wide {
        self.totals[node as usize].gradient
    }

    pub fn gradients(&self) -> impl Iterator<Item = Wide> + Clone {
        self.totals[..self.graph.node_count()].iter().map(|totals| totals.gradient)
    }

    pub fn potential(&self, node: u32) -> f64 {
        self.shift + self.potentials.of(&self.family, node)
    }

    /// The potential at the head of `edge` less that at its tail.
    #[inline]
    pub fn gap(&mut self, edge: u32) -> f64 {
        self.gap_between(self.graph.ends(edge))
    }

    #[inline]
    pub fn gap_between(&mut self, ends: Ends) -> f64 {
        self.potentials.gap(&self.family, ends)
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
        self.family.note_insertion(edge);
        self.account(edge, weight, Wide::ZERO);
        self.restart(edge.id);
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
        for (cut, has_tail) in self.family.between(old.ends) {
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
            self.work.edges_touched += 1;
        }
    }

    /// Makes `members` a candidate, in place of the last set given.
    pub fn set_free_cut(&mut self, members: Vec<u32>) {
        let cut = self.family.free_cut();
        if self.potentials.dissolve_free_cut(&self.family) {
            self.unchecked.extend(self.family.crossing(&self.graph, cut, &mut self.work.edges_touched));
        }
        self.totals[cut as usize].gradient =
            members.iter().fold(Wide::ZERO, |sum, &node| sum + self.gradient(node));
        self.family.set_free_cut(members, self.graph.node_count());
        self.recount(cut);
    }

    /// Sums the boundary of `cut` afresh, and returns its edges.
    fn recount(&mut self, cut: u32) -> Vec<u32> {
        let edges = self.family.crossing(&self.graph, cut, &mut self.work.edges_touched);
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
        self.family.holds(cut.at, node) != cut.is_complement
    }

    pub fn crossing(&mut self, cut: TreeCut) -> Vec<u32> {
        self.family.crossing(&self.graph, cut.at, &mut self.work.edges_touched)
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
        let limit = self.family.share(cut.at) * threshold / self.totals[cut.at as usize].heaviest;
        let mut edges = std::mem::take(&mut self.unchecked);
        self.work.edges_touched += edges.len() as u64;
        if self.potentials.raise(cut.at, if cut.is_complement { -step } else { step }, limit) {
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
