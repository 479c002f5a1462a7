//! Matrix Market coordinate files. The entry in row i and column j is an edge from i to j.

use super::edges::Listed;
use super::number::CapacityParser;
use super::numbered::Numbered;
use super::text::{Line, PREVIEW, content, lines};
use super::{Format, NetworkFile, Number, Reader, bipartite, excerpt, fault};
use crate::error::Error;
use crate::graph::Ends;

/// The line `%%MatrixMarket ...`. Some collections write it with one `%`.
pub(super) fn banner(text: &str) -> Option<Line<'_>> {
    lines(text).take(PREVIEW).find(|line| {
        let mut words = line.words().skip_while(|word| word != "matrixmarket").skip(1);
        line.text.contains('%')
            && line.words().take(2).any(|word| word == "matrixmarket")
            && words.next().is_some_and(|word| word == "matrix" || word == "vector")
    })
}

struct Banner {
    /// How many numbers follow the row and the column of an entry.
    values: usize,
    /// Whether one entry stands for its mirror image too.
    is_symmetric: bool,
}

impl Banner {
    fn new(line: Line<'_>, unit: bool) -> Result<Self, Error> {
        let refuse = |cause: &str| Err(fault(line.number, format!("this Matrix Market file {cause}")));
        let words: Vec<String> = line.words().take(5).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let (field, symmetry) = match words[..] {
            [_, "matrix", "coordinate", field, symmetry] => (field, symmetry),
            [_, "matrix", "array", ..] => return refuse("is a dense matrix; only coordinate files are read"),
            _ => return refuse("does not start with `%%MatrixMarket matrix coordinate FIELD SYMMETRY`"),
        };
        let values = match field {
            "pattern" => 0,
            "integer" | "real" | "double" => 1,
            "complex" => 2,
            _ => return refuse(&format!("has the unknown field {}", excerpt(field))),
        };
        if !["general", "symmetric", "skew-symmetric", "hermitian"].contains(&symmetry) {
            return refuse(&format!("has the unknown symmetry {}", excerpt(symmetry)));
        }
        if !unit && (field == "complex" || symmetry == "skew-symmetric") {
            return refuse(
                "has complex or negative entries, which are no capacities; `Reader::unit` ignores them",
            );
        }
        Ok(Self { values, is_symmetric: symmetry != "general" })
    }
}

pub(super) fn parse(text: &str, reader: &Reader, mut notes: Vec<String>) -> Result<NetworkFile, Error> {
    let top = banner(text).expect("the banner is what told the format");
    let banner = Banner::new(top, reader.unit)?;
    let is_quoted_comment = |line: &Line<'_>| line.text.starts_with("\"%");
    let mut rows = content(text).filter(|line| line.number > top.number && !is_quoted_comment(line));
    let sizes = rows.next().ok_or_else(|| fault(top.number, "the line `ROWS COLUMNS ENTRIES` is missing"))?;
    let mut network = sized(sizes, reader)?;
    network.edges.forbids_repeats = banner.is_symmetric;

    let (mut fields, mut capacities) = (Vec::new(), CapacityParser::new(reader.thousands));
    for line in rows {
        line.split(&mut fields);
        if fields.len() < 2 || !reader.unit && fields.len() != 2 + banner.values {
            let syntax = if banner.values == 0 { "ROW COLUMN" } else { "ROW COLUMN VALUE" };
            return Err(line.quoted_after(&format!("by the banner an entry is `{syntax}`, but this is")));
        }
        network.expect_edge(line.number)?;
        let ends =
            Ends { tail: network.id(line.number, fields[0])?, head: network.id(line.number, fields[1])? };
        let capacity = match fields.get(2) {
            Some(value) if !reader.unit => capacities.parse(value, line.number, || line.has_semicolons())?,
            _ => Number::Integer(1),
        };
        network.edges.push(Listed {
            ends,
            capacity,
            is_undirected: reader.undirected || banner.is_symmetric,
        })?;
    }
    capacities.finish(&mut notes)?;
    network.finish(Format::MatrixMarket, notes)
}

fn sized(line: Line<'_>, reader: &Reader) -> Result<Numbered, Error> {
    let mut fields = Vec::new();
    line.split(&mut fields);
    let [rows, columns, entries] = fields[..] else {
        return Err(line.quoted_after("expected `ROWS COLUMNS ENTRIES`, but found"));
    };
    let network = Numbered::new(line.number, rows, entries, reader)?;
    if columns.parse() != Ok(network.node_count) {
        return Err(bipartite(line.number, "the matrix is not square"));
    }
    Ok(network)
}
