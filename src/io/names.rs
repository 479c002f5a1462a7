//! The nodes of a file that names them as it goes.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::input::{check_room, exhausted};
use super::number::whole_number;
use super::{excerpt, fault};
use crate::error::Error;
use crate::graph::check_count;

/// A spreadsheet may start a new cell after these, whatever the quotes say.
const CELL_ENDS: [char; 2] = [';', '\n'];

fn is_formula(text: &str) -> bool {
    let text = text.trim_start_matches(['\'', '"', ' ']);
    text.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠', '\t', '\r', '\n'])
        && text.parse::<i128>().is_err()
}

/// `name` for a CSV cell, with an apostrophe before whatever a spreadsheet might run as a formula. Reading removes those.
pub fn guard_formulas(name: &str) -> String {
    name.split_inclusive(CELL_ENDS)
        .flat_map(|piece| [if is_formula(piece) { "'" } else { "" }, piece])
        .collect()
}

pub(super) fn unguarded(cell: &str) -> Cow<'_, str> {
    let pieces = cell
        .split_inclusive(CELL_ENDS)
        .map(|piece| piece.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(piece));
    if cell.contains('\'') { pieces.collect::<String>().into() } else { cell.into() }
}

/// What is the same for all spellings of one node: programs store an accent in two ways, and write the id `7` as `7.0` or
/// `7e+00`. With `merges`, it is the same for names that only look alike.
pub(super) fn key(name: &str, merges: bool) -> Cow<'_, str> {
    let is_digits = name.bytes().all(|digit| digit.is_ascii_digit());
    let is_float = name.contains(['.', '+'])
        && [name.chars().next(), name.chars().last()].iter().flatten().all(char::is_ascii_digit);
    match is_float.then(|| whole_number(name)).flatten() {
        Some(whole) => whole.to_string().into(),
        None if is_digits && !name.starts_with('0') || !merges && name.is_ascii() => name.into(),
        None if !merges => name.nfc().collect::<String>().into(),
        None => {
            let letters = name.nfkc().filter(|letter| !letter.is_whitespace()).flat_map(char::to_lowercase);
            let folded: String = letters.collect();
            let bare = folded.trim_end_matches('.');
            bare.parse::<u128>()
                .ok()
                .filter(|_| !bare.starts_with('+'))
                .map_or(bare.to_owned(), |id| id.to_string())
                .into()
        }
    }
}

/// Numbers the nodes in the order in which they are first named.
#[derive(Default)]
pub(super) struct Names {
    merge: Option<bool>,
    indices: HashMap<String, u32>,
    /// The first spelling of each.
    pub names: Vec<String>,
    unchecked_bytes: usize,
}

impl Names {
    pub fn new(merge: Option<bool>) -> Self {
        Self { merge, ..Self::default() }
    }

    pub fn index(&mut self, name: &str, line: usize) -> Result<u32, Error> {
        let folded = key(name, self.merge != Some(false));
        if let Some(&index) = self.indices.get(&*folded) {
            let first = &self.names[index as usize];
            if first != name && self.merge.is_none() && key(first, false) != key(name, false) {
                let (first, name) = (excerpt(first), excerpt(name));
                return Err(fault(
                    line,
                    format!(
                        "{first} and {name} look alike; `Reader::merge_names` says whether they are one node"
                    ),
                ));
            }
            return Ok(index);
        }
        check_count(self.names.len() + 1, "nodes")?;
        self.indices.try_reserve(1).and(self.names.try_reserve(1)).map_err(exhausted)?;
        // Each name is stored twice. Room is asked for now and then, with a wide margin for the allocator.
        self.unchecked_bytes += 2 * (name.len() + size_of::<String>());
        if self.unchecked_bytes > 1 << 20 {
            check_room(64 * std::mem::take(&mut self.unchecked_bytes))?;
        }
        self.indices.insert(folded.into_owned(), self.names.len() as u32);
        self.names.push(name.to_owned());
        Ok(self.names.len() as u32 - 1)
    }
}
