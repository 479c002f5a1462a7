//! The roles of columns, and their usual names.

use std::str::FromStr;

use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Source,
    Target,
    Capacity,
    Lower,
    Cost,
    Direction,
}

impl Role {
    pub const ALL: [Self; 6] =
        [Self::Source, Self::Target, Self::Capacity, Self::Lower, Self::Cost, Self::Direction];

    /// Its usual names, as [`plain`] gives them. The first is what options and errors call it.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Source => {
                &["source", "src", "from", "tail", "origin", "u", "node1", "startnode", "sender", "winner"]
            }
            Self::Target => &[
                "target",
                "dst",
                "dest",
                "destination",
                "to",
                "head",
                "sink",
                "v",
                "node2",
                "endnode",
                "receiver",
                "loser",
            ],
            Self::Capacity => &["capacity", "cap", "maxcapacity", "maxflow", "upper", "upperbound"],
            Self::Lower => &["lower", "lowerbound", "mincapacity", "minflow"],
            Self::Cost => &["cost", "unitcost"],
            Self::Direction => &["direction", "directed", "undirected", "bidirectional", "oneway", "twoway"],
        }
    }

    /// Whether the plain `name`, though not a usual one, suggests this role. Such a column must not go unread.
    pub fn is_suggested_by(self, name: &str) -> bool {
        match self {
            Self::Source | Self::Target => false,
            Self::Capacity => name.contains("cap"),
            Self::Lower => ["min", "low", "lb"].iter().any(|start| name.starts_with(start)),
            Self::Cost => name.contains("cost"),
            Self::Direction => self.names()[1..].iter().any(|usual| name.ends_with(usual)),
        }
    }

    /// Whether `name` is a usual one, perhaps with `node` or `id` after it.
    pub fn fits(self, name: &str) -> bool {
        let name = plain(name);
        let is_usual = |usual: &&str| match name.strip_prefix(usual) {
            Some("id" | "node" | "nodeid") => usual.len() > 1 && matches!(self, Self::Source | Self::Target),
            rest => rest == Some(""),
        };
        self.names().iter().any(is_usual)
    }
}

/// The letters and digits of a column's name, in lower case, and without a unit in brackets.
pub(super) fn plain(name: &str) -> String {
    let letters = name.chars().take_while(|letter| !matches!(letter, '(' | '['));
    letters.filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The positions that a user may mean by `column`: its number from 1, or its name in the `header`.
pub(super) fn find(column: &str, header: &[String]) -> Vec<usize> {
    let by =
        |key: fn(&str) -> String| (0..header.len()).filter(|&at| key(&header[at]) == key(column)).collect();
    let exact: Vec<usize> =
        column.parse().map_or_else(|_| by(str::to_lowercase), |number: usize| vec![number - 1]);
    if exact.is_empty() { by(plain) } else { exact }
}

fn is_column(text: &str) -> bool {
    !text.is_empty() && !text.parse::<i128>().is_ok_and(|number| number < 1)
}

/// The columns of an edge list that hold the source, the target and perhaps the capacity.
///
/// It prints and parses as `3,5` or `3,5,6`, counted from 1, or with names from the header, as `bus0,bus1,s_nom`.
/// `lower=`, `cost=` and `direction=` may follow, each with a column. An empty `lower=` or `direction=` leaves that role out.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
#[display("{}", _0.join(","))]
pub struct Columns(Vec<String>);

impl Columns {
    /// Takes different column numbers, counted from 1; others are an [`Error::InvalidArgument`].
    pub fn new(source: usize, target: usize, capacity: Option<usize>) -> Result<Self, Error> {
        format!("{source},{target}{}", capacity.map_or(String::new(), |column| format!(",{column}"))).parse()
    }

    /// What it says of `role`, if anything. Empty means that there is no such column.
    pub(super) fn of(&self, role: Role) -> Option<&str> {
        let tagged = self.0.iter().find_map(|part| part.strip_prefix(role.names()[0])?.strip_prefix('='));
        let mut leading = self.0.iter().map(String::as_str).filter(|part| !part.contains('='));
        tagged.or_else(|| {
            (role as usize <= Role::Capacity as usize).then(|| leading.nth(role as usize).unwrap_or(""))
        })
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let columns = Self(text.split(',').map(|part| part.trim().to_owned()).collect());
        let given = Role::ALL.map(|role| columns.of(role));
        let is_new = |at: usize| given[at].is_some_and(is_column) && !given[..at].contains(&given[at]);
        // Each part has to be used: as a column, or to leave a role out.
        let used = (0..given.len())
            .filter(|&at| is_new(at) || at > Role::Capacity as usize && given[at] == Some(""))
            .count();
        let expected =
            "two or three different names or numbers from 1, such as 3,5 or from,to,weight,lower=min";
        let is_valid = is_new(0) && is_new(1) && used == columns.0.len();
        is_valid.then_some(columns).ok_or_else(|| Error::invalid("columns", text, expected))
    }
}

/// Which column of an edge list or a TNTP file holds the costs: a name, or a number counted from 1. The default is the
/// file's usual column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CostColumn(pub(super) Option<String>);

impl FromStr for CostColumn {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let column = is_column(text.trim()).then(|| Self(Some(text.trim().into())));
        column.ok_or_else(|| Error::invalid("cost column", text, "a name, or a number from 1"))
    }
}
