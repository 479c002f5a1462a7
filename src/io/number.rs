//! Numbers as files write them.

use std::fmt;

use super::{Thousands, excerpt, fault};
use crate::error::Error;

/// A capacity from a file; never negative or NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// A whole number, exactly, however it was written: `1500`, `1500.0` or `1.5e3`.
    Integer(u128),
    /// A fraction, a float beyond `u128`, or infinity.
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

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => fmt::Debug::fmt(value, f),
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

/// Whether `cell` is written in digits, with any sign and marks.
pub(super) fn is_number(cell: &str) -> bool {
    cell.replace([',', '.', '\'', ' '], "").parse::<f64>().is_ok()
        && cell.contains(|digit: char| digit.is_ascii_digit())
}

/// Parses one kind of number in a file, and checks that they agree with each other.
#[derive(Default)]
pub(super) struct Numbers {
    /// What errors call them.
    what: &'static str,
    thousands: Option<Thousands>,
    /// Semicolons separate columns in just the countries where the point separates thousands.
    pub has_semicolons: bool,
    /// Whether a number without decimals speaks against a decimal point in `1.250`, as it does where people type numbers.
    may_group: bool,
    /// For the comma and the point: the first line on which it could separate thousands, and whether it is surely decimal somewhere.
    unclear: [Option<usize>; 2],
    is_decimal: [bool; 2],
    has_integer: bool,
    /// Whoever pads decimals to `3.500` writes `950.000` too, and not `950`.
    has_padded_point: bool,
    has_real: bool,
    /// The first line with an integer that is no float's.
    beyond_floats: Option<usize>,
}

impl Numbers {
    pub fn new(what: &'static str, thousands: Option<Thousands>) -> Self {
        Self { what, thousands, ..Self::default() }
    }

    pub fn expect_table(&mut self, separator: char) {
        (self.may_group, self.has_semicolons) = (true, separator == ';');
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
            _ => Err(self.reject(cell, line, "is too large")),
        }
    }

    fn reject(&self, cell: &str, line: usize, cause: &str) -> Error {
        fault(line, format!("the {} {} {cause}", self.what, excerpt(cell)))
    }

    fn split_sign(&mut self, cell: &str, line: usize) -> Result<(bool, Number), Error> {
        let negated = cell.strip_prefix(['-', '−']);
        let size =
            self.size(negated.unwrap_or(cell), line).map_err(|cause| self.reject(cell, line, cause))?;
        Ok((negated.is_some(), size))
    }

    fn size(&mut self, cell: &str, line: usize) -> Result<Number, &'static str> {
        if let Ok(value) = cell.parse::<u32>() {
            self.has_integer = true;
            return Ok(Number::Integer(value.into()));
        }
        let text = self.without_thousands(cell, line)?.replace(',', ".");
        let value = text.parse().ok().filter(|value: &f64| *value >= 0.0).ok_or("is not a number")?;
        // A float may be written in all its digits, or in as few as tell it from others.
        let is_float =
            || format!("{value}") == text || format!("{value:.0}") == text || text.contains(['.', 'e', 'E']);
        match whole_number(text.trim_start_matches('+')) {
            Some(whole) => {
                self.beyond_floats =
                    self.beyond_floats.or((whole >> f64::MANTISSA_DIGITS > 0 && !is_float()).then_some(line));
                Ok(Number::Integer(whole))
            }
            None if value == 0.0 || value.is_infinite() && is_number(&text) => {
                Err("is beyond the range of f64")
            }
            None if value.is_finite() && !is_float() => Err("is above the largest integer, 2^128 - 1"),
            None => {
                self.has_real = true;
                Ok(Number::Real(value))
            }
        }
    }

    fn without_thousands(&mut self, cell: &str, line: usize) -> Result<String, &'static str> {
        if let Some(given) = self.thousands.filter(|given| cell.contains(|letter| given.is_mark(letter))) {
            let joined = given.groups(cell).then(|| cell.replace(|letter| given.is_mark(letter), ""));
            return joined.ok_or("does not have three digits after each thousands separator");
        }
        let (is_grouped, mark) =
            (Thousands::MARKS.iter().any(|mark| mark.groups(cell)), usize::from(cell.contains('.')));
        if is_grouped && cell.replace(',', ".").parse::<f64>().is_err() {
            return Err("is not a number unless `Reader::thousands` names its thousands separator");
        } else if is_grouped && self.thousands.is_none() {
            self.unclear[mark].get_or_insert(line);
            self.has_padded_point |= cell.ends_with('0');
        } else {
            self.is_decimal[mark] |= cell.contains(['.', ',']);
        }
        Ok(cell.to_owned())
    }

    pub fn finish(&self) -> Result<(), Error> {
        let ([comma, point], [has_decimal_comma, has_decimal_point]) = (self.unclear, self.is_decimal);
        let doubts_point = self.has_semicolons || self.may_group && self.has_integer && self.has_padded_point;
        let unclear = comma
            .filter(|_| !has_decimal_comma || has_decimal_point)
            .or(point.filter(|_| has_decimal_comma || doubts_point && !has_decimal_point));
        let (line, cause) = match (unclear, self.beyond_floats.filter(|_| self.has_real)) {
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
