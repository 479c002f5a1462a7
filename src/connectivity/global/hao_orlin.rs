//! The least cut that leaves node 0, for the price of about one push-relabel run.
//!
//! Each node in turn is the sink, and then joins the source. The preflow and the labels carry over. Once no awake
//! node but the sink has excess, the awake nodes are the sink's side of a minimum cut, whose capacity is that excess.
//! A node whose excess reaches the best cut is on the sink side of no better one, so it joins the source at once.
//!
//! Short augmenting paths (`local.rs`) take the first sinks, and in most graphs all of them.
//!
//! Reference: Hao and Orlin, Journal of Algorithms 17(3), 1994.

use super::GlobalCutStats;
use super::layers::LabelBuckets;
use super::local::{Handover, Least, LocalFlows, Report};
use super::shape::{Best, Shape};
use crate::error::Error;
use crate::graph::{Adjacency, Bits, NONE};
use crate::number::Amount;
use crate::progress::{Monitor, Stage};
use crate::residual::shift;

/// Replaces `best` if the graph has a smaller cut.
pub(super) fn improve<S: Amount>(
    best: &mut Best<S>,
    shape: Shape<'_>,
    capacities: &[S],
    local_scans: usize,
    stats: &mut GlobalCutStats,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    stats.nodes_left_to_flows = shape.node_count;
    let graph = Adjacency::new(shape.node_count, shape.ends);
    let mut residuals = vec![S::ZERO; graph.arc_count()];
    // A cut that enters node 0 leaves it once all arcs are turned around.
    let passes = if shape.directed { 2 } else { 1 };
    for pass in 0..passes {
        for (arc, &capacity) in graph.own_arcs(shape.ends.iter().copied()).zip(capacities) {
            residuals[arc as usize] = if pass == 0 { capacity } else { S::ZERO };
            residuals[graph.reverse(arc) as usize] =
                if pass == 1 || !shape.directed { capacity } else { S::ZERO };
        }
        let mut report = |done: usize| {
            let total = passes * shape.node_count;
            monitor.report(Stage::Connectivity, (pass * shape.node_count + done) as u64, Some(total as u64))
        };
        let mut least = Least { capacity: best.capacity, sink_side: None };
        // Paths that are long one way are long the other way too.
        let handover = match stats.nodes_left_to_push_relabel {
            0 => LocalFlows::new(&graph, &mut residuals, local_scans).grow(&mut least, &mut report)?,
            _ => Some(Handover { source: vec![0], sink: NONE, excess: S::ZERO }),
        };
        if let Some(handover) = handover {
            stats.nodes_left_to_push_relabel += shape.node_count - handover.source.len();
            let preflow = Preflow::new(&graph, &mut residuals, least.capacity);
            push_and_relabel(preflow, handover, &mut least, &mut report)?;
        }
        if let Some(nodes) = least.sink_side {
            let side = Bits::of(shape.node_count, nodes);
            *best = Best {
                capacity: least.capacity,
                side: if pass == 0 { side.complement(shape.node_count) } else { side },
            };
        }
    }
    Ok(())
}

fn push_and_relabel<S: Amount>(
    mut preflow: Preflow<'_, S>,
    handover: Handover<S>,
    least: &mut Least<S>,
    report: Report<'_>,
) -> Result<(), Error> {
    if handover.excess > S::ZERO {
        preflow.excess[handover.sink as usize] = handover.excess;
        preflow.layers.activate(handover.sink);
    }
    preflow.join_source(&handover.source);
    while let Some(sink) = preflow.layers.next_sink().filter(|_| preflow.bound > S::ZERO) {
        if preflow.fill(sink, report)? {
            preflow.bound = preflow.excess[sink as usize];
            *least =
                Least { capacity: preflow.bound, sink_side: Some(preflow.layers.awake_nodes().collect()) };
            preflow.join_source(&[sink]);
        }
    }
    Ok(())
}

/// All arcs out of the source are full.
struct Preflow<'a, S> {
    graph: &'a Adjacency,
    residuals: &'a mut [S],
    excess: Vec<S>,
    /// Each node's first arc that may lead down.
    current: Vec<u32>,
    layers: LabelBuckets,
    /// The best cut so far.
    bound: S,
    /// Nodes that have joined the source, and whose arcs are not yet full.
    joining: Vec<u32>,
    source_count: usize,
    arcs_left: usize,
    relabelling_work: usize,
}

impl<'a, S: Amount> Preflow<'a, S> {
    fn new(graph: &'a Adjacency, residuals: &'a mut [S], bound: S) -> Self {
        Self {
            graph,
            residuals,
            excess: vec![S::ZERO; graph.node_count()],
            current: graph.first.to_vec(),
            layers: LabelBuckets::new(graph.node_count()),
            bound,
            joining: Vec::new(),
            source_count: 0,
            arcs_left: graph.arc_count(),
            // The first labels are exact.
            relabelling_work: usize::MAX,
        }
    }

    /// Pushes towards `sink` until it joins the source, or nothing more can reach it. Returns whether the latter.
    fn fill(&mut self, sink: u32, report: Report<'_>) -> Result<bool, Error> {
        report(self.source_count)?;
        if self.excess[sink as usize] >= self.bound {
            self.join_source(&[sink]);
        }
        while !self.layers.is_source(sink) {
            // Exact labels are found anew once relabelling has scanned each arc outside the source.
            if self.relabelling_work > self.arcs_left {
                report(self.source_count)?;
                self.relabel_all(sink);
            }
            match self.layers.take_active() {
                None => return Ok(true),
                Some(node) if node == sink => {}
                Some(node) => self.discharge(node),
            }
        }
        Ok(false)
    }

