//! Expander pruning by local flow (Saranurak and Wang, SODA 2019), extended to insertions.
//!
//! A cluster starts with conductance h. When an edge inside it loses weight δ, each end receives mass
//! δ; when one gains δ, each end receives tδ. A node can hold σ times its original volume, and an edge
//! can carry b times its weight. Suppose all mass can be held, and a set S, the side of smaller
//! original volume V, has lost L and gained I, and now has a cut of weight c. Then
//!
//! ```text
//! c + L ≥ hV                 (it was an expander)
//! L + tI ≤ σV + bc           (its mass is held or has left)
//! ```
//!
//! which give (1 + b)c ≥ (h − σ)V + tI. Where mass is stuck, the region that it can reach is pruned.
//!
//! With σ = h − (1 + b)f, every cut keeps the weight fV, and the conductance stays above the lesser of f
//! and t/(1 + b). Here f is h/2, unless the owner needs less.

use crate::dynamic::multigraph::Multigraph;
use crate::graph::{Edge, NONE};

/// b is such that the edges of an average node can carry the mass of this many of them, but at most 1. A larger b leaves
/// less for σ, and a smaller one lets a few deletions prune a node.
const ROUTED_EDGES: f64 = 4.0;
/// It also leaves this share of h for σ.
const LEAST_TOLERANCE: f64 = 0.2;
/// t, over the gap that is asked of a new cluster. So t/(1 + b) is at least a fifth of that gap.
const MASS_OF_GAIN: f64 = 0.4;

#[derive(Clone, Copy, Debug, Default)]
struct Holder {
    /// σ times its original volume.
    limit: f64,
    /// The b of its cluster.
    share: f64,
    mass: f64,
    is_queued: bool,
    /// Whether the current search has reached it.
    is_visited: bool,
}

/// A node of a search, and how it was reached.
#[derive(Clone, Copy)]
struct RegionNode {
    node: u32,
    edge: u32,
    previous: u32,
}

/// The flow that proves that clusters still expand.
#[derive(Clone, Debug)]
pub(super) struct Certificate {
    /// t.
    mass_of_gain: f64,
    /// The most that f need be.
    enough: f64,
    holders: Vec<Holder>,
    /// From tail to head; zero beyond its end.
    flow: Vec<f64>,
    overfull: Vec<u32>,
}

impl Certificate {
    pub fn new(node_count: usize, gap: f64, enough: f64) -> Self {
        let (mass_of_gain, holders) = (MASS_OF_GAIN * gap, vec![Holder::default(); node_count]);
        Self { mass_of_gain, enough, holders, flow: Vec::new(), overfull: Vec::new() }
    }

    /// Empties a node whose cluster has just been decomposed, and returns what it can hold. The nodes of that cluster
    /// have `mean_count` edges on average.
    pub fn restart(&mut self, node: u32, degree: f64, conductance: f64, mean_count: f64) -> f64 {
        let holder = &mut self.holders[node as usize];
        let floor = self.enough.min(conductance / 2.0);
        let affordable = (1.0 - LEAST_TOLERANCE) * conductance / floor - 1.0;
        holder.share = (ROUTED_EDGES / mean_count).min(affordable).min(1.0);
        holder.limit = degree * (conductance - (1.0 + holder.share) * floor);
        holder.mass = 0.0;
        holder.limit
    }

    #[inline]
    pub fn forget_flow(&mut self, edge: u32) {
        if let Some(flow) = self.flow.get_mut(edge as usize) {
            *flow = 0.0;
        }
    }

    /// Puts mass on the ends of `edge` for changing to `weight`, and returns how much on each.
    #[inline]
    pub fn charge(&mut self, edge: Edge, weight: f64) -> f64 {
        let mass = (edge.weight - weight).max(self.mass_of_gain * (weight - edge.weight));
        let capacity = self.holders[edge.ends.tail as usize].share * weight;
        let undone = self.flow.get_mut(edge.id as usize).map_or(0.0, |flow| {
            let old = *flow;
            *flow = old.clamp(-capacity, capacity);
            old - *flow
        });
        self.add_mass(edge.ends.tail, mass + undone);
        self.add_mass(edge.ends.head, mass - undone);
        mass
    }

