//! What a reader returns.

use petgraph::graph::{DiGraph, NodeIndex};

use super::names::canonical;
use super::{Number, fault};
use crate::error::Error;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The DIMACS maximum-flow format.
    Dimacs,
    /// One edge a row.
    EdgeList,
}

/// The contents of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NetworkFile {
    /// The nodes with the file's names, and the edges in the file's order with their capacities.
    pub graph: DiGraph<String, Number>,
    /// What kind of file it was.
    pub format: Format,
    /// What the reader skipped or assumed, such as a header row, for showing to the user.
    pub notes: Vec<String>,
    pub(super) source: Option<NodeIndex>,
    pub(super) sink: Option<NodeIndex>,
    /// The problem line, or the first row.
    pub(super) first_line: usize,
}

impl NetworkFile {
    /// The source that a DIMACS file names, or an [`Error::Parse`] if the file names none.
    pub fn source(&self) -> Result<NodeIndex, Error> {
        self.source.ok_or_else(|| self.missing("source", 's'))
    }

    /// The sink that a DIMACS file names, or an [`Error::Parse`] if the file names none.
    pub fn sink(&self) -> Result<NodeIndex, Error> {
        self.sink.ok_or_else(|| self.missing("sink", 't'))
    }

    /// The node called `name`, or an [`Error::UnknownNode`] with the nearest names. Takes O(n).
    pub fn node(&self, name: &str) -> Result<NodeIndex, Error> {
        let name = &*canonical(name);
        self.graph.node_indices().find(|&node| self.graph[node] == name).ok_or_else(|| {
            let wanted = name.to_lowercase();
            let distance = |known: &String| strsim::osa_distance(&known.to_lowercase(), &wanted);
            let mut ranked: Vec<_> =
                self.graph.node_weights().map(|known| (distance(known), known)).collect();
            ranked.sort_unstable();
            let nearest = ranked.into_iter().take(3).map(|(_, known)| known.clone()).collect();
            Error::UnknownNode { name: name.to_owned(), nearest }
        })
    }

    fn missing(&self, terminal: &str, letter: char) -> Error {
        let cause = match self.format {
            Format::Dimacs => {
                format!("the {terminal} is missing: no line `n ID {letter}` follows the problem line")
            }
            Format::EdgeList => format!("the {terminal} is missing: an edge list does not name one"),
        };
        fault(self.first_line, cause)
    }
}
