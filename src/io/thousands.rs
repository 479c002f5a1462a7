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
    pub(super) const MARKS: [Self; 4] = [Self::Comma, Self::Point, Self::Space, Self::Apostrophe];

    pub(super) fn is_mark(self, letter: char) -> bool {
        matches!((self, letter), (Self::Comma, ',') | (Self::Point, '.') | (Self::Apostrophe, '\'' | '’'))
            || self == Self::Space && letter.is_whitespace()
    }

    /// Whether `cell` could be a number whose thousands this mark separates.
    pub(super) fn groups(self, cell: &str) -> bool {
        let whole = cell.split(|letter| matches!(letter, '.' | ',') && !self.is_mark(letter)).next();
        let mut groups = whole.unwrap_or(cell).split(|letter| self.is_mark(letter)).peekable();
        let is_digits = |group: &str| group.bytes().all(|digit| digit.is_ascii_digit());
        groups.next().is_some_and(|first| matches!(first.parse(), Ok(1..1000)) && !first.starts_with('0'))
            && groups.peek().is_some()
            && groups.all(|group| group.len() == 3 && is_digits(group))
    }
}
