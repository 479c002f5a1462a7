//! A copy of a thin graph in breadth-first order.
//!
//! On a long, thin graph each step waits for the last. If neighbours have distant indices, it waits for memory too.

use crate::graph::{Adjacency, AdjacencySlices, NONE};

pub(super) struct Renumbered {
    pub graph: Adjacency,
    /// By new node, the old one. The terminals come first.
    order: Vec<u32>,
}

impl Renumbered {
    /// `None` if a search has over `widest` nodes waiting, since no order then keeps neighbours close. It does not
    /// pass through the `terminals`.
    pub fn new(old: AdjacencySlices<'_>, terminals: &[u32], widest: usize) -> Option<Self> {
        let (mut order, mut numbers) = (terminals.to_vec(), vec![NONE; old.node_count()]);
        (0..).zip(terminals).for_each(|(number, &terminal)| numbers[terminal as usize] = number);
        let mut position = order.len();
        for root in old.nodes() {
            let mut found = &[root][..];
            loop {
                for &node in found {
                    if numbers[node as usize] == NONE {
                        numbers[node as usize] = order.len() as u32;
                        order.push(node);
                    }
                }
                let Some(&node) = order.get(position) else { break };
                position += 1;
                if order.len() - position > widest {
                    return None;
                }
                found = &old.head[old.arcs(node).start as usize..old.arcs(node).end as usize];
            }
        }
        let mut first = vec![0; order.len() + 1];
        for (number, &node) in order.iter().enumerate() {
            first[number + 1] = first[number] + old.arcs(node).len() as u32;
        }
        let (head, reverse) = (vec![0; old.arc_count()], vec![0; old.arc_count()]);
        let mut graph = Adjacency { first, head, reverse, edge_count: old.edge_count };
        // The old order serves this loop: its writes are scattered, but none waits for another.
        for (node, &number) in old.nodes().zip(&numbers) {
            for ((arc, head), new) in old.outgoing(node).zip(graph.first[number as usize] as usize..) {
                graph.head[new] = numbers[head as usize];
                graph.reverse[new] = graph.first[numbers[head as usize] as usize] + old.reverse(arc)
                    - old.first[head as usize];
            }
        }
        Some(Self { graph, order })
    }

    /// The old nodes in the new order.
    pub fn nodes(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&node| node as usize)
    }

    pub fn arcs(&self, old: AdjacencySlices<'_>) -> impl Iterator<Item = usize> {
        self.order.iter().flat_map(move |&node| old.arcs(node)).map(|arc| arc as usize)
    }
}
