//! Splits an edge list into rows and cells.
//!
//! Quotes work as in CSV. The `csv` crate does not fit: it knows one separator byte, and no padding,
//! runs of blanks or dictionaries.

use std::borrow::Cow;

use super::separator::Separator;
use crate::error::Error;
use crate::io::bytes::MAX_LINE_BYTES;
use crate::io::digits::looks_numeric;
use crate::io::fault;
use crate::io::text::{Line, PREVIEW, lines};

const MAX_COLUMNS: usize = 1 << 16;

/// The first line that `sparsify --csv` writes.
const SPARSIFIER_HEADER: &str = "source,target,weight";

#[derive(Clone)]
pub(super) struct Row<'a> {
    pub line: usize,
    /// Trimmed, up to the last that is not empty.
    cells: Vec<Cow<'a, str>>,
}

impl Row<'_> {
    /// The cell in `column`, counted from 0; empty if there is none.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &**cell)
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }

    pub fn text(&self) -> String {
        self.cells.join(" ")
    }

    /// Makes one cell of that in `column` and the next, with `mark` between them.
    pub fn join_with_next(&mut self, column: usize, mark: char) {
        let next = self.cells.remove(column + 1);
        self.cells[column] = format!("{}{mark}{next}", self.cells[column]).into();
    }
}

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    text: &'a str,
    pub separator: Separator,
    pub skip_rows: usize,
    /// Version 0.1.0 of `sparsify --csv` left a name that starts with `%` unquoted.
    is_sparsifier: bool,
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str, skip_rows: usize) -> Self {
        let is_sparsifier = lines(text).next().is_some_and(|line| line.text == SPARSIFIER_HEADER);
        let separator = if is_sparsifier { Separator::Comma } else { Separator::detect(text) };
        Self { text, separator, skip_rows, is_sparsifier }
    }

    pub fn without_first(self, rows: usize) -> Self {
        Self { skip_rows: self.skip_rows.saturating_add(rows), ..self }
    }

    pub fn rows(self) -> impl Iterator<Item = Result<Row<'a>, Error>> {
        let mut lines = lines(self.text);
        let rows = std::iter::from_fn(move || {
            let line = lines.find(|line| self.starts_row(line))?;
            Some(self.split(line, &mut lines))
        });
        (0..)
            .zip(rows)
            .filter(move |(position, row)| *position >= self.skip_rows || row.is_err())
            .map(|(_, row)| row)
    }

    /// The first comments above the rows, as rows. A label such as `columns:` is left out, and a unit
    /// in brackets stays with its name.
    pub fn comments_above(self) -> impl Iterator<Item = Row<'a>> {
        let comments =
            lines(self.text).take_while(move |line| !self.starts_row(line)).filter(Line::is_comment);
        comments.take(PREVIEW).filter_map(move |comment| {
            let text = comment.text.trim_start().trim_start_matches(['#', '%']).trim_start();
            let text = text.split_once(": ").map_or(text, |(_, columns)| columns);
            let mut row = self.split(Line { text, ..comment }, &mut std::iter::empty()).ok()?;
            row.cells.retain(|cell| !cell.starts_with(['(', '[']));
            Some(row)
        })
    }

    /// A note on the first line, other than `header`, that could be a comment or an edge.
    pub fn note_on_comments(self, header: Option<usize>) -> Option<String> {
        let mut comments = lines(self.text).filter(|line| line.is_comment() && Some(line.number) != header);
        let line = comments.find(|line| self.starts_row(line) || self.separator.splits_tag(line.text))?;
        let fate = if self.starts_row(&line) {
            "read as an edge, though it starts like a comment"
        } else {
            "skipped as a comment, though it looks like an edge"
        };
        Some(format!("line {}: {fate}", line.number))
    }

    fn starts_row(self, line: &Line<'_>) -> bool {
        if line.is_comment() {
            let has_weight = |(ends, weight): (&str, &str)| ends.contains(',') && looks_numeric(weight);
            return self.is_sparsifier
                && line.text.starts_with('%')
                && line.text.rsplit_once(',').is_some_and(has_weight);
        }
        // Excel puts `sep=;` above a table to announce its separator, and Markdown a fence around it.
        !(line.is_blank()
            || line.text.starts_with("```") && !line.text.contains([' ', '\t', ',', ';'])
            || line.text.len() == 5 && line.text.starts_with("sep="))
    }

    /// Splits `line`. A quoted cell may go on in the `following` ones.
    fn split(self, line: Line<'a>, following: &mut impl Iterator<Item = Line<'a>>) -> Result<Row<'a>, Error> {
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
                .map(|inside| unquote(inside, &mut rest, following).ok_or_else(unclosed));
            let (bare, after) = rest.split_once(|letter| separator.matches(letter)).unwrap_or((rest, ""));
            match quoted {
                Some(quoted) => cells.push((quoted? + bare).trim().to_owned().into()),
                None if cells.len() >= 2 && separator == Separator::Blanks && matches!(bare, "#" | "%") => {
                    break;
                }
                None => cells.push(bare.trim().into()),
            }
            rest = after.trim_start_matches(is_padding);
            if cells.len() > MAX_COLUMNS {
                return Err(fault(
                    line.number,
                    format!("the row has more than the limit of {MAX_COLUMNS} columns; is it a matrix?"),
                ));
            }
        }
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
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
