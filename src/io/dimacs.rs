//! The DIMACS maximum-flow format.

use petgraph::graph::{DiGraph, NodeIndex};

use super::number::{CapacityParser, looks_numeric};
use super::text::{Line, lines};
use super::{Format, NetworkFile, Number, excerpt, fault};
use crate::error::Error;
use crate::graph::{Ends, MAX_COUNT};

/// How many lines, comments aside, are searched for a problem line.
const PREVIEW_LINES: usize = 64;

/// What the DIMACS challenges call their problems.
const PROBLEMS: [&str; 6] = ["max", "min", "sp", "asn", "edge", "col"];

/// A line's fields. Whatever follows its first letter separates them.
fn split<'a>(line: Line<'a>, fields: &mut Vec<&'a str>) {
    let text = line.text.trim();
    fields.clear();
    match text.trim_start_matches('"').get(1..).and_then(|rest| rest.trim_start_matches('"').chars().next()) {
        Some(separator @ (',' | ';')) => {
            fields.extend(text.split(separator).map(|field| field.trim().trim_matches('"')))
        }
        _ => fields.extend(text.split_whitespace()),
    }
    fields.truncate(fields.iter().position(|field| field.starts_with(['#', '%'])).unwrap_or(fields.len()));
    while fields.last() == Some(&"") {
        fields.pop();
    }
}

/// The lines that are neither blank nor comments.
fn statements(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text).filter(|line| {
        !line.is_blank() && !line.is_comment() && !line.text.trim_start().starts_with(['c', 'C'])
    })
}

/// Whether `text` has a problem line, or else looks like a DIMACS file that has lost it.
pub(super) fn recognises(text: &str) -> bool {
    let is_id = |field: &str| field.parse::<u64>().is_ok();
    let (mut fields, mut arcs, mut others) = (Vec::new(), 0, 0);
    for line in statements(text).take(PREVIEW_LINES) {
        split(line, &mut fields);
        match fields[..] {
            ["p" | "P", problem, ref sizes @ ..]
                if PROBLEMS.contains(&&*problem.to_lowercase()) && (sizes.len() >= 2 || others == 0) =>
            {
                return true;
            }
            ["a", tail, head, _] if is_id(tail) && is_id(head) => arcs += 1,
            ["n", node, "s" | "t"] if is_id(node) => {}
            _ => others += 1,
        }
    }
    arcs > 0 && others == 0
}

struct Parser {
    problem_line: usize,
    node_count: u32,
    arc_count: usize,
    /// Ids as the file gives them.
    arcs: Vec<(Ends, Number)>,
    source: Option<u32>,
    sink: Option<u32>,
    /// The first lines with the ids 0 and `node_count`. Only one of the two can be a node.
    names_zero: Option<usize>,
    names_last: Option<usize>,
    /// How many fields the first arc has.
    arc_width: Option<usize>,
    capacities: CapacityParser,
}

pub(super) fn parse(text: &str, unit: bool, max_nodes: usize) -> Result<NetworkFile, Error> {
    let mut fields = Vec::new();
    let mut statements = statements(text);
    let first =
        statements.next().ok_or_else(|| fault(1, "the problem line `p max NODES ARCS` is missing"))?;
    split(first, &mut fields);
    let mut parser = Parser::new(first, &fields, max_nodes)?;
    for line in statements {
        split(line, &mut fields);
        match fields[..] {
            ["a" | "A", ..] => parser.arc(line, &fields, unit)?,
            ["n" | "N", node, role, ..] => parser.terminal(line.number, node, role)?,
            ["p" | "P", ..] => return Err(fault(line.number, "a second problem line")),
            _ => {
                let cause =
                    format!("expected `a FROM TO CAPACITY` or `n ID s|t`, but found {}", excerpt(line.text));
                return Err(fault(line.number, cause));
            }
        }
    }
    parser.finish()
}

