//! The fewest nodes whose removal leaves a graph that is not strongly connected.
//!
//! A *fan* is a set of paths from one node to distinct targets, which share only that node. Put the nodes in any
//! order. A graph has no separator of under k nodes exactly when the first k have k such paths between each two,
//! and each later node has a fan of k to the earlier ones, both ways (Even, SIAM Journal on Computing 4(3), 1975).
//! The first nodes are the neighbours of one node. The others come in depth-first order, so most fans start next to the
//! last, and take over its paths. Those that go a long way round are then found only once.

use crate::error::Error;
use crate::graph::{Bits, Edge, Ends, NONE, Successors, merge_parallel};
use crate::progress::{Monitor, Stage};

/// The `before` of a path's first node, once its centre has had its turn.
const LOOSE: u32 = NONE - 1;

/// `None` if each node has an edge to every other.
pub(super) fn least_separator(
    node_count: usize,
    ends: &[Ends],
    directed: bool,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Vec<u32>>, Error> {
    let edges = ends.iter().filter(|ends| !ends.is_loop()).map(|&ends| Edge { id: 0, ends, weight: 0.0 });
    let mut edges: Vec<Edge> = edges.collect();
    merge_parallel(&mut edges, node_count, directed);
    let (along, against) =
        (edges.iter().map(|edge| edge.ends), edges.iter().map(|edge| edge.ends.reversed()));
    let directions = match directed {
        true => vec![Successors::of_arcs(node_count, along), Successors::of_arcs(node_count, against)],
        false => vec![Successors::of_arcs(node_count, along.chain(against))],
    };
    let neighbours = directions.iter().flat_map(|graph| (0..node_count as u32).map(|node| graph.row(node)));
    let Some(fewest) =
        neighbours.min_by_key(|nodes| nodes.len()).filter(|nodes| nodes.len() + 1 < node_count)
    else {
        return Ok(None);
    };

    let order = depth_first(&directions[0], fewest);
    let mut best = fewest.to_vec();
    let mut fans: Vec<Fans<'_>> = directions.iter().map(Fans::new).collect();
    let report = |monitor: &mut Monitor<'_>, done: usize| {
        monitor.report(Stage::Connectivity, done as u64, Some(node_count as u64))
    };

    let mut earlier = Bits::of(node_count, fewest.iter().copied());
    for (done, &node) in order[fewest.len()..].iter().enumerate() {
        report(monitor, done)?;
        fans.iter_mut().for_each(|fans| fans.improve(&mut best, node, &earlier));
        earlier.insert(node);
    }
    let mut count = fewest.len();
    while count > best.len() && !best.is_empty() {
        count -= 1;
        report(monitor, node_count - count - 1)?;
        let earlier = Bits::of(node_count, order[..count].iter().copied());
        for fans in &mut fans {
            fans.clear();
            fans.improve(&mut best, order[count], &earlier);
        }
    }
    // Paths to a node are a fan to those that have an edge to it.
    for (position, &sink) in order[..count].iter().enumerate() {
        if best.is_empty() {
            break;
        }
        report(monitor, node_count - count + position)?;
        let targets = Bits::of(node_count, directions[directions.len() - 1].row(sink).iter().copied());
        fans[0].clear();
        for &source in &order[..if directed { count } else { position }] {
            if source != sink && !targets.contains(source) {
                fans[0].improve(&mut best, source, &targets);
            }
        }
    }
    Ok(Some(best))
}

/// The `first` nodes, and then all others.
fn depth_first(graph: &Successors, first: &[u32]) -> Vec<u32> {
    let (mut order, mut seen) = (first.to_vec(), Bits::of(graph.row_count(), first.iter().copied()));
    let all: Vec<u32> = (0..graph.row_count() as u32).collect();
    let mut path = vec![all.iter()];
    while let Some(rest) = path.last_mut() {
        match rest.find(|&&node| seen.insert(node)) {
            Some(&node) => {
                order.push(node);
                path.push(graph.row(node).iter());
            }
            None => drop(path.pop()),
        }
    }
    order
}

/// Augmenting paths in the graph with each node split into an entry and an exit. An entry has one way on: to its
/// own exit if no path uses it, and else back to the exit before it. So a search need only list entries.
struct Fans<'a> {
    graph: &'a Successors,
    /// For a node on a path, the one before it.
    before: Vec<u32>,
    is_found: Vec<bool>,
    search: Vec<Entry>,
    /// For each arc from the centre, whether this search has found a path that starts with it.
    is_spent: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Entry {
    node: u32,
    /// Positions in the search: the entry before this one, or `NONE`, and the first on the way here.
    parent: u32,
    branch: u32,
}

