//! Which columns hold the ends and the capacity, by the names in a header.

use super::table::Row;
use crate::error::Error;
use crate::io::digits::looks_numeric;
use crate::io::names::folded;
use crate::io::text::PREVIEW;
use crate::io::{CostColumn, fault};

/// The columns that are read, from 0.
#[derive(Clone, Copy)]
pub(super) struct Positions {
    pub ends: [usize; 2],
    pub capacity: Option<usize>,
}

impl Positions {
    pub const USUAL: Self = Self { ends: [0, 1], capacity: Some(2) };

    pub fn all(self) -> impl Iterator<Item = usize> {
        self.ends.into_iter().chain(self.capacity)
    }
}

/// What a column holds. The earlier, the better it serves as a capacity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ColumnRole {
    Capacity,
    Weight,
    Amount,
    Unknown,
    /// A quantity that makes an edge worse. Like the lengths of `p sp`, it is read only on request.
    Cost,
    /// It says when or where, or what kind of edge this is.
    Context,
    /// It names an edge, or a node.
    Label,
}

const WORDS: [(ColumnRole, &[&str]); 9] = [
    (ColumnRole::Capacity, &["capacity", "cap", "capacities", "kapazität", "capacité", "capacidad"]),
    (ColumnRole::Weight, &["weight", "weights", "gewicht", "poids", "peso"]),
    (
        ColumnRole::Amount,
        &["value", "amount", "count", "freq", "bandwidth", "throughput", "volume", "flow", "strength", "w"],
    ),
    (
        ColumnRole::Cost,
        &[
            "length", "len", "distance", "dist", "cost", "price", "duration", "latency", "delay", "km",
            "miles", "minutes", "sign",
        ],
    ),
    (ColumnRole::Context, &["type", "kind", "class", "category", "layer", "directed", "color", "colour"]),
    (ColumnRole::Context, &["lat", "lon", "latitude", "longitude", "geometry"]),
    (ColumnRole::Context, &["time", "timestamp", "timeset", "ts", "t", "unixts", "unixtime", "epoch"]),
    (ColumnRole::Context, &["date", "datetime", "year", "created"]),
    (ColumnRole::Label, &["id", "index", "key", "label", "name", "unnamed"]),
];

/// Beside `capacity`, these name something else.
const NOT_THE_LIMIT: [&str; 6] = ["used", "utilization", "utilisation", "factor", "min", "lower"];

/// A column's role, and then whether its name says more than that, as `winter_capacity` does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    role: ColumnRole,
    is_qualified: bool,
}

fn fit(name: &str) -> Fit {
    // A unit may follow in brackets.
    let words = words(name.split(['(', '[']).next().unwrap_or(name));
    let mut roles = WORDS
        .iter()
        .filter(|(_, known)| words.iter().any(|word| known.contains(&&**word)))
        .map(|&(role, _)| role);
    let role = match (roles.next(), roles.next()) {
        (Some(ColumnRole::Capacity), _) if words.iter().any(|word| NOT_THE_LIMIT.contains(&&**word)) => {
            ColumnRole::Cost
        }
        (None, _) if name.is_empty() => ColumnRole::Label,
        // A column of just this name holds the number of a bus or rail line.
        (None, _) if words == ["line"] || words == ["route"] => ColumnRole::Context,
        (None, _) => ColumnRole::Unknown,
        // `capacity_per_year` is a capacity, but `free_flow_time` and `capacity_cost` are none.
        (Some(ColumnRole::Capacity), Some(ColumnRole::Context)) => ColumnRole::Capacity,
        (Some(_), Some(second)) if second >= ColumnRole::Cost => second,
        (Some(first), _) => first,
    };
    Fit { role, is_qualified: words.len() > 1 }
}

/// The words of `max_capacity` or `maxCapacity`, in lower case.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for letter in name.chars() {
        if follows_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        follows_lower = letter.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// The column that `header` calls for as the capacity, above `rows`.
