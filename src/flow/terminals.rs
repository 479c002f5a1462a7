//! Sources and sinks as the user gives them.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use super::layout::Layout;
use crate::error::Error;
use crate::graph::Terminals;

/// One node, or several: a node id `N`, or an array, slice or vector of them.
///
/// Passing nodes needs no import of this trait. Every type is a set of one `N`, so where the trait is in scope,
/// `nodes()` on a double reference such as `&&Path` is this method and not the path's own.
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

/// The sources, or the sinks, of a question: any [`NodeSet`], or a `&HashSet` or `&BTreeSet` of nodes.
///
/// The compiler infers `Kind`, which only keeps these implementations apart. Passing nodes needs no import of this trait.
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
