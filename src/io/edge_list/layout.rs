//! Works out from the first rows of an edge list where its edges start and what its columns hold.

use super::attributes::{capacity_key, is_dictionary};
use super::header::{
    HEADER_ROWS, describes_columns, find_header, is_commented_header, lacks_an_end, likely_ends, usual_ends,
};
use super::preamble::Preamble;
use super::roles::{
    DirectionColumn, Positions, capacity_column, cost_column, names_a_capacity, reverse_column,
};
use super::separator::Separator;
use super::shape;
use super::table::{Row, Table};
use crate::error::Error;
use crate::io::digits::looks_numeric;
use crate::io::text::PREVIEW;
use crate::io::{Reader, fault};

pub(super) struct Layout<'a> {
    /// How many rows stand above the first edge.
    pub skipped: usize,
    pub first_line: usize,
    pub header: Option<Row<'a>>,
    /// That of the header, or else of the first edge.
    pub width: usize,
    pub columns: Positions,
    /// The column of capacities, where `Reader::unit` leaves it unread.
    pub unread: Option<usize>,
    /// Where the capacity is, if its column holds dictionaries.
    pub key: Option<&'static str>,
    pub direction: Option<DirectionColumn>,
    /// The column with the capacity from the target to the source.
    pub reverse: Option<usize>,
    pub cost: Option<usize>,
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
        let rows = &preview[layout.skipped..];
        layout.cost = reader
            .costs
            .as_ref()
            .map(|column| cost_column(column, layout.header.as_ref(), rows))
            .transpose()?;
        match &layout.header {
            _ if !is_guessing => {}
            Some(header) => {
                let unclear = "the source and the target; `Reader::columns` names them and any capacity";
                let ends = likely_ends(header, rows)
                    .or(usual_ends(header, rows))
                    .ok_or_else(|| header.unclear(unclear))?;
                let capacity = capacity_column(header, ends, layout.cost, rows);
                let capacity = if reader.unit { capacity.unwrap_or(None) } else { capacity? };
                layout.columns = Positions { ends, capacity };
                layout.reverse = capacity.and_then(|column| reverse_column(header, column));
                layout.direction.take_if(|_| layout.reverse.is_some());
            }
            None => check_usual_columns(table.separator, rows, reader.unit, notes)?,
        }
        let is_by_name = reader.columns.as_ref().is_some_and(|columns| columns.find(&[]).is_none());
        if let Some(header) = layout.header.take_if(|header| shape::is_shifted(header, rows, table.separator))
        {
            let remedy = "`Reader::columns` takes the numbers of the ends and any capacity";
            if is_guessing || is_by_name {
                return Err(header.unclear(&format!("a name for each column; {remedy}")));
            }
            layout.width = rows[0].width();
        }
        layout.columns.capacity.take_if(|_| is_guessing && layout.header.is_none() && layout.width < 3);
        layout.columns.capacity.take_if(|&mut column| is_guessing && layout.cost == Some(column));
        if layout.columns.ends.into_iter().any(|end| layout.cost == Some(end)) {
            return Err(fault(
                layout.first_line,
                "the column of the costs is that of the source or the target",
            ));
        }
        layout.unread = layout.columns.capacity.take_if(|_| reader.unit);
        notes.extend(layout.note_on_columns(reader));
        if let Some(column) = layout.columns.capacity.filter(|&column| is_dictionary(rows[0].cell(column))) {
            layout.key = capacity_key(table, column);
            layout.columns.capacity = layout.key.and(Some(column));
            let capacity = layout.key.map_or("1".to_owned(), |key| format!("its attribute `{key}`"));
            notes.push(format!("each row is read as one arc, whose capacity is {capacity}"));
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
        let given = |header: &[&str]| {
            let Some(columns) = &reader.columns else { return Some(Positions::USUAL) };
            columns.find(header).map(|at| Positions { ends: [at[0], at[1]], capacity: at.get(2).copied() })
        };
        let named = |row: &Row<'a>| {
            if table.separator == Separator::Blanks { row.clone().without_units() } else { row.clone() }
        };
        let (columns, mut header) = match (given(&[]), preview.first()) {
            (Some(columns), _) => (columns, find_header(preview, columns).map(|at| named(&preview[at]))),
            (None, first) => {
                let mut rows = preview.iter().take(HEADER_ROWS).map(named).chain(table.comments_above());
                let found = rows.find_map(|row| Some((given(&row.cells().collect::<Vec<_>>())?, Some(row))));
                let first = first.ok_or_else(|| fault(1, "the file has no edges"))?;
                found.ok_or_else(|| first.unclear("each name in `Reader::columns` once"))?
            }
        };
        let mut skipped =
            preview.partition_point(|row| header.as_ref().is_some_and(|header| row.line <= header.line));
        notes.extend(preview[..skipped].iter().map(|row| skip_note(row, "a heading")));
        if let Some(header) = &header {
            let guessed = likely_ends(header, &preview[skipped..]).filter(|_| reader.columns.is_none());
            let ends = guessed.unwrap_or(columns.ends);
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
        let (first_line, (unread, key, reverse, cost)) = (first.line, Default::default());
        Ok(Self { skipped, first_line, header, width, columns, unread, key, direction, reverse, cost })
    }

    /// Says which columns are read, unless they are all there are, in the usual order.
    fn note_on_columns(&self, reader: &Reader) -> Option<String> {
        let (Positions { ends, capacity }, header) = (self.columns, self.header.as_ref());
        let is_guessed = header.zip(capacity).is_some_and(|(header, at)| !names_a_capacity(header.cell(at)));
        let name = |at: usize| {
            header.map_or(format!("column {}", at + 1), |header| format!("{:?}", header.cell(at)))
        };
        let (source, target) = (name(ends[0]), name(ends[1]));
        let capacity =
            capacity.map_or("every edge has capacity 1".to_owned(), |at| name(at) + " as the capacity");
        let back = self.reverse.map_or(String::new(), |at| format!("; {} gives an edge back", name(at)));
        let cost = self.cost.map_or(String::new(), |at| format!("; {} is the cost", name(at)));
        let used = self.columns.all().chain(self.reverse).chain(self.cost).count();
        let others = if used < self.width { "; the others are ignored" } else { "" };
        (is_guessed && reader.columns.is_none() || !self.columns.all().eq(0..self.width)).then(|| {
            format!(
                "{source} is read as the source, {target} as the target, and {capacity}{back}{cost}{others}"
            )
        })
    }
}

