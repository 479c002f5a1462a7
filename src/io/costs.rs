//! Costs and supplies as files write them.

use std::fmt;
use std::str::FromStr;

use arrayvec::ArrayString;

use super::number::CapacityParser;
use super::{Number, Reader, excerpt, fault, memory};
use crate::error::Error;

/// A cost or a supply from a file. It is finite, and may be negative.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SignedNumber {
    /// A whole number, exactly.
    Integer(i128),
    /// Any other number.
    Real(f64),
}

impl SignedNumber {
    /// The value, if it is a whole number.
    pub fn to_i128(self) -> Option<i128> {
        if let Self::Integer(value) = self { Some(value) } else { None }
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Real(value) => value,
        }
    }
}

/// Which column of an edge list or a TNTP file holds the costs; see [`Reader::costs`].
///
/// It parses from a name in the header, or from a number counted from 1. The default is the file's usual column.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct CostColumn(ArrayString<64>); // Inline, since the type is `Copy`.

impl CostColumn {
    pub(super) fn is_given(&self) -> bool {
        !self.0.is_empty()
    }

    /// Where it is, from 0, among the `names`.
    pub(super) fn find<'a>(&self, mut names: impl Iterator<Item = &'a str>) -> Option<usize> {
        match self.0.parse::<usize>() {
            Ok(number) => Some(number - 1),
            Err(_) => names.position(|name| name.to_lowercase() == self.0.to_lowercase()),
        }
    }
}

impl FromStr for CostColumn {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_valid = !text.trim().is_empty() && !text.trim().parse::<i128>().is_ok_and(|number| number < 1);
        let name = ArrayString::from(text.trim()).ok().filter(|_| is_valid);
        name.map(Self).ok_or_else(|| Error::invalid("cost column", text, "a name, or a number from 1"))
    }
}

impl fmt::Debug for CostColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One kind of signed number in a file.
pub(super) struct SignedNumbers {
    pub parser: CapacityParser,
    pub values: Vec<SignedNumber>,
}

impl SignedNumbers {
    pub fn new(reader: &Reader, what: &'static str) -> Self {
        Self { parser: CapacityParser::new(&reader.unit(false), what), values: Vec::new() }
    }

    pub fn push(&mut self, cell: &str, line: usize, has_semicolons: bool) -> Result<SignedNumber, Error> {
        let size = cell.strip_prefix(['-', '−']).filter(|size| !size.starts_with(['-', '+']));
        let sign: i8 = if size.is_some() { -1 } else { 1 };
        let value = match self.parser.parse(size.unwrap_or(cell), line, has_semicolons)? {
            Number::Integer(size) if size <= i128::MAX as u128 => {
                SignedNumber::Integer(i128::from(sign) * size as i128)
            }
            Number::Real(size) if size.is_finite() => SignedNumber::Real(f64::from(sign) * size),
            _ => return Err(fault(line, format!("the {} {} is too large", self.parser.what, excerpt(cell)))),
        };
        self.values.try_reserve(1).map_err(memory::exhausted)?;
        self.values.push(value);
        Ok(value)
    }

    pub fn finish(self, notes: &mut Vec<String>) -> Result<Vec<SignedNumber>, Error> {
        self.parser.finish(notes).map(|()| self.values)
    }
}
