//! From bytes to numbered lines.

use std::io::Read;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fault;
use crate::error::Error;

const MAX_LINE_BYTES: usize = 1 << 20;
const CHUNK_BYTES: u64 = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with(['#', '%'])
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

/// Reads UTF-8, UTF-16 or Windows-1252.
pub(super) fn decode(input: impl Read) -> Result<String, Error> {
    let bytes = read_bounded_lines(input)?;
    let unmarked_utf16 = match bytes[..] {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    };
    let text = match Encoding::for_bom(&bytes).map(|(encoding, _)| encoding).or(unmarked_utf16) {
        Some(encoding) => {
            let (text, _, is_malformed) = encoding.decode(&bytes);
            if is_malformed {
                return Err(fault(
                    line_of(&text, '\u{fffd}'),
                    format!("the text is not valid {}", encoding.name()),
                ));
            }
            text.into_owned()
        }
        None => String::from_utf8(bytes).or_else(|error| decode_legacy(error.as_bytes()))?,
    };
    if text.contains('\0') {
        let cause = "a NUL byte: this is not UTF-8, UTF-16 or Windows-1252 text (is it compressed?)";
        return Err(fault(line_of(&text, '\0'), cause));
    }
    Ok(text)
}

/// Stops at an endless line without waiting for its end.
fn read_bounded_lines(mut input: impl Read) -> Result<Vec<u8>, Error> {
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let (mut bytes, mut line_start) = (Vec::new(), 0);
    loop {
        let start = bytes.len();
        if input.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes)? == 0 {
            return Ok(bytes);
        }
        let line_end = bytes[start..].iter().position(is_break).map_or(bytes.len(), |offset| start + offset);
        if line_end - line_start > MAX_LINE_BYTES {
            let line = lines(&String::from_utf8_lossy(&bytes[..line_end])).count();
            return Err(fault(line, format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes")));
        }
        line_start =
            bytes[start..].iter().rposition(is_break).map_or(line_start, |offset| start + offset + 1);
    }
}

/// Windows-1252, unless part of the file is UTF-8: then one name could be read as two.
fn decode_legacy(bytes: &[u8]) -> Result<String, Error> {
    let lines = || bytes.split(|&byte| byte == b'\n').map(std::str::from_utf8);
    let utf8 = lines().position(|line| line.is_ok_and(|line| !line.is_ascii()));
    match (utf8, lines().position(|line| line.is_err())) {
        (Some(utf8), Some(other)) if !bytes.contains(&0) => Err(fault(
            other + 1,
            format!("not UTF-8, although line {} is; save the file in one encoding", utf8 + 1),
        )),
        _ => Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()),
    }
}

fn line_of(text: &str, letter: char) -> usize {
    lines(text).find(|line| line.text.contains(letter)).map_or(1, |line| line.number)
}
