//! Gives each role its column. Nothing but an option, a usual name or the place in a narrow table does that.

use std::cell::LazyCell;

use super::header::Top;
use super::table::Row;
use crate::error::Error;
use crate::io::Reader;
use crate::io::columns::{Role, find, plain};

/// These are capacities only if no other column has numbers.
const COUNTS: [&str; 6] = ["flow", "count", "n", "value", "amount", "frequency"];

/// By role.
pub(super) type Positions = [Option<usize>; Role::ALL.len()];

/// What `reader` says of `role`, if anything. Empty means that it is not read.
fn given(role: Role, reader: &Reader) -> Option<&str> {
    let in_columns = reader.columns.as_ref().and_then(|columns| columns.of(role));
    match (role, &reader.costs) {
        (Role::Cost, Some(costs)) => costs.0.as_deref().or(in_columns.filter(|column| !column.is_empty())),
        (Role::Cost, None) => Some(""),
        (Role::Capacity, _) if reader.unit => Some(""),
        (Role::Lower, None) if reader.columns.is_some() => Some(""),
        _ => in_columns,
    }
}

pub(super) fn assign(
    top: &Top,
    rows: impl Iterator<Item = Row>,
    reader: &Reader,
) -> Result<Positions, Error> {
    let shown = top.header.as_ref().unwrap_or(&top.first);
    let has_numbers = LazyCell::new(|| columns_with_numbers(shown.cells.len(), rows));
    // What is given comes first, so that no usual name takes its column. The capacity depends on what is left.
    let (mut positions, mut roles): (Positions, _) = (Default::default(), Role::ALL);
    roles.sort_by_key(|&role| (given(role, reader).is_none(), role == Role::Capacity));
    for role in roles.into_iter().filter(|&role| given(role, reader) != Some("")) {
        let unread: Vec<usize> =
            (0..shown.cells.len()).filter(|&at| !positions.contains(&Some(at))).collect();
        let found = match (given(role, reader), &top.header) {
            (Some(column), header) => Some(find(column, header.as_ref().map_or(&[], |header| &header.cells))),
            (None, None) => Some(unread.into_iter().filter(|&at| at == role as usize && at < 3).collect()),
            (None, Some(header)) => by_name(role, header, &unread, reader, |at| has_numbers[at]),
        };
        let is_needed =
            given(role, reader).is_some() || matches!(role, Role::Source | Role::Target | Role::Cost);
        let problem = match found.as_deref() {
            Some([]) if !is_needed => continue,
            Some(&[column]) if !positions.contains(&Some(column)) => {
                positions[role as usize] = Some(column);
                continue;
            }
            Some([] | [_]) => "no column",
            Some(_) => "several columns",
            None => "numbers, but no usual name",
        };
        let hint = match role {
            Role::Cost => "`Reader::costs` names the one to read",
            Role::Capacity => "`Reader::columns` names those to read, and `Reader::unit` gives every edge 1",
            _ => "`Reader::columns` names those to read",
        };
        return Err(shown.fault(&format!("has {problem} for the {}; {hint}", role.names()[0])));
    }
    if positions[Role::Lower as usize].is_some() && reader.costs.is_none() {
        return Err(
            shown.fault("has lower bounds; `Reader::costs` reads them, `Reader::columns` ignores them")
        );
    }
    Ok(positions)
}

/// The `unread` columns that fit `role`. `None` if only numbers under other names could be the capacity.
fn by_name(
    role: Role,
    header: &Row,
    unread: &[usize],
    reader: &Reader,
    has_numbers: impl Fn(usize) -> bool,
) -> Option<Vec<usize>> {
    let name = |at: usize| plain(header.cell(at));
    let all =
        |test: &dyn Fn(usize) -> bool| unread.iter().copied().filter(|&at| test(at)).collect::<Vec<_>>();
    let mut found = all(&|at| role.fits(header.cell(at)));
    if found.is_empty() {
        found =
            all(&|at| matches!((role, &*name(at)), (Role::Capacity, "weight") | (Role::Direction, "type")));
    }
    match (role, &found[..]) {
        // A rival such as `reverse_capacity` fits too.
        (Role::Capacity | Role::Cost, &[first]) => {
            Some(all(&|at| at == first || name(at).contains(role.names()[0]) && has_numbers(at)))
        }
        (Role::Capacity, []) => match all(&has_numbers)[..] {
            [] => Some(found),
            [only] if COUNTS.contains(&&*name(only)) && reader.costs.is_none() => Some(vec![only]),
            _ => None,
        },
        _ => Some(found),
    }
}

/// `$5` and `5 MW` count, but not the colour `#001100`.
fn columns_with_numbers(width: usize, rows: impl Iterator<Item = Row>) -> Vec<bool> {
    let is_sign = |letter: char| !letter.is_alphanumeric() && letter != '#';
    let mut has_numbers = vec![false; width];
    for row in rows {
        for (has_numbers, cell) in has_numbers.iter_mut().zip(&row.cells) {
            *has_numbers |= cell.trim_start_matches(is_sign).starts_with(char::is_numeric);
        }
    }
    has_numbers
}

/// Whether `row` is undirected by the `column` with this plain `name`.
pub(super) fn is_undirected(row: &Row, column: usize, name: &str) -> Result<bool, Error> {
    match (name, &*row.cell(column).to_lowercase()) {
        (_, "undirected" | "mutual" | "both" | "two-way") => Ok(true),
        ("type", _) | (_, "directed" | "one-way") => Ok(false),
        ("directed" | "oneway", "false" | "no" | "0") => Ok(true),
        ("directed" | "oneway", "true" | "yes" | "1") => Ok(false),
        ("undirected" | "bidirectional", "true" | "yes" | "1") => Ok(true),
        ("undirected" | "bidirectional", "false" | "no" | "0") => Ok(false),
        _ => {
            Err(row.fault("has an unknown direction; an empty `direction=` in `Reader::columns` ignores it"))
        }
    }
}
