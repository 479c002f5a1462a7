//! Formats that are not read. They are refused by name, since most would pass for an edge list.

use std::collections::HashSet;

use super::edges::pair_fingerprint;
use super::text::{Line, PREVIEW, content, lines};
use super::{Reader, fault};
use crate::error::Error;
use crate::graph::Ends;

fn refusal(line: usize, format: &str) -> Error {
    fault(line, format!("this is {format}, which is not read; convert it to an edge list"))
}

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    let packing = match bytes {
        [b'P', b'K', 3, 4, ..] => "a zip archive or a spreadsheet",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "a spreadsheet",
        [b'B', b'Z', b'h', _, 0x31, 0x41, 0x59, ..] => "packed with bzip2",
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "packed with xz",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "packed with zstd",
        _ if bytes.contains(&0) && bytes.get(257..262) == Some(b"ustar") => "a tar archive",
        _ => return Ok(()),
    };
    Err(fault(1, format!("this is {packing}; unpack it, or export it as text")))
}

pub(super) fn refuse_text(text: &str, reader: &Reader) -> Result<(), Error> {
    let is_remark =
        |line: &Line<'_>| ["//", "/*"].iter().any(|mark| line.text.trim_start().starts_with(mark));
    let preview: Vec<Line<'_>> = content(text).filter(|line| !is_remark(line)).take(PREVIEW).collect();
    let Some(first) = preview.first() else { return Ok(()) };
    let openings: Vec<String> = preview.iter().map(opening).collect();
    match by_keywords(&openings) {
        Some(format) => Err(refusal(first.number, format)),
        None if is_trivial_graph_format(text) => Err(refusal(first.number, "the Trivial Graph Format (TGF)")),
        None if is_lgl(text) => Err(refusal(first.number, "an LGL adjacency list")),
        None if is_metis(text, reader) == Some(true) => Err(refusal(first.number, "a METIS adjacency list")),
        None => Ok(()),
    }
}

/// The start of a line, in lower case and with single spaces.
fn opening(line: &Line<'_>) -> String {
    let words = line.text.split_whitespace().take(8);
    words.map(|word| word.chars().take(40).collect::<String>()).collect::<Vec<_>>().join(" ").to_lowercase()
}

/// A word that could be a node's name counts only with the syntax that follows it.
fn by_keywords(lines: &[String]) -> Option<&'static str> {
    let first = |starts: &[&str]| starts.iter().any(|start| lines[0].starts_with(start));
    let any = |starts: &[&str]| lines.iter().any(|line| starts.iter().any(|start| line.starts_with(start)));
    let top = lines[..lines.len().min(5)].join(" ");
    let is_xml = first(&["<?xml", "<!", "<graphml", "<gexf", "<html"]);
    let opens_dot = lines[0].ends_with('{')
        || lines[0].contains(" { ")
        || lines[0].contains("graph{")
        || lines.get(1).is_some_and(|line| line == "{");
    Some(match () {
        () if any(&["*vertices "]) || first(&["*vertices", "*network", "*arcs", "*edges"]) => "a Pajek file",
        () if is_xml && lines.iter().any(|line| line.contains("<graphml")) => "GraphML",
        () if is_xml && lines.iter().any(|line| line.contains("<gexf")) => "GEXF",
        () if is_xml => "XML or HTML, such as GraphML or a web page",
        () if first(&["graph", "creator ", "version "])
            && (top.contains("graph [") || top.contains("graph["))
            && !opens_dot =>
        {
            "GML"
        }
        () if first(&["graph", "digraph", "strict "]) && opens_dot => "Graphviz's DOT",
        () if first(&["{\"", "{ \"", "[{", "[ {", "[[", "[ ["]) || ["{", "["].contains(&&*lines[0]) => "JSON",
        () if first(&["nodedef>"]) => "GDF",
        () if first(&["dl n=", "dl n =", "dl nr"]) || lines[0] == "dl" => "UCINET's DL format",
        () if lines[0] == "@nodes" => "LEMON's graph format",
        () if first(&["leda.graph"]) => "LEDA's graph format",
        () if first(&["33d32945"]) => "SteinLib's format",
        () if any(&["edge_weight_type"]) => "TSPLIB's format",
        () => return None,
    })
}

