//! Edge lists: one edge a row.

mod dialect;
mod header;
mod roles;
mod supplies;
mod table;

use self::dialect::{Dialect, Preamble};
use self::header::{find_top, names_the_ends};
pub(super) use self::supplies::parse_supplies;
use self::table::{Row, Table};
use super::columns::plain;
use super::edges::{Cells, Edges};
use super::names::{Names, unguarded};
use super::{Format, NetworkFile, Reader};
use crate::error::Error;
use crate::graph::Ends;

pub(super) fn parse(text: &str, reader: &Reader) -> Result<NetworkFile, Error> {
    let preamble = Preamble::of(text)?;
    // KONECT has no headers, so its first row is an edge.
    let reader =
        &Reader { skip_rows: reader.skip_rows.or(preamble.is_konect.then_some(0)), ..reader.clone() };
    let is_header = |row: &Row| names_the_ends(row, reader);
    let table = Table::new(text, reader.comments, &is_header)?;
    let mut top = find_top(text, &table, reader)?;
    let dialect = Dialect::of(&preamble, &mut top, &table, reader);
    let is_above = |row: &Result<Row, Error>| row.as_ref().is_ok_and(|row| row.line < top.first.line);
    let rows = || table.rows().skip_while(is_above).map(|row| row.map(|row| dialect.reshape(row)));

    let positions = roles::assign(&top, rows().flatten(), reader)?;
    let [source, target, capacity, lower, cost, direction] = positions;
    let shown = top.header.as_ref().unwrap_or(&top.first);
    let widths = match (&top.header, shown.cells.len()) {
        // Blanks do not keep the place of an empty cell.
        (Some(_), width) => (if table.separator == ' ' { width } else { 0 })..=width,
        (None, _) if reader.columns.is_some() => 0..=usize::MAX,
        (None, width) => {
            check_unnamed(&top.first, rows().flatten(), reader.unit || (width, cost) == (4, Some(3)))?;
            width..=width
        }
    };
    let direction = direction.map(|column| (column, plain(shown.cell(column))));
    // KONECT has parallel edges. SNAP and street maps are meant to list each pair once, and often do not.
    let is_street_map = direction.as_ref().is_some_and(|(_, name)| name == "oneway");
    let forbids_repeats = is_street_map || preamble.is_undirected && !preamble.is_konect;
    let mut edges = Edges::new(Format::EdgeList, reader, Some(table.separator), forbids_repeats);
    let mut names = Names::new(reader.merge_names);

    for row in rows() {
        let row = row?;
        if !widths.contains(&row.cells.len()) {
            let (own, usual, line) = (row.cells.len(), shown.cells.len(), shown.line);
            let hint = match row.line == top.first.line {
                true => {
                    "if the header lacks a name, skip it by `Reader::skip_rows`, and give `Reader::columns` numbers"
                }
                false => "`Reader::skip_rows` skips a title; METIS and other adjacency lists are not read",
            };
            return Err(row.fault(&format!("has {own} columns, but line {line} has {usual}; {hint}")));
        }
        let mut node = |column: Option<usize>| {
            let name = column.and_then(|column| row.cells.get(column)).filter(|name| !name.is_empty());
            names.index(&unguarded(name.ok_or_else(|| row.fault("lacks a source or a target"))?), row.line)
        };
        let ends = Ends { tail: node(source)?, head: node(target)? };
        let by_row = |(column, name): &(usize, String)| roles::is_undirected(&row, *column, name);
        let is_undirected = direction.as_ref().map_or(Ok(preamble.is_undirected), by_row)?;
        let [capacity, lower, cost] = [capacity, lower, cost].map(|column| column.map(|at| row.cell(at)));
        let capacity = capacity.unwrap_or(if cost.is_some() { "inf" } else { "1" });
        edges.push(ends, Cells { capacity, lower, cost, is_undirected }, row.line)?;
    }
    let unread =
        (0..shown.cells.len()).filter(|&at| !positions.contains(&Some(at))).map(|at| (at + 1).to_string());
    let note = Some(unread.collect::<Vec<_>>().join(", ")).filter(|unread| !unread.is_empty());
    edges.file.notes.extend(note.map(|unread| format!("these columns are not read: {unread}")));
    edges.into_file(names.names)
}

/// Refuses a table without a header that is too wide, or that is square as a matrix is, perhaps after a column of labels.
fn check_unnamed(first: &Row, rows: impl Iterator<Item = Row>, may_be_wide: bool) -> Result<(), Error> {
    let width = first.cells.len();
    let rows: Vec<Row> = rows.take(width + 1).collect();
    let has_zero_diagonal =
        || (width - rows.len()..).zip(&rows).all(|(at, row)| row.cell(at).parse() == Ok(0.0));
    let is_square = rows.len() > 2 && (width == rows.len() || width == rows.len() + 1);
    let cause = match width {
        _ if is_square && (width > 4 || has_zero_diagonal()) => "starts what looks like a matrix",
        4.. if !may_be_wide => "has no header, and over three columns; `Reader::unit` takes the first two",
        _ => return Ok(()),
    };
    Err(first.fault(&format!("{cause}; `Reader::columns` names those to read")))
}
