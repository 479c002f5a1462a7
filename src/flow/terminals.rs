//! Sources and sinks as the user gives them.

use crate::error::Error;

/// One node, or several: a node id `N`, or an array, slice or vector of them.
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

/// Checked terminals: sorted indices of the user's nodes.
#[derive(Debug)]
pub(super) struct Endpoints {
    pub sources: Vec<u32>,
    pub sinks: Vec<u32>,
}

impl Endpoints {
    pub fn new<N: Copy>(
        sources: &[N],
        sinks: &[N],
        index_of: impl Fn(N) -> Option<u32>,
    ) -> Result<Self, Error> {
        let indices = |nodes: &[N], if_empty: Error, if_absent: Error| {
            let mut indices =
                nodes.iter().map(|&node| index_of(node)).collect::<Option<Vec<u32>>>().ok_or(if_absent)?;
            indices.sort_unstable();
            indices.dedup();
            if indices.is_empty() { Err(if_empty) } else { Ok(indices) }
        };
        let sources = indices(sources, Error::NoSource, Error::SourceNotFound)?;
        let sinks = indices(sinks, Error::NoSink, Error::SinkNotFound)?;
        if sources.iter().any(|source| sinks.binary_search(source).is_ok()) {
            return Err(Error::SourceIsSink);
        }
        Ok(Self { sources, sinks })
    }
}
