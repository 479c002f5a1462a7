//! The min-ratio cut data structure of Definition 7.

mod bulk;
mod cut_tree;
mod family;
mod hierarchy;
mod potentials;
mod ranking;
mod residual;
mod routing;
mod search;

pub(crate) use self::cut_tree::{CutTree, TreeCut};
use self::routing::Routing;
use super::{EdgeKey, Multigraph, Work, checks};
use crate::error::Error;
use crate::graph::{Edge, check_count};
use crate::random::Random;

/// What a change contributes to the next hierarchy, at most. A graph whose gap is about the one asked
/// for takes many times longer to decompose than others.
const WORK_PER_CHANGE: u64 = 128;

/// An approximate minimum-ratio cut of a changing undirected graph, and potentials that move along
/// such cuts (Definition 7 of the paper).
///
/// The *ratio* of a set of nodes is its total gradient over the weight of the edges that leave it.
/// The candidates are the clusters of an expander hierarchy, single nodes, and the complements of
/// both. A flow that routes the gradient proves, up to float rounding, that the best of them is within
/// α = 4 of the true minimum. Where no such flow exists, the set that blocks it becomes a candidate.
/// The bound needs the gradient to sum to zero in each connected component, as the paper's does.
///
/// An update costs the height of the hierarchy. The next [`best_cut`](Self::best_cut) or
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
    tree: CutTree,
    routing: Routing,
    threshold: f64,
    /// How many edges have changed since the hierarchy was built, and the edges that building it touched.
    changes: u64,
    build_work: u64,
    random: Random,
    routing_work: u64,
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
        let (node_count, mut random) = (potentials.len(), Random::new(0));
        let tree = CutTree::new(
            Multigraph::empty(node_count),
            &[],
            &[],
            &vec![0.0; node_count],
            potentials,
            &mut random,
        );
        Ok(Self {
            tree,
            routing: Routing::new(node_count),
            threshold,
            changes: 0,
            build_work: 0,
            random,
            routing_work: 0,
        })
    }

    /// Inserts an edge. Its weight is from 1e-30 to 1e30. A self-loop is accepted and has no effect.
    pub fn insert_edge(&mut self, u: usize, v: usize, weight: f64) -> Result<EdgeKey, Error> {
        let (ends, weight) = (checks::ends(u, v, self.node_count())?, checks::positive("weight", weight)?);
        check_count(self.tree.graph().edge_count() + 1, "edges")?;
        let id = self.tree.insert(ends, weight);
        self.note_change(Edge { id, ends, weight: 0.0 }, weight);
        Ok(EdgeKey(id))
    }

    /// Deletes an edge.
    pub fn delete_edge(&mut self, edge: EdgeKey) -> Result<(), Error> {
        let old = self.tree.reweigh(checks::edge(edge, self.tree.graph())?, 0.0, 0.0);
        self.note_change(old, 0.0);
        Ok(())
    }

    /// Like deleting an edge and inserting it with another weight, but keeps its key.
    pub fn set_weight(&mut self, edge: EdgeKey, weight: f64) -> Result<(), Error> {
        let old = self.tree.reweigh(
            checks::edge(edge, self.tree.graph())?,
            checks::positive("weight", weight)?,
            0.0,
        );
        self.note_change(old, weight);
        Ok(())
    }

    /// Adds `delta` to the gradient at `u` and takes it from that at `v`.
    pub fn update_gradient(&mut self, u: usize, v: usize, delta: f64) -> Result<(), Error> {
        let (ends, delta) = (checks::ends(u, v, self.node_count())?, checks::bounded("delta", delta)?);
        self.tree.transfer(ends, delta);
        self.routing.note_transfer(ends, delta);
        Ok(())
    }

    /// The potential of `node`.
    pub fn potential(&self, node: usize) -> Result<f64, Error> {
        Ok(self.tree.potential(checks::node(node, self.node_count())?))
    }

    /// A cut with at least a quarter of the least ratio, or `None` if no edge joins two nodes.
    pub fn best_cut(&mut self) -> Option<RatioCut> {
        self.proven_cut().map(|TreeCut { gradient, boundary, .. }| RatioCut { gradient, boundary })
    }

    /// The nodes of [`best_cut`](Self::best_cut), in order. This looks at every node.
    pub fn best_cut_nodes(&mut self) -> Vec<usize> {
        let Some(cut) = self.proven_cut() else { return Vec::new() };
        (0..self.node_count()).filter(|&node| self.tree.holds(cut, node as u32)).collect()
    }

    /// Adds `step` to the potential of every node of [`best_cut`](Self::best_cut). Only the first toggle
    /// of a cut visits them.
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
        let reported = self.tree.toggle(cut, step, self.threshold);
        for &edge in &reported {
            self.tree.restart(edge);
        }
        Ok(reported.into_iter().map(EdgeKey).collect())
    }

    /// The work done so far.
    pub fn work(&self) -> Work {
        self.tree.work() + Work { edges_touched: self.routing_work, ..Work::default() }
    }

    fn node_count(&self) -> usize {
        self.tree.graph().node_count()
    }

    fn note_change(&mut self, old: Edge, weight: f64) {
        self.changes += 1;
        self.routing.note_change(self.tree.graph(), old, weight, &mut self.routing_work);
    }

    fn proven_cut(&mut self) -> Option<TreeCut> {
        // So many changes pay for a new hierarchy. The proof does not need one, but searches less with it.
        if 4 * self.changes > self.tree.graph().size() as u64
            && WORK_PER_CHANGE * self.changes > self.build_work
        {
            let before = self.tree.work().edges_touched;
            self.tree.rebuild(&mut self.random);
            self.build_work = self.tree.work().edges_touched - before;
            self.changes = 0;
        }
        let (mut best, mut has_restarted) = (self.tree.best()?, false);
        while best.ratio() < 0.0 {
            let Some(set) = self.routing.better_cut(self.tree.graph(), -best.ratio(), &mut self.routing_work)
            else {
                break;
            };
            self.tree.set_free_cut(set);
            let before = std::mem::replace(&mut best, self.tree.best()?);
            // Only rounding errors in the flow, from gradients long gone, can make it stick at a set
            // that is not much better.
            if best.ratio() > 1.5 * before.ratio() {
                if std::mem::replace(&mut has_restarted, true) {
                    break;
                }
                self.routing.restart(
                    self.tree.graph(),
                    |node| self.tree.gradient(node),
                    &mut self.routing_work,
                );
            }
        }
        Some(best)
    }
}
