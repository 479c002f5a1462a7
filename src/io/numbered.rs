//! Files whose header counts the nodes and edges, and whose nodes are the numbers up to that count.

use std::collections::BTreeMap;

use super::edges::{Cells, Edges};
use super::input::check_room;
use super::lines::Line;
use super::{Format, NetworkFile, Reader, SignedNumber, Supply, excerpt, fault};
use crate::error::Error;
use crate::graph::{Ends, MAX_COUNT};

const USUAL_MAX_NODES: usize = 1 << 25;
/// This many nodes that no edge names are cheap enough to make. More would let a header of a few bytes cost gigabytes.
const SPARE_NODES: usize = 1 << 20;

/// The network so far. Until it is finished, nodes go by their ids in the file.
pub(super) struct Numbered<'a> {
    header_line: usize,
    node_count: u32,
    edge_count: usize,
    edges: Edges<'a>,
    pub terminals: [Option<u32>; 2],
    pub supplies: BTreeMap<u32, SignedNumber>,
    /// 0 or 1, once the id 0 or `node_count` has shown it.
    first_id: Option<u32>,
    is_undirected: bool,
    makes_all_nodes: bool,
}

impl<'a> Numbered<'a> {
    pub fn new(
        format: Format,
        header: Line<'_>,
        [nodes, edges]: [&str; 2],
        is_undirected: bool,
        reader: &'a Reader,
    ) -> Result<Self, Error> {
        let count = |field: &str, what: &str, limit: usize| {
            let cause = || format!("{} is no number of {what} within the limit of {limit}", excerpt(field));
            field.parse().ok().filter(|&count| count <= limit).ok_or_else(|| fault(header.number, cause()))
        };
        let node_count = count(nodes, "nodes", reader.max_nodes.unwrap_or(USUAL_MAX_NODES))? as u32;
        let edge_count = count(edges, "arcs", MAX_COUNT)?;
        let edges = Edges::new(format, reader, header.bare().contains(';').then_some(';'), is_undirected);
        Ok(Self {
            header_line: header.number,
            node_count,
            edge_count,
            edges,
            terminals: [None; 2],
            supplies: BTreeMap::new(),
            first_id: None,
            is_undirected,
            makes_all_nodes: reader.max_nodes.is_some(),
        })
    }

    pub fn id(&mut self, field: &str, line: usize) -> Result<u32, Error> {
        let (id, last) = (field.parse::<u32>().ok(), self.node_count);
        if id == Some(0) || id == Some(last) {
            self.first_id.get_or_insert(u32::from(id != Some(0)));
        }
        let first = self.first_id.unwrap_or(1);
        id.filter(|id| (first..first + last).contains(id)).ok_or_else(|| {
            fault(line, format!("the node id {} is out of range for {last} nodes", excerpt(field)))
        })
    }

    pub fn add_edge(&mut self, [tail, head]: [&str; 2], cells: Cells<'_>, line: usize) -> Result<(), Error> {
        let ends = Ends { tail: self.id(tail, line)?, head: self.id(head, line)? };
        self.edges.push(ends, Cells { is_undirected: self.is_undirected, ..cells }, line)
    }

    pub fn finish(mut self) -> Result<NetworkFile, Error> {
        let (promised, found, claimed) = (self.edge_count, self.edges.listed.len(), self.node_count as usize);
        // Some undirected files list each edge both ways, and count it once.
        if found != promised && !(found == 2 * promised && self.is_undirected) {
            return Err(fault(
                self.header_line,
                format!("the header promises {promised} arcs, but the file has {found}"),
            ));
        }
        let (first, most_named) = (self.first_id.unwrap_or(1), 2 * found + 2 + self.supplies.len());
        let is_complete = self.makes_all_nodes || claimed <= most_named + SPARE_NODES;
        check_room(if is_complete { claimed } else { most_named }.saturating_mul(3 * size_of::<String>()))?;
        let ends = self.edges.listed.iter().flat_map(|edge| [edge.ends.tail, edge.ends.head]);
        let named = ends.chain(self.terminals.into_iter().flatten()).chain(self.supplies.keys().copied());
        let mut ids: Vec<u32> =
            if is_complete { (first..first + self.node_count).collect() } else { named.collect() };
        ids.sort_unstable();
        ids.dedup();
        self.edges.file.notes.extend((!is_complete).then(|| {
            format!("only the {} nodes that are named are made; `Reader::max_nodes` makes all", ids.len())
        }));
        let index =
            |id: u32| if is_complete { id - first } else { ids.partition_point(|&lower| lower < id) as u32 };
        self.edges.listed.iter_mut().for_each(|edge| edge.ends = edge.ends.map(index));
        let terminals = self.terminals.map(|id| id.map(|id| index(id).into()));
        let supplies =
            self.supplies.iter().map(|(&id, &amount)| Supply { node: index(id).into(), amount }).collect();
        let names = ids.iter().map(u32::to_string).collect();
        Ok(NetworkFile { terminals, supplies, ..self.edges.into_file(names)? })
    }
}
