//! The options of reading, and the choice of a parser.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Columns, CostColumn, NetworkFile, Supply, Thousands};
use super::{dimacs, edge_list, foreign, input, matrix_market, tntp};
use crate::error::Error;
use crate::graph::MAX_COUNT;

/// Reads a network file. An error that an option would settle names it, as in `` `Reader::unit` ``.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(super) unit: bool,
    pub(super) undirected: bool,
    pub(super) columns: Option<Columns>,
    pub(super) costs: Option<CostColumn>,
    pub(super) skip_rows: Option<usize>,
    pub(super) comments: Option<bool>,
    pub(super) merge_names: Option<bool>,
    pub(super) thousands: Option<Thousands>,
    pub(super) max_nodes: Option<usize>,
    pub(super) encoding: Option<String>,
    pub(super) max_bytes: Option<u64>,
}

impl Reader {
    /// A reader that goes by what the file says.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives every edge capacity 1, whatever the file says.
    pub fn unit(self, unit: bool) -> Self {
        Self { unit, ..self }
    }

    /// Takes every edge as undirected, and so as two opposite arcs, even if the file does not say that it is.
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    /// Says which columns of an edge list to read, by number or by name: `"from,to,weight".parse()?`.
    pub fn columns(self, columns: Columns) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// Reads costs and lower bounds too. Pass `CostColumn::default()`, or name the column: `"toll".parse()?`.
    pub fn costs(self, column: CostColumn) -> Self {
        Self { costs: Some(column), ..self }
    }

    /// Skips the first rows of an edge list, not counting comments. The next is then an edge, unless it surely is a header.
    pub fn skip_rows(self, skip_rows: usize) -> Self {
        Self { skip_rows: Some(skip_rows), ..self }
    }

    /// Says whether a line such as `#a,b,3` is a comment. If not, it is an edge.
    pub fn comments(self, comments: bool) -> Self {
        Self { comments: Some(comments), ..self }
    }

    /// Says whether names that differ only in case, spaces, leading zeros or a final point are one node.
    pub fn merge_names(self, merge_names: bool) -> Self {
        Self { merge_names: Some(merge_names), ..self }
    }

    /// Says what separates thousands, where `3.000` could be three or three thousand.
    pub fn thousands(self, thousands: Thousands) -> Self {
        Self { thousands: Some(thousands), ..self }
    }

    /// Names the encoding of a file without a byte-order mark, such as `windows-1252`. The default is UTF-8.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Sets the most nodes that a header may claim, up to 2³⁰, and makes all of them; see the [limits](crate::guide::formats).
    pub fn max_nodes(self, max_nodes: usize) -> Self {
        Self { max_nodes: Some(max_nodes.min(MAX_COUNT)), ..self }
    }

    /// Sets the most bytes of text to read, after unpacking.
    pub fn max_bytes(self, max_bytes: u64) -> Self {
        Self { max_bytes: Some(max_bytes), ..self }
    }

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
        foreign::refuse_binary(bytes)?;
        let text = &*input::decode(bytes, self.encoding.as_deref())?;
        // Almost any text parses as some edge list, so that comes last.
        let parse = match () {
            () if matrix_market::banner(text).is_some() => matrix_market::parse,
            () if tntp::recognises(text) => tntp::parse,
            () if dimacs::recognises(text) => dimacs::parse,
            () => return foreign::refuse_text(text).and_then(|()| edge_list::parse(text, self)),
        };
        let expected = "left out for a DIMACS, Matrix Market or TNTP file";
        match (&self.columns, self.skip_rows) {
            (Some(columns), _) => Err(Error::invalid("columns", columns.to_string(), expected)),
            (_, Some(rows @ 1..)) => Err(Error::invalid("skip_rows", rows, expected)),
            _ => parse(text, self),
        }
    }
}
