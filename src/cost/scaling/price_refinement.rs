//! Seeks potentials under which the flow is ε-optimal as it is, which saves a phase.
//!
//! They are distances under the lengths "reduced cost plus ε". Each pass sorts the admissible arcs topologically, and scans
//! their nodes in that order (Goldberg and Radzik). It gives up at a cycle of admissible arcs, which a phase can cancel.

use super::graph::CostGraph;
use crate::number::Signed;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Pending,
    OnPath,
    Finished,
}

/// Returns whether it has found them within `most_work`. If not, the potentials stay as they were.
pub(super) fn refine_prices<T: Signed>(graph: &mut CostGraph<T>, epsilon: T, most_work: u64) -> bool {
    let (before, limit) = (graph.potentials.clone(), graph.work + most_work);
    let (mut lowered, mut visits): (Vec<u32>, _) =
        (graph.nodes().collect(), vec![Visit::Pending; before.len()]);
    while !lowered.is_empty() {
        let order = postorder(graph, epsilon, &lowered, &mut visits).filter(|_| graph.work <= limit);
        let Some(order) = order else {
            graph.potentials = before;
            return false;
        };
        lowered.clear();
        for &node in order.iter().rev() {
            visits[node as usize] = Visit::Pending;
            graph.work += graph.range(node).len() as u64;
            for arc in &graph.arcs[graph.range(node)] {
                let length = graph.reduced_cost(node, arc) + epsilon;
                if length < T::ZERO && arc.residual > T::ZERO {
                    if graph.potentials[arc.head as usize] + length < CostGraph::<T>::least_potential() {
                        graph.potentials = before;
                        return false;
                    }
                    graph.potentials[arc.head as usize] += length;
                    lowered.extend((visits[arc.head as usize] == Visit::Pending).then_some(arc.head));
                }
            }
        }
    }
    true
}

/// The nodes that `roots` reach by admissible arcs, each after those that it leads to. `None` if those arcs have a cycle.
fn postorder<T: Signed>(
    graph: &mut CostGraph<T>,
    epsilon: T,
    roots: &[u32],
    visits: &mut [Visit],
) -> Option<Vec<u32>> {
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for &root in roots {
        graph.work += graph.range(root).len() as u64;
        let is_violated = |graph: &CostGraph<T>| {
            graph.arcs[graph.range(root)]
                .iter()
                .any(|arc| arc.residual > T::ZERO && graph.reduced_cost(root, arc) < -epsilon)
        };
        if visits[root as usize] != Visit::Pending || !is_violated(graph) {
            continue;
        }
        visits[root as usize] = Visit::OnPath;
        path.push((root, graph.range(root)));
        while let Some((node, arcs)) = path.last_mut() {
            let mut outgoing = arcs.map(|arc| &graph.arcs[arc]);
            let Some(arc) =
                outgoing.find(|arc| arc.residual > T::ZERO && graph.reduced_cost(*node, arc) < T::ZERO)
            else {
                visits[*node as usize] = Visit::Finished;
                order.push(*node);
                graph.work += graph.range(*node).len() as u64;
                path.pop();
                continue;
            };
            match visits[arc.head as usize] {
                Visit::OnPath => return None,
                Visit::Finished => {}
                Visit::Pending => {
                    visits[arc.head as usize] = Visit::OnPath;
                    path.push((arc.head, graph.range(arc.head)));
                }
            }
        }
    }
    Some(order)
}
