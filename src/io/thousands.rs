//! Tells a thousands separator from a decimal mark.

use std::borrow::Cow;
use std::str::FromStr;

use super::digits::{is_digits, looks_numeric};
use super::fault;
use crate::error::Error;

/// What separates the thousands in a file's capacities.
///
/// It parses from `none`, `comma`, `point`, `space` or `apostrophe`, or from the mark itself.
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
        match self {
            Self::None => false,
            Self::Comma => letter == ',',
            Self::Point => letter == '.',
            Self::Space => letter.is_whitespace(),
            Self::Apostrophe => matches!(letter, '\'' | '’'),
        }
    }

    /// Whether `cell` is a number whose thousands this mark separates.
    fn groups(self, cell: &str) -> bool {
        let Some((first, rest)) = cell.trim_start_matches('+').split_once(|letter| self.is_mark(letter))
        else {
            return false;
        };
        let whole = rest.split(|letter| matches!(letter, '.' | ',') && !self.is_mark(letter)).next();
        let is_group = |group: &str| group.len() == 3 && is_digits(group);
        is_first_group(first) && whole.unwrap_or(rest).split(|letter| self.is_mark(letter)).all(is_group)
    }
}

/// Whether `cell` could stand before the first thousands separator.
pub(super) fn is_first_group(cell: &str) -> bool {
    is_digits(cell) && cell.len() <= 3 && !cell.starts_with('0')
}

/// Whether `cell` could stand after one.
pub(super) fn is_later_group(cell: &str) -> bool {
    let whole = cell.split(['.', ',']).next().unwrap_or(cell);
    whole.len() == 3 && is_digits(whole) && looks_numeric(cell)
}

/// How a file uses the point, or the comma.
#[derive(Clone, Copy, Default)]
struct Usage {
    /// The first line on which it could separate thousands.
    unclear: Option<usize>,
    /// Whether it is somewhere a decimal mark beyond doubt, as in `2.5`.
    is_decimal: bool,
}

/// What one file's capacities show of their marks.
#[derive(Default)]
pub(super) struct Marks {
    given: Option<Thousands>,
    point: Usage,
    comma: Usage,
    /// Semicolons separate columns in just the countries where the point separates thousands.
    has_semicolons: bool,
    has_integer: bool,
    /// Whoever pads decimals to `3.500` writes `950.000` too, and not `950`.
    has_padded_point: bool,
    /// Whether the format has no thousands separators, so that only a spreadsheet can have added them.
    pub is_ungrouped: bool,
}

impl Marks {
    pub fn new(given: Option<Thousands>) -> Self {
        Self { given, ..Self::default() }
    }

    pub fn see_integer(&mut self) {
        self.has_integer = true;
    }

    /// `cell` with a decimal point and no other mark, or what is wrong with it.
    pub fn normalise<'a>(
        &mut self,
        cell: &'a str,
        line: usize,
        has_semicolons: bool,
    ) -> Result<Cow<'a, str>, &'static str> {
        if let Some(given) = self.given {
            if cell.contains(|letter| given.is_mark(letter)) && !given.groups(cell) {
                return Err("does not have three digits after each thousands separator");
            }
            return Ok(cell.replace(|letter| given.is_mark(letter), "").replace(',', ".").into());
        }
        if !looks_numeric(cell) {
            if Thousands::MARKS.iter().any(|mark| mark.groups(cell)) {
                return Err("is not a number unless `Reader::thousands` names its thousands separator");
            }
            return Ok(cell.into());
        }
        let has_comma = cell.contains(',');
        if has_comma && !has_semicolons {
            return Err(
                "is ambiguous: its comma may be a decimal mark or a thousands separator; `Reader::thousands` settles it",
            );
        }
        self.has_semicolons |= has_semicolons;
        let (mark, usage) =
            if has_comma { (Thousands::Comma, &mut self.comma) } else { (Thousands::Point, &mut self.point) };
        if mark.groups(cell) {
            usage.unclear.get_or_insert(line);
            self.has_padded_point |= cell.ends_with('0');
        } else {
            usage.is_decimal |= cell.contains(['.', ',']);
        }
        Ok(if has_comma { cell.replace(',', ".").into() } else { cell.into() })
    }

    pub fn finish(self, what: &str, notes: &mut Vec<String>) -> Result<(), Error> {
        let ambiguous = |line: usize, mark: &str| {
            let cause =
                format!("the {what} is ambiguous: its {mark} may be a decimal mark or a thousands separator");
            Err(fault(line, format!("{cause}; `Reader::thousands` settles it")))
        };
        if let Some(line) = self.comma.unclear.filter(|_| !self.comma.is_decimal || self.point.is_decimal) {
            return ambiguous(line, "comma");
        }
        match self.point.unclear {
            Some(line) if self.comma.is_decimal => ambiguous(line, "point"),
            Some(_) if self.point.is_decimal || self.is_ungrouped && !self.has_semicolons => Ok(()),
            Some(line) if self.has_semicolons || self.has_integer && self.has_padded_point => {
                ambiguous(line, "point")
            }
            Some(line) if self.has_integer => {
                notes.push(format!(
                    "line {line}: the point is read as a decimal mark; `Reader::thousands` can say otherwise"
                ));
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