    #[inline]
    fn add_mass(&mut self, node: u32, mass: f64) {
        let holder = &mut self.holders[node as usize];
        holder.mass += mass;
        if holder.mass > holder.limit && !std::mem::replace(&mut holder.is_queued, true) {
            self.overfull.push(node);
        }
    }

    pub fn next_overfull(&mut self) -> Option<u32> {
        loop {
            let node = self.overfull.pop()?;
            let holder = &mut self.holders[node as usize];
            holder.is_queued = false;
            if holder.mass > holder.limit {
                return Some(node);
            }
        }
    }

    /// Searches breadth first from `start` within its cluster, and moves mass to each node that has
    /// space. `start` is queued again if more has to move.
    ///
    /// If no node has space, it returns those reached. They are full, and so is every edge that leaves them.
    pub fn route(
        &mut self,
        graph: &Multigraph,
        start: u32,
        is_inner: impl Fn(Edge) -> bool,
        touched: &mut u64,
    ) -> Option<Vec<u32>> {
        self.flow.resize(graph.edge_bound(), 0.0);
        // Going down to half full makes the next search as far off as this one is long.
        let mut surplus = self.holders[start as usize].mass - self.holders[start as usize].limit / 2.0;
        let mut region = vec![RegionNode { node: start, edge: NONE, previous: NONE }];
        self.holders[start as usize].is_visited = true;
        let (mut position, mut found_space) = (0, false);
        'search: while position < region.len() {
            let node = region[position].node;
            for edge in graph.edges_at(node) {
                *touched += 1;
                let other = edge.ends.other(node);
                if self.holders[other as usize].is_visited
                    || !is_inner(edge)
                    || self.residual_capacity(edge, node) <= 0.0
                {
                    continue;
                }
                region.push(RegionNode { node: other, edge: edge.id, previous: position as u32 });
                let holder = &mut self.holders[other as usize];
                holder.is_visited = true;
                let space = holder.limit - holder.mass;
                if space > 0.0 {
                    found_space = true;
                    let wanted = space.min(surplus);
                    let moved = self.augment(graph, &region, wanted, touched);
                    surplus -= moved;
                    let is_edge_full = self.residual_capacity(edge, node) == 0.0;
                    // If an earlier edge on the way has filled up, the search tree is out of date.
                    if surplus <= 0.0 || moved < wanted && !is_edge_full {
                        break 'search;
                    } else if is_edge_full {
                        self.holders[other as usize].is_visited = false;
                        region.pop();
                    }
                }
            }
            position += 1;
        }
        for step in &region {
            self.holders[step.node as usize].is_visited = false;
        }
        if found_space {
            self.add_mass(start, 0.0);
            return None;
        }
        Some(region.into_iter().map(|step| step.node).collect())
    }

    /// Moves up to `wanted` from the first node of `region` to the last, and returns how much.
    fn augment(&mut self, graph: &Multigraph, region: &[RegionNode], wanted: f64, touched: &mut u64) -> f64 {
        let last = region[region.len() - 1];
        let path = std::iter::successors(Some(last), |step| region.get(step.previous as usize).copied());
        let path = path.filter(|step| step.edge != NONE).map(|step| (graph.edge(step.edge), step.node));
        let amount = path
            .clone()
            .map(|(edge, to)| self.residual_capacity(edge, edge.ends.other(to)))
            .fold(wanted, f64::min)
            .max(0.0);
        for (edge, to) in path {
            let signed = if edge.ends.head == to { amount } else { -amount };
            self.flow[edge.id as usize] += signed;
            *touched += 1;
        }
        self.holders[region[0].node as usize].mass -= amount;
        let holder = &mut self.holders[last.node as usize];
        holder.mass = (holder.mass + amount).min(holder.limit);
        amount
    }

    /// What `edge` can still carry away from `node`.
    #[inline]
    fn residual_capacity(&self, edge: Edge, node: u32) -> f64 {
        let (capacity, flow) = (self.holders[node as usize].share * edge.weight, self.flow[edge.id as usize]);
        let left = capacity - if edge.ends.tail == node { flow } else { -flow };
        // Rounding leaves dust on a full edge, and routing that would never end.
        if left > 1e-9 * capacity { left } else { 0.0 }
    }
}
