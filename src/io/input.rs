//! From a stream to its text, within the limits on size and memory.

use std::borrow::Cow;
use std::collections::TryReserveError;
use std::io::{ErrorKind, Read};

use encoding_rs::Encoding;
use flate2::read::MultiGzDecoder;

use super::fault;
use super::lines::lines;
use crate::error::Error;

pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
/// Where an input of unknown length is taken to be endless.
const STREAM_BYTES: u64 = 1 << 30;
/// Networks pack to a third or a tenth of their size, and mere repetition to a thousandth.
const GZIP_RATIO: u64 = 200;
/// Any gzip file may unpack to this much.
const SMALL_GZIP_BYTES: u64 = 1 << 25;

/// Reads `input`, which is said to have `length` bytes. `max_bytes` replaces the usual limits.
pub(super) fn read(input: &mut dyn Read, length: u64, max_bytes: Option<u64>) -> Result<Vec<u8>, Error> {
    let (mut start, limit) = (Vec::new(), max_bytes.unwrap_or(STREAM_BYTES.max(length)));
    input.take(2).read_to_end(&mut start)?;
    if start != [0x1f, 0x8b] {
        return read_within(start.chain(input), |_| limit);
    }
    let by_ratio = |packed: u64| packed.saturating_mul(GZIP_RATIO).min(limit).max(SMALL_GZIP_BYTES);
    let most_packed = limit.max(SMALL_GZIP_BYTES);
    let unpacked = MultiGzDecoder::new(start.chain(input).take(most_packed));
    read_within(unpacked, |gzip| max_bytes.unwrap_or(by_ratio(most_packed - gzip.get_ref().limit())))
}

/// Stops at an endless line, or at endless lines, without waiting for the end.
fn read_within<R: Read>(mut input: R, limit: impl Fn(&R) -> u64) -> Result<Vec<u8>, Error> {
    let (mut bytes, is_break) = (Vec::new(), |byte: &u8| matches!(byte, b'\n' | b'\r'));
    loop {
        bytes.try_reserve(MAX_LINE_BYTES + 1).map_err(exhausted)?;
        let start = bytes.len();
        let outcome = input.by_ref().take(MAX_LINE_BYTES as u64).read_to_end(&mut bytes);
        // Only a line that began in an earlier piece can be too long.
        let line_start = bytes[..start].iter().rposition(is_break).map_or(0, |at| at + 1);
        let line_length = bytes[line_start..].iter().take_while(|byte| !is_break(byte)).count();
        let cause = match outcome {
            Ok(0) => return Ok(bytes),
            Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::UnexpectedEof) => {
                format!("the data is damaged or cut short: {error}")
            }
            Err(error) => return Err(error.into()),
            _ if bytes.len() as u64 > limit(&input) => {
                format!(
                    "the text is past the limit of {} bytes; `Reader::max_bytes` raises it",
                    limit(&input)
                )
            }
            _ if line_length > MAX_LINE_BYTES => {
                format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes")
            }
            _ => continue,
        };
        let count = |end: u8| bytes.iter().filter(|&&byte| byte == end).count();
        return Err(fault(1 + if count(b'\n') > 0 { count(b'\n') } else { count(b'\r') }, cause));
    }
}

/// A byte-order mark beats the `label` of an encoding.
pub(super) fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Cow<'a, str>, Error> {
    let unknown =
        || Error::invalid("encoding", label.unwrap_or_default(), "one such as utf-16 or windows-1252");
    let encoding = Encoding::for_label(label.unwrap_or("utf-8").as_bytes()).ok_or_else(unknown)?;
    // A byte decodes to at most three.
    check_room(bytes.len().saturating_mul(3))?;
    let (text, encoding, is_malformed) = encoding.decode(bytes);
    if is_malformed || text.contains('\0') {
        let line =
            lines(&text).find(|line| line.text.contains(['\u{fffd}', '\0'])).map_or(1, |line| line.number);
        let hint = "`Reader::encoding` names another, such as windows-1252 or utf-16. \
                    Export a spreadsheet as CSV, and unpack a zip or any other archive but gzip";
        return Err(fault(line, format!("this is no text in the encoding {}; {hint}", encoding.name())));
    }
    Ok(text)
}

pub(super) fn exhausted(_: TryReserveError) -> Error {
    let cause = "the input is too large for the memory limit of this process".to_owned();
    Error::Io { kind: ErrorKind::OutOfMemory, cause }
}

/// Fails unless `bytes` more can be had. For types that abort when memory runs out.
pub(super) fn check_room(bytes: usize) -> Result<(), Error> {
    // An allocation that nothing uses may be optimised away.
    std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).map_err(exhausted)
}
