//! Sources and sinks as the user gives them.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use super::layout::Layout;
use crate::error::Error;
use crate::graph::Terminals;

/// One node, or several: a node id `N`, or an array, slice or vector of them.
///
/// Passing nodes needs no import of this trait, and it is best left out: every type implements it, so its `nodes()` can
/// hide a method of the same name, such as [`Path::nodes`](crate::Path::nodes).
pub trait NodeSet<N> {
    /// The nodes.
    fn nodes(&self) -> &[N];
}

impl<N> NodeSet<N> for N {
    fn nodes(&self) -> &[N] {
        std::slice::from_ref(self)
    }
}

macro_rules! node_sets {
    ($([$($generics:tt)*] $set:ty),*) => {$(
        impl<$($generics)*> NodeSet<N> for $set {
            fn nodes(&self) -> &[N] {
                &self[..]
            }
        }
    )*};
}

node_sets!([N] &[N], [N] Vec<N>, [N] &Vec<N>, [N, const K: usize] [N; K], [N, const K: usize] &[N; K]);

/// What a solver takes as sources or sinks: any [`NodeSet`], or a `&HashSet` or `&BTreeSet` of nodes.
///
/// `Kind` is a marker that lets these implementations coexist, and the compiler infers it. It is the `A` and `B` in
/// [`Solver::max_flow`](crate::Solver::max_flow). For a type of your own, implement [`NodeSet`].
pub trait TerminalSet<N: Clone, Kind> {
    /// The nodes, in any order.
    fn to_nodes(&self) -> Cow<'_, [N]>;
}

impl<N: Clone, S: NodeSet<N>> TerminalSet<N, ()> for S {
    fn to_nodes(&self) -> Cow<'_, [N]> {
        self.nodes().into()
    }
}

impl<N: Clone, H> TerminalSet<N, HashSet<N>> for &HashSet<N, H> {
    fn to_nodes(&self) -> Cow<'_, [N]> {
        self.iter().cloned().collect()
    }
}

impl<N: Clone> TerminalSet<N, BTreeSet<N>> for &BTreeSet<N> {
    fn to_nodes(&self) -> Cow<'_, [N]> {
        self.iter().cloned().collect()
    }
}

impl<N: Copy, E: Copy> Layout<N, E> {
    /// The network's terminals for the user's, whose indices `index_of` finds.
    pub fn terminals(
        &self,
        sources: &[N],
        sinks: &[N],
        index_of: impl Fn(N) -> Option<u32>,
    ) -> Result<Terminals, Error> {
        let indices = |nodes: &[N], if_empty: Error, if_absent: Error| {
            let indices =
                nodes.iter().map(|&node| index_of(node)).collect::<Option<Vec<u32>>>().ok_or(if_absent)?;
            if indices.is_empty() { Err(if_empty) } else { Ok(indices) }
        };
        let terminals = match (sources, sinks) {
            (&[source], &[sink]) => Terminals::Pair([
                index_of(source).ok_or(Error::SourceNotFound)?,
                index_of(sink).ok_or(Error::SinkNotFound)?,
            ]),
            _ => Terminals::Sets([
                indices(sources, Error::NoSource, Error::SourceNotFound)?,
                indices(sinks, Error::NoSink, Error::SinkNotFound)?,
            ]),
        };
        checked(terminals, self.exit(0))
    }
}

/// Removes repeats, and moves each source to its exit, whose number is `exit_offset` higher.
fn checked(mut terminals: Terminals, exit_offset: u32) -> Result<Terminals, Error> {
    if let Terminals::Sets(sets) = &mut terminals {
        for set in sets {
            set.sort_unstable();
            set.dedup();
        }
    }
    if terminals.sources().iter().any(|source| terminals.sinks().binary_search(source).is_ok()) {
        return Err(Error::SourceIsSink);
    }
    terminals.shift_sources(exit_offset);
    Ok(terminals)
}