/// Rows that number and label the nodes, a lone `#`, and edges between those numbers.
fn is_trivial_graph_format(text: &str) -> bool {
    let mut rows = lines(text).filter(|line| !line.is_blank()).map(|line| line.text.trim());
    let (mut ids, mut has_label) = (HashSet::new(), false);
    for row in rows.by_ref().take_while(|&row| row != "#").take(1 << 16) {
        let mut cells = row.split_whitespace();
        if !cells.next().is_some_and(|id| id.parse::<u64>().is_ok() && ids.insert(id)) {
            return false;
        }
        has_label |= cells.next().is_none_or(|label| label.parse::<u64>().is_err());
    }
    let mut edges = rows.take(PREVIEW).peekable();
    has_label
        && edges.peek().is_some()
        && edges.all(|row| row.split_whitespace().take(2).all(|id| ids.contains(id)))
}

/// A line `# NODE` above the neighbours of each node, one a line and perhaps with a weight.
fn is_lgl(text: &str) -> bool {
    let words = |line: Line<'_>| line.text.split_whitespace().take(3).map(str::to_owned).collect();
    let rows: Vec<Vec<String>> =
        lines(text).filter(|line| !line.is_blank()).take(16 * PREVIEW).map(words).collect();
    let is_heading = |row: &[String]| row.len() == 2 && row[0] == "#";
    let mut later_headings = rows.iter().skip(2).filter(|row| is_heading(row));
    rows.first().is_some_and(|row| is_heading(row))
        && rows.iter().all(|row| row.len() <= 2)
        && later_headings.any(|heading| rows.iter().any(|row| row[0] == heading[1]))
}

/// `NODES EDGES [FORMAT [WEIGHTS]]`, and then a line of neighbours for each node. Nothing marks the format, so the whole
/// file has to fit it.
fn is_metis(text: &str, reader: &Reader) -> Option<bool> {
    let mut rows = lines(text).filter(|line| !line.is_comment()).skip_while(Line::is_blank);
    let numbers = |line: Line<'_>| -> Option<Vec<u32>> {
        let fields = line.text.split([' ', '\t', ',', ';']).filter(|field| !field.is_empty());
        fields.map(|field| field.parse().ok()).collect()
    };
    let (nodes, edges, format, constraints) = match numbers(rows.next()?)?[..] {
        [nodes, edges] => (nodes, edges, 0, 0),
        [nodes, edges, format @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111)] => (nodes, edges, format, 1),
        [nodes, edges, format @ (10 | 11 | 110 | 111), constraints] => (nodes, edges, format, constraints),
        _ => return None,
    };
    // The digits of the format say whether there are node sizes, node weights and edge weights.
    let leading = (format / 100).checked_add(format / 10 % 10 * constraints)? as usize;
    let (mut listed, mut asymmetry, mut is_tabular) = (0, 0u64, true);
    for (node, line) in (1..).zip(rows) {
        let row = numbers(line)?;
        is_tabular &= row.is_empty() || row.len() == 2;
        for &neighbour in row.iter().skip(leading).step_by(1 + format as usize % 10) {
            if node > nodes || neighbour == node || !(1..=nodes).contains(&neighbour) {
                return None;
            }
            asymmetry = asymmetry.wrapping_add(pair_fingerprint(Ends { tail: node, head: neighbour }, 0));
            listed += 1;
        }
    }
    // Where every node has two neighbours, it also is an edge list below its counts.
    let is_edge_list = is_tabular && reader.skip_rows > 0;
    Some(listed > 0 && asymmetry == 0 && (listed == edges || listed / 2 == edges) && !is_edge_list)
}
