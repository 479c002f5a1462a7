//! Edge lists: one edge a row.

use petgraph::graph::DiGraph;

use super::header::{USUAL, find_header, lacks_an_end, named_columns};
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
    let skipped = find_header(&preview, chosen.unwrap_or(USUAL)).map_or(0, |header| header + 1);
    let above: Vec<Row> = preview.drain(..skipped).collect();
    let header = above.last();
    let Some(first) = preview.first() else {
        return Err(fault(header.map_or(1, |row| row.line), "the file has no edges"));
    };
    let skip_note = |row: &Row| format!("line {}: skipped {} as a heading", row.line, excerpt(&row.text()));
    let mut notes: Vec<String> = above.iter().map(skip_note).collect();

    if chosen.is_none() && lacks_an_end(header.unwrap_or(first)) {
        return Err(fault(
            header.unwrap_or(first).line,
            "the header names a capacity, but not both a source and a target",
        ));
    }
    let width = header.unwrap_or(first).width().max(first.width());
    let mut columns = chosen.or(header.and_then(named_columns)).unwrap_or(USUAL);
    if chosen.is_none() && columns != USUAL {
        notes.push(format!("following the header, the columns read are {columns}"));
    }
    columns.capacity = columns.capacity.filter(|&column| !unit && (chosen.is_some() || column < width));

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
    if let Some(row) = header.filter(|header| named_columns(header).is_none()).filter(is_node) {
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
