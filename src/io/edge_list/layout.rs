//! Works out from the first rows of an edge list where its edges start and what its columns hold.

use super::attributes::{capacity_key, is_dictionary};
use super::header::{describes_columns, find_header, is_commented_header, lacks_an_end, likely_ends};
use super::preamble::Preamble;
use super::roles::{DirectionColumn, columns_of, names_a_capacity};
use super::separator::Separator;
use super::shape;
use super::table::{Row, Table};
use crate::error::Error;
use crate::io::digits::looks_numeric;
use crate::io::text::PREVIEW;
use crate::io::{Columns, Reader, excerpt, fault};

pub(super) struct Layout<'a> {
    /// How many rows stand above the first edge.
    pub skipped: usize,
    pub first_line: usize,
    pub header: Option<Row<'a>>,
    /// That of the header, or else of the first edge.
    pub width: usize,
    pub columns: Columns,
    /// Where the capacity is, if its column holds dictionaries.
    pub key: Option<&'static str>,
    pub direction: Option<DirectionColumn>,
}

impl<'a> Layout<'a> {
    pub fn of(
        table: Table<'a>,
        preamble: Preamble,
        reader: &Reader,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let preview = table.rows().take(PREVIEW).collect::<Result<Vec<Row>, Error>>()?;
        let is_guessing = reader.columns.is_none() && !preamble.is_konect;
        if is_guessing {
            shape::refuse_matrix(table, &preview)?;
        }
        let mut layout = Self::below_headings(table, &preview, preamble, reader, notes)?;
        notes.extend(table.note_on_comments(layout.header.as_ref().map(|header| header.line)));
        let rows = &preview[layout.skipped..];
        match &layout.header {
            _ if !is_guessing => {}
            Some(header) => {
                shape::refuse_row_names(header, rows)?;
                layout.columns = columns_of(header, likely_ends(header), rows, reader.unit)?;
                notes.extend(layout.note_on_header(header, reader));
            }
            None => layout.check_usual_columns(table, rows, reader, notes)?,
        }
        if reader.unit || is_guessing && layout.header.is_none() && layout.width < 3 {
            layout.columns.capacity = None;
        }
        if let Some(column) = layout.columns.capacity.filter(|&column| is_dictionary(rows[0].cell(column))) {
            layout.key = capacity_key(table.rows().flatten().map(|row| row.cell(column).to_owned()));
            layout.columns.capacity = layout.key.and(Some(column));
            notes.push(match layout.key {
                Some(key) => {
                    format!("the attribute `{key}` is read as the capacity, and each row as one arc")
                }
                None => {
                    "no edge has a `capacity` or a `weight`, so each row is read as one arc of capacity 1"
                        .to_owned()
                }
            });
        }
        Ok(layout)
    }

