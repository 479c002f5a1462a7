//! From bytes to numbered lines.

use std::string::FromUtf8Error;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::bytes::last_line;
use super::{excerpt, fault, memory};
use crate::error::Error;

/// How many lines or rows are looked at to tell what a file is.
pub(super) const PREVIEW: usize = 64;

/// A byte decodes to at most this many.
const DECODING_ROOM: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with(['#', '%'])
    }

    /// Replaces `fields` by those of a format that separates them by blanks. Where a spreadsheet has
    /// saved the file, whatever follows the first field separates them all.
    pub fn split(&self, fields: &mut Vec<&'a str>) {
        let is_mark = |letter: char| matches!(letter, ',' | ';');
        let is_gap = |letter: char| letter.is_whitespace() || is_mark(letter);
        let text = self.text.trim_matches(|letter| is_gap(letter) || matches!(letter, '"' | '\x1a'));
        let unquoted = |field: &'a str| field.trim().trim_matches('"');
        fields.clear();
        match text.chars().find(|&letter| is_gap(letter)) {
            Some(mark) if is_mark(mark) => fields.extend(text.split(mark).map(unquoted)),
            _ => fields.extend(text.split_whitespace().map(unquoted)),
        }
        let remark = fields.iter().skip(1).position(|field| field.starts_with(['#', '%']));
        fields.truncate(remark.map_or(fields.len(), |position| position + 1));
    }

    /// The runs of letters, digits and hyphens, in lower case.
    pub fn words(&self) -> impl Iterator<Item = String> + use<'a> {
        let words = self.text.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
        words.filter(|word| !word.is_empty()).map(str::to_lowercase)
    }

    /// Whether semicolons separate its fields, so that a comma can be a decimal mark.
    pub fn has_semicolons(&self) -> bool {
        self.text.trim_end().trim_end_matches(';').contains(';')
    }

    /// An error that ends by quoting this line.
    pub fn quoted_after(&self, cause: &str) -> Error {
        fault(self.number, format!("{cause} {}", excerpt(self.text)))
    }

    /// Spreadsheets write an empty row as its separators.
    pub fn is_blank(&self) -> bool {
        self.text.chars().all(|letter| letter.is_whitespace() || matches!(letter, ',' | ';' | '"' | '\x1a'))
    }
}

/// Lines end in LF, in any number of CRs and an LF, or in a lone CR.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    // Files that were joined have a byte-order mark in the middle.
    lines.zip(1..).map(|(text, number)| Line { number, text: text.trim_start_matches('\u{feff}') })
}

/// The lines that are neither blank nor comments.
pub(super) fn content(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(text).filter(|line| !line.is_blank() && !line.is_comment())
}

/// Reads UTF-8, UTF-16 or Windows-1252.
pub(super) fn decode(bytes: Vec<u8>, notes: &mut Vec<String>) -> Result<String, Error> {
    let text = match Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(unmarked_utf16(&bytes)) {
        Some(encoding) => {
            memory::check_room(bytes.len().saturating_mul(DECODING_ROOM))?;
            let (text, _, is_malformed) = encoding.decode(&bytes);
            if is_malformed {
                return Err(fault(
                    line_of(&text, '\u{fffd}'),
                    format!("the text is not valid {}", encoding.name()),
                ));
            }
            text.into_owned()
        }
        None => String::from_utf8(bytes).or_else(|error| decode_legacy(&error, notes))?,
    };
    if text.contains('\0') {
        let cause = "a NUL byte: this is not UTF-8, UTF-16 or Windows-1252 text (is it compressed?)";
        return Err(fault(line_of(&text, '\0'), cause));
    }
    Ok(text)
}

/// UTF-16 shows in the zero byte of an ASCII character: the first, or else the separators and line ends.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let gaps = |zero: usize| {
        let is_gap = |unit: &&[u8]| unit[zero] == 0 && b" \t,;\n".contains(&unit[1 - zero]);
        bytes.chunks_exact(2).take(64 * PREVIEW).filter(is_gap).count()
    };
    match (bytes, gaps(1), gaps(0)) {
        (_, little, big) if little.max(big) >= 2 => Some(if little > big { UTF_16LE } else { UTF_16BE }),
        ([1..=255, 0, ..], ..) => Some(UTF_16LE),
        ([0, 1..=255, ..], ..) => Some(UTF_16BE),
        _ => None,
    }
}

/// Windows-1252, unless part of the file is UTF-8: then one name could be read as two.
fn decode_legacy(error: &FromUtf8Error, notes: &mut Vec<String>) -> Result<String, Error> {
    let bytes = error.as_bytes();
    let line = last_line(&bytes[..error.utf8_error().valid_up_to()]);
    // `É®` in Windows-1252 is valid UTF-8 too, but for a lone letter that Windows-1252 lacks.
    let is_meant = |run: &str| run.chars().count() > 1 || !run.is_empty() && !WINDOWS_1252.encode(run).2;
    let is_utf8 = |line: &[u8]| {
        std::str::from_utf8(line).is_ok_and(|line| line.split(|c: char| c.is_ascii()).any(is_meant))
    };
    let utf8 = bytes.split(|&byte| byte == b'\n').position(is_utf8);
    if let Some(utf8) = utf8.filter(|_| !bytes.contains(&0)) {
        return Err(fault(
            line,
            format!("not UTF-8, although line {} is; save the file in one encoding", utf8 + 1),
        ));
    }
    memory::check_room(bytes.len().saturating_mul(DECODING_ROOM))?;
    notes.push(format!("line {line}: not UTF-8, so the file is read as Windows-1252"));
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

fn line_of(text: &str, letter: char) -> usize {
    lines(text).find(|line| line.text.contains(letter)).map_or(1, |line| line.number)
}
