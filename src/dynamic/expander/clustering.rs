//! An expander decomposition of some edges of a [`Multigraph`], kept up as the graph changes.
//!
//! A change inside a cluster is paid for by [pruning](super::pruning). Clusters only ever split; the
//! owner keeps the edges between them, and starts afresh when those are too many.

use std::ops::Range;

use super::partition::{Partition, Quality};
use super::pruning::Certificate;
use crate::dynamic::Work;
use crate::dynamic::multigraph::{Degrees, Multigraph};
use crate::graph::{Edge, Ends};
use crate::random::Random;

/// Decomposing a cluster touches each of its edges at least about this often.
const PASSES_TO_DECOMPOSE: u64 = 16;

#[derive(Clone, Debug, Default)]
struct Cluster {
    /// Its part of `Clustering::order`.
    members: Range<u32>,
    /// Twice its edge count when it was decomposed.
    arc_count: u64,
    /// The mass that its nodes can hold, and that which changes have put on them.
    limit: f64,
    strain: f64,
    routing_work: u64,
}

impl Cluster {
    /// Whether decomposing it again is now cheaper than pruning, or the only way.
    fn is_worn_out(&self) -> bool {
        self.strain > self.limit / 2.0 || 2 * self.routing_work > PASSES_TO_DECOMPOSE * self.arc_count
    }
}

#[derive(Clone, Debug)]
pub(in crate::dynamic) struct Clustering {
    quality: Quality,
    pub cluster_of: Vec<u32>,
    clusters: Vec<Cluster>,
    /// The nodes, cluster by cluster, and each node's place among them.
    order: Vec<u32>,
    place: Vec<u32>,
    /// By node, its degree inside its cluster when that was decomposed, times the lesser of 1 and
    /// twice the conductance. A cut of the cluster then weighed at least half the sum of these on one side.
    strength: Vec<f64>,
    certificate: Certificate,
    random: Random,
}

impl Clustering {
    /// Decomposes the `edges` of `graph`, which are no self-loops. Also returns those between clusters.
    ///
    /// Through all changes, each cut keeps half the conductance proven for its cluster, or `enough` if that is less.
    pub fn new(
        graph: &Multigraph,
        edges: &[u32],
        quality: Quality,
        enough: f64,
        random: Random,
        work: &mut Work,
    ) -> (Self, Vec<u32>) {
        let node_count = graph.node_count();
        let mut clustering = Self {
            quality,
            cluster_of: vec![0; node_count],
            clusters: vec![Cluster { members: 0..node_count as u32, ..Cluster::default() }],
            order: (0..node_count as u32).collect(),
            place: (0..node_count as u32).collect(),
            strength: vec![0.0; node_count],
            certificate: Certificate::new(node_count, quality.gap, enough),
            random,
        };
        let cut = clustering.decompose(0, graph.edges(edges.iter().copied()), work);
        (clustering, cut.into_iter().map(|edge| edge.id).collect())
    }

    #[inline]
    pub fn of(&self, node: u32) -> u32 {
        self.cluster_of[node as usize]
    }

    #[inline]
    pub fn separates(&self, ends: Ends) -> bool {
        self.of(ends.tail) != self.of(ends.head)
    }

    pub fn is_alone(&self, node: u32) -> bool {
        self.members(self.of(node)).len() == 1
    }

    pub fn count(&self) -> usize {
        self.clusters.len()
    }

    pub fn members(&self, cluster: u32) -> &[u32] {
        let Range { start, end } = self.clusters[cluster as usize].members;
        &self.order[start as usize..end as usize]
    }

    /// For an edge inside a cluster, its weight over the strength of its weaker end, up to 1. The
    /// edges of a cut with k nodes of like degree on its smaller side have k/2 of it between them.
    #[inline]
    pub fn leverage(&self, edge: Edge) -> f64 {
        let strength = self.strength[edge.ends.tail as usize].min(self.strength[edge.ends.head as usize]);
        (edge.weight / strength).min(1.0)
    }

    /// Notes that `edge`, which is inside a cluster, now has `weight`. Zero stands for absent.
    #[inline]
    pub fn note_change(&mut self, edge: Edge, weight: f64) {
        if !edge.ends.is_loop() {
            self.charge(self.of(edge.ends.tail), edge, weight);
        }
    }

    #[inline]
    fn charge(&mut self, cluster: u32, edge: Edge, weight: f64) {
        let mass = self.certificate.charge(edge, weight);
        // A huge change costs the cluster its two ends at most, and should not wear out all of it.
        let [tail, head] =
            [edge.ends.tail, edge.ends.head].map(|node| mass.min(self.strength[node as usize]));
        self.clusters[cluster as usize].strain += tail + head;
    }

