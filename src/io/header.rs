//! Which columns of an edge list to read, and which of its first rows are not edges.

use std::fmt;
use std::str::FromStr;

use super::number::looks_numeric;
use super::table::Row;
use crate::error::Error;

/// A header is sought among this many rows.
const HEADER_ROWS: usize = 8;

const SOURCE_WORDS: [&str; 9] =
    ["source", "src", "from", "fromnode", "tail", "origin", "start", "node1", "id1"];
const TARGET_WORDS: [&str; 10] =
    ["target", "dst", "dest", "to", "tonode", "head", "destination", "end", "node2", "id2"];

/// The columns of an edge list that hold the source, the target and perhaps the capacity.
///
/// It prints and parses as `3,5` or `3,5,6`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns {
    // These count from 0.
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) capacity: Option<usize>,
}

impl Columns {
    /// Takes different column numbers, counted from 1; others are an [`Error::InvalidArgument`].
    /// Without a capacity column, every edge has capacity 1.
    pub fn new(source: usize, target: usize, capacity: Option<usize>) -> Result<Self, Error> {
        if source == 0
            || target == 0
            || source == target
            || [Some(0), Some(source), Some(target)].contains(&capacity)
        {
            let numbers: Vec<usize> = [source, target].into_iter().chain(capacity).collect();
            return Err(Error::invalid("columns", numbers, "different numbers, counted from 1"));
        }
        Ok(Self { source: source - 1, target: target - 1, capacity: capacity.map(|column| column - 1) })
    }

    fn ends(self, row: &Row) -> [&str; 2] {
        [row.cell(self.source), row.cell(self.target)]
    }

    fn all(self) -> impl Iterator<Item = usize> {
        [self.source, self.target].into_iter().chain(self.capacity)
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.all().map(|column| (column + 1).to_string()).collect::<Vec<_>>().join(","))
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers: Option<Vec<usize>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[source, target]) => Self::new(source, target, None),
            Some(&[source, target, capacity]) => Self::new(source, target, Some(capacity)),
            _ => Err(Error::invalid("columns", text, "two or three column numbers, such as 3,5 or 3,5,6")),
        }
    }
}

/// The first three columns.
pub(super) const USUAL: Columns = Columns { source: 0, target: 1, capacity: Some(2) };

/// The position of the header among the first `rows`. Those above it are titles.
pub(super) fn find_header(rows: &[Row], columns: Columns) -> Option<usize> {
    let recurs = |position: usize| {
        let others = rows.iter().enumerate().filter(|&(other, _)| other != position);
        let names = columns.ends(&rows[position]);
        others.flat_map(|(_, row)| columns.ends(row)).any(|name| !name.is_empty() && names.contains(&name))
    };
    let is_numeric = |row: &Row, column| looks_numeric(row.cell(column));
    let is_header = |&position: &usize| {
        let (row, below) = (&rows[position], &rows[position + 1..]);
        let is_plain = named_columns(row).is_some();
        let could_be_edge = |above: usize| {
            let title = &rows[above];
            columns
                .all()
                .all(|column| is_numeric(title, column) || column >= title.width() && column >= row.width())
                || title.width() == row.width()
                    && (!is_plain || recurs(above) || is_numeric(title, row.width() - 1))
        };
        let labels_numbers =
            |column| !row.cell(column).is_empty() && below.iter().all(|row| is_numeric(row, column));
        let is_above_numbers = labels_numbers(columns.source) && labels_numbers(columns.target)
            || columns.capacity.is_some_and(labels_numbers);
        row.width() >= 2
            && !columns.all().any(|column| is_numeric(row, column))
            && !(0..position).any(could_be_edge)
            && (is_plain || !below.is_empty() && is_above_numbers && !recurs(position))
    };
    (0..rows.len().min(HEADER_ROWS)).find(is_header)
}

/// The columns that `header` calls source and target, and its capacity column.
pub(super) fn named_columns(header: &Row) -> Option<Columns> {
    let word = |cell: &str| {
        let word = cell.to_lowercase().replace([' ', '_', '-'], "");
        word.strip_suffix("id").unwrap_or(&word).to_owned()
    };
    let find = |words: &[&str]| header.cells().position(|cell| words.contains(&&*word(cell)));
    let (source, target) = (find(&SOURCE_WORDS)?, find(&TARGET_WORDS)?);
    let third = (source.max(target) < 2).then_some(2);
    Some(Columns {
        source,
        target,
        capacity: find(&["capacity", "cap"]).or(third).or_else(|| find(&["weight"])),
    })
}

/// Whether `row` is a header of two columns, one of which is the capacity.
pub(super) fn lacks_an_end(row: &Row) -> bool {
    let first = row.cell(0).to_lowercase();
    row.width() == 2
        && row.cell(1).eq_ignore_ascii_case("capacity")
        && (SOURCE_WORDS.contains(&&*first) || TARGET_WORDS.contains(&&*first))
}
