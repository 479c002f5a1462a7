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

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineKind {
    Row,
    Comment,
    Unclear,
}

impl<'a> Table<'a> {
    pub fn new(
        text: &'a str,
        comments: Option<bool>,
        is_header: &'a dyn Fn(&Row) -> bool,
    ) -> Result<Self, Error> {
        let by = |separator: char, text: Cow<'a, str>| Self { text, separator, comments, is_header };
        let [bar, comma, semicolon, tab] = ['|', ',', ';', '\t'].map(|separator| by(separator, text.into()));
        let blanks = by(' ', if text.contains('\t') { with_spaces(text).into() } else { text.into() });
        let is_two_names =
            |row: Row| row.cells.len() == 2 && !is_number(row.cell(0)) && row.cells.concat().contains(' ');
        if comma.fit() == Fit::Capacities && semicolon.fit() == Fit::Capacities {
            return Err(fault(1, "the separator may be a comma or a semicolon; add a header"));
        } else if blanks.fit() == Fit::Capacities
            && tab.fit() == Fit::Columns
            && tab.rows().take(PREVIEW).flatten().all(is_two_names)
        {
            return Err(fault(1, "the separator may be a tab or any blank; add a header"));
        }
        // The last of the best wins.
        Ok([bar, blanks, comma, semicolon, tab].into_iter().max_by_key(Self::fit).expect("there are five"))
    }

    fn fit(&self) -> Fit {
        let broken = |_| Row { line: 0, cells: Vec::new() };
        let rows: Vec<Row> = self.rows().take(PREVIEW).map(|row| row.unwrap_or_else(broken)).collect();
        let most = |test: &dyn Fn(&Row) -> bool| {
            2 * rows.iter().filter(|row| test(row)).count() >= rows.len().max(1)
        };
        let has_capacity =
            |row: &Row| row.cells.len() == 3 && is_number(row.cell(2)) || row.cell(2).starts_with('{');
        // Blanks would make three columns of `Gate 1,Gate 2`, and of `1,2,Main St 12`.
        let marks = |cell: &str| cell.matches([',', ';']).count();
        let splits_names =
            |row: &Row| self.separator == ' ' && (marks(row.cell(0)) > 1 || marks(row.cell(1)) > 0);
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
        // Each comment that is skipped refills the buffer.
        builder.delimiter(self.separator as u8).has_headers(false).flexible(true).buffer_capacity(512);
        let mut reader = builder.from_reader(Cursor::new(&*self.text));
        let mut record = StringRecord::new();
        let line_end = if self.text.contains('\n') { '\n' } else { '\r' };
        let (mut line, mut counted, mut has_begun) = (1, 0, false);
        std::iter::from_fn(move || {
            loop {
                let rest = self.text[reader.position().byte() as usize..].trim_start_matches(['\r', '\n']);
                let own_line = rest.split_terminator(['\r', '\n']).next()?;
                let start = self.text.len() - rest.len();
                line += self.text[counted..start].matches(line_end).count();
                counted = start;
                let kind = self.kind_of(own_line.trim(), has_begun);
                if kind == LineKind::Comment {
                    let end = Position::new().set_byte((start + own_line.len()) as u64).clone();
                    reader.seek(end).expect("it is in memory");
                    continue;
                }
                reader.read_record(&mut record).expect("it is in memory");
                let row = match self.cells(&record, rest) {
                    Ok(cells) if cells.is_empty() => continue,
                    Ok(cells) => Row { line, cells },
                    Err(cause) => return Some(Err(fault(line, cause))),
                };
                if kind == LineKind::Row {
                    has_begun = true;
                    return Some(Ok(row));
                } else if has_begun || !(self.is_header)(&row) {
                    return Some(
                        Err(row.fault("may be a comment or an edge; `Reader::comments` settles it")),
                    );
                }
            }
        })
    }

    fn kind_of(&self, line: &str, has_begun: bool) -> LineKind {
        // Excel puts `sep=;` above a table, SQL clients and Markdown draw rules in it, and `#` may name a column.
        let rest = match line.strip_prefix(['#', '%']) {
            _ if line.contains("---") && line.chars().all(|mark| "-+|: ".contains(mark)) => {
                return LineKind::Comment;
            }
            _ if line.starts_with("sep=") && !has_begun => return LineKind::Comment,
            Some(rest) if self.separator == ' ' || !rest.starts_with(self.separator) => rest,
            _ => return LineKind::Row,
        };
        let cells: Vec<&str> = line.split(self.separator).filter(|cell| !cell.is_empty()).take(3).collect();
        let is_in_csv = has_begun && self.separator != ' ';
        let is_prose = self.separator == ' ' && cells.get(2).is_some_and(|third| !is_number(third));
        match self.comments {
            Some(true) => LineKind::Comment,
            _ if cells.len() == 1 => LineKind::Comment,
            _ if is_in_csv && line.starts_with('%') => LineKind::Row,
            _ if rest.starts_with([' ', '\t', '#', '%']) => LineKind::Comment,
            Some(false) => LineKind::Row,
            None if is_prose && !has_begun => LineKind::Comment,
            None => LineKind::Unclear,
        }
    }

    /// The crate neither tells which cells had quotes, nor minds one that stays open. The `raw` text from the row on shows both.
    fn cells(&self, record: &StringRecord, mut raw: &str) -> Result<Vec<String>, &'static str> {
        let quoted = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
        let mut cells = Vec::new();
        for cell in record {
            let (mut text, mut length) = (cell.trim_matches(is_padding), cell.len());
            if raw.starts_with('"') {
                let inside = [cell, cell.trim_end()].into_iter().find(|text| raw.starts_with(&quoted(text)));
                text = inside.ok_or("a quote is never closed, or text follows it")?;
                length += quoted(text).len() - text.len();
            } else if let Some(inside) = text.strip_prefix('"') {
                text = inside.strip_suffix('"').ok_or("a space stands before a quote")?;
            } else if self.separator == ' ' && text == "#" {
                break;
            }
            raw = raw.get(length + 1..).unwrap_or_default();
            cells.extend((self.separator != ' ' || !text.is_empty()).then(|| text.to_owned()));
            if cells.len() > MAX_COLUMNS {
                return Err("the row is past the limit of 4096 columns; is it a matrix?");
            }
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        Ok(cells)
    }
}

/// Files end in a Ctrl-Z on DOS, and have a byte-order mark wherever two were joined.
fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\x1a' | '\u{feff}')
}

/// `text` with a space for each tab outside quotes, since the crate knows only one separator.
fn with_spaces(text: &str) -> String {
    let replace = |is_quoted: &mut bool, letter: char| {
        *is_quoted = (*is_quoted ^ (letter == '"')) && !matches!(letter, '\r' | '\n');
        Some(if letter == '\t' && !*is_quoted { ' ' } else { letter })
    };
    text.chars().scan(false, replace).collect()
}
