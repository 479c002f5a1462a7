//! Finds the header of an edge list, and reads from it which columns are which.

use super::number::looks_numeric;
use super::table::Row;
use super::{Columns, excerpt, fault};
use crate::error::Error;

/// A header is sought among this many rows.
const HEADER_ROWS: usize = 8;

/// What headers call a column. A `loose` word may as well be a node's name.
struct Words {
    plain: &'static [&'static str],
    loose: &'static [&'static str],
}

const SOURCE: Words = Words {
    plain: &["source", "src", "from", "fromnode", "tail", "origin", "node1", "id1"],
    loose: &["u", "start", "sender", "nodea"],
};
const TARGET: Words = Words {
    plain: &["target", "dst", "dest", "to", "tonode", "head", "destination", "node2", "id2"],
    loose: &["v", "end", "receiver", "nodeb", "sink"],
};
const CAPACITY: Words = Words { plain: &["capacity", "cap"], loose: &[] };
const WEIGHT: Words = Words { plain: &["weight"], loose: &[] };

impl Words {
    /// The column that is just one of the plain words, as in `From Node ID`.
    fn find_plain(&self, row: &Row) -> Option<usize> {
        row.cells().map(squeezed).position(|word| self.plain.contains(&&*word))
    }

    /// That, or else one that is a loose word or starts with a plain one, as in `capacity (MW)`.
    fn find(&self, row: &Row) -> Option<usize> {
        let is_loose = |cell: &str| {
            let first = cell.split(|letter: char| !letter.is_alphanumeric()).next().unwrap_or(cell);
            self.loose.contains(&&*squeezed(cell)) || self.plain.contains(&&*first.to_lowercase())
        };
        self.find_plain(row).or_else(|| row.cells().position(is_loose))
    }
}

fn squeezed(cell: &str) -> String {
    let word = cell.to_lowercase().replace([' ', '_', '-'], "");
    word.strip_suffix("id").unwrap_or(&word).to_owned()
}

/// Whether `row` is surely a header, whatever the rest of the file holds.
pub(super) fn is_plain_header(row: &Row) -> bool {
    SOURCE.find_plain(row).is_some() && TARGET.find_plain(row).is_some()
}

/// The position of the header among the first `rows`. Those above it are titles.
pub(super) fn find_header(rows: &[Row], columns: Columns) -> Option<usize> {
    let ends = |position: usize| [columns.source, columns.target].map(|column| rows[position].cell(column));
    let recurs = |position: usize| {
        let mut others = (0..rows.len()).filter(|&other| other != position).flat_map(ends);
        others.any(|name| !name.is_empty() && ends(position).contains(&name))
    };
    let is_numeric = |row: &Row, column| looks_numeric(row.cell(column));
    let is_header = |&position: &usize| {
        let (row, below) = (&rows[position], &rows[position + 1..]);
        let is_plain = is_plain_header(row);
        let could_be_edge = |above: usize| {
            let title = &rows[above];
            columns.all().all(|column| is_numeric(title, column) || column >= title.width().max(row.width()))
                || title.width() == row.width()
                    && (!is_plain || recurs(above) || is_numeric(title, row.width() - 1))
        };
        let labels_numbers =
            |column| !row.cell(column).is_empty() && below.iter().all(|row| is_numeric(row, column));
        let is_likely = || {
            SOURCE.find(row).is_some() && TARGET.find(row).is_some()
                || labels_numbers(columns.source) && labels_numbers(columns.target)
                || columns.capacity.is_some_and(labels_numbers)
        };
        row.width() >= 2
            && !columns.all().any(|column| is_numeric(row, column))
            && !(0..position).any(could_be_edge)
            && (is_plain || !below.is_empty() && is_likely() && !recurs(position))
    };
    (0..rows.len().min(HEADER_ROWS)).find(is_header)
}

/// The columns that `header` calls for. With `unit`, no capacity is needed.
pub(super) fn columns_of(header: &Row, unit: bool) -> Result<Columns, Error> {
    let unclear = |what: &str| {
        let cause =
            format!("the header {} does not show {what}; say which columns to read", excerpt(&header.text()));
        Err(fault(header.line, cause))
    };
    let named = CAPACITY.find(header).or_else(|| WEIGHT.find(header));
    let (Some(source), Some(target)) = (SOURCE.find(header), TARGET.find(header)) else {
        return if named.is_none_or(|column| column == 2) {
            Ok(Columns::USUAL)
        } else {
            unclear("the source and the target")
        };
    };
    let last_end = source.max(target);
    let capacity = CAPACITY.find(header).or((last_end < 2).then_some(2)).or(named);
    if capacity.is_none() && !unit && header.width() > last_end + 1 {
        return unclear("a capacity");
    }
    Ok(Columns { source, target, capacity })
}

/// Whether `row` is a header of two columns, one of which is the capacity.
pub(super) fn lacks_an_end(row: &Row) -> bool {
    row.width() == 2
        && CAPACITY.find_plain(row) == Some(1)
        && SOURCE.find_plain(row).or(TARGET.find_plain(row)) == Some(0)
}
