//! The DIMACS formats for maximum flows (`p max`), minimum-cost flows (`p min`), shortest paths (`p sp`) and undirected
//! graphs (`p edge`).

use super::costs::SignedNumbers;
use super::digits::{is_digits, looks_numeric};
use super::numbered::Numbered;
use super::text::{Line, PREVIEW, content};
use super::thousands::{is_first_group, is_later_group};
use super::{Format, NetworkFile, Reader, excerpt, fault};
use crate::error::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ProblemKind {
    MaxFlow,
    MinCost,
    ShortestPaths,
    Undirected,
}

impl ProblemKind {
    fn named(name: &str) -> Option<Self> {
        match &*name.to_lowercase() {
            "max" => Some(Self::MaxFlow),
            "min" => Some(Self::MinCost),
            "sp" => Some(Self::ShortestPaths),
            "edge" | "edges" | "col" => Some(Self::Undirected),
            _ => None,
        }
    }

    fn edge_syntax(self) -> &'static str {
        match self {
            Self::MaxFlow => "a FROM TO CAPACITY",
            Self::MinCost => "a FROM TO LOWER UPPER COST",
            Self::ShortestPaths => "a FROM TO LENGTH",
            Self::Undirected => "e NODE NODE",
        }
    }
}

/// The lines that are neither blank nor comments.
fn statements(text: &str) -> impl Iterator<Item = Line<'_>> {
    content(text).filter(|line| !line.text.trim_start().trim_start_matches('"').starts_with(['c', 'C']))
}

/// Whether `text` has a problem line, or else looks like a DIMACS file that has lost it.
pub(super) fn recognises(text: &str) -> bool {
    let (mut fields, mut edges, mut others) = (Vec::new(), 0, 0);
    // In an edge list, `p` may be a node. So an unknown problem needs its sizes, and numbers on every further line.
    let mut is_unknown_problem = false;
    for (position, line) in statements(text).take(PREVIEW).enumerate() {
        line.split(&mut fields);
        is_unknown_problem &= fields.get(1).is_none_or(|field| looks_numeric(field));
        match fields[..] {
            _ if starts_with_a_quoted_name(line.text) => others += 1,
            ["p" | "P", name, ref sizes @ ..]
                if ProblemKind::named(name).is_some() && (sizes.len() >= 2 || others == 0) =>
            {
                return true;
            }
            ["p" | "P", name, ref sizes @ ..] if position == 0 && !looks_numeric(name) => {
                is_unknown_problem = sizes.len() >= 2
            }
            ["a", tail, head, _] | ["e", tail, head] if is_digits(tail) && is_digits(head) => edges += 1,
            ["n", node, "s" | "t"] if is_digits(node) => {}
            _ => others += 1,
        }
    }
    is_unknown_problem || edges > 0 && others == 0
}

/// A spreadsheet quotes a whole DIMACS line, or each of its fields. Quotes around more than the first letter, and less
/// than the line, are those of a name in an edge list.
fn starts_with_a_quoted_name(line: &str) -> bool {
    let quoted = line.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
    quoted.is_some_and(|(first, rest)| first.len() > 1 && rest.contains(char::is_alphanumeric))
}

pub(super) fn parse(text: &str, reader: &Reader, notes: Vec<String>) -> Result<NetworkFile, Error> {
    let mut fields = Vec::new();
    let mut statements = statements(text);
    let first =
        statements.next().ok_or_else(|| fault(1, "the problem line `p max NODES ARCS` is missing"))?;
    first.split(&mut fields);
    let mut parser = Parser::new(first, &fields, reader)?;
    for line in statements {
        line.split(&mut fields);
        match (parser.problem, &fields[..]) {
            (ProblemKind::MaxFlow | ProblemKind::ShortestPaths, ["a" | "A", ..])
            | (ProblemKind::Undirected, ["e" | "E", ..]) => {
                parser.edge(line, &fields)?;
            }
            (ProblemKind::MinCost, ["a" | "A", tail, head, lower, upper, cost]) => {
                parser.lower_bounds.push(lower, line.number, line.has_semicolons())?;
                parser.network.add_edge(line, &[tail, head], upper)?;
                parser.network.edges.push_cost(cost, line.number, line.has_semicolons())?;
            }
            (ProblemKind::MinCost, ["n" | "N", node, amount]) => parser.supply(line, node, amount)?,
            (ProblemKind::MinCost, [first, ..]) if !first.eq_ignore_ascii_case("p") => {
                let syntax = ProblemKind::MinCost.edge_syntax();
                return Err(line.quoted_after(&format!("expected `{syntax}` or `n ID SUPPLY`, but found")));
            }
            (ProblemKind::Undirected, ["n" | "N", _, value]) if looks_numeric(value) => {
                parser.has_node_values = true
            }
            // They say how the graph was generated, and where its nodes lie.
            (ProblemKind::Undirected, ["d" | "v" | "x" | "D" | "V" | "X", ..]) => {}
            (_, ["n" | "N", node, role, ..]) => parser.terminal(line.number, node, role)?,
            (_, ["p" | "P", ..]) => return Err(fault(line.number, "a second problem line")),
            (problem, _) => {
                let syntax = problem.edge_syntax();
                return Err(line.quoted_after(&format!("expected `{syntax}` or `n ID s|t`, but found")));
            }
        }
    }
    parser.finish(notes)
}

struct Parser<'a> {
    reader: &'a Reader,
    problem: ProblemKind,
    network: Numbered,
    /// How many numbers the first edge has after its ends, up to two.
    numbers_per_edge: Option<usize>,
    has_node_values: bool,
    lower_bounds: SignedNumbers,
    supplies: SignedNumbers,
}

