//! A network whose capacities have become integers, in the narrowest word that holds them.

use std::sync::Arc;

use super::solution::AnyNetwork;
use crate::graph::{Edges, PackedEnds, Selection};
use crate::number::{Numbers, Scale, Width, with_word};
use crate::residual::Network;

#[derive(Clone)]
pub(super) enum Capacities {
    Exact(Encoded),
    /// Floats whose range no word holds. Each question rounds them to the range that it needs.
    Floats(Arc<[f64]>),
}

#[derive(Clone)]
pub(super) struct Encoded {
    pub network: Arc<dyn AnyNetwork>,
    pub scale: Scale,
}

impl Capacities {
    /// For edges whose arcs may be shared already, so the word holds the capacity of an arc plus that of its reverse.
    pub fn on(edges: &Arc<Edges>, values: Numbers) -> Self {
        let scale = values.exact_scale();
        Self::scaled(edges, values, scale, Width::holding(scale.bits + 1))
    }

    fn scaled(edges: &Arc<Edges>, values: Numbers, scale: Scale, width: Option<Width>) -> Self {
        match width {
            Some(width) => Self::Exact(Encoded::new(edges, values, scale, width)),
            None => Self::Floats(values.cast::<f64>().into()),
        }
    }
}

impl Encoded {
    pub fn new(edges: &Arc<Edges>, values: Numbers, scale: Scale, width: Width) -> Self {
        let edges = Arc::clone(edges);
        with_word!(width, W => Self { network: Arc::new(Network::<W> { edges, capacity: values.encode(scale) }), scale })
    }
}

/// Takes a capacity for each of the `ends`.
pub(super) fn encode(
    node_count: usize,
    ends: PackedEnds,
    values: Numbers,
    directed: bool,
) -> (Arc<Edges>, Capacities) {
    let scale = values.exact_scale();
    // A word must hold the capacity of an arc plus that of its reverse. Opposite edges share their arcs if the extra
    // bit for that fits the same word, or if it only widens `u8` to `u32` and most edges have an opposite.
    let (one_way, two_way) = (Width::holding(scale.bits), Width::holding(scale.bits + 1));
    let may_share = directed
        && two_way.is_some()
        && (one_way == two_way
            || two_way == Some(Width::U32) && Selection::all(&ends).has_many_opposites(node_count));
    let edges = Arc::new(Edges::new(node_count, ends, directed, may_share));
    let capacities =
        Capacities::scaled(&edges, values, scale, if directed && !may_share { one_way } else { two_way });
    (edges, capacities)
}
