//! The graph that the algorithms here cut, and their best cut so far.

use crate::graph::{Bits, Ends};
use crate::number::Amount;

/// A graph of two nodes or more.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub node_count: usize,
    pub ends: &'a [Ends],
    pub directed: bool,
}

/// The least cut found so far.
pub(super) struct Best<S> {
    pub capacity: S,
    /// The nodes that it leaves.
    pub side: Bits,
}

impl<S: Amount> Best<S> {
    pub fn of_one_node(degrees: &[S]) -> Self {
        let (node, &capacity) =
            (0..).zip(degrees).min_by_key(|&(_, degree)| degree).expect("there are nodes");
        Self { capacity, side: Bits::of(degrees.len(), [node]) }
    }
}