impl<'a> Parser<'a> {
    fn new(line: Line<'_>, fields: &[&str], reader: &'a Reader) -> Result<Self, Error> {
        let ["p" | "P", name, nodes, edges, ..] = *fields else {
            return Err(line.quoted_after("expected the problem line `p max NODES ARCS`, but found"));
        };
        let Some(problem) = ProblemKind::named(name) else {
            let cause = format!(
                "`p {}` is not read, only `p max`, `p min`, `p edge` and `p sp`",
                name.escape_debug()
            );
            return Err(fault(line.number, format!("the DIMACS problem {cause}")));
        };
        let refusal = match (problem, &reader.costs) {
            (_, Some(column)) if column.is_given() => {
                Some("a DIMACS file has no columns to choose the costs from")
            }
            (ProblemKind::MaxFlow | ProblemKind::Undirected, Some(_)) => {
                Some("this DIMACS file has no costs, as `p min` and `p sp` have")
            }
            (ProblemKind::MinCost, None) => {
                Some("`p min` has costs and supplies, unlike `p max`; `Reader::costs` reads it")
            }
            (ProblemKind::MinCost, _) if reader.undirected => {
                Some("the arcs of `p min` have lower bounds, and cannot be undirected")
            }
            (ProblemKind::ShortestPaths, None) if !reader.unit => Some(
                "the numbers of a DIMACS `p sp` file are lengths, not capacities; `Reader::unit` reads it with capacity 1",
            ),
            _ => None,
        };
        if let Some(cause) = refusal {
            return Err(fault(line.number, cause));
        }
        let network = Numbered::new(line.number, [nodes, edges], problem == ProblemKind::Undirected, reader)?;
        let [lower_bounds, supplies] = ["lower bound", "supply"].map(|what| SignedNumbers::new(reader, what));
        Ok(Self {
            reader,
            problem,
            network,
            numbers_per_edge: None,
            has_node_values: false,
            lower_bounds,
            supplies,
        })
    }

    fn edge(&mut self, line: Line<'_>, fields: &[&str]) -> Result<(), Error> {
        let needs_number =
            !self.reader.unit && self.problem == ProblemKind::MaxFlow || self.reader.costs.is_some();
        if fields.len() < 3 + usize::from(needs_number) {
            let syntax = self.problem.edge_syntax();
            return Err(line.quoted_after(&format!("an arc is `{syntax}`, but this is")));
        }
        let (ends, fields) = fields[1..].split_at(2);
        let extra = fields.get(1).filter(|extra| looks_numeric(extra) && !self.reader.unit);
        let count = usize::from(!fields.is_empty() && !self.reader.unit) + usize::from(extra.is_some());
        let is_split =
            |extra: &&str| is_first_group(fields[0]) && is_later_group(extra) && extra.starts_with('0');
        // As in `a 1 2 1 500`, where the capacity may have been split in two.
        if *self.numbers_per_edge.get_or_insert(count) != count {
            Err(fault(line.number, "the capacity is ambiguous: only some arcs have this many numbers"))
        } else if extra.is_some_and(is_split) {
            Err(fault(line.number, "the capacity is split by a thousands separator"))
        } else {
            let cell = fields.first().filter(|_| self.problem != ProblemKind::ShortestPaths);
            self.network.add_edge(line, ends, cell.unwrap_or(&"1"))?;
            let has_cost = self.reader.costs.is_some();
            if has_cost {
                self.network.edges.push_cost(fields[0], line.number, line.has_semicolons())
            } else {
                Ok(())
            }
        }
    }

    fn supply(&mut self, line: Line<'_>, node: &str, amount: &str) -> Result<(), Error> {
        let (id, amount) = (
            self.network.id(line.number, node)?,
            self.supplies.push(amount, line.number, line.has_semicolons())?,
        );
        match self.network.supplies.insert(id, amount) {
            Some(_) => Err(fault(line.number, format!("a second supply for node {id}"))),
            None => Ok(()),
        }
    }

    fn terminal(&mut self, line: usize, field: &str, role: &str) -> Result<(), Error> {
        let network = &mut self.network;
        let id = network.id(line, field)?;
        let (terminal, name) = match role {
            "s" | "S" => (&mut network.source, "source"),
            "t" | "T" => (&mut network.sink, "sink"),
            _ => return Err(fault(line, format!("a terminal is `s` or `t`, not {}", excerpt(role)))),
        };
        let earlier = *terminal.get_or_insert(id);
        match earlier {
            _ if earlier != id => Err(fault(line, format!("a second {name}, after node {earlier}"))),
            _ if network.source == network.sink => {
                Err(fault(line, format!("node {id} is both source and sink")))
            }
            _ => Ok(()),
        }
    }

    fn finish(self, mut notes: Vec<String>) -> Result<NetworkFile, Error> {
        if self.problem == ProblemKind::Undirected && self.numbers_per_edge > Some(0) {
            notes.push("the number after each edge is read as its capacity".to_owned());
        }
        if self.numbers_per_edge > Some(1) {
            notes.push("the numbers after each arc's capacity are ignored".to_owned());
        }
        if self.has_node_values {
            notes.push("the values of nodes are ignored".to_owned());
        }
        self.supplies.finish(&mut notes)?;
        let lower_bounds = self.lower_bounds.finish(&mut notes)?;
        Ok(NetworkFile { lower_bounds, ..self.network.finish(Format::Dimacs, notes)? })
    }
}
