//! From bytes to a network, through the parser of its format.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{
    Format, NetworkFile, Reader, bytes, detect, dimacs, edge_list, foreign, matrix_market, text, tntp,
};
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
        let format = detect::format_of(&text, self)?;
        if format != Format::EdgeList {
            let expected = "left out for a DIMACS, Matrix Market or TNTP file";
            if let Some(columns) = self.columns {
                return Err(Error::invalid("columns", format_args!("{columns}"), expected));
            } else if self.skip_rows > 0 {
                return Err(Error::invalid("skip_rows", self.skip_rows, expected));
            }
        }
        match format {
            Format::Dimacs => dimacs::parse(&text, self, notes),
            Format::EdgeList => edge_list::parse(&text, self, notes),
            Format::MatrixMarket => matrix_market::parse(&text, self, notes),
            Format::Tntp => tntp::parse(&text, self, notes),
        }
    }
}
