//! Tables of numbers that are not edge lists, or not all of which is one.

use std::collections::{BTreeSet, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::header::named_ends;
use super::roles::may_be_ends;
use super::separator::Separator;
use super::table::{Row, Table};
use crate::error::Error;
use crate::io::digits::{is_digits, looks_numeric};
use crate::io::{fault, memory};

/// A matrix may have this many rows of titles, sizes and labels above it.
const ROWS_ABOVE_A_MATRIX: usize = 3;
/// Edge lists with up to this many columns are common, so so small a square needs more evidence.
const COMMON_WIDTH: usize = 4;

/// Refuses an adjacency matrix, with or without labels. `preview` is the first rows of `table`.
pub(super) fn refuse_matrix(table: Table<'_>, preview: &[Row]) -> Result<(), Error> {
    let width = preview.iter().map(Row::width).max().unwrap_or(0);
    let count = table.rows().take(width + ROWS_ABOVE_A_MATRIX + 2).count();
    let is_flag = |row: &Row| row.width() == width && row.cells().all(|cell| cell == "0" || cell == "1");
    let is_matrix = width > COMMON_WIDTH && preview.len() > 2 && preview[1..].iter().all(is_flag)
        || (0..=ROWS_ABOVE_A_MATRIX.min(count.saturating_sub(2))).any(|top| {
            count >= 2 && (0..=1).any(|left| Square { top, left, side: count - top }.fits(table, preview))
        });
    if !is_matrix {
        return Ok(());
    }
    let remedy = if width <= COMMON_WIDTH && preview.iter().all(|row| row.cells().all(looks_numeric)) {
        "if its rows are edges after all, put the header `source target` above them, or say which columns to read"
    } else {
        "convert it to an edge list"
    };
    Err(fault(preview[0].line, format!("this looks like an adjacency matrix, which is not read; {remedy}")))
}

/// Where the entries of a matrix would be, below `top` rows and right of `left` columns of labels.
struct Square {
    top: usize,
    left: usize,
    side: usize,
}

impl Square {
    fn fits(&self, table: Table<'_>, preview: &[Row]) -> bool {
        let Some((above, first_rows)) = preview.split_at_checked(self.top) else { return false };
        let is_no_edge = |row: &Row| {
            row.width() != self.left + self.side
                || !row.cells().skip(self.left).all(looks_numeric)
                || is_counting(row)
        };
        let has_labels = self.left == 1 && above.last().is_some_and(|header| self.labels(header, first_rows));
        if above.iter().any(|row| named_ends(row).is_some() && !has_labels)
            || !has_labels && !above.iter().all(is_no_edge)
        {
            return false;
        }
        let is_nothing = |cell: &str| {
            ["", "-", "na", "nan", "inf"].contains(&&*cell.to_lowercase())
                || cell.replace(',', ".").parse() == Ok(0.0)
        };
        let (mut has_zero_diagonal, mut has_only_flags, mut is_full) = (true, true, false);
        for (position, row) in table.rows().skip(self.top).enumerate() {
            let Ok(row) = row else { return false };
            let entries = || (0..self.side).map(|column| row.cell(self.left + column));
            let is_short = row.width() + usize::from(position + 1 == self.side) < self.left + self.side;
            if row.width() > self.left + self.side
                || !has_labels && (is_short || !entries().all(|cell| looks_numeric(cell) || is_nothing(cell)))
            {
                return false;
            }
            has_zero_diagonal &= is_nothing(row.cell(self.left + position));
            has_only_flags &= entries().all(|cell| cell == "1" || is_nothing(cell));
            is_full |= !is_short;
        }
        match self.side {
            _ if has_labels => true,
            // `0 1 / 1 0` is the same network either way.
            2 => {
                self.left == 0
                    && has_zero_diagonal
                    && first_rows.iter().flat_map(Row::cells).ne(["0", "1", "1", "0"])
            }
            side => {
                is_full
                    && (has_zero_diagonal
                        || side > COMMON_WIDTH && self.top == 0
                        || has_only_flags && side == COMMON_WIDTH)
            }
        }
    }

    /// Whether `header` names the columns as the first cells of `rows` name those, with or without a corner.
    fn labels(&self, header: &Row, rows: &[Row]) -> bool {
        let Some(corner @ (0 | 1)) = header.width().checked_sub(self.side) else { return false };
        let is_edge = header.cells().all(looks_numeric) && self.side <= COMMON_WIDTH;
        !is_edge && rows.iter().zip(header.cells().skip(corner)).all(|(row, label)| row.cell(0) == label)
    }
}

/// Whether `row` is `0 1 2 ...` or `1 2 3 ...`, as the labels of columns are.
fn is_counting(row: &Row) -> bool {
    row.width() > 2 && (0..=1).any(|start| counts_up(row.cells(), start))
}

pub(super) fn counts_up<'a>(cells: impl Iterator<Item = &'a str>, start: usize) -> bool {
    cells.zip(start..).all(|(cell, number)| cell.parse() == Ok(number))
}

