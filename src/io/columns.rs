//! Which columns of an edge list to read.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// The columns of an edge list that hold the source, the target and perhaps the capacity.
///
/// It prints and parses as `3,5` or `3,5,6`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns {
    // These count from 0.
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) capacity: Option<usize>,
}

impl Columns {
    /// The first three.
    pub(super) const USUAL: Self = Self { source: 0, target: 1, capacity: Some(2) };

    /// Takes different column numbers, counted from 1; others are an [`Error::InvalidArgument`].
    /// Without a capacity column, every edge has capacity 1.
    pub fn new(source: usize, target: usize, capacity: Option<usize>) -> Result<Self, Error> {
        if source == 0
            || target == 0
            || source == target
            || [Some(0), Some(source), Some(target)].contains(&capacity)
        {
            let numbers: Vec<usize> = [source, target].into_iter().chain(capacity).collect();
            return Err(Error::invalid("columns", numbers, "different numbers, counted from 1"));
        }
        Ok(Self { source: source - 1, target: target - 1, capacity: capacity.map(|column| column - 1) })
    }

    pub(super) fn all(self) -> impl Iterator<Item = usize> {
        [self.source, self.target].into_iter().chain(self.capacity)
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.all().map(|column| (column + 1).to_string()).collect::<Vec<_>>().join(","))
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers: Option<Vec<usize>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[source, target]) => Self::new(source, target, None),
            Some(&[source, target, capacity]) => Self::new(source, target, Some(capacity)),
            _ => Err(Error::invalid("columns", text, "two or three column numbers, such as 3,5 or 3,5,6")),
        }
    }
}
