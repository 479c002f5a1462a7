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

mod columns;
mod dimacs;
mod edge_list;
mod edges;
mod file;
mod foreign;
mod input;
mod lines;
mod matrix_market;
mod names;
mod number;
mod numbered;
mod parsing;
mod reader;
mod thousands;
mod tntp;
mod write;

pub use columns::{Columns, CostColumn};
pub use file::{Format, NetworkFile, Supply};
pub use names::guard_formulas;
pub use number::{Number, SignedNumber};
pub use reader::Reader;
pub use thousands::Thousands;
pub use write::write_dimacs;

use crate::error::Error;

fn fault(line: usize, cause: impl Into<String>) -> Error {
    Error::Parse { line, cause: cause.into() }
}

/// `text` in quotes, cut short if it would swamp a message.
fn excerpt(text: &str) -> String {
    format!("{:?}{}", format!("{text:.60}"), if text.chars().nth(60).is_some() { "..." } else { "" })
}
