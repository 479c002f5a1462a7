//! The network files of the Transportation Networks collection.
//!
//! Metadata in angle brackets comes first, `~` starts a comment, and each link is a row that starts
//! with its tail, head and capacity. Some files do not number their nodes from 1, so ids are names.

use std::collections::BTreeSet;

use super::edges::{Cells, Edges};
use super::input::check_room;
use super::lines::{Line, PREVIEW, content};
use super::{Format, NetworkFile, Reader, columns, fault};
use crate::error::Error;
use crate::graph::Ends;

/// For a file without a heading.
const USUAL_HEADING: &str = "~ init term capacity length free_flow_time b power speed toll type";

/// The key in lower case, and the value, of `<NUMBER OF LINKS> 76`.
fn metadata<'a>(line: Line<'a>) -> Option<(String, &'a str)> {
    let (key, text) = line.bare().strip_prefix('<')?.split_once('>')?;
    Some((Line { text: key, ..line }.words(), Line { text, ..line }.bare()))
}

pub(super) fn recognises(text: &str) -> bool {
    content(text)
        .take(PREVIEW)
        .filter_map(metadata)
        .any(|(key, _)| key.starts_with("number of ") || key == "end of metadata")
}

pub(super) fn parse(text: &str, reader: &Reader) -> Result<NetworkFile, Error> {
    let body = || content(text).skip_while(|&line| metadata(line).is_none());
    let first_link = body().find(|line| line.bare().starts_with(char::is_numeric));
    let separator = first_link.and_then(|link| link.bare().contains(';').then_some(';'));
    let mut edges = Edges::new(Format::Tntp, reader, separator, false);
    let (mut fields, mut ids) = (Vec::new(), BTreeSet::new());
    let (mut first_thru_node, mut promise) = (0, None);
    let (mut heading, mut cost_column) = (Line { number: 1, text: USUAL_HEADING }, None);
    for line in body() {
        match metadata(line).as_ref().map(|(key, value)| (key.as_str(), value.parse::<u32>())) {
            Some(("total od flow", _)) => {
                return Err(fault(line.number, "this is a TNTP table of trips, not a network"));
            }
            Some(("number of links", links)) => {
                promise = links.ok().map(|links| (line.number, links as usize))
            }
            Some(("first thru node", node)) => {
                first_thru_node = node.map_err(|_| line.is_not("a node's number"))?
            }
            Some(_) => {}
            None if line.bare().starts_with('~') => {
                heading = if first_quantity(line).is_some() { line } else { heading };
            }
            None => {
                line.split(&mut fields);
                let id = |column: usize| fields.get(column).and_then(|id| id.parse::<u32>().ok());
                let (Some(tail), Some(head), Some(&capacity)) = (id(0), id(1), fields.get(2)) else {
                    return Err(line.is_not("a TNTP link `TAIL HEAD CAPACITY ... ;`"));
                };
                if edges.listed.is_empty() {
                    cost_column = check_heading(heading, fields.len(), reader)?;
                }
                let cost = cost_column.map(|column| fields.get(column).copied().unwrap_or_default());
                edges.push(Ends { tail, head }, Cells { capacity, cost, ..Cells::default() }, line.number)?;
                ids.extend([tail, head]);
            }
        }
    }
    let (line, links) = promise.unwrap_or((1, edges.listed.len().max(1)));
    if links != edges.listed.len() {
        return Err(fault(
            line,
            format!("the metadata promises {links} links, but the file has {}", edges.listed.len()),
        ));
    }
    // Zones come last, so that a graph without them has the same indices.
    let order = |id: u32| (id < first_thru_node && first_thru_node > 1, id);
    let mut ids: Vec<(bool, u32)> = ids.into_iter().map(order).collect();
    ids.sort_unstable();
    edges.listed.iter_mut().for_each(|edge| {
        edge.ends = edge.ends.map(|id| ids.partition_point(|&other| other < order(id)) as u32)
    });
    let mut whole = edges.into_file(ids.iter().map(|(_, id)| id.to_string()).collect())?;
    let thru_nodes = ids.partition_point(|&(is_zone, _)| !is_zone);
    whole.zones = whole.graph.node_indices().skip(thru_nodes).collect();
    // The graph without zones is a second one, and is made by way of a third.
    check_room(2 * (size_of_val(whole.graph.raw_edges()) + size_of_val(&whole.costs[..]) + 64 * ids.len()))?;
    let mut file = whole.between(&[]);
    file.graph.retain_nodes(|_, node| node.index() < thru_nodes);
    Ok(NetworkFile { with_zones: Some(whole.into()), ..file })
}

/// A comment that names one is a heading.
fn first_quantity(comment: Line<'_>) -> Option<String> {
    let is_quantity =
        |word: &&str| word.starts_with("cap") || ["volume", "flow", "length", "cost"].contains(word);
    comment.words().split(' ').find(is_quantity).map(str::to_owned)
}

/// Returns the column of costs, if they are asked for. The first link has `width` fields.
fn check_heading(heading: Line<'_>, width: usize, reader: &Reader) -> Result<Option<usize>, Error> {
    let text = Line { text: &heading.bare()[1..], ..heading }.bare();
    let marks: &[char] = if text.contains(['\t', ',', ';']) { &['\t', ',', ';'] } else { &[' '] };
    let mut names: Vec<String> =
        text.split(marks).filter(|name| !name.trim().is_empty()).map(columns::plain).collect();
    // Blanks may have split a name.
    if marks == [' '] && names.len() != width && heading.text != USUAL_HEADING {
        names.clear();
    }
    let third = names.get(2).cloned().or_else(|| first_quantity(heading));
    if let Some(other) = third.filter(|name| !name.starts_with("cap") && !reader.unit) {
        return Err(fault(heading.number, format!("this TNTP file has {other:?} in place of the capacity")));
    }
    let Some(costs) = &reader.costs else { return Ok(None) };
    let wanted = costs.0.as_deref().unwrap_or("free_flow_time");
    match columns::find(wanted, &names)[..] {
        [column] => Ok(Some(column)),
        _ => Err(heading
            .is_not(&format!("a heading with the column {wanted:?}, or its number in `Reader::costs`"))),
    }
}
