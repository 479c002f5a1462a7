//! A part of the graph, which sees all that lies beyond each known cut as one node.

use crate::graph::Ends;

/// An edge of the tree, or of the graph.
#[derive(Clone, Copy)]
pub(super) struct Branch<C> {
    pub ends: Ends,
    pub capacity: C,
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// A node of the graph.
    Member(u32),
    /// All that lies beyond a branch. The member that it falls to is that end of the branch.
    Beyond { branch: usize, is_tail: bool },
}

/// The members come first.
pub(super) struct Part<C> {
    pub nodes: Vec<Node>,
    pub member_count: usize,
    pub edges: Vec<Branch<C>>,
}
