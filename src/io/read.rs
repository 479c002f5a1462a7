//! From bytes to a network, through the parser of its format.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{NetworkFile, Reader, bytes, dimacs, edge_list, fault, foreign, matrix_market, text, tntp};
use crate::error::Error;

impl Reader {
    /// Reads the file at `path`; see [`read`](Self::read).
    pub fn open(&self, path: impl AsRef<Path>) -> Result<NetworkFile, Error> {
        let file = File::open(path)?;
        self.parse(bytes::read(&file, file.metadata()?.len(), self.max_bytes)?)
    }

    /// Reads `input` to its end.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] gives the line and the cause of whatever is broken, ambiguous or beyond a limit.
    /// [`Error::Io`] passes on a failure of `input`, or says that memory would run out. Columns or rows
    /// to skip are an [`Error::InvalidArgument`] for anything but an edge list.
    pub fn read(&self, input: impl Read) -> Result<NetworkFile, Error> {
        self.parse(bytes::read(input, 0, self.max_bytes)?)
    }

    fn parse(&self, bytes: Vec<u8>) -> Result<NetworkFile, Error> {
        foreign::refuse_binary(&bytes)?;
        let mut notes = Vec::new();
        let text = text::decode(bytes, &mut notes)?;
        // Content alone tells the formats apart. Almost any text parses as some edge list, so that comes last.
        let parse = if matrix_market::banner(&text).is_some() {
            if self.costs.is_some() {
                return Err(fault(1, "a Matrix Market file has no costs"));
            }
            matrix_market::parse
        } else if tntp::recognises(&text) {
            tntp::parse
        } else if dimacs::recognises(&text) {
            dimacs::parse
        } else {
            foreign::refuse_text(&text, self)?;
            return edge_list::parse(&text, self, notes);
        };
        let expected = "left out for a DIMACS, Matrix Market or TNTP file";
        if let Some(columns) = &self.columns {
            return Err(Error::invalid("columns", format_args!("{columns}"), expected));
        } else if self.skip_rows > 0 {
            return Err(Error::invalid("skip_rows", self.skip_rows, expected));
        }
        parse(&text, self, notes)
    }
}