pub(super) fn capacity_column(
    header: &Row,
    ends: [usize; 2],
    cost: Option<usize>,
    rows: &[Row],
) -> Result<Option<usize>, Error> {
    let others = header.cells().map(fit).zip(0..).filter(|&(_, at)| !ends.contains(&at) && cost != Some(at));
    let mut numeric: Vec<_> = others
        .filter(|&(fit, at)| {
            fit.role <= ColumnRole::Weight || fit.role < ColumnRole::Label && has_numbers(rows, at)
        })
        .collect();
    numeric.sort_by_key(|&(fit, _)| fit);
    let Some((&(best, column), rest)) =
        numeric.split_first().filter(|(best, _)| best.0.role < ColumnRole::Context)
    else {
        return Ok(None);
    };
    let name_of = |column: usize| words(header.cell(column));
    let is_rival = |&(fit, at): &(Fit, usize)| match best.role {
        _ if fit == best => true,
        ColumnRole::Capacity => false,
        // A flow is often listed beside its limit, under any name.
        _ if fit.role == ColumnRole::Unknown => name_of(column) == ["flow"] || name_of(at) == ["limit"],
        _ => fit.role <= ColumnRole::Amount && name_of(at).contains(&"max".to_owned()),
    };
    let is_plural = |word: &String| word.strip_suffix('s').is_some_and(|stem| !stem.ends_with(['s', 'u']));
    let is_certain = match best.role {
        ColumnRole::Capacity | ColumnRole::Weight | ColumnRole::Amount => !rest.iter().any(is_rival),
        // Beside other numbers, an unknown name must head the third column and be a plural, as `seats` is.
        ColumnRole::Unknown => {
            let is_count = column == 2 && name_of(column).last().is_some_and(is_plural);
            ends[0].max(ends[1]) == 1
                && rest.iter().all(|&(fit, _)| is_count && fit.role != ColumnRole::Unknown)
        }
        _ => false,
    };
    let unclear =
        "a capacity beyond doubt; `Reader::columns` takes FROM,TO,CAPACITY, and `Reader::unit` does without";
    if is_certain { Ok(Some(column)) } else { Err(header.unclear(unclear)) }
}

/// `5 MW` is a number that needs mending, but `#AA1100` is none.
fn has_numbers(rows: &[Row], column: usize) -> bool {
    let is_number = |word: &str| {
        let bare = word.trim_start_matches(|letter: char| !letter.is_alphanumeric() && letter != '#');
        looks_numeric(word) || bare.starts_with(|letter: char| letter.is_ascii_digit())
    };
    rows.iter().any(|row| row.cell(column).split(' ').any(is_number))
}

/// The column that is `given`. By default it is the one named `cost`, or the only length, price or the like. Without a
/// header it is the fourth.
pub(super) fn cost_column(given: &CostColumn, header: Option<&Row>, rows: &[Row]) -> Result<usize, Error> {
    let Some(header) = header else {
        let found = if given.is_given() {
            given.find(std::iter::empty())
        } else {
            (rows[0].width() == 4).then_some(3)
        };
        let cause = "without a header, the columns are FROM TO CAPACITY COST; `Reader::costs` takes another column's number";
        return found.ok_or_else(|| fault(rows[0].line, cause));
    };
    let only = |is_wanted: &dyn Fn(&str) -> bool| {
        let mut found = (0..header.width()).filter(|&at| is_wanted(header.cell(at)) && has_numbers(rows, at));
        found.next().xor(found.next())
    };
    // networkx calls a cost `weight`.
    let has_capacity = header.cells().any(|name| fit(name).role == ColumnRole::Capacity);
    let is_cost = |name: &str| match fit(name).role {
        ColumnRole::Cost => !words(name).iter().any(|word| NOT_THE_LIMIT.contains(&&**word)),
        role => has_capacity && role == ColumnRole::Weight,
    };
    if given.is_given() {
        return given
            .find(header.cells())
            .ok_or_else(|| header.unclear(&format!("the costs' column {given:?}")));
    }
    let unclear = "the costs beyond doubt; `Reader::costs` takes their column's name or number";
    only(&|name| words(name) == ["cost"]).or(only(&is_cost)).ok_or_else(|| header.unclear(unclear))
}

