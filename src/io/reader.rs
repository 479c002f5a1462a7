//! The options of reading, and the choice of format.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Columns, NetworkFile, dimacs, edge_list, text};
use crate::error::Error;
use crate::graph::MAX_COUNT;

/// Reads a DIMACS max-flow file or an edge list.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Reader {
    unit: bool,
    columns: Option<Columns>,
    max_nodes: usize,
}

impl Default for Reader {
    fn default() -> Self {
        Self { unit: false, columns: None, max_nodes: 1 << 25 }
    }
}

impl Reader {
    /// A reader that takes a third column as the capacity.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives every edge capacity 1, whatever the file says.
    pub fn unit(self, unit: bool) -> Self {
        Self { unit, ..self }
    }

    /// Says which columns of an edge list to read.
    pub fn columns(self, columns: Columns) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// Sets the most nodes that a DIMACS header may claim: 2²⁵ by default, and 2³⁰ at most. Each
    /// costs memory whether or not an arc names it.
    pub fn max_nodes(self, max_nodes: usize) -> Self {
        Self { max_nodes: max_nodes.min(MAX_COUNT), ..self }
    }

    /// Reads the file at `path`; see [`read`](Self::read).
    pub fn open(&self, path: impl AsRef<Path>) -> Result<NetworkFile, Error> {
        self.read(File::open(path)?)
    }

    /// Reads `input` to its end.
    ///
    /// # Errors
    ///
    /// [`Error::Parse`] gives the line and the cause of whatever is broken or ambiguous.
    /// [`Error::Io`] passes on a failure of `input`. Columns for a DIMACS file are an
    /// [`Error::InvalidArgument`].
    pub fn read(&self, input: impl Read) -> Result<NetworkFile, Error> {
        let text = text::decode(input)?;
        match (dimacs::recognises(&text), self.columns) {
            (false, columns) => edge_list::parse(&text, self.unit, columns),
            (true, None) => dimacs::parse(&text, self.unit, self.max_nodes),
            (true, Some(columns)) => {
                Err(Error::invalid("columns", format_args!("{columns}"), "left out for a DIMACS file"))
            }
        }
    }
}
