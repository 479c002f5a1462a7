//! Formats that are not read. They are refused by name, since some would pass for an edge list.

use super::fault;
use super::lines::{PREVIEW, lines};
use crate::error::Error;

/// How each starts, in lower case and with single spaces.
const OPENINGS: [(&str, &[&str]); 7] = [
    ("a Pajek file", &["*vertices", "*network", "*arcs", "*edges"]),
    ("XML, such as GraphML, GEXF or a web page", &["<?xml", "<!", "<graphml", "<gexf", "<html"]),
    ("GML", &["graph [", "graph[", "creator \""]),
    ("Graphviz's DOT", &["digraph ", "digraph{", "graph {", "graph g {", "strict graph", "strict digraph"]),
    ("JSON", &["{\"", "{ \"", "[{", "[ {", "[[", "[ ["]),
    ("GDF, DL, LEMON's or LEDA's format", &["nodedef>", "dl n", "@nodes", "leda.graph"]),
    ("SteinLib's format", &["33d32945"]),
];

pub(super) fn refuse(text: &str) -> Result<(), Error> {
    let rows: Vec<Vec<&str>> =
        lines(text).take(PREVIEW).map(|line| line.text.split_whitespace().take(3).collect()).collect();
    let statements = super::lines::content(text).filter(|line| !line.text.starts_with("//")).take(2);
    let opening = statements
        .flat_map(|line| line.text.split_whitespace().take(3))
        .collect::<Vec<_>>()
        .join(" ")
        .to_lowercase();
    let heads_neighbours =
        |row: &Vec<&str>| matches!(row[..], ["#", node] if rows.iter().any(|row| row.first() == Some(&node)));
    let labelled = (1..)
        .zip(&rows)
        .take_while(|(id, row)| row.len() > 1 && row[0] == id.to_string() && row[1].parse::<u32>().is_err());
    let format =
        match OPENINGS.iter().find(|(_, starts)| starts.iter().any(|start| opening.starts_with(start))) {
            Some((format, _)) => format,
            None if rows.iter().all(|row| row.len() <= 2)
                && text.starts_with("# ")
                && rows.iter().any(heads_neighbours) =>
            {
                "an LGL adjacency list"
            }
            None if rows.get(labelled.count().max(1)).is_some_and(|row| row[..] == ["#"])
                && text.starts_with('1') =>
            {
                "the Trivial Graph Format (TGF)"
            }
            None => return Ok(()),
        };
    Err(fault(1, format!("this is {format}, which is not read; convert it to an edge list")))
}
