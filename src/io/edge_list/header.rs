//! Finds the header of an edge list, and the columns that it calls the source and the target.

use super::roles::{Positions, may_be_ends, may_name_an_end, names_a_capacity, starts_with_the_ends, words};
use super::table::Row;
use crate::io::digits::looks_numeric;
use crate::io::text::PREVIEW;

/// A header is sought among this many rows.
pub(super) const HEADER_ROWS: usize = 8;

/// What headers call a column. A `loose` word may as well be a node's name.
struct Words {
    plain: &'static [&'static str],
    loose: &'static [&'static str],
}

const SOURCE: Words = Words {
    plain: &["source", "src", "from", "fromnode", "tail", "origin", "node1", "id1"],
    loose: &["u", "start", "sender", "nodea", "fbus", "exporter", "von"],
};
const TARGET: Words = Words {
    plain: &["target", "dst", "dest", "to", "tonode", "head", "destination", "node2", "id2"],
    loose: &["v", "end", "receiver", "nodeb", "sink", "tbus", "importer", "nach"],
};

impl Words {
    /// The column that is just one of the plain words, as in `From Node ID`.
    fn find_plain(&self, row: &Row) -> Option<usize> {
        row.cells().map(squeezed).position(|word| self.plain.contains(&&*word))
    }

    /// If `name` is one of the words or starts with a plain one: what follows, as `bus` does in `from_bus`.
    fn rest_of(&self, name: &str) -> Option<String> {
        if [self.plain, self.loose].concat().contains(&&*squeezed(name)) {
            return Some(String::new());
        }
        let words = words(name);
        let rest = words.get(1..)?.join(" ");
        (self.plain.contains(&&*words[0]) && may_name_an_end(&rest)).then(|| squeezed(&rest))
    }

    /// Whether `name` has one of the words anywhere. A single letter says too little.
    fn is_in(&self, name: &str) -> bool {
        words(name).iter().any(|word| word.len() > 1 && [self.plain, self.loose].concat().contains(&&**word))
    }
}

/// `cell` in lower case, without spaces or a final `id`. A `uid` is no `u`.
fn squeezed(cell: &str) -> String {
    let word = cell.to_lowercase().replace([' ', '_', '-'], "");
    word.strip_suffix("id").filter(|_| cell.len() > 3).unwrap_or(&word).to_owned()
}

/// Whether `row` is surely a header, whatever the rest of the file holds.
pub(super) fn is_plain_header(row: &Row) -> bool {
    SOURCE.find_plain(row).is_some() && TARGET.find_plain(row).is_some()
}

/// The position of the header among the first `rows`. Those above it are titles.
pub(super) fn find_header(rows: &[Row], columns: Positions) -> Option<usize> {
    let ends = |position: usize| columns.ends.map(|column| rows[position].cell(column));
    let recurs = |position: usize| {
        let mut others = (0..rows.len()).filter(|&other| other != position).flat_map(ends);
        others.any(|name| !name.is_empty() && ends(position).contains(&name))
    };
    let is_numeric = |row: &Row, column| looks_numeric(row.cell(column));
    let is_header = |&position: &usize| {
        let (row, below) = (&rows[position], &rows[position + 1..]);
        let is_plain = is_plain_header(row);
        let could_be_edge = |above: usize| {
            let title = &rows[above];
            columns.all().all(|column| is_numeric(title, column) || column >= title.width().max(row.width()))
                || title.width() == row.width()
                    && (!is_plain || recurs(above) || is_numeric(title, row.width() - 1))
        };
        let labels_numbers =
            |column| !row.cell(column).is_empty() && below.iter().all(|row| is_numeric(row, column));
        let is_likely = || {
            named_ends(row).is_some()
                || columns.ends.into_iter().all(labels_numbers)
                // Nodes are numbered too, but then most rows have such a pair.
                || numbered_pairs(row).any(|[first, _]| row.cell(first).len() > 3)
                    && ((0..row.width()).any(labels_numbers) || below.iter().all(|row| numbered_pairs(row).count() == 0))
                || columns.capacity.is_some_and(labels_numbers)
                || (2..row.width()).any(|column| names_a_capacity(row.cell(column)) && labels_numbers(column))
        };
        row.width() >= 2
            // Years may name columns, but `source target 5` may as well be an edge.
            && (!columns.all().any(|column| is_numeric(row, column)) || is_plain && row.width() > 3 && !recurs(position))
            && !(0..position).any(could_be_edge)
            && (is_plain || !below.is_empty() && is_likely() && !recurs(position))
    };
    (0..rows.len().min(HEADER_ROWS)).find(is_header)
}

/// The columns that `header` calls the source and the target. `From Bus` goes with `To Bus`, and not
/// with a `Target` beside it.
pub(super) fn named_ends(header: &Row) -> Option<[usize; 2]> {
    let [sources, targets] = [SOURCE, TARGET].map(|words| {
        let plain = words.find_plain(header);
        let naming = |(column, name)| Some((column, words.rest_of(name)?, plain != Some(column)));
        header.cells().enumerate().filter_map(naming).take(PREVIEW).collect::<Vec<_>>()
    });
    let pairs = sources.iter().flat_map(|source| targets.iter().map(move |target| (source, target)));
    let best = pairs.min_by_key(|((_, rest, is_loose), (_, other, is_other_loose))| {
        (rest != other, is_loose, is_other_loose)
    })?;
    Some([best.0.0, best.1.0])
}