/// The column that gives each row an opposite edge, as pgRouting's `reverse_capacity` does.
pub(super) fn reverse_column(header: &Row, capacity: usize) -> Option<usize> {
    let own = words(header.cell(capacity)).concat();
    header
        .cells()
        .position(|name| words(name).concat().replace("reverse", "") == own && words(name).concat() != own)
}

/// Whether nothing speaks against the first two columns, in a header that does not name the ends.
pub(super) fn starts_with_the_ends(header: &Row, rows: &[Row]) -> bool {
    let roles: Vec<ColumnRole> = header.cells().take(PREVIEW).map(|name| fit(name).role).collect();
    let has_direction = DirectionColumn::find(header).is_some_and(|direction| direction.column < 2);
    let are_rivals =
        |at: usize| roles[at - 1..=at] == [ColumnRole::Unknown; 2] && may_be_ends(rows, [at - 1, at]);
    match (&roles[..], roles.iter().position(|&role| role <= ColumnRole::Weight)) {
        _ if has_direction || roles.starts_with(&[ColumnRole::Context; 2]) => false,
        (_, Some(capacity)) => {
            capacity >= 2 && roles[2..capacity].iter().all(|&role| role >= ColumnRole::Cost)
        }
        // As in `id,a,b` and `time,i,j`.
        (&[first, second, third, ..], _) if first >= ColumnRole::Context && third != ColumnRole::Amount => {
            [first, second] == [ColumnRole::Label; 2]
                && !["", "id"].contains(&&*header.cell(0).to_lowercase())
        }
        _ => !(if may_be_ends(rows, [0, 1]) { 3 } else { 2 }..roles.len()).any(are_rivals),
    }
}

/// Whether two columns have a value in common, but seldom in one row.
pub(super) fn may_be_ends(rows: &[Row], [one, other]: [usize; 2]) -> bool {
    let loops = rows.iter().filter(|row| row.cell(one) == row.cell(other)).count();
    4 * loops <= rows.len()
        && rows.iter().any(|row| rows.iter().any(|next| row.cell(one) == next.cell(other)))
}

/// Whether a column of this name could hold nodes, as `from_bus` could, and `from_date` could not.
pub(super) fn may_name_an_end(name: &str) -> bool {
    matches!(fit(name).role, ColumnRole::Unknown | ColumnRole::Label)
}

/// Whether the name of a capacity column leaves no doubt about it.
pub(super) fn names_a_capacity(name: &str) -> bool {
    fit(name).role <= ColumnRole::Weight
}

/// A column in which each row says whether it is directed, as Gephi's `Type` does.
#[derive(Clone, Copy)]
pub(super) struct DirectionColumn {
    column: usize,
    undirected: &'static [&'static str],
    directed: &'static [&'static str],
    /// Street maps list a two-way street in both directions.
    pub is_listed_both_ways: bool,
    /// A `type` may as well be a class of road.
    is_vague: bool,
}

const YES: &[&str] = &["true", "yes", "y", "1"];
const NO: &[&str] = &["false", "no", "n", "0"];

impl DirectionColumn {
    pub fn find(header: &Row) -> Option<Self> {
        let columns = header.cells().enumerate().filter_map(|(column, name)| {
            let name = words(name).concat();
            let (undirected, directed) = match &*name {
                "type" | "direction" => (&["undirected", "mutual", "both"][..], &["directed"][..]),
                "directed" | "oneway" => (NO, YES),
                "undirected" | "bidirectional" | "twoway" => (YES, NO),
                _ => return None,
            };
            let (is_listed_both_ways, is_vague) = (name == "oneway", name == "type");
            Some(Self { column, undirected, directed, is_listed_both_ways, is_vague })
        });
        columns.min_by_key(|found| found.is_vague)
    }

    /// `None` if `row` says something else, as a `type` may.
    pub fn says_undirected(self, row: &Row) -> Option<bool> {
        let cell = folded(row.cell(self.column));
        let is_among =
            |words: &[&str]| words.iter().any(|word| cell.trim_end_matches('.').eq_ignore_ascii_case(word));
        (is_among(self.undirected) || is_among(self.directed)).then(|| is_among(self.undirected))
    }
}
