//! Tells a thousands separator from a decimal mark.

use std::str::FromStr;

use crate::error::Error;

/// What separates the thousands in a file's numbers. It parses from its name in lower case, or from the mark itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Thousands {
    /// `3.000` and `3,000` are both three.
    None,
    /// `3,000.5`
    Comma,
    /// `3.000,5`
    Point,
    /// `3 000,5`, with any kind of space.
    Space,
    /// `3'000.5`
    Apostrophe,
}

impl FromStr for Thousands {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "none" => Ok(Self::None),
            "comma" | "," => Ok(Self::Comma),
            "point" | "." => Ok(Self::Point),
            "space" | " " => Ok(Self::Space),
            "apostrophe" | "'" => Ok(Self::Apostrophe),
            _ => Err(Error::invalid("thousands", name, "none, comma, point, space or apostrophe")),
        }
    }
}

impl Thousands {
    const MARKS: [Self; 4] = [Self::Comma, Self::Point, Self::Space, Self::Apostrophe];

    fn is_mark(self, letter: char) -> bool {
        matches!((self, letter), (Self::Comma, ',') | (Self::Point, '.') | (Self::Apostrophe, '\'' | '’'))
            || self == Self::Space && letter.is_whitespace()
    }

    /// Whether `cell` could be a number whose thousands this mark separates.
    fn groups(self, cell: &str) -> bool {
        let whole = cell.split(|letter| matches!(letter, '.' | ',') && !self.is_mark(letter)).next();
        let mut groups = whole.unwrap_or(cell).split(|letter| self.is_mark(letter)).peekable();
        let is_digits = |group: &str| group.bytes().all(|digit| digit.is_ascii_digit());
        groups.next().is_some_and(|first| matches!(first.parse(), Ok(1..1000)) && !first.starts_with('0'))
            && groups.peek().is_some()
            && groups.all(|group| group.len() == 3 && is_digits(group))
    }
}

/// How a file uses the point, or the comma.
#[derive(Default)]
struct Usage {
    /// The first line on which it could separate thousands.
    unclear: Option<usize>,
    /// Whether it is somewhere a decimal mark beyond doubt, as in `2.5`.
    is_decimal: bool,
    /// Whether an unclear number ends in 0.
    is_padded: bool,
}

/// What one file's numbers show of their marks.
#[derive(Default)]
pub(super) struct Marks {
    given: Option<Thousands>,
    /// That of the columns, if the file may come from a spreadsheet.
    separator: Option<char>,
    pub has_integer: bool,
    point: Usage,
    comma: Usage,
}

impl Marks {
    pub fn new(given: Option<Thousands>, separator: Option<char>) -> Self {
        Self { given, separator, ..Self::default() }
    }

    /// `cell` with a decimal point and no other mark, or what is wrong with it.
    pub fn normalise(&mut self, cell: &str, line: usize) -> Result<String, &'static str> {
        if let Some(given) = self.given.filter(|given| cell.contains(|letter| given.is_mark(letter))) {
            let joined = given
                .groups(cell)
                .then(|| cell.replace(|letter| given.is_mark(letter), "").replace(',', "."));
            return joined.ok_or("does not have three digits after each thousands separator");
        }
        let text = cell.replace(',', ".");
        let usage = if cell.contains('.') { &mut self.point } else { &mut self.comma };
        if !Thousands::MARKS.iter().any(|mark| mark.groups(cell)) {
            usage.is_decimal |= text.contains('.');
        } else if text.parse::<f64>().is_err() {
            return Err("is not a number unless `Reader::thousands` names its thousands separator");
        } else if self.given.is_none() {
            usage.unclear.get_or_insert(line);
            usage.is_padded |= cell.ends_with('0');
        }
        Ok(text)
    }

    /// The first line whose mark the file has not shown to be decimal.
    pub fn unclear_line(&self) -> Option<usize> {
        let point_may_group = match self.separator {
            // Spreadsheets write these in the countries where it does.
            Some(';' | '\t') => true,
            // Whoever pads decimals to `3.500` writes `950.000` too, and not `950`.
            Some(_) => self.point.is_padded && self.has_integer,
            None => false,
        };
        let doubts_point = self.comma.is_decimal || point_may_group && !self.point.is_decimal;
        let doubts_comma = self.point.is_decimal || !self.comma.is_decimal;
        self.comma.unclear.filter(|_| doubts_comma).or(self.point.unclear.filter(|_| doubts_point))
    }
}
