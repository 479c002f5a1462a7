//! A table of supplies and demands.

use std::collections::{HashMap, HashSet};

use super::table::{Row, Table};
use crate::error::Error;
use crate::io::columns::find;
use crate::io::names::{key, unguarded};
use crate::io::number::Numbers;
use crate::io::{NetworkFile, Reader, SignedNumber, Supply, fault};

/// The columns of the node, the supply and the demand, if `row` names the first and one of the others, and none twice.
fn columns(row: &Row) -> Option<[Option<usize>; 3]> {
    let found = ["node", "supply", "demand"].map(|name| find(name, &row.cells));
    let is_header =
        found.iter().all(|each| each.len() < 2) && found[0].len() == 1 && found.concat().len() > 1;
    is_header.then(|| found.map(|each| each.first().copied()))
}

pub(in crate::io) fn parse_supplies(
    text: &str,
    reader: &Reader,
    file: &NetworkFile,
) -> Result<Vec<Supply>, Error> {
    let table = Table::new(text, reader.comments, &|row| columns(row).is_some())?;
    let mut rows = table.rows();
    let header = rows.by_ref().flatten().find_map(|row| Some((columns(&row)?, row.cells.len())));
    let ([node, supply, demand], width) =
        header.ok_or_else(|| fault(1, "no header has the columns `node` and `supply` or `demand`"))?;
    let graph = &file.whole().graph;
    let nodes: HashMap<_, _> =
        graph.node_indices().map(|node| (key(&graph[node], file.merges_names), node)).collect();
    let mut numbers = Numbers::new("amount", reader.thousands, Some(table.separator));
    let (mut seen, mut supplies) = (HashSet::new(), Vec::new());
    for row in rows {
        let row = row?;
        let name = unguarded(node.and_then(|column| row.cells.get(column)).map_or("", String::as_str));
        let node =
            nodes.get(&key(&name, file.merges_names)).map_or_else(|| file.node(&name), |&node| Ok(node))?;
        let cell = |column: Option<usize>| {
            column.map(|column| row.cell(column)).filter(|cell| !cell.is_empty()).unwrap_or("0")
        };
        let amount = match (numbers.signed(cell(supply), row.line)?, numbers.signed(cell(demand), row.line)?)
        {
            _ if !seen.insert(node) => return Err(row.fault("repeats a node")),
            _ if row.cells.len() > width => return Err(row.fault("is wider than the header")),
            (SignedNumber::Integer(given), SignedNumber::Integer(taken)) => SignedNumber::Integer(
                given.checked_sub(taken).ok_or_else(|| row.fault("has too large an amount"))?,
            ),
            (given, taken) => SignedNumber::Real(given.to_f64() - taken.to_f64()),
        };
        supplies.push(Supply { node, amount });
    }
    numbers.finish().map(|()| supplies)
}
