//! The options of reading.

use super::{Columns, CostColumn, Thousands};
use crate::graph::MAX_COUNT;

/// Reads a network file: DIMACS, Matrix Market, TNTP or an edge list, packed with gzip or not.
///
/// An error or a note that an option would settle names it, as in `` `Reader::unit` ``.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(super) unit: bool,
    pub(super) undirected: bool,
    pub(super) columns: Option<Columns>,
    pub(super) costs: Option<CostColumn>,
    pub(super) skip_rows: usize,
    pub(super) thousands: Option<Thousands>,
    pub(super) max_nodes: Option<usize>,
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

    /// Takes every edge as undirected, and so as two opposite arcs. A file that says that it is
    /// undirected is read that way in any case.
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    /// Says which columns of an edge list to read, by number or by name: `"from,to,weight".parse()?`.
    pub fn columns(self, columns: Columns) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// Reads a cost for each edge too, into [`NetworkFile::costs`](super::NetworkFile::costs), and accepts DIMACS `p min`.
    /// Pass `CostColumn::default()`, or name the column: `"toll".parse()?`. A file without costs is then an error.
    pub fn costs(self, column: CostColumn) -> Self {
        Self { costs: Some(column), ..self }
    }

    /// Skips the first rows of an edge list, such as one with the counts of nodes and edges. Comments
    /// and blank lines are no rows.
    pub fn skip_rows(self, skip_rows: usize) -> Self {
        Self { skip_rows, ..self }
    }

    /// Says what separates thousands in capacities, where `3.000` could be three or three thousand.
    pub fn thousands(self, thousands: Thousands) -> Self {
        Self { thousands: Some(thousands), ..self }
    }

    /// Sets the most nodes that a header may claim, up to 2³⁰, and makes all of them.
    ///
    /// Without this the limit is 2²⁵. If a header then claims over 2²⁰ nodes more than its edges could
    /// name, only the named ones are made, with a note.
    pub fn max_nodes(self, max_nodes: usize) -> Self {
        Self { max_nodes: Some(max_nodes.min(MAX_COUNT)), ..self }
    }

    /// Sets the most bytes of text to read, after unpacking.
    ///
    /// Without this the limit is 2³⁰, or the size of a larger file given to [`open`](Self::open).
    /// Within that, gzip may unpack to 200 times its size, or to 2²⁵ bytes if that is more.
    pub fn max_bytes(self, max_bytes: u64) -> Self {
        Self { max_bytes: Some(max_bytes), ..self }
    }
}
