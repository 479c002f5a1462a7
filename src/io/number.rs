//! Numbers as files write them.

use super::thousands::Marks;
use super::{Thousands, excerpt, fault};
use crate::error::Error;

/// A capacity from a file; never negative or NaN.
#[derive(Clone, Copy, Debug, PartialEq, derive_more::Display)]
#[non_exhaustive]
pub enum Number {
    /// A whole number, exactly, however it was written: `1500`, `1500.0` or `1.5e3`.
    Integer(u128),
    /// A fraction, a float beyond `u128`, or infinity.
    #[display("{_0:?}")]
    Real(f64),
}

impl Number {
    /// The value, if it is a whole number.
    pub fn to_u128(self) -> Option<u128> {
        if let Self::Integer(value) = self { Some(value) } else { None }
    }

    /// The nearest float. A file that has both a [`Real`](Self::Real) and an integer with more digits than a float is refused.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Real(value) => value,
        }
    }
}

/// A cost, a lower bound or a supply from a file. It is finite, and may be negative.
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

/// Whether `cell` is a number, with any sign and marks.
pub(super) fn is_number(cell: &str) -> bool {
    cell.replace([',', '.', '\'', ' '], "").parse().is_ok_and(|value: f64| !value.is_nan())
}

pub(super) fn is_infinity(cell: &str) -> bool {
    ["inf", "+inf", "infinity", "+infinity"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Parses one kind of number in a file, and checks that they agree with each other.
#[derive(Default)]
pub(super) struct Numbers {
    /// What errors call them.
    what: &'static str,
    marks: Marks,
    has_real: bool,
    /// The first line with an integer that has more digits than a float.
    beyond_floats: Option<usize>,
}

impl Numbers {
    pub fn new(what: &'static str, thousands: Option<Thousands>, separator: Option<char>) -> Self {
        Self { what, marks: Marks::new(thousands, separator), ..Self::default() }
    }

    pub fn unsigned(&mut self, cell: &str, line: usize) -> Result<Number, Error> {
        match self.split_sign(cell, line)? {
            (true, size) if size.to_f64() > 0.0 => {
                Err(self.reject(cell, line, "is negative; `inf` means no limit"))
            }
            (_, size) => Ok(size),
        }
    }

    pub fn signed(&mut self, cell: &str, line: usize) -> Result<SignedNumber, Error> {
        const MAX: u128 = i128::MAX as u128;
        match self.split_sign(cell, line)? {
            (is_negative, Number::Integer(size @ ..=MAX)) => {
                Ok(SignedNumber::Integer(if is_negative { -(size as i128) } else { size as i128 }))
            }
            (is_negative, Number::Real(size)) if size.is_finite() => {
                Ok(SignedNumber::Real(if is_negative { -size } else { size }))
            }
            _ => Err(self.reject(cell, line, "is infinite or too large")),
        }
    }

    fn reject(&self, cell: &str, line: usize, cause: &str) -> Error {
        fault(line, format!("the {} {} {cause}", self.what, excerpt(cell)))
    }

    fn split_sign(&mut self, cell: &str, line: usize) -> Result<(bool, Number), Error> {
        let negated = cell.strip_prefix(['-', '−']).filter(|size| !size.starts_with('+'));
        let size =
            self.size(negated.unwrap_or(cell), line).map_err(|cause| self.reject(cell, line, cause))?;
        Ok((negated.is_some(), size))
    }

    fn size(&mut self, cell: &str, line: usize) -> Result<Number, &'static str> {
        if let Ok(value) = cell.parse::<u32>() {
            self.marks.has_integer = true;
            return Ok(Number::Integer(value.into()));
        }
        let text = self.marks.normalise(cell, line)?;
        let value = text.parse().ok().filter(|value: &f64| *value >= 0.0).ok_or(if cell.is_empty() {
            "is missing"
        } else {
            "is not a number"
        })?;
        // A float may be written in all its digits, or in as few as tell it from others.
        let is_float = || {
            [format!("{value}"), format!("{value:.0}")]
                .iter()
                .any(|digits| text.split('.').next() == Some(digits))
                || text.contains(['e', 'E'])
        };
        match whole_number(text.trim_start_matches('+')) {
            Some(whole) => {
                self.beyond_floats =
                    self.beyond_floats.or((whole >> f64::MANTISSA_DIGITS > 0 && !is_float()).then_some(line));
                Ok(Number::Integer(whole))
            }
            None if value == 0.0 || value.is_infinite() && !text.contains(['i', 'I']) => {
                Err("is beyond the range of f64")
            }
            None if value > u128::MAX as f64 && value.is_finite() && !is_float() => {
                Err("is above the largest integer, 2^128 - 1")
            }
            None => {
                self.has_real = true;
                Ok(Number::Real(value))
            }
        }
    }

    pub fn finish(&self) -> Result<(), Error> {
        let (line, cause) = match (self.marks.unclear_line(), self.beyond_floats.filter(|_| self.has_real)) {
            (Some(line), _) => (
                line,
                "is ambiguous: its mark may be decimal or a thousands separator; `Reader::thousands` settles it",
            ),
            (_, Some(line)) => (line, "would be rounded, since others need floating point"),
            _ => return Ok(()),
        };
        Err(fault(line, format!("the {} {cause}", self.what)))
    }
}

/// The value of `text`, if that is a `u128`.
pub(super) fn whole_number(text: &str) -> Option<u128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = i64::from(exponent.parse::<i32>().ok()?);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some(0).filter(|_| !digits.is_empty());
    }
    let zeros = exponent + whole.len() as i64 - significant.len() as i64;
    significant.parse::<u128>().ok()?.checked_mul(10u128.checked_pow(zeros.try_into().ok()?)?)
}
