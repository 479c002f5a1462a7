//! Capacities as files write them.

use std::fmt;

use super::digits::is_digits;
use super::thousands::Marks;
use super::{Reader, excerpt, fault};
use crate::error::Error;

/// A capacity from a file; never negative or NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// A whole number, exactly, however it was written: `1500`, `1500.0` or `1.5e3`.
    Integer(u128),
    /// A fraction, a number beyond `u128` written with an exponent, or infinity.
    Real(f64),
}

impl Number {
    /// The value, if it is a whole number.
    pub fn to_u128(self) -> Option<u128> {
        match self {
            Self::Integer(value) => Some(value),
            Self::Real(_) => None,
        }
    }

    /// The nearest float. A file that has both a [`Real`](Self::Real) and an integer that this
    /// would round is refused.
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

/// Parses one file's capacities, and checks that they agree with each other.
pub(super) struct CapacityParser {
    pub marks: Marks,
    /// What errors call the numbers.
    pub what: &'static str,
    /// If all capacities are 1, how many the file gives as 0.
    unit_zeros: Option<usize>,
    /// The first line of each kind.
    real: Option<usize>,
    beyond_floats: Option<usize>,
}

impl CapacityParser {
    pub fn new(reader: &Reader, what: &'static str) -> Self {
        Self {
            what,
            marks: Marks::new(reader.thousands),
            unit_zeros: reader.unit.then_some(0),
            real: None,
            beyond_floats: None,
        }
    }

    pub fn parse(&mut self, cell: &str, line: usize, has_semicolons: bool) -> Result<Number, Error> {
        let what = self.what;
        let reject = |cause: &str| fault(line, format!("the {what} {} {cause}", excerpt(cell)));
        if let Some(zeros) = &mut self.unit_zeros {
            *zeros += usize::from(cell.starts_with(['0', '-']) && cell.replace(',', ".").parse() == Ok(0.0));
            return Ok(Number::Integer(1));
        } else if let Ok(value) = cell.parse::<u128>() {
            self.marks.see_integer();
            return Ok(self.integer(value, line));
        }
        let text = self.marks.normalise(cell, line, has_semicolons).map_err(reject)?;
        let value = text.parse::<f64>().ok().filter(|value| !value.is_nan());
        let value = value.ok_or_else(|| reject("is not a number"))?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, ""));
        let is_nonzero = mantissa.contains(|digit| ('1'..='9').contains(&digit));
        if value < 0.0 || is_nonzero && text.starts_with('-') {
            Err(reject("is negative; `Reader::unit` ignores capacities"))
        } else if is_nonzero && (value == 0.0 || value.is_infinite()) {
            Err(reject("is beyond the range of f64"))
        } else if value == 0.0 {
            Ok(Number::Integer(0))
        } else if let Some(whole) = whole_number(mantissa, exponent) {
            // With an exponent it was written as a float, and may be rounded like one.
            Ok(if exponent.is_empty() { self.integer(whole, line) } else { Number::Integer(whole) })
        } else if is_digits(&text) {
            Err(reject("is above the largest integer, 2^128 - 1"))
        } else {
            self.real.get_or_insert(line);
            Ok(Number::Real(value))
        }
    }

    pub fn finish(self, notes: &mut Vec<String>) -> Result<(), Error> {
        self.marks.finish(self.what, notes)?;
        if let Some(count @ 1..) = self.unit_zeros {
            notes.push(format!("`Reader::unit` keeps the edges of capacity 0; there are {count}"));
        }
        if let (Some(real), Some(integer)) = (self.real, self.beyond_floats) {
            let cause = format!(
                "the {} would be rounded, since the one on line {real} needs floating point",
                self.what
            );
            return Err(fault(integer, cause));
        }
        Ok(())
    }

    fn integer(&mut self, value: u128, line: usize) -> Number {
        if value.leading_zeros() + value.trailing_zeros() + f64::MANTISSA_DIGITS < u128::BITS {
            self.beyond_floats.get_or_insert(line);
        }
        Number::Integer(value)
    }
}

/// `mantissa · 10^exponent`, if that is a `u128`.
pub(super) fn whole_number(mantissa: &str, exponent: &str) -> Option<u128> {
    let exponent: i64 = if exponent.is_empty() { 0 } else { exponent.parse::<i32>().ok()?.into() };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_end_matches('0');
    let zeros = exponent + whole.len() as i64 - significant.len() as i64;
    significant.parse::<u128>().ok()?.checked_mul(10u128.checked_pow(zeros.try_into().ok()?)?)
}
