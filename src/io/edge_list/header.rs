//! Tells the header of an edge list from its edges, or asks.

use super::table::{Row, Table};
use crate::error::Error;
use crate::io::columns::{Role, find};
use crate::io::lines::{Line, PREVIEW, lines};
use crate::io::number::is_number;
use crate::io::{Reader, fault};

/// The names of the columns, if there are any, and the first edge.
pub(super) struct Top {
    pub header: Option<Row>,
    pub first: Row,
}

/// Whether `row` has the names that `reader` gives, or else usual ones for the ends.
pub(super) fn names_the_ends(row: &Row, reader: &Reader) -> bool {
    match given_names(reader).next() {
        Some(_) => given_names(reader).all(|name| !find(name, &row.cells).is_empty()),
        None => [Role::Source, Role::Target].iter().all(|role| row.cells.iter().any(|cell| role.fits(cell))),
    }
}

fn given_names(reader: &Reader) -> impl Iterator<Item = &str> {
    let given = Role::ALL.into_iter().filter_map(|role| reader.columns.as_ref()?.of(role));
    given.filter(|column| !column.is_empty() && column.parse::<usize>().is_err())
}

pub(super) fn find_top(text: &str, table: &Table<'_>, reader: &Reader) -> Result<Top, Error> {
    let body = || table.rows().skip(reader.skip_rows.unwrap_or(0));
    let rows: Vec<Row> = body().take(PREVIEW).collect::<Result<_, _>>()?;
    // Rows above a header are titles, unless one has numbers in just the places where the edges have.
    let numbers = |row: &Row| row.cells.iter().map(|cell| is_number(cell)).collect::<Vec<bool>>();
    let is_below_titles = |&at: &usize| {
        rows[..at].iter().all(|row| numbers(row) != numbers(rows.get(at + 1).unwrap_or(&rows[at])))
    };
    let named = rows.iter().position(|row| names_the_ends(row, reader)).filter(is_below_titles);
    let no_edges = || fault(rows.last().map_or(1, |row| row.line), "the file has no edges");
    let (row, below) = rows[named.unwrap_or(0)..].split_first().ok_or_else(no_edges)?;

    let is_label = |at: usize| !is_number(row.cell(at)) && below.iter().all(|edge| is_number(edge.cell(at)));
    // A capacity speaks for an edge, unless both ends are labels, as in `Roads of 2024`.
    let has_label =
        if is_number(row.cell(2)) { (0..2).all(is_label) } else { (0..row.cells.len()).any(is_label) };
    let is_text = !numbers(row).contains(&true);
    let later = || body().flatten().skip(named.unwrap_or(0) + 1);
    let is_end = |cell: &String| !cell.is_empty() && row.cells.iter().take(2).any(|end| end == cell);
    let is_isolated = || !later().any(|edge| edge.cells.iter().take(2).any(is_end));
    let is_header = match named {
        Some(_) if has_label || row.cells.len() > 2 || given_names(reader).next().is_some() => Some(true),
        Some(_) => is_isolated().then_some(true),
        None if below.is_empty() => Some(false),
        None if (has_label || is_text) && is_isolated() => (has_label && is_text).then_some(true),
        // pandas numbers the columns that have no names.
        None if table.separator == ',' && row.cells == ["0", "1", "2"] || is_counts(row, later()) => None,
        None => Some(false),
    };
    let doubt = "may be an edge or a heading; set `Reader::skip_rows` to 0 to read it, or to 1 to skip it";
    if is_header.or(reader.skip_rows.and(Some(false))).ok_or_else(|| row.fault(doubt))? {
        let (first, others) = below.split_first().ok_or_else(no_edges)?;
        if is_units(first, others) && reader.skip_rows.is_none() {
            return Err(
                first.fault("may be a row of units; delete it, or set `Reader::skip_rows` to 0 to read it")
            );
        }
        return Ok(Top { header: Some(row.clone()), first: first.clone() });
    }
    let comments = lines(text).take(row.line - 1).filter_map(commented_row);
    let header =
        comments.filter(|names| names.cells.len() == row.cells.len() && names_the_ends(names, reader));
    Ok(Top { header: header.last(), first: row.clone() })
}

/// Whether `row` is such as `int,int` or `-,-,MW`, above `edges` between other names.
fn is_units(row: &Row, edges: &[Row]) -> bool {
    let is_named = edges.iter().any(|edge| edge.cells.contains(&row.cells[0]));
    row.cell(0) == row.cell(1) && !is_named && !row.cells.iter().any(|cell| is_number(cell))
}

/// Whether `row` could count the nodes and the `edges` below it.
fn is_counts(row: &Row, mut edges: impl Iterator<Item = Row>) -> bool {
    let [Ok(nodes), Ok(count @ 1..)] = [0, 1].map(|at| row.cell(at).parse::<usize>()) else { return false };
    let is_within = |edge: Row| (0..2).all(|at| edge.cell(at).parse().is_ok_and(|id: usize| id <= nodes));
    row.cells.len() == 2 && (0..count).all(|_| edges.next().is_some_and(is_within)) && edges.next().is_none()
}

/// A label such as `columns:` is left out.
fn commented_row(line: Line<'_>) -> Option<Row> {
    let (text, mut names) = (line.bare().strip_prefix(['#', '%'])?, Vec::new());
    Line { text: text.split_once(": ").map_or(text, |(_, names)| names), ..line }.split(&mut names);
    Some(Row { line: line.number, cells: names.into_iter().map(str::to_owned).collect() })
}
