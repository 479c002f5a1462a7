//! Finds the separator of a table, and has the `csv` crate split its rows.

use std::borrow::Cow;
use std::io::Cursor;

use csv::{Position, ReaderBuilder, StringRecord};

use crate::error::Error;
use crate::io::lines::PREVIEW;
use crate::io::number::is_number;
use crate::io::{excerpt, fault};

const MAX_COLUMNS: usize = 1 << 12;

#[derive(Clone)]
pub(super) struct Row {
    pub line: usize,
    /// Up to the last that is not empty. Only a quoted one has spaces around it.
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    /// An error that shows this row.
    pub fn fault(&self, cause: &str) -> Error {
        let cells: Vec<String> = self.cells.iter().take(PREVIEW).map(|cell| excerpt(cell)).collect();
        fault(self.line, format!("[{}] {cause}", cells.join(", ")))
    }
}

pub(super) struct Table<'a> {
    text: Cow<'a, str>,
    /// A space stands for any run of blanks.
    pub separator: char,
    comments: Option<bool>,
    is_header: &'a dyn Fn(&Row) -> bool,
}

/// How well a separator fits a file.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    OneColumn,
    Columns,
    Capacities,
    Header,
}

impl<'a> Table<'a> {
    pub fn new(
        text: &'a str,
        comments: Option<bool>,
        is_header: &'a dyn Fn(&Row) -> bool,
    ) -> Result<Self, Error> {
        let by = |separator: char, text: Cow<'a, str>| Self { text, separator, comments, is_header };
        let [comma, semicolon, tab] = [',', ';', '\t'].map(|separator| by(separator, text.into()));
        let blanks = by(' ', if text.contains('\t') { with_spaces(text).into() } else { text.into() });
        let is_two_names =
            |row: Row| row.cells.len() == 2 && !is_number(row.cell(0)) && row.cells.concat().contains(' ');
        if comma.fit() == Fit::Capacities && semicolon.fit() == Fit::Capacities {
            return Err(fault(1, "the separator may be a comma or a semicolon; add a header"));
        } else if blanks.fit() == Fit::Capacities && tab.rows().take(PREVIEW).flatten().all(is_two_names) {
            return Err(fault(1, "the separator may be a tab or any blank; add a header"));
        }
        // The last of the best wins.
        Ok([blanks, comma, semicolon, tab].into_iter().max_by_key(Self::fit).expect("there are four"))
    }

    fn fit(&self) -> Fit {
        let rows: Vec<Row> = self.rows().take(PREVIEW).flatten().collect();
        let most = |test: &dyn Fn(&Row) -> bool| {
            2 * rows.iter().filter(|row| test(row)).count() >= rows.len().max(1)
        };
        let has_capacity =
            |row: &Row| row.cells.len() == 3 && is_number(row.cell(2)) || row.cell(2).starts_with('{');
        // Blanks would make three columns of `Gate 1,Gate 2`.
        let splits_names = |row: &Row| self.separator == ' ' && row.cell(1).contains([',', ';']);
        match () {
            () if rows.iter().any(self.is_header) => Fit::Header,
            () if most(&|row| has_capacity(row) && !splits_names(row)) => Fit::Capacities,
            () if most(&|row| row.cells.len() > 1) => Fit::Columns,
            () => Fit::OneColumn,
        }
    }

