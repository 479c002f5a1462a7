//! The min-ratio cut data structure of Definition 7.

mod bulk;
mod cut_tree;
mod fixed;
mod maximum;
mod proven;
mod residual;
mod search;

pub(crate) use self::cut_tree::{CutTree, TreeCut};
use self::fixed::to_float;
pub(crate) use self::fixed::{LARGEST_SUM, UNIT, to_fixed};
pub(crate) use self::proven::{Limits, ProvenCuts, UNROUTED_SHARE};
use super::{EdgeKey, Keys, Multigraph, Work, checks};
use crate::error::Error;
use crate::graph::check_count;
use crate::number::Wide;
use crate::progress::Monitor;

/// The [`Limits`] of the flow, in multiples of the best ratio known; and the most that an edge carries before it has
/// to give flow back. Without the gap between the last two, each small fall of the best ratio would undo some flow.
const IN_BULK: f64 = 2.0;
const LOCALLY: f64 = 2.8;
const TOLERATED: f64 = 3.9;

/// An approximate minimum-ratio cut of a changing undirected graph, and potentials that move along
/// such cuts (Definition 7 of the paper).
///
/// The *ratio* of a set of nodes is its total gradient over the weight of the edges that leave it.
/// The candidates are single nodes, one further set, and their complements. A flow that routes the
/// gradient proves that the best of them is within α = 4 of the true minimum. Where no such flow
/// exists, the set that blocks it becomes the further candidate. [`DynamicBalance`](crate::DynamicBalance)
/// runs on the same structure.
/// The bound needs the gradient to sum to zero in each connected component, as the paper's does.
///
/// Gradients are summed exactly, as multiples of 2⁻¹⁴⁰, which is about 7 · 10⁻⁴³. A `delta` of 10⁻²⁶ or more loses
/// nothing to that, and a smaller one is rounded towards zero. So α holds for all weights and gradients from 10⁻³⁰ to
/// 10³⁰, in any mixture.
///
/// An update takes amortised constant time. The next [`best_cut`](Self::best_cut) or
/// [`toggle_cut`](Self::toggle_cut) repairs the flow, by a search between the nodes that the update has
/// left out of balance. That is short for a change to an edge or between its ends, and may cross the
/// graph for a gradient between distant nodes.
///
/// # Example
///
/// ```
/// use petgraph_balanced_flow::dynamic::MinRatioCut;
///
/// // Two triangles with a light edge between them, and a gradient from one to the other.
/// let mut structure = MinRatioCut::new(6, 0.1)?;
/// for (u, v) in [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)] {
///     structure.insert_edge(u, v, 4.0)?;
/// }
/// let bridge = structure.insert_edge(2, 3, 0.5)?;
/// structure.update_gradient(0, 5, 1.0)?;
///
/// assert_eq!(structure.best_cut().map(|cut| cut.ratio()), Some(-2.0));
/// assert_eq!(structure.best_cut_nodes(), [3, 4, 5]);
/// assert_eq!(structure.toggle_cut(1.0)?, [bridge]);
/// assert_eq!((structure.potential(2)?, structure.potential(3)?), (0.0, 1.0));
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MinRatioCut {
    cuts: ProvenCuts,
    keys: Keys,
    threshold: f64,
    /// The sum of the absolute values of all gradients.
    total_gradient: Wide,
}

/// The cut that a [`MinRatioCut`] holds to be best: the pair (g, u) of Definition 7.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RatioCut {
    /// The total gradient of its nodes; never positive.
    pub gradient: f64,
    /// The weight of the edges that leave it; always positive.
    pub boundary: f64,
}

impl RatioCut {
    /// `gradient / boundary`.
    pub fn ratio(&self) -> f64 {
        self.gradient / self.boundary
    }
}

impl MinRatioCut {
    /// Starts without edges, with all gradients and potentials 0. `threshold` is the paper's ε; see
    /// [`toggle_cut`](Self::toggle_cut).
    pub fn new(node_count: usize, threshold: f64) -> Result<Self, Error> {
        check_count(node_count, "nodes")?;
        Self::with_potentials(&vec![0.0; node_count], threshold)
    }

    /// Like [`new`](Self::new), with one node for each of the given potentials.
    pub fn with_potentials(potentials: &[f64], threshold: f64) -> Result<Self, Error> {
        check_count(potentials.len(), "nodes")?;
        potentials.iter().try_for_each(|&potential| checks::bounded("potential", potential).map(drop))?;
        let threshold = checks::positive("threshold", threshold)?;
        let (node_count, gradient) = (potentials.len(), vec![Wide::ZERO; potentials.len()]);
        let tree = CutTree::new(Multigraph::empty(node_count), &gradient, potentials, Vec::new());
        let cuts = ProvenCuts::new(tree);
        Ok(Self { cuts, keys: Keys::default(), threshold, total_gradient: Wide::ZERO })
    }

