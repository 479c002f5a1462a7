//! Edge lists: one edge a row.

use petgraph::graph::DiGraph;

use super::header::{columns_of, find_header, is_plain_header, lacks_an_end};
use super::names::{Names, look_alikes};
use super::number::{CapacityParser, looks_numeric};
use super::table::{PREVIEW_ROWS, Row, Separator, Table};
use super::{Columns, Format, NetworkFile, Number, excerpt, fault};
use crate::error::Error;
use crate::graph::check_count;

pub(super) fn parse(text: &str, unit: bool, chosen: Option<Columns>) -> Result<NetworkFile, Error> {
    let table = Table::new(text)?;
    let mut rows = table.rows();
    let mut preview = rows.by_ref().take(PREVIEW_ROWS).collect::<Result<Vec<Row>, Error>>()?;
    let skipped = find_header(&preview, chosen.unwrap_or(Columns::USUAL)).map_or(0, |header| header + 1);
    let above: Vec<Row> = preview.drain(..skipped).collect();
    let header = above.last();
    let Some(first) = preview.first() else {
        return Err(fault(header.map_or(1, |row| row.line), "the file has no edges"));
    };
    let skip_note = |row: &Row| format!("line {}: skipped {} as a heading", row.line, excerpt(&row.text()));
    let mut notes: Vec<String> = above.iter().map(skip_note).collect();

    notes.extend(
        table
            .commented_edge
            .map(|line| format!("line {line}: skipped as a comment, though it looks like an edge")),
    );

    let top = header.unwrap_or(first);
    let width = top.width();
    let mut columns = match (chosen, header) {
        (Some(columns), _) => columns,
        (None, None) if !lacks_an_end(top) => Columns::USUAL,
        (None, _) => columns_of(top, unit)?,
    };
    columns.capacity = columns.capacity.filter(|&column| !unit && (chosen.is_some() || column < width));
    if header.is_some() && chosen.is_none() && !columns.all().eq(0..width) {
        let names: Vec<&str> = columns.all().map(|column| top.cell(column)).collect();
        notes.push(format!("line {}: the columns read are {names:?}", top.line));
    }
    let has_numeric_ends =
        |row: &Row| looks_numeric(row.cell(columns.source)) && looks_numeric(row.cell(columns.target));
    if header.is_none()
        && preview.len() > 1
        && !has_numeric_ends(first)
        && preview[1..].iter().all(has_numeric_ends)
    {
        notes.push(format!(
            "line {}: read {} as an edge, though it may be a title",
            first.line,
            excerpt(&first.text())
        ));
    }

    let first_line = first.line;
    let mut builder = Builder::default();
    for row in preview.into_iter().map(Ok).chain(rows) {
        let row = row?;
        if header.is_some_and(|header| header.cells().eq(row.cells())) {
            return Err(fault(row.line, "the header appears a second time"));
        }
        if chosen.is_none() && is_suspiciously_wide(&row, width, unit, table.separator) {
            let cause = format!(
                "the row has {} columns, but those above have {width}; quote any cell that holds a \
                 separator, or say which columns to read",
                row.width()
            );
            return Err(fault(row.line, cause));
        }
        builder.add(&row, columns, table.separator)?;
    }
    builder.capacities.finish()?;
    let is_node = |row: &&Row| {
        [columns.source, columns.target].iter().any(|&column| builder.names.contains(row.cell(column)))
    };
    if let Some(row) = header.filter(|header| !is_plain_header(header)).filter(is_node) {
        return Err(fault(
            row.line,
            "this row looks like a header, but names a node; put `source target` above it if it is an edge",
        ));
    }
    notes.extend(look_alikes(&builder.graph));
    Ok(NetworkFile {
        graph: builder.graph,
        format: Format::EdgeList,
        notes,
        source: None,
        sink: None,
        first_line,
    })
}

/// Whether cells beyond the file's `width` may be a capacity, or the rest of a number or a name.
fn is_suspiciously_wide(row: &Row, width: usize, unit: bool, separator: Separator) -> bool {
    let extra = row.cell(width);
    if extra.is_empty() || extra.starts_with(['#', '%']) {
        false
    } else if looks_numeric(extra) {
        !unit && width <= 3
    } else {
        separator == Separator::Blanks
            && width == 2
            && !(looks_numeric(row.cell(0)) && looks_numeric(row.cell(1)))
    }
}

#[derive(Default)]
struct Builder {
    graph: DiGraph<String, Number>,
    names: Names,
    capacities: CapacityParser,
}

impl Builder {
    fn add(&mut self, row: &Row, columns: Columns, separator: Separator) -> Result<(), Error> {
        let cell = |column: usize, what: &str| match row.cell(column) {
            "" => Err(fault(
                row.line,
                format!("column {} has no {what} in {}", column + 1, excerpt(&row.text())),
            )),
            cell => Ok(cell),
        };
        let (source, target) = (cell(columns.source, "source")?, cell(columns.target, "target")?);
        let capacity = match columns.capacity {
            Some(column) => self.capacities.parse(
                cell(column, "capacity")?,
                row.line,
                separator == Separator::Semicolon,
            )?,
            None => Number::Integer(1),
        };
        check_count(self.graph.edge_count() + 1, "edges")?;
        let [source, target] = [source, target].map(|name| self.names.node(&mut self.graph, name));
        self.graph.add_edge(source, target, capacity);
        Ok(())
    }
}
