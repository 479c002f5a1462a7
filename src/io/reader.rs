//! The options of reading.

use super::{Columns, CostColumn, Thousands};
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

    /// Gives every edge capacity 1, unless an infinite cost forbids it.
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
}
