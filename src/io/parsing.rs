//! From bytes to text, and the choice of a parser.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{NetworkFile, Reader, Supply, dimacs, edge_list, foreign, input, matrix_market, tntp};
use crate::error::Error;

impl Reader {
    /// Reads the file at `path`; see [`read`](Self::read).
    pub fn open(&self, path: impl AsRef<Path>) -> Result<NetworkFile, Error> {
        let file = File::open(path)?;
        self.parse(&input::read(&mut &file, file.metadata()?.len(), self.max_bytes)?)
    }

    /// Reads `input` to its end.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] gives the line and the cause of whatever is broken, ambiguous or beyond a limit.
    /// [`Error::Io`] passes on a failure of `input`, or says that memory would run out. An unknown encoding is an
    /// [`Error::InvalidArgument`], and so are columns or rows to skip in anything but an edge list.
    pub fn read(&self, mut input: impl Read) -> Result<NetworkFile, Error> {
        self.parse(&input::read(&mut input, 0, self.max_bytes)?)
    }

    /// Reads a table of the nodes of `file`, under a header with `node` and `supply`, `demand` or both.
    pub fn read_supplies(&self, mut input: impl Read, file: &NetworkFile) -> Result<Vec<Supply>, Error> {
        let bytes = input::read(&mut input, 0, self.max_bytes)?;
        edge_list::parse_supplies(&input::decode(&bytes, self.encoding.as_deref())?, self, file)
    }

    fn parse(&self, bytes: &[u8]) -> Result<NetworkFile, Error> {
        let text = &*input::decode(bytes, self.encoding.as_deref())?;
        // Almost any text parses as some edge list, so that comes last.
        let parse = match () {
            () if matrix_market::banner(text).is_some() => matrix_market::parse,
            () if tntp::recognises(text) => tntp::parse,
            () if dimacs::recognises(text) => dimacs::parse,
            () => return foreign::refuse(text).and_then(|()| edge_list::parse(text, self)),
        };
        let expected = "left out for a DIMACS, Matrix Market or TNTP file";
        match (&self.columns, self.skip_rows) {
            (Some(columns), _) => Err(Error::invalid("columns", columns.to_string(), expected)),
            (_, Some(rows @ 1..)) => Err(Error::invalid("skip_rows", rows, expected)),
            _ => parse(text, self),
        }
    }
}
