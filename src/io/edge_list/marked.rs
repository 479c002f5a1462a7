//! Lines that start with `#` or `%`, but have the shape of a row. Each is an edge, or one that was commented out.

use std::collections::HashSet;

use super::separator::Separator;
use super::table::{Row, Table};
use crate::io::digits::looks_numeric;
use crate::io::text::{Line, PREVIEW, lines};

/// Version 0.1.0 of `sparsify --csv` wrote this line, and then left names that start with `%` unquoted.
pub(super) fn has_sparsify_header(text: &str) -> bool {
    lines(text).next().is_some_and(|line| line.text == "source,target,weight")
}

/// The line numbers of those that are edges.
pub(super) fn find_rows(table: Table<'_>, notes: &mut Vec<String>) -> Vec<usize> {
    let preview: Vec<Row> = table.rows().take(PREVIEW).flatten().collect();
    let is_old_output = |row: &Row| row.cell(0).starts_with('%') && has_sparsify_header(table.text);
    let fits = |row: &Row| {
        let is_attached = row.cell(0).chars().nth(1).is_some_and(|next| !" #%".contains(next));
        let usual = preview.iter().rfind(|usual| usual.width() == row.width() && row.width() > 1);
        let keeps = |usual: &Row, at| looks_numeric(row.cell(at)) || !looks_numeric(usual.cell(at));
        (is_old_output(row) || is_attached)
            && usual.is_some_and(|usual| (1..row.width()).all(|at| keeps(usual, at)))
    };
    let comments = lines(table.text).filter(Line::is_comment);
    let marked: Vec<Row> =
        comments.flat_map(|line| table.split(line, std::iter::empty())).filter(fits).collect();
    // Their first cells, with and without the mark, that occur in no other cell.
    let mut unreferenced: HashSet<&str> =
        marked.iter().flat_map(|row| [row.cell(0), &row.cell(0)[1..]]).collect();
    marked.iter().flat_map(|row| row.cells().skip(1)).for_each(|cell| _ = unreferenced.remove(cell));
    for row in table.rows().flatten().take_while(|_| !marked.is_empty()) {
        row.cells().for_each(|cell| _ = unreferenced.remove(cell));
    }
    let (read, skipped): (Vec<&Row>, Vec<&Row>) = marked.iter().partition(|row| {
        let (mark, rest) = row.cell(0).split_at(1);
        let is_in_a_table = table.separator != Separator::Blanks && preview[0].line < row.line;
        let marks_names =
            is_old_output(row) || !unreferenced.contains(row.cell(0)) || row.cell(1).starts_with(mark);
        marks_names || is_in_a_table && unreferenced.contains(rest)
    });
    let note =
        |rows: &[&Row], fate| Some(format!("line {}: {fate} ({} in all)", rows.first()?.line, rows.len()));
    notes.extend(note(&read, "read as an edge, though it starts like a comment"));
    notes.extend(note(&skipped, "skipped as a comment, though it looks like an edge"));
    read.iter().map(|row| row.line).collect()
}
