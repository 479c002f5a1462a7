//! Numbered lines, and their fields in the formats that separate them by blanks.

use super::{excerpt, fault};
use crate::error::Error;

/// How many lines or rows are looked at to tell what a file is.
pub(super) const PREVIEW: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// The line without what a spreadsheet may have put around it.
    pub fn bare(&self) -> &'a str {
        self.text.trim_matches(|letter| is_gap(letter) || matches!(letter, '"' | '\x1a' | '\u{feff}'))
    }

    /// Replaces `fields` by those before any remark. Where a spreadsheet has saved the file, whatever follows the first
    /// field separates them all.
    pub fn split(&self, fields: &mut Vec<&'a str>) {
        let (text, unquoted) = (self.bare(), |field: &'a str| field.trim().trim_matches('"'));
        fields.clear();
        match text.chars().find(|&letter| is_gap(letter)) {
            Some(mark @ (',' | ';')) => fields.extend(text.split(mark).map(unquoted)),
            _ => fields.extend(text.split_whitespace().map(unquoted)),
        }
        fields.truncate(fields.iter().position(|field| field.starts_with(['#', '%'])).unwrap_or(usize::MAX));
    }

    /// The runs of letters, digits and hyphens, in lower case and between single spaces.
    pub fn words(&self) -> String {
        let words = self.text.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").to_lowercase()
    }

    /// The error that it is not of this `syntax`.
    pub fn is_not(&self, syntax: &str) -> Error {
        fault(self.number, format!("expected {syntax}, but found {}", excerpt(self.text)))
    }
}

fn is_gap(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, ',' | ';')
}

/// Lines end in LF, in any number of CRs and an LF, or in a lone CR.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    lines.zip(1..).map(|(text, number)| Line { number, text })
}

/// The lines that are neither blank nor comments.
pub(super) fn content(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text).filter(|line| line.bare().starts_with(|first| !matches!(first, '#' | '%')))
}
