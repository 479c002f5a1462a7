//! A maximum flow between terminals that each have a limit: they become terminal arcs of a new source and sink.

use std::sync::Arc;

use super::result::EdgeAmount;
use super::role::read_roles;
use super::{BoundedFlow, Delivery, Role};
use crate::error::Error;
use crate::flow::FlowNetwork;
use crate::graph::{Bits, CompactSnapshot, Ends, InputGraph, NONE};
use crate::number::Capacity;

pub(crate) fn max_flow_with_limits<G: InputGraph, C: Capacity>(
    graph: G,
    mut capacity: impl FnMut(G::EdgeRef) -> C,
    role: impl FnMut(G::NodeId) -> Role<C>,
) -> Result<Delivery<G::NodeId, G::EdgeId, C>, Error> {
    let CompactSnapshot { catalog, ends, mut capacities } =
        CompactSnapshot::new(graph, &[], |edge, _| Ok(capacity(edge)))?;
    let (source, sink) = (catalog.node_bound() as u32, catalog.node_bound() as u32 + 1);
    let mut ends = ends.for_nodes(catalog.node_bound() + 2);
    let mut terminal_arcs = vec![NONE; catalog.node_bound()];
    for (node, role) in (0..).zip(read_roles(&catalog, role, |_| true)?) {
        let arc = match role {
            Role::Supply(_) => Ends { tail: source, head: node },
            Role::Demand(_) => Ends { tail: node, head: sink },
            Role::Transit => continue,
        };
        terminal_arcs[node as usize] = ends.len() as u32;
        ends.extend([arc].into_iter());
        capacities.extend(&[role.amount()], 0);
    }
    let network =
        FlowNetwork::<u32, (), C>::numbered(catalog.node_bound() + 2, ends, capacities, catalog.directed)?;
    let flow = network.solver().max_flow(source, sink)?;

    let side = Bits::of(catalog.node_bound(), flow.min_cut().source_side().filter(|&node| node != source));
    let value = flow.value();
    let carried = Arc::new(move |edge: u32| {
        let edge = flow.describe(edge);
        EdgeAmount { ends: Ends { tail: edge.source, head: edge.target }, amount: edge.amount }
    });
    Ok(Delivery { flow: BoundedFlow { catalog, carried }, value, terminal_arcs, zero: C::zero(), side })
}