    /// Skips titles, the header, its units, and counts that cannot be an edge.
    fn below_headings(
        table: Table<'a>,
        preview: &[Row<'a>],
        preamble: Preamble,
        reader: &Reader,
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let columns = reader.columns.unwrap_or(Columns::USUAL);
        let mut skipped = find_header(preview, columns).map_or(0, |header| header + 1);
        let mut header = preview[..skipped].last().cloned();
        notes.extend(preview[..skipped].iter().map(|row| skip_note(row, "a heading")));
        if let Some(header) = &header {
            let ends = likely_ends(header)
                .filter(|_| reader.columns.is_none())
                .unwrap_or([columns.source, columns.target]);
            while describes_columns(header, &preview[skipped..], ends) {
                notes.push(skip_note(&preview[skipped], "the types or units of the columns"));
                skipped += 1;
            }
        } else if !preamble.is_konect {
            skipped = leading_counts(table, preview, notes)?;
        }
        let Some(first) = preview.get(skipped) else {
            return Err(fault(header.map_or(1, |row| row.line), "the file has no edges"));
        };
        if header.is_none() && !preamble.is_konect {
            header = table
                .comments_above()
                .filter(|row| row.width() == first.width() && is_commented_header(row))
                .last();
            header = header.or_else(|| lacks_an_end(first).then(|| first.clone()));
        }
        let (width, direction) =
            (header.as_ref().unwrap_or(first).width(), header.as_ref().and_then(DirectionColumn::find));
        Ok(Self { skipped, first_line: first.line, header, width, columns, key: None, direction })
    }

    fn note_on_header(&self, header: &Row, reader: &Reader) -> Option<String> {
        let names: Vec<&str> = self.columns.all().map(|column| header.cell(column)).collect();
        let read = format!("line {}: the columns read are {names:?}", header.line);
        match self.columns.capacity {
            None if header.width() > 2 && !reader.unit => {
                Some(format!("{read}; no other is a capacity, so every edge has capacity 1"))
            }
            Some(column) if !names_a_capacity(header.cell(column)) => {
                Some(format!("{read}, the last as the capacity"))
            }
            _ if names.len() < header.width() => Some(format!("{read}; the others are ignored")),
            _ => Some(read).filter(|_| !self.columns.all().eq(0..header.width())),
        }
    }

    /// Without a header, the columns are the ends and the capacity unless the `rows` speak against it.
    fn check_usual_columns(
        &self,
        table: Table<'_>,
        rows: &[Row],
        reader: &Reader,
        notes: &mut Vec<String>,
    ) -> Result<(), Error> {
        shape::refuse_adjacency_list(table.separator, rows)?;
        shape::refuse_infix(rows)?;
        let first = &rows[0];
        let has_numeric_ends = |row: &Row| looks_numeric(row.cell(0)) && looks_numeric(row.cell(1));
        if rows.len() > 1 && !has_numeric_ends(first) && rows[1..].iter().all(has_numeric_ends) {
            notes.push(format!(
                "line {}: read {} as an edge, though it may be a title; `Reader::skip_rows` skips it",
                first.line,
                excerpt(&first.text())
            ));
        }
        if table.separator == Separator::Comma && rows.len() > 1 && shape::counts_up(first.cells(), 0) {
            notes.push(format!(
                "line {}: read as an edge, though pandas writes such a header; `Reader::skip_rows` skips it",
                first.line
            ));
        }
        if first.width() > 3 && shape::numbers_the_rows(rows) {
            notes.push("the first column is read as the source, though it may number the rows; `Reader::columns` picks others".to_owned());
        }
        if !reader.unit && rows.iter().all(|row| shape::is_unix_time(row.cell(2))) {
            let doubt = "the third column looks like a timestamp; `Reader::unit` ignores it";
            if rows.iter().any(|row| row.cell(2) != first.cell(2)) {
                return Err(fault(
                    first.line,
                    format!("{doubt}, and the header `source target capacity` confirms it as the capacity"),
                ));
            }
            notes.push(format!("line {}: {doubt}", first.line));
        }
        Ok(())
    }
}

fn skip_note(row: &Row, what: &str) -> String {
    format!("line {}: skipped {} as {what}", row.line, excerpt(&row.text()))
}

/// How many rows at the top of a table without a header are titles or counts, and cannot be edges.
fn leading_counts(table: Table<'_>, preview: &[Row], notes: &mut Vec<String>) -> Result<usize, Error> {
    let cannot_be_an_edge = |row: &&Row| {
        let is_title = row.cell(0).starts_with(char::is_alphabetic)
            && preview.last().is_some_and(|last| looks_numeric(last.cell(0)));
        row.width() == 1 && (is_title || looks_numeric(row.cell(0)))
    };
    let lone = preview.iter().take_while(cannot_be_an_edge).count();
    let [first, rest @ ..] = &preview[lone..] else { return Ok(0) };
    notes.extend(preview[..lone].iter().map(|row| skip_note(row, "a title or a count")));
    let counted_nodes = preview[..lone].first().and_then(|row| row.cell(0).parse().ok());
    if rest.is_empty() || !shape::may_be_counts(table.without_first(lone), first, counted_nodes)? {
        return Ok(lone);
    }
    if rest.iter().all(|row| row.width() != first.width()) {
        notes.push(skip_note(first, "the counts of nodes and edges"));
        return Ok(lone + 1);
    }
    notes.push(format!(
        "line {}: read {} as an edge, though it may be the counts of nodes and edges; `Reader::skip_rows` skips it, as row {}",
        first.line,
        excerpt(&first.text()),
        table.skip_rows + lone + 1
    ));
    Ok(lone)
}