    fn discharge(&mut self, node: u32) {
        let (graph, below) = (self.graph, self.layers.layer_below(node));
        let (arcs, mut excess) = (graph.arcs(node), self.excess[node as usize]);
        for arc in (self.current[node as usize]..arcs.end).filter(|_| below != NONE) {
            if self.layers.layer_of(graph.head(arc)) == below && self.residuals[arc as usize] > S::ZERO {
                let amount = excess.min(self.residuals[arc as usize]);
                self.push(arc, amount);
                excess -= amount;
                if excess == S::ZERO {
                    self.current[node as usize] = arc;
                    break;
                }
            }
        }
        self.excess[node as usize] = excess;
        // Stale labels may also lead excess a long way round without any relabelling.
        self.relabelling_work += 1;
        if excess > S::ZERO {
            let open = graph.outgoing(node).filter(|&(arc, _)| self.residuals[arc as usize] > S::ZERO);
            let lowest = open.map(|(_, head)| self.layers.label(head)).min().unwrap_or(NONE);
            self.relabelling_work += arcs.len();
            self.current[node as usize] = arcs.start;
            self.layers.relabel(node, lowest);
        }
        self.fill_source_arcs();
    }

    /// The tail's excess is the caller's to lower.
    #[inline]
    fn push(&mut self, arc: u32, amount: S) {
        let head = self.graph.head(arc);
        shift(self.residuals, arc, self.graph.reverse(arc), amount);
        let before = self.excess[head as usize];
        self.excess[head as usize] = before + amount;
        if before + amount >= self.bound {
            self.layers.join_source(head);
            self.joining.push(head);
        } else if before == S::ZERO {
            self.layers.activate(head);
        }
    }

    fn join_source(&mut self, nodes: &[u32]) {
        for &node in nodes {
            self.layers.join_source(node);
        }
        self.joining.extend(nodes);
        self.fill_source_arcs();
    }

    fn fill_source_arcs(&mut self) {
        let graph = self.graph;
        while let Some(node) = self.joining.pop() {
            self.source_count += 1;
            self.arcs_left -= graph.arcs(node).len();
            for (arc, head) in graph.outgoing(node) {
                if self.residuals[arc as usize] > S::ZERO && !self.layers.is_source(head) {
                    self.push(arc, self.residuals[arc as usize]);
                }
            }
        }
    }

    fn relabel_all(&mut self, sink: u32) {
        let Self { graph, residuals, excess, layers, current, .. } = self;
        let predecessors = |node: u32| {
            graph
                .outgoing(node)
                .filter(|&(arc, _)| residuals[graph.reverse(arc) as usize] > S::ZERO)
                .map(|(_, tail)| tail)
        };
        layers.relabel_all(sink, predecessors, |node| excess[node as usize] > S::ZERO);
        for node in layers.awake_nodes() {
            current[node as usize] = graph.arcs(node).start;
        }
        self.relabelling_work = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Ends;
    use crate::random::Random;

    /// Local flows that never stop are checked against plain flows in the suite.
    #[test]
    fn push_relabel_goes_on_from_wherever_local_flows_stop() {
        let (mut random, mut handovers) = (Random::new(1), 0);
        for _ in 0..400 {
            let (width, depth, heaviest) =
                (1 + random.below(12), 2 + random.below(12), [1, 3, 100][random.below(3) as usize]);
            let (neck, mut ends, mut capacities) = (random.below(2 * depth), Vec::new(), Vec::new());
            for tail in (0..width * depth).flat_map(|tail| [tail; 5]) {
                let layer = (tail / width + [1, 1, 1, 0, depth - 1][random.below(5) as usize]) % depth;
                ends.push(Ends { tail, head: layer * width + random.below(width) });
                capacities
                    .push(i64::from(1 + random.below(heaviest)) * if tail / width == neck { 1 } else { 16 });
            }
            (ends, capacities) = ends.into_iter().zip(capacities).filter(|(ends, _)| !ends.is_loop()).unzip();
            let shape =
                Shape { node_count: (width * depth) as usize, ends: &ends, directed: random.below(2) == 0 };
            let least = [0, 1, 2, 4, 1 << 12].map(|scans| {
                let (mut best, mut stats) =
                    (Best { capacity: 1 << 40, side: Bits::new(0) }, Default::default());
                improve(&mut best, shape, &capacities, scans, &mut stats, &mut Monitor::default()).unwrap();
                handovers += usize::from(scans > 0 && stats.nodes_left_to_push_relabel > 0);
                let leaves = |ends: Ends| best.side.contains(ends.tail) && !best.side.contains(ends.head);
                let crosses = |ends: Ends| leaves(ends) || !shape.directed && leaves(ends.reversed());
                let crossing = ends.iter().zip(&capacities).filter(|&(&ends, _)| crosses(ends));
                assert_eq!(crossing.map(|(_, capacity)| capacity).sum::<i64>(), best.capacity);
                best.capacity
            });
            assert_eq!(least, [least[4]; 5]);
        }
        assert!(handovers > 300, "{handovers}");
    }
}
