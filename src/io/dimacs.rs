//! The DIMACS formats for maximum flows (`p max`), minimum-cost flows (`p min`), shortest paths (`p sp`) and undirected
//! graphs (`p edge`).

use super::edges::Cells;
use super::lines::{Line, PREVIEW, content};
use super::number::{Numbers, is_number};
use super::numbered::Numbered;
use super::{Format, NetworkFile, Reader, fault};
use crate::error::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Problem {
    MaxFlow,
    MinCost,
    ShortestPaths,
    Undirected,
}

/// The lines that are neither blank nor comments.
fn statements(text: &str) -> impl Iterator<Item = Line<'_>> {
    content(text).filter(|line| !line.bare().starts_with(['c', 'C']))
}

/// Whether `text` has a problem line, or starts like a DIMACS file that has lost it. In an edge list, `p` may be a node.
pub(super) fn recognises(text: &str) -> bool {
    let (mut fields, mut arcs, mut others) = (Vec::new(), 0, 0);
    for line in statements(text).take(PREVIEW) {
        line.split(&mut fields);
        match fields[..] {
            _ if starts_with_a_quoted_name(line) => others += 1,
            ["p" | "P", name, nodes, edges, ..]
                if !is_number(name) && is_number(nodes) && is_number(edges) && others == 0 =>
            {
                return true;
            }
            ["p" | "P", "max" | "min" | "sp" | "edge", _, _] => return true,
            ["a", tail, head, _] if is_number(tail) && is_number(head) => arcs += 1,
            ["n", _, "s" | "t"] => {}
            _ => others += 1,
        }
    }
    arcs > 1 && others == 0
}

/// A spreadsheet quotes a whole DIMACS line, or each of its fields. Other quotes are those of a name in an edge list.
fn starts_with_a_quoted_name(line: Line<'_>) -> bool {
    let after_quote = line.bare().split_once('"').filter(|_| line.text.starts_with('"'));
    after_quote.is_some_and(|(first, rest)| first.len() > 1 || rest.starts_with('"'))
}

pub(super) fn parse(text: &str, reader: &Reader) -> Result<NetworkFile, Error> {
    let (mut fields, mut statements) = (Vec::new(), statements(text));
    let header = statements.next().expect("a statement is what told the format");
    header.split(&mut fields);
    let ["p" | "P", name, nodes, edges, ..] = fields[..] else {
        return Err(header.is_not("the problem line `p max NODES ARCS`"));
    };
    let (problem, syntax) = match &*name.to_lowercase() {
        "max" => (Problem::MaxFlow, "`a FROM TO CAPACITY` or `n ID s|t`"),
        "min" => (Problem::MinCost, "`a FROM TO LOWER UPPER COST` or `n ID SUPPLY`"),
        "sp" => (Problem::ShortestPaths, "`a FROM TO LENGTH`"),
        "edge" | "edges" | "col" => (Problem::Undirected, "`e NODE NODE`"),
        other => {
            return Err(header.is_not(&format!(
                "`p max`, `p min`, `p edge` or `p sp`, and not `p {}`",
                other.escape_debug()
            )));
        }
    };
    refusal(problem, reader).map_or(Ok(()), |cause| Err(fault(header.number, cause)))?;
    let mut network =
        Numbered::new(Format::Dimacs, header, [nodes, edges], problem == Problem::Undirected, reader)?;
    let mut supplies = Numbers::new("supply", reader.thousands, header.bare().contains(';').then_some(';'));
    let mut first_width = None;
    let unit = Cells { capacity: "1", ..Cells::default() };
    for line in statements {
        line.split(&mut fields);
        let (ends, cells) = match (problem, &fields[..]) {
            // Further numbers on only some arcs, or ones such as `000`, may be the rest of the capacity.
            (Problem::MaxFlow, &["a" | "A", tail, head, capacity, ref rest @ ..]) => {
                let extra = rest.first().filter(|extra| is_number(extra) && !reader.unit);
                let is_group = extra.is_some_and(|extra| extra.len() == 3 && extra.starts_with("00"));
                if is_group || *first_width.get_or_insert(extra.is_some()) != extra.is_some() {
                    return Err(fault(
                        line.number,
                        "the capacity is ambiguous: a thousands separator may have split it",
                    ));
                }
                ([tail, head], Cells { capacity, ..unit })
            }
            (Problem::MaxFlow, &["a" | "A", tail, head]) if reader.unit => ([tail, head], unit),
            (Problem::MinCost, &["a" | "A", tail, head, lower, capacity, cost]) => {
                ([tail, head], Cells { capacity, lower: Some(lower), cost: Some(cost), ..unit })
            }
            (Problem::ShortestPaths, &["a" | "A", tail, head, length]) => {
                ([tail, head], Cells { cost: reader.costs.as_ref().and(Some(length)), ..unit })
            }
            (Problem::Undirected, &["e" | "E", tail, head]) => ([tail, head], unit),
            (Problem::Undirected, &["e" | "E", tail, head, capacity]) => {
                ([tail, head], Cells { capacity, ..unit })
            }
            (Problem::MinCost, ["n" | "N", node, amount]) => {
                let id = network.id(node, line.number)?;
                match network.supplies.insert(id, supplies.signed(amount, line.number)?) {
                    Some(_) => return Err(fault(line.number, format!("a second supply for node {id}"))),
                    None => continue,
                }
            }
            (_, ["n" | "N", node, role @ ("s" | "S" | "t" | "T"), ..]) if problem != Problem::MinCost => {
                let (id, is_sink) = (network.id(node, line.number)?, role.eq_ignore_ascii_case("t"));
                if *network.terminals[usize::from(is_sink)].get_or_insert(id) != id {
                    return Err(fault(
                        line.number,
                        if is_sink { "a second sink" } else { "a second source" },
                    ));
                } else if network.terminals == [Some(id); 2] {
                    return Err(fault(line.number, format!("node {id} is both source and sink")));
                }
                continue;
            }
            // They say how the graph was generated, and what its nodes weigh and where they lie.
            (Problem::Undirected, ["d" | "n" | "v" | "x" | "D" | "N" | "V" | "X", ..]) => continue,
            _ => return Err(line.is_not(syntax)),
        };
        network.add_edge(ends, cells, line.number)?;
    }
    supplies.finish().and_then(|()| network.finish())
}

fn refusal(problem: Problem, reader: &Reader) -> Option<&'static str> {
    Some(match (problem, &reader.costs) {
        (_, Some(column)) if column.0.is_some() => "a DIMACS file has no columns to choose the costs from",
        (Problem::MaxFlow | Problem::Undirected, Some(_)) => {
            "this DIMACS file has no costs, as `p min` and `p sp` have"
        }
        (Problem::MinCost, None) => {
            "`p min` has costs and supplies, unlike `p max`; `Reader::costs` reads it"
        }
        (Problem::ShortestPaths, None) if !reader.unit => {
            "`p sp` has lengths, not capacities; `Reader::unit` ignores them"
        }
        _ => return None,
    })
}
