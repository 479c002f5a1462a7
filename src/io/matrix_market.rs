//! Matrix Market coordinate files. The entry in row i and column j is an edge from i to j.

use super::edges::Cells;
use super::lines::{Line, PREVIEW, content, lines};
use super::numbered::Numbered;
use super::{Format, NetworkFile, Reader, fault};
use crate::error::Error;

/// The line `%%MatrixMarket ...`. Some collections write it with one `%`.
pub(super) fn banner(text: &str) -> Option<Line<'_>> {
    lines(text)
        .take(PREVIEW)
        .find(|line| line.text.contains('%') && line.words().starts_with("matrixmarket "))
}

pub(super) fn parse(text: &str, reader: &Reader) -> Result<NetworkFile, Error> {
    let top = banner(text).expect("the banner is what told the format");
    let refuse = |cause: &str| Err(fault(top.number, format!("this Matrix Market file {cause}")));
    let words = top.words();
    let (field, symmetry) = match words.split(' ').collect::<Vec<_>>()[1..] {
        _ if reader.costs.is_some() => return refuse("has no costs"),
        ["matrix", "array", ..] => return refuse("is a dense matrix; only coordinate files are read"),
        [_, _, "complex", ..] | [_, _, _, "skew-symmetric", ..] if !reader.unit => {
            return refuse("has complex or negative entries; `Reader::unit` ignores them");
        }
        [
            "matrix",
            "coordinate",
            field,
            symmetry @ ("general" | "symmetric" | "skew-symmetric" | "hermitian"),
            ..,
        ] => (field, symmetry),
        _ => return refuse("does not start with `%%MatrixMarket matrix coordinate FIELD SYMMETRY`"),
    };
    let (mut rows, mut fields) = (content(text).filter(|line| line.number > top.number), Vec::new());
    let sizes = rows.next().unwrap_or(top);
    sizes.split(&mut fields);
    let mut network = match fields[..] {
        [nodes, columns, entries] if nodes == columns => {
            Numbered::new(Format::MatrixMarket, sizes, [nodes, entries], symmetry != "general", reader)?
        }
        [_, _, _] => return refuse("is not square, so it is bipartite: one id stands for two nodes"),
        _ => return Err(sizes.is_not("`ROWS COLUMNS ENTRIES`")),
    };
    for line in rows {
        line.split(&mut fields);
        let (ends, capacity) = match fields[..] {
            [row, column, ref rest @ ..] if reader.unit || field == "pattern" && rest.is_empty() => {
                ([row, column], "1")
            }
            [row, column, value] if field != "pattern" => ([row, column], value),
            _ => {
                return Err(line.is_not(if field == "pattern" {
                    "`ROW COLUMN`"
                } else {
                    "`ROW COLUMN VALUE`"
                }));
            }
        };
        network.add_edge(ends, Cells { capacity, ..Cells::default() }, line.number)?;
    }
    network.finish()
}
