//! Puts back each feedback edge that closes no cycle, the heaviest first.
//!
//! The other edges form an acyclic graph, which only grows. A backward edge closes a cycle if its head reaches its tail
//! there, and such a path stays between their ranks. If there is none, the nodes that the two searches have seen change
//! places (Pearce and Kelly, ACM Journal of Experimental Algorithmics 11, 2006).

use super::known_paths::KnownPaths;
use crate::error::Error;
use crate::graph::{Bits, Components, Csr, Ends};
use crate::progress::{Monitor, Stage};

/// Progress is reported after this many edges.
const REPORT_EVERY: usize = 1 << 10;

/// Changes `ranks` so that every edge which still runs against them would close a cycle with those that do not.
pub(super) fn put_back(
    ranks: &mut [u32],
    ends: &[Ends],
    weights: &[f64],
    components: &Components,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let on_cycles = (0..ends.len() as u32)
        .filter(|&edge| components.holds(ends[edge as usize]) && !ends[edge as usize].is_loop());
    let is_forward =
        |&edge: &u32| ranks[ends[edge as usize].tail as usize] < ranks[ends[edge as usize].head as usize];
    let (forward, mut backward): (Vec<u32>, Vec<u32>) = on_cycles.partition(is_forward);
    backward.sort_by(|&a, &b| weights[b as usize].total_cmp(&weights[a as usize]));

    let mut searches = [|ends| ends, Ends::reversed]
        .map(|turn| Search::new(ranks.len(), forward.iter().map(|&edge| turn(ends[edge as usize]))));
    let known = KnownPaths::new(ranks, &searches[1].arcs, components);
    for (done, &edge) in backward.iter().enumerate() {
        if done % REPORT_EVERY == 0 {
            monitor.report(Stage::Ranking, done as u64, Some(backward.len() as u64))?;
        }
        let Ends { tail, head } = ends[edge as usize];
        if known.reaches(head, tail) || meet(&mut searches, [head, tail], ranks) {
            continue;
        }
        // What reaches the tail takes the first of their places, and what the head reaches the others.
        let [later, earlier] = &mut searches;
        if ranks[tail as usize] > ranks[head as usize] {
            for search in [&mut *later, &mut *earlier] {
                search.queue.sort_unstable_by_key(|&node| ranks[node as usize]);
            }
            let nodes = || earlier.queue.iter().chain(&later.queue);
            let mut places: Vec<u32> = nodes().map(|&node| ranks[node as usize]).collect();
            places.sort_unstable();
            nodes().zip(places).for_each(|(&node, place)| ranks[node as usize] = place);
        }
        later.added[tail as usize].push(head);
        earlier.added[head as usize].push(tail);
    }
    Ok(())
}

/// A breadth-first search along the kept edges, or against them.
struct Search {
    arcs: Csr<u32>,
    /// By node, the arcs that have been put back.
    added: Vec<Vec<u32>>,
    seen: Bits,
    queue: Vec<u32>,
    /// How many of the `queue` have been scanned.
    scanned: usize,
}

impl Search {
    fn new(node_count: usize, arcs: impl Iterator<Item = Ends> + Clone) -> Self {
        let (arcs, seen) = (Csr::of_arcs(node_count, arcs), Bits::new(node_count));
        Self { arcs, added: vec![Vec::new(); node_count], seen, queue: Vec::new(), scanned: 0 }
    }

    fn start(&mut self, node: u32) {
        self.queue.drain(..).for_each(|node| self.seen.set(node, false));
        self.seen.insert(node);
        self.queue.push(node);
        self.scanned = 0;
    }

    fn is_finished(&self) -> bool {
        self.scanned == self.queue.len()
    }
}

/// Searches forwards from the first of `starts` and backwards from the second, between their ranks. If they do not meet,
/// both are complete.
fn meet(searches: &mut [Search; 2], starts: [u32; 2], ranks: &[u32]) -> bool {
    let between = ranks[starts[0] as usize]..=ranks[starts[1] as usize];
    searches.iter_mut().zip(starts).for_each(|(search, node)| search.start(node));
    while !searches.iter().all(Search::is_finished) {
        let [forward, backward] = &mut *searches;
        let is_forward =
            backward.is_finished() || !forward.is_finished() && forward.queue.len() <= backward.queue.len();
        let (own, other) = if is_forward { (forward, backward) } else { (backward, forward) };
        let node = own.queue[own.scanned];
        own.scanned += 1;
        for &next in own.arcs.row(node).iter().chain(&own.added[node as usize]) {
            if other.seen.contains(next) {
                return true;
            } else if between.contains(&ranks[next as usize]) && own.seen.insert(next) {
                own.queue.push(next);
            }
        }
    }
    false
}
