//! Tells the header of an edge list from its edges, or asks.

use super::table::{Row, Table};
use crate::error::Error;
use crate::io::columns::{Role, find, plain};
use crate::io::lines::{Line, PREVIEW, lines};
use crate::io::number::is_number;
use crate::io::{Reader, fault};

/// The names of the columns, if there are any, and the first edge.
pub(super) struct Top {
    pub header: Option<Row>,
    pub first: Row,
}

/// Whether `row` has the names that `reader` gives, or else usual ones for the ends and no number.
pub(super) fn names_the_ends(row: &Row, reader: &Reader) -> bool {
    let is_named = |role: Role| row.cells.iter().any(|cell| role.fits(cell));
    match given_names(reader).next() {
        Some(_) => given_names(reader).all(|name| !find(name, &row.cells).is_empty()),
        None => is_named(Role::Source) && is_named(Role::Target) && !numbers(row).contains(&true),
    }
}

fn given_names(reader: &Reader) -> impl Iterator<Item = &str> {
    let given = Role::ALL.into_iter().filter_map(|role| reader.columns.as_ref()?.of(role));
    given.filter(|column| !column.is_empty() && column.parse::<usize>().is_err())
}

/// Which cells of `row` are numbers.
fn numbers(row: &Row) -> Vec<bool> {
    row.cells.iter().map(|cell| is_number(cell)).collect()
}

pub(super) fn find_top(text: &str, table: &Table<'_>, reader: &Reader) -> Result<Top, Error> {
    let body = || table.rows().skip(reader.skip_rows.unwrap_or(0));
    let rows: Vec<Row> = body().take(PREVIEW).collect::<Result<_, _>>()?;
    let named = rows.iter().position(|row| names_the_ends(row, reader));
    let top = named.filter(|&at| are_titles(&rows[..at], rows.get(at + 1).unwrap_or(&rows[at]))).unwrap_or(0);
    let no_edges = || fault(rows.last().map_or(1, |row| row.line), "the file has no edges");
    let (row, below) = rows[top..].split_first().ok_or_else(no_edges)?;
    match judge(row, below, body().flatten().skip(top + 1), table, reader) {
        Verdict::Header => {
            let (first, others) = below.split_first().ok_or_else(no_edges)?;
            if is_units(first, others) && reader.skip_rows.is_none() {
                return Err(first.fault("may be a row of units; delete it, or set `Reader::skip_rows` to 0 if it is an edge"));
            }
            Ok(Top { header: Some(row.clone()), first: first.clone() })
        }
        Verdict::Unclear if reader.skip_rows.is_none() => Err(row.fault(
            "may be an edge or a heading; `Reader::skip_rows` 0 reads it, 1 skips it, and `Reader::columns` takes names from it",
        )),
        _ => {
            let comments = lines(text).take(row.line - 1).filter_map(commented_row);
            let is_header = |names: &Row| names_the_ends(names, reader) || has_no_capacity(names);
            let header = comments.filter(|names| names.cells.len() == row.cells.len() && is_header(names));
            Ok(Top { header: header.last(), first: row.clone() })
        }
    }
}

/// Whether the `rows` above a header are unlike the `edge` below it.
fn are_titles(rows: &[Row], edge: &Row) -> bool {
    let is_all_numbers = |row: &Row| row.cells.len() > 1 && !numbers(row).contains(&false);
    rows.iter().all(|row| numbers(row) != numbers(edge) && !is_all_numbers(row))
}

enum Verdict {
    Header,
    Edge,
    Unclear,
}

/// `below` are the first of the `later` rows.
fn judge(
    row: &Row,
    below: &[Row],
    mut later: impl Iterator<Item = Row>,
    table: &Table<'_>,
    reader: &Reader,
) -> Verdict {
    let is_text = !numbers(row).contains(&true);
    let differs = |edge: &Row| numbers(edge).into_iter().zip(numbers(row)).any(|(own, other)| own != other);
    let stands_out = below.iter().all(differs);
    let is_year = matches!(row.cell(2).parse(), Ok(1900..2100)) && !is_number(row.cell(0));
    let shares_an_end = |edge: Row| {
        (0..2).any(|at| !edge.cell(at).is_empty() && [row.cell(0), row.cell(1)].contains(&edge.cell(at)))
    };
    if names_the_ends(row, reader) {
        let is_sure = stands_out || row.cells.len() > 2 || given_names(reader).next().is_some();
        if is_sure || !later.any(shares_an_end) { Verdict::Header } else { Verdict::Unclear }
    } else if below.is_empty() {
        Verdict::Edge
    } else if is_text || stands_out || is_year {
        match later.any(shares_an_end) {
            true => Verdict::Edge,
            false if is_text && stands_out => Verdict::Header,
            false => Verdict::Unclear,
        }
    // pandas numbers the columns that have no names. Many lists start with the edge 0,1, but few have it twice.
    } else if table.separator == ',' && row.cells == ["0", "1"] {
        if later.any(|edge| edge.cells == row.cells) { Verdict::Unclear } else { Verdict::Edge }
    } else if table.separator == ',' && row.cells == ["0", "1", "2"] || is_counts(row, later) {
        Verdict::Unclear
    } else {
        Verdict::Edge
    }
}

/// Whether a comment such as `# i j length` rules out that three columns are the ends and a capacity.
fn has_no_capacity(comment: &Row) -> bool {
    plain(comment.cell(0)) == "id"
        || ["cost", "length", "distance", "time", "timestamp"].contains(&&*plain(comment.cell(2)))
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
