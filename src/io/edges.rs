//! The edges that a file lists, on their way into a graph.

use std::hash::{DefaultHasher, Hash, Hasher};

use petgraph::graph::{DiGraph, Edge, Node};

use super::costs::SignedNumbers;
use super::number::CapacityParser;
use super::{Format, NetworkFile, Number, Reader, fault, memory};
use crate::error::Error;
use crate::graph::{Ends, check_count};

#[derive(Clone, Copy)]
struct Listed {
    ends: Ends,
    capacity: Number,
    has_two_arcs: bool,
}

pub(super) struct Edges {
    listed: Vec<Listed>,
    pub capacities: CapacityParser,
    pub costs: SignedNumbers,
    /// Whether the edges that are added from now on are undirected.
    pub are_undirected: bool,
    /// Whether the format has each undirected edge once. A file that lists every edge both ways then
    /// means arcs, and not parallel edges.
    pub forbids_repeats: bool,
}

impl Edges {
    pub fn new(reader: &Reader, are_undirected: bool) -> Self {
        let (capacities, forbids_repeats) = (CapacityParser::new(reader, "capacity"), are_undirected);
        let are_undirected = are_undirected || reader.undirected;
        Self {
            listed: Vec::new(),
            capacities,
            costs: SignedNumbers::new(reader, "cost"),
            are_undirected,
            forbids_repeats,
        }
    }

    pub fn len(&self) -> usize {
        self.listed.len()
    }

    /// `has_semicolons` tells whether they separate the columns of this `line`.
    pub fn push(
        &mut self,
        ends: Ends,
        capacity: &str,
        line: usize,
        has_semicolons: bool,
    ) -> Result<(), Error> {
        let capacity = self.capacities.parse(capacity, line, has_semicolons)?;
        check_count(self.len() + 1, "edges")?;
        self.listed.try_reserve(1).map_err(memory::exhausted)?;
        self.listed.push(Listed { ends, capacity, has_two_arcs: self.are_undirected && !ends.is_loop() });
        Ok(())
    }

    /// Gives the last edge its cost.
    pub fn push_cost(&mut self, cost: &str, line: usize, has_semicolons: bool) -> Result<(), Error> {
        if self.costs.push(cost, line, has_semicolons)?.to_f64() < 0.0 && self.are_undirected {
            return Err(fault(line, "an undirected edge can have no negative cost"));
        }
        Ok(())
    }

    pub fn ends(&self) -> impl Iterator<Item = Ends> {
        self.listed.iter().map(|edge| edge.ends)
    }

    pub fn renumber(&mut self, index: impl Fn(u32) -> u32) {
        for edge in &mut self.listed {
            edge.ends = edge.ends.map(&index);
        }
    }

    /// `first_line` is the problem line, or the first row.
    pub fn into_file(
        mut self,
        format: Format,
        names: Vec<String>,
        mut notes: Vec<String>,
        first_line: usize,
    ) -> Result<NetworkFile, Error> {
        self.listed.shrink_to_fit();
        let second_arcs = self.count_second_arcs(&mut notes);
        self.capacities.finish(&mut notes)?;
        let mut costs = self.costs.finish(&mut notes)?;
        let arcs = self.listed.len() + second_arcs;
        check_count(arcs, "arcs")?;
        let node_bytes = names.len().saturating_mul(size_of::<Node<String>>());
        memory::check_room(arcs.saturating_mul(size_of::<Edge<Number>>()).saturating_add(node_bytes))?;
        let mut graph = DiGraph::with_capacity(names.len(), arcs);
        for name in names {
            graph.add_node(name);
        }
        let forward = self.listed.iter().map(|edge| (edge.ends, edge.capacity));
        let undirected = self.listed.iter().filter(|edge| edge.has_two_arcs).take(second_arcs);
        for (ends, capacity) in forward.chain(undirected.map(|edge| (edge.ends.reversed(), edge.capacity))) {
            graph.add_edge(ends.tail.into(), ends.head.into(), capacity);
        }
        let twice = self.listed.iter().zip(&costs).filter(|(edge, _)| edge.has_two_arcs).take(second_arcs);
        costs.extend(twice.map(|(_, &cost)| cost).collect::<Vec<_>>());
        let (zones, lower_bounds, supplies, source, sink) = Default::default();
        Ok(NetworkFile {
            graph,
            format,
            notes,
            zones,
            costs,
            lower_bounds,
            supplies,
            source,
            sink,
            first_line,
        })
    }

    fn count_second_arcs(&self, notes: &mut Vec<String>) -> usize {
        let (mut count, mut asymmetry) = (0, 0u64);
        for Listed { ends, capacity, .. } in self.listed.iter().filter(|edge| edge.has_two_arcs) {
            count += 1;
            asymmetry = asymmetry.wrapping_add(pair_fingerprint(*ends, capacity.to_f64().to_bits()));
        }
        if count > 0 && asymmetry == 0 {
            let fate = if self.forbids_repeats { "each row is read as one arc" } else { "it counts twice" };
            notes.push(format!("every undirected edge is listed both ways, so {fate}"));
            count *= usize::from(!self.forbids_repeats);
        }
        if count > 0 {
            notes.push(format!("undirected edges are read as two opposite arcs each; there are {count}"));
        }
        count
    }
}

/// A hash that changes its sign when the ends swap. The sum over a list is zero if each item has an
/// opposite one, and otherwise only by a chance of 2⁻⁶⁴.
pub(super) fn pair_fingerprint(Ends { tail, head }: Ends, value: u64) -> u64 {
    let mut hasher = DefaultHasher::new();
    (tail.min(head), tail.max(head), value).hash(&mut hasher);
    if tail < head { hasher.finish() } else { hasher.finish().wrapping_neg() }
}
