//! Splits an edge list into rows and cells.
//!
//! The `csv` crate does the splitting and unquoting. It knows one separator byte and no padding, so
//! the text is first tidied into that form.

use csv::{ReaderBuilder, StringRecord};

use super::fault;
use super::number::looks_numeric;
use super::text::lines;
use crate::error::Error;

/// How many rows decide the separator and the header.
pub(super) const PREVIEW_ROWS: usize = 64;

/// Separates the cells of the tidied text. Decoding has ruled it out of the input.
const TIDY_SEPARATOR: char = '\0';

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Comma,
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    fn matches(self, letter: char) -> bool {
        match self {
            Self::Tab => letter == '\t',
            Self::Semicolon => letter == ';',
            Self::Comma => letter == ',',
            Self::Blanks => matches!(letter, ' ' | '\t'),
        }
    }

    /// The first that most rows have. Names may hold the later ones, and decimals a comma.
    fn detect(text: &str) -> Self {
        let rows = lines(text).filter(|line| !line.is_blank() && !line.is_comment()).take(PREVIEW_ROWS);
        // Quoted text, a remark after the data and a dictionary of attributes may hold anything.
        let bare = |row: &str| {
            let unquoted = row.split('"').step_by(2).collect::<Vec<_>>().join("_");
            unquoted.split(" # ").flat_map(|data| data.split(" {")).next().unwrap_or("").to_owned()
        };
        let rows: Vec<String> = rows.map(|line| bare(line.text.trim())).collect();
        let fits = |separator: &Self| {
            let separates = |row: &&String| match separator {
                // A tab beside a comma is padding, and a comma after two numbers is in a third.
                Self::Tab => row.contains('\t') && ![",\t", ";\t"].iter().any(|padded| row.contains(padded)),
                Self::Comma if row.split_whitespace().take(2).all(|cell| cell.parse::<u64>().is_ok()) => {
                    false
                }
                _ => row.contains(|letter| separator.matches(letter)),
            };
            let count = rows.iter().filter(separates).count();
            2 * count > rows.len() || 2 * count == rows.len() && rows.last().as_ref().is_some_and(separates)
        };
        [Self::Tab, Self::Semicolon, Self::Comma].into_iter().find(fits).unwrap_or(Self::Blanks)
    }

    /// Whether `comment` is one word attached to its mark, and then more cells, as in `#rust,#go,5`.
    fn splits_tag(self, comment: &str) -> bool {
        let first_cell =
            comment.trim().split_once(|letter| self.matches(letter)).map_or("", |(cell, _)| cell);
        first_cell.chars().nth(1).is_some_and(char::is_alphanumeric) && !first_cell.contains(' ')
    }

    /// People mix tabs and spaces. Spaces belong to a cell if the row has text, or tabs enough without them.
    fn for_row(self, row: &str) -> Self {
        let is_mixed = || {
            !row.contains('\t')
                || row.trim().split('\t').count() < 3 && row.split_whitespace().all(looks_numeric)
        };
        if self == Self::Tab && is_mixed() { Self::Blanks } else { self }
    }
}

pub(super) struct Row {
    pub line: usize,
    cells: StringRecord,
}

impl Row {
    /// The trimmed cell in `column`, counted from 0; empty if there is none.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("").trim()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// The number of columns up to the last that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn text(&self) -> String {
        self.cells().collect::<Vec<_>>().join(" ")
    }
}

pub(super) struct Table {
    pub separator: Separator,
    /// The first comment that has the shape of a row, and may be one whose name starts with `#`.
    pub commented_edge: Option<usize>,
    tidied: String,
    /// The line on which each row starts.
    line_numbers: Vec<usize>,
}

/// Where tidying stands within a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Start,
    Bare,
    Quoted,
    AfterQuote,
}

impl Table {
    pub fn new(text: &str) -> Result<Self, Error> {
        let separator = Separator::detect(text);
        let mut table = Self {
            separator,
            commented_edge: None,
            tidied: String::with_capacity(text.len()),
            line_numbers: Vec::new(),
        };
        let mut place = Place::Start;
        for line in lines(text) {
            if place != Place::Quoted {
                if line.text.starts_with("%%MatrixMarket") {
                    return Err(fault(
                        line.number,
                        "a Matrix Market file is neither DIMACS nor an edge list",
                    ));
                }
                if line.is_comment() && separator.splits_tag(line.text) {
                    table.commented_edge.get_or_insert(line.number);
                }
                // Excel puts `sep=;` above a table to announce its separator.
                if line.is_blank()
                    || line.is_comment()
                    || line.text.len() == 5 && line.text.starts_with("sep=")
                {
                    continue;
                }
                table.line_numbers.push(line.number);
                place = Place::Start;
            }
            place = table.tidy(line.text, place);
        }
        match table.line_numbers.last() {
            Some(&line) if place == Place::Quoted => Err(fault(line, "a quote is opened and never closed")),
            _ => Ok(table),
        }
    }

    fn tidy(&mut self, row: &str, mut place: Place) -> Place {
        let separator = self.separator.for_row(row);
        for letter in row.chars() {
            place = match (place, letter) {
                (Place::Quoted, '"') => Place::AfterQuote,
                (Place::Quoted, _) | (Place::Start | Place::AfterQuote, '"') => Place::Quoted,
                (Place::Start, _)
                    if letter.is_whitespace() && (separator, letter) != (Separator::Tab, '\t') =>
                {
                    continue;
                }
                _ if separator.matches(letter) => {
                    self.tidied.push(TIDY_SEPARATOR);
                    place = Place::Start;
                    continue;
                }
                _ => Place::Bare,
            };
            self.tidied.push(letter);
        }
        // The separator keeps `csv` from skipping a row that has become empty.
        if place != Place::Quoted {
            self.tidied.push(TIDY_SEPARATOR);
        }
        self.tidied.push('\n');
        place
    }

    pub fn rows(&self) -> impl Iterator<Item = Result<Row, Error>> {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(TIDY_SEPARATOR as u8).has_headers(false).flexible(true);
        let records = builder.from_reader(self.tidied.as_bytes()).into_records().zip(&self.line_numbers);
        records.map(|(cells, &line)| {
            Ok(Row { line, cells: cells.map_err(|error| fault(line, error.to_string()))? })
        })
    }
}
