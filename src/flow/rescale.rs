//! Integers for one question, where a network's floats have no exact scale that serves it.
//!
//! The widest path gives the value of the flow within a factor of the edge count. Capacities far
//! above that can be cut down without effect, and bits far below it dropped.

use std::collections::BinaryHeap;

use super::layout::Layout;
use super::network::{Capacities, Encoded};
use crate::engine::Terminals;
use crate::error::Error;
use crate::graph::{Adjacency, Bits};
use crate::number::{Scale, Width};

/// Encodes the capacities for a flow between `terminals` of at most `limit`.
pub(super) fn rescale<N: Copy, E: Copy>(
    layout: &Layout<N, E>,
    capacities: &Capacities,
    terminals: Terminals<'_>,
    limit: f64,
) -> Result<Encoded, Error> {
    let directed = layout.has_directed_arcs();
    let (graph, mut floats) = match capacities {
        Capacities::Floats { graph, values } => (graph, values.to_vec()),
        Capacities::Exact(Encoded { words, scale }) => {
            let float = |edge: u32| scale.decode_capacity::<f64>(words.capacity(edge));
            (words.graph(), (0..words.graph().edge_count() as u32).map(float).collect())
        }
    };
    let mut least = widest_path(graph, &floats, directed, terminals).min(limit);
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
    Ok(Encoded::arranged(graph, floats, scale, width, directed))
}

/// The largest amount that one path can carry.
fn widest_path(graph: &Adjacency, capacities: &[f64], directed: bool, terminals: Terminals<'_>) -> f64 {
    // The bits of a float that is not negative sort as the float does. `abs` takes care of -0.
    let mut of_arc = vec![0; graph.arc_count()];
    for (&arc, capacity) in graph.arc_of_edge.iter().zip(capacities) {
        of_arc[arc as usize] = capacity.abs().to_bits();
        if !directed {
            of_arc[graph.reverse(arc) as usize] = of_arc[arc as usize];
        }
    }
    let sinks = Bits::of(graph.node_count(), terminals.sinks.iter().copied());
    let mut settled = Bits::new(graph.node_count());
    let mut heap: BinaryHeap<_> =
        terminals.sources.iter().map(|&node| (f64::INFINITY.to_bits(), node)).collect();
    while let Some((width, node)) = heap.pop() {
        if sinks.contains(node) {
            return f64::from_bits(width);
        }
        if settled.insert(node) {
            let arcs = graph.arcs(node).filter(|&arc| !settled.contains(graph.head(arc)));
            heap.extend(arcs.map(|arc| (width.min(of_arc[arc as usize]), graph.head(arc))));
        }
    }
    0.0
}
