//! The dictionary that networkx writes after the ends of an edge, as in `1 2 {'capacity': 5}`.

use super::table::Table;
use crate::error::Error;
use crate::io::{excerpt, fault};

/// In order of preference.
const CAPACITY_KEYS: [&str; 3] = ["capacity", "cap", "weight"];

pub(super) fn is_dictionary(cell: &str) -> bool {
    cell.starts_with('{') && cell.ends_with('}')
}

/// The key that holds capacities in this `column`.
pub(super) fn capacity_key(table: Table<'_>, column: usize) -> Option<&'static str> {
    CAPACITY_KEYS
        .into_iter()
        .find(|key| table.rows().flatten().any(|row| lookup(row.cell(column), key).is_some()))
}

/// The text of the number under `key`.
pub(super) fn capacity<'a>(dictionary: &'a str, key: &str, line: usize) -> Result<&'a str, Error> {
    let value = lookup(dictionary, key).ok_or_else(|| {
        let cause = format!("{} has no {key}, though other edges have one", excerpt(dictionary));
        fault(line, cause + "; `Reader::unit` ignores capacities")
    })?;
    // numpy writes its numbers as `np.float64(2.5)`.
    let argument =
        value.strip_suffix(')').and_then(|call| call.split_once('(')).map(|(_, argument)| argument);
    Ok(argument.unwrap_or(value).trim_matches(['\'', '"']))
}

fn lookup<'a>(dictionary: &'a str, key: &str) -> Option<&'a str> {
    let inside = dictionary.strip_prefix('{')?.strip_suffix('}')?;
    let (mut depth, mut quote, mut is_escaped) = (0, None, false);
    let ends_entry = |letter: char| {
        let was_escaped = std::mem::replace(&mut is_escaped, letter == '\\');
        match (quote, letter) {
            _ if was_escaped => is_escaped = false,
            (Some(open), _) if open == letter => quote = None,
            (None, '\'' | '"') => quote = Some(letter),
            (None, '{' | '[' | '(') => depth += 1,
            (None, '}' | ']' | ')') => depth -= 1,
            _ => {}
        }
        letter == ',' && depth == 0 && quote.is_none()
    };
    let mut entries = inside.split(ends_entry).filter_map(|entry| entry.split_once(':'));
    entries
        .find(|(name, _)| name.trim().trim_matches(['\'', '"']).eq_ignore_ascii_case(key))
        .map(|(_, value)| value.trim())
}
