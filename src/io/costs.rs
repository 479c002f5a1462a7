//! Costs and supplies as files write them.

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

/// One kind of signed number in a file.
pub(super) struct SignedNumbers {
    pub parser: CapacityParser,
    pub values: Vec<SignedNumber>,
}

impl SignedNumbers {
    pub fn new(reader: &Reader, what: &'static str) -> Self {
        Self { parser: CapacityParser::new(&reader.clone().unit(false), what), values: Vec::new() }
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
