//! Which columns of an edge list to read.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// The columns of an edge list that hold the source, the target and perhaps the capacity.
///
/// It prints and parses as `3,5` or `3,5,6`, counted from 1, or with names from the header, as `bus0,bus1,s_nom`. The
/// case of a name does not matter. A column whose name is a number or has a comma goes by its number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns(String);

impl Columns {
    /// Takes different column numbers, counted from 1; others are an [`Error::InvalidArgument`].
    /// Without a capacity column, every edge has capacity 1.
    pub fn new(source: usize, target: usize, capacity: Option<usize>) -> Result<Self, Error> {
        format!("{source},{target}{}", capacity.map_or(String::new(), |column| format!(",{column}"))).parse()
    }

    /// Where they are, from 0, if `header` has each name once. Numbers fit any header.
    pub(super) fn find(&self, header: &[&str]) -> Option<Vec<usize>> {
        let position = |name: &str| {
            let mut matches =
                (0..header.len()).filter(|&at| header[at].to_lowercase() == name.to_lowercase());
            name.parse().map_or_else(|_| matches.next().xor(matches.next()), |number: usize| Some(number - 1))
        };
        self.0.split(',').map(position).collect::<Option<Vec<usize>>>().filter(|found| are_different(found))
    }
}

fn are_different<T: PartialEq>(items: &[T]) -> bool {
    (1..items.len()).all(|at| !items[..at].contains(&items[at]))
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts: Vec<&str> = text.split(',').map(str::trim).collect();
        let is_column =
            |part: &&str| !part.is_empty() && !part.parse::<i128>().is_ok_and(|number| number < 1);
        let is_valid = matches!(parts.len(), 2 | 3) && parts.iter().all(is_column) && are_different(&parts);
        let expected = "two or three different names or numbers from 1, such as 3,5 or from,to,weight";
        is_valid.then(|| Self(parts.join(","))).ok_or_else(|| Error::invalid("columns", text, expected))
    }
}

/// Which column of an edge list or a TNTP file holds the costs; see [`Reader::costs`](super::Reader::costs).
///
/// It parses from a name in the header, or from a number counted from 1. The default is the file's usual column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CostColumn(String);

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
        is_valid
            .then(|| Self(text.trim().into()))
            .ok_or_else(|| Error::invalid("cost column", text, "a name, or a number from 1"))
    }
}
