//! What a maximum flow says about all minimum cuts.
//!
//! They are the sets of nodes that hold the sources, hold no sink, and that no residual arc leaves (Picard and
//! Queyranne, Mathematical Programming Study 13, 1980).

use super::cut_listing::SourceSides;
use super::layout::Crossing;
use super::solution::AnySolution;
use super::{MaxFlow, MinCut};
use crate::graph::{Bits, Components, Edges, Ends, Successors};
use crate::number::{Capacity, Wide};

impl<N: Copy, E: Copy, C: Capacity> MaxFlow<N, E, C> {
    /// The minimum cut with the smallest sink side. Every minimum cut lies between [`min_cut`](Self::min_cut) and
    /// this one. Takes O(n + m).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::DiGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let pipes = DiGraphMap::<char, u32>::from_edges([('s', 'a', 1), ('a', 'b', 1), ('b', 't', 5), ('s', 't', 2)]);
    /// let flow = pipes.max_flow('s', 't', |(_, _, &capacity)| capacity)?;
    /// assert!(flow.min_cut().sink_side().eq(['a', 'b', 't']));
    /// assert!(flow.min_cut_nearest_sink().sink_side().eq(['b', 't']));
    /// assert!(flow.edges_in_some_min_cut().eq([('s', 'a'), ('a', 'b'), ('s', 't')]));
    /// assert!(flow.edges_in_every_min_cut().eq([('s', 't')]));
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    pub fn min_cut_nearest_sink(&self) -> MinCut<N, E, C> {
        let reached = self.near_sinks(&self.residual_arcs()).complement(self.layout.edges.node_count);
        MinCut::new(&self.layout, reached, self.value)
    }

    /// All minimum cuts, lazily: one for each distinct set of edges, where edges of capacity 0 do not count. The first is
    /// [`min_cut`](Self::min_cut). There may be exponentially many, and each takes O(n + m).
    ///
    /// # Example
    ///
    /// ```
    /// use petgraph::graphmap::DiGraphMap;
    /// use petgraph_balanced_flow::prelude::*;
    ///
    /// let pipes = DiGraphMap::<char, u32>::from_edges([('s', 'a', 1), ('a', 't', 1), ('s', 't', 2)]);
    /// let flow = pipes.max_flow('s', 't', |(_, _, &capacity)| capacity)?;
    /// let cuts: Vec<Vec<_>> = flow.min_cuts().map(|cut| cut.edges().collect()).collect();
    /// assert_eq!(cuts, [[('s', 'a'), ('s', 't')], [('a', 't'), ('s', 't')]]);
    /// # Ok::<(), petgraph_balanced_flow::Error>(())
    /// ```
    pub fn min_cuts(&self) -> impl Iterator<Item = MinCut<N, E, C>> {
        let (edges, arcs) = (&self.layout.edges, self.residual_arcs());
        let (near_sources, near_sinks) = (&self.min_cut().reached, self.near_sinks(&arcs));
        let carrying = carrying_edges(edges, &*self.solution);
        SourceSides::new(edges.node_count, &arcs, &carrying, near_sources, &near_sinks)
            .map(|side| MinCut::new(&self.layout, side, self.value))
    }

    /// The edges of positive capacity that lie in at least one minimum cut. Lowering the capacity of any of them
    /// lowers the flow. Takes O(n + m).
    pub fn edges_in_some_min_cut(&self) -> impl Iterator<Item = E> {
        let arcs = self.residual_arcs();
        let (near_sources, near_sinks) = (&self.min_cut().reached, self.near_sinks(&arcs));
        let components = Components::of_list(self.layout.edges.node_count, &arcs, true);
        self.full_edges(move |ends| {
            !components.holds(ends) && !near_sinks.contains(ends.tail) && !near_sources.contains(ends.head)
        })
    }

    /// The edges of positive capacity that lie in all minimum cuts. Raising the capacity of any of them raises the
    /// flow. Takes O(n + m).
    pub fn edges_in_every_min_cut(&self) -> impl Iterator<Item = E> {
        let (near_sources, near_sinks) = (&self.min_cut().reached, self.near_sinks(&self.residual_arcs()));
        self.full_edges(move |ends| near_sources.contains(ends.tail) && near_sinks.contains(ends.head))
    }

    /// The source side of a minimum cut that holds about half of the network's first `count` nodes, if any does.
    pub(crate) fn even_side(&self, count: usize) -> Bits {
        let arcs = self.residual_arcs();
        let (near_sources, near_sinks) = (&self.min_cut().reached, self.near_sinks(&arcs));
        let node_count = self.layout.edges.node_count;
        let components = Components::of_list(node_count, &arcs, true);
        // No residual arc leads to a higher level.
        let level = |node: u32| match node {
            _ if near_sources.contains(node) => 0,
            _ if near_sinks.contains(node) => u32::MAX,
            _ => components.of(node) + 1,
        };
        let mut levels: Vec<u32> = (0..count as u32).map(level).collect();
        let median = *levels.select_nth_unstable(count / 2).1;
        Bits::of(node_count, (0..node_count as u32).filter(|&node| level(node) < median.max(1)))
    }

    /// The user's edges that the flow fills, in a direction that passes `test`.
    fn full_edges(&self, test: impl Fn(Ends) -> bool) -> impl Iterator<Item = E> {
        let (layout, solution) = (&*self.layout, &*self.solution);
        layout.edges_crossed(move |Crossing { edge, is_reversed, .. }| {
            let (flow, ends) = (solution.flow(edge, is_reversed), layout.edges.ends.get(edge));
            flow > Wide::ZERO
                && flow == solution.network().capacity(edge)
                && test(if is_reversed { ends.reversed() } else { ends })
        })
    }

    fn residual_arcs(&self) -> Vec<Ends> {
        residual_arcs(&self.layout.edges, &*self.solution)
    }

    /// The network's nodes that reach a sink along `arcs`, and the exits of the sinks.
    fn near_sinks(&self, arcs: &[Ends]) -> Bits {
        let mut near = reaching(self.layout.edges.node_count, arcs, self.terminals.sinks());
        for &sink in self.terminals.sinks() {
            near.set(self.layout.exit(sink), true);
        }
        near
    }
}

/// The arcs that have residual capacity.
fn residual_arcs(edges: &Edges, solution: &dyn AnySolution) -> Vec<Ends> {
    let mut open = Vec::new();
    for edge in 0..edges.len() as u32 {
        let (ends, capacity, flow) =
            (edges.ends.get(edge), solution.network().capacity(edge), solution.flow(edge, false));
        if flow < capacity {
            open.push(ends);
        }
        if flow > Wide::ZERO || !edges.directed && solution.flow(edge, true) < capacity {
            open.push(ends.reversed());
        }
    }
    open
}

/// The edges that have flow, in either direction.
fn carrying_edges(edges: &Edges, solution: &dyn AnySolution) -> Vec<Ends> {
    let has_flow = |edge: u32, is_reversed: bool| solution.flow(edge, is_reversed) > Wide::ZERO;
    let carrying = (0..edges.len() as u32)
        .filter(|&edge| has_flow(edge, false) || !edges.directed && has_flow(edge, true));
    carrying.map(|edge| edges.ends.get(edge)).collect()
}

/// The nodes that reach one of the `targets` along `arcs`.
fn reaching(node_count: usize, arcs: &[Ends], targets: &[u32]) -> Bits {
    let predecessors = Successors::of_arcs(node_count, arcs.iter().map(|ends| ends.reversed()));
    predecessors.reach(Bits::of(node_count, targets.iter().copied()))
}
