//! Lines that start with `#` or `%`, but have the shape of a row. Each is an edge, or one that was commented out.

use std::collections::HashSet;

use super::separator::Separator;
use super::table::{Row, Table};
use crate::io::digits::looks_numeric;
use crate::io::text::{Line, PREVIEW, lines};

/// Version 0.1.0 of `sparsify --csv` wrote this line, and then left names that start with `%` unquoted.
pub(super) fn is_sparsifier(text: &str) -> bool {
    lines(text).next().is_some_and(|line| line.text == "source,target,weight")
}

/// The numbers of those that are edges.
pub(super) fn find_rows(table: Table<'_>, notes: &mut Vec<String>) -> Vec<usize> {
    let preview: Vec<Row> = table.rows().take(PREVIEW).flatten().collect();
    let (Some(top), Some(usual)) = (preview.first(), preview.last()) else { return Vec::new() };
    let is_stored = |row: &Row| row.cell(0).starts_with('%') && is_sparsifier(table.text);
    let fits = |row: &Row| {
        row.width() == usual.width()
            && (is_stored(row) || row.cell(0).chars().nth(1).is_some_and(char::is_alphanumeric))
            && (1..row.width()).all(|at| looks_numeric(row.cell(at)) || !looks_numeric(usual.cell(at)))
    };
    let comments = lines(table.text).filter(Line::is_comment);
    let marked: Vec<Row> =
        comments.flat_map(|line| table.split(line, std::iter::empty())).filter(fits).collect();
    // Their first cells, with and without the mark, as far as no other cell has that text.
    let mut unnamed: HashSet<&str> = marked.iter().flat_map(|row| [row.cell(0), &row.cell(0)[1..]]).collect();
    marked.iter().flat_map(|row| row.cells().skip(1)).for_each(|cell| _ = unnamed.remove(cell));
    for row in table.rows().flatten().take_while(|_| !marked.is_empty()) {
        row.cells().for_each(|cell| _ = unnamed.remove(cell));
    }
    let (read, skipped): (Vec<&Row>, Vec<&Row>) = marked.iter().partition(|row| {
        let (mark, rest) = row.cell(0).split_at(1);
        let is_in_a_table = table.separator != Separator::Blanks && top.line < row.line;
        let marks_names = is_stored(row) || !unnamed.contains(row.cell(0)) || row.cell(1).starts_with(mark);
        marks_names || is_in_a_table && unnamed.contains(rest)
    });
    let note =
        |rows: &[&Row], fate| Some(format!("line {}: {fate} ({} in all)", rows.first()?.line, rows.len()));
    notes.extend(note(&read, "read as an edge, though it starts like a comment"));
    notes.extend(note(&skipped, "skipped as a comment, though it looks like an edge"));
    read.iter().map(|row| row.line).collect()
}
