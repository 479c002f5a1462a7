//! An expander hierarchy: the graph is decomposed, its clusters are contracted, and so on.
//!
//! The clusters nest, and so form a forest. Each tree node stands for a cut: the graph nodes below it.

use std::ops::Range;

use crate::dynamic::expander::{Partition, Quality};
use crate::dynamic::multigraph::Degrees;
use crate::graph::{Edge, Ends, NONE};
use crate::random::Random;

/// High, so that the clusters hide few cuts that matter.
const QUALITY: Quality = Quality { gap: 0.3, may_sketch: true };

#[derive(Clone, Debug)]
pub(super) struct TreeNode {
    /// Always a higher number, or `NONE`.
    pub parent: u32,
    /// It rises along the way to a root.
    pub level: u32,
    /// The weight and the number of the edges that left it when the hierarchy was built.
    pub weight: f64,
    pub count: u32,
    /// Its part of `Hierarchy::order`.
    leaves: Range<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Hierarchy {
    /// The graph's own nodes come first.
    pub(super) nodes: Vec<TreeNode>,
    /// The graph's nodes in the order of the tree.
    order: Vec<u32>,
}

impl Hierarchy {
    /// Only the graph's own nodes, and no clusters.
    pub fn flat(degrees: &Degrees) -> Self {
        let leaf = |(node, (&weight, &count)): (u32, (&f64, &u32))| TreeNode {
            parent: NONE,
            level: 0,
            weight,
            count,
            leaves: node..node + 1,
        };
        let nodes: Vec<TreeNode> = (0..).zip(degrees.weight.iter().zip(&degrees.count)).map(leaf).collect();
        Self { order: (0..nodes.len() as u32).collect(), nodes }
    }

    /// `edges` has no self-loops.
    pub fn new(
        node_count: usize,
        edges: impl Iterator<Item = Edge> + Clone,
        random: &mut Random,
        work: &mut u64,
    ) -> Self {
        let leaf = TreeNode { parent: NONE, level: 0, weight: 0.0, count: 0, leaves: 0..1 };
        let mut hierarchy = Self { nodes: vec![leaf; node_count], order: vec![0; node_count] };
        let mut roots: Vec<u32> = (0..node_count as u32).collect();
        let mut above = hierarchy.contract(&mut roots, edges, 1, random, work);
        for level in 2.. {
            let Some(edges) = above else { break };
            above = hierarchy.contract(&mut roots, edges.iter().copied(), level, random, work);
        }
        hierarchy.arrange_leaves();
        hierarchy
    }

    /// Makes `level` above `roots`, whose positions are the ends of `edges`. Returns the edges between
    /// the new roots, or `None` if there are no new ones.
    fn contract(
        &mut self,
        roots: &mut Vec<u32>,
        edges: impl Iterator<Item = Edge> + Clone,
        level: u32,
        random: &mut Random,
        work: &mut u64,
    ) -> Option<Vec<Edge>> {
        let degrees = Degrees::of(roots.len(), edges.clone());
        for (position, &root) in roots.iter().enumerate() {
            self.nodes[root as usize].weight = degrees.weight[position];
            self.nodes[root as usize].count = degrees.count[position];
        }
        let (label, mut cut) = Partition::new(edges.clone(), &degrees, QUALITY, random, work)
            .into_corrected(edges, &degrees, work);

        // By label, the position of the cluster among the new roots.
        let (mut positions, mut new_roots) = (vec![NONE; roots.len()], Vec::new());
        let first_new = self.nodes.len() as u32;
        for (&root, &label) in roots.iter().zip(&label) {
            let Some(cluster) = new_roots.get_mut(positions[label as usize] as usize) else {
                positions[label as usize] = new_roots.len() as u32;
                new_roots.push(root);
                continue;
            };
            // A cluster gets a tree node only with its second member.
            if *cluster < first_new {
                let first_member = std::mem::replace(cluster, self.nodes.len() as u32);
                self.nodes.push(TreeNode { parent: NONE, level, weight: 0.0, count: 0, leaves: 0..0 });
                self.adopt(*cluster, first_member);
            }
            self.adopt(*cluster, root);
        }
        for edge in &mut cut {
            edge.ends = edge.ends.map(|end| positions[label[end as usize] as usize]);
        }
        (std::mem::replace(roots, new_roots).len() > roots.len()).then_some(cut)
    }

    fn adopt(&mut self, parent: u32, child: u32) {
        self.nodes[child as usize].parent = parent;
        self.nodes[parent as usize].leaves.end += self.nodes[child as usize].leaves.end;
    }

    /// Moves each node's range of leaves, which so far starts at 0, into that of its parent.
    fn arrange_leaves(&mut self) {
        let (mut next_free, mut next_root) = (vec![0; self.nodes.len()], 0);
        for (position, node) in self.nodes.iter_mut().enumerate().rev() {
            let start = next_free.get_mut(node.parent as usize).unwrap_or(&mut next_root);
            node.leaves = *start..*start + node.leaves.end;
            *start = node.leaves.end;
            next_free[position] = node.leaves.start;
            if node.level == 0 {
                self.order[node.leaves.start as usize] = position as u32;
            }
        }
    }

    /// The graph nodes below `at`.
    pub(super) fn members(&self, at: u32) -> &[u32] {
        let Range { start, end } = self.nodes[at as usize].leaves;
        &self.order[start as usize..end as usize]
    }

    #[inline]
    pub(super) fn holds(&self, at: u32, node: u32) -> bool {
        self.nodes[at as usize].leaves.contains(&self.nodes[node as usize].leaves.start)
    }

    /// `from` and its ancestors.
    #[inline]
    pub(super) fn chain(&self, from: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(from), |&at| {
            Some(self.nodes[at as usize].parent).filter(|&parent| parent != NONE)
        })
    }

    /// The tree nodes that hold just one of `ends`, each with whether that is the tail.
    #[inline]
    pub(super) fn between(&self, mut ends: Ends) -> impl Iterator<Item = (u32, bool)> {
        std::iter::from_fn(move || {
            let has_tail = (!ends.is_loop()).then_some(ends.tail < ends.head)?;
            let lower = if has_tail { &mut ends.tail } else { &mut ends.head };
            Some((std::mem::replace(lower, self.nodes[*lower as usize].parent), has_tail))
        })
    }
}
