//! Sources and sinks as the user gives them.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use super::layout::Layout;
use crate::error::Error;
use crate::graph::Terminals;

/// One node, or several: a node id `N`; an array, slice or vector of them; or a `&HashSet` or `&BTreeSet`.
pub trait NodeSet<N: Clone> {
    /// The nodes, in any order.
    fn to_nodes(&self) -> Cow<'_, [N]>;
}

macro_rules! node_sets {
    ($(|$it:ident| $nodes:expr => $([$($generics:tt)*] $set:ty),*;)*) => {$($(
        impl<N: Clone, $($generics)*> NodeSet<N> for $set {
            fn to_nodes(&self) -> Cow<'_, [N]> {
                let $it = self;
                $nodes
            }
        }
    )*)*};
}

node_sets! {
    |node| std::slice::from_ref(node).into() => [] N;
    |list| list[..].into() => [] &[N], [] Vec<N>, [] &Vec<N>, [const K: usize] [N; K], [const K: usize] &[N; K];
    |set| set.iter().cloned().collect() => [H] &HashSet<N, H>, [] &BTreeSet<N>;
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
    match &mut terminals {
        Terminals::Pair([source, _]) => *source += exit_offset,
        Terminals::Sets([sources, _]) => sources.iter_mut().for_each(|source| *source += exit_offset),
    }
    Ok(terminals)
}
