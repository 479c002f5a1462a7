//! Matrix Market coordinate files. The entry in row i and column j is an edge from i to j.

use super::numbered::Numbered;
use super::text::{Line, PREVIEW, content, lines};
use super::{Format, NetworkFile, Reader, bipartite, excerpt, fault};
use crate::error::Error;

/// The line `%%MatrixMarket ...`. Some collections write it with one `%`.
pub(super) fn banner(text: &str) -> Option<Line<'_>> {
    lines(text).take(PREVIEW).find(|line| {
        let mut words = line.words().skip_while(|word| word != "matrixmarket").skip(1);
        line.text.contains('%')
            && line.words().take(2).any(|word| word == "matrixmarket")
            && words.next().is_some_and(|word| word == "matrix" || word == "vector")
    })
}

pub(super) fn parse(text: &str, reader: &Reader, notes: Vec<String>) -> Result<NetworkFile, Error> {
    let top = banner(text).expect("the banner is what told the format");
    let refuse = |cause: &str| Err(fault(top.number, format!("this Matrix Market file {cause}")));
    let words: Vec<String> = top.words().take(5).collect();
    let (field, symmetry) = match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [_, "matrix", "coordinate", field, symmetry] => (field, symmetry),
        [_, "matrix", "array", ..] => return refuse("is a dense matrix; only coordinate files are read"),
        _ => return refuse("does not start with `%%MatrixMarket matrix coordinate FIELD SYMMETRY`"),
    };
    let (width, syntax) = match field {
        "pattern" => (2, "ROW COLUMN"),
        "integer" | "real" | "double" | "complex" => (3, "ROW COLUMN VALUE"),
        _ => return refuse(&format!("has the unknown field {}", excerpt(field))),
    };
    if !["general", "symmetric", "skew-symmetric", "hermitian"].contains(&symmetry) {
        return refuse(&format!("has the unknown symmetry {}", excerpt(symmetry)));
    } else if !reader.unit && (field == "complex" || symmetry == "skew-symmetric") {
        return refuse(
            "has complex or negative entries, which are no capacities; `Reader::unit` ignores them",
        );
    }

    let is_quoted_comment = |line: &Line<'_>| line.text.starts_with("\"%");
    let mut rows = content(text).filter(|line| line.number > top.number && !is_quoted_comment(line));
    let sizes = rows.next().ok_or_else(|| fault(top.number, "the line `ROWS COLUMNS ENTRIES` is missing"))?;
    let mut fields = Vec::new();
    sizes.split(&mut fields);
    let [row_count, column_count, entries] = fields[..] else {
        return Err(sizes.quoted_after("expected `ROWS COLUMNS ENTRIES`, but found"));
    };
    let mut network = Numbered::new(sizes.number, [row_count, entries], symmetry != "general", reader)?;
    if column_count.parse() != Ok(network.node_count) {
        return Err(bipartite(sizes.number, "the matrix is not square"));
    }
    network.edges.capacities.marks.is_ungrouped = field != "integer";
    for line in rows {
        line.split(&mut fields);
        if fields.len() < 2 || !reader.unit && fields.len() != width {
            return Err(line.quoted_after(&format!("by the banner an entry is `{syntax}`, but this is")));
        }
        network.add_edge(line, &fields, if fields.len() == 3 { fields[2] } else { "1" })?;
    }
    network.finish(Format::MatrixMarket, notes)
}