    /// Inserts an edge. Its weight is from 1e-30 to 1e30. A self-loop is accepted and has no effect.
    pub fn insert_edge(&mut self, u: usize, v: usize, weight: f64) -> Result<EdgeKey, Error> {
        let (ends, weight) = (checks::ends(u, v, self.node_count())?, checks::positive("weight", weight)?);
        check_count(self.cuts.graph().edge_count() + 1, "edges")?;
        Ok(self.keys.of(self.cuts.insert(ends, weight)))
    }

    /// Deletes an edge.
    pub fn delete_edge(&mut self, edge: EdgeKey) -> Result<(), Error> {
        let edge = self.index(edge)?;
        self.cuts.reweigh(edge, 0.0, Wide::ZERO, None);
        self.keys.retire(edge);
        Ok(())
    }

    /// Like deleting an edge and inserting it with another weight, but keeps its key.
    pub fn set_weight(&mut self, edge: EdgeKey, weight: f64) -> Result<(), Error> {
        let (edge, weight) = (self.index(edge)?, checks::positive("weight", weight)?);
        self.cuts.reweigh(edge, weight, Wide::ZERO, None);
        Ok(())
    }

    /// Adds `delta` to the gradient at `u` and takes it from that at `v`. It is from -1e30 to 1e30, and the absolute values of all
    /// gradients may add up to 1e33.
    pub fn update_gradient(&mut self, u: usize, v: usize, delta: f64) -> Result<(), Error> {
        let (ends, delta) = (checks::ends(u, v, self.node_count())?, checks::bounded("delta", delta)?);
        let delta = if ends.is_loop() { Wide::ZERO } else { to_fixed(delta) };
        let growth = |node: u32, change: Wide| {
            let (old, new) = (self.cuts.tree.gradient(node), self.cuts.tree.gradient(node) + change);
            new.abs() - old.abs()
        };
        let total = self.total_gradient + growth(ends.tail, delta) + growth(ends.head, -delta);
        if total > to_fixed(LARGEST_SUM) {
            return Err(Error::invalid("the size of all gradients", to_float(total), "at most 1e33"));
        }
        self.total_gradient = total;
        self.cuts.transfer(ends, delta);
        Ok(())
    }

    /// The potential of `node`.
    pub fn potential(&self, node: usize) -> Result<f64, Error> {
        Ok(self.cuts.tree.potential(checks::node(node, self.node_count())?))
    }

    /// A cut with at least a quarter of the least ratio, or `None` if no edge joins two nodes.
    pub fn best_cut(&mut self) -> Option<RatioCut> {
        self.proven_cut().map(|TreeCut { gradient, boundary, .. }| RatioCut { gradient, boundary })
    }

    /// The nodes of [`best_cut`](Self::best_cut), in order. This looks at every node.
    pub fn best_cut_nodes(&mut self) -> Vec<usize> {
        let Some(cut) = self.proven_cut() else { return Vec::new() };
        (0..self.node_count()).filter(|&node| self.cuts.tree.holds(cut, node as u32)).collect()
    }

    /// Adds `step` to the potential of every node of [`best_cut`](Self::best_cut). It does not visit them.
    ///
    /// Returns every edge whose weight times the difference of its ends' potentials has changed by
    /// the threshold or more since it was inserted, reweighed or last returned. It may return
    /// others, but none that has changed by less than half of that.
    ///
    /// `step` is from 1e-30 to 1e30; unlike in the paper it may exceed 1/u. It is an error if there is no cut.
    pub fn toggle_cut(&mut self, step: f64) -> Result<Vec<EdgeKey>, Error> {
        let step = checks::positive("step", step)?;
        let cut = self
            .proven_cut()
            .ok_or_else(|| Error::invalid("the number of cuts", 0, "positive for a toggle"))?;
        let reported = self.cuts.tree.toggle(cut, step, self.threshold);
        for &edge in &reported {
            self.cuts.tree.restart(edge);
        }
        Ok(reported.into_iter().map(|edge| self.keys.of(edge)).collect())
    }

    /// The work done so far.
    pub fn work(&self) -> Work {
        self.cuts.work()
    }

    fn index(&self, key: EdgeKey) -> Result<u32, Error> {
        self.keys.index(key, |edge| self.cuts.graph().contains(edge))
    }

    fn node_count(&self) -> usize {
        self.cuts.graph().node_count()
    }

    fn proven_cut(&mut self) -> Option<TreeCut> {
        let mut best = self.cuts.tree.best()?;
        while best.ratio() < 0.0 {
            let size = -best.ratio();
            let limits = Limits { in_bulk: IN_BULK * size, locally: LOCALLY * size };
            self.cuts.relieve(TOLERATED * size, limits.locally);
            let better =
                self.cuts.cut_beyond(limits, &mut Monitor::default()).expect("nothing can cancel it");
            match better {
                Some(better) if better.ratio() < 1.5 * best.ratio() => best = better,
                // Only a gradient of a few times 2⁻¹⁴⁰ can block the flow in a set that is not much better.
                Some(better) => return Some(better),
                None => break,
            }
        }
        Some(best)
    }
}
