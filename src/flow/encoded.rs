//! A network whose capacities have become integers, in the narrowest word that holds them.

use std::sync::Arc;

use super::solution::AnyNetwork;
use crate::error::Error;
use crate::graph::{Bits, Edges, PackedEnds, Selection, Terminals, widest_first};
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
    fn new(edges: &Arc<Edges>, values: Numbers, scale: Scale, width: Width) -> Self {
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

/// Encodes the capacities for a flow between `terminals` of at most `limit`, where floats have no exact scale that serves it.
///
/// The widest path gives the value of the flow within a factor of the edge count. Capacities far
/// above that can be cut down without effect, and bits far below it dropped.
pub(super) fn rescale(
    edges: &Arc<Edges>,
    capacities: &Capacities,
    terminals: &Terminals,
    limit: f64,
) -> Result<Encoded, Error> {
    let mut floats = match capacities {
        Capacities::Floats(values) => values.to_vec(),
        Capacities::Exact(Encoded { network, scale }) => {
            (0..edges.len() as u32).map(|edge| scale.decode_capacity::<f64>(network.capacity(edge))).collect()
        }
    };
    let mut least = widest_path(edges, &floats, terminals).min(limit);
    if least.is_infinite() {
        return Err(Error::Unbounded);
    }
    if least == 0.0 {
        // No flow will run. The cut depends only on which capacities are positive.
        least = if limit > 0.0 { limit.min(1.0) } else { 1.0 };
        floats.iter_mut().filter(|value| **value > 0.0).for_each(|value| *value = least);
    }
    let scale = Scale::around(least, floats.len());
    let width = Width::holding(scale.bits + 1).expect("54 bits and two edge counts fit the widest word");
    Ok(Encoded::new(edges, Numbers::F64(floats), scale, width))
}

/// The largest amount that one path can carry.
fn widest_path(edges: &Edges, capacities: &[f64], terminals: &Terminals) -> f64 {
    let (sinks, mut least) = (Bits::of(edges.node_count, terminals.sinks().iter().copied()), f64::INFINITY);
    let sources = terminals.sources().iter().map(|&source| (source, f64::INFINITY));
    for (node, width) in widest_first(edges, capacities, sources) {
        least = least.min(width);
        if sinks.contains(node) {
            return least;
        }
    }
    0.0
}
