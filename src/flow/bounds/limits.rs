//! A maximum flow between terminals that each have a limit: they become terminal arcs of a new source and sink.

use super::result::Carried;
use super::role::read_roles;
use super::{BoundedFlow, Delivery, Role};
use crate::error::Error;
use crate::flow::FlowNetwork;
use crate::graph::{Bits, Ends, InputGraph, Snapshot};
use crate::number::{Capacity, Numbers};

pub(crate) fn max_flow_with_limits<G: InputGraph, C: Capacity>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> C,
    role: impl FnMut(G::NodeId) -> Role<C>,
) -> Result<Delivery<G::NodeId, G::EdgeId, C>, Error> {
    let Snapshot { catalog, mut ends, mut values } = Snapshot::of_capacities(graph, capacity)?;
    let (source, sink) = (catalog.node_bound() as u32, catalog.node_bound() as u32 + 1);
    for (node, role) in (0..).zip(read_roles(&catalog, role, |_| true)?) {
        match role {
            Role::Supply(_) => ends.push(Ends { tail: source, head: node }),
            Role::Demand(_) => ends.push(Ends { tail: node, head: sink }),
            Role::Transit => continue,
        }
        values.push(role.amount());
    }
    let network = FlowNetwork::<u32, (), C>::numbered(
        catalog.node_bound() + 2,
        ends,
        Numbers::of(&values),
        catalog.directed,
    )?;
    let flow = network.solver().max_flow(source, sink)?;

    let mut edges = flow.edge_flows();
    let carried = edges.by_ref().take(catalog.edge_count());
    let carried = carried
        .map(|edge| Carried { ends: Ends { tail: edge.source, head: edge.target }, amount: edge.amount })
        .collect();
    let mut amounts = vec![C::zero(); catalog.node_bound()];
    for terminal_arc in edges {
        amounts[terminal_arc.source.min(terminal_arc.target) as usize] = terminal_arc.amount;
    }
    let side = Bits::of(catalog.node_bound(), flow.min_cut().source_side().filter(|&node| node != source));
    Ok(Delivery { flow: BoundedFlow { catalog, carried }, value: flow.value(), amounts, side })
}
