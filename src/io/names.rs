//! The nodes of an edge list, by name.

use std::borrow::Cow;
use std::collections::HashMap;

use petgraph::graph::{DiGraph, NodeIndex};
use unicode_normalization::UnicodeNormalization;

use super::{Number, excerpt};

/// How many pairs of look-alike names are spelt out in the notes.
const LISTED_LOOK_ALIKES: usize = 5;

/// An accent can be stored as part of its letter or after it. Both are the same name.
pub(super) fn canonical(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}

#[derive(Default)]
pub(super) struct Names(HashMap<String, NodeIndex>);

impl Names {
    pub fn contains(&self, name: &str) -> bool {
        self.0.contains_key(&*canonical(name))
    }

    pub fn node(&mut self, graph: &mut DiGraph<String, Number>, name: &str) -> NodeIndex {
        let name = canonical(name);
        self.0.get(&*name).copied().unwrap_or_else(|| {
            let node = graph.add_node(name.to_string());
            self.0.insert(name.into_owned(), node);
            node
        })
    }
}

/// Notes on names that differ only in case, letter width, leading zeros or a final point. They stay
/// different nodes, but one is often a slip for the other.
pub(super) fn look_alikes(graph: &DiGraph<String, Number>) -> Vec<String> {
    let fold = |name: &str| {
        let folded = name.nfkc().collect::<String>().to_lowercase();
        folded.trim_end_matches(".0").trim_end_matches('.').trim_start_matches('0').to_owned()
    };
    let mut first_of_kind = HashMap::new();
    let mut pairs = graph.node_weights().filter_map(|name| {
        Some((*first_of_kind.entry(fold(name)).or_insert(name), name)).filter(|(first, name)| first != name)
    });
    let describe = |(first, name): (&String, &String)| {
        format!("{} and {} look alike, but are different nodes", excerpt(first), excerpt(name))
    };
    let mut notes: Vec<String> = pairs.by_ref().take(LISTED_LOOK_ALIKES).map(describe).collect();
    notes.extend(
        Some(pairs.count())
            .filter(|&more| more > 0)
            .map(|more| format!("{more} more names look like others")),
    );
    notes
}
