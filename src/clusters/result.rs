//! Sparse cuts and strong clusters as the user sees them.

use super::run::Run;
use super::search::{self, Region};
use crate::balance::Balancer;
use crate::error::Error;
use crate::graph::{Catalog, Ends, InputGraph, Snapshot};

/// A cut of one strongly connected component that little weight crosses one way; see
/// [`sparse_cut`](crate::BalancingPotentials::sparse_cut). It owns its data.
#[derive(Clone, derive_more::Debug)]
#[debug("SparseCut {{ conductance: {conductance}, .. }}")]
pub struct SparseCut<N, E> {
    catalog: Catalog<N, E>,
    /// By node: 0 for the side that the edges enter, and `None` outside the component.
    sides: Vec<Option<usize>>,
    edges: Vec<u32>,
    conductance: f64,
}

/// Clusters in an order that few edges run against; see [`strong_clusters`](crate::BalancingPotentials::strong_clusters).
/// It owns its data.
#[derive(Clone, derive_more::Debug)]
#[debug("StrongClusters {{ cluster_count: {}, .. }}", conductances.len())]
pub struct StrongClusters<N, E> {
    catalog: Catalog<N, E>,
    clusters: Vec<Option<usize>>,
    back_edges: Vec<u32>,
    conductances: Vec<f64>,
}

impl<G: InputGraph> Balancer<'_, G> {
    /// [`sparse_cut`](crate::BalancingPotentials::sparse_cut) by the base weights, with at least this `share` of the volume on each side.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] unless `share` is from 0 to 0.5, or if no sweep finds so even a cut; one always does up to 0.25.
    /// [`Error::WeightRange`] if the weights span over 10²⁰⁰. [`Error::InvalidWeight`], [`Error::EdgeToAbsentNode`],
    /// [`Error::TooLarge`] and [`Error::Cancelled`].
    pub fn sparse_cut(mut self, share: f64) -> Result<Option<SparseCut<G::NodeId, G::EdgeId>>, Error> {
        if !(0.0..=0.5).contains(&share) {
            return Err(Error::invalid("share", share, "from 0 to 0.5"));
        }
        let Snapshot { catalog, ends, values } = self.read()?;
        let whole = Region::whole(catalog.node_bound(), &ends, &values, catalog.directed)?;
        let run = &mut Run::start(self.seed, self.monitor)?;
        let Some((nodes, cut)) = search::sparse_cut(&whole, share, run)? else { return Ok(None) };
        let mut sides = vec![None; catalog.node_bound()];
        for (&node, &is_first) in nodes.iter().zip(&cut.is_first) {
            sides[node as usize] = Some(usize::from(!is_first));
        }
        let edges = back_edges(&ends, &values, &sides, catalog.directed);
        Ok(Some(SparseCut { catalog, sides, edges, conductance: cut.conductance() }))
    }

    /// [`strong_clusters`](crate::BalancingPotentials::strong_clusters) by the base weights.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] unless `phi` is from 0 to 1, and the other errors of [`sparse_cut`](Self::sparse_cut).
    pub fn strong_clusters(mut self, phi: f64) -> Result<StrongClusters<G::NodeId, G::EdgeId>, Error> {
        if !(0.0..=1.0).contains(&phi) {
            return Err(Error::invalid("phi", phi, "from 0 to 1"));
        }
        let Snapshot { catalog, ends, values } = self.read()?;
        let whole = Region::whole(catalog.node_bound(), &ends, &values, catalog.directed)?;
        let run = &mut Run::start(self.seed, self.monitor)?;
        let (mut clusters, mut conductances) = (vec![None; catalog.node_bound()], Vec::new());
        let found = search::strong_clusters(&whole, phi, run)?;
        // A hole in the graph's indices is a cluster of its own.
        for (nodes, conductance) in found.into_iter().filter(|(nodes, _)| catalog.node_at(nodes[0]).is_some())
        {
            nodes.iter().for_each(|&node| clusters[node as usize] = Some(conductances.len()));
            conductances.push(conductance);
        }
        let back_edges = back_edges(&ends, &values, &clusters, catalog.directed);
        Ok(StrongClusters { catalog, clusters, back_edges, conductances })
    }
}

/// Those of positive weight that lead to a lower place.
fn back_edges(ends: &[Ends], weights: &[f64], places: &[Option<usize>], directed: bool) -> Vec<u32> {
    let is_back = |ends: Ends| {
        let places = places[ends.tail as usize].zip(places[ends.head as usize]);
        places.is_some_and(|(tail, head)| head < tail || !directed && head > tail)
    };
    (0..ends.len() as u32)
        .filter(|&edge| weights[edge as usize] > 0.0 && is_back(ends[edge as usize]))
        .collect()
}

impl<N: Copy, E: Copy> SparseCut<N, E> {
    /// The weight of [`edges`](Self::edges) over the lesser volume of the two sides.
    pub fn conductance(&self) -> f64 {
        self.conductance
    }

    /// The edges that cross in the lighter direction. They leave the side that the cut [`contains`](Self::contains).
    pub fn edges(&self) -> impl ExactSizeIterator<Item = E> {
        self.edges.iter().map(|&edge| self.catalog.edge(edge))
    }

    /// Whether `node` is on the side that the [`edges`](Self::edges) leave.
    pub fn contains(&self, node: N) -> bool
    where
        N: Ord,
    {
        self.catalog.node_index(node).is_some_and(|index| self.sides[index as usize] == Some(1))
    }

    /// Every node of the component that is cut, and whether the cut [`contains`](Self::contains) it.
    pub fn sides(&self) -> impl Iterator<Item = (N, bool)> {
        self.catalog.nodes().filter_map(|(index, node)| Some((node, self.sides[index as usize]? == 1)))
    }
}

impl<N: Copy, E: Copy> StrongClusters<N, E> {
    /// The cluster of `node`, from 0, or `None` for a node that the graph lacked.
    pub fn cluster(&self, node: N) -> Option<usize>
    where
        N: Ord,
    {
        self.clusters[self.catalog.node_index(node)? as usize]
    }

    /// Every node with its cluster.
    pub fn clusters(&self) -> impl Iterator<Item = (N, usize)> {
        self.catalog.nodes().filter_map(|(index, node)| Some((node, self.clusters[index as usize]?)))
    }

    /// The number of clusters.
    pub fn cluster_count(&self) -> usize {
        self.conductances.len()
    }

    /// The edges of positive weight that lead to a lower cluster. Without them, the clusters are the strongly connected components.
    pub fn back_edges(&self) -> impl ExactSizeIterator<Item = E> {
        self.back_edges.iter().map(|&edge| self.catalog.edge(edge))
    }

    /// A lower bound on the conductance of every cut of a `cluster`, by the edges within it. It is infinite for a single node,
    /// and 0 if there is no such cluster. It may be below φ. The test of the spectral gap errs with a chance of about 10⁻⁵.
    pub fn proven_conductance(&self, cluster: usize) -> f64 {
        self.conductances.get(cluster).copied().unwrap_or(0.0)
    }
}
