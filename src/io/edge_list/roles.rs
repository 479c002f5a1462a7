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
    let contents = LazyCell::new(|| contents(shown.cells.len(), rows));
    // What is given comes first, so that no usual name takes its column. The capacity depends on what is left.
    let (mut positions, mut roles): (Positions, _) = (Default::default(), Role::ALL);
    roles.sort_by_key(|&role| (given(role, reader).is_none(), role == Role::Capacity));
    for role in roles.into_iter().filter(|&role| given(role, reader) != Some("")) {
        let unread: Vec<usize> =
            (0..shown.cells.len()).filter(|&at| !positions.contains(&Some(at))).collect();
        let found = match (given(role, reader), &top.header) {
            (Some(column), header) => Some(find(column, header.as_ref().map_or(&[], |header| &header.cells))),
            (None, None) => Some(unread.into_iter().filter(|&at| at == role as usize && at < 3).collect()),
            (None, Some(header)) => by_name(role, header, &unread, reader, |at| contents[at]),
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
            None => "no column of a usual name",
        };
        let hint = match role {
            Role::Cost => "`Reader::costs` names the one to read",
            Role::Lower => "give `Reader::columns` such as from,to,capacity,lower=NAME, or an empty lower=",
            Role::Direction => {
                "give `Reader::columns` such as from,to,direction=NAME, or an empty direction="
            }
            Role::Capacity if reader.costs.is_some() => {
                "`Reader::columns` names it, or just the ends for no limit"
            }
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

/// The `unread` columns that fit `role`. `None` if none does, though one under another name might.
fn by_name(
    role: Role,
    header: &Row,
    unread: &[usize],
    reader: &Reader,
    content: impl Fn(usize) -> Content,
) -> Option<Vec<usize>> {
    let name = |at: usize| plain(header.cell(at));
    let all =
        |test: &dyn Fn(usize) -> bool| unread.iter().copied().filter(|&at| test(at)).collect::<Vec<_>>();
    let mut found = all(&|at| role.fits(header.cell(at)));
    if found.is_empty() {
        found = all(&|at| match role {
            Role::Capacity => name(at) == "weight",
            Role::Direction => name(at) == "type" && content(at).has_directions,
            _ => false,
        });
    }
    let is_rival =
        |at: usize| role.is_suggested_by(&name(at)) && (role == Role::Direction || content(at).has_numbers);
    match (role, &found[..]) {
        (Role::Capacity, []) => match all(&|at| content(at).has_numbers)[..] {
            [] => Some(found),
            [only] if COUNTS.contains(&&*name(only)) && reader.costs.is_none() => Some(vec![only]),
            _ => None,
        },
        (Role::Lower, []) if reader.costs.is_none() => Some(found),
        (_, []) => all(&is_rival).is_empty().then_some(found),
        (Role::Capacity | Role::Cost, _) => Some(all(&|at| found.contains(&at) || is_rival(at))),
        _ => Some(found),
    }
}

/// What some cell of a column has.
#[derive(Clone, Copy, Default)]
struct Content {
    /// `$5` and `5 MW` count, but not the colour `#001100`.
    has_numbers: bool,
    has_directions: bool,
}

fn contents(width: usize, rows: impl Iterator<Item = Row>) -> Vec<Content> {
    let is_sign = |letter: char| !letter.is_alphanumeric() && letter != '#';
    let mut contents = vec![Content::default(); width];
    for row in rows {
        for (content, cell) in contents.iter_mut().zip(&row.cells) {
            content.has_numbers |= cell.trim_start_matches(is_sign).starts_with(char::is_numeric)
                || cell.eq_ignore_ascii_case("inf");
            content.has_directions |=
                ["directed", "undirected"].iter().any(|word| cell.eq_ignore_ascii_case(word));
        }
    }
    contents
}

/// Whether `row` is undirected by the `column` with this plain `name`.
pub(super) fn is_undirected(row: &Row, column: usize, name: &str) -> Result<bool, Error> {
    let asks_two_way = ["undirected", "bidirectional", "twoway"].iter().any(|word| name.ends_with(word));
    let is_question = asks_two_way || name.ends_with("directed") || name.ends_with("oneway");
    match &*row.cell(column).to_lowercase() {
        "undirected" | "mutual" | "both" => Ok(true),
        "directed" => Ok(false),
        "yes" | "true" | "1" if is_question => Ok(asks_two_way),
        "no" | "false" | "0" if is_question => Ok(!asks_two_way),
        _ => Err(row.fault(
            "has an unknown direction; write directed or undirected, or give `Reader::columns` such as from,to,direction=",
        )),
    }
}
