//! The nodes of a file that names them as it goes.

use std::borrow::Cow;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::excerpt;
use super::memory::{self, NAME_BYTES};
use super::number::whole_number;
use crate::error::Error;
use crate::graph::{Ends, check_count};

/// How many pairs of look-alike names are spelt out in the notes.
const LISTED_LOOK_ALIKES: usize = 5;

/// An accent can be stored as part of its letter or after it. Both are the same name.
pub(super) fn canonical(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}

/// What all spellings of a name have in common. Programs turn a space into a no-break one, letters
/// into full-width ones, and the id `7` into `7.0` or `7e+00`, often in only some of the rows.
pub(super) fn folded(name: &str) -> Cow<'_, str> {
    let narrow = |letter: char| match letter {
        '\u{a0}' | '\u{202f}' | '\u{3000}' => ' ',
        '！'..='～' => char::from((letter as u32 - '！' as u32) as u8 + b'!'),
        _ => letter,
    };
    let name: Cow<'_, str> =
        if name.is_ascii() { name.into() } else { name.nfc().map(narrow).collect::<String>().into() };
    let is_float = name.starts_with(|letter: char| letter.is_ascii_digit()) && name.contains(['.', '+']);
    let (mantissa, exponent) = name.split_once(['e', 'E']).unwrap_or((&name, ""));
    match is_float.then(|| whole_number(mantissa, exponent)).flatten() {
        Some(whole) => whole.to_string().into(),
        None if is_float && name.parse() == Ok(0.0) => "0".into(),
        None => name,
    }
}

/// What tables have in place of a missing value.
const GAPS: [&str; 8] = ["NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "\\N"];

/// Copies of names are allocated this many bytes at a time without asking for room.
const UNCHECKED_BYTES: usize = 1 << 20;

/// Numbers the nodes in the order in which they are first named.
#[derive(Default)]
pub(super) struct Names {
    /// By folded name.
    indices: HashMap<String, u32>,
    /// The first spelling of each.
    names: Vec<String>,
    /// The first name that was spelt in a second way, in that way.
    respelt: Option<String>,
    unchecked_bytes: usize,
}

impl Names {
    pub fn contains(&self, name: &str) -> bool {
        self.indices.contains_key(&*folded(name))
    }

    pub fn ends(&mut self, tail: &str, head: &str) -> Result<Ends, Error> {
        Ok(Ends { tail: self.index(tail)?, head: self.index(head)? })
    }

    fn index(&mut self, name: &str) -> Result<u32, Error> {
        let key = folded(name);
        if let Some(&index) = self.indices.get(&*key) {
            if self.respelt.is_none() && self.names[index as usize] != canonical(name) {
                self.respelt = Some(name.to_owned());
            }
            return Ok(index);
        }
        let index = self.names.len();
        check_count(index + 1, "nodes")?;
        self.indices.try_reserve(1).and(self.names.try_reserve(1)).map_err(memory::exhausted)?;
        self.unchecked_bytes += 2 * (name.len() + NAME_BYTES);
        if self.unchecked_bytes > UNCHECKED_BYTES {
            self.unchecked_bytes = 0;
            memory::check_room(64 * UNCHECKED_BYTES)?;
        }
        self.indices.insert(key.into_owned(), index as u32);
        self.names.push(canonical(name).into_owned());
        Ok(index as u32)
    }

    /// The names by index.
    pub fn finish(self, notes: &mut Vec<String>) -> Result<Vec<String>, Error> {
        if let Some(name) = &self.respelt {
            let first = &self.names[self.indices[&*folded(name)] as usize];
            notes.push(format!("{} and {} are read as one node", excerpt(first), excerpt(name)));
        }
        let gap = GAPS.into_iter().find(|gap| self.indices.contains_key(*gap));
        notes.extend(gap.map(|gap| format!("{gap:?} is read as a node, though it may mark a missing value")));
        drop(self.indices);
        // For the table of look-alikes.
        memory::check_room(
            self.names.iter().map(|name| name.len() + 4 * NAME_BYTES).fold(0, usize::saturating_add),
        )?;
        notes.extend(look_alikes(&self.names));
        Ok(self.names)
    }
}

/// Notes on names that differ only in case, ligatures, outer spaces, leading zeros or a final point. They stay
/// different nodes, but one is often a slip for the other.
fn look_alikes(names: &[String]) -> Vec<String> {
    let fold = |name: &str| {
        let folded = name.nfkc().collect::<String>().to_lowercase();
        folded.trim().trim_end_matches('.').trim_start_matches('0').to_owned()
    };
    let mut first_of_kind = HashMap::with_capacity(names.len());
    let mut pairs = names.iter().filter_map(|name| {
        Some((*first_of_kind.entry(fold(name)).or_insert(name), name)).filter(|(first, name)| first != name)
    });
    let describe = |(first, name): (&String, &String)| {
        format!("{} and {} look alike, but are different nodes", excerpt(first), excerpt(name))
    };
    let mut notes: Vec<String> = pairs.by_ref().take(LISTED_LOOK_ALIKES).map(describe).collect();
    let more = pairs.count();
    notes.extend((more > 0).then(|| format!("{more} more names look like others")));
    notes
}
