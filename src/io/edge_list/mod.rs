//! Edge lists: one edge a row.

mod attributes;
mod extras;
mod header;
mod layout;
mod marked;
mod preamble;
mod roles;
mod separator;
mod shape;
mod table;

use self::extras::Extras;
use self::header::is_plain_header;
use self::layout::{Layout, doubt_note};
use self::preamble::Preamble;
use self::separator::Separator;
use self::table::{Row, Table};
use super::digits::looks_numeric;
use super::edges::Edges;
use super::names::Names;
use super::{Format, NetworkFile, Reader, fault};
use crate::error::Error;

pub(super) fn parse(text: &str, reader: &Reader, mut notes: Vec<String>) -> Result<NetworkFile, Error> {
    let preamble = Preamble::of(text, &mut notes)?;
    let separator =
        if marked::has_sparsify_header(text) { Some(Separator::Comma) } else { Separator::detect(text) };
    let unclear = "the separator may be a comma or a semicolon; add a header, or put the names in quotes";
    let separator = separator.ok_or_else(|| fault(1, unclear))?;
    let table = Table { text, separator, skip_rows: reader.skip_rows, marked_rows: &[] };
    let table = Table { marked_rows: &marked::find_rows(table, &mut notes), ..table };
    let layout = Layout::of(table, preamble, reader, &mut notes)?;

    let (mut names, mut edges) = (Names::default(), Edges::new(reader, false));
    // KONECT has parallel edges; SNAP says that it lists each pair once, and often does not.
    edges.forbids_repeats = preamble.is_undirected && !preamble.is_konect;
    edges.forbids_repeats |= layout.direction.is_some_and(|column| column.is_listed_both_ways);
    let (mut has_directions, mut lacks_direction) = (false, None);
    let mut extras = Extras::new(&layout, reader, table.separator);
    for row in table.rows().skip(layout.skipped) {
        let mut row = row?;
        if layout.header.as_ref().is_some_and(|header| header.cells().eq(row.cells())) {
            return Err(fault(row.line, "the header appears a second time"));
        }
        if !preamble.is_konect {
            extras.check(&mut row)?;
        }
        let [source, target] = layout.columns.ends;
        let ends = names.ends(row.required(source, "source")?, row.required(target, "target")?)?;
        let says_undirected = layout.direction.and_then(|column| column.says_undirected(&row));
        match says_undirected {
            Some(_) => has_directions = true,
            None => _ = lacks_direction.get_or_insert(row.line),
        }
        edges.are_undirected = reader.undirected || preamble.is_undirected || says_undirected == Some(true);
        let back = layout.reverse.map(|column| (ends.reversed(), row.cell(column)));
        for (ends, capacity) in [(ends, capacity_text(&row, &layout, preamble)?)].into_iter().chain(back) {
            // pgRouting writes -1 for a direction that is closed.
            if back.is_none() || !(capacity.is_empty() || capacity.starts_with('-')) {
                edges.push(ends, capacity, row.line, separator == Separator::Semicolon)?;
                if let Some(column) = layout.cost {
                    edges.push_cost(
                        row.required(column, "cost")?.trim(),
                        row.line,
                        separator == Separator::Semicolon,
                    )?;
                }
            }
        }
    }
    if let Some(line) = lacks_direction.filter(|_| has_directions && !reader.undirected) {
        notes.push(format!("line {line}: read as directed, though unlike other rows it does not say so"));
    }
    extras.finish(&mut notes)?;

    let names_a_node =
        |row: &&Row| layout.columns.ends.iter().any(|&column| names.contains(row.cell(column)));
    if let Some(row) = layout.header.as_ref().filter(|header| !is_plain_header(header)).filter(names_a_node) {
        let cause =
            "this row looks like a header, but names a node; put `source target` above it if it is an edge";
        return Err(fault(row.line, cause));
    }
    // The first row has the nodes 0 and 1, unless it is a self-loop.
    let is_apart = edges.len() > 1 && edges.ends().skip(1).all(|ends| ends.tail.min(ends.head) > 1);
    if is_apart && layout.header.is_none() {
        let first = table.rows().flatten().nth(layout.skipped).filter(|row| !looks_numeric(row.cell(0)));
        notes.extend(first.map(|row| doubt_note(&row, "a title or a header")));
    }
    edges.into_file(Format::EdgeList, names.finish(&mut notes)?, notes, layout.first_line)
}

fn capacity_text<'a>(row: &'a Row, layout: &Layout, preamble: Preamble) -> Result<&'a str, Error> {
    match (layout.columns.capacity, layout.key) {
        (None, _) => Ok(layout.unread.map_or("1", |column| row.cell(column))),
        // KONECT may leave out a multiplicity of 1.
        (Some(_), _) if preamble.is_konect && row.width() == 2 => Ok("1"),
        (Some(column), None) => row.required(column, "capacity").map(str::trim),
        (Some(column), Some(key)) => attributes::capacity(row.cell(column), key, row.line),
    }
}
