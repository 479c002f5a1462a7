//! The edges that a file lists, on their way into a graph.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use petgraph::graph::{DiGraph, Edge, Node};

use super::input::{check_room, exhausted};
use super::number::{Numbers, is_infinity};
use super::{Format, NetworkFile, Number, Reader, SignedNumber, fault};
use crate::error::Error;
use crate::graph::{Ends, check_count};

/// The text of an edge's numbers. Either all edges of a file have a cost, or none; the same holds for lower bounds.
#[derive(Clone, Copy, Default)]
pub(super) struct Cells<'a> {
    pub capacity: &'a str,
    pub lower: Option<&'a str>,
    pub cost: Option<&'a str>,
    pub is_undirected: bool,
}

pub(super) struct Listed {
    pub ends: Ends,
    capacity: Number,
    has_two_arcs: bool,
    /// Whether its cost is infinite.
    is_forbidden: bool,
}

pub(super) struct Edges<'a> {
    reader: &'a Reader,
    pub listed: Vec<Listed>,
    /// It has the costs, lower bounds and notes so far, and gets its graph last.
    pub file: NetworkFile,
    /// For capacities, lower bounds and costs.
    parsers: [Numbers; 3],
    /// Whether the format has each undirected edge once. A file that lists every edge both ways then means arcs.
    forbids_repeats: bool,
}

impl<'a> Edges<'a> {
    pub fn new(format: Format, reader: &'a Reader, separator: Option<char>, forbids_repeats: bool) -> Self {
        let parsers =
            ["capacity", "lower bound", "cost"].map(|what| Numbers::new(what, reader.thousands, separator));
        let file = NetworkFile {
            graph: DiGraph::new(),
            format,
            notes: Vec::new(),
            zones: Vec::new(),
            costs: Vec::new(),
            lower_bounds: Vec::new(),
            supplies: Vec::new(),
            terminals: [None; 2],
            with_zones: None,
            merges_names: reader.merge_names == Some(true),
        };
        Self { reader, listed: Vec::new(), file, parsers, forbids_repeats }
    }

    pub fn push(&mut self, ends: Ends, cells: Cells<'_>, line: usize) -> Result<(), Error> {
        let ([capacities, bounds, costs], is_undirected) =
            (&mut self.parsers, cells.is_undirected || self.reader.undirected);
        let capacity =
            if self.reader.unit { Number::Integer(1) } else { capacities.unsigned(cells.capacity, line)? };
        let is_forbidden = cells.cost.is_some_and(is_infinity);
        check_count(self.listed.len() + 1, "edges")?;
        self.listed.try_reserve(1).map_err(exhausted)?;
        self.listed.push(Listed {
            ends,
            capacity,
            has_two_arcs: is_undirected && !ends.is_loop(),
            is_forbidden,
        });
        if let Some(cell) = cells.lower {
            self.file.lower_bounds.try_reserve(1).map_err(exhausted)?;
            let lower = bounds.signed(cell, line)?;
            if is_forbidden && lower.to_f64() > 0.0 {
                return Err(fault(line, "an infinite cost forbids the edge, but its lower bound needs flow"));
            }
            self.file.lower_bounds.push(if is_forbidden { SignedNumber::Integer(0) } else { lower });
        }
        if let Some(cell) = cells.cost {
            self.file.costs.try_reserve(1).map_err(exhausted)?;
            self.file.costs.push(if is_forbidden {
                SignedNumber::Integer(0)
            } else {
                costs.signed(cell, line)?
            });
        }
        let last = |numbers: &[SignedNumber]| numbers.last().map_or(0.0, |number| number.to_f64());
        if is_undirected && (last(&self.file.lower_bounds) != 0.0 || last(&self.file.costs) < 0.0) {
            return Err(fault(line, "an undirected edge can have no lower bound and no negative cost"));
        }
        Ok(())
    }

    pub fn into_file(mut self, names: Vec<String>) -> Result<NetworkFile, Error> {
        self.parsers.iter().try_for_each(Numbers::finish)?;
        self.listed.shrink_to_fit();
        let twice = self.undirected_edges();
        let arcs = self.listed.len() + twice.len();
        check_count(arcs, "arcs")?;
        check_room(
            arcs.saturating_mul(size_of::<Edge<Number>>())
                .saturating_add(names.len() * size_of::<Node<String>>()),
        )?;
        let mut graph = DiGraph::with_capacity(names.len(), arcs);
        names.into_iter().for_each(|name| _ = graph.add_node(name));
        let forward = self.listed.iter().map(|edge| (edge.ends, edge));
        let backward = twice.iter().map(|&edge| (self.listed[edge].ends.reversed(), &self.listed[edge]));
        for (ends, edge) in forward.chain(backward) {
            // A capacity of 0 takes the place of an infinite cost, so that whole costs stay exact.
            let capacity = if edge.is_forbidden { Number::Integer(0) } else { edge.capacity };
            graph.add_edge(ends.tail.into(), ends.head.into(), capacity);
        }
        for numbers in [&mut self.file.costs, &mut self.file.lower_bounds] {
            twice.iter().for_each(|&edge| numbers.extend(numbers.get(edge).copied()));
        }
        Ok(NetworkFile { graph, ..self.file })
    }

    /// Those that need a second arc.
    fn undirected_edges(&mut self) -> Vec<usize> {
        let edges: Vec<usize> =
            (0..self.listed.len()).filter(|&edge| self.listed[edge].has_two_arcs).collect();
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        // Both sums are equal if each edge has an opposite one, and otherwise only by a chance of 2⁻⁶⁴.
        let sum = |turn: fn(Ends) -> Ends| {
            let hash = |Listed { ends, capacity, .. }: &Listed| {
                hasher.hash_one((turn(*ends), capacity.to_f64().to_bits()))
            };
            edges.iter().map(|&edge| hash(&self.listed[edge])).fold(0, u64::wrapping_add)
        };
        let is_mirrored = !edges.is_empty() && sum(|ends| ends) == sum(Ends::reversed);
        let fate = if self.forbids_repeats { "each row is read as one arc" } else { "it counts twice" };
        self.file
            .notes
            .extend(is_mirrored.then(|| format!("every undirected edge is listed both ways, so {fate}")));
        if is_mirrored && self.forbids_repeats { Vec::new() } else { edges }
    }
}