    /// Those that are neither empty nor comments.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row, Error>> {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(self.separator as u8).has_headers(false).flexible(true);
        let (mut reader, mut record) = (builder.from_reader(Cursor::new(&*self.text)), StringRecord::new());
        let (line_end, mut next_line, mut has_begun) =
            (if self.text.contains('\n') { '\n' } else { '\r' }, 1, false);
        std::iter::from_fn(move || {
            loop {
                let start = reader.position().byte() as usize;
                reader.read_record(&mut record).expect("it is in memory").then_some(())?;
                let mut raw = &self.text[start..reader.position().byte() as usize];
                let (indent, own) = raw.split_at(raw.len() - raw.trim_start().len());
                let is_comment = self.is_comment(own, &record, has_begun);
                // A quote in a comment must not swallow the lines below it.
                if let Some(length) = own.trim_end().find(['\r', '\n']).filter(|_| is_comment == Some(true)) {
                    raw = &raw[..indent.len() + length];
                    let end = Position::new().set_byte((start + raw.len()) as u64).clone();
                    reader.seek(end).expect("it is in memory");
                }
                let line = next_line + indent.matches(line_end).count();
                next_line += raw.matches(line_end).count();
                let row = self.cells(&record, raw).map(|cells| Row { line, cells });
                return Some(match (is_comment, row) {
                    (Some(true), _) => continue,
                    (_, Err(cause)) => Err(fault(line, cause)),
                    (_, Ok(row))
                        if row.cells.is_empty() || is_comment.is_none() && (self.is_header)(&row) =>
                    {
                        continue;
                    }
                    (None, Ok(row)) => {
                        Err(row.fault("may be a comment or an edge; `Reader::comments` settles it"))
                    }
                    (_, Ok(row)) => {
                        has_begun = true;
                        Ok(row)
                    }
                });
            }
        })
    }

    /// `None` if the `raw` row may be either. Excel puts `sep=;` above a table.
    fn is_comment(&self, raw: &str, record: &StringRecord, has_begun: bool) -> Option<bool> {
        let Some(rest) = raw.strip_prefix(['#', '%']).filter(|_| self.separator == ' ' || &record[0] != "#")
        else {
            return Some(raw.starts_with("sep=") && !has_begun);
        };
        let cells: Vec<&str> = record.iter().filter(|cell| !cell.is_empty()).collect();
        match cells[..] {
            [_] => Some(true),
            // CSV has no such comments.
            _ if raw.starts_with('%') && has_begun && self.separator != ' ' => self.comments.or(Some(false)),
            [_, _, third, ..] if self.separator == ' ' && !is_number(third) => Some(true),
            _ if rest.starts_with([' ', '\t', '#', '%']) => Some(true),
            _ => self.comments,
        }
    }

    /// The crate neither tells which cells had quotes, nor minds one that stays open. The `raw` text shows both.
    fn cells(&self, record: &StringRecord, mut raw: &str) -> Result<Vec<String>, &'static str> {
        let mut cells = Vec::new();
        for cell in record.iter().filter(|cell| self.separator != ' ' || !cell.is_empty()) {
            let bare =
                cell.trim_matches(|letter: char| letter.is_whitespace() || "\x1a\u{feff}".contains(letter));
            let (is_padded, has_lines) = (bare.len() < cell.len(), cell.contains(['\r', '\n']));
            let find_quoted = || raw.split_once(&format!("\"{}\"", cell.replace('"', "\"\"")));
            if cells.len() == MAX_COLUMNS {
                return Err("the row is past the limit of 4096 columns; is it a matrix?");
            } else if self.separator == ' ' && cell == "#" && cells.len() > 1 {
                break;
            } else if let Some((_, rest)) = (is_padded || has_lines).then(find_quoted).flatten() {
                raw = rest;
                cells.push(cell.to_owned());
            } else if has_lines {
                return Err("a quote is opened and never closed");
            } else if let Some(inside) = bare.strip_prefix('"').filter(|_| is_padded) {
                cells.push(
                    inside.strip_suffix('"').ok_or("a space stands before a quote")?.replace("\"\"", "\""),
                );
            } else {
                cells.push(bare.to_owned());
            }
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        Ok(cells)
    }
}

/// `text` with a space for each tab outside quotes, since the crate knows only one separator.
fn with_spaces(text: &str) -> String {
    let replace = |is_quoted: &mut bool, letter: char| {
        *is_quoted = (*is_quoted ^ (letter == '"')) && !matches!(letter, '\r' | '\n');
        Some(if letter == '\t' && !*is_quoted { ' ' } else { letter })
    };
    text.chars().scan(false, replace).collect()
}
