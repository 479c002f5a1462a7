//! Sources and sinks as the user gives them.

use crate::engine::Terminals;
use crate::error::Error;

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

/// Checked terminals, as indices of the user's nodes.
#[derive(Clone, Debug)]
pub(super) enum Endpoints {
    /// The usual case allocates nothing, which shows on tiny graphs.
    Pair([u32; 2]),
    Sets {
        sources: Vec<u32>,
        sinks: Vec<u32>,
    },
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
        let endpoints = match (sources, sinks) {
            (&[source], &[sink]) => Self::Pair([
                index_of(source).ok_or(Error::SourceNotFound)?,
                index_of(sink).ok_or(Error::SinkNotFound)?,
            ]),
            _ => Self::Sets {
                sources: indices(sources, Error::NoSource, Error::SourceNotFound)?,
                sinks: indices(sinks, Error::NoSink, Error::SinkNotFound)?,
            },
        };
        let Terminals { sources, sinks } = endpoints.terminals();
        if sources.iter().any(|source| sinks.binary_search(source).is_ok()) {
            return Err(Error::SourceIsSink);
        }
        Ok(endpoints)
    }

    pub fn terminals(&self) -> Terminals<'_> {
        match self {
            Self::Pair(pair) => Terminals { sources: &pair[..1], sinks: &pair[1..] },
            Self::Sets { sources, sinks } => Terminals { sources, sinks },
        }
    }
}
