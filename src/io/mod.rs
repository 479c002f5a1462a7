//! Reads network files into petgraph graphs, and writes DIMACS.
//!
//! [`Reader`] tells DIMACS, Matrix Market, TNTP and edge lists apart by content, packed with gzip or
//! not. The [guide](crate::guide::formats) has the rules and limits.
//!
//! ```
//! use petgraph_balanced_flow::io::Reader;
//! use petgraph_balanced_flow::prelude::*;
//!
//! let text = "From;To;Capacity\nZürich;Bern;2,5\nBern;Genève;4\n";
//! let file = Reader::new().read(text.as_bytes())?;
//! let (source, sink) = (file.node("Zürich")?, file.node("Genève")?);
//! let flow = file.graph.max_flow(source, sink, |edge| edge.weight().to_f64())?;
//! assert_eq!(flow.value(), 2.5);
//! # Ok::<(), petgraph_balanced_flow::Error>(())
//! ```

mod bytes;
mod columns;
mod costs;
mod digits;
mod dimacs;
mod edge_list;
mod edges;
mod file;
mod foreign;
mod matrix_market;
mod memory;
mod names;
mod number;
mod numbered;
mod read;
mod reader;
mod text;
mod thousands;
mod tntp;
mod write;

pub use columns::{Columns, CostColumn};
pub use costs::SignedNumber;
pub use file::{Format, NetworkFile, Supply};
pub use number::Number;
pub use reader::Reader;
pub use thousands::Thousands;
pub use write::write_dimacs;

use crate::error::Error;

fn fault(line: usize, cause: impl Into<String>) -> Error {
    Error::Parse { line, cause: cause.into() }
}

/// For a file that numbers the two ends of its edges separately, as `evidence` shows.
fn bipartite(line: usize, evidence: &str) -> Error {
    let cause =
        format!("the network is bipartite ({evidence}): one id stands for a different node on each side");
    fault(line, format!("{cause}; give the two sides different names in an edge list"))
}

/// `text` in quotes, cut short if it would swamp a message.
fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