/// Whether the names in `header` may not stand above their columns. R and pandas write none above the names of the rows,
/// and blanks split a name of two words.
pub(super) fn is_shifted(header: &Row, rows: &[Row], separator: Separator) -> bool {
    let row_names: BTreeSet<&str> = rows.iter().map(|row| row.cell(0)).collect();
    let has_row_names = rows.len() > 2 && row_names.len() == rows.len();
    has_row_names && rows.iter().all(|row| row.width() == header.width() + 1)
        || separator == Separator::Blanks && rows.iter().all(|row| (4..header.width()).contains(&row.width()))
}

/// Refuses rows that each list all neighbours of a node.
pub(super) fn refuse_adjacency_list(separator: Separator, rows: &[Row]) -> Result<(), Error> {
    let widths: BTreeSet<usize> =
        rows.iter().map(|row| row.cells().take_while(|cell| !cell.starts_with(['#', '%'])).count()).collect();
    if widths.len() > 2
        && (separator == Separator::Blanks || rows.iter().all(|row| row.cells().all(is_digits)))
    {
        let cause = "the rows differ in length, like those of an adjacency list (METIS, or networkx's adjlist), which is not read";
        return Err(fault(rows[0].line, cause));
    }
    Ok(())
}

/// Whether `first`, the first row of `table`, fits the rest as its counts of nodes and edges.
/// Where the nodes have been counted above, it may be the terminals and the count of edges.
pub(super) fn may_be_counts(
    table: Table<'_>,
    first: &Row,
    counted_nodes: Option<usize>,
) -> Result<bool, Error> {
    let Ok(numbers) = first.cells().map(str::parse).collect::<Result<Vec<usize>, _>>() else {
        return Ok(false);
    };
    let (largest, mut readings) = (numbers.iter().copied().max().unwrap_or(0), Vec::new());
    match numbers[..] {
        [_, _, edges] if counted_nodes.is_some() => {
            readings.extend(counted_nodes.map(|nodes| (nodes, edges)))
        }
        [nodes, columns, edges] if nodes == columns => readings.extend([(nodes, edges), (nodes, columns)]),
        [nodes, edges] => readings.extend([(nodes, edges), (edges, nodes)]),
        [nodes, edges, _] | [nodes, edges, _, _] => readings.push((nodes, edges)),
        _ => return Ok(false),
    }
    let rows = table.rows().skip(1).take(largest.saturating_mul(2).saturating_add(1)).count();
    let Some(most_nodes) = readings
        .iter()
        .filter(|&&(_, edges)| rows > 0 && (rows == edges || rows == edges.saturating_mul(2)))
        .map(|&(nodes, _)| nodes)
        .max()
    else {
        return Ok(false);
    };
    // Hashes stand for the names, so that the set takes memory that can be asked for.
    let (mut names, hasher) = (HashSet::new(), BuildHasherDefault::<DefaultHasher>::default());
    for row in table.rows().skip(1) {
        let row = row?;
        names.try_reserve(2).map_err(memory::exhausted)?;
        names.extend([0, 1].map(|column| hasher.hash_one(row.cell(column))));
    }
    Ok(names.len() <= most_nodes)
}

/// Refuses rows such as `a -> b`, Cytoscape's `a binds b` and `ID FROM TO CAPACITY`, whose third cell is a node.
pub(super) fn refuse_misplaced_ends(rows: &[Row]) -> Result<(), Error> {
    let is_in = |column: usize, name: &str| rows.iter().any(|row| row.cell(column) == name);
    let is_arrow = |cell: &str| !cell.is_empty() && cell.chars().all(|letter| "-<>=→".contains(letter));
    let is_name = |cell: &str| !cell.is_empty() && !looks_numeric(cell) && (is_in(0, cell) || is_in(1, cell));
    let rises =
        |at: usize| rows.iter().map(|row| row.cell(at).parse::<u64>().ok()).is_sorted_by(|a, b| a < b);
    // In a path, the first two columns both rise.
    let has_ids = rows.len() > 2 && rows[0].width() > 3 && rises(0) && !rises(1);
    if has_ids && may_be_ends(rows, [1, 2])
        || rows.iter().all(|row| is_arrow(row.cell(1)))
        || rows.iter().any(|row| is_name(row.cell(2))) && !rows.iter().any(|row| is_in(0, row.cell(1)))
    {
        let cause =
            format!("the first or second cell of {} may be no node, but an id or a label", rows[0].excerpt());
        return Err(fault(rows[0].line, cause + "; `Reader::columns` picks the ends and any capacity"));
    }
    Ok(())
}

/// Whether a cell could count the seconds or milliseconds from 1970 to a day between 1995 and 2033.
/// Capacities that large are round.
pub(super) fn is_unix_time(cell: &str) -> bool {
    let seconds = 8e8..2e9;
    cell.parse::<f64>().is_ok_and(|number| seconds.contains(&number) || seconds.contains(&(number / 1e3)))
        && !cell.ends_with("000000")
        && !cell.contains(['e', 'E'])
}
