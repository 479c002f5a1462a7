//! Writes the DIMACS maximum-flow format.

use std::io::{BufWriter, Write};

use crate::error::Error;
use crate::graph::{CompactSnapshot, Ends, InputGraph};
use crate::number::Capacity;

/// Writes a maximum-flow problem as a DIMACS file.
///
/// The node with index `i` gets the id `i + 1`. An undirected edge becomes two opposite arcs. Floats
/// are written with enough digits to read back the same, though other programs may want integers.
///
/// # Errors
///
/// [`Error::Io`], and those that [`max_flow`](crate::MaximumFlow::max_flow) gives for the same
/// terminals and capacities before it starts.
///
/// # Example
///
/// ```
/// use petgraph::graph::DiGraph;
/// use petgraph_balanced_flow::io::write_dimacs;
///
/// let graph = DiGraph::<(), u32>::from_edges([(0, 1, 7)]);
/// let mut text = Vec::new();
/// write_dimacs(&mut text, &graph, 0.into(), 1.into(), |edge| *edge.weight())?;
/// assert_eq!(text, b"p max 2 1\nn 1 s\nn 2 t\na 1 2 7\n");
/// # Ok::<(), petgraph_balanced_flow::Error>(())
/// ```
pub fn write_dimacs<G: InputGraph, C: Capacity>(
    output: impl Write,
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
) -> Result<(), Error> {
    // The snapshot's own values would be 0 on self-loops.
    let mut capacities = Vec::new();
    let CompactSnapshot { catalog, ends, .. } = CompactSnapshot::new(graph, &[source, sink], |edge, _| {
        capacities.push(capacity(edge));
        Ok(capacities[capacities.len() - 1])
    })?;
    let source = catalog.scan_for_node(source).ok_or(Error::SourceNotFound)?;
    let sink = catalog.scan_for_node(sink).ok_or(Error::SinkNotFound)?;
    if source == sink {
        return Err(Error::SourceIsSink);
    }
    let directions = if catalog.directed { 1 } else { 2 };
    let mut output = BufWriter::new(output);
    writeln!(output, "p max {} {}", catalog.node_bound(), directions * ends.len())?;
    writeln!(output, "n {} s\nn {} t", source + 1, sink + 1)?;
    for (ends, capacity) in (0..ends.len() as u32).map(|edge| ends.get(edge)).zip(capacities) {
        for Ends { tail, head } in [ends, ends.reversed()].into_iter().take(directions) {
            writeln!(output, "a {} {} {capacity:?}", tail + 1, head + 1)?;
        }
    }
    Ok(output.flush()?)
}
