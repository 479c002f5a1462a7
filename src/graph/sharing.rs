//! Lets opposite edges share their arcs.

use std::ops::Range;

use super::selection::SHARING_DEGREE;
use super::{Adjacency, NONE};

/// So many searches are gathered before they run.
const BATCH: usize = 128;
/// So many heads are compared at once.
const WINDOW: usize = 16;

/// Completes a `graph` that has only the own arcs of its edges, and no reverses yet. The own arcs of opposite edges
/// become each other's reverse. Any other gets a new arc for its reverse, with a value of zero.
pub(super) fn share_arcs<T: Copy + Default>(graph: &mut Adjacency, values: &mut Vec<T>) {
    let unpaired = graph.edge_count - 2 * pair_opposites(&graph.first, &graph.head, &mut graph.reverse);
    if unpaired > 0 {
        let arc_count = graph.edge_count + unpaired;
        pad(&mut graph.head, arc_count);
        pad(&mut graph.reverse, arc_count);
        pad(values, arc_count);
        add_reverses(&mut graph.first, &mut graph.head, &mut graph.reverse, values, graph.edge_count);
    }
}

fn pad<T: Copy + Default>(values: &mut Vec<T>, len: usize) {
    values.reserve_exact(len - values.len());
    values.resize(len, T::default());
}

/// The search for the opposite of `arc`, which leaves `tail`, among these arcs of its head.
#[derive(Clone, Default)]
struct Search {
    arc: u32,
    tail: u32,
    among: Range<u32>,
}

/// Writes the reverse of each arc that has an opposite, and `NONE` for the others. Returns the number of pairs.
///
/// Branches on whether an arc leads to a later node, or on where a search ends, would be mispredicted. So searches are gathered,
/// and their first heads compared, without branches. Their cache misses then overlap.
fn pair_opposites(first: &[u32], head: &[u32], reverse: &mut [u32]) -> usize {
    reverse.fill(NONE);
    let mut pairs = 0;
    let mut pair = |searches: &[Search]| {
        for Search { arc, tail, among } in searches {
            // The window may run past `among`. A hit there leaves an empty range.
            let skipped = head[among.start as usize..].first_chunk::<WINDOW>().map_or(0, |window| {
                let hits =
                    (0..WINDOW).fold(1 << WINDOW, |hits, at| hits | u32::from(window[at] == *tail) << at);
                hits.trailing_zeros()
            });
            let is_free_opposite =
                |&other: &u32| head[other as usize] == *tail && reverse[other as usize] == NONE;
            if let Some(other) = (among.start + skipped..among.end).find(is_free_opposite) {
                (reverse[*arc as usize], reverse[other as usize]) = (other, *arc);
                pairs += 1;
            }
        }
    };
    let (mut searches, mut count) = (vec![Search::default(); BATCH], 0);
    for (tail, range) in (0..).zip(first.windows(2)) {
        for (arc, &target) in (range[0]..).zip(&head[range[0] as usize..range[1] as usize]) {
            let (start, end) = (first[target as usize], first[target as usize + 1]);
            // Always written, but kept only if the arc leads to a later node.
            searches[count] = Search { arc, tail, among: start..end.min(start + SHARING_DEGREE as u32) };
            count += usize::from(target > tail);
            if count == BATCH {
                pair(&searches[..std::mem::take(&mut count)]);
            }
        }
    }
    pair(&searches[..count]);
    pairs
}

/// Gives a reverse to each of the first `own_arcs` that has none. The arrays have room for those at their ends.
fn add_reverses<T: Copy + Default>(
    first: &mut [u32],
    head: &mut [u32],
    reverse: &mut [u32],
    values: &mut [T],
    own_arcs: usize,
) {
    // `shifts[v]` counts the new arcs of the nodes before `v`. The arcs of `v` move that far.
    let mut shifts = vec![0u32; first.len()];
    let shifts = &mut shifts[..];
    for (&head, &reverse) in head.iter().zip(&reverse[..own_arcs]) {
        if reverse == NONE {
            shifts[head as usize + 1] += 1;
        }
    }
    (1..shifts.len()).for_each(|node| shifts[node] += shifts[node - 1]);

    // The last arcs move first, so none is overwritten.
    let mut unpaired = Vec::with_capacity(head.len() - own_arcs);
    for node in (0..first.len() - 1).rev() {
        for old in (first[node] as usize..first[node + 1] as usize).rev() {
            let arc = old + shifts[node] as usize;
            (head[arc], values[arc]) = (head[old], values[old]);
            match reverse[old] {
                NONE => {
                    unpaired.push(arc as u32);
                    // This entry holds the tail until the reverse arc exists.
                    reverse[arc] = node as u32;
                }
                opposite => reverse[arc] = opposite + shifts[head[arc] as usize],
            }
        }
    }
    first.iter_mut().zip(&*shifts).for_each(|(first, shift)| *first += shift);

    // New arcs fill each range from its end.
    let ends = shifts;
    ends.copy_from_slice(first);
    for &arc in unpaired.iter().rev() {
        let end = &mut ends[head[arc as usize] as usize + 1];
        *end -= 1;
        let new = *end as usize;
        head[new] = std::mem::replace(&mut reverse[arc as usize], *end);
        (reverse[new], values[new]) = (arc, T::default());
    }
}