impl Parser {
    fn new(line: Line<'_>, fields: &[&str], max_nodes: usize) -> Result<Self, Error> {
        let (nodes, arcs) = match *fields {
            ["p" | "P", problem, nodes, arcs, ..] if problem.eq_ignore_ascii_case("max") => (nodes, arcs),
            _ => {
                let cause =
                    format!("expected the problem line `p max NODES ARCS`, but found {}", excerpt(line.text));
                return Err(fault(line.number, cause));
            }
        };
        let count = |field: &str, what: &str, limit: usize| match field.parse::<usize>() {
            Ok(count) if count <= limit => Ok(count),
            _ if !field.is_empty() && field.bytes().all(|digit| digit.is_ascii_digit()) => Err(fault(
                line.number,
                format!("the header claims {field} {what}, above the limit of {limit}"),
            )),
            _ => Err(fault(line.number, format!("{} is not a number of {what}", excerpt(field)))),
        };
        Ok(Self {
            problem_line: line.number,
            node_count: count(nodes, "nodes", max_nodes)? as u32,
            arc_count: count(arcs, "arcs", MAX_COUNT)?,
            arcs: Vec::new(),
            source: None,
            sink: None,
            names_zero: None,
            names_last: None,
            arc_width: None,
            capacities: CapacityParser::default(),
        })
    }

    fn id(&mut self, line: usize, field: &str) -> Result<u32, Error> {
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
        fault(
            line,
            format!("the node id {} is out of range: ids run from 1 to {}", excerpt(field), self.node_count),
        )
    }

    fn arc(&mut self, line: Line<'_>, fields: &[&str], unit: bool) -> Result<(), Error> {
        let number = line.number;
        if fields.len() < if unit { 3 } else { 4 } {
            return Err(fault(
                number,
                format!("an arc is `a FROM TO CAPACITY`, but this is {}", excerpt(line.text)),
            ));
        }
        if self.arcs.len() == self.arc_count {
            return Err(fault(
                number,
                format!("more arcs than the {} that the header promises", self.arc_count),
            ));
        }
        let ends = Ends { tail: self.id(number, fields[1])?, head: self.id(number, fields[2])? };
        let mut capacity = Number::Integer(1);
        if !unit {
            // As in `a 1 2 1 500`, where the capacity may have been split in two.
            let width = 4 + usize::from(fields.get(4).is_some_and(|extra| looks_numeric(extra)));
            if *self.arc_width.get_or_insert(width) != width {
                return Err(fault(
                    number,
                    "the capacity is ambiguous: only some arcs have a number after theirs",
                ));
            }
            capacity = self.capacities.parse(fields[3], number, line.text.contains(';'))?;
        }
        self.arcs.push((ends, capacity));
        Ok(())
    }

    fn terminal(&mut self, line: usize, field: &str, role: &str) -> Result<(), Error> {
        let id = self.id(line, field)?;
        let (terminal, name) = match role {
            "s" | "S" => (&mut self.source, "source"),
            "t" | "T" => (&mut self.sink, "sink"),
            _ => return Err(fault(line, format!("a terminal is `s` or `t`, not {}", excerpt(role)))),
        };
        let earlier = *terminal.get_or_insert(id);
        match earlier {
            _ if earlier != id => Err(fault(line, format!("a second {name}, after node {earlier}"))),
            _ if self.source == self.sink => Err(fault(line, format!("node {id} is both source and sink"))),
            _ => Ok(()),
        }
    }

    fn finish(self) -> Result<NetworkFile, Error> {
        if let (Some(line), Some(_)) = (self.names_zero, self.names_last) {
            return Err(self.out_of_range(line, "0"));
        }
        if self.arcs.len() < self.arc_count {
            let cause =
                format!("the header promises {} arcs, but the file has {}", self.arc_count, self.arcs.len());
            return Err(fault(self.problem_line, cause));
        }
        self.capacities.finish()?;
        let mut notes = Vec::new();
        notes.extend(self.names_zero.map(|line| format!("line {line}: node ids are taken to start at 0")));
        if self.arc_width > Some(4) {
            notes.push("the numbers after each arc's capacity are ignored".to_owned());
        }
        let first_id = u32::from(self.names_zero.is_none());
        let index = |id: u32| NodeIndex::from(id - first_id);
        let mut graph = DiGraph::with_capacity(self.node_count as usize, self.arcs.len());
        for id in first_id..first_id + self.node_count {
            graph.add_node(id.to_string());
        }
        for (ends, capacity) in self.arcs {
            graph.add_edge(index(ends.tail), index(ends.head), capacity);
        }
        let (source, sink) = (self.source.map(index), self.sink.map(index));
        Ok(NetworkFile { graph, format: Format::Dimacs, notes, source, sink, first_line: self.problem_line })
    }
}
