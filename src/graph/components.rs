//! Strongly connected components, by Tarjan's algorithm with an explicit stack.

use super::{Ends, NONE, Successors};

#[derive(Clone, Debug)]
pub(crate) struct Components {
    /// Each node's component. An edge between two components leads to the lower number.
    pub of_node: Vec<u32>,
    pub count: usize,
}

/// A node whose arcs the search is going through.
struct Visit {
    node: u32,
    next_arc: u32,
    order: u32,
    /// The earliest unfinished node known to be reachable from this one.
    low: u32,
}

impl Components {
    /// In an undirected graph, every edge leads both ways.
    pub fn new(node_count: usize, edges: impl Iterator<Item = Ends> + Clone, directed: bool) -> Self {
        let backward = (!directed).then(|| edges.clone().map(Ends::reversed));
        Self::of_successors(&Successors::of_arcs(node_count, edges.chain(backward.into_iter().flatten())))
    }

    /// The same, compiled in this crate for callers that are generic over the user's types.
    pub fn of_list(node_count: usize, edges: &[Ends], directed: bool) -> Self {
        Self::new(node_count, edges.iter().copied(), directed)
    }

    pub fn of_successors(graph: &Successors) -> Self {
        const UNSEEN: u32 = 0;
        const FINISHED: u32 = NONE;
        let node_count = graph.row_count();
        let mut components = Self { of_node: vec![NONE; node_count], count: 0 };
        let mut order = vec![UNSEEN; node_count];
        let (mut path, mut unfinished) = (Vec::<Visit>::new(), Vec::new());
        let mut seen = 0;
        for root in 0..node_count as u32 {
            let mut entering = (order[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    seen += 1;
                    order[node as usize] = seen;
                    unfinished.push(node);
                    path.push(Visit {
                        node,
                        next_arc: graph.range(node).start as u32,
                        order: seen,
                        low: seen,
                    });
                }
                let Some(visit) = path.last_mut() else { break };
                for &head in &graph.entries()[visit.next_arc as usize..graph.range(visit.node).end] {
                    visit.next_arc += 1;
                    if order[head as usize] == UNSEEN {
                        entering = Some(head);
                        break;
                    }
                    visit.low = visit.low.min(order[head as usize]);
                }
                if entering.is_some() {
                    continue;
                }
                let (node, low) = (visit.node, visit.low);
                if low == visit.order {
                    while let Some(member) = unfinished.pop() {
                        order[member as usize] = FINISHED;
                        components.of_node[member as usize] = components.count as u32;
                        if member == node {
                            break;
                        }
                    }
                    components.count += 1;
                }
                path.pop();
                if let Some(parent) = path.last_mut() {
                    parent.low = parent.low.min(low);
                }
            }
        }
        components
    }

    /// Renumbered so that edges lead to higher numbers, and only the components of these `nodes` count.
    pub fn in_order(&self, nodes: &mut dyn Iterator<Item = u32>) -> Self {
        let (mut numbers, mut count) = (vec![0; self.count], 0);
        nodes.for_each(|node| numbers[self.of(node) as usize] = 1);
        for number in numbers.iter_mut().rev() {
            (*number, count) = (count, count + *number);
        }
        Self {
            of_node: self.of_node.iter().map(|&own| numbers[own as usize]).collect(),
            count: count as usize,
        }
    }

    pub fn of(&self, node: u32) -> u32 {
        self.of_node[node as usize]
    }

    /// Whether both ends lie in one component.
    pub fn holds(&self, ends: Ends) -> bool {
        self.of(ends.tail) == self.of(ends.head)
    }
}
