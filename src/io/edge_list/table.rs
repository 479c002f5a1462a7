//! Splits an edge list into rows and cells.
//!
//! Quotes work as in CSV. The `csv` crate does not fit: it knows one separator byte, and no padding,
//! runs of blanks or dictionaries.

use std::borrow::Cow;

use super::separator::Separator;
use crate::error::Error;
use crate::io::bytes::MAX_LINE_BYTES;
use crate::io::text::{Line, PREVIEW, lines};
use crate::io::{excerpt, fault};

const MAX_COLUMNS: usize = 1 << 16;

#[derive(Clone)]
pub(super) struct Row<'a> {
    pub line: usize,
    /// Up to the last that is not empty. Only a quoted one has spaces around it.
    cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// The cell in `column`, counted from 0; empty if there is none.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    /// The cell with any spaces that its quotes enclose, or an error if it is empty.
    pub fn required(&self, column: usize, what: &str) -> Result<&str, Error> {
        match self.cell(column) {
            "" => Err(fault(self.line, format!("column {} has no {what} in {}", column + 1, self.excerpt()))),
            _ => Ok(&self.cells[column]),
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.trim())
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn excerpt(&self) -> String {
        excerpt(&self.cells.join(" "))
    }

    /// The error that this header does not show `what`.
    pub fn unclear(&self, what: &str) -> Error {
        let names: Vec<String> = self.cells().take(PREVIEW).map(excerpt).collect();
        fault(self.line, format!("the header [{}] does not show {what}", names.join(", ")))
    }

    /// Drops the cells that blanks have split off a name, as in `length (km)`.
    pub fn without_units(mut self) -> Self {
        self.cells.retain(|cell| !cell.starts_with(['(', '[']));
        self
    }

    /// Makes one cell of that in `column` and the next, with `mark` between them.
    pub fn join_with_next(&mut self, column: usize, mark: char) {
        let next = self.cells.remove(column + 1);
        self.cells[column] = format!("{}{mark}{next}", self.cells[column]).into();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    pub text: &'a str,
    pub separator: Separator,
    pub skip_rows: usize,
    /// The lines that are rows though they start like comments, in rising order.
    pub marked_rows: &'a [usize],
}

impl<'a> Table<'a> {
    pub fn without_first(self, rows: usize) -> Self {
        Self { skip_rows: self.skip_rows.saturating_add(rows), ..self }
    }

    pub fn rows(self) -> impl Iterator<Item = Result<Row<'a>, Error>> {
        let mut lines = lines(self.text);
        let rows = std::iter::from_fn(move || {
            let line = lines.find(|line| self.starts_row(line))?;
            Some(self.split(line, &mut lines))
        });
        // An error in a skipped row may have swallowed later ones.
        rows.enumerate().filter_map(move |(at, row)| (at >= self.skip_rows || row.is_err()).then_some(row))
    }

    /// The first comments above the rows, as rows. A label such as `columns:` is left out, and a unit
    /// in brackets stays with its name.
    pub fn comments_above(self) -> impl Iterator<Item = Row<'a>> {
        let comments =
            lines(self.text).take_while(move |line| !self.starts_row(line)).filter(Line::is_comment);
        comments.take(PREVIEW).filter_map(move |comment| {
            let text = comment.text.trim_start().trim_start_matches(['#', '%']).trim_start();
            let text = text.split_once(": ").map_or(text, |(_, columns)| columns);
            let row = self.split(Line { text, ..comment }, std::iter::empty()).ok()?;
            Some(row.without_units())
        })
    }

    fn starts_row(self, line: &Line<'_>) -> bool {
        if line.is_comment() {
            return self.marked_rows.binary_search(&line.number).is_ok();
        }
        // Excel puts `sep=;` above a table to announce its separator, and Markdown a fence around it.
        !(line.is_blank()
            || line.text.starts_with("```") && !line.text.contains([' ', '\t', ',', ';'])
            || line.text.len() == 5 && line.text.starts_with("sep="))
    }

    /// Splits `line`. A quoted cell may go on in the `following` ones.
    pub fn split(
        self,
        line: Line<'a>,
        mut following: impl Iterator<Item = Line<'a>>,
    ) -> Result<Row<'a>, Error> {
        let separator = self.separator.for_row(line.text);
        let is_padding =
            |letter: char| letter.is_whitespace() && (separator, letter) != (Separator::Tab, '\t');
        let (mut cells, mut rest) = (Vec::<Cow<'a, str>>::new(), line.text.trim_start_matches(is_padding));
        while !rest.is_empty() {
            if cells.len() >= 2 && rest.starts_with('{') && rest.trim_end().ends_with('}') {
                cells.push(rest.trim_end().into());
                break;
            }
            let unclosed = || fault(line.number, "a quote is opened and never closed");
            let quoted = rest
                .strip_prefix('"')
                .map(|inside| unquote(inside, &mut rest, &mut following).ok_or_else(unclosed));
            let (bare, after) = rest.split_once(|letter| separator.matches(letter)).unwrap_or((rest, ""));
            match quoted {
                Some(quoted) => cells.push((quoted? + bare.trim_end()).into()),
                None if cells.len() >= 2 && separator == Separator::Blanks && matches!(bare, "#" | "%") => {
                    break;
                }
                None => cells.push(bare.trim().into()),
            }
            rest = after.trim_start_matches(is_padding);
            if cells.len() > MAX_COLUMNS {
                let cause =
                    format!("the row has more than the limit of {MAX_COLUMNS} columns; is it a matrix?");
                return Err(fault(line.number, cause));
            }
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1));
        Ok(Row { line: line.number, cells })
    }
}

/// The text from `inside` to the closing quote, after which `rest` then starts.
fn unquote<'a>(
    mut inside: &'a str,
    rest: &mut &'a str,
    following: &mut impl Iterator<Item = Line<'a>>,
) -> Option<String> {
    let mut cell = String::new();
    while cell.len() <= MAX_LINE_BYTES {
        let Some((text, after)) = inside.split_once('"') else {
            cell.extend([inside, "\n"]);
            inside = following.next()?.text;
            continue;
        };
        cell.push_str(text);
        let Some(after_escape) = after.strip_prefix('"') else {
            *rest = after;
            return Some(cell);
        };
        cell.push('"');
        inside = after_escape;
    }
    None
}
