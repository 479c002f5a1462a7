//! The network files of the Transportation Networks collection.
//!
//! Metadata in angle brackets comes first, `~` starts a comment, and each link is a row that starts
//! with its tail, head and capacity. Some files do not number their nodes from 1, so ids are names.

use super::digits::is_digits;
use super::edges::Edges;
use super::names::Names;
use super::text::{Line, PREVIEW, content};
use super::{CostColumn, Format, NetworkFile, Reader, fault};
use crate::error::Error;

/// The line without what a spreadsheet may have put around it.
fn bare<'a>(line: &Line<'a>) -> &'a str {
    line.text.trim_matches(|letter: char| letter.is_whitespace() || matches!(letter, '"' | ',' | ';'))
}

/// The key in upper case, and the value, of `<NUMBER OF LINKS> 76`.
fn metadata<'a>(line: &Line<'a>) -> Option<(String, &'a str)> {
    let (key, text) = bare(line).strip_prefix('<')?.split_once('>')?;
    let key: Vec<String> = Line { text: key, ..*line }.words().collect();
    Some((key.join(" ").to_uppercase(), bare(&Line { text, ..*line })))
}

pub(super) fn recognises(text: &str) -> bool {
    let keys = ["NUMBER OF ZONES", "NUMBER OF NODES", "NUMBER OF LINKS", "END OF METADATA"];
    content(text).take(PREVIEW).any(|line| metadata(&line).is_some_and(|(key, _)| keys.contains(&&*key)))
}

pub(super) fn parse(text: &str, reader: &Reader, mut notes: Vec<String>) -> Result<NetworkFile, Error> {
    let mut rows = content(text).skip_while(|line| metadata(line).is_none()).peekable();
    let first_line = rows.peek().map_or(1, |line| line.number);
    let (mut names, mut edges, mut fields) = (Names::default(), Edges::new(reader, false), Vec::new());
    let (mut first_thru_node, mut promise, mut heading) = (0, None, None);
    edges.capacities.marks.is_ungrouped = true;
    edges.costs.parser.marks.is_ungrouped = true;
    let cost_column = reader.costs.as_ref().map(|column| cost_column(column, &mut notes)).transpose()?;
    for line in rows {
        if let Some((key, value)) = metadata(&line) {
            match &*key {
                "NUMBER OF LINKS" => promise = value.parse::<usize>().ok().map(|links| (line.number, links)),
                "TOTAL OD FLOW" => {
                    return Err(fault(line.number, "this is a TNTP table of trips, not a network"));
                }
                "FIRST THRU NODE" => {
                    first_thru_node =
                        value.parse::<u64>().map_err(|_| line.quoted_after("expected a node's number in"))?
                }
                _ => {}
            }
            continue;
        }
        if bare(&line).starts_with('~') {
            heading = Some(line);
            continue;
        }
        if let Some(heading) = heading.filter(|_| edges.len() == 0 && !reader.unit) {
            check_heading(heading)?;
        }
        line.split(&mut fields);
        if fields.len() < 3 || !fields[..2].iter().all(|id| is_digits(id)) {
            return Err(line.quoted_after("a TNTP link is `TAIL HEAD CAPACITY ... ;`, but this is"));
        }
        edges.push(names.ends(fields[0], fields[1])?, fields[2], line.number, line.has_semicolons())?;
        if let Some(column) = cost_column {
            let cost = fields
                .get(column)
                .ok_or_else(|| line.quoted_after(&format!("column {} has no cost in", column + 1)))?;
            edges.push_cost(cost, line.number, line.has_semicolons())?;
        }
    }
    if let Some((line, links)) = promise.filter(|&(_, links)| links != edges.len()) {
        let cause = format!("the metadata promises {links} links, but the file has {}", edges.len());
        return Err(fault(line, cause));
    } else if edges.len() == 0 {
        return Err(fault(first_line, "the TNTP file has no links"));
    }
    let mut file = edges.into_file(Format::Tntp, names.finish(&mut notes)?, notes, first_line)?;
    let is_zone = |name: &str| name.parse().is_ok_and(|id: u64| id < first_thru_node && first_thru_node > 1);
    file.zones = file.graph.node_indices().filter(|&node| is_zone(&file.graph[node])).collect();
    if !file.zones.is_empty() {
        file.notes.push(format!("the nodes below {first_thru_node} are zones, which no flow may pass through; `NetworkFile::graph_between` sees to that"));
    }
    Ok(file)
}

/// The format fixes the order of the columns, though files spell their names in many ways.
fn cost_column(column: &CostColumn, notes: &mut Vec<String>) -> Result<usize, Error> {
    if !column.is_given() {
        notes.push(
            "the free flow time is read as the cost; `Reader::costs` can name `length` or `toll`".to_owned(),
        );
        return Ok(4);
    }
    let names =
        ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll"];
    let expected = "length, free_flow_time, toll or a number, for a TNTP file";
    column.find(names.into_iter()).ok_or_else(|| Error::invalid("cost column", column, expected))
}

/// The comment above the links names their columns. A file of flows has volumes in the third.
fn check_heading(line: Line<'_>) -> Result<(), Error> {
    let mut quantities = line
        .words()
        .filter(|word| word.starts_with("cap") || ["volume", "flow", "length", "cost"].contains(&&**word));
    let names_the_ends = line.words().take(2).any(|word| ["init", "tail", "from"].contains(&&*word));
    let Some(first) = quantities.next().filter(|first| names_the_ends && !first.starts_with("cap")) else {
        return Ok(());
    };
    Err(fault(line.number, format!("this TNTP file has the {first} of each link in place of its capacity")))
}
