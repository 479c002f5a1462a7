//! The cells of a row beyond those that are read. They may be the rest of a number or of a name.

use super::layout::Layout;
use super::separator::Separator;
use super::table::Row;
use crate::error::Error;
use crate::io::digits::looks_numeric;
use crate::io::thousands::{is_first_group, is_later_group};
use crate::io::{Reader, Thousands, fault};

pub(super) struct Extras<'a> {
    layout: &'a Layout<'a>,
    reader: &'a Reader,
    separator: Separator,
    /// The first line on which the capacity and the next cell could be one number.
    split_number: Option<usize>,
    /// Whether some row shows that a column follows the capacity.
    has_next_column: bool,
    /// The first line that is wider than the header or the first row, or narrower than the ends and the capacity.
    ignored: Option<usize>,
}

impl<'a> Extras<'a> {
    pub fn new(layout: &'a Layout<'a>, reader: &'a Reader, separator: Separator) -> Self {
        Self {
            layout,
            reader,
            separator,
            split_number: None,
            has_next_column: layout.cost.is_some(),
            ignored: None,
        }
    }

    /// Joins a capacity that its thousands separators have split, and checks what is left over.
    pub fn check(&mut self, row: &mut Row) -> Result<(), Error> {
        if let Some(column) = self.layout.columns.capacity {
            self.mend_capacity(row, column)?;
        }
        if self.reader.columns.is_some() {
            return Ok(());
        }
        let width = self.layout.width;
        if self.is_suspiciously_wide(row) {
            let cause = format!(
                "the row has {} columns, but those above have {width}: one of them is no edge, or has a separator in an unquoted cell; `Reader::skip_rows` skips rows at the top",
                row.width()
            );
            return Err(fault(row.line, cause));
        }
        if row.width() > width && !row.cell(width).starts_with(['#', '%'])
            || self.layout.header.is_none() && row.width() < width.min(3)
        {
            self.ignored.get_or_insert(row.line);
        }
        Ok(())
    }

    fn mend_capacity(&mut self, row: &mut Row, column: usize) -> Result<(), Error> {
        let (mark, thousands) = match self.separator {
            Separator::Comma => (',', Thousands::Comma),
            Separator::Blanks => (' ', Thousands::Space),
            Separator::Tab | Separator::Semicolon => return Ok(()),
        };
        // Below a header, only a row with more cells than it has can hold a split number.
        let least_width = if self.layout.header.is_some() { self.layout.width } else { column + 1 };
        let goes_on = |row: &Row| row.width() > least_width && is_later_group(row.cell(column + 1));
        if !(goes_on(row) && is_first_group(row.cell(column))) {
            self.has_next_column |= row.width() > least_width;
        } else if self.reader.thousands == Some(thousands) {
            while goes_on(row) {
                row.join_with_next(column, mark);
            }
        } else if self.reader.thousands.is_none() {
            // No column of its own would hold `000`, or be missing from the header or the first row.
            if row.cell(column + 1).starts_with('0') || row.width() > self.layout.width {
                return Err(split_number(row.line, &format!("the row has {} columns", row.width())));
            } else if self.reader.columns.is_none() && thousands == Thousands::Comma {
                self.split_number.get_or_insert(row.line);
            }
        }
        Ok(())
    }

    fn is_suspiciously_wide(&self, row: &Row) -> bool {
        let (width, extra) = (self.layout.width, row.cell(self.layout.width));
        if extra.is_empty() || extra.starts_with(['#', '%']) {
            false
        } else if looks_numeric(extra) {
            !self.reader.unit && (width <= 3 || self.layout.header.is_some())
        } else {
            self.separator == Separator::Blanks
                && width == 2
                && !(looks_numeric(row.cell(0)) && looks_numeric(row.cell(1)))
        }
    }

    pub fn finish(self, notes: &mut Vec<String>) -> Result<(), Error> {
        if let Some(line) = self.split_number.filter(|_| !self.has_next_column) {
            return Err(split_number(line, "three digits follow every capacity that has a cell after it"));
        }
        let read = self.layout.columns.all().count();
        notes.extend(self.ignored.map(|line| {
            format!("line {line}: only the first {read} columns are read, and extra columns are ignored")
        }));
        Ok(())
    }
}

fn split_number(line: usize, evidence: &str) -> Error {
    let cause = format!("the capacity is ambiguous: {evidence}, so a thousands separator may have split it");
    fault(line, format!("{cause}; `Reader::thousands` settles it"))
}
