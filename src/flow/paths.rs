//! Decomposes a flow into simple paths.

use std::collections::VecDeque;

use crate::graph::{Catalog, Ends, NONE};
use crate::number::Wide;

/// A simple path from a source to a sink, and the part of a flow that runs along it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Path<N, E, C> {
    pub(super) nodes: Vec<N>,
    pub(super) edges: Vec<E>,
    pub(super) amount: C,
}

impl<N, E, C: Copy> Path<N, E, C> {
    /// The nodes, from source to sink.
    pub fn nodes(&self) -> &[N] {
        &self.nodes
    }

    /// The edges: number `i` joins nodes `i` and `i + 1`.
    pub fn edges(&self) -> &[E] {
        &self.edges
    }

    /// How much flows along the path; always positive.
    pub fn amount(&self) -> C {
        self.amount
    }
}

impl Path<u32, u32, Wide> {
    /// The same path in the user's ids and numbers.
    pub(crate) fn named<N: Copy, E: Copy, C>(
        self,
        catalog: &Catalog<N, E>,
        decode: impl Fn(Wide) -> C,
    ) -> Path<N, E, C> {
        Path {
            nodes: self.nodes.into_iter().map(|node| catalog.node(node)).collect(),
            edges: self.edges.into_iter().map(|edge| catalog.edge(edge)).collect(),
            amount: decode(self.amount),
        }
    }
}

/// The paths of a flow of `value` between the `terminals`. Unlike in a [`Decomposition`], cycles may pass through those.
pub(crate) fn paths_between(
    node_count: usize,
    mut arcs: Vec<FlowArc>,
    terminals: Ends,
    value: Wide,
) -> impl Iterator<Item = Path<u32, u32, Wide>> {
    let (before, after) = (node_count as u32, node_count as u32 + 1);
    let outer = [Ends { tail: before, head: terminals.tail }, Ends { tail: terminals.head, head: after }];
    arcs.extend(outer.map(|ends| FlowArc { edge: NONE, ends, amount: value }));
    let inner = |items: Vec<u32>| items[1..items.len() - 1].to_vec();
    Decomposition::new(node_count + 2, arcs, [before].into()).map(move |Path { nodes, edges, amount }| Path {
        nodes: inner(nodes),
        edges: inner(edges),
        amount,
    })
}

/// An edge's flow, the way it runs.
#[derive(Clone, Copy)]
pub(crate) struct FlowArc {
    pub edge: u32,
    pub ends: Ends,
    pub amount: Wide,
}

/// Peels off one path at a time. No flow may enter a source or leave a sink.
pub(super) struct Decomposition {
    /// What remains of the flow, sorted by tail.
    arcs: Vec<FlowArc>,
    /// Each node's first arc that may have flow left.
    current: Vec<u32>,
    /// For a node on the walk, how many arcs come before it.
    depth: Vec<u32>,
    /// The sources that may have flow left.
    sources: VecDeque<u32>,
}

impl Decomposition {
    /// Each of the `arcs` has some flow.
    pub fn new(node_count: usize, mut arcs: Vec<FlowArc>, sources: VecDeque<u32>) -> Self {
        arcs.sort_by_key(|arc| arc.ends.tail);
        let mut current = vec![NONE; node_count];
        for (position, arc) in arcs.iter().enumerate().rev() {
            current[arc.ends.tail as usize] = position as u32;
        }
        Self { arcs, current, depth: vec![NONE; node_count], sources }
    }

    fn next_arc(&mut self, node: u32) -> Option<usize> {
        loop {
            let position = self.current[node as usize] as usize;
            let arc = self.arcs.get(position).filter(|arc| arc.ends.tail == node)?;
            if arc.amount > Wide::ZERO {
                return Some(position);
            }
            self.current[node as usize] += 1;
        }
    }

    /// Takes as much as possible off all arcs of `walk`, and forgets that they were walked.
    fn peel(&mut self, walk: &[usize]) -> Wide {
        let amount = walk.iter().map(|&arc| self.arcs[arc].amount).fold(Wide::MAX, Wide::min);
        for &arc in walk {
            let arc = &mut self.arcs[arc];
            arc.amount -= amount;
            self.depth[arc.ends.tail as usize] = NONE;
        }
        amount
    }
}

impl Iterator for Decomposition {
    type Item = Path<u32, u32, Wide>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.next_arc(*self.sources.front()?).is_none() {
            self.sources.pop_front();
        }
        let mut node = self.sources[0];
        let mut walk = Vec::new();
        // Flow is conserved, so only a sink has no way on.
        while let Some(arc) = self.next_arc(node) {
            self.depth[node as usize] = walk.len() as u32;
            walk.push(arc);
            node = self.arcs[arc].ends.head;
            if self.depth[node as usize] != NONE {
                let cycle = walk.split_off(self.depth[node as usize] as usize);
                self.peel(&cycle);
            }
        }
        let amount = self.peel(&walk);
        let arcs = walk.iter().map(|&arc| &self.arcs[arc]);
        let nodes = arcs.clone().map(|arc| arc.ends.tail).chain([node]).collect();
        Some(Path { nodes, edges: arcs.map(|arc| arc.edge).collect(), amount })
    }
}