/// Without a header, the columns are the ends and the capacity unless the `rows` speak against it.
fn check_usual_columns(
    separator: Separator,
    rows: &[Row],
    unit: bool,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    shape::refuse_adjacency_list(separator, rows)?;
    shape::refuse_misplaced_ends(rows)?;
    let first = &rows[0];
    if separator == Separator::Comma && rows.len() > 1 && shape::counts_up(first.cells(), 0) {
        notes.push(doubt_note(first, "the header that pandas writes"));
    }
    if !unit && rows.iter().all(|row| shape::is_unix_time(row.cell(2))) {
        let doubt = "the third column looks like a timestamp; `Reader::unit` ignores it";
        if rows.iter().any(|row| row.cell(2) != first.cell(2)) {
            return Err(fault(first.line, format!("{doubt}, and `Reader::columns` 1,2,3 reads it")));
        }
        notes.push(format!("line {}: {doubt}", first.line));
    }
    Ok(())
}

fn skip_note(row: &Row, what: &str) -> String {
    format!("line {}: skipped {} as {what}", row.line, row.excerpt())
}

pub(super) fn doubt_note(row: &Row, what: &str) -> String {
    let (line, row) = (row.line, row.excerpt());
    format!("line {line}: read {row} as an edge, though it may be {what}; `Reader::skip_rows` skips it")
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
    let row = table.skip_rows + lone + 1;
    notes.push(format!("{}, as row {row}", doubt_note(first, "the counts of nodes and edges")));
    Ok(lone)
}
