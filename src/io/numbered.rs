//! Files whose header counts the nodes and edges, and whose nodes are the numbers up to that count.

use std::collections::BTreeMap;

use petgraph::graph::NodeIndex;

use super::digits::is_digits;
use super::edges::Edges;
use super::memory::{self, NAME_BYTES};
use super::text::Line;
use super::{Format, NetworkFile, Reader, SignedNumber, Supply, excerpt, fault};
use crate::error::Error;
use crate::graph::{Ends, MAX_COUNT};

const USUAL_MAX_NODES: usize = 1 << 25;
/// This many nodes that no edge names are cheap enough to make. More would let a header of a few
/// bytes cost gigabytes.
const SPARE_NODES: usize = 1 << 20;

pub(super) struct Numbered {
    pub header_line: usize,
    pub node_count: u32,
    pub edge_count: usize,
    /// Ids as the file gives them.
    pub edges: Edges,
    pub source: Option<u32>,
    pub sink: Option<u32>,
    pub supplies: BTreeMap<u32, SignedNumber>,
    /// The first lines with the ids 0 and `node_count`. Only one of the two can be a node.
    names_zero: Option<usize>,
    names_last: Option<usize>,
    makes_all_nodes: bool,
}

impl Numbered {
    pub fn new(
        line: usize,
        [nodes, edges]: [&str; 2],
        are_undirected: bool,
        reader: &Reader,
    ) -> Result<Self, Error> {
        let count = |field: &str, what: &str, limit: usize| match field.parse::<usize>() {
            Ok(count) if count <= limit => Ok(count),
            _ if is_digits(field) => Err(fault(line, format!("{field} {what} exceed the limit of {limit}"))),
            _ => Err(fault(line, format!("{} is not a number of {what}", excerpt(field)))),
        };
        Ok(Self {
            header_line: line,
            node_count: count(nodes, "nodes", reader.max_nodes.unwrap_or(USUAL_MAX_NODES))? as u32,
            edge_count: count(edges, "arcs", MAX_COUNT)?,
            edges: Edges::new(reader, are_undirected),
            source: None,
            sink: None,
            supplies: BTreeMap::new(),
            names_zero: None,
            names_last: None,
            makes_all_nodes: reader.max_nodes.is_some(),
        })
    }

    pub fn id(&mut self, line: usize, field: &str) -> Result<u32, Error> {
        let id = field.parse::<u32>().ok().filter(|&id| id <= self.node_count);
        let id = id.ok_or_else(|| self.out_of_range(line, field))?;
        if id == 0 {
            self.names_zero.get_or_insert(line);
        }
        if id == self.node_count {
            self.names_last.get_or_insert(line);
        }
        Ok(id)
    }

    fn out_of_range(&self, line: usize, field: &str) -> Error {
        let (id, last) = (excerpt(field), self.node_count);
        fault(line, format!("the node id {id} is out of range: ids run from 1 to {last}"))
    }

    pub fn add_edge(&mut self, line: Line<'_>, ends: &[&str], capacity: &str) -> Result<(), Error> {
        // Some undirected files list each edge both ways, and count it once.
        if self.edges.len() == self.edge_count * if self.edges.forbids_repeats { 2 } else { 1 } {
            return Err(fault(line.number, format!("more arcs than the {} promised", self.edge_count)));
        }
        let ends = Ends { tail: self.id(line.number, ends[0])?, head: self.id(line.number, ends[1])? };
        self.edges.push(ends, capacity, line.number, line.has_semicolons())
    }

    pub fn finish(mut self, format: Format, mut notes: Vec<String>) -> Result<NetworkFile, Error> {
        if let (Some(line), Some(_)) = (self.names_zero, self.names_last) {
            return Err(self.out_of_range(line, "0"));
        }
        let (promised, found) = (self.edge_count, self.edges.len());
        if found != promised && found != 2 * promised {
            let cause = format!("the header promises {promised} arcs, but the file has {found}");
            return Err(fault(self.header_line, cause));
        }
        notes.extend(self.names_zero.map(|line| format!("line {line}: node ids are taken to start at 0")));
        let ids = self.ids_to_make(&mut notes)?;
        let is_complete = ids.len() == self.node_count as usize;
        let index =
            |id: u32| if is_complete { id - ids[0] } else { ids.partition_point(|&lower| lower < id) as u32 };
        self.edges.renumber(index);
        let [source, sink] = [self.source, self.sink].map(|id| id.map(|id| NodeIndex::from(index(id))));
        let supplies =
            self.supplies.iter().map(|(&id, &amount)| Supply { node: index(id).into(), amount }).collect();
        let file = self.edges.into_file(
            format,
            ids.iter().map(u32::to_string).collect(),
            notes,
            self.header_line,
        )?;
        Ok(NetworkFile { source, sink, supplies, ..file })
    }

    /// In rising order.
    fn ids_to_make(&self, notes: &mut Vec<String>) -> Result<Vec<u32>, Error> {
        let check_room = |nodes: usize| memory::check_room(nodes.saturating_mul(2 * NAME_BYTES));
        let (claimed, most_named) =
            (self.node_count as usize, 2 * self.edges.len() + 2 + self.supplies.len());
        if self.makes_all_nodes || claimed <= most_named + SPARE_NODES {
            check_room(claimed)?;
            let first = u32::from(self.names_zero.is_none());
            return Ok((first..first + self.node_count).collect());
        }
        check_room(most_named)?;
        let ends = self.edges.ends().flat_map(|ends| [ends.tail, ends.head]);
        let mut ids: Vec<u32> =
            ends.chain(self.source).chain(self.sink).chain(self.supplies.keys().copied()).collect();
        ids.sort_unstable();
        ids.dedup();
        notes.push(format!(
            "line {}: of the {claimed} nodes claimed, only the {} that the file names are made; `Reader::max_nodes` makes all",
            self.header_line,
            ids.len()
        ));
        Ok(ids)
    }
}
