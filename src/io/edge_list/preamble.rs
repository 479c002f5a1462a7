//! What the collections KONECT and SNAP say about a network in the comments above its edges.

use crate::error::Error;
use crate::io::text::{PREVIEW, lines};
use crate::io::{bipartite, fault};

#[derive(Clone, Copy, Default)]
pub(super) struct Preamble {
    /// The columns are then the ends, perhaps a weight or multiplicity, and perhaps a time.
    pub is_konect: bool,
    pub is_undirected: bool,
}

impl Preamble {
    pub fn of(text: &str, notes: &mut Vec<String>) -> Result<Self, Error> {
        let mut mention = None;
        for line in lines(text)
            .take(PREVIEW)
            .filter(|line| line.text.trim_start().trim_start_matches('"').starts_with(['#', '%']))
        {
            let words: Vec<String> = line.words().take(3).collect();
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            match words[..] {
                [format @ ("sym" | "asym" | "bip"), ref weights @ ..]
                    if weights.first().is_none_or(|kind| is_konect_weight(kind)) =>
                {
                    if format == "bip" {
                        return Err(bipartite(line.number, "KONECT's `bip`"));
                    } else if weights.first() == Some(&"dynamic") {
                        let cause = "a dynamic KONECT file adds and removes edges, so it is no one network";
                        return Err(fault(line.number, cause));
                    }
                    return Ok(Self { is_konect: true, is_undirected: format == "sym" });
                }
                ["undirected", ..] => return Ok(Self { is_konect: false, is_undirected: true }),
                _ if line.words().any(|word| word == "undirected") => {
                    mention.get_or_insert(line.number);
                }
                _ => {}
            }
        }
        notes.extend(mention.map(|line| {
            format!("line {line}: a comment speaks of undirected edges, which takes `Reader::undirected`")
        }));
        Ok(Self::default())
    }
}

fn is_konect_weight(kind: &str) -> bool {
    ["weighted", "positive", "signed", "dynamic"].iter().any(|ending| kind.ends_with(ending))
}