impl<'a> Fans<'a> {
    fn new(graph: &'a Successors) -> Self {
        let (node_count, (search, is_spent)) = (graph.row_count(), Default::default());
        Self { graph, before: vec![NONE; node_count], is_found: vec![false; node_count], search, is_spent }
    }

    /// Forgets the paths. That is needed unless the targets have only grown.
    fn clear(&mut self) {
        self.before.fill(NONE);
    }

    /// Replaces `best` if fewer nodes part `centre` from the `targets`. Its paths stay, and a later fan may join them at their start.
    fn improve(&mut self, best: &mut Vec<u32>, centre: u32, targets: &Bits) {
        // A path through the centre loses the part before it.
        let mut node = centre;
        while node < LOOSE {
            node = std::mem::replace(&mut self.before[node as usize], NONE);
        }
        let row = self.graph.row(centre);
        let mut paths = row.iter().filter(|&&next| self.before[next as usize] == centre).count();
        while paths < best.len() {
            let found = self.augment(centre, targets, best.len() - paths);
            if found == 0 {
                *best = self.separator();
            }
            for entry in self.search.drain(..) {
                self.is_found[entry.node as usize] = false;
            }
            paths += found;
        }
        for &next in row {
            if self.before[next as usize] == centre {
                self.before[next as usize] = if targets.contains(next) { NONE } else { LOOSE };
            }
        }
    }

    /// One breadth-first search, which adds up to `wanted` paths: those in different branches share nothing.
    fn augment(&mut self, centre: u32, targets: &Bits, wanted: usize) -> usize {
        let graph = self.graph;
        self.is_spent.clear();
        self.is_spent.resize(graph.row(centre).len(), false);
        // Once it has a path, it goes at most four times as far. The other branches may lead away from all targets.
        let (mut found, mut parent, mut exit, mut most) = (0, NONE, centre, usize::MAX);
        loop {
            // The exit of a node on a path also leads back to its entry.
            let back = (self.before[exit as usize] != NONE).then_some(&exit);
            for &node in graph.row(exit).iter().chain(back) {
                if node == centre || std::mem::replace(&mut self.is_found[node as usize], true) {
                    continue;
                }
                let branch =
                    self.search.get(parent as usize).map_or(self.search.len() as u32, |entry| entry.branch);
                self.search.push(Entry { node, parent, branch });
                if self.before[node as usize] == if targets.contains(node) { NONE } else { LOOSE } {
                    self.add_path(centre);
                    self.is_spent[branch as usize] = true;
                    (found, most) = (found + 1, 4 * self.search.len().max(self.is_spent.len()));
                    if found == wanted || parent != NONE {
                        break;
                    }
                }
            }
            let is_open =
                |entry: &Entry| !self.is_spent[entry.branch as usize] && self.exit_of(entry.node) != centre;
            let start = parent.wrapping_add(1);
            match self.search[start as usize..].iter().position(is_open) {
                Some(offset) if found < wanted && self.search.len() <= most => parent = start + offset as u32,
                _ => return found,
            }
            exit = self.exit_of(self.search[parent as usize].node);
        }
    }

    #[inline]
    fn exit_of(&self, entry: u32) -> u32 {
        if self.before[entry as usize] == NONE { entry } else { self.before[entry as usize] }
    }

    /// Along the search, to its last entry.
    fn add_path(&mut self, centre: u32) {
        let mut position = self.search.len() - 1;
        while let Some(&Entry { node, parent, .. }) = self.search.get(position) {
            let exit = self.search.get(parent as usize).map_or(centre, |entry| self.exit_of(entry.node));
            self.before[node as usize] = if exit == node { NONE } else { exit };
            position = parent as usize;
        }
    }

    /// After a search that found nothing: the nodes whose entry it reached, and not their exit.
    fn separator(&self) -> Vec<u32> {
        let entries = self.search.iter().map(|entry| entry.node);
        let exits = Bits::of(self.before.len(), entries.clone().map(|node| self.exit_of(node)));
        entries.filter(|&node| !exits.contains(node)).collect()
    }
}
