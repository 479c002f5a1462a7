//! The edge lists whose format defines their columns, or their direction.

use std::collections::BTreeSet;

use super::header::Top;
use super::table::{Row, Table};
use crate::error::Error;
use crate::io::lines::{PREVIEW, lines};
use crate::io::{Reader, fault};

/// What the comments above the edges say.
#[derive(Default)]
pub(super) struct Preamble {
    pub is_konect: bool,
    /// By KONECT's word, or SNAP's.
    pub is_undirected: bool,
}

impl Preamble {
    pub fn of(text: &str) -> Result<Self, Error> {
        for line in lines(text).take(PREVIEW).take_while(|line| line.text.starts_with(['#', '%'])) {
            let refuse = |cause: &str| Err(fault(line.number, cause));
            match line.words().split(' ').collect::<Vec<_>>()[..] {
                ["undirected"] | ["undirected", "graph", ..] => {
                    return Ok(Self { is_konect: false, is_undirected: true });
                }
                _ if line.number > 1 || !line.text.starts_with('%') => {}
                ["bip"] | ["bip", _] => {
                    return refuse("the network is bipartite: one id stands for two nodes");
                }
                ["sym" | "asym", "dynamic"] => return refuse("a dynamic KONECT file is no one network"),
                ["sym"] | ["sym", _] => return Ok(Self { is_konect: true, is_undirected: true }),
                ["asym"] | ["asym", _] => return Ok(Self { is_konect: true, is_undirected: false }),
                _ => {}
            }
        }
        Ok(Self::default())
    }
}

/// How a row becomes one of a table with a header.
pub(super) enum Dialect {
    Plain,
    /// The ends, perhaps a multiplicity, and perhaps a time.
    Konect,
    /// The ends and a dictionary, as networkx writes it. Each key becomes a column.
    Dictionaries(Vec<String>),
}

impl Dialect {
    /// Gives `top` the header that the dialect implies.
    pub fn of(preamble: &Preamble, top: &mut Top, table: &Table<'_>, reader: &Reader) -> Self {
        let (dialect, names) = if top.first.cell(2).starts_with('{') && top.header.is_none() {
            let keys: BTreeSet<String> =
                table.rows().flatten().flat_map(|row| entries(&row)).map(|[key, _]| key).collect();
            let keys: Vec<String> = keys.into_iter().take(PREVIEW).collect();
            (Self::Dictionaries(keys.clone()), keys)
        } else if preamble.is_konect && top.header.is_none() && reader.columns.is_none() {
            (Self::Konect, vec!["weight".to_owned()])
        } else {
            return Self::Plain;
        };
        top.header = Some(Row { line: 1, cells: [vec!["source".into(), "target".into()], names].concat() });
        dialect
    }

    pub fn reshape(&self, mut row: Row) -> Row {
        match self {
            Self::Konect if row.cells.len() > 1 => row.cells.resize(3, "1".to_owned()),
            Self::Dictionaries(keys) => {
                let entries = entries(&row);
                let value = |key| entries.iter().find(|entry| &entry[0] == key).map_or("", |entry| &entry[1]);
                row.cells.resize(2, String::new());
                row.cells.extend(keys.iter().map(|key| value(key).to_owned()));
            }
            _ => {}
        }
        row
    }
}

/// The keys and values in `1 2 {'capacity': np.float64(5), 'weight': 3}`.
fn entries(row: &Row) -> Vec<[String; 2]> {
    let bare = |part: &str| {
        part.rsplit('(').next().unwrap_or(part).trim_matches(['{', '}', ')', '\'', '"', ' ']).into()
    };
    // A separator has split the dictionary, and may have taken its commas with it.
    let text = row.cells[row.cells.len().min(2)..].join(",").replace(":,", ":");
    text.split(',')
        .filter_map(|entry| entry.split_once(':'))
        .map(|(key, value)| [key, value].map(bare))
        .collect()
}