/// The pairs of columns whose names differ only in a number, as `bus0` and `bus1` do.
fn numbered_pairs(row: &Row) -> impl Iterator<Item = [usize; 2]> {
    let without_digits = |name: &str| name.to_lowercase().replace(|letter: char| letter.is_ascii_digit(), "");
    let is_numbered = |name: &str| name.contains(char::is_numeric) && name.contains(char::is_alphabetic);
    let stem = |name: &str| (is_numbered(name) && may_name_an_end(name)).then(|| without_digits(name));
    let stems: Vec<Option<String>> = row.cells().take(PREVIEW).map(stem).collect();
    let pairs = (0..stems.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    pairs.filter(move |&[a, b]| stems[a].is_some() && stems[a] == stems[b] && row.cell(a) != row.cell(b))
}

/// The ends that `header` names, or else a pair of columns such as `bus0` and `bus1`, or `Bus A` and `Bus B`.
pub(super) fn likely_ends(header: &Row, rows: &[Row]) -> Option<[usize; 2]> {
    let pairs: Vec<[usize; 2]> = numbered_pairs(header).collect();
    let is_pair = |ends: &[usize; 2]| {
        let [first, second] = ends.map(|column| header.cell(column).to_lowercase());
        pairs.contains(ends)
            || first.strip_suffix('a').is_some_and(|stem| second.strip_suffix('b') == Some(stem))
    };
    // A pair further right may be two quantities, so the rows have to speak for it.
    let has_rival = starts_with_the_ends(header, &[]) && may_be_ends(rows, [0, 1]);
    let only_pair =
        pairs.first().copied().filter(|&pair| pairs.len() == 1 && !has_rival && may_be_ends(rows, pair));
    let mut pair = [[0, 1], [1, 2]].into_iter().find(is_pair).or(only_pair);
    // The lower number is the source, wherever it stands.
    pair.iter_mut().for_each(|ends| ends.sort_by_key(|&column| header.cell(column).to_lowercase()));
    // In `ego,alter,start,end`, the loose words name times, and the first two columns are the ends.
    named_ends(header)
        .filter(|ends| ends[0].min(ends[1]) < 2 || !has_rival || is_plain_header(header))
        .or(pair)
}

/// The first two columns, if nothing speaks against them, as `recipient,sender` does.
pub(super) fn usual_ends(header: &Row, rows: &[Row]) -> Option<[usize; 2]> {
    let is_reversed = TARGET.is_in(header.cell(0)) || SOURCE.is_in(header.cell(1));
    (!is_reversed && starts_with_the_ends(header, rows)).then_some([0, 1])
}

/// Whether a comment, split as `row`, names the columns. Prose may have `from` and `to` in it too.
pub(super) fn is_commented_header(row: &Row) -> bool {
    let are_neighbours = |[source, target]: [usize; 2]| source.abs_diff(target) == 1;
    named_ends(row).map_or(row.cells().skip(2).any(names_a_capacity), are_neighbours)
}

/// Whether `row` is a header of two columns, one of which is the capacity.
pub(super) fn lacks_an_end(row: &Row) -> bool {
    row.width() == 2
        && ["capacity", "cap"].contains(&&*squeezed(row.cell(1)))
        && SOURCE.find_plain(row).or(TARGET.find_plain(row)) == Some(0)
}

/// What tables of types and units have in the columns of the ends.
const TYPES: [&str; 16] = [
    "", "-", "int", "integer", "int32", "int64", "long", "number", "numeric", "str", "string", "text",
    "char", "object", "id", "name",
];

/// Whether the first of `rows`, which follow `header`, gives the columns' types or units.
pub(super) fn describes_columns(header: &Row, rows: &[Row], ends: [usize; 2]) -> bool {
    let [row, below @ ..] = rows else { return false };
    let is_named_below = |name: &str| below.iter().any(|edge| ends.iter().any(|&end| edge.cell(end) == name));
    let is_above_numbers = |column: usize| below.iter().all(|edge| looks_numeric(edge.cell(column)));
    let is_type = |column: usize| {
        TYPES.contains(&&*row.cell(column).trim_matches(['<', '>', '[', ']', '(', ')']).to_lowercase())
    };
    let has_unit = (0..header.width()).any(|column| !ends.contains(&column) && is_above_numbers(column));
    !below.is_empty()
        && !row
            .cells()
            .any(|cell| looks_numeric(cell) || cell.starts_with(|letter: char| letter.is_ascii_digit()))
        && !ends.iter().any(|&end| is_named_below(row.cell(end)))
        && (row.cell(ends[0]) == row.cell(ends[1])
            || ends.into_iter().all(|end| is_type(end) || has_unit && is_above_numbers(end)))
}
