//! What separates the cells of an edge list.

use crate::io::digits::{is_digits, looks_numeric};
use crate::io::text::{PREVIEW, content};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Comma,
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    pub fn matches(self, letter: char) -> bool {
        match self {
            Self::Tab => letter == '\t',
            Self::Semicolon => letter == ';',
            Self::Comma => letter == ',',
            Self::Blanks => matches!(letter, ' ' | '\t'),
        }
    }

    /// The first that most rows have. Names may hold the later ones, and decimals a comma. `None` if two fit.
    pub fn detect(text: &str) -> Option<Self> {
        // Quoted text, a remark after the data and a dictionary of attributes may hold anything.
        let bare = |row: &str| {
            let unquoted = row.split('"').step_by(2).collect::<Vec<_>>().join("_");
            let data = unquoted.split(" # ").next().unwrap_or("");
            let dictionary = [" {", "{'", "{_"].iter().filter_map(|start| data.find(start)).min();
            data[..dictionary.unwrap_or(data.len())].to_owned()
        };
        let rows: Vec<String> = content(text).take(PREVIEW).map(|line| bare(line.text.trim())).collect();
        let fits = |separator: &Self| {
            let separates = |row: &&String| match separator {
                // A tab beside a comma is padding, and in `1 2 3,5` the comma belongs to the capacity.
                Self::Tab => row.contains('\t') && ![",\t", ";\t"].iter().any(|padded| row.contains(padded)),
                Self::Comma if row.split_whitespace().take(2).all(is_digits) => false,
                _ => row.contains(|letter| separator.matches(letter)),
            };
            let count = rows.iter().filter(separates).count();
            2 * count > rows.len() || 2 * count == rows.len() && rows.last().as_ref().is_some_and(separates)
        };
        let best = [Self::Tab, Self::Semicolon, Self::Comma].into_iter().find(fits).unwrap_or(Self::Blanks);
        let is_csv =
            |row: &String| row.split(',').nth(2).map_or(row.contains(','), |cell| looks_numeric(cell.trim()));
        let splits_a_name =
            |row: &String| row.split(';').take(2).any(|name| name.replace(", ", "").contains(','));
        if best != Self::Semicolon || !rows[1..].iter().all(is_csv) || !rows.iter().any(splits_a_name) {
            return Some(best);
        }
        // Commas fit too. A header settles it.
        if rows[0].contains(';') { (!is_csv(&rows[0])).then_some(best) } else { Some(Self::Comma) }
    }

    /// People mix tabs and spaces. So blanks separate a row without a tab, and one of numbers with a single tab.
    pub fn for_row(self, row: &str) -> Self {
        let is_mixed = || {
            !row.contains('\t')
                || row.trim().split('\t').count() < 3 && row.split_whitespace().all(looks_numeric)
        };
        if self == Self::Tab && is_mixed() { Self::Blanks } else { self }
    }
}
