//! Reads DIMACS max-flow files and edge lists into petgraph graphs, and writes DIMACS.
//!
//! [`Reader`] tells the two formats apart by content. The [guide](crate::guide::formats) has the
//! rules and limits.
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

mod columns;
mod dimacs;
mod edge_list;
mod file;
mod header;
mod names;
mod number;
mod reader;
mod table;
mod text;
mod write;

pub use columns::Columns;
pub use file::{Format, NetworkFile};
pub use number::Number;
pub use reader::Reader;
pub use write::write_dimacs;

use crate::error::Error;

fn fault(line: usize, cause: impl Into<String>) -> Error {
    Error::Parse { line, cause: cause.into() }
}

/// `text` in quotes, cut short if it would swamp a message.
fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