    /// Makes every cluster an expander again, by splitting some. `is_own` tells the edges of this
    /// decomposition from the graph's others. Returns those that are now cut or have a new leverage.
    pub fn repair(
        &mut self,
        graph: &Multigraph,
        is_own: impl Fn(u32) -> bool + Copy,
        work: &mut Work,
    ) -> Vec<u32> {
        let mut affected = Vec::new();
        while let Some(node) = self.certificate.next_overfull() {
            let mut split = self.of(node);
            let cluster = &mut self.clusters[split as usize];
            if !cluster.is_worn_out() {
                let cluster_of = |node: u32| self.cluster_of[node as usize];
                let is_inner =
                    |edge: Edge| cluster_of(edge.ends.tail) == cluster_of(edge.ends.head) && is_own(edge.id);
                let mut touched = 1;
                let stuck = self.certificate.route(graph, node, is_inner, &mut touched);
                cluster.routing_work += touched;
                work.edges_touched += touched;
                let Some(region) = stuck else { continue };
                if region.len() < cluster.members.len() {
                    let from = split;
                    split = self.split_off(from, &region);
                    for edge in self.edges_between(graph, split, from, is_own, work) {
                        self.charge(from, graph.edge(edge), 0.0);
                        affected.push(edge);
                    }
                }
            }
            let inner = self.edges_between(graph, split, split, is_own, work);
            for &edge in &inner {
                self.certificate.forget_flow(edge);
            }
            let start = self.clusters[split as usize].members.start;
            let local =
                |edge: Edge| Edge { ends: edge.ends.map(|node| self.place[node as usize] - start), ..edge };
            let edges: Vec<Edge> = graph.edges(inner.iter().copied()).map(local).collect();
            self.decompose(split, edges.iter().copied(), work);
            affected.extend(inner);
        }
        affected.sort_unstable();
        affected.dedup();
        affected
    }

    /// Makes `region`, a part of cluster `from`, a cluster of its own.
    fn split_off(&mut self, from: u32, region: &[u32]) -> u32 {
        let (pruned, end) = (self.clusters.len() as u32, self.clusters[from as usize].members.end);
        for &node in region {
            let members = &mut self.clusters[from as usize].members;
            members.end -= 1;
            let (place, displaced) = (self.place[node as usize], self.order[members.end as usize]);
            self.order.swap(place as usize, members.end as usize);
            self.place.swap(node as usize, displaced as usize);
            self.cluster_of[node as usize] = pruned;
        }
        self.clusters.push(Cluster { members: end - region.len() as u32..end, ..Cluster::default() });
        pruned
    }

    /// The edges from cluster `near` to cluster `far`, each once, at the cost of those at `near`.
    fn edges_between(
        &self,
        graph: &Multigraph,
        near: u32,
        far: u32,
        is_own: impl Fn(u32) -> bool,
        work: &mut Work,
    ) -> Vec<u32> {
        let mut edges = Vec::new();
        for &node in self.members(near) {
            work.edges_touched += graph.edges_at(node).len() as u64;
            let leads_there = |edge: &Edge| {
                self.of(edge.ends.other(node)) == far && (near != far || edge.ends.tail == node)
            };
            edges.extend(
                graph.edges_at(node).filter(leads_there).map(|edge| edge.id).filter(|&edge| is_own(edge)),
            );
        }
        edges
    }

    /// Splits `cluster` into expanders, of which the largest keeps the number. The ends of its inner
    /// `edges` count from its first member. Returns those that are cut.
    fn decompose(
        &mut self,
        cluster: u32,
        edges: impl Iterator<Item = Edge> + Clone,
        work: &mut Work,
    ) -> Vec<Edge> {
        let nodes = self.members(cluster).to_vec();
        let degrees = Degrees::of(nodes.len(), edges.clone());
        let Partition { label, conductance, inner, cut } =
            Partition::new(edges, &degrees, self.quality, &mut self.random, &mut work.edges_touched);

        let mut sorted: Vec<usize> = (0..nodes.len()).collect();
        sorted.sort_by_key(|&local| label[local]);
        let (mut parts, mut end) = (Vec::new(), self.clusters[cluster as usize].members.start);
        for group in sorted.chunk_by(|&a, &b| label[a] == label[b]) {
            let arc_count: u64 = group.iter().map(|&local| u64::from(inner.count[local])).sum();
            let mean_count = arc_count as f64 / group.len() as f64;
            let mut part =
                Cluster { members: end..end + group.len() as u32, arc_count, ..Cluster::default() };
            let conductance = conductance[label[group[0]] as usize];
            for &local in group {
                let node = nodes[local];
                self.order[end as usize] = node;
                self.place[node as usize] = end;
                self.strength[node as usize] = inner.weight[local] * (2.0 * conductance).min(1.0);
                part.limit += self.certificate.restart(node, inner.weight[local], conductance, mean_count);
                end += 1;
            }
            parts.push(part);
        }
        if let Some(largest) = (0..parts.len()).max_by_key(|&part| parts[part].arc_count) {
            self.clusters[cluster as usize] = parts.swap_remove(largest);
        }
        for part in parts {
            for place in part.members.clone() {
                self.cluster_of[self.order[place as usize] as usize] = self.clusters.len() as u32;
            }
            self.clusters.push(part);
        }
        cut
    }
}
