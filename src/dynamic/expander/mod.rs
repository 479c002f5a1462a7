//! Expander decomposition (Definition 17): finding, certifying and pruning clusters.

mod clustering;
mod partition;
mod piece;
mod pruning;
mod spectrum;
mod sweep;

pub(super) use self::clustering::Clustering;
pub(super) use self::partition::Quality;
pub(crate) use self::partition::cluster_labels;
pub(crate) use self::piece::Piece;
pub(crate) use self::spectrum::{Laplacian, Operator};
use super::bins::Bins;
use super::{EdgeKey, Keys, Multigraph, Work, checks};
use crate::error::Error;
use crate::graph::{Edge, check_count};
use crate::random::Random;

/// The gap asked of a new cluster, over φ. Pruning can promise a fifth of the gap, which is φ/4.
const GAP_PER_PHI: f64 = 1.25;

const BOUNDARY: u32 = 0;

/// A φ-expander decomposition with slack 4 of an undirected multigraph, under insertions and
/// deletions (Definition 17 and Theorem 18 of the paper).
///
/// The nodes are split into clusters, and no cluster ever has a cut of conductance below φ/4. A new
/// cluster has a spectral gap of 1.25 φ, or is too small to have a sparser cut than that; a
/// randomised test of the gap errs about once in 10⁵ clusters near that bound. Pruning by local flow then
/// keeps up with the updates. Once φ(m + n)/2 edges have joined the boundary, everything is decomposed afresh.
/// Each layer of a [`Sparsifier`](super::Sparsifier) is the same structure, with weights.
///
/// Where the graph is no expander, the share of edges cut follows √φ; the
/// [guide](crate::guide::performance) has figures.
///
/// # Example
///
/// ```
/// use petgraph_balanced_flow::dynamic::ExpanderDecomposition;
///
/// // Two cliques of five nodes, and one edge between them.
/// let clique = |first: usize| (first..first + 5).flat_map(move |u| (first..u).map(move |v| (u, v)));
/// let mut clusters = ExpanderDecomposition::from_edges(10, clique(0).chain(clique(5)), 0.2)?;
/// let bridge = clusters.insert_edge(4, 5)?;
/// assert_eq!(clusters.cluster(0)?, clusters.cluster(4)?);
/// assert_ne!(clusters.cluster(4)?, clusters.cluster(5)?);
/// assert!(clusters.boundary().eq([bridge]));
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ExpanderDecomposition {
    graph: Multigraph,
    keys: Keys,
    phi: f64,
    clustering: Clustering,
    boundary: Bins,
    /// The edge count at the last rebuild, and how many edges have joined the boundary since.
    built_edges: usize,
    joined: usize,
    random: Random,
    work: Work,
}

impl ExpanderDecomposition {
    /// Starts without edges. `phi` lies strictly between 0 and 1; up to 0.3 is useful.
    pub fn new(node_count: usize, phi: f64) -> Result<Self, Error> {
        Self::from_edges(node_count, [], phi)
    }

    /// Starts with `edges`, whose keys count up from 0. This is faster than inserting them.
    pub fn from_edges(
        node_count: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
        phi: f64,
    ) -> Result<Self, Error> {
        check_count(node_count, "nodes")?;
        if !(1e-30..1.0).contains(&phi) {
            return Err(Error::invalid("phi", phi, "at least 1e-30 and below 1"));
        }
        let ends =
            edges.into_iter().map(|(u, v)| checks::ends(u, v, node_count)).collect::<Result<Vec<_>, _>>()?;
        check_count(ends.len(), "edges")?;
        let weights = vec![1.0; ends.len()];
        let (graph, mut random) = (Multigraph::new(node_count, ends, weights), Random::new(0));
        let (keys, mut boundary, mut work) = Default::default();
        let clustering = decompose(&graph, phi, &mut boundary, &mut random, &mut work);
        Ok(Self {
            built_edges: graph.edge_count(),
            graph,
            keys,
            phi,
            clustering,
            boundary,
            joined: 0,
            random,
            work,
        })
    }

