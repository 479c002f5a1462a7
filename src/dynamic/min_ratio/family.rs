//! The candidate cuts: the nodes of a [`Hierarchy`], and one *free* cut that may be any set.
//!
//! A tree's best ratio is at one of its edges, so a hierarchy's own cuts are all that need ranking
//! (van den Brand et al., arXiv:2407.10830). A cut is named by its tree node, and the free one by the
//! number after those.

use super::hierarchy::Hierarchy;
use crate::dynamic::Multigraph;
use crate::graph::{Bits, Edge, Ends};

#[derive(Clone, Debug)]
pub(super) struct Family {
    hierarchy: Hierarchy,
    free_members: Vec<u32>,
    is_free_member: Bits,
    /// By cut, once asked for: the edges that cross it, perhaps twice, and some that have been deleted.
    crossing: Vec<Option<Vec<u32>>>,
}

impl Family {
    pub fn new(hierarchy: Hierarchy) -> Self {
        let crossing = vec![None; hierarchy.nodes.len() + 1];
        Self { hierarchy, free_members: Vec::new(), is_free_member: Bits::default(), crossing }
    }

    #[inline]
    pub fn free_cut(&self) -> u32 {
        self.hierarchy.nodes.len() as u32
    }

    pub fn set_free_cut(&mut self, members: Vec<u32>, node_count: usize) {
        self.is_free_member = Bits::of(node_count, members.iter().copied());
        self.free_members = members;
        self.crossing[self.hierarchy.nodes.len()] = None;
    }

    pub fn members(&self, cut: u32) -> &[u32] {
        if cut == self.free_cut() { &self.free_members } else { self.hierarchy.members(cut) }
    }

    #[inline]
    pub fn holds(&self, cut: u32, node: u32) -> bool {
        if cut == self.free_cut() {
            self.is_free_member.contains(node)
        } else {
            self.hierarchy.holds(cut, node)
        }
    }

    /// The cuts that hold `node`.
    #[inline]
    pub fn around(&self, node: u32) -> impl Iterator<Item = u32> {
        self.hierarchy.chain(node).chain(self.is_free_member.contains(node).then_some(self.free_cut()))
    }

    /// The cuts that hold just one of `ends`, each with whether that is the tail.
    #[inline]
    pub fn between(&self, ends: Ends) -> impl Iterator<Item = (u32, bool)> {
        let [has_tail, has_head] = [ends.tail, ends.head].map(|node| self.is_free_member.contains(node));
        self.hierarchy.between(ends).chain((has_tail != has_head).then_some((self.free_cut(), has_tail)))
    }

    /// The part of the detection threshold that `cut` may use up unchecked. The shares of all the
    /// cuts between two nodes add up to less than a half.
    pub fn share(&self, cut: u32) -> f64 {
        self.hierarchy
            .nodes
            .get(cut as usize)
            .map_or(0.1, |node| 0.2 / f64::from((node.level + 1) * (node.level + 2)))
    }

    pub fn note_insertion(&mut self, edge: Edge) {
        let mut crossing = std::mem::take(&mut self.crossing);
        for (cut, _) in self.between(edge.ends) {
            if let Some(edges) = &mut crossing[cut as usize] {
                edges.push(edge.id);
            }
        }
        self.crossing = crossing;
    }

    /// The edges that cross `cut`. Only the first call visits its nodes.
    pub fn crossing(&mut self, graph: &Multigraph, cut: u32, work: &mut u64) -> Vec<u32> {
        let mut edges = self.crossing[cut as usize].take().unwrap_or_else(|| {
            self.members(cut).iter().flat_map(|&node| graph.edges_at(node)).map(|edge| edge.id).collect()
        });
        *work += edges.len() as u64;
        let crosses = |ends: Ends| self.holds(cut, ends.tail) != self.holds(cut, ends.head);
        edges.retain(|&edge| graph.contains(edge) && crosses(graph.ends(edge)));
        edges.sort_unstable();
        edges.dedup();
        self.crossing[cut as usize] = Some(edges.clone());
        edges
    }
}
