//! Takes in the bytes of a file, within limits, and unpacks gzip.

use std::io::{BufRead, BufReader, ErrorKind, Read, Take};

use flate2::bufread::GzDecoder;

use super::{fault, memory};
use crate::error::Error;

pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
const CHUNK_BYTES: u64 = 1 << 16;

/// Where an input of unknown length is taken to be endless.
const STREAM_BYTES: u64 = 1 << 30;
/// Networks pack to a third or a tenth of their size, and mere repetition to a thousandth.
const GZIP_RATIO: u64 = 200;
/// Any gzip file may unpack to this much.
const SMALL_GZIP_BYTES: u64 = 1 << 25;

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

/// Reads `input`, which is said to have `length` bytes. `max_bytes` replaces the usual limits.
pub(super) fn read(mut input: impl Read, length: u64, max_bytes: Option<u64>) -> Result<Vec<u8>, Error> {
    let mut start = Vec::new();
    input.by_ref().take(GZIP_MARK.len() as u64).read_to_end(&mut start)?;
    let (input, mut bytes) = (start.chain(input), Vec::new());
    let limit = max_bytes.unwrap_or(STREAM_BYTES.max(length));
    if start == GZIP_MARK {
        unpack(BufReader::new(input.take(limit)), limit, max_bytes, &mut bytes)?;
    } else {
        read_lines(input, |_| limit, &mut bytes)?;
    }
    bytes.shrink_to_fit();
    Ok(bytes)
}

/// Unpacks one gzip member after another. Tapes and block devices pad them with zeros.
fn unpack<R: Read>(
    mut input: BufReader<Take<R>>,
    limit: u64,
    max_bytes: Option<u64>,
    bytes: &mut Vec<u8>,
) -> Result<(), Error> {
    let packed = |input: &BufReader<Take<R>>| limit - input.get_ref().limit();
    let by_ratio = |packed: u64| packed.saturating_mul(GZIP_RATIO).clamp(SMALL_GZIP_BYTES, limit);
    let allowed = |input: &BufReader<Take<R>>| max_bytes.unwrap_or_else(|| by_ratio(packed(input)));
    let mut outcome = Ok(());
    while let (Ok(()), Some(&first)) = (&outcome, input.fill_buf()?.first()) {
        match first {
            0 => input.consume(1),
            _ => outcome = read_lines(GzDecoder::new(&mut input), |member| allowed(member.get_ref()), bytes),
        }
    }
    match outcome {
        _ if packed(&input) == limit => Err(too_long(bytes, limit)),
        Err(Error::Io {
            kind: ErrorKind::InvalidInput | ErrorKind::InvalidData | ErrorKind::UnexpectedEof,
            cause,
        }) => Err(fault(last_line(bytes), format!("the gzip data is damaged or cut short: {cause}"))),
        other => other,
    }
}

/// Stops at an endless line, or at endless lines, without waiting for the end.
fn read_lines<R: Read>(mut input: R, limit: impl Fn(&R) -> u64, bytes: &mut Vec<u8>) -> Result<(), Error> {
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut line_start = bytes.len();
    loop {
        let start = bytes.len();
        bytes.try_reserve(2 * CHUNK_BYTES as usize).map_err(memory::exhausted)?;
        if input.by_ref().take(CHUNK_BYTES).read_to_end(bytes)? == 0 {
            return Ok(());
        }
        let line_end = bytes[start..].iter().position(is_break).map_or(bytes.len(), |offset| start + offset);
        if line_end - line_start > MAX_LINE_BYTES {
            let cause = format!("the line is longer than the limit of {MAX_LINE_BYTES} bytes");
            return Err(fault(last_line(&bytes[..line_end]), cause));
        }
        if bytes.len() as u64 > limit(&input) {
            return Err(too_long(bytes, limit(&input)));
        }
        line_start =
            bytes[start..].iter().rposition(is_break).map_or(line_start, |offset| start + offset + 1);
    }
}

fn too_long(bytes: &[u8], limit: u64) -> Error {
    let cause = format!("the text is longer than the limit of {limit} bytes; `Reader::max_bytes` raises it");
    fault(last_line(bytes), cause)
}

pub(super) fn last_line(bytes: &[u8]) -> usize {
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    1 + bytes.iter().filter(|&&byte| byte == line_end).count()
}