    /// Inserts an edge. A self-loop is accepted and has no effect.
    pub fn insert_edge(&mut self, u: usize, v: usize) -> Result<EdgeKey, Error> {
        let ends = checks::ends(u, v, self.graph.node_count())?;
        check_count(self.graph.edge_count() + 1, "edges")?;
        let id = self.graph.add_edge(ends, 1.0);
        if self.clustering.separates(ends) {
            self.join_boundary(id);
        } else {
            self.clustering.note_change(Edge { id, ends, weight: 0.0 }, 1.0);
        }
        self.settle();
        Ok(self.keys.of(id))
    }

    /// Deletes an edge, and prunes its cluster if need be.
    pub fn delete_edge(&mut self, edge: EdgeKey) -> Result<(), Error> {
        let old = self.graph.set_weight(self.keys.index(edge, |edge| self.graph.contains(edge))?, 0.0);
        self.keys.retire(old.id);
        match self.boundary.remove(old.id) {
            Some(_) => self.work.recourse += 1,
            None => self.clustering.note_change(old, 0.0),
        }
        self.settle();
        Ok(())
    }

    fn join_boundary(&mut self, edge: u32) {
        self.boundary.put(edge, BOUNDARY);
        self.joined += 1;
        self.work.recourse += 1;
    }

    fn settle(&mut self) {
        self.work.edges_touched += 1;
        for edge in self.clustering.repair(&self.graph, |_| true, &mut self.work) {
            if self.clustering.separates(self.graph.ends(edge)) {
                self.join_boundary(edge);
            }
        }
        let has_grown = self.joined as f64 > self.phi * self.graph.size() as f64 / 2.0;
        if has_grown || 2 * self.graph.edge_count() < self.built_edges {
            self.work.rebuilds += 1;
            self.clustering =
                decompose(&self.graph, self.phi, &mut self.boundary, &mut self.random, &mut self.work);
            (self.built_edges, self.joined) = (self.graph.edge_count(), 0);
        }
    }

    /// The keys of the edges present.
    pub fn edges(&self) -> impl Iterator<Item = EdgeKey> {
        self.graph.ids().map(|edge| self.keys.of(edge))
    }

    /// The number of the cluster that holds `node`: its position in [`clusters`](Self::clusters).
    /// Any update may renumber the clusters.
    pub fn cluster(&self, node: usize) -> Result<usize, Error> {
        Ok(self.clustering.of(checks::node(node, self.graph.node_count())?) as usize)
    }

    /// The nodes of each cluster.
    pub fn clusters(&self) -> impl Iterator<Item = Vec<usize>> {
        let members = (0..self.clustering.count() as u32).map(|cluster| self.clustering.members(cluster));
        members
            .filter(|nodes| !nodes.is_empty())
            .map(|nodes| nodes.iter().map(|&node| node as usize).collect())
    }

    /// The edges between clusters, ∂P in the paper.
    pub fn boundary(&self) -> impl Iterator<Item = EdgeKey> {
        self.boundary.ids(BOUNDARY).iter().map(|&edge| self.keys.of(edge))
    }

    /// The work done so far.
    pub fn work(&self) -> Work {
        self.work
    }
}

/// Replaces the `boundary` by that of the new clusters.
fn decompose(
    graph: &Multigraph,
    phi: f64,
    boundary: &mut Bins,
    random: &mut Random,
    work: &mut Work,
) -> Clustering {
    let quality = Quality { gap: GAP_PER_PHI * phi, may_sketch: false };
    let (clustering, cut) = Clustering::new(graph, &graph.links(), quality, phi / 4.0, random.fork(), work);
    // Emptying the old bins costs nothing for the ids of deleted edges.
    boundary.take_from(BOUNDARY);
    cut.into_iter().for_each(|edge| boundary.put(edge, BOUNDARY));
    clustering
}
