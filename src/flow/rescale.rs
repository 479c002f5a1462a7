//! Integers for one question, where a network's floats have no exact scale that serves it.
//!
//! The widest path gives the value of the flow within a factor of the edge count. Capacities far
//! above that can be cut down without effect, and bits far below it dropped.

use std::sync::Arc;

use super::encoded::{Capacities, Encoded};
use crate::error::Error;
use crate::graph::{Bits, Edges, Terminals, widest_first};
use crate::number::{Numbers, Scale, Width};

/// Encodes the capacities for a flow between `terminals` of at most `limit`.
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
