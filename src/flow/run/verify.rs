//! The check that debug builds run on every flow.

use crate::engine::{Folded, Residual, Side, Terminals};
use crate::graph::Bits;
use crate::number::{Amount, Word};

/// Whether the residual graph holds a flow of `value` that neither enters a source nor leaves a sink.
pub(super) fn is_flow<W: Word>(residual: &Residual<W>, terminals: Terminals<'_>, value: W::Sum) -> bool {
    let graph = residual.graph();
    let is_terminal = Bits::of(graph.node_count(), terminals.all());
    let mut inner = graph.nodes().filter(|&node| !is_terminal.contains(node));
    let supplied = terminals.sources.iter().fold(W::Sum::ZERO, |sum, &source| sum + residual.outflow(source));
    supplied == value
        && inner.all(|node| residual.inflow(node) == residual.outflow(node))
        && terminals.sources.iter().all(|&source| residual.inflow(source) == W::Sum::ZERO)
        && terminals.sinks.iter().all(|&sink| residual.outflow(sink) == W::Sum::ZERO)
}

/// The same, where `on_spokes` has the flow on the edges that `residual` lacks.
pub(super) fn is_folded_flow<W: Word>(
    residual: &Residual<W>,
    network: &Folded<W>,
    on_spokes: &[Vec<W>; 2],
    value: W::Sum,
) -> bool {
    let nodes = residual.graph().nodes();
    let mut sent: Vec<W::Sum> = nodes.map(|node| residual.outflow(node) - residual.inflow(node)).collect();
    for side in Side::BOTH {
        let terminal = network.terminals[side as usize];
        for ((node, _), flow) in network.spokes.of(side).zip(&on_spokes[side as usize]) {
            let [tail, head] = if side == Side::Source { [terminal, node] } else { [node, terminal] };
            sent[tail as usize] = sent[tail as usize] + flow.widen();
            sent[head as usize] = sent[head as usize] - flow.widen();
        }
    }
    let at_terminals =
        network.terminals.map(|node| std::mem::replace(&mut sent[node as usize], W::Sum::ZERO));
    at_terminals == [value, -value] && sent.iter().all(|&sent| sent == W::Sum::ZERO)
}

/// Whether no residual path leads from a source to a sink.
pub(super) fn is_maximum<W: Word>(residual: &Residual<W>, terminals: Terminals<'_>) -> bool {
    let reached = residual.reach(terminals.sources);
    !terminals.sinks.iter().any(|&sink| reached.contains(sink))
}
